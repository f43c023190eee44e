"""Fits to records. Expected values are the generators' own parameters, scipy's, or closed forms."""

import gzip
import os
import re
from pathlib import Path

import mpmath
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import integrate, signal, special, stats
from support import command

from fso_outage import InputError, Link, equations, fit_fading, fit_pointing, outage_probability
from fso_outage.fitting import blocks, faults, laws, likelihood
from fso_outage.fitting.families import FAMILIES
from fso_outage.fitting.likelihood import Tally
from fso_outage.fitting.power import PowerOptions, prepare
from fso_outage.tables.logs import read_log
from fso_outage.tables.reading import ReadOptions

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
WEIBULL, GAMMA_GAMMA, LOGNORMAL, FISHER = FAMILIES
POWER = stats.exponweib.rvs(3, 1.2, size=3000, random_state=0)


def normals(count, memory, seed=0):
    """Standard normal values whose correlation falls by `memory` a sample."""
    noise = np.random.default_rng(seed).standard_normal(count + 2000)
    return signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[2000:]


def quantiles(law, count=4000):
    """Samples with no luck in them."""
    return law.ppf((np.arange(count) + 0.5) / count)


def fitted(family, samples, floor=0.0):
    """One law alone, without the intervals, which take most of a fit's time."""
    levels = np.where(samples > floor, np.log(samples), -np.inf)
    seen = levels, None, np.zeros(len(levels), int), np.log(floor) if floor else -np.inf
    coarse = Tally.of(*seen)
    point, _ = likelihood.polish(
        family, Tally.of(*seen, likelihood.FINE_NODES), likelihood.search(family, coarse)
    )
    law = laws.Fitted.at(family, coarse, point)
    return [float(each) for each in law.fields.values()], 10 ** (law.mean_db / 10)


@pytest.mark.parametrize("beta", [0.25, 1.2, 40])
@pytest.mark.parametrize("alpha", [0.08, 0.44, 4.6, 30, 300])
def test_weibull_shapes_are_recovered_all_along_the_ridge(alpha, beta):
    shapes, _ = fitted(WEIBULL, quantiles(stats.exponweib(alpha, beta, scale=3e-6), 20_000))
    assert shapes == pytest.approx([alpha, beta], rel=0.015)


@pytest.mark.parametrize(("alpha", "beta"), [(0.3, 3), (5.5, 2), (20, 0.7)])
def test_the_likelihood_is_no_lower_than_scipys(alpha, beta):
    samples = stats.exponweib.rvs(alpha, beta, size=1000, random_state=1)
    shapes, mean = fitted(WEIBULL, samples)
    ours = stats.exponweib.logpdf(samples, *shapes, scale=mean * equations.scale_eta(*shapes)).sum()
    assert ours >= stats.exponweib.logpdf(samples, *stats.exponweib.fit(samples, floc=0)).sum() - 1e-9


@pytest.mark.parametrize("share_censored", [0, 0.3])
def test_the_other_laws_are_recovered_with_and_without_a_floor(share_censored):
    rng = np.random.default_rng(0)
    for family, samples, expected, tolerance in (
        (GAMMA_GAMMA, rng.gamma(4.2, 1 / 4.2, 10**5) * rng.gamma(1.4, 1 / 1.4, 10**5), [4.2, 1.4], 0.1),
        (FISHER, quantiles(stats.betaprime(1.9, 6, scale=5 / 1.9)), [1.9, 6], 0.01),
        (LOGNORMAL, quantiles(stats.lognorm(0.5, scale=np.exp(-0.125))), [np.expm1(0.25)], 0.003),
        (WEIBULL, quantiles(stats.exponweib(3, 1.2, scale=1 / stats.exponweib.mean(3, 1.2))), [3, 1.2], 0.01),
    ):
        shapes, mean = fitted(
            family, 7 * samples, 7 * np.quantile(samples, share_censored) * (share_censored > 0)
        )
        assert (shapes, mean) == (pytest.approx(expected, rel=tolerance), pytest.approx(7, rel=0.01))


