"""The claims' rules, and that each kind of check can fail."""

import re
import shutil
from pathlib import Path

import pytest
from projects import make
from support import ROOT

from fso_outage.io.tables.stored import read_frame
from fso_outage.io.trees import dotted
from fso_outage.io.writing import write_csv
from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.claims.judge import judge, tolerance
from fso_outage.paper.claims.results import MEASURES, Results
from fso_outage.paper.claims.verdicts import RANKS
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.paper.report.summary import Summary

CLAIMS = {claim.id: claim for claim in catalogue().claims}


@pytest.mark.parametrize(
    ("printed", "about", "expected"),
    [("48", False, 1), ("57.2", False, 0.1), ("100", False, 1), ("-0.036", True, 0.0018)],
)
def test_the_tolerance_rule(printed, about, expected):
    assert tolerance(printed, about) == pytest.approx(expected)


def test_a_number_may_be_cut_but_not_rounded_up_from_afar():
    assert tolerance("48", False, ours=48.9) == 1
    assert tolerance("48", False, ours=47.1) == 0.5
    assert tolerance("1", True, ours=0.73) == 0.5


def test_the_catalogue_is_whole():
    assert len(CLAIMS) == len(catalogue().claims) >= 40
    parts = [(claim, part) for claim in CLAIMS.values() for part in claim.parts]
    assert all(
        not (part.printed and part.limit) and (claim.criterion or not part.limit) for claim, part in parts
    )
    assert all(claim.parts[0].printed or claim.parts[0].limit for claim in CLAIMS.values())
    assert {part.measure or claim.measure for claim, part in parts} == set(MEASURES)
    assert {name for claim in CLAIMS.values() for name in claim.assumes} == set(catalogue().assumptions)
    assert {claim.main_result for claim in CLAIMS.values()} == {None, *catalogue().main_results}
    assert {erratum.rank for erratum in catalogue().errata.values()} <= set(RANKS)
    assert {claim.erratum for claim in CLAIMS.values()} == {None, *catalogue().errata}


def test_under_the_papers_config_all_claims_apply_and_exactly_the_explained_ones_differ():
    table = read_frame(ROOT / "results/claims.csv")
    assert "not applicable" not in set(table.verdict)
    assert set(table.id[table.verdict == "differs"]) == {
        name for name, claim in CLAIMS.items() if claim.erratum
    }
    assert table.set_index("id").erratum["fig5_losses"] == "losses"


def test_a_claim_differs_only_if_every_reading_was_shown_to_fail():
    differing = Summary.read(ROOT / "results/claims.csv").having("differs")
    assert all(
        row["readings"] and all(each.endswith("fails.") for each in row["readings"]) for row in differing
    )
    # Each erratum is one statement, counted once.
    assert sorted(row["erratum"] for row in differing) == sorted(catalogue().errata)


def test_the_statements_that_the_first_release_charged_wrongly():
    verdicts = read_frame(ROOT / "results/claims.csv").set_index("id").verdict
    for name in ("eq24_coefficients", "fig5_optimum", "boresight_dramatic", "coding_gain_equal_visibility"):
        assert verdicts[name].startswith("reproduced")
    assert {verdicts["eq6_narrow"], verdicts["eq24_with_boresight"]} == {"not decidable from the text"}
    assert "conjecture" in verdicts["conjecture"]


def test_eq24_over_one_to_six_has_the_independently_computed_coefficients():
    refit = read_frame(ROOT / "results/optimisation/eq24_refit.csv").refit_coefficient
    assert [round(value, digits) for value, digits in zip(refit, (4, 3, 3), strict=True)] == [
        -0.0357,
        0.768,
        1.747,
    ]


def test_the_page_opens_with_the_main_results_and_shows_no_config_key():
    page = (ROOT / "results/claims.md").read_text()
    marks = ["main results hold", *(f"### {rank.capitalize()}" for rank in RANKS), "## Every claim"]
    assert sorted(marks, key=page.index) == marks
    assert not re.search(r"[{}]|figures\.fig|_cm\b", page)


@pytest.fixture
def tables(tmp_path, monkeypatch):
    """The committed tables, and a function that judges a claim on them under some settings."""
    shutil.copytree(ROOT / "results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)

    def verdict(claim, *settings):
        config, shipped = (dict(dotted(as_tree(load_config(None, settings=each)))) for each in (settings, ()))
        return judge(CLAIMS[claim], Results(Path("results").rglob("*.csv")), config, shipped)["verdict"]

    return verdict


def scale(table, column, factor):
    frame = read_frame(f"results/{table}.csv")
    write_csv(f"results/{table}.csv", frame.assign(**{column: frame[column] * factor}))


def test_a_failure_under_a_users_own_assumption_is_no_charge_against_the_paper(tables):
    scale("losses/fig3", "boresight_loss_db", 0.1)
    assert tables("boresight_considerable") == "differs"
    assert (
        tables("boresight_considerable", "figures.fig3.boresights.2.boresight_x_cm=1")
        == "not decidable from the text"
    )


@pytest.mark.pipeline
@pytest.mark.parametrize(
    "change",
    ["weathers.fog={cn2: 1e-15, visibility_km: 0.5}", "figures.fig2.snr_db={start: -200, stop: 600}"],
)
def test_a_very_long_snr_axis_charges_the_paper_with_nothing_more(project, change):
    make(
        project,
        "results/claims.csv",
        change,
        "simulation={monte_carlo_samples: 1e4, importance_samples: 3e3}",
    )
    summary = Summary.read(project / "results/claims.csv")
    assert summary.unexplained == []
    assert len(summary.having("differs")) == 4


def test_a_main_result_falls_with_any_of_its_claims():
    summary = Summary.read(ROOT / "results/claims.csv")
    next(row for row in summary.claims if row["id"] == "bound")["verdict"] = "differs"
    assert "1 does not hold" in summary.headline


@pytest.mark.parametrize(
    ("claim", "table", "column", "factor"),
    [
        ("fading_parameters", "derived_parameters", "alpha", 1.01),
        ("bound", "asymptotic/fig2", "outage_bound", 0.99),
        ("eq25", "losses/fig7", "boresight_loss_db", 1.001),
        ("eq24_close", "optimisation/fig4", "eq24_beam_width_cm", 1.06),
        ("conjecture", "beyond/regimes", "slope", 1.06),
        ("moderate_is_worse", "checks/trials", "trial_value", 0.002),
        ("eq24_coefficients", "checks/trials", "trial_value", 1.07),
        ("boresight_dramatic", "checks/trials", "trial_value", 0.25),
        ("monte_carlo_agrees", "monte_carlo/fig5", "outages", 0.995),
        ("importance_agrees", "importance/fig2", "outage", 1.03),
        ("importance_errors", "importance/fig5", "outage_error", 0.6),
        ("simulation_under_bound", "importance/fig2", "outage", 1.15),
    ],
)
def test_a_wrong_table_turns_the_verdict(tables, claim, table, column, factor):
    assert tables(claim) == read_frame("results/claims.csv").set_index("id").verdict[claim] != "differs"
    scale(table, column, factor)
    assert tables(claim) == "differs"
