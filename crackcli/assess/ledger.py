"""Collects numbers and findings while a schedule is checked."""

from __future__ import annotations

import numpy as np

from crackcli.assess.detail_store import DetailStore
from crackcli.assess.results import SHELL_FIGURES, Failures, Figure, Finding, Results, StepValues, rows_having
from crackcli.core.columns import Bools, Coded, Floats, Ints
from crackcli.core.problems import Unaccounted
from crackcli.core.units import System
from crackcli.core.verdicts import Criterion, Status
from crackcli.schedule.model import Schedule

FACES = (None, "bottom", "top")
CRITERIA = (None, *Criterion)
UNUSED = "unused-field"
_NUMBERS = ("value", "limit", "utilisation", "crack_width", "crack_spacing", "steel_stress", "neutral_axis")
_OF_NO_CRACK = ("no-tension", "uncracked")


class Ledger:
    """The results of a check while they are still being written. Arrays have an entry for each schedule row."""

    def __init__(self, schedule: Schedule) -> None:
        size = len(schedule)
        self.schedule = schedule
        self.status: Ints = schedule.problems.present() * np.int8(Status.ERROR)
        self.method: Coded[str] = schedule.column("method")
        self.face, self.criterion = np.zeros((2, size), dtype=np.int8)
        self.zone = np.zeros(size, dtype=np.int16)
        self._zone_codes: dict[str | None, int] = {None: 0}
        self.failing_faces = {face: np.zeros(size, dtype=bool) for face in FACES}
        self.numbers = {name: np.full(size, np.nan) for name in _NUMBERS}
        # Only shells have these, so other schedules share one array of blanks.
        blanks, has_shells = np.full(size, np.nan), schedule.is_kind("shell").any()
        self.numbers |= {name: blanks.copy() if has_shells else blanks for name in SHELL_FIGURES}
        self.findings: list[Finding] = []
        self.unused: list[Unaccounted] = []
        self.failures: list[Failures] = []
        # By field or option, the rows that give it and whose method does not read it.
        self.passed_over: dict[str, Bools] = {}
        self.blocks: list[list[StepValues]] = []
        self.store = DetailStore(size)
        self.block, self.position = np.full((2, size), -1, dtype=np.int32)
        self.judged = np.zeros(size, dtype=bool)
        self.beside_cracks = np.zeros(size, dtype=bool)
        for finding, applies in schedule.findings.items():
            self.add_finding(finding.status, finding.code, finding.message, np.flatnonzero(applies))

    def add_finding(
        self,
        status: Status,
        code: str,
        message: str,
        rows: Ints,
        figures: tuple[Figure, ...] = (),
        field: str | None = None,
        other_zone: str | None = None,
    ) -> None:
        """Record a finding on these rows, and raise their status to at least `status`."""
        if len(rows):
            self.findings.append(
                Finding(status, code, message, rows.astype(np.int32), figures, field, other_zone)
            )
            if code == UNUSED and field:
                self.pass_over(field, rows)
            if status is not Status.PASS:
                self.status[rows] = np.maximum(self.status[rows], status)

    def having(self, code: str) -> Bools:
        return rows_having(code, self.findings, len(self.schedule))

    def zone_code(self, name: str | None) -> int:
        return self._zone_codes.setdefault(name, len(self._zone_codes))

    def grade(self, face: str | None, code: str, rows: Ints, degrees: Floats) -> None:
        """Record how badly these rows fail, so that a later run can tell whether they have got worse."""
        if len(rows):
            self.failures.append(Failures(face, code, rows.astype(np.int32), degrees))

    def pass_over(self, name: str, rows: Ints) -> None:
        """Record that these rows give a field or option which their method does not read."""
        if len(rows):
            self.passed_over.setdefault(name, np.zeros(len(self.schedule), dtype=bool))[rows] = True

    def refuse(self, code: str, message: str, rows: Ints, field: str | None = None) -> None:
        """Make these rows errors. `field` names the cell to point at."""
        self.add_finding(Status.ERROR, code, message, rows, field=field)

    def sound(self, rows: Ints) -> Ints:
        """Those of `rows` that are not errors."""
        # For many rows it is quicker to see that there is no error at all than to look each up.
        if len(rows) > len(self.status) // 100 and self.status.max() < Status.ERROR:
            return rows
        return rows.compress(self.status[rows] != Status.ERROR)

    def _blank_false_zeros(self) -> None:
        """Blank any 0 that rests on a missing load."""
        utilisation = self.numbers["utilisation"]
        for finding, applies in self.schedule.findings.items():
            if finding.omits_load and (unchecked := applies & (utilisation == 0)).any():
                for name in self.numbers.keys() - {"limit"}:
                    self.numbers[name][unchecked] = np.nan
                self.face[unchecked], self.zone[unchecked], self.block[unchecked] = 0, 0, -1
                self.findings = [
                    found.only(~unchecked[found.rows]) if found.code in _OF_NO_CRACK else found
                    for found in self.findings
                ]
                self.findings = [found for found in self.findings if len(found.rows)]

    def results(self, units: System) -> Results:
        # The last guard against a false pass: every row is either judged or an error.
        self.refuse("not-calculated", "the row was not checked", self.sound(np.flatnonzero(~self.judged)))
        self._blank_false_zeros()
        errors = np.flatnonzero(self.status == Status.ERROR)
        for values in self.numbers.values():
            values[errors] = np.nan
        self.face[errors], self.zone[errors], self.block[errors] = 0, 0, -1
        return Results(
            schedule=self.schedule,
            units=units,
            status=self.status,
            method=self.method,
            face=Coded(self.face, FACES),
            zone=Coded(self.zone, list(self._zone_codes)),
            criterion=Coded(self.criterion, CRITERIA),
            failing_faces=self.failing_faces,
            findings=self.findings,
            blocks=self.blocks,
            block=self.block,
            position=self.position,
            errors=self.schedule.errors,
            unused=tuple(self.unused),
            failures=self.failures,
            reviews={},
            beside_cracks=self.beside_cracks,
            **self.numbers,
        )
