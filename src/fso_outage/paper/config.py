"""The model of config.yaml, and the part of it that each job is given."""

import itertools
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from fso_outage import limits
from fso_outage.io.yaml_files import Section
from fso_outage.io.yaml_values import Range, Spaced, Whole, as_field, as_grid, field_value, grid_values
from fso_outage.link.schema import two_form_problems
from fso_outage.link.schema.forms import FORMS

Settings = dict[str, Any]
# A figure has this many distinct markers and line styles.
MOST_CURVES = 6
Few = Field(min_length=1, max_length=MOST_CURVES)
Samples = Annotated[Whole, Field(ge=100, le=limits.MOST_SAMPLES)]
Files = Annotated[list[str], Field(min_length=1)]
JitterCm = Annotated[float, as_field("jitter_x_cm")]
BoresightCm = Annotated[float, as_field("boresight_x_cm")]
SnrEnd = Annotated[
    float | Literal["auto"], BeforeValidator(lambda end: end if end == "auto" else field_value("snr_db", end))
]
# Naming the paper's own choice changes nothing.
_UNLESS_PAPERS = AfterValidator(lambda value: None if value in ("plane", "gaussian", 0) else value)


class Part(Section):
    def settings(self, *keys: str) -> Settings:
        """Some keys, or all that are set, as plain data with each grid spelt out."""
        dump = self.model_dump(exclude_none=True)
        return {
            key: value.values() if isinstance(value := getattr(self, key), Range) else dump[key]
            for key in keys or dump
        }

    def _one_form_of(self, quantity: str) -> Self:
        forms = [name for name in FORMS[quantity] if name in type(self).model_fields]
        if self.settings().keys().isdisjoint(forms):
            raise ValueError(f"{' or '.join(forms)} is missing")
        if problems := two_form_problems(self.settings()):
            raise ValueError(problems[0])
        return self


class LinkPart(Part):
    distance_km: Annotated[float, as_field("distance_km")]
    wavelength_nm: Annotated[float, as_field("wavelength_nm")]
    aperture_diameter_cm: Annotated[float, as_field("aperture_diameter_cm")]
    beam_width_cm: Annotated[float | None, as_field("beam_width_cm")] = None
    divergence_mrad: Annotated[float | None, as_field("divergence_mrad")] = None
    fading: Annotated[str, as_field("fading")]
    wave: Annotated[str | None, _UNLESS_PAPERS, as_field("wave")] = None
    overlap: Annotated[str | None, _UNLESS_PAPERS, as_field("overlap")] = None
    jitter_correlation: Annotated[float | None, _UNLESS_PAPERS, as_field("jitter_correlation")] = None

    @model_validator(mode="after")
    def _one_beam(self) -> Self:
        return self._one_form_of("beam_width")


class Weather(Part):
    cn2: Annotated[float, as_field("cn2")]
    visibility_km: Annotated[float | None, as_field("visibility_km")] = None
    attenuation_db_per_km: Annotated[float | None, as_field("attenuation_db_per_km")] = None

    @model_validator(mode="after")
    def _one_attenuation(self) -> Self:
        return self._one_form_of("attenuation")


class Jitter(Part):
    jitter_x_cm: JitterCm
    jitter_y_cm: JitterCm


class Boresight(Part):
    boresight_x_cm: BoresightCm
    boresight_y_cm: BoresightCm


class Case(Boresight, Jitter):
    pass


def _chunk_sizes(total: int, size: int, size_key: str) -> list[int]:
    if total > size * limits.MOST_SIMULATION_JOBS:
        raise ValueError(f"this is over the limit of {limits.MOST_SIMULATION_JOBS:,} jobs; raise {size_key}")
    return [min(size, total - start) for start in range(0, total, size)]


class Simulation(Part):
    seed: Annotated[Whole, Field(ge=0)]
    monte_carlo_samples: Samples
    monte_carlo_samples_per_job: Samples
    importance_samples: Samples

    @model_validator(mode="after")
    def _few_enough_jobs(self) -> Self:
        self.chunk_sizes()
        return self

    def chunk_sizes(self) -> list[int]:
        total, size = self.monte_carlo_samples, self.monte_carlo_samples_per_job
        return _chunk_sizes(total, size, "monte_carlo_samples_per_job")


