"""Several stations in one record: finding the column that tells them apart, and choosing one."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError, suggestion
from fso_outage.io.tables.table import Table
from fso_outage.io.weather.reports import Reports

# One station repeats a time now and then: a correction, or the end of summer time.
USUAL_REPEATS = 0.02
MOST_LISTED = 70
# One station sends several kinds of report in an hour.
_REPORT_TYPE = re.compile(r"|FM-?\d\d.*|METAR|SPECI|SYNOP|AUTO|SAOS?P?|SY-\w\w|SO[DM]|COR", re.IGNORECASE)


def station_name(cell: str) -> str:
    """The name in one form, however its spaces and its accents were written."""
    return " ".join(unicodedata.normalize("NFC", cell).split())


def _station_key(name: str) -> str:
    """A key that all spellings of one station share. A spreadsheet drops a number's leading zeros."""
    return station_name(unicodedata.normalize("NFKC", name)).casefold().lstrip("0").removesuffix(".0")


def _label_columns(table: Table, skipped: list[int], most: int) -> Iterator[tuple[int, list[str], Array]]:
    """Each column with from two to `most` values: its index, its values, and each row's place among them."""
    for index in range(len(table.header)):
        if index in skipped:
            continue
        cells = [unicodedata.normalize("NFC", cell) for cell in table.column(index)]
        if 1 < len(set(cells)) <= most and not all(
            _REPORT_TYPE.fullmatch(cell.strip()) for cell in set(cells)
        ):
            labels, label = np.unique(cells, return_inverse=True)
            yield index, labels.tolist(), label


def _count_distinct_pairs(slot: Array, label: Array) -> int:
    return len(np.unique(slot * (label.max() + 1) + label))


def _columns_by_repeated_times(table: Table, times: Array, skipped: list[int]) -> list[tuple[int, list[str]]]:
    """The columns that tell apart nearly all the rows with equal times, each with its values."""
    _, instant, counts = np.unique(times, return_inverse=True, return_counts=True)
    if len(times) - len(counts) <= USUAL_REPEATS * len(times):
        return []
    # Where downloads overlap, whole rows repeat.
    repeats = len(set(map(tuple, table.rows))) - len(counts)
    if repeats <= max(1, USUAL_REPEATS * len(times)):
        return []
    return [
        (index, labels)
        for index, labels, label in _label_columns(table, skipped, 2 * counts.max() - 1)
        if _count_distinct_pairs(instant, label) - len(counts) >= 0.8 * repeats
    ]


def _columns_by_shared_hours(table: Table, times: Array, skipped: list[int]) -> list[tuple[int, list[str]]]:
    """The columns whose names alternate within each hour, as stations that report at different minutes do."""
    hours, hour, counts = np.unique(times.astype("datetime64[h]"), return_inverse=True, return_counts=True)
    if len(times) < 1.5 * len(hours) or len(hours) < 3:
        return []
    order = np.argsort(times, kind="stable")
    return [
        (index, labels)
        for index, labels, label in _label_columns(table, skipped, min(counts.max(), MOST_LISTED))
        if all(re.search(r"[^\W\d]|^\s*\d{3,}\s*$", each) and ":" not in each for each in labels)
        and _count_distinct_pairs(hour, label) >= 0.75 * len(labels) * len(hours)
        and np.mean(np.diff(label[order]) != 0) > 0.75
    ]


def find_station_column(
    table: Table, times: Array, time: list[int], values: list[int], wanted: str | None
) -> tuple[int, str] | None:
    """The index of the column that names the stations, whatever its header, and how it was found."""
    skipped = time + values
    found = _columns_by_repeated_times(table, times, skipped) or _columns_by_shared_hours(
        table, times, skipped
    )
    if wanted is not None:
        others = [index for index in range(len(table.header)) if index not in skipped]
        keys = {_station_key(name) for name in (wanted, *wanted.split(","))} - {""}
        for index in (*(index for index, _ in found), *others):
            cells = set(table.column(index))
            # Among measurements, any number may turn up.
            if not keys.isdisjoint(map(_station_key, cells)) and (
                len(cells) == 1 or index in dict(found) or not wanted.isdecimal()
            ):
                return index, ""
    if not found:
        return None
    # A name says more than a latitude does.
    index, labels = min(found, key=lambda each: (not re.search(r"[^\W\d]", each[1][0]), "." in each[1][0]))
    text = f"its times repeat, and column {table.header[index]!r} tells the rows apart"
    if all(
        (each.strip().isdecimal() and int(each) <= 60) or re.fullmatch(r"\s*\d+:[\d:]+", each)
        for each in labels
    ):
        parts = "+".join(table.header[each] for each in (*time, index))
        text += f". If that is an hour or a minute, give --time-column {parts!r}. Otherwise"
    return index, text


def _named_stations(text: str, places: dict[str, str]) -> list[str]:
    """The stations that --station names, by number or by place."""
    known = {_station_key(label): name for name, place in places.items() for label in (place, name) if label}
    asked = [text] if _station_key(text) in known else text.split(",")
    for name in asked:
        if _station_key(name) not in known:
            cure = suggestion(name, list(places)[:MOST_LISTED]) if places else "leave --station out"
            raise InputError(f"it has no station {name!r}; {cure}")
    return [
        name
        for name in places
        if any(_station_key(each) in (_station_key(name), _station_key(places[name])) for each in asked)
    ]


def _several_stations_error(files: list[Reports], places: dict[str, str]) -> InputError:
    observing = {
        name
        for each in files
        for column in each.columns
        for name in each.stations[column.values >= 0].tolist()
    }
    names = [name for name in places if name in observing] or list(places)
    labels = [f"{name} {places[name]}".strip() for name in names[:MOST_LISTED]]
    if len(names) > MOST_LISTED:
        labels.append("...")
    lead = next((each.stations_found for each in files if each.stations_found), "")
    if lead:
        lead += " " if lead.endswith("Otherwise") else ", so "
    some = f", of which {len(names)} with values" if len(names) < len(places) else ""
    return InputError(
        f"{lead}it holds {len(places)} stations{some} ({', '.join(labels)}); choose one with --station. "
        "For one site under several names, join them with commas"
    )


def choose_station(files: list[Reports], wanted: str | None) -> tuple[list[Reports], str]:
    """Each file's reports of the chosen station, and that station's name."""
    names = sorted({name for each in files for name in set(each.stations.tolist())} - {""})
    known = {name: place for each in files for name, place in each.places.items() if place}
    places = {name: known.get(name, "") for name in names}
    if wanted is None:
        if len({_station_key(name) for name in names}) > 1:
            raise _several_stations_error(files, places)
        return files, names[0] if names else ""
    chosen = _named_stations(wanted, places)
    return [each.take(np.isin(each.stations, chosen)) for each in files], ", ".join(chosen)
