"""The commands that answer for each row of a table of links."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

from fso_outage.cli import options
from fso_outage.cli.link_flags import link_flags
from fso_outage.cli.run import OneLink, Run
from fso_outage.link.schema import tasks


def _shared(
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
    plot: options.Plot = None,
) -> None:
    """The options of every command here."""


def _on_links(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the shared options, which reach it as `run`."""
    shared = inspect.signature(_shared).parameters

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        command(Run(**{name: arguments.pop(name) for name in shared}), **arguments)

    first, *rest = shared.values()
    own = list(inspect.signature(command).parameters.values())[1:]
    wrapper.__signature__ = inspect.Signature([first, *own, *rest])  # type: ignore[attr-defined]
    return wrapper


@link_flags("target", "modulation")
@_on_links
def outage(
    run: Run,
    *,
    method: Annotated[list[str] | None, options.method_option(tasks.OUTAGE)] = None,
    samples: options.Samples = None,
    seed: options.Seed = None,
) -> None:
    """Outage probability of one link, of a sweep, or of each row of a table.

    Example: fso-outage outage --preset moderate --snr-db 60:120:5 --plot a.png
    """
    from fso_outage.metrics.evaluate import outage_columns

    run.by_methods(tasks.OUTAGE, outage_columns, method, samples, seed)


@link_flags("target")
@_on_links
def ber(
    run: Run,
    *,
    method: Annotated[list[str] | None, options.method_option(tasks.BER)] = None,
    samples: options.Samples = None,
    seed: options.Seed = None,
) -> None:
    """Mean bit error rate.

    Example: fso-outage ber --preset moderate --mean-snr-db 0:60:5 --modulation ook,dpsk
    """
    from fso_outage.metrics.evaluate import ber_columns

    run.by_methods(tasks.BER, ber_columns, method, samples, seed)


@link_flags("target", "modulation")
@_on_links
def capacity(
    run: Run,
    *,
    method: Annotated[list[str] | None, options.method_option(tasks.CAPACITY)] = None,
    samples: options.Samples = None,
    seed: options.Seed = None,
) -> None:
    """Ergodic capacity in bit/s/Hz; for direct detection, a lower bound on it.

    Example: fso-outage capacity --preset moderate --mean-snr-db 0:60:5
    """
    from fso_outage.metrics.evaluate import capacity_columns

    run.by_methods(tasks.CAPACITY, capacity_columns, method, samples, seed)


@link_flags("target", "modulation", "detection", "snr", "sensitivity", "threshold")
@_on_links
def parameters(run: Run) -> None:
    """What follows from a link: the Rytov variance, the law's shapes, A0, φ and more.

    Example: fso-outage parameters --preset moderate --fading gamma_gamma
    """
    from fso_outage.metrics.derived import parameter_columns

    run.once(tasks.PARAMETERS, parameter_columns, "scintillation_index")


@link_flags("snr", "modulation")
@_on_links
def design(run: Run) -> None:
    """The best beam width for a target outage and the SNR needed there, beside the paper's answer.

    Example: fso-outage design --preset strong --target-outage 1e-6 --sensitivity-dbm -34
    """
    from fso_outage.analysis.design.evaluate import optimum_columns

    run.once(tasks.DESIGN, optimum_columns, "optimum_beam_width_cm")


@link_flags("modulation")
@_on_links
def budget(run: Run) -> None:
    """The link budget in optical dB, from the transmit power to the margin, and the longest distance.

    Example: fso-outage budget datasheet.csv --preset strong --target-outage 1e-6 --plot budget.png
    """
    from fso_outage.analysis.design.budget import budget_columns
    from fso_outage.cli import budget_display

    run.once(
        tasks.BUDGET,
        budget_columns,
        "margin_optical_db",
        OneLink(budget_display.as_text, budget_display.draw),
    )
