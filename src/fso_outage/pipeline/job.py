"""What every rule runs: `python -m fso_outage.pipeline.job ORDER INPUT... -- OUTPUT...`."""

import gc
import importlib
import json
import sys
from pathlib import Path

from fso_outage.errors import InputError
from fso_outage.pipeline import receipts


def run(order_path: Path, inputs: list[Path], outputs: list[Path]) -> None:
    text = order_path.read_text(encoding="utf-8")
    order = json.loads(text.partition("\n")[0])
    module, _, function = order["function"].partition(":")
    read = receipts.checksums(inputs)
    # What this job once wrote and no longer does would otherwise pass for a current result.
    for name, known in receipts.read(order_path).get("outputs", {}).items():
        if Path(name) not in outputs and receipts.checksum(name) == known:
            Path(name).unlink()
    # Imports are most of a short job, and collecting garbage during them or at exit finds none.
    gc.disable()
    work = getattr(importlib.import_module(f"fso_outage.{module}"), function)
    gc.freeze()
    gc.enable()
    work(order["settings"], inputs, outputs)
    receipts.write(order_path, text, read, outputs)


def main(arguments: list[str]) -> None:
    divide = arguments.index("--")
    order, *inputs = map(Path, arguments[:divide])
    try:
        run(order, inputs, [Path(name) for name in arguments[divide + 1 :]])
    except InputError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        # Not to the job's log, which a full disk would leave empty.
        print(
            f"error: {error}; free some space or mend the path, then run the same command again", flush=True
        )
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit("interrupted")


if __name__ == "__main__":
    main(sys.argv[1:])
