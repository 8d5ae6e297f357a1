"""Every way in which a night can be worse than its baseline, and the changes that are not."""

import json
from pathlib import Path

import openpyxl
import pytest

from tests.schedules import DEFAULTS, SECTION, beam, write
from tests.support import run_cli

pytestmark = pytest.mark.usefixtures("here")

BOTH_FACES = {**SECTION, "top": "3H20"}


def save_baseline(*arguments, as_first_release=False):
    flags = () if as_first_release else ("--save-baseline", "base.baseline")
    document = run_cli("check", *arguments, "--no-workbook", "--format", "json", *flags).json
    if as_first_release:
        del document["coverage"], document["columns"]
        for notice in document["notices"]:
            notice.pop("unlisted", None)
        for result in document["results"]:
            del result["failures"]
    Path("base.json").write_text(json.dumps(document), encoding="utf-8")


def against(*arguments, flags=()):
    """The run, once `diff` of its results and any compact baseline have been seen to agree with it."""
    ran = run_cli("check", *arguments, "--no-workbook", "--baseline", "base.json", "--format", "json", *flags)
    Path("tonight.json").write_text(ran.stdout, encoding="utf-8")
    diff = run_cli("diff", "base.json", "tonight.json", "--format", "json", *flags)
    assert (diff.code, diff.json["changes"]) == (ran.code, ran.json["changes"])
    if Path("base.baseline").exists():
        compact = run_cli("diff", "base.baseline", "tonight.json", "--format", "json", *flags)
        assert (compact.code, compact.stdout) == (diff.code, diff.stdout)
    return ran


def exits(*arguments):
    """Without --strict, and with it."""
    return against(*arguments).code, against(*arguments, flags=["--strict"]).code


def schedule(*members):
    return write(Path("s.yaml"), *members)


def export(*rows, name="f.csv"):
    """Arguments for members B1 and B2 under rows of (label, case, station, moment)."""
    lines = (f"L1,{label},{case},{station},0,0,{moment}" for label, case, station, moment in rows)
    header = "Story,Beam,Output Case,Station (m),P (kN),M2 (kN-m),M3 (kN-m)"
    Path(name).write_text("\n".join([header, *lines]), encoding="utf-8")
    members = [{"id": label, **BOTH_FACES} for label in ("B1", "B2") if any(row[0] == label for row in rows)]
    return schedule(*members), "--forces", name, "--cases", "SLS*"


def span(moments):
    return export(*(("B1", "SLS", station, moment) for station, moment in moments.items()))


def tie(bottom, top, axial=250):
    return beam("B", 0, bottom=bottom, top=top, axial=axial)


@pytest.mark.parametrize("as_first_release", [False, True])
@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        pytest.param(beam("B", -100), beam("B", -600), 1, id="a bare face under more load"),
        pytest.param(beam("B", -100), beam("B", -101), 1, id="a bare face under a little more"),
        pytest.param(beam("B", -100), beam("B", -100), 0, id="a bare face as it was"),
        pytest.param(beam("B", -100), beam("B", -90), 0, id="a bare face under less"),
        pytest.param(beam("B", -100), beam("B", 100, bottom=None, top="3H20"), 1, id="the other face bare"),
        pytest.param(beam("B", -100), beam("B", 150), 1, id="from the bare face to the barred one"),
        pytest.param(tie("2H16", "4H25"), tie("4H25", "2H16"), 1, id="a tie turned over"),
        pytest.param(tie("2H16", "4H25"), tie("4H25", "2H16", 240), 1, id="turned over, under less load"),
        pytest.param(tie("2H16", "2H20", 400), tie("2H20", "2H16", 400), 1, id="both fail, turned over"),
        pytest.param(tie("2H16", "2H20", 400), tie("2H16", "2H20", 400), 0, id="both fail as they did"),
        pytest.param(tie("2H16", "2H20", 400), tie("2H16", "2H20", 390), 0, id="both fail by less"),
        pytest.param(beam("B", 150), beam("B", 160, limit=0.35), 1, id="wider, under a laxer limit"),
        pytest.param(beam("B", 150), beam("B", 150, limit=0.35), 0, id="as wide, under a laxer limit"),
        pytest.param(beam("B", 300), beam("B", 300), 0, id="past yield as it was"),
        pytest.param(
            beam("B", 500, method="aci-318"), beam("B", 600, method="aci-318"), 1, id="no spacing complies"
        ),
    ],
)
def test_a_failure_that_grows_or_changes_face_is_worse(before, after, code, as_first_release):
    save_baseline(schedule(before), as_first_release=as_first_release)
    assert exits(schedule(after)) == (code, code)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param(tie("2H16", "4H25"), tie("2H16", "2H16"), id="the second face starts to fail"),
        pytest.param(tie("2H12", "2H20", 400), tie("2H12", "2H16", 400), id="the lesser failure grows"),
        pytest.param(beam("B", 150, fy=300), beam("B", 150, fy=250), id="further past yield"),
    ],
)
def test_a_failure_behind_the_governing_figure_is_followed_too(before, after):
    save_baseline(schedule(before))
    assert against(schedule(after)).code == 1
    save_baseline(schedule(after))
    assert against(schedule(before)).code == 0


