"""Reading the reports of each source that a user gives: a file, an archive of files or a DataFrame."""

import dataclasses
import os
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, TypeAlias, cast

from fso_outage.errors import InputError
from fso_outage.io import archives, files
from fso_outage.io.files import source_name
from fso_outage.io.tables.reading import NoSuchTableError, decode_content
from fso_outage.io.tables.table import FrameTable, is_frame
from fso_outage.io.weather import formats
from fso_outage.io.weather.formats import services, typical_year
from fso_outage.io.weather.reports import Reports, WeatherOptions
from fso_outage.limits import MOST_TABLE_BYTES
from fso_outage.prose import first_few

if TYPE_CHECKING:
    import pandas as pd

FilePath: TypeAlias = str | os.PathLike[str]
Weather: TypeAlias = "FilePath | Sequence[FilePath] | Iterator[FilePath] | pd.DataFrame"
FRAME_NAME = "the DataFrame"


def _from_frame(frame: "pd.DataFrame", options: WeatherOptions) -> Reports:
    """A DataFrame's reports. An index of times is the time, and any other named index is a column."""
    if not frame.size:
        raise InputError("it is empty; give at least one row")
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    is_numbered = len(levels) == 1 and levels[0].dtype.kind in "iu"
    labels = list(frame.index if is_numbered else range(len(frame)))
    frame = frame.copy(deep=False)
    for level in levels:
        is_time = level.dtype.kind == "M" or str(level.dtype).startswith("period")
        name = str(level.name) if level.name is not None and level.name not in frame else "the index"
        if is_time or name != "the index":
            frame[name] = level.to_numpy()
        if is_time and options.time_column is None and not typical_year.is_tmy3(FrameTable(frame, [])):
            options = dataclasses.replace(options, time_column=name)
    return formats.read_table(FrameTable(frame, labels).as_text(), options)


def _from_content(content: bytes, options: WeatherOptions, *, has_siblings: bool) -> Reports:
    try:
        source, notes = decode_content(content, options.encoding)
    except InputError as error:
        if has_siblings:
            raise NoSuchTableError(*error.problems) from None
        raise
    reports = formats.read(source, options)
    return dataclasses.replace(reports, notes=notes + reports.notes)


def _from_file(path: str | os.PathLike[str], options: WeatherOptions) -> list[tuple[str, Reports]]:
    """The reports of each member of an archive. One that holds no weather, such as a README, is left out."""
    members = archives.unpacked(files.read_bytes(path, MOST_TABLE_BYTES))
    members = [
        each for each in members if PurePosixPath(each[0]).name.startswith(services.DWD_DATA_MEMBER)
    ] or members
    found = []
    others = dict[str, InputError]()
    for member, content in members:
        try:
            found.append((member, _from_content(content, options, has_siblings=len(members) > 1)))
        except NoSuchTableError as error:
            others[member] = error.within(member) if member else error
        except InputError as error:
            raise (error.within(member) if member else error) from None
    if not found:
        raise InputError(*(problem for error in others.values() for problem in error.problems))
    if others:
        found[0][1].notes.append(
            f"no weather was found in the archive's other files ({first_few(list(others))})"
        )
    return found


def _paths(weather: object) -> list[FilePath]:
    """The distinct paths that were given, as one path or as several."""
    paths = list(weather) if isinstance(weather, list | tuple | Iterator) else [weather]
    if others := [each for each in paths if not isinstance(each, str | os.PathLike)]:
        raise TypeError(
            f"expected a path, a list of paths or one DataFrame, not a {type(others[0]).__name__}"
        )
    if not paths:
        raise InputError("the list of weather files is empty; give at least one")
    return list(dict.fromkeys(cast(list[FilePath], paths)))


def read_sources(weather: Weather, options: WeatherOptions) -> dict[str, Reports]:
    """The reports of each file, by the name that a message gives it."""
    found: dict[str, Reports] = {}
    if is_frame(weather):
        try:
            return {FRAME_NAME: _from_frame(cast("pd.DataFrame", weather), options)}
        except InputError as error:
            raise error.within(FRAME_NAME) from None
    for path in _paths(weather):
        name = source_name(path)
        try:
            members = _from_file(path, options)
        except InputError as error:
            raise error.within(name) from None
        for member, reports in members:
            found[f"{name}: {member}" if len(members) > 1 else name] = reports
    return found
