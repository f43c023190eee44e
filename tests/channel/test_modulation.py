"""Each scheme's error rate at a steady SNR, against check values and against bits that are really sent."""

import math

import numpy as np
import pytest
from scipy import integrate, special
from support import command

from fso_outage import Link, bit_error_rate, compare
from fso_outage.channel.modulation import BINARY_SCHEMES, m_ary_scheme

M_ARY = [
    ("pam", 4),
    ("pam", 16),
    ("pam", 256),
    ("qam", 16),
    ("qam", 4096),
    ("ppm", 4),
    ("ppm", 64),
    ("ppm", 4096),
]
SCHEMES = [*BINARY_SCHEMES.values(), *(m_ary_scheme(*each) for each in M_ARY)]
SYMBOLS = 200_000


def steady_ber(modulation, order, snr):
    fields = {"modulation": modulation, "modulation_order": order, "mean_snr_db": 10 * np.log10(snr)}
    return bit_error_rate(Link(cn2=0, jitter_cm=0, **fields))


def wrong_shares(sent, received, count):
    """The share of each symbol's bits that differ. `count` is the number of symbols."""
    return np.bitwise_count(sent ^ received) / math.log2(count)


def over_gray_levels(rng, levels, deviation):
    """Send random words on Gray-coded levels, and decide for the nearest level."""
    places = np.arange(len(levels))
    words = places ^ (places >> 1)
    sent = rng.integers(len(levels), size=SYMBOLS)
    samples = levels[np.argsort(words)[sent]] + deviation * rng.standard_normal(SYMBOLS)
    return wrong_shares(sent, words[np.searchsorted((levels[1:] + levels[:-1]) / 2, samples)], len(levels))


def sent_with(rng, modulation, order, snr):
    if modulation == "pam":
        # Powers from 0 up, with a mean of 1.
        return over_gray_levels(rng, np.linspace(0, 2, order), snr**-0.5)
    if modulation == "qam":
        # Half the symbol's energy and half the noise's are on each axis.
        levels = np.linspace(-1, 1, math.isqrt(order))
        return (sum(over_gray_levels(rng, levels, np.sqrt(np.mean(levels**2) / snr)) for _ in "iq")) / 2
    # One slot has all the power. At OOK's bit rate, a slot is log2(order)/order bits long.
    sent = rng.integers(order, size=SYMBOLS)
    slots = np.sqrt(order / math.log2(order) / snr) * rng.standard_normal((SYMBOLS, order))
    slots[np.arange(SYMBOLS), sent] += order
    return wrong_shares(sent, slots.argmax(axis=1), order)


@pytest.mark.parametrize(
    ("modulation", "order", "snr"),
    [
        ("pam", 4, 3),
        ("pam", 8, 5),
        ("pam", 16, 600),
        ("qam", 16, 1),
        ("qam", 64, 5),
        ("qam", 256, 300),
        ("ppm", 4, 0.5),
        ("ppm", 16, 0.1),
    ],
)
def test_it_is_the_share_of_bits_that_arrive_wrong(modulation, order, snr):
    shares = sent_with(np.random.default_rng(order), modulation, order, snr)
    error = shares.std() / math.sqrt(SYMBOLS)
    assert steady_ber(modulation, order, snr) == pytest.approx(shares.mean(), abs=4 * error)
    if snr <= 5:
        # The simulation is fine enough to tell the exact rate from the usual approximation.
        approximation = m_ary_scheme(modulation, order).nearest_neighbour().ber(np.log([snr]))
        assert abs(approximation - shares.mean()) > 8 * error


@pytest.mark.parametrize(
    ("modulation", "order", "expected"),
    [("pam", 4, 0.109831538), ("qam", 16, 0.0589927253), ("ppm", 4, 2.53913834e-10)],
)
def test_values_that_were_computed_apart(modulation, order, expected):
    assert steady_ber(modulation, order, 10) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("modulation", "order"), [("pam", 2), ("ppm", 2), ("qam", 4)])
def test_the_least_order_is_ook(modulation, order):
    link = Link.preset("moderate", wave="plane", mean_snr_db=np.arange(-20, 100, 20))
    found = bit_error_rate(link.replace(modulation=modulation, modulation_order=order))
    assert found == pytest.approx(bit_error_rate(link), rel=1e-9, abs=0)


@pytest.mark.parametrize("order", [8, 4096])
@pytest.mark.parametrize("distance", [0.013, 3.217, 7.77, 14.1, 23.99, 30])
def test_ppm_is_its_integral(order, distance):
    def wrong_at(noise):
        return -math.expm1((order - 1) * special.log_ndtr(noise + distance)) * math.exp(-(noise**2) / 2)

    of_symbols = integrate.quad(wrong_at, -40, 10, points=[-distance / 2], epsabs=0, epsrel=1e-12)[0]
    expected = of_symbols / math.sqrt(2 * math.pi) * order / (2 * (order - 1))
    snr = distance**2 / (order * math.log2(order))
    assert steady_ber("ppm", order, snr) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_slope_and_the_inverse_are_the_rates(scheme):
    bers = np.array([0.49, 0.3, 1e-2, 1e-9, 1e-30])
    log_snr = scheme.log_snr_for(bers)
    assert scheme.ber(log_snr) == pytest.approx(bers, rel=1e-10, abs=0)
    difference = (scheme.ber(log_snr - 1e-6) - scheme.ber(log_snr + 1e-6)) / 2e-6
    assert np.exp(scheme.log_slope(log_snr)) == pytest.approx(difference, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("modulation", "reading", "papers_formula"),
    [
        ("pam", "nearest_neighbour", lambda snr: 30 / 64 * special.ndtr(-np.sqrt(snr) / 15)),
        ("qam", "nearest_neighbour", lambda snr: 3 / 4 * special.ndtr(-np.sqrt(snr / 5))),
        ("ppm", "nearest_neighbour", lambda snr: 8 * special.ndtr(-np.sqrt(32 * snr))),
        ("qam", "snr_per_bit", lambda snr: m_ary_scheme("qam", 16).ber(np.log(4 * snr))),
    ],
)
def test_compare_finds_a_papers_approximation(modulation, reading, papers_formula):
    """The paper's formula is averaged over negative exponential fading by quadrature."""

    def mean_at(db):
        def term(log_gain):
            return papers_formula(10 ** (db / 10) * np.exp(2 * log_gain)) * np.exp(
                log_gain - np.exp(log_gain)
            )

        return integrate.trapezoid(term(np.linspace(-40, 4, 4401)), dx=0.01)

    points = [(db, float(f"{mean_at(db):.5g}")) for db in range(10, 60, 10)]
    fading = {"fading": "exponentiated_weibull", "fading_alpha": 1, "fading_beta": 1, "phi": np.inf}
    link = Link(**fading, modulation=modulation, modulation_order=16)
    assert reading in compare(points, link, x="mean_snr_db", y="ber", source="table").agrees_if[0]


@pytest.mark.parametrize(
    "words", [["ber", "--uncertain", "modulation_order=4:16"], ["solve", "--for", "modulation_order"]]
)
def test_the_order_is_neither_uncertain_nor_solved_for(words):
    assert command(*words, "--preset", "strong", "--modulation", "ppm").refused("sweep it instead")
