"""The `uncertainty` command."""

from typing import Annotated, Any

import typer

from fso_outage.cli import options
from fso_outage.cli.link_flags import GAINS, SOLVE_TARGETS, link_flags


@link_flags(also=SOLVE_TARGETS + GAINS)
def uncertainty(
    links: options.Links = None,
    *,
    y: Annotated[
        str, typer.Option("--y", metavar="COLUMN", help="The result, such as outage or required_snr_db.")
    ],
    uncertain: options.Uncertain = None,
    draws: options.Draws = None,
    seed: options.Seed = None,
    flags: dict[str, Any],
    preset: options.Preset = None,
    encoding: options.Encoding = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    keep: options.Keep = None,
    chosen_format: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Rank uncertain fields by their share of a result's variance.

    Example: fso-outage uncertainty --preset moderate --snr-db 90 --y outage --uncertain jitter_cm=25:45
    --uncertain cn2=1e-14:4e-14:log
    """
    # Not at the top, so that --help loads no numerical library.
    from fso_outage.cli.answering import Destination, LinkSource, rank, uncertain_of
    from fso_outage.io.tables.reading import ReadOptions

    source = LinkSource(links, flags, preset, ReadOptions(encoding, decimal, sheet), keep or [])
    rank(y, uncertain_of(uncertain, draws, seed), source, Destination(chosen_format, output, plot))
