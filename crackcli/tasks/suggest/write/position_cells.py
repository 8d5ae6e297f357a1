"""Where new bars go in a row with several positions: in the cell that holds them now, if that suits all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crackcli.assess import check
from crackcli.core.columns import Bools, Coded, Ints, grouped
from crackcli.core.fields import LAYERS, PARTS
from crackcli.core.verdicts import Status
from crackcli.schedule.model import Schedule
from crackcli.schedule.positions import Block, PositionTable, is_filled
from crackcli.tasks.suggest.write.target import FAMILIES, STRESS, Changes, target_of


def spellings(family: str) -> list[str]:
    """The fields that may give any part of a family."""
    return [spelt for name in FAMILIES[family] for spelt in (name, *PARTS.get(name, ()))]


def block_of(table: PositionTable, entry: int, family: str) -> Block:
    """The narrowest block that gives an entry this family, or else has a column for it."""
    spot, at = table.spots[entry], table.block_entries[entry]
    names = spellings(family)
    blocks = [b for b in spot.blocks if not b.is_extra and not b.table.columns.keys().isdisjoint(names)]
    for block in blocks:
        if any(
            is_filled(block.table.columns[name].cells[at]) for name in names if name in block.table.columns
        ):
            return block
    return blocks[0] if blocks else spot.own


def extra_blocks(table: PositionTable, entry: int, name: str) -> Iterator[Block]:
    """The blocks that add bars to an entry's layer."""
    for block in table.spots[entry].blocks:
        column = block.table.columns.get(name)
        if block.is_extra and column and is_filled(column.cells[table.block_entries[entry]]):
            yield block


def sharing(schedule: Schedule, family: str, rows: Ints) -> Iterator[tuple[Block, list[int]]]:
    """These rows, of tables with positions, grouped by the cells from which they take a family."""
    blocks, keyed = {}, []
    for row in rows.tolist():
        table, entry = schedule.document.tables[schedule.table[row]], int(schedule.entry[row])
        if isinstance(table, PositionTable):
            block = block_of(table, entry, family)
            blocks[id(block)] = block
            keyed.append(((id(block), table.rows[entry]), row))
    return ((blocks[key], shared) for (key, _), shared in grouped(keyed).items())


def _with_bare_faces_kept(source: Schedule, revised: Schedule) -> Schedule:
    """`revised`, without new bars on a position's bare face where it does as well without them."""
    entries = np.searchsorted(source.table, revised.table) + revised.entry
    has_positions = np.array([isinstance(table, PositionTable) for table in source.document.tables])

    def bared(face: str, rows: Bools) -> Schedule:
        names = (name for name in LAYERS[face] if name in revised.coded)
        return revised.with_columns({name: revised.blanked(name, rows) for name in names})

    for face in LAYERS:
        added = (
            has_positions[revised.table]
            & revised.column(face).present()
            & ~source.column(face).present()[entries]
        )
        if added.any():
            status = check(revised).status
            needed = (check(bared(face, added)).status > status) | (status >= Status.FAIL)
            added &= ~np.isin(entries, entries[needed])
            revised = bared(face, added & ~revised.whole_members(check(bared(face, added)).status > status))
    return revised


def with_bars_run_through(source: Schedule, revised: Schedule) -> Schedule:
    """`revised`, with new bars at every position that shares their cell, unless its member would then fail."""
    if not any(isinstance(table, PositionTable) for table in source.document.tables):
        return revised
    revised = _with_bare_faces_kept(source, revised)
    target = target_of(source, revised)
    changes, present, donors = Changes(source, target), Changes(source, source), {}
    for family in FAMILIES.keys() - {STRESS}:
        changed, donors[family] = changes.of_family(family), np.arange(len(source))
        rows = np.flatnonzero(source.whole_members(changed))
        for _, shared in sharing(source, family, rows):
            new = [row for row in shared if changed[row]]
            if new and changes.same_wanted(new, family) and present.same_wanted(shared, family):
                donors[family][shared] = new[0]
    entries = np.searchsorted(source.table, revised.table) + revised.entry

    def spread(among: Bools) -> Schedule:
        coded: dict[str, Coded[object]] = {
            name: target.column(name).take(np.where(among, donor[entries], entries))
            for family, donor in donors.items()
            for name in FAMILIES[family]
            if name in revised.coded
        }
        return replace(revised, coded={**revised.coded, **coded})

    status = check(spread(np.ones(len(revised), dtype=bool))).status
    worse = status > check(revised).status
    return spread(~revised.whole_members(worse))
