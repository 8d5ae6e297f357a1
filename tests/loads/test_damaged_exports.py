"""Exports that are pasted together, cut short, or from an analysis that failed."""

import pytest

import crackcli
from crackcli.loads import scan
from tests.loads.commands import SETTINGS, check, members
from tests.loads.exports import BEAM, SIGNS, beam, beams, checked, joined, refusal, said, saved
from tests.support import codes

B2 = BEAM | {"id": "B2"}


def lines(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def span(*moments, **more):
    return [beam(moment, station=at, **more) for at, moment in enumerate(moments)]


def warned(export, code, *listed, **keywords):
    return {one.id for one in checked(export, *listed, **keywords) if code in codes(one.warnings)}


LIGHT, HEAVY = span(-50, 40, -50), span(-200, 180, -100, storey="Story2")


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        *((lines(beams(*LIGHT)) + lines(HEAVY, mark), "7, 8, 9") for mark in ";\t|"),
        (lines(beams(*LIGHT), ";") + lines(HEAVY), "7, 8, 9"),
        (lines(beams(*LIGHT), ";") + lines(HEAVY, ", "), "7, 8, 9"),
        (lines(beams(*LIGHT)) + "".join(f'"{line}"\n' for line in lines(HEAVY).split()), "7, 8, 9"),
        (lines(beams(*HEAVY)) + lines(beams(*span(*[9] * 6)), ";"), "4, 5, 6"),
    ],
)
def test_rows_with_another_delimiter_are_unaccounted(text, rows):
    results = crackcli.check(joined(text))
    (notice,) = results.unaccounted
    assert notice.code == "rows-not-read"
    assert notice.message.endswith(f"not read: {rows}")
    assert "unread-forces" in codes(results[0].warnings)


@pytest.mark.parametrize(
    "remark", ["Job 12, March 3, 2024", "Cases 101, 102, 103", "Checked; no change; final"]
)
def test_a_remark_with_delimiters_is_no_row(remark):
    export = {"Forces": [[remark], ["id", "case", "moment (kNm)"], ["B1", "SLS", 50], [remark]]}
    assert not crackcli.check(joined(export, **SIGNS)).unaccounted


SCHEDULE = "id,width,height,bottom,moment,notes\nB1,300,600,3H20,60,\n"


def test_a_schedules_row_with_another_delimiter_is_unaccounted():
    ran = check(saved(SCHEDULE + "\nB2;300;600;3H20;160;\n", "beams.csv"), *SETTINGS)
    assert [one["row"] for one in ran.json["coverage"]["unaccounted"]] == [4]


@pytest.mark.parametrize("delimiter", [",", ", ", ";", "\t"])
@pytest.mark.parametrize("marks", [((2, 8), (5, 8)), ((2, 8), (3, 8)), ((2, 10), (4, 0)), ((2, 0), (4, 12))])
def test_ditto_marks_do_not_swallow_rows(marks, delimiter):
    rows = [list(row) for row in (*LIGHT, *HEAVY)]
    for row, column in marks:
        rows[row][column] = '"'
    (problem,) = refusal(lines(beams(*rows), delimiter))
    assert (problem.code, problem.place.row) == ("bad-csv", 6)


@pytest.mark.parametrize(
    ("notes", "errors"),
    [
        ('"\nB3,300,600,3H20,160,\nB4,300,600,3H20,60,"', ["bad-csv"]),
        ('"as B1\nB3,300,600,3H20,160,lap 24"', ["bad-csv"]),
        ('"See drawings\n101, 102, 103, 104, 105, 106\nand 1,250 mm laps"', []),
    ],
)
def test_a_schedules_cell_may_hold_lines_but_not_rows(notes, errors):
    ran = check(saved(f"{SCHEDULE}B2,300,600,3H20,60,{notes}\n", "beams.csv"), *SETTINGS)
    assert [error["code"] for error in ran.json["errors"]] == errors


@pytest.mark.parametrize(
    ("above", "last", "warns"),
    [
        (["-100.00", "80.25"], "-20", True),
        (["-100.00", "0", "80.25"], "-20.", True),
        (["-1.25E+02", "8.25E+01"], "-2.25E+0", True),
        (["1.25", "1.5"] * 10, "-20", True),
        (["-100.00", "80.25"], "-20\n", False),
        (["-100.00", "80.25"], "-20.00", False),
        (["-100.00", "80.25"], "0", False),
        (["-100", "80"], "-20", False),
        (["-100.5", "80.5"], "-20", False),
        (["1.25"] * 19, "-20", False),
        (["1.25"] * 20, "-20.5", False),
        (["1.25"] * 20 + ["3"], "-20", False),
    ],
)
def test_an_export_cut_in_its_last_number(above, last, warns):
    text = lines(beams(*span(*above), beam(last, label="B2")))[:-1]
    assert warned(text, "cut-number", BEAM, B2) == ({"B2"} if warns else set())


