---
# The files that `make` recreates. No CODECHECK has taken place, so there is no codechecker or report.
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: Outage Performance of Exponentiated Weibull FSO Links Under Generalized Pointing Errors
  authors:
    - name: Rubén Boluda-Ruiz
    - name: Antonio García-Zambrana
    - name: Carmen Castillo-Vázquez
    - name: Beatriz Castillo-Vázquez
    - name: Steve Hranilovic
  reference: >-
    Journal of Lightwave Technology 35(9), 1605–1613, 2017, https://doi.org/10.1109/JLT.2017.2658956
manifest:
  - {file: figures/fig1.png, comment: "Fig. 1, our own drawing"}
  - {file: figures/fig2.png, comment: "Fig. 2, outage for each jitter"}
  - {file: figures/fig3.png, comment: "Fig. 3, loss against distance"}
  - {file: figures/fig4.png, comment: "Fig. 4, optimum beam width"}
  - {file: figures/fig5.png, comment: "Fig. 5, outage for each beam width"}
  - {file: figures/fig6.png, comment: "Fig. 6, loss against the ratio of the jitters"}
  - {file: figures/fig7.png, comment: "Fig. 7, the loss from boresight"}
  - {file: results/table1.csv, comment: "Table I"}
  - {file: results/derived_parameters.csv, comment: "The parameters quoted in Section V"}
  - {file: results/claims.csv, comment: "The verdict on each claim"}
