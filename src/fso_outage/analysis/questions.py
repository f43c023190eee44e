"""The questions that can be asked of a link, each declared once.

Its command, its key in a study, its place in the explorer and the reference of its columns all come from
the declaration. This module loads no numerical library, so a question names its function and does not
import it.
"""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from fso_outage.errors import InputError, suggestion
from fso_outage.link.schema import (
    FIELDS,
    Requirements,
    axis_label,
    field_suggestion,
    quantities_of,
    rules,
    without,
)
from fso_outage.link.schema.fields import ONLY_STEPS, RECEIVER_FIELDS
from fso_outage.link.schema.forms import FORMS
from fso_outage.link.schema.requirements import FADING_AND_JITTER, GAIN_LEVEL, WHOLE_CHANNEL, Supplied
from fso_outage.prose import listed

SIMULATIONS = ("monte-carlo", "importance")
METHODS = ("exact", "asymptotic", *SIMULATIONS)
Scale = Literal["linear", "log", "probability"]
Value = TypeVar("Value")
_SENSITIVITIES, _THRESHOLDS = tuple(FORMS["sensitivity"]), tuple(FORMS["threshold"])
_SLANT, _WAIST = ("altitude_km",), ("beam_waist_cm", "direction")
_RECEIVER = tuple(quantities_of(RECEIVER_FIELDS))


@dataclass(frozen=True)
class Column:
    """One column of a question's result. Its unit ends its name, as a field's does."""

    name: str
    meaning: str
    # For a plot's axis, with the unit. By default it is made from the name.
    label: str = ""
    scale: Scale = "linear"
    # The column is left out unless the link has one of these fields.
    needs: tuple[str, ...] = ()
    # A study may compute several questions, so it can give a column another name, or leave it to another.
    study_name: str = ""
    in_study: bool = True
    # Whether a user's own table could mean a column of this name as input.
    may_be_input: bool = False
    # Whether it is a quantity of the link, and not an error, a truth value or a remark on another column.
    is_quantity: bool = True

    def values_in(self, columns: Mapping[str, Value]) -> Value:
        """This one of a question's columns, which a link may lack a field for."""
        if self.name not in columns and not self.needs:
            raise InputError(f"this link has no {self.name}; choose another result")
        if self.name not in columns:
            raise InputError(f"{listed(self.needs, 'or')} is missing, and {self.name} needs it; give it")
        return columns[self.name]


@dataclass(frozen=True)
class Command:
    """A question as a command. `hidden` are the quantities whose flags it does not offer."""

    name: str
    summary: str
    example: str
    hidden: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Question:
    """Something that can be computed for every link of a sweep."""

    # Its key under a study's `compute`.
    name: str
    requirements: Requirements
    # As module:function. It takes a `Link` and any method, samples and seed, and returns the columns.
    function: str
    # The first is the answer, which is plotted unless another is asked for.
    columns: tuple[Column, ...]
    # Roughly, for one point. It only sizes a study's chunks.
    seconds: float
    # A question with methods is a metric, which the explorer offers too.
    methods: tuple[str, ...] = ()
    command: Command | None = None
    public_function: str = ""
    # The columns to plot, if that is not the first alone.
    plotted: tuple[str, ...] = ()
    # What the reference says above its columns.
    remark: str = ""
    # How many links are computed for each point, which is more than 1 with uncertain fields.
    evaluations: int = 1
    # Further arguments of its function.
    arguments: Mapping[str, object] = field(default_factory=dict)

    def given(self, **arguments: object) -> "Question":
        """The same question, with these arguments for its function."""
        return replace(self, arguments=arguments)

    def without_chosen(self, fields: Mapping[str, Value]) -> dict[str, Value]:
        """A link's fields, less those to which the question gives its own values.

        A waist stays, since it says that the beam is to be chosen by its waist.
        """
        left = without(fields, [each.name for each in self.requirements.supplied])
        chosen = set(FORMS.get(self.requirements.chooses or "", ())) - {"beam_waist_cm"}
        return {name: value for name, value in left.items() if name not in chosen}

    @property
    def study_columns(self) -> dict[str, Column]:
        """Its columns in a study, by their names there."""
        return {column.study_name or column.name: column for column in self.columns if column.in_study}

    def method_problem(self, method: str) -> str | None:
        if method in self.methods:
            return None
        if method in METHODS:
            cure = " or ".join(self.methods)
            return f"{method} is for rare events, and {self.name} is not ruled by them; use {cure}"
        return f"{method!r} is unknown; {suggestion(str(method), self.methods)}"


