"""Where the tables of a sheet begin: header rows, with their group headings and unit rows."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property, partial
from itertools import compress, count, islice

from crackcli.core.fields import FIELDS, SIGNS
from crackcli.core.records import value_record
from crackcli.core.units import fold_width, parse_unit
from crackcli.formats.cells import is_users_own
from crackcli.formats.grid import Merge, Row, is_blank, is_numeric, text_of, texts_across
from crackcli.formats.headings import after_first_word, by_position, unit_in
from crackcli.schedule.annotations import ResultColumn, result_columns
from crackcli.schedule.position_words import split_at
from crackcli.schedule.sheets.column_map import IGNORE, ColumnMap, split_target
from crackcli.schedule.sheets.field_heading import FieldHeading, Position
from crackcli.schedule.sheets.names import (
    BARS,
    LOADS,
    REVIEW,
    STRUCTURAL,
    field_of,
    has_dimension,
    split_unit,
    unit_fits,
)
from crackcli.schedule.sheets.position_headings import with_positions
from crackcli.schedule.sheets.wording import as_unit, has_polarity, positives_stated, units_named

# This near the top, a header may have numbers in it too, such as years.
_TOP_ROWS = 30
_MOST_ROWS = 3
_SIGNED = re.compile(r"(?i)(?!x-)([^(]+?) ?\((?:([^,]+), ?)?(\w+) (?:positive|\+ve)\)")


@value_record
class Header:
    """The header of a table of members. Rows count from 0.

    `results` are the columns that crackcli wrote, and `headings` the others. `repeats` are the later rows on
    which the header is printed again.
    """

    row: int
    headings: Sequence[FieldHeading]
    unit_row: int | None = None
    repeats: set[int] = field(default_factory=set)
    results: Mapping[ResultColumn, int] = field(default_factory=dict)

    @property
    def first_data_row(self) -> int:
        return (self.row if self.unit_row is None else self.unit_row) + 1

    @cached_property
    def fields(self) -> frozenset[str]:
        return frozenset(heading.field for heading in self.headings if heading.field)

    @property
    def positions(self) -> list[tuple[int, Position]]:
        """The columns that apply to one position of a member, by their index."""
        return [(heading.index, heading.position) for heading in self.headings if heading.position]

    @property
    def is_schedule(self) -> bool:
        """Whether this can hardly be anything but a table of members."""
        structural = len(self.fields & STRUCTURAL)
        loaded = bool(self.fields & LOADS) or any(heading.resembled_force for heading in self.headings)
        if "section" in self.fields and (structural or "id" in self.fields):
            return True
        if "id" in self.fields:
            return loaded or bool(self.fields & BARS) or structural >= 3
        return structural >= 4 or (loaded and structural >= 2)

    @property
    def may_be_schedule(self) -> bool:
        return self.is_schedule or (
            len(self.fields) >= 2 and bool(self.fields & (STRUCTURAL | {"match", "section"}))
        )


def find_headers(rows: Sequence[Row], merges: Sequence[Merge], column_map: ColumnMap) -> list[Header]:
    """The header of each table, from the top. Of headers with no data between them, the fullest counts."""
    reader = _HeaderReader(rows, merges, column_map)
    found: list[Header] = []
    for index in filter(reader.names_fields, range(len(rows))):
        header = reader.read(index)
        if not header.may_be_schedule:
            continue
        previous = found[-1] if found else None
        if previous and not _has_data(rows, previous, index):
            if len(header.fields) >= len(previous.fields):
                found[-1] = header
        elif previous and not previous.is_schedule and header.is_schedule:
            # What came before was a title block, unless it had rows of numbers.
            body = rows[previous.first_data_row : index]
            is_table = "id" in previous.fields and any(sum(map(is_numeric, row)) > 1 for row in body)
            found[len(found) - (not is_table) :] = [header]
        elif not previous or header.is_schedule or "id" in header.fields:
            found.append(header)
    return _without_repeats(rows, found)


def _without_repeats(rows: Sequence[Row], headers: Sequence[Header]) -> list[Header]:
    """A header printed again, with its units or without them, goes on with the same table."""
    distinct: list[Header] = []
    for header in headers:
        if distinct and _is_repeat(rows, distinct[-1], header):
            distinct[-1].repeats.update(range(header.row, header.first_data_row))
        else:
            distinct.append(header)
    return distinct


def _is_repeat(rows: Sequence[Row], first: Header, later: Header) -> bool:
    def texts(header: Header, index: int) -> list[str]:
        return [
            text_of(rows[index][heading.index]).casefold()
            for heading in header.headings
            if heading.field not in REVIEW
        ]

    same_units = later.unit_row is None or (
        first.unit_row is not None and texts(first, first.unit_row) == texts(first, later.unit_row)
    )
    same_positions = not later.positions or later.positions == first.positions
    return same_units and same_positions and texts(first, first.row) == texts(first, later.row)


def _has_data(rows: Sequence[Row], header: Header, end: int) -> bool:
    """Whether any row between a header and row `end` fills two of its fields, or gives a number."""
    columns = [heading.index for heading in header.headings if heading.field]
    body = ([rows[index][column] for column in columns] for index in range(header.first_data_row, end))
    return any(any(map(is_numeric, cells)) or sum(not is_blank(c) for c in cells) > 2 for cells in body)


def with_unit_of_group(heading: FieldHeading) -> FieldHeading:
    """A column with no unit takes one among its header's words, or that of the cell above: `Section (cm)`."""
    if heading.unit or heading.unit_below or not has_dimension(heading.field):
        return heading
    if unit := _only_unit(after_first_word(heading.name), str(heading.field)):
        return replace(heading, unit=unit)
    unit = split_unit(heading.group)[1] if fold_width(heading.group).endswith((")", "]")) else None
    unit = unit or unit_in(heading.group) or ""
    # N over `Axial` is its symbol.
    fits = (
        not (len(unit) == 1 and unit.isupper())
        and parse_unit(unit)
        and unit_fits(FIELDS[str(heading.field)], unit)
    )
    return replace(heading, unit=unit) if fits else heading


