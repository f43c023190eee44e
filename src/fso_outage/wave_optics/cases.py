"""A simulated case, cut into chunks."""

import dataclasses
import hashlib
import math
from typing import Any

from fso_outage.wave_optics.grid import Grid, Path

SECONDS_A_CHUNK = 40
FEWEST_REALISATIONS = 24
# With more realisations than this, they are stored in groups.
MOST_ROWS = 5000


@dataclasses.dataclass(frozen=True)
class Case:
    """One path on one grid, with the diameters of its receivers, its sample count and its seed.

    `samples` counts patches of the receiver's plane, each of which is about one independent sample.
    """

    path: Path
    grid: Grid
    diameters: tuple[float, ...]
    samples: int
    seed: int

    @property
    def identity(self) -> int:
        *path, inner_scale, outer_scale = dataclasses.astuple(self.path)
        values = [*path, *dataclasses.astuple(self.grid)]
        if self.path.has_scales:
            values += [inner_scale, outer_scale]
        text = ",".join(each if isinstance(each, str) else f"{each:.6e}" for each in values)
        return int.from_bytes(hashlib.sha256(text.encode()).digest()[:6])

    @property
    def _layout(self) -> tuple[int, int]:
        """The rows, and the realisations in each."""
        wanted = max(self.samples * (self.path.patch / self.grid.width) ** 2, FEWEST_REALISATIONS)
        group = math.ceil(wanted / MOST_ROWS)
        return math.ceil(wanted / group), group

    @property
    def realisations(self) -> int:
        return math.prod(self._layout)

    @property
    def seconds(self) -> float:
        return self.realisations * self.grid.seconds

    def chunks(self) -> dict[str, dict[str, Any]]:
        """Each chunk's name and settings. More samples add chunks, and leave the whole ones as they are."""
        rows, group = self._layout
        size = max(1, int(SECONDS_A_CHUNK / (group * self.grid.seconds)))
        shared: dict[str, Any] = {
            "path": vars(self.path),
            "grid": vars(self.grid),
            "diameters": self.diameters,
        }
        shared |= {"seed": self.seed, "case": self.identity}
        return {
            f"{self.identity:x}_{group}_{first}_{last}": shared
            | {"rows": [first, last], "realisations_a_row": group}
            for first in range(0, rows, size)
            for last in [min(first + size, rows)]
        }
