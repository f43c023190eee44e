rule asymptotic_outage:
    """Eq. (20), and the losses of each curve."""
    input:
        spec=SPECS.each("asymptotic-{figure}", "paper.asymptotic:outage", CONFIG.curve_grids()),
        parameters="results/parameters/{figure}.csv",
    output:
        table="results/asymptotic/{figure}.csv",
        loss_table="results/losses/{figure}.csv",
    log:
        "logs/asymptotic/{figure}.log",
    wildcard_constraints:
        figure="|".join(PLAN.curve_figures),
    run:
        RUN(input, output, log)


rule asymptotic_outage_without_pointing:
    """Eq. (22)."""
    input:
        spec=SPECS.one(
            "no_pointing", "paper.asymptotic:without_pointing", CONFIG.figures.fig2.settings("lowest_outage")
        ),
        parameters="results/parameters/fig2.csv",
    output:
        table="results/asymptotic/fig2-no_pointing.csv",
    log:
        "logs/asymptotic/no_pointing.log",
    run:
        RUN(input, output, log)


rule asymptotic_losses:
    """Eqs. (23) and (25), or the exact losses if the fading gives no such equations."""
    input:
        spec=SPECS.each(
            "losses-{figure}",
            "paper.asymptotic:losses",
            dict.fromkeys(PLAN.loss_figures, CONFIG.exact_loss.settings()),
        ),
        parameters="results/parameters/{figure}.csv",
    output:
        table="results/losses/{figure}.csv",
    log:
        "logs/losses/{figure}.log",
    wildcard_constraints:
        figure="|".join(PLAN.loss_figures),
    run:
        RUN(input, output, log)


rule exact_outage:
    """Eq. (10), with no approximation."""
    input:
        spec=SPECS.each("exact-{figure}", "paper.exact:outage", CONFIG.curve_grids()),
        parameters="results/parameters/{figure}.csv",
    output:
        table="results/exact/{figure}.csv",
    log:
        "logs/exact/{figure}.log",
    run:
        RUN(input, output, log)
