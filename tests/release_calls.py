"""Commands and Python calls whose answers every release must keep.

Run with a release's own Python, in its checkout after `make`, this writes the archive that it is given:
that release's config, examples and tables, and its answers.
"""

import dataclasses
import json
import sys
import warnings
import zipfile
from pathlib import Path

import numpy as np
from support import command

import fso_outage

WEATHER = "time,visibility_km,cn2\n" + "".join(
    f"2020-01-{1 + hour // 24:02} {hour % 24:02}:00,{0.3 + hour % 17},{1 + hour % 5}e-14\n"
    for hour in range(96)
)
TABLE = "outage examples/links.csv --preset moderate --sensitivity-dbm -34"
COMMANDS = [
    "outage --preset moderate --snr-db 90",
    "outage --preset strong --snr-db 80 --fading gamma_gamma --jitter-x-mrad 0.3 --attenuation-db-per-km 1",
    "outage --preset strong --snr-db 80 --fading lognormal --format json",
    TABLE,
    TABLE + " --method asymptotic",
    TABLE + " --method importance --samples 2e4 --seed 3",
    "outage --preset moderate --snr-db 72 --method monte-carlo --samples 2e5 --seed 3",
    "design --preset strong --target-outage 1e-6 --sensitivity-dbm -34",
    "design examples/links.csv --preset moderate --target-outage 1e-3 --sensitivity-dbm -34",
    "availability site.csv --preset moderate --distance-km 1 --transmit-power-dbm 10 --sensitivity-dbm -34"
    " --target-availability 0.9",
]
CALLS = [
    "outage_probability(Link.preset('moderate', jitter_x_cm=[10, 35, 90]), snr_db=90)",
    "outage_probability(Link.preset('strong'), np.linspace(40, 120, 81), full_output=True)",
    "outage_probability(Link.preset('strong'), np.linspace(55, 70, 31), method='monte-carlo', "
    "samples=1e5, seed=1)",
    "required_snr_db(Link.preset('strong').replace(divergence_mrad=0.5), target_outage=[1e-3, 1e-9])",
    "optimum_beam_width(Link.preset('moderate', distance_km=[[2], [3]]), 1e-6)",
    "optimum_beam_width(Link.preset('moderate', sensitivity_dbm=-30), 1e-6, full_output=True)",
    "availability('site.csv', Link.preset('moderate', distance_km=1, snr_db=80), 0.9, max_hold_hours=2)",
]


def answer(question):
    """Each column's or field's values, in order. The folder must hold examples/."""
    Path("site.csv").write_text(WEATHER)
    if question in COMMANDS:
        outcome = command(*question.split())
        rows = json.loads(outcome.out) if "json" in question else outcome.rows
        return {name: [row[name] for row in rows] for name in rows[0]}
    with warnings.catch_warnings(action="ignore"):
        result = eval(question, {"np": np} | {name: getattr(fso_outage, name) for name in fso_outage.__all__})
    fields = vars(result) if dataclasses.is_dataclass(result) else result
    return {
        name: np.ravel(values).tolist()
        for name, values in (fields if type(fields) is dict else {"": fields}).items()
    }


if __name__ == "__main__":
    for study in ("reach", "aperture", "tracking"):
        assert command("study", f"examples/{study}.yaml").status == 0
    with zipfile.ZipFile(sys.argv[1], "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "answers.json", json.dumps({each: answer(each) for each in COMMANDS + CALLS}, indent=1)
        )
        for path in sorted([Path("config.yaml"), *Path("examples").iterdir(), *Path("results").rglob("*.*")]):
            if path.name != "provenance.json":
                archive.write(path)
