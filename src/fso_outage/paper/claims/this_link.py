"""The paper's five main results, tested on the links of this config's Fig. 2.

A result that fails here is no charge against the paper, which speaks of its own link. The limits are those of
the claims. Losses and gains come from the exact outage, which exists where Eqs. (20) and (23) do not.
"""

import itertools
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from fso_outage.analysis.design import paper_optimum
from fso_outage.analysis.design.exact_optimum import exact_beam_width, exact_snr_db
from fso_outage.arrays import Array
from fso_outage.channel.model import Channel
from fso_outage.metrics import asymptotic
from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.claims.verdicts import (
    CLOSE,
    CLOSE_DB,
    FAILS,
    HOLDS,
    IN_PART,
    INAPPLICABLE,
    THIS_LINK,
    filled,
)
from fso_outage.paper.points import channel_of
from fso_outage.prose import listed

# What is said of the result, and why.
Finding = tuple[str, str]
TARGET = 1e-6
GAIN_DB = 5
# The slope is a limit, which a link near the change of regime reaches late.
SLOPE_OUTAGES = (1e-99, 1e-100)
# The search for an exact SNR is good to well under this.
NOISE_DB = 1e-5
_CENTRED = {"boresight_x_cm": 0, "boresight_y_cm": 0}
_STEADY = {"jitter_x_cm": 0, "jitter_y_cm": 0}


def required_snr_db(channel: Channel, outage: float = TARGET) -> Array:
    return exact_snr_db(channel, np.full(len(channel), outage))


def with_largest_jitter(links: pd.DataFrame) -> pd.DataFrame:
    """In each weather, the link whose jitter Table I would give."""
    size = np.hypot(links.jitter_x_cm, links.jitter_y_cm)
    return links[size == size.max()].drop_duplicates("weather")


def _status(passed: Iterable[bool], is_whole: bool = True) -> str:
    """`is_whole` is false if some links could not be tested."""
    passed = list(passed)
    if not any(passed):
        return FAILS
    return HOLDS if all(passed) and is_whole else IN_PART


def _span(values: Array, spec: str) -> str:
    # Adding 0 after rounding turns a negative zero into zero.
    ends = (format(round(end, 4) + 0.0, spec) for end in (values.min(), values.max()))
    return filled(" to ".join(dict.fromkeys(ends)), ())


def _some_of(links: pd.DataFrame, chosen: Array) -> str:
    if chosen.all():
        return "On every link"
    return f"On {chosen.sum()} of {len(links)} links, in {listed(links.weather[chosen].unique())},"


def _where_turbulence_dominates(links: pd.DataFrame) -> tuple[Channel, str]:
    """The links that meet the paper's condition, and what is to be said of any others."""
    channel, sentences = channel_of(links), []
    has_power_law = np.isfinite(channel.fading.tail_exponent)
    dominates = has_power_law & (channel.fading.tail_exponent < channel.pointing_exponent)
    if not has_power_law.all():
        tail = "known power-law tail" if channel.fading.least_resolved.any() else "power-law tail"
        sentences.append(f"{_some_of(links, ~has_power_law)} the fading has no {tail}, and so no αβ.")
    if (others := has_power_law & ~dominates).any():
        order = _span(asymptotic.diversity_order(channel)[others], ".3g")
        sentences.append(
            f"{_some_of(links, others)} pointing errors dominate, which the paper leaves out. "
            f"There Eq. (20) does not exist, and the order is φ²/2 = {order}."
        )
    return channel.take(np.flatnonzero(dominates)), " ".join(sentences)


def asymptote(links: pd.DataFrame) -> Finding:
    channel, others = _where_turbulence_dominates(links)
    if not len(channel):
        return INAPPLICABLE, others
    excess = asymptotic.asymptotic_snr_db(channel, TARGET) - required_snr_db(channel)
    if np.isnan(excess).all():
        return INAPPLICABLE, f"Eq. (20) has no finite value for this fading. {others}"
    passed = (excess >= -NOISE_DB) & (excess <= CLOSE_DB)
    return _status(passed, not others), (
        f"For an outage of 1e-6 it asks for {_span(excess[~np.isnan(excess)], '.2f')} dB more SNR than the "
        f"exact outage does; we allow {CLOSE_DB} dB. {others}"
    )


def diversity(links: pd.DataFrame) -> Finding:
    channel, others = _where_turbulence_dominates(links)
    if not len(channel):
        return INAPPLICABLE, others
    first, last = (required_snr_db(channel, outage) for outage in SLOPE_OUTAGES)
    slope = 10 * np.log10(SLOPE_OUTAGES[0] / SLOPE_OUTAGES[1]) / (last - first)
    order = channel.fading.tail_exponent / 2
    error = np.abs(slope / order - 1)
    name = "αβ/2" if (links.fading == "exponentiated_weibull").all() else "half of this law's tail exponent"
    # The result names its own condition, so links outside it take nothing from it.
    return _status(error <= CLOSE), (
        f"At very high SNR the exact slope is within {_span(error.max(keepdims=True), '.1%')} of {name}, "
        f"which is {_span(order, '.2f')}. {others}"
    )


