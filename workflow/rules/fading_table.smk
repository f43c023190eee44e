# Not part of `all`. The package has its own copy of these results, which `fading: wave_optics` reads.
FADING_TABLE = PLAN.fading_table


rule fading_table:
    """The table of fading by wave optics, for any horizontal link."""
    input:
        PLAN.outputs("fading_table"),
    localrule: True


rule fading_table_chunk:
    """Some realisations of one wave at one Rytov variance, behind many apertures."""
    input:
        spec=SPECS.each("fading_table-{share}", "wave_optics.chunks:simulate", FADING_TABLE.chunks),
    output:
        histograms=FADING_TABLE.chunk_pattern,
    log:
        "logs/fading_table/{share}.log",
    resources:
        mem_mb=FADING_TABLE.memory_mb,
        runtime=FADING_TABLE.chunk_minutes,
    run:
        RUN(input, output, log)


rule fading_table_fit:
    """The table, its errors on the runs that were kept out of it, and its settings."""
    input:
        spec=SPECS.one("fading_table", "paper.fading_table.tables:write", FADING_TABLE.table_settings),
        chunks=FADING_TABLE.chunk_files,
    output:
        table=FADING_TABLE.table,
        errors=FADING_TABLE.errors,
        record=FADING_TABLE.record,
    log:
        "logs/fading_table/fit.log",
    resources:
        mem_mb=FADING_TABLE.memory_mb,
    run:
        RUN(input, output, log)