def test_a_cut_number_warns_in_a_sum():
    rows = [*span("9.00", "9.00", "9.00", case="Dead"), *span("9.00", "9.00", "-2", case="Live")]
    ran = check(members(BEAM), "--forces", saved(lines(beams(*rows))[:-1]), "--combine", "SLS=Dead+Live")
    assert [warning["code"] for warning in ran.json["results"][0]["warnings"]] == ["cut-number"]


def test_a_case_with_no_force_in_the_export_is_not_fixed():
    def night(*moments):
        export = saved(beams(*span(*moments, case="SLS1"), *span(-50, 40, -50, case="SLS2")))
        return members(BEAM), "--forces", export, "--cases", "SLS*"

    assert check(*night(-200, 40, -50), "--save-baseline", "old.baseline").code == 1
    ran = check(*night(0, 0, 0), "--baseline", "old.baseline")
    assert [one["status"] for one in ran.json["results"]] == ["warn"] * 3 + ["pass"] * 3
    assert (ran.code, ran.json["changes"][0]["worse"]) == (1, True)
    assert check(*night(-1, 0, 0), "--baseline", "old.baseline", "--strict").code == 0


@pytest.mark.parametrize(("live", "expected"), [(0, ["zero-forces"]), (1, [])])
def test_a_term_with_no_force_in_the_export_warns_in_its_sum_alone(live, expected):
    export = saved(beams(*span(9, 9, 9, case="Dead"), *span(0, live, 0, case="Live")))
    ran = check(members(BEAM), "--forces", export, "--combine", "A=Dead+Live", "--combine", "B=1.2*Dead")
    told = {(one["case"][0], *(each["code"] for each in one["warnings"])) for one in ran.json["results"]}
    assert told == {("A", *expected), ("B",)}


def test_a_case_may_leave_one_member_unloaded():
    rows = [*span(0, 0, 0, case="SLS1"), *span(1, 1, 1, case="SLS2"), *span(1, 1, 1, case="SLS1", label="B2")]
    assert not warned(beams(*rows), "zero-forces")


def test_a_column_of_zero_moments_is_noted():
    ties = joined(beams(*span(0, 0, 0, p=50)))
    assert "0 in every row" in said(ties, "zero-moments")
    assert {one.status for one in crackcli.check(ties)} == {"pass"}
    assert "zero-moments" not in codes(joined(beams(*span(0, 1, 0, p=50))).notices)


@pytest.mark.parametrize("text", ["Moments in kip-ft", "Units: kip, ft", "Forces in kips", "M3 in kip-ft"])
def test_a_note_that_contradicts_the_row_of_units(text):
    table = beams(*LIGHT)
    for export in ([*table, [text]], [[text], *table], {"Forces": table, "Notes": [[text]]}):
        assert codes(refusal(export)) == ["ambiguous-unit"]


@pytest.mark.parametrize(
    "text", ["Moments in kNm", "Units: kN, m", "Moments converted from kip-ft", "Crane load in kips"]
)
def test_a_note_that_agrees_with_the_row_of_units(text):
    assert len(joined({"Forces": [*beams(*LIGHT), [text]]})) == 3


def test_each_table_of_a_sheet_may_have_its_own_units():
    export = [*beams(*LIGHT), ["Moments in kNm"], *beams(*HEAVY, moment="kip-ft"), ["Moments in kip-ft"]]
    assert len(joined(export)) == 6


@pytest.fixture(params=["csv", "xlsx"])
def with_late_cell(request, monkeypatch):
    """An export of several blocks, with an unread column whose last cell is unlike the rest."""
    monkeypatch.setattr(scan, "_FIRST_BLOCK_ROWS", 8)
    monkeypatch.setattr(scan, "_BLOCK_ROWS", 32)

    def export(header, usual, last):
        cells = [*map(usual, range(99)), last]
        rows = [
            ["id", "case", "station", "moment", header],
            *(["B1", "SLS", at, 50, cell] for at, cell in enumerate(cells)),
        ]
        return rows if request.param == "csv" else {"Forces": rows}

    return export


@pytest.mark.parametrize(
    ("usual", "last", "code"),
    [
        (lambda _: "kN-m", "kip-ft", "ambiguous-unit"),
        (lambda _: "ok", "hogging positive", "ambiguous-sign"),
        (lambda at: f"note {chr(65 + at % 26)}{at}", "moments in kip-ft", "ambiguous-unit"),
        (lambda _: "", "moments x1000", "ambiguous-unit"),
    ],
)
def test_words_far_down_an_unread_column_count(with_late_cell, usual, last, code):
    (problem,) = refusal(with_late_cell("Remark", usual, last), force_units="kN,m", **SIGNS)
    assert (problem.code, problem.place.cell) == (code, "E101")
    assert checked(with_late_cell("Remark", usual, usual(0)), force_units="kN,m", **SIGNS)


@pytest.mark.parametrize(("header", "usual"), [("Mz", "-"), ("Mz", "n/a"), ("Mz", 0), ("Value", 7)])
def test_a_force_far_down_an_unread_column_warns(with_late_cell, header, usual):
    for last, expected in ((-300, {"B1"}), (usual, set())):
        export = with_late_cell(header, lambda _: usual, last)
        assert warned(export, "missing-force-column", force_units="kN,m", **SIGNS) == expected
