"""Which of our curves a printed one may be, going by its name."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from fso_outage.analysis.comparison.options import Options
from fso_outage.analysis.questions import Column, Question
from fso_outage.io.published.curve_names import fields_in
from fso_outage.link.model import Link
from fso_outage.link.schema import FIELDS, overlay, without
from fso_outage.link.schema.requirements import WHOLE_CHANNEL
from fso_outage.metrics.columns import Columns, gather
from fso_outage.paper.optimisation import paper_optimum_columns

Fields = dict[str, Any]
# The paper gives every jitter, boresight and beam width in this.
LEGEND_UNIT = "cm"


def fig4_columns(link: Link) -> Columns:
    return gather(
        link,
        lambda block: {
            name: values[block.rows] for name, values in paper_optimum_columns(block.channel).items()
        },
    )


# `design` gives Eq. (24) at the larger jitter, but Fig. 4 draws it at the horizontal one.
_FIG4 = Question(
    "fig4",
    WHOLE_CHANNEL,
    "fso_outage.paper.printed.candidates:fig4_columns",
    (Column("paper_beam_width_cm", "The minimum of Eq. (23)"), Column("eq24_beam_width_cm", "Eq. (24)")),
    seconds=1e-3,
)


@dataclass(frozen=True)
class Kind:
    """One kind of line in a figure. `words` is a pattern by which a curve's name shows it."""

    label: str
    options: Options
    words: str = ""
    # What it changes in the figure's links.
    fields: Fields = field(default_factory=dict)


def _equation(number: int) -> str:
    return rf"eq\w*\W*{number}"


_OUTAGE = Options("snr_db", "outage")
_ASYMPTOTE = replace(_OUTAGE, method=["asymptotic"])
# A steady beam that lies well inside the aperture loses nothing.
_NO_POINTING = {
    **dict.fromkeys(("jitter_x_cm", "jitter_y_cm", "boresight_x_cm", "boresight_y_cm"), 0.0),
    "beam_width_cm": FIELDS["beam_width_cm"].lowest,
    "overlap": "exact",
}
_OUTAGE_KINDS = (
    Kind("the exact outage", _OUTAGE, r"exact|simul|monte|\bmc\b"),
    Kind("Eq. (20)", _ASYMPTOTE, f"asympt|{_equation(20)}"),
)
# Where a name fits two kinds, the first holds.
KINDS = {
    "fig2": (
        Kind("Eq. (22)", _ASYMPTOTE, rf"(no|without)\W*pointing|{_equation(22)}", _NO_POINTING),
        *_OUTAGE_KINDS,
    ),
    "fig3": (Kind("Eq. (23)", Options("distance_km", "pointing_loss_db")),),
    "fig4": (
        Kind("Eq. (24)", Options("jitter_x_cm", "eq24_beam_width_cm", question=_FIG4), _equation(24)),
        Kind(
            "the minimum of Eq. (23)",
            Options("jitter_x_cm", "paper_beam_width_cm", question=_FIG4),
            f"numeric|minimum|{_equation(23)}",
        ),
    ),
    "fig5": _OUTAGE_KINDS,
    # Its x is a ratio, which each curve's horizontal jitter turns into this field.
    "fig6": (Kind("Eq. (23)", Options("jitter_y_cm", "pointing_loss_db")),),
    "fig7": (Kind("Eq. (25)", Options("boresight_x_cm", "boresight_loss_db")),),
}


@dataclass(frozen=True)
class Candidate:
    """One of our curves, with the fields that a printed curve's name gives in place of its own."""

    kind: Kind
    weather: str
    # The fields that tell the figure's curves apart, and all of them.
    case: Fields
    link: Fields
    # How many of the name's values differ from the config's.
    changes: int

    def __str__(self) -> str:
        settings = [
            f"{name}={value if isinstance(value, str) else f'{value:g}'}" for name, value in self.case.items()
        ]
        return ", ".join([self.kind.label, self.weather, *([] if self.kind.fields else settings)])


def _mentioned(patterns: list[str], names: list[str]) -> list[int]:
    """The places of the patterns that the first telling name holds, or else of all."""
    for name in names:
        text = name.replace("_", " ")
        if found := [place for place, each in enumerate(patterns) if each and re.search(each, text, re.I)]:
            return found
    return []


def _changes(link: Fields, named: Fields) -> int:
    return sum(
        link.get(part) != value for name, value in named.items() for part in FIELDS[name].parts or [name]
    )


def candidates(figure: str, links: dict[str, Any], curve: str, file: str) -> list[Candidate]:
    """`links` holds the figure's `link`, `weathers` and `cases`, as the config gives them."""
    kinds, weathers, (named, _) = KINDS[figure], links["weathers"], fields_in(curve, LEGEND_UNIT)
    if places := _mentioned([kind.words for kind in kinds], [curve, file]):
        kinds = (kinds[places[0]],)
    patterns = [rf"(?<!\w){re.escape(name.replace('_', ' '))}(?!\w)" for name, _ in weathers]
    if places := _mentioned(patterns, [curve, file]):
        weathers = [weathers[place] for place in places]
    found: dict[str, Candidate] = {}
    for kind in kinds:
        along_x = [str(kind.options.x)]
        cases = [
            without({name: value for name, value in case.items() if name in FIELDS}, along_x)
            for case in links["cases"]
        ]
        for weather, air in weathers:
            for case in {str(case): case for case in cases}.values():
                own = overlay(links["link"], air, case)
                link = without(overlay(own, named, kind.fields), along_x)
                candidate = Candidate(kind, weather, overlay(case, named), link, _changes(own, named))
                found.setdefault(f"{kind.label} {weather} {sorted(link.items())}", candidate)
    return list(found.values())
