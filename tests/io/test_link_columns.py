"""A table's column is read as it was meant, or refused, and never left to the preset unremarked."""

import re

import pytest
from support import ROOT, command


def run(table, *more, name="outage"):
    return command(name, "-", "--preset", "moderate", *more, stdin=table.encode())


def one_column(header, value):
    return run(f'"{header}"\n{value}', "--snr-db", 90, "--sensitivity-dbm", -30)


@pytest.mark.parametrize(
    ("header", "value", "field", "expected"),
    [
        ("Range (m)", 800, "distance_km", 0.8),
        ("Link distance in miles", 1, "distance_km", 1.609344),
        ("linkRange_km", 2, "distance_km", 2),
        ("λ [µm]", 0.85, "wavelength_nm", 850),
        ("Rx aperture (in)", 4, "aperture_diameter_cm", 10.16),
        ("aperture_radius_cm", 10, "aperture_diameter_cm", 20),
        ("C_n^2 (m^-2/3)", "2.5×10⁻¹⁵", "cn2", 2.5e-15),
        ("Cn² [m⁻²ᐟ³]", "1,5 x 10^(-15)", "cn2", 1.5e-15),
        ("σ_R²", 1.6, "rytov_variance", 1.6),
        ("Atmospheric loss (dB/km)", 2, "attenuation_db_per_km", 2),
        ("Optics loss (dB)", 3, "optics_loss_db", 3),
        ("Full-angle divergence (mrad)", 2, "divergence_full_mrad", 2),
        ("Beam divergence, half angle (µrad)", 500, "divergence_mrad", 0.5),
        ("Divergence (mrad FWHM)", 2, "divergence_fwhm_mrad", 2),
        ("Divergence, full width at half maximum (deg)", 0.18, "divergence_fwhm_mrad", 3.14159265359),
        ("Beam diameter (m)", 3, "beam_width_cm", 150),
        ("Pointing jitter (µrad rms)", 50, "jitter_mrad", 0.05),
        ("Horizontal jitter (cm)", 5, "jitter_x_cm", 5),
        ("Jitter el (urad)", 50, "jitter_y_mrad", 0.05),
        ("Min Rx power (dBm)", -40, "sensitivity_dbm", -40),
        ("ξ", "inf", "phi", float("inf")),
        ("Tx power (mW)", 160, "transmit_power_mw", 160),
        ("Tx power (W)", 0.5, "transmit_power_mw", 500),
        ("Transmit power (dBW)", -10, "transmit_power_dbm", 20),
        ("Receiver sensitivity (µW)", 1, "sensitivity_dbm", -30),
    ],
)
def test_usual_headers_are_read_and_converted(header, value, field, expected):
    assert float(one_column(header, f'"{value}"').rows[0][field]) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Hop (m)", ["distance_m"]),
        ("Tx aperture (cm)", ["aperture_diameter_cm"]),
        ("Laser (nm)", ["wavelength_nm"]),
        ("Tracking error (µrad)", ["jitter_urad"]),
        ("Window loss (dB)", ["optics_loss_db"]),
        ("power_mw", ["transmit_power_mw"]),
        ("Range", ["distance_km", "are in km"]),
        ("Range (nm)", ["distance_km", "are in km"]),
        ("distanse_m", ["did you mean distance_m "]),
        ("Beam divergence (mrad)", ["half angle", "divergence_full_mrad", "divergence_fwhm_mrad"]),
        ("Rytov std", ["not σ_R", "Convert"]),
        ("log10 Cn2", ["cn2", "convert"]),
        ("ξ²", ["phi", "Convert"]),
        ("phi_squared", ["phi", "Convert"]),
        ("Jitter (urad 3-sigma)", ["jitter_urad", "Convert"]),
        ("Beam width (mrad)", ["divergence_mrad", "half angle"]),
        ("Beam waist", ["beam_waist_cm", "convert"]),
        ("Attenuation (dB)", ["dB/km, so convert"]),
        ("Pointing loss (dB)", ["optics_loss_db"]),
        ("Optical efficiency", ["optics_loss_db", "convert"]),
        ("SNR threshold (linear)", ["threshold_snr_db", "convert"]),
        ("Aperture area (cm2)", ["aperture_diameter_cm", "convert"]),
        ("Rx power (dBm)", ["transmit_power_dbm", "sensitivity_dbm"]),
        ("alpha", ["fading_alpha", "name their law"]),
        ("threshold_db", ["mean_snr_db"]),
    ],
)
def test_a_column_that_the_preset_would_stand_in_for_is_refused_until_kept(header, words):
    table, flags = f"target_outage,{header}\n0.1,2", ("--snr-db", 90)
    assert run(table, *flags).refused(*words, f"--keep {header!r}")
    assert run(table, *flags, "--keep", header).rows[0][header] == "2"


def test_a_suggested_header_gives_the_value_that_was_meant():
    suggested = re.search(r"did you mean (\w+)", run("snr_db,distanse_m\n90,800").err)[1]
    assert run(f"snr_db,{suggested}\n90,800").rows[0]["distance_km"] == "0.8"


def test_a_column_with_a_unit_that_nothing_stands_in_for_is_warned_of():
    outcome = command("ber", "-", stdin=b"cn2,phi,mean_snr_db,Height (m)\n0,2,20,30")
    assert outcome.rows[0]["Height (m)"] == "30"
    assert "warning: standard input: these columns have a unit" in outcome.err


