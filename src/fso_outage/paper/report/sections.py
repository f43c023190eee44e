"""What the report says of each figure: its caption, our assumptions and its tables."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

_SIMULATION = ("simulation.seed", "simulation.monte_carlo_samples", "simulation.importance_samples")


@dataclass(frozen=True)
class Exhibit:
    """A figure of the report, with its caption and tables.

    `assumed` holds the config keys that are our choice. `digest` picks numbers from the first table.
    """

    figure: str
    title: str
    caption: str
    assumed: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    digest: Callable[[pd.DataFrame], pd.DataFrame] | None = None


def _keys(figure: str, names: str) -> tuple[str, ...]:
    return tuple(f"figures.{figure}.{name}" for name in names.split())


def _curve_tables(figure: str) -> tuple[str, ...]:
    return tuple(
        f"{stage}/{figure}" for stage in ("exact", "asymptotic", "monte_carlo", "importance", "losses")
    )


def _optimum_digest(table: pd.DataFrame) -> pd.DataFrame:
    targets = table.target_outage.unique()
    rows = table[table.target_outage.isin(targets[1::3] if len(targets) > 4 else targets)]
    return rows.filter(regex="^(weather|jitter|boresight|target|.*beam_width_cm|required_snr|saved)")


def _closed_form_digest(table: pd.DataFrame) -> pd.DataFrame:
    error = (table.closed_form_per_jitter / table.optimum_width_per_jitter - 1).abs()
    failing = table.alpha_beta.where(table.eq24_per_jitter <= table.least_width_per_jitter)
    columns = {"largest_relative_error": error, "first_alpha_beta_where_eq24_fails": failing}
    parts = pd.DataFrame(columns).groupby(table.jittering_axes)
    return parts.agg(dict(zip(columns, ("max", "min"), strict=True))).reset_index()


def _regimes_digest(table: pd.DataFrame) -> pd.DataFrame:
    jitters = table.jitter_x_cm.unique()
    shown = table.jitter_x_cm.isin(jitters[:: max(1, len(jitters) // 3)])
    rows = table[shown & (table.target_outage == table.target_outage.min())]
    return rows.filter(regex="^(jitter_x|boresight|phi|diversity|slope|simulated_slope)")


def _error_digest(table: pd.DataFrame) -> pd.DataFrame:
    error = table.groupby("target_outage", sort=False).asymptote_error_db
    return error.agg(
        least_db="min", median_db="median", most_db="max", links_with_eq20="count", links="size"
    ).reset_index()


def _laws_digest(table: pd.DataFrame) -> pd.DataFrame:
    snrs = table.snr_db.unique()
    return table[table.snr_db == snrs[len(snrs) // 2]][
        ["weather", "fading", "diversity_order", "snr_db", "outage"]
    ]


def _rates_digest(table: pd.DataFrame) -> pd.DataFrame:
    snrs = table.snr_db.unique()
    columns = ["weather", "jitter_x_cm", "jitter_y_cm", "snr_db", "ber", "capacity"]
    return table[table.snr_db == snrs[len(snrs) // 2]][columns]


_OR_EXACT = " For log-normal or absent fading, it shows the exact result at the outage on its axis."
REPLICATION = (
    Exhibit("fig1", "Fig. 1: the beam on the receiver", "Our own drawing, not to scale."),
    Exhibit(
        "fig2",
        "Fig. 2: outage for each jitter",
        "The exact curves are ours. Monte Carlo points are those of the brute-force run, if one of this "
        "config is stored. They stop where fewer than ten samples were out; importance sampling goes on "
        "below. Eq. (22) has the same slope, and lies far to the left because it has no geometric loss.",
        (*_keys("fig2", "snr_db lowest_outage simulate_every"), *_SIMULATION),
        (*_curve_tables("fig2"), "asymptotic/fig2-no_pointing"),
    ),
    Exhibit(
        "fig3",
        "Fig. 3: loss against distance",
        "Eq. (23), with the beam of Table I at every distance. It grows without bound as αβ nears φ², "
        "so a curve may leave the top of the panel. A hatched strip marks where the curves of one "
        "jitter do not exist." + _OR_EXACT,
        _keys("fig3", "distance_km jitters boresights"),
        ("losses/fig3",),
    ),
    Exhibit(
        "fig4",
        "Fig. 4: optimum beam width",
        (
            "The minimum of Eq. (23) under the paper's three constraints, and Eq. (24). "
            "Our own fit, in the table below, is over a range of αβ that we found by trying, "
            "so it does not confirm the coefficients." + _OR_EXACT
        ),
        _keys("fig4", "jitter_x_cm boresight refit_alpha_beta refit_jitter_cm"),
        ("optimisation/eq24_refit", "optimisation/fig4"),
        lambda table: table,
    ),
    Exhibit(
        "fig5",
        "Fig. 5: outage for each beam width",
        "Drawn as Fig. 2 is.",
        (*_keys("fig5", "boresight snr_db lowest_outage simulate_every"), *_SIMULATION),
        _curve_tables("fig5"),
    ),
    Exhibit(
        "fig6",
        "Fig. 6: loss against the ratio of the jitters",
        "Eq. (23), as the vertical jitter grows." + _OR_EXACT,
        _keys("fig6", "jitter_x_cm jitter_ratio boresights"),
        ("losses/fig6",),
    ),
    Exhibit(
        "fig7",
        "Fig. 7: the loss from boresight",
        "Eq. (25)." + _OR_EXACT,
        _keys("fig7", "boresight_x_cm boresight_y_cm jitters"),
        ("losses/fig7",),
    ),
)


def _beyond(name: str, title: str, caption: str, digest: Callable[[pd.DataFrame], pd.DataFrame]) -> Exhibit:
    return Exhibit(f"beyond/{name}", title, caption, (f"beyond.{name}",), (f"beyond/{name}",), digest)


BEYOND = (
    _beyond(
        "exact_optimum",
        "The best beam for a target outage",
        "The paper minimises a bound, which favours a wider beam than the exact outage does. "
        "The saving is the exact SNR needed at the paper's width less that at ours.",
        _optimum_digest,
    ),
    _beyond(
        "closed_form",
        "A closed form for the paper's optimum",
        "For a wide beam and no boresight, Eq. (23) is least at 2σ√(αβ + n/2), where n axes jitter. "
        "Eq. (24) is a local fit: at large αβ it gives a beam for which Eq. (20) does not exist.",
        _closed_form_digest,
    ),
    _beyond(
        "regimes",
        "When pointing errors dominate",
        (
            "The diversity order is min(αβ, φx², φy²)/2. "
            "Boresight slows the approach to that slope and does not change it."
        ),
        _regimes_digest,
    ),
    _beyond(
        "asymptote_error",
        "The error of the asymptote",
        "The SNR that Eq. (20) asks for, less the exact one. It grows without bound as αβ nears φ².",
        _error_digest,
    ),
    _beyond(
        "fading_laws",
        "Three fading laws",
        "Each law has the scintillation index of Eq. (5), but their tails differ. "
        "Log-normal fading has no power-law asymptote, and is meant for weak turbulence only.",
        _laws_digest,
    ),
    _beyond(
        "ber_capacity",
        "Bit error rate and capacity",
        "Fig. 2's links. The paper has neither metric. The BER falls with the same slope as outage, and the "
        "capacity is a lower bound for direct detection. "
        "Both take the noise to be independent of the signal.",
        _rates_digest,
    ),
    _beyond(
        "sensitivity",
        "Which of Table I's values matters most",
        "Each value's share of the variance of the outage's logarithm, when all are equally uncertain. "
        "The weather is held, and so are the beam and the pointing errors in cm as the distance varies.",
        lambda table: table[["weather", "field", "first_order_index", "total_index"]],
    ),
    _beyond(
        "formula_errors",
        "Where each fading formula can be trusted",
        "Each law's fade, from Cn², less that of the table that wave optics gave. The map holds for any "
        "horizontal link in Kolmogorov turbulence, and the table below is for this one.",
        lambda table: table[table.weather.fillna("") != ""],
    ),
)


WAVE_OPTICS = (
    Exhibit(
        "wave_optics/distribution",
        "The distribution of the fades",
        "The laws take their index from the formula for that wave. Each panel ends at the deepest fade that "
        "its samples resolve.",
        tables=("wave_optics/distribution", "wave_optics/summary"),
    ),
    Exhibit(
        "wave_optics/index",
        "The scintillation index, from weak to strong turbulence",
        "The first-order integral is exact in weak turbulence, and checks the simulation there.",
        tables=("wave_optics/index", "wave_optics/convergence"),
    ),
    Exhibit(
        "wave_optics/outage",
        "Fig. 2's links with the simulated fading",
        "The pointing errors and the losses are the paper's. Each curve ends where the samples do.",
        tables=("wave_optics/outage",),
    ),
)
