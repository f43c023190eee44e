"""An argument that replaces a field, beside a DataFrame. The expected values are a `Link`'s."""

import re

import pandas as pd
import pytest

from fso_outage import InputError, Link, outage_probability
from fso_outage.link.schema import PRESETS

FRAME = pd.DataFrame([PRESETS["moderate"]] * 2, index=["a", "b"]).assign(wave="plane", snr_db=50)
LINK = Link.preset("moderate", wave="plane")


def test_a_series_is_matched_by_its_index():
    found = outage_probability(FRAME, pd.Series({"b": 70, "a": 80}))["outage"]
    assert list(found) == pytest.approx(outage_probability(LINK, [80, 70]))
    with pytest.raises(InputError, match="index is not the frame's"):
        outage_probability(FRAME, pd.Series([70, 80]))


def test_the_advice_for_every_row_at_every_value_can_be_followed():
    values = [70, 80, 90]
    with pytest.raises(InputError) as refusal:
        outage_probability(FRAME, values)
    advice = re.search(r"pass (frame.*)", str(refusal.value))[1]
    crossed = eval(advice, {"frame": FRAME, "pd": pd, "values": values})
    assert list(outage_probability(crossed)["outage"]) == pytest.approx(outage_probability(LINK, values * 2))
