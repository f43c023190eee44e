import ast
import dataclasses
import re
import subprocess
import sys

import numpy as np
import pytest
from support import ROOT

import fso_outage
from fso_outage import InputError, Link, outage_probability
from fso_outage.channel.fading import LAWS
from fso_outage.link.schema import FIELDS, NAMES


def test_every_form_of_a_quantity_gives_the_same_outage():
    link = Link.preset("moderate", beam_width_cm=150, jitter_x_cm=30, boresight_y_cm=-15, snr_db=90)
    other = link.replace(
        divergence_mrad=0.5,
        jitter_x_mrad=0.1,
        boresight_y_mrad=-0.05,
        attenuation_db_per_km=10 * np.log10(np.e) * 3.91 / 4 * (1550 / 550) ** -0.98,
        transmit_power_dbm=15 + 10 * np.log10(2),
        sensitivity_dbm=-30,
    )
    assert outage_probability(other) == pytest.approx(outage_probability(link), rel=1e-10)


def test_fields_broadcast():
    link = Link.preset("strong", distance_km=[[2], [3]], fading=["exponentiated_weibull", "gamma_gamma"])
    snr_db = np.array([70, 80, 90]).reshape(3, 1, 1)
    outage = outage_probability(link, snr_db)
    assert outage.shape == (3, 2, 2)
    one = outage_probability(Link.preset("strong", distance_km=2, fading="gamma_gamma"), 90)
    assert isinstance(one, float)
    assert outage[2, 0, 1] == pytest.approx(one, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wavelength_nm": 1.55}, "1550"),
        ({"cn2": 2e14}, "exponent's sign"),
        ({"distance_km": [1, -1]}, r"distance_km\[1\]"),
        ({"jitter_x_cm": np.nan}, "jitter_x_cm"),
        ({"snr_db": "high"}, "not a number"),
        ({"snr_db": True}, "not a number"),
        ({"jiter_x_cm": 1}, "did you mean jitter_x_cm"),
        ({"fading": "gama_gamma"}, "did you mean gamma_gamma"),
        ({"beam_width_cm": 100, "divergence_mrad": 1}, "keep one"),
        ({"distance_km": [1, 2], "cn2": [0, 0, 0]}, "broadcast"),
        ({"transmit_power_dbm": 10}, "sensitivity_dbm or responsivity_a_per_w is missing"),
        ({}, "snr_db, transmit_power_dbm, .* is missing"),
    ],
)
def test_bad_links_are_refused_by_name(changes, words):
    with pytest.raises(InputError, match=words):
        outage_probability(Link.preset("moderate", **changes))


def test_the_fields_of_a_link_are_the_vocabulary():
    assert {field.name for field in dataclasses.fields(Link)} == set(NAMES)


def test_each_law_in_the_vocabulary_is_implemented():
    assert [*LAWS, "wave_optics"] == list(FIELDS["fading"].choices)


def test_a_link_keeps_its_own_copy_of_an_array():
    distances = np.array([1.0, 2.0])
    link = Link.preset("moderate", distance_km=distances)
    distances[0] = -1
    assert link.distance_km[0] == 1


def test_the_public_names_exist_and_load_no_heavy_library():
    code = "import sys; from fso_outage import *\n"
    code += "print({'pandas', 'matplotlib', 'snakemake'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
    assert {"Link", "outage_probability", "required_snr_db", "optimum_beam_width"} <= set(fso_outage.__all__)


LAYERS = (
    "arrays diagnostics errors limits prose", "channel", "link equations", "metrics", "io",
    "plotting wave_optics", "analysis", "api studies paper", "pipeline", "explorer", "cli",
    "__init__ __main__",
)  # fmt: skip


def test_imports_run_one_way():
    rank = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
    package = ROOT / "src" / "fso_outage"
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("fso_outage"):
                used = [*node.module.split("."), node.names[0].name][1]
                used = "api" if used in fso_outage.__all__ else used
                assert rank[used] <= rank[own], f"{path} imports {used}"


def test_the_docstring_names_every_field_and_choice():
    for name, field in FIELDS.items():
        assert re.search(rf"\b{name}\b.* : ", Link.__doc__), name
        for choice in field.choices:
            assert f'"{choice}"' in Link.__doc__