def test_a_datasheet():
    header = "Model,Range (m),Tx power (mW),Full-angle divergence (mrad),Rx aperture (cm),Sensitivity (dBm)"
    (row,) = run(f"{header},Optics loss (dB)\nX,800,100,2,20,-36,3").rows
    flags = "--distance-km 0.8 --transmit-power-dbm 17 --divergence-mrad 1 --aperture-diameter-cm 20"
    (plain,) = command("outage", "--preset", "moderate", *flags.split(), "--sensitivity-dbm", -36).rows
    assert float(row["outage"]) == pytest.approx(float(plain["outage"]))


def test_a_row_of_units():
    (row,) = run("name,distance,wavelength_nm,divergence,snr_db\n,[m],nm,mrad FWHM,dB\nA,900,850,2,90").rows
    assert [row[name] for name in ("distance_km", "wavelength_nm", "divergence_fwhm_mrad")] == [
        "0.9",
        "850",
        "2",
    ]
    assert run("distance_km,snr_db\nm,dB\n90,90").refused("row 2", "'m' is not the header's")


def test_a_total_is_named():
    assert "row 4: 'Total' was computed as a link" in run("name,snr_db\nA,80\nB,90\nTotal,170").err


def test_bare_shapes_are_read_once_their_law_is_named():
    table = "α,β,snr_db\n4.2,1.4,90"
    assert run(table, "--fading", "gamma_gamma").rows[0]["fading_alpha"] == "4.2"
    assert run("rytov_variance,alpha,beta,snr_db\n1.6,4.2,1.4,90").refused("fading_alpha", "disagree")


def test_a_new_name_beside_a_released_one_passes_through():
    outcome = run("cn2,rytov_variance,snr_db\n2e-14,2.98,90\n2e-14,5,90\n,2.984101,90\n2e-14,n/a,90")
    assert [float(row["outage"]) for row in outcome.rows] == pytest.approx([1.99968e-6] * 4, rel=1e-5)
    assert outcome.rows[3]["rytov_variance_input"] == "n/a"
    assert re.findall(r"warning: .*?(rows? [\d, ]+):.* disagree", outcome.err) == ["row 3"]


def test_two_new_names_must_agree():
    table = "Divergence (mrad FWHM),Beam diameter (cm),snr_db\n2,{},90"
    assert run(table.format(100)).refused("disagree", "keep one")
    assert run(table.format(1019)).status == 0


@pytest.mark.parametrize(
    "turbulence",
    [
        "--cn2 1e-14",
        "--rytov-variance 2",
        "--scintillation-index 0.3",
        "--fading gg --fading-alpha 3 --fading-beta 2",
    ],
)
def test_the_output_of_parameters_is_the_same_link(turbulence):
    flags = ("--preset", "strong", *turbulence.split(), "--jitter-mrad", "0.1,0.2")
    again = command("outage", "-", "--snr-db", 80, stdin=command("parameters", *flags).out.encode())
    assert [row["outage"] for row in again.rows] == [
        row["outage"] for row in command("outage", *flags, "--snr-db", 80).rows
    ]
    assert "warning:" not in again.err


def test_every_table_of_the_paper_is_a_table_of_links():
    """The first rows of each that has a link; a preset and flags fill every kind of quantity."""
    for path in ROOT.glob("results/**/*.csv"):
        head = "\n".join(path.read_text().splitlines()[:3])
        if "distance_km" in head.split("\n")[0]:
            outcome = run(head, "--snr-db", 90, "--sensitivity-dbm", -30)
            assert outcome.status == 0, outcome.err
            assert "standard input: these columns have" not in outcome.err, outcome.err
            assert "disagree" not in outcome.err


def test_a_broken_rule_names_its_rows():
    table = "fading,fading_alpha,fading_beta,snr_db\ngg,2000,2,90\new,2000,2,90"
    assert run(table).refused("row 3: fading_alpha")


def test_a_column_that_the_answer_does_not_depend_on_is_named():
    assert (
        "visibility_km was not used, because mean_snr_db"
        in run("visibility_km,mean_snr_db\n1,30", name="ber").err
    )
    assert run("modulation,snr_db\n16-QAM,90").rows[0]["modulation"] == "16-QAM"
    assert run("modulation,mean_snr_db\n16-QAM,30", name="ber").refused("give qam, with 16")


def test_the_usual_headers_of_the_model():
    table = "Turbulence model,Modulation scheme,Detection type,mean_snr_db\nGamma-Gamma,BPSK,Heterodyne,20"
    (row,) = run(table, name="ber").rows
    assert row["fading"] == "gamma_gamma"
    assert row["modulation"] == "bpsk"
    assert row["detection"] == "heterodyne"


def test_a_column_for_both_axes_beside_one_for_one_axis_is_refused():
    assert run("jitter_cm,jitter_x_cm,snr_db\n5,5,90").refused("keep one")


def test_rows_may_each_use_another_form():
    rows = run("cn2,rytov_variance,snr_db\n1e-14,,90\n,2,90").rows
    assert [(row["cn2"], row["rytov_variance"]) for row in rows] == [("1e-14", ""), ("", "2")]
    assert "rytov_variance_input" not in rows[0]


def test_a_blank_law_beside_shapes_is_warned_of():
    assert "taken as exponentiated" in run("fading,fading_alpha,fading_beta,snr_db\ngg,4,2,90\n,4,2,90").err
    assert run("cn2_input,snr_db\n1e-15,90").refused("did you mean cn2")


def test_a_table_of_nothing_but_shapes_has_a_header():
    assert run("alpha,beta\n4,2", "--snr-db", 90, "--fading", "gamma_gamma").rows[0]["outage"]
