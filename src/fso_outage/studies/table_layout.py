"""What a table of results shows, read from its columns alone: the result, x, and what parts the curves."""

from typing import NamedTuple

import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from fso_outage.analysis.questions import METRICS, QUESTIONS, RESULT_HEADERS
from fso_outage.analysis.result_names import column_named
from fso_outage.errors import InputError, suggestion
from fso_outage.io.tables import link_headers
from fso_outage.link.schema import FIELDS, quantities_of
from fso_outage.studies.axes import METHOD, SCENARIO
from fso_outage.studies.plotted_result import has_two_ends

# The column that stands for an index of names.
ROW = "link"


class Layout(NamedTuple):
    """Each attribute names columns."""

    y: str
    x: str
    # The fields that move in step with x.
    with_x: list[str]
    # Each combination of their values is a curve.
    family: list[str]
    # What orders a curve's points. None if they are separate links, which no line may join.
    along: str | None


def is_number(column: pd.Series) -> bool:
    return bool(is_numeric_dtype(column) and not is_bool_dtype(column))


def _count(table: pd.DataFrame, *names: str) -> int:
    """How many combinations of values these columns have."""
    return len(table[list(dict.fromkeys(names))].drop_duplicates()) if names else 1


def _settles(table: pd.DataFrame, name: str, other: str) -> bool:
    """Whether the other column has one value for each value of the first."""
    return _count(table, name, other) == _count(table, name)


def _is_result(name: str) -> bool:
    return name not in FIELDS and (name in RESULT_HEADERS or column_named(name) is not None)


def _computed_fields(table: pd.DataFrame) -> set[str]:
    """The fields that may be results in this table, as the Rytov variance is in that of `parameters`."""
    found: set[str] = set()
    for question in QUESTIONS.values():
        names = {column.name for column in question.columns}
        if any(name in table for name in names - FIELDS.keys()):
            found |= names & FIELDS.keys()
    return found


def _inputs(table: pd.DataFrame, y: str | None) -> tuple[list[str], list[str]]:
    """The columns that tell the rows apart, and the user's own columns of words that vary."""
    varying = [name for name in table if name not in (y, "warnings") and _count(table, name) > 1]
    computed = [name for name in varying if name in _computed_fields(table)]
    computed.sort(key=lambda name: _count(table, name))
    given = [name for name in varying if name not in computed and not _is_result(name.removesuffix("_input"))]
    keys = [name for name in given if name in (SCENARIO, METHOD) or link_headers.field_of(name)]
    words = [name for name in given if name not in keys and not is_number(table[name])]
    # pandas gives this name to the index of a file that it wrote.
    numbers = [name for name in given if name not in keys + words and not name.startswith("Unnamed: ")]
    if SCENARIO in keys:
        keys = [name for name in keys if name in (SCENARIO, METHOD) or not _settles(table, SCENARIO, name)]
    for name in computed + words + numbers:
        if _count(table, *keys, name) > _count(table, *keys):
            keys.append(name)
    return keys, words


def _first_result(table: pd.DataFrame, inputs: list[str]) -> str:
    computed = _computed_fields(table)
    results = [
        name
        for name in table
        if (_is_result(name) or name in computed) and name not in inputs and is_number(table[name])
    ]
    if not results:
        raise InputError("the table has no column of results; compute some, or name a column with y=")

    def rank(name: str) -> tuple[bool, bool, bool]:
        """An empty metric is drawn as such, but an empty SNR gives way to the same in another form."""
        result = column_named(name)
        is_empty = name not in METRICS and not has_two_ends(name, table) and bool(table[name].isna().all())
        may_be_given = name == "sensitivity_dbm" or (name in FIELDS and _count(table, name) == 1)
        return not (result and result.is_quantity), is_empty, may_be_given

    return min(results, key=rank)


def _usual_x(table: pd.DataFrame, keys: list[str]) -> str:
    """The numeric field with the most values. Between equals, it is the SNR or the target."""

    def rank(name: str) -> tuple[bool, bool, bool, int, bool]:
        column, is_signal = table[name], bool(quantities_of([name]) & {"snr", "target"})
        return (
            name == METHOD,
            bool(column.isna().any()),
            not is_number(column),
            -column.nunique(),
            not is_signal,
        )

    return min(keys, key=rank)


def _moves_with(table: pd.DataFrame, x: str, other: str) -> bool:
    """Whether two numbers were varied together. Those of unrelated links also pair up, but in no order."""
    if not (is_number(table[x]) and is_number(table[other])):
        return False
    if not (_settles(table, x, other) and _settles(table, other, x)):
        return False
    in_order = table.sort_values(x)[other]
    return bool(_count(table, x) < len(table) or in_order.is_monotonic_increasing)


def _check_choice(table: pd.DataFrame, option: str, name: str | None) -> None:
    if name is not None and name not in table:
        raise InputError(f"{option}: the table has no column {name!r:.60}; {suggestion(str(name), table)}")


def layout_of(table: pd.DataFrame, x: str | None, y: str | None) -> Layout:
    """`x` and `y` are the user's choices, if any."""
    _check_choice(table, "x", x)
    _check_choice(table, "y", y)
    keys, words = _inputs(table, y)
    y = y or _first_result(table, keys)
    if not is_number(table[y]):
        raise InputError(f"y: {y} does not hold numbers; name a column that does")
    if x is not None and table[x].isna().any() and is_number(table[x]):
        raise InputError(f"x: {x} is empty in some rows; leave them out with table.dropna(subset={x!r})")
    if x is not None and not keys:
        keys = [x]
    if not keys:
        raise InputError("no field varies in the table; give one several values, or name a column with x=")
    if _count(table, *keys, y) > _count(table, *keys):
        raise InputError(
            f"some rows differ in {y} but have the same {', '.join(keys)}; "
            "keep the column that tells them apart"
        )
    if x is None or x in keys:
        along = x or _usual_x(table, keys)
    else:
        along = _usual_x(table, [key for key in keys if _settles(table, key, x)] or keys)
    others = [name for name in keys if name != along]
    with_x = [name for name in others if _moves_with(table, along, name)]
    family = [name for name in others if name not in with_x]
    fields, methods = [name for name in family if name != METHOD], [name for name in family if name == METHOD]
    links = _count(table, *(name for name in keys if name != METHOD))
    names = [
        name
        for name in words
        if _count(table, name) == links and all(_settles(table, name, key) for key in keys if key != METHOD)
    ]
    has_one_point_a_curve = bool(fields) and _count(table, *fields) == links
    if has_one_point_a_curve or (names and with_x):
        return Layout(y, x or [*names, along][0], [], methods, None)
    return Layout(
        y,
        x or along,
        with_x if x in (None, along) else [],
        family,
        along if is_number(table[along]) else None,
    )
