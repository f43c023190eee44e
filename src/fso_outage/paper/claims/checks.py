"""Tables for the claims that no figure's table can settle. The literal values are the paper's."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import integrate, special

from fso_outage.arrays import Array
from fso_outage.channel.fading import exponentiated_weibull as ew
from fso_outage.channel.model import Channel
from fso_outage.channel.pointing import formulas as pointing
from fso_outage.io.tables.frames import link_of, with_columns, with_grid
from fso_outage.link.schema.fields import MRAD
from fso_outage.metrics import asymptotic
from fso_outage.metrics.derived import derived_columns
from fso_outage.paper.digits import write_result
from fso_outage.paper.optimisation import optimum_table
from fso_outage.paper.points import channel_of, read_links

SMALL_BORESIGHT_MRAD = 0.03
SERIES_TERMS = 2000


def _other_links(fig2: pd.DataFrame) -> pd.DataFrame:
    """Variations on the links of Fig. 2. `first` has its first jitter, which is Table I's."""
    first, attenuation = fig2.drop_duplicates("weather"), fig2.filter(regex="visibility|attenuation").iloc[0]
    swap = {name: name.replace("_x_", "_?_").replace("_y_", "_x_").replace("_?_", "_y_") for name in fig2}
    typical = {"distance_km": np.linspace(1, 5, 9), "aperture_diameter_cm": [5.0, 10, 15, 20]}
    cases = {
        "jitter_40_cm": first.assign(jitter_x_cm=40, jitter_y_cm=40),
        "equal_visibility": fig2.assign(**attenuation),
        "axes_swapped": fig2.rename(columns=swap),
        "jitter_alone": first.assign(boresight_x_cm=0, boresight_y_cm=0),
        "boresight_alone": first.assign(jitter_x_cm=0, jitter_y_cm=0, boresight_x_cm=20, boresight_y_cm=20),
        "apertures": with_grid(first, {"aperture_diameter_cm": [5.0, 10, 20]}),
        "typical": with_grid(first, typical),
    }
    links = pd.concat(cases, names=["case"]).reset_index("case").reset_index(drop=True)
    return with_columns(links, derived_columns(link_of(links), "parameters", "diversity_order", "losses"))


def _optima_with_boresight(fig4: pd.DataFrame) -> pd.DataFrame:
    links = fig4[fig4.jitter_x_cm >= fig4.jitter_y_cm]
    links = links if len(links) else fig4.iloc[-1:]
    boresight = (SMALL_BORESIGHT_MRAD * MRAD * links.distance_km * 1e5).round(9)
    return optimum_table(links.assign(boresight_x_cm=boresight, boresight_y_cm=boresight))


def _identities(channel: Channel) -> dict[str, tuple[float, float]]:
    """For one link, each equation as printed beside what it should equal. Empty where they do not apply."""
    alpha, beta, eta = (channel.fading.law_values(name).item() for name in ("alpha", "beta", "eta"))
    given = channel.pointing_errors
    errors = [each.item() for each in (given.jitter_x, given.jitter_y, given.boresight_x, given.boresight_y)]
    (sigma_x, sigma_y, mu_x, mu_y), width = errors, channel.equivalent_beam_width.item()
    product, index = alpha * beta, channel.fading.scintillation_index.item()
    if not (product < 0.9 * channel.pointing_exponent.item() and 0 < max(errors[:2]) < 20 * min(errors[:2])):
        return {}
    phi_x, phi_y, t = width / (2 * sigma_x), width / (2 * sigma_y), 2 * product / width**2
    reach = np.hypot(mu_x, mu_y) + 12 * max(sigma_x, sigma_y)
    radius, weights = special.roots_sh_legendre(200)
    density = pointing.beckmann_density(reach * radius, *errors) * reach * weights
    eq8 = pointing.squared_radius_mgf(t, *errors)
    slack_x, slack_y = phi_x**2 - product, phi_y**2 - product
    exponent = product / 2 * (mu_x**2 / (sigma_x**2 * slack_x) + mu_y**2 / (sigma_y**2 * slack_y))
    k = np.arange(SERIES_TERMS)
    g1 = np.sum((-1.0) ** k * special.binom(alpha - 1, k) / (k + 1.0) ** (1 + 1 / beta))
    series_eta = 1 / (alpha * special.gamma(1 + 1 / beta) * g1)
    mean, _ = integrate.quad(lambda h: 1 - ew.cdf(h, alpha, beta, series_eta), 0, np.inf, epsabs=1e-11)
    deep_fade = eta * 1e-8 ** (1 / beta)
    eq22 = asymptotic.asymptotic_outage(channel, np.log(0.5), with_pointing=False).item()
    return {
        "eq3a": (7.220 * index ** (1 / 3) / (special.gamma(2.487 * index ** (1 / 6)) - 0.104), alpha),
        "eq4": (mean, 1),
        "eq8": (eq8, density @ np.exp(t * (reach * radius) ** 2)),
        "eq14": (ew.density_near_zero(deep_fade, alpha, beta, eta), ew.density(deep_fade, alpha, beta, eta)),
        "eq18": (density @ np.exp(t / 2 * (reach * radius) ** 2), eq8),
        "eq21": (phi_x * phi_y * np.exp(exponent) / np.sqrt(slack_x * slack_y), eq8),
        "eq22": ((2 * np.exp(channel.path.log_transmittance.item()) * eta) ** -product, eq22),
    }


def _eq6_gains(width: float, reach: float) -> tuple[Array, Array]:
    """Eq. (6), and the exact share of a Gaussian beam on a disc: a noncentral chi-squared probability.

    The width is in aperture radii, and the offsets run out to `reach` widths.
    """
    radius = np.linspace(0, reach * width, 2001)
    return pointing.pointing_gain(radius, 2, width), special.chndtr(
        (2 / width) ** 2, 2, (2 * radius / width) ** 2
    )


def _eq6_errors() -> dict[str, Any]:
    ratios = np.arange(2, 12.5, 0.5)
    near, far = ([_eq6_gains(width, reach) for width in ratios] for reach in (2, 4))
    return {
        "beam_width_per_aperture_radius": ratios,
        "normalised_mean_squared_error": [
            np.sum((eq6 - exact) ** 2) / np.sum(exact**2) for eq6, exact in far
        ],
        "two_widths_squared_relative_error": [np.mean((eq6 / exact - 1) ** 2) for eq6, exact in near],
        "four_widths_squared_relative_error": [np.mean((eq6 / exact - 1) ** 2) for eq6, exact in far],
    }


def write(
    settings: dict[str, Any],
    *,
    fig2_parameters: Path,
    fig4_parameters: Path,
    links: Path,
    optima: Path,
    identities: Path,
    eq6_error: Path,
) -> None:
    fig2, fig4 = read_links(fig2_parameters), read_links(fig4_parameters)
    write_result(links, _other_links(fig2))
    write_result(optima, _optima_with_boresight(fig4))
    with np.errstate(all="ignore"):
        rows = [
            (fig2.weather[row], fig2.jitter_x_cm[row], name, *values)
            for row in fig2.index
            for name, values in _identities(channel_of(fig2.loc[[row]])).items()
        ]
    write_result(
        identities,
        pd.DataFrame(rows, columns=["weather", "jitter_x_cm", "equation", "as_printed", "should_equal"]),
    )
    write_result(eq6_error, _eq6_errors())
