"""An entry of --map by a column's letter, which in a second table may find quite another column."""

from __future__ import annotations

from collections.abc import Iterable

from crackcli.core.problems import Problem
from crackcli.formats.grid import is_blank
from crackcli.formats.headings import by_position
from crackcli.schedule.document import Table
from crackcli.schedule.sheets.column_map import is_by_letter, map_flag
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.table_reader import TableReader


def refuse_unlike_columns(tables: Iterable[tuple[TableReader, Table]]) -> None:
    """Give an error to both tables where one entry takes filled columns with different headers."""
    first: dict[str, tuple[TableReader, FieldHeading, Table]] = {}
    for reader, table in tables:
        for heading in reader.header.headings:
            entry, at = heading.map_entry, heading.index
            if not entry or not is_by_letter(entry):
                continue
            if all(is_blank(row[at]) for row in reader.rows[reader.header.first_data_row : reader.end]):
                continue
            both = first.setdefault(entry, (reader, heading, table)), (reader, heading, table)
            one, other = (_title(*each[:2]) for each in both)
            if one.casefold() != other.casefold():
                target = reader.column_map.target(entry)
                flags = (map_flag(r.column_map.key(by_position(at, r.header.row)), target) for r, *_ in both)
                message = (
                    f"{map_flag(entry, target)} takes '{one}' in one table and '{other}' in another; "
                    f"add the row of the header that you mean, as in {' or '.join(flags)}"
                )
                problem = Problem("ambiguous-map", message, reader.grid.place(reader.header.row, at))
                for *_, own in both:
                    own.problems.append(problem)


def _title(reader: TableReader, heading: FieldHeading) -> str:
    """A column's header, with its position or group. What stands over the ids too is the table's title."""
    titles = {other.group for other in reader.header.headings if other.field == "id"}
    words = [heading.group * (heading.group not in titles), heading.text]
    if (position := heading.position) and not position.is_explicit:
        words[:0] = (word for word in (position.place, position.action) if word not in " ".join(words))
    return " ".join(filter(None, words))
