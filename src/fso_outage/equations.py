"""The paper's equations as plain functions of numbers or arrays, which broadcast.

Everything is in SI units: metres, m^(-2/3), radians, and nepers a metre. Unlike `Link`, these check nothing.
Each docstring gives the equation's number and its range.
"""

from fso_outage.channel.atmosphere import (
    aperture_averaging,
    coherence_radius,
    log_irradiance_variances,
    rytov_variance,
    scintillation_index,
)
from fso_outage.channel.attenuation import kim_attenuation, path_loss
from fso_outage.channel.fading.exponentiated_weibull import cdf as weibull_cdf
from fso_outage.channel.fading.exponentiated_weibull import density as weibull_density
from fso_outage.channel.fading.exponentiated_weibull import scale_eta, shape_alpha, shape_beta
from fso_outage.channel.fading.malaga import scatter_fraction
from fso_outage.channel.pointing.formulas import (
    beckmann_density,
    collected_fraction,
    equivalent_beam_width,
    exact_pointing_gain,
    phi_squared,
    pointing_gain,
    squared_radius_mgf,
)

__all__ = [
    "aperture_averaging",
    "beckmann_density",
    "coherence_radius",
    "collected_fraction",
    "equivalent_beam_width",
    "exact_pointing_gain",
    "kim_attenuation",
    "log_irradiance_variances",
    "path_loss",
    "phi_squared",
    "pointing_gain",
    "rytov_variance",
    "scale_eta",
    "scatter_fraction",
    "scintillation_index",
    "shape_alpha",
    "shape_beta",
    "squared_radius_mgf",
    "weibull_cdf",
    "weibull_density",
]
