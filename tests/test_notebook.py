"""The example notebook is valid, holds no outputs, and runs."""

import os
import subprocess
import sys

import nbformat
import pytest
from support import ROOT


@pytest.mark.slow
def test_the_notebook_runs_without_a_warning_and_saves_its_figure(tmp_path):
    notebook = nbformat.read(ROOT / "examples/own_figure.ipynb", nbformat.NO_CONVERT)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [output for cell in cells for output in cell.outputs] == []
    done = subprocess.run(
        [sys.executable, "-c", "\n".join(cell.source for cell in cells)],
        cwd=tmp_path,
        env=os.environ | {"MPLBACKEND": "agg"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "own_figure.pdf").read_bytes().startswith(b"%PDF")
