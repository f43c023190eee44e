rule studies:
    """Every study that the config lists."""
    input:
        PLAN.study_outputs,
    localrule: True


for JOBS in PLAN.studies:

    if JOBS.weather_files:

        rule:
            """The weather file's conditions."""
            name:
                f"{JOBS.key}_weather"
            input:
                ORDERS.one(f"{JOBS.key}-weather", "studies.weather:read_once", JOBS.weather_settings),
                JOBS.weather_files,
            output:
                JOBS.condition_files,
            log:
                f"logs/{JOBS.key}/weather.log",
            conda:
                ENVIRONMENT
            resources:
                mem_mb=2000,
                runtime=10,
            shell:
                RUN

    rule:
        """A share of the points."""
        name:
            f"{JOBS.key}_chunk"
        input:
            ORDERS.each(f"{JOBS.key}-{{chunk}}", "studies.compute:chunk", JOBS.chunk_settings),
            JOBS.condition_files,
        output:
            JOBS.chunk_pattern,
        log:
            f"logs/{JOBS.key}/{{chunk}}.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=600,
            runtime=240,
        shell:
            RUN

    rule:
        """The chunks end to end."""
        name:
            f"{JOBS.key}_table"
        input:
            ORDERS.one(f"{JOBS.key}-table", "studies.compute:join", {"chunks": JOBS.chunk_files}),
            JOBS.chunk_files,
        output:
            JOBS.study.table,
        log:
            f"logs/{JOBS.key}/table.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=600,
            runtime=10,
        shell:
            RUN

    rule:
        """One plot for each quantity."""
        name:
            f"{JOBS.key}_plots"
        input:
            ORDERS.one(f"{JOBS.key}-plots", "studies.plots:draw", JOBS.plot_settings),
            JOBS.study.table,
        output:
            JOBS.study.figures,
        log:
            f"logs/{JOBS.key}/plots.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        shell:
            RUN
