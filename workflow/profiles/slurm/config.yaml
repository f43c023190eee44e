# One Slurm job for each Snakemake job.
# For an account or a partition, copy this folder, uncomment the last lines, and pass the copy to --profile.
executor: slurm
jobs: 100
latency-wait: 60
# Most jobs take seconds, so the default 40 s between looks would be most of a run.
slurm-init-seconds-before-status-checks: 10
# Unlike sacct, this needs no accounting database.
slurm-status-command: squeue
# A rule that needs more says so.
default-resources:
  mem_mb: 600
  runtime: 10
  # slurm_account: my_account
  # slurm_partition: my_partition
