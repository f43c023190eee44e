"""claims.yaml, read and checked. Its head explains the keys."""

import functools
from pathlib import Path
from typing import Any

from pydantic import Field

from fso_outage.io.yaml_files import Section, read_yaml, validate


class Measured(Section):
    measure: str = ""
    of: dict[str, Any] = Field(default_factory=dict)
    unit: str = ""


class Part(Measured):
    printed: str | None = None
    about: bool = False
    limit: str | None = None


class Reading(Section):
    text: str = ""
    of: dict[str, Any] = Field(default_factory=dict)
    ground: str | None = None


class Claim(Measured):
    id: str
    section: str
    claim: str
    paper: str = ""
    ours: str
    finding: str
    criterion: str = ""
    parts: tuple[Part, ...]
    needs: tuple[str, ...]
    assumes: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = (Reading(),)
    open: str = ""
    conjecture: bool = False
    main_result: str | None = None
    erratum: str | None = None


class Assumption(Section):
    text: str
    keys: tuple[str, ...]


class Erratum(Section):
    rank: str
    title: str
    text: str


class Catalogue(Section):
    setups: dict[str, dict[str, Any]]
    grounds: dict[str, str]
    assumptions: dict[str, Assumption]
    main_results: dict[str, str]
    errata: dict[str, Erratum]
    claims: list[Claim]


@functools.cache
def catalogue() -> Catalogue:
    return validate(Catalogue, read_yaml(Path(__file__).with_name("claims.yaml")))
