"""Export files to Forces: which sheets are read, and what the user is told of the rest."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from crackcli.core.columns import Coded, Ints, distinct
from crackcli.core.meanwhile import meanwhile
from crackcli.core.problems import CrackcliError, Place, Problem, Unaccounted, listed, refusal, refuse_any
from crackcli.formats.books import Book
from crackcli.formats.cells import is_users_own
from crackcli.formats.grid import Note
from crackcli.loads.cases import Choice
from crackcli.loads.column_meanings import Layout
from crackcli.loads.combinations.exported import rows_to_check
from crackcli.loads.contradictions import against_written_units, contradictions, is_about_reading
from crackcli.loads.conventions import contradicted_flags, conventions_taken
from crackcli.loads.end_forces import (
    MAY_BE_END_FORCES,
    is_titled_end_forces,
    without_midspan,
)
from crackcli.loads.envelopes import with_pairings
from crackcli.loads.export_settings import FOR_FORCES, ExportSettings
from crackcli.loads.forces import Exports, ForceObject, Forces, ForceTable, ObjectKind, Request, Rows
from crackcli.loads.grouping import combined
from crackcli.loads.lost_forces import CUT_NUMBER, of_cut_objects, zero_forces
from crackcli.loads.matching import objects_named
from crackcli.loads.misleading_loads import (
    CASES_IN_TITLES,
    SHARED_SIGN,
    UNREAD_FORCES,
    cases_lacking,
    misleading_loads,
    named_in_strays,
    sharing_signs,
    under_several_titles,
)
from crackcli.loads.programs import CSI
from crackcli.loads.recognition import open_export
from crackcli.loads.scan import Scan, Scanner
from crackcli.loads.table_rows import RowCollector, TableBody
from crackcli.schedule.document import ColumnUse
from crackcli.schedule.files import read_bytes
from crackcli.schedule.sheets.column_map import OTHER_ROWS
from crackcli.schedule.sheets.unread_sheets import UNREAD_SHEET
from crackcli.schedule.sheets.wording import force_units_in

_MOST_ERRORS = 100


def read_forces(exports: Sequence[tuple[Path, ExportSettings]]) -> Exports:
    """The rows of these exports, each read with its own settings. Raises CrackcliError.

    Where exports share one object of settings, a case, sheet or sign need apply to only one of them.
    """
    reader = _Reader()
    sharing: dict[ExportSettings, dict[Path, Path]] = {}
    for path, settings in exports:
        sharing.setdefault(settings, {})[path.absolute()] = path
    spans = [reader.read_files(list(paths.values()), settings) for settings, paths in sharing.items()]
    if not reader.collector.blocks:
        message = (
            "the export has coordinates, but no rows of forces; give its tables of forces with --forces too"
        )
        raise refusal("no-force-table", message, ", ".join(reader.sha256))
    bodies = reader.collector.bodies
    tables = [body.table() for body in bodies]
    rows = reader.collector.rows()
    choices = [
        Choice(
            settings.cases, np.isin(rows.table, span), ", ".join(map(str, paths.values())), settings.ignore
        )
        for (settings, paths), span in zip(sharing.items(), spans, strict=True)
    ]
    used_map = frozenset[str]().union(*(settings.column_map.used for settings in sharing))
    choose = partial(_chosen_forces, reader, tables, sharing, spans, rows, choices)
    return Exports(tables, reader.sha256, used_map, frozenset(reader.used_sheets), choose)


def _chosen_forces(
    reader: _Reader,
    tables: Sequence[ForceTable],
    sharing: Mapping[ExportSettings, Mapping[Path, Path]],
    spans: Sequence[range],
    read: Rows,
    choices: Sequence[Choice],
    request: Request,
) -> Forces:
    bodies = reader.collector.bodies
    layouts = [body.layout for body in bodies]
    rows, of_terms, notices, used_ignore = rows_to_check(read, choices, request, tables, layouts)
    refuse_any(_contradicting_cases(rows, layouts))
    kinds = Coded(np.array([table.kind for table in tables], dtype=np.int8)[rows.table], list(ObjectKind))
    objects = combined(ForceObject, kinds, *map(rows.label, ("storey", "id", "unique_name")))
    findings = dict(misleading_loads(rows, objects.codes))
    findings.update(zero_forces(rows, objects.codes, tables))
    findings[CUT_NUMBER] = of_cut_objects(rows, read, reader.collector.cut_rows)
    findings[SHARED_SIGN] = sharing_signs(rows, layouts, dict(zip(sharing, spans, strict=True)))
    findings[CASES_IN_TITLES] = under_several_titles(
        rows, objects.codes, list(map(reader.titles.get, bodies))
    )
    findings.update(without_midspan(rows, objects.codes, layouts))
    if reader.strays:
        findings[UNREAD_FORCES] = named_in_strays(rows, reader.strays)
    for finding, applies in of_terms.items():
        findings[finding] = applies | findings.get(finding, False)
    lacking = cases_lacking(rows, objects.codes, layouts)
    ignored, idle = _ignored(objects, rows, sharing, spans, reader.used_ignore | used_ignore)
    rows, source, envelopes = with_pairings(rows, objects.codes)
    return Forces(
        tables,
        reader.sha256,
        rows,
        objects.take(source),
        envelopes,
        _bounded(list(dict.fromkeys(reader.collector.errors))),
        (*dict.fromkeys(reader.notices), *notices, *idle),
        {finding: applies[source] for finding, applies in findings.items() if applies.any()},
        lacking,
        _column_uses(layouts),
        ignored,
        reader.collector.geometry,
        has_every_case=any("*" in settings.cases for settings in sharing),
    )


def _ignored(
    objects: Coded[ForceObject],
    rows: Rows,
    sharing: Mapping[ExportSettings, Mapping[Path, Path]],
    spans: Sequence[range],
    used: Collection[str],
) -> tuple[frozenset[int], list[Problem]]:
    """The objects that every export which has them says need no member, and a note of each idle pattern."""
    ignored, needed, notices = set[int](), set[int](), []
    for settings, span in zip(sharing, spans, strict=True) if any(each.ignore for each in sharing) else ():
        own = set(distinct(objects.codes[np.isin(rows.table, span)]))
        named = objects_named(list(filter(None, objects.values)), settings.ignore)
        ignored |= own & set().union(*named.values())
        needed |= own.difference(*named.values())
        for pattern in settings.ignore:
            if own.isdisjoint(named[pattern]) and pattern not in used:
                message = f"--ignore-forces '{pattern}' matches nothing in the chosen cases"
                notices.append(
                    Problem("idle-pattern", message, Place(", ".join(map(str, sharing[settings].values()))))
                )
    return frozenset(ignored - needed), notices


def _contradicting_cases(rows: Rows, layouts: Sequence[Layout]) -> Iterator[Problem]:
    cases = rows.label("case")
    for code in distinct(cases.codes):
        if (name := cases.values[code]) and is_about_reading(name):
            having = (layouts[table] for table in distinct(rows.table[cases.codes == code]))
            # No name of a case changes the signs of a known program.
            if doubted := [layout for layout in having if layout.assumed_units or not layout.header.is_csi]:
                yield from contradictions([Note(name, doubted[0].table.place)], doubted)


def _column_uses(layouts: Sequence[Layout]) -> tuple[ColumnUse, ...]:
    """Each column once, though its header is printed again on each page or is read for a Max and a Min."""
    alike: dict[tuple[object, ...], Layout] = {}
    for layout in layouts:
        alike.setdefault((layout.table.place, *layout.header.headings, *layout.units.values()), layout)
    uses: dict[Place, ColumnUse] = {}
    for use in (use for layout in alike.values() for use in layout.column_uses()):
        if use.field or use.place not in uses:
            uses[use.place] = use
    return tuple(uses.values())


def _bounded(errors: list[Problem]) -> tuple[Problem, ...]:
    if len(errors) <= _MOST_ERRORS:
        return tuple(errors)
    message = f"from here on, {len(errors) - _MOST_ERRORS:,} more rows of forces cannot be read"
    return (*errors[:_MOST_ERRORS], Problem("bad-force-row", message, errors[_MOST_ERRORS].place))


class _Reader:
    settings: ExportSettings

    def __init__(self) -> None:
        self.used_ignore: set[str] = set()
        self.strays: set[frozenset[str]] = set()
        # For each table with no column of cases, the rows of words on its sheet.
        self.titles: dict[TableBody, Ints] = {}
        self.collector = RowCollector()
        self.sha256: dict[str, str] = {}
        self.notices: list[Problem] = []
        self.used_sheets: set[str] = set()
        self.sheet_names: list[str] = []
        self.other_sheets: list[str] = []

    def read_files(self, paths: Sequence[Path], settings: ExportSettings) -> range:
        """Read the files that share these settings, and return the numbers of their tables."""
        self.settings, start = settings, len(self.collector.bodies)
        self.sheet_names = []
        used = {name for path in paths for name in self.read_file(path)}
        self.used_sheets |= used
        for name in settings.sheets:
            if name.startswith(FOR_FORCES) and name not in used:
                others = f"; the sheets are {listed(self.sheet_names, 20)}" if self.sheet_names else ""
                message = f"no export has a sheet '{name.removeprefix(FOR_FORCES)}'{others}"
                raise refusal("no-such-sheet", message, ", ".join(map(str, paths)))
        layouts = [body.layout for body in self.collector.bodies[start:]]
        refuse_any(contradicted_flags(layouts, settings))
        self.notices += conventions_taken(layouts)
        return range(start, len(self.collector.bodies))

    def read_file(self, path: Path) -> list[str]:
        """Returns the names of --sheet that applied."""
        content = read_bytes(path)
        hashing = meanwhile(hashlib.sha256, content)
        book = open_export(path, content)
        self.sha256[str(path)] = hashing().hexdigest()
        self.notices += book.notices
        self.sheet_names += filter(None, book.sheets)
        named = {
            name: sheet
            for name in self.settings.sheets
            if (sheet := book.find(name.removeprefix(FOR_FORCES)))
        }
        scans = {sheet: self._scan(book, sheet) for sheet in book.sheets if sheet in named.values()}
        # A plain --sheet that holds no forces was meant for the schedule.
        used = [name for name, sheet in named.items() if _count(scans[sheet]) or name.startswith(FOR_FORCES)]
        wanted = [sheet for sheet in book.sheets if not used or sheet.casefold() == CSI.other_sheets]
        scans |= {sheet: self._scan(book, sheet) for sheet in wanted if sheet not in scans}
        if not any(map(_count, scans.values())):
            # Only now, since beside tables that have labels, one without is more likely the user's own working.
            scans = {sheet: self._scan(book, sheet, needs_id=False) for sheet in scans}
        empty = [named[name] for name in used if not _count(scans[named[name]])]
        if empty or not any(map(_count, scans.values())):
            raise CrackcliError(_no_table(book, {sheet: scans[sheet] for sheet in empty or scans}))
        read = [sheet for sheet, scan in scans.items() if _count(scan)]
        # A sheet with no table of its own, such as Notes, may speak of the whole workbook.
        general = [
            note for scan in scans.values() if not (scan.bodies or scan.passed_over) for note in scan.notes
        ]
        refuse_any(
            against_written_units(general, [body.layout for sheet in read for body in scans[sheet].bodies])
        )
        general += (note for scan in scans.values() for note in scan.model_units)
        general += [Note(path.stem, Place(book.file))] * bool(force_units_in(path.stem))
        programs = {CSI} | {
            body.layout.header.program or CSI for scan in scans.values() for body in scan.bodies
        }
        self.other_sheets = [program.other_sheets for program in programs]
        for sheet, scan in scans.items():
            place = Place(book.file, sheet or None)
            if sheet in read:
                notes = [Note(sheet, place), *scan.notes, *general]
                notes += (note for body in scan.bodies for note in body.unread.notes.values())
                layouts = [body.layout for body in scan.bodies]
                refuse_any(contradictions(notes, layouts))
                refuse_any(against_written_units(scan.notes, layouts))
                titles = np.sort([note.place.row or 0 for note in scan.notes])
                self.titles |= {body: titles for body in scan.bodies if not body.layout.header.of("case")}
                for before, body in pairwise([*scan.bodies[:1], *scan.bodies]):
                    refuse_any(body.unsigned_columns(before))
                    if is_titled_end_forces(body.layout, [notes[0], *scan.notes]):
                        body.findings.append(MAY_BE_END_FORCES)
                self.notices += (*self._rows_not_read(scan, place), *_how_read(scan.bodies, place))
            elif not used and (scan.notes or scan.passed_over) and not self._needs_no_reading(sheet):
                message = (
                    "no force table was found on this sheet; if it has none, name the others with --sheet"
                )
                self.notices.append(Unaccounted(UNREAD_SHEET, message, place))
                self.strays.update(*scan.stray_labels.values())
        if len(book.sheets) > 1:
            unread = [sheet for sheet in book.sheets if sheet not in read]
            self.notices.append(book.sheets_read(read, unread))
        return used

    def _needs_no_reading(self, title: str) -> bool:
        """Whether the table or sheet of this title holds no forces, or the user has said to ignore it."""
        patterns = {
            pattern for pattern in self.settings.ignore if fnmatchcase(title.casefold(), pattern.casefold())
        }
        self.used_ignore |= patterns
        has_no_forces = any(re.fullmatch(other, title.casefold()) for other in self.other_sheets)
        return bool(patterns) or has_no_forces or is_users_own(title)

    def _not_ignored(self, rows: list[int]) -> list[int]:
        """The rows that --map does not leave out with `row 7=ignore` or `other rows=ignore`."""
        rows = self.settings.column_map.without_ignored_rows(rows)
        return [] if rows and self.settings.column_map.ignores(OTHER_ROWS) else rows

    def _rows_not_read(self, scan: Scan, place: Place) -> Iterator[Problem]:
        for title, rows in scan.passed_over.items():
            rows = [] if title and self._needs_no_reading(title) else self._not_ignored(rows)
            if rows:
                self.strays.update(scan.stray_labels.get(title, ()))
                which = f"rows of the table '{title}'" if title else "rows"
                message = f"{which} that are in no force table, and were not read: {listed(sorted(rows))}"
                yield Unaccounted("rows-not-read", message, place)
        if scan.asides:
            message = f"rows that hold only a remark, and were not read: {listed(scan.asides)}"
            yield Problem("rows-not-read", message, place)

    def _scan(self, book: Book, sheet: str, needs_id: bool = True) -> Scan:
        return Scanner(book.sheets[sheet](), replace(self.settings, needs_id=needs_id), self.collector).read()


def _count(scan: Scan) -> int:
    return sum(body.count for body in scan.bodies) + scan.has_geometry


def _how_read(bodies: Sequence[TableBody], place: Place) -> Iterator[Problem]:
    for body in bodies:
        if not body.layout.header.of("id"):
            message = f"no column names the member, so the rows are all taken as of '{body.implied['id']}'"
            yield Problem("id-implied", message, place)
        if unread := [heading.shown for heading in body.unread.headings]:
            yield Unaccounted("columns-not-read", f"columns not read: {listed(unread, 20)}", place)
        for role, blank in body.first_blank.items():
            if body.repeated & {role, "id" if role == "case" else role}:
                message = (
                    f"this blank {role} is taken as the one above, but other rows repeat theirs; fill it in"
                )
                yield Unaccounted("blank-label", message, blank)
    bent = [body for body in bodies if body.count and body.layout.header.of("moment")]
    if sum(body.count for body in bent) > 1 and all(body.is_all_zero("moment") for body in bent):
        message = "the moment is 0 in every row; unless these are ties or a truss, export it again"
        yield Problem("zero-moments", message, place)
    if count := sum(body.filled_down for body in bodies if body.layout.bound != "Min"):
        message = f"rows that name no member are taken as of the one above: {count:,} in all"
        yield Problem("labels-filled-down", message, place)


def _no_table(book: Book, scans: dict[str, Scan]) -> Problem:
    where = "" if "" in scans else f" on sheet {listed(scans)}"
    words = max((scan.likely_header for scan in scans.values()), key=len, default=[])
    seen = f" (its headers seem to be {listed(words, 20)})" if len(words) > 1 else ""
    message = (
        f"no rows of forces were found{where}{seen}. If the table is not recognised, give its --program, or "
        "name its columns with --map HEADER=FIELD, where the fields are id, case, station, axial, moment and the like"
    )
    return Problem("no-force-table", message, Place(book.file))
