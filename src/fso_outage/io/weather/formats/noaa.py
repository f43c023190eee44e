"""NOAA's hourly archives: ISD as CSV or raw, LCD and GHCNh."""

import dataclasses
import re

import numpy as np

from fso_outage.arrays import Array
from fso_outage.errors import InputError
from fso_outage.io.tables.table import Table
from fso_outage.io.weather import columns, headers, unit_inference, units
from fso_outage.io.weather.columns import Layout
from fso_outage.io.weather.reports import Kind, Reports, WeatherOptions
from fso_outage.io.weather.unit_inference import GREATEST_VISIBILITY_KM

_ERRONEOUS_CODES = ("3", "7")
_ISD_MISSING = "999999"
_CAVOK_METRES = "10000"
_ISD = Layout("NOAA ISD", Kind.ARCHIVE, ("date",), "vis", units.METRES, station=("station",), place=("name",))


def is_isd(table: Table) -> bool:
    """Whether it has ISD's columns and its visibility in four parts. Other tables have the same names."""
    return headers.has(table, "date", "vis") and any(
        re.fullmatch(r"\d{6},.,.,.", cell) for cell in headers.cells_of(table, "vis")
    )


def _isd_metres(visibility: str, ceiling: str) -> str:
    """The visibility in metres from a row's VIS and CIG cells, or "" if it is missing or erroneous."""
    metres, quality, *_ = [*visibility.split(","), ""]
    if metres == _ISD_MISSING:
        # CAVOK is reported in place of a visibility of 10 km or more.
        return _CAVOK_METRES if ceiling.endswith("Y") else ""
    return "" if quality in _ERRONEOUS_CODES else metres


def read_isd(table: Table, options: WeatherOptions) -> Reports:
    """Read the Integrated Surface Database as CSV, which NOAA calls Global Hourly."""
    written = headers.cells_of(table, "vis")
    metres = list(map(_isd_metres, written, headers.cells_of(table, "cig")))
    # A type of report that never has a visibility, such as a day's summary, says nothing of the sensor.
    types = headers.cells_of(table, "reporttype")
    observing = {kind for kind, cell in zip(types, metres, strict=True) if cell} or set(types)
    table = table.with_column(headers.words_of(table).index("vis"), metres)
    reports = columns.read(table.where(kind in observing for kind in types), options, _ISD)
    flagged = [
        int(cell[:6])
        for cell, used in zip(written, metres, strict=True)
        if not used and re.match(r"(?!999999)\d{6},", cell)
    ]
    if foggy := sum(each < 1000 for each in flagged):
        reports.notes.append(
            f"NOAA flags {len(flagged)} of the visibilities as erroneous, {foggy} of them under 1 km, "
            "and they count as missing"
        )
    return reports


# The length of what follows, the station's two numbers, the time, and after the source the position.
_RAW_ISD_START = re.compile(r"\d{4}[\dA-Z]{6}\d{17}.[+-]\d{5}[+-]\d{6}")
_RAW_ISD_HEADER = ["STATION", "DATE", "REPORT_TYPE", "CIG", "VIS"]
_RAW_ISD_VISIBILITY_END = 87


def is_raw_isd(text: str) -> bool:
    return bool(_RAW_ISD_START.match(text.lstrip()))


