"""Fig. 1: our own drawing of the beam on the receiver plane."""

from pathlib import Path
from typing import Any

from matplotlib.patches import Circle, Ellipse

from fso_outage import plotting

# Drawing units, chosen for clarity and not to scale.
BORESIGHT, JITTER, CENTRE = (1.7, 0.9), (0.95, 0.5), (1.25, 1.95)
APERTURE_RADIUS, BEAM_WIDTH = 0.5, 3.0


def fig1(settings: dict[str, Any], *, images: list[Path]) -> None:
    blue, orange = plotting.COLOURS[:2]
    with plotting.figure(images, height=4.0, width=4.6) as drawing:
        axes = drawing.subplots()
        axes.set(aspect="equal", xlim=(-2.3, 5.1), ylim=(-1.6, 5.3))
        axes.axis("off")

        def arrow(start: tuple[float, float], end: tuple[float, float], colour: str = "black") -> None:
            style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
            axes.annotate("", end, start, arrowprops=style)

        axes.add_patch(
            Circle(CENTRE, BEAM_WIDTH, facecolor="#E4F0F8", edgecolor=blue, label="Beam, out to 1/e²")
        )
        axes.add_patch(Circle((0, 0), APERTURE_RADIUS, facecolor="0.7", edgecolor="black", label="Aperture"))
        jitter_style: dict[str, Any] = {"fill": False, "edgecolor": orange, "linestyle": "--"}
        axes.add_patch(Ellipse(BORESIGHT, 2 * JITTER[0], 2 * JITTER[1], label="Jitter", **jitter_style))
        (x, y), (cx, cy) = BORESIGHT, CENTRE
        axes.plot([x, x, 0], [0, y, y], ":", color="0.3", linewidth=0.8)
        axes.plot(x, y, "s", color=orange, label="Boresight (mean centre)")
        axes.plot(cx, cy, "o", color=blue, label="Beam centre at one instant")
        arrow((-2.2, 0), (4.8, 0))
        arrow((0, -1.5), (0, 5.2))
        arrow((0, 0), CENTRE)
        arrow((0, 0), (-0.707 * APERTURE_RADIUS, 0.707 * APERTURE_RADIUS))
        arrow(CENTRE, (cx + 0.8 * BEAM_WIDTH, cy + 0.6 * BEAM_WIDTH), blue)
        arrow(BORESIGHT, (x + JITTER[0], y), orange)
        arrow(BORESIGHT, (x, y + JITTER[1]), orange)
        symbols = {
            "x": (4.8, -0.25),
            "y": (-0.22, 5.1),
            "r": (0.62, 1.35),
            "a": (-0.55, 0.45),
            r"\omega_z": (2.35, 3.1),
            r"\mu_x": (x, -0.25),
            r"\mu_y": (-0.28, y),
            r"\sigma_x": (x + 1.22, y),
            r"\sigma_y": (x + 0.2, y + 0.72),
        }
        for symbol, place in symbols.items():
            axes.text(*place, f"${symbol}$", ha="center", va="center", fontsize=12)
        entries = axes.get_legend_handles_labels()[0]
        plotting.legend_below(drawing, entries[:3], entries[3:])
