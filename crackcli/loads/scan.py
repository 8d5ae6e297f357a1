"""One pass down a sheet: where its force tables begin and end, and what lies between them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice
from pathlib import PurePath

import numpy as np

from crackcli.core.problems import CrackcliError, Problem
from crackcli.core.rows_read import tell_rows_read
from crackcli.formats.blocks import Block, plain_number
from crackcli.formats.cells import Cell
from crackcli.formats.grid import Grid, Note, Row, is_blank, is_numeric, text_of, words_of
from crackcli.loads.column_meanings import is_unit_row, layouts_of
from crackcli.loads.column_roles import ForceHeader, is_title, read_header
from crackcli.loads.export_settings import ExportSettings
from crackcli.loads.geometry_tables import GeometryHeader, geometry_header, is_length_row, read_geometry
from crackcli.loads.table_rows import RowCollector, TableBody
from crackcli.schedule.sheets.column_map import is_by_letter, map_flag
from crackcli.schedule.sheets.names import force_like, split_unit

# A table's first block is read row by row, and may hold the whole of a short one, so it is smaller.
_FIRST_BLOCK_ROWS, _BLOCK_ROWS = 8192, 32_768
# A longer row with numbers in it is data of some kind, and not a title or footnote.
_MOST_NOTE_CELLS = 2
_MOST_TITLE_ROWS = 10
_MOST_COMMAS = 5
# A number is taken for a member's label only in the first columns.
_LABEL_COLUMNS = 2
# Force, length and temperature, as in `KN, m, C`.
_MODEL_UNITS = re.compile(r"[A-Za-z]+, ?[A-Za-z]+, ?[CF]")
_CASE_TITLE = re.compile(
    r"(?i)(?:(?:load ?)?(?:case|combination|combo|comb\.?) ?[:=] ?"
    r"|load (?:case|combination) |(?=(?:CO|LC|RC) ?\d+\b))(.+)"
)
_NOT_OF_MEMBERS = re.compile(
    r"(?i)reaction|support|joint (?:force|load)|section ?cut|story force|assign|\bloads\b"
)


@dataclass
class Scan:
    """The force tables of a sheet, in `bodies`, and what else it holds. Rows are counted from 1.

    `passed_over`: the rows of data that are in no force table, by the title above them.
    `stray_labels`: the labels on each of those rows that seems to hold a member's forces, by title too.
    `asides`: the other unread rows that hold a number or follow a header.
    `notes`: titles, footnotes and other rows of words.
    `case_titles`: the names in lines such as `Load case: Dead`, by row.
    `model_units`: the units that a Program Control table gives the model.
    `likely_header`: the fullest row of words, to show if no table is found.
    """

    bodies: list[TableBody] = field(default_factory=list)
    passed_over: dict[str, list[int]] = field(default_factory=dict)
    stray_labels: dict[str, set[frozenset[str]]] = field(default_factory=dict)
    asides: list[int] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    case_titles: dict[int, str] = field(default_factory=dict)
    model_units: list[Note] = field(default_factory=list)
    likely_header: list[str] = field(default_factory=list)
    has_geometry: bool = False


class Scanner:
    def __init__(self, grid: Grid, settings: ExportSettings, collector: RowCollector) -> None:
        self.grid, self.settings, self.collector = grid, settings, collector
        self.scan = Scan()
        self.taken = self.first_aside = 0
        self.returned: list[Row] = []
        self.unit_rows: dict[tuple[str, ...], Row] = {}
        # By row, the values that a seeming remark has between delimiters.
        self.packed: dict[int, list[str]] = {}

    def read(self) -> Scan:
        """Read every force table of the sheet into the collector. Raises CrackcliError."""
        for header, index in self.headers():
            self.read_table(header, index)
        self.use_case_titles()
        self.pass_over_packed_rows()
        if self.grid.ends_mid_number:
            self.collector.cut_rows += ((body.number, self.taken) for body in self.scan.bodies[-1:])
        return self.scan

    def pass_over_packed_rows(self) -> None:
        """Count a remark as data if it holds enough values for a row, as one with another delimiter does."""
        scan = self.scan
        sizes = (sum(bool(one.roles) for one in body.layout.header.headings) for body in scan.bodies)
        least = min(sizes, default=np.inf)
        if rows := {number: cells for number, cells in self.packed.items() if len(cells) >= least}:
            scan.asides = [number for number in scan.asides if number not in rows]
            scan.passed_over[""] = list({*scan.passed_over.get("", ()), *rows})
            scan.stray_labels.setdefault("", set()).update(map(_labels, rows.values()))

    def use_case_titles(self) -> None:
        """Where a known program's table has no column of cases, name them by the titles among its rows."""
        scan, titles = self.scan, self.scan.case_titles
        bodies = [
            body for body in scan.bodies if body.layout.header.is_known and not body.layout.header.of("case")
        ]
        if not (bodies and titles):
            return
        for body in bodies:
            body.name_cases(titles)
        scan.asides = [number for number in scan.asides if number not in titles]
        if unread := [number for number in scan.passed_over.pop("", []) if number not in titles]:
            scan.passed_over[""] = unread

    def take(self, count: int) -> list[Row]:
        rows, self.returned = self.returned[:count], self.returned[count:]
        rows += islice(self.grid.rows, count - len(rows))
        self.taken += len(rows)
        return rows

    def give_back(self, rows: list[Row]) -> None:
        self.returned = rows + self.returned
        self.taken -= len(rows)

    def next_filled(self) -> Row | None:
        while rows := self.take(1):
            if not all(map(is_blank, rows[0])):
                return rows[0]
        return None

    def headers(self) -> Iterator[tuple[ForceHeader, int]]:
        title, above, above_at = "", Row(), 0
        lists_forces = False
        while (row := self.next_filled()) is not None:
            for units in filter(_MODEL_UNITS.fullmatch, (cell for cell in row if isinstance(cell, str))):
                self.scan.model_units.append(Note(f"Units: {units}", self.grid.place(self.taken - 1)))
            is_group_row = above_at == self.taken - 1 and not any(map(is_numeric, above))
            if is_title(row):
                title, above, lists_forces = " ".join(words_of(row)), [], False
                self.note(row, self.taken)
            elif header := read_header(row, self.settings, bool(title), above if is_group_row else None):
                if _is_data(above, header):
                    message = (
                        "this row of forces is above its header, where a sort may have put it; move it below"
                    )
                    self.collector.errors.append(
                        Problem("row-above-header", message, self.grid.place(above_at - 1))
                    )
                yield header, self.taken - 1
                title, above, lists_forces = "", [], False
            elif places := geometry_header(row):
                self.read_places(places, title)
                title, above, lists_forces = "", [], False
            elif any(map(is_numeric, row)):
                self.pass_over(row, self.taken, title)
                if lists_forces:
                    self.scan.stray_labels.setdefault(_name(title), set()).add(_labels(row))
                above, above_at = row, self.taken
            else:
                # The header of another table speaks only of that table.
                if not title or len(words_of(row)) <= _MOST_NOTE_CELLS:
                    self.note(row, self.taken)
                lists_forces = lists_forces or _heads_member_forces(row, f"{self.grid.sheet} {title}")
                self.scan.likely_header = max(self.scan.likely_header, words_of(row), key=len)
                if not any(map(is_numeric, above)) or len(words_of(row)) > 1:
                    above, above_at = row, self.taken

    def read_places(self, header: GeometryHeader, title: str) -> None:
        """Read a table of joints or of connectivity."""

        def rows() -> Iterator[Row]:
            while (row := self.next_filled()) is not None:
                is_words = not any(map(is_numeric, row)) and not is_length_row(row)
                if is_words and (self.ends_table(row) or _heads_member_forces(row, "")):
                    self.give_back([row])
                    return
                yield row

        length = self.settings.units[1] if self.settings.units else None
        read_geometry(
            header, rows(), self.collector.geometry, length, self.grid.decimal_comma,
            lambda row: self.scan.passed_over.setdefault(_name(title), []).append(self.taken),
        )  # fmt: skip
        self.scan.has_geometry = True

    def note(self, row: Row, number: int) -> None:
        words = words_of(row)
        self.scan.notes.append(Note(" ".join(words), self.grid.place(number - 1)))
        if len(words) <= _MOST_NOTE_CELLS and (title := _CASE_TITLE.fullmatch(" ".join(words))):
            self.scan.case_titles[number] = title[1]
        elif cells := max((_unpacked(cell) for cell in row if isinstance(cell, str)), key=len, default=None):
            self.packed[number] = cells

    def pass_over(self, row: Row, number: int, title: str = "") -> None:
        numbers = sum(map(is_numeric, row))
        if numbers > 1 or (numbers and sum(not is_blank(cell) for cell in row) > _MOST_NOTE_CELLS):
            self.scan.passed_over.setdefault(_name(title), []).append(number)
            if number <= _MOST_TITLE_ROWS and not title:
                self.note(row, number)
        else:
            self.scan.asides.append(number)
            self.note(row, number)

    def read_table(self, header: ForceHeader, index: int) -> None:
        # A header printed again on each page comes without its units.
        texts = tuple(heading.text for heading in header.headings)
        row = self.next_filled()
        if row is not None and not self.ends_table(row) and is_unit_row(header, row):
            self.unit_rows[texts], row = row, self.next_filled()
        if row is None:
            return
        self.give_back([row])
        if self.ends_table(row):
            return
        layouts = layouts_of(header, self.unit_rows.get(texts, []), self.grid.place(index), self.settings)
        name = self.grid.sheet or PurePath(self.grid.file).stem
        parts = (
            header.is_known and header.table and header.table.sheet and re.fullmatch(header.table.sheet, name)
        )
        implied = {"id": name, "case": name} | (parts.groupdict() if parts else {})
        bodies = [TableBody(layout, self.grid, implied, self.collector) for layout in layouts]
        self.scan.bodies += bodies
        self.use_map(header, index)
        self.first_aside = len(self.scan.asides)
        count = _FIRST_BLOCK_ROWS
        while self.read_block(header, bodies, count):
            tell_rows_read(self.taken)
            count = _BLOCK_ROWS

    def use_map(self, header: ForceHeader, index: int) -> None:
        """Raises CrackcliError if an entry by letter took a column with another header in an earlier table."""
        column_map = self.settings.column_map
        for entry, heading in ((h.map_entry, h) for h in header.headings if h.map_entry):
            column_map.used.add(entry)
            first = (
                column_map.lettered.setdefault(entry, heading.text) if is_by_letter(entry) else heading.text
            )
            if first.casefold() != heading.text.casefold():
                message = (
                    f"{map_flag(entry, column_map.target(entry))} takes '{first}' in one table and "
                    f"'{heading.text}' in another; give the column a header of its own, and map that"
                )
                raise CrackcliError(Problem("ambiguous-map", message, self.grid.place(index, heading.index)))

    def ends_table(self, row: Row) -> bool:
        return bool(is_title(row) or read_header(row, self.settings, False) or geometry_header(row))

    def take_block(self, count: int, width: int) -> Block:
        if self.grid.plain_block and not self.returned and (block := self.grid.plain_block(count, width)):
            self.taken += len(block)
            return block
        rows = self.take(count)
        if min(map(len, rows), default=width) < width:
            rows = [row + [""] * (width - len(row)) for row in rows]
        return Block(rows, self.grid.decimal_comma)

    def read_block(self, header: ForceHeader, bodies: list[TableBody], count: int) -> bool:
        """Read the next block of a table's rows, and say whether the table may go on after it."""
        block = self.take_block(count, len(header.headings))
        numbers = np.arange(self.taken - len(block), self.taken, dtype=np.int32) + 1
        is_data, goes_on = np.ones(len(block), dtype=bool), bool(block)
        for at in np.flatnonzero(np.isnan(block.numbers(header.forces[0].index))).tolist():
            rows = block.rows
            filled = sum(not is_blank(cell) for cell in rows[at])
            if filled and self.ends_table(rows[at]):
                self.give_back(rows[at:])
                is_data[at:], goes_on = False, False
                break
            is_beside = all(is_blank(rows[at][heading.index]) for heading in header.headings if heading.roles)
            is_data[at] = filled > 1 and not is_beside
            if filled and not is_data[at]:
                self.pass_over(rows[at], int(numbers[at]))
            elif 0 < filled <= _MOST_NOTE_CELLS:
                self.note(rows[at], int(numbers[at]))
        if not is_data.all():
            block = Block(list(compress(block.rows, is_data.tolist())), block.decimal_comma)
        for body in bodies:
            body.add(block, numbers[is_data])
        if is_data.any():
            self.note_interruptions(int(numbers[is_data][-1]))
        return goes_on

    def note_interruptions(self, last_row: int) -> None:
        """Count a lone cell between rows of forces as data passed over: it may be a damaged row, or a heading."""
        asides = self.scan.asides
        if within := [number for number in asides[self.first_aside :] if number < last_row]:
            self.scan.passed_over.setdefault("", []).extend(within)
            del asides[self.first_aside : self.first_aside + len(within)]


def _unpacked(text: str) -> list[str]:
    """The values between the delimiters in a text, if one of them is a number."""
    # A few commas with a space after each are those of a sentence.
    cells = re.split(r"[\t;|,]" if text.count(",") > _MOST_COMMAS else r"[\t;|]|,(?! )", text)
    return cells if cells[1:] and any(np.isfinite(plain_number(cell, False)) for cell in cells) else []


def _labels(row: Sequence[Cell]) -> frozenset[str]:
    return frozenset(
        text_of(cell) for at, cell in enumerate(row) if at < _LABEL_COLUMNS or not is_numeric(cell)
    )


def _heads_member_forces(row: Row, title: str) -> bool:
    words = words_of(row)
    has_moment = len(words) > 1 and any(force_like(*split_unit(word)) == "moment" for word in words)
    return has_moment and not _NOT_OF_MEMBERS.search(" ".join((title, *words)))


def _name(title: str) -> str:
    return title.removeprefix("TABLE:").strip()


def _is_data(row: Row, header: ForceHeader) -> bool:
    label = header.of("id")
    cells = row + [""] * len(header.headings)
    is_labelled = label is None or not is_blank(cells[label.index])
    return is_labelled and all(is_numeric(cells[heading.index]) for heading in header.forces)
