"""Recomputing a folder's results from nothing, and comparing."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from fso_outage.errors import InputError
from fso_outage.paper.overrides import load_config
from fso_outage.paper.report.summary import Summary
from fso_outage.pipeline import launch as launcher
from fso_outage.pipeline.compare import differences
from fso_outage.pipeline.plan import Plan

OVERRIDES = "results/overrides.yaml"


@dataclass(frozen=True)
class Verification:
    """`problems` holds each failing file's differences."""

    compared: int
    identical: int
    problems: dict[str, list[str]]
    summary: Summary


def compare_folders(folder: Path, fresh: Path, names: list[str]) -> Verification:
    problems = {name: found for name in names if (found := differences(folder / name, fresh / name))}
    for path in sorted(folder.glob("results/**/*.csv")):
        name = path.relative_to(folder).as_posix()
        if name not in names and not name.startswith("results/studies/"):
            problems[name] = ["it is stale: no rule makes it; move it out of results/"]
    summary = Summary.read(fresh / "results/claims.csv")
    # A claim that rests on a choice of ours may rightly differ once that choice is changed.
    if unexplained := [row["id"] for row in summary.unexplained if not row["assumption"]]:
        found = [f"the verdict on {name} is 'differs', with no known explanation" for name in unexplained]
        problems.setdefault("results/claims.csv", []).extend(found)
    passed = (name for name in names if name not in problems)
    identical = sum((folder / name).read_bytes() == (fresh / name).read_bytes() for name in passed)
    return Verification(len(names), identical, problems, summary)


def verify(folder: Path, launch: launcher.Launch) -> Verification:
    """Nothing is written in the folder, except a cluster run's scratch space, which its nodes must see."""
    if not (folder / "results").is_dir():
        raise InputError(
            f"{folder} has no results/ to verify; run `fso-outage reproduce` first, or give --dir"
        )
    config = load_config(folder, [folder / OVERRIDES] if (folder / OVERRIDES).exists() else [])
    names = [name for name in Plan(config).results if name != OVERRIDES]
    with tempfile.TemporaryDirectory(
        prefix="fso-outage-verify-", dir=folder if launch.profile else None
    ) as scratch:
        fresh = Path(scratch)
        launcher.run(fresh, Plan(config.model_copy(update={"studies": []}), load_config(None)), "all", launch)
        return compare_folders(folder, fresh, names)
