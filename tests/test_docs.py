"""The README, the docs and the docstrings: their examples give what they show, and their links work."""

import ast
import contextlib
import doctest
import importlib
import io
import itertools
import os
import re
import runpy
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from projects import clone
from support import ROOT, command

from fso_outage.io.yaml_files import read_yaml
from fso_outage.paper.overrides import load_config
from fso_outage.paper.report.summary import Summary
from fso_outage.pipeline.compare import differences
from fso_outage.pipeline.plan import Plan
from fso_outage.studies.loading import load_study

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "src").rglob("*.py"))
    if b">>> " in path.read_bytes()
]
NUMBER = re.compile(r"(?<![\w.])(-?\d+\.?\d*(?:e[-+]?\d+)?)")


def blocks(language):
    return [
        block
        for page in PAGES
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
    ]


def rounds_to(printed, shown):
    """Whether a number is the one shown: to its last digit, and to 2 % however few digits it has."""
    last_digit = 10.0 ** Decimal(shown).as_tuple().exponent
    # Over half a digit, so that a value on the edge may be rounded either way.
    return abs(float(printed) - float(shown)) <= min(0.6 * last_digit, 0.02 * abs(float(shown)))


def is_shown_by(printed, shown):
    """Whether two texts are the same but for spacing, and for the rounding of the numbers in the second."""
    if "".join(NUMBER.sub("#", printed).split()) != "".join(NUMBER.sub("#", shown).split()):
        return False
    return all(map(rounds_to, NUMBER.findall(printed), NUMBER.findall(shown)))


def check_example(code):
    """Run an example. What a statement prints must stand in the comment lines right under it."""
    lines, names, checked = code.splitlines(), {}, 0
    for statement in ast.parse(code).body:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec(ast.unparse(statement), names)
        if printed := output.getvalue():
            comments = itertools.takewhile(lambda line: line.startswith("#"), lines[statement.end_lineno :])
            shown = "\n".join(line.removeprefix("#") for line in comments)
            assert is_shown_by(printed, shown), f"{ast.unparse(statement)} prints\n{printed}and not\n{shown}"
            checked += 1
    assert checked, "the example prints nothing"


class RoundingChecker(doctest.OutputChecker):
    """Lets a docstring round its numbers, as the pages do."""

    def check_output(self, want, got, optionflags):
        return super().check_output(want, got, optionflags) or is_shown_by(got, want)


def test_the_readme_gives_the_verdict_of_the_claims_table():
    readme = " ".join(PAGES[0].read_text().split())
    assert all(line in readme for line in Summary.read(ROOT / "results/claims.csv").lines)


@pytest.mark.parametrize("name", ["README.md", "CITATION.cff", "codecheck.yml", "results/claims.md"])
def test_the_paper_is_cited_in_full(name):
    text = (ROOT / name).read_text()
    facts = (
        "Hranilovic",
        "Journal of Lightwave Technology",
        "35",
        "1605",
        "1613",
        "2017",
        "10.1109/JLT.2017.2658956",
    )
    assert all(fact in text for fact in facts)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_codecheck_manifest_lists_files_that_the_pipeline_makes():
    files = {entry["file"] for entry in read_yaml(ROOT / "codecheck.yml")["manifest"]}
    assert files <= set(Plan(load_config(ROOT)).results)


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: re.findall(r"print\((.*)", code)[-1][:30])
def test_python_examples_print_the_values_under_them(code):
    check_example(code)


def test_an_example_may_round_its_values():
    check_example("print([1 / 3, -2e-7 / 3], 'km')\n# [0.333, -6.7e-08]\n# km")


@pytest.mark.parametrize(
    "code",
    [
        "print(1 / 3)\n# 0.334",
        "print(1 / 3)\n# -0.333",
        "print(1 / 3)\n# 0",
        "print(1 / 3, 2)\n# 0.333",
        "print(1 / 3, 'km')\n# 0.333 m",
        "print(float('nan'))\n# 0.333",
        "print(1 / 3)",
        "print(1)\n# 1\nprint(2)",
        "third = 1 / 3",
    ],
)
def test_an_example_with_a_wrong_or_missing_value_fails(code):
    with pytest.raises(AssertionError):
        check_example(code)


@pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")
@pytest.mark.parametrize("name", MODULES_WITH_EXAMPLES)
def test_docstring_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    runner, report = doctest.DocTestRunner(RoundingChecker(), verbose=False, optionflags=flags), io.StringIO()
    for docstring in doctest.DocTestFinder().find(importlib.import_module(name)):
        runner.run(docstring, out=report.write)
    assert runner.failures == 0, report.getvalue()
    assert runner.tries > 0


