# What do turbulence and jitter cost in BER and capacity?
link: {fading: gamma_gamma, averaging: none, modulation: bpsk}
vary:
  mean_snr_db: {start: 0, stop: 70, step: 2.5}
  rytov_variance: [0.2, 1.6, 3.5]
  phi: [1.2, inf]
compute: [ber, capacity]
plot: {title: "Gamma-Gamma fading at a point receiver"}
