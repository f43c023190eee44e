"""The spherical wave, the exact overlap and correlated jitter."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from projects import make
from random_links import normalised_fields, row
from scipy import optimize, stats
from slow_metrics import loss_nodes, slow_metric
from support import DATA, command

from fso_outage import (
    Link,
    bit_error_rate,
    equations,
    ergodic_capacity,
    link_parameters,
    optimum_beam_width,
    outage_probability,
    required_snr_db,
)
from fso_outage.channel.pointing.beckmann import Beckmann
from fso_outage.metrics.derived import derived_columns
from fso_outage.paper.report.summary import Summary

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
NARROW = Link.preset(
    "moderate", overlap="exact", beam_width_cm=5, jitter_cm=1, boresight_x_cm=1, boresight_y_cm=0
)


def relative(expected, tolerance=1e-8):
    return pytest.approx(expected, rel=tolerance, abs=0)


def narrow_fields(seed, count, fading):
    """Beams from a third of the aperture's radius to five times it, with correlated jitter."""
    fields, rng = normalised_fields(seed, count, fading, widest_jitter=0.35), np.random.default_rng(seed)
    return fields | {
        "overlap": "exact",
        "aperture_diameter_cm": 40 * 15 ** rng.random(count),
        "jitter_correlation": np.clip(rng.uniform(-1.1, 1.1, count), -1, 1),
        "mean_snr_db": rng.uniform(0, 70, count),
    }


def test_the_reference_table():
    result = outage_probability(pd.read_csv(DATA / "real_beam.csv"))
    assert list(result.outage) == relative(list(result.reference_outage), 1e-9)
    assert not any("Eq. (6)" in text for text in result.warnings[result.overlap == "exact"])


def test_a_spherical_wave_has_the_first_order_index_in_weak_turbulence():
    """At a point that is 0.5 Cn² k^(7/6) L^(11/6), and its ρ0 is (8/3)^(3/5) of a plane wave's."""
    derived = link_parameters(Link.preset("strong", cn2=1e-20, averaging="none", wave=["plane", "spherical"]))
    assert derived["scintillation_index"][1] == relative(
        0.5e-20 * (2 * np.pi / 1550e-9) ** (7 / 6) * 3e3 ** (11 / 6), 1e-5
    )
    assert derived["coherence_radius_mm"][1] / derived["coherence_radius_mm"][0] == relative((8 / 3) ** 0.6)
    assert derived["rytov_variance"][0] == derived["rytov_variance"][1]


def test_the_overlap_is_a_noncentral_chi_squared_probability():
    rng = np.random.default_rng(0)
    disc = np.geomspace(1e-3, 50, 500)
    offset = np.abs(disc + rng.normal(0, 4, 500))
    assert equations.exact_pointing_gain(offset, 2 * disc, 2) == relative(
        stats.ncx2.cdf(disc**2, 2, offset**2), 1e-11
    )


@given(st.integers(0, 10**6))
def test_the_integral_over_the_offset_gives_eq8(seed):
    """For jitters and boresights of any sizes, and functions that fall or that nearly diverge."""
    rng = np.random.default_rng(seed)
    jitter = 10 ** rng.uniform([-5, -8], 0.5, (6, 2)) * (rng.random((6, 2)) > [0, 0.2])
    law = Beckmann(jitter, 10 ** rng.uniform(-4, 0.3, (6, 2)) * (rng.random((6, 2)) > 0.3))
    power = np.minimum(law.tail_exponent * rng.uniform(-1, 0.9, 6), 20).clip(-20)
    found, _ = law.log_mean(np.arange(6), lambda points, losses: (power[points, None] * losses, 0 * losses))
    assert found == pytest.approx(law.log_inverse_moment(power[:, None])[:, 0], abs=5e-9)


@pytest.mark.parametrize(
    "fading", ["exponentiated_weibull", "lognormal", "gamma_gamma", "malaga", "fisher_snedecor"]
)
def test_ber_and_capacity_of_random_links_against_the_slow_integral(fading):
    fields = narrow_fields(8, 3, fading) | {"overlap": np.array(["exact", "gaussian", "exact"])}
    for metric, function in (("ber", bit_error_rate), ("capacity", ergodic_capacity)):
        expected = np.array([slow_metric(metric, row(fields, index)) for index in range(3)])
        assert function(Link(**fields)) == pytest.approx(expected, rel=1e-8, abs=1e-24)


