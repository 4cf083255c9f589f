"""`czsweep fit`, on generated tests whose power law is known."""

import numpy as np
import pytest
from scipy import stats

from czsweep._fit.regression import fit_power_law
from fit_runner import ROWS, table


def assert_the_law(result, runouts=0, sigma0=500):
    assert (result["b"], result["sigma0"]) == pytest.approx((2, sigma0), rel=1e-9)
    assert (result["broken"], result["runouts"]) == (4, runouts)


@pytest.mark.parametrize("content", [
    table(),
    table("{};{}", "stress (MPa);time (h)", ","),
    table('"{}","{}"', '"Stress, MPa","Rupture time, h"', ","),
    table("{}\t{}", "sigma_MPa\tt_r_h", ","),
    table("  {}   {}", "applied stress [MPa] time to rupture [h]", ","),
    table("{} {}", "stress MPa time h"),
    table("{} , {}", "σ / N/mm² , t / h"),
    table("| {} | {} |", "| stress in MPa | life in hours |\n|---|---|"),
    table("{1},{0}", "Hours,S [MPa]"),
    table("{} MPa,{} h", "stress,time"),
    table("{};{}", "sep=;\nSpannung;Bruchzeit\n[MPa];[h]", ","),
    table("{}\t{}", "# Stress and time, 2 series\n# sigma[MPa]  tr[h]\n# stress, time rounded"),
    table("{},{},,\n,,,\n", "Creep tests,,,\nGauge,5,,\n\nstress [MPa],time [h],,"),
    table("A 1,{},210,{},3", "id,stress [MPa],E [GPa],rupture time [h],time to 1 % [h]"),
    table("{},{} # checked", '"stress\n[MPa]","time\n[h]"'),
    table("{};{}", "stress [MPa];time [h]", ",").replace("1600", "1.600"),
    table("{};{}", "stress [MPa];time [h]", ",").replace("1600", "1\u202f600,0"),
    table().replace("1600", '"1,600"').replace("\n", "\r"),
    table().replace("50,", "stress [MPa],time [h]\n50,"),
    table().replace("\n", "\r\n").encode("utf-8-sig"),
    table("A,{},{}", "id,stress [MPa],time\n-,-,h") + "Total,662.5,1707.8\n",
    table().encode("utf-16"),
    table().encode("utf-16-be"),
    table("{},{},20", "stress [N/mm²],time [h],T [°C]").encode("cp1252"),
    table(header="σ [N/mm²],time [h]").encode() + "# 20 °C\n".encode("cp1252"),
    table("\t{}\t{}\t7", "id\tstress [MPa]\ttime [h]\tstrain"),
    table("{}\t\t{}", "stress [MPa]\ttime [h]"),
    table("#N/A\t{}\t#REF!\t{}", "id\tstress [MPa]\tstrain\ttime [h]"),
])
def test_a_file_gives_the_same_fit_however_it_was_saved(fits, content):
    (result,) = fits(content)
    assert_the_law(result)


def test_units_are_converted_to_megapascals_and_hours(fits):
    ksi = 4448.2216152605 / 25.4**2
    assert_the_law(fits(table(header="stress [ksi],time [s]"))[0], sigma0=500 * ksi / 60)
    assert_the_law(fits(table(), "--stress-unit", "kPa")[0], sigma0=0.5)


def test_flags_stand_in_for_a_header(fits):
    units = ["--stress-unit", "MPa", "--time-unit", "h"]
    assert_the_law(fits(table(header="# tests"), "--stress", "1", "--time", "2", *units)[0])
    assert_the_law(fits(table(header="x,y"), "--stress", "x", "--time", "y", *units)[0])