def _only_unit(text: str, field: str) -> str | None:
    """The unit in words such as `(kip-ft, service)`, if they name one alone and it suits the field."""
    named = [one for one in units_named(text) if one.words != "in" or re.search(r"[(\[]in\b", text)]
    if len(named) != 1 or not named[0].is_known or (len(named[0].words) == 1 and named[0].words != "m"):
        return None
    return named[0].words if unit_fits(FIELDS[field], named[0].words) else None


def _states_sign(text: str) -> bool:
    return has_polarity(text) and any(positives_stated(text, name) for name in SIGNS)


def _with_words_below(heading: FieldHeading, words: str | None) -> FieldHeading:
    """The heading with its cell of the unit row, which may give a sign too: `kN, tension +ve`."""
    parts = [part.strip() for part in re.split(r"[,;()]", words or "") if part.strip()]
    signs = [
        part for part in parts if _states_sign(part) and not any(len(u.words) > 1 for u in units_named(part))
    ]
    if not signs:
        return replace(heading, unit_below=words)
    unit = " ".join(part for part in parts if part not in signs)
    return replace(heading, unit_below=unit or None, sign_below=", ".join(signs))


def _is_like_unit(text: str, unit: str) -> bool:
    """A unit that crackcli does not know must still reach its column, to be refused there."""
    is_bracketed = text != unit and len(unit) < 9 and unit[0].isalpha()
    return bool(parse_unit(unit) or is_bracketed or as_unit(unit) or _states_sign(unit))


