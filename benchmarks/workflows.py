"""Wall time and the largest process of a whole run and of two large studies, on all cores."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# Every point is a different link, so that no work is shared.
STUDY = """
link: {{preset: moderate, snr_db: 90}}
vary:
  distance_km: {{start: 1, stop: 5, count: 1000}}
  jitter_x_cm: {{start: 5, stop: 80, count: {count}}}
"""


def measure(name: str, *arguments: str, study: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.yaml").write_text(study)
        start = time.perf_counter()
        command = [sys.executable, "-m", "fso_outage", *arguments]
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        sys.exit(f"{name} failed")
    print(
        f"{name}: {seconds:.0f} s on {os.cpu_count()} cores; largest process {usage.ru_maxrss / 1024:.0f} MiB"
    )


if __name__ == "__main__":
    measure("The whole pipeline", "reproduce")
    for count in (100, 1000):
        measure(
            f"A study of {1000 * count:,} exact points",
            "study",
            "study.yaml",
            study=STUDY.format(count=count),
        )
