"""The cells below a header to arrays, a block of rows at a time, so that a long table is never held as cells."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from crackcli.core.columns import Coded, Floats, Ints
from crackcli.core.numerals import read_numeral
from crackcli.core.problems import BadValueError, Place, Problem, quoted
from crackcli.formats.blocks import Block, plain_number, plain_numbers
from crackcli.formats.cells import Cell, Unreadable, cell_text
from crackcli.formats.grid import Grid, is_blank, text_of, without_doubtful_points
from crackcli.formats.headings import overlong_rows
from crackcli.loads.column_meanings import Layout, sign_word, written_unit
from crackcli.loads.envelopes import ONE_BOUND
from crackcli.loads.force_words import bound_named, is_named_negative, sense_named
from crackcli.loads.forces import COORDINATES, EXTREME, LABELS, VALUES, ForceTable, Geometry, Rows, family_of
from crackcli.loads.grouping import combined
from crackcli.loads.recognition import ForceHeading
from crackcli.loads.unread_forces import UnreadForces
from crackcli.schedule.model import InputFinding
from crackcli.schedule.sheets.column_map import IGNORE

_UNREADABLE = -1
# Without these a row cannot be given to its member.
_IDENTITY = ("id", "storey", "unique_name")
_NEEDED = ("id", "storey", "case")
# In N and mm; beyond any structure, and the sign of a failed analysis.
_LARGEST = 1e15


def number_in(cell: Cell, decimal_comma: bool) -> float:
    """The number in a cell. Raises BadValueError, whose message reads on from the column's name."""
    if isinstance(cell, Unreadable):
        raise BadValueError(f"is {cell.found}; {cell.advice}")
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return float(cell)
    if is_blank(cell):
        raise BadValueError("is empty; export the table again, or write 0 if it is 0")
    # Robot marks the governing value of an envelope with >> or <<.
    text = cell_text(cell).replace(">>", "").replace("<<", "")
    numeral = read_numeral(text, decimal_comma) if isinstance(cell, str) else None
    if numeral is None or numeral.rest:
        raise BadValueError(f"is {quoted(cell_text(cell))}, which is not a number; export the table again")
    if len(numeral.readings) > 1:
        raise BadValueError(
            f"is {quoted(text)}, whose separator may mark thousands or decimals; export plain numbers"
        )
    return numeral.readings[0]


class RowCollector:
    """Gathers the rows of all tables. `errors` are of rows that cannot be given to any member.

    `cut_rows` has the table and row at which a file seems to have been cut.
    """

    def __init__(self) -> None:
        self.bodies: list[TableBody] = []
        self.geometry = Geometry()
        self.errors: list[Problem] = []
        self.cut_rows: list[tuple[int, int]] = []
        self.faults: list[Problem | None] = [None]
        self.texts: dict[str, dict[str | None, int]] = defaultdict(lambda: {None: 0})
        self.blocks: list[dict[str, Ints | Floats]] = []

    def rows(self) -> Rows:
        sizes = [len(block["row"]) for block in self.blocks]

        def whole(name: str, dtype: type) -> np.ndarray:
            parts = zip(self.blocks, sizes, strict=True)
            return np.concatenate(
                [block.pop(name, np.zeros(size, dtype)) for block, size in parts], dtype=dtype
            )

        names = {name for block in self.blocks for name in block}
        return Rows(
            whole("table", np.int32),
            whole("row", np.int32),
            {
                name: Coded(whole(name, np.int32), list(self.texts[name]))
                for name in (*LABELS, EXTREME)
                if name in names
            },
            {name: whole(name, float) for name in VALUES if name in names},
            Coded(whole("fault", np.int32), self.faults),
        )


class _Codes(dict[Cell, int]):
    """The code of each cell's text, worked out once for each distinct cell."""

    def __init__(self, texts: dict[str | None, int], text: Callable[[Cell], str]) -> None:
        self._texts, self._text = texts, text

    def __missing__(self, cell: Cell) -> int:
        code = _UNREADABLE
        if not isinstance(cell, Unreadable):
            code = self._texts.setdefault(self._text(cell) or None, len(self._texts))
        self[cell] = code
        return code