class BruteForce(Part):
    samples: Samples
    samples_per_job: Samples

    @model_validator(mode="after")
    def _few_enough_jobs(self) -> Self:
        self.chunk_sizes()
        return self

    def chunk_sizes(self) -> list[int]:
        return _chunk_sizes(self.samples, self.samples_per_job, "samples_per_job")


class SnrRange(Part, Spaced):
    start: SnrEnd
    stop: SnrEnd
    count: Annotated[Whole, Field(ge=2, le=limits.MOST_GRID_POINTS)]

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if isinstance(self.start, float) and isinstance(self.stop, float) and self.start >= self.stop:
            raise ValueError("start must be under stop")
        return self


def _product(*choices: Any) -> list[Settings]:
    """Every combination of the choices; each is a part, or a list of parts or of dicts."""
    lists = [choice if isinstance(choice, list) else [choice] for choice in choices]
    plain = [[each.settings() if isinstance(each, Part) else each for each in options] for options in lists]
    merged = (
        {key: value for part in parts for key, value in part.items()} for parts in itertools.product(*plain)
    )
    return list({str(case): case for case in merged}.values())


def _each(name: str, grid: Any) -> list[Settings]:
    return [{name: value} for value in grid_values(grid)]


def _both_jitters(grid: Any) -> list[Settings]:
    return [{"jitter_x_cm": value, "jitter_y_cm": value} for value in grid_values(grid)]


class Curves(Part):
    snr_db: SnrRange
    lowest_outage: Annotated[float, Field(ge=1e-30, le=0.01)]
    simulate_every: Annotated[Whole, Field(ge=1)]


class PapersCurves(Curves):
    split_snr_range: bool


class Fig2(PapersCurves):
    jitters: Annotated[list[Jitter], Few]
    boresight: Boresight

    def links(self) -> list[Settings]:
        return _product(self.jitters, self.boresight)


class Fig3(Part):
    distance_km: Annotated[Any, as_grid("distance_km")]
    jitters: Annotated[list[Jitter], Few]
    boresights: Annotated[list[Boresight], Few]

    def links(self) -> list[Settings]:
        return _product(self.jitters, self.boresights, _each("distance_km", self.distance_km))


class Fig4(Part):
    jitter_x_cm: Annotated[Any, as_grid("jitter_x_cm")]
    jitter_y_cm: Annotated[Any, as_grid("jitter_y_cm", MOST_CURVES)]
    boresight: Boresight
    refit_alpha_beta: Annotated[Any, as_grid(None)]
    refit_jitter_cm: Annotated[JitterCm, Field(gt=0)]

    @model_validator(mode="after")
    def _enough_to_fit(self) -> Self:
        if len(self.refit_alpha_beta) < 3:
            raise ValueError("refit_alpha_beta needs three values or more to fit a quadratic")
        return self

    def links(self) -> list[Settings]:
        return _product(
            _each("jitter_y_cm", self.jitter_y_cm), _each("jitter_x_cm", self.jitter_x_cm), self.boresight
        )


class Fig5(PapersCurves):
    beam_width_cm: Annotated[Any, as_grid("beam_width_cm", MOST_CURVES)]
    jitter: Jitter
    boresight: Boresight

    def links(self) -> list[Settings]:
        return _product(_each("beam_width_cm", self.beam_width_cm), self.jitter, self.boresight)


class Fig6(Part):
    jitter_x_cm: Annotated[JitterCm, Field(gt=0)]
    jitter_ratio: Annotated[Any, as_grid(None)]
    boresights: Annotated[list[Boresight], Few]

    def links(self) -> list[Settings]:
        jitters = [
            {"jitter_ratio": ratio, "jitter_x_cm": self.jitter_x_cm, "jitter_y_cm": ratio * self.jitter_x_cm}
            for ratio in grid_values(self.jitter_ratio)
        ]
        return _product(self.boresights, jitters)


class Fig7(Part):
    boresight_x_cm: Annotated[Any, as_grid("boresight_x_cm")]
    boresight_y_cm: Annotated[Any, as_grid("boresight_y_cm", MOST_CURVES)]
    jitters: Annotated[list[Jitter], Few]

    def links(self) -> list[Settings]:
        boresights = (
            _each("boresight_y_cm", self.boresight_y_cm),
            _each("boresight_x_cm", self.boresight_x_cm),
        )
        return _product(self.jitters, *boresights)


