# How good must the tracker be, and how wide the beam for it?
link: {preset: strong, boresight_x_cm: 0, boresight_y_cm: 0, snr_db: 80}
vary:
  beam_width_cm: {start: 20, stop: 400, count: 77}
  jitter_x_cm+jitter_y_cm: {start: 2, stop: 60, count: 30}
compute: [outage]
plot: {title: Outage at 80 dB in strong turbulence}
