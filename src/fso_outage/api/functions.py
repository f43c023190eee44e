"""The questions that Python can ask.

For a `Link`, each returns one value a link, in the link's shape, and warns with `ValidityWarning` outside a
model's range. With `full_output` it returns every column instead, with the warnings as text. For a DataFrame
it returns a copy with the columns of the matching command added.
"""

import warnings
from collections.abc import Callable
from typing import Any

from fso_outage.analysis.design.budget import budget_columns
from fso_outage.analysis.design.evaluate import optimum_columns, required_snr_columns
from fso_outage.api.results import BerResult, CapacityResult, DesignResult, OutageResult
from fso_outage.arrays import Real
from fso_outage.io.tables.table import is_frame
from fso_outage.link.model import Link, named_fields, require
from fso_outage.link.schema import DEFAULT_SAMPLES, Task, tasks
from fso_outage.link.schema.requirements import unnamed_law
from fso_outage.metrics import validity
from fso_outage.metrics.columns import Columns, result_fields
from fso_outage.metrics.derived import parameter_columns
from fso_outage.metrics.evaluate import ber_columns, capacity_columns, outage_columns

Links = Any  # a Link or a pandas.DataFrame


def _ask(
    links: Links,
    task: Task,
    compute: Callable[[Link], Columns],
    wanted: str | Callable[..., Any],
    **changes: Real,
) -> Any:
    """`wanted` is one column's name, or the class that holds them all."""
    changes = {name: value for name, value in changes.items() if value is not None}
    if isinstance(links, Link):
        columns = compute(links.replace(**changes) if changes else links)
        if links.fading_alpha is not None:
            for sentence in unnamed_law(named_fields(links)):
                warnings.warn(sentence, UserWarning, stacklevel=3)
        if not isinstance(wanted, str):
            return wanted(**result_fields(columns))
        validity.warn(columns["flags"], depth=2)
        return columns[wanted][()]
    if is_frame(links):
        from fso_outage.api.frames import answered

        return answered(links, task, compute, changes)
    raise TypeError(
        f"expected a Link, whose fields may be arrays, or a DataFrame, not a {type(links).__name__}"
    )


def outage_probability(
    link: Links,
    snr_db: Real = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Any:
    """The probability that the link's SNR is under its threshold, Eq. (10).

    `snr_db` replaces the link's own SNR or power; it is not the mean SNR. `method` is `exact` (any link, to
    1e-8 relative), `asymptotic` (Eq. (20); NaN unless αβ < min φ²), `monte-carlo` or `importance`; the last
    two draw `samples` a point. `full_output` gives an `OutageResult`, and a DataFrame gives a DataFrame.
    """
    wanted = OutageResult if full_output else "outage"
    return _ask(
        link, tasks.OUTAGE, lambda each: outage_columns(each, method, samples, seed), wanted, snr_db=snr_db
    )


def bit_error_rate(
    link: Links,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Any:
    """The mean bit error rate of the link's `modulation`, for noise that does not depend on the signal.

    The methods are those of `outage_probability`; `exact` is good to 1e-8 relative, down to 1e-15 and below.
    `full_output` gives a `BerResult`, and a DataFrame gives a DataFrame.
    """
    wanted = BerResult if full_output else "ber"
    return _ask(link, tasks.BER, lambda each: ber_columns(each, method, samples, seed), wanted)


def ergodic_capacity(
    link: Links,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Any:
    """E[log2(1 + cγ)] in bit/s/Hz. c is 1 for heterodyne detection; for direct, e/2π gives a lower bound.

    `method` is `exact` (to 1e-8 relative) or `monte-carlo`. `full_output` gives a `CapacityResult`, and a
    DataFrame gives a DataFrame.
    """
    wanted = CapacityResult if full_output else "capacity"
    return _ask(link, tasks.CAPACITY, lambda each: capacity_columns(each, method, samples, seed), wanted)


def link_parameters(link: Links) -> Any:
    """What follows from the link, such as α, β, A0 and φ: a dict of the `parameters` command's columns.

    What the fields do not settle is NaN. A DataFrame gives a DataFrame.
    """
    return _ask(link, tasks.PARAMETERS, parameter_columns, dict)


def link_budget(link: Links, target_outage: Real = None) -> Any:
    """From the transmit power to the margin, in optical dB: a dict of the `budget` command's columns.

    With a target, which replaces the link's own, the margin is what is left after the allowance for fading
    and pointing, and the longest distance is found. A DataFrame gives a DataFrame.
    """
    return _ask(link, tasks.BUDGET, budget_columns, dict, target_outage=target_outage)


def required_snr_db(link: Links, target_outage: Real = None) -> Any:
    """10 log10(γ/γ_th) at which the exact outage equals the target, at the link's own beam width.

    `target_outage` replaces the link's own. Right to 0.001 dB, whether turbulence or pointing dominates.
    A DataFrame gives a DataFrame, with the power and the mean SNR too where the links have what those need.
    """
    if isinstance(link, Link):
        require(link.replace(target_outage=target_outage), tasks.REQUIRED_SNR)
    return _ask(
        link, tasks.REQUIRED_LEVEL, required_snr_columns, "required_snr_db", target_outage=target_outage
    )


def optimum_beam_width(link: Links, target_outage: Real = None, *, full_output: bool = False) -> Any:
    """The beam width, in cm, that meets the target with the least SNR. Right to 0.2 %.

    Unless the overlap is exact, the width is at least six aperture radii and at least the larger jitter.
    A width on a bound has a warning.
    Jitter and boresight stay as given. `full_output` gives a `DesignResult`, with the SNR and the
    paper's answer, and a DataFrame gives a DataFrame.
    """
    width_only = isinstance(link, Link) and not full_output
    wanted = "optimum_beam_width_cm" if width_only else DesignResult
    return _ask(
        link,
        tasks.DESIGN,
        lambda each: optimum_columns(each, width_only=width_only),
        wanted,
        target_outage=target_outage,
    )
