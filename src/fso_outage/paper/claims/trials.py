"""Each reading that was tried for a claim that the text leaves open: results/checks/trials.csv.

These are made on the paper's own link, so that no choice in the config can change them.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from fso_outage.arrays import Array
from fso_outage.channel import atmosphere
from fso_outage.channel.model import Channel
from fso_outage.design import paper_optimum
from fso_outage.design.exact_optimum import exact_snr_db
from fso_outage.design.search import with_beam_width
from fso_outage.link import CM, Link, blocks, log_threshold
from fso_outage.outage import asymptotic
from fso_outage.outage.exact import exact_outage
from fso_outage.paper.claims.checks import eq6_gains
from fso_outage.paper.digits import write_result
from fso_outage.vocabulary import PRESETS

# The reading, the part of the claim, and the value.
Trials = Iterator[tuple[str, str, float]]
CENTRED = {"boresight_x_cm": 0, "boresight_y_cm": 0}
FIG2 = {"jitter_x_cm": [35, 30, 10], "jitter_y_cm": [35, 15, 5]}
FIG5 = {"jitter_x_cm": 5, "jitter_y_cm": 20, "beam_width_cm": [100, 150, 200], **CENTRED}
FIT_POINTS = 31


def _channel(weather: str, **changes: Any) -> Channel:
    (block,) = blocks(Link.preset(weather, **changes))
    return block.channel


def eq3a() -> Trials:
    for weather in PRESETS:
        channel = _channel(weather)
        index = channel.scintillation_index
        point = atmosphere.scintillation_index(
            channel.rytov_variance, 0, channel.distance, channel.wavelength
        )
        for reading, sigma in (("root", index**0.5), ("index", index), ("point", point**0.5)):
            alpha = 7.220 * sigma ** (2 / 3) / (special.gamma(2.487 * sigma ** (2 / 6)) - 0.104)
            yield reading, weather, alpha.item()


def eq6() -> Trials:
    def least(reach: int, relative: bool) -> Any:
        pairs = (eq6_gains(width, reach) for width in np.arange(2, 6, 0.5))
        return min(
            np.mean((ours / exact - 1) ** 2) if relative else np.sum((ours - exact) ** 2) / np.sum(exact**2)
            for ours, exact in pairs
        )

    mean_square = least(4, relative=False)
    yield from [("mean_square", "", mean_square), ("root", "", mean_square**0.5)]
    yield from ((f"relative_{reach}", "", least(reach, relative=True)) for reach in (2, 4))


def _high_snr_outage(weather: str, **changes: Any) -> Array:
    return asymptotic.asymptotic_outage(_channel(weather, **FIG2, **changes), log_threshold(100))


def _least_over_smallest_jitter(values: list[Array]) -> float:
    return min((each[:-1] / each[-1]).min() for each in values)


def direction() -> Trials:
    outages = [_high_snr_outage(weather) for weather in PRESETS]
    yield "jitter", "", _least_over_smallest_jitter(outages)
    yield (
        "boresight",
        "",
        np.min(np.divide(outages, [_high_snr_outage(weather, **CENTRED) for weather in PRESETS])),
    )


def larger_jitter() -> Trials:
    channels = [_channel(weather, **FIG2) for weather in PRESETS]
    losses = [asymptotic.pointing_loss_db(each) - asymptotic.geometric_loss_db(each) for each in channels]
    yield "loss", "", _least_over_smallest_jitter(losses)
    yield "outage", "", _least_over_smallest_jitter([_high_snr_outage(weather) for weather in PRESETS])


def moderate_is_worse() -> Trials:
    moderate, haze = _channel("moderate", **FIG2), PRESETS["moderate"]["visibility_km"]
    for reading, visibility, outage in (
        ("equal_1e-6", haze, 1e-6),
        ("own_1e-6", None, 1e-6),
        ("equal_0.1", haze, 0.1),
    ):
        threshold = log_threshold(exact_snr_db(moderate, np.full(len(moderate), outage)))
        strong, _ = exact_outage(
            _channel("strong", **FIG2, visibility_km=visibility), threshold, np.arange(len(moderate))
        )
        yield reading, "", outage / strong.max()


def eq24() -> Trials:
    channel = _channel("moderate", jitter_x_cm=[30] * FIT_POINTS, jitter_y_cm=0, **CENTRED)
    for first, last in ((1, 6), (1, 5), (1, 10), (2, 8), (4, 7), (5, 6)):
        alpha_beta = np.linspace(first, last, FIT_POINTS)
        slopes = paper_optimum.paper_beam_width(channel, alpha_beta) / channel.jitter_x
        for part, value in zip(
            ("quadratic", "linear", "constant"), paper_optimum.refit_eq24(alpha_beta, slopes), strict=True
        ):
            yield f"{first}_to_{last}", part, value


def fig5_losses() -> Trials:
    for weather in PRESETS:
        channel, target = _channel(weather, **FIG5), np.full(3, 1e-6)
        steady = _channel(weather, **FIG5 | {"jitter_x_cm": 0, "jitter_y_cm": 0})
        gap = exact_snr_db(channel, target) - exact_snr_db(steady, target)
        readings = {
            "centred": asymptotic.pointing_loss_db(channel),
            "boresight": asymptotic.pointing_loss_db(_channel(weather, **FIG5 | dict.fromkeys(CENTRED))),
            "exact": gap + asymptotic.geometric_loss_db(channel),
            "narrower": asymptotic.pointing_loss_db(with_beam_width(channel, 0.99 * channel.beam_width)),
        }
        for reading, losses in readings.items():
            for width, loss in zip(channel.beam_width / CM, losses, strict=True):
                yield reading, f"{weather}_{width:g}", loss


def fig5_optimum() -> Trials:
    candidates = {"drawn": _channel("moderate", **FIG5)}
    for weather in PRESETS:
        channel = _channel(weather, **FIG5)
        candidates[weather] = with_beam_width(
            channel, paper_optimum.paper_beam_width(channel, channel.tail_exponent)
        )
    for reading, channel in candidates.items():
        losses = asymptotic.pointing_loss_db(channel)
        yield from [
            (reading, "loss", losses.min()),
            (reading, "width", channel.beam_width[losses.argmin()] / CM),
        ]


def dramatic() -> Trials:
    table1 = {"boresight_x_cm": 20, "boresight_y_cm": 20}
    readings: dict[str, dict[str, Any]] = {
        "table1": table1,
        "more_boresight": {"boresight_x_mrad": 0.1, "boresight_y_mrad": 0.1},
        "more_jitter": table1 | {"jitter_x_cm": 40, "jitter_y_cm": 40},
        "fig5": FIG5 | table1 | {"beam_width_cm": 100},
    }
    for reading, changes in readings.items():
        yield (
            reading,
            "",
            max(asymptotic.boresight_loss_db(_channel(name, **changes)).item() for name in PRESETS),
        )


def write(settings: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    topics = (
        eq3a,
        eq6,
        direction,
        larger_jitter,
        moderate_is_worse,
        eq24,
        fig5_losses,
        fig5_optimum,
        dramatic,
    )
    rows = [(topic.__name__, *trial) for topic in topics for trial in topic()]
    write_result(outputs[0], pd.DataFrame(rows, columns=["topic", "reading", "part", "trial_value"]))
