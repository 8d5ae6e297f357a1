"""Whatever an export holds is used, ignored at the user's word, or unaccounted."""

import copy
import random

import pytest

import crackcli
from tests.loads.commands import EXAMPLE, SETTINGS, check, members
from tests.loads.exports import BEAM, SIGNS, SLAB, beam, beams, checked, joined, saved, shell, shells
from tests.support import codes

B2 = BEAM | {"id": "B2"}


def unaccounted(export, *listed, **keywords):
    return codes(crackcli.check(joined(export, *listed, **keywords)).unaccounted)


def with_column(export, header, unit, cell):
    title, *rows = export
    return [title, *([*row, added] for row, added in zip(rows, (header, unit, cell), strict=True))]


def test_the_known_columns_of_a_known_table_leave_it_complete():
    assert unaccounted({"Program Control": [["Version"], [21]], "Empty": [], "Beams": beams(beam(50))}) == []
    assert unaccounted(shells(shell(30)), SLAB) == []
    assert unaccounted(beams(beam(50), beam(900, case="ULS"), ["End of table"])) == []


@pytest.mark.parametrize(("header", "name"), [("Checked", "Checked"), ("", "column N")])
def test_another_column_is_unaccounted_until_it_is_ignored(header, name):
    export = with_column(beams(beam(50)), header, "", "yes")
    assert unaccounted(export) == ["columns-not-read"]
    assert unaccounted(export, columns={name: "ignore"}) == []
    assert checked(export)[0].status == "pass"


def test_empty_columns_and_the_users_own_need_no_word():
    assert unaccounted(with_column(beams(beam(50)), "Checked", "", "")) == []
    assert unaccounted(with_column(beams(beam(50)), "x-Checked", "", "yes")) == []


def test_sheets_and_tables_that_are_not_read():
    reactions = [["TABLE:  Joint Reactions"], ["Story", "Label", "Output Case", "FZ"], ["Base", 1, "SLS", 3]]
    book = {"Beams": beams(beam(50)), "Reactions": reactions}
    assert unaccounted(book) == ["unread-sheet"]
    assert unaccounted(book, sheets=["Beams"]) == unaccounted(book, ignore_forces="React*") == []
    assert unaccounted([*beams(beam(50)), *reactions]) == ["rows-not-read"]
    assert unaccounted([*beams(beam(50)), *reactions], ignore_forces="Joint Reactions") == []
    assert unaccounted(beams(beam(50), ["Story1"], beam(50, station=1))) == ["rows-not-read"]


def test_a_title_block_with_numbers():
    export = [["Job", 1234, "Revision", 2], *beams(beam(50))]
    assert unaccounted(export) == ["rows-not-read"]
    assert unaccounted(export, columns={"row 1": "ignore"}) == []


@pytest.mark.parametrize(("case", "expected"), [("SLS", [["unread-forces"], []]), ("ULS", [[], []])])
def test_a_table_that_is_not_understood_warns_the_members_that_it_names(case, expected):
    read = beams(beam(50), beam(50, label="B2"), beam(70, case="ULS"))
    book = {"Beams": read, "More": beams(beam(900, case=case), label="Girder")}
    assert [codes(result.warnings) for result in checked(book, BEAM, B2)] == expected
    assert [codes(result.warnings) for result in checked([*read, *book["More"]], BEAM, B2)] == expected
    assert not any(result.warnings for result in checked(book, BEAM, B2, sheets=["Beams"]))


@pytest.mark.parametrize(
    ("patterns", "expected"),
    [((), ["unmatched-forces"]), (["B8"], ["unmatched-forces"]), (["b8", "Story1/B9"], []), ("B*", [])],
)
def test_rows_that_no_member_takes(patterns, expected):
    export = beams(beam(50), beam(900, label="B8"), beam(900, label="B9"))
    assert unaccounted(export, ignore_forces=patterns) == expected


def test_ignoring_a_label_never_takes_it_from_its_member():
    assert checked(beams(beam(900)), ignore_forces="*")[0].status == "fail"


def test_flags_that_were_not_used():
    assert unaccounted(beams(beam(50)), columns={"My": "moment"}, sheets=["Run"]) == [
        "unused-map",
        "unused-sheet",
    ]


def test_a_case_that_only_the_neighbours_have():
    export = beams(beam(50, case="SLS1"), beam(60, case="SLS2"), beam(50, case="SLS1", label="B2"))
    results = crackcli.check(joined(export, BEAM, B2))
    assert [codes(result.warnings) for result in results] == [[], [], ["missing-case"]]
    (missing,) = results.unaccounted
    assert (missing.member, "SLS2" in missing.message) == ("B2", True)
    assert unaccounted(export, BEAM, B2, cases="SLS1") == []


def test_with_a_sheet_for_each_case_the_neighbours_are_found_too():
    def sheet(*labels):
        return [["id", "M (kNm)"], *([label, 50] for label in labels)]

    book = {"SLS1": sheet("B1", "B2"), "SLS2": sheet("B1")}
    said = {"columns": {"M": "moment"}, **SIGNS}
    assert unaccounted(book, BEAM, B2, **said) == ["missing-case"]
    assert unaccounted({"SLS1": sheet("B2"), "SLS2": sheet("B1")}, BEAM, B2, **said) == []


