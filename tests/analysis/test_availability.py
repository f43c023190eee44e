"""Downtime and targets. Expected values are means of `outage_probability`, or answers fed back in."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from sites import LINK, MILE, PEAKING, SITE_LINK, mean_outage
from support import command
from weather_files import hourly, iem, table

from fso_outage import InputError, Link, link_budget, required_snr_db
from fso_outage.analysis.availability import conditions, sizing

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


def test_downtime_is_split_between_attenuation_and_the_rest(read):
    result = read(table([0.3, 9, 9, 9]))
    assert result["attenuation_hours_per_year"] == 8760 / 4
    assert result["fading_and_pointing_hours_per_year"] == pytest.approx(
        8760 * 0.75 * mean_outage(9), rel=1e-7
    )
    assert result["visibility_cap_km"] == 9
    assert result["hours_at_cap"] == 3


def test_each_answer_for_a_target_meets_it(read, tmp_path):
    text, link = (
        table([0.9, 2, 5, 9, 20]),
        LINK.replace(divergence_mrad=1, jitter_x_mrad=0.2, jitter_y_mrad=0.1),
    )
    result = read(text, 0.999, link=link, plot=tmp_path / "site.png")
    best = {
        "beam_width_cm": result["optimum_beam_width_cm"],
        "transmit_power_dbm": result["optimum_transmit_power_dbm"],
    }
    for changes in (
        {"transmit_power_dbm": result["required_transmit_power_dbm"]},
        best,
        {"distance_km": result["longest_distance_km"]},
    ):
        assert read(text, link=link.replace(**changes))["unavailability"] == pytest.approx(1e-3, rel=1e-4)
    for factor in (0.99, 1.01):
        other = link.replace(**best | {"beam_width_cm": factor * best["beam_width_cm"]})
        assert read(text, link=other)["unavailability"] > 1e-3
    assert result["target_reachable"]
    assert "too short for the target" in result["warnings"]
    assert (tmp_path / "site.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("fog", [0, 0.05])
def test_fog_can_put_the_target_out_of_reach(read, fog):
    result = read(table([fog, 9, 9]), 0.9)
    assert not result["target_reachable"]
    assert "unreachable" in result["warnings"]


def test_merging_conditions_moves_the_power_by_under_a_hundredth_of_a_decibel(read, monkeypatch):
    rng, times = np.random.default_rng(0), np.datetime64("2020-01-01T00:00") + 60 * np.arange(300)
    rows = zip(times, rng.uniform(1, 20, 300), rng.lognormal(-31, 1, 300), strict=True)
    text = "time,vis_km,cn2\n" + "\n".join(",".join(map(str, row)) for row in rows)
    whole = read(text, 0.99)
    for module in (conditions, sizing):
        monkeypatch.setattr(module, "MOST_CONDITIONS_SEARCHED", 10)
    merged = read(text, 0.99)
    for name in whole:
        if name.endswith(("_dbm", "distance_km")):
            assert merged[name] == pytest.approx(
                whole[name], abs=0.1 if "_low_" in name or "_high_" in name else 0.01
            )
    power = merged["required_transmit_power_dbm"]
    above, below = (
        read(text, link=LINK.replace(transmit_power_dbm=power + step))["unavailability"]
        for step in (-0.01, 0.01)
    )
    assert above > 0.01 > below


def test_the_command_gives_one_row_and_says_what_it_left_unused(tmp_path):
    (tmp_path / "site.txt").write_text(iem([1, 2]))
    link = ("availability", tmp_path / "site.txt", "--preset", "moderate")
    outcome = command(*link, "--snr-db", 90, "--visibility-km", 5)
    (row,) = outcome.rows
    assert float(row["availability"]) == pytest.approx(
        1 - mean_outage([MILE, 2 * MILE], link=Link.preset("moderate", snr_db=90))
    )
    assert "visibility_km" not in row
    assert "--visibility-km was not used" in outcome.err
    assert command(*link).refused("--snr-db")
    assert command(*link, "--snr-db", 90, "--target-availability", 99.9).refused("0.999")


def test_the_fog_law_and_the_threshold_apply_to_the_record_and_are_stated(read):
    link = SITE_LINK.replace(transmit_power_dbm=10, fog_model="naboulsi_radiation", visibility_threshold=0.05)
    row = read(table([0.5, 0.7, 0.9, 9]), link=link)
    assert row["unavailability"] == pytest.approx(mean_outage([0.5, 0.7, 0.9, 9], link=link), rel=1e-8)
    assert row["fog_model"] == "naboulsi_radiation"
    assert row["visibility_threshold"] == 0.05
    assert "not fitted there (for 25.0 % of the time" in row["warnings"]
    with pytest.raises(InputError, match="count twice"):
        read(table([2, 9]), link=link.replace(precipitation_mm_per_hour=5))


def test_the_range_is_the_answer_at_the_ends_of_the_steps(read):
    """Steps of 0.4 km: the worst reports may stand for 0.6 to 1.2 km."""
    row = read(table([0.4, *[0.8] * 10, *[1.2] * 10]), 0.9)
    for end, other, km in (("high", "low", [0.3, 0.6, 1.0]), ("low", "high", [0.8, 1.2, 1.2])):
        for changes in (
            {"transmit_power_dbm": row[f"required_transmit_power_{end}_dbm"]},
            {
                "transmit_power_dbm": row[f"optimum_transmit_power_{end}_dbm"],
                "beam_width_cm": row["optimum_beam_width_cm"],
            },
            {"distance_km": row[f"longest_distance_{other}_km"], "divergence_mrad": 1, "jitter_mrad": 0.1},
        ):
            assert mean_outage(km, [1, 10, 10], **changes) == pytest.approx(0.1, rel=5e-3)


def test_each_year_has_its_downtime_and_the_worst_is_named(read):
    """Reports 6 hours apart: 10 and 30 in fog in two whole years, and 8 in the 10 days of a third."""
    values = [9.0, 8.0, 7.0, 9.0] * (2 * 365 + 10)
    for start, count in ((0, 10), (4 * 365, 30), (8 * 365, 8)):
        values[start : start + count] = [0.2] * count
    row = read(hourly(values, start="2021-01-01T00:00", step_hours=6), link=SITE_LINK)
    assert [row[f"downtime_hours_in_{year}"] for year in (2021, 2022, 2023)] == pytest.approx([60, 180, 48])
    assert row["worst_year"] == 2022
    assert row["worst_year_downtime_hours"] == pytest.approx(180)
    assert "the downtime in them: 2023 (240 hours)" in row["warnings"]
    assert "worst_year" not in read(hourly(values[:1460], start="2021-07-01T00:00", step_hours=6))


def test_a_target_that_only_another_beam_reaches_says_so(read):
    row = read(table([0.31, 9, 9]), 0.9, link=SITE_LINK.replace(beam_width_cm=300))
    assert row["optimum_transmit_power_dbm"] < 50 < row["required_transmit_power_dbm"]
    assert row["target_reachable"]
    assert row["target_reachable_with"] == "optimum beam"
    assert "reachable only with another beam" in row["warnings"]


def test_a_table_starts_with_the_downtime_in_a_sentence(tmp_path):
    (tmp_path / "site.csv").write_text(table([0.2, 9, 9, 8]))
    link = ("availability", tmp_path / "site.csv", "--preset", "strong", "--distance-km", 1, "--snr-db", 130)
    assert command(*link, "--format", "table").out.startswith("This link is down for 2,190 hours a year")
    assert command(*link).out.startswith("distance_km,")


@pytest.mark.parametrize("power_dbm", [-9.3, 30])
def test_a_plot_stays_within_the_record_and_the_link_lies_on_its_curves(
    read, tmp_path, monkeypatch, power_dbm
):
    drawn, save = [], Figure.savefig
    monkeypatch.setattr(
        Figure, "savefig", lambda figure, *args, **more: drawn.append(figure) or save(figure, *args, **more)
    )
    link = LINK.replace(transmit_power_dbm=power_dbm)
    row = read(hourly([0.9, 2, 5, 9, 20] * 40), 0.9999, link=link, plot=tmp_path / "site.png")
    for axes in drawn[0].axes[:2]:
        curve, ((x, y),) = axes.lines[0].get_xydata(), axes.lines[1].get_xydata()
        assert y == pytest.approx(max(row["unavailability"], 1 / 200)) == np.interp(x, *curve.T)
        assert min(curve[:, 1].min(), *axes.get_yticks()) >= 1 / 200


def test_a_record_resolves_no_less_than_one_of_its_reports(read):
    assert "resolve about 1 %" in read(hourly([2, 9] * 50, step_hours=6), 0.995)["warnings"]


def test_an_snr_that_no_receiver_could_give_is_not_reachable(read):
    assert not read(table([0.05, 9, 9]), 0.9, link=SITE_LINK.replace(snr_db=100))["target_reachable"]


def test_the_longest_distance_is_the_first_that_fails(read):
    """In nearly constant air, it is the budget's."""
    link = PEAKING.replace(distance_km=0.2, visibility_km=23)
    row = read(table([23, 23.001]), 1 - 1e-9, link=link)
    assert row["longest_distance_km"] == pytest.approx(
        link_budget(link, 1e-9)["longest_distance_km"], rel=1e-3
    )
    assert row["longest_distance_km"] < 2


