"""Runs that are too long for `reproduce`, whose stored results it uses while their config matches."""

import json
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from fso_outage.errors import InputError
from fso_outage.io.trees import Tree, merge
from fso_outage.io.yaml_files import validate
from fso_outage.paper.config import Config


@dataclass(frozen=True)
class StoredRun(ABC):
    """The plan of such a run for a config. Its jobs keep their own files in the folder `scratch`."""

    config: Config
    scratch: str

    # The command that makes the run, and the file in which it records its `settings`.
    command: ClassVar[str]
    record: ClassVar[str]

    @property
    @abstractmethod
    def settings(self) -> Tree:
        """The part of the config that the results depend on, as a partial config."""

    @property
    @abstractmethod
    def results(self) -> list[str]:
        """The files that are stored, with the record."""

    @classmethod
    def config_in(cls, folder: Path, shipped: Config) -> Config:
        """The config with which the folder's run was made."""
        try:
            stored = json.loads((folder / cls.record).read_bytes())
            # Only these sections are stored in part. Merging the others would bring back a dropped weather.
            partial = {"figures": stored.pop("figures"), "simulation": stored.pop("simulation", {})}
            tree = merge(shipped.model_dump(exclude_none=True), partial) | stored
        except (OSError, ValueError, LookupError, AttributeError, TypeError):
            raise InputError(
                f"{folder / cls.record} is missing or damaged; run `fso-outage {cls.command}` again"
            ) from None
        return validate(Config, tree)

    def is_stored_in(self, folder: Path) -> bool:
        """Whether the folder holds a whole run of these settings."""
        try:
            same = json.loads((folder / self.record).read_bytes()) == json.loads(json.dumps(self.settings))
        except (OSError, ValueError):
            return False
        return same and all((folder / name).is_file() for name in self.results)

    def is_another_in(self, folder: Path) -> bool:
        """Whether the folder holds a run that cannot be used with these settings."""
        return (folder / self.record).exists() and not self.is_stored_in(folder)
