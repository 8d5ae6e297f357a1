"""CSV and its relatives, with whatever delimiter and decimal mark the exporting computer used."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, islice
from typing import cast

from crackcli.core.meanwhile import meanwhile
from crackcli.core.problems import refusal
from crackcli.core.rows_read import tell_rows_read
from crackcli.formats import plain_csv
from crackcli.formats.blocks import Block
from crackcli.formats.cells import Unreadable
from crackcli.formats.grid import Grid, Row
from crackcli.formats.size_limits import check_extent, check_lines, is_within_extent

_DELIMITERS = "\t;,|"
_SAMPLE_CHARACTERS = 1 << 16
_CHUNK_CHARACTERS = 1 << 16
# So many numbers with decimals, and none without, make a whole number stand out.
_MANY_NUMBERS = 20
_LINE_END = re.compile(r"\r\n?|\n|\Z")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*?(?:\r|\n)', re.IGNORECASE)
_CUT_SHORT = Unreadable("missing, as the file ends in the middle of this row", "export the file again")


def delimiter_of(text: str) -> str:
    """The mark between cells: the one that a `sep=` line declares, or else the one that fits best."""
    declared = _DECLARED.match(text)
    return declared[1] if declared else max(_DELIMITERS, key=lambda m: _fit(text[:_SAMPLE_CHARACTERS], m))


def read_delimited(file: str, text: str) -> Grid:
    check_lines(file, text)
    delimiter = delimiter_of(text)
    decimal_comma = _has_decimal_comma(text, delimiter)
    source = _Source(file, text, delimiter, decimal_comma)
    lengths = source.lengths if delimiter == "," else ()
    return Grid(
        file,
        None,
        source.rows(),
        decimal_comma=decimal_comma,
        lengths=lengths,
        plain_block=source.plain_block,
        ends_mid_number=_ends_mid_number(text, delimiter),
    )


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r" *[-+−]?\d[\d.,]*(?:[eE][-+]?\d+)? *", cell))


def _ends_mid_number(text: str, delimiter: str) -> bool:
    """Whether the text stops, with no line end, in a number that is written shorter than those above it."""
    if not (text[-1:].isdigit() or text.endswith((".", ","))):
        return False
    lines = text[-_SAMPLE_CHARACTERS:].splitlines()
    count = lines[-1].count(delimiter)
    *above, last = (line.rpartition(delimiter)[2].strip() for line in lines if line.count(delimiter) == count)

    def ending(number: str) -> str:
        return number.lstrip("+-−0123456789")

    # Many programs write 0 without decimals.
    endings = [ending(cell) for cell in above if cell != "0" and _is_number(cell)]
    sizes = set(map(len, endings))
    if last == "0" or not _is_number(last) or len(ending(last)) >= min(sizes, default=0):
        return False
    # A zero at the end of the decimals, or an exponent, shows that the format is fixed.
    is_fixed = len(sizes) == 1 and any(one.endswith("0") or "e" in one.lower() for one in endings)
    return is_fixed or (len(endings) >= _MANY_NUMBERS and not ending(last))


def _holds_rows(row: Row, delimiter: str, width: int) -> bool:
    """Whether a row that runs over several lines is really several rows of `width` cells."""
    # In a sentence a space follows each comma, and none comes first or last.
    cells = (
        cell.replace(f"{delimiter} ", " ") if cell.strip(" ") == cell.strip(f" {delimiter}") else cell
        for cell in map(str, row)
    )
    lines = (line.split(delimiter) for line in delimiter.join(cells).splitlines())
    return sum(len(line) >= width > 1 and any(map(_is_number, line)) for line in lines) > 1


def _fit(sample: str, delimiter: str) -> int:
    """How many cells lie in rows of the commonest length, counting a row of words most."""
    rows = list(
        islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True), 100)
    )
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    # Decimal commas split the rows of numbers evenly too, but never the header.
    words = max((sum(cell[:1].isalpha() for cell in row) for row in rows if len(row) > 1), default=0)
    return words * max((length * count for length, count in lengths.items()), default=0)


def _groups_thousands(tabbed: str) -> bool:
    """Whether a column has 12.000 beside 950. No format with a decimal point pads one and not the other."""
    cells = {cell for line in tabbed.splitlines() for cell in enumerate(line.split("\t"))}
    padded = {at for at, cell in cells if re.fullmatch(r"[-+−]?[1-9]\d{0,2}\.\d\d0", cell)}
    return any(at in padded and re.fullmatch(r"[-+−]?[1-9]\d{0,2}", cell) for at, cell in cells)


def _has_decimal_comma(text: str, delimiter: str) -> bool:
    """Whether some number can only be read with a decimal comma, and none only with a point.

    Semicolons come from computers that use decimal commas, so there 1.250 is in doubt until a point is proved.
    """

    def has_decimals(mark: str) -> bool:
        edge = re.escape(delimiter)
        number = rf"[-+−]?(?:0{mark}\d+|[\d .,]*\d{mark}(?:\d{{1,2}}|\d{{4,}}))"
        cell = rf'"{number}"' if mark == delimiter else rf'"?{number}"?'
        return bool(re.search(rf"{edge} *{cell} *(?:{edge}|\r|$)", sample, re.MULTILINE))

    sample = text[: 4 * _SAMPLE_CHARACTERS]
    is_doubtful = delimiter == ";" and bool(re.search(r'; *"?[-+−]?\d{1,3}\.\d{3}(?![\d.,])', text))
    is_doubtful |= delimiter == "\t" and _groups_thousands(sample)
    return (is_doubtful or has_decimals(",")) and not has_decimals(r"\.")


class _Source:
    """The rows of a text in order, taken one by one or, where they are plain, as a block."""

    def __init__(self, file: str, text: str, delimiter: str, decimal_comma: bool) -> None:
        self._file, self._text, self._delimiter, self._decimal_comma = file, text, delimiter, decimal_comma
        self.lengths: list[int] = []
        self._width = self._filled = 0
        # The lines that are split off and not yet taken, the next one last, and where they end in the text.
        self._ahead: list[str] = []
        self._end = 0
        # The length of a line lately, by which to judge how much text a block needs.
        self._line_size = 0
        # Where the block that is being cut meanwhile starts, with its rows and cells, and how to get it.
        self._next_block: tuple[tuple[int, ...], Callable[[], plain_csv.PlainBlock | None]] = (), lambda: None
        self._numeric: Iterable[int] = ()

    def _has_lines(self) -> bool:
        if not self._ahead and self._end < len(self._text):
            start, line_end = self._end, _LINE_END.search(self._text, self._end + _CHUNK_CHARACTERS)
            self._end = line_end.end() if line_end else len(self._text)
            self._ahead = io.StringIO(self._text[start : self._end], newline="").readlines()[::-1]
            self._line_size = (self._end - start) // len(self._ahead) + 1
        return bool(self._ahead)

    def _lines(self) -> Iterator[str]:
        while self._ahead or self._has_lines():
            yield self._ahead.pop()

    def rows(self) -> Iterator[Row]:
        reader = csv.reader(self._lines(), delimiter=self._delimiter, skipinitialspace=True, strict=True)
        lengths, is_unfinished = self.lengths, not self._text.endswith(("\n", "\r"))
        line = 0
        try:
            for row in cast("Iterator[Row]", reader):
                length, line = len(row), line + 1
                if line != reader.line_num:
                    line = reader.line_num
                    self._refuse_swallowed_rows(row)
                self._filled += length
                lengths.append(length)
                if length > self._width or len(lengths) % 1024 == 0:
                    self._width = max(self._width, length)
                    check_extent(self._file, None, len(lengths), self._width, self._filled)
                    tell_rows_read(len(lengths))
                if len(lengths) == 1 and _DECLARED.match(self._text):
                    row = []
                elif is_unfinished and not self._has_lines() and self._is_cut_short():
                    row += [_CUT_SHORT] * (self._width - length)
                yield row
        except csv.Error as error:
            message = (
                "a quotation mark in this row is not closed, or text follows it; "
                'put the whole cell in quotation marks and write a mark inside it as ""'
            )
            if "field limit" in str(error):
                message = "a cell in this row is too long; is a quotation mark not closed?"
            raise refusal("bad-csv", message, self._file, len(lengths) + 1) from error

    def _refuse_swallowed_rows(self, row: Row) -> None:
        width = min((size for size in (len(row), self._width) if size > 1), default=0)
        if _holds_rows(row, self._delimiter, width):
            message = (
                "a quotation mark in this row is closed only in a later one, so one cell holds the rows "
                'between; if " stands for the value above, write that value'
            )
            raise refusal("bad-csv", message, self._file, len(self.lengths) + 1)

    def _is_cut_short(self) -> bool:
        """Whether the last row should be full, since each row before it is as long as any before that."""
        *above, last = self.lengths
        widths = accumulate(above, max)
        return (
            len(above) > 1
            and last > 1
            and all(n in (0, 1, width) for n, width in zip(above, widths, strict=True))
        )

    def plain_block(self, count: int, width: int) -> Block | None:
        # The rows must be as long as the one before them.
        length = self.lengths[-1]
        if length < max(width, 2) or self._delimiter not in _DELIMITERS:
            return None
        if not is_within_extent(len(self.lengths) + count, self._width, self._filled):
            return None
        wanted = self._end - sum(map(len, self._ahead)), count, length
        foreseen, cutting = self._next_block
        if block := cutting() if wanted == foreseen else self._cut(*wanted, self._line_size, ()):
            self._ahead, self._end = [], wanted[0] + block.characters
            self._line_size = block.characters // len(block) + 1
            self.lengths += [length] * len(block)
            self._filled += length * len(block)
            # The next block will most likely be wanted too, and the same columns of it as numbers.
            foreseen = self._end, count, length
            self._next_block = foreseen, meanwhile(self._cut, *foreseen, self._line_size, [*self._numeric])
            self._numeric = block.numeric
        return block

    def _cut(
        self, start: int, count: int, length: int, line_size: int, numeric: Iterable[int]
    ) -> plain_csv.PlainBlock | None:
        content = self._text[start : start + count * line_size].encode()
        if block := plain_csv.cut(content, count, length, self._delimiter, self._decimal_comma):
            block.prepare_numbers(numeric)
        return block
