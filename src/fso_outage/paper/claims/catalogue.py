"""claims.yaml, read and checked."""

import functools
from pathlib import Path
from typing import Any

from fso_outage.tables.yaml_files import Section, read_yaml, validate

REPRODUCED = "reproduced"
ASSUMED = "reproduced under a stated assumption"
DIFFERS = "differs"
NOT_APPLICABLE = "not applicable"
VERDICTS = (REPRODUCED, ASSUMED, DIFFERS, NOT_APPLICABLE)
# The section of the statistical checks, which are ours and are not counted among the paper's claims.
OUR_CHECKS = "Our checks"


class Claim(Section):
    id: str
    section: str
    claim: str
    printed: str | None = None
    unit: str = ""
    about: bool = False
    criterion: str | None = None
    limit: str | None = None
    measure: str
    of: dict[str, Any] = {}  # noqa: RUF012 (pydantic copies a default)
    needs: tuple[str, ...]
    assumes: tuple[str, ...] = ()
    erratum: str | None = None


class Erratum(Section):
    title: str
    text: str


class Catalogue(Section):
    setups: dict[str, dict[str, Any]]
    errata: dict[str, Erratum]
    claims: list[Claim]


@functools.cache
def catalogue() -> Catalogue:
    return validate(Catalogue, read_yaml(Path(__file__).with_name("claims.yaml")))
