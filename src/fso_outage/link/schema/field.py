"""What is declared about a link field."""

import math
from dataclasses import dataclass, field
from typing import Any

from fso_outage.errors import suggestion


@dataclass(frozen=True)
class Field:
    """Flags, table headers, study keys, the explorer's controls, the docs and the SI value come from this."""

    name: str
    # What it gives. Fields that give the same quantity are its forms, and a link takes one of them.
    quantities: tuple[str, ...]
    label: str
    meaning: str
    typical: str = ""
    unit: str = ""
    # Far wider than real links need: the range is there to catch unit slips, which `hint` names.
    lowest: float = -math.inf
    highest: float = math.inf
    hint: str = ""
    # The usual values, over which the explorer's slider runs.
    span: tuple[float, float] = (0, 0)
    # For a field that is a word: each choice, with its other spellings.
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    default: Any = None
    # A field without which this one says nothing.
    partner: str | None = None
    # The quantities that it needs beside it, unless it is 0. An angle needs the distance too.
    needs: tuple[str, ...] = ()
    # For a field that sets both axes: the field of each.
    parts: tuple[str, ...] = ()
    # What else a table may call it, in words of any order and without the unit; with a factor if one applies.
    headers: tuple[str | tuple[str, float], ...] = ()
    # The `Channel` fields that it sets, and its factor to SI. An angle is also multiplied by the distance.
    sets: tuple[str, ...] = ()
    to_si: float = 1.0

    @property
    def is_angle(self) -> bool:
        return self.unit == "mrad"

    @property
    def phrase(self) -> str:
        """Its meaning, to stand inside a sentence."""
        return self.meaning[0].lower() + self.meaning[1:]

    def _cure(self, word: str) -> str:
        # `snow` is part of two choices, and the nearer spelling is no likelier to be meant.
        holding = [choice for choice in self.choices if len(word) > 3 and word.lower() in choice]
        return f"use {' or '.join(holding)}" if len(holding) > 1 else suggestion(word, self.choices)

    def problem(self, value: Any) -> str | None:
        """Why the value is impossible, if it is."""
        if self.choices:
            return None if value in self.choices else f"{str(value)!r} is unknown; {self._cure(str(value))}"
        if self.lowest <= value <= self.highest:
            return None
        return f"{value:g} is not between {self.lowest:g} and {self.highest:g}; {self.hint}"
