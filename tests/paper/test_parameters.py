"""The SNR ranges of Figs. 2 and 5."""

import pytest
from support import ROOT

from fso_outage.io.tables.stored import read_frame
from fso_outage.paper.overrides import load_config
from fso_outage.paper.parameters import derive
from fso_outage.paper.points import read_points

# Kim's law gives 34 dB/km, so over 3 km this fog costs 204 electrical dB, where moderate weather costs 9.
FOG = "weathers.fog={cn2: 2e-14, visibility_km: 0.5}"


@pytest.fixture
def ranges(tmp_path):
    def of_each_weather(*settings):
        derive(load_config(None, settings=settings).links_by_figure()["fig2"], table=tmp_path / "links.csv")
        snr_db = read_points(tmp_path / "links.csv", {"count": 5}).groupby("weather").snr_db
        return {name: (values.min(), values.max()) for name, values in snr_db}

    return of_each_weather


def test_a_foggy_weather_has_its_own_range_and_leaves_the_others_theirs(ranges):
    papers = tuple(read_frame(ROOT / "results/parameters/fig2.csv").loc[0, ["first_snr_db", "last_snr_db"]])
    found = ranges(FOG)
    assert found["moderate"] == found["strong"] == papers
    assert found["fog"] == pytest.approx((papers[0] + 195, papers[1] + 195), abs=10)


@pytest.mark.parametrize(
    "settings",
    [
        ["weathers.haze={cn2: 2e-14, visibility_km: 2}"],
        [FOG, "figures.fig2.split_snr_range=false"],
        [FOG, "figures.fig2.snr_db.start=40"],
    ],
    ids=["near", "switched off", "an end is given"],
)
def test_weathers_share_one_range_otherwise(ranges, settings):
    assert len(set(ranges(*settings).values())) == 1
