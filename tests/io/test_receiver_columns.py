"""A table's columns for a receiver, and older tables whose own columns have such names."""

import pytest
from support import command

RECEIVER = {
    "responsivity_a_per_w": "0.9",
    "load_resistance_ohm": "1000",
    "temperature_k": "293.15",
    "bandwidth_mhz": "1250",
    "dark_current_na": "5",
    "background_power_nw": "100",
    "apd_gain": "10",
    "excess_noise_factor": "5",
    "threshold_ber": "1e-9",
}
LINK = ["--preset", "strong", "--wave", "plane", "--transmit-power-dbm", "5"]


def table(*rows):
    headers = list(dict.fromkeys(header for row in rows for header in row))
    return "\n".join(
        ",".join(line) for line in [headers, *([row.get(h, "") for h in headers] for row in rows)]
    )


def run(name, text, *flags):
    return command(name, "-", *flags, stdin=text.encode())


def renamed(name, header, cell):
    return {header: cell} | {other: value for other, value in RECEIVER.items() if other != name}


def sensitivity(text):
    return float(run("parameters", text).rows[0]["sensitivity_dbm"])


@pytest.mark.parametrize(
    ("name", "header", "cell"),
    [
        ("responsivity_a_per_w", "Responsivity (A/W)", "0.9"),
        ("responsivity_a_per_w", "Photodiode responsivity [mA/mW]", "0.9"),
        ("responsivity_a_per_w", "Responsivity (mA/W)", "900"),
        ("load_resistance_ohm", "Load resistor (kΩ)", "1"),
        ("load_resistance_ohm", "Feedback resistance (MΩ)", "0.001"),
        ("responsivity_a_per_w", "Responsivity @1550nm (A/W)", "0.9"),
        ("load_resistance_ohm", "Load resistor (mΩ)", "1e6"),
        ("load_resistance_ohm", "Load (Ohms)", "1000"),
        ("load_resistance_ohm", "Input noise current (µA rms)", "0.14225702"),
        ("temperature_k", "Temperature (°C)", "20"),
        ("temperature_k", "Temperature [K]", "293.15"),
        ("bandwidth_mhz", "Rx bandwidth (GHz)", "1.25"),
        ("bandwidth_mhz", "bandwidth_hz", "1.25e9"),
        ("dark_current_na", "Dark current (A)", "5e-9"),
        ("dark_current_na", "dark_current_pa", "5000"),
        ("background_power_nw", "Background power (dBm)", "-40"),
        ("background_power_nw", "Background light (µW)", "0.1"),
        ("apd_gain", "Multiplication factor", "10"),
        ("excess_noise_factor", "Excess noise factor F", "5"),
        ("threshold_ber", "BER threshold", "1E-09"),
    ],
)
def test_a_datasheets_header_is_read_with_its_unit(name, header, cell):
    assert sensitivity(table(renamed(name, header, cell))) == pytest.approx(sensitivity(table(RECEIVER)))


def test_units_may_stand_in_a_row_of_their_own():
    text = "Responsivity,Noise current,Threshold BER\nA/W,nA,-\n1,100,0.158655254\n"
    assert sensitivity(text) == pytest.approx(-40)


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("dark_current_na", "dark_curent_na"),
        ("dark_current_na", "Dark current"),
        ("apd_gain", "Gain"),
        ("apd_gain", "M"),
        ("apd_gain", "APD gain (dB)"),
        ("excess_noise_factor", "Excess noise index"),
        ("background_power_nw", "Sky radiance"),
        ("dark_current_na", "Id (nA)"),
        ("excess_noise_factor", "F(M)"),
        ("threshold_ber", "Target BER"),
    ],
)
def test_a_part_under_an_unclear_header_is_refused(name, header):
    assert run("outage", table(renamed(name, header, "3")), *LINK).refused(repr(header), "--keep")


@pytest.mark.parametrize(
    ("name", "header", "advice"),
    [
        ("load_resistance_ohm", "Input noise current (pA/√Hz)", "root of the bandwidth"),
        ("load_resistance_ohm", "Noise (pA/Hz^0.5)", "root of the bandwidth"),
        ("", "Noise figure (dB)", "multiply temperature_k"),
        ("apd_gain", "APD gain (dB)", "did you mean apd_gain"),
    ],
)
def test_the_advice_on_a_part_in_another_form_converts_it(name, header, advice):
    assert run("parameters", table(renamed(name, header, "4"))).refused(advice)


def test_columns_that_a_whole_link_can_spare_do_not_stop_it():
    own = {"FEC limit": "7%", "modulation": "RZ", "Responsivity (A/W)": "0.9"}
    flags = ["--preset", "strong", "--wave", "plane", "--target-outage", "1e-3"]
    outcome = run("design", table(own), *flags)
    assert outcome.rows == [command("design", *flags).rows[0] | own]
    assert "warning: standard input: 'FEC limit'" in outcome.err


OWN = {
    "temperature_k": "warm",
    "Bandwidth (MHz)": "1250",
    "Responsivity (A/W)": "0.9",
    "noise_current_na": "100",
    "threshold_ber": "<1e-9",
    "modulation_order": "3",
    "gain": "high",
    "Dark current": "5",
}


@pytest.mark.parametrize("name", ["outage", "ber", "budget"])
@pytest.mark.parametrize("in_flags", [False, True])
def test_beside_a_whole_link_such_columns_stay_the_users_own(name, in_flags):
    whole = {"sensitivity_dbm": "-34", "threshold_snr_db": "10"}
    flags = [*LINK, "--sensitivity-dbm", "-34", "--threshold-snr-db", "10"]
    outcome = run(name, table(OWN), *flags) if in_flags else run(name, table(OWN | whole), *LINK)
    assert outcome.rows == [command(name, *flags).rows[0] | OWN]
    assert "'temperature_k'" in outcome.err


def test_beside_an_snr_a_receiver_stays_the_users_own():
    flags = ["--preset", "strong", "--wave", "plane", "--snr-db", "80"]
    assert run("outage", table(OWN), *flags).rows == [command("outage", *flags).rows[0] | OWN]


def test_rows_may_mix_a_sensitivity_and_a_receiver_and_be_read_again():
    text = table(RECEIVER, {"sensitivity_dbm": "-34", "threshold_ber": "1e-9"})
    budget = run("budget", text, *LINK)
    assert [float(row["sensitivity_dbm"]) for row in budget.rows] == pytest.approx(
        [sensitivity(table(RECEIVER)), -34]
    )
    # The sensitivity among the results must not displace the receiver, whose shot noise the BER needs.
    again = run("ber", budget.out)
    assert [row["ber"] for row in again.rows] == [row["ber"] for row in run("ber", text, *LINK).rows]
    assert "same quantity" not in again.err


def test_a_receivers_budget_can_be_read_again():
    (again,) = run("ber", run("budget", table(RECEIVER), *LINK).out, "--sensitivity-dbm", "-20").rows
    assert again["ber"] == run("ber", table(RECEIVER), *LINK).rows[0]["ber"]
    assert "sensitivity_dbm" not in again
