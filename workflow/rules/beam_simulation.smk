# Not part of `all`. The docs have their own copy of these results.
BEAM_SIMULATION = PLAN.beam_simulation


rule beam_simulation:
    """The model of slant paths and of beams with a waist, against wave optics."""
    input:
        PLAN.outputs("beam_simulation"),
    localrule: True


rule beam_simulation_chunk:
    """Some realisations of one downlink or one beam."""
    input:
        spec=SPECS.each(
            "beam_simulation-{share}", "paper.beam_simulation.chunks:simulate", BEAM_SIMULATION.chunks
        ),
    output:
        histograms=BEAM_SIMULATION.chunk_pattern,
    log:
        "logs/beam_simulation/{share}.log",
    resources:
        mem_mb=BEAM_SIMULATION.memory_mb,
        runtime=BEAM_SIMULATION.chunk_minutes,
    run:
        RUN(input, output, log)


rule beam_simulation_table:
    """The simulated fades beside the model's."""
    input:
        spec=SPECS.one("beam_simulation", "paper.beam_simulation.table:write", BEAM_SIMULATION.table_settings),
        chunks=BEAM_SIMULATION.chunk_files,
    output:
        table=BEAM_SIMULATION.table,
    log:
        "logs/beam_simulation/table.log",
    run:
        RUN(input, output, log)


rule beam_simulation_figure:
    """The figure of that table."""
    input:
        spec=SPECS.one("beam_simulation_figure", "paper.beam_simulation.figure:draw", {}),
        table=BEAM_SIMULATION.table,
    output:
        image=BEAM_SIMULATION.figure,
    log:
        "logs/beam_simulation/figure.log",
    run:
        RUN(input, output, log)