def read_raw_isd(text: str, options: WeatherOptions) -> Reports:
    """Read the Integrated Surface Database in its fixed-width form, as the rows of the CSV form."""
    table = Table(_RAW_ISD_HEADER, [], [], [], None)
    lines = [(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    for number, line in lines:
        if not _RAW_ISD_START.match(line) or (len(line) < _RAW_ISD_VISIBILITY_END and number != lines[-1][0]):
            raise InputError(
                f"row {number}: it is not a line of raw ISD, as the first is; remove it, "
                "or download the file again"
            )
        visibility = ",".join([line[78:84], *line[84:87]]) if len(line) >= _RAW_ISD_VISIBILITY_END else ""
        table.rows.append([line[4:15], line[15:27], line[41:46], line[77:78], visibility])
        table.row_numbers.append(number)
    return dataclasses.replace(read_isd(table, options), format="NOAA ISD, raw")


_LCD_VISIBILITY = "hourlyvisibility"
# Only files older than version 2 misspell it so.
_LCD_OLD_REPORT_TYPE = "reporttpye"
# Such as 72219013874, A0002453848 or WBAN:13874. A spreadsheet may have made the first 7.2219E+10.
_LCD_1_STATION = re.compile(r"(WBAN\W*|[A-Z])?\d[\d.,E+-]*", re.IGNORECASE)
# A country's two letters, a network's code and eight characters, such as USW00014939.
_LCD_2_STATION = re.compile(r"[A-Z]{2}(?=.*\d)[A-Z\d-]{9}", re.IGNORECASE)
_LCD_VERSIONS = {units.MILES: "NOAA LCD version 1", units.KILOMETRES: "NOAA LCD version 2"}


def is_lcd(table: Table) -> bool:
    return headers.has(table, _LCD_VISIBILITY, "date")


def _lcd_unit(station: str, values: Array) -> units.Unit | None:
    """The unit of the LCD version that uses such station codes, or else the unit that the values suggest."""
    if _LCD_1_STATION.fullmatch(station):
        return units.MILES
    if _LCD_2_STATION.fullmatch(station):
        return units.KILOMETRES
    return unit_inference.customary_unit(values)


def read_lcd(table: Table, options: WeatherOptions) -> Reports:
    """Read Local Climatological Data. Version 1 is in miles and version 2 in km, under the same header."""
    types = headers.cells_of(table, "reporttype", _LCD_OLD_REPORT_TYPE)
    rows = zip(types, headers.cells_of(table, _LCD_VISIBILITY), strict=True)
    # A synoptic report with no visibility says nothing about the sensor, unlike a blank hourly one.
    table = table.where(kind not in ("SOD", "SOM") and (kind != "FM-12" or bool(cell)) for kind, cell in rows)
    reports = columns.read(
        table, options, Layout("NOAA LCD", Kind.ARCHIVE, (), _LCD_VISIBILITY, place=("name",))
    )
    if reports.visibility is None or headers.word_of(reports.visibility.header) != _LCD_VISIBILITY:
        return reports
    found = {_lcd_unit(station, reports.visibility.values) for station in set(reports.stations.tolist())}
    if headers.has(table, _LCD_OLD_REPORT_TYPE):
        found = {units.MILES}
    if len(found - {None}) > 1:
        raise InputError(
            "it joins rows of version 1, in miles, and of version 2, in km; give them as separate files"
        )
    unit = next(filter(None, found), None)
    if unit is None:
        return reports
    return dataclasses.replace(reports, format=_LCD_VERSIONS.get(unit, reports.format), unit=unit)


_GHCNH_TIME = ("year", "month", "day", "hour", "minute")
_GHCNH_ONLY_COLUMNS = ("visibilitymeasurementcode", "visibilityreporttype", "visibilitysourcecode")
# By Table 3 of NOAA's documentation. From the other sources, the same code means that all checks were passed.
_GHCNH_REMOVED_CODE = "5"
_GHCNH_SOURCES_THAT_REMOVE = ("220", "221", "222", "223", "347", "348")
_GHCNH_GREATEST_METRES = 100_000
_GHCNH = Layout(
    "NOAA GHCNh",
    Kind.ARCHIVE,
    _GHCNH_TIME,
    "visibility",
    units.KILOMETRES,
    station=("stationid", "station"),
    place=("stationname",),
)
# The columns that are kept, of over 200.
GHCNH_COLUMNS = {
    *_GHCNH_TIME,
    "date",
    "visibility",
    "visibilityqualitycode",
    *_GHCNH_ONLY_COLUMNS,
    *_GHCNH.station,
    *_GHCNH.place,
}


def is_ghcnh(table: Table) -> bool:
    # Decoded ISD has a quality code of that name too, beside metres.
    return (
        headers.has(table, "visibility", "visibilityqualitycode")
        and headers.first_of(table, *_GHCNH_ONLY_COLUMNS) is not None
    )


def _is_rejected(quality: str, source: str) -> bool:
    return quality in _ERRONEOUS_CODES or (
        quality == _GHCNH_REMOVED_CODE and source in _GHCNH_SOURCES_THAT_REMOVE
    )


def _sources_in_metres(values: Array, sources: Array) -> list[str]:
    """The sources whose values are impossible as km and usual as metres, beside others that are in km."""
    in_metres, in_km = [], []
    for source in sorted(set(sources.tolist())):
        own = values[(sources == source) & (values >= 0)]
        impossible = own[own > GREATEST_VISIBILITY_KM]
        if len(impossible) > len(own) / 2 and np.ptp(impossible) > 0 and own.max() <= _GHCNH_GREATEST_METRES:
            in_metres.append(source)
        elif len(own):
            in_km.append(source)
    return in_metres if in_km else []


def read_ghcnh(table: Table, options: WeatherOptions) -> Reports:
    """Read the hourly Global Historical Climatology Network."""
    # A spreadsheet or pandas may have written the codes as 5.0.
    qualities, sources = (
        [cell.removesuffix(".0") for cell in headers.cells_of(table, word)]
        for word in ("visibilityqualitycode", "visibilitysourcecode")
    )
    cells = zip(headers.cells_of(table, "visibility"), qualities, sources, strict=True)
    kept = ["" if _is_rejected(quality, source) else cell for cell, quality, source in cells]
    reports = columns.read(
        table.with_column(headers.words_of(table).index("visibility"), kept), options, _GHCNH
    )
    asked = units.unit_named(options.visibility_unit or "km")
    if reports.visibility is None or not reports.unit == asked == units.KILOMETRES:
        return reports
    source_of_row = dict(zip(table.row_numbers, sources, strict=True))
    source_of_report = np.array([source_of_row[row] for row in reports.rows], object)
    for source in _sources_in_metres(reports.visibility.values, source_of_report):
        reports.visibility.values[source_of_report == source] *= units.METRES.km
        reports.notes.append(
            f"the visibilities from source {source or 'unknown'} are impossible in km, so they were read in "
            "metres, and the others in km"
        )
    return reports
