"""The link fields. To add one, declare it here and give `Link` an attribute of that name."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from fso_outage.errors import suggestion
from fso_outage.limits import LONGEST_PATH_KM, SHORTEST_PATH_KM

KM, CM, MM, NM, MRAD, URAD, NANO = 1e3, 1e-2, 1e-3, 1e-9, 1e-3, 1e-6, 1e-9
M_ARY_SCHEMES = ("pam", "ppm", "qam")
# Why a field with `steps` can be neither solved for nor uncertain.
ONLY_STEPS = "takes only a few values; sweep it instead"
NEPERS_A_DB = math.log(10) / 10

_FWHM_IN_HALF_ANGLES = math.sqrt(2 * math.log(2))
_WHOLE_PATH = ("distance", "wavelength", "aperture_diameter")


def _cure_for_scheme(word: str) -> str | None:
    if word in ("qpsk", "4-psk", "4psk"):
        return "it has the error rate of qam, with 4 as modulation_order"
    if re.fullmatch(r"\d+\W*psk", word):
        return "only bpsk, dpsk and QPSK, which is qam of order 4, are offered; choose another scheme"
    if scheme := re.fullmatch(r"(\d*)\W*(pam|ppm|qam)\W*(\d*)", word):
        square = ", if that is a square" if scheme[2] == "qam" else ""
        return f"give {scheme[2]}, with {scheme[1] or scheme[3] or 'its order'} as modulation_order{square}"
    return None


@dataclass(frozen=True)
class Field:
    """Flags, table headers, study keys, the explorer's controls, the docs and the SI value come from this."""

    name: str
    # What it gives. Fields that give the same quantity are its forms, and a link takes one of them.
    quantities: tuple[str, ...]
    label: str
    meaning: str
    typical: str = ""
    unit: str = ""
    # Far wider than real links need: the range is there to catch unit slips, which `hint` names.
    lowest: float = -math.inf
    highest: float = math.inf
    hint: str = ""
    # The usual values, over which the explorer's slider runs.
    span: tuple[float, float] = (0, 0)
    # For a field that is a word: each choice, with its other spellings.
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    default: Any = None
    # Another field of the same form, without which this one says nothing.
    partner: str | None = None
    # The quantities that it needs beside it, unless it is 0. An angle needs the distance too.
    needs: tuple[str, ...] = ()
    # For a field that sets both axes: the field of each.
    parts: tuple[str, ...] = ()
    # What else a table may call it, in words of any order and without the unit; with a factor if one applies.
    headers: tuple[str | tuple[str, float], ...] = ()
    # The SI values that it sets, and its factor to SI. An angle is also multiplied by the distance.
    sets: tuple[str, ...] = ()
    to_si: float = 1.0
    # Whether a table's column of this name is the user's own, unless the answer depends on the field and
    # nothing else gives its quantity. Older tables may have such a column.
    only_where_read: bool = False
    # For a number that takes only a few values: those values.
    steps: tuple[int, ...] = ()

    @property
    def is_continuous(self) -> bool:
        return not (self.choices or self.steps)

    @property
    def is_angle(self) -> bool:
        return self.unit == "mrad"

    @property
    def phrase(self) -> str:
        """Its meaning, to stand inside a sentence."""
        is_symbol = self.meaning.split()[0].rstrip(",").isupper()
        return self.meaning if is_symbol else self.meaning[0].lower() + self.meaning[1:]

    def _cure(self, word: str) -> str:
        if self.name == "modulation" and (cure := _cure_for_scheme(word.lower())):
            return cure
        # `snow` is part of two choices, and the nearer spelling is no likelier to be meant.
        holding = [choice for choice in self.choices if len(word) > 3 and word.lower() in choice]
        return f"use {' or '.join(holding)}" if len(holding) > 1 else suggestion(word, self.choices)

    def problem(self, value: Any) -> str | None:
        """Why the value is impossible, if it is."""
        if self.choices:
            return None if value in self.choices else f"{str(value)!r} is unknown; {self._cure(str(value))}"
        if self.steps and value not in self.steps:
            return (
                f"{value:g} is not one of {self.steps[0]}, {self.steps[1]}, ... {self.steps[-1]}; {self.hint}"
            )
        if self.lowest <= value <= self.highest:
            return None
        return f"{value:g} is not between {self.lowest:g} and {self.highest:g}; {self.hint}"


