"""A study's `plot` keys: what they refuse, what they draw, and that they only redraw."""

import subprocess
import sys

import matplotlib as mpl
import numpy as np
import pytest
from support import ROOT, command

from fso_outage import InputError, Link, run_study, solve
from fso_outage.io.writing import write_csv
from fso_outage.plotting import styles
from fso_outage.studies import plots
from fso_outage.studies.jobs import StudyJobs
from fso_outage.studies.loading import load_study

LINK = "link: {preset: moderate, wave: spherical, threshold_snr_db: 10}\n"
STUDY = LINK + "vary: {snr_db: [70, 80, 90], jitter_cm: [10, 35]}\n"
TWO_COLUMNS = STUDY + "compute: [outage, capacity]\n"


@pytest.fixture
def study_file(tmp_path):
    def write(text):
        (tmp_path / "s.yaml").write_text(text)
        return tmp_path / "s.yaml"

    return write


@pytest.fixture
def draw(study_file, tmp_path):
    """Run a study's job of plots, on its table after an optional change."""

    def run(text, change=lambda table: table):
        path = study_file(text)
        jobs = StudyJobs(load_study(path), "")
        write_csv(tmp_path / "s.csv", change(run_study(path)))
        images = [tmp_path / name for name in jobs.study.figures]
        files = {"table": tmp_path / "s.csv", "images": images, "style_files": jobs.study.style_paths}
        plots.draw(jobs.plot_settings, **files)
        return images

    return run


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (STUDY + "plot: {xlabel: a}", "plot.xlabel: .* did you mean x_label"),
        (STUDY + "plot: {x_label: [a]}", "plot.x_label: .* quotes"),
        (STUDY + "plot: {x_limits: 5}", "plot.x_limits: 5 is not two limits"),
        (STUDY + "plot: {x_limits: [5, 5]}", "plot.x_limits: .* equal"),
        (STUDY + "plot: {y_limits: [0, 1]}", "plot.y_limits: .* y_scale: linear"),
        (STUDY + "plot: {x_limits: [0, 99], x_scale: log}", "plot.x_limits: .* logarithmic"),
        (STUDY + "plot: {y_scale: logg}", "plot.y_scale: .* did you mean log"),
        (STUDY + "plot: {size_inches: [800, 600]}", "plot.size_inches: .* the unit is inches"),
        (STUDY + "plot: {formats: [png, jpg]}", "plot.formats: 'jpg' is unknown"),
        (STUDY + "plot: {style: gplot}", "plot.style: .* did you mean ggplot"),
        (STUDY + "plot: {style: mine.mplstyle}", "plot.style: .* does not exist"),
        (STUDY + "plot: {y_label: {outag: a}}", "plot.y_label: outag is not plotted; did you mean outage"),
        (TWO_COLUMNS + "plot: {y_label: a}", "plot.y_label: 2 columns are plotted"),
        (LINK + "vary: {snr_db: [-5, 80]}\nplot: {x_scale: log}", "plot.x_scale: snr_db goes down to -5"),
        (LINK + "scenarios: {a: {snr_db: 80}}\nplot: {x_limits: [1, 2]}", "plot.x_limits: no number varies"),
    ],
    ids=lambda text: text.rpartition("\n")[2],
)
def test_a_bad_value_is_refused_with_its_key(study_file, text, words):
    with pytest.raises(InputError, match=words):
        load_study(study_file(text))


def test_each_key_reaches_its_own_columns_figure(draw, saved):
    keys = r"""plot:
      x_label: '$\gamma$ (dB)'
      x_limits: [75, null]
      x_scale: log
      y_label: {capacity: From $5 to $10}
      y_limits: {outage: [1e-30, 0.5]}
      y_scale: {capacity: log}
      size_inches: [4, 3]
      formats: svg
      style: ggplot
    """
    assert [path.name for path in draw(TWO_COLUMNS + keys)] == ["s-outage.svg", "s-capacity.svg"]
    outage, capacity = (figure.axes[0] for figure in saved)
    assert (outage.get_xlabel(), outage.get_xscale(), outage.get_xlim()[0]) == (r"$\gamma$ (dB)", "log", 75)
    assert outage.get_xlim()[1] >= 90
    assert (outage.get_ylabel(), outage.get_ylim()) == ("Outage probability (exact)", (1e-30, 0.5))
    assert (capacity.get_ylabel(), capacity.get_yscale()) == (r"From \$5 to \$10", "log")
    assert capacity.get_ylim()[1] > 1
    assert saved[0].get_size_inches().tolist() == [4, 3]
    assert outage.lines[0].get_color() == "#E24A33"


