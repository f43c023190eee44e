"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer.core import TyperCommand

from fso_outage.errors import InputError

READING, WRITING = "Reading the file", "Output"

Links = Annotated[
    str | None,
    typer.Argument(metavar="[LINKS]", help="A CSV, TSV or xlsx table of links; - is standard input."),
]
Preset = Annotated[
    str | None,
    typer.Option(
        help="moderate or strong: the paper's link in that weather. "
        "leo_downlink: typical values for a satellite in a low orbit, which are no mission's."
    ),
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
        help="A column of your own that looks like a link field. Repeatable.",
        metavar="NAME",
        rich_help_panel=READING,
    ),
]
Format = Annotated[
    Literal["table", "csv", "json", "xlsx", "mat"] | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help="table, csv, json, xlsx or mat. Default: by the file's suffix; a table on a terminal; else CSV.",
        rich_help_panel=WRITING,
    ),
]
Output = Annotated[
    Path | None, typer.Option(help="Write to this .csv, .json, .xlsx or .mat file.", rich_help_panel=WRITING)
]
Plot = Annotated[
    Path | None,
    typer.Option(help="Draw the result in this .png, .pdf or .svg file.", rich_help_panel=WRITING),
]
SolveFor = Annotated[
    str, typer.Option("--for", metavar="FIELD", help="The numeric link field to find, such as jitter_cm.")
]
Samples = Annotated[
    float | None, typer.Option(help="Samples a link, for a simulation. Default: 1e6.", metavar="N")
]
Seed = Annotated[
    int | None,
    typer.Option(help="The seed of a simulation, and of uncertain fields. Default: 0.", metavar="N"),
]
Uncertain = Annotated[
    list[str] | None,
    typer.Option(
        metavar="FIELD=RANGE",
        help="An uncertain field: jitter_cm=25:45 is uniform, cn2=1e-14:4e-14:log is uniform in the "
        "logarithm, and jitter_cm=35+-5 is normal. cn2=2e-14x/2 is log-normal. Repeatable.",
    ),
]
Draws = Annotated[
    float | None,
    typer.Option(
        metavar="N", help="Draws of the uncertain fields, a power of 2. Default: 1024, or 4096 to rank."
    ),
]


def method_option(methods: tuple[str, ...]) -> Any:
    return typer.Option(
        help=f"{', '.join(methods)}; or several, joined by commas. Default: exact.", metavar="NAME"
    )


class Command(TyperCommand):
    """Refuses an option that takes one value and is given twice, of which the parser would keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _, _, order = self.make_parser(ctx).parse_args(args=list(args))
        single = [each for each in order if not (each.multiple or getattr(each, "is_flag", False))]
        if twice := [each.opts[0] for each in single if single.count(each) > 1]:
            raise InputError(*(f"{name} is given twice, and takes one value; keep one" for name in twice))
        return super().parse_args(ctx, args)
