"""`init --from` on schedules with headings over their headers, as offices in several countries lay them out."""

import re
from pathlib import Path

import openpyxl
import pytest

from tests.tasks.init.test_from_sheet import book, check, column_map, init, width

pytestmark = pytest.mark.usefixtures("in_a_folder")
TONNE = 9.80665
BEAM = {"width": 300, "height": 500}


@pytest.fixture
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sheet(text, *merges):
    rows = [[float(c) if re.fullmatch(r"[\d.]+", c) else c or None for c in row.split("|")] for row in text]
    workbook = openpyxl.load_workbook(book(Beams=rows))
    for cells in merges:
        workbook["Beams"].merge_cells(cells)
    workbook.save("theirs.xlsx")
    return "theirs.xlsx"


def line_of(key):
    return re.search(rf"(?m)^[ #]+{re.escape(key)}: .*", Path("project.yaml").read_text(encoding="utf-8"))[0]


def widths(**answers):
    ran = check(**answers)
    assert ran.json["coverage"]["complete"]
    return [result["crack_width"] for result in ran.json["results"]]


# Each has a support with 3H16 on top and 5 tonne-metres, and a span with 3H20 below and 8.
SUPPORT, SPAN = 5 * TONNE, 8 * TONNE
LAYOUTS = {
    "British": (
        [
            "Ref|Size|Support||Midspan|",
            "||Top bars|Msls (kNm)|Btm bars|Msls (kNm)",
            f"G1|300x500|3H16|{SUPPORT}|3H20|{SPAN}",
        ],
        ["C1:D1", "E1:F1"],
    ),
    "Brazilian": (
        ["Viga|Seção (cm)|Apoio||Vão|", "||As sup|Mk (tf.m)|As inf|Mk (tf.m)", "G1|30x50|3Ø16|5|3Ø20|8"],
        ["C1:D1", "E1:F1"],
    ),
    "Chinese": (
        [
            "梁号|截面|支座||跨中|",
            "||上部纵筋|弯矩Mq(kN·m)|下部纵筋|弯矩Mq(kN·m)",
            f"G1|300×500|3C16|{SUPPORT}|3C20|{SPAN}",
        ],
        [],
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_draft_with_its_guesses_accepted_equals_the_member_typed_plainly(name):
    rows, merges = LAYOUTS[name]
    assert init(sheet(rows, *merges))["schedules"][0]["support_moments"] == "?"
    assert widths(support_moments="hogging") == [
        width(**BEAM, top="3H16", moment=-SUPPORT),
        width(**BEAM, bottom="3H20", moment=SPAN),
    ]


def test_a_guess_keeps_the_unit_of_the_heading_over_it():
    rows = ["Ref|Size|Bottom|Top|From frame (t-m)|", "||||Mz support|Mz span", "G1|300x500|3H20|3H16|5|8"]
    assert column_map(sheet(rows, "E1:F1")) == {
        "Mz support": "? moment (t-m)",
        "Mz span": "? moment (t-m)",
    }
    section = BEAM | {"bottom": "3H20", "top": "3H16"}
    assert widths(support_moments="hogging") == [
        width(**section, moment=-SUPPORT),
        width(**section, moment=SPAN),
    ]


def test_a_guess_gives_a_position_that_a_check_would_not_find():
    rows = ["Ref|Size|Support (t-m)||Span (t-m)|", "||Top|Mser1|Bottom|Mser2", "G1|300x500|3H16|5|3H20|8"]
    assert column_map(sheet(rows, "C1:D1", "E1:F1")) == {
        "Mser1": "? moment @ Support (t-m)",
        "Mser2": "? moment @ Span (t-m)",
    }


def test_each_column_is_shown_under_its_own_heading_as_a_check_reads_it():
    rows = [
        "Slab|Thk|Short span||Long span||Finish",
        "||B1|M|B2|M|",
        "S1|200|H12-200|22|H10-200|14|smooth",
    ]
    init(sheet(rows, "A1:A2", "B1:B2", "C1:D1", "E1:F1", "G1:G2"))
    assert re.fullmatch(r" +# B1: bottom +# H12-200 \(Short span\)", line_of("B1"))
    assert line_of("column F").endswith("# 14 (Long span M)")
    assert line_of("Thk").endswith("# 200")
    assert "(" not in line_of("Finish")


def test_dead_and_live_columns_ask_for_their_sum():
    rows = ["Mark|Size|Bottom|Top|Support||Midspan|", "||||DL|LL|DL|LL", "G1|300x500|3H20|3H16|30|20|50|30"]
    entry = init(sheet(rows, "E1:F1", "G1:H1"))["schedules"][0]
    assert (entry["combine"], entry.get("map")) == (["? SLS=DL+LL", "? SLS2=DL"], None)
    section = BEAM | {"bottom": "3H20", "top": "3H16"}
    assert widths(support_moments="hogging") == [width(**section, moment=m) for m in (-50, -30, 80, 50)]


@pytest.mark.parametrize(
    ("headers", "targets"),
    [
        (["Set P", "Set Q"], ["?", "?"]),
        (["Rft sup", "Rft inf"], ["? top", "? bottom"]),
        (["Set P"], ["? bottom"]),
        (["Inside bars", "Outside bars"], ["? near_face", "? far_face"]),
    ],
)
def test_a_face_is_guessed_only_from_words_or_for_the_only_bars(headers, targets):
    rows = ["|".join(["id", "height", "moment", *headers]), "W1|300|40" + "|H16-150" * len(headers)]
    assert column_map(sheet(rows)) == dict(zip(headers, targets, strict=True))


def test_a_column_with_no_guess_names_the_unit_over_it():
    rows = ["|||Other (cm)|", "id|height|bottom|Q1|Q2|moment", "W1|300|H16-150|3|4|40"]
    init(sheet(rows, "D1:E1"))
    assert "write its field with (cm)" in line_of("Q2")