def optimum(links: pd.DataFrame) -> Finding:
    channel = channel_of(links)
    best = channel.with_beam_width(exact_beam_width(channel, np.full(len(channel), TARGET)))
    gain = required_snr_db(channel) - required_snr_db(best)
    # The paper says "can", so in each weather one jitter is enough.
    most = pd.Series(gain).groupby(links.weather.to_numpy()).max().to_numpy()
    text = (
        f"For an outage of 1e-6 the best beam saves {_span(most, '.1f')} dB, "
        "at the jitter where it saves most."
    )
    # Eq. (24) is for one axis that dominates, and a small boresight.
    largest = with_largest_jitter(links)
    jitter_cm = np.maximum(largest.jitter_x_cm, largest.jitter_y_cm).to_numpy()
    straight = channel_of(largest, jitter_x_cm=jitter_cm, jitter_y_cm=0, **_CENTRED)
    alpha_beta = straight.fading.tail_exponent
    fits = np.zeros(len(straight), bool)
    if (has_one := np.isfinite(alpha_beta)).any():
        straight, alpha_beta = straight.take(np.flatnonzero(has_one)), alpha_beta[has_one]
        fit = paper_optimum.eq24_beam_width(alpha_beta, straight.pointing_errors.jitter_x)
        error = np.abs(np.maximum(fit, 0) / paper_optimum.paper_beam_width(straight, alpha_beta) - 1)
        fits[has_one] = error <= CLOSE
        worst = largest.weather[has_one].iloc[error.argmax()]
        text += (
            f" With the largest jitter on one axis and no boresight, Eq. (24) is off the minimum of Eq. (23) "
            f"by up to {_span(error.max(keepdims=True), '.1%')}, in {worst}; "
            f"we allow {filled('{:.0%}', [CLOSE])}."
        )
    if not has_one.all():
        text += " Where the fading has no αβ, Eq. (24) gives no width."
    return _status([*(most >= GAIN_DB), *fits]), text


def weathers(links: pd.DataFrame) -> Finding:
    if links.weather.nunique() < 2:
        return INAPPLICABLE, "This config has only one weather."
    # The geometric loss is the same in every weather, so it is left out.
    loss = required_snr_db(channel_of(links)) - required_snr_db(channel_of(links, **_STEADY, **_CENTRED))
    losses = {name: loss[links.weather == name] for name in links.weather.unique()}
    gaps = {
        pair: np.abs(losses[pair[0]] - losses[pair[1]]).max() for pair in itertools.combinations(losses, 2)
    }
    first, second = max(gaps, key=gaps.__getitem__)
    return _status(gap <= CLOSE_DB for gap in gaps.values()), (
        f"At an outage of 1e-6 their cost differs by up to {gaps[first, second]:.2f} dB, "
        f"between {first} and {second}; we allow {CLOSE_DB} dB."
    )


def jitter(links: pd.DataFrame) -> Finding:
    links = with_largest_jitter(links)
    if not links[[*_STEADY, *_CENTRED]].to_numpy().any():
        return INAPPLICABLE, "This config has no pointing errors."
    neither, jitter_alone, both = (
        required_snr_db(channel_of(links, **gone)) for gone in (_STEADY | _CENTRED, _CENTRED, {})
    )
    of_jitter, of_boresight = jitter_alone - neither, both - jitter_alone
    return _status(of_jitter > of_boresight), (
        f"At an outage of 1e-6 the largest jitter costs {_span(of_jitter, '.2f')} dB, "
        f"and the boresight adds {_span(of_boresight, '.2f')} dB."
    )


_TESTS: dict[str, Callable[[pd.DataFrame], Finding]] = {
    test.__name__: test for test in (asymptote, diversity, optimum, weathers, jitter)
}


def rows(links: pd.DataFrame) -> list[dict[str, str]]:
    """A row of the claims table for each main result."""
    found = []
    for name, result in catalogue().main_results.items():
        status, evidence = _TESTS[name](links)
        if status != INAPPLICABLE and np.any(channel_of(links).fading.least_resolved):
            evidence += " So rare an outage rests on the extrapolated tail of wave optics."
        row = {"id": f"link_{name}", "section": THIS_LINK, "claim": result}
        found.append(row | {"verdict": status, "evidence": evidence.strip()})
    return found
