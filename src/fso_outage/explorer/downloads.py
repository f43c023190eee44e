"""A scene's curves as a table and as a figure, made as a command's `--output` and `--plot` are."""

import io
import tempfile
import threading
from pathlib import Path

import numpy as np

from fso_outage.explorer.curves import answer, curves, foot
from fso_outage.explorer.limits import methods_drawn
from fso_outage.explorer.recipes import names
from fso_outage.explorer.scene import Scene
from fso_outage.io.writing import write_csv_to
from fso_outage.link.schema import FIELDS, NAMES
from fso_outage.studies.axes import METHOD, SCENARIO, Axis

# Matplotlib's settings are global, and requests run in threads.
_DRAWING = threading.Lock()


def table(scene: Scene) -> bytes:
    """A row for each curve, method and point, with the whole link."""
    metric, places, labels = scene.metric.name, scene.x_axis.values, names(scene)
    given = [name for name in NAMES if any(name in fields for fields in scene.curves.values())]
    parts = [
        {
            "curve": labels[number],
            **{name: scene.curves[number].get(name, FIELDS[name].default) for name in given},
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


def figure(scene: Scene, suffix: str) -> bytes:
    """One journal column wide."""
    from fso_outage.studies.plots import draw_column

    answers = [each for methods in curves(scene).values() for each in methods.values()]
    axes = [
        Axis((SCENARIO,), [(name,) for name in names(scene).values()]),
        Axis((METHOD,), [(method,) for method in methods_drawn(scene.metric)]),
        Axis((scene.x_axis.name,), scene.x_axis.grid),
    ]
    lowest = foot(scene, answer(scene.metric, scene.fields))
    with _DRAWING, tempfile.TemporaryDirectory() as folder:
        draw_column(
            path := Path(folder, f"curve.{suffix}"),
            scene.metric.name,
            np.concatenate([each.values for each in answers]),
            np.concatenate([each.warnings for each in answers]),
            axes,
            {"x": scene.x_axis.name, "kind": None, "title": "", "foot": lowest},
        )
        return path.read_bytes()
