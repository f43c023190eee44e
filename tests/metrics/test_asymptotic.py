"""Eqs. (19)–(25). Literal values were computed apart from this package."""

import numpy as np
import pytest
from random_links import random_fields
from support import evaluate

from fso_outage import Link, ValidityWarning, outage_probability
from fso_outage.link.points import blocks
from fso_outage.metrics import asymptotic
from fso_outage.metrics.derived import derived_columns

CENTRED = {"boresight_x_cm": 0, "boresight_y_cm": 0}


def losses(weather, **changes):
    return derived_columns(Link.preset(weather, **changes), "losses")


@pytest.mark.parametrize(
    ("weather", "pointing", "boresight"),
    [("moderate", [47.69, 53.48, 58.27], 0.2822), ("strong", [48.09, 53.49, 58.28], 0.2913)],
)
def test_losses(weather, pointing, boresight):
    fig5 = losses(weather, jitter_x_cm=5, jitter_y_cm=20, beam_width_cm=[100, 150, 200], **CENTRED)
    assert fig5["pointing_loss_db"] == pytest.approx(pointing, abs=0.005)
    assert losses(weather, jitter_x_cm=30, jitter_y_cm=15)["boresight_loss_db"] == pytest.approx(
        boresight, abs=5e-5
    )


def test_coding_gain_of_strong_over_moderate():
    jitters = {"jitter_x_cm": [35, 30, 10], "jitter_y_cm": [35, 15, 5]}
    gain = losses("strong", **jitters)["coding_gain_db"] - losses("moderate", **jitters)["coding_gain_db"]
    assert gain == pytest.approx([8.30, 8.52, 8.54], abs=0.005)


def test_eq22_and_eq19_follow_from_the_papers_parameters():
    (block,) = blocks(Link.preset("moderate", snr_db=40))
    expected = (2 * 0.345642 * 0.522414 * 100) ** -5.41237
    ours = asymptotic.asymptotic_outage(block.channel, block.log_threshold, with_pointing=False)
    assert ours == pytest.approx(expected, rel=1e-4, abs=0)
    below, above = evaluate(block.link, -20 * np.log10([2e-9 * 0.9999, 2e-9 * 1.0001])).outage
    slope = (above - below) / 2e-13
    assert asymptotic.asymptotic_gain_density(block.channel, 1e-9) == pytest.approx(slope, rel=1e-2, abs=0)


@pytest.mark.parametrize("fading", ["exponentiated_weibull", "gamma_gamma"])
def test_the_asymptote_is_an_upper_bound_that_is_reached(fading):
    link = Link(**random_fields(2, 400, fading), snr_db=110)
    bound, exact = evaluate(link, method="asymptotic").outage, evaluate(link).outage
    exists = ~np.isnan(bound)
    assert exists.sum() > 50
    assert np.all(exact[exists] <= bound[exists] * (1 + 1e-8) + 1e-300)
    link = Link.preset("moderate", fading=fading, jitter_x_cm=10, jitter_y_cm=5, snr_db=250)
    assert evaluate(link, method="asymptotic").outage / evaluate(link).outage == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"distance_km": 1.28}, "pointing errors dominate"),
        ({"fading": "lognormal"}, "no power-law"),
        ({"cn2": 0}, "no power-law"),
    ],
)
def test_where_eq20_does_not_exist_it_is_empty_with_the_reason(changes, reason):
    result = evaluate(Link.preset("moderate", **changes), 90, method="asymptotic")
    assert np.isnan(result.outage)
    assert reason in result.warnings
    assert np.isnan(losses("moderate", **changes)["boresight_loss_db"])


def test_the_reason_gives_a_condition_that_holds_for_another_law():
    # Gamma-Gamma's tail exponent is min(α, β) = 1.4, which lies between the two φ²; αβ is 5.88.
    shapes = {"fading": "gamma_gamma", "fading_alpha": 4.2, "fading_beta": 1.4}
    link = Link(**shapes, phi=[1.1, 1.3], mean_snr_db=60, threshold_snr_db=0)
    result = evaluate(link, method="asymptotic")
    assert list(np.isnan(result.outage)) == [True, False]
    assert "min(phi^2) > the fading's tail exponent" in result.warnings[0]


def test_an_asymptote_above_one_is_capped_and_says_so():
    result = evaluate(Link.preset("moderate"), 50, method="asymptotic")
    assert result.outage == 1
    assert "capped" in result.warnings


@pytest.mark.parametrize("jitter", [20, 60, 90])
def test_diversity_order_is_the_slope_of_the_exact_curve(jitter):
    link = Link.preset("moderate", jitter_x_cm=jitter, jitter_y_cm=jitter, **CENTRED)
    result = evaluate(link, [400, 410])
    assert np.log10(result.outage[0] / result.outage[1]) == pytest.approx(result.diversity_order[0], rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"aperture_diameter_cm": 0.3}, "AA >= 0.9"),
        ({"aperture_diameter_cm": 1.2}, "D < coherence radius"),
        ({"beam_width_cm": 30}, "6 aperture radii"),
        ({"beam_width_cm": 9}, "Eq. (6) fails"),
        ({"cn2": 1e-16}, "overstates the fading"),
        ({"cn2": 1e-23}, "lognormal fading, which was used"),
        ({"fading": "lognormal"}, "understates deep fades"),
    ],
)
def test_each_limit_of_validity_warns(changes, words):
    assert evaluate(Link.preset("moderate"), 70).warnings == ""
    with pytest.warns(ValidityWarning) as caught:
        outage_probability(Link.preset("moderate", **changes), 70)
    assert any(words in str(each.message) for each in caught)
