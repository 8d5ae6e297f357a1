"""What titles, remarks and labels say is used, refused or warned of, and what agrees raises no alarm."""

import re

import pytest

from tests.support import check_members, codes
from tests.workbook.books import DEFAULTS, check, editing, reviews, table, write_xlsx

HEADER = ["Mark", "b", "h", "Bottom", "Top", "M"]
B1 = ["B1", 300, 600, "3H20", "2H12", 100]
WIDE = ["S1", 3000, 250, "H12-150", "H12-150", 70]
COMPLETE = ("--strict", "--require-complete")


def errors(ran):
    found = [*ran.json["errors"], *(one for result in ran.json["results"] for one in result["problems"])]
    return " ".join(f"{one['code']}: {one['message']}" for one in found)


def warnings(ran):
    return {one["code"] for result in ran.json["results"] for one in result["warnings"]}


def moments(ran):
    return [result["steel_stress"] for result in ran.json["results"]]


@pytest.mark.parametrize(
    "title",
    ["Moments per metre", "All forces are per m width", "Moments in kNm/m", "Design moments (per metre run)"],
)
def test_forces_said_to_be_per_length_are_not_taken_as_totals(checked, title):
    assert "ambiguous-unit" in errors(checked([[title], HEADER, WIDE]))
    assert checked([[title], HEADER, ["S1", 1000, *WIDE[2:5], 20]], *COMPLETE).code == 0


@pytest.mark.parametrize(
    "header", ["M per m", "M (kNm) per m", "M (kNm per m)", "Moment per metre", "M (t-m per m)"]
)
def test_no_suggested_map_drops_the_words_per_metre(checked, header):
    rows = [[*HEADER[:5], header], WIDE]
    ran, flags = checked(rows), []
    for _ in range(2):
        offered = re.findall(r'--map "([^"]+=moment[^"]*)"', errors(ran))
        if offered:
            ran = checked(rows, f"--map={offered[0]}")
            flags += offered
    assert ran.code != 0, flags
    if "t-m" not in header:
        assert ran.json["results"][0]["status"] == "fail", errors(ran)


@pytest.mark.parametrize("header", ["M (kNm) per m", "M (kNm)/m", "M [kNm] / m", "M kNm / m", "M (kNm m)"])
def test_a_length_after_a_moments_unit_never_makes_it_kilonewton_millimetres(checked, header):
    ran = checked([[*HEADER[:5], header], ["S1", 1000, *WIDE[2:]]], f"--map={header}=moment")
    assert ran.json["results"][0]["status"] == ("error" if header == "M (kNm m)" else "fail")


def test_foot_pounds_per_foot_are_read(checked):
    ran = checked([[*HEADER[:5], "M (ft-lb/ft)"], [*WIDE[:5], 5000]])
    assert moments(ran) == pytest.approx(moments(checked([HEADER, [*WIDE[:5], 3 * 22.24111]])))


@pytest.mark.parametrize(("third", "warns"), [("DL+SDL", True), ("Total dead", True), ("DL+SDL+LL", False)])
def test_a_sum_of_dead_loads_is_no_service_combination(third, warns):
    cases = [{"case": name, "moment": moment} for name, moment in (("DL", 60), ("LL", 50), (third, 115))]
    member = {"width": 300, "height": 600, "bottom": "3H20", "cases": cases}
    found = {code for result in check_members([member], defaults=DEFAULTS) for code in codes(result.warnings)}
    assert ("uncombined-cases" in found) == warns


@pytest.mark.parametrize(
    "title",
    [
        "Clear cover to all bars shall be 75 mm",
        "Beams cast against earth, 75 mm cover",
        "Crack width limit 0.1 mm",
        "Cracks not to exceed 0.15 mm",
        "Limit = 0.1 mm",
        "w max = 0.1 mm",
        "Exposure class XD3",
        "Concrete C20/25",
    ],
)
def test_a_title_that_contradicts_what_is_used_warns(checked, title):
    assert checked([[title], HEADER, B1], "--strict").code == 1


@pytest.mark.parametrize("title", ["All beams are in C20/25 to EN 206", "Car park beams, XS3 throughout"])
def test_a_class_that_a_title_only_mentions_is_unaccounted(checked, title):
    assert checked([[title], HEADER, B1], *COMPLETE).code != 0


@pytest.mark.parametrize(
    "title",
    [
        "(+) C / (-) T",
        "+ve C, -ve T",
        "-T +C",
        "T(-) C(+)",
        "Axial: C (+), T (-)",
        "+ = compression",
        "N: (+) comp., (-) tens.",
    ],
)
def test_signs_in_a_titles_shorthand_are_refused(checked, title):
    assert "ambiguous-sign" in errors(checked([[title], [*HEADER, "N"], [*B1, -200]]))


@pytest.mark.parametrize("title", ["(+) T / (-) C", "T+ C-", "+T -C", "T (+), C (-)"])
def test_signs_in_shorthand_that_agree_pass(checked, title):
    assert checked([[title], [*HEADER, "N"], [*B1, -200]], *COMPLETE).code == 0


