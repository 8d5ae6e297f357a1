"""Which rows under a header are members and cases, and which are captions, totals and footnotes."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse

from crackcli.core.patterns import lazy_pattern
from crackcli.core.units import Unit, parse_unit
from crackcli.formats.cells import Cell, Unreadable
from crackcli.formats.grid import Row, is_blank, is_numeric, text_of
from crackcli.formats.headings import unit_in
from crackcli.schedule.annotations import ResultColumn
from crackcli.schedule.own_columns import UNRESOLVED
from crackcli.schedule.sheets.contents import is_like_member
from crackcli.schedule.sheets.headers import Header
from crackcli.schedule.sheets.names import BARS, LOADS, REVIEW, STRUCTURAL, has_dimension
from crackcli.schedule.sheets.wording import as_unit
from crackcli.schedule.vocabulary import any_of

_TOTAL = lazy_pattern(
    # The first line only saves time: one word that ends in a digit is an id.
    r"(?![^ :：]*+(?<=\d)\Z)(?:"
    rf"(?:(?:sub|grand)[ -]?)?(?:{any_of('totals')})(?:[ :：].*)?|.* (?:sub-?)?total:?"
    r"|(?:max(?:imum)?|min(?:imum)?|average|mean|count)[.:]?)",
    re.IGNORECASE,
)
_MARK = lazy_pattern(r"(?=.*\d)[^\s:]{1,20}")
_FOOTNOTE_NUMBER = lazy_pattern(r"[(\[*]*\d\d?[.)\]]?")
_DATE = lazy_pattern(r"\d{1,4}([-/.])\d\d?\1\d{2,4}")
_SENTENCE = lazy_pattern(r"(?:\S+ +){3}\S*[^\W\d]{3}|.*[^\W\d]{4,} +[^\W\d]{2,} ")


@dataclass
class Body:
    """The rows under a header, by what they are. Rows count from 0.

    `headings` repeat the header's units, or lead in to the next header. `units` are rows of units other
    than the header's. `after_break` are the members just below a blank row, caption or total.
    `ends_in_sum` says that the last member row has only loads, each the sum of those above it.
    """

    members: list[int] = field(default_factory=list)
    captions: list[int] = field(default_factory=list)
    headings: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    units: list[int] = field(default_factory=list)
    after_break: set[int] = field(default_factory=set)
    ends_in_sum: bool = False


def sort_rows(
    rows: Sequence[Row], header: Header, end: int, fields: Mapping[str, int], totals_rows: Collection[int]
) -> Body:
    """The rows from the header down to row `end`. `fields` gives the column of each field.

    `totals_rows` are totals by an Excel table's word, whatever the language of their label.
    """
    sorter = _Sorter(rows, end, fields, header)
    # A row with an id and a number under the first of these needs no closer look.
    anchors = (fields[name] for name in ("height", "moment", *sorted(STRUCTURAL)) if name in fields)
    anchor, id_column = next(anchors, 0), fields.get("id")
    lead_ins = {index - 1 for index in (*header.repeats, end) if index < len(rows)}
    unresolved = [heading.index for heading in header.headings if heading.text == UNRESOLVED]
    body, is_broken, checked_as = sorter.body, False, header.results.get(ResultColumn.MEMBER)
    for index in filterfalse(header.repeats.__contains__, range(header.first_data_row, end)):
        row = rows[index]
        mark = "" if id_column is None else str(row[id_column]).strip()
        kind: list[int] | None = body.members
        if is_broken or not (mark and is_numeric(row[anchor])) or _TOTAL.fullmatch(mark):
            kind = sorter.kind_of(index, is_broken)
        if index in totals_rows and kind is not None and not sorter.has_bars(row):
            kind = body.totals
        if (
            index in lead_ins
            and kind is not None
            and not _MARK.fullmatch(mark)
            and not any(map(_is_value, row))
        ):
            kind = body.headings
        is_relabelled = kind is body.totals and checked_as is not None and text_of(row[checked_as]) != mark
        if kind is not body.members and not is_relabelled and sorter.was_member(row, unresolved):
            kind = body.members
        if kind is not None:
            kind.append(index)
        if is_broken and kind is body.members:
            body.after_break.add(index)
        is_broken = kind is not body.members
    body.ends_in_sum = sorter.ends_in_sum()
    return body


def _id_pattern(mark: str) -> str:
    return re.sub(r"\d+", "9", mark.casefold())


def _is_value(cell: Cell) -> bool:
    if not is_numeric(cell):
        return isinstance(cell, Unreadable)
    return not (_SENTENCE.match(text_of(cell)) or _DATE.fullmatch(text_of(cell)))


def _is_load(cell: Cell, is_alone: bool) -> bool:
    """Whether a cell of a load column gives a load. Alone on its row, a number among words needs a unit."""
    if _is_value(cell):
        return True
    figures = re.findall(r"\d ?([^\W\d]\S*)?", text_of(cell))
    return any(map(parse_unit, figures)) if is_alone else bool(figures)


class _Sorter:
    def __init__(self, rows: Sequence[Row], end: int, fields: Mapping[str, int], header: Header):
        self.body = Body()
        self._rows = rows
        self._last = rows[end - 1]
        self._fields = {name: column for name, column in fields.items() if name != "review_stamp"}
        self._stamp = fields.get("review_stamp")
        self._others = [heading.index for heading in header.headings if heading.index not in fields.values()]
        self._units = {
            heading.index: parse_unit(heading.unit or heading.unit_below or "")
            for heading in header.headings
            if heading.index in fields.values() and has_dimension(heading.field)
        }
        self._loads = [column for name, column in fields.items() if name in LOADS]
        self._bars = [
            column for name, column in fields.items() if name in BARS and not name.endswith("_count")
        ]
        self._id_patterns: set[str] = set()
        self._ids_seen = self._sums_tried = 0

    def kind_of(self, index: int, is_after_break: bool) -> list[int] | None:
        """The list of the body in which a row belongs; None for a blank row."""
        row, body = self._rows[index], self.body
        given = {name: row[column] for name, column in self._fields.items() if not is_blank(row[column])}
        own = [row[column] for column in self._others if not is_blank(row[column])]
        if is_like_member(own) and not given.keys() & STRUCTURAL:
            return body.members  # Pasted beside its columns.
        if not given:
            return body.captions if own else None
        if units := self._units_in(row):
            return body.headings if units.items() <= self._units.items() else body.units
        if len(given) == 1 and any(
            as_unit(text_of(row[column]).strip("()[]")) for column in self._loads if row[column] != '"'
        ):
            return body.units
        if self._is_total(row, given, own):
            return body.totals
        if any(_is_load(row[column], is_alone=len(given) == 1) for column in self._loads):
            return body.members
        mark = text_of(given.get("id"))
        inputs = given.keys() - REVIEW - {"id", "group", "type", "notes"}
        values = sum(_is_value(given[name]) for name in inputs)
        is_footnote = _FOOTNOTE_NUMBER.fullmatch(mark) and inputs and not values and not inputs & BARS
        if mark and (
            self._is_like_other_ids(mark)
            or (_MARK.fullmatch(mark) and not is_footnote and (inputs or not is_after_break))
        ):
            return body.members
        if is_after_break:
            return body.members if values > 1 or (values and len(inputs) > 1) else body.captions
        words = [name for name in inputs if not _SENTENCE.match(text_of(given[name]))]
        return body.members if values or words else body.captions

    def _units_in(self, row: Row) -> dict[int, Unit]:
        """The units, by column, of a row that has units where others have numbers."""
        if any(is_numeric(row[column]) for column in self._fields.values()):
            return {}
        texts = {column: unit_in(text_of(row[column])) or "" for column in self._units}
        # A lone " is a ditto mark.
        return {at: unit for at, text in texts.items() if text != '"' and (unit := parse_unit(text))}

    def was_member(self, row: Row, unresolved: Sequence[int]) -> bool:
        """Whether crackcli wrote this row as a member, and the user has not cleared it since."""
        is_stamped = self._stamp is not None and not is_blank(row[self._stamp])
        inputs = [column for name, column in self._fields.items() if is_stamped and name not in REVIEW]
        return not all(is_blank(row[column]) for column in (*unresolved, *inputs))

    def _is_like_other_ids(self, mark: str) -> bool:
        for index in self.body.members[self._ids_seen :]:
            self._id_patterns.add(_id_pattern(text_of(self._rows[index][self._fields["id"]])))
        self._ids_seen = len(self.body.members)
        return _id_pattern(mark) in self._id_patterns and bool(re.search(r"\d", mark))

    def has_bars(self, row: Row) -> bool:
        return any(
            not is_blank(row[column]) and not _TOTAL.fullmatch(text_of(row[column])) for column in self._bars
        )

    def _is_total(self, row: Row, given: Mapping[str, Cell], own: Sequence[Cell]) -> bool:
        """A row labelled as a total, or one with no name whose loads add up those above it."""
        if self.has_bars(row):
            return False
        if "case" in given and not _TOTAL.fullmatch(text_of(given["case"])):
            return False
        if "id" in given:
            return bool(_TOTAL.fullmatch(text_of(given["id"])))
        labelled = {name for name, cell in given.items() if _TOTAL.fullmatch(text_of(cell))}
        if labelled - REVIEW - {"case", "type", "notes", "series", "match"}:
            return True
        # A case or a note may be called Total or Max, so the figures must bear the label out.
        is_labelled = labelled or any(_TOTAL.fullmatch(text_of(cell)) for cell in own)
        # Adding up is slow, and a label met this often is the name of a case.
        if not is_labelled or (self._sums_tried > 20 and row is not self._last):
            return False
        self._sums_tried += 1
        return self._adds_up(row, self.body.members)

    def ends_in_sum(self) -> bool:
        members = self.body.members
        if len(members) < 3:
            return False
        row = self._rows[members[-1]]
        given = {name for name, column in self._fields.items() if not is_blank(row[column])} - REVIEW
        return bool(given) and given <= LOADS and self._adds_up(row, members[:-1])

    def _adds_up(self, row: Row, members: Sequence[int]) -> bool:
        """Whether each load is the sum of its column, for more than one member."""
        above = [self._rows[index] for index in members]
        ids = {text_of(cells[self._fields["id"]]) for cells in above} if "id" in self._fields else set()
        sums = [
            math.isclose(_number(row[column]), sum(_number(cells[column]) for cells in above), rel_tol=1e-6)
            for column in self._loads
            if not is_blank(row[column])
        ]
        return len(ids - {""}) > 1 and all(sums)


def _number(cell: Cell) -> float:
    try:
        return float(text_of(cell).replace(",", ".").replace("−", "-") or 0)
    except ValueError:
        return math.nan
