"""METAR and SPECI reports as text, each after its date and time.

The visibility is read here, and not by the `metar` library, which gives 10 km for a missing one (`////`).
"""

import itertools
import re

import numpy as np

from fso_outage.errors import InputError
from fso_outage.weather import times, units
from fso_outage.weather.options import WeatherOptions
from fso_outage.weather.reports import Column, Kind, Reports

_STAMP = r"(?<!\d)((?:19|20)\d\d)\D?(\d\d)\D?(\d\d)\D{0,2}(\d\d)\D?(\d\d)(?::\d\d)?Z?"
_HEADING = r"(?:(?:METAR|SPECI)\s+)?(COR\s+)?([A-Z][A-Z\d]{3})\s+\d{6}Z"
_DATED = re.compile(rf"{_STAMP}[\s,;|\"]+(?:->\s*)?{_HEADING}")
_UNDATED = re.compile(rf"^[ \t]*{_HEADING}\s", re.MULTILINE)
# The visibility comes before the cloud, the temperature and any forecast, which has one of its own.
_PAST_VISIBILITY = re.compile(
    r"=|\n\S|\b(?:RMK|TEMPO|BECMG|NOSIG|INTER|FM\d|FEW|SCT|BKN|OVC|VV|NSC|CLR|SKC|[QA]\d{4}"
    r"|M?\d\d/M?\d\d\b(?!SM))"
)
_VISIBILITY = re.compile(
    r"(?<!\S)(?:(?P<clear>CAVOK|9999(?:NDV)?)|[MP]?(?P<metres>\d{4})(?:NDV|M|[NSEW]{1,2})?|(?P<km>\d\d?)KM"
    r"|[MP]?(?:(?P<whole>\d\d??) ??)??(?:(?P<over>\d)/(?P<under>[248]|16))?(?<=\d) ?SM)(?![^\s\"])"
)
_CLEAR_KM, _LONGEST_BODY = 10.0, 120


def recognises(text: str) -> bool:
    """Many tables quote each METAR beside a column of its visibility, which is then the one to read."""
    found = _DATED.search(text, 0, 100_000) or _UNDATED.search(text, 0, 100_000)
    return bool(found and not re.search(r"vsby|visib|\bvis\b|cn2", text[: found.start()], re.IGNORECASE))


def visibility_km(body: str) -> float:
    """The prevailing visibility in what follows a report's time, or NaN. A bound is taken as the value."""
    found = _VISIBILITY.search(_PAST_VISIBILITY.split(body, maxsplit=1)[0])
    if not found:
        return np.nan
    if found["clear"] or found["km"] or found["metres"]:
        return _CLEAR_KM if found["clear"] else float(found["km"] or int(found["metres"]) / 1000)
    return (int(found["whole"] or 0) + int(found["over"] or 0) / int(found["under"] or 1)) * units.MILES.km


def read(text: str, options: WeatherOptions) -> Reports:
    options.refuse(
        "METAR text", "time_column", "time_format", "visibility_column", "visibility_unit", "cn2_column"
    )
    if not (found := list(_DATED.finditer(text))):
        raise InputError(
            "its METAR reports give only the day of the month; put the date and time before each, "
            "as in 202401311250 METAR EGLL 311250Z ..., which is how Ogimet gives them"
        )
    ends = [*(each.start() for each in found[1:]), len(text)]
    km = np.array(
        [
            visibility_km(text[each.end() : min(end, each.end() + _LONGEST_BODY)])
            for each, end in zip(found, ends, strict=True)
        ]
    )
    rows = (
        np.cumsum(
            [
                text.count("\n", before, each.start())
                for before, each in zip([0, *(each.start() for each in found)], found, strict=False)
            ]
        )
        + 1
    )
    when = times.parse_times(["".join(each.groups()[:5]) for each in found], "")
    if np.isnat(when).any():
        raise InputError(*(f"row {row}: its date does not exist; mend it" for row in rows[np.isnat(when)]))
    stations = np.array([each[7] for each in found], object)
    dated = {each.end() for each in found}
    undated = sum(each.end() - 1 not in dated for each in _UNDATED.finditer(text))
    notes = [f"{undated} reports with no date before them were skipped"] * bool(undated)
    reports = Reports(
        "METAR", Kind.ARCHIVE, rows, when, stations, Column("METAR", km), units.KILOMETRES, notes=notes
    )
    # A correction replaces the report that it corrects.
    keys = list(zip(stations.tolist(), when.tolist(), strict=True))
    is_correction = [bool(each[6]) or text[each.end() : each.end() + 4] == " COR" for each in found]
    corrected = set(itertools.compress(keys, is_correction))
    return reports.take(
        np.array([own or key not in corrected for key, own in zip(keys, is_correction, strict=True)])
    )
