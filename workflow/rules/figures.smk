rule fig1:
    """The beam on the receiver plane."""
    input:
        ORDERS.one("fig1", "paper.figures.geometry:fig1", {}),
    output:
        multiext("figures/fig1", ".png", ".pdf"),
    log:
        "logs/figures/fig1.log",
    run:
        RUN(input, output, log)


rule fig2:
    """Outage against SNR for each jitter."""
    input:
        ORDERS.one("fig2", "paper.figures.outage_curves:fig2", CONFIG.figures.fig2.settings("lowest_outage")),
        expand("results/{method}/fig2.csv", method=PLAN.methods),
        "results/asymptotic/fig2-no_pointing.csv",
    output:
        multiext("figures/fig2", ".png", ".pdf"),
    log:
        "logs/figures/fig2.log",
    run:
        RUN(input, output, log)


rule fig3:
    """Loss against distance."""
    input:
        ORDERS.one("fig3", "paper.figures.losses:fig3", {}),
        "results/losses/fig3.csv",
    output:
        multiext("figures/fig3", ".png", ".pdf"),
    log:
        "logs/figures/fig3.log",
    run:
        RUN(input, output, log)


rule fig4:
    """Optimum beam width against jitter."""
    input:
        ORDERS.one("fig4", "paper.figures.optimum:fig4", {}),
        "results/optimisation/fig4.csv",
    output:
        multiext("figures/fig4", ".png", ".pdf"),
    log:
        "logs/figures/fig4.log",
    run:
        RUN(input, output, log)


rule fig5:
    """Outage against SNR for each beam width."""
    input:
        ORDERS.one("fig5", "paper.figures.outage_curves:fig5", CONFIG.figures.fig5.settings("lowest_outage")),
        expand("results/{method}/fig5.csv", method=PLAN.methods),
    output:
        multiext("figures/fig5", ".png", ".pdf"),
    log:
        "logs/figures/fig5.log",
    run:
        RUN(input, output, log)


rule fig6:
    """Loss against the ratio of the jitters."""
    input:
        ORDERS.one("fig6", "paper.figures.losses:fig6", {}),
        "results/losses/fig6.csv",
    output:
        multiext("figures/fig6", ".png", ".pdf"),
    log:
        "logs/figures/fig6.log",
    run:
        RUN(input, output, log)


rule fig7:
    """Boresight loss against boresight."""
    input:
        ORDERS.one("fig7", "paper.figures.losses:fig7", {}),
        "results/losses/fig7.csv",
    output:
        multiext("figures/fig7", ".png", ".pdf"),
    log:
        "logs/figures/fig7.log",
    run:
        RUN(input, output, log)