@pytest.mark.parametrize("as_first_release", [False, True])
@pytest.mark.parametrize(("moment", "codes"), [(150, (1, 1)), (100, (0, 1))])
def test_a_member_that_vanishes(moment, codes, as_first_release):
    save_baseline(schedule(beam("B1"), beam("B2", moment)), as_first_release=as_first_release)
    assert exits(schedule(beam("B1"))) == codes
    assert against(schedule(beam("B1")), flags=["--strict", "--only", "B1"]).code == 0


def test_a_row_that_was_an_error_may_be_mended_but_not_dropped():
    save_baseline(schedule(beam("B1"), beam("B2", height=0.6)))
    assert exits(schedule(beam("B1"), beam("B2", case="SLS"))) == (0, 0)
    assert exits(schedule(beam("B1"))) == (1, 1)


def test_a_sheet_that_is_no_longer_read():
    def book(*sheets):
        made = openpyxl.Workbook()
        for number, member in enumerate(sheets):
            sheet = made.create_sheet(f"Level {number}")
            sheet.append(list(DEFAULTS | member))
            sheet.append(list((DEFAULTS | member).values()))
        made.save("s.xlsx")
        return "s.xlsx"

    save_baseline(book(beam("B1"), beam("B2", 150)))
    assert exits(book(beam("B1"))) == (1, 1)


def test_a_failing_combination_that_drops_out_of_the_export():
    kept = [("B1", "SLS1", 0, -50), ("B1", "SLS2", 0, -60), ("B2", "SLS1", 0, -50)]
    save_baseline(*export(*kept, ("B2", "SLS2", 0, -200)))
    ran = against(*export(*kept))
    worse = [(each["id"], each["case"], each["change"]) for each in ran.json["changes"] if each["worse"]]
    assert (ran.code, worse) == (1, [("B2", "SLS2 @ L1, 0 m", "removed")])
    for output_format in ("table", "markdown"):
        printed = run_cli("diff", "base.json", "tonight.json", "--format", output_format).stdout
        assert "it did not pass, and is no longer checked: B2" in printed


@pytest.mark.parametrize(
    ("tonight", "codes"),
    [
        pytest.param({0.1: -50, 3.1: 150, 5.9: -50}, (0, 0), id="all moved"),
        pytest.param({0: -50, 2: 140, 4: 140, 6: -50}, (0, 0), id="more stations"),
        pytest.param({0: -50, 3.1: 100, 6: -50}, (0, 0), id="moved and mended"),
        pytest.param({0: -50, 2: 100, 4: 100, 6: -50}, (1, 1), id="the peak lies between passes"),
        pytest.param({0: -50, 3.29: 100, 6: -50}, (0, 0), id="a pass just within a twentieth"),
        pytest.param({0: -50, 3.31: 100, 6: -50}, (1, 1), id="a pass just beyond a twentieth"),
        pytest.param({0: -50, 3.1: 150}, (0, 1), id="moved, and a passing end is gone"),
        pytest.param({0: -50, 6: -50}, (1, 1), id="midspan is gone"),
        pytest.param({0.1: -50, 5.9: -50}, (1, 1), id="midspan is gone, and the ends moved"),
        pytest.param({0: -50, 6: -50, 9: 10}, (1, 1), id="midspan is gone, and another station is new"),
    ],
)
def test_a_station_may_move_but_not_vanish(tonight, codes):
    save_baseline(*span({0: -50, 3: 150, 6: -50}))
    assert exits(*span(tonight)) == codes


