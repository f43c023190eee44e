"""Each thing that we rely on in Snakemake, on a tiny workflow. Run these before allowing a new version."""

import argparse
import json
import os
import re
from pathlib import Path

import pytest
from projects import SNAKEMAKE, run
from snakemake import cli
from support import ROOT

from fso_outage.errors import InputError
from fso_outage.pipeline import snakemake_adapter

pytestmark = pytest.mark.pipeline

# Its job writes down what the adapter told the process that runs the job.
PROBE = """
import json, os
from pathlib import Path
from fso_outage.pipeline.snakemake_adapter import WorkflowView

seen = WorkflowView(workflow)
names = "folder is_dry_run is_main_process is_module_with_config config_files config_values".split()
facts = {name: getattr(seen, name) for name in names}
facts |= {"process": os.getpid(), "basedir": str(workflow.current_basedir)}
print("dry run:", seen.is_dry_run)

rule probe:
    output: "facts.json"
    run: Path(output[0]).write_text(json.dumps(facts, default=str))

seen.keep_jobs_in_threads()
"""
HOST = """
module guest:
    snakefile: "guest/Snakefile"
    config: {}
    prefix: "sub"

use rule * from guest
"""
CHAIN = """
rule second:
    input: "first"
    output: touch("second")

rule first:
    output: touch("first")
"""
IN_THREADS = "--force-use-threads"


@pytest.fixture
def snakemake(tmp_path, monkeypatch):
    """Run a Snakefile with this text through the adapter, and give the outcome and the progress."""
    monkeypatch.chdir(tmp_path)

    def running(text, *arguments):
        Path("Snakefile").write_text(text)
        progress = []
        outcome = snakemake_adapter.run(
            ["--cores", "1", "--scheduler", "greedy", *arguments], lambda *counts: progress.append(counts)
        )
        return outcome, progress

    return running


def facts(folder="."):
    return json.loads(Path(folder, "facts.json").read_text())


def test_no_other_module_imports_snakemake():
    pattern = re.compile(r"^\s*(from|import) snakemake", re.MULTILINE)
    users = [
        path.name for path in ROOT.glob("src/**/*.py") if pattern.search(path.read_text(encoding="utf-8"))
    ]
    assert users == ["snakemake_adapter.py"]


@pytest.mark.parametrize("arguments", [(), ("--quiet", "all")])
def test_progress_comes_from_the_logger_and_nothing_is_printed(snakemake, capsys, arguments):
    outcome, progress = snakemake(CHAIN, *arguments)
    assert outcome == snakemake_adapter.Outcome(succeeded=True)
    assert progress == [(1, 2), (2, 2)]
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("text", "arguments", "words"),
    [
        ("rule a:\n    output: 'a'\n    run: raise ValueError('it broke')", [IN_THREADS], "it broke"),
        (CHAIN, ["--forcerun", "third"], "third"),
        (CHAIN, ["--no-such-flag"], "--no-such-flag"),
    ],
)
def test_a_failure_comes_with_its_reason(snakemake, text, arguments, words):
    outcome, _ = snakemake(text, *arguments)
    assert not outcome.succeeded
    assert words in "\n".join(outcome.errors)


@pytest.mark.parametrize("flag", ["--dry-run", "--touch", "--immediate-submit"])
def test_an_option_that_computes_nothing_is_refused(snakemake, flag):
    with pytest.raises(InputError, match=flag.lstrip("-")):
        snakemake(CHAIN, flag)


def test_a_local_run_has_no_limit_on_submissions():
    _, usual = cli.parse_args([])
    _, ours = snakemake_adapter._parse([])
    assert usual.max_jobs_per_timespan is not None
    assert ours.max_jobs_per_timespan is None


def test_our_logger_is_added_to_the_users(monkeypatch):
    parser, options = cli.parse_args([])
    assert not options.logger
    with_logger = argparse.Namespace(**vars(options) | {"logger": ["theirs"]})
    monkeypatch.setattr(cli, "parse_args", lambda arguments: (parser, with_logger))
    assert snakemake_adapter._parse([])[1].logger == ["theirs", "fso-outage"]


def test_a_plain_run_is_known_as_one(snakemake):
    snakemake(PROBE, IN_THREADS)
    assert facts()["folder"] == "."
    assert facts()["is_main_process"]
    assert not facts()["is_dry_run"]
    assert not facts()["is_module_with_config"]


def test_config_files_and_values_are_told_apart(snakemake):
    Path("extra.yaml").write_text("a: 1")
    outcome, _ = snakemake(PROBE, IN_THREADS, "--configfile", "extra.yaml", "--config", "size=2")
    assert outcome.errors == []
    assert [Path(name).name for name in facts()["config_files"]] == ["extra.yaml"]
    assert facts()["config_values"] == {"size": 2}


def test_a_dry_run_is_known_while_the_snakefile_is_read(tmp_path):
    (tmp_path / "Snakefile").write_text(PROBE)
    assert "dry run: True" in run(tmp_path, *SNAKEMAKE, "-n", env={"PYTHONPATH": str(ROOT / "src")}).stdout


def test_a_job_that_reads_the_snakefile_again_is_not_the_main_process(snakemake, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "src"))
    snakemake(PROBE)
    assert not facts()["is_main_process"]


@pytest.fixture
def module_facts(snakemake):
    Path("guest").mkdir()
    Path("guest/Snakefile").write_text(PROBE)
    snakemake(HOST + "\nrule all:\n    default_target: True\n    input: 'sub/facts.json'")
    return facts("sub")


def test_a_module_knows_its_prefix_its_config_and_its_own_folder(module_facts):
    assert module_facts["folder"] == "sub"
    assert module_facts["is_module_with_config"]
    assert Path(module_facts["basedir"]).name == "guest"


def test_a_modules_jobs_stay_in_threads(module_facts):
    assert module_facts["process"] == os.getpid()
