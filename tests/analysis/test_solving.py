"""`solve`. Its answers are checked by the round trip, by closed forms, and by a fine grid over the field."""

import math

import numpy as np
import pandas as pd
import pytest
from random_links import random_fields
from scipy import special
from support import command

import fso_outage
from fso_outage import InputError, Link, solve
from fso_outage.analysis.questions import MONOTONIC, SOLVABLE
from fso_outage.link.schema.fields import FIELDS, RECEIVER_FIELDS, SLANT_FIELDS, WAIST_FIELDS
from fso_outage.link.schema.forms import FORMS

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
METRICS = {
    "target_outage": fso_outage.outage_probability,
    "target_ber": fso_outage.bit_error_rate,
    "target_capacity": fso_outage.ergodic_capacity,
}
PAPER = Link.preset(
    "moderate",
    wave="spherical",
    transmit_power_dbm=23,
    sensitivity_dbm=-30,
    threshold_snr_db=10,
    target_outage=1e-6,
)
STEADY = Link(cn2=0, jitter_cm=0)


def meets(link, target, **changes):
    result = METRICS[target](link.replace(**changes))
    return result >= link.target_capacity if target == "target_capacity" else result <= getattr(link, target)


def assert_is_a_boundary(link, target, field, value, side):
    """The target is met at the value, and missed 0.001 dB or 1e-4 of it further to that side."""
    step = 1e-3 if field.endswith(("_db", "_dbm")) else 1e-4 * np.abs(value)
    assert np.all(meets(link, target, **{field: value}))
    assert not np.any(meets(link, target, **{field: value + side * step}))


@pytest.mark.parametrize("target", METRICS)
@pytest.mark.parametrize(
    "field", ["transmit_power_dbm", "visibility_km", "jitter_x_cm", "beam_width_cm", "cn2", "distance_km"]
)
def test_the_round_trip_on_random_links(field, target):
    fields = random_fields(22, 12, "gamma_gamma")
    fields["beam_width_cm"] = np.maximum(fields["beam_width_cm"], 40)
    fields["cn2"] = np.maximum(fields["cn2"], 1e-16)
    link = Link(**fields, sensitivity_dbm=-30, threshold_snr_db=10, wave="plane", target_outage=1e-3)
    fields |= {
        "transmit_power_dbm": np.minimum(
            solve(link, "transmit_power_dbm")["required_transmit_power_dbm"], 140
        )
    }
    fields["transmit_power_dbm"] = np.nan_to_num(fields["transmit_power_dbm"], nan=140)
    common = {"sensitivity_dbm": -30, "threshold_snr_db": 10, "wave": "plane"}
    # Each link's own result is its target, so its own value of the field is on a boundary.
    own = METRICS[target](Link(**fields, **common))
    usable = (own > 1e-5) & (own < (0.4 if target != "target_capacity" else 1e3))
    fields = {name: value if isinstance(value, str) else value[usable] for name, value in fields.items()}
    fields[target] = own[usable] * (0.99 if target == "target_capacity" else 1.01)
    found = solve(Link(**fields, **common), field)
    ends = {-MONOTONIC[field]: ""} if field in MONOTONIC else {-1: "_low", 1: "_high"}
    checked = 0
    for side, ending in ends.items():
        closed = np.isfinite(values := found[f"required_{field}{ending}"])
        part = {name: value if isinstance(value, str) else value[closed] for name, value in fields.items()}
        if closed.any():
            assert_is_a_boundary(Link(**part, **common), target, field, values[closed], side)
        checked += closed.sum()
    assert checked >= 5
    assert np.isnan(found["best_result"]).all()


@pytest.mark.parametrize(
    "field", sorted(set(SOLVABLE) - {"scatter_fraction", *FORMS["threshold"], *RECEIVER_FIELDS})
)
def test_every_field_can_be_found(field):
    link = PAPER.replace(fading="gamma_gamma", fading_alpha=9, fading_beta=6) if "fading" in field else PAPER
    if field in (*SLANT_FIELDS, *WAIST_FIELDS):
        link = Link.preset("leo_downlink", direction="uplink", tracking="ideal", beam_waist_cm=2, snr_db=110)
    # These may move the outage too little to reach any target, so theirs is one that they can.
    owns = {"jitter_correlation": 0.5, "visibility_threshold": 0.035}
    if own := (
        owns
        | {name: float(FIELDS[name].typical) for name in (*SLANT_FIELDS, *WAIST_FIELDS) if name in SOLVABLE}
    ).get(field):
        link = link.replace(target_outage=fso_outage.outage_probability(link.replace(**{field: own})))
    found = solve(link, field)
    ends = [found.get(f"required_{field}{ending}", np.nan) for ending in ("", "_low", "_high")]
    value = next(filter(np.isfinite, ends))
    assert fso_outage.outage_probability(link.replace(**{field: value})) == pytest.approx(
        link.target_outage, rel=1e-4
    )


