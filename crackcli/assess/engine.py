"""Runs each batch of a schedule through its materials, its analysis and its method's steps."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from crackcli.assess.dispatch import Batch, batches
from crackcli.assess.ledger import Ledger
from crackcli.assess.member_inputs import MemberInputs
from crackcli.core.columns import Bools, Floats, Ints, greatest_in
from crackcli.core.quantities import Value
from crackcli.core.verdicts import Criterion
from crackcli.methods.calculation import Calculation
from crackcli.methods.method import Analysis
from crackcli.methods.steps import Instruction
from crackcli.schedule.model import Schedule
from crackcli.sections.kinds import section_of
from crackcli.sections.section import Section
from crackcli.sections.state import Elasticity, State
from crackcli.sections.zone import Zone, Zoning


class ZoneInputs:
    """Gives a step any symbol that it may read: the zone's own, or else that of the materials and member."""

    def __init__(
        self, zone: Zone, materials: Calculation, least_depth: Callable[[], Floats] | None = None
    ) -> None:
        self._zone, self._materials, self._least_depth = zone, materials, least_depth
        self._values: dict[str, Value] = {}

    def __call__(self, symbol: str) -> Value:
        if symbol not in self._values:
            if symbol in self._zone.symbols:
                self._values[symbol] = self._zone(symbol)
            elif symbol == "zone":
                return self._zone
            elif symbol == "x_least" and self._least_depth:
                self._values[symbol] = self._zone.pick(self._least_depth())
            else:
                self._values[symbol] = self._zone.pick(self._materials.lookup(symbol))
        return self._values[symbol]


class ZoneCheck(NamedTuple):
    """The method's steps in one tension zone. `rows` are the zone's, and index the batch."""

    zone: Zone
    rows: Ints
    calculation: Calculation


class Evaluation(NamedTuple):
    """All the working of one batch. `uncracked` marks the rows that `assume_cracked: false` spares.

    `state` is None under a method that makes no section analysis. The `advisory` zones can only warn.
    """

    batch: Batch
    members: MemberInputs
    materials: Calculation
    section: Section
    state: State | None
    zones: list[ZoneCheck]
    uncracked: Bools
    advisory: list[ZoneCheck]


def evaluations(schedule: Schedule, ledger: Ledger | None = None) -> Iterator[Evaluation]:
    """The working of every row that can be checked; the ledger takes the errors of the others."""
    engine = _Engine(ledger or Ledger(schedule))
    for batch in engine.batches:
        # Rows that a branch does not apply to may divide by zero; Calculation tests what it keeps.
        with np.errstate(all="ignore"):
            evaluation = engine.evaluate(batch)
        yield evaluation
        del evaluation


# Options under which a result rests on the member's other cases.
OVER_ALL_CASES = ("options.assume_cracked", "options.tightness_class")


def rests_on_other_cases(schedule: Schedule) -> Bools:
    rests: Bools = np.logical_or.reduce([schedule.given(name) for name in OVER_ALL_CASES])
    return rests


STRESS_ZONING = Zoning(advises=False, has_area=False)


def zoning_of(batch: Batch) -> Zoning:
    method, rule = batch.method, batch.choices.get("circle_rule", "ring")
    has_area = "hc_ef" in method.written_outputs
    # A limit on spacing holds for side bars too, but a formula that was fitted to the main bars does not.
    advises = has_area or batch.check.criterion is Criterion.BAR_SPACING
    return Zoning(method.scans_surface, rule, advises, has_area, method.ties, bool(method.skew_rule))


class _Engine:
    def __init__(self, ledger: Ledger) -> None:
        self.schedule = ledger.schedule
        self.batches = batches(ledger)
        self._inputs = self.schedule.section_inputs()

    def _analyse(self, batch: Batch) -> Evaluation:
        """The materials and stresses of a batch, before any zone is checked."""
        section, size = section_of(batch.kind, self._inputs.of_rows(batch.rows)), len(batch.rows)
        members, declared = MemberInputs(self.schedule, batch, section), batch.method.materials
        materials, state = Calculation(declared.steps, members, size), None
        if batch.method.analysis is Analysis.SECTION:
            ratio, steel, concrete, strength = (
                np.broadcast_to(materials.lookup(symbol), size)
                for symbol in ("n", "Es", declared.modulus, declared.tensile_strength)
            )
            state = section.solve(Elasticity(ratio, steel / concrete, steel, strength))
        return Evaluation(batch, members, materials, section, state, [], np.zeros(size, dtype=bool), [])

    def evaluate(self, batch: Batch) -> Evaluation:
        evaluation = self._analyse(batch)
        materials, uncracked = evaluation.materials, evaluation.uncracked
        if batch.for_cracks and not batch.choices.get("assume_cracked", True):
            uncracked[:] = ~self._over_all_cases[0][self.schedule.member[batch.rows]]
        zoning = zoning_of(batch) if batch.for_cracks else STRESS_ZONING
        for zone in evaluation.section.zones(evaluation.state, ~materials.stopped & ~uncracked, zoning):
            if len(zone.rows):
                inputs = ZoneInputs(zone, materials, partial(self._least_depth, batch))
                program = batch.method.program_for(zone.outlined, zone.crossing) if batch.for_cracks else ()
                if zone.advice:
                    program = as_far_as(program, (batch.check.value, batch.check.limit))
                steps = Calculation(program, inputs, len(zone.rows))
                (evaluation.advisory if zone.advice else evaluation.zones).append(
                    ZoneCheck(zone, zone.rows, steps)
                )
        return evaluation

    def _least_depth(self, batch: Batch) -> Floats:
        return self._over_all_cases[1][batch.rows]

    @cached_property
    def _over_all_cases(self) -> tuple[Bools, Floats]:
        """Whether any case cracks each member, and the depth that every case leaves compressed at each row's place.

        Cracks do not heal. A case that could not be analysed counts as cracked right through.
        """
        size, member = len(self.schedule), self.schedule.member
        cracks, (upper, lower) = np.ones(size, dtype=bool), np.zeros((2, size))
        for batch in self.batches:
            if state := self._analyse(batch).state:
                cracks[batch.rows] = state.cracks | ~state.solved
                upper[batch.rows], lower[batch.rows] = state.compressed_band()
        place, is_apart = member, np.zeros(size, dtype=bool)
        if self.schedule.force_rows:
            from crackcli.assess.places import places_of

            place, is_apart = places_of(self.schedule)

        def greatest(values: Floats) -> Floats:
            """Of the rows that may lie where each row does."""
            anywhere = greatest_in(member, np.where(is_apart, -np.inf, values))
            return np.where(
                is_apart, np.maximum(greatest_in(place, values), anywhere), greatest_in(member, values)
            )

        return np.bincount(member, weights=cracks) > 0, np.maximum(-greatest(-lower) - greatest(upper), 0)


def as_far_as(program: tuple[Instruction, ...], symbols: Collection[str]) -> tuple[Instruction, ...]:
    """The steps up to the last that defines one of `symbols`."""
    defining = [any(output.symbol in symbols for output in step.outputs) for step in program]
    return program[: len(program) - defining[::-1].index(True)]
