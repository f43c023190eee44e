"""Building a config from the shipped one, partial files and `--set` values."""

import copy
import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fso_outage.errors import InputError
from fso_outage.io.trees import Tree, dotted, merge
from fso_outage.io.yaml_files import parse_yaml, read_yaml, validate
from fso_outage.paper.config import Config


def bundle() -> Path:
    """The folder with the Snakefile and the paper's config: inside the package, or the checkout's root."""
    package = Path(__file__).resolve().parent.parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent.parent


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


def _full_paths(paths: Any, folder: Path) -> Any:
    """Anything but a list of paths is left as it is, for the config's check to refuse."""
    if not (isinstance(paths, list) and all(isinstance(path, str) for path in paths)):
        return paths
    return [str((folder / Path(path).expanduser()).absolute()) for path in paths]


def _anchored(tree: Tree, folder: Path) -> Tree:
    """The config with each path in it resolved against the folder of the file that names it."""
    anchored = dict(tree)
    if "studies" in tree:
        anchored["studies"] = _full_paths(tree["studies"], folder)
    if isinstance(tree.get("printed"), dict):
        anchored["printed"] = {
            figure: _full_paths([files] if isinstance(files, str) else files, folder)
            for figure, files in tree["printed"].items()
        }
    return anchored


def as_tree(config: Config) -> Tree:
    """Every setting that affects the paper's results."""
    return config.model_dump(exclude_none=True, exclude={"studies"})


@functools.cache
def _shipped() -> Tree:
    return read_yaml(bundle() / "config.yaml")


def load_config(
    folder: Path | None,
    files: Iterable[Path] = (),
    settings: Iterable[str] = (),
    changes: Tree | None = None,
    changes_name: str = "--config",
) -> Config:
    """The shipped config, under the folder's config.yaml, the files, `changes` and the settings in turn."""
    own = [folder / "config.yaml"] if folder and (folder / "config.yaml").exists() else []
    files, settings, tree = [*own, *files], list(settings), _shipped()
    for path in files:
        tree = merge(tree, _anchored(read_yaml(path), path.parent))
    tree = merge(tree, changes or {})
    for setting in settings:
        tree = _apply_setting(tree, setting)
    try:
        return validate(Config, _anchored(tree, Path()))
    except InputError as error:
        sources = [str(path) for path in files]
        if changes:
            sources.append(changes_name)
        if settings:
            sources.append("--set")
        raise error.within(" or ".join(sources) or "config.yaml") from None
