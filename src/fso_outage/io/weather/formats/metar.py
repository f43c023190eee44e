"""METAR and SPECI reports as text, each after its date and time.

The visibility is read here, and not by the `metar` library, which gives 10 km for a missing one (`////`).
"""

import dataclasses
import itertools
import re

import numpy as np

from fso_outage.errors import InputError, once_per_cause
from fso_outage.io.weather import times, units
from fso_outage.io.weather.reports import Column, Kind, Reports, WeatherOptions

# The year comes first, or else last, as on Ogimet's pages and after a spreadsheet has saved it.
_STAMP = (
    r"(?<!\d)(?:(?P<year>(?:19|20)\d\d)\D?(?P<month>\d\d)\D?(?P<day>\d\d)\D{0,2}(?P<hour>\d\d)\D?"
    r"|(?P<first>\d\d?)[/.-](?P<second>\d\d?)[/.-](?P<last>\d{4}) (?P<clock>\d\d?):)"
    r"(?P<minute>\d\d)(?::\d\d)?Z?"
)
# COR marks a correction wherever it stands. CCA, CCB and so on count the corrections.
_CORRECTION = r"\b(?:COR|CC[A-Z])\b"
_HEADING = (
    rf"(?P<heading>(?:{_CORRECTION}\s+)?(?:(?:METAR|SPECI)\s+)?(?:{_CORRECTION}\s+)?(?P<station>[A-Z][A-Z\d]{{3}})\s+"
    rf"(?:{_CORRECTION}\s+)?(?P<made>\d{{6}})Z(?:(?:\s+AUTO)?\s+{_CORRECTION})?)"
)
_DATED = re.compile(rf"{_STAMP}[\s,;|\"]*(?:->\s*|(?<=[\s,;|\"])){_HEADING}")
_UNDATED = re.compile(rf"^[ \t]*{_HEADING}(?=\s)", re.MULTILINE)
# A time and then a wind, which a forecast does not have in that order.
_ANY_REPORT = re.compile(r"\b(\d{6})Z\s+(?:[A-Z]{3,4}\s+)*[\dVRB/G]{5,9}(?:KT|MPS|KMH)\b")
_TABLE_ROW = re.compile(rf"^{_STAMP}[,;|\t][\d.]+(?:[,;|\t]|$)", re.MULTILINE)
# A report goes on in a line that is indented, or that starts with a wind or a visibility.
_END_OF_REPORT = re.compile(
    r"=|\n(?![ \t]|(?:AUTO|CAVOK|[\w/]+(?:KT|MPS|KMH|SM|KM)|\d{3}V\d{3}|[MP]?\d{4}[A-Z]*|\d\d?)(?![^\s=]))"
)
# The visibility comes before the cloud, the temperature and any forecast, which has one of its own.
_PAST_VISIBILITY = re.compile(
    r"\b(?:RMK|TEMPO|BECMG|NOSIG|INTER|FM\d|FEW|SCT|BKN|OVC|VV|NSC|CLR|SKC|[QA]\d{4}|M?\d\d/M?\d\d\b(?!SM))"
)
_VISIBILITY = re.compile(
    r"(?<!\S)(?:(?P<clear>CAVOK|9999(?:NDV)?)|[MP]?(?P<metres>\d{4})(?:NDV|M|[NSEW]{1,2})?|(?P<km>\d\d?)KM"
    r"|[MP]?(?:(?P<whole>\d\d??) ??)??(?:(?P<over>\d)/(?P<under>[248]|16))?(?<=\d) ?SM)(?![^\s\"])"
)
_CLEAR_KM, _LONGEST_BODY = 10.0, 200


def is_metar(text: str) -> bool:
    """Whether it is METAR text, and not a table that quotes each METAR beside a column of its visibility."""
    found = _DATED.search(text, 0, 100_000) or _UNDATED.search(text, 0, 100_000)
    return bool(found and not re.search(r"vsby|visib|\bvis\b|cn2", text[: found.start()], re.IGNORECASE))


def visibility_km(body: str) -> float:
    """The prevailing visibility in what follows a report's time, or NaN. A bound is taken as the value."""
    report = " ".join(_END_OF_REPORT.split(body, maxsplit=1)[0].split())
    found = _VISIBILITY.search(_PAST_VISIBILITY.split(report, maxsplit=1)[0])
    if not found:
        return np.nan
    if found["clear"]:
        return _CLEAR_KM
    if found["km"]:
        return float(found["km"])
    if found["metres"]:
        return int(found["metres"]) / 1000
    miles = int(found["whole"] or 0) + int(found["over"] or 0) / int(found["under"] or 1)
    return miles * units.MILES.km


