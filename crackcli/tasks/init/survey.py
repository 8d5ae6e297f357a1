"""The tables of someone's spreadsheet, whether or not crackcli can read them yet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from crackcli.core.problems import CrackcliError
from crackcli.core.units import parse_unit
from crackcli.formats.books import open_book
from crackcli.formats.cells import is_users_own
from crackcli.formats.grid import Grid, Row, is_blank, is_numeric, text_of
from crackcli.formats.headings import unit_in
from crackcli.project.export_flags import ExportFlags
from crackcli.schedule.annotations import own_sheet
from crackcli.schedule.document import Document, Settings
from crackcli.schedule.files import read_bytes, read_document
from crackcli.schedule.positions import written_columns
from crackcli.schedule.sheets.column_map import ColumnMap
from crackcli.schedule.sheets.contents import held_in
from crackcli.schedule.sheets.defaults import is_defaults_sheet
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.headers import Header, find_headers
from crackcli.schedule.sheets.names import BARS, STRUCTURAL, field_of, split_unit
from crackcli.tasks.init.export_columns import export_map
from crackcli.tasks.init.sheet_column import SheetColumn

if TYPE_CHECKING:
    from crackcli.loads.forces import Forces

_TOP_ROWS = 30
_SAMPLED_ROWS = 2000
# This error is placed at a header, but is settled by a sum and not by a map.
UNCOMBINED = "uncombined-columns"


class SheetTable(NamedTuple):
    """`is_known` says that the reader found this table by its headers."""

    sheet: str
    row: int
    columns: list[SheetColumn]
    is_known: bool


@dataclass
class Survey:
    """`document` is the file as it reads today, if it does. `forces` are those of its `force_sheets`.

    `force_map` has a likely role and a remark, by header, where those are of no known program.
    """

    path: Path
    document: Document | None
    tables: list[SheetTable]
    force_sheets: list[str]
    forces: list[Forces]
    other_sheets: list[str]
    force_map: dict[str, tuple[str, str]]


def survey(path: Path) -> Survey:
    """Raises CrackcliError if the file cannot be opened."""
    book = open_book(path, read_bytes(path))
    try:
        document = read_document(path)
    except CrackcliError:
        document = None
    found = Survey(path, document, [], [], [], [], {})
    of_sections = {table.sheet for table in document.section_tables} if document else set()
    for name, read in book.sheets.items():
        grid = read()
        rows = grid.rectangle()
        is_empty = all(is_blank(cell) for row in rows for cell in row)
        if (
            is_empty
            or own_sheet(rows)
            or is_defaults_sheet(name)
            or is_users_own(name)
            or name in of_sections
        ):
            continue
        known = find_headers(rows, grid.merges, ColumnMap({}))
        headers = known or list(_likely_header(rows))
        ends = [*(header.row for header in headers[1:]), len(rows)]
        tables = [
            SheetTable(name, header.row + 1, list(_columns(grid, rows[:end], header, document)), bool(known))
            for header, end in zip(headers, ends, strict=False)
        ]
        forces = None if any(map(_has_sections, tables)) else _forces_on(path, name, {})
        mapped = export_map(tables[0].columns) if tables and not forces else {}
        if mapped and (guessed := _forces_on(path, name, mapped)):
            forces = guessed
            found.force_map |= mapped
        if forces:
            found.force_sheets.append(name)
            found.forces.append(forces)
        elif tables:
            found.tables += tables
        else:
            found.other_sheets.append(name)
    return found


def _has_sections(table: SheetTable) -> bool:
    of_sections = BARS | (STRUCTURAL & {"width", "height", "diameter"})
    return any(
        column.heading.field in of_sections or any(map(held_in, column.cells[:5])) for column in table.columns
    )


def _forces_on(path: Path, sheet: str, mapped: dict[str, tuple[str, str]]) -> Forces | None:
    """The sheet's forces, if it is a table of them that reads with no more said than `mapped` and its signs."""
    from crackcli.loads.forces import Request
    from crackcli.project.exports import read_exports

    columns = {header: role for header, (role, _) in mapped.items() if role}
    settings = Settings(sheets=[f"forces:{sheet}"] if sheet else [], columns=columns)
    # Only the labels and cases are wanted, so any signs will do.
    axial, moment = ("tension", "sagging") if mapped else (None, None)
    flags = ExportFlags(cases=["*"], axial_positive=axial, moment_positive=moment)
    try:
        return read_exports((), [path], settings, flags).forces(Request())
    except CrackcliError:
        return None


