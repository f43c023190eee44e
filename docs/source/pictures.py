"""Make docs/pictures/. Name `gallery`, `graphs` or `screens` to make only those.

The graphs need Graphviz, and the screens need Chromium and the report that `make` writes.
"""

import ast
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import gallery as examples

import fso_outage

ROOT = examples.DOCS.parent
PICTURES = examples.DOCS / "pictures"
# Every rule or package leads to or from these, which would hide the rest.
_LEFT_OUT = {
    "all",
    "provenance",
    "overrides",
    "arrays",
    "diagnostics",
    "errors",
    "limits",
    "prose",
    "__init__",
    "__main__",
}
_STYLE = """rankdir=LR; nodesep=0.15; ranksep=0.35; dpi=130; edge[color="#858e97", arrowsize=0.7];
node[shape=box, style="rounded,filled", color="#0072B2", fillcolor="#eaf4fa", fontname="DejaVu Sans",
fontsize=11, height=0.3];"""


def gallery() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, quoted, value in examples.run(Path(folder)):
            print(f"{name} is {value:.6g}, and the page says {quoted}")
        for picture in Path(folder, "out").glob("*.png"):
            shutil.copy(picture, PICTURES)


def _draw(name: str, edges: Iterable[tuple[str, str]]) -> None:
    """An arrow that follows from two others is left out."""
    lines = sorted({f'"{a}" -> "{b}";' for a, b in edges if a != b and _LEFT_OUT.isdisjoint((a, b))})
    reduced = subprocess.check_output(["tred"], input=f"digraph {{{_STYLE} {' '.join(lines)}}}".encode())
    subprocess.run(["dot", "-Tpng", "-o", PICTURES / f"{name}.png"], input=reduced, check=True)


def _imports() -> Iterable[tuple[str, str]]:
    package = ROOT / "src/fso_outage"
    for path in package.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("fso_outage"):
                used = f"{node.module}.{node.names[0].name}".split(".")[1]
                user = path.relative_to(package).parts[0].removesuffix(".py")
                yield "api" if used in fso_outage.__all__ else used, user


def graphs() -> None:
    graph = subprocess.check_output([sys.executable, "-m", "snakemake", "--rulegraph"], cwd=ROOT, text=True)
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    _draw("rules", ((names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph)))
    _draw("packages", _imports())


def screens() -> None:
    sys.path.insert(0, str(ROOT / "tests/helpers"))
    from browser import chromium, enter, explorer, settle

    flags = "--preset moderate --wave spherical --transmit-power-dbm 20 --sensitivity-dbm -34"
    with chromium() as browser, explorer(*flags.split()) as address:
        page = browser.new_page(viewport={"width": 1400, "height": 860})
        page.goto(address)
        settle(page)
        page.click("#pin")
        enter(page, "jitter_cm", "60")
        page.screenshot(path=PICTURES / "explorer.png")
        page.set_viewport_size({"width": 1000, "height": 660})
        page.goto((ROOT / "report.html").as_uri())
        page.screenshot(path=PICTURES / "report.png")


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    makers = {each.__name__: each for each in (gallery, graphs, screens)}
    for chosen in sys.argv[1:] or makers:
        makers[chosen]()
