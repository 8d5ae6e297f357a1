"""Signs that an export has lost forces: a case that is all zeros, or a file that stops in a number."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from crackcli.core.columns import Bools, Coded, Ints
from crackcli.core.verdicts import Status
from crackcli.loads.forces import ForceTable, Rows
from crackcli.schedule.model import InputFinding

ALL_ZERO = InputFinding(
    Status.WARN,
    "zero-forces",
    "its moments and axial forces are 0 in every row, as when a model was not analysed; export them again, or "
    "leave the member out",
    omits_load=True,
)
ZERO_CASE = InputFinding(
    Status.WARN,
    "zero-forces",
    "a chosen case has no moment or axial force in any row of the export, as when its analysis failed; export it "
    "again, or leave the case out",
    omits_load=True,
)
ZERO_TERM = InputFinding(
    Status.WARN,
    "zero-forces",
    "one of its terms has no moment or axial force in any row of the export, as when its analysis failed; export "
    "it again, or leave that case out of the combination",
    omits_load=True,
)
CUT_NUMBER = InputFinding(
    Status.WARN,
    "cut-number",
    "the export stops in a row of this member, at a number with fewer decimals than those above it, so it may be "
    "cut short; export it again, or if it is whole, end its last line",
)


def zero_forces(
    rows: Rows, objects: Ints, tables: Sequence[ForceTable]
) -> Iterator[tuple[InputFinding, Bools]]:
    """The rows of each object, and of each case of a file, that has several and no force in any."""
    if (loaded := _is_loaded(rows)).all():
        return
    is_idle = _all_zero(loaded, objects)
    yield ALL_ZERO, is_idle
    yield ZERO_CASE, of_zero_cases(rows, tables) & ~is_idle


def of_zero_cases(rows: Rows, tables: Sequence[ForceTable]) -> Bools:
    """The rows of each case of a file that has several and no force in any."""
    cases, files = rows.label("case"), Coded.of(table.place.file for table in tables).codes
    case = (files * len(cases.values))[rows.table] + cases.codes if files.any() else cases.codes
    return _all_zero(_is_loaded(rows), case)


def _is_loaded(rows: Rows) -> Bools:
    loaded = rows.faults.present()
    for name in rows.values.keys() - {"cut_width"}:
        loaded |= rows.values[name] != 0
    return loaded


def _all_zero(loaded: Bools, group: Ints) -> Bools:
    zeros = np.bincount(group[~loaded], minlength=int(group.max(initial=0)) + 1)
    is_unloaded = zeros > 1
    if is_unloaded.any():
        is_unloaded &= np.bincount(group) == zeros
    return is_unloaded[group] if is_unloaded.any() else np.zeros(len(group), dtype=bool)


def of_cut_objects(rows: Rows, read: Rows, cuts: Collection[tuple[int, int]]) -> Bools:
    """Those of `rows` whose object has one of the `cuts`, each a table and row among all that were `read`."""
    is_cut, names = np.zeros(len(rows), dtype=bool), ("storey", "id", "unique_name")
    for table, row in cuts:
        for at in np.flatnonzero((read.row == row) & (read.table == table)).tolist():
            is_cut |= np.all([rows.label(name).codes == read.label(name).codes[at] for name in names], axis=0)
    return is_cut