def test_less_downtime_than_one_report_is_not_resolved(read):
    """The link is down about half of the time in one report of three hours."""
    link = SITE_LINK.replace(snr_db=required_snr_db(SITE_LINK.replace(visibility_km=1), 0.5))
    rows = "".join(f"2020-01-01 {3 * at:02}:00,{km}\n" for at, km in enumerate([1, 9, 20, 9, 30]))
    result = read(f"time,visibility_km\n{rows}", link=link)
    assert result["unavailability"] * result["hours_used"] == pytest.approx(1.5, abs=0.1)
    assert "one report of the record" in result["warnings"]


def test_the_power_for_a_target_meets_it_with_jitter_and_no_turbulence(read):
    """The search starts where the margin is exactly 0, at which any pointing loss is an outage."""
    text, link = table([0.9, 2, 5, 9, 20]), LINK.replace(cn2=0, jitter_cm=30)
    result = read(text, 0.99, link=link)
    best = {
        "beam_width_cm": result["optimum_beam_width_cm"],
        "transmit_power_dbm": result["optimum_transmit_power_dbm"],
    }
    for changes in ({"transmit_power_dbm": result["required_transmit_power_dbm"]}, best):
        assert mean_outage([0.9, 2, 5, 9, 20], link=link, **changes) == pytest.approx(0.01, rel=1e-2)
