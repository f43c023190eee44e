"""The claims' rules, and that each kind of check can fail."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from projects import make
from support import ROOT

from fso_outage.io.tables.stored import read_frame
from fso_outage.io.trees import dotted
from fso_outage.io.writing import write_csv
from fso_outage.paper.claims import results, trials
from fso_outage.paper.claims.catalogue import Reading, catalogue
from fso_outage.paper.claims.judge import judge, tolerance
from fso_outage.paper.claims.results import MEASURES, Results
from fso_outage.paper.claims.verdicts import ASSUMED, RANKS, REPRODUCED, SETTLED
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.paper.report.summary import Summary

CLAIMS = {claim.id: claim for claim in catalogue().claims}
SHIPPED = dict(dotted(as_tree(load_config(None))))
PASSES = (REPRODUCED, ASSUMED, SETTLED)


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
    grounds = {reading.ground for claim in CLAIMS.values() for reading in claim.readings}
    assert grounds == {None, *catalogue().grounds}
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


def test_an_erratum_changes_a_result_exactly_when_a_main_result_rests_on_it():
    for claim in CLAIMS.values():
        if claim.erratum:
            changes_a_result = catalogue().errata[claim.erratum].rank == "changes a result"
            assert changes_a_result == bool(claim.main_result), claim.id


def test_exactly_the_claims_that_are_not_decidable_say_why():
    undecided = Summary.read(ROOT / "results/claims.csv").having("not decidable from the text")
    assert {row["id"] for row in undecided} == {name for name, claim in CLAIMS.items() if claim.open}


def test_the_statements_that_the_first_release_charged_wrongly():
    verdicts = read_frame(ROOT / "results/claims.csv").set_index("id").verdict
    for name in ("fig5_optimum", "coding_gain_equal_visibility"):
        assert verdicts[name].startswith("reproduced")
    for name in ("eq6_narrow", "eq24_with_boresight", "eq24_coefficients", "boresight_dramatic"):
        assert verdicts[name] == "not decidable from the text"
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
    errata = [f"### {rank.capitalize()}" for rank in RANKS[1:]]
    marks = ["main results hold", "For the real beam", *errata, "## Every claim"]
    assert sorted(marks, key=page.index) == marks
    assert not re.search(r"[{}]|figures\.fig|_cm\b", page)


@pytest.fixture
def tables(tmp_path, monkeypatch):
    """The committed tables, and a function that judges a claim on them under some settings."""
    shutil.copytree(ROOT / "results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)

    def verdict(claim, *settings):
        config = dict(dotted(as_tree(load_config(None, settings=settings)))) if settings else SHIPPED
        claim = CLAIMS[claim] if isinstance(claim, str) else claim
        return judge(claim, Results(Path("results").rglob("*.csv")), config, SHIPPED)["verdict"]

    return verdict


def scale(table, column, factor):
    frame = read_frame(f"results/{table}.csv")
    write_csv(f"results/{table}.csv", frame.assign(**{column: frame[column] * factor}))


@pytest.mark.parametrize(
    ("pointed_to", "expected"),
    [
        ([35], "reproduced under a stated assumption"),
        ([], "not decidable from the text"),
        ([30], "not decidable from the text"),
        ([35, 30], "not decidable from the text"),
    ],
)
def test_a_reading_passes_a_claim_only_if_the_paper_points_to_it_and_to_none_that_fails(
    tables, pointed_to, expected
):
    # Of Fig. 2's three jitters, only 35 cm gives the paper's 8.3 dB.
    readings = [
        Reading(text="so", of={"jitter_x_cm": jitter}, ground="table1" if jitter in pointed_to else None)
        for jitter in (35, 30, 10)
    ]
    assert tables(CLAIMS["coding_gain"].model_copy(update={"readings": readings})) == expected


def test_no_claim_passes_on_a_jitter_or_a_boresight_outside_table_one(tables, monkeypatch):
    """The limits are the paper's Table I: 35 cm of jitter, and 20 cm of boresight."""
    limits = {"jitter_x_cm": 35, "jitter_y_cm": 35, "boresight_x_cm": 20, "boresight_y_cm": 20}
    read, channel = results.read_frame, trials._channel

    def rows_within(path):
        frame = read(path)
        for name in frame.columns.intersection(limits):
            frame = frame[frame[name].abs() <= limits[name]]
        return frame

    def channel_within(weather, **changes):
        # An angle gives way to the preset's length.
        lengths = {name: value for name, value in changes.items() if not name.endswith("_mrad")}
        held = {
            name: np.minimum(lengths[name], limits[name]) for name in limits if lengths.get(name) is not None
        }
        return channel(weather, **lengths | held)

    monkeypatch.setattr(results, "read_frame", rows_within)
    monkeypatch.setattr(trials, "_channel", channel_within)
    trials.write({}, table=Path("results/checks/trials.csv"))
    passing = [
        row["id"] for row in Summary.read(Path("results/claims.csv")).claims if row["verdict"] in PASSES
    ]
    # A reading that has lost its links cannot be measured, so only those that decide are kept.
    lost, within = set(), Results(Path("results").rglob("*.csv"))
    for claim in map(CLAIMS.get, passing):
        deciding = [reading for reading in claim.readings if reading.ground] or claim.readings
        if (
            judge(claim.model_copy(update={"readings": deciding}), within, SHIPPED, SHIPPED)["verdict"]
            not in PASSES
        ):
            lost.add(claim.id)
    # These are themselves about a larger jitter: one names 40 cm, and in two pointing errors dominate.
    assert lost == {"turbulence_dominates", "conjecture", "diversity_higher"}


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
