"""What a reader hands over: a file's values as written, with their places. Nothing is validated yet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from crackcli.core.fields import WRITTEN_IN
from crackcli.core.numerals import tidy
from crackcli.core.problems import Place, Problem
from crackcli.core.records import value_record
from crackcli.core.units import System
from crackcli.formats.cells import Cell, cell_text
from crackcli.schedule.load_plan import LoadPlan


@value_record
class Settings:
    """What the user said beside the file: --method, --set, --map, --sheet and --units, and a project file."""

    method: str | None = None
    defaults: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    sheets: Sequence[str] = ()
    units: System | None = None
    plan: LoadPlan = field(default_factory=LoadPlan)
    inherited: Inherited | None = None
    support_moments: str | None = None


@value_record
class Inherited:
    """What the project files above a schedule give it.

    `defaults` are weaker than the schedule's own, and `overrides`, from its entry's `set`, are stronger. In both,
    a later layer beats an earlier. `units` are those of its bare numbers if it states none, and `systems` has those
    of each project file, by its name.
    """

    defaults: Sequence[Mapping[str, Default]] = ()
    overrides: Sequence[Mapping[str, Default]] = ()
    sections: Mapping[str, NamedSection] = field(default_factory=dict)
    project: str | None = None
    units: System | None = None
    systems: Mapping[str, System] = field(default_factory=dict)


@dataclass(eq=False, repr=False)
class Column:
    """One cell for each row of its table.

    `unit` is from the header or unit row. A sheet's column has an `index`, counted from 1; a YAML
    column has the `lines` of its values. `sign` is what --map said is positive in the file; `cells` already
    have crackcli's signs. `is_ignored` marks a column that is left out at the user's word.
    """

    header: str
    cells: Sequence[Cell]
    unit: str | None = None
    index: int | None = None
    lines: Sequence[int] | None = None
    sign: str | None = None
    is_ignored: bool = False


class RowWarning(NamedTuple):
    """Something that was not read, and the entries of a table on whose verdicts it may bear."""

    problem: Problem
    entries: Sequence[int]


@dataclass(eq=False, repr=False)
class Table:
    """One row for each member and case. An *entry* counts these from 0; `rows` gives its line or row.

    `columns` are keyed by field name or `options.NAME`; `extras` are the user's own, kept as they are.
    `problems` make an error of every row, and `entry_problems` of one. By field, `inherited` lists the
    entries that take it from their member, `replaced` those whose new bars displace the member's, and
    `defaulted` those that take the default although their member's first row has a value. `titles` has for
    each entry any title or caption over it that speaks of cantilevers, and is empty if there is none.
    """

    file: str
    sheet: str | None
    rows: Sequence[int]
    columns: dict[str, Column]
    extras: list[Column] = field(default_factory=list)
    header_row: int | None = None
    unit_row: int | None = None
    decimal_comma: bool = False
    problems: list[Problem] = field(default_factory=list)
    entry_problems: dict[int, list[Problem]] = field(default_factory=dict)
    inherited: dict[str, list[int]] = field(default_factory=dict)
    replaced: dict[str, list[int]] = field(default_factory=dict)
    defaulted: dict[str, list[int]] = field(default_factory=dict)
    warnings: list[RowWarning] = field(default_factory=list)
    titles: Sequence[str | None] = ()

    def cells(self, field_name: str) -> Sequence[Cell]:
        """A field's cell for each entry. They are all None if the table has no such column."""
        return self.columns[field_name].cells if field_name in self.columns else [None] * len(self.rows)

    def refuse(self, entry: int, problem: Problem) -> None:
        """Make an error of one entry."""
        self.entry_problems.setdefault(entry, []).append(problem)

    def place(self, entry: int, field_name: str | None = None) -> Place:
        column = self.columns.get(field_name) if field_name else None
        if column is None and field_name in WRITTEN_IN:
            others = (self.columns[name] for name in WRITTEN_IN[field_name] if name in self.columns)
            column = next((other for other in others if other.cells[entry]), None)
        if column is None:
            return Place(self.file, self.sheet, self.rows[entry])
        row = (column.lines[entry] if column.lines else 0) or self.rows[entry]
        return Place(self.file, self.sheet, row, column.index)


class ColumnUse(NamedTuple):
    """How one column of a schedule or an export was read, for the user to see.

    `place` is its header's cell. `field` is None if the column was not read. `unit` is the one that its
    bare numbers were read in, and `sign` says what a positive force is, as "tension" or "hogging".
    `position` is where the column applies, if not at every position.
    """

    place: Place
    header: str
    field: str | None
    unit: str | None = None
    sign: str | None = None
    position: str | None = None

    @property
    def read_as(self) -> str:
        return " @ ".join(filter(None, (self.field, self.position))) or "not read"


@value_record
class Default:
    cell: Cell
    place: Place
    unit: str | None = None


class NamedSection(NamedTuple):
    """A set of fields that members share: one entry of a table whose `id` column holds such names."""

    table: Table
    entry: int

    def place(self, field_name: str = "id") -> Place:
        return self.table.place(self.entry, field_name)

    def fields(self) -> dict[str, Default]:
        return {
            name: Default(column.cells[self.entry], self.place(name), column.unit)
            for name, column in self.table.columns.items()
            if name != "id" and cell_text(column.cells[self.entry])
        }


@dataclass(eq=False, repr=False)
class Document:
    """One file, whose bytes are `content`.

    `settings` are those in force, including any that a checked workbook remembers. `problems` belong
    to no row and make the run an error; `notices` only inform (sheets read, unknown columns). `grids`
    holds all the cells of a workbook's sheets, by name. `remembers_support_moments` says that this run did not give
    that setting anew.
    """

    path: Path
    content: bytes
    tables: list[Table]
    settings: Settings = field(default_factory=Settings)
    project: str | None = None
    units: System | None = None
    defaults: dict[str, Default] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    grids: dict[str, list[list[Cell]]] = field(default_factory=dict, repr=False)
    sections: dict[str, NamedSection] = field(default_factory=dict)
    support_moments: Default | None = None
    remembers_support_moments: bool = False

    @cached_property
    def sha256(self) -> str:
        """Empty for a schedule that was never a file."""
        import hashlib

        return hashlib.sha256(self.content).hexdigest() if self.content else ""

    def section_name(self, written: str) -> str | None:
        """The section that a member names: exactly, or else the only one that differs in case or spaces alone."""
        if written in self.sections or not written:
            return written or None
        alike = [name for name in self.sections if tidy(name).casefold() == tidy(written).casefold()]
        return alike[0] if len(alike) == 1 else None

    plan: LoadPlan = field(default_factory=LoadPlan)

    @property
    def plan_in_force(self) -> LoadPlan:
        """The file's combinations and actions, with those of its project and of --combine on top."""
        return self.plan | self.settings.plan

    @property
    def section_tables(self) -> list[Table]:
        return list(dict.fromkeys(section.table for section in self.sections.values()))
