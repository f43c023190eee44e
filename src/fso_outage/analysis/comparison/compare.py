"""The one comparison, from published points and a link to a table and a verdict on each curve."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fso_outage.analysis.comparison import sentences
from fso_outage.analysis.comparison.curve import Curve, Scale
from fso_outage.analysis.comparison.links import (
    Fields,
    links_of_points,
    one_for_each_curve,
    split_into_curves,
)
from fso_outage.analysis.comparison.options import Options, Verdict
from fso_outage.analysis.comparison.readings import readings_named
from fso_outage.analysis.comparison.tolerances import chosen_tolerance, hand_tolerance, scale_of
from fso_outage.analysis.comparison.verdicts import Finding, Judge
from fso_outage.arrays import Array
from fso_outage.diagnostics import PYTHON, Diagnostic, Notation, distinct
from fso_outage.errors import InputError
from fso_outage.io.published.points import Axes, PublishedPoints
from fso_outage.io.tables import link_headers
from fso_outage.io.tables.links import READING, LinkTable
from fso_outage.io.writing import NamedColumns
from fso_outage.link.model import given_fields
from fso_outage.link.schema import FIELDS, NAMES
from fso_outage.metrics.result_warnings import describe, warnings_in


def axes_of(options: Options) -> Axes:
    """What reading the points needs to know."""
    return Axes(options.x, options.y, options.result.column.scale == "probability", options.column)


@dataclass
class Comparison:
    """Published points beside ours. Its columns have a row for each point."""

    options: Options
    points: PublishedPoints
    links: LinkTable
    curves: list[Curve]
    judge: Judge
    # How the points and their links were read.
    diagnostics: list[Diagnostic]

    @cached_property
    def findings(self) -> list[Finding]:
        return [self.judge.judge(curve) for curve in self.curves]

    @property
    def agrees(self) -> bool:
        return all(finding.verdict is Verdict.AGREES for finding in self.findings)

    def _gathered(self, values: list[Array | str], kind: type = object) -> Array:
        """A column, from each curve's part of it."""
        column: Array = np.empty(len(self.points.values), kind)
        for curve, own in zip(self.curves, values, strict=True):
            column[curve.rows] = own
        return column

    @property
    def _flags(self) -> Array:
        question = self.options.result.question.name
        return self._gathered([curve.results.flags[question] for curve in self.curves], int)

    @property
    def warnings(self) -> list[Diagnostic]:
        return warnings_in({self.options.result.question.name: self._flags})

    @property
    def advice(self) -> list[Diagnostic]:
        """On the links' waves."""
        chosen = [each for curve in self.curves for each in curve.results.advice]
        return distinct([*self.links.wave_advice(self.options.result.question.requirements), *chosen])

    def unused_field_advice(self, written: Collection[str]) -> list[Diagnostic]:
        """A note on each field that the user gave for all the points, and on which none of them depends."""
        fields = [name for name in written if name in NAMES]
        return self.links.unused_fill_advice(self.options.result.question.requirements, fields)

    @property
    def inputs(self) -> NamedColumns:
        """Each point's curve, the table's own columns, the fields that vary, and last of all x."""
        table, x = self.points.table, self.options.x
        given = {name for _, link in self.links.groups for name in given_fields(link)}
        own = [
            (header, np.array([cell.strip() for cell in table.column(place)], object))
            for place, header in enumerate(table.header)
            if header and not _gives_a_field(header, given)
        ]
        fields = {name: self.links.used(name) for name in NAMES if name in given}
        varying = [
            (name, values) for name, values in fields.items() if name != x and (values != values[0]).any()
        ]
        names = self._gathered([curve.name for curve in self.curves])
        return [("curve", names), *own, *varying, *([(x, fields[x])] if x else [])]

    @property
    def results(self) -> NamedColumns:
        findings = self.findings
        columns = {
            "published": self.points.values,
            "ours": self._gathered([curve.ours for curve in self.curves], float),
            "ratio": self._gathered([curve.ratios for curve in self.curves], float),
            "gap_db": self._gathered([curve.gaps_db for curve in self.curves], float),
            "point": self._gathered([_point_verdicts(each) for each in findings]),
            "verdict": self._gathered([each.verdict.value for each in findings]),
            "agrees_if": self._gathered([" or ".join(hint.name for hint in each.hints) for each in findings]),
            "warnings": describe(self._flags),
        }
        return list(columns.items())

    @property
    def tolerance_sentence(self) -> str:
        text = sentences.tolerance_sentence(self.judge, self.curves[0])
        if readings := self.curves[0].readings:
            text += f" Our values assume that {' and that '.join(each.condition for each in readings)}."
        return text

    def verdict_sentence(self, finding: Finding, notation: Notation = PYTHON) -> str:
        return sentences.verdict_sentence(finding, self.judge, self.points.table.row_numbers, notation)

    def sentences(self, notation: Notation = PYTHON) -> list[str]:
        """The tolerance, and then a verdict on each curve."""
        verdicts = [f"{each.curve.name}: {self.verdict_sentence(each, notation)}" for each in self.findings]
        return [self.tolerance_sentence, *verdicts]


