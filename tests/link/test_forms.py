"""Each form of a quantity, and what a link must and need not give."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, command, evaluate

import fso_outage
from fso_outage import (
    InputError,
    Link,
    bit_error_rate,
    equations,
    ergodic_capacity,
    link_parameters,
    optimum_beam_width,
    outage_probability,
    required_snr_db,
)

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PAPER = Link.preset("moderate", snr_db=90, threshold_snr_db=7)
DERIVED = link_parameters(PAPER)
LAWS = ["gamma_gamma", "exponentiated_weibull"]
SHAPES = {"fading_alpha": 4.2, "fading_beta": 1.4}
BARE = Link(**SHAPES, fading="gamma_gamma", phi=2, mean_snr_db=20, threshold_snr_db=5)


def mean_snr_db(order):
    """From the definitions: γ = γ_th (h/h_th)^r at the mean of h = L h_a h_p."""
    t = -2 / (DERIVED["equivalent_beam_width_cm"] / 100) ** 2
    mean = (
        DERIVED["path_loss"]
        * DERIVED["collected_fraction"]
        * equations.squared_radius_mgf(t, 0.35, 0.35, 0.1, 0.2)
    )
    return 7 + 10 * order * np.log10(mean / (0.5 * 10**-4.5))


POWER = {"transmit_power_mw": 2 * 10**1.5, "sensitivity_dbm": -30}


@pytest.mark.parametrize(
    "changes",
    [
        {"rytov_variance": DERIVED["rytov_variance"]},
        {"scintillation_index": DERIVED["scintillation_index"]},
        {"fading_alpha": DERIVED["alpha"], "fading_beta": DERIVED["beta"]},
        {"divergence_full_mrad": 4 / 3},
        {"divergence_fwhm_mrad": 2 / 3 * np.sqrt(2 * np.log(2))},
        {"jitter_cm": 35},
        {"jitter_mrad": 0.35 / 3},
        {"phi": DERIVED["equivalent_beam_width_cm"] / 70},
        {"phi_y": DERIVED["phi_y"]},
        POWER,
        {"snr_db": 96, "optics_loss_db": 3},
        {"mean_snr_db": mean_snr_db(2), "optics_loss_db": 3},
    ],
    ids=lambda changes: next(iter(changes)),
)
def test_each_form_gives_the_same_answers(changes):
    link = PAPER.replace(**changes)
    for function in (outage_probability, bit_error_rate, ergodic_capacity):
        assert function(link) == pytest.approx(function(PAPER), rel=1e-9)
    assert outage_probability(link, method="asymptotic") == pytest.approx(
        outage_probability(PAPER, method="asymptotic"), rel=1e-9
    )


def test_heterodyne_detection_keeps_the_outage_of_a_power_and_doubles_its_order():
    link = PAPER.replace(**POWER, detection="heterodyne")
    result = outage_probability(link, full_output=True)
    assert (result.outage, result.diversity_order) == pytest.approx(
        (outage_probability(PAPER), 5.41237), rel=1e-6
    )
    assert bit_error_rate(link) == pytest.approx(
        bit_error_rate(link.replace(mean_snr_db=mean_snr_db(1))), rel=1e-9
    )


@pytest.mark.parametrize("detection", ["direct", "heterodyne"])
def test_the_designed_power_and_mean_snr_meet_the_target(detection):
    link = PAPER.replace(**POWER, detection=detection, optics_loss_db=2)
    best = optimum_beam_width(link, 1e-5, full_output=True)
    link = link.replace(beam_width_cm=best.optimum_beam_width_cm)
    for form in (
        {"transmit_power_dbm": best.required_transmit_power_dbm},
        {"mean_snr_db": best.required_mean_snr_electrical_db},
    ):
        assert outage_probability(link.replace(**form)) == pytest.approx(1e-5, rel=1e-6)
    assert np.isnan(best.required_snr_db) == (detection == "heterodyne")


def test_a_point_receiver_has_the_textbook_shapes_and_still_collects():
    bare = link_parameters(Link(rytov_variance=[1.6, 3.5], averaging="none", fading="gamma_gamma"))
    assert [*bare["alpha"], *bare["beta"]] == pytest.approx([4.0, 4.2, 1.9, 1.4], abs=0.05)
    assert np.isnan(bare["collected_fraction"]).all()
    whole = link_parameters(PAPER.replace(rytov_variance=1.6, averaging="none", fading="gamma_gamma"))
    assert (whole["alpha"], whole["collected_fraction"]) == pytest.approx(
        (bare["alpha"][0], DERIVED["collected_fraction"])
    )


def test_one_axis_or_one_shape_replaces_only_itself():
    link = BARE.replace(phi_x=1, fading_alpha=3)
    assert (link.phi, link.phi_x, link.phi_y, link.fading_alpha, link.fading_beta) == (None, 1, 2, 3, 1.4)
    assert link.replace(cn2=0).fading_beta is None


def test_a_path_through_space_is_a_power_law():
    """Without fading or boresight, P = (h_th/A0)^(φ²)."""
    link = Link(
        distance_km=4e4,
        cn2=0,
        attenuation_db_per_km=0,
        divergence_mrad=0.005,
        jitter_mrad=0.001,
        aperture_diameter_cm=30,
        transmit_power_mw=1000,
        sensitivity_dbm=-40,
    )
    assert outage_probability(link) == pytest.approx((1e-7 / (2 * (0.15 / 200) ** 2)) ** 6.25, rel=1e-4)
    foggy = outage_probability(link.replace(attenuation_db_per_km=0.4), full_output=True)
    assert foggy.outage == 1
    assert "over 200 km" in foggy.warnings


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Link.preset("moderate", distance_km=800), "the unit is km, not m"),
        (lambda: outage_probability(PAPER.replace(rytov_variance=1, distance_km=800)), "the unit is km"),
        (lambda: outage_probability(PAPER.replace(fading="malaga")), "no formula from cn2"),
        (lambda: outage_probability(PAPER.replace(detection="heterodyne")), "direct detection only"),
        (lambda: required_snr_db(PAPER.replace(detection="heterodyne"), 1e-3), "direct detection only"),
        (lambda: optimum_beam_width(PAPER.replace(phi=2), 1e-3), "jitter in cm or mrad"),
        (lambda: bit_error_rate(Link.preset("strong", snr_db=90)), "threshold_snr_db or threshold_ber is"),
        (
            lambda: outage_probability(Link(**SHAPES, phi=2, mean_snr_db=9)),
            "threshold_snr_db or threshold_ber is",
        ),
        (lambda: bit_error_rate(BARE.replace(snr_db=20)), "average SNR is mean_snr_db"),
        (lambda: bit_error_rate(BARE.replace(scintillation_index=0.2)), "two shapes"),
        (lambda: bit_error_rate(BARE.replace(fading="lognormal")), "give scintillation_index"),
        (lambda: bit_error_rate(BARE.replace(fading="malaga", scatter_fraction=0.1)), "whole number"),
        (lambda: bit_error_rate(BARE.replace(fading="malaga", fading_beta=2)), "scatter_fraction is missing"),
        (lambda: bit_error_rate(BARE.replace(fading="fisher_snedecor", fading_beta=1)), "above 1"),
        (lambda: bit_error_rate(BARE.replace(fading=LAWS, fading_alpha=2000)), "at most 1000"),
        (lambda: bit_error_rate(BARE.replace(rytov_variance=1)), "averaging: none"),
        (lambda: bit_error_rate(BARE.replace(boresight_x_cm=5)), "boresight_x_cm needs it"),
        (lambda: bit_error_rate(BARE.replace(jitter_mrad=0.1, beam_width_cm=100)), "distance_km is missing"),
        (lambda: bit_error_rate(PAPER.replace(fading_alpha=3)), "fading_beta is missing"),
        (lambda: ergodic_capacity(BARE, method="asymptotic"), "use exact or monte-carlo"),
        (lambda: outage_probability(PAPER.replace(phi=2, beam_width_cm=1, overlap="exact")), "jitter in cm"),
        (lambda: Link(phi=2, jitter_y_cm=3), "keep one"),
        (lambda: Link(detection="coherant"), "direct, heterodyne"),
        (lambda: PAPER.replace(divergance_mrad=1), "half angle.*divergence_full_mrad"),
    ],
)
def test_what_has_no_meaning_is_refused_with_the_reason(ask, words):
    with pytest.raises(InputError, match=words):
        ask()


def test_a_frame_comes_back_with_its_index_its_own_columns_and_the_answers():
    frame = pd.DataFrame(
        {
            "Range (m)": [3000, 3000],
            "cn2": [2e-14, None],
            "rytov_variance": [None, DERIVED["rytov_variance"]],
            "outage": "mine",
        },
        index=["a", "a"],
    ).assign(wavelength_nm=1550, aperture_diameter_cm=10, visibility_km=4, beam_width_cm=200, jitter_cm=35)
    frame = frame.assign(boresight_x_cm=10, boresight_y_cm=20)
    before, result = frame.copy(), outage_probability(frame, snr_db=90)
    pd.testing.assert_frame_equal(frame, before)
    assert (list(result.index), list(result.outage_input)) == (["a", "a"], ["mine"] * 2)
    assert list(result.outage) == pytest.approx([outage_probability(PAPER)] * 2)
    assert list(link_parameters(frame).rytov_variance) == pytest.approx([2.9841] * 2, abs=1e-4)
    assert list(required_snr_db(frame, result.outage).required_snr_db) == pytest.approx([90] * 2)
    assert list(optimum_beam_width(frame, 1e-3).optimum_beam_width_cm) == pytest.approx(
        [optimum_beam_width(PAPER, 1e-3)] * 2
    )
    with pytest.raises(InputError, match="row b, column Range"):
        outage_probability(frame.set_axis(["a", "b"]).assign(**{"Range (m)": [1, -1]}), 90)
    with pytest.warns(UserWarning, match="Window loss"):
        outage_probability(frame.assign(**{"Window loss (dB)": 2}), 90)


def test_a_frame_gives_the_required_mean_snr_of_a_papers_link_and_reads_its_index():
    frame = pd.DataFrame([SHAPES | {"fading": "gamma_gamma", "phi": 2, "threshold_snr_db": 5}]).set_index(
        "fading"
    )
    result = required_snr_db(frame, outage_probability(BARE)).iloc[0]
    assert (result.required_mean_snr_electrical_db, result.required_snr_db) == pytest.approx(
        (20, np.nan), nan_ok=True
    )
    with pytest.raises(InputError, match="attenuation_db_per_km is missing"):
        required_snr_db(BARE, 1e-3)


def test_python_is_warned_of_what_a_command_notes():
    with pytest.warns(UserWarning, match="taken as exponentiated"):
        bit_error_rate(Link(**SHAPES).replace(phi=2, mean_snr_db=20))
    frame = pd.DataFrame(
        [SHAPES | {"fading": "gamma_gamma", "phi": 2, "mean_snr_db": 20, "optics_loss_db": 3}]
    )
    with pytest.warns(UserWarning, match="optics_loss_db was not used"):
        assert bit_error_rate(bit_error_rate(bit_error_rate(frame))).columns.is_unique


def test_naming_a_default_leaves_a_simulation_as_it_was():
    named = PAPER.replace(
        wave="plane", overlap="gaussian", averaging="aperture", optics_loss_db=0, jitter_correlation=0
    )
    assert (
        len({outage_probability(link, 70, method="monte-carlo", samples=1e4) for link in (PAPER, named)}) == 1
    )


def test_the_equations_are_documented():
    docs = (fso_outage.equations.__doc__, *(getattr(equations, name).__doc__ for name in equations.__all__))
    assert all(docs)
    page = (ROOT / "docs/python.md").read_text()
    assert all(f"`{name}" in page for name in equations.__all__)


def test_availability_takes_the_new_fields_and_sweeps(tmp_path):
    """In unchanging weather the unavailability is the link's outage."""
    path = tmp_path / "site.csv"
    path.write_text("time,visibility_km\n" + "".join(f"2020-01-01 {hour:02}:00,4\n" for hour in range(3)))
    flags = (
        "--preset",
        "strong",
        "--fading",
        "gg",
        "--fading-alpha",
        4.2,
        "--fading-beta",
        1.4,
        "--phi",
        "1,2",
    )
    flags += ("--optics-loss-db", 3, "--transmit-power-mw", 100, "--sensitivity-dbm", -34)
    rows, expected = (
        command("availability", path, *flags).rows,
        command("outage", *flags, "--visibility-km", 4).rows,
    )
    assert [float(row["unavailability"]) for row in rows] == pytest.approx(
        [float(row["outage"]) for row in expected]
    )
    assert command("availability", path, "--preset", "strong", "--mean-snr-db", 30).refused(
        "fog could not change it"
    )


def test_fisher_snedecor_is_warned_of_where_averaging_thins_its_tail():
    """With a > b the law of ln h_a leans to the right, so it has fewer deep fades than a normal law."""
    link = Link.preset("moderate", phi=np.inf, snr_db=80, averaging=["aperture", "none"])
    fisher, lognormal = (evaluate(link.replace(fading=law)) for law in ("fisher_snedecor", "lognormal"))
    assert ["fewer deep fades" in text for text in fisher.warnings] == [True, False]
    assert (fisher.outage < lognormal.outage).tolist() == [True, False]
