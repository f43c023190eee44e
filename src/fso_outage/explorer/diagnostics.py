"""What the page says of a scene: the model's warnings, and notes on fields that may not do what was meant."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fso_outage.analysis.questions import BEST_BEAM
from fso_outage.arrays import Array
from fso_outage.explorer.axis import with_superscripts
from fso_outage.explorer.curves import CAPPED, OFF_THE_SCALE, Answer
from fso_outage.explorer.fields import Fields, Texts
from fso_outage.explorer.scene import Scene
from fso_outage.explorer.start import is_datasheet_terminal
from fso_outage.link.schema import FIELDS, MUTUALLY_EXCLUSIVE, checks, overlay, unused_fields
from fso_outage.link.schema.fields import RECEIVER_FIELDS
from fso_outage.prose import listed

_FADING_GIVEN = ("rytov_variance", "scintillation_index", "fading_alpha")
# The quantities that change the mean received power, and on which a curve at a mean SNR still depends.
_LOSSY = {
    "distance",
    "wavelength",
    "aperture_diameter",
    "beam_width",
    "jitter_x",
    "jitter_y",
    "boresight_x",
    "boresight_y",
}


def _stretch(scene: Scene, points: Array) -> str:
    """Where on the axis these points lie; empty if they are all of it."""
    if points.all():
        return ""
    places, unit = np.array(scene.x_axis.values)[points], with_superscripts(FIELDS[scene.x_axis.name].unit)
    # The values of a logarithmic axis are not round.
    first, last = (f"{each:.{3 if scene.x_axis.is_logarithmic else 6}g}" for each in places[[0, -1]])
    if len(places) == 1:
        return f" at {first} {unit}".rstrip()
    is_unbroken = np.ptp(np.flatnonzero(points)) == len(places) - 1
    return f" {'from' if is_unbroken else 'in places from'} {first} to {last} {unit}".rstrip()


def _placed(places: dict[str, list[str]]) -> list[str]:
    return [text if on == ["this link"] else f"{text} (on {'; '.join(on)})" for text, on in places.items()]


def on_curves(scene: Scene, own: Answer, curves: dict[int, dict[str, Answer]]) -> tuple[list[str], list[str]]:
    """The warnings on the link and on its curves, and the notes on their asymptotes."""
    warnings, notes = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    warnings |= {each.text(): ["this link"] for each in own.diagnostics}
    for number, methods in curves.items():
        name, hidden = f"pin {number}" if number else "this link's curve", CAPPED | OFF_THE_SCALE
        if not number:
            hidden |= {each.code for each in own.diagnostics}
        exact = {each.code: each for each in methods["exact"].diagnostics}
        either = {each.code: each for answer in methods.values() for each in answer.diagnostics} | exact
        for code, each in either.items():
            if code not in hidden and each.rows is not None:
                places = warnings if code in exact else notes
                places[each.text()].append(f"{name}{_stretch(scene, each.rows)}")
    return _placed(warnings), _placed(notes)


def _lengths_in_cm(curve: Fields) -> list[str]:
    """The beam's and the pointing's fields that do not grow with the distance."""
    return [
        name
        for name, value in curve.items()
        if FIELDS[name].unit == "cm" and name not in ("aperture_diameter_cm", "beam_waist_cm") and value
    ]


def _phis(curve: Fields) -> list[str]:
    return [name for name, value in curve.items() if name.startswith("phi") and value < math.inf]


def on_longest_distance(scene: Scene) -> str:
    """Why a curve against the distance does not meet the target just that far; empty if it does."""
    if scene.x_axis.name not in ("distance_km", "elevation_deg") or scene.target is None:
        return ""
    curve = scene.curves[0].fields
    held = _lengths_in_cm(curve) + _phis(curve)
    held += [name for name in ("rytov_variance", "mean_snr_db") if name in curve]
    if not held:
        return ""
    axis = FIELDS[scene.x_axis.name].label.lower()
    return f"The chart can give another {axis}, because it keeps {listed(held)} fixed as the {axis} varies."


def _on_other_form(scene: Scene) -> Iterator[str]:
    """For an axis that is a field which the link does not give."""
    fields, curve, against = scene.fields, scene.curves[0].fields, scene.x_axis.name
    replaced = [name for name in fields if name in MUTUALLY_EXCLUSIVE[against]]
    if scene.place is None and replaced:
        yield f"this curve has {against} in place of {listed(replaced)}, so the link has no dot on it"
    if (partner := FIELDS[against].partner) and partner not in fields:
        yield f"{partner} stays at {curve[partner]:g} along this curve, which is its value for the link"


def on_link(scene: Scene) -> Iterator[str]:
    fields, curve, against = scene.fields, scene.curves[0].fields, scene.x_axis.name
    quantity = FIELDS[against].quantities[0]
    if is_datasheet_terminal(fields):
        yield "this transmitter and receiver have typical values, not any product's; enter your datasheet's"
    # A link with no turbulence of its own has some on such a curve.
    turbulent = curve | {against: scene.x_axis.stop} if quantity == "turbulence" else fields
    if any(checks.wave_advice(each, [scene.metric.requirements]) for each in (fields, turbulent)):
        law = ", and Wave optics as the fading" if checks.has_default_law(fields) else ""
        yield f"{checks.SPHERICAL_WAVE_CAUSE}; choose the wave under Model{law}"
    yield from _on_other_form(scene)
    yield from (each.text() for each in checks.law_advice(fields))
    if against == "distance_km" and (held := _lengths_in_cm(curve)):
        yield (
            f"a length in cm stays fixed along this curve ({', '.join(held)}), while the budget's longest "
            "distance keeps the angles, so the two reach the target at different distances; "
            "give angles in mrad to make them agree"
        )
    if against == "distance_km" and (held := _phis(curve)):
        yield (
            f"{held[0]} stays fixed along this curve, while the budget's longest distance keeps the jitter's "
            "angle, so the two differ where the beam is narrow; give the jitter in mrad to make them agree"
        )
    if against == "distance_km" and (held := [name for name in _FADING_GIVEN if curve.get(name)]):
        yield (
            f"{held[0]} stays fixed as the distance varies, so this curve can be too hopeful further out; "
            "give cn2 for fading that changes with the distance"
        )
    if against in ("elevation_deg", "altitude_km") and (held := _lengths_in_cm(curve)):
        yield f"{listed(held)} will not grow with the range along this curve; give angles in mrad instead"
    if against == "elevation_deg" and (held := [name for name in _FADING_GIVEN if curve.get(name)]):
        yield f"{held[0]} stays fixed along this curve; give ground_cn2 for fading that changes with it"
    # The Rytov variance is the same for any aperture.
    given = {"wavelength": _FADING_GIVEN, "aperture_diameter": _FADING_GIVEN[1:]}.get(quantity, ())
    if held := [name for name in given if curve.get(name)]:
        cn2 = "ground_cn2" if "altitude_km" in curve else "cn2"
        yield f"{held[0]} stays fixed along this curve; give {cn2} for fading that changes with {against}"
    if quantity in _LOSSY and "mean_snr_db" in fields:
        yield "a mean SNR is after every loss, so this curve leaves the losses out; give a power to see them"
    if quantity != "beam_width":
        return
    if any(name.startswith("phi") for name in curve):
        yield "φ stays fixed, so the jitter grows with the beam; give the jitter in cm or mrad to hold it"
    elif "target_outage" in fields and "mean_snr_db" not in fields:
        yield (
            "the best beam meets the target outage with the least power. "
            "This curve is at the link's own power, so its best point can lie elsewhere"
        )


def on_controls(scene: Scene) -> Texts:
    """Which fields the result does not depend on, and why."""
    requirements, swept = (
        scene.metric.requirements,
        overlay(scene.fields, {scene.x_axis.name: scene.x_axis.stop}),
    )
    unused, on_curve = unused_fields(scene.fields, requirements), unused_fields(swept, requirements)
    beside = {"target_outage"} | (
        {"sensitivity_dbm", *RECEIVER_FIELDS} - unused_fields(scene.fields, BEST_BEAM.requirements).keys()
    )
    return {
        name: f"not used for the curve, because {reason}"
        for name, reason in unused.items()
        if name not in beside and (name in on_curve or name not in swept)
    }
