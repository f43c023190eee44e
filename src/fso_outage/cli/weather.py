"""The `availability` command."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fso_outage.cli import options
from fso_outage.errors import InputError
from fso_outage.vocabulary import flag, quantities_of, without


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel=options.READING)


@options.link_flags("target_outage")
def availability(
    weather: Annotated[
        str, typer.Argument(metavar="WEATHER", help="TMY3, EPW, IEM ASOS, NOAA LCD or any table.")
    ],
    *,
    flags: dict[str, Any],
    target_availability: Annotated[
        float | None,
        typer.Option(metavar="A", help="Such as 0.999: adds the power, beam and distance for it."),
    ] = None,
    preset: options.Preset = None,
    station: Annotated[str | None, _reading("The station, in a file that has several.")] = None,
    time_column: Annotated[str | None, _reading("The column of times.")] = None,
    time_format: Annotated[str | None, _reading("A strptime pattern, unix or excel.")] = None,
    visibility_column: Annotated[str | None, _reading("The column of visibility.")] = None,
    visibility_unit: Annotated[str | None, _reading("km, m, mi (statute), nmi or ft.")] = None,
    cn2_column: Annotated[str | None, _reading("The column of Cn².")] = None,
    max_hold_hours: Annotated[float | None, _reading("How long a report may hold. Default: 3.")] = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            help="A .png or .pdf: availability by distance and power, downtime by month.",
            rich_help_panel=options.WRITING,
        ),
    ] = None,
) -> None:
    """How many hours a year a link is down under a site's weather record.

    Example: fso-outage availability site.epw --preset moderate --distance-km 1 --snr-db 100 --plot site.png
    """
    import numpy as np

    from fso_outage.cli.messages import say
    from fso_outage.cli.output import check_destination, emit
    from fso_outage.tables.links import single_link
    from fso_outage.weather.evaluate import assess, needs
    from fso_outage.weather.options import WeatherOptions
    from fso_outage.weather.record import read_record

    check_destination(output, weather)
    if plot is not None:
        from fso_outage.plotting import check_path

        check_path(plot)
    how = WeatherOptions(
        *(encoding, decimal, sheet, station, time_column, time_format),
        *(visibility_column, visibility_unit, cn2_column, max_hold_hours),
    )
    fields, record = options.with_preset(preset, flags), read_record(weather, how)
    supplied = quantities_of(record.reports.columns)
    if "attenuation" not in supplied and "attenuation" not in quantities_of(fields):
        raise InputError(
            f"{weather}: no visibility was read; name its column with --visibility-column, "
            "or give --visibility-km"
        )
    links = single_link(
        without(fields, record.reports.columns),
        needs(record.reports.columns),
    )
    ((_, link),) = links.groups
    assessment = assess(record, link, target_availability)
    for name in flags:
        if quantities_of([name]) & supplied:
            say("note", f"{flag(name)} was not used, because the file gives it")
    if "turbulence" not in supplied and "cn2" not in flags:
        say("note", "no Cn2 was read, so the preset's is used; give --cn2, or --cn2-column")
    for sentence in assessment.warnings:
        say("warning", sentence)
    if plot is not None:
        from fso_outage.weather.plots import draw

        draw(assessment, link, plot)
    emit(
        [*links.columns, *((name, np.array([value])) for name, value in assessment.row.items())],
        chosen_format,
        output,
    )
