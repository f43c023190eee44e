"""Digitised curves as one table of links, whose only field is x."""

from collections.abc import Mapping, Sequence

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.published.digitisers import CALIBRATE, Trace, names_axis
from fso_outage.io.published.points import Axes, PublishedPoints, checked, is_typed, last_digits
from fso_outage.io.tables import headers, link_headers
from fso_outage.io.tables.table import Table
from fso_outage.io.writing import from_text
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.forms import FORMS
from fso_outage.prose import listed

_METRICS = ("outage", "ber", "capacity")
# What a digitiser calls a curve that its user did not name.
_DEFAULT_NAMES = ("", "Default Dataset", "Curve1")


def _x_values(trace: Trace, x: str, notes: list[str]) -> Array:
    """A curve's x in the field's own unit."""
    values, own = np.array(trace.x, float), FIELDS[x]
    meaning = link_headers.field_of(trace.x_header)
    unit = headers.any_unit(trace.x_header)
    if meaning and not names_axis(trace.x_header, x):
        raise InputError(f"its x column is {trace.x_header!r}, and not {x}; give {meaning.name} as x")
    if meaning is None or meaning.name != x:
        meaning = link_headers.field_of(f"{link_headers.stem(x)} ({unit})") if unit else None
        if unit and (meaning is None or meaning.name != x):
            raise InputError(f"the unit of column {trace.x_header!r} does not fit {x}; name its field as x")
    if meaning and meaning.convert:
        values = np.array([meaning.convert(value) for value in values.tolist()])
    if own.lowest >= 0 and own.span[1] < 1 and values.max() < 0:
        notes.append(f"x is negative, so it was read as an exponent: −14 stands for {x} = 1e-14")
        trace.log_x = True
        return 10.0**values
    # A click on the axis's end may land just outside the field's range.
    nearest = np.clip(values, own.lowest, own.highest)
    if (abs(nearest - values) > 0.01 * np.ptp(values)).any():
        cure = own.hint
        if others := [form for form in FORMS[own.quantities[0]] if form != x]:
            cure += f", or name the axis's own field as x: {listed(others, 'or')}"
        raise InputError(f"x runs from {values.min():.4g} to {values.max():.4g}, which {x} cannot; {cure}")
    return nearest


def _agreed(answers: Sequence[bool | None]) -> bool | None:
    return answers[0] if len(set(answers)) == 1 else None


def _distinct_names(traces: list[Trace], name: str) -> list[str]:
    names = [from_text(trace.name) for trace in traces]
    if len(names) == 1:
        return [name if names[0] in _DEFAULT_NAMES else names[0]]
    return [
        each if each and names.count(each) == 1 else f"{each} (curve {place})" if each else f"curve {place}"
        for place, each in enumerate(names, 1)
    ]


def points_of_traces(traces: list[Trace], axes: Axes, name: str) -> PublishedPoints:
    """`name` is that of a single curve that has none of its own."""
    notes = [f"the curve {trace.name!r:.60} has no points" for trace in traces if trace.name and not trace.x]
    traces = [trace for trace in traces if trace.x]
    if not traces:
        raise InputError("it holds no points; add some to a data set, and save it again")
    if axes.x is None:
        raise InputError("it holds points, and not links; say which field is along x")
    if axes.column is not None:
        raise InputError("a column was named, and this is no table of links; leave that option out")
    for trace in traces:
        if (meaning := link_headers.field_of(trace.y_header)) and meaning.name != axes.y:
            raise InputError(
                f"column {trace.y_header!r} is a link field; add a column of the published {axes.y}"
            )
    header = headers.normalise(traces[0].y_header)
    if header in _METRICS and header != axes.y:
        notes.append(
            f"column {traces[0].y_header!r} was compared with our {axes.y}, and not with our {header}"
        )
    table = Table([axes.x], [], [], [], None)
    curves, texts = list[str](), list[str]()
    for curve, trace in zip(_distinct_names(traces, name), traces, strict=True):
        x = _x_values(trace, axes.x, notes)
        if len(x) > 2 and np.ptp(x) == 0:
            raise InputError(f"every x of the curve {curve!r:.60} is {x[0]:g}; {CALIBRATE}")
        for place in np.argsort(x, kind="stable").tolist():
            table.rows.append([repr(x[place].item())])
            table.row_numbers.append(trace.rows[place])
            texts.append(trace.y[place])
            curves.append(curve)
    has_own_header = all(link_headers.field_of(trace.x_header) for trace in traces)
    typed = has_own_header and is_typed([text for trace in traces for text in trace.x], texts)
    points = PublishedPoints(table, curves, np.array(texts, float), last_digits(texts), not typed)
    points.log_x = _agreed([trace.log_x for trace in traces])
    points.log_y = _agreed([trace.log_y for trace in traces])
    points.notes, points.decimal = list(dict.fromkeys(notes)), "point"
    return checked(points, axes, traces[0].y_header)


def points_of_arrays(curves: Mapping[str, Array], axes: Axes) -> PublishedPoints:
    """Each curve is an array with a row for each point, and the columns x and y."""
    traces = [
        Trace(name, [*map(repr, xy[:, 0].tolist())], [*map(repr, xy[:, 1].tolist())], [*range(len(xy))])
        for name, xy in curves.items()
    ]
    return points_of_traces(traces, axes, "points")
