"""What the join needs to know of each row of a schedule: its kind of section, and its own loads."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from crackcli.core.columns import Bools
from crackcli.core.fields import FORCES, NO_MATCH, PARTS
from crackcli.core.problems import BadValueError
from crackcli.core.units import FOOT
from crackcli.loads.forces import ObjectKind
from crackcli.loads.grouping import repeats
from crackcli.methods import find_method
from crackcli.schedule.model import Origin, Schedule
from crackcli.sections.rectangle.section import needs_outline
from crackcli.sections.section import SLACK

_UNIT_WIDTHS = (1000, FOOT)
_TOTALS = [ObjectKind.FRAME, ObjectKind.PIER, ObjectKind.CUT]
_PER_LENGTH = [ObjectKind.CUT, ObjectKind.PER_LENGTH, ObjectKind.PLATE, ObjectKind.SHELL]
# Fields that may differ between the cases of one section.
_OF_A_CASE = (
    *FORCES,
    "case",
    "combination",
    "position",
    "notes",
    "checker",
    "decision",
    "comment",
    "review_stamp",
)


class ScheduleRows:
    """Arrays with an entry for each row. `is_spaced` marks a plain rectangle whose bars all have a spacing."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.is_panel, self.is_circle, self.is_polygon, self.is_shell = map(
            schedule.is_kind, ("panel", "circle", "polygon", "shell")
        )
        # These are analysed by their outline whatever their loads, so a second moment is never left out.
        self.is_outlined: Bools = (
            self.is_polygon
            | schedule.given("inner_diameter")
            | needs_outline(schedule.section_inputs()) & ~self.is_circle
        )
        self.is_faulty = schedule.problems.present()
        self.has_width = schedule.given("width") & (schedule.origin("width") != Origin.ABSENT)
        counted = sum(schedule.column(name).numbers(lambda layer: layer.counted, 0) for name in PARTS)
        self.is_spaced: Bools = schedule.is_kind("rectangle") & (counted == 0)
        self.is_spaced &= ~(self.is_outlined | schedule.given("flange_width"))
        self.takes_none = schedule.column("match").where(lambda text: text.casefold() == NO_MATCH)

    def method_takes(self, kind: str) -> Bools:
        """The rows whose method can check this kind of section."""

        def takes(name: str) -> bool:
            try:
                return kind in find_method(name).sections
            except BadValueError:
                return False

        return self.schedule.column("method").where(takes)

    def bends_along(self, axis: int) -> Bools:
        """The rows that check a shell's bending along its axis 1 (`axis` 0) or 2."""
        other_way = self.schedule.column("direction").where((("2", "y"), ("1", "x"))[axis].__contains__)
        bends: Bools = self.is_shell | ~self.is_panel & ~other_way
        return bends

    @cached_property
    def is_wide(self) -> Bools:
        """The sections that are wider than deep: a polygon overall, and any other by its `width`."""
        schedule = self.schedule
        excess = schedule.column("outline").numbers(lambda ring: np.subtract(*np.ptp(ring.items, axis=0)), 0)
        wide: Bools = (schedule.number("width") > schedule.number("height")) | (excess > SLACK)
        return wide

    @cached_property
    def has_bare_face(self) -> Bools:
        given = self.schedule.given
        bare: Bools = (given("bottom") != given("top")) | (given("bottom_x") != given("top_x"))
        return bare

    def loaded(self, least: Origin) -> Bools:
        """Rows that have a force other than 0, from the origin `least` or one that outranks it."""
        schedule, loaded = self.schedule, np.zeros(len(self.schedule), dtype=bool)
        for name in FORCES:
            loaded |= (np.abs(schedule.number(name)) > 0) & (schedule.origin(name) >= least)
        return loaded

    @cached_property
    def suits(self) -> Bools:
        """For each row and ObjectKind, whether the forces of such an object can load the row's section."""
        is_unit_wide = np.isclose(self.schedule.number("width")[:, None], _UNIT_WIDTHS).any(axis=1)
        suits = np.zeros((len(self.schedule), len(ObjectKind)), dtype=bool)
        suits[:, _TOTALS] |= (self.has_width | self.is_circle | self.is_polygon)[:, None]
        suits[:, _PER_LENGTH] |= (self.is_spaced | is_unit_wide)[:, None]
        suits[:, ObjectKind.SHELL] |= self.is_panel | self.is_shell
        suits[:, ObjectKind.PLATE] |= self.is_shell
        # A faulty row's kind of section is in doubt; it only keeps its forces from being listed as unmatched.
        suits[self.is_faulty] = True
        return suits

    def why_unsuited(self, row: int, kind: ObjectKind) -> str:
        if self.is_panel[row]:
            return "a panel needs the membrane forces of a shell: F11, F22 and F12"
        if self.is_shell[row]:
            return "a shell needs forces both ways: M11, M22 and M12, or F11, F22 and F12"
        if kind in _TOTALS:
            return "those are totals, so give this strip the width on which they act"
        return "those are per length, which suits a strip with bars at a spacing, a shell or a panel"

    @cached_property
    def takes_forces(self) -> Bools:
        """The rows that take the export's forces.

        These are a member's rows that have no loads of their own. If all its rows have loads, they are the
        first row of each distinct section.
        """
        schedule, member = self.schedule, self.schedule.member
        loaded = self.loaded(Origin.ROW)
        has_unloaded = (np.bincount(member, weights=~loaded) > 0)[member]
        taking: Bools = (~loaded | ~has_unloaded) & ~self.takes_none
        rows = np.flatnonzero(taking & loaded & ~self.is_faulty)
        columns = [
            *(column.codes[rows] for name, column in schedule.coded.items() if name not in _OF_A_CASE),
            *(
                np.unique(column[rows], return_inverse=True)[1]
                for name, column in schedule.numbers.items()
                if name not in _OF_A_CASE
            ),
        ]
        taking[rows] = repeats(member[rows], *columns) == 0
        return taking
