# Every parameter of the replication. The unit is in each name; docs/configuration.md has the rules.
# A line marked ASSUMED is our choice: the paper's text does not give it. The rest are the paper's.
# A grid is a list, or {start, stop, count} with an optional `log: true`.

link: # Table I
  distance_km: 3
  wavelength_nm: 1550
  aperture_diameter_cm: 10
  beam_width_cm: 200 # 1/e² radius at the receiver; or divergence_mrad, the half angle
  fading: exponentiated_weibull # or gamma_gamma, lognormal, fisher_snedecor
  # wave: spherical, overlap: exact and jitter_correlation may be added.

weathers: # Section V. cn2 is in m^(-2/3); attenuation_db_per_km may replace visibility_km.
  moderate: {cn2: 2.0e-14, visibility_km: 4}
  strong: {cn2: 8.0e-14, visibility_km: 16}

simulation:
  seed: 2017 # ASSUMED
  monte_carlo_samples: 10_000_000 # ASSUMED: for each curve
  monte_carlo_samples_per_job: 1_000_000_000 # for each curve; a longer run is cut into jobs
  importance_samples: 100_000 # ASSUMED: for each point

figures:
  fig2: # outage against SNR
    jitters:
      - {jitter_x_cm: 35, jitter_y_cm: 35}
      - {jitter_x_cm: 30, jitter_y_cm: 15}
      - {jitter_x_cm: 10, jitter_y_cm: 5}
    boresight: {boresight_x_cm: 10, boresight_y_cm: 20}
    snr_db: {start: auto, stop: auto, count: 121} # ASSUMED: `auto` follows the curves
    split_snr_range: true # with `auto` at both ends, a weather that lies far from the others has its own range
    lowest_outage: 1.0e-10 # ASSUMED: the foot of the axis
    simulate_every: 6 # ASSUMED: every sixth SNR is simulated

  fig3: # Loss_pe against distance, with the beam of `link` at every distance
    distance_km: {start: 1, stop: 5, count: 41} # ASSUMED: the paper's typical range
    jitters: # ASSUMED: those of Fig. 2
      - {jitter_x_cm: 35, jitter_y_cm: 35}
      - {jitter_x_cm: 30, jitter_y_cm: 15}
      - {jitter_x_cm: 10, jitter_y_cm: 5}
    boresights: # ASSUMED: within Table I
      - {boresight_x_cm: 0, boresight_y_cm: 0}
      - {boresight_x_cm: 10, boresight_y_cm: 20}
      - {boresight_x_cm: 20, boresight_y_cm: 20}

  fig4: # optimum beam width against horizontal jitter
    jitter_x_cm: {start: 1, stop: 50, count: 50} # ASSUMED
    jitter_y_cm: [10, 20, 25, 30]
    boresight: {boresight_x_cm: 0, boresight_y_cm: 0} # ASSUMED
    refit_alpha_beta: {start: 1, stop: 6, count: 31} # ASSUMED: found by trying; it gives Eq. (24)'s coefficients
    refit_jitter_cm: 30 # ASSUMED: on one axis alone

  fig5: # outage against SNR for three beams
    beam_width_cm: [100, 150, 200]
    jitter: {jitter_x_cm: 5, jitter_y_cm: 20}
    boresight: {boresight_x_cm: 0, boresight_y_cm: 0} # ASSUMED: Fig. 2's would not give 48 dB
    snr_db: {start: auto, stop: auto, count: 121} # ASSUMED
    split_snr_range: true
    lowest_outage: 1.0e-10 # ASSUMED
    simulate_every: 6 # ASSUMED

  fig6: # Loss_pe against the ratio of vertical to horizontal jitter
    jitter_x_cm: 10 # ASSUMED
    jitter_ratio: {start: 1, stop: 3.5, count: 26} # ASSUMED: up to Table I's largest jitter
    boresights: # ASSUMED: within Table I
      - {boresight_x_cm: 0, boresight_y_cm: 0}
      - {boresight_x_cm: 10, boresight_y_cm: 10}
      - {boresight_x_cm: 10, boresight_y_cm: 20}
      - {boresight_x_cm: 20, boresight_y_cm: 20}

  fig7: # Loss_nzb against horizontal boresight
    boresight_x_cm: {start: -20, stop: 20, count: 41} # ASSUMED: within Table I
    boresight_y_cm: [0, 10, 20] # ASSUMED
    jitters: # ASSUMED: Fig. 2's largest and smallest
      - {jitter_x_cm: 35, jitter_y_cm: 35}
      - {jitter_x_cm: 10, jitter_y_cm: 5}

exact_loss: # Log-normal or absent fading has no Eqs. (23) to (25), so Figs. 3, 4, 6 and 7 then show exact results.
  target_outage: 1.0e-6 # the outage at which they are taken; null leaves those figures empty

