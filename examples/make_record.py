"""Write a made-up record to try `fso-outage fit` on: python examples/make_record.py FILE

It is one minute at 2 kHz of a detector's counts and of a beam's centroid in pixels. None of it was measured.
The fading is exponentiated Weibull with shapes 3 and 1.2, over a dark level of 200 counts with a noise of 2.
The jitters are 4 and 3 pixels, with a correlation of -0.4. The beam lies (2, 1) pixels from (320, 240).
"""

import sys
from pathlib import Path

import numpy as np
from scipy import signal, stats

RATE_HZ, SECONDS, COHERENCE_SECONDS = 2000, 60, 0.004


def smooth_normals(rng: np.random.Generator, count: int) -> np.ndarray:
    """Rows of standard normal values that change over the coherence time."""
    width = COHERENCE_SECONDS * RATE_HZ
    window = signal.windows.gaussian(int(10 * width), width)
    noise = rng.standard_normal((count, RATE_HZ * SECONDS + len(window) - 1))
    return signal.fftconvolve(noise, window[None] / np.linalg.norm(window), "valid", axes=1)


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    fading, first, second = smooth_normals(rng, 3)
    counts = stats.exponweib.ppf(stats.norm.cdf(fading), 3, 1.2, scale=5000) + rng.normal(200, 2, len(fading))
    x, y = 322 + 4 * first, 241 + 3 * (-0.4 * first + np.sqrt(1 - 0.4**2) * second)
    table = np.column_stack([np.arange(len(x)) / RATE_HZ, counts, x, y])
    Path(sys.argv[1]).parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(
        sys.argv[1],
        table,
        ["%.4f", "%.0f", "%.2f", "%.2f"],
        ",",
        header="time_s,counts,x_px,y_px",
        comments="",
    )
