"""`czsweep fit` on the forms that laboratories' tables take: groups, counts, logarithms, workbooks.

The files in fit_inputs are made up.
"""

import datetime
import io
import sys
from pathlib import Path

import matplotlib
import numpy as np
import openpyxl
import pytest

from fit_runner import ROWS, table


def sample(name):
    return (Path(__file__).parent / "fit_inputs" / f"{name}.csv").read_text(encoding="utf-8")


def law(result):
    return result["b"], result["sigma0"]


def test_two_alloys_bring_a_warning_that_names_their_columns(fit, fits):
    err = fit(sample("two-alloys"))[2]
    assert "'Cr (mass%)', 'Mo (mass%)' are fitted together" in err and "--by 'Cr (mass%)'" in err
    low, high = fits(sample("two-alloys"), "--by", "Cr (mass%)")
    assert (low["group"], high["group"], low["temperature"]) == ("2.2", "9.1", "600 °C")
    assert law(low) + law(high) == pytest.approx((9.9786, 190.005, 10.0141, 331.527), rel=1e-5)
    assert fit(sample("two-alloys"), "--by", "Cr")[2] == ""
    assert fits(sample("two-alloys"), "--by", "Cr", "--by", "Mo")[0]["group"] == "2.2, 1.0"


def test_two_media_bring_a_warning_but_the_stations_do_not(fit, fits):
    err = fit(sample("two-media"))[2]
    assert "--by Medium" in err and "Station" not in err and "Specimen" not in err
    found = {one["group"]: one["b"] for one in fits(sample("two-media"), "--by", "Medium")}
    assert found == pytest.approx({"Detergent": 3.9581, "Water": 4.0439}, abs=5e-5)


def test_counted_runouts_are_fitted_or_left_out(fit, fits):
    (censored,) = fits(sample("counted-runouts"))
    assert law(censored) == pytest.approx((27.764, 34.710), abs=5e-4)
    assert (censored["broken"], censored["runouts"], censored["runouts_fitted"]) == (10, 11, 11)
    (omitted,) = fits(sample("counted-runouts"), "--runouts", "omit")
    assert omitted["b"] == pytest.approx(20.18, abs=5e-3)
    assert (omitted["runouts"], omitted["runouts_fitted"]) == (11, 0)
    assert fits(sample("counted-runouts"), "--count", "none")[0]["runouts"] == 2
    assert fit(sample("counted-runouts"))[2] == ""


def test_a_fit_with_no_trend_offers_no_lines_to_paste(fit):
    status, out, _ = fit(sample("no-trend"))
    assert status == 0 and "the interval of b holds 0" in out
    assert "b:" not in out and "sigma0:" not in out


@pytest.mark.parametrize("name, b", [("side-notes", 12.9622), ("log-time", 12.9618)])
def test_side_notes_and_logarithms_are_read(fits, name, b):
    assert law(fits(sample(name))[0]) == pytest.approx((b, 277.033), rel=5e-6)


def test_readings_along_creep_curves_bring_a_warning(fit):
    assert "look like readings" in fit(sample("creep-curves"))[2]
    schedule = "".join(f"{stress},{time}\n" for stress in (10, 12) for time in (1, 10, 100))
    assert "the same times recur" in fit("stress [MPa],time [h]\n" + schedule)[2]
    assert fit(sample("creep-curves").replace("Strain", "Strain at rupture"))[2] == ""
    assert fit(sample("creep-curves").replace("0.018", "0.09").replace("0.015", "0.08"))[2] == ""


def test_the_life_within_a_narrow_range_has_a_narrow_interval(fit, fits):
    (life,) = fits(sample("narrow-range"), "--life-at", "0.15 GPa")[0]["lives"]
    assert [life["life"], *life["life_interval"]] == pytest.approx([1609, 1245, 2080], abs=0.5)
    assert fit(sample("narrow-range"), "--life-at", "150")[:2] == (2, "")


def two_heats(first, other):
    """Rows of sigma0 = 500 MPa and then 250 MPa, each block's first with the heat's name."""
    return "".join(
        (other if i else first).format(name=name, stress=float(stress) * factor, time=time)
        for name, factor in (("VbA", 1), ("$x_1$", 0.5)) for i, (stress, time) in enumerate(ROWS))


