"""The command, the Python and the study file that make what is on screen.

Only checked numbers and the fields' own words go into them, so nothing needs quoting. A pin's name is the
user's text, and goes only into the study file, where YAML quotes it.
"""

import contextlib
import textwrap

import yaml

from fso_outage import InputError
from fso_outage.analysis.questions import BEST_BEAM, BUDGET
from fso_outage.diagnostics import flag
from fso_outage.explorer.axis import XAxis
from fso_outage.explorer.fields import Fields, as_text, used
from fso_outage.explorer.labels import names
from fso_outage.explorer.limits import methods_drawn
from fso_outage.explorer.scene import Scene
from fso_outage.explorer.sizing import budget_fields, design_fields
from fso_outage.link.schema import FIELDS, quantities_of


def _named_law(fields: Fields) -> Fields:
    return (
        fields | {"fading": fields.get("fading", FIELDS["fading"].default)}
        if "fading_alpha" in fields
        else fields
    )


def _beside(scene: Scene) -> dict[str, Fields]:
    """The fields for `design` and for `budget`, where the link has them."""
    found = {}
    for name, fields_of in (("design", design_fields), ("budget", budget_fields)):
        with contextlib.suppress(InputError):
            found[name] = fields_of(scene)
    return found


def _line(name: str, fields: Fields, *more: str) -> str:
    flags = (f"{flag(field)} {as_text(value)}" for field, value in _named_law(fields).items())
    return " ".join(["fso-outage", name, *flags, *more])


def _range_flag(x_axis: XAxis) -> str:
    spacing = f"{x_axis.count}:log" if x_axis.is_logarithmic else as_text(x_axis.step)
    return f"{flag(x_axis.name)} {as_text(x_axis.start)}:{as_text(x_axis.stop)}:{spacing}"


def _command(scene: Scene, beside: dict[str, Fields]) -> str:
    metric = scene.metric
    lines = ["# This link", _line(metric.name, used(scene.fields, metric.requirements))]
    for number, curve in scene.curves.items():
        steps = _range_flag(scene.x_axis.part(curve.points))
        output = (
            f"--method {','.join(methods_drawn(metric))} --plot {f'pin{number}' if number else 'curve'}.pdf"
        )
        lines += [
            f"# Pin {number}" if number else "# Its curve",
            _line(metric.name, curve.fields, steps, output),
        ]
    budget = "# The budget"
    if "sensitivity" not in quantities_of(scene.fields):
        budget += ", with each power over the sensitivity"
    for name, fields in beside.items():
        lines += ["# The best beam" if name == "design" else budget, _line(name, fields)]
    return "\n".join(lines)


def _link(variable: str, fields: Fields, *more: str) -> str:
    def literal(value: object) -> str:
        return f'"{value}"' if isinstance(value, str) else as_text(value).replace("inf", "np.inf")

    arguments = [*(f"{name}={literal(value)}" for name, value in _named_law(fields).items()), *more]
    body = textwrap.fill(
        ", ".join(arguments) + ",",
        100,
        initial_indent="    ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )
    return f"{variable} = Link(\n{body}\n)"


def _array(x_axis: XAxis) -> str:
    values, function = x_axis.values, "geomspace" if x_axis.is_logarithmic else "linspace"
    return f"np.{function}({as_text(values[0])}, {as_text(values[-1])}, {len(values)})"


def _python(scene: Scene, beside: dict[str, Fields]) -> str:
    metric, own = scene.metric, scene.curves[0]
    function, varied = metric.public_function, scene.x_axis.name
    functions = {"design": BEST_BEAM.public_function, "budget": BUDGET.public_function}
    lines = [
        "import numpy as np",
        "from fso_outage import "
        f"{', '.join(['Link', *sorted([function, *map(functions.__getitem__, beside)])])}",
        "",
        _link("link", scene.fields),
        f"print({function}(link))",
    ]
    if "design" in beside:
        lines.append("print(optimum_beam_width(link))  # cm")
    if "budget" in beside:
        signal = {name: beside["budget"][name] for name in beside["budget"].keys() - scene.fields.keys()}
        changes = ", ".join(f"{name}={as_text(value)}" for name, value in sorted(signal.items()))
        lines.append(f"print(link_budget({f'link.replace({changes})' if changes else 'link'}))")
    changes = f"{varied}={varied}"
    if (partner := FIELDS[varied].partner) and partner not in scene.fields:
        changes += f", {partner}={as_text(own.fields[partner])}"
    lines += ["", f"{varied} = {_array(scene.x_axis.part(own.points))}"]
    lines += [f"swept = link.replace({changes})", f"curve = {function}(swept)"]
    if "asymptotic" in metric.methods:
        lines.append(f'asymptote = {function}(swept, method="asymptotic")')
    for number, curve in scene.curves.items():
        if number:
            places = varied if curve.points == own.points else _array(scene.x_axis.part(curve.points))
            lines += [
                _link(f"pin{number}", curve.fields, f"{varied}={places}"),
                f"curve{number} = {function}(pin{number})",
            ]
    return "\n".join(lines)


def _study(scene: Scene) -> str:
    points, labels = scene.curves[0].points, names(scene)
    x_axis, links, comments = scene.x_axis.part(points), {}, ""
    # A study's scenarios share one range, and it refuses them all if the model refuses one point.
    for number, curve in scene.curves.items():
        if set(points) <= set(curve.points):
            links[labels[number]] = _named_law(curve.fields)
        else:
            comments += (
                f"# Pin {number} is left out, because the model refuses it over a part of this range\n"
            )
    first, *others = links.values()
    common = {name: value for name, value in first.items() if all(each.get(name) == value for each in others)}
    scenarios = {
        label: {name: value for name, value in fields.items() if name not in common}
        for label, fields in links.items()
    }
    head = {"link": common} | ({"scenarios": scenarios} if others else {})
    tail = {
        "vary": {x_axis.name: x_axis.as_range},
        "compute": [scene.metric.name],
        "method": methods_drawn(scene.metric),
    }
    return (
        "# Save as curve.yaml, and run: fso-outage study curve.yaml\n"
        + comments
        + yaml.safe_dump(head, sort_keys=False, allow_unicode=True)
        + yaml.safe_dump(tail, sort_keys=False, default_flow_style=None)
    )


def recipes(scene: Scene) -> dict[str, str]:
    beside = _beside(scene)
    return {"command": _command(scene, beside), "python": _python(scene, beside), "study": _study(scene)}
