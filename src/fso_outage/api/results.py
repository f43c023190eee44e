"""What the public functions return when they return several columns."""

import dataclasses
import html
import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fso_outage.diagnostics import sentences_in
from fso_outage.link.model import Link, given_fields

if TYPE_CHECKING:
    import pandas as pd

# For one link a plain value, and otherwise an array in the link's shape.
Numbers: TypeAlias = float | NDArray[np.float64]
Truths: TypeAlias = bool | NDArray[np.bool_]
Texts: TypeAlias = str | NDArray[np.object_]

_DIGITS, _WIDTH, _MOST_ROWS = 6, 100, 20


def _cell(value: object) -> str:
    return f"{value:.{_DIGITS}g}" if isinstance(value, float) else str(value)


class _Table:
    """Results that print as a table, after those of the link's fields that vary."""

    # Not among the instance's `vars`, which hold the columns alone.
    _varying: Mapping[str, Any]
    __slots__ = ()

    def _columns(self) -> Mapping[str, Any]:
        raise NotImplementedError

    def _remember(self, link: Link) -> None:
        varying = {name: value for name, value in given_fields(link).items() if np.size(value) > 1}
        object.__setattr__(self, "_varying", varying)

    def to_frame(self) -> "pd.DataFrame":
        """The results as a DataFrame, with one row a link.

        Returns
        -------
        pandas.DataFrame
            The link's fields that vary, and then each result. Arrays of several dimensions are flattened
            in NumPy's usual order.

        Examples
        --------
        >>> from fso_outage import Link, outage_probability
        >>> result = outage_probability(Link.preset("strong", wave="plane"), [80, 90], full_output=True)
        >>> list(result.to_frame())
        ['snr_db', 'outage', 'outage_error', 'diversity_order', 'warnings']
        """
        import pandas as pd

        columns = {**getattr(self, "_varying", {}), **self._columns()}
        arrays = np.broadcast_arrays(*map(np.asarray, columns.values()))
        return pd.DataFrame({name: values.ravel() for name, values in zip(columns, arrays, strict=True)})

    def _shown(self) -> tuple["pd.DataFrame", list[str]]:
        """The frame without its warnings, and each of those once."""
        frame = self.to_frame()
        cells, notes = frame.pop("warnings") if "warnings" in frame else [], dict[str, int]()
        for cell in cells:
            for sentence in sentences_in(cell):
                notes[sentence] = notes.get(sentence, 0) + 1
        if len(frame) == 1:
            return frame, list(notes)
        return frame, [f"{sentence} ({count} of {len(frame)} links)" for sentence, count in notes.items()]

    def __repr__(self) -> str:
        frame, warnings = self._shown()
        if len(frame) == 1:
            width = max(map(len, frame))
            lines = [f"{name:<{width}}  {_cell(frame[name].iloc[0])}".rstrip() for name in frame]
        else:
            lines = [frame.to_string(max_rows=_MOST_ROWS, line_width=_WIDTH, float_format=_cell)]
        lines += [textwrap.fill(f"warning: {each}", _WIDTH, subsequent_indent="  ") for each in warnings]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        frame, warnings = self._shown()
        if len(frame) == 1:
            table = frame.map(_cell).T.to_html(header=False)
        else:
            table = frame.to_html(max_rows=_MOST_ROWS, float_format=_cell)
        return str(table) + "".join(f"<p><b>Warning:</b> {html.escape(each)}</p>" for each in warnings)


class _Record(_Table):
    """Results as attributes."""

    __slots__ = ("_varying",)

    @classmethod
    def _of(cls, link: Link, columns: Mapping[str, Any]) -> Self:
        result = cls(**{name: values[()] for name, values in columns.items()})
        result._remember(link)
        return result

    def _columns(self) -> Mapping[str, Any]:
        return {name: values for name, values in vars(self).items() if values is not None}

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_varying": getattr(self, "_varying", {})}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


@dataclasses.dataclass(frozen=True, repr=False)
class OutageResult(_Record):
    """What `outage_probability` returns with ``full_output=True``.

    Each attribute is a plain value for one link, and otherwise an array in the link's shape.

    Attributes
    ----------
    outage : float or ndarray
        The probability that the link is out.
    outage_error : float or ndarray
        Its absolute error: the quadrature's estimate, or a simulation's standard error.
    diversity_order : float or ndarray
        How many decades the outage falls for each 10 dB of SNR, at high SNR.
    warnings : str or ndarray of str
        The limits of the model that the link passes, joined by "; ".

    Examples
    --------
    >>> from fso_outage import Link, outage_probability
    >>> result = outage_probability(Link.preset("moderate", wave="plane"), 90, full_output=True)
    >>> print(f"{result.outage:.3g} {result.diversity_order:.2f}")
    2e-06 2.71
    """

    outage: Numbers
    outage_error: Numbers
    diversity_order: Numbers
    warnings: Texts