@pytest.mark.parametrize("column, content", [
    ("heat", "heat,stress [MPa],time [h]\n"
     + two_heats("{name},{stress},{time}\n", ",{stress},{time}\n")),
    ("heat", "stress [MPa],time [h],heat\n"
     + two_heats("{stress},{time},{name}\n", "{stress},{time}\n")),
    ("heading", "stress [MPa],time [h]\n"
     + two_heats("# {name}\n{stress},{time}\n", "{stress},{time}\n")),
    ("heading",
     two_heats("{name},\nstress [MPa],time [h]\n{stress},{time}\n", "{stress},{time}\n")),
])
def test_a_name_that_is_given_once_holds_for_its_block(fit, fits, tmp_path, column, content):
    err = fit(content)[2]
    assert f"--by {column}" in err and "remark" not in err
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        found = fits(content, "--by", column, "--plot", str(tmp_path / "fit.svg"))
    assert {one["group"]: one["sigma0"] for one in found} == pytest.approx(
        {"VbA": 500, "$x_1$": 250})
    assert ">$x_1$: b = 2," in (tmp_path / "fit.svg").read_text(encoding="utf-8")


def test_where_selects_the_whole_block_of_a_name(fit, fits):
    content = "heat,stress [MPa],time [h]\n" + two_heats("{name},{stress},{time}\n",
                                                         ",{stress},{time}\n")
    assert law(fits(content, "--where", "heat=VbA")[0]) == pytest.approx((2, 500))
    assert "!= keeps the rows that are empty" in fit(content, "--where", "heat!=VbA")[2]


def test_heats_that_differ_are_noticed_and_heats_that_are_alike_are_not(fit):
    random = np.random.default_rng(2)

    def warns(spread):
        rows = [
            f"h{heat},{temperature},{stress},"
            f"{(3e5 / temperature / stress) ** 8 * 10 ** random.normal(offset, 0.15)}\n"
            for heat, offset in enumerate(spread * np.linspace(-1, 1, 6))
            for temperature in (600, 650) for stress in (100, 130, 170)
        ]
        return "--by heat" in fit("heat,T [C],stress [MPa],time [h]\n" + "".join(rows))[2]

    assert sum(warns(0.5) for _ in range(10)) == 10
    assert sum(warns(0) for _ in range(50)) <= 1


def test_a_column_that_repeats_the_stress_or_the_life_is_no_group(fit):
    rows = [(10, 900), (10, 1000), (20, 500), (20, 520), (30, 3), (30, 3.2)]
    content = "stress [MPa],time [h],T [C],force [N],life [day]\n" + "".join(
        f"{stress},{time},20,{4 * stress},{round(time / 240)}0\n" for stress, time in rows)
    assert fit(content, "--time", "2")[2] == ""


def test_a_count_is_the_same_as_repeating_the_row(fits):
    rows = [("10,900", 2), ("10,>1000", 3), ("20,70", 1), ("25,1", 0), ("30,3", 4), ("30,9", 1)]
    counted = "stress [MPa],time [h],No. of specimens\n" + "".join(f"{r},{n}\n" for r, n in rows)
    repeated = "stress [MPa],time [h]\n" + "".join(f"{row}\n" * n for row, n in rows)
    for method in ("censor", "omit"):
        (one,), (other,) = (fits(content, "--runouts", method) for content in (counted, repeated))
        for name in one:
            if not isinstance(one[name], dict):
                assert one[name] == pytest.approx(other[name], rel=1e-6), name


def test_a_column_that_may_be_a_count_is_not_guessed(fit, fits):
    content = table("{},{},2", "stress [MPa],time [h],n")
    assert "--count 3" in fit(content)[2] and fits(content)[0]["broken"] == 4
    assert fits(content, "--count", "n")[0]["broken"] == 8
    status, _, err = fit(table("{},{},1.5", "stress [MPa],time [h],count"))
    assert status == 2 and err.startswith("data.csv:2: the count")


def test_a_runout_without_a_time_is_named(fit):
    _, out, err = fit(table() + "5,DNF\n")
    assert "1 run-out left out" in out and "data.csv:6: this run-out is left out" in err


