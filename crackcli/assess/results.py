"""The outcome of checking a schedule: columns for speed, and `Result` objects for convenience."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from crackcli.assess.detail_store import Filed
from crackcli.assess.ordering import severity, worst_first
from crackcli.core.columns import Bools, Coded, Floats, Ints, Runs, distinct
from crackcli.core.problems import Place, Problem, Unaccounted
from crackcli.core.records import record
from crackcli.core.units import System, shown_in
from crackcli.core.verdicts import Criterion, Status
from crackcli.schedule.model import ForceSource, Schedule

if TYPE_CHECKING:
    from crackcli.schedule.identity import Identity

Detail: TypeAlias = float | bool | str | None

OVER_LIMIT = "over-limit"
# The figures that only a shell has, with the units in which they are held.
SHELL_FIGURES = {"crack_angle": "°", "steel_stress_x": "MPa", "steel_stress_y": "MPa"}


class Remark(NamedTuple):
    """A warning or note on one result. `code` is stable, and `message` quotes that row's own figures."""

    code: str
    message: str


class Failure(NamedTuple):
    """One way in which a check fails, at either face. `degree` grows as it gets worse.

    That is the utilisation for `over-limit`, the concrete's tension over its strength for `no-bars`, and
    otherwise the steel's stress over its yield strength.
    """

    face: str | None
    code: str
    degree: float | None


class Failures(NamedTuple):
    """A Failure that several rows share. `degrees` has an entry for each of `rows`."""

    face: str | None
    code: str
    rows: Ints
    degrees: Floats


class Figure(NamedTuple):
    """A named quantity that a finding quotes, for each of its rows."""

    symbol: str
    values: Floats
    unit: str = ""


class StepValues(NamedTuple):
    """One step's values for several rows, to report as a detail. With `labels`, each is an index into them."""

    symbol: str
    values: Floats | Runs | Filed
    unit: str
    labels: Sequence[str | bool]

    def shown(self, at: Ints, units: System) -> list[Detail]:
        if self.labels:
            return [self.labels[int(code)] if code == code else None for code in self.values[at].tolist()]
        return list(nullable(self.values[at] * shown_in(self.unit, units)[0]))


@record
class Finding:
    """A note, warning, failure or error on some rows, with the status that it forces on them.

    Each of `figures` has a value for each of `rows`. `other_zone` names the zone that the finding concerns,
    if that is not the one that governs.
    """

    status: Status
    code: str
    words: str
    rows: Ints
    figures: tuple[Figure, ...] = ()
    field: str | None = None
    other_zone: str | None = None

    @property
    def message(self) -> str:
        return f"{self.other_zone}: {self.words}" if self.other_zone else self.words

    def only(self, keep: Bools) -> Finding:
        figures = tuple(figure._replace(values=figure.values[keep]) for figure in self.figures)
        return replace(self, rows=self.rows[keep], figures=figures)

    def messages(self, at: Ints, units: System) -> list[str]:
        """The message for each of `rows[at]`, with that row's own figures."""
        if not self.figures:
            return [self.message] * len(at)
        quoted = []
        for figure in self.figures:
            scale, unit = shown_in(figure.unit, units)
            values = (figure.values[at] * scale).tolist()
            quoted.append([f"{figure.symbol} = {float(f'{v:.4g}'):g} {unit}".rstrip() for v in values])
        return [f"{self.message} ({', '.join(parts)})" for parts in zip(*quoted, strict=True)]


def rows_having(code: str, findings: Sequence[Finding], size: int) -> Bools:
    found = np.zeros(size, dtype=bool)
    for finding in findings:
        if finding.code == code:
            found[finding.rows] = True
    return found


@dataclass(frozen=True)
class Review:
    """What a checker wrote beside a row. If it is `stale`, `stale_because` says why it no longer counts."""

    checker: str | None = None
    decision: str | None = None
    comment: str | None = None
    stale: bool = False
    stamp: str | None = None
    stale_because: str | None = None

    @property
    def is_open(self) -> bool:
        """The checker has said something other than `accepted`."""
        return self.decision is not None and self.decision.strip().casefold() != "accepted"


