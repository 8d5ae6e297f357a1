"""How each column of a spreadsheet was read, and the warnings that its reader gave to rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from crackcli.core.columns import Bools, Coded
from crackcli.core.fields import FIELDS, SIGNS
from crackcli.core.problems import Place
from crackcli.core.units import System, customary, parse_unit
from crackcli.core.verdicts import Status
from crackcli.schedule.document import ColumnUse, Document, Table
from crackcli.schedule.model import InputFinding
from crackcli.schedule.own_columns import is_carried_warning
from crackcli.schedule.positions import PositionTable, written_columns


def column_uses(document: Document, system: System) -> Iterator[ColumnUse]:
    """Each table's columns from left to right, read or not."""
    for table in (table for table in (*document.tables, *document.section_tables) if table.header_row):
        columns = [*written_columns(table), *((None, column) for column in table.extras)]
        blocks = table.blocks if isinstance(table, PositionTable) else ()
        positions = {column.index: one.name for one in blocks for column in one.table.columns.values()}
        for name, column in sorted(columns, key=lambda pair: pair[1].index or 0):
            place = Place(table.file, table.sheet, table.header_row, column.index)
            if name is None:
                yield ColumnUse(place, column.header, None)
                continue
            usual = customary(FIELDS[name].dimension, system) if name in FIELDS else None
            unit = parse_unit(column.unit) if column.unit else usual
            sign = column.sign or (SIGNS[name][0] if name in SIGNS else None)
            shown = (unit.name if unit else column.unit) or None
            yield ColumnUse(place, column.header, name, shown, sign, positions.get(column.index) or None)


def reader_warnings(document: Document) -> dict[InputFinding, Bools]:
    """Each warning of the tables, with the rows of the schedule that have it."""
    warnings: dict[InputFinding, Bools] = {}
    size, start = sum(len(table.rows) for table in document.tables), 0
    for table in document.tables:
        for code, message, entries in _warnings_of(table):
            rows = warnings.setdefault(InputFinding(Status.WARN, code, message), np.zeros(size, bool))
            rows[start + np.array(entries)] = True
        start += len(table.rows)
    return warnings


def _warnings_of(table: Table) -> Iterator[tuple[str, str, Sequence[int]]]:
    """The warnings that a workbook carries over from an export, and then those of the table's reader."""
    for column in (column for column in table.extras if is_carried_warning(column.header)):
        texts = Coded.of(str(cell or "").strip() for cell in column.cells)
        for code, text in enumerate(texts.values):
            if text:
                yield "export-warning", text, np.flatnonzero(texts.codes == code).tolist()
    for problem, entries in table.warnings:
        yield problem.code, problem.message, entries
