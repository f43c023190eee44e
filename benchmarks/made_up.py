"""A weather record for the benchmarks, in which every hour differs. That is the slowest case."""

import numpy as np


def made_up_weather(years: int, *, with_cn2: bool) -> str:
    rng, hours = np.random.default_rng(years), 8760 * years
    times = np.datetime64("2010-01-01T00:00") + np.arange(hours) * np.timedelta64(1, "h")
    visibility, cn2 = np.minimum(rng.lognormal(2, 1.2, hours), 80), rng.lognormal(-32.5, 1.3, hours)
    rows = (f"{when},{km:.4f},{each:.4e}" for when, km, each in zip(times, visibility, cn2, strict=True))
    return "\n".join([f"time,visibility_km,{'cn2' if with_cn2 else 'other'}", *rows])
