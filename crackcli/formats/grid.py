"""A sheet as rows of cells, whatever file it came from."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from crackcli.core.numerals import read_numeral
from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import Place
from crackcli.core.records import value_record
from crackcli.formats.cells import PLAIN_NUMBER, Cell, Unreadable, cell_text

if TYPE_CHECKING:
    from crackcli.formats.blocks import Block

Row: TypeAlias = list[Cell]

NO_STORED_VALUE = Unreadable(
    "a formula with no stored value", "open the workbook in Excel or LibreOffice, recalculate and save it"
)
_GROUPED = lazy_pattern(r"\s*[-+−]?[1-9]\d{0,2}\.\d{3}\s*")
_LITERAL = lazy_pattern(r'"(?P<quoted>[^"]*)"|\[[^]]*]|[_*].|(?:\\|(?=[^!-~]))(?P<plain>.)|.')
_STARTS_AS_NUMBER = lazy_pattern(r"\s*[-+−–(]?\s*[.,]?\d")


def error_cell(text: str) -> Unreadable:
    return Unreadable(text or "an error value", "mend the formula or type the value")


def words_in_format(code: str) -> str:
    """What a number format such as `0.0" t-m"` shows beside a number. Nothing, unless that has a letter."""
    section = code.partition(";")[0]
    words = _LITERAL.sub(lambda found: found["quoted"] or found["plain"] or "", section).strip()
    # A comma after the digits shows thousands, so the words are not those of the stored number.
    is_scaled = re.search(r"[0#],+(?![0#,])", section)
    return words if any(map(str.isalpha, words)) and not is_scaled else ""


class Merge(NamedTuple):
    """A merged range, both ends included. Here, as in a Survey, rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Note(NamedTuple):
    """Free text, such as a title or a footnote, that may say in which units or signs a table is written."""

    text: str
    place: Place


@dataclass
class Survey:
    """What python-calamine does not tell of a sheet. `unreadable` is keyed by row, then by column.

    `format_words` are as a Grid has them.
    """

    rows: int = 0
    columns: int = 0
    filled: int = 0
    unreadable: dict[int, dict[int, Unreadable]] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    totals_rows: list[int] = field(default_factory=list)
    format_words: dict[tuple[int, str], list[int]] = field(default_factory=dict)

    def reach(self, row: int, column: int) -> None:
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)

    def mark(self, row: int, column: int, cell: Unreadable) -> None:
        self.reach(row, column)
        self.unreadable.setdefault(row, {})[column] = cell


@value_record
class Grid:
    """One sheet or CSV file. `rows` start at cell A1, may differ in length, and can be gone through once.

    A blank cell is ''. In a comma-separated file, `lengths` gains each row's number of cells as it is read.
    `totals_rows`, counted from 0, are those that an Excel table declares to be its totals. `format_words` has the
    rows in which a number format shows words beside the number, by the column and the words.

    `plain_block(count, width)` is a quick way to take up to `count` rows. It takes none, and gives
    None, unless all have at least `width` cells and are plainly written. `ends_mid_number` says that the
    file seems to have lost the end of its last number.
    """

    file: str
    sheet: str | None
    rows: Iterator[Row]
    hidden_rows: Sequence[int] = ()
    merges: Sequence[Merge] = ()
    decimal_comma: bool = False
    lengths: Sequence[int] = ()
    totals_rows: Collection[int] = ()
    format_words: Mapping[tuple[int, str], Sequence[int]] = field(default_factory=dict)
    plain_block: Callable[[int, int], Block | None] | None = None
    ends_mid_number: bool = False

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        """The place of a row and column counted from 0."""
        return Place(
            self.file, self.sheet, None if row is None else row + 1, None if column is None else column + 1
        )

    def rectangle(self) -> list[Row]:
        """All the rows at one length, with the value of a merged range in each of its rows."""
        rows = list(self.rows)
        width = max(map(len, rows), default=0)
        for row in rows:
            if len(row) < width:
                row.extend([""] * (width - len(row)))
        for top, left, bottom, _ in self.merges:
            for row in rows[top + 1 : bottom + 1] if left < width else ():
                if row[left] == "":
                    row[left] = rows[top][left]
        return rows


def texts_across(row: Row, index: int, merges: Iterable[Merge]) -> list[str]:
    """The texts of row `index`, with that of a merged range in each of its columns."""
    texts = list(map(text_of, row))
    for top, left, bottom, right in merges:
        for at in range(left + 1, min(right + 1, len(texts))) if top <= index <= bottom else ():
            texts[at] = texts[left]
    return texts


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_numeric(cell: Cell) -> bool:
    """Whether the cell is a number, or text that starts as one."""
    if type(cell) is float or type(cell) is int:
        return True
    return isinstance(cell, str) and _STARTS_AS_NUMBER.match(cell) is not None


def without_doubtful_points(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Text such as 7.000 among numbers with no decimals may be 7000, pasted from where points group digits."""
    texts = {cell for cell in set(cells) if isinstance(cell, str) and re.search(r"\d\.\d", cell)}
    if not texts or not all(map(_GROUPED.fullmatch, texts)) or not any(numbers_in([*set(cells) - texts])):
        return cells
    advice = "its point may mark thousands or decimals, so enter it as a number"
    return [Unreadable(f"the text '{cell}'", advice) if cell in texts else cell for cell in cells]


def numbers_in(cells: Iterable[Cell]) -> list[float]:
    """The distinct numbers with which these cells start."""
    distinct = set(cells)
    stored = [float(cell) for cell in distinct if isinstance(cell, float | int)]
    # Reading a numeral is slow, so words and plain numbers are spared it.
    texts = {cell for cell in distinct if isinstance(cell, str) and not cell[:1].isalpha()}
    plain = set(filter(PLAIN_NUMBER.fullmatch, texts))
    numerals = filter(None, map(read_numeral, texts - plain))
    return [*stored, *map(float, plain), *(numeral.readings[0] for numeral in numerals)]


def text_of(cell: Cell) -> str:
    """The cell on one line, for matching names and for messages."""
    return " ".join(cell_text(cell).split())


def words_of(row: Row) -> list[str]:
    return list(filter(None, map(text_of, row)))


def opening(row: Row) -> str:
    """A row's first words, by which a message helps to find it."""
    text = next(filter(None, map(text_of, row)), "")
    return text if len(text) <= 24 else text[:23] + "…"
