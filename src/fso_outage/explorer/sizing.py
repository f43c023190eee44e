"""The best beam and the budget. They take searches, so the page asks for them after the curve."""

from typing import Any

from fso_outage import InputError
from fso_outage.analysis.design.budget import budget_table, longest_distance_sentence
from fso_outage.analysis.questions import BEST_BEAM, BUDGET
from fso_outage.analysis.sweep import Results, ask
from fso_outage.explorer.curves import answer
from fso_outage.explorer.diagnostics import on_longest_distance
from fso_outage.explorer.fields import Fields, as_text, equivalents, link_of, place_on, used
from fso_outage.explorer.limits import (
    can_search,
)
from fso_outage.explorer.scene import Scene
from fso_outage.link.model import require
from fso_outage.link.schema import FIELDS, missing_fields, overlay, quantities_of
from fso_outage.link.schema.fields import MRAD
from fso_outage.link.schema.forms import FORMS
from fso_outage.link.schema.requirements import WHOLE_CHANNEL
from fso_outage.metrics.result_warnings import ResultWarning

# These are about the paper's answer, which the page does not show.
_NOT_SHOWN = (
    ResultWarning.NO_POWER_LAW.code,
    ResultWarning.FIT_TOO_NARROW.code,
    ResultWarning.NO_PAPER_SNR.code,
)


def _searchable(fields: Fields, command: str) -> None:
    if "target_outage" in fields and not can_search(fields):
        raise InputError(f"the search is too slow for this page; use the command fso-outage {command}")


def design_fields(scene: Scene) -> Fields:
    """What `design` is given. Raises `InputError` if the link has no best beam."""
    require(link_of(scene.fields), BEST_BEAM.requirements)
    return used(scene.fields, BEST_BEAM.requirements)


def budget_fields(scene: Scene) -> Fields:
    """What `budget` is given. An SNR settles the power over the sensitivity, so without one, 0 dBm serves."""
    fields = overlay({"sensitivity_dbm": 0.0}, scene.fields)
    if {"snr_db", "mean_snr_db"} & fields.keys():
        if "responsivity_a_per_w" in fields:
            raise InputError(
                "a receiver's budget starts from a power; give transmit_power_dbm in place of the SNR"
            )
        if (power := equivalents(fields).get("transmit_power_dbm")) is None:
            missing = [each.names[0] for each in missing_fields(fields, WHOLE_CHANNEL)]
            if "threshold" not in quantities_of(fields):
                missing.append("threshold_snr_db")
            raise InputError(f"to turn the mean SNR into a power, the link needs {', '.join(missing)}")
        fields = overlay(fields, {"transmit_power_dbm": float(as_text(power))})
    require(link_of(fields), BUDGET.requirements)
    return used(fields, BUDGET.requirements)


def _sentences(results: Results) -> list[str]:
    return [each.text() for each in results.warnings if each.code not in _NOT_SHOWN]


def _best_beam(scene: Scene) -> dict[str, Any]:
    fields = design_fields(scene)
    _searchable(fields, "design")
    best = ask(link_of(fields), BEST_BEAM.given(width_only=True))
    width = best.columns["optimum_beam_width_cm"].item()
    # In the link's own form, since an angle and a width differ once the distance changes.
    form = next((name for name in FORMS["beam_width"] if name in scene.fields), "beam_width_cm")
    field = FIELDS[form]
    if field.is_angle:
        own = best.columns["optimum_divergence_mrad"].item() * MRAD / field.to_si
    else:
        own = best.columns[f"optimum_{form}"].item()
    moved = overlay(scene.fields, {form: own})
    require(link_of(moved), BEST_BEAM.requirements)
    others = equivalents(moved)
    in_own_form = "" if form == "beam_width_cm" else f" ({field.label}: {as_text(own, 4)} {field.unit})"
    sentence = (
        f"An outage of {as_text(fields['target_outage'])} needs the least power "
        f"with a beam radius of {as_text(width, 4)} cm{in_own_form}."
    )
    found = {"width_cm": width, "sentence": sentence, "warnings": _sentences(best)}
    if "mean_snr_db" in scene.fields:
        limit = "The chart cannot show that, because a mean SNR does not fall when the beam widens."
        return found | {"sentence": f"{sentence} {limit}"}
    return found | {
        "as_edit": (form, as_text(own, 4)),
        "place": place_on(scene.x_axis.name, moved, others, scene.metric.requirements),
        "value": float(answer(scene.metric, moved).values[0]),
    }


def _budget(scene: Scene) -> dict[str, Any]:
    fields = budget_fields(scene)
    _searchable(fields, "budget")
    budget = ask(link_of(fields), BUDGET)
    row = fields | {name: values.item() for name, values in budget.columns.items()}
    lines, caption = budget_table(row), ""
    if "sensitivity" not in quantities_of(scene.fields):
        powers = {line.label for line in lines if line.unit == "dBm"}
        lines = [
            line._replace(label=f"{line.label}, over the sensitivity", unit="dB")
            if line.label in powers
            else line
            for line in lines
            if not line.label.startswith(("Less the sensitivity", "Margin of a steady"))
        ]
        caption = "Give a sensitivity to see the powers in dBm."
    reach = longest_distance_sentence(row)
    return {
        "lines": [line._asdict() | {"value": f"{round(line.value, 2) + 0:.2f}"} for line in lines],
        "sentences": [each for each in (reach, reach and on_longest_distance(scene), caption) if each],
        "warnings": _sentences(budget),
    }


def sizing(scene: Scene) -> dict[str, Any]:
    """Each part holds its answer, or else the `reason` that there is none."""
    found = {}
    for name, part in (("best_beam", _best_beam), ("budget", _budget)):
        try:
            found[name] = part(scene)
        except InputError as error:
            found[name] = {"reason": error.problems[0], "warnings": []}
    return found
