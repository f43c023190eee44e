# A replication of made-up points, to show a figure that agrees and one that another reading explains.
citation: No real paper. These points are made up.
note: Each point was computed, and then scattered as a hand on a mouse would scatter it. None comes from a printed figure.
link: {fading: gamma_gamma, fading_alpha: 4.2, fading_beta: 1.4}
published:
  - title: BER for three pointing errors
    file: made_up_ber.csv # each curve's name gives its phi
    x: mean_snr_db
    y: ber
    link: {detection: heterodyne, modulation: bpsk}
  - title: Outage
    file: made_up_outage.csv
    x: mean_snr_db
    y: outage
    link: {phi: 2, threshold_snr_db: 5}
