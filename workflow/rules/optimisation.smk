rule optimum_beam_width:
    """The minimum of Eq. (23), beside Eq. (24) and its refit."""
    input:
        spec=SPECS.one(
            "optimum",
            "paper.optimisation:optimum",
            CONFIG.figures.fig4.settings("refit_alpha_beta", "refit_jitter_cm")
            | CONFIG.exact_loss.settings(),
        ),
        parameters="results/parameters/fig4.csv",
    output:
        table="results/optimisation/fig4.csv",
        refit_table="results/optimisation/eq24_refit.csv",
    log:
        "logs/optimisation.log",
    resources:
        runtime=60,
    run:
        RUN(input, output, log)