OUTAGE = Question(
    "outage",
    Requirements((*FADING_AND_JITTER, "snr"), ("detection",), compares_with_threshold=True),
    "fso_outage.metrics.evaluate:outage_columns",
    (
        Column(
            "outage",
            "The chance that the link is out, by `--method`. The asymptote is capped at 1, and is empty "
            "where it does not exist",
            label="Outage probability",
            scale="probability",
        ),
        Column(
            "outage_error",
            "Its absolute error: the quadrature's estimate, or a simulation's standard error. Empty for "
            "the asymptote",
            scale="log",
            is_quantity=False,
        ),
        Column(
            "diversity_order",
            "How many decades the outage falls for each 10 dB of SNR, at high SNR. Empty for wave optics",
            in_study=False,
        ),
    ),
    seconds=2e-4,
    methods=METHODS,
    command=Command(
        "outage",
        "Outage probability of one link, of a sweep, or of each row of a table.",
        "--preset moderate --snr-db 60:120:5 --plot a.png",
        hidden=("target",),
    ),
    public_function="outage_probability",
)
BER = Question(
    "ber",
    Requirements((*FADING_AND_JITTER, "snr"), ("detection", "modulation")),
    "fso_outage.metrics.evaluate:ber_columns",
    (
        Column(
            "ber",
            "The mean bit error rate, by `--method`. The asymptote is capped at ½, and is empty where it "
            "does not exist",
            label="Bit error rate",
            scale="probability",
        ),
        Column("ber_error", "Its absolute error, as for outage", scale="log", is_quantity=False),
    ),
    seconds=3e-4,
    methods=METHODS,
    command=Command(
        "ber",
        "Mean bit error rate.",
        "--preset moderate --mean-snr-db 0:60:5 --modulation ook,dpsk",
        hidden=("target",),
    ),
    public_function="bit_error_rate",
)
CAPACITY = Question(
    "capacity",
    Requirements((*FADING_AND_JITTER, "snr"), ("detection",)),
    "fso_outage.metrics.evaluate:capacity_columns",
    (
        Column(
            "capacity",
            "The ergodic capacity in bit/s/Hz. For direct detection it is a lower bound",
            label="Ergodic capacity (bit/s/Hz)",
        ),
        Column("capacity_error", "Its absolute error, as for outage", scale="log", is_quantity=False),
    ),
    seconds=3e-4,
    methods=("exact", "monte-carlo"),
    command=Command(
        "capacity",
        "Ergodic capacity in bit/s/Hz; for direct detection, a lower bound on it.",
        "--preset moderate --mean-snr-db 0:60:5",
        hidden=("target",),
    ),
    public_function="ergodic_capacity",
)
DISTRIBUTION = Question(
    "distribution",
    Requirements(("turbulence", "gain"), ("gain_reference",), jitter_if_given=True),
    "fso_outage.metrics.gain_distribution:distribution_columns",
    (
        Column(
            "density",
            "The probability density at the `gain`, for each unit of that gain",
            label="Probability density",
            may_be_input=True,
        ),
        Column("cumulative_probability", "The chance that the gain is under the `gain`", scale="probability"),
    ),
    seconds=3e-4,
    command=Command(
        "distribution",
        "The density and the cumulative probability of the fading or, with jitter, of the whole gain.",
        "--fading gamma_gamma --rytov-variance 0.2,1.6 --averaging none --gain 0:3:0.05 --plot law.png",
        hidden=("target", "snr", "threshold", "detection", "modulation", "modulation_order", *_RECEIVER),
    ),
    public_function="gain_distribution",
    plotted=("density", "cumulative_probability"),
)
_RECEIVERS_SENSITIVITY = Column(
    "sensitivity_dbm",
    "The received power at which a [receiver](receiver.md) reaches its threshold. Only for a link with both",
    needs=("responsivity_a_per_w",),
)
PARAMETERS = Question(
    "parameters",
    Requirements(
        (),
        (*FADING_AND_JITTER, *GAIN_LEVEL, "distance", "wavelength", "sensitivity"),
        describes_what_is_given=True,
    ),
    "fso_outage.metrics.derived:parameter_columns",
    (
        Column("scintillation_index", "σ_I², the variance of the fading at the detector"),
        Column("rytov_variance", "The strength of the turbulence along the path, σ_R², for a plane wave"),
        Column(
            "coherence_radius_mm",
            "ρ0, the distance across the beam over which its phase stays alike",
            may_be_input=True,
        ),
        Column("aperture_averaging", "The scintillation index over a point receiver's", may_be_input=True),
        Column("alpha", "The law's first shape, as `fading_alpha` takes it. Log-normal fading has none"),
        Column("beta", "The law's second shape, as `fading_beta` takes it"),
        Column("eta", "The exponentiated Weibull law's scale η, which makes its mean 1", may_be_input=True),
        Column(
            "tail_exponent",
            "The power with which the chance of a deep fade falls. It is αβ, or [another law's "
            "counterpart](model.md#fading-laws)",
            may_be_input=True,
        ),
        Column(
            "path_loss",
            "L, the share of the power that the air leaves",
            may_be_input=True,
            scale="probability",
        ),
        Column("path_attenuation_db_per_km", "The same loss in optical dB/km", may_be_input=True),
        Column(
            "collected_fraction",
            "A0, the share of a centred beam that the aperture collects",
            may_be_input=True,
            scale="probability",
        ),
        Column("equivalent_beam_width_cm", "ω_zeq, the beam's width as Eq. (6) uses it", may_be_input=True),
        Column("phi_x_squared", "The square of `phi_x`", may_be_input=True),
        Column("phi_y_squared", "The square of `phi_y`", may_be_input=True),
        Column("phi_x", "φ = ω_zeq/2σ for the horizontal jitter σ", in_study=False),
        Column("phi_y", "The same for the vertical jitter", in_study=False),
        Column(
            "aperture_fresnel_scales",
            "The aperture's diameter over √(L/k). Only for [wave-optics fading](wave_optics_fading.md)",
            in_study=False,
        ),
        Column(
            "least_resolved_probability",
            "The chance under which that law's tail is extrapolated",
            scale="probability",
            in_study=False,
        ),
        Column(
            "slant_range_km",
            "The length of a [slant path](slant_paths.md). Only for such a path",
            needs=_SLANT,
            may_be_input=True,
        ),
        Column(
            "fried_parameter_cm",
            "r0: on a slant path that of a star, and else that at the transmitter. Only with such a path or "
            "a waist",
            needs=(*_SLANT, "beam_waist_cm"),
            may_be_input=True,
        ),
        Column(
            "isoplanatic_angle_urad",
            "θ0, the angle over which the station sees the same turbulence. Only for a slant path",
            label="Isoplanatic angle (µrad)",
            needs=_SLANT,
            may_be_input=True,
        ),
        Column(
            "long_term_radius_cm",
            "The beam's 1/e² radius at the receiver, on average over time. Only with a waist or an uplink",
            needs=_WAIST,
            may_be_input=True,
        ),
        Column(
            "short_term_radius_cm",
            "The same about its own moving centre, which is the width that the aperture meets",
            needs=_WAIST,
            may_be_input=True,
        ),
        Column(
            "wander_cm",
            "The standard deviation of that centre on one axis, after any tracking. `phi_x` includes it",
            needs=_WAIST,
            may_be_input=True,
        ),
        Column(
            "point_ahead_urad", "As it was given, or by default. Only with ideal tracking", in_study=False
        ),
        _RECEIVERS_SENSITIVITY,
    ),
    seconds=4e-5,
    command=Command(
        "parameters",
        "What follows from a link: the Rytov variance, the law's shapes, A0, φ and more.",
        "--preset moderate --fading gamma_gamma",
        hidden=("target", "detection", "snr"),
    ),
    public_function="link_parameters",
    remark="A parameter that the link's fields do not settle is empty.",
)
LOSSES = Question(
    "losses",
    replace(WHOLE_CHANNEL, rules=(rules.LOSSES_ARE_DIRECT,), is_about_asymptote=True),
    "fso_outage.metrics.derived:loss_columns",
    (
        Column(
            "pointing_loss_db",
            "The SNR lost to pointing errors at high SNR, Eq. (23). It includes the geometric loss",
            may_be_input=True,
        ),
        Column("boresight_loss_db", "The SNR lost to the boresight at high SNR, Eq. (25)", may_be_input=True),
        Column(
            "geometric_loss_db",
            "The SNR that a centred beam loses by missing the aperture, −20 log10 A0",
            may_be_input=True,
        ),
        Column("coding_gain_db", "10 log10 O_c, where the asymptote is written (O_c·γ/γ_th)^(−O_d)"),
    ),
    seconds=2e-5,
    remark="The losses and the gain are the paper's, in electrical dB.",
)
DIVERSITY_ORDER = Question(
    "diversity_order",
    Requirements(FADING_AND_JITTER, ("detection",), uses_boresight=False, is_about_asymptote=True),
    "fso_outage.metrics.derived:diversity_columns",
    (Column("diversity_order", "How many decades the outage falls for each 10 dB of SNR, at high SNR"),),
    seconds=1e-5,
)
# What turns a required SNR into a power or a mean SNR.
_SIGNAL_FORMS = ("optics_loss", "detection", "sensitivity", "threshold")
REQUIRED_SNR = Question(
    "required_snr_db",
    Requirements((*FADING_AND_JITTER, "target"), _SIGNAL_FORMS, level_if_given=True),
    "fso_outage.analysis.design.evaluate:required_snr_columns",
    (
        Column(
            "required_snr_db",
            "The SNR over threshold that meets the target with the link's own beam. Empty for heterodyne "
            "detection",
        ),
        Column(
            "required_transmit_power_dbm",
            "The same as a power. Only if the link has a sensitivity or a receiver",
            needs=_SENSITIVITIES,
        ),
        Column(
            "required_mean_snr_electrical_db",
            "The same as a mean SNR. Only if the link has a threshold; empty where there is shot noise",
            needs=_THRESHOLDS,
            label="Required mean SNR (dB)",
        ),
    ),
    seconds=1.5e-3,
    public_function="required_snr_db",
)
BEST_BEAM = Question(
    "optimum_beam_width",
    Requirements(
        (*FADING_AND_JITTER, *GAIN_LEVEL, "target"),
        (*_SIGNAL_FORMS, "distance"),
        chooses="beam_width",
        rules=rules.JITTER_IS_A_LENGTH,
    ),
    "fso_outage.analysis.design.evaluate:optimum_columns",
    (
        Column(
            "optimum_beam_width_cm", "The beam that meets the target with the least SNR, by the exact outage"
        ),
        Column("optimum_divergence_mrad", "The same beam as a half angle"),
        Column(
            "optimum_beam_waist_cm",
            "The same beam at its transmitter. Only for a link with a waist, or an uplink",
            needs=_WAIST,
        ),
        Column(
            "required_snr_db",
            "The SNR over threshold that this beam needs. Empty for heterodyne detection",
            study_name="optimum_required_snr_db",
        ),
        Column(
            "required_transmit_power_dbm",
            "The same as a power. Only if the link has a sensitivity or a receiver",
            needs=_SENSITIVITIES,
            study_name="optimum_transmit_power_dbm",
        ),
        Column(
            "required_mean_snr_electrical_db",
            "The same as a mean SNR. Only if the link has a threshold; empty where there is shot noise",
            needs=_THRESHOLDS,
            label="Mean SNR at the optimum (dB)",
            study_name="optimum_mean_snr_electrical_db",
        ),
        Column(
            "on_constraint",
            "Whether the beam is held at its least allowed width. That is six aperture radii or the "
            "larger jitter; with `overlap: exact`, a twentieth of the radius. On a slant path or with a "
            "waist, [diffraction and turbulence](slant_paths.md#design) bound it too",
            is_quantity=False,
        ),
        Column(
            "paper_beam_width_cm",
            "The paper's best beam, the minimum of Eq. (23). Empty for log-normal fading or a waist",
        ),
        Column(
            "paper_required_snr_db",
            "The exact SNR that the paper's beam needs. Empty for heterodyne detection",
        ),
        Column("saved_db", "How much less SNR our beam needs than the paper's"),
        Column(
            "eq24_beam_width_cm",
            "The paper's fitted formula for its beam, Eq. (24), at the larger jitter. Empty where Eq. "
            "(20) does not exist for that beam",
        ),
    ),
    seconds=2e-2,
    command=Command(
        "design",
        "The best beam width for a target outage and the SNR needed there, beside the paper's answer.",
        "--preset strong --target-outage 1e-6 --sensitivity-dbm -34",
        hidden=("snr",),
    ),
    public_function="optimum_beam_width",
)
BUDGET = Question(
    "budget",
    Requirements(
        (*GAIN_LEVEL, "snr"),
        ("optics_loss", "target", "distance", "wavelength"),
        rules=rules.SIGNAL_IS_A_POWER,
        is_budget=True,
    ),
    "fso_outage.analysis.design.budget:budget_columns",
    (
        Column(
            "margin_optical_db",
            "What is left after every loss and the allowance. It is 0 when the link just meets its "
            "target, and negative when it fails to",
        ),
        Column(
            "longest_distance_km",
            "The distance at which the margin first falls to 0. The beam, jitter and boresight keep their"
            " angles even if given in cm. Empty on a slant path",
        ),
        Column(
            "lowest_elevation_deg",
            "On a slant path, the elevation down to which the margin stays above 0",
            label="Lowest elevation (degrees)",
            needs=_SLANT,
        ),
        Column("transmit_power_dbm", "The transmit power, in whichever form it was given", in_study=False),
        Column("optics_loss_optical_db", "The link's `optics_loss_db`", may_be_input=True),
        Column(
            "geometric_loss_optical_db", "What a centred beam loses by missing the aperture, −10 log10 A0"
        ),
        Column(
            "atmospheric_loss_optical_db",
            "The loss in [fog, haze, rain and snow](model.md#fog-rain-and-snow) over the whole path",
        ),
        Column(
            "received_power_dbm",
            "The transmit power less those three losses. It is the power of a centred beam with no fading",
            may_be_input=True,
        ),
        Column("steady_margin_optical_db", "The received power less the sensitivity"),
        Column(
            "fade_allowance_optical_db",
            "The depth of the fade that the link exceeds with the chance `target_outage`. It covers "
            "turbulence, jitter and boresight together, from the exact outage",
        ),
        Column("beam_width_at_longest_cm", "The beam's radius at the longest distance"),
        _RECEIVERS_SENSITIVITY,
    ),
    seconds=5e-3,
    command=Command(
        "budget",
        "The link budget in optical dB, to the margin, and the longest distance or the lowest elevation.",
        "datasheet.csv --preset strong --target-outage 1e-6 --plot budget.png",
    ),
    public_function="link_budget",
    remark="Without a target outage, the margin is the steady one, and the allowance and the longest "
    "distance are empty.",
)
# Its function is also given a weather record, which may supply the turbulence and the attenuation.
AVAILABILITY = Question(
    "availability",
    replace(OUTAGE.requirements, rules=(rules.PATH_IS_HORIZONTAL,)),
    "fso_outage.analysis.availability.evaluate:availability_columns",
    (
        Column("unavailability", "The share of the time that the link is down", scale="probability"),
        Column("availability", "1 less that"),
        Column("downtime_hours_per_year", "The unavailability times 8,760 hours"),
        Column("attenuation_hours_per_year", "The downtime with no fading and a centred, steady beam"),
        Column(
            "fading_and_pointing_hours_per_year",
            "The rest of the downtime. It can be negative, since fading sometimes lifts a blocked link",
        ),
        Column("hours_used", "The hours for which the record has a usable report"),
        Column("hours_missing", "The hours for which it has none. They are left out of the mean"),
    ),
    seconds=2e-2,
    public_function="availability",
)
# The metric that each target is for.
TARGETS = {"target_outage": OUTAGE, "target_ber": BER, "target_capacity": CAPACITY}
# The fields that only shift a link's margin, each with 1 if more of it is better and −1 if it is worse.
MONOTONIC = {
    **dict.fromkeys(("snr_db", "mean_snr_db", "transmit_power_dbm", "transmit_power_mw", "visibility_km"), 1),
    **dict.fromkeys(("sensitivity_dbm", "optics_loss_db", "attenuation_db_per_km"), -1),
    "precipitation_mm_per_hour": -1,
    "zenith_transmittance": 1,
    **dict.fromkeys(("responsivity_a_per_w", "load_resistance_ohm"), 1),
    **dict.fromkeys(("noise_current_na", "temperature_k", "bandwidth_mhz", "excess_noise_factor"), -1),
    **dict.fromkeys(("dark_current_na", "background_power_nw"), -1),
}
SOLVABLE = [name for name, each in FIELDS.items() if each.is_continuous and name not in (*TARGETS, "gain")]
# `solving` puts a field in the place of FIELD.
SOLVE = Question(
    "solve",
    Requirements(
        (),
        ("target", "target_ber", "target_capacity", "modulation"),
        by_target={
            target: replace(
                metric.requirements, needs=(*metric.requirements.needs, *FIELDS[target].quantities)
            )
            for target, metric in TARGETS.items()
        },
    ),
    "fso_outage.analysis.solving:solve_columns",
    (
        Column(
            "required_FIELD",
            "The field's value at which the target is just met. Empty if it is met between two values, at "
            "every value or at none",
        ),
        Column(
            "required_FIELD_low",
            "The least value of the first range that meets the target; empty if that range is open below. "
            "A field of which more is always better, or always worse, has no such column",
        ),
        Column("required_FIELD_high", "The same for its greatest value"),
        Column(
            "best_FIELD", "Where no value meets the target, the one that comes nearest", is_quantity=False
        ),
        Column("best_result", "The outage, BER or capacity there", scale="log", is_quantity=False),
    ),
    seconds=3e-3,
    command=Command(
        "solve",
        "The value of any numeric field at which a target outage, BER or capacity is met.",
        "--preset moderate --for jitter_cm --snr-db 95 --target-outage 1e-6",
    ),
    public_function="solve",
)
# `uncertainty.questions.ranking` gives it a result, and these columns for each uncertain field.
UNCERTAINTY = Question(
    "uncertainty",
    Requirements(()),
    "fso_outage.analysis.uncertainty.ranking:ranking_columns",
    (
        Column(
            "FIELD_total_index",
            "The share of the result's variance in which the field has a part, alone or with others",
            label="Total index",
        ),
        Column("FIELD_total_index_low", "The lower end of its 95 % interval"),
        Column("FIELD_total_index_high", "The upper end"),
        Column("FIELD_first_order_index", "The share that the field causes alone", label="First-order index"),
        Column("FIELD_first_order_index_low", "The lower end of its 95 % interval"),
        Column("FIELD_first_order_index_high", "The upper end"),
    ),
    seconds=1,
    public_function="uncertainty",
    remark="That function and the command give a row for each field instead. Its name is under `field`, the "
    "columns lack `FIELD_`, and `result` says what was ranked.",
)

