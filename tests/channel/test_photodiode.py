"""A receiver that is given by its parts, and a threshold that is given as a bit error rate."""

import contextlib
import math

import numpy as np
import pandas as pd
import pytest
import weather_files
from extreme_links import any_value, extreme_fields
from random_links import normalised_fields, row
from scipy import constants, special
from slow_metrics import slow_metric
from support import DATA, command

from fso_outage import (
    InputError,
    Link,
    availability,
    bit_error_rate,
    ergodic_capacity,
    link_budget,
    link_parameters,
    optimum_beam_width,
    outage_probability,
    solve,
    sweep,
)
from fso_outage.channel.modulation import BINARY_SCHEMES, m_ary_scheme
from fso_outage.link.points import blocks
from fso_outage.metrics.result_warnings import ResultWarning

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
PIN = {"responsivity_a_per_w": 0.9, "load_resistance_ohm": 1000, "temperature_k": 290, "bandwidth_mhz": 1000}
APD = PIN | {"dark_current_na": 5, "background_power_nw": 20, "apd_gain": 12, "excess_noise_factor": 6}
PATH = Link.preset("strong", wave="plane", transmit_power_dbm=5)
LINK = PATH.replace(**APD, threshold_ber=1e-9)


def flags(fields):
    return [word for name, value in fields.items() for word in (f"--{name.replace('_', '-')}", value)]


def signal_and_noise(parts, watts):
    """The current and its deviation at a received power, in amperes."""
    gain, bandwidth = parts.get("apd_gain", 1), 1e6 * parts["bandwidth_mhz"]
    light = parts["responsivity_a_per_w"] * (watts + 1e-9 * parts.get("background_power_nw", 0))
    primary = light + 1e-9 * parts.get("dark_current_na", 0)
    shot = 2 * constants.e * bandwidth * gain**2 * parts.get("excess_noise_factor", 1) * primary
    thermal = 4 * constants.k * parts["temperature_k"] * bandwidth / parts["load_resistance_ohm"]
    return gain * parts["responsivity_a_per_w"] * watts, np.sqrt(thermal + shot)


def sensitivity(link):
    return link_parameters(link)["sensitivity_dbm"]


def steady_at(dbm, **fields):
    """A link with no loss worth the name, so that it receives what it sends."""
    path = {"distance_km": 1, "attenuation_db_per_km": 0, "beam_width_cm": 1, "aperture_diameter_cm": 100}
    return Link(cn2=0, jitter_cm=0, overlap="exact", transmit_power_dbm=dbm, **path, **fields)


@pytest.mark.filterwarnings("ignore:.*not used")
@pytest.mark.parametrize(
    ("function", "column"),
    [(outage_probability, "outage"), (bit_error_rate, "ber"), (link_parameters, "sensitivity_dbm")],
)
def test_values_that_were_computed_apart(function, column):
    table = pd.read_csv(DATA / "receiver.csv")
    found = function(table.loc[:, ~table.columns.str.startswith("reference")])[column]
    assert found.to_numpy() == pytest.approx(table[f"reference_{column}"].to_numpy(), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "fading", ["exponentiated_weibull", "gamma_gamma", "lognormal", "fisher_snedecor", "malaga"]
)
def test_random_links_against_a_slow_integral(fading):
    rng, every = np.random.default_rng(len(fading)), normalised_fields(11, 3, fading, widest_jitter=0.25)
    for index, (modulation, order) in enumerate([("ook", 2), ("pam", 8), ("ppm", 16)]):
        fields = row(every, index) | {
            "detection": "direct",
            "modulation": modulation,
            "modulation_order": order,
        }
        parts = APD | {"apd_gain": rng.uniform(1, 60), "load_resistance_ohm": 10 ** rng.uniform(2, 5)}
        link = Link(**fields, **parts, distance_km=1, attenuation_db_per_km=0, transmit_power_mw=1)
        link = link.replace(transmit_power_mw=(watts := 10 ** rng.uniform(-4, 0)) * 1e3)
        (block,) = blocks(link)
        # The slow integral's γ is then the square of the received power in watts.
        fields["mean_snr_db"] = 20 * math.log10(watts * math.exp(block.channel.log_mean_gain.item()))

        def snr(log_square, parts=parts):
            return np.divide(*signal_and_noise(parts, np.exp(np.minimum(log_square / 2, 300)))) ** 2

        def ber(log_square, parts=parts, modulation=modulation, order=order):
            if modulation != "ook":
                return m_ary_scheme(modulation, order).ber(np.log(snr(log_square) + 1e-300))
            lit, noise = signal_and_noise(parts, 2 * np.exp(np.minimum(log_square / 2, 300)))
            return special.ndtr(-lit / (noise + signal_and_noise(parts, 0)[1]))

        def capacity(log_square):
            return np.log1p(math.e / (2 * math.pi) * snr(log_square)) / math.log(2)

        assert bit_error_rate(link) == pytest.approx(slow_metric("ber", fields, ber), rel=1e-8, abs=1e-200)
        assert ergodic_capacity(link) == pytest.approx(slow_metric("capacity", fields, capacity), rel=1e-8)


