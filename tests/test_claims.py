"""The claims' rules, and that each kind of check can fail."""

import shutil
from pathlib import Path

import pytest
from support import ROOT

from fso_outage.paper.claims.catalogue import catalogue
from fso_outage.paper.claims.judge import judge, tolerance
from fso_outage.paper.claims.results import MEASURES, Results
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.tables.stored import read_frame
from fso_outage.tables.trees import dotted
from fso_outage.tables.writing import write_csv

CLAIMS = {claim.id: claim for claim in catalogue().claims}


@pytest.mark.parametrize(
    ("printed", "about", "expected"),
    [("48", False, 1), ("57.2", False, 0.1), ("100", False, 1), ("-0.036", True, 0.0018)],
)
def test_the_tolerance_rule(printed, about, expected):
    assert tolerance(printed, about) == pytest.approx(expected)


def test_the_catalogue_is_whole():
    assert len(CLAIMS) == len(catalogue().claims) >= 40
    assert all((claim.printed is None) == bool(claim.criterion and claim.limit) for claim in CLAIMS.values())
    assert {claim.measure for claim in CLAIMS.values()} == set(MEASURES)
    assert {claim.erratum for claim in CLAIMS.values()} == {None, *catalogue().errata}


def test_under_the_papers_config_all_claims_apply_and_exactly_the_explained_ones_differ():
    table = read_frame(ROOT / "results/claims.csv")
    assert "not applicable" not in set(table.verdict)
    assert set(table.id[table.verdict == "differs"]) == {
        name for name, claim in CLAIMS.items() if claim.erratum
    }
    assert table.set_index("id").erratum["loss_200_moderate"] == "losses"


@pytest.mark.parametrize(
    ("claim", "table", "column", "factor"),
    [
        ("alpha_moderate", "derived_parameters", "alpha", 1.01),
        ("bound", "asymptotic/fig2", "outage_bound", 0.99),
        ("eq25", "losses/fig7", "boresight_loss_db", 1.001),
        ("eq24_close", "optimisation/fig4", "eq24_beam_width_cm", 1.06),
        ("conjecture_phi", "beyond/regimes", "slope", 1.06),
        ("monte_carlo_agrees", "monte_carlo/fig5", "outages", 0.995),
        ("importance_agrees", "importance/fig2", "outage", 1.03),
        ("importance_errors", "importance/fig5", "outage_error", 0.6),
        ("simulation_under_bound", "importance/fig2", "outage", 1.15),
    ],
)
def test_a_wrong_table_turns_the_verdict(tmp_path, monkeypatch, claim, table, column, factor):
    shutil.copytree(ROOT / "results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    config, path = dict(dotted(as_tree(load_config(tmp_path)))), Path(f"results/{table}.csv")

    def verdict():
        return judge(CLAIMS[claim], Results(Path("results").rglob("*.csv")), config)["verdict"]

    assert verdict().startswith("reproduced")
    frame = read_frame(path)
    write_csv(path, frame.assign(**{column: frame[column] * factor}))
    assert verdict() == "differs"
