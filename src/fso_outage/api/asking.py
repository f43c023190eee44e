"""How Python asks a question of a `Link` or a DataFrame, and how it passes on the diagnostics."""

import logging
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fso_outage.analysis.questions import RESULT_HEADERS, Question
from fso_outage.analysis.sweep import EXACT, Method, Results, ask, sweep
from fso_outage.diagnostics import Diagnostic
from fso_outage.errors import InputError, ValidityWarning
from fso_outage.link.model import Link, given_fields, named_fields
from fso_outage.link.schema import MUTUALLY_EXCLUSIVE, checks, without

if TYPE_CHECKING:
    import pandas as pd

    from fso_outage.io.tables.table import FrameTable

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep  # noqa: PTH120 (pathlib is slow to load)
_log = logging.getLogger("fso_outage")
# The code and the fields of the advice that this process has logged.
_logged: set[tuple[str, tuple[str, ...]]] = set()


def warn(sentence: str, category: type[Warning] = ValidityWarning) -> None:
    """Raise a Python warning that is blamed on the user's code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(sentence, category, stacklevel=level)


def log_once(advice: Iterable[Diagnostic]) -> None:
    """Logging cannot stop a program that turns warnings into errors."""
    for each in advice:
        level = logging.INFO if each.code == checks.UNUSED_FIELD else logging.WARNING
        if (each.code, each.fields) not in _logged and _log.isEnabledFor(level):
            _logged.add((each.code, each.fields))
            _log.log(level, "%s", each.text(), extra={"diagnostic": each})


def advise(link: Link, question: Question, supplied: Mapping[str, float] = {}) -> None:
    """Give the advice on a link. `supplied` stands for the fields that a weather record replaces."""
    fields, requirements = given_fields(link), question.requirements
    if link.fading_alpha is not None:
        for each in checks.law_advice(named_fields(link)):
            warn(each.text(), UserWarning)
    if supplied:
        fields = without(fields, supplied) | dict(supplied)
    # These checks are a tenth of a curve's time, so they are made only if their advice could be heard.
    if not requirements.chooses and (checks.SPHERICAL_WAVE, ("wave",)) not in _logged:
        log_once(checks.wave_advice(fields, [requirements]))
    if _log.isEnabledFor(logging.INFO):
        log_once(checks.unused_field_advice([fields], [requirements], named_fields(link)))


def given(**changes: ArrayLike | None) -> dict[str, ArrayLike]:
    """Those of a function's arguments that replace a link's fields."""
    return {name: value for name, value in changes.items() if value is not None}


def of_link(
    link: Link, question: Question, changes: Mapping[str, ArrayLike], method: Method = EXACT
) -> tuple[Link, Results]:
    """The link with its changes, and its results. The caller passes on their warnings."""
    if not isinstance(link, Link):
        raise TypeError(
            f"expected a Link, whose fields may be arrays, or a DataFrame, not a {type(link).__name__}"
        )
    if changes:
        link = link.replace(**changes)
    results = ask(link, question, method)
    advise(link, question)
    log_once(results.advice)
    return link, results


def warn_of(results: Results) -> None:
    for each in results.warnings:
        warn(each.text())


def _as_table(frame: "pd.DataFrame", changes: Iterable[str]) -> "FrameTable":
    """An index that is named as a field gives that field."""
    from fso_outage.io.tables import link_headers
    from fso_outage.io.tables.table import FrameTable

    meanings = {name: link_headers.field_of(str(name)) for name in frame.index.names if name not in frame}
    levels = [name for name, meaning in meanings.items() if meaning and without({meaning.name: 0}, changes)]
    return FrameTable(frame.reset_index(levels) if levels else frame, list(frame.index))


def _with_changes(frame: "pd.DataFrame", changes: Mapping[str, ArrayLike]) -> "pd.DataFrame":
    """An argument replaces the frame's own columns for its quantity."""
    import pandas as pd

    from fso_outage.io.tables import link_headers

    for name, value in changes.items():
        if np.ndim(value) and np.shape(value) != (len(frame),):
            raise InputError(
                f"{name}: give one value, or one for each of the frame's {len(frame)} rows; for every row at "
                f'every value, pass frame.drop(columns="{name}", errors="ignore")'
                f'.merge(pd.DataFrame({{"{name}": values}}), how="cross")'
            )
        if isinstance(value, pd.Series) and set(value.index) != set(frame.index):
            raise InputError(
                f"{name}: the Series' index is not the frame's; to match them by position, "
                "pass its .to_numpy()"
            )
        meanings = [link_headers.field_of(str(header)) for header in frame.columns]
        kept = [not (meaning and meaning.name in (name, *MUTUALLY_EXCLUSIVE[name])) for meaning in meanings]
        frame = frame.loc[:, kept].assign(**{name: value})
    return frame


def of_frame(
    frame: "pd.DataFrame", question: Question, changes: Mapping[str, ArrayLike], method: Method = EXACT
) -> "pd.DataFrame":
    """A copy of the frame with the question's columns added. A missing value is a blank cell."""
    from fso_outage.analysis.comparison.options import uncompared_advice
    from fso_outage.io.tables.links import Request, links_of
    from fso_outage.io.writing import distinct_names

    if not len(frame):
        raise InputError("the frame has no rows; give at least one")
    frame = _with_changes(frame, changes)
    request = Request(question.requirements, RESULT_HEADERS, for_command=False)
    links = links_of(_as_table(frame, changes), request)
    results = sweep(links, [question], method)
    for each in links.diagnostics:
        warn(each.text(), UserWarning)
    used = [name for name, _ in links.layout]
    log_once(uncompared_advice([str(name) for name in frame.columns if name not in used], question))
    log_once([*links.wave_advice(question.requirements), *results.advice])
    warn_of(results)
    columns = results.table()
    # A field that is also a result, such as a given Rytov variance, stands once.
    frame = frame.drop(columns=[name for name, _ in links.layout if name in columns and name in frame])
    names = distinct_names([*map(str, frame.columns), *columns])
    names = [
        new if str(old) in columns or str(old).endswith("_input") else old
        for old, new in zip(frame.columns, names, strict=False)
    ]
    return frame.set_axis(names, axis=1).assign(**columns)
