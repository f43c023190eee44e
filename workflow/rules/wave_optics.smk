# Not part of `all`. A link that cannot be simulated has no jobs here, and its target says why.
WAVES = PLAN.wave_optics


rule wave_optics:
    """The paper's fading against wave optics."""
    input:
        SESSION.wave_optics_outputs,
    localrule: True


if not WAVES.problem:

    rule wave_optics_chunk:
        """Some realisations of one path on one grid."""
        input:
            spec=SPECS.each("wave_optics-{share}", "wave_optics.chunks:simulate", WAVES.chunks),
        output:
            histograms=WAVES.chunk_pattern,
        log:
            "logs/wave_optics/{share}.log",
        resources:
            mem_mb=CONFIG.wave_optics.memory_mb,
            runtime=WAVES.chunk_minutes,
        run:
            RUN(input, output, log)

    rule wave_optics_tables:
        """The chunks' statistics beside the formulas, and the record of their config."""
        input:
            spec=SPECS.one("wave_optics", "paper.wave_optics.tables:write", WAVES.table_settings),
            chunks=WAVES.chunk_files,
        output:
            tables=WAVES.tables,
            record=WAVES.record,
        log:
            "logs/wave_optics/tables.log",
        resources:
            mem_mb=CONFIG.wave_optics.memory_mb,
        run:
            RUN(input, output, log)

    rule wave_optics_figures:
        """The figures of those tables."""
        input:
            spec=SPECS.one("wave_optics_figures", "paper.wave_optics.figures:draw", {}),
            tables=WAVES.tables,
        output:
            images=[*WAVES.figures("png"), *WAVES.figures("pdf")],
        log:
            "logs/wave_optics/figures.log",
        run:
            RUN(input, output, log)
