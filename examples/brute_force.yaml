# 1e11 samples at every point of Figs. 2 and 5, each computed in full: 100 resumable jobs for each figure.
# `fso-outage brute-force` reaches the same outage of 1e-9 in minutes, where this takes hours of one core.
# A config, not a study: fso-outage reproduce --dir brute --config examples/brute_force.yaml --profile slurm
simulation:
  monte_carlo_samples: 1e11
  monte_carlo_samples_per_job: 1e9
