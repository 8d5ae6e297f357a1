"""Whatever a spreadsheet holds is used, left out at the user's word, or listed as unaccounted."""

import random
import re
import shlex

import pytest

from crackcli.schedule import Settings, load
from tests.schedule.sheets.builders import delimited
from tests.schedule.sheets.conftest import SETTINGS
from tests.support import EXAMPLES, run_cli

HEADER = ["Mark", "b", "h", "Bottom", "Top", "M"]
B1 = ["B1", 300, 600, "3H20", "3H20", 60]
B2 = ["B2", *B1[1:]]
COMPLETE = ("--strict", "--require-complete")


def unaccounted(ran):
    return [(entry["code"], entry.get("cell")) for entry in ran.json["coverage"]["unaccounted"]]


def statuses(ran):
    return [result["status"] for result in ran.json["results"]]


def ignoring(ran):
    """The flags that a run's coverage offers for leaving things out."""
    messages = " ".join(entry["message"] for entry in ran.json["coverage"]["unaccounted"])
    return [f"--map={shlex.split(flag)[0]}" for flag in re.findall(r'--map ("[^"]+"|\S+)', messages)]


@pytest.mark.parametrize(
    ("rows", "listed"),
    [
        (
            [[*HEADER, "Span", "Drawing"], [*B1, 6000, "S-101"]],
            [("unknown-columns", "G1"), ("unknown-columns", "H1")],
        ),
        (
            [[*HEADER, "Shape", "d"], [*B1, "300x600", 560]],
            [("unknown-columns", "G1"), ("unknown-columns", "H1")],
        ),
        ([[*HEADER, "Support width"], [*B1, 300]], [("unknown-columns", "G1")]),
        ([HEADER, [*B1, None, "checked"]], [("unknown-columns", "H1")]),
        ([HEADER, ["Level 1"], B1], [("skipped-captions", None)]),
        ([HEADER, B1, B2, ["Total", *[None] * 4, 120]], [("skipped-totals", None)]),
        ([["Cover", 25], [], [*HEADER, "Cover"], [*B1, 30]], [("unread-values", "A1")]),
        ([["Copriferro", 50], [], HEADER, B1], [("skipped-captions", None)]),
    ],
)
def test_what_is_harmless_passes_but_is_unaccounted_until_ignored(checked, rows, listed):
    ran = checked(rows, "--strict")
    assert (ran.code, unaccounted(ran)) == (0, listed)
    assert checked(rows, *COMPLETE).code == 2
    assert checked(rows, *COMPLETE, *ignoring(ran)).code == 0


def test_what_is_marked_as_the_users_own_or_holds_nothing_is_accounted_for(checked):
    rows = [["Car park: beams"], [*HEADER, "x-Span", "Spare"], [*B1, 6], [], ["x-See the drawings"]]
    assert checked({"Beams": rows, "x-Log": [["Issued"]], "Empty": []}, *COMPLETE).code == 0


def test_sheets_and_flags_that_are_not_used(checked):
    book = {"Beams": [HEADER, B1], "Log": [["Issued", "Monday"]]}
    assert unaccounted(checked(book)) == [("unread-sheet", None)]
    assert unaccounted(checked(book, "--sheet=Beams", "--map=Gone=ignore")) == []
    ran = checked(delimited([HEADER, B1]), "--sheet=Beams", "--map=Zz=axial")
    assert unaccounted(ran) == [("unused-sheet", None), ("unused-map", None)]


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        *(
            (name, 120, "error")
            for name in ("LL", "Live", "Imposed", "SDL", "Qk", "M live", "WindLoad", "SLS 2")
        ),
        ("Support", -160, "error"),
        ("End A", "160 kNm", "error"),
        ("Appui", "16 t.m", "error"),
        ("End A", -160, "warn"),
        ("Tightness class", 1, "error"),
        ("W (t.m)", 5, "error"),
        ("Head (m)", 6, "warn"),
        ("Class", "TC1", "warn"),
        ("Shape", "230x380", "warn"),
        ("Section", "230 × 380 dp", "warn"),
        ("D", 380, "warn"),
        ("Curtailed", "2H16", "warn"),
        ("Armadura", "#5 @ 12", "warn"),
        ("Mix", "C20/25", "warn"),
        ("Environment", "XD3", "warn"),
    ],
)
def test_a_column_that_bears_on_the_verdict(checked, header, value, status):
    rows = [[*HEADER, header], [*B1, value], B2]
    assert statuses(checked(rows)) == [status, "error" if status == "error" else "pass"]
    assert checked(rows, *COMPLETE, f"--map={header}=ignore").code == 0


@pytest.mark.parametrize(("header", "value"), [("Size", "230x380"), ("D", 380), ("Thk", 380), ("Canto", 380)])
def test_a_default_does_not_stand_in_for_a_size_that_is_not_read(checked, header, value):
    rows = [["Mark", header, "Bottom", "M"], ["B1", value, "3T20", 130]]
    assert checked(rows, "--strict", "--set=width=300", "--set=height=600").code != 0


@pytest.mark.parametrize(
    ("other", "code", "status"),
    [
        ([["Panel", "Thk", "Rebar", "Mom"], ["S1", 200, "H10-200", 60]], 2, "pass"),
        ([["Losa", "Canto", "Armado", "Flector"], ["S1", 200, "Ø10/200", 60]], 2, "pass"),
        ([["Beam", "Live"], ["B1", 120]], 0, "warn"),
        ([["Cover", 50]], 0, "warn"),
        ([["Door", "Leaf"], ["D1", "900x2100"]], 0, "pass"),
    ],
)
def test_another_sheet_is_judged_by_its_contents(checked, other, code, status):
    ran = checked({"Beams": [HEADER, B1], "Other": other})
    assert (ran.code, statuses(ran)) == (code, [status])


