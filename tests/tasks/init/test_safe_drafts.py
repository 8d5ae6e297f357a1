"""A draft with every guess accepted neither loses a load nor adds steel."""

from pathlib import Path

import pytest

from tests.support import run_cli
from tests.tasks.init.test_from_sheet import ANSWERS, book, check, column_map, csv, init, width

pytestmark = pytest.mark.usefixtures("in_a_folder")
BEAM = {"width": 300, "height": 600, "top": "3H20", "bottom": "3H20"}
HEAD, BARS = "Mark,Size,Top,Bottom", "300x600,3H20,3H20"
SHEAR = f"{HEAD},Support,,Midspan,\n,,,,Vz,M,Vz,M\nB1,{BARS},60,40,60,40\n"
AXIAL = f"{HEAD},Axial,M\nB2,{BARS},400,100\n"
FLAGS = [f"--set={name}={value}" for name, value in ANSWERS.items()]


@pytest.fixture
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def widths(member, **answers):
    return [one["crack_width"] for one in check(**answers).json["results"] if one["id"] == member]


def cells(text):
    return [[int(c) if c.isdigit() else c or None for c in row.split(",")] for row in text.splitlines()]


def test_a_drafted_letter_is_for_its_own_table():
    assert column_map(csv(f"{SHEAR}\n{AXIAL}")) == {"column E2": "? ignore", "column G2": "? ignore"}
    assert widths("B2", support_moments="hogging") == [width(**BEAM, moment=100, axial=400)]
    assert run_cli("check", "project.yaml").code == 1
    assert run_cli("check", "theirs.checked.xlsx", "--no-workbook").code == 1


def test_a_drafted_header_spares_its_namesake_in_another_table():
    first = f"{HEAD},M,Span\nB1,{BARS},40,6\n"
    second = f"Mark,Size,Top,Bottom,Span,M\nB2,{BARS},-70,100\n"
    assert column_map(csv(f"{first}\n{second}")) == {"column F1": "? ignore", "column E4": "?"}


@pytest.mark.parametrize("is_one_sheet", [True, False])
def test_a_typed_letter_that_takes_another_header_is_refused(is_one_sheet):
    file = csv(f"{SHEAR}\n{AXIAL}") if is_one_sheet else book(One=cells(SHEAR), Two=cells(AXIAL))
    flags = [*FLAGS, "--support-moments=hogging", "--no-workbook", "--map=column G=ignore"]
    ran = run_cli("check", file, *flags, "--map=column E=ignore")
    entry = "column E2=ignore" if is_one_sheet else "One!column E2=ignore"
    assert ran.code == 2
    assert "pass" not in ran.stdout
    said = " ".join((ran.stdout + ran.stderr).split())
    assert "takes 'Support Vz' in one table and 'Axial' in another" in said
    assert f'--map "{entry}"' in said
    assert run_cli("check", file, *flags, f"--map={entry}").code == 1


def test_a_typed_letter_serves_tables_that_are_alike():
    file = book(One=cells(f"Level 1\n{AXIAL}"), Two=cells(f"Level 2\n{AXIAL}".replace("B2", "B3")))
    assert run_cli("check", file, *FLAGS, "--no-workbook", "--map=column E=ignore").code == 0


@pytest.mark.parametrize(
    ("headers", "guessed"),
    [
        ("Main bottom,Distribution bottom", {"Main bottom": "? bottom"}),
        ("Distribution bottom,Main bottom", {"Main bottom": "? bottom"}),
        ("Secondary", {}),
        ("B1,B2,T1,T2", {}),
        ("Bottom,Top cont,Top discont", {"Top cont": "? top"}),
        ("Bottom,Top,Top at B", {}),
        ("Bottom,Top at B", {}),
        ("Bottom set P,Bottom set Q", {}),
    ],
)
def test_no_guess_adds_bars_that_may_cross_or_stop(headers, guessed):
    found = column_map(csv(f"Slab,Thk,M,{headers}\nS1,200,29" + ",H10-200" * len(headers.split(","))))
    assert "?" in found.values()
    assert {header: target for header, target in found.items() if target != "?"} == guessed


@pytest.mark.parametrize("further", ["Distribution bottom", "Other bottom"])
def test_nor_does_one_for_a_diameter_and_spacing(further):
    headers = f"Bottom dia,Bottom spacing,{further} dia,{further} spacing"
    found = column_map(csv(f"Slab,Thk,M,{headers}\nS1,200,29,10,200,10,200"))
    assert [found[f"{further} {part}"] for part in ("dia", "spacing")] == ["?", "?"]


@pytest.mark.parametrize(
    ("loads", "moments", "sums"),
    [
        ("M dead,M live,M wind", "100,90,-80", [110, 20, 190, 100]),
        ("M dead,M SDL,M snow", "100,30,-80", [50, 130]),
        ("M 恒载,M 活载", "100,-40", [60, 100]),
    ],
)
def test_each_variable_load_is_present_and_absent(loads, moments, sums):
    ran = run_cli("init", "--from", csv(f"{HEAD},{loads}\nB1,{BARS},{moments}"), "project.yaml")
    assert str(len(ANSWERS) + len(sums)) in ran.stdout
    assert check(accept=False).stderr.count("combine is still to be settled") == len(sums)
    assert widths("B1") == [width(**BEAM, moment=moment) for moment in sums]


def test_the_sum_has_the_terms_of_every_table():
    first, second = f"{HEAD},M DL,M LL\nB1,{BARS},60,40", f"{HEAD},M DL,M SDL,M LL\nB2,{BARS},60,90,40"
    init(csv(f"{first}\n\n{second}"))
    assert "no SDL needs a column of 0" in Path("project.yaml").read_text(encoding="utf-8")
    assert widths("B2") == [width(**BEAM, moment=190), width(**BEAM, moment=150)]
    assert set(widths("B1")) == {None}


def test_sheets_with_other_names_for_their_loads_get_their_own_sums():
    one, two = f"{HEAD},M DL,M LL\nB1,{BARS},60,40", f"{HEAD},M Gk,M Qk\nB2,{BARS},70,50"
    init(book(One=cells(one), Two=cells(two)))
    assert widths("B1") == [width(**BEAM, moment=100), width(**BEAM, moment=60)]
    assert widths("B2") == [width(**BEAM, moment=120), width(**BEAM, moment=70)]


@pytest.mark.parametrize("given", ["", ",ec2-2004,C30/37,30,XC3"])
def test_a_draft_whose_entries_are_all_comments_is_checked(given):
    headers = ",method,concrete,cover,exposure" * bool(given)
    init(csv(f"{HEAD},M,Painter{headers}\nB1,{BARS},100,Smith{given}"))
    assert widths("B1") == [width(**BEAM, moment=100)]
