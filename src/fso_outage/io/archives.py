"""Unpacking zip and gzip files, and refusing the binary formats that are not read."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO

from fso_outage.errors import InputError
from fso_outage.limits import MOST_PACKED_FILES, MOST_TABLE_BYTES

ZIP_MARK, _GZIP_MARK = b"PK\x03\x04", b"\x1f\x8b"
# A zip of gzip files is usual. Nothing deeper is.
_MOST_NESTING = 2
_CONVERT = "export the columns that you need as CSV"
_UNPACK = "unpack it first"
# By a pattern of the file's first bytes: what it is, and what to do.
_UNSUPPORTED_FORMATS = {
    rb'\s*(\[\s*)?\{\s*"': ("a JSON file", "use CSV or xlsx"),
    rb"\xd0\xcf\x11\xe0": ("an old .xls or a password-protected workbook", "save it as .xlsx or CSV"),
    rb"%PDF": ("a PDF", "export the data as CSV"),
    rb"\x1f\x8b": ("compressed with gzip several times over", _UNPACK),
    rb"MATLAB \d": ("a MATLAB file", "use CSV or xlsx"),
    rb"CDF[\x01\x02\x05]": ("a NetCDF file", _CONVERT),
    rb"\x89HDF": ("a NetCDF-4 or HDF5 file", _CONVERT),
    rb"GRIB...[\x00-\x02]": ("a GRIB file", _CONVERT),
    rb"BUFR...[\x00-\x04]": ("a BUFR file", _CONVERT),
    rb"PAR1\x15": ("a Parquet file", _CONVERT),
    rb"\x93NUMPY": ("a numpy file", _CONVERT),
    rb"TDSm": ("a TDMS file", _CONVERT),
    rb"SQLite format 3": ("an SQLite database", _CONVERT),
    rb'"TOB[123]"': ("a binary Campbell table", "convert it to TOA5"),
    rb"(\xef\xbb\xbf)?\s*<\?xml": ("an XML file", _CONVERT),
    rb"BZh\d1AY": ("a bzip2 archive", _UNPACK),
    rb"\xfd7zXZ": ("an xz archive", _UNPACK),
    rb"7z\xbc\xaf": ("a 7z archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb".{257}ustar[\x00 ]": ("a tar archive", _UNPACK),
}


def refuse_other_formats(content: bytes) -> None:
    """Raise an error with advice if the first bytes are those of a format that is not read."""
    for mark, (kind, cure) in _UNSUPPORTED_FORMATS.items():
        if re.match(mark, content[:1024], re.DOTALL):
            raise InputError(f"it is {kind}, which is not read; {cure}")


def _zip_members(content: bytes) -> list[tuple[str, IO[bytes]]] | None:
    """The name and the open file of each member of a zip file. None if it is damaged, or is a workbook."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except zipfile.BadZipFile:
        return None
    if not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist()):
        return None
    # macOS adds hidden files of its own.
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not PurePosixPath(member.filename).name.startswith(".")
    ]
    if not 0 < len(members) <= MOST_PACKED_FILES:
        raise InputError(f"it holds {len(members):,} files; pack from 1 to {MOST_PACKED_FILES:,}")
    if any(member.flag_bits & 1 for member in members):
        raise InputError("it is a zip file with a password; unpack it first")
    return [(member.filename, archive.open(member)) for member in members]


def unpacked(content: bytes) -> list[tuple[str, bytes]]:
    """The name and the content of each file in a zip or gzip file. Any other file comes back unnamed."""
    bytes_left = MOST_TABLE_BYTES

    def files_in(name: str, packed: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        nonlocal bytes_left
        members: list[tuple[str, IO[bytes] | gzip.GzipFile]] = []
        if packed.startswith(_GZIP_MARK) and depth < _MOST_NESTING:
            members = [(name, gzip.GzipFile(fileobj=io.BytesIO(packed)))]
        elif packed.startswith(ZIP_MARK) and depth < _MOST_NESTING:
            members = [*(_zip_members(packed) or ())]
        if not members:
            yield name, packed
        for member, file in members:
            # The sizes that an archive states need not be true.
            inside = file.read(bytes_left + 1)
            bytes_left -= len(inside)
            if bytes_left < 0:
                raise InputError(
                    f"it unpacks to over the limit of {MOST_TABLE_BYTES / 2**20:g} MiB; split it"
                )
            yield from files_in(member, inside, depth + 1)

    try:
        return list(files_in("", content, 0))
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, NotImplementedError) as error:
        raise InputError(
            f"it cannot be unpacked ({error}); download it again, or unpack it yourself"
        ) from None
