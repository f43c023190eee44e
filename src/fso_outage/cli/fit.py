"""The `fit` command."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.models import OptionInfo

from fso_outage.cli import options
from fso_outage.diagnostics import flag
from fso_outage.errors import InputError

if TYPE_CHECKING:
    from fso_outage.analysis.fitting.centroids import PointingFit
    from fso_outage.analysis.fitting.fading import FadingFit
    from fso_outage.io.logs import Log


def _power(text: str) -> OptionInfo:
    return typer.Option(help=text, rich_help_panel="Received power")


def _centroid(text: str) -> OptionInfo:
    return typer.Option(help=text, rich_help_panel="Beam centroid")


def _fit_power(log: "Log", column: str | None, given: dict[str, Any]) -> "FadingFit":
    from fso_outage.analysis.fitting.fading import fit_power
    from fso_outage.analysis.fitting.log_columns import power_column, read_power
    from fso_outage.analysis.fitting.power import PowerOptions
    from fso_outage.analysis.fitting.units import DB_A_DECADE

    index = power_column(log, column)
    name = log.header[index]
    values, warnings = read_power(log, index, given["sample_rate_hz"])
    if column is None and len(log.header) > 1:
        log.notes.append(f"the power was read from column {name!r}")
    try:
        found = fit_power(values, name, PowerOptions(**given), warnings)
    except InputError as error:
        raise error.within(f"column {name}") from None
    if given["dark_level"] is None and found.record.unit not in DB_A_DECADE:
        log.notes.append(
            "the reading with no light was taken as 0; deep fades depend on it, and --dark-level sets it"
        )
    return found


def _fit_centroids(log: "Log", names: Sequence[str], given: dict[str, Any]) -> "PointingFit":
    import numpy as np

    from fso_outage.analysis.fitting.centroids import CentroidOptions, fit_centroids
    from fso_outage.io.tables.headers import find_column

    x, y = (find_column(log.header, name, f"--{axis}-column") for axis, name in zip("xy", names, strict=True))
    if x == y:
        raise InputError("--x-column and --y-column name the same column; give each axis its own")
    return fit_centroids(
        np.array(log.numbers(x, y)), (log.header[x], log.header[y]), CentroidOptions(**given)
    )


def _refuse_mixed(power: dict[str, Any], centroid: dict[str, Any]) -> None:
    power_flags, centroid_flags = (
        [flag(name) for name, value in each.items() if value is not None] for each in (power, centroid)
    )
    if power_flags and centroid_flags:
        raise InputError(
            f"{power_flags[0]} is for a power and {centroid_flags[0]} for a centroid; "
            "fit them one at a time. "
            "A measured power already holds the pointing errors, so do not add the two either"
        )
    if centroid_flags and None in (centroid["x_column"], centroid["y_column"]):
        raise InputError(f"{centroid_flags[0]} is for a centroid; give both --x-column and --y-column")


def fit(
    record: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A log with one sample a row, in time order; - is standard input."
        ),
    ],
    *,
    column: Annotated[str | None, _power("Its column, by name or by number from 1.")] = None,
    unit: Annotated[
        str | None, _power("linear, negative (falls with light), db, dbm or electrical-db.")
    ] = None,
    dark_level: Annotated[float | None, _power("The reading with no light, which is subtracted.")] = None,
    noise_floor: Annotated[float | None, _power("The reading under which a sample is censored.")] = None,
    sample_rate_hz: Annotated[float | None, _power("Adds how often it fades, and for how long.")] = None,
    fade_level_db: Annotated[
        float | None, _power("A fade, in optical dB from the mean. Default: -3.")
    ] = None,
    x_column: Annotated[str | None, _centroid("The horizontal centroid's column.")] = None,
    y_column: Annotated[str | None, _centroid("The vertical centroid's column.")] = None,
    cm_per_unit: Annotated[float | None, _centroid("The cm at the receiver in one of their units.")] = None,
    mrad_per_unit: Annotated[float | None, _centroid("The same as an angle.")] = None,
    aim_x: Annotated[float | None, _centroid("The x of a centred beam, in their unit.")] = None,
    aim_y: Annotated[float | None, _centroid("The y of a centred beam.")] = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Fit the fading laws to a log of received power, or the jitter to one of beam centroids.

    Example: fso-outage fit log.csv | fso-outage outage - --phi inf --mean-snr-db 30 --threshold-snr-db 10
    """
    import numpy as np

    from fso_outage.cli import fit_summary
    from fso_outage.cli.messages import say
    from fso_outage.cli.output import check_destination, emit
    from fso_outage.io.files import source_name
    from fso_outage.io.logs import read_log
    from fso_outage.io.tables.reading import ReadOptions

    power = {"unit": unit, "dark_level": dark_level, "noise_floor": noise_floor}
    power |= {"sample_rate_hz": sample_rate_hz, "fade_level_db": fade_level_db}
    centroid = {"cm_per_unit": cm_per_unit, "mrad_per_unit": mrad_per_unit, "aim_x": aim_x, "aim_y": aim_y}
    _refuse_mixed({"column": column} | power, {"x_column": x_column, "y_column": y_column} | centroid)
    check_destination(output, chosen_format, [record], plot)
    found: FadingFit | PointingFit
    try:
        log = read_log(record, ReadOptions(encoding, decimal, sheet))
        if x_column is not None and y_column is not None:
            found = _fit_centroids(log, (x_column, y_column), centroid)
            rows = [found.row]
            summary = fit_summary.describe_pointing(found.row, found.unit)
        else:
            found = _fit_power(log, column, power)
            rows = found.rows
            summary = fit_summary.describe_fading(found.rows)
    except InputError as error:
        raise error.within(source_name(record)) from None
    if plot is not None:
        from fso_outage.analysis.fitting.plots import draw

        draw(found, plot)
    columns = [(name, np.array([row[name] for row in rows])) for name in rows[0]]
    # On a terminal, the law leads each of its rows.
    keys = 1 if len(rows) > 1 else 0
    emit(
        columns[:keys],
        columns[keys:],
        chosen_format,
        output,
        summary,
        [name for name in rows[0] if "fade_1e" in name],
    )
    for note in log.notes:
        say("note", f"{source_name(record)}: {note}")
    for warning in found.warnings:
        say("warning", warning)
