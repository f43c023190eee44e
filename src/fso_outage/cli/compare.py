"""The `compare` command."""

from typing import Annotated, Any

import typer
from typer.models import OptionInfo

from fso_outage.cli import options
from fso_outage.cli.link_flags import GAINS, SOLVE_TARGETS, link_flags, with_preset
from fso_outage.cli.workflows import CHECK_FAILED
from fso_outage.diagnostics import FLAGS
from fso_outage.errors import InputError


def _judging(text: str, metavar: str = "NAME") -> OptionInfo:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="The comparison")


@link_flags(for_each_curve=True, also=SOLVE_TARGETS + GAINS)
def compare(
    points: Annotated[
        str,
        typer.Argument(
            metavar="POINTS",
            help="A digitiser's CSV or JSON, or links with a published column; - is standard input.",
        ),
    ],
    *,
    x: Annotated[
        str | None, typer.Option("--x", metavar="FIELD", help="The link field along x, such as mean_snr_db.")
    ] = None,
    y: Annotated[
        str, typer.Option("--y", metavar="COLUMN", help="The result along y, such as outage or ber.")
    ],
    flags: dict[str, Any],
    preset: options.Preset = None,
    method: Annotated[str, _judging("exact or asymptotic; or a list with one for each curve.")] = "exact",
    reading: Annotated[
        list[str] | None, _judging("Another reading of the paper, as a hint names it. Repeatable.")
    ] = None,
    source: Annotated[
        str | None, _judging("figure (a hand's scatter) or table (the last digit). Default: by the digits.")
    ] = None,
    y_scale: Annotated[
        str | None, _judging("linear or log: the figure's y axis. Default: by the values.")
    ] = None,
    tolerance_db: Annotated[
        float | None, _judging("Your own tolerance, in the dB of the x axis or else of the y axis.", "X")
    ] = None,
    tolerance_percent: Annotated[float | None, _judging("Your own tolerance along y.", "X")] = None,
    column: Annotated[
        str | None,
        typer.Option(help="A table's published column.", metavar="NAME", rich_help_panel=options.READING),
    ] = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Hold a published curve or table against the model. The status is 0 if it agrees, and 1 if it differs.

    Example: fso-outage compare points.csv --x snr_db --y outage --preset moderate --plot gaps.png
    """
    from fso_outage.analysis.comparison.options import Options

    readings = [name for given in reading or () for name in given.split(",")]
    asked = Options(
        x, y, column, method.split(","), readings, source, y_scale, tolerance_db, tolerance_percent
    )
    asked.check(FLAGS)

    from fso_outage.analysis.comparison import compare as comparing
    from fso_outage.cli.messages import say_in_words, tell
    from fso_outage.cli.output import check_destination, emit
    from fso_outage.io.files import source_name
    from fso_outage.io.published.reading import read_points
    from fso_outage.io.tables.reading import ReadOptions

    check_destination(output, chosen_format, [points], plot)
    fill = with_preset(preset, flags)
    try:
        published = read_points(points, comparing.axes_of(asked), ReadOptions(encoding, decimal, sheet))
        found = comparing.compare(published, fill, asked, FLAGS, keep or ())
    except InputError as error:
        raise error.within(source_name(points)) from None
    tell(each.within(source_name(points)) for each in found.diagnostics)
    tell([*found.unused_field_advice(flags), *found.advice, *found.warnings], FLAGS)
    if plot is not None:
        from fso_outage.analysis.comparison.plots import draw

        draw([found], [plot])
    try:
        emit(found.inputs, found.results, chosen_format, output)
    finally:
        # The verdict is wanted even if a reader such as `head` has closed the pipe.
        say_in_words(found.sentences(FLAGS))
    if not found.agrees:
        raise typer.Exit(CHECK_FAILED)
