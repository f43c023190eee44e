rule checks:
    """Tables for the claims that no figure settles."""
    input:
        spec=SPECS.one("checks", "paper.claims.checks:write", {}),
        fig2_parameters="results/parameters/fig2.csv",
        fig4_parameters="results/parameters/fig4.csv",
    output:
        **PLAN.check_tables,
    log:
        "logs/checks.log",
    run:
        RUN(input, output, log)


rule trials:
    """Each reading that was tried for a claim that the text leaves open."""
    input:
        spec=SPECS.one("trials", "paper.claims.trials:write", {}),
    output:
        table="results/checks/trials.csv",
    log:
        "logs/trials.log",
    run:
        RUN(input, output, log)


rule claims:
    """A verdict on each of the paper's claims."""
    input:
        spec=SPECS.one("claims", "paper.claims.judge:write", PLAN.claim_settings),
        tables=PLAN.tables,
    output:
        claims="results/claims.csv",
    log:
        "logs/claims.log",
    run:
        RUN(input, output, log)


rule verdict:
    """The verdict and the errata, to read in the repository."""
    input:
        spec=SPECS.one("verdict", "paper.report.markdown:write", {}),
        claims="results/claims.csv",
    output:
        markdown="results/claims.md",
    log:
        "logs/verdict.log",
    run:
        RUN(input, output, log)


rule overrides:
    """What `verify` needs to repeat this run."""
    input:
        spec=SPECS.one("overrides", "pipeline.provenance:write_overrides", PLAN.overrides),
    output:
        overrides="results/overrides.yaml",
    log:
        "logs/overrides.log",
    run:
        RUN(input, output, log)


rule provenance:
    """The config, the code, the versions, the seeds and each output's checksum."""
    input:
        spec=SPECS.one("provenance", "pipeline.provenance:write", PLAN.run_record),
        results=[*PLAN.results, *PLAN.figures("pdf")],
    output:
        provenance="results/provenance.json",
    log:
        "logs/provenance.log",
    run:
        RUN(input, output, log)


rule report:
    """One page that works offline."""
    input:
        spec=SPECS.one("report", "paper.report.page:write", PLAN.report_settings(SESSION.folder)),
        provenance="results/provenance.json",
        results=PLAN.results,
    output:
        page="report.html",
    log:
        "logs/report.log",
    run:
        RUN(input, output, log)
