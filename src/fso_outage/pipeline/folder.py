"""Taking a folder for a run."""

import os
import platform
import time
from pathlib import Path

import filelock

from fso_outage.errors import InputError
from fso_outage.io.files import PARTIAL_SUFFIX
from fso_outage.pipeline.receipts import STATE


def take(folder: Path) -> filelock.FileLock:
    """Lock the folder and clear what a killed run left. The lock ends with the process, if not before."""
    (folder / STATE).mkdir(parents=True, exist_ok=True)
    lock, holder = filelock.FileLock(folder / STATE / "lock"), folder / STATE / "holder"
    try:
        lock.acquire(timeout=1)
    except filelock.Timeout:
        who = holder.read_text(encoding="utf-8") if holder.exists() else "unknown"
        raise InputError(
            f"another run ({who}) is using {folder}; wait for it, stop it, or use another folder"
        ) from None
    holder.write_text(f"process {os.getpid()} on {platform.node()}", encoding="utf-8")
    _tidy(folder)
    return lock


def _tidy(folder: Path) -> None:
    past = time.time() - 2
    for part in ("results", "figures", STATE):
        for path in (folder / part).rglob("*"):
            if path.name.startswith(".") and path.suffix == PARTIAL_SUFFIX:
                path.unlink(missing_ok=True)
            # Unpacked in another time zone, a file can look newer than every order.
            elif path.is_file() and path.stat().st_mtime > past + 60:
                os.utime(path, (past, past))
