"""Fits to a beam's centroids. Expected values are the generator's parameters, scipy's, or closed forms."""

import numpy as np
import pandas as pd
import pytest
from made_up_records import normals
from scipy import stats
from support import command

from fso_outage import InputError, Link, fit_pointing, outage_probability

pytestmark = pytest.mark.filterwarnings("ignore::fso_outage.ValidityWarning")


def centroids(count=20_000):
    first, second = normals(count, 0.8, 1), normals(count, 0.8, 2)
    return 102 + 4 * first, 49 + 3 * (-0.4 * first + np.sqrt(0.84) * second)


def test_centroids_give_the_jitter_as_link_fields(tmp_path):
    x, y = centroids()
    row = fit_pointing(x, y, cm_per_unit=2, aim_x=100, aim_y=50, plot=tmp_path / "beam.png").iloc[0]
    expected = {
        "jitter_x_cm": 2 * x.std(),
        "jitter_y_cm": 2 * y.std(),
        "jitter_correlation": np.corrcoef(x, y)[0, 1],
    }
    expected |= {"boresight_x_cm": 2 * (x.mean() - 100), "boresight_y_cm": 2 * (y.mean() - 50)}
    assert dict(row[list(expected)]) == pytest.approx(expected)
    assert [row.skewness_x, row.excess_kurtosis_y] == pytest.approx([stats.skew(x), stats.kurtosis(y)])
    assert row.jitter_x_low_cm < 8 < row.jitter_x_high_cm
    assert row.gaussian == "consistent"
    assert row.warnings == ""
    pd.DataFrame({"x (µrad)": x - 100, "y (µrad)": y - 50}).to_csv(tmp_path / "beam.csv")
    found = command("fit", tmp_path / "beam.csv", "--x-column", 2, "--y-column", 3)
    (link,) = command("outage", "-", "--preset", "strong", "--snr-db", 70, stdin=found.out.encode()).rows
    angles = {
        name.replace("_cm", "_mrad"): value / (2000 if "_cm" in name else 1)
        for name, value in expected.items()
    }
    assert float(link["outage"]) == pytest.approx(outage_probability(Link.preset("strong", **angles), 70))


def test_centroids_that_are_not_gaussian_or_have_no_aim_point():
    x, y = centroids()
    # Half of the frames have twice the jitter of the rest, so 1 % pass √(8 ln 50) of the lesser.
    wide = 1 + np.arange(len(x)) % 2
    row = fit_pointing(wide * (x - 102) + 500, wide * (y - 49), mrad_per_unit=0.01).iloc[0]
    assert row.gaussian == "heavier tail"
    assert row.tail_ratio == pytest.approx(np.sqrt(8 * np.log(50) / 2.5 / (2 * np.log(100))), rel=0.03)
    assert np.isnan(row.boresight_x_mrad)
    assert "--aim-x" in row.warnings
    lost = np.arange(len(x)) % 5 < 2
    assert fit_pointing(x * ~lost, y * ~lost, cm_per_unit=1).jitter_x_cm[0] == pytest.approx(x[~lost].std())
    with pytest.raises(InputError, match="no scale"):
        fit_pointing(x, y)