@pytest.mark.parametrize("title, function, flags", [
    ("ln(time [h])", np.log, []),
    ("ln_t_h", np.log, []),
    ("log10(t/h)", np.log10, []),
    ("log₁₀ rupture time (h)", np.log10, []),
    ("lg(t) [min]", lambda time: np.log10(60 * time), []),
    ("time [log10 h]", np.log10, []),
    ("Time (log10) [h]", np.log10, []),
    ("logtime [h]", np.log10, ["--log-base", "10"]),
    ("LogTime_h", np.log, ["--log-base", "e"]),
    ("log_time [h]", np.log, ["--log-base", "e", "--time", "log time"]),
])
def test_logarithms_of_time_are_read_in_their_base(fits, title, function, flags):
    rows = "".join(f"{stress},{function(float(time))}\n" for stress, time in ROWS)
    assert law(fits(f"stress [MPa],{title}\n{rows}", *flags)[0]) == pytest.approx((2, 500))


def test_a_plain_column_is_preferred_to_its_logarithm(fits):
    content = table("{},{},1", "stress [MPa],time [h],log time [h]")
    assert law(fits(content)[0]) == pytest.approx((2, 500))


@pytest.mark.parametrize("content", [
    table().replace("100\n", "100,,mean,427\n"),
    table().replace("[h]\n", "[h],,1.5,2.5\n"),
    table() + ",,,7,8\n",
    table("{};{}", "stress [MPa];time [h]", ",").replace("100\n", "100;;0.125\n"),
])
def test_cells_beside_the_table_change_nothing(fits, content):
    (result,) = fits(content)
    assert (*law(result), result["broken"]) == pytest.approx((2, 500, 4))


def workbook(formats=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for place, number_format in formats:
            sheet[place].number_format = number_format
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


CELLS = [["stress [N/mm²]", "time\n[h]"], *([float(cell) for cell in row] for row in ROWS)]


@pytest.mark.parametrize("rows", [
    CELLS,
    [[None, "Creep tests"], [], *([None, *row] for row in CELLS), [None, None, None, None, 1, 2]],
    [*CELLS[:3], ["200", "6,25"], CELLS[4]],
    [CELLS[0], *([stress, datetime.timedelta(hours=time)] for stress, time in CELLS[1:])],
    [CELLS[0], *([*row, 7] for row in CELLS[1:])],
])
def test_a_workbook_gives_the_same_fit(fits, rows):
    (result,) = fits(workbook(notes=[["About these tests"]], tests=rows))
    assert (*law(result), result["broken"]) == pytest.approx((2, 500, 4))


def test_the_decimal_mark_does_not_touch_the_numbers_of_a_workbook(fits):
    content = workbook(tests=[*CELLS, [4, "15.625"], [400 / 0.9, 1.265625], [500 / 1.061, 1.126]])
    assert law(fits(content, "--decimal", "comma")[0]) == pytest.approx((2, 500), rel=1e-3)


def test_a_number_that_is_shown_with_a_greater_than_sign_is_a_runout(fits):
    content = workbook([("B6", '">"0')], tests=[*CELLS, [5, 900]])
    assert fits(content)[0]["runouts"] == 1


def test_merged_cells_hold_for_their_rows(fits):
    rows = [[*CELLS[0], "T [°C]"]]
    for stress, time in CELLS[1:]:
        rows += [[stress, 2 * time, 600 if len(rows) == 1 else None], [None, time / 2]]
    (result,) = fits(workbook(tests=rows))
    assert (*law(result), result["broken"]) == pytest.approx((2, 500, 8))


def test_one_of_several_sheets_must_be_chosen(fit, fits):
    content = workbook(old=CELLS[:4], new=CELLS)
    assert "('old', 'new'); choose one with --sheet" in fit(content)[2]
    assert "no sheet is called 'x'" in fit(content, "--sheet", "x")[2]
    assert fits(content, "--sheet", "new")[0]["broken"] == 4


@pytest.mark.parametrize("cell, cause", [
    ("=B2*2", "compute and save"), (datetime.date(2024, 5, 1), "2024-05-01"), ("#DIV/0!", "#DIV"),
])
def test_a_bad_cell_of_a_workbook_is_refused_with_its_row(fit, cell, cause):
    status, _, err = fit(workbook(tests=[[], *CELLS, [5, cell]]))
    assert status == 2 and err.startswith("data.csv:7: ") and cause in err


def test_only_a_workbook_needs_openpyxl(fit, monkeypatch):
    content = workbook(tests=CELLS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    status, _, err = fit(content)
    assert status == 3 and "python3-openpyxl" in err
    assert fit(table())[0] == 0
