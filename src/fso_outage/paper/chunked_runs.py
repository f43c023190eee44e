"""Simulations by wave optics, whose jobs each write one file of histograms."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from fso_outage.io.trees import Tree


class ChunkedRun(ABC):
    """The plan of such a run. Its jobs keep their files in the folder `scratch`."""

    scratch: str

    @property
    @abstractmethod
    def chunks(self) -> dict[str, Tree]:
        """Each chunk's settings, by its name."""

    @property
    def chunk_pattern(self) -> str:
        return f"{self.scratch}/{{share}}.npz"

    def files_of(self, names: Iterable[str]) -> list[str]:
        return [self.chunk_pattern.format(share=name) for name in names]

    @property
    def chunk_files(self) -> list[str]:
        return self.files_of(self.chunks)
