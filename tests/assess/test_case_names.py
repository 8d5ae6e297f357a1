"""Names of load cases that contradict their forces."""

from itertools import product

import pytest

import crackcli
from crackcli.assess import case_names
from tests.support import check_members, codes

DEFAULTS = {"method": "ec2-2004", "concrete": "C30/37", "cover": 30, "exposure": "XC3"}
BEAM = {"width": 300, "height": 600, "bottom": "4H25", "top": "2H12"}


def warnings(*cases, **fields):
    results = check_members([BEAM | fields | {"cases": list(cases)}], defaults=DEFAULTS)
    return sorted({code for result in results for code in codes(result.warnings)})


@pytest.mark.parametrize(
    "name",
    ["hogging", "SLS_hog2", "Max Hog", "support", "left support", "M-", "tension at the top", "hogging +ve"],
)
def test_a_case_named_as_hogging_warns_of_a_sagging_moment(name):
    assert warnings({"case": name, "moment": 180}) == ["sign-in-case"]


@pytest.mark.parametrize(("name", "warned"), [("mid", True), ("mid-height", False)])
def test_the_middle_of_a_span_hints_at_sagging_but_not_that_of_a_wall(name, warned):
    said = warnings({"case": name, "moment": -180}, bottom="2H12", top="4H25")
    assert ("sign-in-case" in said) == warned


def test_as_hogging_that_case_fails():
    (result,) = check_members([BEAM | {"case": "hogging", "moment": -180}], defaults=DEFAULTS)
    assert (result.status, result.crack_width) == ("fail", pytest.approx(4.638, abs=5e-4))
    assert "sign-in-case" not in codes(result.warnings)


@pytest.mark.parametrize(
    ("name", "forces", "warned"),
    [
        ("sagging", {"moment": -10}, True),
        ("sagging", {"moment": 10}, False),
        ("hogging", {"moment": 0}, False),
        ("hogging and sagging", {"moment": 100}, False),
        ("support", {"moment": 10}, False),
        ("Hoghton Road", {"moment": 180}, False),
        ("max compression", {"moment": 50, "axial": 20}, True),
        ("max compression", {"moment": 50, "axial": -20}, False),
        ("compression +ve", {"moment": 50, "axial": -20}, True),
        ("tension", {"moment": 50, "axial": -20}, True),
        ("tension face", {"moment": 50, "axial": -20}, False),
        ("post-tension", {"moment": 50, "axial": -20}, False),
        ("hoop", {"axial": -600}, True),
    ],
)
def test_a_name_and_a_sign(name, forces, warned):
    assert ("sign-in-case" in warnings({"case": name, **forces})) == warned


@pytest.mark.parametrize(
    "name", ["SLS (t.m)", "SLS kip-ft", "SLS1 [tonf-m]", "QP, kN.cm", "SLS (kips)", "SLS tm"]
)
def test_a_unit_in_a_name_warns(name):
    assert warnings({"case": name, "moment": 18}) == ["unit-in-case"]


@pytest.mark.parametrize(
    "name", ["SLS (kNm)", "SLS kN", "40 tonne truck", "20kip axle", "N-M", "Skip", "T-1"]
)
def test_the_usual_unit_or_that_of_a_load_does_not(name):
    assert warnings({"case": name, "moment": 18}) == []


def test_names_of_places_that_are_spared_the_searches_hold_nothing_to_find(monkeypatch):
    words = sorted(case_names.PLACE_WORDS)
    names = [*words, *(mark.join(pair) for pair in product(words, words) for mark in " -")]
    members = [BEAM | {"cases": [{"case": one, "moment": 10} for one in (name, "dead")]} for name in names]

    def findings():
        found = check_members(members, defaults=DEFAULTS).findings
        return [(one.code, one.rows.tolist()) for one in found]

    spared = findings()
    monkeypatch.setattr(case_names, "PLACE_WORDS", set())
    assert findings() == spared


def named(names, last=90):
    moments = [100] * (len(names) - 1) + [last]
    return warnings(*({"case": name, "moment": m} for name, m in zip(names, moments, strict=True)))


@pytest.mark.parametrize(
    "names",
    [
        ("DL", "LL"),
        ("Dead", "Live"),
        ("G", "Q"),
        ("Gk", "Qk1"),
        ("Dead", "SDL"),
        ("Self weight", "Imposed load"),
        ("Permanent (SLS)", "Variable (SLS)"),
        ("DL midspan", "LL midspan"),
        ("Dead", "Wind"),
        ("DL", "LL", "EQX"),
        ("DL", "LL", "Crane"),
        ("恒载", "活载"),
        ("自重", "风荷载"),
        ("ständig", "veränderlich"),
        ("Ständige Last", "Veranderliche Last"),
        ("Eigengewicht", "Nutzlast"),
        ("Charges permanentes", "Charges d'exploitation"),
        ("Carga muerta", "Carga viva"),
        ("Peso próprio", "Acidental"),
    ],
)
def test_dead_and_live_loads_checked_apart_warn(names):
    assert named(names) == ["uncombined-cases"]


@pytest.mark.parametrize(
    "names",
    [
        ("DL", "LL", "DL+LL"),
        ("Dead", "Live", "SLS1"),
        ("G", "G + 0.3Q"),
        ("permanent", "quasi-permanent"),
        ("恒载", "活载", "恒载+活载"),
        ("ständig", "Nutzlast", "quasi-ständig"),
        ("Permanente", "Sobrecarga", "Quase permanente"),
        ("Permanente", "Sobrecarga", "Cuasi permanente"),
        ("G1", "G2"),
        ("Grid G", "Grid Q"),
        ("LL1", "LL2"),
    ],
)
def test_a_combined_case_or_other_names_do_not(names):
    assert named(names) == []


def test_a_case_that_exceeds_each_part_counts_as_their_combination():
    assert named(("DL", "LL", "C3"), last=101) == []
    assert named(("DL", "LL", "C3"), last=100) == ["uncombined-cases"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("Dead", 0, 100), ("Live", 0, 90)], {"uncombined-cases"}),
        ([("Dead", 0, 100), ("Live", 0, 90), ("SLS", 0, 130)], set()),
        ([("SLS hog", 0, 20), ("SLS hog", 3, 100)], {"sign-in-case"}),
        ([("SLS hog", 0, -20), ("SLS hog", 3, 100)], set()),
    ],
)
def test_an_exports_cases_are_judged_by_their_own_names(tmp_path, rows, expected):
    lines = [f"Support level,B1,{case},{station},0,{moment}" for case, station, moment in rows]
    export = tmp_path / "forces.csv"
    head = ["TABLE:  Element Forces - Beams", "Story,Beam,Output Case,Station,P,M3", ",,,m,kN,kN-m"]
    export.write_text("\n".join([*head, *lines]), encoding="utf-8")
    schedule = {"defaults": DEFAULTS, "members": [BEAM | {"id": "B1"}]}
    results = crackcli.check(crackcli.load(schedule, forces=export, cases=["*"]))
    said = {code for result in results for code in codes(result.warnings)}
    assert len(results) == len(rows)
    assert said & {"uncombined-cases", "sign-in-case"} == expected
