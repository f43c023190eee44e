"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from fso_outage import vocabulary
from fso_outage.errors import InputError
from fso_outage.vocabulary import FIELDS, flag

_LINK, READING, WRITING = "Link", "Reading the file", "Output"

Links = Annotated[
    str | None,
    typer.Argument(metavar="[LINKS]", help="A CSV, TSV or xlsx table of links; - is standard input."),
]
Preset = Annotated[
    str | None,
    typer.Option(help="moderate or strong: the paper's link in that weather.", rich_help_panel=_LINK),
]
Encoding = Annotated[
    str | None, typer.Option(help="The code page, if not Unicode, such as cp1251.", rich_help_panel=READING)
]
Decimal = Annotated[
    Literal["point", "comma"] | None,
    typer.Option(help="The decimal mark, where 1,550 or 1.550 is ambiguous.", rich_help_panel=READING),
]
Sheet = Annotated[str | None, typer.Option(help="The sheet of a workbook.", rich_help_panel=READING)]
Keep = Annotated[
    list[str] | None,
    typer.Option(
        help="A column of your own that looks like a link field. Repeatable.", rich_help_panel=READING
    ),
]
Format = Annotated[
    Literal["table", "csv", "json"] | None,
    typer.Option("--format", help="Default: a table on a terminal, CSV otherwise.", rich_help_panel=WRITING),
]
Output = Annotated[Path | None, typer.Option(help="Write to this file.", rich_help_panel=WRITING)]


def _link_parameter(name: str) -> inspect.Parameter:
    choices = FIELDS[name].choices
    kind: Any = str if choices else float
    text = ", ".join(choices) or vocabulary.axis_label(name)
    option = typer.Option(flag(name), help=text + ".", metavar="X", rich_help_panel=_LINK)
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, option]
    )


def link_flags(*left_out: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command a flag for each link field. Those that were set reach it as the dict `flags`."""
    names = [name for name in vocabulary.NAMES if name not in left_out]

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            flags = {name: value for name in names if (value := arguments.pop(name)) is not None}
            command(flags=_checked(flags), **arguments)

        own = [each for each in inspect.signature(command).parameters.values() if each.name != "flags"]
        parameters = [*own, *map(_link_parameter, names)]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapper

    return decorate


def _checked(flags: dict[str, Any]) -> dict[str, Any]:
    from fso_outage.tables.headers import choice_of

    flags = {name: choice_of(name, value) if FIELDS[name].choices else value for name, value in flags.items()}
    problems = [
        f"{flag(name)}: {problem}" for name in flags if (problem := FIELDS[name].problem(flags[name]))
    ]
    if problems := problems + vocabulary.two_form_problems(flags):
        raise InputError(*problems)
    return flags


def with_preset(preset: str | None, flags: dict[str, Any]) -> dict[str, Any]:
    return vocabulary.overlay({} if preset is None else vocabulary.preset(preset), flags)
