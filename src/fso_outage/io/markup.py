"""Small tables as Markdown."""

import re
from collections.abc import Iterable, Sequence


def escape_markdown(text: object) -> str:
    """Text that stays text in a Markdown table."""
    return re.sub(r"([\\`*\[\]<|$&]|(?<!\w)_|_(?!\w))", r"\\\1", " ".join(str(text).split()))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *([escape_markdown(cell) for cell in row] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)
