"""Building a config from the shipped one, partial files and `--set` values."""

import copy
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError
from fso_outage.paper.config import Config
from fso_outage.tables.yaml_files import parse_yaml, read_yaml, validate
from fso_outage.vocabulary import FORMS, QUANTITY

Tree = dict[str, Any]


def bundle() -> Path:
    """The folder with the Snakefile and the paper's config: inside the package, or the checkout's root."""
    package = Path(__file__).resolve().parent.parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent.parent


def merge(base: Tree, changes: Tree) -> Tree:
    """Mappings merge and all else is replaced. A null removes a key; a new form replaces the old."""
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            # An unknown key stays, so that validation names it.
            merged = {k: v for k, v in merged.items() if k != key} if key in base else merged | {key: None}
            continue
        for other in FORMS.get(QUANTITY.get(key, ""), ()):
            if other not in changes:
                merged.pop(other, None)
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = merge(base[key], value) if both else value
    return merged


def difference(base: Tree, other: Tree) -> Tree:
    """The least changes that `merge` needs to turn `base` into `other`."""
    changes: Tree = {key: None for key in base if key not in other}
    for key, value in other.items():
        if value != base.get(key):
            both = isinstance(value, dict) and isinstance(base.get(key), dict)
            changes[key] = difference(base[key], value) if both else value
    return changes


def dotted(tree: Tree, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every key at every depth, by its dotted name."""
    for key, value in tree.items():
        yield prefix + key, value
        if isinstance(value, dict):
            yield from dotted(value, f"{prefix}{key}.")


def _as_change(node: Any, keys: list[str], value: Any) -> Any:
    if not keys:
        return value
    if not isinstance(node, list):
        child = node.get(keys[0]) if isinstance(node, dict) else None
        return {keys[0]: _as_change(child, keys[1:], value)}
    if not (keys[0].isdecimal() and int(keys[0]) < len(node)):
        raise InputError(
            f"{keys[0]!r} is no place in a list of {len(node)}; count from 0, or set the whole list"
        )
    items, index = copy.deepcopy(node), int(keys[0])
    change = _as_change(items[index], keys[1:], value)
    both = isinstance(change, dict) and isinstance(items[index], dict)
    items[index] = merge(items[index], change) if both else change
    return items


def _apply_setting(tree: Tree, setting: str) -> Tree:
    key, equals, text = (part.strip() for part in setting.partition("="))
    try:
        if not (key and equals and text):
            raise InputError("write KEY=VALUE, such as link.distance_km=1")
        if key not in tree and (homes := [name for name, _ in dotted(tree) if name.endswith("." + key)]):
            raise InputError(f"this key is unknown; did you mean {' or '.join(homes[:2])}?")
        return merge(tree, _as_change(tree, key.split("."), parse_yaml(text)))
    except InputError as error:
        raise error.within(f"--set {setting}") from None


def as_tree(config: Config) -> Tree:
    return config.model_dump(exclude_none=True)


def load_config(
    folder: Path, files: Iterable[Path] = (), settings: Iterable[str] = (), changes: Tree | None = None
) -> Config:
    """The shipped config, under the folder's config.yaml, the files, `changes` and the settings in turn."""
    shipped, own, settings = bundle() / "config.yaml", folder / "config.yaml", list(settings)
    files = [*([own] if own.exists() else []), *files]
    tree = read_yaml(shipped)
    for path in files:
        tree = merge(tree, read_yaml(path))
    tree = merge(tree, changes or {})
    for setting in settings:
        tree = _apply_setting(tree, setting)
    try:
        return validate(Config, tree)
    except InputError as error:
        sources = [*map(str, files), *["--config"] * bool(changes), *["--set"] * bool(settings)]
        raise error.within(" or ".join(sources) or "config.yaml") from None
