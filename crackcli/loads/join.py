"""Members and forces to an ordinary Schedule, with a row for each member, case and station."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from crackcli.core.columns import Bools, Coded, Floats, Ints, ranges
from crackcli.core.fields import FORCES, NO_MATCH
from crackcli.core.problems import Problem, Unaccounted, listed
from crackcli.core.verdicts import Status
from crackcli.loads.actions import SLIGHT_MOMENT, SectionLoads, loads_of
from crackcli.loads.case_names import identify
from crackcli.loads.combinations.exported import is_wanted
from crackcli.loads.envelopes import ONE_BOUND
from crackcli.loads.forces import Forces
from crackcli.loads.grouping import combined
from crackcli.loads.matching import Matches, match_members
from crackcli.loads.schedule_rows import ScheduleRows
from crackcli.loads.unmatched import unmatched_notices
from crackcli.schedule.identity import AT, CheckNames, Identities
from crackcli.schedule.model import ForceRows, InputFinding, Origin, Schedule
from crackcli.sections.rectangle.section import Rectangle

T = TypeVar("T")

ENVELOPE = InputFinding(
    Status.PASS,
    "envelope",
    "the forces of a Max/Min envelope need not act together, so each moment is also checked 'paired' with the "
    "greater tension",
)
PAIRED = InputFinding(
    Status.PASS,
    "envelope-pairing",
    "a 'paired' check joins an envelope's unfavourable forces, and may be worse than any one combination",
)
SEVERAL_KINDS = InputFinding(
    Status.WARN,
    "several-kinds",
    "the label is that of two kinds of object, and both are checked with this section; choose with match: "
    "KIND:LABEL, where KIND is frame, pier, strip or shell",
)
MISSING_CASE = InputFinding(
    Status.WARN, "missing-case", "the export lacks a chosen case for it, which its neighbours have"
)
SEVERAL_STOREYS = InputFinding(
    Status.PASS,
    "several-storeys",
    "the label is on several storeys, and all are checked with this section; choose with match: STOREY/LABEL",
)
OWN_LOADS = InputFinding(
    Status.PASS, "own-loads", "the schedule's own loads are checked as a case, and not added to the export's"
)
ONLY_OWN_LOADS = InputFinding(
    Status.WARN,
    "no-forces",
    f"the export has no forces for it, so only its own loads are checked; if that is meant, write match: {NO_MATCH}",
)
IDLE_PATTERN = InputFinding(
    Status.WARN, "idle-pattern", "a pattern of its match finds no forces, so a part may be unchecked"
)


def join(schedule: Schedule, forces: Forces) -> Schedule:
    """The schedule, built without needing loads, with a row for each force row that its members take."""
    schedule_rows = ScheduleRows(schedule)
    matches = match_members(schedule_rows, forces)
    forces.taken.update(matches.objects.tolist())
    along = [set(matches.objects[schedule_rows.bends_along(axis)[matches.rows]].tolist()) for axis in (0, 1)]
    for gathered, taken in zip(forces.taken_along, along, strict=True):
        gathered.update(taken)
    notices = [
        *(notice for notice in schedule.notices if notice.code != "repeated-case"),
        *forces.notices,
        *_idle_patterns(schedule, matches),
        *_missing_cases(schedule, forces, matches),
        *unmatched_notices(forces, matches.objects.tolist(), along),
    ]
    joined = _Joiner(schedule_rows, forces, matches).schedule()
    return replace(
        joined,
        errors=(*schedule.errors, *forces.errors),
        notices=tuple(notices),
        column_uses=(*schedule.column_uses, *forces.column_uses),
    )


def _missing_cases(schedule: Schedule, forces: Forces, matches: Matches) -> Iterator[Problem]:
    lacking: dict[int, list[int]] = {}
    for at in np.flatnonzero(np.isin(matches.objects, list(forces.cases_lacking))).tolist():
        lacking.setdefault(int(matches.rows[at]), []).append(int(matches.objects[at]))
    for row, items in lacking.items():
        cases = listed(dict.fromkeys(case for item in items for case in forces.cases_lacking[item]))
        labels = listed(forces.objects.values[item] for item in items)
        message = f"{forces.files} has no rows of {cases} for {labels}, though it has for others"
        yield Unaccounted(MISSING_CASE.code, message, schedule.place(row), schedule.column("id")[row])


def _idle_patterns(schedule: Schedule, matches: Matches) -> Iterator[Problem]:
    for row, patterns in matches.idle.items():
        message = f"match finds no forces for {listed(map(repr, patterns))}"
        yield Problem(
            IDLE_PATTERN.code, message, schedule.place(row, "match"), schedule.column("id")[row], "match"
        )


def _pairs(schedule_rows: ScheduleRows, forces: Forces, matches: Matches) -> tuple[Ints, Ints]:
    """Each row of the schedule with each row of forces that it takes."""
    sound = ~schedule_rows.is_faulty[matches.rows]
    objects, codes = matches.objects[sound], forces.objects.codes
    counts = np.bincount(codes, minlength=len(forces.objects.values))
    starts = np.cumsum(counts) - counts
    rows = np.argsort(codes, kind="stable")[ranges(starts[objects], counts[objects])]
    members = np.repeat(matches.rows[sound].astype(np.intp), counts[objects])
    if forces.rows.sums:
        wanted = is_wanted(schedule_rows.schedule, members, forces.rows.sums.formula.take(rows))
        members, rows = members[wanted], rows[wanted]
    return members, rows


class _Joiner:
    """Builds the joined schedule from two lists of rows, which `order` puts back in the schedule's order.

    `own` are the schedule's rows that stay as they are: those with loads of their own, or with an error.
    The others are the new checks, of which check `i` joins schedule row `members[i]` to force row `rows[i]`.
    """

    def __init__(self, schedule_rows: ScheduleRows, forces: Forces, matches: Matches) -> None:
        self.schedule_rows, self.forces, self.matches = schedule_rows, forces, matches
        self.source = schedule_rows.schedule
        self.failed = self._among(list(matches.failures))
        self.loaded = schedule_rows.loaded(Origin.DEFAULTS)
        self.own = np.flatnonzero(
            self.failed | self.loaded | schedule_rows.is_faulty | schedule_rows.takes_none
        )
        members, rows = _pairs(schedule_rows, forces, matches)
        self.loads: Sequence[SectionLoads] = list(loads_of(schedule_rows, forces, members, rows))
        pairs = np.concatenate([part.at for part in self.loads])
        self.members, self.rows = members[pairs], rows[pairs]
        is_paired = np.repeat([part.is_paired for part in self.loads], [len(part.at) for part in self.loads])
        self.paired_row = forces.envelopes.paired_row[self.rows]
        self.paired_row[is_paired] = forces.rows.row[forces.envelopes.other[self.rows[is_paired]]]
        places = np.concatenate([np.full(len(self.own), -1), pairs])
        self.order = np.lexsort((places, np.concatenate([self.own, self.members])))

    def _among(self, rows: list[int]) -> Bools:
        among = np.zeros(len(self.source), dtype=bool)
        among[rows] = True
        return among

    def merged(self, own: Any, checks: Any) -> Any:
        """A column of the result. Either part may be one value for all its rows."""
        parts = np.broadcast_to(own, len(self.own)), np.broadcast_to(checks, len(self.rows))
        return np.concatenate(parts)[self.order]

    def merged_coded(self, own: Coded[T], checks: Coded[T]) -> Coded[T]:
        return Coded(self.merged(own.codes, checks.codes + len(own.values)), [*own.values, *checks.values])

    def schedule(self) -> Schedule:
        source, forces, rows = self.source, self.forces, self.rows
        (identity, identities), own_names = self._identify(), self._own_names()
        names = Coded(
            self.merged(own_names.codes, identity + len(own_names.values)),
            CheckNames(own_names.values, identities),
        )
        joined = source.take(self.merged(self.own, self.members), shares=True)
        numbers, origins = dict(joined.numbers), dict(joined.origins)
        origins["case"] = self.merged(source.origin("case")[self.own], np.int8(Origin.ROW))
        for name in FORCES:
            if name in numbers or any(name in part.values and len(part.at) for part in self.loads):
                values = self._load(name)
                numbers[name] = self.merged(source.number(name)[self.own], values)
                origins[name] = self.merged(
                    source.origin(name)[self.own], ~np.isnan(values) * np.int8(Origin.ROW)
                )
        problems, excused = self._own_problems()
        findings = dict(joined.findings)
        for finding, of_own, of_checks in self._findings(excused):
            if np.any(of_own) or np.any(of_checks):
                findings[finding] = findings.get(finding, False) | self.merged(of_own, of_checks)
        has_slight = any(SLIGHT_MOMENT in part.values for part in self.loads)
        force_rows = ForceRows(
            [table.place for table in forces.tables],
            forces.sha256,
            self.merged(np.int32(-1), forces.rows.table[rows]),
            self.merged(np.int32(0), forces.rows.row[rows]),
            self.merged(np.int32(0), self.paired_row),
            self.merged(np.int32(-1), identity),
            identities,
            self.merged(np.int32(-1), rows.astype(np.int32)),
            forces,
            self.merged(np.nan, self._load(SLIGHT_MOMENT)) if has_slight else None,
        )
        is_own = self.merged(True, False)
        sums = [own.only(is_own) for own in joined.sums]
        if forces.rows.sums:
            sums.append(forces.rows.sums.take(self.merged(np.int32(0), rows)).only(~is_own))
        coded = {**joined.coded, "case": names}
        if "combination" in coded or "combination" in forces.rows.labels:
            coded["combination"] = self.merged_coded(
                source.column("combination").take(self.own), self._labels()
            )
            origins["combination"] = coded["combination"].present() * np.int8(Origin.ROW)
        return replace(
            joined,
            numbers=numbers,
            origins=origins,
            coded=coded,
            sums=tuple(sums),
            problems=self.merged_coded(problems, self._faults()),
            findings=findings,
            force_rows=force_rows,
        )

    def _labels(self) -> Coded[str]:
        """A check has its case's label, or else its member's, unless that is of the member's own loads."""
        source, exported = self.source, self.forces.rows.label("combination").take(self.rows)
        is_own = source.origin("combination") == Origin.ROW
        written = source.blanked("combination", is_own & (self.loaded | source.is_sum))
        assert isinstance(written, Coded)
        codes = np.where(
            exported.present(), exported.codes + len(written.values), written.codes[self.members]
        )
        return Coded(codes, [*written.values, *exported.values])

    def _load(self, name: str) -> Floats:
        return np.concatenate(
            [np.broadcast_to(part.values.get(name, np.nan), len(part.at)) for part in self.loads]
        )

    def _identify(self) -> tuple[Ints, Identities]:
        """A row of the schedule lends its case's name to its checks, unless that only names its own loads."""
        source, schedule_rows = self.source, self.schedule_rows
        is_one_of_several = (np.bincount(source.member, weights=schedule_rows.takes_forces) > 1)[
            source.member
        ]
        cases = source.column("case")
        lends = is_one_of_several | ~schedule_rows.loaded(Origin.ROW)
        prefixes = Coded(np.where(lends, cases.codes + 1, 0), [None, *cases.values])
        parts = np.repeat(np.arange(len(self.loads), dtype=np.int8), [len(part.at) for part in self.loads])
        details = Coded.of(part.name or None for part in self.loads).take(parts)
        return identify(source, self.forces, prefixes, self.members, self.rows, details, self.paired_row > 0)

    def _own_names(self) -> Coded[str]:
        """Own loads must not take a name that the export gives."""
        cases = self.source.column("case").take(self.own).tolist()
        return Coded.of(f"{case} (own)" if case and AT in case else case for case in cases)

    def _own_problems(self) -> tuple[Coded[tuple[Problem, ...]], Bools]:
        """The problems of the own rows, and the rows whose lack of forces is only a warning, as they have loads."""
        source, schedule_rows = self.source, self.schedule_rows
        excused = self.failed & schedule_rows.loaded(Origin.ROW) & ~source.given("match")
        problems = source.problems.take(self.own).tolist()
        for at in np.flatnonzero((self.failed & ~schedule_rows.is_faulty)[self.own]).tolist():
            row = int(self.own[at])
            code, message = self.matches.failures[row]
            excused[row] &= code == ONLY_OWN_LOADS.code
            if not excused[row]:
                field = "match" if source.column("match")[row] else "id"
                problems[at] = (
                    Problem(code, message, source.place(row, field), source.column("id")[row], field),
                )
        return Coded(np.arange(len(problems), dtype=np.int32), problems), excused

    def _faults(self) -> Coded[tuple[Problem, ...]]:
        faults, ids = self.forces.rows.faults.take(self.rows), self.source.column("id").take(self.members)
        if (excess := self._excess_bars()).codes.any():
            faults = combined(lambda fault, other: fault or other, faults, excess)
        if not faults.present().any():
            return Coded.filled(None, len(faults))
        return combined(lambda fault, member: fault and (replace(fault, member=member),), faults, ids)

    def _excess_bars(self) -> Coded[Problem]:
        """Under a minor moment a rectangle is analysed bar by bar, which limits how many it may have."""
        source, problems = self.source, list[Problem | None]([None])
        is_bent = (abs(self._load("minor_moment")) > 0) & source.is_kind("rectangle")[self.members]
        codes, bent = (
            np.zeros(len(source), dtype=np.int32),
            np.flatnonzero(np.bincount(self.members[is_bent])),
        )
        for misfit in Rectangle(source.section_inputs().of_rows(bent)).excess_bars(
            np.ones(len(bent), dtype=bool)
        ):
            for row in bent[misfit.rows].tolist():
                codes[row], message = len(problems), f"{misfit.message} under the export's two moments"
                problems.append(
                    Problem(misfit.code, message, source.place(row, misfit.field), field=misfit.field)
                )
        return Coded(codes[self.members] * is_bent, problems)

    def _findings(self, excused: Bools) -> Iterator[tuple[InputFinding, Bools | bool, Bools | bool]]:
        """Each finding, with where it applies among the own rows and among the checks."""
        forces, rows, own = self.forces, self.rows, self.own
        yield ONLY_OWN_LOADS, excused[own], False
        yield OWN_LOADS, (self.loaded & ~self.failed & ~self.schedule_rows.takes_none)[own], False
        yield IDLE_PATTERN, False, self._among(list(self.matches.idle))[self.members]
        yield SEVERAL_STOREYS, False, self.matches.spans_storeys[self.members]
        yield SEVERAL_KINDS, False, self.matches.spans_kinds[self.members]
        if forces.cases_lacking:
            yield MISSING_CASE, False, np.isin(forces.objects.codes, list(forces.cases_lacking))[rows]
        for finding, applies in forces.findings.items():
            yield finding, False, applies[rows]
        is_paired = self.paired_row > 0
        yield ENVELOPE, False, forces.envelopes.is_bound[rows] & ~is_paired
        yield PAIRED, False, is_paired
        yield ONE_BOUND, False, forces.envelopes.lacks_other_bound[rows]
        for finding in dict.fromkeys(finding for table in forces.tables for finding in table.findings):
            of_tables = np.array([finding in table.findings for table in forces.tables])
            yield finding, False, of_tables[forces.rows.table[rows]]
        for finding in dict.fromkeys(finding for part in self.loads for finding in part.findings):
            parts = [np.broadcast_to(part.findings.get(finding, False), len(part.at)) for part in self.loads]
            yield finding, False, np.concatenate(parts)
