"""A state that has been checked: the links to draw, and the axis to draw them on."""

import math
from dataclasses import dataclass
from urllib.parse import parse_qsl

from fso_outage.analysis.questions import METRICS, Question
from fso_outage.errors import suggestion
from fso_outage.explorer.fields import Fields, Texts, equivalents, parsed, used
from fso_outage.explorer.limits import (
    AXES,
    MOST_PINS,
    most_points,
    too_slow,
)
from fso_outage.explorer.state import State
from fso_outage.io.yaml_values import Range
from fso_outage.link.schema import (
    FIELDS,
    NAMES,
    Requirements,
    checks,
    overlay,
    two_form_problems,
    unused_fields,
    without,
)
from fso_outage.link.schema.labels import value_label

# The key of a problem that belongs to no control.
WHOLE_PAGE = "page"


class RefusedError(Exception):
    """`problems` holds a sentence for each control that is at fault."""

    def __init__(self, problems: Texts) -> None:
        super().__init__("\n".join(f"{name}: {text}" for name, text in problems.items()))
        self.problems = problems


@dataclass(frozen=True)
class XAxis:
    """A field in even steps, as a command's `start:stop:step` gives them."""

    name: str
    start: float
    stop: float
    step: float

    @property
    def grid(self) -> Range:
        return Range.model_validate({"start": self.start, "stop": self.stop, "step": self.step})

    @property
    def values(self) -> list[float]:
        return self.grid.values()


@dataclass(frozen=True)
class Scene:
    """`curves` holds the fixed fields of the link's own curve under 0, and of each pin under its number."""

    metric: Question
    fields: Fields
    x_axis: XAxis
    curves: dict[int, Fields]
    # Why each of the other pins cannot be drawn.
    undrawn: dict[int, str]
    equivalents: dict[str, float]

    @property
    def target(self) -> float | None:
        """The target, if it has a place on the chart."""
        return self.fields.get("target_outage") if self.metric.name == "outage" else None


def _link_problems(fields: Fields, requirements: Requirements, edited: list[str]) -> Texts:
    """Each problem goes beside the control that was last changed, if that has a part in it."""

    def place(names: tuple[str, ...]) -> str:
        return next((name for name in reversed(edited) if name in names), names[0])

    problems = {}
    for problem in checks.link_problems(fields, requirements):
        name = problem.fields[0] if problem.code == checks.TWO_FORMS else place(problem.fields)
        if problem.code == checks.MISSING:
            problems[name] = f"{problem.message}; give a value"
        else:
            problems[name] = problem.message.removeprefix(f"{name}: ")
    return problems


def _round_step(least: float) -> float:
    power = math.floor(math.log10(least))
    return next(
        step for digit in (1, 2, 2.5, 5, 10) if (step := float(f"{digit}e{power}")) >= least * (1 - 1e-9)
    )


def _usual_ends(name: str, value: float) -> tuple[float, float]:
    """The field's span, or one around the link's own value if that lies outside it."""
    field = FIELDS[name]
    low, high = field.span
    if low <= value <= high or math.isnan(value):
        return low, high
    if field.lowest > 0:
        low, high = _round_step(value / 20), _round_step(1.5 * value)
    else:
        low, high = (round(value + side * (high - low) / 2, -1) for side in (-1, 1))
    return max(min(low, field.highest / 2), field.lowest), min(max(high, field.lowest / 2), field.highest)


def _x_axis(name: str, texts: Texts, value: float, points: int) -> XAxis:
    ends = dict(zip(("start", "stop"), _usual_ends(name, value), strict=True))
    for end in ends.keys() & texts.keys():
        fields, problems = parsed({name: texts[end]})
        if problems:
            raise RefusedError({end: problems[name]})
        ends[end] = fields[name]
    start, stop = ends.values()
    if stop - start < 1e-6 * max(abs(start), abs(stop), 1):
        end = "stop" if "stop" in texts else "start"
        raise RefusedError(
            {end: f"the axis would run from {start:g} to {stop:g}; make it end above its start"}
        )
    return XAxis(name, start, stop, _round_step((stop - start) / (points - 1)))


def _curve_problems(fields: Fields, metric: Question, x_axis: XAxis, edited: list[str]) -> Texts:
    for end in ("start", "stop"):
        swept = overlay(fields, {x_axis.name: getattr(x_axis, end)})
        if problems := _link_problems(swept, metric.requirements, edited):
            control = "against" if end == "start" else end
            return {control if name == x_axis.name else name: text for name, text in problems.items()}
    if reason := unused_fields(swept, metric.requirements).get(x_axis.name):
        return {"against": f"this link's curve would be flat, because {reason}; choose another axis"}
    return {}


def _pinned(query: str) -> Fields:
    fields, problems = parsed(dict(pairs := parse_qsl(query)))
    if problems or two_form_problems(fields) or len(fields) < len(pairs) or not fields:
        raise RefusedError({WHOLE_PAGE: "a pin in the address is damaged; remove it"})
    return fields


def _settings(state: State) -> Texts:
    problems = {
        name: f"{text!r:.40} is unknown; {suggestion(text[:40], choices)}"
        for name, choices in (("metric", METRICS), ("against", AXES))
        if (text := state.texts[name]) not in choices
    }
    whole = list(state.problems)
    if len(state.pins) > MOST_PINS:
        whole.append(f"at most {MOST_PINS} curves can be pinned; remove one")
    return problems | ({WHOLE_PAGE: ". ".join(whole[:5])} if whole else {})


def scene_of(state: State) -> Scene:
    """Raises `RefusedError` for a state that cannot be drawn."""
    fields, problems = parsed(state.texts)
    if problems := problems | _settings(state):
        raise RefusedError(problems)
    metric, against = METRICS[state.texts["metric"]], state.texts["against"]
    if problems := _link_problems(fields, metric.requirements, state.edited) or too_slow(fields, metric):
        raise RefusedError(problems)
    links = [fields, *map(_pinned, state.pins)]
    others = equivalents(fields)
    points = min(most_points(link, metric) for link in links)
    x_axis = _x_axis(against, state.texts, (others | fields).get(against, math.nan), points)
    curves, undrawn = {}, {}
    for number, link in enumerate(links):
        problems = _curve_problems(link, metric, x_axis, state.edited) or too_slow(link, metric)
        if problems and not number:
            raise RefusedError(problems)
        if problems:
            undrawn[number] = next(iter(problems.values()))
        else:
            curves[number] = without(
                used(overlay(link, {against: x_axis.stop}), metric.requirements), [against]
            )
    return Scene(metric, fields, x_axis, curves, undrawn, others)


def differences(scene: Scene) -> dict[int, str]:
    """What tells each curve from the others."""
    defaults = {name: field.default for name, field in FIELDS.items() if field.default is not None}
    links = {number: defaults | fields for number, fields in scene.curves.items()}
    varying = [name for name in NAMES if len({link.get(name) for link in links.values()}) > 1]
    return {
        number: ", ".join(value_label(name, link[name]) for name in varying if name in link)
        for number, link in links.items()
    }
