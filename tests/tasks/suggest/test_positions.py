"""Suggestions for rows with several positions, which bear on one another."""

import pytest

from tests.support import run_cli

SETTINGS = ("method=ec2-2004", "concrete=C30/37", "cover=30", "exposure=XC3")
FLAGS = (*(word for each in SETTINGS for word in ("--set", each)), "--support-moments", "hogging")


@pytest.fixture
def run(tmp_path):
    def run(command, text, *flags):
        (tmp_path / "in.csv").write_text(text)
        return run_cli(command, tmp_path / "in.csv", *FLAGS, "--format", "json", *flags).json

    return run


def slab(short, field, value, long="H12-200,23", outer="Short", inner="Long"):
    return (
        f"Mark,Thickness,{outer} span,,{inner} span,,\n,,Bottom,M mid,{field},Bottom,M mid\n"
        f"S1,200,{short},{value},{long}\n"
    )


def codes(remarks):
    return [remark["code"] for remark in remarks]


@pytest.mark.parametrize("order", [("Short", "Long"), ("Long", "Short")])
@pytest.mark.parametrize(("field", "enough"), [("Cover", 50), ("Link", 20)])
def test_inner_bars_with_too_little_room_for_the_outer_ones_warn(run, field, enough, order):
    def inner(value, moment):
        found = run("check", slab("H20-225,55", field, value, f"H12-200,{moment}", *order))["results"][1]
        return found["status"], codes(found["warnings"]), "crossing-bars" in codes(found["notes"])

    assert inner(enough, 23)[0] == "fail"
    assert inner(enough - 10, 23) == ("warn", ["crossing-bars"], False)
    assert inner(enough - 0.1, 18) == ("pass", [], True)
    assert inner(enough, 18) == ("pass", [], False)


@pytest.mark.parametrize(("field", "outside"), [("Cover", 30), ("Link", 0)])
def test_suggested_outer_bars_leave_the_inner_ones_passing_or_say_that_they_do_not(run, field, outside):
    text = slab("H10-150,55", field, outside + 10)
    bars = run("suggest", text)["suggestions"][0]["suggested"]["bars"]["bottom"]
    built = run("check", slab(f"{bars},55", field, outside + int(bars[1:3])))
    assert {each["status"] for each in built["results"]} <= {"pass", "warn"}
    forced = run("suggest", text, "--sizes", "20")["suggestions"][0]["suggested"]
    assert "crossing-bars" in codes(forced["warnings"])


def test_a_warning_at_another_position_does_not_excuse_one_for_the_new_bars(run):
    text = (
        "Mark,Thickness,Short span,,,,Long span,,,\n,,Bottom,M mid,Top,M support,Bottom,M mid,Top,M support\n"
        "S2,225,H12-200,39,H16-175,37,H12-200,15,H10-200,28\n"
        "S3,225,H12-200,39,H16-175,37,H12-200,15,H10-200,10\n"
    )
    found = [each["suggested"]["bars"]["bottom"] for each in run("suggest", text)["suggestions"]]
    assert found == ["H12-150", "H12-150"]


def test_a_position_that_does_not_need_the_new_bars_gets_no_column(run, tmp_path):
    head = "Mark,Size,Bottom,Top support,M left,M mid\n"
    run("suggest", f"{head}B2,300x600,3H20,-,100,50\n", "--write", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == f"{head}B2,300x600,3H20,3H16,100,50\n"
