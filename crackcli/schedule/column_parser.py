"""One column of cells, as written, to its field's values. Each distinct cell is parsed once."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from enum import IntEnum

import numpy as np

from crackcli.core.columns import Coded, Floats, Ints
from crackcli.core.fields import FIELDS, PARTS, Field, Kind
from crackcli.core.numerals import read_numeral
from crackcli.core.problems import BadValueError
from crackcli.core.records import record
from crackcli.core.reinforcement import BarGroup, round_bar
from crackcli.core.units import System, Unit
from crackcli.core.values import (
    PER_LENGTH,
    is_placeholder,
    is_plain_steel,
    parse_choice,
    parse_quantity,
    plausible,
    unit_for,
)
from crackcli.formats.cells import DATES, PLAIN_NUMBER, Cell, Unreadable, cell_text
from crackcli.schedule.bars import parse_bar_size, parse_link
from crackcli.schedule.concrete import parse_concrete
from crackcli.schedule.placed_bars import parse_bars
from crackcli.schedule.size import parse_section_size

_SIZES = frozenset(name for parts in PARTS.values() for name in (parts.diameter, parts.extra_diameter))
_AMOUNTS = frozenset(name for parts in PARTS.values() for name in parts) - _SIZES
_WHOLE_NUMBER = re.compile(r"-?[0-9]+").fullmatch


class Mark(IntEnum):
    """What a cell turned out to be. From FAULT on, it states something."""

    BLANK = 0
    DASH = 1
    NO_BARS = 2
    FAULT = 3
    REPORTED = 4  # a layer whose separate columns are at fault
    VALUE = 5
    PER_LENGTH = 6
    OTHER_SYSTEM = 7
    PLAIN_STEEL = 8  # a grade such as HPB300


@record
class Parsed:
    """Cell `i` has the value, mark and any fault at `codes[i]`."""

    codes: Ints
    values: Floats | Sequence[Hashable]
    marks: Ints
    faults: dict[int, str]


def holds_numbers(name: str) -> bool:
    """Bar diameters are the exception among number fields: `#8` brings its own area."""
    return name in FIELDS and FIELDS[name].kind is Kind.NUMBER and name not in _SIZES


@record
class ColumnParser:
    """Parses the cells of the field or option `name`, whose header may state a `unit`."""

    name: str
    system: System
    unit: str | None = None
    decimal_comma: bool = False

    def parse(self, cells: Sequence[Cell]) -> Parsed:
        numeric = holds_numbers(self.name)
        if numeric and set(map(type, cells)) == {float}:
            return self._numbers(np.arange(len(cells)), cells, np.array(cells, dtype=float))
        column = Coded.of(cells)
        # True equals 1, and must not share its entry.
        if not {0, 1}.isdisjoint(column.values) and bool in set(map(type, cells)):
            column = Coded.of(cell_text(cell) if isinstance(cell, bool) else cell for cell in cells)
        codes, distinct = column.codes, column.values
        return (
            self._numbers(codes, distinct, self._bare_numbers(distinct))
            if numeric
            else self._objects(codes, distinct)
        )

    def _bare_numbers(self, cells: Sequence[Cell]) -> Floats:
        """The cells that are simply numbers; NaN for those that need a closer look."""
        simple = _WHOLE_NUMBER if self.decimal_comma else PLAIN_NUMBER.fullmatch
        return np.array(
            [c if type(c) is float else float(c) if type(c) is str and simple(c) else np.nan for c in cells],
            dtype=float,
        )

    def _numbers(self, codes: Ints, cells: Sequence[Cell], bare: Floats) -> Parsed:
        field = FIELDS[self.name]
        values, marks = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=np.int8)
        try:
            unit = unit_for(field, self.unit, self.system)
        except BadValueError:
            pass  # Reported below, at each cell that has no unit of its own.
        else:
            good = plausible(field, bare, unit) & ((not field.whole) | (bare == np.floor(bare)))
            values[good], marks[good] = bare[good] * unit.factor, self._mark_of(unit)
        faults = {}
        for at in np.flatnonzero(marks == Mark.BLANK).tolist():
            try:
                values[at], marks[at] = self._number(field, cells[at])
            except BadValueError as error:
                marks[at], faults[at] = Mark.FAULT, str(error)
        return Parsed(codes, values, marks, faults)

    def _objects(self, codes: Ints, cells: Sequence[Cell]) -> Parsed:
        field = FIELDS.get(self.name)
        values: list[Hashable] = [None] * len(cells)
        if field and field.kind is Kind.TEXT and self.name not in ("method", "exposure"):
            values = [cell.strip() or None if type(cell) is str else None for cell in cells]
        marks = np.array([value is not None for value in values], dtype=np.int8) * np.int8(Mark.VALUE)
        faults = {}
        for at in np.flatnonzero(marks == Mark.BLANK).tolist():
            try:
                values[at], marks[at] = self._object(field, cells[at])
            except BadValueError as error:
                marks[at], faults[at] = Mark.FAULT, str(error)
        return Parsed(codes, values, marks, faults)

    def _mark_of(self, unit: Unit) -> Mark:
        if self.name not in PER_LENGTH:
            return Mark.VALUE
        if unit.dimension is PER_LENGTH[self.name]:
            return Mark.PER_LENGTH
        return Mark.VALUE if unit.system is self.system else Mark.OTHER_SYSTEM

    def _text(self, field: Field | None, cell: Cell) -> str:
        if isinstance(cell, Unreadable):
            raise BadValueError(f"{self.name} is {cell.found}; {cell.advice}")
        if isinstance(cell, DATES) and not (field and field.kind is Kind.TEXT):
            raise BadValueError(
                f"{self.name} is the date or time {cell_text(cell)}; the spreadsheet may have converted "
                "what was typed, so format the cell as text and type it again"
            )
        return cell_text(cell)

    def _number(self, field: Field, cell: Cell) -> tuple[float, Mark]:
        text = self._text(field, cell)
        if not text:
            return np.nan, Mark.BLANK
        if is_placeholder(text):
            return (0, Mark.VALUE) if self.name in _AMOUNTS else (np.nan, Mark.DASH)
        if self.name == "link" and (size := parse_link(text, self.system)):
            return size.diameter, Mark.VALUE
        value, unit = parse_quantity(field, text, self.system, self.unit, self._commas(cell))
        return value, Mark.PLAIN_STEEL if self.name == "fy" and is_plain_steel(text) else self._mark_of(unit)

    def _object(self, field: Field | None, cell: Cell) -> tuple[Hashable, Mark]:
        text = self._text(field, cell)
        if not text:
            return None, Mark.BLANK
        if field is None:
            return self._option(text, cell)
        if field.kind is Kind.BARS:
            if text == "0" or is_placeholder(text):
                return None, Mark.NO_BARS
            return parse_bars(text, self.system, self.name), Mark.VALUE
        if is_placeholder(text) and text.lower() not in field.choices:
            return None, Mark.BLANK
        if field.kind is Kind.POINTS:
            from crackcli.schedule.points import parse_points

            return parse_points(self.name, text, self.system, self.unit), Mark.VALUE
        if field.kind is Kind.SIZE:
            return parse_section_size(text, self.system, self.unit, self._commas(cell)), Mark.VALUE
        if field.kind is Kind.CHOICE:
            return parse_choice(field, text), Mark.VALUE
        if field.kind is Kind.CONCRETE:
            return parse_concrete(text, self.system, self.unit, self._commas(cell)), Mark.VALUE
        if field.kind is Kind.NUMBER:
            size = self._size(field, text, cell)
            return size, Mark.VALUE if size else Mark.NO_BARS
        return text, Mark.VALUE

    def _option(self, text: str, cell: Cell) -> tuple[str | None, Mark]:
        if is_placeholder(text) and text.lower() != "none":
            return None, Mark.BLANK
        numeral = read_numeral(text, self._commas(cell))
        if numeral is None or numeral.rest:
            return text, Mark.VALUE
        if self._commas(cell):
            # The method will not know this file's decimal sign; a comma shows it that there is doubt.
            text = text.replace(".", ",") if len(numeral.readings) > 1 else cell_text(numeral.readings[0])
        return f"{text} {self.unit}" if self.unit else text, Mark.VALUE

    def _size(self, field: Field, text: str, cell: Cell) -> BarGroup | None:
        if size := parse_bar_size(text, self.system, self.name):
            return size
        diameter = parse_quantity(field, text, self.system, self.unit, self._commas(cell)).value
        return round_bar(f"Ø{diameter:.6g}", diameter) if diameter else None

    def _commas(self, cell: Cell) -> bool:
        return self.decimal_comma and isinstance(cell, str)