@pytest.mark.parametrize(
    ("log_variance", "evenness"), [(0.5, 1), (0, 0.7), (-2, 0.01), (-4, 0.9), (-5, 0.8), (2.5, 0.3)]
)
def test_the_gamma_gamma_density_is_the_bessel_form(log_variance, evenness):
    parameters = np.float64(log_variance), np.float64(evenness)
    a, b = map(mpmath.mpf, GAMMA_GAMMA.fields(*parameters).values())
    for z in np.array([-5, 0, 2]) * np.exp(log_variance / 2):
        x = a * b * mpmath.exp(z - GAMMA_GAMMA.log_mean(*parameters))
        density = (
            2
            * x ** ((a + b) / 2)
            * mpmath.besselk(a - b, 2 * mpmath.sqrt(x))
            / mpmath.gamma(a)
            / mpmath.gamma(b)
        )
        assert GAMMA_GAMMA.log_density(np.array([z]), *parameters) == pytest.approx(
            float(mpmath.log(density)), abs=1e-9
        )


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_each_density_has_mass_1_and_its_stated_mean(family):
    z = np.linspace(-30, 12, 8000)
    for parameters in family.starts(0.6):
        density = np.exp(family.log_density(z, *np.array(parameters)))
        found = [integrate.trapezoid(density * each, z) for each in (1, np.exp(z))]
        assert found == pytest.approx([1, np.exp(family.log_mean(*np.array(parameters)))], rel=1e-7)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_every_corner_of_a_familys_bounds_is_a_link(family):
    corners = [each.ravel() for each in np.meshgrid(*family.bounds)]
    link = laws.fading_alone(fading=family.name, **family.fields(*corners))
    assert np.all(laws.chances_under(link, np.float64(-1)) <= 1)


def test_weibull_outage_holds_at_the_ends_of_its_range():
    """Without jitter, outage is the CDF of Eq. (2)."""
    alpha, gain = np.array([[0.05], [1000]]), np.array([0.6, 0.8, 1.2])
    expected = equations.weibull_cdf(gain, alpha, 1.1, equations.scale_eta(alpha, 1.1))
    link = laws.fading_alone(fading="exponentiated_weibull", fading_alpha=alpha, fading_beta=1.1)
    assert laws.chances_under(link, 10 * np.log10(gain)) == pytest.approx(expected, rel=1e-8, abs=0)
    deepest = equations.weibull_cdf(
        10 ** (laws.fades_db(link, 1e-3) / 10), alpha, 1.1, equations.scale_eta(alpha, 1.1)
    )
    assert deepest == pytest.approx(np.full((2, 1), 1e-3))
    assert equations.scale_eta(1000, 1) == pytest.approx(1 / (special.digamma(1001) + np.euler_gamma))


@pytest.fixture(scope="module")
def correlated():
    samples = stats.exponweib.ppf(stats.norm.cdf(normals(40_000, 0.9)), 0.5, 2.6, scale=1e-6)
    return samples, fit_fading(samples, sample_rate_hz=1000, fade_level_db=10).set_index("fading")


def test_a_fit_finds_the_law_and_its_intervals_hold_the_truth(correlated):
    samples, table = correlated
    row, truth = table.iloc[0], stats.exponweib(0.5, 2.6)
    assert (row.name, list(table.verdict)) == ("exponentiated_weibull", ["best", "worse", "worse", "worse"])
    assert row.fading_alpha_low < 0.5 < row.fading_alpha_high < 0.65
    for prefix in ("", "measured_"):
        low, high = (row[f"{prefix}fade_1e-2_{end}_optical_db"] for end in ("low", "high"))
        assert high - 3 < low < 10 * np.log10(truth.ppf(0.01) / truth.mean()) < high
    assert row["measured_fade_1e-1_optical_db"] == pytest.approx(
        10 * np.log10(np.quantile(samples, 0.1) / samples.mean())
    )
    assert row.independent_samples == pytest.approx(40_000 * 0.1 / 1.9, rel=0.2)
    sigma, _, scale = stats.lognorm.fit(samples, floc=0)
    assert table.log_likelihood["lognormal"] == pytest.approx(
        stats.lognorm.logpdf(samples, sigma, 0, scale).sum(), abs=1e-4
    )
    assert "the unsafe side" in table.warnings["lognormal"]
    assert "fading_alpha ran to its bound" in table.warnings["gamma_gamma"]