def test_members_and_forces_in_one_workbook_are_complete():
    schedule = [["id", "width", "height", "bottom"], ["B1", 300, 600, "3H20"]]
    book = saved({"Members": schedule, "Forces": beams(beam(50))})
    ran = check(book, *SETTINGS, "--forces", book, "--cases", "SLS", "--require-complete")
    assert ran.code == 0, ran.stderr


def test_the_example_is_complete_without_its_spare_beam():
    assert check(*EXAMPLE, "--require-complete").code == 2
    ran = check(*EXAMPLE, "--require-complete", "--ignore-forces", "B9")
    assert (ran.code, ran.json["coverage"]) == (1, {"complete": True, "unaccounted": []})


def test_how_each_column_was_read():
    rows = [["id", "case", "N (kN)", "My", "Remark"], ["B1", "SLS", 5, 50, "ok"]]
    signs = SIGNS | {"axial_positive": "compression"}
    uses = joined(rows, columns={"My": "moment"}, force_units="kip,ft", **signs).column_uses
    assert [(use.place.cell, *use[1:5]) for use in uses if use.place.file == "export.csv"] == [
        ("A1", "id", "id", None, None),
        ("B1", "case", "case", None, None),
        ("C1", "N (kN)", "axial", "kN", "compression"),
        ("D1", "My", "moment", "kip-ft", "sagging"),
        ("E1", "Remark", None, None, None),
    ]


def _csi():
    def table(label, kind, least):
        rows = [
            beam(moment, tension, label=label, case=case, step=step, station=station)
            for case, factor in (("SLS1", 0.5), ("SLS2", 1))
            for step, moment, tension in (("Max", 20, 10), ("Min", least * factor, 0))
            for station in (0, 3)
        ]
        return beams(*rows, label=kind)

    return {"Beams": table("B1", "Beam", -50), "Columns": table("B2", "Column", -200)}, ()


def _other():
    rows = [
        [label, case, station, 10, moment * factor]
        for label, moment in (("B1", -50), ("B2", -200))
        for case, factor in (("SLS1", 0.5), ("ULS", 1.4), ("SLS2", 1))
        for station in (0, 3, 6)
    ]
    flags = ("--axial-positive=tension", "--moment-positive=sagging", "--map=Bar=id", "--map=My=moment")
    return {"Bars": [["Bar", "case", "station (m)", "N (kN)", "My (kNm)"], *rows]}, flags


def _damaged(book, random):
    """Copies of the workbook, each with one sheet, or a header or cell beside B2, renamed, blanked or dropped."""
    for name, rows in book.items():
        if len(book) > 1:
            yield f"no {name}", {other: book[other] for other in book if other != name}
        if not any("B2" in row for row in rows):
            continue
        first = next(at for at, row in enumerate(rows) if {"B1", "B2"} & set(row))
        cells = [(at, column) for at, row in enumerate(rows) for column in range(len(row))]
        heads, body = [c for c in cells if c[0] < first], [c for c in cells if c[0] >= first]
        for at, column in (*heads, *random.sample(body, 15)):
            for change in (["Zq"], [""], []):
                changed = copy.deepcopy(book)
                changed[name][at][column : column + 1] = change
                yield f"{name} {at},{column} {change}", changed


@pytest.mark.parametrize("build", [_csi, _other])
def test_no_one_change_to_a_failing_export_lets_it_pass(build):
    # B2 fails on several rows, so that what remains is never a passing export in its own right.
    book, flags = build()
    command = (members(BEAM, B2), "--cases=SLS*", "--strict", "--require-complete", *flags, "--forces")
    sound = check(*command, saved(book))
    assert (sound.code, sound.json["coverage"]["complete"]) == (1, True)
    exits = {what: check(*command, saved(changed)).code for what, changed in _damaged(book, random.Random(1))}
    assert {what: code for what, code in exits.items() if code not in (1, 2)} == {}


@pytest.mark.parametrize("cell", ["Zq", ""])
@pytest.mark.parametrize("column", range(5))
def test_no_change_to_the_only_failing_row_lets_it_pass(column, cell):
    rows = [["id", "case", "station (m)", "N (kN)", "M (kNm)"]]
    rows += [[label, case, 0, 0, -50] for label in ("B1", "B2") for case in ("SLS1", "ULS", "SLS2")]
    rows[-1][-1] = -200
    rows[-1][column] = cell
    flags = ("--axial-positive=tension", "--moment-positive=sagging", "--strict", "--require-complete")
    assert check(members(BEAM, B2), "--cases=SLS*", "--forces", saved(rows), *flags).code in (1, 2)


def test_a_blank_label_means_as_above_only_where_labels_are_not_repeated():
    header = ["id", "case", "station (m)", "M (kNm)"]
    once = [header, ["B1", "SLS", 0, 5], ["", "", 1, 5], ["", "", 2, 5]]
    assert unaccounted(once, **SIGNS) == []
    once[2][:2] = "B1", "SLS"
    assert unaccounted(once, **SIGNS) == ["blank-label"] * 2
