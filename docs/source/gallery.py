"""Run the commands of docs/gallery.md, to make its pictures or to check them."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent


def run(folder: Path) -> list[tuple[str, str, float]]:
    """Leave the pictures in `folder`/out. Gives each quoted value's column, text and computed value."""
    (folder / "examples").symlink_to(DOCS.parent / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    found = []
    for block in re.findall(r"```sh\n(.*?)```", (DOCS / "gallery.md").read_text("utf-8"), re.DOTALL):
        # A quoted value is from the block's last command, so the others' tables are dropped.
        *others, last = [line for line in block.replace("\\\n", " ").splitlines() if not line.startswith("#")]
        script = "\n".join([*(f"{line} > /dev/null" for line in others), last])
        table = subprocess.check_output(
            ["bash", "-ec", script], cwd=folder, env=environment, encoding="utf-8"
        )
        row = next(csv.DictReader(table.splitlines()), {})
        found += [
            (name, text, float(row[name])) for name, text in re.findall(r"^# (\w+) (\S+)$", block, re.M)
        ]
    return found