def test_ook_is_the_share_of_bits_that_arrive_wrong():
    """Each level has its own noise, and the decision lies as many deviations from each."""
    rng, watts, count = np.random.default_rng(0), 5e-8, 400_000
    (_, lit), (dark_noise, lit_noise) = signal_and_noise(APD, np.array([0, 2 * watts]))
    bits = rng.random(count) < 0.5
    current = np.where(bits, lit + lit_noise * (noise := rng.standard_normal(count)), dark_noise * noise)
    wrong = np.mean((current > lit * dark_noise / (dark_noise + lit_noise)) != bits)
    found = bit_error_rate(steady_at(10 * math.log10(watts * 1e3), **APD))
    assert found == pytest.approx(wrong, abs=4 * math.sqrt(wrong / count))


@pytest.mark.parametrize("modulation", [*BINARY_SCHEMES, "pam", "ppm", "qam"])
def test_the_ber_at_the_sensitivity_is_the_threshold(modulation):
    fields = APD | {
        "modulation": modulation,
        "modulation_order": 16,
        "threshold_ber": np.array([1e-12, 3.8e-3]),
    }
    found = bit_error_rate(steady_at(sensitivity(Link(**fields)), **fields))
    assert found == pytest.approx([1e-12, 3.8e-3], rel=1e-9, abs=0)


def test_the_snr_at_the_sensitivity_is_the_threshold():
    watts = 10 ** (sensitivity(Link(**APD, threshold_snr_db=20)) / 10 - 3)
    assert np.divide(*signal_and_noise(APD, watts)) == pytest.approx(10)


@pytest.mark.parametrize(
    "signal", [{"mean_snr_db": 30}, {"snr_db": 80}, {"transmit_power_dbm": 0, "sensitivity_dbm": -34}]
)
@pytest.mark.parametrize("function", [outage_probability, bit_error_rate, ergodic_capacity])
def test_a_threshold_ber_is_a_threshold_snr(signal, function):
    link = Link.preset("strong", wave="plane", modulation="dpsk", **signal)
    expected = function(link.replace(threshold_snr_db=10 * math.log10(-math.log(2e-6))))
    assert function(link.replace(threshold_ber=1e-6)) == pytest.approx(expected, rel=1e-10)


def test_every_question_takes_a_receiver_for_its_sensitivity(tmp_path):
    given = PATH.replace(sensitivity_dbm=sensitivity(LINK))
    assert outage_probability(LINK) == pytest.approx(outage_probability(given), rel=1e-12)
    budget = link_budget(LINK, 1e-4)
    assert budget.pop("sensitivity_dbm") == given.sensitivity_dbm
    assert budget == link_budget(given, 1e-4)
    powers = [
        optimum_beam_width(link, 1e-4, full_output=True).required_transmit_power_dbm for link in (LINK, given)
    ]
    assert powers[0] == powers[1]
    (tmp_path / "site.csv").write_text(weather_files.hourly([0.5, 2, 10, 20] * 30))
    downtimes = [availability(tmp_path / "site.csv", link, target_availability=0.7) for link in (LINK, given)]
    assert downtimes[0]["required_transmit_power_dbm"] == downtimes[1]["required_transmit_power_dbm"]
    table = sweep(LINK.replace(target_outage=1e-4), ["parameters", "required_snr_db"], apd_gain=[1, 12])
    assert table.sensitivity_dbm[1] == pytest.approx(given.sensitivity_dbm)
    assert table.required_transmit_power_dbm.notna().all()


@pytest.mark.parametrize("scheme", [{}, {"modulation": "qam", "modulation_order": 16}])
@pytest.mark.parametrize(
    "parts", [APD | {"apd_gain": [3, 30]}, {"sensitivity_dbm": -34, "threshold_ber": 1e-9}]
)
def test_every_method_agrees(parts, scheme):
    link = PATH.replace(**parts, **scheme, transmit_power_dbm=-4)
    for function, name, method in [
        (bit_error_rate, "ber", "monte-carlo"),
        (bit_error_rate, "ber", "importance"),
        (ergodic_capacity, "capacity", "monte-carlo"),
    ]:
        found = vars(function(link, method=method, samples=3e4, full_output=True))
        assert np.all(np.abs(found[name] - function(link)) < 4 * found[f"{name}_error"]), (name, method)
    bright = link.replace(transmit_power_dbm=70)
    assert bit_error_rate(bright, method="asymptotic") == pytest.approx(
        bit_error_rate(bright), rel=1e-3, abs=0
    )


