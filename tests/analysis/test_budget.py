"""The link budget and the laws of loss. Each test says where its expected values come from."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sites import PEAKING
from support import command

from fso_outage import InputError, Link, link_budget, link_parameters, outage_probability

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
PATH = Link(distance_km=1, wavelength_nm=1550)
STEADY = PATH.replace(
    aperture_diameter_cm=10,
    divergence_mrad=1,
    visibility_km=0.5,
    optics_loss_db=3,
    transmit_power_mw=100,
    sensitivity_dbm=-34,
)
LINK = STEADY.replace(visibility_km=4, cn2=2e-14, jitter_mrad=0.2, boresight_x_mrad=0.1)
FLAGS = ("--preset", "strong", "--transmit-power-mw", 100, "--sensitivity-dbm", -34, "--wave", "plane")


def db_per_km(link):
    return link_parameters(link)["path_attenuation_db_per_km"]


def test_the_fog_laws_give_the_independently_computed_losses():
    laws = ["kim", "kruse", "naboulsi_advection", "naboulsi_radiation"]
    assert db_per_km(PATH.replace(visibility_km=0.2, fog_model=laws)) == pytest.approx(
        [84.9, 59.6, 87.2, 95.5], abs=0.05
    )
    kim, kruse = db_per_km(PATH.replace(visibility_km=[7, 60], fog_model=[["kim"], ["kruse"]]))
    assert kruse == pytest.approx(kim)


def test_rain_and_snow_add_the_independently_computed_losses():
    falling = {"precipitation": ["rain", "dry_snow", "wet_snow"], "precipitation_mm_per_hour": [25, 5, 5]}
    assert db_per_km(PATH.replace(attenuation_db_per_km=1, **falling)) == pytest.approx(
        [11.26, 52.43, 13.57], abs=0.005
    )
    assert db_per_km(
        Link(distance_km=1, attenuation_db_per_km=0, precipitation_mm_per_hour=25)
    ) == pytest.approx(10.26, abs=0.005)


def test_a_visibility_at_5_per_cent_is_a_longer_one_at_2():
    """By ln 50/ln 20, which also moves Kim's exponent."""
    km = np.array([0.2, 0.45, 0.9, 5, 45])
    assert db_per_km(PATH.replace(visibility_km=km, visibility_threshold=0.05)) == pytest.approx(
        db_per_km(PATH.replace(visibility_km=km * math.log(50) / math.log(20)))
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fog_model": "naboulsi_advection", "visibility_km": 2}, "not fitted there"),
        (
            {"fog_model": "naboulsi_advection", "visibility_km": 0.2, "wavelength_nm": 10_000},
            "not fitted there",
        ),
        ({"precipitation_mm_per_hour": 5}, "already includes"),
    ],
)
def test_the_laws_warn_outside_their_range(changes, words):
    assert words in outage_probability(LINK.replace(**changes), full_output=True).warnings


def test_snow_needs_its_rate_and_its_wavelength():
    with pytest.raises(InputError, match="precipitation_mm_per_hour is missing"):
        outage_probability(LINK.replace(precipitation="dry_snow"))
    with pytest.raises(InputError, match="wavelength_nm is missing"):
        db_per_km(
            Link(
                distance_km=1, attenuation_db_per_km=0, precipitation="wet_snow", precipitation_mm_per_hour=1
            )
        )


def test_the_lines_of_a_steady_link_are_the_closed_forms():
    """The share of a centred Gaussian beam on a disc, and 3.91/V nepers a km in thick fog."""
    row = link_budget(STEADY.replace(overlap="exact"))
    geometric, air = -10 * math.log10(1 - math.exp(-2 * 0.05**2)), 3.91 / 0.5 * 10 / math.log(10)
    names = (
        "optics_loss_optical_db",
        "geometric_loss_optical_db",
        "atmospheric_loss_optical_db",
        "margin_optical_db",
    )
    assert [row[name] for name in names] == pytest.approx([3, geometric, air, 20 - 3 - geometric - air + 34])
    assert math.isnan(row["fade_allowance_optical_db"])
    assert "allows nothing for fading" in row["warnings"]


@given(
    st.floats(0.2, 5), st.floats(0.3, 30), st.floats(-16, -13), st.floats(-9, -1),
    st.sampled_from(["exponentiated_weibull", "gamma_gamma", "lognormal"]),
)  # fmt: skip
def test_the_lines_add_up_and_each_answer_meets_the_target(km, visibility, log_cn2, log_target, law):
    link, target = (
        LINK.replace(distance_km=km, visibility_km=visibility, cn2=10**log_cn2, fading=law),
        10**log_target,
    )
    row = link_budget(link, target)
    losses = sum(value for name, value in row.items() if "_loss_" in name)
    assert row["received_power_dbm"] == pytest.approx(20 - losses)
    assert row["margin_optical_db"] == pytest.approx(
        row["received_power_dbm"] + 34 - row["fade_allowance_optical_db"]
    )
    spent = link.replace(sensitivity_dbm=-34, transmit_power_dbm=20 - max(row["margin_optical_db"], -130))
    assert outage_probability(spent) == pytest.approx(target, rel=1e-5) or row["margin_optical_db"] < -130
    assert outage_probability(link.replace(distance_km=row["longest_distance_km"])) == pytest.approx(
        target, rel=1e-3
    )