# Every question that is declared above, by its name.
QUESTIONS = {each.name: each for each in list(vars().values()) if isinstance(each, Question)}
# Those whose columns are named after a field that the user chooses.
TEMPLATES = (SOLVE, UNCERTAINTY)
METRICS = {name: question for name, question in QUESTIONS.items() if question.methods}
# Every column of a study, by its name there.
COLUMNS = {
    name: column
    for each in QUESTIONS.values()
    if each not in TEMPLATES
    for name, column in each.study_columns.items()
}
# Our results come back as headers when one command's output is another's input. For each, whether a user
# could also mean it as input.
RESULT_HEADERS = {
    column.name: column.may_be_input
    for each in QUESTIONS.values()
    for column in each.columns
    if column.name not in FIELDS
}


@functools.cache
def solving(name: str, option: str = "field") -> Question:
    """The question that finds this field. `option` is how the user named it, for a message."""
    if name in FIELDS and FIELDS[name].steps:
        raise InputError(f"{option}: {name} {ONLY_STEPS}")
    if name not in SOLVABLE:
        cure = field_suggestion(str(name), SOLVABLE)
        raise InputError(f"{option}: {name!r:.60} is no numeric field that can be solved for; {cure}")
    scale: Scale = "log" if name.endswith("cn2") else "linear"
    *of_the_field, best_result = SOLVE.columns
    columns = []
    for column, role in zip(of_the_field, ("required", "least", "greatest", "best"), strict=True):
        if name not in MONOTONIC or role in ("required", "best"):
            label = f"{axis_label(name)}, {role}"
            columns.append(replace(column, name=column.name.replace("FIELD", name), label=label, scale=scale))
    unknown = Supplied(name, float(FIELDS[name].typical), "it is solved for")
    requirements = replace(SOLVE.requirements, supplied=(unknown,))
    if name == "fading_beta":
        # A whole number passes the usual check, which leaves the clearer reason.
        unknown = unknown._replace(value=2.0)
        by_target = {
            target: replace(own, rules=(rules.BETA_IS_CONTINUOUS,))
            for target, own in (requirements.by_target or {}).items()
        }
        requirements = replace(requirements, supplied=(unknown,), by_target=by_target)
    return replace(
        SOLVE, requirements=requirements, columns=(*columns, best_result), arguments={"field": name}
    )
