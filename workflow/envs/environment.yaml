# `snakemake --lint` asks for this. Jobs always use the Python that runs Snakemake.
channels:
  - conda-forge
dependencies:
  - python>=3.11
