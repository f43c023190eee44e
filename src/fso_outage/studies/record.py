"""The record beside a study's table, from which `verify` computes the table again."""

import contextlib
import json
import os
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError
from fso_outage.io.files import write_text


def _listed(names: str | list[str]) -> list[str]:
    return [names] if isinstance(names, str) else names


def _from_here(name: str, record: Path) -> str:
    return Path(os.path.relpath(name, record.parent)).as_posix()


def _found(near: Path, as_run: Path, kind: str) -> str:
    places = list(dict.fromkeys([near.resolve(), as_run]))
    if not (found := [place for place in places if place.is_file()]):
        raise FileNotFoundError(f"its {kind} file is not at {' or '.join(map(str, places))}")
    return str(found[0])


def write(path: Path, study: dict[str, Any]) -> None:
    """`study` holds a study file's keys. Its inputs are also placed from here, in case all of them move."""
    record: dict[str, Any] = {"study": study}
    if study.get("weather"):
        # On Windows, two drives have no path between them.
        with contextlib.suppress(ValueError):
            names = study["weather"]["file"]
            relative = [_from_here(name, path) for name in _listed(names)]
            record["weather_from_here"] = relative[0] if isinstance(names, str) else relative
    if study.get("published"):
        with contextlib.suppress(ValueError):
            record["published_from_here"] = [_from_here(entry["file"], path) for entry in study["published"]]
    write_text(path, json.dumps(record, indent=1, ensure_ascii=False) + "\n")


def as_study_file(path: Path, folder: Path) -> Path:
    """Write the study that a record holds into the folder."""
    try:
        record = json.loads(path.read_bytes())
        study = record["study"]
        if weather := study.get("weather"):
            names = _listed(weather["file"])
            relative = _listed(record.get("weather_from_here", [""] * len(names)))
            found = [
                _found(path.parent / near, Path(name), "weather")
                for near, name in zip(relative, names, strict=True)
            ]
            weather["file"] = found if len(found) > 1 else found[0]
        entries = study.get("published", [])
        for entry, near in zip(entries, record.get("published_from_here", [""] * len(entries)), strict=True):
            entry["file"] = _found(path.parent / near, Path(entry["file"]), "published")
    except OSError as error:
        raise InputError(str(error)) from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"its record {path} is damaged") from None
    write_text(folder / path.name, json.dumps(study, ensure_ascii=False))
    return folder / path.name
