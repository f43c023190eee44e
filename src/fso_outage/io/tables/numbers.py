"""Numbers as people type them: decimal commas, grouped digits, typographic minus signs."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from fso_outage.errors import InputError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
# 1,550 and 1.550 are each a thousand-odd in some countries and one and a half in others.
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[., '’])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?")
# 2×10^-14, 2·10⁻¹⁴ and 10^-14. Where the superscript was lost, as in 2x10-14, the sign shows it.
_POWER_OF_TEN = re.compile(
    r"(?:([+-]?[\d.,]+) ?[x×X*·⋅] ?10(?: ?(?:\^|\*\*)|(?=-))|10 ?(?:\^|\*\*)) ?[({]?([+-]?\d+)[)}]?"
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_INFINITIES = ("inf", "infinity", "∞")
_MARKS = {"point": ".", "comma": ","}


def _tidy(cell: str) -> str:
    if not cell.isascii():
        # Superscripts are marked first: folding them would turn 10³ into 103.
        cell = re.sub(
            f"[{_SUPERSCRIPTS}]+", lambda raised: "^" + unicodedata.normalize("NFKC", raised[0]), cell
        )
        folded = (c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in cell)
        cell = "".join(folded).translate({0x2212: "-", 0x2013: "-", 0x200B: None, 0xFEFF: None})
    # A leading apostrophe is how a spreadsheet marks a number stored as text.
    cell = cell.strip().removeprefix("'")
    if "10" in cell and (power := _POWER_OF_TEN.fullmatch(cell)):
        return f"{power[1] or 1}e{power[2]}"
    return cell


@dataclass(frozen=True)
class NumberStyle:
    """A table's decimal mark.

    It is "" if no cell shows one, so that a point is taken as decimal, and None if that is in doubt.
    """

    decimal: str | None

    @classmethod
    def of(cls, cells: Iterable[str], delimiter: str | None, chosen: str | None) -> "NumberStyle":
        """The style that --decimal chose, or else the one that the cells show."""
        if chosen is not None:
            if chosen not in _MARKS:
                raise InputError(f"--decimal {chosen} is unknown; use point or comma")
            return cls(_MARKS[chosen])
        seen = set()
        for cell in map(_tidy, set(cells)):
            if not _AMBIGUOUS.fullmatch(cell) and _PLAIN.fullmatch(cell.replace(",", ".")):
                seen |= {mark for mark in ".," if mark in cell}
        if len(seen) == 1:
            return cls(seen.pop())
        return cls("" if not seen and delimiter != ";" else None)

    def parse(self, cell: str, *, endless: bool = False) -> float | None:
        """The cell's number, or None for a blank. `endless` allows infinity.

        Raises a ValueError that says what to write instead.
        """
        text = self.plain_text(cell, endless=endless)
        return float(text) if text else None

    def plain_text(self, cell: str, *, endless: bool = False) -> str:
        """The same number as Python writes one, with the digits that the cell has. A blank gives ""."""
        text = _tidy(cell)
        if not text:
            return ""
        if endless and text.lower() in _INFINITIES:
            return "inf"
        if _AMBIGUOUS.fullmatch(text):
            mark = text[-4]
            # With no sign of another habit, a point is a decimal point.
            if self.decimal == mark or (self.decimal == "" and mark == "."):
                return text.replace(",", ".")
            if self.decimal:
                return text.replace(mark, "")
            raise ValueError(
                f"{text!r} may be {text.replace(mark, '')} or {float(text.replace(',', '.')):g}; "
                "say which mark is decimal with --decimal point or --decimal comma"
            )
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped["group"], "")
        if not _PLAIN.fullmatch(text := text.replace(",", ".")):
            raise ValueError(
                f"{cell.strip()[:40]!r} is not a number; write one such as 2.5 or 2e-14, with no unit"
            )
        return text


def plain_numbers(cells: list[str], delimiter: str | None, chosen: str | None) -> list[float] | None:
    """The numbers of a column whose cells are all blank (NaN) or plain, read quickly. Otherwise None."""
    if (
        chosen not in (None, "point")
        or (chosen is None and delimiter == ";")
        or _NOT_PLAIN.search("".join(cells))
    ):
        return None
    try:
        return [float(cell or "nan") for cell in cells]
    except ValueError:
        return None
