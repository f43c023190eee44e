"""A study with `published` curves."""

import shutil

import pandas as pd
import pytest
from support import ROOT, command

import fso_outage
from fso_outage import Link

EXAMPLES = ROOT / "examples/replications"


def test_kims_table_agrees_to_its_last_digit():
    """The published values are second-hand."""
    table = fso_outage.compare(
        EXAMPLES / "kim.csv", Link(distance_km=1), x="visibility_km", y="path_attenuation_db_per_km"
    )
    assert (table.point == "within").sum() == 16
    assert "last digit" in table.attrs["summary"]


@pytest.mark.slow
@pytest.mark.pipeline
def test_a_replication_is_cached_and_verified_and_writes_its_page(tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "a study")
    study = folder / "made_up.yaml"
    study.write_text(study.read_text().replace("No real paper.", "<script>No real paper."))
    first = command("study", study, "--dir", folder)
    assert "it agrees if the SNR is E[γ] (reading: average_snr" in first.err
    table = pd.read_csv(folder / "results/studies/made_up.csv")
    assert table.groupby("source", sort=False).verdict.first().tolist() == ["agrees", "shifted"]
    page = folder / "results/studies/made_up.html"
    text, written = page.read_text(encoding="utf-8"), page.stat().st_mtime_ns
    assert text.count("data:image/png") == 2
    assert "3 of 4 curves agree with ours." in text
    assert "&lt;script&gt;No real paper" in text
    again = command("study", study, "--dir", folder)
    assert page.stat().st_mtime_ns == written
    assert again.err.splitlines()[-1] == first.err.splitlines()[-1]
    moved = folder.rename(tmp_path / "moved")
    assert command("verify", "--dir", moved).status == 0
    shutil.copy(ROOT / "tests/data/digitised/wrong.csv", moved / "made_up_outage.csv")
    assert "FAILED results/studies/made_up.csv" in command("verify", "--dir", moved).out
    assert "another slope" in command("study", moved / "made_up.yaml", "--dir", moved).err


ENTRY = "published: [{file: s.yaml, x: snr_db, y: outage%s}]"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ENTRY % "", "citation: this key is missing"),
        ("citation: A", "published: this key is missing"),
        ("citation: A\nvary: {phi: [1, 2]}\n" + ENTRY % "", "give the sweep a file of its own"),
        ("citation: A\npublished: [{file: b.csv, x: snr_db, y: outage}]", "b.csv does not exist"),
        (
            "citation: A\npublished: [{file: s.yaml, y: outgae}]",
            "published.0.y: 'outgae' is no numeric result",
        ),
        ("citation: A\n" + ENTRY % ", link: {phi: [1, -2]}", "published.0.link.phi: -2 is not between"),
        ("citation: A\n" + ENTRY % ", tolerance: 1", "did you mean tolerance_db"),
    ],
)
def test_a_faulty_replication_is_refused_at_once(tmp_path, text, words):
    (tmp_path / "s.yaml").write_text(text)
    command("study", tmp_path / "s.yaml", "--dir", tmp_path).refused(words)
