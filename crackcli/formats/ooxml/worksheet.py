"""One sheet, new or the user's, and the cells that are to be put into it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from crackcli.core.columns import Coded, Ints, slices
from crackcli.core.problems import column_letters
from crackcli.formats.cells import Cell
from crackcli.formats.ooxml.cells import Strip, Values, by_row, cell_markup, strip_pieces
from crackcli.formats.ooxml.markup import MAIN, MAX_COLUMNS, MAX_ROWS, Area, child, serialised
from crackcli.formats.ooxml.package import PackageError
from crackcli.formats.ooxml.rows import Rows
from crackcli.formats.ooxml.styles import Style, StyleSheet

BLANK_SHEET = f'<worksheet xmlns="{MAIN}"><sheetData></sheetData></worksheet>'.encode()
_BATCH = 2000


class Worksheet:
    """`root` is the sheet without its rows, to be changed freely. Rows and columns count from 1."""

    def __init__(self, name: str, part: str, content: bytes, styles: StyleSheet) -> None:
        self.name, self.part, self.styles = name, part, styles
        self.rows = Rows(content)
        self.root = self.rows.skeleton
        self.is_new = content is BLANK_SHEET
        self.cells: dict[int, dict[int, tuple[Cell, int]]] = {}
        self.blocks: dict[int, dict[int, Strip]] = {}  # by first row, then by column
        self.heights: dict[int, float] = {}
        # Least heights, which a spreadsheet program may fit again. 0 leaves the height to the program.
        self.fitted: dict[int, float] = {}

    def put(self, row: int, column: int, value: Cell, style: Style | int) -> None:
        """Set one cell, over any strip there. `style` may be the number of one in the workbook."""
        number = style if isinstance(style, int) else self.styles.number(style)
        self.cells.setdefault(row, {})[column] = (value, number)

    def put_strip(self, rows: Ints, column: int, values: Values, styles: Coded[Style]) -> None:
        """Set many cells of a column. Two strips have the same rising `rows`, or one lies below the other."""
        numbers = np.zeros(len(styles.values), dtype=np.int32)
        for code in np.flatnonzero(np.bincount(styles.codes)).tolist():
            numbers[code] = self.styles.number(styles.values[code] or Style())
        self.blocks.setdefault(int(rows[0]), {})[column] = Strip(rows, values, numbers[styles.codes])

    @property
    def extent(self) -> tuple[int, int]:
        """The last row and column that are changed."""
        ends = [(int(s.rows[-1]), column) for block in self.blocks.values() for column, s in block.items()]
        ends += [(1, 1), *((row, max(cells)) for row, cells in self.cells.items())]
        return max(row for row, _ in ends), max(column for _, column in ends)

    @property
    def is_huge(self) -> bool:
        """Whether the part may pass 2 GB, the most that a plain zip entry holds."""
        cells = sum(len(strip.rows) for block in self.blocks.values() for strip in block.values())
        return len(self.rows.content) + 100 * cells > 2**31

    def markup(self) -> Iterator[bytes]:
        """The finished part, a batch of rows at a time. It can be asked for once."""
        self._refuse_writing_in_arrays()
        self._widen_dimension()
        child(self.root, "sheetData").text = "rows"
        head, _, tail = serialised(self.root).partition(b"<sheetData>rows")
        yield head + b"<sheetData>"
        yield from self._changed_rows()
        yield from self.rows.rest()
        yield tail

    def _refuse_writing_in_arrays(self) -> None:
        """A value among an array formula's cells would be lost, or would block it, on recalculation."""
        for array in self.rows.arrays:
            columns = range(array.left, array.right + 1)
            rows = [row for row, cells in self.cells.items() if any(column in columns for column in cells)]
            strips = (
                strip
                for block in self.blocks.values()
                for column, strip in block.items()
                if column in columns
            )
            rows += (row for strip in strips for row in strip.rows.tolist())
            if any(array.top <= row <= array.bottom for row in rows):
                raise PackageError(f"cells {array} of sheet {self.name} are filled by one formula")

    def _changed_rows(self) -> Iterator[bytes]:
        waiting = sorted(self.cells, reverse=True)

        def singles_above(row: int) -> Iterator[bytes]:
            while waiting and waiting[-1] < row:
                yield self._row(waiting.pop(), (), ())

        for _, strips in sorted(self.blocks.items()):
            columns = tuple(sorted(strips))
            for part in slices(len(strips[columns[0]].rows), _BATCH):
                rows = strips[columns[0]].rows[part].tolist()
                names = [b"%d" % row for row in rows]
                pieces = [strip_pieces(strips[column], column, part, names) for column in columns]
                made = list(singles_above(rows[0]))
                is_plain = not (waiting and waiting[-1] <= rows[-1])
                is_plain &= self.heights.keys().isdisjoint(rows) and self.fitted.keys().isdisjoint(rows)
                if is_plain and (starts := self.rows.left_open(names, columns[0])):
                    made += by_row([starts, *chain(*pieces), b"</row>"], len(rows))
                else:
                    cells = (by_row(own, len(rows)) for own in pieces)
                    for row, of_row in zip(rows, zip(*cells, strict=True), strict=True):
                        made += singles_above(row)
                        made.append(self._row(waiting.pop() if row in self.cells else row, columns, of_row))
                yield b"".join(made)
        yield b"".join(singles_above(MAX_ROWS + 1))

    def _row(self, row: int, columns: tuple[int, ...], cells: Sequence[bytes]) -> bytes:
        """The sheet up to the end of this row, with these cells and its single ones."""
        if row in self.cells:
            merged = dict(zip(columns, cells, strict=True))
            merged |= {column: cell_markup(row, column, *cell) for column, cell in self.cells[row].items()}
            columns = tuple(sorted(merged))
            cells = [merged[column] for column in columns]
        return self.rows.patched(row, columns, cells, self.heights.get(row), self.fitted.get(row))

    def _widen_dimension(self) -> None:
        bottom, right = self.extent
        if bottom > MAX_ROWS or right > MAX_COLUMNS:
            raise PackageError(f"sheet {self.name} has no room for cell {column_letters(right)}{bottom}")
        if self.is_new or self.root.find("{*}dimension") is not None:
            dimension = child(self.root, "dimension")
            old = Area.parse(dimension.get("ref") or "A1")
            dimension.set("ref", str(Area(1, 1, max(old.bottom, bottom), max(old.right, right))))