@pytest.mark.parametrize("name", [*APD, "threshold_ber"])
def test_solve_finds_each_part_again(name):
    found = solve(LINK.replace(target_outage=outage_probability(LINK)), name)
    assert found[f"required_{name}"] == pytest.approx(getattr(LINK, name), rel=1e-4)
    assert found["warnings"] == (ResultWarning.EXCESS_NOISE_HELD.value if name == "apd_gain" else "")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (APD, None),
        (APD | {"modulation": "qam", "modulation_order": 64}, None),
        (PIN | {"modulation": "ppm", "modulation_order": 4}, None),
        (APD | {"modulation": "ppm", "modulation_order": 4}, ResultWarning.PEAK_SHOT_NOISE),
        (APD | {"modulation": "pam", "modulation_order": 4}, ResultWarning.PEAK_SHOT_NOISE),
        (PIN | {"apd_gain": 10}, ResultWarning.NOISELESS_AVALANCHE),
        (PIN | {"excess_noise_factor": 5}, ResultWarning.EXCESS_WITHOUT_GAIN),
        (PIN | {"responsivity_a_per_w": 9}, ResultWarning.OVER_QUANTUM_LIMIT),
    ],
)
@pytest.mark.parametrize("name", ["outage", "ber", "parameters", "budget", "design"])
def test_every_command_warns_where_the_parts_flatter_the_receiver(name, fields, expected):
    more = {"threshold_ber": 1e-9}
    more |= {} if name in ("parameters", "design") else {"transmit_power_dbm": 5}
    more |= {"target_outage": 1e-3} if name in ("budget", "design") else {}
    (found,) = command(name, "--preset", "moderate", *flags(fields | more)).rows
    assert found["warnings"] == (expected.value if expected else "")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "sensitivity_dbm or responsivity_a_per_w is missing"),
        (PIN, "threshold_ber or threshold_snr_db is missing"),
        (PIN | {"sensitivity_dbm": -30}, "give the same quantity"),
        (PIN | {"threshold_ber": 1e-9, "detection": "heterodyne"}, "give sensitivity_dbm"),
        ({"responsivity_a_per_w": 1}, "noise_current_na or load_resistance_ohm is missing"),
        ({"responsivity_a_per_w": 1, "load_resistance_ohm": 50}, "temperature_k is missing"),
        (
            {"responsivity_a_per_w": 1, "noise_current_na": 9, "dark_current_na": 1},
            "bandwidth_mhz is missing",
        ),
        (PIN | {"threshold_ber": 1e-9, "modulation": "ppm"}, "modulation_order is missing"),
        ({"modulation": "qam", "modulation_order": 32}, "qam is square"),
        ({"modulation": "ppm", "modulation_order": 3}, "not their bits"),
        ({"modulation": "QPSK"}, "qam, with 4 as modulation_order"),
        (PIN | {"temperature_k": 25}, "the unit is kelvin"),
        ({"modulation": "16-QAM"}, "give qam, with 16 as modulation_order"),
    ],
)
def test_what_is_missing_or_has_no_meaning_is_refused(fields, words):
    assert command("outage", "--preset", "strong", "--transmit-power-dbm", 5, *flags(fields)).refused(words)


def test_parameters_of_a_receiver_alone(tmp_path):
    assert command("parameters", *flags(PIN)).refused("threshold_ber or threshold_snr_db is missing")
    sweep = ["--threshold-ber", "1e-9,1e-6,1e-3", "--plot", tmp_path / "a.svg"]
    rows = command("parameters", *flags(PIN | {"responsivity_a_per_w": 9}), *sweep).rows
    assert rows[0]["warnings"] == ResultWarning.OVER_QUANTUM_LIMIT.value
    assert "Sensitivity (dBm)" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("words", "note"),
    [
        (["outage", "--snr-db", 80], "a receiver needs a transmit power"),
        (["design", "--target-outage", 1e-3], "only with its circuit's noise and a threshold_ber"),
        (["ber", "--transmit-power-dbm", 5, "--modulation-order", 4], "none of them is used"),
    ],
)
def test_what_goes_unused_is_noted(words, note):
    outcome = command(*words, "--preset", "strong", *flags(PIN))
    assert outcome.status == 0
    assert note in outcome.err


@pytest.mark.parametrize("seed", range(25))
def test_extreme_receivers_give_a_number_or_are_refused(seed):
    rng = np.random.default_rng(seed)
    fields = {name: any_value(rng, name, 0.3) for name in (*APD, "threshold_ber", "transmit_power_dbm")}
    with contextlib.suppress(InputError):
        link = Link(**extreme_fields(seed)).replace(**fields, detection="direct", overlap="gaussian")
        assert 0 <= outage_probability(link) <= 1
        assert 0 <= bit_error_rate(link) <= 0.5
        assert 0 <= ergodic_capacity(link) < math.inf
