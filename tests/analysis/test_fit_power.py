"""Preparing received power for a fit: its unit, its dark level and its faults."""

import re

import numpy as np
import pytest
from made_up_records import POWER, normals
from scipy import stats

from fso_outage import InputError
from fso_outage.analysis.fitting import faults
from fso_outage.analysis.fitting.power import PowerOptions, prepare

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


def prepared(values, header="", **options):
    return prepare(np.array(values, float), header, PowerOptions(**options))


@pytest.mark.parametrize(
    ("values", "header", "options"),
    [
        (10 * np.log10(POWER) - 30, "", {"unit": "dBm"}),
        (10 * np.log10(POWER), "Rx power (dBm)", {}),
        (20 * np.log10(POWER), "snr_db", {"unit": "electrical-db"}),
        (10 * np.log10(POWER + 0.5), "p_dB", {"dark_level": 10 * np.log10(0.5)}),
        (37 * POWER, "", {}),
        (0.1 - POWER, "CH1 (V)", {"unit": "negative", "dark_level": 0.1}),
        (1e4 * POWER - 500, "", {"dark_level": -500}),
        (POWER - 0.2, "Signal (V)", {"dark_level": -0.2}),
    ],
    ids=range(8),
)
def test_every_way_to_log_a_power_gives_the_same_gains(values, header, options):
    record = prepared(values, header, **options)
    assert record.power / record.mean == pytest.approx(POWER / POWER.mean())
    assert record.warnings == []


@pytest.mark.parametrize(
    ("values", "header", "options", "words"),
    [
        (10 * np.log10(POWER) - 30, "power", {}, "either dB or linear"),
        (10 * np.log10(POWER) + 25, "power", {}, "either dB or linear"),
        (10 * np.log10(POWER), "SNR (dB)", {}, "electrical"),
        (10 * np.log10(POWER), "Loss (dB)", {}, "a loss"),
        (POWER, "power_dBm", {"unit": "linear"}, "not what its name says"),
        (1e4 * POWER, "", {"unit": "db"}, "cannot be dB"),
        (-POWER, "", {"unit": "linear"}, "--unit negative"),
        (POWER + 5, "V", {"dark_level": 5, "noise_floor": 0.1}, "such as 5.1"),
        (POWER, "", {"noise_floor": 3}, "lower --noise-floor"),
        (POWER, "", {"fade_level_db": 3}, "--sample-rate-hz"),
        (POWER, "", {"dark_level": np.nan}, "not a finite number"),
        (POWER[:20], "", {}, "at least 50"),
        (np.ones(100), "", {}, "no fading"),
    ],
    ids=range(13),
)
def test_a_record_that_could_be_misread_gets_a_question(values, header, options, words):
    with pytest.raises(InputError, match=words):
        prepared(values, header, **options)


def with_values(start, stop, values):
    return np.concatenate([POWER[:start], np.broadcast_to(values, stop - start), POWER[stop:]])


@pytest.mark.parametrize(
    ("values", "words", "left_out"),
    [
        (
            with_values(100, 140, 0),
            "dropouts, far deeper than any fade .40 of the samples, in 1 place, at sample 101",
            40,
        ),
        (with_values(100, 400, 1e-3 * POWER[100:400]), "dropouts, far deeper", 300),
        (with_values(100, 103, np.nan), "dropouts with no value", 3),
        (with_values(100, 200, 1.5), "stuck", 100),
        (with_values(7, 8, 1e4), "spikes", 1),
        (np.minimum(POWER, 3.5), "clipped", 0),
        (np.maximum(POWER, 0.5), "clipped from below", 0),
        (POWER * np.linspace(1, 2, 3000), r"drifts by \+[23].* dB, steadily", 0),
        (with_values(2100, 3000, 0.5 * POWER[2100:]), r"drifts by -[23].* dB, in a step about 70 %", 0),
        (POWER**3 + 0.05 * normals(3000, 0), "censored as noise", 0),
        (with_values(7, 8, -9999), "far under the dark level", 1),
        # Bright samples on both sides keep a real fade from joining the blockage.
        (with_values(100, 302, np.r_[2, 0.08 + 0.005 * normals(200, 0), 2]), "far longer than any fade", 200),
        (np.minimum(POWER, 2.4) + 0.005 * normals(3000, 0), "clipped", 0),
        (10 ** (np.round(1.3 * normals(3000, 0) + 0.3) / 10), "steps of 1 dB", 0),
    ],
    ids=range(14),
)
def test_faults_are_warned_of(values, words, left_out):
    record = prepared(values, unit="linear")
    (warning,) = record.warnings
    assert re.search(words, warning), warning
    assert len(values) - len(record.power) == left_out, warning


def test_fading_alone_is_seldom_taken_for_a_fault():
    cases = [
        (shapes, memory) for shapes in ((0.3, 1), (1, 1), (5, 8), (30, 0.5)) for memory in (0, 0.9, 0.99)
    ] * 5
    found = [
        prepared(
            stats.exponweib.ppf(stats.norm.cdf(normals(5000, memory, seed)), *shapes), unit="linear"
        ).warnings
        for seed, (shapes, memory) in enumerate(cases)
    ]
    assert sum(map(bool, found)) <= 2, [each for each in found if each]
    assert not faults.stuck(np.round(3 * normals(5000, 0.999))).any()


def test_no_light_in_db_is_censored():
    values = np.where(POWER < 0.3, -np.inf, 10 * np.log10(POWER))
    assert np.isinf(prepared(values, unit="db", noise_floor=10 * np.log10(0.3)).levels).sum() == np.sum(
        POWER < 0.3
    )