def test_each_temperature_has_its_own_fit(fits):
    hot = "".join(f"{float(stress) / 2},{time},1000.0\n" for stress, time in ROWS)
    content = table("{},{},600", "stress [MPa],t [h],T [C]") + hot + "10,10,700\n"
    cool, lone, warm = fits(content)
    assert [one["temperature"] for one in (cool, lone, warm)] == ["600 °C", "700 °C", "1000 °C"]
    assert_the_law(cool)
    assert_the_law(warm, sigma0=250)
    assert "too few points" in lone["error"]
    for condition in ("T=1000", "temperature=1000 °C", "T [C]>700", "3=1e3"):
        assert fits(content, "--where", condition) == [warm]
    assert fits(content, "--temperature", "none")[0]["broken"] == 9


@pytest.mark.parametrize("title, broken, runout, flags", [
    ("note", "", ">900,", []),
    ("note", "", "900+,", []),
    ("note", "", "900,DNF", []),
    ("note", "", "900,d.n.f.", []),
    ("note", "", "900 dnf,", []),
    ("note", "", "900,didn't fail", []),
    ("DNF", "no", "900,yes", []),
    ("note", "", "900 (run-out),", []),
    ("note", "no run-out", "900,test interrupted", []),
    ("status", "ruptured", "900,Not broken", []),
    ("runout", "", "900,x", []),
    ("Censored", "0", "900,1", []),
    ("failed?", "yes", "900,no", []),
    ("status", "1", "900,0", ["--runout", "status=0"]),
])
def test_runouts_are_recognised_and_counted(fits, title, broken, runout, flags):
    content = table("{},{}," + broken, f"stress [MPa],time [h],{title}") + f"5,{runout}\n"
    assert_the_law(fits(content, *flags)[0], runouts=1)


@pytest.mark.parametrize("title, one, other", [("oven", "600", "650"), ("alloy", "A", "B")])
def test_series_are_not_pooled_in_silence(fit, title, one, other):
    content = table("{},{}," + one, f"stress [MPa],time [h],{title}") + f"5,9000,{other}\n"
    assert f"different '{title}' are fitted together" in fit(content)[2]


@pytest.mark.parametrize("title, usual, last", [
    (",note", ",", ",grip failure"),
    (",Failure mode", ",ruptured", ",grip failure"),
    (",anything", ",", ",grip failure"),
    (",", ",", ",grip failure"),
    ("", "", " # grip failure"),
])
def test_a_remark_that_is_not_recognised_brings_a_warning(fit, title, usual, last):
    content = table("{},{}" + usual, "stress [MPa],time [h]" + title) + f"5,900{last}\n"
    status, out, err = fit(content)
    assert status == 0 and "5 broken samples" in out
    assert "data.csv:6: the remark 'grip failure'" in err and len(err.splitlines()) == 1


def test_the_names_of_samples_are_not_remarks(fit):
    assert fit(table("A{0},{0},{1},ok", "sample,stress [MPa],time [h],note"))[2] == ""


@pytest.mark.parametrize("row, missing", [("30,n/a", "time"), ("#N/A,30", "stress")])
def test_a_row_with_a_missing_value_is_named(fit, row, missing):
    status, out, err = fit(f"{table()}{row}\n")
    assert status == 0 and "4 broken samples" in out
    assert f"data.csv:6: left out, as its {missing} is missing" in err


