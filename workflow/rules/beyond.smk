rule beyond_table:
    """A table of the results past the paper."""
    input:
        ORDERS.each("beyond-{figure}", "paper.beyond.tables:compute", CONFIG.beyond_jobs()),
    output:
        "results/beyond/{figure}.csv",
    log:
        "logs/beyond/{figure}.log",
    wildcard_constraints:
        figure="|".join(CONFIG.beyond_jobs()),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=60,
    shell:
        RUN


rule beyond_closed_form:
    """The closed form for the optimum beam, against the minimum of Eq. (23)."""
    input:
        ORDERS.one("closed_form", "paper.beyond.tables:closed_form", CONFIG.beyond.closed_form.settings()),
        "results/parameters/fig4.csv",
        "results/optimisation/eq24_refit.csv",
    output:
        "results/beyond/closed_form.csv",
    log:
        "logs/beyond/closed_form.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=10,
    shell:
        RUN


rule beyond_figure:
    """The figure of each such table."""
    input:
        ORDERS.each("figure-{figure}", "paper.beyond.figures:draw", PLAN.beyond_figure_settings),
        "results/beyond/{figure}.csv",
    output:
        multiext("figures/beyond/{figure}", ".png", ".pdf"),
    log:
        "logs/figures/{figure}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600,
        runtime=10,
    shell:
        RUN