def test_fades_in_time_are_counted(correlated):
    samples, table = correlated
    lengths = [len(run) for run in "".join(np.where(samples < 0.1 * samples.mean(), "x", " ")).split()]
    found = table.iloc[0][["fades_per_second", "mean_fade_ms", "longest_fade_ms"]]
    assert list(found) == pytest.approx([len(lengths) / 40, np.mean(lengths), max(lengths)])


def test_repeating_each_sample_adds_no_evidence():
    row = fit_fading(np.repeat(POWER[:150], 100)).iloc[0]
    assert (row.verdict, row.independent_samples) == ("a tie", pytest.approx(150, rel=0.25))
    assert row.resolved_down_to > 0.01
    assert "extrapolation" in row.warnings


@pytest.mark.parametrize("memory", [0, 0.5, 0.99])
def test_independent_samples_are_those_of_the_closed_form(memory):
    count = 300_000
    assert blocks.independent_samples(normals(count, memory)) == pytest.approx(
        count * (1 - memory) / (1 + memory), rel=0.15
    )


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
    assert (record.power / record.mean, record.warnings) == (pytest.approx(POWER / POWER.mean()), [])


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
        (POWER**3 + 3, "end in a wall", 0),
        (10 ** (np.round(1.3 * normals(3000, 0) + 0.3) / 10), "steps of 1 dB", 0),
    ],
    ids=range(15),
)
def test_faults_are_warned_of(values, words, left_out):
    record = prepared(values, unit="linear")
    (warning,) = record.warnings
    assert (bool(re.search(words, warning)), len(values) - len(record.power)) == (True, left_out), warning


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


def lines(pattern, count=60):
    return "".join(
        pattern.format(n=n, x=f"{1.5 + n % 7:.2f}", c=f"{1.5 + n % 7:.2f}".replace(".", ",")) + "\n"
        for n in range(count)
    )


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (lines("{x}"), "1"),
        ("power\n" + lines("{c}"), "power"),
        ("Detector log\nRate,1000\nGain,20\n\ntime,power\ns,mW\n" + lines("{n},{x}"), "power (mW)"),
        ("Rate,1000\n" + lines("{n},{x}"), "2"),
        ("# time power\n" + lines("  {n}   {x}"), "power"),
        ("% made today\nt power\n" + lines("{n} {x}"), "power"),
        (lines("0,{n:04} {c}"), "2"),
        ("Zeit;Leistung\n" + lines("{n};{c}").replace("\n", "\r\n"), "Leistung"),
        ('"when","p"\n' + lines('"2020-01-01 00:00:{n:02}","{x}"'), "p"),
        ("t\tp\n" + lines("{n}\t{x}") + "Mean\t4.5\n", "p"),
        ("t,p\n" + lines("{n},{x}", 28) + "t,p\n" + lines("{n},{x}", 32), "p"),
    ],
    ids=range(11),
)
def test_logs_as_instruments_write_them(tmp_path, text, header):
    (tmp_path / "log").write_bytes(gzip.compress(text.encode("utf-16")))
    log = read_log(tmp_path / "log", ReadOptions())
    assert (log.header[-1], list(log.numbers(len(log.header) - 1)[0])) == (
        header,
        list(1.5 + np.arange(60) % 7),
    )


