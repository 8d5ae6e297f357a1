"""An entry of --map by a column's letter, beside an export."""

import pytest

from tests.support import run_cli

SCHEDULE = "id,size,bottom,top,Span\nB1,300x600,3H20,3H20,6\n"
AXIAL = "id,case,station,M (kNm),N (kN)\nB1,SLS,0,100,400\n"
SHEAR = "id,case,station,M (kNm),V (kN)\nB1,SLS2,0,50,60\n"
FLAGS = "--method=ec2-2004 --set=concrete=C30/37 --set=cover=30 --set=limit=0.3 --no-workbook --cases=SLS*"
SIGNS = "--axial-positive=tension --moment-positive=sagging"


@pytest.fixture
def check(tmp_path):
    def run(export, *entries):
        for name, text in (("beams.csv", SCHEDULE), ("forces.csv", export)):
            (tmp_path / name).write_text(text, encoding="utf-8")
        flags = [*FLAGS.split(), *SIGNS.split(), *(f"--map={entry}" for entry in entries)]
        return run_cli("check", str(tmp_path / "beams.csv"), f"--forces={tmp_path / 'forces.csv'}", *flags)

    return run


def test_a_letter_for_the_schedule_does_not_drop_a_force_of_the_export(check):
    ran = check(AXIAL, "column E=ignore")
    assert ran.code == 2
    assert '--map "schedule:column E=ignore" or --map "forces:column E=ignore"' in ran.stderr
    assert check(AXIAL, "schedule:column E=ignore").code == 1


def test_a_letter_that_takes_another_header_in_a_second_table_is_refused(check):
    ran = check(f"{SHEAR}\n{AXIAL}", "forces:column E=ignore")
    assert ran.code == 2
    assert "takes 'V (kN)' in one table and 'N (kN)' in another" in ran.stderr
    assert check(f"{SHEAR}\n{SHEAR.replace('SLS2', 'SLS3')}", "forces:column E=ignore").code == 0
