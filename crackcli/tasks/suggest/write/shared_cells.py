"""New bars for cells that also say where their bars lie, as `H12-200 EF` and `6C22 2/4` do, in the same form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from crackcli.core.columns import grouped
from crackcli.core.fields import LAYERS
from crackcli.core.numerals import tidy
from crackcli.core.problems import BadValueError, Place
from crackcli.core.reinforcement import Layer
from crackcli.formats.cells import cell_text
from crackcli.schedule.placed_bars import parse_bars
from crackcli.schedule.shorthand import BAR_FIELDS, SIDES
from crackcli.tasks.suggest.write.target import Changes, meaning

_INNER = tuple(name for layers in LAYERS.values() for name in layers[1:])


class SharedCell(NamedTuple):
    """A cell of the field `name`, from which `rows` take bars. With no new `text`, it is to be emptied."""

    name: str
    place: Place
    rows: list[int]
    text: str | None


def shared_cells(changes: Changes) -> Iterator[SharedCell]:
    """The cells that can say their new bars, and those of shorthand that cannot, and so must make way."""
    schedule, keyed = changes.current, []
    changed = np.any(list(changes.differing.values()), axis=0)
    for row in np.flatnonzero(schedule.whole_members(changed)).tolist():
        table, entry = schedule.document.tables[schedule.table[row]], int(schedule.entry[row])
        for name in (name for name in BAR_FIELDS if name in table.columns):
            if text := cell_text(table.columns[name].cells[entry]):
                keyed.append(((schedule.member[row], table.place(entry, name), name, text), row))
    for (_, place, name, old), rows in grouped(keyed).items():
        taken = _taken(changes, name, old, rows)
        needs_faces = name in SIDES and _needs_named_faces(changes, taken)
        if needs_faces or any(changes.differing[layer][takers].any() for layer, takers in taken.items()):
            new = None if needs_faces else _new_text(changes, name, old, taken)
            if new != old and (new or name not in taken):
                yield SharedCell(name, place, rows, new)


def _taken(changes: Changes, name: str, text: str, rows: list[int]) -> dict[str, list[int]]:
    """The layers that a cell gives, each with the rows that take it. None for a cell of plain bars."""

    def is_given(field: str, row: int) -> bool:
        layer = changes.current.column(field)[row]
        if not isinstance(layer, Layer):
            return False
        return name in layer.written_in or (
            field == name and not layer.written_in and _mark(text, layer) != ""
        )

    fields = (field for field in changes.differing if field in BAR_FIELDS)
    return grouped((field, row) for field in fields for row in rows if is_given(field, row))


def _mark(text: str, layer: Layer) -> str:
    """What follows the bars in their cell, such as " EF"."""
    written, bars = tidy(text), tidy(layer.text)
    return written.removeprefix(bars) if written.startswith(bars) else ""


def _needs_named_faces(changes: Changes, taken: Mapping[str, list[int]]) -> bool:
    """Inner layers belong to the bottom or the top, which near and far faces are not until one is named."""
    return any(
        changes.current.column(layer)[row].written_in == SIDES  # type: ignore[union-attr]
        and any(changes.wanted(row, inner) for inner in _INNER)
        for layer, rows in taken.items()
        for row in rows
    )


def _new_text(changes: Changes, name: str, old: str, taken: Mapping[str, list[int]]) -> str | None:
    """The first way of writing the cell that reads back as all its rows want, if there is one."""
    first, (row, *_) = next(iter(taken.items()))
    present, outer = changes.current.column(first)[row], changes.target.column(first)[row]
    if not (isinstance(present, Layer) and isinstance(outer, Layer)):
        return None
    texts = [outer.text + _mark(old, present)]
    if name in LAYERS and LAYERS[name][1] in taken:
        # A third layer joins the cell, unless it has one of its own.
        third = LAYERS[name][2]
        taken = {**taken, third: taken.get(third, [] if changes.current.column(third)[row] else taken[first])}
        layers = [changes.target.column(field)[row] for field in LAYERS[name] if taken[field]]
        texts = list(_as_rows([layer for layer in layers if layer], name, prefers_counts=" " in old.strip()))
    for text in texts:
        try:
            layer = parse_bars(text, changes.current.units, name)
        except BadValueError:
            continue
        given = dict.fromkeys(taken, layer) if name in SIDES else dict(layer.fills) or {name: layer}
        wants = ((field, changes.wanted(row, field)) for field, rows in taken.items() for row in rows)
        if all(meaning(given.get(field)) == meaning(wanted) for field, wanted in wants):
            return text
    return None


def _as_rows(layers: Sequence[Layer], face: str, prefers_counts: bool) -> Iterator[str]:
    """Layers, outermost first, as `7C22 3/4` or `3C22/4C22`. Both list them from the top down."""
    rows = layers[::-1] if face == "bottom" else layers
    counts = [round(layer.quantity) for layer in rows]
    if prefers_counts and len(rows) > 1:
        yield f"{sum(counts)}{rows[0].text.lstrip('0123456789')} {'/'.join(map(str, counts))}"
    yield "/".join(layer.text for layer in rows)
