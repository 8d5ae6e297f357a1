"""An export's load cases to their combinations, station by station and before any rule for shells is applied."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crackcli.core.columns import Bools, Coded, Ints
from crackcli.core.problems import Problem
from crackcli.core.verdicts import Status
from crackcli.loads.cases import Choice, chosen_cases
from crackcli.loads.column_meanings import Layout
from crackcli.loads.combinations.adding import add_up
from crackcli.loads.combinations.planned import (
    Planned,
    cases_left_out,
    planned_rows,
    refuse_hidden_cases,
    sought,
)
from crackcli.loads.combinations.stations import MISSED_PEAK, with_one_name_a_point, without_extremes
from crackcli.loads.end_forces import as_section_forces
from crackcli.loads.envelopes import POSITION
from crackcli.loads.forces import COORDINATES, ForceTable, ObjectKind, Request, Rows
from crackcli.loads.grouping import groups, repeats
from crackcli.loads.lost_forces import ZERO_TERM, of_zero_cases
from crackcli.schedule.load_plan import case_key
from crackcli.schedule.model import InputFinding, Schedule
from crackcli.schedule.service_loads import asked_of
from crackcli.schedule.sums import Formula, Sums, TermRows

BY_ORDER = InputFinding(
    Status.WARN,
    "terms-by-order",
    "the export has several rows a case and no stations, so they are added in the order in which they come",
)
_COMBINATION = "Combination"
_NOT_ADDED = ("cut_width",)


class RowsToCheck(NamedTuple):
    """`findings` mark the rows whose terms have them. `used_ignore` are the patterns that named a case."""

    rows: Rows
    findings: dict[InputFinding, Bools]
    notices: list[Problem]
    used_ignore: set[str]


def rows_to_check(
    rows: Rows,
    choices: Sequence[Choice],
    request: Request,
    tables: Sequence[ForceTable],
    layouts: Sequence[Layout],
) -> RowsToCheck:
    """The rows of the chosen cases, and then the combinations. Raises CrackcliError."""
    planned = planned_rows(rows, request.plan, tables)
    is_term, is_labelled = planned.is_term, planned.labels.present()
    rows, is_chosen, notices = chosen_cases(rows, choices, is_term | is_labelled, sought(request.plan))
    is_chosen |= is_labelled
    used_ignore = set[str]()
    if is_term.any():
        refuse_hidden_cases(rows, planned, is_chosen)
        left_out, used_ignore = cases_left_out(rows, planned, is_chosen, choices)
        notices += left_out
    used = is_chosen | is_term
    rows = as_section_forces(rows if used.all() else rows.take(np.flatnonzero(used)), layouts)
    if not (is_term | is_labelled).any():
        return RowsToCheck(rows, {}, notices, used_ignore)
    planned = planned.take(np.flatnonzero(used))
    rows, findings = _with_sums(rows, planned, is_chosen[used], request.labels, tables)
    return RowsToCheck(rows, findings, notices, used_ignore)


def is_wanted(schedule: Schedule, members: Ints, formulas: Coded[Formula]) -> Bools:
    """Whether row `members[i]` of the schedule takes `formulas[i]`. Of those formed, it takes what its method asks."""
    asked = asked_of(schedule)
    table = [
        [
            not (one and one.is_formed and one.label) or bool(own and one.label in own.labels)
            for one in formulas.values
        ]
        for own in asked.values
    ]
    wanted: Bools = np.array(table)[asked.codes[members], formulas.codes]
    return wanted


def _with_sums(
    rows: Rows, planned: Planned, is_chosen: Bools, asked: frozenset[str], tables: Sequence[ForceTable]
) -> tuple[Rows, dict[InputFinding, Bools]]:
    rows = replace(rows, labels={**rows.labels, "combination": planned.labels})
    kept, at = np.flatnonzero(is_chosen), np.flatnonzero(planned.is_term)
    if not len(at):
        return rows.take(kept), {}
    kinds = np.array([table.kind for table in tables], dtype=np.int8)[rows.table]
    objects = groups(kinds, *(rows.label(name).codes for name in ("storey", "id", "unique_name")))[1]
    rows = with_one_name_a_point(rows, objects, at)
    at, misses_peak = without_extremes(rows, objects, planned.names, at)
    given = rows if len(at) == len(rows) else rows.take(at)
    terms, scope, by_order = _term_rows(given, planned.names.take(at), objects[at], kinds[at], tables)
    marked = {BY_ORDER: by_order, MISSED_PEAK: misses_peak, ZERO_TERM: of_zero_cases(given, tables)}
    for finding in dict.fromkeys(finding for table in tables for finding in table.findings):
        marked[finding] = np.array([finding in table.findings for table in tables])[given.table]
    marks = np.zeros(len(at), dtype=np.min_scalar_type(-(1 << len(marked))))
    for bit, has in enumerate(marked.values()):
        marks[has] |= 1 << bit
    names = list(filter(None, planned.names.values))
    added = add_up(planned.plan, terms, scope, Coded.filled(asked, len(at)), given.faults, marks, names)

    size = len(kept)
    result = rows.take(np.concatenate([kept, at[added.first]]))
    for name in list(added.forces):
        result.values[name][size:] = added.forces.pop(name)

    def with_sums(column: Coded[str], texts: Sequence[str | None]) -> Coded[str]:
        codes = np.concatenate([column.codes[:size], added.formula.codes + len(column.values)])
        return Coded.of([*column.values, *texts]).take(codes)

    formulas = list(filter(None, added.formula.values))
    changed: dict[str, Sequence[str | None]] = {
        "case": [one.name for one in formulas],
        "combination": [one.label for one in formulas],
        "case_type": [_COMBINATION] * len(formulas),
        **{name: [None] * len(formulas) for name in ("step", "step_number") if name in rows.labels},
    }
    faults = result.faults
    index = np.arange(-size, len(added.point))
    marks = np.concatenate([np.zeros(size, dtype=added.marks.dtype), added.marks])
    result = replace(
        result,
        labels={
            **result.labels,
            **{name: with_sums(result.label(name), texts) for name, texts in changed.items()},
        },
        faults=Coded(
            np.concatenate(
                [faults.codes[:size], np.where(added.fault.codes, added.fault.codes + len(faults.values), 0)]
            ),
            [*faults.values, *added.fault.values],
        ),
        sums=Sums(added.formula, added.point, terms).take(np.maximum(index, 0)).only(index >= 0),
    )
    return result, {one: (marks >> bit & 1) > 0 for bit, one in enumerate(marked)}


def _term_rows(
    given: Rows, names: Coded[str], objects: Ints, kinds: Ints, tables: Sequence[ForceTable]
) -> tuple[TermRows, Ints, Bools]:
    """The terms, the scope of each, and those that only their order pairs with others."""
    cases = Coded.of(name and case_key(name) for name in names.values).take(names.codes)
    first, objects = groups(objects)
    where = [given.labels[name] for name in (*POSITION, *COORDINATES) if name in given.labels]
    point = groups(objects, *(column.codes for column in where))[1]
    # A station is given twice where a force jumps. The two sides come in the same order in every case.
    earlier = repeats(point, cases.codes)
    by_order = np.zeros(len(given), dtype=bool)
    if earlier.any():
        is_placed = np.any([by_order, *(column.present() for column in where)], axis=0)
        by_order = (np.bincount(point, earlier) > 0)[point] & ~is_placed
        point = groups(point, earlier)[1]
    forces = {name: values for name, values in given.values.items() if name not in _NOT_ADDED}
    places = [table.place for table in tables]
    terms = TermRows(point, cases, forces, kinds >= ObjectKind.PER_LENGTH, places, given.table, given.row)
    # Exports of different models may name their cases differently, so each file's objects go together.
    files = Coded.of(place.file for place in places).codes
    return terms, files[given.table[first]][objects], by_order