class Figures(Part):
    fig2: Fig2
    fig3: Fig3
    fig4: Fig4
    fig5: Fig5
    fig6: Fig6
    fig7: Fig7


class ExactLoss(Part):
    target_outage: Annotated[float | None, as_field("target_outage")] = None


class ExactOptimum(Part):
    target_outage: Annotated[Any, as_grid("target_outage", 500)]
    cases: Annotated[list[Case], Few]

    def links(self) -> list[Settings]:
        return _product(self.cases)


class ClosedForm(Part):
    alpha_beta: Annotated[Any, as_grid(None)]
    jitter_cm: Annotated[JitterCm, Field(gt=0)]


class Regimes(Part):
    jitter_cm: Annotated[Any, as_grid("jitter_x_cm", 200)]
    boresights: Annotated[list[Boresight], Few]
    outage: Annotated[Any, as_grid("target_outage", 50)]

    @model_validator(mode="after")
    def _enough_for_a_slope(self) -> Self:
        if len(self.outage) < 2:
            raise ValueError("outage needs two values or more to give a slope")
        return self

    def links(self) -> list[Settings]:
        return _product(self.boresights, _both_jitters(self.jitter_cm))


class AsymptoteError(Part):
    beam_width_cm: Annotated[Any, as_grid("beam_width_cm", 300)]
    jitter_cm: Annotated[Any, as_grid("jitter_x_cm", 300)]
    target_outage: Annotated[Any, as_grid("target_outage", MOST_CURVES)]

    def links(self) -> list[Settings]:
        return _product(_each("beam_width_cm", self.beam_width_cm), _both_jitters(self.jitter_cm))


class FadingLaws(Curves):
    case: Case

    def links(self) -> list[Settings]:
        return _product(_each("fading", ["exponentiated_weibull", "gamma_gamma", "lognormal"]), self.case)


class BerCapacity(Part):
    jitters: Annotated[list[Jitter], Few]
    boresight: Boresight
    modulation: Annotated[str, as_field("modulation")]
    threshold_snr_db: Annotated[float, as_field("threshold_snr_db")]
    snr_db: SnrRange
    lowest_ber: Annotated[float, Field(ge=1e-30, le=0.01)]
    simulate_every: Annotated[Whole, Field(ge=1)]
    samples: Samples

    def links(self) -> list[Settings]:
        return _product(self.jitters, self.boresight, [self.settings("modulation", "threshold_snr_db")])


class Sensitivity(Part):
    case: Case
    spread: Annotated[float, Field(gt=0, le=0.9)]
    target_outage: Annotated[float, as_field("target_outage")]
    draws: Literal[256, 512, 1024, 2048, 4096, 8192, 16384]

    def links(self) -> list[Settings]:
        return _product(self.case)


class FormulaErrors(Part):
    rytov_variance: Annotated[Any, as_grid(None, 100)]
    aperture_fresnel_scales: Annotated[Any, as_grid(None, 100)]
    probability: Annotated[float, as_field("target_outage")]

    def links(self) -> list[Settings]:
        return [{}]


class Beyond(Part):
    exact_optimum: ExactOptimum
    closed_form: ClosedForm
    regimes: Regimes
    asymptote_error: AsymptoteError
    fading_laws: FadingLaws
    ber_capacity: BerCapacity
    sensitivity: Sensitivity
    formula_errors: FormulaErrors


class WaveOptics(Part):
    seed: Annotated[Whole, Field(ge=0)]
    samples: Samples
    check_samples: Samples
    rytov_variance: Annotated[Any, as_grid(None, 40)]
    sweep_samples: Samples
    memory_mb: Annotated[Whole, Field(ge=250, le=10**6)]
    inner_scale_mm: Annotated[float | None, Field(ge=0, le=100)] = None
    outer_scale_m: Annotated[float | None, Field(ge=0.1, le=1e4)] = None


RytovVariances = Annotated[
    list[Annotated[float, Field(ge=1e-3, le=limits.STRONGEST_TABULATED_RYTOV_VARIANCE)]],
    Field(min_length=1, max_length=40),
]


class FadingTableRun(Part):
    seed: Annotated[Whole, Field(ge=0)]
    rytov_variance: RytovVariances
    check_rytov_variance: RytovVariances
    effort: Annotated[float, Field(gt=0, le=10)]

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        every = self.rytov_variance + self.check_rytov_variance
        if len(set(every)) < len(every):
            raise ValueError(
                "a Rytov variance stands twice, but a check must be kept out of the fit; drop one"
            )
        return self