def _stamp(report: re.Match[str]) -> str:
    """The date and time before a report, as YYYYMMDDHHMM."""
    if report["year"]:
        return "".join(report.group("year", "month", "day", "hour", "minute"))
    day, month = int(report["first"]), int(report["second"])
    # The report's own day of the month shows which comes first.
    if month > 12 or month == int(report["made"][:2]) != day:
        day, month = month, day
    return f"{report['last']}{month:02}{day:02}{int(report['clock']):02}{report['minute']}"


def _correction_number(report: re.Match[str]) -> int:
    """0 for a first report, 1 for COR or CCA, 2 for CCB and so on."""
    marks = re.findall(_CORRECTION, report["heading"])
    return max((1 if mark == "COR" else ord(mark[2]) - ord("A") + 1 for mark in marks), default=0)


def _apply_corrections(reports: Reports, found: list[re.Match[str]]) -> Reports:
    """Only the last version of each report, at the time of its first: a correction may be stamped later."""
    months = reports.times.astype("datetime64[M]").tolist()
    keys = [(each["station"], month, each["made"]) for each, month in zip(found, months, strict=True)]
    versions = list(map(_correction_number, found))
    # Of two equal marks the later holds. Some services list the newest report first.
    direction = 1 if reports.times[0] <= reports.times[-1] else -1
    ranks = [
        (version, time, direction * place)
        for place, (version, time) in enumerate(zip(versions, reports.times, strict=True))
    ]
    last_rank = dict(zip(keys, ranks, strict=True))
    first_time = dict(zip(keys, reports.times, strict=True))
    for key, rank, time in zip(keys, ranks, reports.times, strict=True):
        last_rank[key] = max(last_rank[key], rank)
        first_time[key] = min(first_time[key], time)
    when = np.where(versions, [first_time[key] for key in keys], reports.times)
    # Reports that were never corrected all stay.
    is_kept = [rank == last_rank[key] or not last_rank[key][0] for key, rank in zip(keys, ranks, strict=True)]
    return dataclasses.replace(reports, times=when).take(np.array(is_kept))


def read_metar(text: str, options: WeatherOptions) -> Reports:
    options.refuse(
        "METAR text", "time_column", "time_format", "visibility_column", "visibility_unit", "cn2_column"
    )
    text = re.sub(r"\r\n?", "\n", text)
    if not (found := list(_DATED.finditer(text))):
        raise InputError(
            "its METAR reports give only the day of the month; put the date and time before each, "
            "as in 202401311250 METAR EGLL 311250Z ..., which is how Ogimet gives them"
        )
    starts = [each.start() for each in found]
    bodies = (
        text[each.end() : min(end, each.end() + _LONGEST_BODY)]
        for each, end in zip(found, [*starts[1:], len(text)], strict=True)
    )
    rows = 1 + np.cumsum([text.count("\n", *between) for between in itertools.pairwise([0, *starts])])
    when = times.parse_times(list(map(_stamp, found)), "")
    if np.isnat(when).any():
        raise InputError(
            *once_per_cause((row, "its date does not exist; mend it") for row in rows[np.isnat(when)])
        )
    stations = np.array([each["station"] for each in found], object)
    visibility = Column("METAR", np.array(list(map(visibility_km, bodies))))
    reports = Reports(
        "METAR", Kind.ARCHIVE, rows, when, stations, visibility, units.KILOMETRES, is_unit_certain=True
    )
    dated = {each.end() for each in found}
    if undated := sum(each.end() not in dated for each in _UNDATED.finditer(text)):
        reports.notes.append(f"{undated} reports with no date before them were skipped")
    # A line whose heading is garbled would otherwise be lost without a word.
    read_times = {each.start("made") for each in found} | {
        each.start("made") for each in _UNDATED.finditer(text)
    }
    if garbled := sum(each.start(1) not in read_times for each in _ANY_REPORT.finditer(text)):
        reports.notes.append(
            f"{garbled} reports were skipped, because their date or heading was not understood"
        )
    if tabled := sum(1 for _ in _TABLE_ROW.finditer(text)):
        reports.notes.append(f"{tabled} rows of a table were skipped: give the table as a file of its own")
    return _apply_corrections(reports, found)
