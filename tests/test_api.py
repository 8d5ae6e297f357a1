"""The Python API, as docs/python.md promises it."""

import openpyxl
import pytest

import crackcli
from tests.schedules import DEFAULTS, beam, write
from tests.support import run_cli


def test_a_path_a_schedule_and_a_mapping_give_the_results_of_the_command(tmp_path):
    members = [beam("B1"), beam("B2", 150)]
    path = write(tmp_path / "s.yaml", *members)
    printed = run_cli("check", path, "--no-workbook", "--format", "json").json
    for source in (path, str(path), crackcli.load(path), {"defaults": DEFAULTS, "members": members}):
        results = crackcli.check(source)
        assert results.summary == printed["summary"]
        assert [r.crack_width for r in results] == [r["crack_width"] for r in printed["results"]]
    assert list(tmp_path.iterdir()) == [path]


def test_load_takes_what_the_flags_do(tmp_path):
    path = write(tmp_path / "s.yaml", beam("B1"), units="si")
    result = crackcli.check(crackcli.load(path, method="ACI 224R", defaults={"limit": 0.254}, units="us"))[-1]
    assert (result.method, result.limit) == ("aci-224", pytest.approx(0.01))


def test_a_bad_row_is_a_result_and_a_bad_file_is_an_exception(tmp_path):
    (result,) = crackcli.check({"defaults": DEFAULTS, "members": [beam("B1", height=0.6)]})
    assert (result.status, result.problems[0].field, result.crack_width) == ("error", "height", None)
    with pytest.raises(crackcli.CrackcliError) as refusal:
        crackcli.load(tmp_path / "gone.yaml")
    assert "gone.yaml" in str(refusal.value.problems[0])


def test_a_checked_workbook_gives_its_reviews(tmp_path):
    assert run_cli("check", write(tmp_path / "s.yaml", beam("B1"), beam("B2"))).code == 0
    book = openpyxl.load_workbook(path := tmp_path / "s.checked.xlsx")
    sheet = book.worksheets[1]
    sheet.cell(2, [cell.value for cell in sheet[1]].index("Decision") + 1, "rejected")
    book.save(path)
    reviews = {result.id: result.review and result.review.decision for result in crackcli.check(path)}
    assert reviews == {"B1": "rejected", "B2": None}