@pytest.mark.parametrize(
    "rows",
    [
        [["Cover", 50], [], HEADER, B1],
        [["Nominal cover = 50 mm"], [], HEADER, B1],
        [["Exposure:", None, "XD3"], [], HEADER, B1],
        *(
            [HEADER, B1, [], [note]]
            for note in (
                "Note: cover is 50 mm",
                "All beams have 50 mm cover",
                "Tightness class 1",
                "Max crack width 0.1 mm",
            )
        ),
    ],
)
def test_a_value_outside_the_table_warns_the_members_that_take_another(checked, rows):
    assert statuses(checked(rows)) == ["warn"]


@pytest.mark.parametrize("name", ["out.xlsx", "out.yaml"])
def test_warnings_outlive_a_conversion(written, name):
    for rows in ([["Cover", 50], [], HEADER, B1], [[*HEADER, "Curtailed"], [*B1, "2H16"]]):
        source = written(rows)
        assert run_cli("convert", source, source.with_name(name), "--force", *SETTINGS).code == 0
        assert statuses(run_cli("check", source.with_name(name), "--no-workbook", "--format=json")) == [
            "warn"
        ]


@pytest.mark.parametrize("as_text", [False, True])
def test_a_checked_workbook_is_as_complete_as_its_source(written, as_text):
    rows = [[*HEADER, "Support"], [*B1, 6]]
    source = written(delimited(rows) if as_text else rows)
    output, flags = source.with_name("out.xlsx"), [*SETTINGS, *COMPLETE, "--map=Support=ignore"]
    assert run_cli("check", source, "--output", output, *flags).code == 0
    assert run_cli("check", output, "--no-workbook", *COMPLETE).code == 0
    assert run_cli("check", output, "--no-workbook", *flags).code == 0


def test_the_example_and_the_starter_are_complete(tmp_path):
    run_cli("init", tmp_path / "new.xlsx")
    for path in (EXAMPLES / "schedule.xlsx", tmp_path / "new.xlsx"):
        assert unaccounted(run_cli("check", path, "--no-workbook", "--format=json")) == []


def test_how_each_column_was_read(written):
    path = written("Mark,h (cm),Span,Bottom,M,P\nS1,30,6,H12-150,20,-5")
    uses = load(path, Settings(columns={"P": "axial (kN/m, compression)"})).column_uses
    assert [(use.place.cell, *use[1:5]) for use in uses] == [
        ("A1", "Mark", "id", None, None),
        ("B1", "h (cm)", "height", "cm", None),
        ("C1", "Span", None, None, None),
        ("D1", "Bottom", "bottom", None, None),
        ("E1", "M", "moment", "kNm", "sagging"),
        ("F1", "P", "axial", "kN/m", "compression"),
    ]


# One member of each book fails, and would pass if any one of several of its cells were overlooked.
FAILING = [
    {
        "Beams": [["Mark", "Case", "b", "h", "Bottom", "Top", "M", "N"],
                  ["B1", "span", 300, 600, "3H20", "3H20", 60, 10],
                  ["B2", "span", 300, 600, "3H20", "3H20", 80, 500]],
    },
    {
        "Beams": [HEADER, B1],
        "Slabs": [["Mark", "h", "Bottom", "M (tonf-m/m)"], ["S1", 250, "H12-150", 1], ["S2", 200, "H10-200", 6]],
    },
    {
        "Beams": [["Mark", "Case", "b", "h", "Bottom", "Top", "M"],
                  ["B1", "span", 300, 600, "4H25", "2H12", 100],
                  [None, "support", None, None, None, None, -180]],
    },
    {"Beams": [[*HEADER, "Cover", "wmax"], [*B1, None, None], [*B2[:5], 110, 40, 0.2]]},
]  # fmt: skip


def damaged(book, rng):
    """The book with one sheet renamed, one header renamed or blanked, or one load blanked."""
    for name, rows in book.items():
        new_name = "".join(rng.choices("bdgklrsw", k=6))
        yield {new_name if key == name else key: value for key, value in book.items()}
        yield book | {name: rows[1:]}
        yield book | {name: [[new_name + str(at) for at in range(len(rows[0]))], *rows[1:]]}
        for at, header in enumerate(rows[0]):
            for other in (
                None,
                new_name,
                rng.choice(["Span", "Drawing", "Value", f"{header}2x", f"Old {header}"]),
            ):
                yield book | {name: [[*rows[0][:at], other, *rows[0][at + 1 :]], *rows[1:]]}
            # A blank cover, limit or axial force is a complete input, with the default or none.
            if header not in ("Cover", "wmax", "N"):
                yield book | {name: [*rows[:-1], [*rows[-1][:at], None, *rows[-1][at + 1 :]]]}
                yield book | {name: [[*row[:at], *row[at + 1 :]] for row in rows]}


@pytest.mark.parametrize("seed", range(len(FAILING)))
def test_no_damage_to_a_failing_schedule_makes_it_pass(checked, seed):
    assert checked(FAILING[seed], *COMPLETE).code == 1
    for book in damaged(FAILING[seed], random.Random(seed)):
        assert checked(book, *COMPLETE).code in (1, 2), book
        if len(book) == 1:
            assert checked(delimited(*book.values()), *COMPLETE).code in (1, 2), book
