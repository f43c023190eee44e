"""Sphinx's settings for the site, which `make site` builds.

The source folder is the repository's root, so that a relative link means the same here as on a git host.
"""

import re
import shutil
from pathlib import Path

from docutils import nodes
from pygments.lexers.python import PythonLexer
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

import fso_outage

project = "fso-outage"
release = fso_outage.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]

root_doc = "README"
# Pages that others link to, but that the sidebar does not list, with a title for one that has none.
UNLISTED = {"results/claims.md": "", "results/table1.md": "# Table I", "tests/data/README.md": ""}
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", *UNLISTED]
exclude_patterns = [".*", "out", "site"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 4
# Keeps the two hyphens of a flag.
smartquotes = False

# Docstrings put names in single backticks.
default_role = "literal"
autodoc_typehints = "none"
add_module_names = False
toc_object_entries_show_parents = "hide"
numpydoc_show_class_members = False

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False


def add_navigation(app: Sphinx, page: str, source: list[str]) -> None:
    """Make the sidebar from the README's tables of pages. A page that they leave out fails the build."""
    if f"{page}.md" in UNLISTED:
        source[0] = f"---\norphan: true\n---\n{UNLISTED[f'{page}.md']}\n\n{source[0]}"
    if page != root_doc:
        return
    section = source[0].split("\n## Documentation\n")[1].split("\n## ")[0]
    trees = ""
    for caption, rows in re.findall(r"^\| (.+?) \| \|\n((?:\|.*\n)+)", section, re.MULTILINE):
        entries = "".join(f"{title} <{path}>\n" for title, path in re.findall(r"\[(.+?)\]\((.+?)\)", rows))
        trees += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n"
    source[0] += trees


def link_to_files(app: Sphinx, tree: nodes.document) -> None:
    """Copy each linked file to its own path in the site. As a download, a figure would not be shown."""
    page = app.env.docname
    for link in list(tree.findall(addnodes.download_reference)):
        name, path = app.env.relfn2path(link["reftarget"], page)
        # Sphinx reports any other link as broken.
        if Path(path).is_file():
            (app.outdir / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, app.outdir / name)
            link.replace_self(nodes.reference("", link.astext(), refuri=relative_uri(page, name)))


def add_front_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copyfile(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.add_lexer("snakemake", PythonLexer)
    app.connect("source-read", add_navigation)
    # Before Sphinx collects the downloads.
    app.connect("doctree-read", link_to_files, priority=100)
    app.connect("build-finished", add_front_page)
