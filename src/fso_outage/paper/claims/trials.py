"""Values for the claims, under each reading that was tried: results/checks/trials.csv.

These are made on the paper's own link, so that no choice in the config can change them.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from fso_outage.analysis.design import paper_optimum
from fso_outage.analysis.design.exact_optimum import exact_snr_db
from fso_outage.arrays import Array
from fso_outage.channel import atmosphere
from fso_outage.channel.model import Channel
from fso_outage.link.model import Link
from fso_outage.link.points import blocks
from fso_outage.link.schema.fields import CM
from fso_outage.link.schema.presets import PAPER_PRESETS
from fso_outage.link.snr import DB_PER_LOG_GAIN, log_threshold
from fso_outage.metrics import asymptotic
from fso_outage.metrics.exact import exact_mean
from fso_outage.metrics.kernels import OUTAGE
from fso_outage.paper.digits import write_result

# The reading, the part of the claim, and the value.
Trials = Iterator[tuple[str, str, float]]
CENTRED = {"boresight_x_cm": 0, "boresight_y_cm": 0}
STEADY = {"jitter_x_cm": 0, "jitter_y_cm": 0}
TABLE1_BORESIGHT = {"boresight_x_cm": 20, "boresight_y_cm": 20}
FIG2 = {"jitter_x_cm": [35, 30, 10], "jitter_y_cm": [35, 15, 5]}
FIG5 = {"jitter_x_cm": 5, "jitter_y_cm": 20, "beam_width_cm": [100, 150, 200], **CENTRED}
FIT_POINTS = 31


def _channel(weather: str, **changes: Any) -> Channel:
    (block,) = blocks(Link.preset(weather, **changes))
    return block.channel


def _in_both_weathers(**changes: Any) -> Channel:
    return Channel.join([_channel(weather, **changes) for weather in PAPER_PRESETS])


def _at_best_beam(channel: Channel) -> Channel:
    return channel.with_beam_width(paper_optimum.paper_beam_width(channel, channel.fading.tail_exponent))


def _misalignment_loss_db(channel: Channel) -> Array:
    return asymptotic.pointing_loss_db(channel) - asymptotic.geometric_loss_db(channel)


def optimised_gain() -> Trials:
    widest = FIG5 | {"beam_width_cm": 200}
    readings = {"fig5": widest, "fig2": {}, "boresight": widest | dict.fromkeys(CENTRED)}
    for reading, changes in readings.items():
        channel = _in_both_weathers(**changes)
        yield (
            reading,
            "",
            np.min(
                asymptotic.pointing_loss_db(channel) - asymptotic.pointing_loss_db(_at_best_beam(channel))
            ),
        )


def eq3a() -> Trials:
    channel = _in_both_weathers()
    index = channel.fading.scintillation_index
    point = atmosphere.scintillation_index(
        channel.rytov_variance, 0, channel.path.distance, channel.beam.wavelength
    )
    for reading, sigma in (("root", index**0.5), ("index", index), ("point", point**0.5)):
        alpha = 7.220 * sigma ** (2 / 3) / (special.gamma(2.487 * sigma ** (2 / 6)) - 0.104)
        yield from ((reading, weather, value) for weather, value in zip(PAPER_PRESETS, alpha, strict=True))
        yield reading, "gap", np.abs(alpha / channel.fading.law_values("alpha") - 1).max()


def unequal_jitters() -> Trials:
    channel = _channel("moderate", jitter_x_cm=[90, 90], jitter_y_cm=30, **CENTRED)
    slope = 30 / np.diff(exact_snr_db(channel, np.array([1e-12, 1e-15])))
    yield "", "", np.abs(slope / asymptotic.diversity_order(channel) - 1).max()


def aperture() -> Trials:
    """The least gain in either weather from a larger aperture's averaging, without its extra light."""
    gains: dict[str, list[float]] = {"diversity": [], "coding_gain": [], "optimum": []}
    for weather in PAPER_PRESETS:
        channel = _channel(weather, aperture_diameter_cm=[5, 20], **STEADY, **CENTRED)
        order = channel.fading.tail_exponent
        coding_gain = asymptotic.coding_gain_db(channel) + asymptotic.geometric_loss_db(channel)
        best = _at_best_beam(_channel(weather, aperture_diameter_cm=[5, 20])).beam_width
        gains["diversity"].append(order[1] / order[0] - 1)
        gains["coding_gain"].append(coding_gain[1] - coding_gain[0])
        gains["optimum"].append(best[1] / best[0] - 1)
    yield from (("", part, min(values)) for part, values in gains.items())


def averaging() -> Trials:
    """The least SNR that 10 cm saves over 5 cm in either weather, without its extra light."""
    for reading, changes in (("steady", STEADY | CENTRED), ("fig2", {})):
        channel = _in_both_weathers(aperture_diameter_cm=[5, 10], **changes)
        snr_db = exact_snr_db(channel, np.full(len(channel), 1e-6)) - asymptotic.geometric_loss_db(channel)
        yield reading, "", np.min(snr_db[::2] - snr_db[1::2])


def jitter_and_boresight() -> Trials:
    """The boresight's cost is Eq. (25), as in the paper and in the other claims about it."""
    links = {"table1": TABLE1_BORESIGHT, "fig2": {"jitter_x_cm": 10, "jitter_y_cm": 5}}
    for reading, link in links.items():
        jitter = _misalignment_loss_db(_in_both_weathers(**link | CENTRED))
        boresight = asymptotic.boresight_loss_db(_in_both_weathers(**link))
        closest = np.argmin(jitter - boresight)
        yield reading, "gap", jitter[closest] - boresight[closest]
        yield reading, "jitter", jitter[closest]
        yield reading, "boresight", boresight[closest]


