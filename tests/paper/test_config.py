import re

import pytest
from support import ROOT, command

from fso_outage import InputError
from fso_outage.io.trees import difference, merge
from fso_outage.io.yaml_files import read_yaml
from fso_outage.link.schema import PRESETS
from fso_outage.paper.overrides import as_tree, load_config
from fso_outage.paper.report.sections import REPLICATION


@pytest.fixture
def load(tmp_path):
    return lambda *settings, files=(): load_config(tmp_path, files, settings)


def test_the_presets_are_the_configs_links(load):
    config = load()
    for name, weather in config.weathers.items():
        fields = config.link.settings() | weather.settings() | config.figures.fig2.links()[0]
        assert fields == PRESETS[name] | {"fading": "exponentiated_weibull"}


def test_the_report_lists_every_assumption_that_the_config_marks():
    marked, path = set(), []
    for line in (ROOT / "config.yaml").read_text().splitlines():
        if found := re.match(r"( *)(\w+):", line):
            path[len(found[1]) // 2 :] = [found[2]]
            marked |= {".".join(path)} if "# ASSUMED" in line else set()
    assert marked == {key for exhibit in REPLICATION for key in exhibit.assumed}


def test_files_and_settings_stack_in_order(load, tmp_path):
    first, second = tmp_path / "a.yaml", tmp_path / "b.yaml"
    first.write_text("link: {distance_km: 1, wavelength_nm: 850}\nstudies: [s.yaml]")
    second.write_bytes("link:\r\n  distance_km: 2\r\nweathers: {strong: {cn2: 1e-13}}".encode("utf-8-sig"))
    config = load("link.wavelength_nm=1064", "figures.fig2.jitters.1.jitter_y_cm=7", files=[first, second])
    assert config.link.distance_km == 2
    assert config.link.wavelength_nm == 1064
    assert config.weathers["strong"].cn2 == 1e-13
    assert [jitter.jitter_y_cm for jitter in config.figures.fig2.jitters] == [35, 7, 5]
    assert config.studies == [str(tmp_path / "s.yaml")]


def test_another_form_replaces_the_first_and_null_removes_a_weather(load):
    base, changed = as_tree(load()), as_tree(load("link.divergence_mrad=1", "weathers.strong=null"))
    assert "beam_width_cm" not in changed["link"]
    assert list(changed["weathers"]) == ["moderate"]
    assert merge(base, difference(base, changed)) == changed


def test_setting_a_value_that_it_has_changes_nothing(load):
    same = load("link.distance_km=3.0", "weathers.moderate.cn2=2e-14", "simulation.monte_carlo_samples=1e7")
    assert same.model_dump_json() == load().model_dump_json()


def test_the_brute_force_config_is_cut_into_chunks(load):
    assert load(files=[ROOT / "examples/brute_force.yaml"]).simulation.chunk_sizes() == [10**9] * 100


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("link.distanse_km=1", "link.distanse_km: this key is unknown; did you mean distance_km"),
        ("link.distanse_km=null", "link.distanse_km: this key is unknown"),
        ("distance_km=1", "did you mean link.distance_km"),
        ("link.distance_km", "KEY=VALUE"),
        ("link.distance_km=-1", "link.distance_km: -1 is not between"),
        ("link.distance_km=true", "not a number"),
        ("link.wavelength_nm=1.55", "1550"),
        ("weathers.moderate.cn2=2e14", "weathers.moderate.cn2"),
        ("weathers.modrate.cn2=1e-14", "weathers.modrate"),
        ("link={beam_width_cm: 1, divergence_mrad: 1}", "keep one"),
        ("figures.fig3.distance_km.count=1e6", "limit"),
        ("figures.fig3.distance_km.cuont=3", "did you mean count"),
        ("figures.fig2.jitters.7.jitter_x_cm=1", "list of 3"),
        ("simulation.monte_carlo_samples=1e13", "simulation.monte_carlo_samples"),
        ("simulation.monte_carlo_samples_per_job=100", "jobs"),
    ],
)
def test_a_bad_setting_is_refused_before_anything_is_written(tmp_path, setting, words):
    assert command("reproduce", "--dir", tmp_path / "run", "--set", setting).refused(words)
    assert not (tmp_path / "run").exists()


def test_yaml_numbers_are_numbers(tmp_path):
    (tmp_path / "a.yaml").write_text("a: 2e-14\nb: 1e9\nc: 010\nd: no\n5: 1_000")
    assert read_yaml(tmp_path / "a.yaml") == {"a": 2e-14, "b": 1e9, "c": 10, "d": "no", "5": 1000}


ALIAS_BOMB = "a0: &a0 [x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("link:\n  cn2: 1\n  cn2: 2", "line 3: the key cn2 repeats line 2"),
        ("a:\n\tb: 1", "spaces, not tabs"),
        ("a: " + "[" * 5000, "deeper than the limit"),
        (ALIAS_BOMB, "aliases expanded"),
        ("a: &a [*a]", "contains itself"),
        ("a: !!python/name:os.getcwd", "not valid YAML"),
        ("- 1", "key: value"),
        ("#" * 2**21, "limit"),
    ],
    ids=range(8),
)
def test_bad_yaml(tmp_path, text, words):
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=words):
        read_yaml(tmp_path / "a.yaml")
