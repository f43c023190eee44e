"""The tables of the results past the paper."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.analysis.design import paper_optimum
from fso_outage.analysis.design.evaluate import optimum_columns, required_snr_columns
from fso_outage.analysis.fitting.laws import fades_db, fading_only_link
from fso_outage.analysis.sweep import ask
from fso_outage.analysis.uncertainty.distributions import Distribution, Uniform
from fso_outage.analysis.uncertainty.questions import Uncertain, ranking
from fso_outage.analysis.uncertainty.ranking import ranked
from fso_outage.channel import atmosphere
from fso_outage.io.tables.frames import link_of, with_columns, with_grid
from fso_outage.io.tables.stored import read_frame
from fso_outage.limits import LONGEST_PATH_IN_AIR_KM
from fso_outage.link.schema import FIELDS, overlay
from fso_outage.link.schema.fields import CM, KM, NM
from fso_outage.metrics import asymptotic, validity
from fso_outage.metrics.evaluate import ber_columns, capacity_columns, outage_columns
from fso_outage.paper.digits import write_result
from fso_outage.paper.optimisation import optimum_in_jitters
from fso_outage.paper.parameters import link_table, snr_range
from fso_outage.paper.points import channel_of, read_links
from fso_outage.paper.simulation import importance_table

FORMULAS = ("exponentiated_weibull", "gamma_gamma", "lognormal")
_OF_THE_PATH = ("distance_km", "wavelength_nm", "aperture_diameter_cm")
_OF_TABLE_1 = (
    "distance",
    "wavelength",
    "aperture_diameter",
    "beam_width",
    "jitter_x",
    "jitter_y",
    "boresight_x",
    "boresight_y",
)


def exact_optimum(settings: dict[str, Any]) -> pd.DataFrame:
    links = link_table(settings).drop(columns=["beam_width_cm", "divergence_mrad"], errors="ignore")
    points = with_grid(links, {"target_outage": settings["target_outage"]})
    return with_columns(points, optimum_columns(link_of(points)))


def closed_form(settings: dict[str, Any], *, parameters: Path, refit_table: Path, table: Path) -> None:
    """Beam widths in units of the jitter. Eq. (20) needs more than `least_width`, for a wide beam."""
    links, refit = read_links(parameters), read_frame(refit_table).refit_coefficient
    alpha_beta = np.array(settings["alpha_beta"])
    parts = [
        {
            "jittering_axes": axes,
            "alpha_beta": alpha_beta,
            "optimum_width_per_jitter": optimum_in_jitters(links, alpha_beta, settings["jitter_cm"], axes),
            "closed_form_per_jitter": paper_optimum.wide_beam_optimum(alpha_beta, 1, axes),
            "eq24_per_jitter": paper_optimum.eq24_beam_width(alpha_beta, 1),
            "refit_per_jitter": np.polyval(refit, alpha_beta),
            "least_width_per_jitter": paper_optimum.wide_beam_optimum(alpha_beta, 1, 0),
        }
        for axes in (1, 2)
    ]
    write_result(table, pd.concat(map(pd.DataFrame, parts)))


def regimes(settings: dict[str, Any]) -> pd.DataFrame:
    """The SNR for each outage, and the slope of the curve between each outage and the one before."""
    levels = sorted(settings["outage"], reverse=True)
    points = with_grid(link_table(settings), {"target_outage": levels})
    # Rounded, since a point's SNR seeds its simulation.
    snr_db = required_snr_columns(link_of(points))["required_snr_db"].round(2)
    points["snr_db"] = np.minimum(snr_db, FIELDS["snr_db"].highest)
    exact, channel = outage_columns(link_of(points)), channel_of(points)
    simulated = importance_table(points, settings["samples"], settings["seed"])

    def by_link(values: Any) -> np.ndarray:
        return np.asarray(values).reshape(-1, len(levels))

    def per_decade(steps: np.ndarray) -> np.ndarray:
        slopes = steps / (np.diff(by_link(points.snr_db)) / 10)
        return np.pad(slopes, ((0, 0), (1, 0)), constant_values=np.nan).ravel()

    with np.errstate(divide="ignore", invalid="ignore"):
        log_error = by_link(simulated.outage_error / simulated.outage) / np.log(10)
        columns = {
            "tail_exponent": channel.fading.tail_exponent,
            "phi_squared": channel.pointing_exponent,
            "diversity_order": exact["diversity_order"],
            "outage": exact["outage"],
            "slope": per_decade(-np.diff(np.log10(by_link(exact["outage"])))),
            "simulated_outage": simulated.outage.to_numpy(),
            "simulated_outage_error": simulated.outage_error.to_numpy(),
            "simulated_slope": per_decade(-np.diff(np.log10(by_link(simulated.outage)))),
            "simulated_slope_error": per_decade(np.hypot(log_error[:, 1:], log_error[:, :-1])),
        }
    return with_columns(points, columns | {"flags": exact["flags"]})


def asymptote_error(settings: dict[str, Any]) -> pd.DataFrame:
    points = with_grid(link_table(settings), {"target_outage": settings["target_outage"]})
    columns, channel = required_snr_columns(link_of(points)), channel_of(points)
    columns["asymptotic_snr_db"] = asymptotic.asymptotic_snr_db(channel, points.target_outage.to_numpy())
    columns["asymptote_error_db"] = columns["asymptotic_snr_db"] - columns["required_snr_db"]
    columns["flags"] |= validity.asymptote_flags(channel)
    return with_columns(points, columns)


def fading_laws(settings: dict[str, Any]) -> pd.DataFrame:
    links = link_table(settings)
    first, last = snr_range(links, settings["snr_db"]).values()
    snr_db = np.linspace(first, last, settings["count"]).round(9)
    points = with_grid(links, {"snr_db": snr_db})
    exact, bound = (outage_columns(link_of(points), method) for method in ("exact", "asymptotic"))
    chosen = points[points.snr_db.isin(snr_db[:: settings["simulate_every"]])]
    simulated = importance_table(chosen, settings["samples"], settings["seed"]).reindex(points.index)
    columns = {
        "diversity_order": exact["diversity_order"],
        "outage": exact["outage"],
        "outage_bound": bound["outage"],
        "simulated_outage": simulated.outage.to_numpy(),
        "simulated_outage_error": simulated.outage_error.to_numpy(),
        "flags": exact["flags"] | bound["flags"],
    }
    return with_columns(points, columns)


def ber_capacity(settings: dict[str, Any]) -> pd.DataFrame:
    links = link_table(settings)
    # BER reaches a level about where outage does for a threshold of 5 dB.
    shift = 5 - links.threshold_snr_db.iloc[0]
    wanted = settings["snr_db"] | {"lowest_outage": settings["lowest_ber"]}
    first, last = snr_range(links, wanted, shift).values()
    snr_db = np.linspace(first, last, settings["snr_db"]["count"]).round(9)
    points = with_grid(links, {"snr_db": snr_db})
    link, chosen = link_of(points), points.snr_db.isin(snr_db[:: settings["simulate_every"]]).to_numpy()
    ber, bound, capacity = ber_columns(link), ber_columns(link, "asymptotic"), capacity_columns(link)
    columns = {"ber": ber["ber"], "ber_asymptote": bound["ber"], "capacity": capacity["capacity"]}
    for compute, method in ((ber_columns, "importance"), (capacity_columns, "monte-carlo")):
        simulated = compute(link_of(points[chosen]), method, settings["samples"], settings["seed"])
        for name in (name for name in simulated if name != "flags"):
            columns[f"simulated_{name}"] = np.full(len(points), np.nan)
            columns[f"simulated_{name}"][chosen] = simulated[name]
    flags = ber["flags"] | bound["flags"] | capacity["flags"]
    return with_columns(points, columns | {"flags": flags})


def _table1_ranges(link: dict[str, Any], spread: float) -> tuple[Distribution, ...]:
    """Table I has one jitter for both axes. A value of 0 has no spread."""
    if link["jitter_x_cm"] == link["jitter_y_cm"]:
        link = overlay(link, {"jitter_cm": link["jitter_x_cm"]})
    ranges = []
    for name, value in link.items():
        if name in FIELDS and FIELDS[name].quantities[0] in _OF_TABLE_1 and value:
            highest = LONGEST_PATH_IN_AIR_KM if name == "distance_km" else FIELDS[name].highest
            ends = np.clip(sorted([value * (1 - spread), value * (1 + spread)]), FIELDS[name].lowest, highest)
            ranges.append(Uniform(name, ends[0], ends[1]))
    return tuple(ranges)


def sensitivity(settings: dict[str, Any]) -> pd.DataFrame:
    links = link_table(settings)
    needed = required_snr_columns(link_of(links, target_outage=settings["target_outage"]))["required_snr_db"]
    links = links.assign(snr_db=np.minimum(needed, FIELDS["snr_db"].highest).round(2))
    ranges = _table1_ranges(links.iloc[0].to_dict(), settings["spread"])
    uncertain = Uncertain(ranges, settings["draws"], settings["seed"])
    rows, columns = ranked(ask(link_of(links), ranking("outage", uncertain)).table(), "outage", uncertain)
    return links.iloc[rows].assign(**dict(columns))


def formula_errors(settings: dict[str, Any]) -> pd.DataFrame:
    """Each formula's fade less that of wave optics: on a grid, and then on the link in each weather.

    The grid's links have the config's distance and wavelength, on which the errors do not depend.
    """
    links = link_table(settings)
    distance_km, wavelength_nm, diameter_cm = (links[name].iloc[0] for name in _OF_THE_PATH)
    fresnel_cm = atmosphere.fresnel_scale(distance_km * KM, wavelength_nm * NM) / CM
    axes = {name: settings[name] for name in ("rytov_variance", "aperture_fresnel_scales")}
    own = {
        "weather": links.weather,
        "rytov_variance": channel_of(links).rytov_variance,
        "aperture_fresnel_scales": diameter_cm / fresnel_cm,
    }
    grid = with_grid(pd.DataFrame({"weather": [""]}), axes)
    points = with_grid(pd.concat([grid, pd.DataFrame(own)]), {"wave": list(FIELDS["wave"].choices)})

    def fades(law: str) -> np.ndarray:
        link = fading_only_link(
            distance_km=distance_km,
            wavelength_nm=wavelength_nm,
            aperture_diameter_cm=points.aperture_fresnel_scales.to_numpy() * fresnel_cm,
            rytov_variance=points.rytov_variance.to_numpy(),
            wave=points.wave.to_numpy(),
            fading=law,
        )
        return fades_db(link, settings["probability"])

    simulated = fades("wave_optics")
    errors = {f"{law}_error_optical_db": fades(law) - simulated for law in FORMULAS}
    return points.assign(fade_optical_db=simulated, **errors)


def compute(settings: dict[str, Any], *, table: Path) -> None:
    """The table that the output is named after."""
    tables = {
        each.__name__: each
        for each in (
            exact_optimum,
            regimes,
            asymptote_error,
            fading_laws,
            ber_capacity,
            sensitivity,
            formula_errors,
        )
    }
    write_result(table, tables[table.stem](settings))
