"""The link fields. To add one, declare it here and give `Link` an attribute of that name."""

import math

from fso_outage.vocabulary.field import Field

KM, CM, MM, NM, MRAD = 1e3, 1e-2, 1e-3, 1e-9, 1e-3
NEPERS_A_DB = math.log(10) / 10

# fmt: off
_PATH = [
    Field(
        "distance_km", ("distance",), "Distance", "Length of the path", "3",
        "km", 1e-3, 200, "the unit is km, not m", sets=("distance",), to_si=KM,
    ),
    Field(
        "wavelength_nm", ("wavelength",), "Wavelength", "Wavelength", "1550",
        "nm", 200, 30_000, "the unit is nm: 1.55 µm is 1550", sets=("wavelength",), to_si=NM,
    ),
    Field(
        "aperture_diameter_cm", ("aperture_diameter",), "Aperture diameter",
        "Diameter of the receiver's aperture, not its radius", "10",
        "cm", 0.01, 1e3, "the unit is cm", sets=("aperture_diameter",), to_si=CM,
    ),
]
_TURBULENCE = [
    Field(
        "cn2", ("turbulence",), "Cn²", "Structure parameter Cn²; 0 is no turbulence", "2e-14",
        "m^(-2/3)", 0, 1e-9, "it is typically 1e-17 to 1e-12: check the exponent's sign", sets=("cn2",),
    ),
]
_LOSSES = [
    Field(
        "visibility_km", ("attenuation",), "Visibility", "Visibility, for Kim's law of fog and haze", "4",
        "km", 1e-3, 999, "the unit is km, not m", sets=("visibility",), to_si=KM,
    ),
    Field(
        "attenuation_db_per_km", ("attenuation",), "Attenuation", "Optical loss along the path", "0.4",
        "dB/km", 0, 2e4, "a loss is positive", sets=("attenuation",), to_si=NEPERS_A_DB / KM,
    ),
]
_BEAM = [
    Field(
        "beam_width_cm", ("beam_width",), "Beam width", "The beam's 1/e² radius at the receiver", "200",
        "cm", 0.01, 1e6, "it is the 1/e² radius, in cm", sets=("beam_width",), to_si=CM,
    ),
    Field(
        "divergence_mrad", ("beam_width",), "Divergence", "Half angle of the beam, at 1/e²", "0.5",
        "mrad", 1e-4, 200, "it is the half angle, in mrad", sets=("beam_width",), to_si=MRAD,
    ),
]
_SNR = [
    Field(
        "snr_db", ("snr",), "SNR over threshold",
        "The paper's SNR over its threshold, 10 log10(γ/γ_th), before every loss", "90",
        "dB", -1e3, 1e4, "the unit is dB, not a ratio",
    ),
    Field(
        "transmit_power_dbm", ("snr",), "Transmit power", "Optical power sent", "20",
        "dBm", -150, 150, "the unit is dBm, not mW", partner="sensitivity_dbm",
    ),
    Field(
        "sensitivity_dbm", ("sensitivity",), "Sensitivity", "Least received power for a working link", "-34",
        "dBm", -150, 20, "it is in dBm: check the sign",
    ),
    Field(
        "target_outage", ("target",), "Target outage", "The outage probability to design for", "1e-6",
        "", 1e-100, 0.99, "it is a probability, such as 1e-6",
    ),
]
_CHOICES = [
    Field(
        "fading", ("fading",), "Fading", "The law of the fading", default="exponentiated_weibull",
        sets=("fading",), choices={"exponentiated_weibull": (), "gamma_gamma": (), "lognormal": ()},
    ),
]
# fmt: on
_AXES = {"x": "Horizontal", "y": "Vertical"}
# The unit, its largest value, its factor to SI, where it is measured, and a typical jitter and boresight.
_ACROSS = (("cm", 1e5, CM, "at the receiver", "35", "10"), ("mrad", 50, MRAD, "as an angle", "0.1", "0.05"))


def _jitters(axis: str) -> list[Field]:
    gives, label = (f"jitter_{axis}",), f"{_AXES[axis]} jitter"
    return [
        Field(
            *(f"{gives[0]}_{unit}", gives, label, f"{label}: standard deviation {where}", typical),
            *(unit, 0, most, f"it is a standard deviation, in {unit}"),
            sets=gives,
            to_si=to_si,
        )
        for unit, most, to_si, where, typical, _ in _ACROSS
    ]


def _boresights(axis: str) -> list[Field]:
    gives, label = (f"boresight_{axis}",), f"{_AXES[axis]} boresight"
    return [
        Field(
            *(f"{gives[0]}_{unit}", gives, label, f"{label}: the beam's mean offset {where}", typical),
            *(unit, -most, most, f"the unit is {unit}"),
            default=0.0,
            sets=gives,
            to_si=to_si,
        )
        for unit, most, to_si, where, _, typical in _ACROSS
    ]


_POINTING = [*_jitters("x"), *_jitters("y"), *_boresights("x"), *_boresights("y")]
FIELDS = {each.name: each for each in (*_PATH, *_TURBULENCE, *_LOSSES, *_BEAM, *_POINTING, *_SNR, *_CHOICES)}
NAMES = tuple(FIELDS)
