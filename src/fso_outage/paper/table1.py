"""Table I, from the links of Fig. 2, and the derived parameters in each weather."""

from pathlib import Path
from typing import Any

from fso_outage.io.files import write_text
from fso_outage.io.tables.stored import read_frame
from fso_outage.io.writing import markdown_table
from fso_outage.link.schema.fields import CM, MRAD
from fso_outage.paper.digits import write_result
from fso_outage.paper.points import channel_of

HEADER = ("Parameter", "Symbol", "Value")


def _rows(parameters: Path) -> list[tuple[str, str, str, str, float, str]]:
    """Each row's name, label, symbol in text and in LaTeX, value and unit."""
    links = read_frame(parameters)
    channel, first = channel_of(links), links.iloc[0]
    width, errors = channel.beam_width[0], channel.pointing_errors
    jitter = max(errors.jitter_x.max(), errors.jitter_y.max())
    boresight = max(abs(errors.boresight_x).max(), abs(errors.boresight_y).max())
    per_mrad, at = channel.path.distance[0] * MRAD, f"at {first.distance_km:g} km"
    return [
        ("distance_km", "Link distance", "d_SD", "d_{SD}", first.distance_km, "km"),
        ("wavelength_nm", "Wavelength", "λ", r"\lambda", first.wavelength_nm, "nm"),
        (
            "aperture_diameter_cm",
            "Receiver aperture diameter",
            "D = 2a",
            "D = 2a",
            first.aperture_diameter_cm,
            "cm",
        ),
        ("divergence_mrad", "Divergence half angle at 1/e²", "θ_z", r"\theta_z", width / per_mrad, "mrad"),
        ("beam_width_cm", f"Beam width {at}", "ω_z", r"\omega_z", width / CM, "cm"),
        ("jitter_mrad", "Largest jitter angle", "θ_s", r"\theta_s", jitter / per_mrad, "mrad"),
        ("jitter_cm", f"Largest jitter {at}", "σ_x, σ_y", r"\sigma_x, \sigma_y", jitter / CM, "cm"),
        ("boresight_mrad", "Largest boresight angle", "θ_b", r"\theta_b", boresight / per_mrad, "mrad"),
        ("boresight_cm", f"Largest boresight {at}", "μ_x, μ_y", r"\mu_x, \mu_y", boresight / CM, "cm"),
    ]


def write(
    settings: dict[str, Any], *, parameters: Path, csv: Path, markdown: Path, latex: Path, derived: Path
) -> None:
    names, labels, symbols, latex_symbols, values, units = zip(*_rows(parameters), strict=True)
    write_result(csv, {"name": names, "parameter": labels, "symbol": symbols, "value": values, "unit": units})
    shown = [f"{value:.{3 if value < 1 else 6}g} {unit}" for value, unit in zip(values, units, strict=True)]
    write_text(markdown, markdown_table(HEADER, zip(labels, symbols, shown, strict=True)))
    body = [
        rf"{label.replace('1/e²', '$1/e^2$')} & ${symbol}$ & {value} \\"
        for label, symbol, value in zip(labels, latex_symbols, shown, strict=True)
    ]
    lines = [r"\begin{tabular}{lll}", r"\hline", " & ".join(HEADER) + r" \\", r"\hline", *body, r"\hline"]
    write_text(latex, "\n".join([*lines, r"\end{tabular}", ""]))
    weathers = read_frame(parameters).drop_duplicates("weather")
    write_result(derived, weathers.filter(regex="^(?!jitter|boresight|phi|first|last)"))
