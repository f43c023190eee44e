"""The cells of an xlsx workbook, as text."""

import io
import itertools
import warnings
import zipfile
from typing import TYPE_CHECKING

import openpyxl

from fso_outage.errors import InputError, suggestion
from fso_outage.limits import MOST_TABLE_BYTES, MOST_WORKBOOK_CELLS

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet


def _text(cell: "ReadOnlyCell", formula: object) -> str:
    if cell.value is not None:
        return str(cell.value)
    # A formula that was never calculated shows as itself, so that it cannot pass for one that gave "".
    return "" if formula is None or cell.data_type == "str" else str(formula)


def _sheet_rows(values: "ReadOnlyWorksheet", formulas: "ReadOnlyWorksheet | None") -> list[list[str]]:
    rows = []
    cells = 0
    # Some programs store a wrong size for the sheet.
    values.reset_dimensions()
    if formulas is not None:
        formulas.reset_dimensions()
    sources = formulas.values if formulas is not None else ()
    for row, source in itertools.zip_longest(values.rows, sources, fillvalue=()):
        cells += len(row) + 1
        if cells > MOST_WORKBOOK_CELLS:
            raise InputError(f"it has over {MOST_WORKBOOK_CELLS:,} cells; save it as CSV")
        rows.append(
            [_text(*pair) for pair in zip(row, itertools.chain(source, itertools.repeat(None)), strict=False)]
        )
    return rows


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    return any(b"</f>" in sheet or b":f>" in sheet for sheet in sheets)


def read_sheets(content: bytes, only: str | None) -> dict[str, list[list[str]]]:
    """The rows of the named sheet, or of every visible one."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > MOST_TABLE_BYTES:
            raise InputError(f"it unpacks to over {MOST_TABLE_BYTES / 2**20:g} MiB; split it")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            formulas = None
            if _has_formulas(archive):
                formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            if only is not None and only not in book.sheetnames:
                raise InputError(f"it has no sheet {only!r}; {suggestion(only, book.sheetnames)}")
            visible = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
            names = [only] if only else visible
            return {name: _sheet_rows(book[name], formulas and formulas[name]) for name in names}
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many unrelated types for a damaged file
        raise InputError(
            f"it is a damaged zip file, or no readable xlsx workbook ({error}); download it again, "
            "or save it as .xlsx or CSV"
        ) from None
