"""Reading a schedule beside an export, when --map and --sheet may be meant for either."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from crackcli.core.problems import Place, Problem, Unaccounted, refusal
from crackcli.formats.books import open_book
from crackcli.loads.combinations.own_cases import combine_own_cases
from crackcli.loads.combinations.terms import with_idle_declarations
from crackcli.loads.export_settings import FOR_FORCES, FOR_SCHEDULE, for_schedule, is_for_forces
from crackcli.loads.forces import Exports, Request
from crackcli.loads.join import join
from crackcli.schedule.build import build
from crackcli.schedule.document import Document, Settings
from crackcli.schedule.files import SPREADSHEET_SUFFIXES, from_mapping, read_bytes, read_document
from crackcli.schedule.model import Schedule
from crackcli.schedule.own_columns import is_written_from_export
from crackcli.schedule.service_loads import asked_of
from crackcli.schedule.sheets.column_map import IGNORE, is_by_letter, map_flag
from crackcli.schedule.sheets.unread_sheets import UNREAD_SHEET, count_as_read


def load_with_forces(path: str | Path, settings: Settings, forces: Exports) -> Schedule:
    """A schedule with a row for each of its members' rows of forces. Raises CrackcliError."""
    path = Path(path)
    is_table = path.suffix.lower() in SPREADSHEET_SUFFIXES
    elsewhere = _sheets_elsewhere(path, forces) if is_table else []
    document = read_document(path, for_schedule(settings, elsewhere))
    if is_written_from_export(document):
        message = "holds the forces of an earlier export; give --forces the schedule that it was written from"
        raise refusal("already-joined", message, path)
    if is_table:
        _refuse_shared_letters(settings, forces, document)
    used = tuple(map_flag(header, settings.columns[header]) + " " for header in forces.used_map)
    for said in (document.problems, document.notices):
        said[:] = [p for p in said if not (p.code == "unused-map" and p.message.startswith(used))]
    document.notices += _unused(settings, forces, is_table)
    if shared := {table.place.sheet for table in forces.tables if _is_same(table.place.file, path)}:
        # Where members and forces share a workbook, the schedule's reader accounts for its other sheets.
        count_as_read(document, shared)
    return _joined(build(document, needs_loads=False), forces, path if shared else None)


def _refuse_shared_letters(settings: Settings, forces: Exports, document: Document) -> None:
    """A letter that finds a column in both the schedule and an export was meant for only one."""
    unused = [p.message for p in (*document.problems, *document.notices) if p.code == "unused-map"]
    for entry in sorted(filter(is_by_letter, forces.used_map)):
        flag = map_flag(entry, target := settings.columns[entry])
        if not (is_for_forces(entry, target) or any(message.startswith(flag) for message in unused)):
            either = " or ".join(map_flag(side + entry, target) for side in (FOR_SCHEDULE, FOR_FORCES))
            message = f"{flag} takes a column of the schedule and one of the export; write {either}"
            raise refusal("ambiguous-map", message, document.path)


def _joined(schedule: Schedule, exports: Exports, shared_book: Path | None = None) -> Schedule:
    plan, labels = schedule.document.plan_in_force, frozenset[str]()
    if plan.actions:
        labels = labels.union(*(asked.labels for asked in asked_of(schedule).values if asked))
    forces = exports.forces(Request(plan, labels))
    if shared_book:
        forces = replace(
            forces, notices=tuple(n for n in forces.notices if not _is_unread_sheet(n, shared_book))
        )
    return with_idle_declarations(join(combine_own_cases(schedule), forces))


def _is_unread_sheet(notice: Problem, path: Path) -> bool:
    return notice.code == UNREAD_SHEET and notice.place is not None and _is_same(notice.place.file, path)


def _is_same(file: str, path: Path) -> bool:
    return Path(file).absolute() == path.absolute()


def from_mapping_with_forces(data: Mapping[str, Any], settings: Settings, forces: Exports) -> Schedule:
    schedule = from_mapping(data, for_schedule(settings, ()), needs_loads=False)
    return _joined(replace(schedule, notices=(*schedule.notices, *_unused(settings, forces, False))), forces)


def _sheets_elsewhere(path: Path, forces: Exports) -> list[str]:
    """The names of --sheet that chose an export's sheet, and are not also a sheet of members."""
    if not forces.used_sheets:
        return []
    if any(_is_same(file, path) for file in forces.sha256):
        return list(forces.used_sheets)
    book = open_book(path, read_bytes(path))
    return [name for name in forces.used_sheets if book.find(name) is None]


def _unused(settings: Settings, forces: Exports, is_table: bool) -> Iterator[Problem]:
    """What no export used. The reader of a spreadsheet tells of those entries that could be its own."""
    for header, target in settings.columns.items():
        if header in forces.used_map or header.startswith(FOR_SCHEDULE):
            continue
        if not is_table or is_for_forces(header, target):
            message = f"{map_flag(header, target)} was not used"
            if not header.startswith(FOR_FORCES) and any(table.is_csi for table in forces.tables):
                instead = map_flag(FOR_FORCES + header, target)
                message += f"; to change a table of ETABS, SAP2000 or SAFE, write {instead}"
            # To ignore a column that is not there leaves nothing out.
            is_harmless = target.casefold() == IGNORE
            yield (Problem if is_harmless else Unaccounted)("unused-map", message, Place(forces.files))
    for name in () if is_table else settings.sheets:
        if name not in forces.used_sheets and not name.startswith(FOR_SCHEDULE):
            yield Unaccounted(
                "unused-sheet", f"--sheet '{name}' names no sheet of forces", Place(forces.files)
            )
