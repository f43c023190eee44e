"""Which warnings a run prints in full, and which it sums up in one line."""

import html
import shutil

import pytest
from projects import SNAKEMAKE, run
from support import ROOT, command

from fso_outage.paper.overrides import load_config
from fso_outage.paper.table_warnings import find_warnings, papers_warnings
from fso_outage.pipeline.diagnostics import diagnostics
from fso_outage.pipeline.plan import Plan

PLAN = Plan(load_config(ROOT))
WEAK_FADING = next(warning for warning in papers_warnings() if warning.startswith("scintillation index"))


def messages_with(folder, table, cells, plan=PLAN):
    """The messages on the committed tables and one more, or one replaced, that has these warnings."""
    shutil.copytree(ROOT / "results", folder / "results")
    (folder / table).parent.mkdir(exist_ok=True)
    (folder / table).write_text("x,warnings\n" + "".join(f'1,"{cell}"\n' for cell in cells))
    return list(diagnostics(folder, plan, [*plan.tables, table, "report.html"]))


def in_full(messages):
    return [text for kind, text in messages if kind == "warning"]


def test_the_stored_list_is_that_of_the_committed_tables():
    """If this fails, put the new texts or counts in papers_warnings.yaml."""
    assert find_warnings(ROOT, PLAN.tables) == papers_warnings()


@pytest.mark.pipeline
def test_the_papers_warnings_are_one_line_and_the_report_lists_them(project):
    report = project / "report.html"
    assert command("reproduce", "--dir", project).err.splitlines() == [
        f'note: for 7 warnings that the paper\'s own config gives, see "Warnings" in {report}'
    ]
    section = report.read_text(encoding="utf-8").partition(">Warnings</h2>")[2].partition("<h2")[0]
    for warning, occurrences in papers_warnings().items():
        assert warning in html.unescape(section)
        for each in occurrences:
            assert f"{each.warned_rows} of {each.rows} points in {each.table}" in section


def test_a_new_warning_is_in_full_beside_the_one_line(tmp_path):
    warning, note = messages_with(tmp_path, "results/losses/fig6.csv", ["odd", "odd", ""])
    assert warning == ("warning", "odd (2 of 3 points, in results/losses/fig6.csv)")
    assert note[1].startswith("for 7 warnings")


def test_one_of_the_papers_warnings_is_in_full_in_another_table(tmp_path):
    messages = messages_with(tmp_path, "results/losses/fig6.csv", [WEAK_FADING])
    assert in_full(messages) == [f"{WEAK_FADING} (1 of 1 points, in results/losses/fig6.csv)"]


@pytest.mark.parametrize(("rows", "shown"), [(95, 1), (96, 0), (200, 0)])
def test_one_of_the_papers_warnings_is_in_full_on_a_larger_share_of_the_rows(tmp_path, rows, shown):
    messages = messages_with(tmp_path, "results/checks/links.csv", [WEAK_FADING] + [""] * (rows - 1))
    assert len(in_full(messages)) == shown


def test_a_studys_warning_is_in_full_although_the_paper_has_it_too(tmp_path):
    plan = Plan(PLAN.config.model_copy(update={"studies": [str(ROOT / "examples/tracking.yaml")]}))
    messages = messages_with(tmp_path, "results/studies/tracking.csv", [WEAK_FADING], plan)
    assert in_full(messages) == [f"{WEAK_FADING} (1 of 1 points, in results/studies/tracking.csv)"]


@pytest.mark.pipeline
def test_plain_snakemake_does_the_same_and_names_the_table_if_it_makes_no_report(project):
    table = "results/losses/fig3.csv"
    (project / table).unlink()
    printed = run(project, *SNAKEMAKE, table, "--cores", 1).stdout
    assert (
        f"note: for 1 warning that the paper's own config gives, see the warnings column of {table}"
        in printed
    )
    assert "warning: " not in printed
    changed = run(project, *SNAKEMAKE, table, "--cores", 1, "--config", "link={fading: lognormal}").stdout
    assert "warning: Rytov variance > 1" in changed
