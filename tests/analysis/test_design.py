"""Literal values were computed apart from this package."""

import numpy as np
import pytest
from random_links import LAWS, random_fields
from scipy import optimize
from slow_integral import slow_outage
from support import command, evaluate

from fso_outage import Link, ValidityWarning, optimum_beam_width, required_snr_db
from fso_outage.analysis.design.beam_limits import narrowest_beam
from fso_outage.analysis.design.paper_optimum import paper_beam_width, refit_eq24, wide_beam_optimum
from fso_outage.link.model import given_fields
from fso_outage.link.points import blocks
from fso_outage.metrics.asymptotic import pointing_loss_db

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
CENTRED = {"boresight_x_cm": 0, "boresight_y_cm": 0}
FIG5 = {"jitter_x_cm": 5, "jitter_y_cm": 20, **CENTRED}


@pytest.mark.parametrize(
    ("link", "width", "snr_db", "papers", "saved"),
    [
        (Link.preset("moderate", **FIG5), [72.1, 87.6], [63.566, 77.485], 97.1, [2.33, 0.55]),
        (Link.preset("strong"), [157.9, 182.6], [68.542, 80.847], 194.1, [1.15, 0.18]),
    ],
)
def test_independent_optima(link, width, snr_db, papers, saved):
    result = optimum_beam_width(link, [1e-3, 1e-6], full_output=True)
    assert result.optimum_beam_width_cm == pytest.approx(width, abs=0.06)
    assert result.required_snr_db == pytest.approx(snr_db, abs=6e-4)
    assert result.paper_beam_width_cm == pytest.approx(papers, abs=0.06)
    assert result.saved_db == pytest.approx(saved, abs=0.006)
    assert not result.on_constraint.any()


def test_required_snr_inverts_the_reference_tables(reference):
    link, outage = reference
    assert required_snr_db(link, outage) == pytest.approx(link.snr_db, abs=1e-6)


def test_a_pointing_dominated_optimum_against_scipy_over_the_slow_integral():
    link = Link.preset("moderate", cn2=0, jitter_x_cm=40, jitter_y_cm=10)

    def snr_db(width):
        fields = given_fields(link) | {"beam_width_cm": width}
        return optimize.brentq(lambda snr: slow_outage(fields | {"snr_db": snr}) - 1e-4, 30, 120)

    expected = optimize.minimize_scalar(snr_db, bounds=(100, 400), method="bounded").x
    assert optimum_beam_width(link, 1e-4) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("fading", LAWS)
def test_no_allowed_width_beats_the_optimum(fading):
    link = Link(**random_fields(9, 40, fading), target_outage=np.geomspace(1e-15, 0.9, 40))
    best = optimum_beam_width(link, full_output=True)
    narrowest = np.maximum.reduce([3 * link.aperture_diameter_cm, link.jitter_x_cm, link.jitter_y_cm])
    others = np.maximum(np.outer([0.2, 0.7, 0.998, 1.002, 1.5, 4], best.optimum_beam_width_cm), narrowest)
    assert np.all(required_snr_db(link.replace(beam_width_cm=others)) >= best.required_snr_db - 1e-9)
    assert np.array_equal(best.on_constraint, np.isclose(best.optimum_beam_width_cm, narrowest, rtol=1e-9))


def test_an_optimum_on_a_constraint_says_so():
    with pytest.warns(ValidityWarning, match="constraint beam width >= 6 aperture radii"):
        assert optimum_beam_width(
            Link.preset("strong", jitter_x_cm=1, jitter_y_cm=1, **CENTRED), 1e-6
        ) == pytest.approx(30)


@pytest.mark.parametrize(("jitter_y", "axes"), [(0, 1), (30, 2)])
def test_the_papers_optimum_has_the_closed_form_of_a_wide_beam(jitter_y, axes):
    exponent = np.linspace(3, 10, 8)
    (block,) = blocks(Link.preset("strong", jitter_x_cm=[30] * 8, jitter_y_cm=jitter_y, **CENTRED))
    assert paper_beam_width(block.channel, exponent) == pytest.approx(
        wide_beam_optimum(exponent, 0.3, axes), rel=1.1e-3
    )


@pytest.mark.parametrize("fading", LAWS[:2])
def test_no_allowed_width_beats_the_papers_optimum_in_eq23(fading):
    (block,) = blocks(Link(**random_fields(2, 300, fading)).replace(cn2=np.geomspace(1e-17, 1e-12, 300)))
    channel = block.channel
    best = paper_beam_width(channel, channel.fading.tail_exponent)
    least = pointing_loss_db(channel.with_beam_width(best))
    assert np.isfinite(least).all()
    for factor in (0.5, 0.9999, 1.0001, 2):
        other = channel.with_beam_width(np.maximum(factor * best, narrowest_beam(channel)))
        assert not np.any(pointing_loss_db(other) < least - 1e-12)


def test_the_refit_recovers_a_quadratic():
    x = np.linspace(4, 7, 9)
    assert refit_eq24(x, 2 * x**2 - x + 3) == pytest.approx([2, -1, 3])


def test_the_power_that_design_prints_meets_the_target():
    (row,) = command("design", "--preset", "strong", "--target-outage", 1e-6, "--sensitivity-dbm", -34).rows
    link = Link.preset(
        "strong",
        beam_width_cm=float(row["optimum_beam_width_cm"]),
        transmit_power_dbm=float(row["required_transmit_power_dbm"]),
        sensitivity_dbm=-34,
    )
    assert evaluate(link).outage == pytest.approx(1e-6, rel=1e-7)


def test_design_needs_a_target_and_no_beam_and_has_no_paper_answer_for_lognormal():
    assert command("design", "--preset", "strong").refused("--target-outage")
    table = b"distance_km,wavelength_nm,aperture_diameter_cm,cn2,visibility_km,jitter_x_cm,jitter_y_cm\n"
    table += b"1,850,8,1e-15,9,9,9"
    (row,) = command("design", "-", "--target-outage", 1e-6, "--fading", "lognormal", stdin=table).rows
    assert float(row["optimum_beam_width_cm"]) > 24
    assert row["paper_beam_width_cm"] == ""
    assert "no power-law" in row["warnings"]
