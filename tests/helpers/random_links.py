"""Seeded random links that reach every regime."""

import numpy as np

from fso_outage import Link, bit_error_rate, outage_probability

LAWS = ("exponentiated_weibull", "gamma_gamma", "lognormal")


def random_fields(seed, count, fading="exponentiated_weibull"):
    """Very weak to strong turbulence; no jitter, tiny jitter, or more jitter than beam."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    def sometimes(share, rare, usual):
        return np.where(rng.random(count) < share, rare, usual)

    width = spread(20, 400)
    fields = {
        "distance_km": spread(0.5, 6),
        "wavelength_nm": rng.choice([785.0, 850.0, 1064.0, 1550.0], count),
        "aperture_diameter_cm": spread(1, 20),
        "cn2": sometimes(0.08, 0, sometimes(0.35, spread(1e-18, 1e-15), spread(1e-15, 1e-12))),
        "visibility_km": spread(0.8, 80),
        "beam_width_cm": width,
        "fading": fading,
    }
    for axis in "xy":
        jitter = sometimes(0.3, spread(1e-4, 0.02), spread(0.02, 1.0))
        fields[f"jitter_{axis}_cm"] = width * sometimes(0.15, 0, jitter)
        fields[f"boresight_{axis}_cm"] = width * sometimes(0.3, 0, rng.normal(0, 0.5, count))
    return fields


def with_random_outage(seed, count, fading="exponentiated_weibull"):
    """The same links, each at an SNR that puts its outage anywhere from nearly 1 down to 1e-15."""
    fields = random_fields(seed, count, fading)
    rng = np.random.default_rng([seed, 1])
    target = np.where(
        rng.random(count) < 0.25, 1 - 10 ** rng.uniform(-9, 0, count), 10 ** rng.uniform(-15, 0, count)
    )
    link, low, high = Link(**fields), np.full(count, -100.0), np.full(count, 3000.0)
    for _ in range(24):
        middle = (low + high) / 2
        above = outage_probability(link, middle, full_output=True).outage > target
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return fields | {"snr_db": low}


def row(fields, index):
    return {name: value if isinstance(value, str) else value[index].item() for name, value in fields.items()}


def normalised_fields(seed, count, fading, widest_jitter=0.6):
    """Links given by their shapes over each law's whole range, with any Beckmann pointing and no SNR."""
    rng = np.random.default_rng([seed, 2])

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    turbulence = {
        "exponentiated_weibull": {"fading_alpha": spread(0.1, 50), "fading_beta": spread(0.4, 12)},
        "gamma_gamma": {"fading_alpha": spread(0.4, 40), "fading_beta": spread(0.4, 40)},
        "lognormal": {"scintillation_index": spread(1e-4, 2)},
        "fisher_snedecor": {"fading_alpha": spread(0.4, 60), "fading_beta": 1 + spread(0.2, 60)},
        "malaga": {
            "fading_alpha": spread(0.5, 30),
            "fading_beta": rng.integers(1, 9, count).astype(float),
            "scatter_fraction": spread(1e-4, 0.99),
        },
    }
    fields = turbulence[fading] | {"fading": fading, "threshold_snr_db": rng.uniform(0, 12, count)}
    fields |= {"beam_width_cm": np.full(count, 100.0), "aperture_diameter_cm": spread(2, 20)}
    for axis in "xy":
        fields[f"jitter_{axis}_cm"] = 100 * spread(0.003, widest_jitter) * (rng.random(count) > 0.15)
        fields[f"boresight_{axis}_cm"] = rng.normal(0, 50, count) * (rng.random(count) > 0.3)
    fields["detection"] = rng.choice(["direct", "heterodyne"], count)
    return fields | {"modulation": rng.choice(["ook", "bpsk", "dpsk", "fsk"], count)}


def with_random_ber(seed, count, fading, **options):
    """The same links, each at a mean SNR that puts its BER anywhere from nearly 1/2 down to 1e-15."""
    fields, rng = normalised_fields(seed, count, fading, **options), np.random.default_rng([seed, 3])
    near_half = 0.5 - 10 ** rng.uniform(-6, -0.5, count)
    target = np.where(rng.random(count) < 0.25, near_half, 10 ** rng.uniform(-15, -0.4, count))
    low, high = np.full(count, -150.0), np.full(count, 1000.0)
    for _ in range(13):
        middle = (low + high) / 2
        above = bit_error_rate(Link(**fields, mean_snr_db=middle), full_output=True).ber > target
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return fields | {"mean_snr_db": low}