def _high_snr_outage(weather: str, **changes: Any) -> Array:
    return asymptotic.asymptotic_outage(_channel(weather, **FIG2, **changes), log_threshold(100))


def _least_over_smallest_jitter(values: list[Array]) -> float:
    return min((each[:-1] / each[-1]).min() for each in values)


def direction() -> Trials:
    outages = [_high_snr_outage(weather) for weather in PAPER_PRESETS]
    yield "jitter", "", _least_over_smallest_jitter(outages)
    yield (
        "boresight",
        "",
        np.min(np.divide(outages, [_high_snr_outage(weather, **CENTRED) for weather in PAPER_PRESETS])),
    )


def larger_jitter() -> Trials:
    outages = [_high_snr_outage(weather) for weather in PAPER_PRESETS]
    losses = [_misalignment_loss_db(_channel(weather, **FIG2)) for weather in PAPER_PRESETS]
    yield "outage", "", _least_over_smallest_jitter(outages)
    yield "largest", "", _least_over_smallest_jitter([each[::2] for each in outages])
    yield "loss", "", _least_over_smallest_jitter(losses)


def moderate_is_worse() -> Trials:
    moderate, haze = _channel("moderate", **FIG2), PAPER_PRESETS["moderate"]["visibility_km"]
    for reading, visibility, outage in (
        ("equal_1e-6", haze, 1e-6),
        ("own_1e-6", None, 1e-6),
        ("equal_0.1", haze, 0.1),
    ):
        threshold = log_threshold(exact_snr_db(moderate, np.full(len(moderate), outage)))
        strong, _ = exact_mean(
            OUTAGE, _channel("strong", **FIG2, visibility_km=visibility), threshold, np.arange(len(moderate))
        )
        yield reading, "", outage / strong.max()


def eq24() -> Trials:
    channel = _channel("moderate", jitter_x_cm=[30] * FIT_POINTS, jitter_y_cm=0, **CENTRED)
    for first, last in ((1, 6), (1, 5), (1, 10), (2, 8), (4, 7), (5, 6)):
        alpha_beta = np.linspace(first, last, FIT_POINTS)
        slopes = paper_optimum.paper_beam_width(channel, alpha_beta) / channel.pointing_errors.jitter_x
        for part, value in zip(
            ("quadratic", "linear", "constant"), paper_optimum.refit_eq24(alpha_beta, slopes), strict=True
        ):
            yield f"{first}_to_{last}", part, value


def fig5_losses() -> Trials:
    for weather in PAPER_PRESETS:
        channel, target = _channel(weather, **FIG5), np.full(3, 1e-6)
        steady = _channel(weather, **FIG5 | STEADY)
        gap = exact_snr_db(channel, target) - exact_snr_db(steady, target)
        product = channel.fading.tail_exponent
        half_exponent = DB_PER_LOG_GAIN * asymptotic.log_pointing_factor(channel, product / 2) / product
        readings = {
            "centred": asymptotic.pointing_loss_db(channel),
            "boresight": asymptotic.pointing_loss_db(_channel(weather, **FIG5 | dict.fromkeys(CENTRED))),
            "exact": gap + asymptotic.geometric_loss_db(channel),
            "eq18": asymptotic.geometric_loss_db(channel) + half_exponent,
            "narrower": asymptotic.pointing_loss_db(channel.with_beam_width(0.99 * channel.beam_width)),
        }
        for reading, losses in readings.items():
            for width, loss in zip(channel.beam_width / CM, losses, strict=True):
                yield reading, f"{weather}_{width:g}", loss


def fig5_optimum() -> Trials:
    candidates = {weather: _at_best_beam(_channel(weather, **FIG5)) for weather in PAPER_PRESETS}
    candidates["drawn"] = _channel("moderate", **FIG5)
    for reading, channel in candidates.items():
        losses = asymptotic.pointing_loss_db(channel)
        yield from [
            (reading, "loss", losses.min()),
            (reading, "width", channel.beam_width[losses.argmin()] / CM),
        ]


def dramatic() -> Trials:
    readings: dict[str, dict[str, Any]] = {
        "table1": TABLE1_BORESIGHT,
        "more_boresight": {"boresight_x_mrad": 0.1, "boresight_y_mrad": 0.1},
        "more_jitter": TABLE1_BORESIGHT | {"jitter_x_cm": 40, "jitter_y_cm": 40},
        "fig5": FIG5 | TABLE1_BORESIGHT | {"beam_width_cm": 100},
    }
    for reading, changes in readings.items():
        yield reading, "", asymptotic.boresight_loss_db(_in_both_weathers(**changes)).max()


TOPICS = (
    *(optimised_gain, eq3a, unequal_jitters, aperture, averaging, direction, larger_jitter),
    *(moderate_is_worse, eq24, fig5_losses, fig5_optimum, dramatic, jitter_and_boresight),
)


def write(settings: dict[str, Any], *, table: Path) -> None:
    rows = [(topic.__name__, *trial) for topic in TOPICS for trial in topic()]
    write_result(table, pd.DataFrame(rows, columns=["topic", "reading", "part", "trial_value"]))
