"""The questions that Python can ask of a `Link` or of a DataFrame of links."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, overload

from numpy.typing import ArrayLike

from fso_outage.analysis import questions
from fso_outage.analysis.sweep import EXACT, Method
from fso_outage.api.asking import given, of_frame, of_link, warn_of
from fso_outage.api.results import BerResult, CapacityResult, DesignResult, Numbers, OutageResult, ResultDict
from fso_outage.io.tables.table import is_frame
from fso_outage.link.model import Link, require
from fso_outage.link.schema import DEFAULT_SAMPLES
from fso_outage.link.schema.requirements import WHOLE_CHANNEL
from fso_outage.link.schema.rules import Rule

if TYPE_CHECKING:
    from pandas import DataFrame

# For a `Link`, `required_snr_db` returns the paper's SNR alone, so the link must have one.
_HAS_PAPERS_SNR = replace(
    WHOLE_CHANNEL,
    needs=(*WHOLE_CHANNEL.needs, "target"),
    rules=(
        Rule(
            ("detection",),
            lambda detection: detection == "heterodyne",
            "snr_db is the paper's SNR, which is for direct detection only; "
            "pass a DataFrame, which gives the required power and mean SNR",
        ),
    ),
)


def _answer(
    links: Link | DataFrame,
    question: questions.Question,
    changes: Mapping[str, ArrayLike],
    result_type: type[OutageResult | BerResult | CapacityResult | DesignResult | ResultDict] | None,
    method: Method = EXACT,
) -> Any:
    """A frame for a frame. For a `Link`, every column as `result_type`, or with None the first alone."""
    if is_frame(links):
        return of_frame(links, question, changes, method)
    link, results = of_link(links, question, changes, method)
    if result_type is not None:
        return result_type._of(link, results.table())
    warn_of(results)
    return results.columns[question.columns[0].name][()]


@overload
def outage_probability(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: Literal[False] = False,
) -> Numbers: ...
@overload
def outage_probability(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: Literal[True],
) -> OutageResult: ...
@overload
def outage_probability(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool,
) -> Numbers | OutageResult: ...
@overload
def outage_probability(
    link: DataFrame,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> DataFrame: ...
def outage_probability(
    link: Link | DataFrame,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Numbers | OutageResult | DataFrame:
    """The probability that a link's SNR falls under its threshold.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names.
    snr_db : array_like, optional
        The paper's SNR over its threshold, in electrical dB and before any loss. At a channel gain h, the
        receiver's SNR is 4·h²·10^(snr_db/10) times its threshold. It replaces the link's own SNR or power.
    method : {"exact", "asymptotic", "monte-carlo", "importance"}, default "exact"
        How it is computed. "importance" is importance sampling, for events too rare to count.
    samples : float, default 1e6
        How many samples a simulation draws for each link.
    seed : int, default 0
        A simulation's seed. The same link and seed always draw the same samples.
    full_output : bool, default False
        Whether to return the error and the warnings too.

    Returns
    -------
    float or ndarray or OutageResult or pandas.DataFrame
        The outage probability. It has the link's shape.
        `full_output` gives an `OutageResult`. A DataFrame gives a copy with the columns of that result added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        Outside the range in which the model holds. With `full_output`, the text is in the result instead.

    Notes
    -----
    The outage is P(γ < γ_th), where γ ∝ h^r and the gain h = L·h_a·h_p is the product of the path's loss, the
    fading and the pointing loss. r is 2 for direct detection and 1 for heterodyne.

    The exact method holds for any link, to 1e-8 relative, down to 1e-15. The asymptote is the paper's
    Eq. (20). It is NaN unless turbulence rules the deep fades, which is when the fading's tail exponent (αβ
    for the paper's law) is under min(φx², φy²).

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Eqs. (10) and (20).

    Examples
    --------
    >>> from fso_outage import Link, outage_probability
    >>> link = Link.preset("moderate", wave="plane")
    >>> print(f"{outage_probability(link, snr_db=85):.3g}")
    3.74e-05
    >>> outage_probability(link.replace(jitter_cm=[[10], [35]]), snr_db=[80, 85, 90]).shape
    (2, 3)
    """
    how = Method(method, samples, seed)
    return _answer(link, questions.OUTAGE, given(snr_db=snr_db), OutageResult if full_output else None, how)


@overload
def bit_error_rate(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: Literal[False] = False,
) -> Numbers: ...
@overload
def bit_error_rate(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: Literal[True],
) -> BerResult: ...
@overload
def bit_error_rate(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool,
) -> Numbers | BerResult: ...
@overload
def bit_error_rate(
    link: DataFrame,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> DataFrame: ...
def bit_error_rate(
    link: Link | DataFrame,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Numbers | BerResult | DataFrame:
    """The mean bit error rate of a link's `modulation`.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names.
    snr_db : array_like, optional
        The paper's SNR over its threshold, in electrical dB and before any loss. At a channel gain h, the
        receiver's SNR is 4·h²·10^(snr_db/10) times its threshold. It replaces the link's own SNR or power.
        With it, the link needs `threshold_snr_db` or `threshold_ber`.
    method : {"exact", "asymptotic", "monte-carlo", "importance"}, default "exact"
        How it is computed. "importance" is importance sampling, for events too rare to count.
    samples : float, default 1e6
        How many samples a simulation draws for each link.
    seed : int, default 0
        A simulation's seed. The same link and seed always draw the same samples.
    full_output : bool, default False
        Whether to return the error and the warnings too.

    Returns
    -------
    float or ndarray or BerResult or pandas.DataFrame
        The bit error rate, at most ½. It has the link's shape.
        `full_output` gives a `BerResult`. A DataFrame gives a copy with the columns of that result added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        Outside the range in which the model holds. With `full_output`, the text is in the result instead.

    Notes
    -----
    It is E[Γ(p, qγ)/2Γ(p)] over the SNR γ, where (p, q) is (½, ½) for OOK, (½, 1) for BPSK, (1, 1) for DPSK
    and (1, ½) for FSK. PAM, QAM and PPM have their exact error rates. The noise grows with the signal only
    for a receiver that is given by its parts. The exact method is good to 1e-8 relative, down to 1e-15.

    References
    ----------
    The paper computes no error rate. The channel is its Section II.

    Examples
    --------
    >>> from fso_outage import Link, bit_error_rate
    >>> link = Link(fading="gamma_gamma", fading_alpha=4.2, fading_beta=1.4, phi=2, mean_snr_db=30)
    >>> print(f"{bit_error_rate(link):.3g}")
    0.0071
    """
    how = Method(method, samples, seed)
    return _answer(link, questions.BER, given(snr_db=snr_db), BerResult if full_output else None, how)


@overload
def ergodic_capacity(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: Literal[False] = False,
) -> Numbers: ...
@overload
def ergodic_capacity(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: Literal[True],
) -> CapacityResult: ...
@overload
def ergodic_capacity(
    link: Link,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool,
) -> Numbers | CapacityResult: ...
@overload
def ergodic_capacity(
    link: DataFrame,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> DataFrame: ...
def ergodic_capacity(
    link: Link | DataFrame,
    snr_db: ArrayLike | None = None,
    *,
    method: str = "exact",
    samples: float = DEFAULT_SAMPLES,
    seed: int = 0,
    full_output: bool = False,
) -> Numbers | CapacityResult | DataFrame:
    """The ergodic capacity of a link; for direct detection, a lower bound on it.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names.
    snr_db : array_like, optional
        The paper's SNR over its threshold, in electrical dB and before any loss. At a channel gain h, the
        receiver's SNR is 4·h²·10^(snr_db/10) times its threshold. It replaces the link's own SNR or power.
        With it, the link needs `threshold_snr_db` or `threshold_ber`.
    method : {"exact", "monte-carlo"}, default "exact"
        How it is computed.
    samples : float, default 1e6
        How many samples a simulation draws for each link.
    seed : int, default 0
        A simulation's seed. The same link and seed always draw the same samples.
    full_output : bool, default False
        Whether to return the error and the warnings too.

    Returns
    -------
    float or ndarray or CapacityResult or pandas.DataFrame
        The capacity, in bit/s/Hz. It has the link's shape. `full_output` gives a `CapacityResult`.
        A DataFrame gives a copy with the columns of that result added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        Outside the range in which the model holds. With `full_output`, the text is in the result instead.

    Notes
    -----
    It is E[log2(1 + cγ)] over the SNR γ. c is 1 for heterodyne detection. For direct detection c = e/2π,
    which gives a lower bound. The exact method holds for any link, to 1e-8 relative.

    References
    ----------
    The paper computes no capacity. The channel is its Section II.

    Examples
    --------
    >>> from fso_outage import Link, ergodic_capacity
    >>> link = Link(fading="gamma_gamma", fading_alpha=4.2, fading_beta=1.4, phi=2, mean_snr_db=30)
    >>> print(f"{ergodic_capacity(link):.2f}")
    7.30
    """
    how = Method(method, samples, seed)
    return _answer(
        link, questions.CAPACITY, given(snr_db=snr_db), CapacityResult if full_output else None, how
    )


@overload
def link_parameters(link: Link) -> ResultDict: ...
@overload
def link_parameters(link: DataFrame) -> DataFrame: ...
def link_parameters(link: Link | DataFrame) -> ResultDict | DataFrame:
    """The quantities that follow from a link's fields, such as the fading's shapes, A0 and φ.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names.

    Returns
    -------
    ResultDict or pandas.DataFrame
        The columns of the `parameters` command, each with its unit in its name. One that the fields do not
        settle is NaN. The limits of the model that the link passes are under `warnings`. A DataFrame gives a
        copy with those columns added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        For a DataFrame, outside the range in which the model holds.

    Notes
    -----
    Each comes from a function of `fso_outage.equations`, which gives its formula and its range.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Eqs. (3) to (6).

    Examples
    --------
    >>> from fso_outage import Link, link_parameters
    >>> found = link_parameters(Link.preset("moderate", wave="plane"))
    >>> print(f"{found['alpha']:.2f} {found['beta']:.2f}")
    4.57 1.18
    """
    return _answer(link, questions.PARAMETERS, {}, ResultDict)


@overload
def gain_distribution(link: Link, gain: ArrayLike | None = None) -> ResultDict: ...
@overload
def gain_distribution(link: DataFrame, gain: ArrayLike | None = None) -> DataFrame: ...
def gain_distribution(link: Link | DataFrame, gain: ArrayLike | None = None) -> ResultDict | DataFrame:
    """The density and the cumulative probability of the fading or, with jitter, of the whole gain.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names. One without jitter gives the law of
        its fading alone, with the wander of a beam that has a waist.
    gain : array_like, optional
        The received power over its mean, from 0 to 1e6; the link's `gain_relative_to` can name another unit.
        It replaces the link's own.

    Returns
    -------
    ResultDict or pandas.DataFrame
        `density`, for each unit of the gain, and `cumulative_probability`, each in the link's shape. The
        limits of the model that the link passes are under `warnings`. A DataFrame gives a copy with those
        columns added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        For a DataFrame, outside the range in which the model holds.

    Notes
    -----
    The cumulative probability is P(h/E[h] < gain) for the channel's gain h = L·h_a·h_p, and the density is
    its derivative. Both are good to 1e-8 relative, down to 1e-15.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Section II.

    Examples
    --------
    >>> from fso_outage import Link, gain_distribution
    >>> law = gain_distribution(Link(fading="exponentiated_weibull", fading_alpha=1, fading_beta=1), 1.0)
    >>> print(f"{law['density']:.4f} {law['cumulative_probability']:.4f}")  # 1/e and 1 - 1/e
    0.3679 0.6321
    """
    return _answer(link, questions.DISTRIBUTION, given(gain=gain), ResultDict)


@overload
def link_budget(link: Link, target_outage: ArrayLike | None = None) -> ResultDict: ...
@overload
def link_budget(link: DataFrame, target_outage: ArrayLike | None = None) -> DataFrame: ...
def link_budget(link: Link | DataFrame, target_outage: ArrayLike | None = None) -> ResultDict | DataFrame:
    """The link budget, from the transmit power to the margin, and the longest distance or lowest elevation.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names. Each needs a transmit power, and a
        sensitivity or a receiver.
    target_outage : array_like, optional
        The outage probability to meet, from 1e-100 to 0.99. It replaces the link's own.

    Returns
    -------
    ResultDict or pandas.DataFrame
        The columns of the `budget` command, with powers in dBm, losses in optical dB and the distance in km.
        The limits of the model that the link passes are under `warnings`. A DataFrame gives a copy with those
        columns added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        For a DataFrame, outside the range in which the model holds.

    Notes
    -----
    The margin is the transmit power, less the losses of the optics, the beam's spread and the air, less the
    sensitivity. With a target it is also less the fade that the link exceeds with that chance, and the
    longest distance is where it first falls to 0. That search keeps the angles of the beam and the jitter,
    and in turbulence ends at 200 km. On a slant path it lowers the elevation, from the zenith to the horizon.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Eqs. (6) and (10).

    Examples
    --------
    >>> from fso_outage import Link, link_budget
    >>> link = Link.preset("strong", wave="plane", transmit_power_mw=100, sensitivity_dbm=-34)
    >>> budget = link_budget(link, target_outage=1e-6)
    >>> print(f"{budget['margin_optical_db']:.1f} dB, up to {budget['longest_distance_km']:.1f} km")
    10.4 dB, up to 11.1 km
    """
    return _answer(link, questions.BUDGET, given(target_outage=target_outage), ResultDict)


@overload
def required_snr_db(link: Link, target_outage: ArrayLike | None = None) -> Numbers: ...
@overload
def required_snr_db(link: DataFrame, target_outage: ArrayLike | None = None) -> DataFrame: ...
def required_snr_db(link: Link | DataFrame, target_outage: ArrayLike | None = None) -> Numbers | DataFrame:
    """The SNR at which a link's exact outage equals a target, with its own beam.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names.
    target_outage : array_like, optional
        The outage probability to meet, from 1e-100 to 0.99. It replaces the link's own.

    Returns
    -------
    float or ndarray or pandas.DataFrame
        The `snr_db` of `outage_probability`, in electrical dB and in the link's shape. A DataFrame gives a
        copy with that column added, and the power and the mean SNR too where the links have a sensitivity or
        a threshold.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        Outside the range in which the model holds.

    Notes
    -----
    It inverts `outage_probability` to 0.001 dB, whether turbulence or pointing errors rule the deep fades.
    This SNR is defined for direct detection only.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Eq. (10).

    Examples
    --------
    >>> from fso_outage import Link, required_snr_db
    >>> print(f"{required_snr_db(Link.preset('moderate', wave='plane'), 1e-6):.1f}")
    91.2
    """
    if isinstance(link, Link):
        require(link.replace(target_outage=target_outage), _HAS_PAPERS_SNR)
    return _answer(link, questions.REQUIRED_SNR, given(target_outage=target_outage), None)


@overload
def optimum_beam_width(
    link: Link, target_outage: ArrayLike | None = None, *, full_output: Literal[False] = False
) -> Numbers: ...
@overload
def optimum_beam_width(
    link: Link, target_outage: ArrayLike | None = None, *, full_output: Literal[True]
) -> DesignResult: ...
@overload
def optimum_beam_width(
    link: Link, target_outage: ArrayLike | None = None, *, full_output: bool
) -> Numbers | DesignResult: ...
@overload
def optimum_beam_width(
    link: DataFrame, target_outage: ArrayLike | None = None, *, full_output: bool = False
) -> DataFrame: ...
def optimum_beam_width(
    link: Link | DataFrame, target_outage: ArrayLike | None = None, *, full_output: bool = False
) -> Numbers | DesignResult | DataFrame:
    """The beam width that meets a target outage with the least SNR.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links. A DataFrame has one a row, under the fields' names. Their own beam is not used, but a link
        that gives a waist has its waist chosen.
    target_outage : array_like, optional
        The outage probability to meet, from 1e-100 to 0.99. It replaces the link's own.
    full_output : bool, default False
        Whether to return the SNR that the beam needs, and the paper's answer, too.

    Returns
    -------
    float or ndarray or DesignResult or pandas.DataFrame
        The beam's 1/e² radius at the receiver, in cm. It has the link's shape.
        `full_output` gives a `DesignResult`. A DataFrame gives a copy with the columns of that result added.

    Raises
    ------
    InputError
        If the link lacks a field that the answer needs, or has values that conflict.

    Warns
    -----
    ValidityWarning
        Outside the range in which the model holds. With `full_output`, the text is in the result instead.

    Notes
    -----
    It minimises `required_snr_db` over the width, to 0.2 %. The jitter and the boresight stay as given.
    Unless the overlap is exact, the width is at least six aperture radii and at least the larger jitter, and
    a width on such a bound has a warning. With a waist or on a slant path, diffraction bounds it too. The
    best waist comes with `full_output`.

    References
    ----------
    Boluda-Ruiz et al., J. Lightwave Technol. 35(9), 1605–1613 (2017), Section V-B. It minimises the
    bound of Eq. (23) instead.

    Examples
    --------
    >>> from fso_outage import Link, optimum_beam_width
    >>> print(f"{optimum_beam_width(Link.preset('moderate', wave='plane'), 1e-6):.0f}")
    177
    """
    question = questions.BEST_BEAM.given(width_only=isinstance(link, Link) and not full_output)
    return _answer(link, question, given(target_outage=target_outage), DesignResult if full_output else None)


@overload
def solve(link: Link, field: str) -> ResultDict: ...
@overload
def solve(link: DataFrame, field: str) -> DataFrame: ...
def solve(link: Link | DataFrame, field: str) -> ResultDict | DataFrame:
    """The value of any numeric field at which a link meets its target outage, BER or capacity.

    Parameters
    ----------
    link : Link or pandas.DataFrame
        The links, each with one of `target_outage`, `target_ber` and `target_capacity`. They need no value
        of the field.
    field : str
        The field to find, such as "transmit_power_dbm", "jitter_cm" or "beam_width_cm". The others keep
        their values, so a beam in cm does not grow with the distance, and one in mrad does.

    Returns
    -------
    ResultDict or pandas.DataFrame
        ``required_<field>`` is the value at which the target is just met, in the field's unit. Unless the
        field is a signal, a sensitivity or a loss, ``required_<field>_low`` and ``required_<field>_high``
        are the ends of the first range that meets it. An end that is open is NaN, and where neither is,
        ``required_<field>`` is NaN. Where no value meets it, ``best_<field>`` and ``best_result`` are the
        nearest that can be had. ``warnings`` says so, and says if there is another range.

    Raises
    ------
    InputError
        If the link lacks a target or another field that it needs, or the result does not depend on the field.

    Notes
    -----
    It uses the exact method, and is right to 0.001 dB, or 1e-4 relative. A field that may not be monotonic
    is scanned over its whole range, but for beams so narrow that Eq. (6) fails.

    Examples
    --------
    >>> from fso_outage import Link, solve
    >>> link = Link.preset("moderate", wave="plane", snr_db=95, target_outage=1e-6)
    >>> print(f"{solve(link, 'jitter_cm')['required_jitter_cm']:.1f} cm")
    44.6 cm
    >>> beams = solve(link, "beam_width_cm")
    >>> print(f"{beams['required_beam_width_cm_low']:.0f} to {beams['required_beam_width_cm_high']:.0f} cm")
    139 to 270 cm
    """
    return _answer(link, questions.solving(field), {}, ResultDict)