beyond: # Results past the paper. Every value here is ours.
  exact_optimum: # the best beam for a target outage
    target_outage: {start: 1.0e-2, stop: 1.0e-12, count: 11, log: true}
    cases:
      - {jitter_x_cm: 5, jitter_y_cm: 20, boresight_x_cm: 0, boresight_y_cm: 0}
      - {jitter_x_cm: 35, jitter_y_cm: 35, boresight_x_cm: 10, boresight_y_cm: 20}
  closed_form: # 2σ√(αβ + n/2) against the minimum of Eq. (23)
    alpha_beta: {start: 2, stop: 12, count: 41}
    jitter_cm: 30
  regimes: # from turbulence-dominated to pointing-dominated, in the first weather
    jitter_cm: {start: 20, stop: 90, count: 15} # on both axes
    boresights:
      - {boresight_x_cm: 0, boresight_y_cm: 0}
      - {boresight_x_cm: 50, boresight_y_cm: 50}
    outage: [1.0e-1, 1.0e-3, 1.0e-6, 1.0e-9, 1.0e-12, 1.0e-15] # slopes are taken between these
  asymptote_error: # the SNR that Eq. (20) wastes, in the first weather, without boresight
    beam_width_cm: {start: 50, stop: 300, count: 26}
    jitter_cm: {start: 2, stop: 50, count: 25} # on both axes
    target_outage: [1.0e-3, 1.0e-6]
  fading_laws: # the link under each law
    case: {jitter_x_cm: 35, jitter_y_cm: 35, boresight_x_cm: 10, boresight_y_cm: 20}
    snr_db: {start: auto, stop: auto, count: 61}
    lowest_outage: 1.0e-10
    simulate_every: 4
  ber_capacity: # bit error rate and capacity of Fig. 2's links
    jitters:
      - {jitter_x_cm: 35, jitter_y_cm: 35}
      - {jitter_x_cm: 30, jitter_y_cm: 15}
      - {jitter_x_cm: 10, jitter_y_cm: 5}
    boresight: {boresight_x_cm: 10, boresight_y_cm: 20}
    modulation: ook
    threshold_snr_db: 0 # so that snr_db is the paper's γ itself
    snr_db: {start: auto, stop: auto, count: 61}
    lowest_ber: 1.0e-10
    simulate_every: 6
    samples: 2.0e+4
  sensitivity: # which of Table I's values matters most
    case: {jitter_x_cm: 35, jitter_y_cm: 35, boresight_x_cm: 20, boresight_y_cm: 20}
    spread: 0.2 # each value lies anywhere within this share of itself
    target_outage: 1.0e-6 # the SNR is that at which the values themselves give this
    draws: 2048
  formula_errors: # each formula's fade against that of wave optics, for any horizontal link
    rytov_variance: [0.02, 0.032, 0.05, 0.08, 0.13, 0.2, 0.32, 0.5, 0.8, 1.3, 2, 3.2, 5, 8, 13, 20]
    aperture_fresnel_scales: [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4, 5.6, 8, 11, 16]
    probability: 1.0e-3

brute_force: # Monte Carlo down to 1e-9, for Figs. 2 and 5. Only `make brute-force` runs it. Every value is ours.
  samples: 1.0e+11 # for each curve; points over about 1e-4 take simulation.monte_carlo_samples
  samples_per_job: 1.0e+10 # for each curve

wave_optics: # The fading of `link` in each weather, simulated. Only `make wave-optics` runs it. Every value is ours.
  seed: 2017
  samples: 2.0e+6 # for each weather and wave; a sample is an aperture's worth of the receiver's plane
  check_samples: 1.5e+5 # for each finer or wider grid of the convergence check
  rytov_variance: [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 8, 12, 18, 25] # the sweep of the scintillation index
  sweep_samples: 4.0e+4
  memory_mb: 1500 # a job; a grid that needs more is refused
  # inner_scale_mm and outer_scale_m give the turbulence those scales. Without them it is Kolmogorov's.

fading_table: # The table that `fading: wave_optics` reads. Only `make fading-table` runs it. Every value is ours.
  seed: 2017
  rytov_variance: [0.03, 0.1, 0.2, 0.35, 0.55, 0.8, 1, 1.2, 1.4, 1.8, 2.8, 4.5, 7.5, 12, 20] # the table's nodes
  check_rytov_variance: [0.15, 0.67, 1.1, 1.5, 3.5, 9.5, 16] # runs that are kept out of the fit, and give its errors
  effort: 1 # multiplies the realisations, and so the time

beam_simulation: # Slant paths and beams against wave optics. Only `make beam-simulation` runs it. Every value is ours.
  seed: 2017
  effort: 1 # multiplies the realisations, and so the time

printed: {} # files of points digitised from the printed figures, such as {fig2: fig2.json}; see docs/printed.md

studies: [] # study files to run too, such as examples/reach.yaml
