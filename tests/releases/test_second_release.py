"""Version 0.2.0 held in place. Every expected value is that version's own; tests/data/README.md says how."""

import json
import pickle
import shutil
import zipfile

import numpy as np
import pytest
from projects import edit, make
from release_calls import PICKLED, QUESTIONS, STUDIES, answer, evaluated
from support import DATA, ROOT, as_number, command

from fso_outage import outage_probability
from fso_outage.paper.overrides import load_config
from fso_outage.pipeline.compare import differences
from fso_outage.pipeline.verify import compare_folders, stored_config

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning", "ignore:the shapes were taken")


@pytest.fixture
def release(tmp_path, monkeypatch):
    with zipfile.ZipFile(DATA / "release_0.2.0.zip") as archive:
        archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def tolerance(question, name, value):
    """What another processor or another version of numpy may change."""
    if name.endswith("_error") and value < 1e-9:
        # A quadrature's error estimate is rounding noise.
        return {"rel": 10, "abs": 0}
    if question.startswith("fit"):
        # The likelihood is flat along a ridge.
        return {"rel": 1e-4, "abs": 1e-6}
    if "samples" in question:
        # Samples are drawn in single precision.
        return {"rel": 1e-6, "abs": 0}
    return {"rel": 1e-8, "abs": 1e-7 if name == "saved_db" else 0}


@pytest.mark.parametrize("question", QUESTIONS["0.2.0"], ids=range(len(QUESTIONS["0.2.0"])))
def test_commands_calls_and_addresses_keep_their_columns_and_values(release, question):
    old, new = json.loads((release / "answers.json").read_text())[question], answer(question)
    assert [name for name in new if name in old] == list(old)
    for name, values in old.items():
        for was, now in zip(map(as_number, values), map(as_number, new[name]), strict=True):
            if type(was) is float:
                assert now == pytest.approx(was, nan_ok=True, **tolerance(question, name, was)), name
            else:
                assert now == was, name


@pytest.mark.parametrize("number", [0, 1])
def test_a_pickled_link_opens_and_can_be_changed(release, number):
    stored, fresh = pickle.loads((release / f"{number}.pickle").read_bytes()), evaluated(PICKLED[number])
    assert repr(stored) == repr(fresh)
    assert np.array_equal(outage_probability(stored), outage_probability(fresh))
    assert np.array_equal(outage_probability(stored.replace(phi=3)), outage_probability(fresh.replace(phi=3)))


def test_a_pickled_link_still_knows_that_its_law_was_not_named(release):
    with pytest.warns(UserWarning, match="name their law"):
        outage_probability(pickle.loads((release / "1.pickle").read_bytes()))


def test_a_pickled_result_opens(release):
    stored = pickle.loads((release / "2.pickle").read_bytes())
    assert stored.outage == pytest.approx(evaluated(PICKLED[2]).outage, rel=1e-9)


def test_its_config_opens_whole(release):
    assert stored_config(release) == load_config(ROOT, [ROOT / "src/fso_outage/pipeline/version2.yaml"])


def test_its_tables_are_todays(release):
    """CI checks that today's committed tables are those that the code makes."""
    names = [path.relative_to(release) for path in release.glob("results/**/*.csv")]
    names = [name for name in names if "studies" not in name.parts]
    assert len(names) > 35
    outcome = compare_folders(release, ROOT, [*(name.as_posix() for name in names), "results/claims.md"])
    assert outcome.problems == {}
    assert outcome.compared == len(names)
    assert sorted(name for skipped in outcome.skipped.values() for name in skipped) == [
        "Part of results/checks/trials.csv",
        "Part of results/claims.csv",
        "results/claims.md",
    ]


@pytest.mark.parametrize(
    ("table", "old", "new", "problem"),
    [
        ("claims.csv", ",differs,", ",reproduced,", "row 4, column verdict: the verdict on eq3a has changed"),
        ("claims.csv", ",2.9841,", ",2.9941,", "row 20, column ours"),
        ("claims.csv", "\nrytov,", "\nother,", "row 20, column id"),
        ("checks/trials.csv", "dramatic,table1,,1.2", "dramatic,table1,,1.3", "column trial_value"),
        ("checks/trials.csv", "dramatic,table1,,1.21923\n", "", "row 97 is missing"),
        ("checks/eq6_error.csv", "\n6,1.", "\n6,2.", "row 10, column normalised_mean_squared_error"),
    ],
)
def test_an_edit_to_a_table_that_has_changed_since_is_still_found(release, table, old, new, problem):
    edit(release / "results" / table, old, new)
    assert problem in differences(release / "results" / table, ROOT / "results" / table, version2=True)[0]


@pytest.mark.pipeline
def test_its_example_studies_give_its_tables(release):
    stored = shutil.move(release / "results/studies", release / "stored")
    files = ", ".join(f"examples/{name}.yaml" for name in STUDIES["0.2.0"])
    make(release, "studies", f"studies=[{files}]")
    for name in STUDIES["0.2.0"]:
        assert differences(stored / f"{name}.csv", release / f"results/studies/{name}.csv") == []


@pytest.mark.slow
def test_its_stored_folder_and_studies_are_verified(release):
    # The archive leaves out the figures, which are large. They are today's.
    shutil.copytree(ROOT / "figures", release / "figures")
    outcome = command("verify")
    assert outcome.status == 0, outcome.out
    assert "and 4 more cannot be compared: version 0.2.0 wrote this folder" in outcome.out
