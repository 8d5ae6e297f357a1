"""How each column of a schedule or an export was read: its header, field, unit and sign."""

from __future__ import annotations

from collections.abc import Iterable

from crackcli.assess.results import Results
from crackcli.core.problems import Place
from crackcli.report.numbers import BLANK
from crackcli.report.terminal import Block, Heading
from crackcli.schedule.document import ColumnUse

_HEADINGS = (
    Heading("cell"),
    Heading("header", folds=1),
    Heading("read as"),
    Heading("unit"),
    Heading("positive is"),
)


def column_uses(files: Iterable[Results]) -> list[ColumnUse]:
    """An export that several schedules share is listed once."""
    return list(dict.fromkeys(use for results in files for use in results.schedule.column_uses))


def column_tables(files: Iterable[Results], title: str = "Columns of {}") -> list[Block]:
    """A table for each file and sheet, whose name goes into its `title`."""
    tables: dict[Place, list[list[str]]] = {}
    for use in column_uses(files):
        cells = (use.place.cell, " ".join(use.header.split()), use.read_as, use.unit, use.sign)
        tables.setdefault(Place(use.place.file, use.place.sheet), []).append(
            [cell or BLANK for cell in cells]
        )
    return [Block(title.format(source), _HEADINGS, rows) for source, rows in tables.items()]
