"""The screened sampler against computing every sample in full, and against the exact method."""

import mpmath
import numpy as np
import pytest
from random_links import normalised_fields, random_fields, row
from scipy import stats

from fso_outage import Link
from fso_outage.channel.fading import FisherSnedecor
from fso_outage.link.points import blocks
from fso_outage.metrics.exact.inverse import log_threshold_for
from fso_outage.metrics.simulation import screening
from fso_outage.metrics.simulation.monte_carlo import count_outages, generator
from fso_outage.metrics.simulation.screening import Cells, Screen, complete, count_ones, count_rare_outages

LAWS = ("exponentiated_weibull", "gamma_gamma", "lognormal", "fisher_snedecor")
OVERLAPS = ("gaussian", "exact")


def channel_of(link):
    (block,) = blocks(link)
    return block.channel


def screened_channels(seed, count, fading, overlap):
    """Random links, some with no jitter or no fading, and some with correlated jitter."""
    fields, channels = random_fields(seed, 4 * count, fading), []
    for index in range(4 * count):
        link = Link(**row(fields, index), overlap=overlap, jitter_correlation=(0, 0.8, -0.4)[index % 3])
        channel = channel_of(link)
        is_steady = link.cn2 == link.jitter_x_cm == link.jitter_y_cm == 0
        if Screen.of(channel) is not None and not is_steady:
            channels.append(channel)
        if len(channels) == count:
            return channels
    raise AssertionError("too few of the links can be screened")


def thresholds_for(channel, outages):
    return log_threshold_for(channel.take(np.zeros(len(outages), int)), np.array(outages))


class KnownSamples:
    """Samples whose bits are all drawn beforehand, and shown to the screen one at a time."""

    def __init__(self, bits):
        self.bits = bits
        whole = Cells(np.zeros_like(bits[:1]), ~np.zeros_like(bits[:1]), None)
        self._members = {self._name(whole.drawn[0], whole.undrawn[0]): np.arange(len(bits))}

    def _name(self, drawn, undrawn):
        return (*drawn.tolist(), *undrawn.tolist())

    def members(self, cells):
        return [self._members[self._name(*cell)] for cell in zip(cells.drawn, cells.undrawn, strict=True)]

    def next_bit(self, cells, columns):
        ones = []
        for index, (members, column) in enumerate(zip(self.members(cells), columns, strict=True)):
            drawn, undrawn = cells.drawn[index].copy(), cells.undrawn[index].copy()
            place = np.uint64(1 << (int(undrawn[column]).bit_length() - 1))
            is_one = (self.bits[members, column] & place) > 0
            undrawn[column] -= place
            self._members[self._name(drawn, undrawn)] = members[~is_one]
            drawn[column] += place
            self._members[self._name(drawn, undrawn)] = members[is_one]
            ones.append(is_one.sum())
        return np.array(ones, int)


@pytest.mark.parametrize("overlap", OVERLAPS)
@pytest.mark.parametrize("fading", LAWS)
def test_no_sample_that_is_out_is_dismissed(fading, overlap, monkeypatch):
    # Splitting to the last few samples brings the bound as near to the threshold as it can come.
    monkeypatch.setattr(screening, "FEWEST_SPLIT", 3)
    rng, samples, kept_shares = generator(1), 4000, []
    for channel in screened_channels(5, 5, fading, overlap):
        screen = Screen.of(channel)
        known = KnownSamples(rng.bit_generator.random_raw((samples, len(screen.fading) + 1)))
        in_full = screen.log_gain(known.bits, rng.uniform(0, 2 * np.pi, samples))
        # The worst case: a sample is out by the least that a number can be.
        limit = np.nextafter(np.sort(in_full)[40], np.inf)
        cells = screen.survivors(samples, limit, known.next_bit)
        members = known.members(cells)
        assert list(map(len, members)) == cells.samples.tolist()
        assert set(np.flatnonzero(in_full < limit)) <= set(np.concatenate(members))
        kept_shares.append(cells.samples.sum() / samples)
    assert np.median(kept_shares) < 0.2


@pytest.mark.parametrize("overlap", OVERLAPS)
def test_no_loss_within_a_radius_is_over_its_bound(overlap):
    radius, angle = np.meshgrid(np.linspace(0, 9.6, 25), np.linspace(0, 2 * np.pi, 61))
    for channel in screened_channels(6, 12, "lognormal", overlap):
        loss = channel.pointing.polar_loss()
        worst = np.maximum.accumulate(
            loss.at(radius.ravel(), angle.ravel()).reshape(radius.shape).max(axis=0)
        )
        assert np.all(worst <= loss.most(radius[0]) * (1 + 1e-7) + 1e-7)


@pytest.mark.parametrize("overlap", OVERLAPS)
@pytest.mark.parametrize("fading", LAWS)
def test_counts_are_binomial_about_the_exact_outage(fading, overlap):
    """Each link is checked by itself to a sixth of its outage, and all together to a twelfth."""
    target, samples, links = np.array([2e-4, 2e-5]), 4_000_000, 4
    counts = np.array(
        [
            count_rare_outages(channel, thresholds_for(channel, target), samples, generator(2, index))
            for index, channel in enumerate(screened_channels(7, links, fading, overlap))
        ]
    )
    scores = (counts - target * samples) / np.sqrt(target * samples)
    assert np.abs(scores).max() < 4.5
    assert np.abs(scores.sum(axis=0)).max() < 4 * np.sqrt(links)


