"""The links whose model is set beside wave optics, and the files of that run."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from fso_outage.io.trees import Tree
from fso_outage.paper.chunked_runs import ChunkedRun
from fso_outage.paper.config import BeamSimulationRun

FOLDER = "results/beam_simulation"
CHUNKS_A_CASE, ROWS_A_CHUNK = 4, 50
# Their realisations hold many samples and few.
_REALISATIONS = {"downlink": 400, "uplink": 20_000, "horizontal": 20_000}


class Case(NamedTuple):
    """A link, and the apertures behind which it is seen. `finer` refines the grid and the screens."""

    path: str
    link: dict[str, Any]
    apertures_cm: tuple[float, ...]
    finer: float = 1.0


def _slant(direction: str, elevation_deg: float, waist_cm: float, finer: float = 1.0) -> Case:
    link = {"altitude_km": 500.0, "elevation_deg": elevation_deg, "direction": direction}
    link |= {"ground_cn2": 1.7e-14, "wind_m_per_s": 21.0, "wavelength_nm": 1550.0, "beam_waist_cm": waist_cm}
    return Case(direction, link, (10.0, 40.0) if direction == "downlink" else (1.0,), finer)


def _horizontal(cn2: float, waist_cm: float, finer: float = 1.0, **focus: float) -> Case:
    link = {"distance_km": 2.0, "cn2": cn2, "wavelength_nm": 1550.0, "beam_waist_cm": waist_cm}
    return Case("horizontal", link | focus, (2.5, 10.0), finer)


# A case takes its seed from its place here.
CASES = (
    *(_slant("downlink", elevation, 1.0) for elevation in (30.0, 20.0, 13.0, 10.0, 5.0)),
    _slant("downlink", 20.0, 1.0, finer=1.5),
    *(_slant("uplink", 30.0, waist) for waist in (1.25, 2.0, 3.0, 4.5, 6.5, 12.5)),
    _slant("uplink", 30.0, 4.5, finer=1.5),
    _slant("uplink", 15.0, 2.0),
    *(_horizontal(cn2, 2.5) for cn2 in (2e-15, 4e-15, 8e-15, 1.6e-14, 3e-14)),
    _horizontal(8e-15, 2.5, finer=1.5),
    _horizontal(8e-15, 2.5, focus_km=2.0),
    _horizontal(2e-15, 5.0),
    *(_horizontal(cn2, 1.0) for cn2 in (8e-15, 3e-14)),
    # These place the warnings' bounds, for a waist and for a receiver that averages nothing.
    *(_slant("uplink", *each) for each in ((30.0, 2.5), (24.0, 2.0), (20.0, 1.5), (15.0, 1.3))),
    *(_slant("downlink", elevation, 1.0)._replace(apertures_cm=(2.5,)) for elevation in (30.0, 20.0, 13.0)),
)


@dataclass(frozen=True)
class BeamSimulationPlan(ChunkedRun):
    options: BeamSimulationRun
    scratch: str

    table = f"{FOLDER}/beam_simulation.csv"
    figure = f"{FOLDER}/beam_simulation.png"
    memory_mb = 1000

    @property
    def results(self) -> list[str]:
        return [self.table, self.figure]

    @property
    def chunk_minutes(self) -> int:
        return 10 + round(10 * self.options.effort)

    def _chunks_of(self, number: int) -> dict[str, Tree]:
        case = CASES[number]
        wanted = _REALISATIONS[case.path] * self.options.effort / (CHUNKS_A_CASE * ROWS_A_CHUNK)
        shared = case._asdict() | {"realisations_a_row": max(round(wanted), 1)}
        return {
            f"{number}_{chunk}": shared | {"seed": [self.options.seed, number, chunk]}
            for chunk in range(CHUNKS_A_CASE)
        }

    @property
    def chunks(self) -> dict[str, Tree]:
        return {name: each for number in range(len(CASES)) for name, each in self._chunks_of(number).items()}

    @property
    def table_settings(self) -> Tree:
        cases = [
            case._asdict() | {"files": self.files_of(self._chunks_of(number))}
            for number, case in enumerate(CASES)
        ]
        return {"cases": cases}
