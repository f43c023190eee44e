rule checks:
    """Tables for the claims that no figure settles."""
    input:
        ORDERS.one("checks", "paper.claims.checks:write", {}),
        "results/parameters/fig2.csv",
        "results/parameters/fig4.csv",
    output:
        PLAN.check_tables,
    log:
        "logs/checks.log",
    run:
        RUN(input, output, log)


rule trials:
    """Each reading that was tried for a claim that the text leaves open."""
    input:
        ORDERS.one("trials", "paper.claims.trials:write", {}),
    output:
        "results/checks/trials.csv",
    log:
        "logs/trials.log",
    run:
        RUN(input, output, log)


rule claims:
    """A verdict on each of the paper's claims."""
    input:
        ORDERS.one("claims", "paper.claims.judge:write", PLAN.claim_settings),
        PLAN.tables,
    output:
        "results/claims.csv",
    log:
        "logs/claims.log",
    run:
        RUN(input, output, log)


rule verdict:
    """The verdict and the errata, to read in the repository."""
    input:
        ORDERS.one("verdict", "paper.report.markdown:write", {}),
        "results/claims.csv",
    output:
        "results/claims.md",
    log:
        "logs/verdict.log",
    run:
        RUN(input, output, log)


rule overrides:
    """What `verify` needs to repeat this run."""
    input:
        ORDERS.one("overrides", "pipeline.provenance:write_overrides", PLAN.overrides),
    output:
        "results/overrides.yaml",
    log:
        "logs/overrides.log",
    run:
        RUN(input, output, log)


rule provenance:
    """The config, the code, the versions, the seeds and each output's checksum."""
    input:
        ORDERS.one("provenance", "pipeline.provenance:write", PLAN.run_record),
        PLAN.results,
        PLAN.figures("pdf"),
    output:
        "results/provenance.json",
    log:
        "logs/provenance.log",
    run:
        RUN(input, output, log)


rule report:
    """One page that works offline."""
    input:
        ORDERS.one("report", "paper.report.page:write", PLAN.report_settings(SESSION.folder)),
        "results/provenance.json",
        PLAN.results,
    output:
        "report.html",
    log:
        "logs/report.log",
    run:
        RUN(input, output, log)