@dataclass(slots=True)
class Result:
    """One member under one load case, at its governing face. None means that a figure does not apply.

    `crack_width`, `crack_spacing` and `neutral_axis` are in mm, and `steel_stress` in MPa; in US results they
    are in inches and ksi. `value` and `limit` are in the unit of the `criterion`, and `utilisation` is the
    one over the other. `reason` says why the status is not `pass`. `warnings` include the causes of a failure
    other than the limit itself, such as yield. A shell has the stresses in both sets of bars at its face, and
    `crack_angle`, in degrees from the x bars to the normal of the crack.
    """

    id: str | None
    case: str | None
    method: str | None
    face: str | None
    status: str
    criterion: str | None
    value: float | None
    limit: float | None
    utilisation: float | None
    crack_width: float | None
    crack_spacing: float | None
    steel_stress: float | None
    neutral_axis: float | None
    details: dict[str, Detail]
    warnings: list[Remark]
    notes: list[Remark]
    problems: list[Problem]
    reason: str | None
    review: Review | None
    source: Place
    force_source: ForceSource | None = None
    failures: tuple[Failure, ...] = ()
    identity: Identity | None = None
    zone: str | None = None
    crack_angle: float | None = None
    steel_stress_x: float | None = None
    steel_stress_y: float | None = None

    @property
    def error(self) -> str | None:
        return "\n".join(map(str, self.problems)) or None


def faces_or_zones(results: Results, rows: Ints) -> Coded[str]:
    """The face of each of these rows, or its zone where that says more, as "top left corner" does."""
    faces, zones = results.face, results.zone
    words = [
        face if zone is None or zone == f"{face} face" or zone.startswith("whole ") else zone
        for face in faces.values
        for zone in zones.values
    ]
    return Coded(faces.codes[rows].astype(np.int32) * len(zones.values) + zones.codes[rows], words)


def nullable(values: Floats) -> list[float | None]:
    """The numbers as a list, with None for any that is not finite."""
    boxed = values.astype(object)
    boxed[~np.isfinite(values)] = None
    return boxed.tolist()  # type: ignore[no-any-return]