def test_a_workbook_and_bad_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Log"], ["n", "p"], *enumerate(POWER[:60])):
        book.active.append(row)
    book.create_sheet("settings").append(["gain", 20])
    book.save(tmp_path / "log.xlsx")
    assert read_log(tmp_path / "log.xlsx", ReadOptions()).numbers(1)[0] == pytest.approx(POWER[:60])
    for row, words in (("7,high", "row 32, column p"), ("7,1,5", "row 32: it does not have the 2 cells")):
        text = "n,p\n" + lines("{n},{x}", 30) + row + "\n" + lines("{n},{x}", 30)
        assert command("fit", "-", stdin=text.encode()).refused(words)
    assert command("fit", "-", stdin=("a,b\n" + lines("{x},{x}")).encode()).refused("--column")
    assert command("fit", "-", "--column", "a", "--aim-x", 1).refused("one at a time")


def test_what_a_logs_other_columns_say(tmp_path):
    def fit(header, pattern, *more, skipped=()):
        rows = (
            pattern.format(t=n / 1000, p=p, odd=n % 2, unit="mu"[n % 2])
            for n, p in enumerate(POWER[:200])
            if n not in skipped
        )
        return command("fit", "-", *more, stdin="\n".join([header, *rows]).encode())

    outcome = fit("time_s,tx_power,rx,channel", "{t},1.{odd},{p},ch{odd}", skipped=range(50, 60))
    assert all(
        words in outcome.err for words in ("column 'rx'", "skips about 10 samples in 1 place:", "ch0, ch1")
    )
    assert fit("time_s,power", "{t},{p}", "--sample-rate-hz", 10).refused("1000 samples a second")
    assert "skips about 3 samples" in fit("when,power", "10:00:0{t:.3f},{p}", skipped=range(5, 8)).err
    assert fit("power,unit", "{p},{unit}W").refused("mW and uW")
    assert command("fit", "-", stdin=lines("{c}").encode()).refused("--decimal comma")


def test_no_light_in_db_is_censored():
    values = np.where(POWER < 0.3, -np.inf, 10 * np.log10(POWER))
    assert np.isinf(prepared(values, unit="db", noise_floor=10 * np.log10(0.3)).levels).sum() == np.sum(
        POWER < 0.3
    )


def test_the_result_is_a_table_of_links(tmp_path):
    """Its Fisher-Snedecor law has no variance."""
    samples = stats.betaprime.rvs(3, 1.6, size=2000, random_state=0)
    pd.DataFrame({"irradiance": samples}).to_csv(tmp_path / "log.csv")
    fits = command("fit", tmp_path / "log.csv", "--sample-rate-hz", 100, "--plot", tmp_path / "fit.png")
    outages = command(
        "outage", "-", "--phi", "inf", "--mean-snr-db", 30, "--threshold-snr-db", 10, stdin=fits.out.encode()
    )
    row = outages.rows[0]
    a, b = float(row["fading_alpha"]), float(row["fading_beta"])
    assert (row["fading"], len(outages.rows), fits.rows[0]["scintillation_index"]) == (
        "fisher_snedecor",
        4,
        "inf",
    )
    assert float(row["outage"]) == pytest.approx(stats.betaprime.cdf(0.1 * a / (b - 1), a, b))
    assert "not link fields" not in outages.err
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


def test_a_fitted_frame_gives_back_its_own_fades(correlated):
    table = correlated[1].reset_index()
    margin = table.law_mean_optical_db - table["fade_1e-3_optical_db"]
    found = outage_probability(table.assign(phi=np.inf, mean_snr_db=2 * margin, threshold_snr_db=0))
    assert list(found.outage) == pytest.approx([1e-3] * 4)


def centroids(count=20_000):
    first, second = normals(count, 0.8, 1), normals(count, 0.8, 2)
    return 102 + 4 * first, 49 + 3 * (-0.4 * first + np.sqrt(0.84) * second)