@pytest.mark.parametrize("name", ["fields", pytest.param("columns", marks=pytest.mark.slow)])
def test_the_reference_is_up_to_date(name):
    page = runpy.run_path(str(ROOT / "docs/source/reference.py"))[f"{name}_page"]
    assert page() == (ROOT / f"docs/{name}.md").read_text()


def test_the_worked_examples_give_the_values_under_them():
    page = (ROOT / "docs/papers.md").read_text().replace("\\\n", " ")
    examples = re.findall(r"^fso-outage (.*)\n# (\w+) (\S+)", page, re.MULTILINE)
    assert len(examples) == page.count("\nfso-outage ")
    for line, column, value in examples:
        outcome = command(*line.split())
        assert (float(outcome.rows[0][column]), outcome.err) == (pytest.approx(float(value), rel=1e-5), "")


def test_the_budget_in_the_docs_is_what_its_command_prints(tmp_path, monkeypatch):
    line, printed = re.findall(r"```(?:sh|text)\n(.*?)```", (ROOT / "docs/budget.md").read_text(), re.DOTALL)
    monkeypatch.chdir(ROOT)
    assert command(*line.replace("\\", "").replace("--plot out/budget.png", "").split()[1:]).out.startswith(
        printed
    )


def test_the_comparison_in_the_docs_is_what_its_command_says(monkeypatch):
    page = (ROOT / "docs/comparing.md").read_text()
    line, said = re.findall(r"```(?:sh|text)\n(.*?)```", page, re.DOTALL)[:2]
    monkeypatch.chdir(ROOT)
    assert command(*line.replace("\\", "").replace("--plot out/gaps.png", "").split()[1:]).err == said


@pytest.mark.slow
def test_the_fit_in_the_docs_is_what_its_command_prints(tmp_path, monkeypatch):
    lines, printed = re.findall(
        r"```(?:sh|text)\n(.*?)```", (ROOT / "docs/fitting.md").read_text(), re.DOTALL
    )[:2]
    monkeypatch.chdir(tmp_path)
    subprocess.run([sys.executable, ROOT / "examples/make_record.py", "out/log.csv"], check=True)
    assert command(*lines.splitlines()[1].split()[1:]).out.startswith(printed)


def test_the_study_in_the_docs_is_valid(tmp_path):
    (text,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/studies.md").read_text(), re.DOTALL)
    (tmp_path / "s.yaml").write_text(text)
    assert load_study(tmp_path / "s.yaml").size == 2 * 41 * 2 * 3


@pytest.mark.slow
def test_shell_examples_and_every_example_file(tmp_path):
    # The gallery has a test of its own, and the README repeats some of it.
    own = [block for block in blocks("sh") if block not in (ROOT / "docs/gallery.md").read_text()]
    lines = dict.fromkeys("".join(own).replace("\\\n", " ").splitlines())
    # The gallery runs these two, and the notebook has its own test too.
    examples = [
        path for path in (ROOT / "examples").iterdir() if path.stem not in ("own_figure", "receivers")
    ]
    assert all(any(path.name in line for line in lines) for path in examples)
    # `make` is what runs this test, Slurm needs a cluster, and the worked examples have a test of their own.
    worked = (ROOT / "docs/papers.md").read_text().replace("\\\n", " ").splitlines()
    script = "\n".join(line for line in lines if not re.search(r"^make|slurm", line) and line not in worked)
    folder = clone(tmp_path / "clone")
    (folder / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-exc", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-3000:]
    assert "Verified: all" in done.stdout
    assert len(list(folder.glob("out/figures/studies/*.png"))) == 9


@pytest.mark.slow
def test_the_gallery_shows_what_its_commands_give(tmp_path):
    values = runpy.run_path(str(ROOT / "docs/source/gallery.py"))["run"](tmp_path)
    assert len(values) == 10
    assert [f"{float(quoted):.3g}" for _, quoted, _ in values] == [f"{value:.3g}" for *_, value in values]
    shown = re.findall(r'src="pictures/(.*?)"', (ROOT / "docs/gallery.md").read_text())
    assert sorted(shown) == sorted(path.name for path in tmp_path.glob("out/*.png"))
    assert [
        name for name in shown if differences(ROOT / "docs/pictures" / name, tmp_path / "out" / name)
    ] == []
