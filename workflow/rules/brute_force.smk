# Not part of `all`, whose Figs. 2 and 5 use these tables if they are stored and of the same config.
BRUTE_FORCE = PLAN.brute_force


rule brute_force:
    """Plain Monte Carlo down to an outage of 1e-9."""
    input:
        PLAN.outputs("brute_force"),
    localrule: True


rule brute_force_parameters:
    """The links of a figure."""
    input:
        spec=SPECS.each("brute_force-{figure}", "paper.parameters:derive", BRUTE_FORCE.links_by_figure),
    output:
        table=BRUTE_FORCE.parameters_pattern,
    log:
        "logs/brute_force/parameters/{figure}.log",
    run:
        RUN(input, output, log)


rule brute_force_chunk:
    """One share of the samples of each curve."""
    input:
        spec=SPECS.each(
            "brute_force-{figure}-{chunk}", "paper.brute_force.jobs:count_chunk", CONFIG.brute_force_chunks()
        ),
        parameters=BRUTE_FORCE.parameters_pattern,
    output:
        table=BRUTE_FORCE.chunk_pattern,
    log:
        "logs/brute_force/{figure}-{chunk}.log",
    resources:
        runtime=PLAN.chunk_minutes(CONFIG.brute_force.chunk_sizes()),
    run:
        RUN(input, output, log)


rule brute_force_tables:
    """The chunks added up, and the record of their config."""
    input:
        **BRUTE_FORCE.chunk_files,
        spec=SPECS.one("brute_force", "paper.brute_force.jobs:write_tables", BRUTE_FORCE.settings),
    output:
        tables=BRUTE_FORCE.tables,
        record=BRUTE_FORCE.record,
    log:
        "logs/brute_force/tables.log",
    run:
        RUN(input, output, log)