def test_centroids_give_the_jitter_as_link_fields(tmp_path):
    x, y = centroids()
    row = fit_pointing(x, y, cm_per_unit=2, aim_x=100, aim_y=50, plot=tmp_path / "beam.png").iloc[0]
    expected = {
        "jitter_x_cm": 2 * x.std(),
        "jitter_y_cm": 2 * y.std(),
        "jitter_correlation": np.corrcoef(x, y)[0, 1],
    }
    expected |= {"boresight_x_cm": 2 * (x.mean() - 100), "boresight_y_cm": 2 * (y.mean() - 50)}
    assert dict(row[list(expected)]) == pytest.approx(expected)
    assert [row.skewness_x, row.excess_kurtosis_y] == pytest.approx([stats.skew(x), stats.kurtosis(y)])
    assert (row.jitter_x_low_cm < 8 < row.jitter_x_high_cm, row.gaussian, row.warnings) == (
        True,
        "consistent",
        "",
    )
    pd.DataFrame({"x (µrad)": x - 100, "y (µrad)": y - 50}).to_csv(tmp_path / "beam.csv")
    found = command("fit", tmp_path / "beam.csv", "--x-column", 2, "--y-column", 3)
    (link,) = command("outage", "-", "--preset", "strong", "--snr-db", 70, stdin=found.out.encode()).rows
    angles = {
        name.replace("_cm", "_mrad"): value / (2000 if "_cm" in name else 1)
        for name, value in expected.items()
    }
    assert float(link["outage"]) == pytest.approx(outage_probability(Link.preset("strong", **angles), 70))


def test_centroids_that_are_not_gaussian_or_have_no_aim_point():
    x, y = centroids()
    # Half of the frames have twice the jitter of the rest, so 1 % pass √(8 ln 50) of the lesser.
    wide = 1 + np.arange(len(x)) % 2
    row = fit_pointing(wide * (x - 102) + 500, wide * (y - 49), mrad_per_unit=0.01).iloc[0]
    assert (row.gaussian, row.tail_ratio) == (
        "heavier tail",
        pytest.approx(np.sqrt(8 * np.log(50) / 2.5 / (2 * np.log(100))), rel=0.03),
    )
    assert (np.isnan(row.boresight_x_mrad), "--aim-x" in row.warnings) == (True, True)
    lost = np.arange(len(x)) % 5 < 2
    assert fit_pointing(x * ~lost, y * ~lost, cm_per_unit=1).jitter_x_cm[0] == pytest.approx(x[~lost].std())
    with pytest.raises(InputError, match="no scale"):
        fit_pointing(x, y)


RECORDS = os.environ.get("FSO_OUTAGE_MEASURED_DIR")


@pytest.mark.skipif(not RECORDS, reason="FSO_OUTAGE_MEASURED_DIR does not point to the real records")
@pytest.mark.parametrize(
    ("name", "shapes", "fades", "verdict"),
    [
        ("power_data18_28modes.csv", (5.56, 2.05), (-3.0, -2.9, -2.8, -2.7), "a tie"),
        ("power_data18_off1.csv", (0.44, 2.62), (-14.5, -15.1, -12.1, -10.6), "best"),
        ("power_data22_off2.csv", (1.07, 0.90), (-18.9, -21.2, -21.5, -16.2), "a tie"),
    ],
)
def test_real_records_give_the_independently_computed_fits(name, shapes, fades, verdict):
    samples = pd.read_csv(Path(RECORDS, name)).irradiance
    table = fit_fading(
        samples[2479 * ("28modes" in name) :], dark_level=68_500, noise_floor=71_500
    ).set_index("fading")
    row, fitted_fades = (
        table.iloc[0],
        table["fade_1e-2_optical_db"][["exponentiated_weibull", "gamma_gamma", "lognormal"]],
    )
    assert ((row.fading_alpha, row.fading_beta), row.verdict) == (pytest.approx(shapes, abs=0.015), verdict)
    assert [row["measured_fade_1e-2_optical_db"], *fitted_fades] == pytest.approx(fades, abs=0.07)
