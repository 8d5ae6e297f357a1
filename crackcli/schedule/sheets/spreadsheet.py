"""A spreadsheet file as a Document: which sheets are schedules, and which settings are in force."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from crackcli.core.fields import FORCES, squeeze
from crackcli.core.problems import (
    CrackcliError,
    Place,
    Problem,
    Unaccounted,
    listed,
    nearest,
    refuse_any,
)
from crackcli.core.units import FOOT, System
from crackcli.formats import size_limits
from crackcli.formats.books import Book, open_book
from crackcli.formats.cells import FREE_PREFIX
from crackcli.formats.grid import Grid, Note, Row, is_blank, is_numeric
from crackcli.schedule.annotations import OwnSheet, as_flags, in_force, own_sheet, read_record
from crackcli.schedule.case_or_label import name_default_case
from crackcli.schedule.document import Default, Document, Settings, Table
from crackcli.schedule.hints import field_hint
from crackcli.schedule.inheritance import inherit
from crackcli.schedule.named_sections import add_sections
from crackcli.schedule.position_words import split_at
from crackcli.schedule.settings import apply_settings, implied_system
from crackcli.schedule.sheets.column_map import IGNORE, STATED, ColumnMap, map_flag, split_target
from crackcli.schedule.sheets.contents import is_like_member
from crackcli.schedule.sheets.defaults import is_defaults_sheet, read_defaults
from crackcli.schedule.sheets.evidence import settle_headings
from crackcli.schedule.sheets.headers import Header, find_headers
from crackcli.schedule.sheets.lettered_columns import refuse_unlike_columns
from crackcli.schedule.sheets.load_plan_sheets import plan_on_sheet
from crackcli.schedule.sheets.names import LOADS, field_of
from crackcli.schedule.sheets.overridden import edited_defaults
from crackcli.schedule.sheets.position_reader import PositionReader
from crackcli.schedule.sheets.stated_units import stated_units
from crackcli.schedule.sheets.table_reader import TableReader
from crackcli.schedule.sheets.titles import notes_in, statements_in_columns, statements_on, values_in_force
from crackcli.schedule.sheets.unread_rows import UnreadRows
from crackcli.schedule.sheets.unread_sheets import (
    SEARCHED_ROWS,
    UNREAD_SHEET,
    unrecognised_schedule,
    warn_of_loads,
)
from crackcli.schedule.size import Size

_HOW_TO_HEAD = (
    "a schedule needs a header row with columns such as id, height, bottom and moment; "
    "name yours with --map HEADER=FIELD"
)


class _Sheet(NamedTuple):
    grid: Grid
    rows: list[Row]


def read_spreadsheet(path: Path, content: bytes, settings: Settings) -> Document:
    """The schedule in a workbook or CSV file. Raises CrackcliError when the whole file is refused."""
    refuse_any(_faults_of_map(settings.columns))
    book = open_book(path, content)
    document = Document(path, content, [], settings, notices=list(book.notices))
    sheets, facts = _users_sheets(book, document)
    defaults_sheets = [sheets.pop(name) for name in list(filter(is_defaults_sheet, sheets))]
    # A default that was not understood could change any result, so it makes an error of every row.
    bad_defaults = [problem for sheet in defaults_sheets for problem in read_defaults(*sheet, document)]
    inherit(document)
    name_default_case(document)
    for name in list(sheets):
        if (plan := plan_on_sheet(*sheets[name])) is not None:
            document.plan |= plan
            del sheets[name]
    column_map = ColumnMap(document.settings.columns)
    of_sections = _sections_sheets(sheets, column_map, document)
    column_map.has_sections = bool(of_sections or document.sections)
    sections = {
        name: _read_sections(sheets.pop(name), found, column_map, document)
        for name, found in of_sections.items()
    }
    chosen = _chosen_sheets(book, sheets, document.settings.sheets, is_remembered=not settings.sheets)
    headers = {
        name: find_headers(sheets[name].rows, sheets[name].grid.merges, column_map.on_sheet(name))
        for name in chosen or sheets
    }
    schedules = chosen or _schedule_sheets(headers)
    maps = {name: column_map.on_sheet(name, len(schedules) > 1) for name in schedules}
    read = {name: _read_sheet(sheets[name], headers[name], maps[name], document) for name in schedules}
    refuse_unlike_columns(each for own in (read | sections).values() for each in own)
    unread = [
        sheet
        for name, sheet in sheets.items()
        if not (chosen or name in schedules or name.startswith(FREE_PREFIX) or _is_empty(sheet))
    ]
    document.problems += filter(None, (unrecognised_schedule(*sheet) for sheet in unread))
    if not document.tables:
        raise CrackcliError([*bad_defaults, *(document.problems or [_no_table(book)])])
    _, given, stated_system = apply_settings(document)
    system = stated_system or implied_system(document)
    skipped = UnreadRows(document.defaults | given, system, document.notices)
    general = [note for sheet in (*defaults_sheets, *unread) for note in statements_on(*sheet)]
    for readers in filter(None, (read | sections).values()):
        notes = [*general, *_notes_on(_Sheet(readers[0][0].grid, list(readers[0][0].rows)), readers)]
        units = {table: list(stated_units(table)) for _, table in readers}
        for reader, table in readers:
            table.problems += bad_defaults if table.sheet not in sections else ()
            others = (one._replace(column_of=None) for own in units.values() for one in own)
            widths = _widths(table, document.defaults | given, system)
            reader.settle_conventions(table, notes, system, widths, [*units[table], *others])
        skipped.account_for(readers)
    skipped.warn_of_edited(edited_defaults(document, settings.defaults, facts), document.tables)
    for grid, rows in unread:
        warn_of_loads(grid, rows, document.tables)
        skipped.warn_of_settings(grid, rows[:SEARCHED_ROWS], document.tables)
    _tell_of_sheets(book, sheets, unread, settings, document)
    _tell_of_unused_map(column_map, settings, [h for name in schedules for h in headers[name]], document)
    return document


def _sections_sheets(
    sheets: Mapping[str, _Sheet], column_map: ColumnMap, document: Document
) -> dict[str, list[Header]]:
    """The headers of a sheet of named sections. A sheet of members may be called Sections too."""

    def headers_of(name: str) -> list[Header]:
        view = column_map.on_sheet(name)
        view.has_sections = True
        return find_headers(sheets[name].rows, sheets[name].grid.merges, view)

    for name in (name for name in sheets if squeeze(name) in ("sections", "section")):
        own = headers_of(name)
        others = [header for other in sheets if other != name for header in headers_of(other)]
        has_members = any("id" in header.fields and not header.fields.isdisjoint(FORCES) for header in own)
        is_used = "section" in {*document.defaults, *map(field_of, document.settings.defaults)}
        is_used |= any("section" in header.fields for header in others)
        is_named = any(header.fields & {"id", "section"} for header in own)
        # Sections that nobody names must be plainly sections, and --sheet may leave them out.
        is_plain = not document.settings.sheets and all("id" not in header.fields for header in own)
        if is_named and others and not has_members and (is_used or is_plain):
            return {name: list(map(_named_by_section, own))}
    return {}


def _named_by_section(header: Header) -> Header:
    """The header with its Section column as the one that names each row, as an id names a member."""
    fields = {"section": "id", "id": None} if "section" in header.fields else {}
    return replace(
        header, headings=[replace(h, field=fields.get(h.field or "", h.field)) for h in header.headings]
    )


def _read_sections(
    sheet: _Sheet, headers: Sequence[Header], column_map: ColumnMap, document: Document
) -> list[tuple[TableReader, Table]]:
    view = column_map.on_sheet(sheet.grid.sheet, is_one_of_several=True)
    readers = _read_sheet(sheet, headers, view, replace(document, tables=[]))
    for _, table in readers:
        add_sections(document, table)
    return readers


def _widths(table: Table, defaults: Mapping[str, Default], system: System) -> list[float]:
    """The widths that a table's members may have, as multiples of a strip's."""
    strip = FOOT if system is System.US else 1000
    sizes = values_in_force("size", table, defaults, system)
    widths = [
        *values_in_force("width", table, defaults, system),
        *(s.width for s in sizes if isinstance(s, Size)),
    ]
    return [width / strip for width in widths if isinstance(width, float)]


def _is_empty(sheet: _Sheet) -> bool:
    return all(is_blank(cell) for row in sheet.rows for cell in row)


def _notes_on(sheet: _Sheet, readers: Sequence[tuple[TableReader, Table]]) -> list[Note]:
    """The name, titles, captions, footnotes and remarks of a sheet of members."""
    notes = notes_in(*sheet, range(readers[0][0].header.row)) if readers else []
    notes += [Note(sheet.grid.sheet or "", sheet.grid.place())]
    for reader, table in readers:
        notes += notes_in(*sheet, (*reader.body.captions, *reader.body.headings, *reader.body.totals))
        notes += statements_in_columns(table)
    return notes


def _faults_of_map(columns: Mapping[str, str]) -> Iterator[Problem]:
    for header, target in columns.items():
        name, _, sign = split_target(split_at(target)[0])
        field = field_of(name)
        if name.casefold() != IGNORE and field is None:
            hint = field_hint(name, "write a field's name, options.NAME or ignore", [IGNORE])
            if "(" in name and field_of(name.partition("(")[0].strip()):
                hint = "its brackets take a unit, what is positive, or both, as in axial (kN, compression)"
            reason = f"'{name}' is not a field; {hint}"
        elif sign and sign not in STATED.get(field or "", ()):
            signs = " or ".join(STATED.get(field or "", ()))
            reason = f"{name} cannot be {sign}; " + (f"write {signs}" if signs else "it takes no sign")
        else:
            continue
        yield Problem("bad-map", f"{map_flag(header, target)}: {reason}")


def _users_sheets(book: Book, document: Document) -> tuple[dict[str, _Sheet], Mapping[str, str]]:
    """All sheets but crackcli's own, from which come the settings and facts that a checked workbook remembers."""
    sheets = {}
    facts: Mapping[str, str] = {}
    for name, read in book.sheets.items():
        grid = read()
        rows = document.grids[name] = replace(grid, rows=_within_limit(grid, document.settings)).rectangle()
        own = own_sheet(rows)
        if own is None:
            sheets[name] = _Sheet(grid, rows)
        elif own is OwnSheet.RECORD:
            record = read_record(rows, grid.place())
            remembered, facts = record.settings, record.facts
            document.remembers_support_moments = not document.settings.support_moments
            document.settings = in_force(remembered, document.settings)
            if flags := as_flags(remembered):
                message = f"using the settings this workbook remembers, unless given anew: {flags}"
                document.notices.append(Problem("remembered-settings", message, Place(book.file)))
    return sheets, facts


