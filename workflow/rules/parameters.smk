rule parameters:
    """Each figure's links, with the parameters derived from them."""
    input:
        spec=SPECS.each("parameters-{figure}", "paper.parameters:derive", CONFIG.links_by_figure()),
    output:
        table="results/parameters/{figure}.csv",
    log:
        "logs/parameters/{figure}.log",
    run:
        RUN(input, output, log)


rule table1:
    """Table I, and the derived parameters in each weather."""
    input:
        spec=SPECS.one("table1", "paper.table1:write", {}),
        parameters="results/parameters/fig2.csv",
    output:
        csv="results/table1.csv",
        markdown="results/table1.md",
        latex="results/table1.tex",
        derived="results/derived_parameters.csv",
    log:
        "logs/table1.log",
    run:
        RUN(input, output, log)
