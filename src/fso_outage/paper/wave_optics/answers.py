"""Three questions on the paper's premise, answered in words from a run's tables."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.fitting.laws import TIE
from fso_outage.paper.claims.wording import listed
from fso_outage.paper.wave_optics.plan import TABLES, WAVES
from fso_outage.paper.wave_optics.tables import DEPTHS, FIT_DB
from fso_outage.tables.stored import read_frame
from fso_outage.vocabulary.wording import choice_label

FADE = "fade_1e-3_optical_db"
LIMITS = (
    "The simulation has a Kolmogorov spectrum with no inner or outer scale, "
    "the same turbulence along the whole "
    "path, and an ideal plane or spherical wave, with no beam wander. "
    "It tests an assumption of the paper and not "
    "its arithmetic, and so has no part in the verdict on its claims."
)
_UNRESOLVED = "the samples do not resolve a chance of 1e-3; raise wave_optics.samples."


def _chance(value: float) -> str:
    return f"{value:.0e}".replace("e-0", "e-")


def _size(value: float) -> str:
    return f"{abs(value):.1f}" if abs(value) >= 0.1 else f"{abs(value):.1g}"


def _errors(values: Iterable[float], over: str, under: str) -> str:
    """Such as "1.3 to 4.4 dB too deep"; empty if there are no values."""
    if not (known := sorted(value for value in values if not math.isnan(value))):
        return ""
    low, high = known[0], known[-1]
    if low < 0 < high:
        return f"from {_size(low)} dB too {under} to {_size(high)} dB too {over}"
    sizes = dict.fromkeys(_size(each) for each in sorted((low, high), key=abs))
    return f"{' to '.join(sizes)} dB too {over if high > 0 else under}"


def _depth(row: Any, law: str = "") -> str:
    depth = row[f"{law}_fits_down_to".lstrip("_")]
    if math.isnan(depth):
        return "not even to 3e-1"
    return f"to {_chance(depth)}" + " or deeper" * (depth < 1.8 * row.least_resolved)


def _fit(summary: pd.DataFrame) -> str:
    cases = [(f"for the {row.wave} wave in {row.weather} turbulence", row) for _, row in summary.iterrows()]
    by_formula = listed(f"{_depth(row, 'weibull')} {name}" for name, row in cases)
    matched = listed(_depth(row, "matched_weibull") for _, row in cases)

    def beyond(law: str) -> str:
        """At the deepest level that any case resolves."""
        for depth in reversed(DEPTHS):
            fade = f"fade_{depth}_optical_db"
            if errors := _errors(summary[fade] - summary[f"{law}_{fade}"], "deep", "shallow"):
                return f" At {depth} its fade is {errors}."
        return ""

    return (
        "We say that it fits to a chance if, from 3e-1 down to that one, "
        f"its fade stays within {FIT_DB:g} optical dB "
        "of the simulated fade. With the index from each wave's formula, "
        f"it fits {by_formula}.{beyond('weibull')} "
        f"Given the simulated index, which tests the law's shape alone, it fits in the same order {matched}."
        f"{beyond('matched_weibull')} Too deep a fade is the safe side."
    )


def _best_fit(summary: pd.DataFrame, fits: pd.DataFrame) -> str:
    cases = fits.merge(
        summary[["weather", "wave", "least_resolved", FADE]], on=["weather", "wave"], suffixes=("", "_seen")
    )
    weibull, best = cases[cases.fading == "exponentiated_weibull"], cases.drop_duplicates(["weather", "wave"])
    errors = _errors(weibull[f"{FADE}_seen"] - weibull[FADE], "deep", "shallow")
    winners = [
        choice_label("fading", row.fading) + " in a tie" * (row.verdict == TIE) for row in best.itertuples()
    ]
    return (
        "Fitted by maximum likelihood, as a measured record would be, it fits in the same order "
        f"{listed(_depth(row) for _, row in weibull.iterrows())}."
        + f" At 1e-3 its fade is then {errors}." * bool(errors)
        + f" Of the four laws so fitted, the likeliest is in turn {listed(winners)}."
    )


def _snr_db(rows: pd.DataFrame, column: str, outage: float) -> float:
    rows = rows[rows[column] > 0]
    if rows.empty:
        return math.nan
    return float(np.interp(-math.log(outage), -np.log(rows[column]), rows.snr_db, left=np.nan, right=np.nan))


def _snr_errors(links: pd.DataFrame, column: str) -> str:
    """How far a model's SNR is from the simulated one, over the links and at two outages."""
    curves, parts = [rows for _, rows in links.groupby(["jitter_x_cm", "jitter_y_cm"])], []
    for outage in (1e-3, 1e-5):
        excess = (_snr_db(rows, column, outage) - _snr_db(rows, "outage", outage) for rows in curves)
        if errors := _errors(excess, "high", "low"):
            parts.append(f"{errors} for an outage of {_chance(outage)}")
    return ", and ".join(parts)


