"""Comparing stored results with recomputed ones, under tolerances that allow for another processor."""

import csv
import itertools
import math
import re
from collections.abc import Iterator
from pathlib import Path

RELATIVE = 1e-8
# Columns that come from a search, as (pattern, relative, absolute). The first match rules.
LOOSER = (
    (r"optimum_(beam_width|divergence)_.*", 1e-3, 0.0),
    (r"paper_beam_width_cm|refit_.*|optimum_width_per_jitter|ours|difference", 1e-5, 1e-7),
    (r".*_db", 0.0, 1e-5),
)
# Single-precision rounding can carry a few Monte Carlo samples over a threshold.
COUNT_ABSOLUTE, COUNT_RELATIVE = 2, 1e-5
_COUNTED = r"outage(s|_error|_low|_high)?"
# A p-value is computed from such counts.
P_VALUE_RELATIVE = 0.1
# Share of a figure's pixels that may differ visibly.
PIXELS = 2e-3


def _recounted(stored: dict[str, str], fresh: dict[str, str]) -> float:
    """The share by which a Monte Carlo row may move: 0 unless it is true to a slightly different count."""
    count, samples, old_count = int(fresh["outages"]), int(fresh["samples"]), int(stored["outages"])
    consistent = math.isclose(float(stored["outage"]), old_count / samples, rel_tol=RELATIVE)
    drift = abs(old_count - count)
    if not consistent or drift > COUNT_ABSOLUTE + COUNT_RELATIVE * count:
        return 0.0
    return 2 * drift / max(min(count, samples - count), 1)


def _allowed(column: str, stored: dict[str, str], fresh: dict[str, str]) -> float:
    size = abs(float(fresh[column]))
    if "outages" in fresh and re.fullmatch(_COUNTED, column):
        return (RELATIVE + _recounted(stored, fresh)) * size
    if column == "outage_error" and "samples" not in fresh:
        # The quadrature's error estimate is a power of ten, made of rounding noise.
        return 9.5 * size
    if fresh.get("section") == "Our checks" and column in ("ours", "difference"):
        return P_VALUE_RELATIVE * size
    relative, absolute = next((each[1:] for each in LOOSER if re.fullmatch(each[0], column)), (RELATIVE, 0.0))
    return relative * size + absolute


def _same(column: str, stored: dict[str, str], fresh: dict[str, str]) -> bool:
    try:
        gap = abs(float(stored[column]) - float(fresh[column]))
        return math.isfinite(gap) and gap <= _allowed(column, stored, fresh)
    except (KeyError, ValueError):
        return False


def _rows(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return list(csv.reader(file))


def _table_differences(stored_path: Path, fresh_path: Path) -> Iterator[str]:
    try:
        stored, (header, *fresh) = _rows(stored_path), _rows(fresh_path)
    except csv.Error as error:
        yield f"it is not a CSV table ({error})"
        return
    for number, (old, new) in enumerate(itertools.zip_longest(stored, [header, *fresh]), 1):
        if old == new:
            continue
        if old is None or new is None:
            yield f"row {number} is {'missing' if old is None else 'extra'}"
            return
        record, was = dict(zip(header, new, strict=True)), dict(zip(header, old, strict=False))
        for column, cell in itertools.zip_longest(header, old):
            if cell != record.get(column) and not _same(column, was, record):
                what = (
                    f"the verdict on {record['id']} has changed: "
                    if column == "verdict" and number > 1
                    else ""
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
        # The lines of our statistical checks hold p-values; claims.csv compares those with a tolerance.
        if was != now and not was.startswith("| Our checks |"):
            yield f"line {number} differs from the recomputed one"


def _figure_differences(stored: Path, fresh: Path) -> Iterator[str]:
    from matplotlib.image import imread

    try:
        old, new = imread(stored), imread(fresh)
    except (OSError, SyntaxError, ValueError):
        yield "it is not a PNG image"
        return
    if old.shape != new.shape or (abs(old - new).max(axis=-1) > 0.25).mean() > PIXELS:
        yield "it does not look like the recomputed figure"


def differences(stored: Path, fresh: Path) -> list[str]:
    """Where a stored result differs from its recomputed twin by more than the tolerances."""
    if not stored.is_file():
        return ["it is missing"]
    if stored.read_bytes() == fresh.read_bytes():
        return []
    kinds = {".csv": _table_differences, ".png": _figure_differences}
    return list(kinds.get(fresh.suffix, _text_differences)(stored, fresh))
