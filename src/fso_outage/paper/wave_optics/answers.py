"""Three questions on the paper's premise, answered in words from a run's tables."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fso_outage.analysis.fitting.laws import TIE
from fso_outage.io.tables.stored import read_frame
from fso_outage.link.schema.labels import choice_label
from fso_outage.paper.wave_optics.plan import TABLES, WAVES
from fso_outage.paper.wave_optics.tables import DEPTHS, FIT_DB
from fso_outage.prose import listed

FADE = "fade_1e-3_optical_db"
LIMITS = (
    "The simulation has no inner or outer scale unless its config gives one, the same turbulence along the "
    "whole path, and an ideal plane or spherical wave, with no beam wander. It tests an assumption of the "
    "paper and not its arithmetic, and so has no part in the verdict on its claims."
)
_CASE = ["weather", "wave"]
_UNRESOLVED = "the samples do not resolve a chance of 1e-3; raise wave_optics.samples."


def _chance(value: float) -> str:
    return f"{value:.0e}".replace("e-0", "e-")


def _size(value: float) -> str:
    return f"{abs(value):.1f}" if abs(value) >= 0.1 else f"{abs(value):.1g}"


def _errors(values: Iterable[float], over: str, under: str) -> str:
    """A range of errors in words, such as "1.3 to 4.4 dB too deep"; empty if there are no values."""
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
    if depth < 1.8 * row.least_resolved:
        return f"to {_chance(depth)} or deeper"
    return f"to {_chance(depth)}"


def _fit_of_case(case: Any, fits: pd.DataFrame) -> str:
    """How deep the laws fit one case, in words. `fits` holds its four fitted laws, the likeliest first."""
    fits = fits.assign(least_resolved=case.least_resolved)
    weibull, likeliest = fits[fits.fading == "exponentiated_weibull"].iloc[0], fits.iloc[0]
    deepest = fits.sort_values("fits_down_to", kind="stable").iloc[0]
    tie = " in a tie" if likeliest.verdict == TIE else ""
    text = (
        f"For the {case.wave} wave in {case.weather} turbulence, it fits {_depth(case, 'weibull')} with the "
        f"formula's index, {_depth(case, 'matched_weibull')} with the simulated index and "
        f"{_depth(weibull)} by "
        "maximum likelihood. Of four laws fitted that way, "
        f"{choice_label('fading', likeliest.fading)} is the "
        f"likeliest{tie}, and fits {_depth(likeliest)}"
    )
    if deepest.fading != likeliest.fading:
        text += f"; {choice_label('fading', deepest.fading)} fits deeper, {_depth(deepest)}"
    return f"{text}."


def _errors_past_the_fit(summary: pd.DataFrame, fits: pd.DataFrame) -> str:
    def at_deepest_resolved(law: str, how: str) -> str:
        for depth in reversed(DEPTHS):
            fade = f"fade_{depth}_optical_db"
            if errors := _errors(summary[fade] - summary[f"{law}_{fade}"], "deep", "shallow"):
                return f"With {how}, the law's fade at {depth} is {errors}. "
        return ""

    both = summary.merge(fits[fits.fading == "exponentiated_weibull"], on=_CASE, suffixes=("", "_fitted"))
    errors = _errors(both[FADE] - both[f"{FADE}_fitted"], "deep", "shallow")
    text = at_deepest_resolved("weibull", "the formula's index")
    text += at_deepest_resolved("matched_weibull", "the simulated index")
    if errors:
        text += f"By maximum likelihood, its fade at 1e-3 is {errors}. "
    return text + "A law whose fade is too deep errs on the safe side."


def _fit(summary: pd.DataFrame, fits: pd.DataFrame) -> list[str]:
    meaning = (
        f"We say that a law fits to a chance P if its fade is within {FIT_DB:g} optical dB of the "
        "simulated fade "
        "at every chance from 3e-1 down to P. We set the law's shapes in three ways: "
        "from the scintillation index "
        "that the wave's formula gives; from the simulated index, which tests the law alone; and by maximum "
        "likelihood, as for a measured record."
    )
    of_case = dict(list(fits.groupby(_CASE)))
    cases = [_fit_of_case(case, of_case[case.weather, case.wave]) for _, case in summary.iterrows()]
    return [meaning, *cases, _errors_past_the_fit(summary, fits)]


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
        f"The paper's model predicts a fade of {_size(plane[f'weibull_{FADE}'])} dB. "
        f"Its scintillation index is {plane.formula_index:#.2g}, "
        f"against {spherical.scintillation_index:#.2g} for the simulated spherical wave."
    )
    if papers := _snr_errors(links, "papers_outage"):
        text += f" On Fig. 2's links, the electrical SNR that the paper's model asks for is {papers}."
    if ours := _snr_errors(links, "formula_outage"):
        text += f" The SNR that the spherical wave's formula asks for is {ours}."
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
        "Does the exponentiated Weibull law fit, and down to what depth?": _fit(summary, fits),
        "How large is the error of assuming a plane wave?": [
            _cost(name, cases, spherical[spherical.weather == name])
            for name, cases in summary.groupby("weather", sort=False)
        ],
    }
    if summary.weather.nunique() > 1:
        papers = list(summary.weather.unique()) == ["moderate", "strong"]
        question = (
            "Is moderate turbulence worse than strong, as in the paper?"
            if papers
            else "Which weather fades most?"
        )
        found[question] = [" ".join(_worse(*each) for each in summary.groupby("wave", sort=False))]
    return found