@pytest.mark.slow
@pytest.mark.parametrize("overlap", OVERLAPS)
@pytest.mark.parametrize("fading", LAWS)
def test_deep_counts_of_many_links_scatter_as_binomial_ones_do(fading, overlap):
    target, samples = np.array([1e-5, 2e-7]), 150_000_000
    counts = np.array(
        [
            count_rare_outages(channel, thresholds_for(channel, target), samples, generator(3, index))
            for index, channel in enumerate(screened_channels(8, 16, fading, overlap))
        ]
    )
    scores = (counts - target * samples) / np.sqrt(target * samples)
    for column in scores.T:
        assert abs(column.sum()) < 4 * np.sqrt(len(column))
        assert 1e-4 < stats.chi2.cdf(np.sum(column**2), len(column)) < 1 - 1e-4


def test_every_sample_is_counted_once_where_all_are_out(monkeypatch):
    monkeypatch.setattr(screening, "SAMPLES_AT_ONCE", 20_000)
    steady = Link.preset("moderate", cn2=0, jitter_x_cm=0, jitter_y_cm=0)
    for link in (Link.preset("moderate"), steady):
        counts = count_rare_outages(channel_of(link), np.array([-200.0, 10.0]), 50_001, generator(4))
        assert counts.tolist() == [0, 50_001]


@pytest.mark.parametrize("bits", [0, 1, 63, 64, 65, 64 * 2**14 + 70])
def test_each_sample_is_given_one_bit_of_the_generator(bits):
    first, *words = generator(5).bit_generator.random_raw(1 + bits // 64).tolist()
    expected = f"{first:064b}"[: bits % 64].count("1") + sum(word.bit_count() for word in words)
    assert count_ones(generator(5), bits) == expected


def test_a_survivor_keeps_its_leading_bits_and_is_uniform_in_its_cell():
    # An empty cell, and one whose numbers are under 2^-40, which is 1e-12.
    drawn = np.array([[2**63], [2**62], [0]], np.uint64)
    cells = Cells(
        drawn, np.array([[2**62 - 1], [2**62 - 1], [2**24 - 1]], np.uint64), np.array([9, 0, 20_000])
    )
    bits = np.concatenate(list(complete(cells, generator(6))))[:, 0]
    assert (bits[:9] >> 62).tolist() == [2] * 9
    assert len(bits) == 20_009
    assert stats.kstest(bits[9:] / 2**24, "uniform").pvalue > 1e-3


@pytest.mark.parametrize("outage", [1e-9, 1e-12, 1e-15])
@pytest.mark.parametrize(
    "changes", [{"jitter_x_cm": 0, "jitter_y_cm": 0}, {"cn2": 0}], ids=["fades", "jitter"]
)
def test_the_bits_resolve_outages_far_under_1e_9(changes, outage):
    """With one variate alone, the share of all bit patterns that are out is the exact outage, to 0.1 %."""
    channel = channel_of(Link.preset("moderate", boresight_x_cm=0, boresight_y_cm=0, **changes))
    limit = thresholds_for(channel, [outage]) - channel.log_aligned_gain
    bits = (np.array([[0.999] * 2, [1.001] * 2]) * outage * 2.0**64).astype(np.uint64)
    assert (Screen.of(channel).log_gain(bits, np.ones(2)) < limit).tolist() == [True, False]


@pytest.mark.parametrize("shape", [0.1, 4.2, 1e5])
def test_gamma_quantiles_hold_in_both_tails_over_the_shapes_that_are_screened(shape):
    """Against mpmath's hypergeometric series for the incomplete gamma function."""
    b, uniform = max(shape, 1.1), np.array([3e-20, 1e-9, 1e-6, 0.3])
    lower, upper = FisherSnedecor(np.array([shape]), np.array([b])).log_quantiles()

    def cdf(a, x):
        a, x = mpmath.mpf(a), mpmath.mpf(x)
        return x**a * mpmath.exp(-x) * mpmath.hyp1f1(1, a + 1, x, maxterms=10**5) / mpmath.gamma(a + 1)

    with mpmath.workdps(40):
        below = [float(cdf(shape, x)) for x in shape * np.exp(lower(uniform))]
        above = [float(1 - cdf(b, x)) for x in (b - 1) * np.exp(-upper(uniform))]
    assert below == pytest.approx(uniform, rel=1e-6, abs=0)
    assert above == pytest.approx(uniform, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "link",
    [
        Link(**row(normalised_fields(1, 1, "malaga"), 0), distance_km=1, attenuation_db_per_km=0),
        Link.preset("moderate", fading="gamma_gamma", cn2=1e-20),
    ],
    ids=["malaga", "huge shapes"],
)
def test_a_law_that_cannot_be_screened_is_left_to_the_ordinary_sampler(link):
    channel = channel_of(link)
    thresholds = thresholds_for(channel, [0.1])
    assert Screen.of(channel) is None
    counts = count_rare_outages(channel, thresholds, 10_000, generator(7))
    assert counts == count_outages(channel, thresholds, 10_000, generator(7))
    assert counts == pytest.approx(1000, abs=130)