def _gives_a_field(header: str, given: Collection[str]) -> bool:
    meaning = link_headers.field_of(header)
    return meaning is not None and (meaning.name in given or not FIELDS[meaning.name].only_where_read)


def _point_verdicts(finding: Finding) -> Array:
    kinds = {
        "not compared": np.isnan(finding.curve.ours),
        "stray": finding.agreement.strays,
        "outside": finding.agreement.outside,
    }
    return np.select(list(kinds.values()), list(kinds), "within")


def _y_scale(points: PublishedPoints, options: Options) -> Scale:
    is_log = points.log_y if options.y_scale is None else options.y_scale == "log"
    if options.result.column.scale == "probability" and is_log is not False:
        # Only a linear axis lets a click land at 0 or under it.
        return Scale(
            is_log=bool(points.values.min() > 0 or (points.values.max() > 0 and not points.is_digitised))
        )
    return scale_of(points.values, options.y, is_log)


def _scale_advice(
    points: PublishedPoints, options: Options, scale: Scale, notation: Notation
) -> list[Diagnostic]:
    """Within one decade, large probabilities may as well be on a linear axis, whose tolerance is tighter."""
    is_guessed = (
        len(points.values) > 2 and points.is_digitised and points.log_y is None and options.y_scale is None
    )
    has_own_tolerance = options.tolerance_db is not None or options.tolerance_percent is not None
    low, high = points.values.min(), points.values.max()
    if not (is_guessed and scale.is_log and low > max(high / 10, 0.01)) or has_own_tolerance:
        return []
    setting = notation.written("y_scale", "linear")
    return [
        Diagnostic(READING, "note", f"the y axis was taken as logarithmic; if it is linear, give {setting}")
    ]


def _same_link_advice(curves: list[Curve]) -> list[Diagnostic]:
    lines = [curve for curve in curves if curve.is_a_line]
    links = {
        (curve.method, *(each for each in given_fields(curve.link).items() if each[0] != curve.x_field))
        for curve in lines
    }
    if len(lines) < 2 or len(links) > 1:
        return []
    text = (
        f"all {len(lines)} curves were held against the same link; if each has its own, name them as in "
        "phi=0.8, or give that field a value for each curve"
    )
    return [Diagnostic(READING, "warning", text)]


def _method_of_each(curves: list[str], options: Options, notation: Notation) -> dict[str, str]:
    names = list(dict.fromkeys(curves))
    if len(options.method) == 1:
        return dict.fromkeys(names, options.method[0])
    listed = one_for_each_curve({"method": list(options.method)}, names, notation)
    return {name: own["method"] for name, own in zip(names, listed, strict=True)}


def _check_readings(curves: list[Curve], option: str) -> None:
    """Refuse a reading that changes nothing, since the user meant it to."""
    for place, reading in enumerate(curves[0].readings):
        if not all(reading.applies_to(curve.link, curve.result) for curve in curves):
            needed = (
                f"a link that gives {' or '.join(reading.fields[:3])}" if reading.fields else "another result"
            )
            raise InputError(f"{option}: {reading.name} is for {needed}; leave it out")
        for curve in curves:
            try:
                curve.ours  # noqa: B018 (computes them)
            except InputError as error:
                raise error.within(f"{option} {curve.readings[place].name}") from None


def compare(
    points: PublishedPoints,
    fill: Fields,
    options: Options,
    notation: Notation = PYTHON,
    keep: Collection[str] = (),
) -> Comparison:
    """Hold the points against their links. `fill` gives what a row and its curve's name do not."""
    readings = readings_named(options.reading, notation.field("reading"))
    links = links_of_points(points, fill, options, notation, keep)
    if options.source is not None:
        points.is_digitised = options.source == "figure"
    x = links.used(options.x) if options.x else None
    x_scale = Scale() if x is None else scale_of(x, str(options.x), points.log_x)
    y_scale = _y_scale(points, options)
    # A digitiser that snaps to a grid line gives a power of ten, whose one digit says nothing of rounding.
    is_exact = points.is_digitised & np.isclose(abs(points.values), points.last_digit, 1e-12, 0)
    last_digit = np.where(is_exact, 0, points.last_digit)
    methods = _method_of_each(points.curves, options, notation)
    curves = [
        Curve(
            *(name, rows, link, options.x, points.values[rows], last_digit[rows]),
            *(options.result, x_scale, y_scale, methods[points.curves[rows[0]]], readings),
        )
        for name, rows, link in split_into_curves(links, points.curves, options.x)
    ]
    _check_readings(curves, notation.field("reading"))
    hand = hand_tolerance(options, x, points.values, x_scale, y_scale)
    judge = Judge(chosen_tolerance(options, points.is_digitised, hand), hand, points.is_digitised)
    notes = [Diagnostic(READING, "note", note) for note in points.notes]
    diagnostics = [
        *notes,
        *links.diagnostics,
        *_same_link_advice(curves),
        *_scale_advice(points, options, y_scale, notation),
    ]
    return Comparison(options, points, links, curves, judge, diagnostics)