def test_outage_of_random_links_against_a_grid_over_the_plane():
    fields = narrow_fields(9, 12, "fisher_snedecor")
    result = outage_probability(Link(**fields), full_output=True)
    for index in range(12):
        link = row(fields, index)
        (losses, weights, log_mean), a, b = loss_nodes(link), link["fading_alpha"], link["fading_beta"]
        level = (
            (link["threshold_snr_db"] - link["mean_snr_db"])
            * np.log(10)
            / (10 if link["detection"] == "heterodyne" else 20)
        )
        expected = np.sum(
            weights * stats.betaprime.cdf(np.exp(level + log_mean + losses), a, b, scale=(b - 1) / a)
        )
        assert abs(result.outage[index] - expected) <= result.outage_error[index] + 1e-10 * expected + 1e-30
        assert result.outage_error[index] <= 1e-8 * result.outage[index]


@pytest.mark.parametrize("cn2", [0, 1e-27])
def test_without_fading_outage_is_the_chance_of_passing_one_radius(cn2):
    """That is Rice's law. Eq. (6) is many orders too hopeful here."""
    radius = np.array([3.0, 5, 7, 9])
    snr_db = -20 * np.log10(2 * stats.ncx2.cdf(4, 2, (radius / 2.5) ** 2))
    link = NARROW.replace(cn2=cn2, attenuation_db_per_km=0, snr_db=snr_db)
    assert outage_probability(link) == relative(stats.ncx2.sf(radius**2, 2, 1))
    assert outage_probability(link.replace(overlap="gaussian"))[2] < 0.01 * outage_probability(link)[2]


def test_a_wide_beam_has_the_answers_of_eq6():
    link = Link.preset(
        "strong", aperture_diameter_cm=0.5, jitter_correlation=0.4, snr_db=170, threshold_snr_db=5
    )
    exact = link.replace(overlap="exact")
    for function in (outage_probability, bit_error_rate):
        for method in ("exact", "asymptotic"):
            assert function(exact, method=method) == relative(function(link, method=method), 1e-4)
    ours, papers = (derived_columns(each, "losses") for each in (exact, link))
    assert all(ours[name] == relative(papers[name], 1e-5) for name in papers if name != "flags")


def test_the_asymptote_of_a_narrow_beam_is_the_limit_of_its_outage():
    link = NARROW.replace(jitter_cm=0.6, snr_db=200)
    assert outage_probability(link, method="asymptotic") == relative(outage_probability(link), 1e-6)


def test_full_correlation_is_one_axis_along_the_diagonal():
    link = Link.preset(
        "strong", jitter_x_cm=30, jitter_y_cm=40, boresight_x_cm=8, boresight_y_cm=-6, snr_db=90
    )
    along = link.replace(jitter_x_cm=50, jitter_y_cm=0, boresight_x_cm=0, boresight_y_cm=10)
    ours, expected = (
        outage_probability(each, full_output=True) for each in (link.replace(jitter_correlation=1), along)
    )
    assert ours.outage == relative(expected.outage)
    assert ours.diversity_order == relative(expected.diversity_order)
    assert optimum_beam_width(
        link.replace(jitter_correlation=1), 1e-6, full_output=True
    ).paper_beam_width_cm == relative(optimum_beam_width(along, 1e-6, full_output=True).paper_beam_width_cm)


@pytest.mark.parametrize("fading", ["exponentiated_weibull", "lognormal", "malaga"])
def test_simulations_agree_with_the_exact_values(fading):
    link, scores = Link(**narrow_fields(3, 6, fading)), []
    for name, function in (("outage", outage_probability), ("ber", bit_error_rate)):
        exact = function(link)
        for method in ("monte-carlo", "importance"):
            result = function(link, method=method, samples=2e4, full_output=True)
            trusted = np.array(["fewer" not in text for text in result.warnings]) & (exact > 1e-100)
            scores += list(
                ((getattr(result, name) - exact) / np.maximum(getattr(result, f"{name}_error"), 1e-300))[
                    trusted
                ]
            )
    assert len(scores) >= 10
    assert np.abs(scores).max() < 4


