rule beyond_table:
    """A table of the results past the paper."""
    input:
        spec=SPECS.each("beyond-{figure}", "paper.beyond.tables:compute", CONFIG.beyond_jobs()),
    output:
        table="results/beyond/{figure}.csv",
    log:
        "logs/beyond/{figure}.log",
    wildcard_constraints:
        figure="|".join(CONFIG.beyond_jobs()),
    resources:
        runtime=60,
    run:
        RUN(input, output, log)


rule beyond_closed_form:
    """The closed form for the optimum beam, against the minimum of Eq. (23)."""
    input:
        spec=SPECS.one("closed_form", "paper.beyond.tables:closed_form", CONFIG.beyond.closed_form.settings()),
        parameters="results/parameters/fig4.csv",
        refit_table="results/optimisation/eq24_refit.csv",
    output:
        table="results/beyond/closed_form.csv",
    log:
        "logs/beyond/closed_form.log",
    run:
        RUN(input, output, log)


rule beyond_figure:
    """The figure of each such table."""
    input:
        spec=SPECS.each("figure-{figure}", "paper.beyond.figures:draw", PLAN.beyond_figure_settings),
        table="results/beyond/{figure}.csv",
    output:
        images=multiext("figures/beyond/{figure}", ".png", ".pdf"),
    log:
        "logs/figures/{figure}.log",
    run:
        RUN(input, output, log)
