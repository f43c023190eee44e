"""Commands and Python calls whose answers every release must keep.

Run with a release's own Python, in its checkout after `make`, this writes the archive for the version that
it is given: that release's config, examples and tables, and its answers.
"""

import dataclasses
import json
import pickle
import sys
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
from support import command

import fso_outage

WEATHER = "time,visibility_km,cn2\n" + "".join(
    f"2020-01-{1 + hour // 24:02} {hour % 24:02}:00,{0.3 + hour % 17},{1 + hour % 5}e-14\n"
    for hour in range(96)
)
TABLE = "outage examples/links.csv --preset moderate --sensitivity-dbm -34"
FIRST_COMMANDS = [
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
FIRST_CALLS = [
    "outage_probability(Link.preset('moderate', jitter_x_cm=[10, 35, 90]), snr_db=90)",
    "outage_probability(Link.preset('strong'), np.linspace(40, 120, 81), full_output=True)",
    "outage_probability(Link.preset('strong'), np.linspace(55, 70, 31), method='monte-carlo', "
    "samples=1e5, seed=1)",
    "required_snr_db(Link.preset('strong').replace(divergence_mrad=0.5), target_outage=[1e-3, 1e-9])",
    "optimum_beam_width(Link.preset('moderate', distance_km=[[2], [3]]), 1e-6)",
    "optimum_beam_width(Link.preset('moderate', sensitivity_dbm=-30), 1e-6, full_output=True)",
    "availability('site.csv', Link.preset('moderate', distance_km=1, snr_db=80), 0.9, max_hold_hours=2)",
]
HARDWARE = "--preset moderate --distance-km 1 --transmit-power-dbm 10 --sensitivity-dbm -34"
SHAPES = "--fading-alpha 4.2 --fading-beta 2 --phi 1.5,inf --threshold-snr-db 5"
REAL_BEAM = "--preset strong --wave spherical --overlap exact --beam-width-cm 25 --jitter-correlation 0.4"
SECOND_COMMANDS = [
    f"outage {SHAPES} --fading gamma_gamma,fisher_snedecor --mean-snr-db 20,40 --method exact,asymptotic",
    f"ber {SHAPES} --fading malaga --scatter-fraction 0.2 --mean-snr-db 30 --modulation ook,dpsk",
    f"capacity {SHAPES} --fading gamma_gamma --mean-snr-db 10 --detection direct,heterodyne",
    f"outage {REAL_BEAM} --snr-db 80 --method exact,monte-carlo,importance --samples 2e4 --seed 5",
    f"ber {SHAPES} --fading gamma_gamma --mean-snr-db 15 --method monte-carlo,importance --samples 2e4",
    f"capacity {HARDWARE} --threshold-snr-db 5 --optics-loss-db 2 --method monte-carlo --samples 2e4",
    f"outage {HARDWARE} --fog-model kruse --precipitation-mm-per-hour 5 --method importance --samples 2e4",
    "outage --scintillation-index 0.3 --fading lognormal --phi-x 2 --phi-y 3 --mean-snr-db 20"
    " --threshold-snr-db 5 --method monte-carlo --samples 2e4",
    "outage --rytov-variance 1.6 --averaging none --fading gamma_gamma --phi 2 --mean-snr-db 30"
    " --threshold-snr-db 5 --method importance --samples 2e4",
    "parameters --preset moderate --wave plane,spherical --fading exponentiated_weibull,gamma_gamma",
    "parameters --rytov-variance 1.6 --averaging none",
    "design --preset moderate --target-outage 1e-6 --threshold-snr-db 5 --detection direct,heterodyne",
    "design --preset moderate --target-outage 1e-3 --overlap exact --jitter-cm 2",
    "budget examples/datasheet.csv --distance-km 0.8 --visibility-km 2 --cn2 5e-14 --wave spherical"
    " --jitter-mrad 0.15 --target-outage 1e-6",
    f"budget {HARDWARE}",
    f"availability site.csv {HARDWARE} --fog-model kruse --wave spherical --target-availability 0.9",
    "fit log.csv --dark-level 0.1 --sample-rate-hz 100",
    "fit log.csv --x-column x --y-column y --cm-per-unit 2 --aim-x 0 --aim-y 0",
]
FRAME = "pd.DataFrame({'name': ['a', 'b'], 'cn2': [1e-14, 5e-14], 'jitter_cm': [10, 40]}).assign(**PATH)"
SECOND_CALLS = [
    "bit_error_rate(Link.preset('moderate', mean_snr_db=[10, 30]), full_output=True)",
    "ergodic_capacity(Link.preset('moderate', mean_snr_db=[[10], [30]], jitter_cm=[0, 50]))",
    "link_parameters(Link.preset('strong', distance_km=[1, 3]))",
    "link_budget(Link.preset('strong', transmit_power_mw=100, sensitivity_dbm=-34), 1e-6)",
    f"outage_probability({FRAME}, 80)",
    f"required_snr_db({FRAME}, [1e-3, 1e-6])",
    f"optimum_beam_width({FRAME}, 1e-6)",
    f"link_parameters({FRAME})",
    "fit_fading(pd.read_csv('log.csv').power, dark_level=0)",
    "equations.scintillation_index(1.5, 0.1, 3000, 1.55e-6)",
]
# Bookmarks of the explorer.
ADDRESSES = [
    "/view?distance_km=3&wavelength_nm=1550&aperture_diameter_cm=10&cn2=2e-14&visibility_km=4"
    "&beam_width_cm=200&jitter_cm=35&snr_db=90&target_outage=1e-06&metric=outage&against=distance_km&stop=6",
    "/view?fading=gamma_gamma&fading_alpha=4.2&fading_beta=1.4&phi=2&mean_snr_db=20&metric=ber"
    "&against=mean_snr_db&pin=fading%3Dlognormal%26scintillation_index%3D0.2%26phi%3Dinf%26mean_snr_db%3D20",
]
COMMANDS = FIRST_COMMANDS + SECOND_COMMANDS
QUESTIONS = {
    "0.1.0": FIRST_COMMANDS + FIRST_CALLS,
    "0.2.0": COMMANDS + FIRST_CALLS + SECOND_CALLS + ADDRESSES,
}
STUDIES = {"0.1.0": ("reach", "aperture", "tracking"), "0.2.0": ("reach", "aperture", "tracking", "ber")}
# Each link is used before it is pickled, since a link keeps what it has worked out.
PICKLED = [
    "Link.preset('moderate', snr_db=[80, 90])",
    "Link(fading_alpha=4, fading_beta=2, phi=2, mean_snr_db=30, threshold_snr_db=5)",
    "outage_probability(Link.preset('strong'), 90, full_output=True)",
]
_PATH = {"distance_km": 2, "wavelength_nm": 850, "aperture_diameter_cm": 8, "visibility_km": 9}


def _write_inputs():
    Path("site.csv").write_text(WEATHER)
    # Evenly spread values in a scrambled order, which need no random generator.
    shares = (np.arange(1, 2001)[:, None] * np.sqrt([2, 3, 5, 7])) % 1
    power = 0.1 + np.log(shares[:, 0]) * np.log(shares[:, 1] * shares[:, 2]) + shares[:, 3]
    rows = (f"{each:.5f},{x - y:.5f},{x + y:.5f}" for each, (x, y) in zip(power, shares[:, :2], strict=True))
    Path("log.csv").write_text("\n".join(["power,x,y", *rows]))


def evaluated(call):
    names = {name: getattr(fso_outage, name) for name in (*fso_outage.__all__, "equations")}
    with warnings.catch_warnings(action="ignore"):
        return eval(call, names | {"np": np, "pd": pd, "PATH": _PATH | {"beam_width_cm": 150}})


def _on_the_page(address):
    from fso_outage.explorer.app import create_app
    from fso_outage.explorer.start import starting_state

    client = create_app(starting_state(None, {})[0]).test_client()
    view = client.get(address, base_url="http://127.0.0.1").json["view"]
    curves = {f"curve {each['pin']}": each["exact"] for each in view["curves"]}
    return {"value": [view["value"]], "axis": view["axis"]["values"], **curves}


def answer(question):
    """Each column's or field's values, in order. The folder must hold examples/."""
    _write_inputs()
    if question in ADDRESSES:
        return _on_the_page(question)
    if question in COMMANDS:
        outcome = command(*question.split())
        rows = json.loads(outcome.out) if "json" in question else outcome.rows
        return {name: [row[name] for row in rows] for name in rows[0]}
    result = evaluated(question)
    if dataclasses.is_dataclass(result):
        result = vars(result)
    elif not isinstance(result, dict | pd.DataFrame):
        result = {"": result}
    return {name: np.ravel(values).tolist() for name, values in result.items()}


def _pickled(call):
    value = evaluated(call)
    if isinstance(value, fso_outage.Link):
        fso_outage.outage_probability(value, full_output=True)
    return pickle.dumps(value)


if __name__ == "__main__":
    version, path = sys.argv[1:]
    for study in STUDIES[version]:
        assert command("study", f"examples/{study}.yaml").status == 0
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("answers.json", json.dumps({each: answer(each) for each in QUESTIONS[version]}))
        for number, call in enumerate(PICKLED):
            archive.writestr(f"{number}.pickle", _pickled(call))
        for path in sorted([Path("config.yaml"), *Path("examples").iterdir(), *Path("results").rglob("*.*")]):
            if path.name != "provenance.json":
                archive.write(path)