class BeamSimulationRun(Part):
    seed: Annotated[Whole, Field(ge=0)]
    effort: Annotated[float, Field(gt=0, le=100)]


class Config(Part):
    link: LinkPart
    weathers: Annotated[dict[Annotated[str, Field(min_length=1)], Weather], Few]
    simulation: Simulation
    figures: Figures
    exact_loss: ExactLoss
    beyond: Beyond
    brute_force: BruteForce
    wave_optics: WaveOptics
    fading_table: FadingTableRun
    beam_simulation: BeamSimulationRun
    printed: dict[str, Files]
    studies: list[str]

    @field_validator("printed")
    @classmethod
    def _of_known_figures(cls, printed: dict[str, list[str]]) -> dict[str, list[str]]:
        for name in printed:
            if name not in Figures.model_fields:
                raise ValueError(f"{name!r:.40} is unknown; use one of {', '.join(Figures.model_fields)}")
        return printed

    def _links(self, section: Any) -> Settings:
        weathers = [[name, weather.settings()] for name, weather in self.weathers.items()]
        shown = weathers[:1] if isinstance(section, Regimes | AsymptoteError) else weathers
        settings = {"link": self.link.settings(), "weathers": shown, "cases": section.links()}
        if isinstance(section, Curves):
            settings["snr_db"] = section.snr_db.settings("start", "stop") | section.settings("lowest_outage")
        if isinstance(section, PapersCurves):
            settings |= section.settings("split_snr_range")
        return settings

    def _simulated(self, section: Curves, samples: int) -> Settings:
        grid = section.snr_db.settings("count") | section.settings("simulate_every")
        return grid | {"seed": self.simulation.seed, "samples": samples}

    def _curves(self) -> dict[str, Curves]:
        return {name: section for name, section in self.figures if isinstance(section, Curves)}

    def links_by_figure(self) -> dict[str, Settings]:
        return {name: self._links(section) for name, section in self.figures}

    def curve_grids(self) -> dict[str, Settings]:
        return {name: section.snr_db.settings("count") for name, section in self._curves().items()}

    def importance_jobs(self) -> dict[str, Settings]:
        samples = self.simulation.importance_samples
        return {name: self._simulated(section, samples) for name, section in self._curves().items()}

    def monte_carlo_chunks(self) -> dict[tuple[str, int], Settings]:
        return {
            (name, chunk): self._simulated(section, samples) | {"chunk": chunk}
            for name, section in self._curves().items()
            for chunk, samples in enumerate(self.simulation.chunk_sizes())
        }

    def monte_carlo_totals(self) -> dict[str, Settings]:
        """The settings of each job that adds up chunks. They hold the count, so that dropping one is seen."""
        return {name: {"chunks": len(self.simulation.chunk_sizes())} for name in self._curves()}

    def brute_force_chunks(self) -> dict[tuple[str, int], Settings]:
        """Each chunk has its samples for the deep points, and an even share of those for the shallow ones."""
        sizes = self.brute_force.chunk_sizes()
        shallow = [
            len(range(chunk, self.simulation.monte_carlo_samples, len(sizes))) for chunk in range(len(sizes))
        ]
        return {
            (name, chunk): self._simulated(section, samples)
            | {"chunk": chunk, "shallow_samples": shallow[chunk]}
            for name, section in self._curves().items()
            for chunk, samples in enumerate(sizes)
        }

    def beyond_jobs(self) -> dict[str, Settings]:
        beyond, samples = self.beyond, self.simulation.importance_samples
        own = {
            "exact_optimum": beyond.exact_optimum.settings("target_outage"),
            "regimes": beyond.regimes.settings("outage") | {"seed": self.simulation.seed, "samples": samples},
            "asymptote_error": beyond.asymptote_error.settings("target_outage"),
            "fading_laws": self._simulated(beyond.fading_laws, samples),
            "ber_capacity": beyond.ber_capacity.settings("snr_db", "lowest_ber", "simulate_every", "samples")
            | {"seed": self.simulation.seed},
            "sensitivity": beyond.sensitivity.settings("spread", "target_outage", "draws")
            | {"seed": self.simulation.seed},
            "formula_errors": beyond.formula_errors.settings(),
        }
        return {name: self._links(getattr(beyond, name)) | settings for name, settings in own.items()}
