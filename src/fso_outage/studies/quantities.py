"""What a study can compute: each quantity's task, its columns and roughly its cost."""

from dataclasses import dataclass

from fso_outage.link.schema import Task, tasks


@dataclass(frozen=True)
class Quantity:
    """The first column is the one that is plotted unasked. `seconds` a point only sizes the chunks."""

    task: Task
    columns: tuple[str, ...]
    seconds: float


QUANTITIES = {
    "parameters": Quantity(
        tasks.PARAMETERS,
        (
            *("scintillation_index", "rytov_variance", "coherence_radius_mm", "aperture_averaging"),
            *("alpha", "beta", "eta", "tail_exponent", "path_loss", "path_attenuation_db_per_km"),
            *("collected_fraction", "equivalent_beam_width_cm", "phi_x_squared", "phi_y_squared"),
        ),
        4e-5,
    ),
    "outage": Quantity(tasks.OUTAGE, ("outage", "outage_error"), 2e-4),
    "ber": Quantity(tasks.BER, ("ber", "ber_error"), 3e-4),
    "capacity": Quantity(tasks.CAPACITY, ("capacity", "capacity_error"), 3e-4),
    "losses": Quantity(
        tasks.LOSSES,
        ("pointing_loss_db", "boresight_loss_db", "geometric_loss_db", "coding_gain_db"),
        2e-5,
    ),
    "diversity_order": Quantity(tasks.DIVERSITY, ("diversity_order",), 1e-5),
    "required_snr_db": Quantity(
        tasks.REQUIRED_LEVEL,
        ("required_snr_db", "required_transmit_power_dbm", "required_mean_snr_electrical_db"),
        1.5e-3,
    ),
    "optimum_beam_width": Quantity(
        tasks.DESIGN,
        (
            *(
                "optimum_beam_width_cm",
                "optimum_divergence_mrad",
                "optimum_required_snr_db",
                "optimum_transmit_power_dbm",
                "optimum_mean_snr_electrical_db",
            ),
            *(
                "on_constraint",
                "paper_beam_width_cm",
                "paper_required_snr_db",
                "saved_db",
                "eq24_beam_width_cm",
            ),
        ),
        2e-2,
    ),
    "budget": Quantity(
        tasks.BUDGET,
        (
            *(
                "margin_optical_db",
                "longest_distance_km",
                "optics_loss_optical_db",
                "geometric_loss_optical_db",
            ),
            *("atmospheric_loss_optical_db", "received_power_dbm", "steady_margin_optical_db"),
            *("fade_allowance_optical_db", "beam_width_at_longest_cm"),
        ),
        5e-3,
    ),
    # The weather file may supply the turbulence and the attenuation; that is checked once it is read.
    "availability": Quantity(
        tasks.OUTAGE,
        (
            *("unavailability", "availability", "downtime_hours_per_year", "attenuation_hours_per_year"),
            *("fading_and_pointing_hours_per_year", "hours_used", "hours_missing"),
        ),
        2e-2,
    ),
}
# Those that are computed by a `method`.
METRICS = ("outage", "ber", "capacity")