def test_the_second_row_of_a_station_may_not_vanish():
    save_baseline(*export(("B1", "SLS", 3, 50), ("B1", "SLS", 3, 150)))
    assert exits(*export(("B1", "SLS", 3, 50))) == (1, 1)


def test_a_failure_whose_load_is_no_longer_checked_is_not_fixed():
    save_baseline(*span({3: 150}))
    arguments = span({3: 150})
    Path("f.csv").write_text(Path("f.csv").read_text("utf-8").replace(",0,150", ",150,0"), encoding="utf-8")
    assert exits(*arguments) == (1, 1)


@pytest.mark.parametrize("as_first_release", [False, True])
@pytest.mark.parametrize(("labels", "strict_code"), [(["B3", "B4"], 0), (["B4"], 0), (["B3", "B5"], 1)])
def test_a_force_label_that_newly_matches_nothing(labels, strict_code, as_first_release):
    def night(name, *unmatched):
        return export(("B1", "SLS", 3, 50), *((label, "SLS", 3, 900) for label in unmatched), name=name)

    save_baseline(*night("monday.csv", "B3", "B4"), as_first_release=as_first_release)
    tonight = night("tuesday.csv", *labels)
    assert exits(*tonight) == (0, strict_code)
    assert len(against(*tonight).json["newly_unaccounted"]) == strict_code


@pytest.mark.parametrize(
    ("numbers", "strict_code"),
    [(range(103), 0), (range(1, 103), 0), (range(3, 103), 0), ([*range(102), 999], 1), (range(104), 1)],
)
def test_every_unmatched_label_is_compared_though_only_100_are_listed(numbers, strict_code):
    def night(numbers):
        return export(("B1", "SLS", 3, 50), *((f"C{number}", "SLS", 3, 9) for number in numbers))

    save_baseline(*night(range(103)))
    assert against(*night(numbers), flags=["--strict"]).code == strict_code


def test_a_baseline_that_only_counts_the_further_labels_still_serves():
    night = export(("B1", "SLS", 3, 50), *((f"C{number}", "SLS", 3, 9) for number in range(103)))
    save_baseline(*night, as_first_release=True)
    assert against(*night, flags=["--strict"]).code == 0


def test_with_strict_a_second_warning_is_worse():
    warns = beam("B", 5, bottom="2H8")
    save_baseline(schedule(warns))
    assert exits(schedule(warns | {"bottom": "2R8", "moment": 4})) == (0, 1)


def test_a_field_that_is_newly_unused_is_worse_with_strict_but_only_does_not_make_it_new():
    plain = [beam(name, method="aci-224", limit=0.4, exposure=None) for name in ("B1", "B2")]
    save_baseline(schedule(*plain))
    unused = schedule(*(member | {"creep": 1.5} for member in plain))
    assert exits(unused) == (0, 1)
    save_baseline(unused)
    assert against(unused, flags=["--strict", "--only", "B2"]).code == 0


@pytest.mark.parametrize(("station", "code"), [(1.1, 0), (1.3, 1), (2.9, 1)])
def test_a_failing_station_is_excused_only_by_one_within_a_fifth_of_the_length(station, code):
    save_baseline(*span({0: -150, 3: 50, 6: -50}))
    assert exits(*span({station: -150, 3: 50, 6: -50}))[0] == code


def test_a_failure_at_one_end_does_not_excuse_a_new_one_at_the_other():
    save_baseline(*span({0: -150, 3: 50}))
    assert exits(*span({3: 50, 6: -150})) == (1, 1)