@pytest.mark.parametrize("content, place, cause", [
    ("", "", "empty"),
    (b"PK\x03\x04", "", "workbook"),
    (b"\xd0\xcf\x11\xe0", "", ".xls workbook"),
    ("stress [MPa],time [h]\n1,2\n3,1\n", "", "too few points"),
    ("stress [MPa],time [h]\n1,2\n1,3\n1,4\n", "", "one stress level"),
    ("stress [MPa],time [h]\n1,2\n2,3\n3,4\n", "", "does not fall"),
    (table() + "-5,10\n", ":6", "stress must be positive"),
    (table() + "5,0\n", ":6", "time must be positive"),
    (table("{}, {}") + "5 or so, 1\n", ":6", "must be a number"),
    (table() + "#DIV/0!,10\n", ":6", "found '#DIV/0!'"),
    (table() + "5,10*\n", ":6", "run-out"),
    (table() + "5,1\x1b[2J\n", ":6", "'1\\x1b[2J'"),
    (table() + "5,10³\n", ":6", "must be a number"),
    (table(mark=","), ":2", "decimal comma"),
    ("stress [MPa];time [h]\n1;9,000\n2;2,250\n3;1,000\n", ":2", "--decimal"),
    ("stress [MPa];time [h]\n1;9.000\n2;2.250\n3;1.000\n", ":2", "could be 9 or 9000"),
    (table(header="stress,time [h]"), ":2", "--stress-unit"),
    (table(header="load [kN],time [h]"), ":2", "unknown unit 'kN'"),
    (table(header="stress [MPa],log time [h]"), ":1", "--log-base"),
    (table(header=""), "", "no header"),
    (table("{0},{1},{1}", "stress [MPa],time a [h],time b [h]"), ":1", "choose one with --time"),
    (table("{},{},1", "stress [MPa],time [h],status") + "5,9,0\n", ":2", "--runout"),
    ("# 600 °C\n" + table() + "# 650 °C\n5,9\n", ":7", "another temperature"),
    (table() + "T = 650\n5,9\n", ":6", "another temperature"),
    (table() + "650 C\n5,9\n", ":6", "another temperature"),
])
def test_bad_data_are_refused_with_place_and_cause(fit, content, place, cause):
    status, out, err = fit(content)
    assert (status, out) == (2, "")
    assert err.startswith(f"data.csv{place}: ") and cause in err


def test_decimal_settles_an_ambiguous_file(fits):
    content = "stress [MPa];time [h]\n1;9,000\n2;2,250\n3;1,000\n"
    assert fits(content, "--decimal", "comma")[0]["sigma0"] == pytest.approx(3)
    assert fits(content, "--decimal", "point")[0]["sigma0"] == pytest.approx(9000**0.5)


def test_the_report_has_lines_for_a_sweep_file_and_speaks_of_beta(fit, tmp_path):
    status, out, _ = fit(table(), "--plot", str(tmp_path / "fit.png"))
    assert status == 0
    assert "  b: 2\n  sigma0: 500 MPa\n  reference_time: 1 h\n" in out
    assert "cannot determine beta" in out
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")
    assert fit(table(), "--plot", str(tmp_path / "absent" / "fit.png"))[0] == 3
    assert fit(table(), "--plot", str(tmp_path / "fit.jpg"))[:2] == (2, "")


def test_intervals_cover_the_truth_as_often_as_they_claim():
    random = np.random.default_rng(1)
    stress = np.linspace(100, 200, 6)
    trials, hits = 1000, np.zeros(2)
    for _ in range(trials):
        time = (300 / stress) ** 10 * 10 ** random.normal(0, 0.3, stress.size)
        result = fit_power_law(stress, time, confidence=0.8)
        hits += [
            result.b_interval[0] < 10 < result.b_interval[1],
            result.sigma0_interval[0] < 300 < result.sigma0_interval[1],
        ]
    assert hits / trials == pytest.approx([0.8, 0.8], abs=0.04)


def test_the_ends_of_sigma0s_interval_are_where_a_t_test_of_the_intercept_just_fails():
    stress, time = np.array([100, 130, 150, 200, 220]), np.array([9000, 400, 300, 6, 5])
    result = fit_power_law(stress, time)
    for end in result.sigma0_interval:
        line = stats.linregress(np.log(stress / end), np.log(time))
        assert abs(line.intercept / line.intercept_stderr) == pytest.approx(stats.t.ppf(0.975, 3))
    residuals = np.log10(time / result.life(stress))
    assert result.scatter == pytest.approx(np.std(residuals, ddof=2))
    assert fit_power_law([1, 2, 3], [10, 30, 2]).sigma0_interval is None