def _within_limit(grid: Grid, settings: Settings) -> Iterator[Row]:
    """The rows. A schedule with too many is refused as soon as they are counted, before the slow work on them."""
    first = list(islice(grid.rows, SEARCHED_ROWS))
    yield from first
    count = sum(map(any, first))
    for row in grid.rows:
        yield row
        count += any(row)
        if count > size_limits.MAX_CHECKS + 1:
            break
    else:
        return
    # A sheet of forces or of results may be longer.
    is_chosen = not settings.sheets or grid.sheet in settings.sheets
    column_map = ColumnMap(settings.columns).on_sheet(grid.sheet)
    headers = find_headers(replace(grid, rows=iter(first)).rectangle(), (), column_map)
    if grid.sheet is None or (is_chosen and not own_sheet(first) and any(one.is_schedule for one in headers)):
        size_limits.check_count(grid.file, grid.sheet, count - 1)
    yield from grid.rows


def _chosen_sheets(
    book: Book, sheets: Mapping[str, _Sheet], names: Iterable[str], is_remembered: bool
) -> list[str]:
    """The sheets named by --sheet. If a remembered one has been renamed, all are looked at again."""
    if "" in book.sheets:
        return []
    found = {name: book.find(name) for name in names}
    missing = [name for name, sheet in found.items() if sheet is None]
    if missing and not is_remembered:
        raise CrackcliError(map(book.no_such_sheet, missing))
    return [] if missing else [name for name in sheets if name in found.values()]


