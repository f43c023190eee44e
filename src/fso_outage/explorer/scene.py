"""A state that has been checked: the links to draw, and the axis to draw them on."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qsl

import numpy as np

from fso_outage.analysis.questions import METRICS, Question
from fso_outage.errors import suggestion
from fso_outage.explorer.axis import AXES, XAxis, axis_ends, spaced_axis
from fso_outage.explorer.fields import Fields, Texts, as_text, equivalents, parsed, place_on, used
from fso_outage.explorer.limits import LONGEST_PIN_NAME, MOST_PINS, most_points, too_slow
from fso_outage.explorer.refusal import WHOLE_PAGE, RefusedError
from fso_outage.explorer.state import State
from fso_outage.link.schema import (
    FIELDS,
    Requirements,
    checks,
    field_suggestion,
    overlay,
    two_form_problems,
    unused_fields,
    without,
)

_SHAPES = ("fading_alpha", "fading_beta")


@dataclass(frozen=True)
class Curve:
    """The fields that stay fixed along the axis, and the points of the axis that the model takes."""

    fields: Fields
    points: range
    # Why the model refuses the other points.
    refusal: str
    # The user's own text, for a pin.
    name: str


@dataclass(frozen=True)
class Scene:
    """`curves` holds the link's own curve under 0, and each pin's under its number."""

    metric: Question
    fields: Fields
    x_axis: XAxis
    curves: dict[int, Curve]
    # Why each of the other pins cannot be drawn.
    undrawn: dict[int, str]
    equivalents: dict[str, float]
    # The link's own place on the axis, if it has one.
    place: float | None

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


def _swept(link: Fields, x_axis: XAxis) -> Fields:
    """The link along the axis. While one shape varies, the other keeps the value that the link gives it."""
    changes: Fields = {x_axis.name: np.array(x_axis.values)}
    if x_axis.name in _SHAPES and x_axis.name not in link:
        held = equivalents(link)
        changes = {name: float(as_text(held[name])) for name in _SHAPES if name in held} | changes
    return overlay(link, changes)


def _points_taken(swept: Fields, against: str, requirements: Requirements) -> tuple[range, str]:
    """The points that break no rule, and why the others do. If under two are left, it returns them all."""
    taken, reasons = np.ones(len(swept[against]), bool), []
    for problem in checks.link_problems(swept, requirements):
        if problem.rows is not None and problem.rows.any():
            taken &= ~problem.rows
            reasons.append(problem.message.removeprefix(f"{against}: "))
    if taken.sum() < 2:
        return range(len(taken)), ""
    first, *_, last = np.flatnonzero(taken).tolist()
    return range(first, last + 1), "; ".join(reasons)


def _curve(link: Fields, name: str, metric: Question, x_axis: XAxis, edited: list[str]) -> Curve:
    """Raises `RefusedError` if the link has no curve on this axis."""
    against, swept = x_axis.name, _swept(link, x_axis)
    points, refusal = _points_taken(swept, against, metric.requirements)
    swept[against] = swept[against][points]
    if problems := _link_problems(swept, metric.requirements, edited):
        raise RefusedError({"against" if key == against else key: text for key, text in problems.items()})
    if reason := unused_fields(swept, metric.requirements).get(against):
        raise RefusedError(
            {"against": f"this link's curve would be flat, because {reason}; choose another axis"}
        )
    if problems := too_slow(swept | {against: swept[against][-1]}, metric):
        raise RefusedError(problems)
    return Curve(without(used(swept, metric.requirements), [against]), points, refusal, name)


def _pinned(query: str) -> tuple[Fields, str]:
    """A pin's fields, and its name on one line."""
    texts = dict(pairs := parse_qsl(query))
    is_repeated = len(texts) < len(pairs)
    name = " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", texts.pop("name", "")).split())
    fields, problems = parsed(texts)
    if problems or is_repeated or two_form_problems(fields) or len(fields) < len(texts) or not fields:
        raise RefusedError({WHOLE_PAGE: "a pin in the address is damaged; remove it"})
    if len(name) > LONGEST_PIN_NAME:
        raise RefusedError({WHOLE_PAGE: f"a pin's name has over {LONGEST_PIN_NAME} characters; shorten it"})
    return fields, name


def _axis_cure(text: str) -> str:
    if text in FIELDS:
        return f"{text} cannot be an axis; choose a number on which the result depends, such as distance_km"
    cure = field_suggestion(text[:40], AXES)
    cure = cure if "did you mean" in cure else "give a numeric link field, such as distance_km"
    return f"{text!r:.40} is unknown; {cure}"


def _settings(state: State) -> Texts:
    problems = {}
    if (metric := state.texts["metric"]) not in METRICS:
        problems["metric"] = f"{metric!r:.40} is unknown; {suggestion(metric[:40], METRICS)}"
    if (against := state.texts["against"]) not in AXES:
        problems["against"] = _axis_cure(against)
    whole = list(state.problems)
    if len(state.pins) > MOST_PINS:
        whole.append(f"at most {MOST_PINS} curves can be pinned; remove one")
    return problems | ({WHOLE_PAGE: ". ".join(whole[:5])} if whole else {})


def _x_axis(state: State, links: list[Fields], place: float | None) -> XAxis:
    metric, against = METRICS[state.texts["metric"]], state.texts["against"]
    is_whole = against == "fading_beta" and any(link.get("fading") == "malaga" for link in links)
    start, stop = axis_ends(against, state.texts, place, is_whole)
    # The work grows with Málaga's β, so the end of the axis sets it.
    points = min(most_points(link | {against: stop}, metric) for link in links)
    return spaced_axis(against, start, stop, points, is_whole)


def scene_of(state: State) -> Scene:
    """Raises `RefusedError` for a state that cannot be drawn."""
    fields, problems = parsed(state.texts)
    if problems := problems | _settings(state):
        raise RefusedError(problems)
    metric, against = METRICS[state.texts["metric"]], state.texts["against"]
    if problems := _link_problems(fields, metric.requirements, state.edited) or too_slow(fields, metric):
        raise RefusedError(problems)
    links = [(fields, ""), *map(_pinned, state.pins)]
    others = equivalents(fields)
    place = place_on(against, fields, others, metric.requirements)
    x_axis = _x_axis(state, [link for link, _ in links], place)
    curves, undrawn = {}, {}
    for number, (link, name) in enumerate(links):
        try:
            curves[number] = _curve(link, name, metric, x_axis, state.edited)
        except RefusedError as refusal:
            if not number:
                raise
            undrawn[number] = next(iter(refusal.problems.values()))
    return Scene(metric, fields, x_axis, curves, undrawn, others, place)
