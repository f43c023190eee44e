"""Three questions on the paper's premise, answered in words from a run's tables."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.paper.claims.wording import listed
from fso_outage.paper.wave_optics.plan import TABLES
from fso_outage.paper.wave_optics.tables import FIT_DB
from fso_outage.tables.stored import read_frame
from fso_outage.wave_optics.statistics import REACH

LEVEL, FADE = 1e-3, "fade_1e-3_optical_db"
LIMITS = (
    "The simulation has a Kolmogorov spectrum with no inner or outer scale, "
    "the same turbulence along the whole "
    "path, and an ideal plane or spherical wave, with no beam wander. "
    "It tests an assumption of the paper and not "
    "its arithmetic, and so has no part in the verdict on its claims."
)
_UNRESOLVED = "The samples do not resolve a chance of 1e-3; raise wave_optics.samples."


def _chance(value: float) -> str:
    return f"{value:.0e}".replace("e-0", "e-")


def _depth(row: Any, law: str) -> str:
    depth = row[f"{law}_fits_down_to"]
    return (
        "nowhere"
        if depth == 1
        else f"to {_chance(depth)}" + " or deeper" * (depth < 1.8 * row.least_resolved)
    )


def _fit(summary: pd.DataFrame) -> str:
    cases = [(f"for the {row.wave} wave in {row.weather} turbulence", row) for _, row in summary.iterrows()]
    by_formula = listed(f"{_depth(row, 'weibull')} {name}" for name, row in cases)
    text = (
        f"We call it a fit while its fade is within {FIT_DB:g} optical dB of the simulated one. "
        f"With the index from each wave's formula, it fits {by_formula}. "
        "Given the simulated index, which tests the law's shape alone, it fits in the same order "
        f"{listed(_depth(row, 'matched_weibull') for _, row in cases)}."
    )
    gap = (summary["matched_weibull_fade_1e-4_optical_db"] - summary["fade_1e-4_optical_db"]).dropna()
    if len(gap) and (gap < 0).all():
        text += (
            f" At 1e-4 its fade is then {-gap.max():.1f} to {-gap.min():.1f} dB too deep, "
            f"which is the safe side."
        )
    return text


def _snr_db(rows: pd.DataFrame, column: str) -> float:
    rows = rows[rows[column] > 0]
    return float(np.interp(-math.log(LEVEL), -np.log(rows[column]), rows.snr_db, left=np.nan, right=np.nan))


def _cost(summary: pd.DataFrame, outage: pd.DataFrame) -> str:
    parts, cases = [], summary.set_index(["weather", "wave"])
    for weather, links in outage[outage.wave == "spherical"].groupby("weather", sort=False):
        plane, spherical = cases.loc[weather, "plane"], cases.loc[weather, "spherical"]
        curves = [rows for _, rows in links.groupby(["jitter_x_cm", "jitter_y_cm"])]
        extra = [_snr_db(rows, "outage") - _snr_db(rows, "papers_outage") for rows in curves]
        if np.isnan([*extra, spherical[FADE]]).any():
            return _UNRESOLVED
        span = " to ".join(dict.fromkeys(f"{each:+.1f}" for each in (min(extra), max(extra))))
        parts.append(
            f"In {weather} turbulence the spherical wave's index is "
            f"{spherical.scintillation_index:.2f}, where the paper's "
            f"formula gives {plane.formula_index:.2f}. "
            f"Its fade at 1e-3 is {-spherical[FADE]:.1f} optical dB against the "
            f"paper's {-plane[f'weibull_{FADE}']:.1f}, and the SNR that Fig. "
            f"2's links need for that outage changes by "
            f"{span} electrical dB."
        )
        if not np.isnan(deep := spherical["fade_1e-4_optical_db"]):
            parts.append(
                f"At 1e-4 the fades are {-deep:.1f} and {-plane['weibull_fade_1e-4_optical_db']:.1f} dB."
            )
    return " ".join(parts)


def _worse(summary: pd.DataFrame) -> str:
    if summary[[FADE, "fade_1e-3_low_optical_db"]].isna().any(axis=None):
        return _UNRESOLVED
    parts = []
    for wave, rows in summary.groupby("wave", sort=False):
        rows = rows.sort_values(FADE)
        errors = (rows["fade_1e-3_high_optical_db"] - rows["fade_1e-3_low_optical_db"]) / (2 * REACH)
        clear = rows[FADE].iloc[1] - rows[FADE].iloc[0] > REACH * math.hypot(*errors[:2])
        fades = listed(
            [f"{-fade:.1f} dB in {weather}" for weather, fade in zip(rows.weather, rows[FADE], strict=True)]
        )
        worst = (
            f"{rows.weather.iloc[0]} turbulence fades most"
            if clear
            else "the samples cannot tell which fades most"
        )
        parts.append(f"For a {wave} wave, {worst}: at 1e-3, {fades}.")
    return " ".join(parts)


def answers(folder: Path) -> dict[str, str]:
    """Each question and its answer."""
    summary, outage = (read_frame(folder / TABLES[name]) for name in ("summary", "outage"))
    found = {
        "Does the exponentiated Weibull law fit, and down to what depth?": _fit(summary),
        "How many dB does the plane wave cost?": _cost(summary, outage),
    }
    if summary.weather.nunique() > 1:
        papers = list(summary.weather.unique()) == ["moderate", "strong"]
        question = (
            "Is moderate turbulence still worse than strong?" if papers else "Which weather fades most?"
        )
        found[question] = _worse(summary)
    return found
