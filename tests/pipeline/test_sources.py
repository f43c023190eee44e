"""What a job's fingerprint sees, in a small package that stands in for ours."""

import importlib.metadata
import re
import sys

import pytest
from support import ROOT

from fso_outage.pipeline import sources


def forget():
    for cached in (sources._module_file, sources._dependencies, sources.fingerprint):
        cached.cache_clear()


@pytest.fixture
def fingerprint(tmp_path, monkeypatch):
    """Write some files of the package, and give the fingerprint of its module `jobs.tables.job`."""
    package = tmp_path / "fso_outage"
    monkeypatch.setattr(sources, "PACKAGE", package)

    def after_writing(files):
        for name, text in files.items():
            (package / name).parent.mkdir(parents=True, exist_ok=True)
            (package / name).write_text(text)
        forget()
        return sources.fingerprint("jobs.tables.job")

    names = ("__init__", "jobs/__init__", "jobs/tables/__init__", "jobs/tables/job", "jobs/tables/sibling")
    names += ("jobs/cousin", "physics/__init__", "physics/laws/__init__", "physics/laws/fading")
    after_writing({f"{name}.py": "" for name in names})
    yield after_writing
    forget()


@pytest.mark.parametrize(
    ("code", "edited"),
    [
        ("import fso_outage.physics.laws.fading", "physics/laws/fading.py"),
        ("from fso_outage.physics.laws import fading", "physics/laws/fading.py"),
        ("def late():\n    from fso_outage.physics.laws.fading import cdf", "physics/laws/fading.py"),
        ("from . import sibling", "jobs/tables/sibling.py"),
        ("from .sibling import *", "jobs/tables/sibling.py"),
        ("from ..cousin import value", "jobs/cousin.py"),
        ("from ...physics.laws import fading", "physics/laws/fading.py"),
        ("FUNCTION = 'fso_outage.physics.laws.fading:cdf'", "physics/laws/fading.py"),
        ("from fso_outage.physics.laws.fading import cdf", "physics/laws/__init__.py"),
        ("from fso_outage.physics.laws.fading import cdf", "physics/__init__.py"),
        ("", "jobs/tables/__init__.py"),
        ("", "jobs/__init__.py"),
        ("", "__init__.py"),
        ("DATA = 'data.yaml'", "jobs/tables/data.yaml"),
    ],
)
def test_an_edit_to_a_file_that_the_job_uses_is_seen(fingerprint, code, edited):
    before = fingerprint({"jobs/tables/job.py": code, edited: "# before"})
    assert fingerprint({edited: "# after"}) != before


def test_the_imports_of_a_package_on_the_way_are_followed(fingerprint):
    before = fingerprint({"jobs/__init__.py": "from . import cousin"})
    assert fingerprint({"jobs/cousin.py": "# edited"}) != before


def test_a_module_that_the_job_does_not_import_is_left_out(fingerprint):
    before = fingerprint({"jobs/tables/job.py": "from fso_outage.jobs import cousin"})
    assert fingerprint({"jobs/tables/sibling.py": "# edited"}) == before


def test_a_lazy_public_name_counts_only_where_it_is_used(fingerprint):
    unused = fingerprint({"__init__.py": "if TYPE_CHECKING:\n    from .physics.laws.fading import cdf"})
    assert fingerprint({"physics/laws/fading.py": "# edited"}) == unused
    used = fingerprint({"jobs/tables/job.py": "from fso_outage import cdf"})
    assert fingerprint({"physics/laws/fading.py": "# edited again"}) != used


@pytest.mark.parametrize(
    ("code", "distribution"),
    [
        ("from pvlib import iotools", "pvlib"),
        ("import openpyxl", "openpyxl"),
        ("import yaml", "pyyaml"),
        ("from scipy.special import gamma", "numpy"),
        ("import matplotlib.figure", "pillow"),
    ],
)
def test_a_librarys_version_counts_only_where_it_is_imported(fingerprint, monkeypatch, code, distribution):
    versions = {distribution: "1"}
    monkeypatch.setattr(sources, "installed_version", versions.get)
    unused, used = (fingerprint({"jobs/tables/job.py": text}) for text in ("", code))
    versions[distribution] = "2"
    assert fingerprint({"jobs/tables/job.py": code}) != used
    assert fingerprint({"jobs/tables/job.py": ""}) == unused


def test_a_library_that_is_not_installed_has_no_version(monkeypatch):
    def missing(name):
        raise importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setattr(importlib.metadata, "version", missing)
    assert sources.installed_version.__wrapped__("pvlib") is None


def test_the_weather_job_sees_its_readers_libraries():
    _, imports = sources.files_and_imports("studies.weather")
    assert {"pvlib", "openpyxl"} <= imports


def test_every_library_that_a_job_imports_is_tracked():
    rules = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    modules = set(re.findall(r'"([\w.]+):\w+"', rules))
    assert "paper.simulation" in modules
    imports = {name for module in modules for name in sources.files_and_imports(module)[1]}
    assert imports - sys.stdlib_module_names - sources.LIBRARIES.keys() == {"fso_outage"}
