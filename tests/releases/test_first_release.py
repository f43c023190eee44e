"""Version 0.1.0 held in place. Every expected value is that version's own; tests/data/README.md says how."""

import json
import shutil
import zipfile

import pytest
from projects import edit, make
from release_calls import QUESTIONS, answer
from support import DATA, ROOT, as_number, command

from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.paper.report.summary import Summary
from fso_outage.pipeline.compare import differences
from fso_outage.pipeline.plan import Plan
from fso_outage.pipeline.verify import compare_folders, stored_config
from fso_outage.pipeline.version1 import reworded


@pytest.fixture
def release(tmp_path, monkeypatch):
    with zipfile.ZipFile(DATA / "release_0.1.0.zip") as archive:
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def tolerance(question, name):
    if "monte-carlo" in question:
        # That version's single precision could carry one of the 1e5 or more samples over a threshold.
        return {"rel": 1e-8, "abs": 1.01e-5}
    if name == "outage_error" and "samples" not in question:
        # The quadrature's error estimate is rounding noise.
        return {"rel": 0.5, "abs": 0}
    # It found the paper's optimum to 1e-7 of the width, which is 1e-6 dB.
    return {"rel": 2e-7 if "paper" in name else 1e-8, "abs": 1e-6 if name == "saved_db" else 0}


@pytest.mark.parametrize("question", QUESTIONS["0.1.0"], ids=range(len(QUESTIONS["0.1.0"])))
def test_commands_and_calls_keep_their_columns_and_values(release, question):
    old, new = json.loads((release / "answers.json").read_text())[question], answer(question)
    assert [name for name in new if name in old] == list(old)
    for name, values in old.items():
        allowed = tolerance(question, name)
        for was, now in zip(map(as_number, values), map(as_number, new[name]), strict=True):
            was = reworded(was) if name == "warnings" else was
            assert now == (pytest.approx(was, nan_ok=True, **allowed) if type(was) is float else was), name


def test_its_configs_open_whole(release):
    assert as_tree(load_config(release))["figures"]["fig4"]["refit_alpha_beta"]["start"] == 4
    assert len(load_config(release, [release / "examples/brute_force.yaml"]).simulation.chunk_sizes()) == 100
    # A folder made by `reproduce` has no config of its own, and was made with that version's defaults.
    own = load_config(release, [ROOT / "src/fso_outage/pipeline/version2.yaml"])
    (release / "config.yaml").unlink()
    assert stored_config(release) == own


def test_its_tables_open_and_keep_their_columns(release):
    for path in release.glob("results/**/*.csv"):
        old, today = read_frame(path), ROOT / path.relative_to(release)
        assert len(old) == len(path.read_text().splitlines()) - 1
        if "studies" not in path.parts:
            assert list(read_frame(today))[: len(old.columns)] == list(old)
    assert "88 claims" in Summary.read(release / "results/claims.csv").sentence


def test_a_stored_table_is_still_a_table_of_links(release):
    stored = read_frame(release / "results/exact/fig5.csv").outage
    rows = command("outage", "results/exact/fig5.csv").rows
    assert [float(row["outage"]) for row in rows] == pytest.approx(list(stored), rel=1e-9, abs=0)


@pytest.mark.pipeline
def test_its_config_gives_its_tables(project, release):
    shutil.copy(release / "config.yaml", project)
    make(project, "results/beyond/closed_form.csv")
    outcome = compare_folders(
        release, project, [name for name in Plan(load_config(ROOT)).results if "overr" not in name]
    )
    assert (outcome.problems, outcome.compared) == ({}, 35)


@pytest.mark.slow
def test_its_results_are_recomputed_and_an_edit_is_still_found(release):
    edit(release / "results/derived_parameters.csv", "2.984101", "2.984109")
    outcome = command("verify")
    failed = [line.split(": stored")[0] for line in outcome.out.splitlines() if line.startswith("FAILED")]
    assert failed == ["FAILED results/derived_parameters.csv: row 2, column rytov_variance"]
    assert "version 0.1.0 wrote this folder" in outcome.out


@pytest.mark.pipeline
def test_its_example_studies_give_its_tables(release):
    stored = shutil.move(release / "results/studies", release / "stored")
    make(release, "studies", "studies=[examples/reach.yaml, examples/aperture.yaml, examples/tracking.yaml]")
    assert [
        differences(path, release / "results/studies" / path.name, version1=True) for path in stored.iterdir()
    ] == [[]] * 3