def _schedule_sheets(headers: Mapping[str, Sequence[Header]]) -> list[str]:
    sure = [name for name, found in headers.items() if any(header.is_schedule for header in found)]
    return sure or [name for name, found in headers.items() if found]


def _read_sheet(
    sheet: _Sheet, headers: Sequence[Header], column_map: ColumnMap, document: Document
) -> list[tuple[TableReader, Table]]:
    """Add the sheet's tables to `document`, and return each, even one with no rows, with its reader."""
    grid, rows = sheet
    if not headers:
        document.problems.append(Problem("no-table", f"no table was found; {_HOW_TO_HEAD}", grid.place()))
        return []
    document.problems += _rows_above(sheet, headers[0])
    defaulted = {*document.defaults, *filter(None, map(field_of, document.settings.defaults))}
    settings, default = document.settings, document.defaults.get("method")
    methods = [settings.method, settings.defaults.get("method"), default.cell if default else None]
    notices: list[Problem] = []
    tables = []
    for header, end in zip(headers, [*(header.row for header in headers[1:]), len(rows)], strict=True):
        column_map.used.update(heading.map_entry for heading in header.headings if heading.map_entry)
        settled = settle_headings(header, rows[header.first_data_row : end])
        kind = partial(PositionReader, document=document) if header.positions else TableReader
        reader = kind(grid, rows, settled, end, notices, column_map, methods)
        tables.append((reader, reader.read(defaulted)))
    document.tables += [table for _, table in tables if table.rows]
    size_limits.check_count(grid.file, grid.sheet, sum(len(table.rows) for table in document.tables))
    document.notices += dict.fromkeys(notices)
    return tables


