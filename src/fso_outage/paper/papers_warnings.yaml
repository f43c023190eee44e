# The warnings that the paper's own config gives: for each table, the rows that have one, and all its rows.
# A run sums these up in one line. A test holds this file to the committed tables.
"fewer than 10 samples were out: raise the samples or use the exact method":
  results/monte_carlo/fig2.csv: [54, 126]
  results/monte_carlo/fig5.csv: [47, 126]
"no asymptote: rely on the exact result, as pointing errors dominate, and Eq. (20) needs min(phi^2) > the fading's tail exponent (alpha*beta for exponentiated Weibull)":
  results/losses/fig3.csv: [9, 738]
  results/beyond/asymptote_error.csv: [398, 1300]
  results/checks/links.csv: [9, 96]
"the asymptote exceeds 1 at this SNR and is capped: use the exact method":
  results/beyond/fading_laws.csv: [69, 366]
"Rytov variance > 1: use gamma_gamma fading, as lognormal fading understates deep fades":
  results/beyond/fading_laws.csv: [122, 366]
"no asymptote: rely on the exact result, as lognormal or absent fading has no power-law tail":
  results/beyond/fading_laws.csv: [122, 366]
"the asymptote exceeds 1/2 at this SNR and is capped: use the exact method":
  results/beyond/ber_capacity.csv: [78, 366]
"scintillation index < 0.01: prefer lognormal fading, as Eq. (3) overstates the fading":
  results/checks/links.csv: [1, 96]