def _cost(weather: str, cases: pd.DataFrame, links: pd.DataFrame) -> str:
    plane, spherical = (cases[cases.wave == wave].iloc[0] for wave in WAVES)
    if math.isnan(cost := plane[FADE] - spherical[FADE]):
        return f"In {weather} turbulence, {_UNRESOLVED}"
    text = (
        f"In {weather} turbulence the simulated fade at 1e-3 is {_size(spherical[FADE])} optical dB "
        f"for the spherical wave and {_size(plane[FADE])} for the plane one, "
        f"so the wave alone {'costs' if cost >= 0 else 'saves'} {_size(cost)} dB. "
        f"The paper's model gives {_size(plane[f'weibull_{FADE}'])} dB, "
        f"from an index of {plane.formula_index:#.2g} where the "
        f"spherical wave has {spherical.scintillation_index:#.2g}."
    )
    if papers := _snr_errors(links, "papers_outage"):
        text += f" For Fig. 2's links, the paper's electrical SNR is {papers}."
    if ours := _snr_errors(links, "formula_outage"):
        text += f" With the spherical wave's formula it is {ours}."
    return text


def _worse(wave: str, cases: pd.DataFrame) -> str:
    if cases[FADE].isna().any():
        return f"For a {wave} wave, {_UNRESOLVED}"
    cases = cases.sort_values(FADE)
    reach = math.hypot(*(cases["fade_1e-3_high_optical_db"] - cases[FADE])[:2])
    worst = f"{cases.weather.iloc[0]} turbulence fades most"
    if not cases[FADE].iloc[1] - cases[FADE].iloc[0] > reach:
        worst = "the samples cannot tell which fades most"
    fades = listed(
        f"{_size(fade)} dB in {name}" for name, fade in zip(cases.weather, cases[FADE], strict=True)
    )
    return f"For a {wave} wave, {worst}: at 1e-3, {fades}."


def answers(folder: Path) -> dict[str, list[str]]:
    """Each question, and the paragraphs of its answer."""
    summary, fits, outage = (read_frame(folder / TABLES[name]) for name in ("summary", "fits", "outage"))
    spherical = outage[outage.wave == "spherical"]
    found = {
        "Does the exponentiated Weibull law fit, and down to what depth?": [
            _fit(summary),
            _best_fit(summary, fits),
        ],
        "How many dB does the plane wave cost?": [
            _cost(name, cases, spherical[spherical.weather == name])
            for name, cases in summary.groupby("weather", sort=False)
        ],
    }
    if summary.weather.nunique() > 1:
        papers = list(summary.weather.unique()) == ["moderate", "strong"]
        question = (
            "Is moderate turbulence still worse than strong?" if papers else "Which weather fades most?"
        )
        found[question] = [" ".join(_worse(*each) for each in summary.groupby("wave", sort=False))]
    return found
