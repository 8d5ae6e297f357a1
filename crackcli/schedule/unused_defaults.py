"""Defaults that no row takes, and fields that mean something only beside a force table."""

from __future__ import annotations

from collections.abc import Iterator

from crackcli.core.fields import FIELD_GROUPS, FIELDS, FORCES, NO_MATCH, WRITTEN_IN, Kind
from crackcli.core.problems import Unaccounted
from crackcli.core.values import is_placeholder
from crackcli.formats.cells import cell_text
from crackcli.schedule.column_parser import Mark
from crackcli.schedule.document import Default
from crackcli.schedule.draft import Draft
from crackcli.schedule.model import Origin
from crackcli.schedule.own_columns import is_written_from_export

# These name or describe a member, and change no verdict.
LABELS = frozenset(name for name, field in FIELDS.items() if field.kind is Kind.TEXT) - {
    "method",
    "exposure",
    "match",
    "section",
}


def idle_defaults(draft: Draft) -> Iterator[Unaccounted]:
    """A default that --set or --method replaces is set aside at the user's word."""
    replaced = {*draft.defaults[Origin.COMMAND_LINE]}
    for origin, defaults in draft.defaults.items():
        for name, default in defaults.items():
            if (origin is Origin.DEFAULTS and name in replaced) or (
                name == "method" and draft.view.document.settings.method
            ):
                continue
            # Bars such as `H12-200 EF` are taken as the fields that they fill.
            filled = (one for one, cells in WRITTEN_IN.items() if name in cells and one not in defaults)
            is_taken = any((draft.view.origin(one) == origin).any() for one in (name, *filled))
            if not is_taken and is_idle(draft, name, default):
                message = f"no member uses the default {name}: each has its own, or has no place for it"
                yield Unaccounted("unused-default", message, default.place, field=name)


def is_idle(draft: Draft, name: str, value: Default) -> bool:
    """Whether a value that no row takes is worth a word. It is not if some row writes it out again."""
    text = cell_text(value.cell)
    if name in LABELS or not text or is_placeholder(text) or (name in FORCES and text == "0"):
        return False
    columns = (table.columns[name] for table in draft.view.document.tables if name in table.columns)
    written = {cell_text(cell) for column in columns for cell in set(column.cells)}
    return text not in written and text.removesuffix(".0") not in written


def idle_force_fields(draft: Draft) -> Iterator[Unaccounted]:
    """For a schedule read with no force table. One written from an export has its forces already."""
    view = draft.view
    if is_written_from_export(view.document):
        return
    for name in (field.name for field in FIELD_GROUPS["Force tables"]):
        rows = draft.mark(name) == Mark.VALUE
        if name == "match" and rows.any():
            rows &= view.column(name).where(lambda text: text.casefold() != NO_MATCH)
        if rows.any():
            row = int(rows.argmax())
            message = f"{name} picks forces from a table, but none was given with --forces"
            yield Unaccounted("unused-field", message, view.place(row, name), view.column("id")[row], name)
