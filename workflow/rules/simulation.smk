rule monte_carlo_chunk:
    """One share of the samples of each curve."""
    input:
        spec=SPECS.each(
            "monte_carlo-{figure}-{chunk}", "paper.simulation:count_chunk", CONFIG.monte_carlo_chunks()
        ),
        parameters="results/parameters/{figure}.csv",
    output:
        table=PLAN.chunk_pattern,
    log:
        "logs/monte_carlo/{figure}-{chunk}.log",
    resources:
        runtime=PLAN.chunk_minutes(CONFIG.simulation.chunk_sizes()),
    run:
        RUN(input, output, log)


rule monte_carlo:
    """The chunks added up, with confidence intervals."""
    input:
        spec=SPECS.each("monte_carlo-{figure}", "paper.simulation:add_chunks", CONFIG.monte_carlo_totals()),
        chunks=PLAN.chunks,
    output:
        table="results/monte_carlo/{figure}.csv",
    log:
        "logs/monte_carlo/{figure}.log",
    run:
        RUN(input, output, log)


rule importance_sampling:
    """Simulated points down to the foot of each figure."""
    input:
        spec=SPECS.each("importance-{figure}", "paper.simulation:importance", CONFIG.importance_jobs()),
        parameters="results/parameters/{figure}.csv",
    output:
        table="results/importance/{figure}.csv",
    log:
        "logs/importance/{figure}.log",
    resources:
        runtime=60,
    run:
        RUN(input, output, log)