class TableBody:
    """Reads the rows under one header into a RowCollector. `implied` has the id and case, if no column does."""

    def __init__(
        self, layout: Layout, grid: Grid, implied: Mapping[str, str], collector: RowCollector
    ) -> None:
        self.layout, self.grid, self.collector = layout, grid, collector
        self.count = self.filled_down = 0
        self.findings: list[InputFinding] = []
        self.unread = UnreadForces(layout)
        # A table that names a label on row after row does not mean "as above" by a blank.
        self.first_blank: dict[str, Place] = {}
        self.repeated: set[str] = set()
        # The least and greatest of each force, with the signs that the file gives them.
        self._extremes = dict.fromkeys(layout.units, (np.inf, -np.inf))
        self.number = len(collector.bodies)
        collector.bodies.append(self)
        self._labels = {role: heading for role in LABELS if (heading := layout.header.of(role))}
        self._forces = {role: heading for role in layout.units if (heading := layout.header.of(role))}
        station = partial(_station, unit=layout.station_unit, decimal_comma=grid.decimal_comma)
        self._codes = {
            role: _Codes(collector.texts[role], station if role == "station" else text_of)
            for role in {*self._labels, *implied, "step"}
        }
        for role in self._labels.keys() & COORDINATES:
            heading = self._labels[role]
            unit = heading.mapped_unit or written_unit(heading) or layout.length_unit or "m"
            self._codes[role] = _Codes(collector.texts[role], partial(station, unit=unit))
        self.implied = {**implied, "step": layout.bound}
        self._blocks: list[dict[str, Ints | Floats]] = []
        if pattern := layout.header.table and layout.header.is_known and layout.header.table.not_a_label:
            self._codes["id"] = _Codes(collector.texts["id"], partial(_unless, pattern=pattern))
        marked = layout.header.table and layout.header.table.extremes_under
        for heading in (heading for heading in layout.header.headings if marked in heading.keys):
            self._labels[EXTREME] = replace(heading, roles=())
            self._codes[EXTREME] = _Codes(collector.texts[EXTREME], _extreme)
        self._last = dict.fromkeys(_NEEDED, 0)

    def add(self, rows: Block, numbers: Ints) -> None:
        """Read a block of rows. `numbers` are their row numbers, from 1."""
        if not rows:
            return
        faults: dict[int, Problem] = {}
        block: dict[str, Ints | Floats] = {
            "row": numbers,
            "table": np.full(len(rows), self.number, np.int32),
        }
        width = len(self.layout.header.headings)
        doubted = [] if rows.fits(width) else rows.rows
        for at, message in overlong_rows(self.grid, doubted, list(map(len, doubted)), width):
            faults[at] = self._fault(message, numbers[at])
            self.collector.errors.append(faults[at])
        for role, heading in self._labels.items():
            block[role] = self._label(role, heading, rows, numbers, faults)
        for role, label in self.implied.items():
            if label and role not in block:
                block[role] = np.full(len(rows), self._codes[role][label], np.int32)
        for role in self.layout.units:
            values = block[role] = self._values(role, rows, numbers, faults)
            written, (least, greatest) = values * self.layout.signs[role], self._extremes[role]
            self._extremes[role] = (
                np.fmin.reduce(written, initial=least),
                np.fmax.reduce(written, initial=greatest),
            )
        self.unread.watch(rows, numbers)
        codes, known = np.zeros(len(rows), dtype=np.int32), self.collector.faults
        codes[list(faults)] = np.arange(len(faults)) + len(known)
        known += faults.values()
        self._blocks.append(block | {"fault": codes})
        self.collector.blocks.append(self._blocks[-1])
        self.count += len(rows)

    def name_cases(self, titles: Mapping[int, str]) -> None:
        """Give each row the case of the nearest title above it. `titles` are by row number, in order."""
        codes = np.array([self._codes["case"][name] for name in (self.implied["case"], *titles.values())])
        for block in self._blocks:
            block["case"] = codes[np.searchsorted(list(titles), block["row"])].astype(np.int32)

    def table(self) -> ForceTable:
        """The table with what its columns call for, once all its rows are read."""
        header = self.layout.header
        ignored = {bound_named(heading.name) for heading in header.headings if heading.roles == (IGNORE,)}
        bounds = {bound_named(heading.name) for heading in header.forces} - {None}
        is_half = bounds and not header.of("step") and not bounds | ignored >= {"Max", "Min"}
        findings = (*self.unread.findings(), *[ONE_BOUND] * bool(is_half), *self.findings)
        return self.layout.table._replace(findings=findings)

    def is_all_zero(self, role: str) -> bool:
        return self._extremes.get(role) == (0, 0)

    def unsigned_columns(self, before: TableBody) -> Iterator[Problem]:
        """A problem for each column whose values contradict its heading, and so must have lost their signs.

        `before` is the body read before this one. If this one reads a table's Min, that one read its Max.
        """
        for heading in self.layout.header.forces:
            role = heading.roles[0]
            sign, (least, greatest) = self.layout.signs[role], self._extremes[role]
            if least > greatest:  # No value could be read.
                continue
            named = sense_named(heading.text, family_of(role)) or sense_named(heading.group, family_of(role))
            ends = least * sign * named, greatest * sign * named
            if max(ends) <= 0 and min(ends) < 0:
                found = f"is headed as {sign_word(role, named)}, but would all be read as {sign_word(role, -named)}"
            elif is_named_negative(heading.name) and least >= 0 and greatest > 0:
                found = "is headed as negative, but has only positive values"
            elif self.layout.bound == "Min" and not named and greatest > before._extremes[role][1]:
                found = "is headed as the least, but goes above the greatest"
            else:
                continue
            message = f"column '{heading.text}' {found}; give the values their signs, or correct the heading"
            yield Problem("ambiguous-sign", message, self.layout.place_of(heading))

    def _fault(self, message: str, number: int, heading: ForceHeading | None = None) -> Problem:
        place = Place(self.grid.file, self.grid.sheet, int(number), heading.index + 1 if heading else None)
        return Problem("bad-force-row", f"{heading.name} {message}".lstrip() if heading else message, place)

    def _label(
        self, role: str, heading: ForceHeading, rows: Block, numbers: Ints, faults: dict[int, Problem]
    ) -> Ints:
        cells = rows.coded(heading.index)
        if heading.otherwise is not None and any(map(is_blank, cells.values)):
            cells = combined(_first_filled, cells, rows.coded(heading.otherwise))
        if len(heading.roles) > 1:
            parts = [_part(cell, heading.roles.index(role), len(heading.roles)) for cell in cells.values]
            cells = Coded(cells.codes, parts)
        codes: Ints = np.fromiter(map(self._codes[role].__getitem__, cells.values), np.int32)[cells.codes]
        if role in _NEEDED and self.layout.header.fills_down:
            if not codes.all():
                place = self.grid.place(int(numbers[codes.argmin()]) - 1, heading.index)
                self.first_blank.setdefault(role, place)
            codes = self._fill_down(role, codes)
        for at in np.flatnonzero(codes <= (0 if role in _NEEDED else _UNREADABLE)).tolist():
            cell = cells[at]
            said = (
                f"is {cell.found}; {cell.advice}" if isinstance(cell, Unreadable) else "is empty; fill it in"
            )
            fault = faults.setdefault(at, self._fault(said, numbers[at], heading))
            # A file that ends in mid-row may have lost the end of its label too.
            if role in _IDENTITY or codes[at] == _UNREADABLE:
                self.collector.errors.append(fault)
        return np.maximum(codes, 0)

    def _fill_down(self, role: str, codes: Ints) -> Ints:
        """Give each blank label the one above. STAAD and RFEM name a member or case only on its first row."""
        if ((codes[1:] == codes[:-1]) & (codes[1:] > 0)).any():
            self.repeated.add(role)
        if not codes.all():
            self.filled_down += int((codes == 0).sum()) if role == "id" else 0
            stated = np.maximum.accumulate(np.where(codes != 0, np.arange(len(codes)), -1))
            codes = np.where(stated < 0, np.int32(self._last[role]), codes[stated])
        self._last[role] = int(codes[-1])
        return codes

    def _values(self, role: str, rows: Block, numbers: Ints, faults: dict[int, Problem]) -> Floats:
        heading, cells = self._forces[role], list[Cell]()
        factor = self.layout.units[role].factor * self.layout.signs[role]
        if self.grid.sheet and str in set(map(type, cells := rows.cells(heading.index))):
            cells = list(without_doubtful_points(cells))
        values = plain_numbers(cells, self.grid.decimal_comma) if cells else rows.numbers(heading.index)
        low, high = (1e-9 if role == "cut_width" else -_LARGEST / abs(factor)), _LARGEST / abs(factor)
        for at in np.flatnonzero(~((values > low) & (values < high))).tolist():
            cells = cells or rows.cells(heading.index)
            try:
                values[at] = number_in(cells[at], self.grid.decimal_comma)
                if not low < values[at] < high:
                    raise BadValueError(f"is {quoted(cell_text(cells[at]))}, which cannot be right")
            except BadValueError as error:
                values[at] = np.nan
                fault = faults.setdefault(at, self._fault(str(error), numbers[at], heading))
                if self.grid.sheet is None and isinstance(cells[at], Unreadable):
                    self.collector.errors.append(fault)
        return values * factor + 0.0


def _first_filled(cell: Cell, other: Cell) -> Cell:
    return other if is_blank(cell) else cell


def _unless(cell: Cell, pattern: str) -> str:
    return "" if re.fullmatch(pattern, text := text_of(cell)) else text


def _extreme(cell: Cell) -> str:
    return text if (text := text_of(cell)).casefold().startswith(("max", "min")) else ""


def _part(cell: Cell, index: int, count: int) -> Cell:
    """One of the labels in a cell such as Robot's `18/ 15936/ 101 (C)`."""
    if isinstance(cell, Unreadable) or is_blank(cell):
        return cell
    parts = cell_text(cell).split("/", count - 1)
    if len(parts) < count or not parts[index].strip():
        return Unreadable(quoted(cell_text(cell)), f"it should hold {count} labels, set apart by /")
    return parts[index]


def _station(cell: Cell, unit: str | None, decimal_comma: bool) -> str:
    """A station as text, the same however its number was formatted, since it is part of a check's name."""
    distance = plain_number(cell, decimal_comma)
    if not np.isfinite(distance):
        return text_of(cell)
    return f"{round(distance, 4) + 0.0:.12g} {unit or ''}".rstrip()
