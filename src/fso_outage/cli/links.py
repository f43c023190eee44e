"""The commands that answer for each row of a table of links: `outage` and `design`."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fso_outage.cli import options
from fso_outage.errors import InputError
from fso_outage.limits import MOST_SAMPLES_IN_ALL
from fso_outage.vocabulary import DEFAULT_SAMPLES, FIELDS, METHODS, flag, without

if TYPE_CHECKING:
    from fso_outage.tables.links import LinkTable


def _read(
    path: str | None,
    preset: str | None,
    flags: dict[str, Any],
    needs: Collection[str],
    keep: list[str] | None,
    **how: Any,
) -> "LinkTable":
    import numpy as np

    from fso_outage.tables.links import read_links, single_link
    from fso_outage.tables.reading import ReadOptions

    fill = options.with_preset(preset, flags)
    if "beam_width" not in needs:
        fill = without(fill, ["beam_width_cm"])
    if path is None:
        if not fill:
            raise InputError("no link was given; try --preset moderate, or see --help")
        links = single_link(fill, needs)
    else:
        links = read_links(path, fill, needs, ReadOptions(**how), keep or ())
    for name in flags:
        values = [getattr(link, name) for _, link in links.groups]
        if name not in fill:
            links.notes.append(f"{flag(name)} was not used, because the beam is what this command chooses")
        elif all(value is None or isinstance(value, np.ndarray) for value in values):
            links.notes.append(
                f"{flag(name)} was not used, because every row gives its own {FIELDS[name].quantities[0]}"
            )
    return links


def _answer(
    links: "LinkTable", compute: Callable[[Any], Any], chosen_format: str | None, output: Path | None
) -> None:
    import numpy as np

    from fso_outage.cli.messages import say
    from fso_outage.cli.output import emit
    from fso_outage.outage.caveats import Caveat
    from fso_outage.outage.evaluate import result_fields

    for note in links.notes:
        say("note", note)
    results = links.compute(compute)
    for caveat in Caveat:
        if count := np.count_nonzero(results["flags"] & caveat.bit):
            say("warning", caveat.value + (f" ({count} of {links.size} links)" if links.size > 1 else ""))
    emit([*links.columns, *result_fields(results).items()], chosen_format, output)


@options.link_flags("target_outage")
def outage(
    links: options.Links = None,
    *,
    flags: dict[str, Any],
    method: Annotated[str, typer.Option(help=", ".join(METHODS) + ".")] = "exact",
    samples: Annotated[
        float, typer.Option(help="Samples a link, for a simulation.", metavar="N")
    ] = DEFAULT_SAMPLES,
    seed: Annotated[int, typer.Option(help="The seed of a simulation.", metavar="N")] = 0,
    preset: options.Preset = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Outage probability of one link, or of each row of a table.

    Example: fso-outage outage --preset moderate --snr-db 90
    """
    from fso_outage.cli.output import check_destination
    from fso_outage.outage.evaluate import check_options, outage_columns
    from fso_outage.vocabulary import CHANNEL_QUANTITIES

    check_options(method, samples, seed)
    check_destination(output, links)
    needs = (*CHANNEL_QUANTITIES, "snr")
    table = _read(links, preset, flags, needs, keep, encoding=encoding, decimal=decimal, sheet=sheet)
    if method in ("monte-carlo", "importance") and samples * table.size > MOST_SAMPLES_IN_ALL:
        raise InputError(f"--samples times the rows is over the limit of {MOST_SAMPLES_IN_ALL:g}; lower it")
    _answer(table, lambda link: outage_columns(link, method, samples, seed), chosen_format, output)


@options.link_flags("snr_db", "transmit_power_dbm")
def design(
    links: options.Links = None,
    *,
    flags: dict[str, Any],
    preset: options.Preset = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
) -> None:
    """The best beam width for a target outage and the SNR needed there, beside the paper's answer.

    Example: fso-outage design --preset strong --target-outage 1e-6 --sensitivity-dbm -34
    """
    from fso_outage.cli.output import check_destination
    from fso_outage.design.evaluate import DESIGN_QUANTITIES, optimum_columns

    check_destination(output, links)
    table = _read(
        links, preset, flags, DESIGN_QUANTITIES, keep, encoding=encoding, decimal=decimal, sheet=sheet
    )
    _answer(table, optimum_columns, chosen_format, output)
