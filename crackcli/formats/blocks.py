"""A block of a table's rows, to be read a column at a time."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from operator import itemgetter

import numpy as np

from crackcli.core.columns import Coded, Floats
from crackcli.formats.cells import Cell


def plain_numbers(cells: Sequence[Cell], decimal_comma: bool) -> Floats:
    """The cells that are simply numbers; NaN for those that need a closer look."""
    kinds = set(map(type, cells))
    with suppress(ValueError):
        if kinds <= {float, int} or (kinds == {str} and not decimal_comma):
            return np.array(cells, dtype=float)
        if kinds == {str} and "." not in (text := "\0".join(map(str, cells))):
            return np.array(text.replace(",", ".").split("\0"), dtype=float)
    return np.array([plain_number(cell, decimal_comma) for cell in cells], dtype=float)


def plain_number(cell: Cell, decimal_comma: bool) -> float:
    if type(cell) is str and not (decimal_comma and "." in cell):
        try:
            return float(cell.replace(",", ".") if decimal_comma else cell)
        except ValueError:
            return np.nan
    return cell if type(cell) is float else np.nan


class Block:
    """Rows that are each at least as long as their header."""

    def __init__(self, rows: list[list[Cell]], decimal_comma: bool) -> None:
        self.rows, self.decimal_comma = rows, decimal_comma

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, column: int) -> list[Cell]:
        return list(map(itemgetter(column), self.rows))

    def coded(self, column: int) -> Coded[Cell]:
        """The column, with its distinct cells in the order in which they first appear."""
        return Coded.of(self.cells(column))

    def numbers(self, column: int) -> Floats:
        return plain_numbers(self.cells(column), self.decimal_comma)

    def fits(self, width: int) -> bool:
        """Whether it is sure that no row runs on beyond this many cells."""
        return max(map(len, self.rows)) <= width
