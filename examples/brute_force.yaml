# The paper's plain Monte Carlo down to 1e-9: 100 resumable jobs for each of Figs. 2 and 5.
# A config, not a study: fso-outage reproduce --dir brute --config examples/brute_force.yaml --profile slurm
simulation:
  monte_carlo_samples: 1e11
  monte_carlo_samples_per_job: 1e9
