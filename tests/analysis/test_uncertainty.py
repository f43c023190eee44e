"""Uncertain fields: percentiles, means and Sobol' indices, against closed forms."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats
from support import command

import fso_outage
from fso_outage import InputError, Link, uncertainty
from fso_outage.analysis.uncertainty import ranking
from fso_outage.studies.loading import load_study

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
PAPER = Link.preset("moderate", wave="spherical")
# Under the negative exponential law, the outage is 1 − exp(−√(γ_th/μ)).
EXPONENTIAL = (
    "--fading",
    "ew",
    "--fading-alpha",
    1,
    "--fading-beta",
    1,
    "--phi",
    "inf",
    "--threshold-snr-db",
    0,
)


def exponential_outage(snr_db):
    return -np.expm1(-(10 ** (-np.asarray(snr_db) / 20)))


def statistics(row, name):
    return [float(row[f"{name}_{ending}"]) for ending in ("p05", "p50", "p95", "mean")]


@pytest.mark.parametrize(("text", "law"), [("20:60", stats.uniform(20, 40)), ("40+-8", stats.norm(40, 8))])
def test_the_percentiles_and_the_mean_of_an_outage(text, law):
    outcome = command("outage", *EXPONENTIAL, "--uncertain", f"mean_snr_db={text}")
    expected = [
        *exponential_outage(law.ppf([0.95, 0.5, 0.05])),
        law.expect(exponential_outage, lb=-40, ub=120),
    ]
    assert statistics(outcome.rows[0], "outage") == pytest.approx(expected, rel=0.01)
    assert float(outcome.rows[0]["outage"]) == pytest.approx(exponential_outage(40))
    assert "not the result at their means" in outcome.err


def test_a_range_in_the_logarithm():
    """The Rytov variance is in proportion to Cn², and is 2.9841 at 2e-14 on the paper's link."""
    row = command("parameters", "--preset", "moderate", "--uncertain", "cn2=1e-14:4e-14:log").rows[0]
    expected = 2.9841 / 2 * np.array([4**0.05, 2, 4**0.95, 3 / np.log(4)])
    assert statistics(row, "rytov_variance") == pytest.approx(expected, rel=1e-3)
    assert float(row["cn2"]) == 2e-14


def test_a_log_normal():
    row = command("parameters", "--preset", "moderate", "--uncertain", "cn2=2e-14x/2").rows[0]
    law = stats.lognorm(np.log(2), scale=2.9841)
    assert statistics(row, "rytov_variance") == pytest.approx(
        [*law.ppf([0.05, 0.5, 0.95]), law.mean()], rel=0.01
    )


def test_a_normal_is_truncated_to_the_fields_range_and_says_so():
    outcome = command("parameters", "--distance-km", 1, "--uncertain", "attenuation_db_per_km=1+-2")
    law = stats.truncnorm(-0.5, np.inf, 1, 2)
    expected = [*law.ppf([0.05, 0.5, 0.95]), law.mean()]
    assert statistics(outcome.rows[0], "path_attenuation_db_per_km") == pytest.approx(expected, rel=0.01)
    assert "31 % of attenuation_db_per_km's distribution lies outside" in outcome.err


def test_a_draw_with_no_value_empties_the_statistics_and_warns():
    arguments = (
        "--preset",
        "moderate",
        "--snr-db",
        90,
        "--method",
        "asymptotic",
        "--uncertain",
        "jitter_cm=20:60",
    )
    row = command("outage", *arguments).rows[0]
    assert (row["outage_p05"], row["outage_mean"]) == ("", "")
    assert "some draws of the uncertain fields give no value" in row["warnings"]


def test_a_mean_that_one_draw_rules_is_warned_of():
    arguments = ("--fading", "lognormal", "--phi", "inf", "--mean-snr-db", 40, "--threshold-snr-db", 0)
    row = command("outage", *arguments, "--uncertain", "scintillation_index=0.1+-0.03").rows[0]
    assert "raise the draws" in row["warnings"]


