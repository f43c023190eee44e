# What does a larger aperture buy? It collects more light and it averages the scintillation.
link: {preset: moderate, target_outage: 1e-6}
vary:
  aperture_diameter_cm: {start: 2, stop: 30, count: 29}
  fading: [exponentiated_weibull, gamma_gamma]
  jitter_x_cm+jitter_y_cm: [10, 35]
compute: [required_snr_db, diversity_order]
plot: {title: "What a larger aperture buys, at an outage of 1e-6"}