def test_importance_sampling_finds_both_ways_of_losing_a_narrow_beam():
    """By a fade in the first link, by leaving the aperture in the second, and by either in the third."""
    link = NARROW.replace(beam_width_cm=1, jitter_cm=[0.3, 0.8, 0.62], snr_db=40)
    result = outage_probability(link, method="importance", samples=1e5, full_output=True)
    assert np.all(np.abs(result.outage - outage_probability(link)) < 4 * result.outage_error)
    assert np.all(result.outage_error < 0.05 * result.outage)


def test_the_best_beam_may_be_narrower_than_the_aperture():
    link = NARROW.replace(fading="lognormal", cn2=2e-15, distance_km=0.5)
    best = optimum_beam_width(link, 1e-6, full_output=True)
    found = optimize.minimize_scalar(
        lambda width: required_snr_db(link.replace(beam_width_cm=width), 1e-6),
        bounds=(2, 15),
        options={"xatol": 3e-3},
    )
    assert best.optimum_beam_width_cm == relative(found.x, 2e-3)
    assert best.required_snr_db == pytest.approx(found.fun, abs=1e-3)
    assert not best.on_constraint
    assert found.x < 10
    assert np.isnan(best.paper_beam_width_cm)


def test_a_beam_that_never_nears_the_rim_is_best_at_its_narrowest():
    best = optimum_beam_width(NARROW.replace(jitter_cm=0.1), 1e-6, full_output=True)
    assert best.optimum_beam_width_cm == pytest.approx(0.25)
    assert best.on_constraint
    assert best.paper_beam_width_cm == pytest.approx(30)
    assert "diffraction" in best.warnings


def test_the_required_snr_of_a_steady_beam_inside_the_aperture_meets_the_target():
    link = NARROW.replace(cn2=0, beam_width_cm=0.5, jitter_cm=0.1)
    assert outage_probability(link, required_snr_db(link, 1e-3)) <= 1e-3


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("outage --snr-db 80,90", 1),
        ("design --target-outage 1e-3", 1),
        ("outage --snr-db 80 --wave plane", 0),
        ("outage --snr-db 80 --beam-width-cm 8", 0),
        ("outage --snr-db 80 --cn2 0", 0),
        ("outage --snr-db 80 --scintillation-index 0.3", 0),
    ],
)
def test_a_divergent_beam_is_told_once_that_it_is_spherical(arguments, said):
    assert command(*arguments.split(), "--preset", "strong").err.count("--wave spherical") == said


@pytest.mark.slow
def test_the_real_beam_in_the_papers_figures_charges_the_paper_with_nothing(project):
    make(
        project,
        "results/claims.csv",
        "link={wave: spherical, overlap: exact, jitter_correlation: 0.5}",
        "simulation.monte_carlo_samples=1e4",
        "simulation.importance_samples=1e3",
        "beyond.asymptote_error={beam_width_cm: [100, 200], jitter_cm: [10, 20]}",
        "beyond.exact_optimum.target_outage=[1e-3]",
    )
    assert Summary.read(project / "results/claims.csv").unexplained == []
    assert "| 35 cm" in (project / "results/table1.md").read_text()


def test_availability_takes_the_real_beam(tmp_path):
    """In unchanging weather it is the link's outage, and its best beam is `design`'s."""
    path = tmp_path / "site.csv"
    path.write_text(
        "time,visibility_km,cn2\n" + "".join(f"2020-01-01 {hour:02}:00,4,2e-14\n" for hour in range(3))
    )
    flags = [
        "--preset",
        "moderate",
        "--wave",
        "spherical",
        "--overlap",
        "exact",
        "--jitter-correlation",
        "0.5",
        "--jitter-cm",
        "3",
    ]
    flags += ["--boresight-x-cm", 0, "--boresight-y-cm", 0]
    (found,) = command("availability", path, *flags, "--snr-db", 70, "--target-availability", 0.999).rows
    (outage,), (best,) = (
        command("outage", *flags, "--snr-db", 70).rows,
        command("design", *flags, "--target-outage", 1e-3).rows,
    )
    assert float(found["unavailability"]) == relative(float(outage["outage"]))
    assert float(found["optimum_beam_width_cm"]) == relative(float(best["optimum_beam_width_cm"]), 3e-3)