def test_a_links_statistics_do_not_depend_on_the_others_and_can_be_piped_on():
    arguments = ("--preset", "moderate", "--uncertain", "jitter_cm=25:45", "--draws", 64)
    many = command("outage", *arguments, "--snr-db", "80:90:5")
    alone = command("outage", *arguments, "--snr-db", 85).rows[0]
    assert statistics(many.rows[1], "outage") == pytest.approx(statistics(alone, "outage"), rel=1e-9)
    other = command("outage", *arguments, "--snr-db", 85, "--seed", 1).rows[0]
    assert statistics(other, "outage") != statistics(alone, "outage")
    again = command("outage", "-", stdin=many.out.encode()).rows
    assert [row["outage"] for row in again] == [row["outage"] for row in many.rows]


def test_solve_takes_uncertain_fields():
    # The needed power follows the sensitivity dB for dB.
    arguments = (
        "--preset",
        "moderate",
        "--for",
        "transmit_power_dbm",
        "--target-outage",
        1e-6,
        "--draws",
        256,
    )
    row = command("solve", *arguments, "--uncertain", "sensitivity_dbm=-35:-25").rows[0]
    centre = float(row["required_transmit_power_dbm"])
    expected = centre + np.array([-4.5, 0, 4.5, 0])
    assert statistics(row, "required_transmit_power_dbm") == pytest.approx(expected, abs=0.03)


def test_ishigamis_function_has_its_known_indices_within_the_intervals():
    x = np.pi * (2 * ranking.saltelli_points(3, 4096, seed=0) - 1)
    found = ranking.indices(
        (np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0]))[..., None]
    )
    for kind, exact in {"first_order": [0.3139, 0.4424, 0], "total": [0.5576, 0.4424, 0.2437]}.items():
        low, high = (found[f"{kind}_index_{end}"][:, 0] for end in ("low", "high"))
        assert np.all((low <= exact) & (exact <= high))
        assert np.all(high - low < 0.1)


def test_a_sum_shares_its_variance_by_the_squares_of_the_ranges():
    link = PAPER.replace(transmit_power_dbm=20, sensitivity_dbm=-30)
    ranges = {
        "optics_loss_db": (0, 2),
        "sensitivity_dbm": {"low": -32, "high": -28},
        "transmit_power_dbm": "20+-1",
    }
    table = uncertainty(link, "steady_margin_optical_db", uncertain=ranges)
    assert table.field.tolist() == ["sensitivity_dbm", "transmit_power_dbm", "optics_loss_db"]
    for kind in ("first_order_index", "total_index"):
        assert table[kind].tolist() == pytest.approx([1 / 2, 3 / 8, 1 / 8], abs=0.01)


def test_a_probability_is_ranked_by_its_logarithm_in_every_way_in():
    # ln L = −(attenuation × distance), and each factor of a product of two like uniforms has 3/7 alone.
    ranges = {"attenuation_db_per_km": "0:40", "distance_km": "0.001:10"}
    outcome = command(
        "uncertainty", "--y", "path_loss", *(f"--uncertain={name}={text}" for name, text in ranges.items())
    )
    assert "variance of its logarithm" in outcome.err
    table = pd.DataFrame(outcome.rows)
    assert set(table.result) == {"log10(path_loss)"}
    assert table.first_order_index.astype(float).tolist() == pytest.approx([3 / 7] * 2, abs=0.01)
    assert table.total_index.astype(float).tolist() == pytest.approx([4 / 7] * 2, abs=0.01)
    for links in (Link(wavelength_nm=[850, 1550]), pd.DataFrame({"wavelength_nm": [850, 1550]})):
        frame = uncertainty(links, "path_loss", uncertain=ranges)
        assert frame.wavelength_nm.tolist() == [850, 850, 1550, 1550]
        assert frame.total_index.tolist() == pytest.approx(table.total_index.astype(float).tolist() * 2)


def test_a_result_that_does_not_vary_has_no_ranking():
    with pytest.warns(fso_outage.ValidityWarning, match="the same in every draw"):
        table = uncertainty(PAPER, "rytov_variance", uncertain={"jitter_cm": (25, 45)}, draws=64)
    assert table.total_index.isna().all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["jitter=25:45"], "did you mean jitter_cm"),
        (["jitter_cm"], "write FIELD=RANGE"),
        (["jitter_cm=35"], "or 35+-5 for a normal"),
        (["jitter_cm=25:45:5"], "is no distribution"),
        (["jitter_cm=45:25"], "give the lower end first"),
        (["jitter_cm=-5:25"], "-5 is not between 0"),
        (["jitter_cm=0:25:log"], "needs ends above 0"),
        (["jitter_cm=35+-0"], "must be above 0"),
        (["jitter_cm=1:2,jitter_mrad=1:2"], "give the same quantity"),
        (["threshold_snr_db=1:2"], "changes nothing here"),
        (["distance_km=100:250"], "in some draws of the uncertain fields: distance_km: over 200 km"),
        (["jitter_cm=1:2", "--draws", 1000], "no power of 2"),
    ],
)
def test_a_faulty_distribution_is_refused_with_its_cure(arguments, words):
    command("outage", "--preset", "moderate", "--snr-db", 90, "--uncertain", *arguments).refused(words)


