"""A spreadsheet file as grids of cells. What it is comes from its bytes, not from its name."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from crackcli.core.problems import CrackcliError, Place, Problem, listed, nearest, refusal
from crackcli.core.records import value_record
from crackcli.formats import survey_xlsx
from crackcli.formats.calamine_sheets import CalamineSheets, refusing_damage
from crackcli.formats.grid import Grid, Survey
from crackcli.formats.ooxml import package
from crackcli.formats.size_limits import check_extent
from crackcli.formats.text import decode, foreign_kind

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
# A larger workbook takes so long to survey that the user should see its progress.
_MOST_BYTES_AHEAD = 5_000_000


@value_record
class Book:
    """`sheets` reads each grid when asked, by sheet name. The one grid of a text file has the name ''."""

    file: str
    sheets: Mapping[str, Callable[[], Grid]]
    hidden_sheets: frozenset[str] = frozenset()
    notices: list[Problem] = field(default_factory=list)
    load_meanwhile: Callable[[], None] | None = None

    def find(self, name: str) -> str | None:
        """The sheet with this name, whatever its letter case and spaces."""
        same = (sheet for sheet in self.sheets if sheet.casefold().split() == name.casefold().split())
        return name if name in self.sheets else next(same, None)

    def sheets_read(self, read: Sequence[str], unread: Sequence[str]) -> Problem:
        """The notice that tells the user which sheets were read."""
        names = (f"{name} (hidden)" if name in self.hidden_sheets else name for name in read)
        others = f"; not read: {listed(unread, 30)}" if unread else ""
        return Problem("sheets-read", f"sheets read: {listed(names, 30)}{others}", Place(self.file))

    def no_such_sheet(self, name: str) -> Problem:
        near = nearest(name, self.sheets)
        hint = f"did you mean '{near}'?" if near else f"its sheets are {listed(self.sheets, 20)}"
        return Problem("no-such-sheet", f"there is no sheet '{name}'; {hint}", Place(self.file))


_opened_ahead: dict[Path, tuple[bytes, Book]] = {}


def open_ahead(path: Path) -> None:
    """Start loading a workbook that `open_book` will soon be asked for. Any fault is left for that to report."""
    with suppress(OSError, ValueError, CrackcliError):
        if path.is_file() and path.stat().st_size <= _MOST_BYTES_AHEAD:
            book = open_book(path, content := path.read_bytes())
            if book.load_meanwhile:
                book.load_meanwhile()
                _opened_ahead[path] = content, book


def open_book(path: Path, content: bytes, decoded: tuple[str, list[Problem]] | None = None) -> Book:
    """Raises CrackcliError, here or when a sheet is read, for a file that cannot be read safely.

    `decoded` is what `decode` gave, if the caller has it already.
    """
    if (ahead := _opened_ahead.pop(path, None)) and ahead[0] == content:
        return ahead[1]
    file = str(path)
    if not content or content.isspace():
        raise refusal("empty-file", "the file is empty", file)
    if content.startswith((_ZIP + b"\x03\x04", _ZIP + b"\x05\x06", _COMPOUND)):
        if path.suffix.lower() in TEXT_SUFFIXES:
            suffix = ".xlsx" if content.startswith(_ZIP) else ".xls"
            raise _misnamed(path, f"a workbook; rename it to end in {suffix}")
        with refusing_damage(file):
            return _open_zip(file, content) if content.startswith(_ZIP) else _open_compound(file, content)
    if what := foreign_kind(content):
        raise _misnamed(path, what)
    if path.name.startswith("~$"):
        raise _misnamed(path, f"Excel's lock file for an open workbook; give {path.name[2:]} itself")
    if path.suffix.lower() not in TEXT_SUFFIXES:
        if b"\0" in content[:1000] and not content.startswith((b"\xff\xfe", b"\xfe\xff")):
            raise _misnamed(path, "not a workbook; save it again from a spreadsheet program")
        raise _misnamed(path, "plain text; rename it to end in .csv, or .yaml if that is what it holds")
    from crackcli.formats.csv_grid import read_delimited

    text, notices = decoded or decode(content, file)
    return Book(file, {"": partial(read_delimited, file, text)}, notices=notices)


def _misnamed(path: Path, what: str) -> CrackcliError:
    return refusal("misnamed-file", f"the file is named {path.suffix} but is {what}", path)


def _encrypted(file: str) -> CrackcliError:
    return refusal("encrypted-file", "the workbook is encrypted; save a copy without its password", file)


def _load(content: bytes) -> CalamineWorkbook:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(content))


def _open_zip(file: str, content: bytes) -> Book:
    archive = package.open_package(file, content)
    if any(entry.flag_bits & 1 for entry in archive.infolist()):
        raise _encrypted(file)
    if "content.xml" not in archive.NameToInfo:
        return _open_xlsx(file, content, archive)
    manifest = package.find_part(archive, "META-INF/manifest.xml")
    if manifest and b"encryption-data" in archive.read(manifest):
        raise _encrypted(file)
    from crackcli.formats import survey_ods

    surveys = survey_ods.survey_workbook(file, archive)
    return _book(file, _load(content), surveys.__getitem__)


def _open_xlsx(file: str, content: bytes, archive: zipfile.ZipFile) -> Book:
    if "encrypted-package" in archive.NameToInfo:
        raise _encrypted(file)
    main = package.workbook_part(archive)
    if main.endswith(".bin"):
        raise package.PackageError("it is a binary workbook (.xlsb); save it as .xlsx")
    if not package.parse_part(archive, main).tag.endswith("workbook"):
        raise package.PackageError("it is another kind of Office document")
    worded: dict[bytes, str] = {}
    for kind, part in package.relationships(archive, main).values():
        if kind in ("sharedStrings", "styles"):
            package.check_part(archive, part)
        if kind == "styles":
            worded = survey_xlsx.worded_styles(archive, part)
    parts = package.sheet_parts(archive)
    recalculates = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", archive.read(main)))
    return _book(
        file,
        _load(content),
        lambda name: survey_xlsx.survey_sheet(archive, parts[name], recalculates, worded),
    )


def _open_compound(file: str, content: bytes) -> Book:
    import olefile

    from crackcli.formats import survey_xls

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise _encrypted(file)
    with olefile.OleFileIO(io.BytesIO(content), raise_defects=olefile.DEFECT_INCORRECT) as storage:
        name = next(filter(storage.exists, ("Workbook", "Book")), None)
        if name is None:
            raise package.PackageError("it is another kind of Office document")
        stream = storage.openstream(name).read()
    if survey_xls.is_encrypted(stream):
        raise _encrypted(file)
    surveys = survey_xls.survey_workbook(stream)
    for survey in surveys:
        check_extent(file, None, survey.rows, survey.columns, survey.filled)
    workbook = _load(content)
    return _book(file, workbook, dict(zip(workbook.sheet_names, surveys, strict=True)).__getitem__)


def _book(file: str, workbook: CalamineWorkbook, survey_of: Callable[[str], Survey]) -> Book:
    sheets = CalamineSheets(file, workbook, survey_of)
    readers = {name: partial(sheets.read, name) for name in sheets.names}
    return Book(file, readers, sheets.hidden, load_meanwhile=sheets.load_meanwhile)
