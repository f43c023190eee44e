"""The Snakemake pipeline: planning, running and caching its jobs, and verifying stored results."""
