"""A flag for each link field. It takes a value, a list or a range."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from fso_outage.cli.messages import say
from fso_outage.diagnostics import flag
from fso_outage.errors import InputError
from fso_outage.limits import MOST_STUDY_POINTS
from fso_outage.link import schema
from fso_outage.link.schema import FIELDS
from fso_outage.link.schema.fields import GROUPS, Field

USUAL_LOG_COUNT = 21
LISTS = (
    "A link's flag also takes a list, 60,70,80, a range, 60:120:5 (start, stop, step), or a logarithmic "
    f"range, 1e-15:1e-13:9:log (start, stop, count). Without its count, that has {USUAL_LOG_COUNT} values."
)
FOR_EACH_CURVE = "A link's flag also takes a list, 0.8,1.2,6, with a value for each curve."
# Only a few commands have flags for these fields.
SOLVE_TARGETS, GAINS = ("target_ber", "target_capacity"), ("gain", "gain_relative_to")
Function = Callable[..., None]


def _help(field: Field) -> str:
    if field.choices:
        return f"{field.meaning}. One of {', '.join(field.choices)}. Default: {field.default}."
    typical = f"{field.typical} {field.unit}".strip()
    text = f"{field.meaning}. Typical: {typical}."
    if field.default is not None:
        text += f" Default: {field.default:g}."
    return text


def _parameter(field: Field, panel: str) -> inspect.Parameter:
    option = typer.Option(flag(field.name), help=_help(field), metavar="X", rich_help_panel=panel)
    annotation = Annotated[list[str] | None, option]
    return inspect.Parameter(field.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def link_flags(
    *left_out: str, lists: bool = True, for_each_curve: bool = False, also: tuple[str, ...] = ()
) -> Callable[[Function], Function]:
    """Give a command the flags of every quantity but these. Those that were set reach it as the dict `flags`.

    A flag with several values has a list there, and with `lists` the help offers that.
    With `for_each_curve` a list is no sweep, so it keeps a value that is repeated.
    There are flags for `SOLVE_TARGETS` and `GAINS` only if `also` names them.
    """
    offered = [
        _parameter(field, panel)
        for panel, group in GROUPS.items()
        for field in group
        if field.quantities[0] not in left_out
        and (field.name in also or field.name not in SOLVE_TARGETS + GAINS)
    ]

    def decorate(command: Function) -> Function:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            texts = {each.name: given for each in offered if (given := arguments.pop(each.name))}
            command(flags=_parsed(texts, keep_repeats=for_each_curve), **arguments)

        own = [each for each in inspect.signature(command).parameters.values() if each.name != "flags"]
        wrapper.__signature__ = inspect.Signature([*own, *offered])  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in (*own, *offered)}
        wrapper.__doc__ = inspect.cleandoc(command.__doc__ or "")
        if lists:
            wrapper.__doc__ += f"\n\n{FOR_EACH_CURVE if for_each_curve else LISTS}"
        return wrapper

    return decorate


def _number(text: str) -> float:
    from fso_outage.io.tables.numbers import NumberStyle

    if (value := NumberStyle(".").parse(text.replace("_", ""), endless=True)) is None:
        raise ValueError("a value is empty; write a list as 60,70,80, with no spaces")
    return value


def _log_range(text: str) -> list[float]:
    from fso_outage.io.yaml_files import validate
    from fso_outage.io.yaml_values import Range

    numbers = text.split(":")[:-1]
    if len(numbers) not in (2, 3):
        raise ValueError(
            f"{text!r:.40} is not a range; write start:stop:count:log, such as 1e-15:1e-13:21:log"
        )
    start, stop, count = [*map(_number, numbers), USUAL_LOG_COUNT][:3]
    if min(start, stop) <= 0:
        raise ValueError(f"{text} is logarithmic, so it cannot reach 0; give a start and a stop above 0")
    if count < 2 or not float(count).is_integer():
        raise ValueError(
            f"in {text}, the third number is a count and not a step; give a whole number of 2 or more"
        )
    return validate(Range, {"start": start, "stop": stop, "count": count, "log": True}).values()


def _range(text: str) -> list[float]:
    from fso_outage.io.yaml_files import validate
    from fso_outage.io.yaml_values import Range

    if text.lower().endswith(":log"):
        return _log_range(text)
    if text.count(":") != 2:
        raise ValueError(
            f"{text!r:.40} is not a range; write start:stop:step, such as 60:120:5, or start:stop:count:log"
        )
    start, stop, step = map(_number, text.split(":"))
    # Such as 1e-15:1e-13:21, whose step is far too large to be meant as one.
    if min(start, stop) > 0 and max(start, stop) < 1e-6 and step > 1 and step.is_integer():
        raise ValueError(f"the third number of {text} is a step; for a count of values, write {text}:log")
    if start < stop < step and stop > 0 and ((step - start) / stop).is_integer():
        raise ValueError(
            f"{text} looks like start:step:stop; the order is start, stop, step, "
            f"so write {start:g}:{step:g}:{stop:g}"
        )
    return validate(Range, {"start": start, "stop": stop, "step": step}).values()


def _note_even_steps(name: str, text: str) -> None:
    """Even steps over two decades of Cn² put nine values in ten into the upper one."""
    if text.count(":") != 2 or text.lower().endswith(":log"):
        return
    start, stop, _ = text.split(":")
    low, high = sorted(map(_number, (start, stop)))
    if low > 0 and high > 99.99 * low:
        cure = f"for as many values in each decade, write {start}:{stop}:log"
        say("note", f"{flag(name)} {text} has even steps; {cure}")


def _values(name: str, texts: list[str]) -> list[Any]:
    """A flag that is given twice has the values of both."""
    from fso_outage.io.tables.headers import choice_of

    values: list[Any] = []
    for part in ",".join(texts).split(","):
        if FIELDS[name].choices:
            values.append(choice_of(name, part))
        else:
            values += _range(part) if ":" in part else [_number(part)]
            if name.endswith("cn2"):
                _note_even_steps(name, part)
        if len(values) > MOST_STUDY_POINTS:
            raise ValueError(f"it has over {MOST_STUDY_POINTS:,} values; use fewer")
    if problem := next(filter(None, map(FIELDS[name].problem, values)), None):
        if "," in "".join(texts):
            problem += ". A comma parts the values of a list"
        raise ValueError(problem)
    return values


def _parsed(texts: dict[str, list[str]], keep_repeats: bool) -> dict[str, Any]:
    flags, problems = {}, schema.two_form_problems(texts)
    for name, given in texts.items():
        try:
            values = _values(name, given)
            if not keep_repeats:
                values = list(dict.fromkeys(values))
            flags[name] = values if len(values) > 1 else values[0]
        except ValueError as error:
            problems.append(f"{flag(name)}: {error}")
    if problems:
        raise InputError(*problems)
    return flags


def with_preset(preset: str | None, flags: dict[str, Any]) -> dict[str, Any]:
    return schema.overlay({} if preset is None else schema.preset(preset), flags)