def test_what_a_question_finds_cannot_be_uncertain():
    with pytest.raises(InputError, match="it is what this question finds"):
        uncertainty(
            PAPER.replace(target_outage=1e-6), "optimum_beam_width_cm", uncertain={"divergence_mrad": (1, 2)}
        )


def test_a_study_is_chunked_and_gives_what_the_commands_and_python_give(tmp_path):
    ranges = {"cn2": {"low": 1e-14, "high": 4e-14, "log": True}, "jitter_cm": {"mean": 35, "sd": 5}}
    keys = {
        "link": {"preset": "moderate", "wave": "spherical", "target_outage": 1e-6},
        "compute": ["solve", "uncertainty"],
        **{"solve_for": "snr_db", "rank_by": "required_snr_db", "uncertain": ranges, "draws": 64, "seed": 3},
    }
    path = tmp_path / "s.yaml"
    path.write_text(yaml.safe_dump(keys | {"vary": {"distance_km": {"start": 1, "stop": 3, "count": 1000}}}))
    assert len(load_study(path).chunks) > 1
    path.write_text(yaml.safe_dump(keys | {"vary": {"distance_km": [1, 3]}}))
    row = fso_outage.run_study(path).iloc[1]
    assert row.filter(regex="^(cn2|jitter(_x)?_cm)$").to_dict() == pytest.approx(
        {"cn2": 2e-14, "jitter_cm": 35}
    )
    flags = (
        "--preset",
        "moderate",
        "--wave",
        "spherical",
        "--target-outage",
        1e-6,
        "--draws",
        64,
        "--seed",
        3,
    )
    solved = command("solve", "--for", "snr_db", *flags, "--uncertain", "jitter_cm=35+-5,cn2=1e-14:4e-14:log")
    assert statistics(row, "required_snr_db") == pytest.approx(statistics(solved.rows[0], "required_snr_db"))
    link = PAPER.replace(target_outage=1e-6)
    shares = uncertainty(link, "required_snr_db", uncertain=ranges, draws=64, seed=3).set_index("field")
    assert row.cn2_total_index == pytest.approx(shares.total_index["cn2"])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("compute: solve", "solve_for: it names the field"),
        ("compute: solve\nsolve_for: jiter_cm", "did you mean jitter_cm"),
        ("compute: uncertainty\nrank_by: outage", "no field is uncertain"),
        ("uncertain: {cn2: {low: 1e-14}}", "give low and high"),
        ("uncertain: {jitter_cm: 25:45}\ndraws: 100", "no power of 2"),
        ("uncertain: {cn2: 2e-14x/2}\nvary: {cn2: [0, 1e-14]}", "also under vary"),
        ("draws: 64", "add `uncertain`"),
    ],
)
def test_a_study_with_faulty_keys_is_refused(tmp_path, keys, words):
    (tmp_path / "s.yaml").write_text("link: {preset: moderate, snr_db: 90, target_outage: 1e-6}\n" + keys)
    command("study", tmp_path / "s.yaml", "--dir", tmp_path).refused(words)


def test_the_power_for_a_target_ber_can_be_ranked():
    # It follows the sensitivity and the optics' loss dB for dB.
    link = PAPER.replace(threshold_snr_db=10, target_ber=1e-6)
    ranges = {"sensitivity_dbm": (-32, -28), "optics_loss_db": (0, 2)}
    table = uncertainty(link, "required_transmit_power_dbm", uncertain=ranges, draws=512)
    assert table.total_index.tolist() == pytest.approx([0.8, 0.2], abs=0.03)


def test_the_rankings_of_several_links_are_not_drawn_as_one():
    table = uncertainty(PAPER.replace(snr_db=[80, 90]), "outage", uncertain={"jitter_cm": (25, 45)}, draws=64)
    with pytest.raises(InputError, match="one at a time"):
        fso_outage.plot(table)