# fmt: off
_PATH = [
    Field(
        "distance_km", ("distance",), "Distance", "Length of the path", "3",
        "km", SHORTEST_PATH_KM, LONGEST_PATH_KM, "the unit is km, not m", sets=("distance",), to_si=KM,
        headers=("range", "path length", "path distance", "link length", "propagation distance"),
        span=(0.1, 10),
    ),
    Field(
        "wavelength_nm", ("wavelength",), "Wavelength", "Wavelength of the light", "1550",
        "nm", 200, 30_000, "the unit is nm: 1.55 µm is 1550", sets=("wavelength",), to_si=NM,
        headers=(
            "lambda", "wavelength lambda", "laser wavelength", "operating wavelength", "transmit wavelength",
        ),
        span=(500, 2000),
    ),
    Field(
        "aperture_diameter_cm", ("aperture_diameter",), "Aperture diameter",
        "Diameter of the receiver's aperture, not its radius", "10",
        "cm", 0.01, 1e3, "the unit is cm", sets=("aperture_diameter",), to_si=CM,
        headers=(
            "aperture", "receiver aperture", "receiver diameter", "receiver aperture diameter",
            "receiver lens diameter", ("aperture radius", 2), ("receiver radius", 2),
            ("receiver aperture radius", 2),
        ),
        span=(1, 40),
    ),
]
_SLANT_PATH = [
    Field(
        "altitude_km", ("distance",), "Altitude",
        "Height of the satellite or the platform over the sea, in place of a distance", "500",
        "km", 0.01, LONGEST_PATH_KM, "the unit is km, not m", partner="elevation_deg", sets=("altitude",),
        to_si=KM,
        headers=(
            "satellite altitude", "orbit altitude", "orbital altitude", "orbit height", "satellite height",
            "platform altitude",
        ),
        span=(20, 36_000), only_where_read=True,
    ),
    Field(
        "elevation_deg", ("distance",), "Elevation", "Its angle over the station's horizon; 90 is the zenith",
        "30", "degrees", 0, 90, "it is in degrees over the horizon", partner="altitude_km",
        sets=("elevation",), to_si=math.pi / 180, headers=("satellite elevation",), span=(5, 90),
        only_where_read=True,
    ),
    Field(
        "station_altitude_m", ("station_altitude",), "Station altitude",
        "Height of the ground station over the sea", "600",
        "m", -500, 9000, "the unit is m", default=0.0, sets=("station_altitude",),
        headers=(
            "station height", "ground station altitude", "ground station height", "site altitude",
            "ogs altitude", "ogs height",
        ),
        span=(0, 4000), only_where_read=True,
    ),
    Field(
        "direction", ("direction",), "Direction", "Whether the station receives or transmits",
        default="downlink", sets=("direction",), choices={"downlink": ("down", "dl"), "uplink": ("up", "ul")},
        only_where_read=True,
    ),
    Field(
        "ground_cn2", ("turbulence",), "Ground Cn²",
        "Cn² at the station, which is A of the Hufnagel-Valley profile; in place of cn2", "1.7e-14",
        "m^(-2/3)", 0, 1e-9, "it is typically 1e-15 to 1e-13: check the exponent's sign",
        needs=("distance", "wavelength", "wind"), sets=("ground_cn2",),
        headers=("ground level cn2", "surface cn2", "cn2 0"), span=(1e-16, 1e-12), only_where_read=True,
    ),
    Field(
        "wind_m_per_s", ("wind",), "High wind",
        "That profile's RMS wind from 5 to 20 km up; not the wind at the ground, and without any slew", "21",
        "m/s", 0, 100, "it is the RMS wind high up, in m/s, without the telescope's slew", sets=("wind",),
        headers=("rms wind", "rms wind speed", "high altitude wind", "pseudowind"), span=(5, 50),
        only_where_read=True,
    ),
    Field(
        "zenith_transmittance", ("attenuation",), "Zenith transmittance",
        "Share of the power that the air leaves straight up; in place of the attenuation", "0.9",
        "", 1e-9, 1, "it is a share, not a percentage or dB: a loss of 1 dB is 0.79", needs=("distance",),
        sets=("zenith_transmittance",), headers=("zenith transmission", "zenith atmospheric transmittance"),
        span=(0.3, 1), only_where_read=True,
    ),
]
_TURBULENCE = [
    Field(
        "cn2", ("turbulence",), "Cn²", "Structure parameter Cn²; 0 is no turbulence", "2e-14",
        "m^(-2/3)", 0, 1e-9, "it is typically 1e-17 to 1e-12: check the exponent's sign",
        needs=_WHOLE_PATH, sets=("cn2",),
        headers=("structure parameter", "structure constant", "turbulence cn2", "turbulence strength cn2"),
        span=(1e-17, 1e-12),
    ),
    Field(
        "rytov_variance", ("turbulence",), "Rytov variance", "The plane wave's Rytov variance σ_R², not σ_R",
        "1.6",
        "", 0, 1e6, "it is a variance, such as 1.6", needs=_WHOLE_PATH, sets=("given_rytov_variance",),
        headers=("rytov", "rytov var", "sigma r2"), span=(0.01, 30),
    ),
    Field(
        "fading_alpha", ("turbulence",), "Shape α",
        "The law's first shape: α, which for Gamma-Gamma is the large-scale one, or Fisher-Snedecor's a",
        "4.2",
        "", 0.05, 1e9, "it is a shape, such as 4.2", partner="fading_beta", sets=("fading_alpha",),
        headers=("shape alpha",), span=(0.5, 50),
    ),
    Field(
        "fading_beta", ("turbulence",), "Shape β", "The law's second shape: β, or Fisher-Snedecor's b", "1.4",
        "", 0.05, 1e9, "it is a shape, such as 1.4", partner="fading_alpha", sets=("fading_beta",),
        headers=("shape beta",), span=(0.5, 50),
    ),
    Field(
        "scintillation_index", ("turbulence",), "Scintillation index",
        "Variance of the fading at the detector, σ_I², for exponentiated Weibull or log-normal fading", "0.2",
        "", 0, 100, "it is a variance, such as 0.2", sets=("given_scintillation_index",),
        headers=("sigma i2",), span=(0.01, 3),
    ),
    Field(
        "scatter_fraction", ("scatter_fraction",), "Scatter fraction",
        "For Málaga fading, the share of the power that is scattered off the axis, g/(g + Ω')", "0.06",
        "", 0, 1, "it is a share, not a percentage", sets=("scatter_fraction",), span=(0, 1),
    ),
]
_LOSSES = [
    Field(
        "visibility_km", ("attenuation",), "Visibility", "Visibility, which gives the loss in fog and haze",
        "4", "km", 1e-3, 999, "the unit is km, not m", needs=("distance", "wavelength"),
        sets=("visibility",), to_si=KM,
        headers=("vis", "visual range", "visibility range", "meteorological visibility"), span=(0.1, 50),
    ),
    Field(
        "attenuation_db_per_km", ("attenuation",), "Attenuation", "Optical loss along the path; 0 in space",
        "0.4",
        "dB/km", 0, 2e4, "a loss is positive", needs=("distance",), sets=("attenuation",),
        to_si=NEPERS_A_DB / KM,
        headers=(
            "specific attenuation", "atmospheric attenuation", "atmospheric loss", "attenuation coefficient",
        ),
        span=(0.05, 200),
    ),
    Field(
        "fog_model", ("fog_model",), "Fog law", "The law that turns a visibility into a loss", default="kim",
        sets=("fog_model",), headers=("fog law", "attenuation model", "visibility model"),
        choices={
            "kim": (), "kruse": (), "naboulsi_advection": ("al naboulsi advection",),
            "naboulsi_radiation": ("al naboulsi radiation",),
        },
    ),
    Field(
        "visibility_threshold", ("visibility_threshold",), "Visibility threshold",
        "The contrast that defines the visibility: 0.02, or 0.05 for a meteorological optical range", "0.05",
        "", 0.02, 0.05, "it is a share, so 5 % is 0.05", default=0.02, sets=("visibility_threshold",),
        headers=("contrast threshold",), span=(0.02, 0.05),
    ),
    Field(
        "precipitation_mm_per_hour", ("precipitation_rate",), "Precipitation",
        "Rate of rain or snow, whose loss adds to the path's attenuation", "25",
        "mm/h", 0, 1000, "the unit is mm/h", default=0.0, needs=("distance",), sets=("precipitation_rate",),
        headers=("precipitation rate", "rain", "rain rate", "rainfall", "rainfall rate", "rain intensity"),
        span=(0, 100),
    ),
    Field(
        "precipitation", ("precipitation",), "Precipitation", "What is falling", default="rain",
        needs=("precipitation_rate",), sets=("precipitation",), headers=("precipitation type",),
        choices={"rain": (), "dry_snow": (), "wet_snow": ()},
    ),
    Field(
        "optics_loss_db", ("optics_loss",), "Optics loss", "Optical loss in the two terminals together", "3",
        "dB", 0, 300, "a loss is positive", default=0.0, sets=("optics_loss",), to_si=NEPERS_A_DB,
        headers=("optical loss", "system loss", "total optics loss"), span=(0, 20),
    ),
]
_BEAM = [
    Field(
        "beam_width_cm", ("beam_width",), "Beam width", "The beam's 1/e² radius at the receiver", "200",
        "cm", 0.01, 1e6, "it is the 1/e² radius, in cm", needs=("aperture_diameter",), sets=("beam_width",),
        to_si=CM,
        headers=(
            "beam radius", "spot radius", "receiver beam radius", "receiver beam width",
            ("beam diameter", 0.5), ("spot diameter", 0.5), ("receiver beam diameter", 0.5),
        ),
        span=(10, 600),
    ),
    Field(
        "divergence_mrad", ("beam_width",), "Divergence", "Half angle of the beam, at 1/e²", "0.5",
        "mrad", 1e-4, 200, "it is the half angle, in mrad", needs=("aperture_diameter",),
        sets=("beam_width",),
        to_si=MRAD, headers=("divergence half", "beam divergence half"), span=(0.01, 10),
    ),
    Field(
        "divergence_full_mrad", ("beam_width",), "Full divergence", "Full angle of the beam, at 1/e²", "1",
        "mrad", 2e-4, 400, "it is the full angle, in mrad", needs=("aperture_diameter",),
        sets=("beam_width",),
        to_si=MRAD / 2, headers=("beam divergence full",), span=(0.02, 20),
    ),
    Field(
        "divergence_fwhm_mrad", ("beam_width",), "FWHM divergence", "Full angle of the beam, at half maximum",
        "0.6",
        "mrad", 1e-4, 250, "it is the full angle at half maximum, in mrad", needs=("aperture_diameter",),
        sets=("beam_width",), to_si=MRAD / _FWHM_IN_HALF_ANGLES,
        headers=("beam divergence fwhm", "divergence full fwhm", "beam divergence full fwhm"),
        span=(0.01, 10),
    ),
    Field(
        "beam_waist_cm", ("beam_width",), "Beam waist",
        "The beam's 1/e² radius at the transmitter, from which it spreads and wanders", "2",
        "cm", 1e-3, 200, "it is the 1/e² radius, in cm", needs=_WHOLE_PATH, sets=("waist",), to_si=CM,
        # Version 0.2.0 refused this name, but `design` passed a column such as `Waist (mm)` through.
        span=(0.05, 20), only_where_read=True,
    ),
    Field(
        "focus_km", ("focus",), "Focus",
        "Distance from that waist to the beam's focus; negative if it diverges, and collimated without it",
        "2", "km", -math.inf, math.inf, "the unit is km", sets=("focus",), to_si=KM,
        headers=("focus distance", "focal distance", "beam focus"), span=(0.1, 10), only_where_read=True,
    ),
    Field(
        "tracking", ("tracking",), "Tracking",
        "Whether the transmitter follows a beacon, which takes out the beam's wander and none of the jitter",
        default="none", sets=("tracking",), choices={"none": ("untracked",), "ideal": ("tracked",)},
        only_where_read=True,
    ),
    Field(
        "point_ahead_urad", ("point_ahead",), "Point-ahead angle",
        "Angle between a tracked beam and its beacon on a slant path; without it, that of an overhead pass",
        "50", "µrad", 0, 1e3, "the unit is µrad", sets=("point_ahead",), to_si=URAD, span=(0, 60),
        only_where_read=True,
    ),
]
_SNR = [
    Field(
        "snr_db", ("snr",), "SNR over threshold",
        "The paper's SNR over its threshold, 10 log10(γ/γ_th), before every loss; for direct detection", "90",
        "dB", -1e3, 1e4, "the unit is dB, not a ratio", span=(40, 140),
    ),
    Field(
        "transmit_power_dbm", ("snr",), "Transmit power", "Optical power sent", "20",
        "dBm", -150, 150, "the unit is dBm, not mW", needs=("sensitivity",),
        headers=("launch power", "laser power", "transmit optical power"), span=(-20, 40),
    ),
    Field(
        "transmit_power_mw", ("snr",), "Transmit power", "Optical power sent", "100",
        "mW", 1e-15, 1e15, "the unit is mW, not dBm", needs=("sensitivity",),
        headers=("launch power", "laser power", "transmit optical power"), span=(0.01, 1e4),
    ),
    Field(
        "mean_snr_db", ("snr",), "Mean SNR", "Electrical SNR at the mean received power, after every loss",
        "30",
        "dB", -1e3, 1e4, "the unit is dB, not a ratio", headers=("mean electrical snr",), span=(0, 80),
    ),
    Field(
        "sensitivity_dbm", ("sensitivity",), "Sensitivity", "Least received power for a working link", "-34",
        "dBm", -150, 20, "it is in dBm: check the sign",
        headers=("receiver sensitivity", "threshold", "receiver threshold", "min receiver power"),
        span=(-60, -10),
    ),
    Field(
        "threshold_snr_db", ("threshold",), "Threshold SNR",
        "Electrical SNR at which the link is out, which is that at the sensitivity", "10",
        "dB", -300, 300, "the unit is dB, not a ratio", headers=("threshold", "gamma th"), span=(-10, 30),
    ),
    Field(
        "threshold_ber", ("threshold",), "Threshold BER",
        "Bit error rate over which the link is out, which is that at the sensitivity", "1e-9",
        "", 1e-30, 0.49, "it is a probability under 1/2, such as 1e-9",
        headers=("ber limit", "fec limit", "fec threshold", "sensitivity ber"), span=(1e-12, 0.1),
        only_where_read=True,
    ),
    Field(
        "target_outage", ("target",), "Target outage", "The outage probability to design for", "1e-6",
        "", 1e-100, 0.99, "it is a probability, such as 1e-6", headers=("target outage probability",),
        span=(1e-12, 0.1),
    ),
    Field(
        "target_ber", ("target_ber",), "Target BER", "The mean bit error rate that `solve` must reach",
        "1e-9",
        "", 1e-100, 0.49, "it is a probability under 1/2, such as 1e-9", span=(1e-12, 0.1),
        only_where_read=True,
    ),
    Field(
        "target_capacity", ("target_capacity",), "Target capacity",
        "The ergodic capacity that `solve` must reach, in bit/s/Hz", "4",
        "", 1e-6, 1e3, "the unit is bit/s/Hz", span=(0.1, 20), only_where_read=True,
    ),
]
_RECEIVER = [
    Field(
        "responsivity_a_per_w", ("sensitivity",), "Responsivity",
        "The photodiode's current for each watt, before any avalanche gain", "0.9",
        "A/W", 1e-4, 30, "the unit is A/W, before any avalanche gain", needs=("circuit_noise",),
        headers=(
            "photodiode responsivity", "detector responsivity", "photodetector responsivity",
            "receiver responsivity", "unity gain responsivity",
        ),
        span=(0.1, 1.2), only_where_read=True,
    ),
    Field(
        "noise_current_na", ("circuit_noise",), "Noise current",
        "RMS noise of the circuit over the whole bandwidth, referred to its input", "130",
        "nA", 1e-6, 1e9, "the unit is nA, and 1e-6 leaves the shot noise alone", to_si=NANO,
        headers=(
            "input noise current", "input referred noise", "input referred noise current", "circuit noise",
            "circuit noise current", "thermal noise current", "tia noise current",
        ),
        span=(5, 5000), only_where_read=True,
    ),
    Field(
        "load_resistance_ohm", ("circuit_noise",), "Load resistance",
        "The resistor whose thermal noise is the circuit's", "1000",
        "Ω", 0.1, 1e12, "the unit is ohms", needs=("temperature", "bandwidth"),
        headers=("load", "load resistor", "feedback resistance", "feedback resistor"), span=(50, 1e5),
        only_where_read=True,
    ),
    Field(
        "temperature_k", ("temperature",), "Temperature", "Temperature of the load resistor", "290",
        "K", 60, 1e6, "the unit is kelvin: 20 °C is 293",
        headers=("receiver temperature", "noise temperature"), span=(200, 400), only_where_read=True,
    ),
    Field(
        "bandwidth_mhz", ("bandwidth",), "Bandwidth",
        "The receiver's electrical noise bandwidth; without it there is no shot noise", "1000",
        "MHz", 1e-6, 1e6, "the unit is MHz, not Hz", to_si=1e6,
        headers=("electrical bandwidth", "receiver bandwidth", "noise bandwidth"), span=(10, 2e4),
        only_where_read=True,
    ),
    Field(
        "dark_current_na", ("dark_current",), "Dark current", "Dark current, before any avalanche gain", "5",
        "nA", 0, 1e7, "the unit is nA", default=0.0, needs=("bandwidth",), to_si=NANO,
        headers=("primary dark current", "bulk dark current"), span=(0.1, 1000), only_where_read=True,
    ),
    Field(
        "background_power_nw", ("background_power",), "Background power",
        "Power of the sky's light that reaches the photodiode", "50",
        "nW", 0, 1e9, "the unit is nW, not dBm", default=0.0, needs=("bandwidth",), to_si=NANO,
        headers=("background", "background light", "background light power", "background optical power"),
        span=(1, 1e5), only_where_read=True,
    ),
    Field(
        "apd_gain", ("apd_gain",), "Avalanche gain", "The avalanche gain M; 1 is a PIN photodiode", "10",
        "", 1, 1e7, "it is a ratio, not dB", default=1.0,
        headers=("avalanche gain", "multiplication factor", "multiplication gain", "apd gain m"),
        span=(1, 100), only_where_read=True,
    ),
    Field(
        "excess_noise_factor", ("excess_noise",), "Excess noise factor",
        "F, by which an avalanche raises the shot noise's variance beyond M²", "5",
        "", 1, 1e4, "it is a ratio, not dB or the index x of M^x", default=1.0, needs=("bandwidth",),
        headers=("excess noise", "apd excess noise factor", "excess noise factor f"), span=(1, 20),
        only_where_read=True,
    ),
]
_DISTRIBUTION = [
    Field(
        "gain", ("gain",), "Gain", "The channel's gain at which `distribution` gives the law", "0.5",
        "", 0, 1e6, "it is a ratio of optical powers, not dB", span=(0, 3), only_where_read=True,
        headers=("irradiance", "normalised irradiance", "normalized irradiance", "channel gain"),
    ),
    Field(
        "gain_relative_to", ("gain_reference",), "Gain relative to",
        "The power that a gain of 1 stands for: the mean, a centred beam's with no fading, or that sent",
        default="mean", choices={"mean": (), "centred": ("centered",), "transmitted": ()},
        only_where_read=True,
    ),
]
_CHOICES = [
    Field(
        "fading", ("fading",), "Fading", "The law of the fading", default="exponentiated_weibull",
        sets=("fading",),
        headers=("fading law", "fading model", "turbulence model", "channel model", "distribution"),
        choices={
            "exponentiated_weibull": ("ew",), "gamma_gamma": ("gg",), "lognormal": (), "malaga": ("málaga",),
            "fisher_snedecor": ("fisher",), "wave_optics": (),
        },
    ),
    Field(
        "averaging", ("averaging",), "Averaging",
        "Whether the aperture averages the fading; none gives a point receiver's, "
        "and the aperture still collects",
        default="aperture", sets=("averaging",), choices={"aperture": (), "none": ("point",)},
    ),
    Field(
        "wave", ("wave",), "Wave",
        "The wave whose scintillation is computed; a beam that spreads from a small transmitter is spherical",
        default="plane", sets=("wave",), choices={"plane": ("plane wave",), "spherical": ("spherical wave",)},
        headers=("wave type", "wave model"),
    ),
    Field(
        "overlap", ("overlap",), "Overlap",
        "How much of the beam falls on the aperture; gaussian is Eq. (6), which needs a wide beam",
        default="gaussian", sets=("overlap",), choices={"gaussian": (), "exact": ()},
    ),
    Field(
        "detection", ("detection",), "Detection",
        "Whether the SNR goes as the square of the received power (direct) or as that power",
        default="direct",
        choices={"direct": ("im/dd", "dd"), "heterodyne": ("hd",)},
        headers=("detection type", "detection scheme", "detection technique", "detection mode"),
    ),
    Field(
        "modulation", ("modulation",), "Modulation",
        "The scheme: ook errs with Q(√γ) and bpsk with Q(√(2γ)); fsk is non-coherent, and qam is square",
        default="ook",
        choices={
            "ook": ("nrz-ook", "ook-nrz", "nrz"), "bpsk": ("cbpsk",), "dpsk": ("dbpsk",),
            "fsk": ("nbfsk", "ncfsk"), **dict.fromkeys(M_ARY_SCHEMES, ()),
        },
        headers=("modulation scheme", "modulation format", "modulation type"), only_where_read=True,
    ),
    Field(
        "modulation_order", ("modulation_order",), "Modulation order",
        "How many symbols pam, ppm or qam has; the binary schemes do not use it", "4",
        "", 2, 4096, "it counts the symbols, not their bits", steps=tuple(2**bits for bits in range(1, 13)),
        headers=("ppm order", "pam order", "qam order", "constellation size"), span=(2, 256),
        only_where_read=True,
    ),
]
# fmt: on
_AXES = {"x": "Horizontal", "y": "Vertical"}
_USUAL_ACROSS = {"cm": 100, "mrad": 0.5}
# The unit, its largest value, its factor to SI, where it is measured, and a typical jitter and boresight.
_ACROSS = (("cm", 1e5, CM, "at the receiver", "35", "10"), ("mrad", 50, MRAD, "as an angle", "0.1", "0.05"))


