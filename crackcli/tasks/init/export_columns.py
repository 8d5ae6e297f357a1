"""Knows a force table of no known program from a schedule, and guesses what its columns give."""

from __future__ import annotations

import re
from collections.abc import Sequence

from crackcli.core.fields import squeeze
from crackcli.formats.grid import numbers_in
from crackcli.schedule.sheets import contents, names
from crackcli.tasks.init.sheet_column import SheetColumn

_STATION = re.compile(r"d?x|station|dist(?:ance)?|chainage")


def export_map(columns: Sequence[SheetColumn]) -> dict[str, tuple[str, str]]:
    """By header, the likely role of each column that needs a map, and a remark. Empty if this is no export.

    An export has members, cases, stations and moments, and no bars.
    """
    fields = {column.heading.field for column in columns}
    held = {contents.held_in(cell) for column in columns for cell in column.cells[:5]}
    stations = [column for column in columns if _STATION.fullmatch(squeeze(column.heading.name))]
    moments = [column for column in columns if names.force_like(column.heading.name, column.unit) == "moment"]
    if (
        not ({"id", "case"} <= fields and stations and moments)
        or fields & names.BARS
        or contents.BARS in held
    ):
        return {}
    # Programs name their axes differently, so the name does not tell bending from torsion.
    greatest = max(moments, key=lambda column: max(map(abs, numbers_in(column.cells)), default=0))
    other = "", "ignore if it is torsion; minor_moment if it stretches a side face"
    return {
        stations[0].heading.text: ("station", "if it is the distance along the member"),
        **{column.heading.text: other for column in moments},
        greatest.heading.text: ("moment", "the greatest moment; if it stretches the bottom or the top"),
    }