def test_a_style_file_is_used_and_a_band_is_drawn(draw, saved, tmp_path):
    (tmp_path / "mine.mplstyle").write_text("lines.linewidth: 5\nfigure.figsize: 3, 2.5\n")

    def with_percentiles(table):
        return table.assign(outage_p05=table.outage / 2, outage_p95=table.outage * 3)

    draw(STUDY + "plot: {style: mine.mplstyle, formats: svg}", with_percentiles)
    (figure,) = saved
    line, band = figure.axes[0].lines[1], figure.axes[0].collections[1]
    assert (line.get_linewidth(), figure.get_size_inches().tolist()) == (5, [3, 2.5])
    edges = np.concatenate([line.get_ydata() / 2, line.get_ydata() * 3])
    assert np.unique(band.get_paths()[0].vertices[:, 1]) == pytest.approx(np.sort(edges), abs=0, rel=1e-9)
    assert "5 to 95 %" in [text.get_text() for text in figure.legends[0].texts]


@pytest.mark.parametrize("line", ["lines.linewdth: 5", "lines.linewidth: thick", "text.usetex: True"])
def test_a_bad_line_of_a_style_file_is_refused(draw, tmp_path, line):
    (tmp_path / "mine.mplstyle").write_text(line)
    with pytest.raises(InputError, match=r"plot\.style: .*mine\.mplstyle"):
        draw(STUDY + "plot: {style: mine.mplstyle}")


def test_a_range_has_both_ends_whatever_the_methods_beside_it(draw, saved):
    text = LINK + "vary: {snr_db: [100, 110], target_outage: [1e-6, 1e-4]}\nmethod: [exact, asymptotic]\n"
    text += "compute: [solve, outage]\nsolve_for: beam_width_cm\n"
    draw(text + "plot: {x: snr_db, columns: required_beam_width_cm, formats: svg}")
    link = Link.preset("moderate", wave="spherical", snr_db=[100, 110], target_outage=[[1e-6], [1e-4]])
    ends = solve(link, "beam_width_cm")
    expected = np.concatenate([ends["required_beam_width_cm_low"], ends["required_beam_width_cm_high"]])
    assert np.array([line.get_ydata() for line in saved[0].axes[0].lines]) == pytest.approx(
        expected, rel=1e-4
    )


def test_mathematics_that_is_not_valid_stays_text():
    assert styles.label(r"$\frac$ of $x$") == r"\$\frac\$ of \$x\$"


def test_an_svg_has_the_same_bytes_whatever_the_users_settings(draw):
    first = draw(STUDY + "plot: {formats: svg}")[0].read_bytes()
    with mpl.rc_context({"lines.linewidth": 9, "text.color": "red", "svg.fonttype": "none"}):
        assert draw(STUDY + "plot: {formats: svg}")[0].read_bytes() == first


@pytest.mark.slow
def test_reading_a_styled_study_loads_no_numpy(study_file):
    code = "import sys, pathlib; from fso_outage.studies.loading import load_study\n"
    code += "load_study(pathlib.Path(sys.argv[1])); print('numpy' in sys.modules)"
    path = study_file(STUDY + "plot: {style: ggplot, y_limits: [1e-9, 1]}")
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True).strip() == "False"


@pytest.mark.slow
def test_a_changed_style_file_only_redraws(study_file, tmp_path):
    path, style = (
        study_file(STUDY + "plot: {style: a.mplstyle, formats: [svg, pdf]}"),
        tmp_path / "a.mplstyle",
    )
    images, written = [], []
    for width in (1, 5, 1):
        style.write_text(f"lines.linewidth: {width}")
        assert command("study", path, "--dir", tmp_path).status == 0
        images.append([each.read_bytes() for each in sorted(tmp_path.glob("figures/studies/*"))])
        written.append((tmp_path / "results/studies/s.csv").stat().st_mtime_ns)
    assert len(images[0]) == 2
    assert images[0] == images[2] != images[1]
    assert len(set(written)) == 1


@pytest.mark.slow
def test_a_replication_adds_formats_to_the_png_of_its_page(study_file, tmp_path):
    folder = ROOT / "examples/replications"
    (tmp_path / "kim.csv").write_bytes((folder / "kim.csv").read_bytes())
    path = study_file((folder / "kim.yaml").read_text() + "plot: {formats: svg}\n")
    assert command("study", path, "--dir", tmp_path).status == 0
    assert sorted(each.name for each in tmp_path.glob("figures/studies/*")) == ["s-1.png", "s-1.svg"]
