# Snakemake reads these settings by itself, because they lie beside the Snakefile.
rerun-incomplete: true
show-failed-logs: true
# Job specs cover code and settings. The other triggers would rerun everything when the folder moves.
rerun-triggers: [mtime, input]
scheduler: greedy
# The Snakefile takes an operating-system lock instead, which a killed run cannot leave behind.
nolock: true
# A rule only hands its job to a worker process, so it needs no process of its own.
force-use-threads: true
