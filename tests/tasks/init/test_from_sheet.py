"""`init --from`: a project file for a sheet that crackcli has not seen."""

import re
from pathlib import Path

import openpyxl
import pytest
import yaml

from tests.support import check_one, run_cli

ANSWERS = {"method": "ec2-2004", "concrete": "C30/37", "cover": 30, "exposure": "XC3"}
GROUPED = [
    ["Office beams"],
    [],
    [*[None] * 6, "Stirrups", None, "Lower bars", None, None, None, "Upper bars"],
    ["Ref", "b", "h", "Fx", "Vy", "Mz", "dia", "s", "n1", "d1", "n2", "d2", "n3", "d3"],
    [None, "cm", "cm", "kN", "kN", "kNm", "mm", "cm", None, "mm", None, "mm", None, "mm"],
    ["G1", 30, 60, 20, 80, 110, 8, 20, 2, 20, 1, 16, 2, 12],
    ["G2", 30, 60, 20, 95, 130, 8, 20, 3, 20, None, None, 2, 12],
]
PLAIN = [["id", "width", "height", "bottom", "moment"], ["B1", 300, 600, "3H20", 90]]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def book(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save("theirs.xlsx")
    return "theirs.xlsx"


def csv(text):
    Path("theirs.csv").write_text(text, encoding="utf-8")
    return "theirs.csv"


def init(source, project="project.yaml"):
    ran = run_cli("init", "--from", source, project)
    assert ran.code == 0, ran.stderr
    return yaml.safe_load(Path(project).read_text(encoding="utf-8"))


def column_map(source):
    return init(source)["schedules"][0].get("map") or {}


def check(project="project.yaml", accept=True, **answers):
    """Give the lacking defaults, accept each guess, and check."""
    text = Path(project).read_text(encoding="utf-8")
    for name, value in (ANSWERS | answers).items():
        text = text.replace(f'{name}: "?"', f"{name}: {value}")
    Path(project).write_text(text.replace('"? ', '"') if accept else text, encoding="utf-8")
    return run_cli("check", project, "--no-workbook", "--format", "json")


def width(**fields):
    return pytest.approx(check_one(**ANSWERS | fields).crack_width, rel=1e-12)


def test_only_what_the_sheet_settles_is_applied():
    assert column_map(book(Beams=GROUPED)) == {
        "Fx": "? axial",
        "Vy": "ignore",
        "Mz": "? moment",
        "dia": "link",
        "s": "ignore",
        "n1": "bottom_count",
        "d1": "bottom_diameter",
        "n2": "? bottom_extra_count",
        "d2": "? bottom_extra_diameter",
        "n3": "top_count",
        "d3": "top_diameter",
    }
    assert re.search(r"Mz: .*# 110, 130 kNm.*hogging", Path("project.yaml").read_text(encoding="utf-8"))


def test_nothing_is_checked_until_every_guess_is_settled():
    assert "Settle the 8 values" in run_cli("init", "--from", book(Beams=GROUPED)).stdout
    untouched = run_cli("check", "project.yaml", "--format", "json")
    assert (untouched.code, [error["code"] for error in untouched.json["errors"]]) == (2, ["unsettled"] * 8)
    assert check(accept=False).json["results"] == []
    settled = check()
    section = {"width": 300, "height": 600, "link": 8, "top": "2H12", "axial": 20}
    assert [result["crack_width"] for result in settled.json["results"]] == [
        width(**section, bottom="2H20+1H16", moment=110),
        width(**section, bottom="3H20", moment=130),
    ]
    assert settled.json["coverage"]["complete"]


def test_a_csv_file_with_no_known_header_is_found_from_another_folder():
    source = csv(
        "Job 114\n\nTag;Wide;Deep;Soffit rft;BM (kNm);Mix\nK1;300;600;3H20;90;C35/45\nK2;300;600;4H20;95;C35/45\n"
    )
    Path("job").mkdir()
    project = init(source, "job/project.yaml")
    assert (project["schedules"][0]["file"], "concrete" in project["defaults"]) == ("../theirs.csv", False)
    first, _ = check("job/project.yaml").json["results"]
    assert first["crack_width"] == width(width=300, height=600, bottom="3H20", moment=90, concrete="C35/45")


def test_only_the_defaults_that_are_lacking_are_asked_for():
    project = init(book(Beams=PLAIN, Defaults=[["method", "ec2-2004"], ["limit", 0.3]]))
    assert project["defaults"] == {"concrete": "?", "cover": "?"}
    assert check().code == 0


def test_a_sheet_that_needs_nothing_is_checked_at_once():
    init(book(Beams=PLAIN, Defaults=list(ANSWERS.items())))
    assert run_cli("check", "project.yaml", "--require-complete").code == 0


@pytest.mark.parametrize(
    ("header", "cell", "target"),
    [
        ("Span (m)", 6, "ignore"),
        ("Drawing", "S-101", "ignore"),
        ("Vu (kN)", 80, "ignore"),
        ("V", 80, "? ignore"),
        ("Mu (kNm)", 140, "? ignore"),
        ("Q7", 12, "?"),
        ("Extra", "2H16", "?"),
        ("Finish", "smooth", None),
    ],
)
def test_a_column_is_dropped_unasked_only_if_it_plainly_has_no_bearing(header, cell, target):
    assert column_map(book(Beams=[[*PLAIN[0], header], [*PLAIN[1], cell]])).get(header) == target


def test_a_sheet_that_is_not_understood_stays_unaccounted():
    init(book(Beams=PLAIN, Notes=[["Issued for tender"]]))
    assert [each["sheet"] for each in check().json["coverage"]["unaccounted"]] == ["Notes"]


def test_sheets_share_entries_only_if_they_are_alike():
    rows = [["id", "width", "height", "bottom", "Mz"], PLAIN[1]]
    assert column_map(book(One=rows, Two=rows)) == {"Mz": "? moment"}
    Path("project.yaml").unlink()
    other = [["id", "width", "height", "bottom", "moment", "Mz"], ["B2", 300, 600, "3H20", 90, 10]]
    assert column_map(book(One=rows, Two=other)) == {"One!Mz": "? moment", "Two!Mz": "? minor_moment"}


def test_the_sign_of_support_moments_is_asked_for():
    project = init(csv("id,width,height,top,bottom,M left,M mid\nB1,300,600,3H25,3H20,100,90\n"))
    assert project["schedules"][0]["support_moments"] == "?"
    assert [result["face"] for result in check(support_moments="hogging").json["results"]] == [
        "top",
        "bottom",
    ]


def test_us_headers_give_a_us_project():
    project = init(csv("id,width (in),height (in),bottom,moment (kip-ft)\nU1,12,24,3#6,50\n"))
    assert project["units"] == "us"
    assert check(method="aci-224", concrete="4000 psi", cover=1.5, exposure="humid").code == 0


def test_an_export_becomes_forces_with_members_to_fill_in():
    rows = [["Story", "Beam", "Output Case", "Station", "P", "M3"], [None, None, None, "m", "kN", "kN-m"]]
    project = init(book(Forces=[*rows, ["L1", "B4", "SLS", 3, 0, 90], ["L1", "B4", "ULS", 3, 0, 130]]))
    assert (project["forces"], project["members"][0]["id"]) == ([{"file": "theirs.xlsx", "cases": "?"}], "B4")
    (result,) = check(cases="SLS", width=300, height=600, bottom="3H20", top="2H12").json["results"]
    assert result["crack_width"] == width(width=300, height=600, bottom="3H20", top="2H12", moment=90)


def test_an_export_of_no_known_program_becomes_forces_and_its_torsion_is_not_the_moment():
    rows = [
        ["Member", "Load case", "x (m)", "N (kN)", "Vz (kN)", "Mx (kNm)", "My (kNm)", "Section"],
        ["B1", "SLS", 0, 0, 60, 0.4, 0, "R300x600"],
        ["B1", "SLS", 3, 0, 0, 0.4, 90, "R300x600"],
    ]
    project = init(
        book(Beams=[["Mark", "Size", "Bottom", "Top"], ["B1", "300x600", "3H20", "2H12"]], Forces=rows)
    )
    assert project["schedules"][0]["sheets"] == ["Beams"]
    assert project["forces"][0]["map"] == {"x (m)": "? station", "Mx (kNm)": "?", "My (kNm)": "? moment"}
    beam = {"width": 300, "height": 600, "bottom": "3H20", "top": "2H12"}
    signs = {"axial_positive": "tension", "moment_positive": "sagging"}
    Path("project.yaml").write_text(Path("project.yaml").read_text().replace('(kNm): "?"', "(kNm): ignore"))
    results = check(cases="SLS", **signs).json["results"]
    assert max(each["crack_width"] or 0 for each in results) == width(**beam, moment=90)


@pytest.mark.parametrize(("size", "guess"), [("300x600", "? size"), ("R300x600", "?")])
def test_a_size_is_guessed_only_if_it_can_be_read(size, guess):
    assert column_map(csv(f"Mark,Profile,Bottom,M\nB1,{size},3H20,50\n"))["Profile"] == guess


def test_the_users_text_stays_text():
    headers = ["a: b #c", 'say "x"', "two\nlines", "null", "[1]", "Twice", "Twice"]
    rows = [[*PLAIN[0], *headers, "Finish"], [*PLAIN[1], *range(1, 8), "x\nmembers: [1]"]]
    project = init(book(Beams=rows))
    assert project.keys() == {"units", "defaults", "schedules"}
    assert [*project["schedules"][0]["map"]] == [
        *headers[:2],
        "two lines",
        "null",
        "[1]",
        "column K",
        "column L",
    ]
    assert check().code == 2
    Path("project.yaml").write_text(Path("project.yaml").read_text().replace('"?"', "ignore"))
    assert check().code == 0


@pytest.mark.parametrize(
    ("source", "project", "words"),
    [
        ("lost.xlsx", "project.yaml", "no such file"),
        ("theirs.csv", "project.json", "must end in .yaml"),
        ("theirs.csv", "theirs.csv", "exists already"),
        ("theirs.csv", "project.yaml", "no table was found"),
        ("theirs.docx", "project.yaml", "--from reads"),
    ],
)
def test_a_refusal_writes_nothing(source, project, words):
    csv("Minutes of the meeting\n")
    ran = run_cli("init", "--from", source, project)
    assert (ran.code, words in ran.stderr, [path.name for path in Path().iterdir()]) == (
        2,
        True,
        ["theirs.csv"],
    )