def test_closed_forms_with_no_beam_and_no_value_of_the_unknown():
    # BPSK errs with Q(√(2γ)), and heterodyne capacity is log2(1 + γ).
    ber = solve(STEADY.replace(modulation="bpsk", target_ber=[1e-3, 1e-12]), "mean_snr_db")
    expected = 10 * np.log10(special.ndtri([1e-3, 1e-12]) ** 2 / 2)
    np.testing.assert_allclose(ber["required_mean_snr_db"], expected, atol=1e-4)
    capacity = solve(STEADY.replace(detection="heterodyne", target_capacity=3), "mean_snr_db")
    assert capacity["required_mean_snr_db"] == pytest.approx(10 * math.log10(7), abs=1e-4)
    # Under the negative exponential law, the outage is 1 − exp(−√(γ_th/μ)).
    shapes = Link(
        fading="exponentiated_weibull", fading_alpha=1, fading_beta=1, phi=np.inf, target_outage=0.01
    )
    found = solve(shapes.replace(mean_snr_db=50), "threshold_snr_db")
    assert found["required_threshold_snr_db"] == pytest.approx(
        50 + 20 * math.log10(-math.log(0.99)), abs=1e-4
    )


def test_a_range_too_narrow_for_the_scan_is_found_and_so_is_the_best_just_outside_it():
    # Computed apart from this package: the best beam is 87.6 cm, and needs 77.485 dB.
    link = Link.preset("moderate", wave="plane", jitter_x_cm=5, jitter_y_cm=20, target_outage=1e-6)
    link = link.replace(boresight_x_cm=0, boresight_y_cm=0, snr_db=[77.49, 77.48])
    found = solve(link, "beam_width_cm")
    assert 86 < found["required_beam_width_cm_low"][0] < 87.6 < found["required_beam_width_cm_high"][0] < 89.5
    assert np.isnan(found["required_beam_width_cm"]).all()
    assert found["best_beam_width_cm"][1] == pytest.approx(87.6, abs=0.1)
    assert 1e-6 < found["best_result"][1] < 1.01e-6
    assert [cell[:8] for cell in found["warnings"]] == ["", "no value"]


def test_a_failure_at_the_peak_of_scintillation_is_found_with_the_range_past_it():
    cn2 = np.geomspace(1e-15, 1e-12, 600)
    outage = fso_outage.outage_probability(PAPER.replace(cn2=cn2))
    link = PAPER.replace(target_outage=0.995 * outage.max())
    found = solve(link, "cn2")
    assert found["required_cn2"] == pytest.approx(cn2[np.argmax(outage > link.target_outage)], rel=0.012)
    assert "met again at higher values" in found["warnings"]
    assert "met at every value" in solve(PAPER.replace(target_outage=1.005 * outage.max()), "cn2")["warnings"]


def test_the_longest_distance_is_the_budgets_if_the_link_is_in_angles():
    link = PAPER.replace(divergence_mrad=0.6, jitter_mrad=0.1, boresight_x_cm=0, boresight_y_cm=0)
    found = solve(link, "distance_km")
    assert found["required_distance_km"] == pytest.approx(
        fso_outage.link_budget(link)["longest_distance_km"], 1e-5
    )
    assert "stay the same at every distance" not in found["warnings"]
    assert "stay the same at every distance" in solve(PAPER, "distance_km")["warnings"]


def test_a_crossing_just_under_the_longest_path_is_found():
    link = PAPER.replace(attenuation_db_per_km=0.1, cn2=1e-18, distance_km=190)
    link = link.replace(target_outage=fso_outage.outage_probability(link))
    assert solve(link, "distance_km")["required_distance_km"] == pytest.approx(190, rel=1e-4)


def test_where_no_visibility_is_enough_it_gives_the_outage_in_the_clearest_air():
    link = PAPER.replace(transmit_power_dbm=5)
    found = solve(link, "visibility_km")
    assert np.isnan(found["required_visibility_km"])
    assert found["best_result"] == pytest.approx(
        fso_outage.outage_probability(link.replace(visibility_km=999))
    )


