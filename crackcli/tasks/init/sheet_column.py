"""A column of someone's spreadsheet."""

from __future__ import annotations

from typing import NamedTuple

from crackcli.core.units import fold_width
from crackcli.formats.cells import Cell
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.names import split_unit


class SheetColumn(NamedTuple):
    """A column with its filled cells. `field` is what a check reads it as today, and `doubt` its error about that.

    `title` has the headings over the column, from the top down.
    """

    heading: FieldHeading
    title: tuple[str, ...]
    cells: list[Cell]
    field: str | None
    doubt: str | None

    @property
    def own_unit(self) -> str | None:
        """The unit in the header or under it, which a map keeps."""
        return split_unit(self.title[-1])[1] or self.heading.unit_below if self.title else None

    @property
    def unit(self) -> str | None:
        """Its own unit, or else that of a heading over it."""
        above = (split_unit(text)[1] for text in self.title[-2::-1] if fold_width(text).endswith((")", "]")))
        return self.own_unit or self.heading.unit or next(filter(None, above), None)
