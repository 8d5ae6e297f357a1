"""Cuts plain lines of CSV into columns on arrays, making no object for each cell.

Anything doubtful is left to the `csv` module. `np.loadtxt` is slower and cuts long labels short, and pyarrow
and polars would each add over 150 MB to the installation.
"""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from functools import cached_property, reduce
from operator import or_
from typing import Any, cast

import numpy as np

from crackcli.core.columns import Coded, Floats, Ints
from crackcli.formats.blocks import Block, plain_numbers
from crackcli.formats.cells import Cell

_NEWLINE, _RETURN, _QUOTE, _COMMA, _POINT, _MINUS = b'\n\r",.-'
# In bytes. A column with a longer cell is read row by row.
_WORD, _LONGEST_CELL = 8, 128
# Entry n keeps the first n bytes of a word.
_MASKS = np.array([256**size - 1 for size in range(_WORD + 1)], dtype="<u8")
_POWERS = np.array([float(10**places) for places in range(16)])


class PlainBlock(Block):
    """Lines of UTF-8 whose cell in a row and column is `content[starts[row, column] : ends[row, column]]`.

    The lines are the first `size` bytes of `content`.
    """

    def __init__(
        self, content: bytes, size: int, starts: Ints, ends: Ints, delimiter: str, decimal_comma: bool
    ) -> None:
        self._size, self._starts, self._ends = size, starts, ends
        self._delimiter, self.decimal_comma = delimiter, decimal_comma
        # Whole words are read from the start of each cell, so there must be bytes beyond the last.
        self._bytes = content.ljust(size + _LONGEST_CELL, b"\0")
        self.characters = size if content.isascii() else len(self._text())
        self._numbers: dict[int, Floats] = {}
        # The columns that have been asked for as numbers.
        self.numeric: set[int] = set()

    def _text(self) -> str:
        return self._bytes[: self._size].decode()

    @cached_property
    def rows(self) -> list[list[Cell]]:  # type: ignore[override]
        reader = csv.reader(
            io.StringIO(self._text(), newline=""), delimiter=self._delimiter, skipinitialspace=True
        )
        return cast("list[list[Cell]]", list(reader))

    def __len__(self) -> int:
        return len(self._starts)

    def _texts(self, column: int) -> np.ndarray[Any, Any] | None:
        """The column as an array of bytes of one length, unless a cell is too long."""
        starts = self._starts[:, column]
        sizes = self._ends[:, column] - starts
        if (longest := max(int(sizes.max()), 1)) > _LONGEST_CELL:
            return None
        count = -(-longest // _WORD)
        # The text that starts at each byte, of which the masks keep the cell's own part.
        texts = np.ndarray(self._size, f"S{_WORD * count}", self._bytes, 0, (1,))[starts]
        for at, words in enumerate(texts.view("<u8").reshape(-1, count).T):
            words &= _MASKS.take(sizes - _WORD * at, mode="clip")
        return texts

    def coded(self, column: int) -> Coded[Cell]:
        if (texts := self._texts(column)) is None:
            return super().coded(column)
        # Short texts compare fastest as integers. Labels come in runs, and only the first of each is sorted.
        words = texts.view(np.uint64).reshape(len(texts), -1).T
        starts = np.flatnonzero(np.append(True, reduce(or_, (word[1:] != word[:-1] for word in words))))
        if len(starts) == 1:
            return Coded(np.zeros(len(texts), np.int32), [texts[0].decode().lstrip(" ")])
        keys = words[0] if len(words) == 1 else texts
        _, first, runs = np.unique(keys[starts], return_index=True, return_inverse=True)
        order = np.argsort(first)
        cells: Coded[Cell] = Coded.of(
            text.decode().lstrip(" ") for text in texts[starts[first[order]]].tolist()
        )
        return cells.take(np.repeat(np.argsort(order)[runs], np.diff(np.append(starts, len(texts)))))

    def numbers(self, column: int) -> Floats:
        self.numeric.add(column)
        self.prepare_numbers([column])
        return self._numbers[column].copy()

    def prepare_numbers(self, columns: Iterable[int]) -> None:
        for column in columns:
            if column not in self._numbers:
                values = self._plain_numbers(column)
                if values is None:
                    cells = self.coded(column)
                    values = plain_numbers(cells.values, self.decimal_comma)[cells.codes]
                self._numbers[column] = values

    def _plain_numbers(self, column: int) -> Floats | None:
        if (texts := self._texts(column)) is None:
            return None
        if self.decimal_comma:
            marks = texts.view(np.uint8)
            if (marks == _POINT).any():
                return None
            marks[marks == _COMMA] = _POINT
        values = _short_decimals(texts)
        others = np.isnan(values)
        try:
            values[others] = list(map(float, texts[others].tolist()))
        except ValueError:
            return None
        return values

    def fits(self, width: int) -> bool:
        return bool((self._starts[:, width:] == self._ends[:, width:]).all())


def _short_decimals(texts: np.ndarray[Any, Any]) -> Floats:
    """The texts such as -12.345 as numbers, and NaN for any others.

    Up to 15 digits and their power of ten are both exact, so one division rounds just as `float` does.
    """
    marks = np.ascontiguousarray(texts.view(np.uint8).reshape(len(texts), -1).T)
    marks = marks[: max(np.count_nonzero(marks.any(axis=1)), 1)]
    is_negative, is_point, digits = marks[0] == _MINUS, marks == _POINT, marks - np.uint8(ord("0"))
    is_digit = digits < 10
    whole, places, is_after_point = (
        np.zeros(len(texts)),
        np.zeros(len(texts), np.uint8),
        np.zeros(len(texts), bool),
    )
    for digit, counts, point in zip(digits * is_digit, is_digit, is_point, strict=True):
        whole *= counts * np.uint8(9) + np.uint8(1)
        whole += digit
        is_after_point |= point
        places += counts & is_after_point
    count, points, size = (where.sum(axis=0, dtype=np.uint8) for where in (is_digit, is_point, marks != 0))
    is_short = (count > 0) & (count <= 15) & (points <= 1) & (count + points + is_negative == size)
    return np.where(
        is_short, np.where(is_negative, -whole, whole) / _POWERS.take(places, mode="clip"), np.nan
    )


def cut(content: bytes, count: int, length: int, delimiter: str, decimal_comma: bool) -> PlainBlock | None:
    """The whole lines, up to `count` of them, if each is plainly one row of `length` cells."""
    marks = np.frombuffer(content, np.uint8)
    is_newline = marks == _NEWLINE
    is_edge = marks == ord(delimiter)
    is_edge |= is_newline
    if _QUOTE in content:
        is_edge &= ~np.logical_xor.accumulate(marks == _QUOTE)
    edges = np.flatnonzero(is_edge)
    if not (count := min(count, len(edges) // length)):
        return None
    edges = edges[: count * length]
    size = int(edges[-1]) + 1
    marks = marks[:size]
    # Stored a column at a time, as they are read.
    ends = edges.reshape(count, length).astype(np.int32, order="F")
    starts = np.empty_like(ends)
    np.add(ends[:, :-1], 1, out=starts[:, 1:])
    starts[:, 0] = np.append(0, ends[:-1, -1] + 1)
    if not is_newline[ends[:, -1]].all() or np.count_nonzero(is_newline[:size]) != count:
        return None
    if (ends[:, -1] - starts[:, 0]).max() > csv.field_size_limit():
        return None
    if _RETURN in content:
        has_return = marks[ends[:, -1] - 1] == _RETURN
        if np.count_nonzero(has_return) != np.count_nonzero(marks == _RETURN):
            return None
        ends[:, -1] -= has_return
    if _QUOTE in content:
        # Quotation marks may only enclose whole cells, which do not start with a space.
        is_quoted = (marks[starts] == _QUOTE) & (marks[ends - 1] == _QUOTE)
        starts, ends = starts + is_quoted, ends - is_quoted
        if 2 * np.count_nonzero(is_quoted) != np.count_nonzero(marks == _QUOTE) or b'" ' in content[:size]:
            return None
    return PlainBlock(content, size, starts, ends, delimiter, decimal_comma)
