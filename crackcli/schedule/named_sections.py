"""Named sections: sets of fields that many members share, each by giving its name as `section`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from crackcli.core.columns import Coded, Ints
from crackcli.core.fields import FIELD_GROUPS
from crackcli.core.problems import Problem, Unaccounted, did_you_mean, quoted
from crackcli.core.values import is_placeholder
from crackcli.core.verdicts import Status
from crackcli.formats.cells import cell_text
from crackcli.schedule.column_parser import ColumnParser, Mark
from crackcli.schedule.document import Document, NamedSection, Table
from crackcli.schedule.draft import Draft
from crackcli.schedule.model import InputFinding, Origin
from crackcli.schedule.unused_defaults import is_idle

_OF_ONE_CHECK = ("case", "section", *(field.name for field in FIELD_GROUPS["Review"]))


def add_sections(document: Document, table: Table) -> None:
    """Make a named section of each entry of a table. Its `id` column holds the names."""
    for entry, cell in enumerate(table.cells("id")):
        name, place = cell_text(cell), table.place(entry, "id")
        if not name or is_placeholder(name):
            document.problems.append(Problem("missing-field", "this section has no name; give it one", place))
            continue
        first = document.sections.setdefault(name, NamedSection(table, entry))
        if first != (table, entry):
            message = f"the section {quoted(name)} is also defined at {first.place()}; keep one"
            first.table.refuse(first.entry, Problem("duplicate-section", message, place))
        for field in (field for field in _OF_ONE_CHECK if cell_text(table.cells(field)[entry])):
            message = f"a section cannot give {field}; write it on the member"
            table.refuse(entry, Problem("bad-structure", message, table.place(entry, field)))


def apply_sections(draft: Draft) -> None:
    """Give each row the fields of its section that it lacks, and the section's errors and warnings."""
    if "section" not in draft.coded:
        return
    document, ids = draft.view.document, draft.view.column("id")
    _refuse_unknown(draft)
    for table in document.section_tables:
        entries = _entries_chosen(draft, table)
        for name in (name for name in table.columns if name not in ("id", *_OF_ONE_CHECK)):
            column = table.columns[name]
            parsed = ColumnParser(name, draft.units, column.unit).parse(column.cells)
            rows = np.flatnonzero(entries >= 0)
            draft.fill(name, rows, replace(parsed, codes=parsed.codes[entries[rows]]), Origin.SECTION)
        for row in np.flatnonzero(entries >= 0).tolist() if table.problems or table.entry_problems else ():
            for problem in (*table.problems, *table.entry_problems.get(int(entries[row]), ())):
                draft.problems[row].append(replace(problem, member=ids[row]))
                draft.garbled[row] |= problem.code == "bad-member"
        for problem, warned in table.warnings:
            finding = InputFinding(Status.WARN, problem.code, problem.message)
            draft.add_finding(finding, np.isin(entries, warned))


def _chosen(draft: Draft) -> Coded[str]:
    """The name of each row's section, as it is spelt where it is defined."""
    written, document = draft.view.column("section"), draft.view.document
    return Coded(written.codes, [name and (document.section_name(name) or name) for name in written.values])


def _entries_chosen(draft: Draft, table: Table) -> Ints:
    """The entry of this table that each row names; -1 if it names none."""
    sections = draft.view.document.sections
    entries = {name: section.entry for name, section in sections.items() if section.table is table}
    return _chosen(draft).numbers(lambda name: entries.get(name, -1), -1).astype(np.intp)


def _refuse_unknown(draft: Draft) -> None:
    known, chosen = list(draft.view.document.sections), _chosen(draft)
    unknown = chosen.where(lambda name: name not in known and not is_placeholder(name))
    messages = {name: _unknown(name, known) for name in set(chosen.take(np.flatnonzero(unknown)).tolist())}
    draft.report(unknown, "unknown-section", "section", lambda row: messages[chosen[row]])
    faulty = draft.mark("section") == Mark.FAULT
    draft.report(faulty, "bad-value", "section", lambda row: draft.faults["section"][row])
    draft.garbled |= unknown | faulty


def _unknown(name: str | None, known: Sequence[str]) -> str:
    advice = "define it under `sections`, or on a sheet named Sections"
    return f"there is no section {quoted(str(name))}; {did_you_mean(str(name), known, advice)}"


def idle_sections(draft: Draft) -> Iterator[Unaccounted]:
    """The sections that no member names, and the fields of the others that no member takes."""
    chosen = _chosen(draft)
    named = set(chosen.tolist()) if draft.view.document.sections else set()
    takers: dict[str, set[str | None]] = {}
    for name, section in draft.view.document.sections.items():
        if name not in named:
            message = f"no member uses the section {quoted(name)}; give one its name as section, or remove it"
            yield Unaccounted("unused-section", message, section.place())
            continue
        for field, value in section.fields().items():
            if field not in takers:
                rows = np.flatnonzero(draft.view.origin(field) == Origin.SECTION)
                takers[field] = set(chosen.take(rows).tolist())
            is_replaced = field == "method" and draft.view.document.settings.method
            if name not in takers[field] and not is_replaced and is_idle(draft, field, value):
                message = (
                    f"the {field} of section {quoted(name)} is not used, as each of its members replaces it"
                )
                yield Unaccounted("unused-field", message, value.place, field=field)
