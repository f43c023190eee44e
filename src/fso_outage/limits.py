"""Sizes past which input is refused at once, before anything is allocated. All are far above real use."""

MOST_SAMPLES = 10**12
MOST_SAMPLES_IN_ALL = 10**14
MOST_STUDY_POINTS = 10**7
MOST_GRID_POINTS = 10**4
MOST_SIMULATION_JOBS = 10**4
MOST_TABLE_BYTES = 500 * 2**20
MOST_WORKBOOK_CELLS = 2 * 10**7
MOST_YAML_BYTES = 2**20
MOST_YAML_DEPTH = 20
MOST_YAML_NODES = 200_000
