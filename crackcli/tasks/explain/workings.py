"""The working behind a result, step by step: one model for `explain` and for the report."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crackcli.assess.engine import Evaluation, ZoneCheck, evaluations
from crackcli.assess.ordering import severity, worst_first
from crackcli.assess.results import Remark, Result, Results, criterion_unit
from crackcli.core.columns import Ints, split_by
from crackcli.core.units import System
from crackcli.core.verdicts import Status
from crackcli.methods import NAMES, find_method
from crackcli.methods.formula import exceeds
from crackcli.methods.method import Check
from crackcli.tasks.explain.combination_parts import stress_part, sum_facts, sum_part
from crackcli.tasks.explain.formula_printer import digits_to_tell_apart
from crackcli.tasks.explain.input_list import inputs_of
from crackcli.tasks.explain.notation import DIGITS
from crackcli.tasks.explain.step_lines import LineWriter
from crackcli.tasks.explain.symbols import SymbolTable, lookup_at, value_at
from crackcli.tasks.explain.working import Amount, Working

MOST_CASES = 10
# Remarks that rest on the stresses of the uncracked section.
_OF_UNCRACKED_SECTION = ("no-bars", "uncracked", "no-tension", "cover-cracks")


def _whole_members(results: Results, rows: Ints) -> Ints:
    """A member's other cases may be what cracks it, so each is worked whole."""
    return np.flatnonzero(results.schedule.whole_members(rows))


def evaluations_of(results: Results, rows: Ints) -> dict[int, tuple[Evaluation, int]]:
    """For each of these rows that is no error, the working of its batch and its index there."""
    whole = _whole_members(results, rows)
    wanted = np.isin(whole, rows) & (results.status[whole] != Status.ERROR)
    found: dict[int, tuple[Evaluation, int]] = {}
    for evaluation in evaluations(results.schedule.take(whole)):
        for at in np.flatnonzero(wanted[evaluation.batch.rows]).tolist():
            found[int(whole[evaluation.batch.rows[at]])] = evaluation, at
    return found


def workings(results: Results, rows: Ints) -> list[Working]:
    """The working of each of these distinct rows, in their order."""
    schedule, whole, found = results.schedule, _whole_members(results, rows), evaluations_of(results, rows)
    cases = dict(_worst_cases(results, whole))
    listed = np.unique(np.concatenate([rows, *(worst for worst, _ in cases.values())]))
    outcomes = dict(zip(listed.tolist(), results.rows(listed), strict=True))
    failures = [set[Remark]() for _ in rows]
    for index, finding, message in results.findings_of(rows, Status.FAIL):
        failures[index].add(Remark(finding.code, message))
    made = []
    for row, failed in zip(rows.tolist(), failures, strict=True):
        result, (worst, count) = outcomes[row], cases[int(schedule.member[row])]
        method = find_method(result.method) if result.method in NAMES else None
        labels = {name: text for name in ("group", "type", "notes") if (text := schedule.column(name)[row])}
        labels |= sum_facts(schedule, row)
        others = [outcomes[other] for other in worst.tolist()]
        working = Working(result, results.units, method, labels, (), others, count, failed)
        if row in found:
            with np.errstate(all="ignore"):
                made.append(_worked(working, results, row, *found[row]))
        else:
            made.append(replace(working, inputs=inputs_of(schedule, row, results.units, method, None, ())))
    return made


def for_member(working: Working) -> Working:
    """A working that stands for its whole member, and so does not pass if another case has a warning."""
    result, worst = working.result, working.cases[0]
    if (result.status, worst.status) != ("pass", "warn"):
        return working
    case = f"case {worst.case or 'unnamed'}: "
    warnings = [Remark(code, case + message) for code, message in worst.warnings]
    result = replace(result, status=worst.status, reason=f"{case}{worst.reason}", warnings=warnings)
    return replace(working, result=result)


def _worst_cases(results: Results, rows: Ints) -> Iterator[tuple[int, tuple[Ints, int]]]:
    for member, own in split_by(results.schedule.member, results.worst_first(rows)):
        # After the governing case, stresses and widths rank alike, by their utilisation.
        rest, status = own[1:], results.status[own[1:]]
        rest = rest[worst_first(status, severity(results.utilisation[rest], status == Status.FAIL))]
        yield member, (np.append(own[0], rest[: MOST_CASES - 1]), len(own))


def zones_at(zones: list[ZoneCheck], at: int) -> Iterator[tuple[ZoneCheck, int]]:
    """The zones that have row `at` of their batch, each with that row's index in it."""
    for face in zones:
        index = int(np.searchsorted(face.rows, at))
        if index < len(face.rows) and face.rows[index] == at:
            yield face, index


def _worked(working: Working, results: Results, row: int, evaluation: Evaluation, at: int) -> Working:
    result, units, check = working.result, working.units, evaluation.batch.check
    faces = {face.zone.place(index): (face, index) for face, index in zones_at(evaluation.zones, at)}
    faces = faces if evaluation.batch.for_cracks else {}
    checked = faces.pop(result.zone or "") if faces and results.block[row] >= 0 else None
    lines = LineWriter(SymbolTable(evaluation, at, result.face, checked, units))
    uncracked = any(remark.code in _OF_UNCRACKED_SECTION for remark in (*result.warnings, *result.notes))
    is_stress_check = not evaluation.batch.for_cracks and bool(result.steel_stress)
    parts = lines.parts(
        uncracked or not (checked or is_stress_check),
        with_depth=is_stress_check or result.neutral_axis is not None,
    )
    others = []
    scale = criterion_unit(check.criterion, units)[0]
    for name, (face, index) in faces.items():
        value, limit = (
            value_at(face.calculation.lookup(symbol), index) * scale for symbol in (check.value, check.limit)
        )
        others.append(f"At the {name}, {_comparison(check, value, limit, units)}")
    return replace(
        working,
        inputs=inputs_of(
            results.schedule, row, units, working.method, lookup_at(evaluation.members, at), lines.used
        ),
        parts=[*sum_part(results.schedule, row, units), *parts, *stress_part(result, units)],
        comparison=_against_limit(result, check, units),
        other_face=". ".join(others) or None,
        outline=lines.outline(),
        values=lookup_at(checked[0].calculation.lookup, checked[1]) if checked else None,
    )


def _against_limit(result: Result, check: Check, units: System) -> str | None:
    if result.value is None or result.limit is None:
        return None
    return _comparison(check, result.value, result.limit, units)


def _comparison(check: Check, value: float, limit: float, units: System) -> str:
    over, unit = exceeds(value, limit), criterion_unit(check.criterion, units)[1]
    digits = digits_to_tell_apart(value, limit) if over else DIGITS
    shown, allowed = Amount.of(value, unit, digits), Amount.of(limit, unit, digits)
    return f"{{{check.value}}} = {shown} {'>' if over else '≤'} {{{check.limit}}} = {allowed}"
