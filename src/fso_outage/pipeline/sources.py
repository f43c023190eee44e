"""A fingerprint of the code that a job runs, found by following its imports."""

import ast
import functools
import hashlib
import platform
import re
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# Libraries whose version can change a result, by the name that imports them.
_LIBRARIES = ("numpy", "scipy", "pandas", "matplotlib", "jinja2")
_DATA_SUFFIXES = (".yaml", ".jinja")
# A function that is named in a string, for `pkgutil.resolve_name` to import when it is needed.
_NAMED_FUNCTION = re.compile(r"(fso_outage(?:\.\w+)+):[\w.]+")


def _path(module: str) -> Path | None:
    base = PACKAGE.parent.joinpath(*module.split("."))
    return next((path for path in (base.with_suffix(".py"), base / "__init__.py") if path.is_file()), None)


@functools.cache
def _uses(path: Path) -> tuple[frozenset[Path], frozenset[str]]:
    """The package's files that a module imports or names, and the libraries that it imports."""
    modules, files = set[str](), set()
    for node in ast.walk(ast.parse(path.read_bytes())) if path.suffix == ".py" else ():
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            modules |= {str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)}
        elif isinstance(node, ast.Constant) and (named := _NAMED_FUNCTION.fullmatch(str(node.value))):
            modules.add(named[1])
        elif isinstance(node, ast.Constant) and str(node.value).endswith(_DATA_SUFFIXES):
            files |= {each for each in path.parent.iterdir() if each.name == node.value}
    # The package's own __init__ imports lazily, so it is left out.
    files |= {found for name in modules if name.startswith("fso_outage.") and (found := _path(name))}
    return frozenset(files), frozenset(name.partition(".")[0] for name in modules).intersection(_LIBRARIES)


def _digest(paths: Iterable[Path], *more: str) -> str:
    digest = hashlib.sha256("".join(more).encode())
    for path in sorted(paths):
        digest.update(path.relative_to(PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


@functools.cache
def _version(library: str) -> str:
    return metadata.version(library)


@functools.cache
def fingerprint(module: str) -> str:
    """Changes whenever the module, anything that it imports, or a numerical library does."""
    start = _path(f"fso_outage.{module}")
    if start is None:
        raise ModuleNotFoundError(module)
    seen, libraries, waiting = {start}, set[str](), [start]
    while waiting:
        files, used = _uses(waiting.pop())
        waiting += files - seen
        seen |= files
        libraries |= used
    return _digest(seen, *map(_version, sorted(libraries)))


def source_hash() -> str:
    """Of the whole package."""
    files = (path for path in PACKAGE.rglob("*") if path.suffix in (".py", *_DATA_SUFFIXES))
    return _digest(path for path in files if "bundled" not in path.relative_to(PACKAGE).parts)


def versions() -> dict[str, str]:
    packages = ("fso-outage", "snakemake", *_LIBRARIES)
    return {"python": platform.python_version(), "machine": platform.machine()} | {
        name: _version(name) for name in packages
    }