def test_in_space_the_longest_distance_follows_the_inverse_square():
    link = LINK.replace(
        distance_km=1000,
        cn2=0,
        attenuation_db_per_km=0,
        divergence_mrad=0.01,
        jitter_mrad=0.002,
        boresight_x_mrad=0,
    )
    row = link_budget(link, 1e-6)
    assert row["longest_distance_km"] == pytest.approx(1000 * 10 ** (row["margin_optical_db"] / 20), rel=1e-3)


def test_a_target_that_no_distance_or_every_distance_meets():
    row = link_budget(LINK.replace(attenuation_db_per_km=0, transmit_power_dbm=[-40, 10, 140]), 1e-3)
    assert list(np.isnan(row["longest_distance_km"])) == [True, False, True]
    assert "even at 1 m" in row["warnings"][0]
    assert "still met" in row["warnings"][2]


def test_the_command_shows_the_lines_draws_them_and_reads_its_own_table(tmp_path):
    outcome = command(
        "budget", *FLAGS, "--target-outage", 1e-6, "--format", "table", "--plot", tmp_path / "b.png"
    )
    values = [float(line.split()[-2]) for line in outcome.out.split("\n\n")[0].splitlines()]
    assert [sum(values[:4]), sum(values[4:6]), sum(values[6:8])] == pytest.approx(
        [values[4], values[6], values[8]], abs=0.02
    )
    assert (tmp_path / "b.png").read_bytes().startswith(b"\x89PNG")
    first = command("budget", *FLAGS, "--target-outage", "1e-3,1e-6")
    again = command("budget", "-", stdin=first.out.encode())
    assert [row["margin_optical_db"] for row in again.rows] == [
        row["margin_optical_db"] for row in first.rows
    ]
    assert command("budget", "--preset", "strong", "--snr-db", 90).refused("transmit_power_dbm")
    assert "only with target_outage" in command("budget", *FLAGS, "--cn2", 1e-14).err


def test_a_frame_may_have_a_target_in_some_rows():
    frame = pd.DataFrame(
        {name: [value] * 2 for name, value in vars(LINK).items() if isinstance(value, float)}
    )
    with pytest.warns(UserWarning):
        found = link_budget(frame.assign(**{"target_outage": [1e-6, np.nan], "Rain rate (mm/h)": 0}))
    expected = [link_budget(LINK, target)["margin_optical_db"] for target in (1e-6, None)]
    assert list(found.margin_optical_db) == pytest.approx(expected)


def test_the_longest_distance_is_the_first_that_fails_from_wherever_the_link_stands():
    row = link_budget(PEAKING.replace(distance_km=[0.2, 2.3, 10]), 1e-9)
    (longest,) = set(row["longest_distance_km"].round(6))
    assert np.all(
        outage_probability(PEAKING.replace(distance_km=np.linspace(0.1, 0.999, 30) * longest)) < 1e-9
    )
    assert list(row["margin_optical_db"] > 0) == [True, False, True]
    assert "met again past the longest" in row["warnings"][0]


def test_a_slant_paths_rytov_variance_is_held():
    link = LINK.replace(distance_km=[1e3, 1e5], rytov_variance=0.1, averaging="none", attenuation_db_per_km=0)
    row = link_budget(link.replace(divergence_mrad=0.01, jitter_mrad=0.001, boresight_x_mrad=0), 1e-6)
    assert row["longest_distance_km"] == pytest.approx(
        link.distance_km * 10 ** (row["margin_optical_db"] / 20), rel=1e-3
    )


def test_a_beam_that_diffraction_forbids_is_warned_of():
    assert "diffraction" in link_budget(STEADY.replace(distance_km=100, beam_width_cm=20))["warnings"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cn2,Snowfall (mm/h)\n0,5", "dry_snow or wet_snow"),
        ("precipitation,precipitation_mm_per_hour\nsnow,5", "use dry_snow or wet_snow"),
        (
            "Parameter,Value,Unit\nWavelength,1550,nm\nRange,1,km\nTx power,20,dBm\nSensitivity,-34,dBm",
            "a row for each quantity",
        ),
    ],
    ids=range(3),
)
def test_a_datasheet_that_would_be_misread_is_refused(text, words):
    assert command("budget", "-", *FLAGS, "--distance-km", 1, stdin=text.encode()).refused(words)
