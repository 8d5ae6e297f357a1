"""The one validation that every format goes through: a Document to a Schedule."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crackcli.core.columns import Ints
from crackcli.core.fields import PARTS
from crackcli.core.problems import Place, Problem, quoted
from crackcli.core.units import System
from crackcli.formats.cells import DATES, cell_text
from crackcli.schedule.bar_columns import drop_replaced_layers, join_parts
from crackcli.schedule.blanks import judge_blank_forces
from crackcli.schedule.column_parser import ColumnParser, Mark
from crackcli.schedule.columns_read import column_uses, reader_warnings
from crackcli.schedule.document import Default, Document
from crackcli.schedule.draft import Draft
from crackcli.schedule.loads import settle_loads
from crackcli.schedule.model import COMMAND_LINE, Origin, Schedule
from crackcli.schedule.named_sections import apply_sections, idle_sections
from crackcli.schedule.positions import idle_support_moments
from crackcli.schedule.section_kinds import check_fit, require, settle_kinds
from crackcli.schedule.settings import apply_settings, implied_system
from crackcli.schedule.shorthand import SHORTHANDS, spread_shorthand
from crackcli.schedule.unused_defaults import idle_defaults, idle_force_fields
from crackcli.schedule.us_sizes import refuse_doubtful_sizes


def build(document: Document, needs_loads: bool = True) -> Schedule:
    """Validate every row. Without `needs_loads` a row may have none, as a force table will bring them.

    Raises CrackcliError if the settings are wrong.
    """
    document, given, units = apply_settings(document)
    notices = list(document.notices)
    draft = Draft(document, units or implied_system(document))
    if units is None and draft.units is System.US:
        message = "the headers' units are all US, so numbers with no unit are read as in, ksi, kip and kip-ft"
        notices.append(Problem("units-assumed", message, Place(document.tables[0].file)))
    _read_tables(draft, document)
    draft.defaults = {Origin.COMMAND_LINE: given, Origin.DEFAULTS: document.defaults}
    for origin, defaults in draft.defaults.items():
        _fill(draft, {name: default for name, default in defaults.items() if name == "section"}, origin)
    apply_sections(draft)
    bad_defaults = [
        bad for origin, defaults in draft.defaults.items() for bad in _fill(draft, defaults, origin)
    ]
    if document.settings.method:
        draft.remove(["method"])
        _fill(draft, {"method": Default(document.settings.method, COMMAND_LINE)}, Origin.COMMAND_LINE)
    _add_reader_problems(draft, document)

    everyone = np.ones(draft.size, dtype=bool)
    draft.report(~draft.stated("id"), "missing-field", "id", "id is missing; give each member a name")
    require(
        draft,
        everyone,
        "method",
        "choose one for the member, in the defaults or with --method; `crackcli methods` lists them",
    )
    require(draft, ~draft.stated("fcu"), "concrete", "give a class, as C30/37, or a strength, as 4000 psi")
    notices += spread_shorthand(draft, needs_loads)
    _take_surface_from_grade(draft)
    drop_replaced_layers(draft)
    join_parts(draft)
    refuse_doubtful_sizes(draft)
    strips = settle_kinds(draft)
    settle_loads(draft, strips, needs_loads)
    check_fit(draft)
    draft.report_faults()
    notices += [*judge_blank_forces(draft), *idle_defaults(draft), *idle_sections(draft)]
    notices += idle_force_fields(draft) if needs_loads else ()
    draft.remove(name for parts in PARTS.values() for name in parts)

    unused = [
        problem
        for problem, origin in bad_defaults
        if not (
            (draft.mark(str(problem.field)) == Mark.FAULT) & (draft.view.origin(str(problem.field)) == origin)
        ).any()
    ]
    draft.remove(SHORTHANDS)
    member = _number_members(draft)
    notices += idle_support_moments(document)
    notices += [*_repeated_cases(draft, member), *_dates_as_ids(document)]
    draft.findings |= reader_warnings(document)
    schedule = draft.finish(member, [*document.problems, *unused], notices)
    return replace(schedule, column_uses=tuple(column_uses(document, draft.units)))


def _read_tables(draft: Draft, document: Document) -> None:
    start = 0
    for table in document.tables:
        rows = slice(start, start := start + len(table.rows))
        for name, column in table.columns.items():
            parser = ColumnParser(name, draft.units, column.unit, table.decimal_comma)
            draft.put(name, rows, parser.parse(column.cells), Origin.ROW)


def _fill(draft: Draft, defaults: dict[str, Default], origin: Origin) -> list[tuple[Problem, Origin]]:
    """Give each default to the rows that have nothing better, and return those that are bad."""
    bad = []
    for name, default in defaults.items():
        parsed = ColumnParser(name, draft.units, default.unit).parse([default.cell])
        if parsed.faults:
            bad.append((Problem("bad-value", parsed.faults[0], default.place, field=name), origin))
        cells = replace(parsed, codes=np.zeros(draft.size, dtype=np.int32))
        draft.fill(name, np.arange(draft.size), cells, origin)
    return bad


def _take_surface_from_grade(draft: Draft) -> None:
    """A grade such as HPB300 is rolled as plain bars, which bond less well."""
    rows = np.flatnonzero(draft.mark("fy") == Mark.PLAIN_STEEL)
    if len(rows):
        plain = ColumnParser("bar_surface", draft.units).parse(["plain"] * len(rows))
        draft.fill("bar_surface", rows, plain, Origin.DEFAULTS)


def _add_reader_problems(draft: Draft, document: Document) -> None:
    ids, start = draft.view.column("id"), 0
    for table in document.tables:
        for entry in range(len(table.rows)) if table.problems else ():
            draft.problems[start + entry] += table.problems
        for entry, problems in table.entry_problems.items():
            row = start + entry
            for problem in problems:
                draft.problems[row].append(replace(problem, member=problem.member or ids[row]))
                draft.garbled[row] |= problem.code == "bad-member"
        start += len(table.rows)


def _number_members(draft: Draft) -> Ints:
    """Members numbered in order of appearance. Each row with no id is a member of its own."""
    ids = draft.view.column("id")
    keys = np.where(ids.present(), ids.codes, -1 - np.arange(draft.size))
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    member: Ints = np.argsort(np.argsort(first)).astype(np.int32)[inverse]
    return member


def _repeated_cases(draft: Draft, member: Ints) -> Iterator[Problem]:
    cases = draft.view.column("case")
    keys = member.astype(np.int64) * len(cases.values) + cases.codes
    positions = draft.view.column("position")
    keys = keys * len(positions.values) + positions.codes
    repeated = np.ones(draft.size, dtype=bool)
    repeated[np.unique(keys, return_index=True)[1]] = False
    repeated[list(draft.problems)] = False
    if repeated.any():
        row, count = int(repeated.argmax()), int(repeated.sum())
        others = f", as do {count - 1} more" if count > 1 else ""
        message = f"this row has the id and case of an earlier one{others}; each is checked, as a case of one member"
        yield Problem("repeated-case", message, draft.view.place(row), draft.view.column("id")[row])


def _dates_as_ids(document: Document) -> Iterator[Problem]:
    for table in document.tables:
        cells = table.cells("id")
        if any(issubclass(kind, DATES) for kind in set(map(type, cells))):
            entry = next(entry for entry, cell in enumerate(cells) if isinstance(cell, DATES))
            message = (
                f"the id {quoted(cell_text(cells[entry]))} is a date or time, which the spreadsheet may have made "
                "of a name such as 1-2; format the column as text and type such ids again"
            )
            yield Problem("id-is-date", message, table.place(entry, "id"))
