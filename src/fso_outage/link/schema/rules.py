"""Values that are possible alone and have no meaning together."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from fso_outage.limits import LONGEST_PATH_IN_AIR_KM
from fso_outage.link.schema.fields import FIELDS, PHI_FIELDS

MOST_MALAGA_PARTS, MOST_PAM_LEVELS = 100, 256
# Where the moments of the exponentiated Weibull law can be computed.
WEIBULL_ALPHAS, LEAST_WEIBULL_BETA = (0.05, 1000.0), 0.1


@dataclass(frozen=True)
class Rule:
    """`test` takes the values of `names`, as numbers or as arrays, and is true where they break the rule."""

    names: tuple[str, ...]
    test: Callable[..., Any]
    reason: str

    def broken(self, given: Mapping[str, Any]) -> Any:
        return self.test(*[given.get(name, FIELDS[name].default) for name in self.names])

    def __str__(self) -> str:
        return f"{self.names[0]}: {self.reason}"


_EW = "exponentiated_weibull"
_TOO_LONG = (
    f"over {LONGEST_PATH_IN_AIR_KM} km is too long for the formulas of turbulence on a horizontal path; "
    "the unit is km, not m. A path through space has a cn2 of 0, "
    "and a slant one takes altitude_km, elevation_deg, ground_cn2 and wind_m_per_s"
)
PATH_TOO_LONG = Rule(
    ("distance_km", "cn2"), lambda km, cn2: (km > LONGEST_PATH_IN_AIR_KM) & (cn2 > 0), _TOO_LONG
)
_PROFILE = "give ground_cn2 and wind_m_per_s instead"
_ONLY_HORIZONTAL = {
    "cn2": f"it is the same all along a horizontal path, and a slant one leaves the air; {_PROFILE}",
    "rytov_variance": f"its formulas are a horizontal path's; {_PROFILE}, or scintillation_index",
    **dict.fromkeys(
        ("visibility_km", "attenuation_db_per_km", "precipitation_mm_per_hour"),
        "it holds near the ground, and not along a slant path; "
        "give the whole loss straight up as zenith_transmittance instead",
    ),
}
_ONLY_SLANT = {"ground_cn2": "cn2", "zenith_transmittance": "visibility_km or attenuation_db_per_km"}
_PHI_HIDES_WANDER = (
    "it is the beam's width over its whole jitter, and here both follow from the waist and the turbulence; "
    "give the jitter in cm or mrad instead"
)
_OF_SLANT_PATHS_AND_WAISTS = (
    *(Rule((name, "altitude_km"), lambda value, _: value > 0, why) for name, why in _ONLY_HORIZONTAL.items()),
    *(
        Rule(
            (name, "distance_km"),
            lambda _, km: km > 0,
            f"it is for a slant path; give altitude_km and elevation_deg in place of distance_km, or {other}",
        )
        for name, other in _ONLY_SLANT.items()
    ),
    Rule(
        ("altitude_km", "station_altitude_m"),
        lambda km, station_m: 1e3 * km < station_m + 1,
        "it is not above the station; both are heights over the sea, the first in km and the second in m",
    ),
    Rule(
        ("fading", "altitude_km"),
        lambda law, _: law == "wave_optics",
        "wave_optics is a table of horizontal paths, whose turbulence is the same all the way; "
        "use another law on a slant one",
    ),
    Rule(
        ("beam_width_cm", "direction", "ground_cn2"),
        lambda _, direction, __: direction == "uplink",
        "an uplink's width at the far end follows from the turbulence; give beam_waist_cm or a divergence",
    ),
    *(
        rule
        for name in PHI_FIELDS
        for rule in (
            Rule((name, "beam_waist_cm"), lambda phi, _: phi < math.inf, _PHI_HIDES_WANDER),
            Rule(
                (name, "direction", "ground_cn2"),
                lambda phi, direction, _: (phi < math.inf) & (direction == "uplink"),
                _PHI_HIDES_WANDER,
            ),
        )
    ),
    Rule(
        ("focus_km",), lambda km: km == 0, "0 is no distance; leave it out or give inf for a collimated beam"
    ),
)
# These hold whatever is asked.
RULES = (
    *_OF_SLANT_PATHS_AND_WAISTS,
    PATH_TOO_LONG,
    Rule(
        ("distance_km", "rytov_variance", "averaging"),
        lambda km, rytov, averaging: (km > LONGEST_PATH_IN_AIR_KM) & (rytov > 0) & (averaging == "aperture"),
        _TOO_LONG,
    ),
    *(
        Rule(
            ("fading", name),
            lambda law, strength: (law == "malaga") & (strength > 0),
            f"malaga has no formula from {name}; give fading_alpha, fading_beta and scatter_fraction instead",
        )
        for name in ("cn2", "rytov_variance")
    ),
    Rule(
        ("fading", "ground_cn2"),
        lambda law, _: law == "malaga",
        "malaga has no formula from ground_cn2; give fading_alpha, fading_beta and scatter_fraction instead",
    ),
    *(
        Rule(
            ("fading", name),
            lambda law, given: (law == "wave_optics") & (given > 0),
            f"wave_optics follows from the turbulence and the aperture, which {name} does not give; "
            "give cn2 or rytov_variance instead, or use another law",
        )
        for name in ("scintillation_index", "fading_alpha")
    ),
    Rule(
        ("fading", "distance_km", "rytov_variance"),
        lambda law, km, rytov: (law == "wave_optics") & (km > LONGEST_PATH_IN_AIR_KM) & (rytov > 0),
        f"wave_optics is for a horizontal path, of at most {LONGEST_PATH_IN_AIR_KM} km; use another law",
    ),
    Rule(
        ("scintillation_index", "fading"),
        lambda index, law: (index > 0) & (law != _EW) & (law != "lognormal") & (law != "wave_optics"),
        "one index does not settle this law's two shapes; give fading_alpha and fading_beta instead, "
        f"or use {_EW} or lognormal fading",
    ),
    Rule(
        ("fading_alpha", "fading"),
        lambda alpha, law: (alpha > 0) & (law == "lognormal"),
        "lognormal fading has no shapes; give scintillation_index instead",
    ),
    Rule(
        ("fading_alpha", "fading"),
        lambda alpha, law: (law == _EW) & (alpha > WEIBULL_ALPHAS[1]),
        f"for {_EW} fading, the default, it is at most 1000; check it, or name another law with fading",
    ),
    Rule(
        ("fading_beta", "fading"),
        lambda beta, law: (law == _EW) & (beta < LEAST_WEIBULL_BETA),
        f"for {_EW} fading, the default, it is at least 0.1; check it, or name another law with fading",
    ),
    Rule(
        ("fading_beta", "fading"),
        lambda beta, law: (law == "fisher_snedecor") & (beta <= 1),
        "Fisher-Snedecor's b must be above 1, or the gain has no mean; "
        "a is fading_alpha and b is fading_beta",
    ),
    Rule(
        ("fading_beta", "fading"),
        lambda beta, law: (law == "malaga") & ((beta % 1 != 0) | (beta > MOST_MALAGA_PARTS)),
        f"for malaga fading it is a whole number from 1 to {MOST_MALAGA_PARTS}; give one",
    ),
    Rule(
        ("modulation_order", "modulation"),
        lambda order, scheme: (scheme == "qam") & (order**0.5 % 1 != 0),
        "qam is square, so its order is 4, 16, 64, 256, 1024 or 4096; give one of those",
    ),
    Rule(
        ("modulation_order", "modulation"),
        lambda order, scheme: (scheme == "pam") & (order > MOST_PAM_LEVELS),
        f"pam has at most {MOST_PAM_LEVELS} levels; give fewer",
    ),
    Rule(
        ("responsivity_a_per_w", "detection"),
        lambda responsivity, detection: (detection == "heterodyne") & (responsivity > 0),
        "a receiver by its parts is for direct detection; for heterodyne detection give sensitivity_dbm "
        "in its place",
    ),
)
# This holds for every question that takes an SNR.
SNR_IS_DIRECT = Rule(
    ("snr_db", "detection"),
    lambda snr, detection: (detection == "heterodyne") & (snr == snr),
    "it is the paper's SNR, which is for direct detection only; for heterodyne detection give mean_snr_db, "
    "or a transmit power and a sensitivity",
)

# The rest hold only for the questions that name them.
LOSSES_ARE_DIRECT = Rule(
    ("detection",),
    lambda detection: detection == "heterodyne",
    "the losses and the coding gain are the paper's, in the electrical dB of direct detection; "
    "leave it direct",
)
SIGNAL_IS_A_POWER = tuple(
    Rule(
        (name,),
        lambda snr: snr == snr,
        "a budget goes from a power to a sensitivity, which an SNR does not give; "
        "give transmit_power_dbm or transmit_power_mw, and a sensitivity or a receiver, instead",
    )
    for name in ("snr_db", "mean_snr_db")
)
JITTER_IS_A_LENGTH = tuple(
    Rule(
        (name,),
        lambda phi: phi < math.inf,
        "it is the beam's width over the jitter, so it changes with the beam that is being chosen; "
        "give the jitter in cm or mrad instead",
    )
    for name in PHI_FIELDS
)
PATH_IS_HORIZONTAL = Rule(
    ("altitude_km",),
    lambda km: km > 0,
    "a weather record holds near the ground, and says nothing of the clouds or the air along a slant path; "
    "sweep zenith_transmittance or ground_cn2 with outage instead",
)
BETA_IS_CONTINUOUS = Rule(
    ("fading_beta", "fading"),
    lambda beta, law: (law == "malaga") & (beta == beta),
    "for malaga fading it is a whole number, and cannot be solved for; sweep it instead",
)
