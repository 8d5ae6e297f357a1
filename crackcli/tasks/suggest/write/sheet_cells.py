"""The cells of a sheet or a CSV file that new bars go into."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from crackcli.core.columns import Bools, split_by
from crackcli.core.fields import PARTS
from crackcli.core.problems import Place
from crackcli.formats.cells import Cell
from crackcli.formats.grid import is_blank
from crackcli.schedule.document import Column, Table
from crackcli.schedule.model import Schedule
from crackcli.schedule.positions import Block, PositionTable, is_filled
from crackcli.tasks.suggest.write.idle_bars import IdleBars
from crackcli.tasks.suggest.write.position_cells import extra_blocks, sharing, spellings
from crackcli.tasks.suggest.write.shared_cells import SharedCell, shared_cells
from crackcli.tasks.suggest.write.target import FAMILIES, STRESS, Changes


def changed_cells(changes: Changes, idle: Iterable[IdleBars]) -> dict[Place, Cell]:
    """New values by cell for one pass: of shared cells, or else of layers, or at last of `idle` bars."""
    shared: dict[Place, Cell] = {
        cell.place: cell.text or "-"
        for cell in shared_cells(changes)
        if not _has_extra_bars(changes.current, cell)
    }
    unused: dict[Place, Cell] = {bars.place: "-" for bars in idle}
    return shared or _layer_cells(changes) or unused


def _has_extra_bars(schedule: Schedule, cell: SharedCell) -> bool:
    """Whether other cells add to this one, so that it does not hold all of a layer."""
    entries = ((schedule.document.tables[schedule.table[row]], schedule.entry[row]) for row in cell.rows)
    return any(
        isinstance(table, PositionTable) and any(extra_blocks(table, int(entry), cell.name))
        for table, entry in entries
    )


def _layer_cells(changes: Changes) -> dict[Place, Cell]:
    """The cells of each layer's own field, with the header of any column that must be added."""
    cells, schedule = _Cells(changes), changes.current
    member_in_table = schedule.member.astype(np.int64) * len(schedule.document.tables) + schedule.table
    has_positions = np.array([isinstance(t, PositionTable) for t in schedule.document.tables])[schedule.table]
    for family in FAMILIES:
        changed = changes.of_family(family)
        is_affected = schedule.whole_members(changed)
        for block, shared in sharing(schedule, family, np.flatnonzero(is_affected & has_positions)):
            cells.write_positions(block, shared, family, changed)
        for _, of_member in split_by(member_in_table, np.flatnonzero(is_affected & ~has_positions)):
            rows = of_member.tolist()
            # Rows that inherit the first row's bars go on doing so, unless the rows now need different bars.
            alike = changes.same_wanted(rows, family)
            for row in rows:
                if cells.inherits(row, family):
                    if not alike:
                        cells.write(row, family, whole=True)
                elif changed[row] or (not alike and cells.is_unstated(row, family) and row != rows[0]):
                    cells.write(row, family, whole=cells.is_unstated(row, family))
    return cells.values


def _is_copied(column: Column, entry: int) -> bool:
    """Whether the reader filled this blank cell from an earlier row of the member."""
    return bool(column.lines and column.lines[entry])


class _Cells:
    def __init__(self, changes: Changes) -> None:
        self.values: dict[Place, Cell] = {}
        self._changes, self._schedule = changes, changes.current
        self._added: dict[tuple[str | None, str], int] = {}
        self._written: set[tuple[int, int, str]] = set()

    def _at(self, row: int) -> tuple[Table, int]:
        return self._schedule.document.tables[self._schedule.table[row]], int(self._schedule.entry[row])

    def _columns(self, row: int, family: str) -> list[Column]:
        columns = self._at(row)[0].columns
        return [columns[name] for name in spellings(family) if name in columns]

    def write_positions(self, block: Block, shared: list[int], family: str, changed: Bools) -> None:
        """Write for the positions of one row that share `block`: there if all agree, or else under each."""
        alike = self._changes.same_wanted(shared, family)
        for row in (row for row in shared if changed[row]):
            table, entry = self._at(row)
            assert isinstance(table, PositionTable)
            if (
                self.inherits(row, family)
                and (id(table), self._schedule.member[row], family) in self._written
            ):
                continue  # It may follow the row above. If not, the next pass finds it.
            if not self.inherits(row, family):
                self._written.add((id(table), self._schedule.member[row], family))
            own, at = block if alike else table.spots[entry].own, table.block_entries[entry]
            whole = not any(is_filled(own.table.cells(name)[at]) for name in spellings(family))
            for name in self._write_layers(own.table, at, row, family, whole, own.place):
                for extra in extra_blocks(table, entry, name):
                    self._put(extra.table, at, name, "-")

    def inherits(self, row: int, family: str) -> bool:
        return any(_is_copied(column, self._at(row)[1]) for column in self._columns(row, family))

    def is_unstated(self, row: int, family: str) -> bool:
        return all(is_blank(column.cells[self._at(row)[1]]) for column in self._columns(row, family))

    def write(self, row: int, family: str, whole: bool) -> None:
        """Write the layers of a face that differ, or the `whole` face: a row that gives one inherits none."""
        table, entry = self._at(row)
        self._write_layers(table, entry, row, family, whole)
        if whole:
            self._keep_section(table, entry)

    def _write_layers(
        self, table: Table, entry: int, row: int, family: str, whole: bool, place: str = ""
    ) -> list[str]:
        """Returns the layers that were written. A new column is headed for the position `place`."""
        changes, written = self._changes, []
        for name in FAMILIES[family]:
            needed = whole and (name == family or changes.wanted(row, name) is not None)
            if not (needed or changes.differing[name][row]) or (
                name == STRESS and not changes.differing[name][row]
            ):
                continue
            units = {field: column.unit for field, column in table.columns.items()}
            parts = {part: table.columns[part].cells[entry] for part in PARTS.get(name, ()) if part in units}
            if parts and (name not in units or not all(map(is_blank, parts.values()))):
                for part, value in changes.parts(row, name, units).items():
                    if (value or not is_blank(parts.get(part))) and (whole or value != parts.get(part)):
                        self._put(table, entry, part, value, place)
            else:
                self._put(table, entry, name, changes.notation(row, name, units.get(name)), place)
            written.append(name)
        return written

    def _keep_section(self, table: Table, entry: int) -> None:
        """Write out all that a row inherited if it gives a depth, as with bars too it inherits nothing."""
        sizes = [table.columns[name] for name in ("height", "diameter") if name in table.columns]
        if any(not (is_blank(size.cells[entry]) or _is_copied(size, entry)) for size in sizes):
            for column in table.columns.values():
                if _is_copied(column, entry):
                    place = Place(table.file, table.sheet, table.rows[entry], column.index)
                    self.values.setdefault(place, column.cells[entry])

    def _put(self, table: Table, entry: int, name: str, value: Cell, place: str = "") -> None:
        header = f"{name} @ {place}" if place else name
        index = table.columns[name].index if name in table.columns else self._new_column(table, header)
        if isinstance(value, float) and table.sheet is None:
            value = f"{value:.12g}".replace(".", "," if table.decimal_comma else ".")
        self.values[Place(table.file, table.sheet, table.rows[entry], index)] = value

    def _new_column(self, table: Table, name: str) -> int:
        width = len(self._schedule.document.grids[table.sheet or ""][0])
        taken = sum(sheet == table.sheet for sheet, _ in self._added)
        index = self._added.setdefault((table.sheet, name), width + taken + 1)
        self.values[Place(table.file, table.sheet, table.header_row, index)] = name
        return index
