"""What the user is told beside a result: notes, warnings and the problems with a link.

Each is an object until the last step, where a command, a study, the explorer or Python words it in its own
notation.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from fso_outage.arrays import Array

# Between the sentences of one `warnings` cell.
SEPARATOR = "; "
Severity = Literal["note", "warning", "error"]


class Notation(NamedTuple):
    """How one way in writes a field, and a field with a value."""

    field: Callable[[str], str]
    setting: str

    def written(self, name: str, value: str) -> str:
        """A field or an option with this value."""
        return self.setting.format(field=self.field(name), value=value)


def flag(name: str) -> str:
    """The command-line flag of a field or an option."""
    return "--" + name.replace("_", "-")


FLAGS = Notation(flag, "{field} {value}")
YAML = Notation(str, "{field}: {value}")
PYTHON = Notation(str, '{field}="{value}"')


@dataclass(frozen=True, eq=False)
class Diagnostic:
    """One thing to tell the user.

    Attributes
    ----------
    code
        Names its kind, the same in every way in.
    message
        The sentence. In it, ``{field}`` stands for the first of `fields`, and ``{field=x}`` for setting
        that field to x. Another field is set by its name, as in ``{wave=x}``.
    fields
        The link fields that it is about. The first is the one to change.
    rows
        True at the points that it holds for. None means all of them.
    results
        The questions whose answers it bears on. Empty means all of them.
    source
        The file that it is about, if any.
    """

    code: str
    severity: Severity
    message: str
    fields: tuple[str, ...] = ()
    rows: "Array | None" = None
    results: tuple[str, ...] = ()
    source: str = ""

    def within(self, source: object) -> "Diagnostic":
        return replace(self, source=str(source))

    def text(self, notation: Notation = PYTHON) -> str:
        """The sentence, with its field written in this notation."""

        def written(placeholder: re.Match[str]) -> str:
            name, value = self.fields[0] if placeholder[1] == "field" else placeholder[1], placeholder[2]
            return notation.written(name, value) if value else notation.field(name)

        sentence = (
            re.sub(r"\{(field|\w+(?==))(?:=(\w+))?\}", written, self.message) if self.fields else self.message
        )
        return f"{self.source}: {sentence}" if self.source else sentence


def distinct(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The first of those that say the same."""
    found: dict[tuple[str, tuple[str, ...]], Diagnostic] = {}
    for each in diagnostics:
        found.setdefault((each.message, each.fields), each)
    return list(found.values())


def sentences_in(cell: str) -> list[str]:
    """The warnings in a cell of a finished table's `warnings` column."""
    return cell.split(SEPARATOR) if cell else []