def _rows_above(sheet: _Sheet, header: Header) -> list[Problem]:
    """Rows of members above the header, where a sort can put them."""
    fields = [heading.index for heading in header.headings if heading.field]
    loads = [heading.index for heading in header.headings if heading.field in LOADS]
    stray = [
        index
        for index, row in enumerate(sheet.rows[: header.row])
        if is_like_member(row, least_numbers=3)
        or (
            any(is_numeric(row[at]) for at in loads)
            and 2 * sum(not is_blank(row[at]) for at in fields) > len(fields)
            and sum(is_numeric(row[at]) for at in fields) >= min(3, len(fields) - 1)
        )
    ]
    message = f"row {listed(index + 1 for index in stray)} has a force but is above the header; move it below"
    return [Problem("row-above-header", message, sheet.grid.place(stray[0]))] if stray else []


def _no_table(book: Book) -> Problem:
    where = "" if "" in book.sheets else f" on sheet {listed(book.sheets)}"
    return Problem("no-table", f"no members were found{where}; {_HOW_TO_HEAD}", Place(book.file))


def _tell_of_sheets(
    book: Book,
    sheets: Mapping[str, _Sheet],
    unaccounted: Sequence[_Sheet],
    given: Settings,
    document: Document,
) -> None:
    read = list(dict.fromkeys(table.sheet or "" for table in document.tables))
    unread = [name for name, sheet in sheets.items() if name not in read and sheet.rows]
    if unread or len(read) > 1 or book.hidden_sheets.intersection(read):
        document.notices.append(book.sheets_read(read, unread))
    message = f"this sheet is not read; choose the sheets to check with --sheet, or start its name with {FREE_PREFIX}"
    document.notices += (Unaccounted(UNREAD_SHEET, message, sheet.grid.place()) for sheet in unaccounted)
    for name in given.sheets if "" in book.sheets else ():
        message = f"--sheet '{name}' is not used, as this file has no sheets; remove it"
        document.notices.append(Unaccounted("unused-sheet", message, Place(book.file)))


def _tell_of_unused_map(
    column_map: ColumnMap, given: Settings, headers: Sequence[Header], document: Document
) -> None:
    """A map kept for many files may name columns that this one lacks; a near miss is a mistake."""
    loose = [
        h.name for header in headers for h in header.headings if h.text and not (h.field or h.is_ignored)
    ]
    for entry in column_map.unused():
        if entry not in given.columns:
            continue
        near = nearest(entry, loose, cutoff=0.75)
        target, place = column_map.target(entry), Place(str(document.path))
        message = f"{map_flag(entry, target)} matches no header"
        if near:
            document.problems.append(Problem("unused-map", f"{message}; did you mean '{near}'?", place))
        elif target.casefold() == IGNORE:
            document.notices.append(Problem("unused-map", message, place))
        else:
            document.notices.append(Unaccounted("unused-map", f"{message}; correct it or remove it", place))
