"""Comparing stored results with recomputed ones."""

import csv
import functools
import itertools
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from fso_outage.paper.digits import last_digit
from fso_outage.pipeline.manifests import checksum
from fso_outage.pipeline.version1 import SOMETIMES_BLANK, reworded
from fso_outage.pipeline.version2 import CHANGED_TABLES, Record

# The tolerances allow for other versions of the libraries, and for a value on the edge of a rounding.
RELATIVE = 1e-8
# Numbers under this have lost digits, on their way to 0.
UNDERFLOW = 1e-300
# Columns that come from a search, as (pattern, relative, absolute). The first match rules.
LOOSER = (
    (r"optimum_(beam_width|divergence)_.*", 1e-3, 0.0),
    (r"paper_beam_width_cm|refit_.*|optimum_width_per_jitter|ours|ratio|difference", 1e-5, 1e-7),
    (r".*_dbm?", 0.0, 1e-5),
)
# Version 0.1.0 drew its samples in a way that let rounding carry a few over a threshold.
COUNT_ABSOLUTE, COUNT_RELATIVE = 2, 1e-5
_COUNTED = r"outage(s|_error|_low|_high)?"
# Share of a figure's pixels that may differ visibly.
PIXELS = 2e-3
# Wave optics is in single precision, whose rounding moves a few samples from one bin to the next.
_SIMULATED = (
    (r".*_db", 0.0, 0.011),
    (r".*_error", 0.11, 0.0),
    # A fit's shapes lie on a ridge, along which they move more than its fades do.
    (r"fading_(alpha|beta)", 0.02, 0.0),
    (r"probability|outage|least_resolved", 0.01, 0.0),
    (".*", 2e-3, 0.0),
)


def _recounted(stored: Record, fresh: Record) -> float:
    """The share by which a Monte Carlo row may move: 0 unless it is true to a slightly different count."""
    count, samples, old_count = int(fresh["outages"]), int(fresh["samples"]), int(stored["outages"])
    consistent = math.isclose(float(stored["outage"]), old_count / samples, rel_tol=RELATIVE)
    drift = abs(old_count - count)
    if not consistent or drift > COUNT_ABSOLUTE + COUNT_RELATIVE * count:
        return 0.0
    return 2 * drift / max(min(count, samples - count), 1)


def _allowed(column: str, stored: Record, fresh: Record, version1: bool) -> float:
    size = abs(float(fresh[column]))
    if column in ("outage_error", "ber_error", "capacity_error") and "samples" not in fresh:
        # The quadrature's error estimate is made of rounding noise.
        return 9.5 * size
    relative, absolute = next((each[1:] for each in LOOSER if re.fullmatch(each[0], column)), (RELATIVE, 0.0))
    if version1:
        # It stored digits that today's tables round away.
        absolute += last_digit(column, fresh, size)
        if "outages" in fresh and re.fullmatch(_COUNTED, column):
            relative += _recounted(stored, fresh)
    return relative * size + absolute + UNDERFLOW


def _same(column: str, stored: Record, fresh: Record, version1: bool) -> bool:
    if version1 and column == "warnings" and column in stored:
        return reworded(stored[column]) == fresh[column]
    if version1 and column in SOMETIMES_BLANK and stored.get(column) == "" and fresh.get("eta") == "":
        return True
    try:
        gap = abs(float(stored[column]) - float(fresh[column]))
        return math.isfinite(gap) and gap <= _allowed(column, stored, fresh, version1)
    except (KeyError, ValueError):
        return False


def _as_simulated(column: str, stored: Record, fresh: Record) -> bool:
    try:
        relative, absolute = next(each[1:] for each in _SIMULATED if re.fullmatch(each[0], column))
        return math.isclose(float(stored[column]), float(fresh[column]), rel_tol=relative, abs_tol=absolute)
    except (KeyError, TypeError, ValueError):
        return False


def _rows(path: Path) -> Iterator[list[str]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        yield from csv.reader(file)


def _table_differences(stored: Path, fresh: Path, version1: bool, version2: bool) -> Iterator[str]:
    header = next(_rows(fresh))
    expected: Iterable[list[str]] = _rows(fresh)
    if (version1 or version2) and fresh.parent.name != "studies" and fresh.name in CHANGED_TABLES:
        table = CHANGED_TABLES[fresh.name]
        header, expected = header[: table.columns], table.expected(list(_rows(stored)), list(expected))
    same = (
        _as_simulated if fresh.parent.name == "wave_optics" else functools.partial(_same, version1=version1)
    )
    for number, (old, new) in enumerate(itertools.zip_longest(_rows(stored), expected), 1):
        if old == new:
            continue
        if old is None or new is None:
            yield f"row {number} is {'missing' if old is None else 'extra'}"
            return
        record, was = dict(zip(header, new, strict=True)), dict(zip(header, old, strict=False))
        for column, cell in itertools.zip_longest(header, old):
            if cell != record.get(column) and not same(column, was, record):
                changed = column == "verdict" and number > 1
                what = (
                    f"the verdict on {record.get('id', record.get('curve'))} has changed: " if changed else ""
                )
                yield (
                    f"row {number}, column {column or 'past the last'}: {what}stored {cell!r:.60}, "
                    f"recomputed {record.get(column)!r:.60}"
                )
        if number == 1:
            return


def _text_differences(stored: Path, fresh: Path) -> Iterator[str]:
    old, new = (path.read_text(encoding="utf-8", errors="replace").splitlines() for path in (stored, fresh))
    for number, (was, now) in enumerate(itertools.zip_longest(old, new, fillvalue=""), 1):
        if was != now:
            yield f"line {number} differs from the recomputed one"


def drawn_by(figure: Path) -> str | None:
    """The software that a PNG names; None if it names none, or is no PNG."""
    from PIL import Image

    try:
        with Image.open(figure) as image:
            return image.info.get("Software")
    except OSError:
        return None


def _figure_differences(stored: Path, fresh: Path) -> Iterator[str]:
    from matplotlib.image import imread

    try:
        old, new = imread(stored), imread(fresh)
    except (OSError, SyntaxError, ValueError):
        yield "it is not a PNG image"
        return
    if old.shape != new.shape or (abs(old - new).max(axis=-1) > 0.25).mean() > PIXELS:
        yield "it does not look like the recomputed figure"


def differences(stored: Path, fresh: Path, *, version1: bool = False, version2: bool = False) -> list[str]:
    """Where a stored result differs from the recomputed one by more than the tolerances.

    `version1` says that version 0.1.0 stored it, and `version2` that 0.2.0 did.
    """
    if not stored.is_file():
        return ["it is missing"]
    if checksum(stored) == checksum(fresh):
        return []
    if fresh.suffix != ".csv":
        return list((_figure_differences if fresh.suffix == ".png" else _text_differences)(stored, fresh))
    try:
        return list(_table_differences(stored, fresh, version1, version2))
    except csv.Error as error:
        return [f"it is not a CSV table ({error})"]
