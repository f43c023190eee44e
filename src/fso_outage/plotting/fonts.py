"""Fallback fonts for letters that the figures' own fonts lack, such as Chinese, or else a warning."""

import contextlib
import functools
import logging
import warnings
from collections.abc import Iterator

import matplotlib as mpl
from matplotlib import cbook, font_manager, ft2font
from matplotlib.figure import Figure
from matplotlib.text import Text

from fso_outage.prose import first_few

# Like a journal's Times. It also embeds in a PDF three times faster than DejaVu, which fills its gaps.
FAMILIES = ("STIXGeneral", "DejaVu Sans")
_log = logging.getLogger(__name__)


def _missing_letters(letters: set[str], path: str) -> set[str]:
    try:
        font = ft2font.FT2Font(path)
    except (OSError, RuntimeError):
        return letters
    return {letter for letter in letters if not font.get_char_index(ord(letter))}


@functools.lru_cache(maxsize=16)
def _installed_families(letters: frozenset[str]) -> tuple[list[str], set[str]]:
    """Installed fonts that have some of these letters, and the letters that none has."""
    families = []
    left = set(letters)
    # Matplotlib's own list of fonts misses any that were installed after its first run.
    paths = sorted(font_manager.findSystemFonts(), key=lambda path: ("regular" not in path.lower(), path))
    for path in paths:
        # A font of colour pictures, or one of placeholders, draws no letters here.
        if not left or "emoji" in path.lower() or "lastresort" in path.lower():
            continue
        if (still := _missing_letters(left, path)) != left:
            font_manager.fontManager.addfont(path)
            families.append(ft2font.FT2Font(path).family_name)
            left = still
    return families, left


def _add_fallback_fonts(drawing: Figure) -> list[str]:
    """Give each text the fonts that it needs. It returns the texts that will still have gaps."""
    incomplete = []
    for text in drawing.findobj(Text):
        letters = {letter for letter in text.get_text() if not letter.isascii()}
        for family in FAMILIES:
            if letters:
                letters = _missing_letters(letters, font_manager.findfont(family))
        if not letters:
            continue
        families, left = _installed_families(frozenset(letters))
        text.set_fontfamily([*FAMILIES, *families])
        # Many such fonts have PostScript outlines, which a PDF cannot hold as TrueType.
        mpl.rcParams["pdf.fonttype"] = 3
        # Beside mathematics, matplotlib uses no other font.
        if left or cbook.is_math_text(text.get_text()):
            incomplete.append(" ".join(text.get_text().split()))
    return list(dict.fromkeys(incomplete))


@contextlib.contextmanager
def fallback_fonts(drawing: Figure) -> Iterator[None]:
    """A context for saving a figure with fallback fonts. Enter it inside the figure's `rc_context`.

    If some letters have no font, one warning replaces matplotlib's warning for each letter.
    """
    if incomplete := _add_fallback_fonts(drawing):
        _log.warning(
            "a figure shows boxes for some letters of %s, as it has no font for them; write such names in "
            "Latin letters, or install a font that has them, such as Noto Sans CJK for Chinese, delete the "
            "figure and run again",
            first_few([repr(text[:60]) for text in incomplete]),
        )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        yield
