"""A validated schedule: columns in N, mm and MPa, with one row for each check."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from crackcli.core.columns import Bools, Coded, Floats, Ints, anywhere_in
from crackcli.core.fields import FORCES, WRITTEN_IN
from crackcli.core.problems import Place, Problem
from crackcli.core.records import record, value_record
from crackcli.core.units import System
from crackcli.core.verdicts import Status
from crackcli.schedule.document import ColumnUse, Document, NamedSection
from crackcli.sections.inputs import SectionInputs

if TYPE_CHECKING:
    from crackcli.schedule.identity import Identities, Identity, LoadCase
    from crackcli.schedule.sums import Sums

COMMAND_LINE = Place("command line")


class Origin(IntEnum):
    """Where a value came from, weakest first."""

    ABSENT = 0
    DEFAULTS = 1
    COMMAND_LINE = 2
    SECTION = 3
    ROW = 4


@value_record
class Concrete:
    """Strengths in MPa as far as `text` states them. `grade` is the 30 of C30, which a method interprets."""

    text: str
    cylinder: float | None = None
    cube: float | None = None
    grade: float | None = None


class InputFinding(NamedTuple):
    """A finding raised while the input is read: a note (Status.PASS) or a warning.

    `omits_load` means that a load which matters is not in the check, so that finding no crack proves nothing.
    """

    status: Status
    code: str
    message: str
    omits_load: bool = False


class ForceSource(NamedTuple):
    """A row of an exported force table. On an envelope, `paired_row` lent it the unfavourable forces."""

    place: Place
    paired_row: int | None = None

    def __str__(self) -> str:
        return str(self.place) + (f" with row {self.paired_row}" if self.paired_row else "")


@record
class ForceRows:
    """Check `i` has the loads of row `row[i]` in the file and sheet `tables[table[i]]`.

    `table` is -1 for a check that took nothing from an export, and `paired_row` is 0 where there is none.
    `sha256` has the digest of each export, by file name. The identity of check `i` is entry `identity[i]`
    of `identities`; that too is -1 without an export. So is `source[i]`, which indexes the rows of `export`,
    the `loads.Forces` that were joined. `slight_moment` is the size in N·mm of a second moment that a check
    leaves out, and is None if no check has one.
    """

    tables: Sequence[Place]
    sha256: Mapping[str, str]
    table: Ints
    row: Ints
    paired_row: Ints
    identity: Ints
    identities: Identities
    source: Ints
    export: Any
    slight_moment: Floats | None

    def take(self, rows: Ints) -> ForceRows:
        return replace(
            self,
            table=self.table[rows],
            row=self.row[rows],
            paired_row=self.paired_row[rows],
            identity=self.identity[rows],
            source=self.source[rows],
            slight_moment=None if self.slight_moment is None else self.slight_moment[rows],
        )

    def load_cases(self) -> Coded[LoadCase]:
        """Each check's case in the export; None for one that took nothing from it."""
        cases = self.identities.case
        # Entry -1 picks the None that is added at the end.
        codes = np.append(cases.codes.astype(np.int32), np.int32(len(cases.values)))
        return Coded(codes[self.identity], [*cases.values, None])

    def sources(self) -> list[ForceSource | None]:
        tables = self.tables
        return [
            None if at < 0 else ForceSource(Place(tables[at].file, tables[at].sheet, row), paired or None)
            for at, row, paired in zip(
                self.table.tolist(), self.row.tolist(), self.paired_row.tolist(), strict=True
            )
        ]


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """Members and their load cases, ready to check.

    A field that nobody gave has no column, and the field table's own defaults are not filled in.
    `numbers` holds NaN where absent. `coded` holds str for text, choices and `options.NAME` (as written,
    since only the method knows its options), Layer for bars and Concrete for `concrete`. Separate count
    and diameter columns have become layers. A strip has its `width` filled in, with Origin.ABSENT, and
    its forces are totals on that width.

    A row without `problems` has an id, a method's name as written, a concrete, a load, and a section
    whose bars fit, of the `kind` named. Rows with the same `member` number are one member. Row `i` was read from entry
    `entry[i]` of `document.tables[table[i]]`. `errors` belong to no single row. With `force_rows`, the
    loads came from an export, and many rows share one entry. `sums` has the rows that are combinations.
    """

    document: Document
    units: System
    numbers: Mapping[str, Floats]
    coded: Mapping[str, Coded[Any]]
    origins: Mapping[str, Ints]
    kind: Coded[str]
    member: Ints
    table: Ints
    entry: Ints
    problems: Coded[tuple[Problem, ...]]
    errors: tuple[Problem, ...] = ()
    notices: tuple[Problem, ...] = ()
    findings: Mapping[InputFinding, Bools] = field(default_factory=dict)
    force_rows: ForceRows | None = None
    column_uses: tuple[ColumnUse, ...] = ()
    sums: tuple[Sums, ...] = ()

    def __len__(self) -> int:
        return len(self.member)

    @property
    def project(self) -> str | None:
        return self.document.project

    def number(self, name: str) -> Floats:
        return self.numbers[name] if name in self.numbers else np.broadcast_to(np.nan, len(self))

    def column(self, name: str) -> Coded[Any]:
        return self.coded[name] if name in self.coded else Coded.filled(None, len(self))

    def origin(self, name: str) -> Ints:
        return self.origins[name] if name in self.origins else np.broadcast_to(np.int8(0), len(self))

    def rank(self, name: str) -> Ints:
        """Orders a field's sources as `origin` does, and puts a case's own value above its member's."""
        inherited = self.rows_of([table.inherited.get(name, []) for table in self.document.tables])
        rank: Ints = self.origin(name) + ((self.origin(name) == Origin.ROW) & ~inherited)
        return rank

    def rows_of(self, entries: Sequence[Sequence[int]]) -> Bools:
        """The rows that were read from these entries of each table."""
        rows = np.zeros(len(self), dtype=bool)
        for index, listed in enumerate(entries):
            if listed:
                rows |= (self.table == index) & np.isin(self.entry, listed)
        return rows

    def whole_members(self, rows: Bools | Ints) -> Bools:
        """All the rows of each member that has one of these."""
        return anywhere_in(self.member, rows)

    @property
    def is_whole(self) -> bool:
        """Whether every entry of the document is here, and not only some chosen members."""
        if counts := [sums.members for sums in self.sums if sums.members]:
            return bool(np.count_nonzero(np.bincount(self.member)) == counts[0])
        return all(
            np.bincount(self.entry[self.table == index], minlength=len(table.rows)).all()
            for index, table in enumerate(self.document.tables)
        )

    @property
    def is_sum(self) -> Bools:
        """The rows that are combinations of load cases."""
        is_sum = np.zeros(len(self), dtype=bool)
        for sums in self.sums:
            is_sum |= sums.formula.present()
        return is_sum

    def blanked(self, name: str, rows: Bools) -> Floats | Coded[Any]:
        """A field's column with nothing in these rows."""
        if name in self.numbers:
            return np.where(rows, np.nan, self.numbers[name])
        column = self.column(name)
        return Coded(np.where(rows, len(column.values), column.codes), [*column.values, None])

    def given(self, name: str) -> Bools:
        return ~np.isnan(self.numbers[name]) if name in self.numbers else self.column(name).present()

    def is_kind(self, kind: str) -> Bools:
        """The rows with this kind of section."""
        return np.array([value == kind for value in self.kind.values])[self.kind.codes]

    def section_inputs(self) -> SectionInputs:
        return SectionInputs(self.numbers, self.coded, self.units, np.arange(len(self)))

    def place(self, row: int, name: str | None = None) -> Place:
        """Where a row, or the value of one of its fields, was written."""
        if name in FORCES and (source := self.force_sources(np.array([row]))[0]):
            return source.place
        origin = self.origin(name)[row] if name else Origin.ROW
        if origin == Origin.COMMAND_LINE:
            return COMMAND_LINE
        if origin == Origin.SECTION and name and (section := self.named_section(row)):
            return section.place(name)
        for written in (name, *WRITTEN_IN.get(name, ())) if name and origin == Origin.DEFAULTS else ():
            if written in self.document.defaults:
                return self.document.defaults[written].place
        return self.document.tables[int(self.table[row])].place(int(self.entry[row]), name)

    def named_section(self, row: int) -> NamedSection | None:
        return self.document.sections.get(self.document.section_name(self.column("section")[row] or "") or "")

    def force_sources(self, rows: Ints) -> list[ForceSource | None]:
        """The export's row behind the loads of each of these rows."""
        return self.force_rows.take(rows).sources() if self.force_rows else [None] * len(rows)

    def identities(self, rows: Ints) -> list[Identity | None]:
        """The identity of each of these rows; None where the loads are not from an export."""
        if self.force_rows is None:
            return [None] * len(rows)
        entries = self.force_rows.identity[rows]
        found = iter(self.force_rows.identities.at(entries[entries >= 0]))
        return [next(found) if entry >= 0 else None for entry in entries.tolist()]

    def take(self, rows: Ints, shares: bool = False) -> Schedule:
        """These rows, in this order; a row may be repeated.

        With `shares`, a column of one value is read-only and takes no memory, which matters for millions of checks.
        """

        def taken(column: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
            if shares and len(column) and column.tobytes() == column[:1].tobytes() * len(column):
                return np.broadcast_to(column[0], len(rows))
            return column[rows]

        return replace(
            self,
            numbers={name: taken(column) for name, column in self.numbers.items()},
            coded={name: Coded(taken(column.codes), column.values) for name, column in self.coded.items()},
            origins={name: taken(column) for name, column in self.origins.items()},
            kind=self.kind.take(rows),
            member=self.member[rows],
            table=self.table[rows],
            entry=self.entry[rows],
            problems=self.problems.take(rows),
            findings={finding: applies[rows] for finding, applies in self.findings.items()},
            force_rows=self.force_rows and self.force_rows.take(rows),
            sums=tuple(sums.take(rows) for sums in self.sums),
        )

    def with_columns(
        self, columns: Mapping[str, Floats | Coded[Any]], origin: Origin = Origin.ROW
    ) -> Schedule:
        """A copy with whole columns replaced. The new values are not validated."""
        numbers, coded, origins = dict(self.numbers), dict(self.coded), dict(self.origins)
        for name, column in columns.items():
            if isinstance(column, Coded):
                coded[name], present = column, column.present()
            else:
                numbers[name], present = column, ~np.isnan(column)
            origins[name] = present * np.int8(origin)
        return replace(self, numbers=numbers, coded=coded, origins=origins)