@dataclasses.dataclass(frozen=True, repr=False)
class BerResult(_Record):
    """What `bit_error_rate` returns with ``full_output=True``.

    Attributes
    ----------
    ber, ber_error : float or ndarray
        The mean bit error rate, and its absolute error.
    warnings : str or ndarray of str
        The limits of the model that the link passes, joined by "; ".

    Examples
    --------
    >>> from fso_outage import Link, bit_error_rate
    >>> result = bit_error_rate(Link(cn2=0, jitter_cm=0, mean_snr_db=10, modulation="dpsk"), full_output=True)
    >>> print(f"{result.ber:.4g}")  # exp(-10)/2
    2.27e-05
    """

    ber: Numbers
    ber_error: Numbers
    warnings: Texts


@dataclasses.dataclass(frozen=True, repr=False)
class CapacityResult(_Record):
    """What `ergodic_capacity` returns with ``full_output=True``.

    Attributes
    ----------
    capacity, capacity_error : float or ndarray
        The ergodic capacity and its absolute error, in bit/s/Hz.
    warnings : str or ndarray of str
        The limits of the model that the link passes, joined by "; ".

    Examples
    --------
    >>> from fso_outage import Link, ergodic_capacity
    >>> steady = Link(cn2=0, jitter_cm=0, mean_snr_db=0, detection="heterodyne")
    >>> print(ergodic_capacity(steady, full_output=True).capacity)  # log2(1 + 1)
    1.0
    """

    capacity: Numbers
    capacity_error: Numbers
    warnings: Texts


@dataclasses.dataclass(frozen=True, repr=False)
class DesignResult(_Record):
    """What `optimum_beam_width` returns with ``full_output=True``.

    Attributes
    ----------
    optimum_beam_width_cm, optimum_divergence_mrad : float or ndarray
        The best beam, as its 1/e² radius at the receiver and as a half angle.
    required_snr_db : float or ndarray
        The SNR over threshold that this beam needs, in electrical dB.
    on_constraint : bool or ndarray of bool
        Whether the beam is held at its least allowed width.
    paper_beam_width_cm, paper_required_snr_db : float or ndarray
        The beam that minimises the paper's Eq. (23), and the exact SNR that it needs. NaN for log-normal
        fading.
    saved_db : float or ndarray
        How much less SNR the best beam needs than the paper's.
    eq24_beam_width_cm : float or ndarray
        The paper's fitted formula for its beam, Eq. (24).
    warnings : str or ndarray of str
        The limits of the model that the link passes, joined by "; ".
    required_transmit_power_dbm : float or ndarray or None
        The required SNR as a power. None unless the link has a sensitivity.
    required_mean_snr_electrical_db : float or ndarray or None
        The same as a mean SNR. None unless the link has a threshold.
    optimum_beam_waist_cm : float or ndarray or None
        The best beam's 1/e² radius at the transmitter. None unless the link has a waist, or is an uplink.

    Examples
    --------
    >>> from fso_outage import Link, optimum_beam_width
    >>> best = optimum_beam_width(Link.preset("moderate", wave="plane"), 1e-6, full_output=True)
    >>> print(f"{best.optimum_beam_width_cm:.0f} cm needs {best.required_snr_db:.1f} dB")
    177 cm needs 90.5 dB
    """

    optimum_beam_width_cm: Numbers
    optimum_divergence_mrad: Numbers
    required_snr_db: Numbers
    on_constraint: Truths
    paper_beam_width_cm: Numbers
    paper_required_snr_db: Numbers
    saved_db: Numbers
    eq24_beam_width_cm: Numbers
    warnings: Texts
    required_transmit_power_dbm: Numbers | None = None
    required_mean_snr_electrical_db: Numbers | None = None
    optimum_beam_waist_cm: Numbers | None = None


class ResultDict(_Table, dict[str, Any]):
    """A dict from column names to results, which prints as a table and has `to_frame`.

    `link_parameters`, `link_budget`, `gain_distribution` and `availability` return one. A value is a number,
    or an array in the link's shape; `warnings` and a few others are text.

    Examples
    --------
    >>> from fso_outage import Link, link_parameters
    >>> parameters = link_parameters(Link.preset("moderate", wave="plane"))
    >>> print(f"{parameters['rytov_variance']:.2f}")
    2.98
    """

    @classmethod
    def _of(cls, link: Link, columns: Mapping[str, Any]) -> Self:
        result = cls({name: values[()] for name, values in columns.items()})
        result._remember(link)
        return result

    def _columns(self) -> Mapping[str, Any]:
        return self
