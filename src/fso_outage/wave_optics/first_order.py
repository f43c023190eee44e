"""The scintillation index to first order in Cn². It is exact in weak turbulence, and checks the simulator."""

import numpy as np
from scipy import special

from fso_outage.wave_optics.grid import Path
from fso_outage.wave_optics.screens import KOLMOGOROV, scale_filter


def first_order_index(path: Path) -> float:
    """8π²k²L ∫∫ κ Φ_n(κ) A²(κgD/2) [1 − cos(κ² L g (1 − x)/k)] dκ dx, to about 1e-4.

    A is the aperture's filter 2J1(y)/y, and g is 1 for a plane wave and x for a spherical one.
    """
    nodes, weights = special.roots_sh_legendre(64)
    x, weights = nodes[:, None] ** 3, 3 * nodes**2 * weights
    g = x if path.wave == "spherical" else np.ones_like(x)
    # With κ in units that make the cosine's argument t².
    unit, log_t = 1 / (path.fresnel_scale * np.sqrt(g * (1 - x))), np.linspace(-14, 8, 20_001)
    t = np.exp(log_t)
    edge = np.maximum(t * unit * g * path.aperture_diameter / 2, 1e-8)
    # Where the cosine turns too fast for the nodes, it averages out.
    ripple = 2 * np.sin(t**2 / 2) ** 2 + np.cos(t**2) * special.ndtr(t - 15)
    if path.has_scales:
        ripple = ripple * scale_filter(t * unit, path.inner_scale, path.outer_scale)
    inner = (t ** (-5 / 3) * ripple * (2 * special.j1(edge) / edge) ** 2).sum(axis=1) * (log_t[1] - log_t[0])
    total = weights @ (inner * unit[:, 0] ** (-5 / 3))
    return float(8 * np.pi**2 * path.wave_number**2 * path.distance * KOLMOGOROV * path.cn2 * total)
