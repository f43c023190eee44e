import shutil

import filelock
import pytest
from hypothesis import settings
from projects import clone, make
from sites import LINK
from support import read_reference

from fso_outage import availability

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=["outage_ew.csv", "outage_other_fading.csv"])
def reference(request):
    return read_reference(request.param)


@pytest.fixture(scope="session")
def finished(tmp_path_factory, worker_id):
    """A fresh clone after one whole run, built once for all the test processes. Do not change it."""
    shared = (
        tmp_path_factory.getbasetemp() if worker_id == "master" else tmp_path_factory.getbasetemp().parent
    )
    folder = shared / "a $folder with 'spaces' & %x%"
    with filelock.FileLock(shared / "finished.lock"):
        if not folder.exists():
            ran = make(clone(folder))
            assert {"monte_carlo/fig2-0", "exact/fig5", "parameters/fig3", "figures/fig1"} <= ran
    return folder


@pytest.fixture
def project(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "another folder")


@pytest.fixture
def read(tmp_path):
    """`availability` on a file with this content, or on one file for each of a list of contents."""

    def assess(content, *target, link=LINK, **options):
        parts = content if isinstance(content, list) else [content]
        paths = [tmp_path / f"weather{place or ''}" for place in range(len(parts))]
        for path, part in zip(paths, parts, strict=True):
            path.write_bytes(part if isinstance(part, bytes) else part.encode())
        return availability(paths, link, *target, **options)

    return assess


@pytest.fixture
def saved(monkeypatch):
    """The figures that are saved from now on."""
    from matplotlib.figure import Figure

    figures, save = [], Figure.savefig

    def keep(figure, *arguments, **options):
        figures.append(figure)
        save(figure, *arguments, **options)

    monkeypatch.setattr(Figure, "savefig", keep)
    return figures
