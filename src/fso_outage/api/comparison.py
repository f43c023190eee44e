"""Holding published points against the model, for Python."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fso_outage.analysis.comparison import compare as comparing
from fso_outage.analysis.comparison.options import Options
from fso_outage.api.asking import log_once, warn
from fso_outage.arrays import Array
from fso_outage.diagnostics import Diagnostic
from fso_outage.errors import InputError
from fso_outage.io.published.curves import points_of_arrays
from fso_outage.io.published.points import Axes, PublishedPoints
from fso_outage.io.published.reading import points_of_tables, read_points
from fso_outage.io.tables.reading import ReadOptions
from fso_outage.io.tables.table import FrameTable, is_frame
from fso_outage.io.writing import distinct_names
from fso_outage.link.model import Link, given_fields, named_fields
from fso_outage.link.schema import checks, without

if TYPE_CHECKING:
    import pandas as pd

Points: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | ArrayLike | Mapping[str, ArrayLike]"


def _as_pairs(name: str, points: object) -> Array:
    try:
        pairs = np.array(points, float)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(
            f"{name or 'points'}: give a path, a DataFrame, or a row of x and y for each point, "
            "such as numpy.column_stack([x, y])"
        )
    if not np.isfinite(pairs).all():
        raise InputError(f"{name or 'points'}: some are NaN or infinite; leave those out")
    return pairs


def _read(points: Any, axes: Axes, reading: ReadOptions) -> PublishedPoints:
    if isinstance(points, str | os.PathLike):
        return read_points(points, axes, reading)
    if is_frame(points):
        if points.empty:
            raise InputError("the frame is empty; give at least one point")
        if any(points.index.names):
            points = points.reset_index()
        table = FrameTable(points, list(points.index)).as_text()
        return points_of_tables([table], axes, "points", reading.decimal or "point")
    curves = points if isinstance(points, Mapping) else {"": points}
    return points_of_arrays({str(name): _as_pairs(str(name), each) for name, each in curves.items()}, axes)


def _fill(link: Link | None, x: str | None) -> dict[str, Any]:
    """The link's fields, with a list for one that has a value for each curve."""
    if link is None:
        return {}
    if not isinstance(link, Link):
        raise TypeError(f"expected a Link, not a {type(link).__name__}")
    fields = without(given_fields(link), [x] if x else [])
    if "fading" not in named_fields(link):
        del fields["fading"]
    return {name: value.ravel().tolist() if np.ndim(value) else value for name, value in fields.items()}


def _pass_on(diagnostics: list[Diagnostic], advice: list[Diagnostic]) -> None:
    for each in diagnostics:
        if each.code != checks.UNUSED_FIELD:
            warn(each.text(), UserWarning)
    log_once([*advice, *(each for each in diagnostics if each.code == checks.UNUSED_FIELD)])


def compare(
    points: Points,
    link: Link | None = None,
    *,
    x: str | None = None,
    y: str,
    method: str | Sequence[str] = "exact",
    reading: str | Sequence[str] = (),
    source: Literal["figure", "table"] | None = None,
    y_scale: Literal["linear", "log"] | None = None,
    tolerance_db: float | None = None,
    tolerance_percent: float | None = None,
    column: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: str | None = None,
    plot: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """Hold a published curve or table against the model.

    Where a curve differs, the other usual readings of a paper's symbols are tried, and each that would make
    it agree is named. That is a hint, and no proof.

    Parameters
    ----------
    points : path, DataFrame, array_like or dict
        A file from WebPlotDigitizer or Engauge, or a table of links with a column `published`. Or an array
        with a row of x and y for each point, or a dict of such arrays by curve. A curve with a name such as
        ``"phi=0.8"`` has that value. To keep a typed value's trailing zeros in a DataFrame, give it as text.
    link : Link, optional
        What the points do not give. A field that is an array has one value for each curve.
    x : str, optional
        The numeric link field along x, in that field's unit. A table of separate links needs none.
    y : str
        The result column along y, such as "outage", "ber" or "rytov_variance".
    method : {"exact", "asymptotic"}, default "exact"
        How our outage or BER is computed. A sequence has one for each curve.
    reading : str or sequence of str, optional
        Other readings to assume, by the names that hints give, such as "average_snr".
    source : {"figure", "table"}, optional
        Whether the tolerance is a hand's scatter or each value's last digit. By default the digits decide.
    y_scale : {"linear", "log"}, optional
        The figure's y axis, on which a hand's scatter depends. By default the values decide.
    tolerance_db, tolerance_percent : float, optional
        A tolerance in place of the source's. The first is along an SNR or power axis, or else along a y in
        dB. The second is along y.
    column : str, optional
        A table's published column, if its header does not show it.
    encoding, decimal, sheet : str, optional
        A file's code page, decimal mark and sheet, where they are in doubt.
    plot : path, optional
        A .png, .pdf or .svg file for the points on our curve, with the gaps beneath.

    Returns
    -------
    pandas.DataFrame
        A row for each point, with `curve`, the fields that vary, `published`, `ours` and their `ratio`.
        `gap_db` is the published x less ours at the same y, in the dB of an SNR or power axis. `point` says
        whether the point is within the tolerance. The curve's `verdict` is "agrees", "shifted",
        "another slope", "differs" or "not compared", and `agrees_if` names the hints.
        ``attrs["agrees"]`` says whether every curve agrees, and ``attrs["summary"]`` has it all in words.

    Raises
    ------
    InputError
        If the points cannot be read, or their links lack a field.

    Warns
    -----
    ValidityWarning
        Where a link is outside the model's range.

    Examples
    --------
    Without fading or jitter, DPSK errs with exp(−γ)/2. These points are of exp(−γ/2)/2:

    >>> from fso_outage import Link, compare
    >>> points = [[3, 0.1844], [6, 0.0683], [9, 9.42e-3], [12, 1.81e-4]]
    >>> table = compare(points, Link(cn2=0, jitter_cm=0, modulation="dpsk"), x="mean_snr_db", y="ber")
    >>> print(table.verdict[0], table.agrees_if[0], f"{table.gap_db.median():.2f}")
    shifted snr_over_2 3.01
    """
    import pandas as pd

    readings = [reading] if isinstance(reading, str) else list(reading)
    methods = [method] if isinstance(method, str) else list(method)
    options = Options(x, y, column, methods, readings, source, y_scale, tolerance_db, tolerance_percent)
    options.check()
    if plot is not None:
        from fso_outage.plotting import check_path

        check_path(plot)
    try:
        published = _read(points, comparing.axes_of(options), ReadOptions(encoding, decimal, sheet))
        found = comparing.compare(published, _fill(link, x), options)
    except InputError as error:
        raise (error.within(points) if isinstance(points, str | os.PathLike) else error) from None
    if plot is not None:
        from fso_outage.analysis.comparison.plots import draw

        draw([found], [Path(plot)])
    _pass_on(found.diagnostics, found.advice)
    for each in found.warnings:
        warn(each.text())
    names, columns = zip(*found.inputs, *found.results, strict=True)
    frame = pd.DataFrame(dict(zip(distinct_names(list(names)), columns, strict=True)))
    frame.attrs = {"agrees": found.agrees, "summary": "\n".join(found.sentences()), "y": y}
    return frame