def _jitters(axes: str) -> list[Field]:
    """The forms of the jitter on one axis, or with `xy` on both."""
    both, gives = axes == "xy", tuple(f"jitter_{axis}" for axis in axes)
    suffix, label = ("", "Jitter") if both else (f"_{axes}", f"{_AXES[axes]} jitter")
    what, word = "Jitter on each axis" if both else label, suffix.replace("_", " ")
    lengths = [
        Field(
            *(f"jitter{suffix}_{unit}", gives, label, f"{what}: its standard deviation {where}", typical),
            *(unit, 0, most, f"it is a standard deviation, in {unit}"),
            span=(0, _USUAL_ACROSS[unit]),
            needs=("beam_width",),
            parts=tuple(f"{each}_{unit}" for each in gives) * both,
            headers=(f"pointing jitter{word}", f"jitter sigma{word}", "sigma s" if both else f"sigma{word}"),
            sets=gives,
            to_si=to_si,
        )
        for unit, most, to_si, where, typical, _ in _ACROSS
    ]
    phis = tuple(f"phi_{axis}" for axis in axes)
    phi = Field(
        *(
            f"phi{suffix}",
            gives,
            f"φ{word.strip()}",
            f"{what} as φ = ω_zeq/2σ, often called ξ; inf is none",
            "2",
        ),
        *("", 0.05, math.inf, "it is the beam's radius over twice the jitter, and inf for no jitter"),
        span=(0.2, 20),
        parts=phis * both,
        headers=(f"xi{word}",),
        sets=phis,
    )
    return [*lengths, phi]


