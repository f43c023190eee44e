"""A scene's curves as a table, made as a command's `--output` is."""

import io

import numpy as np

from fso_outage.explorer.curves import curves
from fso_outage.explorer.fields import with_defaults
from fso_outage.explorer.labels import names
from fso_outage.explorer.scene import Scene
from fso_outage.io.writing import write_csv_to
from fso_outage.link.schema import NAMES
from fso_outage.studies.axes import METHOD


def table(scene: Scene) -> bytes:
    """A row for each curve, method and point, with the whole link."""
    metric, places, labels = scene.metric.name, scene.x_axis.values, names(scene)
    given = [name for name in NAMES if any(name in curve.fields for curve in scene.curves.values())]
    links = {number: with_defaults(curve.fields) for number, curve in scene.curves.items()}
    parts = [
        {
            "curve": labels[number],
            **{name: links[number].get(name) for name in given},
            scene.x_axis.name: places,
            METHOD: method,
            metric: each.values,
            f"{metric}_error": each.errors,
            "warnings": each.warnings,
        }
        for number, methods in curves(scene).items()
        for method, each in methods.items()
    ]
    columns = [
        (name, np.concatenate([np.broadcast_to(np.array(part[name], object), len(places)) for part in parts]))
        for name in parts[0]
    ]
    write_csv_to(text := io.StringIO(), columns)
    # The mark tells Excel that a label such as Cn² is UTF-8.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
