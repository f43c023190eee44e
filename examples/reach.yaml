# How far does the link reach at an outage of 1e-6? Read off where a curve crosses the power you have.
# Angles are given, so the beam and the jitter grow with distance as they do for real hardware.
link:
  wavelength_nm: 1550
  aperture_diameter_cm: 10
  divergence_mrad: 0.667
  wave: spherical
  jitter_x_mrad: 0.1
  jitter_y_mrad: 0.1
  sensitivity_dbm: -34
  target_outage: 1e-6
scenarios:
  haze: {visibility_km: 4, cn2: 2e-14}
  clear: {visibility_km: 16, cn2: 8e-14}
vary:
  distance_km: {start: 0.5, stop: 6, count: 45}
compute: [required_snr_db]
plot:
  title: Power for an outage of 1e-6
  columns: [required_transmit_power_dbm]
