"""A workbook that is opened ahead, or packed by another codec, gives what it otherwise would."""

import io
import subprocess
import sys
import zipfile
import zlib

import pytest

from crackcli.core.problems import CrackcliError
from crackcli.formats import books, calamine_sheets
from crackcli.formats.books import open_ahead, open_book
from crackcli.formats.ooxml import packing
from tests.schedule.sheets.builders import B1, CLEAN, HEADER, with_sheet_xml, xlsx
from tests.support import EXAMPLES, ROOT, run_cli


@pytest.fixture
def path(tmp_path):
    yield tmp_path / "book.xlsx"
    books._opened_ahead.clear()


def outcome(path, content):
    try:
        grids = {name: read() for name, read in open_book(path, content).sheets.items()}
        return {name: (grid.rectangle(), grid.hidden_rows) for name, grid in grids.items()}
    except CrackcliError as refusal:
        return refusal.problems


def with_error_and_hidden_row(sheet):
    sheet.write_formula("G3", "=X", None, "#NAME?")
    sheet.set_row(1, options={"hidden": True})


@pytest.mark.parametrize(
    ("build", "code"),
    [
        (lambda: xlsx({"Beams": CLEAN, "Slabs": [HEADER, B1]}), None),
        (lambda: xlsx(CLEAN, with_error_and_hidden_row), None),
        (lambda: xlsx(CLEAN, lambda sheet: sheet.write("XFD1048576", 1)), "too-large"),
        (lambda: with_sheet_xml(xlsx(CLEAN), lambda xml: xml[: xml.rindex(b"<v>")]), "damaged-file"),
        (lambda: xlsx(CLEAN)[:-100], "damaged-file"),
        (lambda: b"id,moment\n", "misnamed-file"),
    ],
)
def test_the_same_cells_or_refusal(path, build, code):
    path.write_bytes(content := build())
    plain = outcome(path, content)
    open_ahead(path)
    assert outcome(path, content) == plain
    assert plain[0].code == code if code else isinstance(plain, dict)


@pytest.mark.parametrize(("most_cells", "surveyed_again"), [(35, 0), (34, 1), (20, 2)])
def test_only_so_many_cells_are_loaded_ahead(path, monkeypatch, most_cells, surveyed_again):
    path.write_bytes(content := xlsx({"Beams": CLEAN, "Slabs": [HEADER, B1]}))
    monkeypatch.setattr(calamine_sheets, "MAX_CELLS_OF_SPARSE_SHEET", most_cells)
    open_ahead(path)
    surveyed = []
    monkeypatch.setattr(calamine_sheets, "check_extent", lambda *extent: surveyed.append(extent))
    assert [rows for rows, _ in outcome(path, content).values()] == [CLEAN, [HEADER, B1]]
    assert len(surveyed) == surveyed_again


def test_a_file_that_is_saved_again_meanwhile_is_read_anew(path):
    path.write_bytes(xlsx({"Beams": CLEAN}))
    open_ahead(path)
    assert outcome(path, xlsx({"Beams": [HEADER, B1]})) == {"Beams": ([HEADER, B1], [])}


def test_a_missing_file_or_a_folder_is_left_for_the_command_to_report(path):
    open_ahead(path)
    path.mkdir()
    open_ahead(path)
    assert not books._opened_ahead


def test_the_program_gives_the_results_of_a_run_that_opens_nothing_ahead():
    arguments = ["check", str(EXAMPLES / "office.xlsx"), "--no-workbook", "--format", "csv"]
    ran = subprocess.run([sys.executable, "-m", "crackcli", *arguments], cwd=ROOT, capture_output=True)
    plain = run_cli(*arguments)
    assert (ran.returncode, ran.stdout.decode()) == plain[:2]
    assert plain.stdout.count("\n") > 10


@pytest.mark.parametrize("codec", [packing._codec, zlib], ids=["installed", "zlib"])
def test_parts_are_packed_and_unpacked_as_zipfile_does(monkeypatch, codec):
    monkeypatch.setattr(packing, "_codec", codec)
    content, stream = b"".join(b"<v>%d</v>" % number for number in range(50_000)), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        with packing.packing(archive, "ours", is_huge=False) as part:
            part.write(content[:1000])
            part.write(content[1000:])
        archive.writestr("packed", content)
        archive.writestr("stored", content, zipfile.ZIP_STORED)
    with zipfile.ZipFile(stream) as archive:
        assert archive.read("ours") == content
        for name in archive.namelist():
            with packing.unpacking(archive, name) as part:
                assert b"".join(iter(lambda: part.read(5000), b"")) == content