class _HeaderReader:
    def __init__(self, rows: Sequence[Row], merges: Sequence[Merge], column_map: ColumnMap) -> None:
        self._rows = rows
        self._map = column_map
        self._merges = [merge for merge in merges if merge.right > merge.left]
        self._numbers_at = [0, 1]

    def names_fields(self, index: int) -> bool:
        """A quick test that spares rows of data the full reading: more field names than numbers."""
        row = self._rows[index]
        if index >= _TOP_ROWS:
            # Most rows have their numbers where the last had.
            first, second = self._numbers_at
            if second < len(row) and is_numeric(row[first]) and is_numeric(row[second]):
                return False
            if len(found := list(islice(compress(count(), map(is_numeric, row)), 2))) == 2:
                self._numbers_at = found
                return False
        texts = [text_of(cell) for cell in row if isinstance(cell, str) and cell]
        names = sum(bool(self._heading(None, text).field) for text in texts)
        return len(texts) > 1 and names > sum(map(is_numeric, row))

    def read(self, index: int) -> Header:
        header = self._with_groups(index, index)
        while header.row + 1 < min(len(self._rows), index + _MOST_ROWS) and self._is_subheader(header):
            lower = self._with_groups(header.row + 1, index)
            says_more = lower.fields != header.fields or len(lower.positions) > len(header.positions)
            if not ((lower.fields > header.fields - BARS and says_more) or self._is_divided(header, lower)):
                break
            header = lower
        header = self._with_unit_row(header)
        return replace(header, headings=list(map(with_unit_of_group, header.headings)))

    def _is_subheader(self, header: Header) -> bool:
        below = self._rows[header.row + 1]
        # A heading that is merged down repeats itself there.
        has_id = any(text_of(below[h.index]) not in ("", h.text) for h in header.headings if h.field == "id")
        return not (has_id or any(map(is_numeric, below)) or all(map(is_blank, below)))

    def _is_divided(self, upper: Header, lower: Header) -> bool:
        """Whether the lower row divides a heading among several columns, with words that are no units."""
        names = (split_unit(text_of(cell))[0] for cell in self._rows[lower.row])
        words = [name if (unit := unit_in(name)) and not _is_like_unit(name, unit) else "" for name in names]
        above = self._rows[upper.row]
        return "id" in lower.fields and any(
            words[at - 1] and words[at] and is_blank(above[at]) and not is_blank(above[at - 1])
            for at in range(1, len(words))
        )

    def _with_groups(self, index: int, top: int) -> Header:
        """The header that ends on this row, with the headings above it: `Bottom` over `Diameter`."""
        row = self._rows[index]
        ours = result_columns(row, lambda at: (cells[at] for cells in self._rows[index + 1 :]))
        texts = [text_of(cell) for cell in row]
        above = self._groups(index - 1, texts)
        if index > top + 1:
            above = [
                one or ("" if text else text_of(c))
                for one, text, c in zip(above, texts, self._rows[top], strict=True)
            ]
        headings = [self._heading(at, text, index) for at, text in enumerate(texts)]
        is_stacked = all(h.text == above[h.index] for h in headings if h.field == "id")
        for at, (group, text) in enumerate(zip(above, texts, strict=True)):
            if not group or group == text or headings[at].map_entry:
                continue
            joined = self._heading(at, f"{group} {text}".strip())
            if (text and (joined.field or joined.map_entry)) or (not text and is_stacked):
                headings[at] = joined
            elif is_stacked and text and parse_unit(unit_in(text) or ""):
                headings[at] = self._heading(at, f"{group} ({unit_in(text)})")
        headings = [replace(h, group=above[h.index]) for h in headings if h.index not in ours.values()]
        placed = with_positions(headings, self._rows, index, self._merges, partial(self._heading, None))
        return Header(index, placed, results=ours)

    def _groups(self, index: int, below: Sequence[str]) -> list[str]:
        """The group heading over each column: merged across, or typed once at the left of its group."""
        if index < 0 or any(map(is_numeric, self._rows[index])):
            return [""] * len(below)
        merges = [merge for merge in self._merges if merge.top <= index <= merge.bottom]
        groups = texts_across(self._rows[index], index, merges)
        for at in range(1, len(groups)) if not merges else ():
            joined = self._heading(None, f"{groups[at - 1]} {below[at]}")
            if not groups[at] and below[at] and (joined.field or joined.map_entry):
                groups[at] = groups[at - 1]
        return groups

    def _heading(self, index: int | None, text: str, row: int | None = None) -> FieldHeading:
        name, unit = split_unit(text)
        positions = [] if index is None else [by_position(index, row), by_position(index)]
        entry = self._map.entry(*positions, text, name)
        if entry is not None:
            written, position = split_at(self._map.target(entry))
            target = split_target(written)
            meant = None if target.name.casefold() == IGNORE else field_of(target.name)
            unit = target.unit or unit
            heading = FieldHeading(index or 0, text, name, unit, field=meant, mapped_position=position)
            return replace(heading, map_entry=entry, mapped_unit=target.unit, mapped_sign=target.sign)
        meant = None if is_users_own(text) else field_of(name)
        if meant == "section" and not self._map.has_sections:
            meant = None  # Many schedules have such a column for a size or a label.
        if meant is None and (signed := _SIGNED.fullmatch(fold_width(text))):
            # A header that states crackcli's own sign needs no --map.
            bare, bare_unit = split_unit(f"{signed[1]} ({signed[2] or ''})")
            field = field_of(bare) or ""
            if field in SIGNS and signed[3].casefold() == SIGNS[field][0]:
                name, unit, meant = bare, bare_unit, field
        return FieldHeading(index or 0, text, name, unit, field=meant)

    def _with_unit_row(self, header: Header) -> Header:
        near = range(header.row + 1, min(header.row + 4, len(self._rows)))
        index = next((at for at in near if not all(map(is_blank, self._rows[at]))), None)
        if index is None:
            return header
        cells = {heading: self._rows[index][heading.index] for heading in header.headings}
        # A header merged down over the unit row repeats itself there.
        below, own = (texts_across(self._rows[at], at, self._merges) for at in (index, header.row))
        texts = {h: "" if below[h.index] in (h.text, own[h.index]) else below[h.index] for h in cells}
        units = {heading: unit_in(text) for heading, text in texts.items()}
        known = [heading for heading, unit in units.items() if unit and _is_like_unit(texts[heading], unit)]
        others = [
            heading for heading, unit in units.items() if unit and heading.field and heading not in known
        ]
        is_dashes = not any(units.values()) and not any(text for h, text in texts.items() if h.field == "id")
        if (len(known) <= len(others) and not is_dashes) or any(
            is_numeric(cells[heading]) for heading in others
        ):
            return header
        headings = [_with_words_below(heading, unit) for heading, unit in units.items()]
        return replace(header, headings=headings, unit_row=index)