def test_a_passing_strip_may_change_its_face_in_tension():
    def strip(moment):
        header = "Story,Shell Object,Output Case,F11 (kN/m),F22 (kN/m),F12 (kN/m),M11 (kNm/m),M22 (kNm/m),M12 (kNm/m)"
        Path("f.csv").write_text(f"{header}\nL1,F1,SLS,0,0,0,{moment},5,0", encoding="utf-8")
        slab = {"id": "F1", "height": 250, "bottom": "H16-150", "top": "H16-150"}
        return schedule(slab), "--forces", "f.csv", "--cases", "SLS"

    save_baseline(*strip(1))
    assert exits(*strip(-1)) == (0, 0)
    assert exits(*strip(-150)) == (1, 1)


def test_a_new_warning_is_not_called_a_failure():
    save_baseline(schedule(beam("B", 50)))
    assert against(schedule(beam("B", 50, shrinkage=0.0003)), flags=["--strict"]).code == 1
    printed = run_cli("diff", "base.json", "tonight.json", "--strict").stdout
    assert ("newly warning" in printed, "newly failing" in printed) == (True, False)


def blocks(project, **moments):
    """A project with a beams.yaml in each folder, in this order, and a B1 in each."""
    for folder, moment in moments.items():
        Path(project, folder).mkdir(parents=True, exist_ok=True)
        write(Path(project, folder, "beams.yaml"), beam("B1", moment))
    path = Path(project, "project.json")
    path.write_text(json.dumps({"schedules": [f"{folder}/beams.yaml" for folder in moments]}), "utf-8")
    return path


@pytest.mark.parametrize(
    ("project", "moments", "changes"),
    [
        ("job", {"B": 50, "A": 160}, []),
        ("archive/job 2", {"B": 50, "A": 160}, []),
        ("job", {"B": 50, "renamed": 160}, []),
        ("job", {"C": 150, "A": 50, "B": 50}, [("added", True), ("fixed", False)]),
        ("moved", {"B": 150, "A": 50}, [("newly_failing", True), ("fixed", False)]),
    ],
)
def test_schedules_of_one_name_are_told_apart_by_their_folders(project, moments, changes):
    save_baseline(blocks("job", A=160, B=50))
    ran = against(blocks(project, **moments))
    assert [(one["change"], one["worse"]) for one in ran.json["changes"]] == changes


def test_schedules_of_one_name_are_titled_with_their_folders():
    printed = run_cli("check", blocks("job", A=50, B=50), "--no-workbook").stdout
    assert all(str(Path("job", folder, "beams.yaml")) in printed for folder in "AB")


@pytest.mark.parametrize(
    ("tonight", "expected"),
    [
        ({"moment": 0}, (0, 1)),
        ({"moment": 0, "axial": -50}, (0, 1)),
        ({"moment": 0, "axial": 50}, (0, 1)),
        ({"moment": 1}, (0, 0)),
    ],
)
def test_a_failure_that_has_lost_all_its_bending_is_not_fixed_under_strict(tonight, expected):
    save_baseline(schedule(beam("B1", 200, top="3H20")))
    assert exits(schedule(beam("B1", top="3H20", **tonight))) == expected


def namesakes(*moments):
    """Arguments for a sheet whose rows have one id and no case."""
    lines = (f"B1,300,600,3H20,{moment}" for moment in moments)
    Path("s.csv").write_text("\n".join(["id,width,height,bottom,moment", *lines]), encoding="utf-8")
    return "s.csv", *(f"--set={name}={value}" for name, value in DEFAULTS.items())


@pytest.mark.parametrize(("moments", "code"), [((50,), 1), ((200,), 0), ((60, 50), 0)])
def test_a_failing_row_that_is_deleted_is_not_fixed_by_its_namesake(moments, code):
    save_baseline(*namesakes(200, 50))
    assert against(*namesakes(*moments)).code == code


@pytest.mark.parametrize(("added", "code"), [(180, 1), (50, 0)])
def test_a_failing_row_that_is_added_is_not_excused_by_its_namesake(added, code):
    save_baseline(*namesakes(200))
    assert against(*namesakes(200, added)).code == code
