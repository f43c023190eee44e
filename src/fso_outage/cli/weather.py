"""The `availability` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fso_outage.analysis.questions import AVAILABILITY, RESULT_HEADERS
from fso_outage.cli import options
from fso_outage.cli.link_flags import link_flags, with_preset
from fso_outage.diagnostics import FLAGS, Diagnostic
from fso_outage.errors import InputError
from fso_outage.link.schema import FIELDS, overlay, quantities_of, unused_fields
from fso_outage.link.schema.checks import unused_field
from fso_outage.link.schema.requirements import SENSITIVITY

if TYPE_CHECKING:
    from fso_outage.io.tables.links import LinkTable
    from fso_outage.io.weather.record import Record

MOST_LINKS = 1000


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel=options.READING)


@link_flags("target")
def availability(
    weather: Annotated[
        list[str],
        typer.Argument(
            metavar="WEATHER...",
            help="A weather service's file, METAR text, a logger's file or any table; packed or not. "
            "Several files are one record.",
        ),
    ],
    *,
    flags: dict[str, Any],
    target_availability: Annotated[
        float | None,
        typer.Option(metavar="A", help="Such as 0.999: adds the power, beam and distance for it."),
    ] = None,
    preset: options.Preset = None,
    station: Annotated[str | None, _reading("The station, in a file that has several.")] = None,
    time_column: Annotated[
        str | None, _reading("The column of times, or its parts, as in Date+Hour.")
    ] = None,
    time_format: Annotated[
        str | None, _reading("day-first, month-first, a strptime pattern, unix or excel.")
    ] = None,
    visibility_column: Annotated[str | None, _reading("The column of visibility, or none.")] = None,
    visibility_unit: Annotated[
        str | None, _reading("km, m, mi (statute), nmi, ft, a multiple such as 10m, or wmo for class codes.")
    ] = None,
    cn2_column: Annotated[str | None, _reading("The column of Cn², or none.")] = None,
    max_hold_hours: Annotated[float | None, _reading("How long a report may hold. Default: 3.")] = None,
    single_readings: Annotated[
        bool,
        typer.Option(
            "--single-readings",
            help="Values a day or more apart are single readings, not means.",
            rich_help_panel=options.READING,
        ),
    ] = False,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            help="A .png, .pdf or .svg: availability by distance and power, downtime by month.",
            rich_help_panel=options.WRITING,
        ),
    ] = None,
) -> None:
    """How many hours a year a link is down under a site's weather record.

    Example: fso-outage availability site.epw --preset moderate --distance-km 1 --snr-db 100 --plot site.png
    """
    import numpy as np

    from fso_outage.analysis.availability.conditions import Conditions, placeholders
    from fso_outage.cli.messages import say, tell
    from fso_outage.cli.output import check_destination, emit
    from fso_outage.cli.sentences import on_availability
    from fso_outage.io.tables.links import Request, single_link
    from fso_outage.io.weather.record import read_record
    from fso_outage.io.weather.reports import WeatherOptions

    check_destination(output, chosen_format, weather, plot)
    how = WeatherOptions(
        *(encoding, decimal, sheet, station, time_column, time_format),
        *(visibility_column, visibility_unit, cn2_column, max_hold_hours, single_readings),
    )
    fields, record = with_preset(preset, flags), read_record(weather, how)
    replaced = placeholders(Conditions.of(record).columns, fields)
    supplied = quantities_of(replaced)
    if "attenuation" not in supplied | quantities_of(fields) and "mean_snr_db" not in fields:
        raise InputError(
            f"{weather[0]}: no visibility was read; name its column with --visibility-column, "
            "or give --visibility-km"
        )
    links = single_link(Request(AVAILABILITY.requirements, RESULT_HEADERS, overlay(fields, replaced)))
    if links.size > (1 if plot else MOST_LINKS):
        raise InputError(
            "--plot draws one link; give each flag one value"
            if plot
            else f"{links.size:,} links are over this command's limit of {MOST_LINKS:,}; run a study instead"
        )
    rows, warnings = _assess_each(record, links, target_availability, plot)
    overruled = [name for name in flags if quantities_of([name]) & supplied]
    advice = [unused_field(name, f"the file gives the {FIELDS[name].quantities[0]}") for name in overruled]
    checked = flags.keys() - overruled
    if target_availability or plot:
        # The sensitivity then turns the required SNR into a power.
        checked &= unused_fields(flags, SENSITIVITY).keys()
    advice += links.unused_fill_advice(AVAILABILITY.requirements, sorted(checked))
    advice += links.wave_advice(AVAILABILITY.requirements)
    if "turbulence" not in supplied | quantities_of(flags):
        text = "no Cn2 was read, so the preset's is used; give {field}, or --cn2-column"
        advice.append(Diagnostic("preset_turbulence", "note", text, ("cn2",)))
    # The fog law stands once, as a result unless it was given.
    inputs = {name: values for name, values in links.columns if name not in replaced}
    results = [(name, np.array([row[name] for row in rows])) for name in rows[0] if name not in inputs]
    # The answer comes first, so the diagnostics follow it.
    emit(list(inputs.items()), results, chosen_format, output, on_availability(rows, record.resolution))
    tell(advice + links.diagnostics, FLAGS)
    for text in warnings:
        say("warning", text)


def _assess_each(
    record: "Record", links: "LinkTable", target: float | None, plot: Path | None
) -> tuple[list[dict[str, Any]], list[str]]:
    """The results at every point of the flags' sweep, and each warning once."""
    from fso_outage.analysis.availability.evaluate import assess
    from fso_outage.link.model import Link

    inputs, rows, warnings = links.columns, [], []
    for point in range(links.size):
        link = Link(**{name: values[point] for name, values in inputs})
        assessment = assess(record, link, target)
        rows.append(assessment.row)
        warnings += assessment.warnings
    if plot is not None:
        from fso_outage.analysis.availability.plots import draw

        draw(assessment, link, plot)
    return rows, list(dict.fromkeys(warnings))
