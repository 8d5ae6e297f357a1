"""A table whose rows each hold several positions of a member, such as its supports and its midspan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from crackcli.core.problems import Place, Problem, Unaccounted
from crackcli.core.values import is_placeholder, refusal
from crackcli.formats.cells import Cell, cell_text
from crackcli.schedule.document import Column, Default, Document, Table

# What a support's moment is where it has no sign.
SUPPORT_MOMENTS = ("hogging", "sagging")


class Block(NamedTuple):
    """The columns under one position, or under none, with an entry for each row of the sheet.

    `place` is the position's name. With `is_extra`, its bars add to those of the other blocks. `action` is
    the part of the load that it gives, if it gives one.
    """

    place: str
    table: Table
    is_extra: bool = False
    action: str = ""

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.place, self.action, "extra" * self.is_extra)))


class Spot(NamedTuple):
    """One position of a table. `name` is its case, and `place` is that without any action.

    `own` is the block of that place alone, which may have no columns. `blocks` are all that apply there, the
    narrowest first.
    """

    name: str
    place: str
    own: Block
    blocks: Sequence[Block]


@dataclass(eq=False, repr=False)
class PositionTable(Table):
    """A table with an entry for each position of each row, so that a number in `rows` may repeat.

    Entry `i` is `spots[i]` of the sheet's row that is entry `block_entries[i]` of each block. `row_cases` has
    the case that the row itself names, and `indices` the column from which each entry took each field.
    """

    spots: Sequence[Spot] = ()
    block_entries: Sequence[int] = ()
    row_cases: Sequence[Cell] = ()
    indices: dict[str, Sequence[int | None]] = field(default_factory=dict)
    blocks: Sequence[Block] = ()
    has_supports: bool = False

    def place(self, entry: int, field_name: str | None = None) -> Place:
        place = super().place(entry, field_name)
        return replace(place, column=self.indices[field_name][entry]) if field_name in self.indices else place


def is_filled(cell: Cell) -> bool:
    """Whether a position's cell sets aside what runs through. A dash does not, and `none` does."""
    text = cell_text(cell)
    return bool(text) and (text.casefold() == "none" or not is_placeholder(text))


def parse_support_moments(written: str) -> str:
    """Raises BadValueError."""
    if written.strip().casefold() not in SUPPORT_MOMENTS:
        raise refusal("support_moments", written, f"write {' or '.join(SUPPORT_MOMENTS)}")
    return written.strip().casefold()


def idle_support_moments(document: Document) -> Iterator[Problem]:
    """The word on support moments turns no case that has a row of its own, whatever that is called."""
    said = document.settings.support_moments or document.support_moments
    if said and not any(isinstance(table, PositionTable) and table.has_supports for table in document.tables):
        message = (
            "support_moments is not used, as no column is a support's among several positions; "
            "other moments are read with their own signs"
        )
        place = said.place if isinstance(said, Default) else Place(str(document.path))
        yield Unaccounted("unused-setting", message, place)


def written_columns(table: Table) -> Iterator[tuple[str, Column]]:
    """Each column that was read as a field, as the file has it."""
    if isinstance(table, PositionTable):
        return (pair for block in table.blocks for pair in block.table.columns.items())
    return iter(table.columns.items())
