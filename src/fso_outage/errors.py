"""What the package raises and warns with."""

import difflib
import sys
from collections.abc import Iterable

from fso_outage.prose import first_few

MOST_PROBLEMS_SHOWN = 20


class InputError(ValueError):
    """Input that cannot be used. It is a `ValueError`.

    Parameters
    ----------
    *problems : str
        Each says where a fault is and how to cure it. They stay in the attribute `problems`.

    Examples
    --------
    >>> from fso_outage import InputError, Link
    >>> try:
    ...     Link(distance_km=-1, cn2="high")
    ... except InputError as error:
    ...     print(len(error.problems))
    2
    """

    def __init__(self, *problems: str) -> None:
        self.problems = list(dict.fromkeys(problems))
        shown = self.problems[:MOST_PROBLEMS_SHOWN]
        if hidden := len(self.problems) - len(shown):
            shown.append(f"... and {hidden} more")
        super().__init__("\n".join(shown))

    def within(self, place: object) -> "InputError":
        """The same problems, each led by the file, row or key where it arose."""
        return InputError(*(f"{place}: {problem}" for problem in self.problems))


class ValidityWarning(UserWarning):
    """A result lies outside the range in which its model is known to hold.

    Examples
    --------
    To stop at such a result:

    >>> import warnings
    >>> from fso_outage import Link, ValidityWarning, outage_probability
    >>> with warnings.catch_warnings(action="error", category=ValidityWarning):
    ...     outage_probability(Link.preset("strong", beam_width_cm=10), snr_db=90)
    Traceback (most recent call last):
    fso_outage.errors.ValidityWarning: ...
    """


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The cure for an unknown word: the nearest choice, or else all of them."""
    choices = list(choices)
    nearest = difflib.get_close_matches(word.lower(), choices, n=1, cutoff=0.6)
    return f"did you mean {nearest[0]}?" if nearest else f"use one of {', '.join(choices)}"


def once_per_cause(faults: Iterable[tuple[object, str]], column: str | None = None) -> list[str]:
    """A problem for each cause among these faulty rows, which names the first row and lists the others.

    A fault is a row's number, and a reason of the form "what is wrong; the cure". Faults with the same cure
    have the same cause.
    """
    by_cure: dict[str, tuple[str, list[object]]] = {}
    for row, reason in faults:
        by_cure.setdefault(reason.rpartition("; ")[2], (reason, []))[1].append(row)
    problems = []
    for reason, (first, *others) in by_cure.values():
        problem = f"row {first}: {reason}" if column is None else f"row {first}, column {column}: {reason}"
        if len(others) == 1:
            problem += f" (likewise in row {others[0]})"
        elif others:
            problem += f" (likewise in {len(others):,} more rows: {first_few(others)})"
        problems.append(problem)
    return problems


def install_advice(*packages: str) -> str:
    """The cure for missing packages. It works wherever, and however, this one was installed."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"run: {python} -m pip install {' '.join(packages)}"
