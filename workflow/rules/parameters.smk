rule parameters:
    """Each figure's links, with the parameters derived from them."""
    input:
        ORDERS.each("parameters-{figure}", "paper.parameters:derive", CONFIG.links_by_figure()),
    output:
        "results/parameters/{figure}.csv",
    log:
        "logs/parameters/{figure}.log",
    run:
        RUN(input, output, log)


rule table1:
    """Table I, and the derived parameters in each weather."""
    input:
        ORDERS.one("table1", "paper.table1:write", {}),
        "results/parameters/fig2.csv",
    output:
        "results/table1.csv",
        "results/table1.md",
        "results/table1.tex",
        "results/derived_parameters.csv",
    log:
        "logs/table1.log",
    run:
        RUN(input, output, log)