@pytest.mark.parametrize(
    ("link", "field", "message"),
    [
        (PAPER, "jitter", "did you mean jitter_cm"),
        (PAPER, "fading", "no numeric field"),
        (Link.preset("moderate"), "snr_db", "target_outage, target_ber or target_capacity is missing"),
        (PAPER.replace(target_ber=1e-9), "snr_db", "target_ber is a target too"),
        (PAPER.replace(mean_snr_db=30), "visibility_km", "changes nothing here, because mean_snr_db is"),
        (STEADY.replace(target_outage=0.1), "mean_snr_db", "threshold_snr_db or threshold_ber is"),
    ],
)
def test_what_cannot_be_solved_is_refused(link, field, message):
    with pytest.raises(InputError, match=message):
        solve(link, field)


def test_a_command_and_a_frame_take_rows_with_different_targets():
    text = "target_ber,target_capacity,detection\n1e-3,,direct\n,3,heterodyne\n"
    outcome = command("solve", "-", "--for", "mean_snr_db", "--cn2", 0, "--phi", "inf", stdin=text.encode())
    expected = [10 * math.log10(special.ndtri(1e-3) ** 2), 10 * math.log10(7)]
    assert [float(row["required_mean_snr_db"]) for row in outcome.rows] == pytest.approx(expected, abs=1e-4)
    frame = pd.DataFrame(outcome.rows).loc[:, :"phi"].assign(cn2=0)
    assert solve(frame, "mean_snr_db").required_mean_snr_db.tolist() == pytest.approx(expected, abs=1e-4)


def test_the_output_shows_no_value_of_the_unknown_and_a_given_one_is_noted():
    outcome = command(
        "solve",
        "--preset",
        "moderate",
        "--for",
        "jitter_cm",
        "--snr-db",
        95,
        "--target-outage",
        1e-6,
        "--jitter-cm",
        5,
    )
    assert [name for name in outcome.rows[0] if name.startswith("jitter")] == []
    assert "--jitter-cm was not used, because it is solved for" in outcome.err


def test_another_question_leaves_a_column_of_targets_to_the_user():
    text = b"snr_db,Target BER,target_capacity,target_capacity_gbps\n90,n/a,10 Gb/s,10\n"
    row = command("outage", "-", "--preset", "moderate", stdin=text).rows[0]
    assert (row["Target BER"], row["target_capacity"]) == ("n/a", "10 Gb/s")


@pytest.mark.parametrize(("field", "value"), [("aperture_diameter_cm", 190.0), ("beam_width_cm", 10.5)])
def test_the_scan_goes_right_up_to_a_beam_as_wide_as_the_aperture(field, value):
    link = PAPER.replace(
        jitter_cm=1, boresight_x_cm=0, boresight_y_cm=0, fading="gamma_gamma", **{field: value}
    )
    link = link.replace(transmit_power_dbm=solve(link, "transmit_power_dbm")["required_transmit_power_dbm"])
    assert solve(link, field)[f"required_{field}"] == pytest.approx(value, rel=1e-4)
    weak = solve(link.replace(transmit_power_dbm=link.transmit_power_dbm - 0.5), field)
    assert "set overlap to exact to go on" in weak["warnings"]
    dark = solve(link.replace(transmit_power_dbm=-100), field)
    assert np.isnan(dark[f"best_{field}"])
    assert dark["best_result"] == 1


def test_a_peak_and_a_dip_within_one_step_of_the_scan_are_seen():
    link = Link.preset("moderate", wave="plane", aperture_diameter_cm=19.7, cn2=1.98e-13, visibility_km=15.8)
    link = link.replace(beam_width_cm=75.3, jitter_cm=10.1, boresight_x_cm=-12, boresight_y_cm=-31, snr_db=79)
    link = link.replace(jitter_correlation=0.8, target_outage=6.2e-13)
    grid = np.geomspace(1, 10, 300)
    misses = fso_outage.outage_probability(link.replace(distance_km=grid)) > link.target_outage
    found = solve(link, "distance_km")
    assert found["required_distance_km"] == pytest.approx(grid[misses.argmax()], rel=0.01)
    assert "met again" in found["warnings"]


def test_malagas_whole_beta_is_refused_with_the_reason():
    link = Link(fading="malaga", fading_alpha=4, scatter_fraction=0.2, phi=2, mean_snr_db=40, target_ber=1e-3)
    with pytest.raises(InputError, match="cannot be solved for; sweep it"):
        solve(link, "fading_beta")
