# How does the outage change with the turbulence? The figure is styled for a slide.
link: {preset: moderate, wave: spherical, fading: gamma_gamma}
vary:
  cn2: {start: 2e-15, stop: 2e-13, count: 41, log: true}
  snr_db: [85, 95, 105]
plot:
  title: Outage of a 3 km link
  x_label: 'Turbulence, $C_n^2$ (m$^{-2/3}$)'
  y_label: '$P_\mathrm{out}$'
  x_limits: [2e-15, 2e-13]
  y_limits: [1e-12, 0.01]
  size_inches: [5.5, 4.2]
  formats: [png, svg]
  style: own_figure.mplstyle
