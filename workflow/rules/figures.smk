rule fig1:
    """The beam on the receiver plane."""
    input:
        spec=SPECS.one("fig1", "paper.figures.geometry:fig1", {}),
    output:
        images=multiext("figures/fig1", ".png", ".pdf"),
    log:
        "logs/figures/fig1.log",
    run:
        RUN(input, output, log)


rule fig2:
    """Outage against SNR for each jitter."""
    input:
        **PLAN.tables_by_method("fig2"),
        **PLAN.printed_points("fig2"),
        spec=SPECS.one("fig2", "paper.figures.outage_curves:fig2", PLAN.curve_figure_settings("fig2")),
        no_pointing="results/asymptotic/fig2-no_pointing.csv",
    output:
        images=multiext("figures/fig2", ".png", ".pdf"),
    log:
        "logs/figures/fig2.log",
    run:
        RUN(input, output, log)


rule fig3:
    """Loss against distance."""
    input:
        **PLAN.printed_points("fig3"),
        spec=SPECS.one("fig3", "paper.figures.losses:fig3", {}),
        losses="results/losses/fig3.csv",
    output:
        images=multiext("figures/fig3", ".png", ".pdf"),
    log:
        "logs/figures/fig3.log",
    run:
        RUN(input, output, log)


rule fig4:
    """Optimum beam width against jitter."""
    input:
        **PLAN.printed_points("fig4"),
        spec=SPECS.one("fig4", "paper.figures.optimum:fig4", {}),
        optima="results/optimisation/fig4.csv",
    output:
        images=multiext("figures/fig4", ".png", ".pdf"),
    log:
        "logs/figures/fig4.log",
    run:
        RUN(input, output, log)


rule fig5:
    """Outage against SNR for each beam width."""
    input:
        **PLAN.tables_by_method("fig5"),
        **PLAN.printed_points("fig5"),
        spec=SPECS.one("fig5", "paper.figures.outage_curves:fig5", PLAN.curve_figure_settings("fig5")),
    output:
        images=multiext("figures/fig5", ".png", ".pdf"),
    log:
        "logs/figures/fig5.log",
    run:
        RUN(input, output, log)


rule fig6:
    """Loss against the ratio of the jitters."""
    input:
        **PLAN.printed_points("fig6"),
        spec=SPECS.one("fig6", "paper.figures.losses:fig6", {}),
        losses="results/losses/fig6.csv",
    output:
        images=multiext("figures/fig6", ".png", ".pdf"),
    log:
        "logs/figures/fig6.log",
    run:
        RUN(input, output, log)


rule fig7:
    """Boresight loss against boresight."""
    input:
        **PLAN.printed_points("fig7"),
        spec=SPECS.one("fig7", "paper.figures.losses:fig7", {}),
        losses="results/losses/fig7.csv",
    output:
        images=multiext("figures/fig7", ".png", ".pdf"),
    log:
        "logs/figures/fig7.log",
    run:
        RUN(input, output, log)


rule printed:
    """A reader's digitised points of a printed figure, beside our curves."""
    input:
        spec=SPECS.each("printed-{figure}", "paper.printed.tables:write", PLAN.printed_settings),
        files=lambda wildcards: PLAN.printed_files[wildcards.figure],
    output:
        points="results/printed/{figure}.csv",
        curves="results/printed/{figure}-curves.csv",
        image="figures/printed/{figure}.png",
    log:
        "logs/figures/printed-{figure}.log",
    run:
        RUN(input, output, log)