def criterion_unit(criterion: Criterion, units: System) -> tuple[float, str]:
    """Multiplier and unit name that show a criterion's value and limit."""
    if criterion is not Criterion.Z:
        return shown_in(criterion.unit, units)
    # The codes state z in N/mm and kip/in, not in the units of a membrane force.
    scale = shown_in("N", units)[0] / shown_in("mm", units)[0]
    return (scale, "kip/in") if units is System.US else (1, "N/mm")


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """One row for each row of `schedule`. Arrays are in N, mm and MPa, and NaN where they do not apply.

    Indexing and iterating give `Result` objects in `units`. The details of row `i` are at
    `position[i]` in the figures `blocks[block[i]]`; block -1 has none. `failing_faces` marks the rows
    where each face fails, whether or not it governs.
    """

    schedule: Schedule
    units: System
    status: Ints
    method: Coded[str]
    face: Coded[str]
    zone: Coded[str]
    criterion: Coded[Criterion]
    value: Floats
    limit: Floats
    utilisation: Floats
    crack_width: Floats
    crack_spacing: Floats
    steel_stress: Floats
    neutral_axis: Floats
    crack_angle: Floats
    steel_stress_x: Floats
    steel_stress_y: Floats
    failing_faces: Mapping[str | None, Bools]
    findings: Sequence[Finding]
    blocks: Sequence[Sequence[StepValues]]
    block: Ints
    position: Ints
    errors: tuple[Problem, ...] = ()
    unused: tuple[Unaccounted, ...] = ()
    failures: Sequence[Failures] = ()
    reviews: Mapping[int, Review] = field(default_factory=dict)
    # The rows in which stresses are checked, and cracks are not.
    beside_cracks: Bools | None = None

    def __len__(self) -> int:
        return len(self.status)

    def __getitem__(self, row: int) -> Result:
        return self.rows(np.array([range(len(self))[row]]))[0]

    def __iter__(self) -> Iterator[Result]:
        for start in range(0, len(self), 10_000):
            yield from self.rows(np.arange(start, min(start + 10_000, len(self))))

    @cached_property
    def summary(self) -> dict[str, int]:
        """Counts of members, of checks, and of checks by status."""
        counts = np.bincount(self.status, minlength=len(Status))
        sizes = {"members": len(self.governing), "checks": len(self)}
        return sizes | {status.word: int(counts[status]) for status in Status}

    @property
    def unaccounted(self) -> list[Problem]:
        """What was given and not used: by the readers, and then (`unused`) by the members' methods."""
        return [
            *(notice for notice in self.schedule.notices if isinstance(notice, Unaccounted)),
            *self.unused,
        ]

    @cached_property
    def governing(self) -> Ints:
        """Each member's worst row, worst member first: by status, then utilisation."""
        return self.governing_among(np.arange(len(self)))

    def governing_among(self, rows: Ints, groups: Ints | None = None) -> Ints:
        """The worst of `rows` in each member, worst first.

        `groups` gives every row of the results a group number, to use in place of its member.
        """
        groups = self.schedule.member if groups is None else groups
        # Only the rows with their group's worst status, and then its greatest severity, need sorting.
        for rank in (self.status.__getitem__, self.severity):
            ranks, of_row = rank(rows), groups[rows]
            highest = np.full(of_row.max(initial=0) + 1, ranks.min(initial=0))
            np.maximum.at(highest, of_row, ranks)
            rows = rows[ranks == highest[of_row]]
        order = self.worst_first(rows)
        _, first = np.unique(groups[order], return_index=True)
        return order[np.sort(first)]

    def worst_first(self, rows: Ints) -> Ints:
        if self.beside_cracks is not None:
            # Stresses within their limits have one severity, so they go in order of use, after any width.
            used = np.where(self.beside_cracks[rows], self.utilisation[rows], np.inf)
            rows = rows[np.argsort(-used, kind="stable")]
        return rows[worst_first(self.status[rows], self.severity(rows))]

    def severity(self, rows: Ints) -> Floats:
        ranks, fails = self.utilisation[rows], self.status[rows] == Status.FAIL
        unknown = np.flatnonzero(np.isnan(ranks))
        ranks[unknown] = severity(ranks[unknown], fails[unknown])
        if self.beside_cracks is not None:
            # A stress within its limit does not hide the member's crack width.
            ranks[self.beside_cracks[rows] & ~fails] = 0
        return ranks

    def having(self, code: str) -> Bools:
        """The rows that have a finding with this code."""
        return rows_having(code, self.findings, len(self))

    def all_problems(self) -> list[Problem]:
        """Why anything was not checked: the file's own errors, then each row's."""
        unchecked = self.rows(np.flatnonzero(self.status == Status.ERROR))
        return list(
            dict.fromkeys([*self.errors, *(problem for row in unchecked for problem in row.problems)])
        )

    def shown_criteria(self, rows: Ints) -> tuple[Floats, Floats]:
        """Value and limit of these rows in the results' units."""
        scale = self.criterion.take(rows).numbers(lambda criterion: criterion_unit(criterion, self.units)[0])
        return self.value[rows] * scale, self.limit[rows] * scale

    def findings_of(self, rows: Ints, least: Status = Status.PASS) -> Iterator[tuple[int, Finding, str]]:
        """Each finding on these distinct rows: the row's index in `rows`, the finding, and its message there."""
        index = np.full(len(self), -1, dtype=np.int32)
        index[rows] = np.arange(len(rows))
        for finding in self.findings:
            if finding.status >= least:
                targets, at = _wanted(index[finding.rows])
                for target, message in zip(targets, finding.messages(at, self.units), strict=True):
                    yield target, finding, message

    def failures_of(self, rows: Ints) -> Iterator[tuple[int, Failure]]:
        """Each failure of these distinct rows, with the row's index in `rows`."""
        index = np.full(len(self), -1, dtype=np.int32)
        index[rows] = np.where(self.status[rows] == Status.FAIL, np.arange(len(rows)), -1)
        for face, code, failing, degrees in self.failures:
            targets, at = _wanted(index[failing])
            for target, degree in zip(targets, nullable(degrees[at]), strict=True):
                yield target, Failure(face, code, degree)

    def reasons(self, rows: Ints) -> list[str | None]:
        """Why each of these distinct rows is not a plain pass, gravest cause first."""
        causes: dict[int, list[tuple[int, str]]] = {}
        problems = self.schedule.problems.take(rows)
        for index in np.flatnonzero(problems.present()).tolist():
            causes[index] = [(Status.ERROR, problem.message) for problem in problems[index] or ()]
        for index, finding, message in self.findings_of(rows, Status.WARN):
            causes.setdefault(index, []).append((finding.status, message))
        reasons: list[str | None] = [None] * len(rows)
        for index, found in causes.items():
            reasons[index] = "; ".join(message for _, message in sorted(found, key=lambda cause: -cause[0]))
        return reasons

    def details(self, rows: Ints) -> list[dict[str, Detail]]:
        """The method's named steps for each of these rows."""
        details: list[dict[str, Detail]] = [{} for _ in range(len(rows))]
        blocks = self.block[rows]
        for block in distinct(blocks[blocks >= 0]):
            targets = np.flatnonzero(blocks == block)
            figures, at = self.blocks[block], self.position[rows[targets]]
            symbols = [figure.symbol for figure in figures]
            values = zip(*(figure.shown(at, self.units) for figure in figures), strict=True)
            for target, row_values in zip(targets.tolist(), values, strict=False):
                details[target] = dict(zip(symbols, row_values, strict=True))
        return details

    def rows(self, rows: Ints) -> list[Result]:
        """These distinct rows as objects. For many rows, the columns are much faster."""
        schedule = self.schedule
        length, stress = shown_in("mm", self.units)[0], shown_in("MPa", self.units)[0]
        value, limit = self.shown_criteria(rows)
        words = [status.word for status in Status]
        numbers = rows.tolist()
        tables = schedule.document.tables
        sources = zip(schedule.table[rows].tolist(), schedule.entry[rows].tolist(), strict=True)
        results = list(
            map(
                Result,
                schedule.column("id").take(rows).tolist(),
                schedule.column("case").take(rows).tolist(),
                self.method.take(rows).tolist(),
                self.face.take(rows).tolist(),
                [words[status] for status in self.status[rows].tolist()],
                [criterion and criterion.value for criterion in self.criterion.take(rows).tolist()],
                nullable(value),
                nullable(limit),
                nullable(self.utilisation[rows]),
                nullable(self.crack_width[rows] * length),
                nullable(self.crack_spacing[rows] * length),
                nullable(self.steel_stress[rows] * stress),
                nullable(self.neutral_axis[rows] * length),
                self.details(rows),
                [[] for _ in numbers],
                [[] for _ in numbers],
                [list(problems or ()) for problems in schedule.problems.take(rows).tolist()],
                self.reasons(rows),
                [self.reviews.get(row) for row in numbers],
                [tables[table].place(entry) for table, entry in sources],
                schedule.force_sources(rows),
                [()] * len(rows),
                schedule.identities(rows),
            )
        )
        for result, zone in zip(results, self.zone.take(rows).tolist(), strict=True):
            result.zone = zone
        shells = np.flatnonzero(np.isfinite(self.crack_angle[rows]))
        for name, unit in SHELL_FIGURES.items():
            figures = getattr(self, name)[rows[shells]] * shown_in(unit, self.units)[0]
            for index, figure in zip(shells.tolist(), figures.tolist(), strict=True):
                setattr(results[index], name, figure)
        for index, finding, message in self.findings_of(rows):
            result = results[index]
            if finding.status is Status.ERROR:
                place = schedule.place(numbers[index], finding.field)
                result.problems.append(Problem(finding.code, message, place, result.id, finding.field))
            elif finding.status is Status.PASS:
                result.notes.append(Remark(finding.code, message))
            elif finding.code != OVER_LIMIT:
                result.warnings.append(Remark(finding.code, message))
        for index, failure in self.failures_of(rows):
            results[index].failures += (failure,)
        return results


def _wanted(indices: Ints) -> tuple[list[int], Ints]:
    """The indices that are not -1, and where they stand."""
    at = np.flatnonzero(indices >= 0)
    return indices[at].tolist(), at
