"""Recomputing a folder's results from nothing, and comparing."""

import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from fso_outage.errors import InputError
from fso_outage.io.yaml_files import read_yaml
from fso_outage.paper.brute_force.plan import BruteForcePlan
from fso_outage.paper.config import Config
from fso_outage.paper.overrides import load_config
from fso_outage.paper.report.summary import Summary
from fso_outage.paper.stored_runs import StoredRun
from fso_outage.paper.wave_optics.plan import WavePlan
from fso_outage.pipeline import launch as launcher
from fso_outage.pipeline import version1, version2
from fso_outage.pipeline.compare import differences, drawn_by
from fso_outage.pipeline.manifests import checksum
from fso_outage.pipeline.plan import OVERRIDES, Plan
from fso_outage.studies import record
from fso_outage.studies.loading import load_study

CLAIMS, STUDIES = "results/claims.csv", "results/studies"
# The runs that are recomputed only on request. Each name is that of its target and of its folder in results/.
LONG_RUNS: dict[str, type[StoredRun]] = {"wave_optics": WavePlan, "brute_force": BruteForcePlan}
_NOT_OF_REPRODUCE = (STUDIES, *(f"results/{run}/" for run in (*LONG_RUNS, "fading_table", "beam_simulation")))


@dataclass
class Verification:
    """The outcome of `verify`.

    `problems` holds each failing file's differences, and `skipped` the files left out, by their reason.
    `summary` is the recomputed verdict; None for a folder that holds studies alone.
    `version1` and `version2` say whether version 0.1.0 or 0.2.0 wrote the folder.
    """

    compared: int = 0
    identical: int = 0
    problems: dict[str, list[str]] = field(default_factory=dict)
    skipped: dict[str, list[str]] = field(default_factory=dict)
    summary: Summary | None = None
    version1: bool = False
    version2: bool = False
    # The commands of the long runs that are stored, and were not recomputed.
    unchecked_runs: list[str] = field(default_factory=list)

    def skip(self, name: str, reason: str) -> None:
        self.skipped.setdefault(reason, []).append(name)


def _has_claims_header(folder: Path, header: bytes) -> bool:
    """Each version's table of claims has columns of its own, which tell the version that wrote a folder."""
    claims = folder / CLAIMS
    return claims.is_file() and claims.read_bytes().splitlines()[:1] == [header]


def _reason_to_skip(folder: Path, fresh: Path, name: str, is_version1: bool, is_version2: bool) -> str | None:
    if is_version1 and (name in version1.NOT_MADE or name.endswith(".png")):
        return "version 0.1.0 wrote this folder, and the verdict, the figures and these tables are new since"
    if is_version2 and name in version2.NOT_MADE:
        return (
            "version 0.2.0 wrote this folder, and these are new or worded anew since; `reproduce` writes them"
        )
    if name.endswith(".png") and (old := drawn_by(folder / name)) and old != (new := drawn_by(fresh / name)):
        return f"the figures were drawn by {old}, and here is {new}; their tables were compared"
    return None


def _compare_files(folder: Path, fresh: Path, names: list[str], outcome: Verification) -> None:
    for name in names:
        is_version1 = outcome.version1 and not any(run in name for run in LONG_RUNS)
        if reason := _reason_to_skip(folder, fresh, name, is_version1, outcome.version2):
            outcome.skip(name, reason)
            continue
        if outcome.version2 and name in version2.LEFT_OUT:
            outcome.skip(f"Part of {name}", version2.LEFT_OUT[name])
        outcome.compared += 1
        outcome.identical += checksum(folder / name) == checksum(fresh / name)
        if found := differences(folder / name, fresh / name, version1=is_version1, version2=outcome.version2):
            outcome.problems[name] = found


def compare_folders(folder: Path, fresh: Path, names: list[str]) -> Verification:
    outcome = Verification(
        version1=_has_claims_header(folder, version1.CLAIMS_HEADER),
        version2=_has_claims_header(folder, version2.CLAIMS_HEADER),
    )
    _compare_files(folder, fresh, names, outcome)
    for path in sorted(folder.glob("results/**/*.csv")):
        name = path.relative_to(folder).as_posix()
        if name not in names and not name.startswith(_NOT_OF_REPRODUCE):
            outcome.problems[name] = ["it is stale: no rule makes it; move it out of results/"]
    if CLAIMS in names:
        outcome.summary = Summary.read(fresh / CLAIMS)
        for row in outcome.summary.unexplained:
            problem = f"the verdict on {row['id']} is 'differs', with no known explanation"
            outcome.problems.setdefault(CLAIMS, []).append(problem)
    return outcome


