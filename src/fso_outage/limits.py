"""Sizes past which input is refused at once, before anything is allocated. All are far above real use."""

MOST_SAMPLES = 10**12
MOST_SAMPLES_IN_ALL = 10**14
MOST_STUDY_POINTS = 10**7
MOST_DRAWS = 2**18
# The points of a command or a study, times the draws of their uncertain fields.
MOST_EVALUATIONS = 10**9
MOST_GRID_POINTS = 10**4
MOST_PUBLISHED_POINTS = 10**5
MOST_PUBLISHED_CURVES = 500
MOST_SIMULATION_JOBS = 10**4
MOST_TABLE_BYTES = 500 * 2**20
MOST_LINE_CHARACTERS = 200_000
MOST_PACKED_FILES = 10**4
MOST_WORKBOOK_CELLS = 2 * 10**7
MOST_YAML_BYTES = 2**20
MOST_YAML_DEPTH = 20
MOST_YAML_NODES = 200_000
# Where the table of wave optics ends.
STRONGEST_TABULATED_RYTOV_VARIANCE = 20.0
SHORTEST_PATH_KM, LONGEST_PATH_KM = 1e-3, 1e9
# Where the formulas for turbulence and fog on a horizontal path end.
LONGEST_PATH_IN_AIR_KM = 200
