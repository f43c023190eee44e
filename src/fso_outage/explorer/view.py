"""A scene as the page's script takes it. NaN becomes None, which is a gap in a curve."""

import math
from typing import Any
from urllib.parse import urlencode

from fso_outage.analysis.result_names import label_of
from fso_outage.explorer import diagnostics
from fso_outage.explorer.axis import page_label, with_superscripts
from fso_outage.explorer.curves import Answer, answer, curves, foot, refused_stretches
from fso_outage.explorer.fields import Fields, as_text, grey_values, link_of
from fso_outage.explorer.labels import differences
from fso_outage.explorer.recipes import recipes
from fso_outage.explorer.scene import Scene
from fso_outage.link.points import blocks
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import CM
from fso_outage.link.schema.requirements import has_waist

Json = dict[str, Any]
_PICTURED = ("aperture_diameter_cm", "beam_width_cm", "jitter_x_cm", "jitter_y_cm")
_OFFSETS = ("boresight_x_cm", "boresight_y_cm", "jitter_correlation")


def finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _curve(methods: dict[str, Answer]) -> Json:
    drawn: Json = {method: [*map(finite, each.drawn)] for method, each in methods.items()}
    return drawn | {"warned": methods["exact"].crossed.tolist()}


def _spot_and_wander(fields: Fields) -> dict[str, float]:
    """The beam as turbulence spreads it, and the jitter with its wander."""
    (block,) = blocks(link_of(fields))
    offset = block.channel.offset
    return {
        "beam_width_cm": block.channel.beam_width.item() / CM,
        "jitter_x_cm": offset.jitter_x.item() / CM,
        "jitter_y_cm": offset.jitter_y.item() / CM,
        "jitter_correlation": offset.correlation.item(),
    }


def _picture(scene: Scene) -> Json | None:
    """The lengths at the receiver, if the link settles them."""
    known = scene.equivalents | scene.fields
    if has_waist(scene.fields):
        known |= _spot_and_wander(scene.fields)
    if not all(math.isfinite(known.get(name, math.nan)) for name in _PICTURED):
        return None
    return {name: known.get(name, 0.0) for name in (*_PICTURED, *_OFFSETS)}


def view(scene: Scene) -> Json:
    metric, x_axis = scene.metric, scene.x_axis
    own, drawn, labels = answer(metric, scene.fields), curves(scene), differences(scene)
    warnings, notes = diagnostics.on_curves(scene, own, drawn)
    return {
        "metric": {"label": label_of(metric.name), "foot": foot(scene, own)},
        "axis": {
            "label": page_label(x_axis.name),
            "unit": with_superscripts(FIELDS[x_axis.name].unit),
            "values": x_axis.values,
            "is_logarithmic": x_axis.is_logarithmic,
            "refused": refused_stretches(scene),
        },
        "ends": {"start": as_text(x_axis.start), "stop": as_text(x_axis.stop)},
        "value": finite(own.values[0]),
        "value_text": as_text(own.values[0], 6),
        "is_lower_bound": metric.name == "capacity" and scene.fields.get("detection") != "heterodyne",
        "place": scene.place,
        "target": scene.target,
        "curves": [
            {"pin": number, "label": labels[number], **_curve(each)} for number, each in drawn.items()
        ],
        "undrawn": scene.undrawn,
        "picture": _picture(scene),
        "equivalents": grey_values(scene.fields, scene.equivalents, metric.requirements),
        "warnings": warnings,
        "notes": [*notes, *diagnostics.on_link(scene)],
        "unused": diagnostics.on_controls(scene),
        "as_pin": urlencode({name: as_text(value) for name, value in scene.fields.items()}),
        "recipes": recipes(scene),
    }