def stored_config(folder: Path) -> Config:
    """The config with which the folder's results were made."""
    names = []
    if _has_claims_header(folder, version1.CLAIMS_HEADER):
        names = ["version2.yaml", "version1.yaml"]
    elif _has_claims_header(folder, version2.CLAIMS_HEADER):
        names = ["version2.yaml"]
    earlier = [Path(__file__).with_name(name) for name in names]
    return load_config(None, [*earlier, *filter(Path.exists, (folder / "config.yaml", folder / OVERRIDES))])


def rerun_command(folder: Path) -> str:
    """The command that writes the folder's results again, with the settings that they were made with."""
    words = ["fso-outage", "reproduce", "--dir", str(folder)]
    if (folder / OVERRIDES).exists() and read_yaml(folder / OVERRIDES):
        words += ["--config", str(folder / OVERRIDES)]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _stored_studies(folder: Path, config: Config, scratch: Path) -> tuple[list[str], Verification]:
    """A file for each stored study that can be run again, and what is to be said of the others."""
    listed, files, others = {Path(path).stem: Path(path) for path in config.studies}, [], Verification()
    for name in sorted(
        {path.stem for kind in ("csv", "json") for path in folder.glob(f"{STUDIES}/*.{kind}")}
    ):
        stored, table = folder / STUDIES / f"{name}.json", f"{STUDIES}/{name}.csv"
        if name not in listed and not stored.exists():
            others.skip(table, "no record of the study lies beside its table; `fso-outage study` writes both")
            continue
        try:
            file = listed.get(name) or record.as_study_file(stored, scratch)
            files.append(str(load_study(file).path.absolute()))
        except InputError as error:
            others.problems[table] = [f"it cannot be recomputed: {problem}" for problem in error.problems]
    return files, others


def _verify_long_run(
    name: str, folder: Path, scratch: Path, launch: launcher.Launch, outcome: Verification
) -> None:
    shipped = load_config(None)
    plan = Plan(LONG_RUNS[name].config_in(folder, shipped), shipped)
    launcher.run(scratch, plan, name, launch)
    _compare_files(folder, scratch, getattr(plan, name).results, outcome)


def _copy_brute_force(plan: Plan, folder: Path, scratch: Path) -> None:
    """The figures and the claims read a stored run of their config, so they need it to be made again."""
    if plan.brute_force.is_stored_in(folder):
        for name in plan.brute_force.results:
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(folder / name, scratch / name)


def verify(folder: Path, launch: launcher.Launch, long_runs: Collection[str] = ()) -> Verification:
    """Recompute the folder's results in a temporary folder, and compare the two.

    Of the `LONG_RUNS`, only those that are named are recomputed. Nothing is written in the folder,
    except a cluster run's scratch space, which its nodes must see.
    """
    stored = {path.name for path in folder.glob("results/*")}
    if not stored:
        raise InputError(
            f"{folder} has no results/ to verify; run `fso-outage reproduce` first, or give --dir"
        )
    config, has_paper = stored_config(folder), bool(stored - {"studies", *LONG_RUNS})
    if absent := [LONG_RUNS[name].command for name in long_runs if name not in stored]:
        raise InputError(f"{folder} holds no {absent[0]} run; leave --{absent[0]} out, or give --dir")
    unchecked = [run.command for name, run in LONG_RUNS.items() if name in stored and name not in long_runs]
    with tempfile.TemporaryDirectory(
        prefix="fso-outage-verify-", dir=folder if launch.profile else None
    ) as temporary:
        scratch = Path(temporary)
        files, others = _stored_studies(folder, config, scratch)
        plan = Plan(config.model_copy(update={"studies": files}), load_config(None))
        names = [name for name in plan.results if name != OVERRIDES] if has_paper else []
        names += [jobs.study.table for jobs in plan.studies]
        if names:
            _copy_brute_force(plan, folder, scratch)
            launcher.run(scratch, plan, "all" if has_paper else "studies", launch)
        elif "studies" not in stored and not long_runs:
            raise InputError(
                f"{folder} holds only a {unchecked[0]} run; add --{unchecked[0]} to recompute it"
            )
        elif not (others.problems or long_runs):
            raise InputError(
                f"{folder} holds only studies with no record to recompute them from; run them again"
            )
        outcome = compare_folders(folder, scratch, names)
        for name in long_runs:
            _verify_long_run(name, folder, scratch / name, launch, outcome)
    outcome.unchecked_runs = unchecked
    outcome.problems |= others.problems
    outcome.skipped |= others.skipped
    return outcome