@pytest.mark.parametrize("remark", ["M in t.m", "moment is in kip-ft", "100 t.m", "tonne-m"])
@pytest.mark.parametrize("column", ["Remarks", "Source"])
def test_a_unit_in_a_remark_is_refused(checked, column, remark):
    assert "ambiguous-unit" in errors(checked([[*HEADER, column], [*B1, remark]]))


@pytest.mark.parametrize(
    "content",
    [
        [HEADER, ["B1 hogging", *B1[1:]]],
        [[*HEADER, "Remarks"], [*B1, "Hogging over the column"]],
        {"Level 1 (hogging)": [HEADER, B1, ["B2", *B1[1:5], -10]]},
    ],
)
def test_a_label_that_says_hogging_warns_of_a_sagging_moment(checked, content):
    assert warnings(checked(content)) == {"sign-in-label"}


def test_a_label_that_says_hogging_passes_if_either_reading_would(checked):
    assert checked([HEADER, ["B1 hogging", 300, 600, "3H20", "3H20", 100]], *COMPLETE).code == 0


@pytest.mark.parametrize(
    "header", ["Crack width limit", "Limiting crack width", "Allowable crack width (mm)"]
)
def test_a_column_of_limits_is_never_taken_for_the_width(checked, header):
    ran = checked([[*HEADER, header], [*B1, 0.1]], "--strict")
    assert (ran.code != 0, "=width" in ran.stdout) == (True, False)
    assert re.search("looks like (a )?limit", ran.stdout)


@pytest.mark.parametrize("rows", [[["Cover class", "XD3"]], [["Cover: XD3"]], [["Cover for exposure XD3"]]])
def test_an_exposure_class_is_never_taken_for_a_cover(checked, rows):
    ran = checked([*rows, HEADER, B1], *COMPLETE)
    assert ran.code != 0
    assert "cover" not in [one.get("field") for one in ran.json["coverage"]["unaccounted"]]


@pytest.mark.parametrize("header", ["Cover class", "Exposure class for cover"])
def test_a_column_of_classes_is_offered_as_the_exposure(checked, header):
    ran = checked([[*HEADER, header], [*B1, "XD3"]], "--strict")
    assert (ran.code != 0, "=cover" in ran.stdout, "=exposure" in ran.stdout) == (True, False, True)


@pytest.mark.parametrize(
    "rows",
    [
        [["Reinforcement B500B"], HEADER, B1],
        [["Steel: B500B"], HEADER, B1],
        [["Cover 30 mm"], HEADER, B1],
        [["Concrete C30/37, cover 30 mm, XC3"], HEADER, B1],
        [["By: MN"], HEADER, B1],
        [["Beam forces", "By:", "MN"], HEADER, B1],
        [[*HEADER, "Case"], [*B1, "Top slab midspan"]],
        [HEADER, ["Top slab midspan", *B1[1:]]],
    ],
)
def test_what_agrees_or_says_nothing_raises_no_alarm(checked, rows):
    assert checked(rows, *COMPLETE).code == 0


def test_grid_lines_are_no_bars(checked):
    assert checked([[*HEADER, "Grid"], [*B1, "H10-12"]], "--strict").code == 0
    assert checked([[*HEADER, "Grid"], [*B1, "H10-150"]], "--strict").code != 0


def test_an_edited_default_does_not_quietly_lose_to_a_remembered_flag(tmp_path):
    source, output = write_xlsx(tmp_path / "job.xlsx", {"Beams": [HEADER, B1]}), tmp_path / "job.checked.xlsx"
    assert check(source, "--set", "cover=30", "--strict").code == 0
    with editing(output, "Defaults") as sheet:
        next(row for row in sheet.sheet.rows if row[0].value == "cover")[1].value = 90
    for _ in range(2):
        ran = check(output, "--strict")
        assert (ran.code, "remembers --set" in ran.stdout) == (1, True)
    assert check(output, "--set", "cover=90").json["results"][0]["status"] == "fail"


def test_a_workbook_checked_with_a_flag_has_the_same_verdict_when_read_again(tmp_path):
    source = write_xlsx(tmp_path / "job.xlsx", {"Beams": [HEADER, B1]})
    assert check(source, "--set", "cover=30", *COMPLETE).code == 0
    assert check(tmp_path / "job.checked.xlsx", *COMPLETE).code == 0


@pytest.mark.parametrize(
    "respelt", [{"decision": "ACCEPTED "}, {"decision": "Accept"}, {"checker": "a.b."}, {"checker": "ab"}]
)
def test_respelling_a_decision_does_not_renew_it(tmp_path, respelt):
    output = tmp_path / "job.checked.xlsx"
    check(write_xlsx(tmp_path / "job.xlsx"))
    for edit in ({"checker": "AB", "decision": "accepted"}, {"bottom": "4H20"}, respelt):
        with editing(output) as sheet:
            sheet.write("B2", **edit)
        ran = check(output)
    assert reviews(ran)["B2", "span"][2]
    assert table(output).cell("B2", "Review state").value == "stale"
