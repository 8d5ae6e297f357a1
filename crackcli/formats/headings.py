"""The header of a table, whatever the table is about: its headings, its row of units and its width."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import column_letters
from crackcli.core.records import value_record
from crackcli.core.units import fold_width
from crackcli.formats.grid import Grid, Row, is_blank

_NO_UNIT = lazy_pattern(r"[-–—]*|text|unitless|units?:?|no\.?|nr\.?|pcs", re.IGNORECASE)


@value_record
class Heading:
    """What is written over one column, and what --map says of it.

    `index` counts from 0. `text` is the header's cell, and `name` and `unit` are its two parts. `group` is
    from the row above, and `unit_below` from the row of units. `map_entry` is the left side of the --map
    that names this column, and `mapped_unit` and `mapped_sign` are from the brackets on its right side.
    """

    index: int
    text: str
    name: str
    unit: str | None = None
    group: str = ""
    unit_below: str | None = None
    map_entry: str | None = None
    mapped_unit: str | None = None
    mapped_sign: str | None = None

    @property
    def shown(self) -> str:
        """How a message names the column."""
        return self.text or by_position(self.index)


def by_position(column: int, row: int | None = None) -> str:
    """How --map names a column that has no header, or shares one. Both count from 0.

    With the `row` of a header, as in `column E2`, it names the column in that table alone.
    """
    return f"column {column_letters(column + 1)}{'' if row is None else row + 1}"


def unit_in(text: str) -> str | None:
    """What a cell of a unit row says, without its brackets; None for a dash and the like."""
    unit = fold_width(text).strip("()[]{} ")
    return None if _NO_UNIT.fullmatch(unit) else unit


def after_first_word(header: str) -> str:
    """The part of a header in which to look for units. The first word is a name, even if it is N or T."""
    # A unit may be run into the symbol, as in `Mtm`.
    fused = re.match(
        r"(?i)(?:b?m[xyz23]?|moment|[np])(?=(?:t(?:on)?f?|kgf?|kn|kips?)(?:[cm]?m|ft|in)\b|k(?:n|ips?|ft)\b)",
        header,
    )
    return f" {header[fused.end() :]}" if fused else re.sub(r"^[^\W_]+", "", header)


def overlong_rows(
    grid: Grid, rows: Sequence[Row], lengths: Sequence[int], width: int
) -> Iterator[tuple[int, str]]:
    """The index in `rows` of each CSV row that has more cells than its header's `width`, with a message.

    An unquoted 12,5 moves every later value one column to the right. `lengths` are the numbers of cells
    that the rows have in the file.
    """
    if grid.sheet is not None or max(lengths, default=0) <= width:
        return
    # Some programs end every row but the header with a comma.
    usual = max(width, min(lengths))
    is_comma_separated = bool(grid.lengths)
    mark = "comma" if is_comma_separated else "delimiter"
    for at, (row, length) in enumerate(zip(rows, lengths, strict=True)):
        if (is_comma_separated and length > usual) or not all(map(is_blank, row[width:])):
            message = (
                f"this row has {length} cells but the header has {width}, so values may be in the "
                f"wrong columns; a value with a {mark} in it must be in quotation marks"
            )
            yield at, message
