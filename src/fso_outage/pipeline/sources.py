"""A fingerprint of the code that a job runs, found by following its imports."""

import ast
import functools
import hashlib
import importlib.util
import re
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# The libraries that can change a result: the name that imports each, and the distributions that do its work.
LIBRARIES = {
    "numpy": ("numpy",),
    "scipy": ("scipy", "numpy"),
    "pandas": ("pandas", "numpy"),
    "matplotlib": ("matplotlib", "numpy", "contourpy", "fonttools", "kiwisolver", "pillow"),
    "PIL": ("pillow",),
    "jinja2": ("jinja2",),
    "openpyxl": ("openpyxl",),
    "pvlib": ("pvlib", "pandas", "numpy"),
    "pydantic": ("pydantic",),
    "yaml": ("pyyaml",),
}
_DATA_SUFFIXES = (".yaml", ".jinja", ".csv")
# A function that is named in a string, for `pkgutil.resolve_name` to import when it is needed.
_NAMED_FUNCTION = re.compile(r"(fso_outage(?:\.\w+)+):[\w.]+")


@functools.cache
def _module_file(module: str) -> Path | None:
    """The file of one of our modules or packages; None for any other name."""
    top, *parts = module.split(".")
    if top != PACKAGE.name:
        return None
    base = PACKAGE.joinpath(*parts)
    return next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)


def _files_run_by(module: str) -> set[Path]:
    """The files that importing a module runs: its own, and the `__init__.py` of each subpackage above it."""
    parts = module.split(".")
    names = (".".join(parts[:length]) for length in range(2, len(parts) + 1))
    return {path for name in names if (path := _module_file(name))}


def _imported_names(node: ast.AST, package: str) -> Iterator[str]:
    """The absolute dotted names that a node imports, of modules and of things in them."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
        yield from (f"{module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.Constant) and (named := _NAMED_FUNCTION.fullmatch(str(node.value))):
        yield named[1]


@functools.cache
def _dependencies(path: Path) -> tuple[frozenset[Path], frozenset[str]]:
    """Our files that a module imports or names, and the top-level names that it imports."""
    if path.suffix != ".py":
        return frozenset(), frozenset()
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    names: set[str] = set()
    files: set[Path] = set()
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom | ast.Constant):
            names.update(_imported_names(node, package))
        if isinstance(node, ast.Constant) and str(node.value).endswith(_DATA_SUFFIXES):
            files.update(each for each in path.parent.iterdir() if each.name == node.value)
    for name in names:
        if found := _files_run_by(name):
            files |= found
        elif name.partition(".")[0] == PACKAGE.name:
            # A public name, such as `fso_outage.Link`, which the top-level package imports on first use.
            files.add(PACKAGE / "__init__.py")
    return frozenset(files), frozenset(name.partition(".")[0] for name in names)


def files_and_imports(module: str) -> tuple[set[Path], set[str]]:
    """Every file of ours that a module can run or read, and every top-level name that those import.

    The module's name is given without `fso_outage.`.
    """
    if _module_file(f"{PACKAGE.name}.{module}") is None:
        raise ModuleNotFoundError(module)
    files = _files_run_by(f"{PACKAGE.name}.{module}")
    imports: set[str] = set()
    waiting = list(files)
    while waiting:
        more_files, more_imports = _dependencies(waiting.pop())
        waiting += more_files - files
        files |= more_files
        imports |= more_imports
    # It always runs, but its imports are lazy, so they count only where a public name is used.
    return files | {PACKAGE / "__init__.py"}, imports


@functools.cache
def installed_version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def _digest(paths: Iterable[Path], prefix: str = "") -> str:
    digest = hashlib.sha256(prefix.encode())
    for path in sorted(paths):
        digest.update(path.relative_to(PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


@functools.cache
def fingerprint(module: str) -> str:
    """A hash that changes with the module, anything that it imports, or a library's version."""
    files, imports = files_and_imports(module)
    distributions = {each for name in imports for each in LIBRARIES.get(name, ())}
    return _digest(files, " ".join(f"{name}=={installed_version(name)}" for name in sorted(distributions)))


def source_hash() -> str:
    """A hash of the whole package's code and data."""
    files = (path for path in PACKAGE.rglob("*") if path.suffix in (".py", *_DATA_SUFFIXES))
    return _digest(path for path in files if "bundled" not in path.relative_to(PACKAGE).parts)