def _boresights(axis: str) -> list[Field]:
    gives, label = (f"boresight_{axis}",), f"{_AXES[axis]} boresight"
    return [
        Field(
            *(f"{gives[0]}_{unit}", gives, label, f"{label}: the beam's mean offset {where}", typical),
            *(unit, -most, most, f"the unit is {unit}"),
            span=(-_USUAL_ACROSS[unit], _USUAL_ACROSS[unit]),
            default=0.0,
            needs=("beam_width",),
            headers=(f"boresight error {axis}", f"mu {axis}"),
            sets=gives,
            to_si=to_si,
        )
        for unit, most, to_si, where, _, typical in _ACROSS
    ]


_CORRELATION = Field(
    *("jitter_correlation", ("jitter_correlation",), "Jitter correlation"),
    meaning="Correlation of the two axes' jitters",
    typical="0.3",
    lowest=-1,
    highest=1,
    span=(-1, 1),
    hint="it is a correlation coefficient, not a percentage or a covariance",
    default=0.0,
    headers=("pointing correlation", "jitter correlation coefficient"),
    sets=("jitter_correlation",),
)
_POINTING = [
    *_jitters("xy"),
    *_jitters("x"),
    *_jitters("y"),
    _CORRELATION,
    *_boresights("x"),
    *_boresights("y"),
]
GROUPS = {
    "Path": _PATH,
    "Slant path": _SLANT_PATH,
    "Turbulence": _TURBULENCE,
    "Losses": _LOSSES,
    "Beam": _BEAM,
    "Pointing": _POINTING,
    "Signal": _SNR,
    "Receiver": _RECEIVER,
    "Model": _CHOICES,
    "Distribution": _DISTRIBUTION,
}
FIELDS = {field.name: field for group in GROUPS.values() for field in group}
NAMES = tuple(FIELDS)
RECEIVER_FIELDS = tuple(field.name for field in _RECEIVER)
# In the paper's tables, whose links have a Cn², these are results.
ALSO_DERIVED = ("rytov_variance", "scintillation_index")
SLANT_FIELDS = tuple(field.name for field in _SLANT_PATH)
WAIST_FIELDS = ("beam_waist_cm", "focus_km", "tracking", "point_ahead_urad")
# The forms that only a horizontal path has.
HORIZONTAL_FIELDS = ("distance_km", "cn2", "rytov_variance", "visibility_km", "attenuation_db_per_km")
PHI_FIELDS = ("phi", "phi_x", "phi_y")