def _likely_header(rows: Sequence[Row]) -> Iterator[Header]:
    """Where no header names fields: the row with most names that has numbers soon below it."""

    def names_in(index: int) -> int:
        row = rows[index]
        if any(map(is_numeric, row)) or not any(any(map(is_numeric, r)) for r in rows[index + 1 : index + 4]):
            return 0
        return len({text for text in map(text_of, row) if text and not _is_unit(text)})

    index = max(range(min(len(rows), _TOP_ROWS)), key=lambda at: (names_in(at), at))
    if names_in(index) < 3:
        return
    below = list(map(text_of, rows[index + 1]))
    has_units = not any(map(is_numeric, rows[index + 1])) and any(map(_is_unit, below))
    headings = []
    for at, text in enumerate(map(text_of, rows[index])):
        name, unit = split_unit(text)
        group = text_of(rows[index - 1][at]) if index else ""
        unit_below = unit_in(below[at]) if has_units else None
        headings.append(FieldHeading(at, text, name, unit, group, unit_below, field=field_of(name)))
    yield Header(index, headings, index + 1 if has_units else None)


def _is_unit(text: str) -> bool:
    unit = unit_in(text)
    return bool(unit and len(unit) > 1 and parse_unit(unit))


def _columns(
    grid: Grid, rows: Sequence[Row], header: Header, document: Document | None
) -> Iterator[SheetColumn]:
    """Each column that has values."""
    indices = range(header.first_data_row, len(rows))[:_SAMPLED_ROWS]
    body = [rows[index] for index in indices if index not in header.repeats]
    tables = document.tables if document else []
    own = [table for table in tables if table.sheet == grid.sheet and table.header_row == header.row + 1]
    read = {column.index: name for table in own for name, column in written_columns(table)}
    errors: dict[int | None, str] = {
        problem.place.column: problem.message
        for table in own
        for problem in table.problems
        if problem.place and problem.place.row == table.header_row and problem.code != UNCOMBINED
    }
    groups = _groups(grid, rows, header)
    for heading in header.headings:
        at = heading.index
        if cells := [row[at] for row in body if not is_blank(row[at])]:
            field = read.get(at + 1) if own else heading.field
            title = tuple(
                dict.fromkeys(filter(None, (groups[at], text_of(rows[header.row][at]) or heading.text)))
            )
            yield SheetColumn(heading, title, cells, field, errors.get(at + 1) if field else None)


def _groups(grid: Grid, rows: Sequence[Row], header: Header) -> list[str]:
    """The heading over each header: merged across, or else typed once at the left of its columns."""
    above, headers = header.row - 1, list(map(text_of, rows[header.row]))
    groups = list(map(text_of, rows[above])) if header.row else [""] * len(headers)
    first = next((heading.index for heading in header.headings if heading.text), 0)
    across = [
        merge for merge in grid.merges if merge.top <= above <= merge.bottom and merge.right > merge.left
    ]
    for merge in across:
        for at in range(merge.left, min(merge.right + 1, len(groups))):
            groups[at] = groups[merge.left] if merge.left > first or merge.right < first else ""
    if not across:
        # One alone in the first column is a title.
        groups[: first + 1] = [""] * (first + 1)
        for at in range(first + 1, len(groups)):
            is_group = headers[at] and headers[at - 1] not in ("", groups[at - 1])
            groups[at] = groups[at] or (groups[at - 1] if is_group else "")
    return groups
