rule studies:
    """Every study that the config lists."""
    input:
        PLAN.outputs("studies"),
    localrule: True


for JOBS in PLAN.sweeps:

    if JOBS.weather_files:

        rule:
            """The weather file's conditions."""
            name:
                f"{JOBS.key}_weather"
            input:
                spec=SPECS.one(f"{JOBS.key}-weather", "studies.weather:read_once", JOBS.weather_settings),
                files=JOBS.weather_files,
            output:
                conditions_file=JOBS.conditions_file,
            log:
                f"logs/{JOBS.key}/weather.log",
            resources:
                mem_mb=2000,
            run:
                RUN(input, output, log)

    rule:
        """A share of the points."""
        name:
            f"{JOBS.key}_chunk"
        input:
            **JOBS.chunk_inputs,
            spec=SPECS.each(f"{JOBS.key}-{{chunk}}", "studies.compute:chunk", JOBS.chunk_settings),
        output:
            part=JOBS.chunk_pattern,
        log:
            f"logs/{JOBS.key}/{{chunk}}.log",
        resources:
            runtime=240,
        run:
            RUN(input, output, log)

    rule:
        """The chunks end to end."""
        name:
            f"{JOBS.key}_table"
        input:
            spec=SPECS.one(f"{JOBS.key}-table", "studies.compute:join", JOBS.table_settings),
            parts=JOBS.chunk_files,
        output:
            table=JOBS.study.table,
            record_file=JOBS.study.record,
        log:
            f"logs/{JOBS.key}/table.log",
        run:
            RUN(input, output, log)

    rule:
        """One plot for each quantity."""
        name:
            f"{JOBS.key}_plots"
        input:
            spec=SPECS.one(f"{JOBS.key}-plots", "studies.plots:draw", JOBS.plot_settings),
            style_files=JOBS.style_files,
            table=JOBS.study.table,
        output:
            images=JOBS.study.figures,
        log:
            f"logs/{JOBS.key}/plots.log",
        resources:
            mem_mb=1000,
        run:
            RUN(input, output, log)


for JOB in PLAN.replications:

    rule:
        """Another paper's curves beside ours."""
        name:
            f"{JOB.key}_replication"
        input:
            spec=SPECS.one(f"{JOB.key}-replication", "studies.replication_page:write", JOB.definition),
            points=JOB.input_files,
        output:
            table=JOB.study.table,
            record_file=JOB.study.record,
            images=JOB.study.figures,
            page=JOB.study.page,
            messages=JOB.messages_file,
        log:
            f"logs/{JOB.key}/plots.log",
        resources:
            mem_mb=1000,
        run:
            RUN(input, output, log)
