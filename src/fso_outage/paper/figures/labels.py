"""The words and symbols that the paper's figures share."""

from typing import Any

import pandas as pd

from fso_outage.diagnostics import SEPARATOR
from fso_outage.plotting import MOST_CURVES_TOGETHER, literal

JITTER = ["jitter_x_cm", "jitter_y_cm"]
BORESIGHT = ["boresight_x_cm", "boresight_y_cm"]
BEAM_WIDTH_AXIS = r"Optimum beam width $\omega_{z,opt}$ (cm)"
_SYMBOLS = {
    "jitter_x_cm": r"\sigma_x",
    "jitter_y_cm": r"\sigma_y",
    "boresight_x_cm": r"\mu_x",
    "boresight_y_cm": r"\mu_y",
    "beam_width_cm": r"\omega_z",
}


def lengths(names: list[str], values: Any) -> str:
    """A label for some lengths, such as (σx, σy) = (35, 35) cm."""
    symbols, numbers = (
        ", ".join(_SYMBOLS[name] for name in names),
        ", ".join(f"{value:g}" for value in values),
    )
    return f"$({symbols})$ = ({numbers}) cm" if len(names) > 1 else f"${symbols}$ = {numbers} cm"


def weather(name: str) -> str:
    return f"{name.capitalize()} turbulence" if name in ("moderate", "strong") else literal(name, width=28)


def why_empty(table: pd.DataFrame) -> str:
    """The warning that explains an empty value, which is a row's last."""
    return table.warnings.iloc[0].split(SEPARATOR)[-1]


def at_target(table: pd.DataFrame) -> str:
    """The outage at which a table's exact results were taken, such as "at an outage of 10⁻⁶"."""
    factor, _, power = f"{table.target_outage.iloc[0]:.6e}".partition("e")
    times = "" if float(factor) == 1 else rf"{float(factor):g} \times "
    return f"at an outage of ${times}10^{{{int(power)}}}$"


def by_weather(table: pd.DataFrame, curves: int, *, apart: bool = False) -> list[tuple[str, pd.DataFrame]]:
    """The title and the rows of each panel. Unless kept `apart`, few curves share one, with no title."""
    if curves <= MOST_CURVES_TOGETHER and not apart:
        return [("", table)]
    return [(weather(name), rows) for name, rows in table.groupby("weather", sort=False)]


def link_title(table: pd.DataFrame, *varying: str) -> str:
    """What all the curves of a figure have in common."""
    row = table.iloc[0]
    parts = [] if "distance_km" in varying else [f"{row.distance_km:g} km"]
    parts += [f"{row.wavelength_nm:g} nm", f"$D$ = {row.aperture_diameter_cm:g} cm"]
    if "divergence_mrad" in table:
        parts.append(rf"$\theta_z$ = {row.divergence_mrad:g} mrad")
    for names in (["beam_width_cm"], JITTER, BORESIGHT):
        if all(name in table and name not in varying for name in names):
            parts.append(lengths(names, row[names]))
    if "fading" not in varying and row.fading != "exponentiated_weibull":
        parts.append(row.fading.replace("_", "-") + " fading")
    parts += [f"{row[name]} {name}" for name in ("wave", "overlap") if name in table]
    if "jitter_correlation" in table:
        parts.append(f"correlation {row.jitter_correlation:g}")
    return ", ".join(parts)
