"""The best bars that pass. Width is not monotonic in area or spacing, so each candidate is checked."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from crackcli.core.columns import Bools, Floats, Ints
from crackcli.core.fields import LAYERS
from crackcli.tasks.suggest.detailing import Choices, Room, Side, choices
from crackcli.tasks.suggest.failing_groups import CaseGroup
from crackcli.tasks.suggest.trials import Outcome, Search, Trial, TrialRunner

# After the first bars that pass, bars with fewer warnings are sought among this many further candidates,
# with up to this many times the steel.
_LOOK_FURTHER, _MOST_FOR_NO_WARNING = 250, 1.5
# When both sides change there are too many pairs to try. Of each rank, a side offers this many of its
# cheapest layouts, and this many spread over the others.
_PAIRED = (40, 12)
# With side bars there is a third choice, and each section takes longer to check.
_WITH_SIDE_BARS, _OF_UNEQUAL_FACES = (12, 6), (5, 3)


class _Candidates(NamedTuple):
    """Candidates in order of preference: the index of each side's layout, and the total area in mm²."""

    picks: list[Ints]
    area: Floats


class BarSearch:
    """Finds bars for one group of cases, with `changes` in mm added to its dimensions.

    `must_pass` marks the rows of the member that have to pass with the new bars.
    """

    def __init__(
        self, runner: TrialRunner, group: CaseGroup, must_pass: Bools, changes: Mapping[str, float]
    ) -> None:
        self._group, self._must_pass, self._changes = group, must_pass, changes
        self._entry = runner.schedule.entry[group.rows]
        room = Room(runner.schedule, group.rows[group.in_group], changes)
        self._choices: Choices = choices(runner.catalogue, group.bars, room)
        self._sides = self._choices.sides
        # Candidates are tried on the worst rows first. A row that later fails a candidate joins these.
        self._screening_rows = sorted(set(group.worst.values()))

    def best(self, wanted: int) -> Search[list[Ints]]:
        """Up to `wanted` layouts that pass, the best first. If the present size can pass, one of several has it."""
        found = yield from self._best(wanted)
        if wanted > 1 and found and all(map(self._is_resized, found)):
            self._sides = [side.in_present_size() for side in self._sides]
            if same_size := (yield from self._best(1)):
                return found[: wanted - 1] + same_size
        return found

    def _is_resized(self, bars: Ints) -> bool:
        return any(
            side.resized[(side.layers == bars[side.columns]).all(axis=1)].any() for side in self._sides
        )

    def _best(self, wanted: int) -> Search[list[Ints]]:
        if len(self._sides) == 1:
            return (yield from self._passing([np.arange(len(self._sides[0].area))], wanted))
        if len(self._sides) == 3:
            return (yield from self._passing(self._with_side_bars(), wanted))
        if self._group.symmetric:
            return (yield from self._passing(_equal_pairs(*self._sides), wanted))
        failing = [side.name in self._group.worst for side in self._sides]
        if sum(failing) == 1:
            every = np.arange(len(self._sides[failing.index(True)].area))
            if found := (yield from self._passing([every * fails for fails in failing], wanted)):
                return found
        promising = {}
        for index in sorted(range(2), key=lambda index: not failing[index]):
            layouts = yield from self._promising(index)
            if not len(layouts):
                return []
            promising[index] = _thinned(layouts, self._sides[index], *_PAIRED)
        first, second = promising[0], promising[1]
        return (yield from self._passing([first.repeat(len(second)), np.tile(second, len(first))], wanted))

    def _with_side_bars(self) -> list[Ints]:
        """Candidates for the bottom, top and sides: the faces alone, the sides alone, and a sample of them together."""
        bottom, top, _ = self._sides
        every = [np.arange(len(side.area)) for side in self._sides]
        if self._group.symmetric:
            faces = alone = np.array(_equal_pairs(bottom, top))
            faces = faces[:, np.isin(faces[0], _thinned(faces[0], bottom, *_WITH_SIDE_BARS))]
        else:
            some = (_thinned(every[at], self._sides[at], *_OF_UNEQUAL_FACES) for at in (0, 1))
            faces = np.reshape(np.meshgrid(*some), (2, -1))
            alone = np.hstack([[every[0], 0 * every[0]], [0 * every[1], every[1]]])
        sides = _thinned(
            every[2], self._sides[2], *(_WITH_SIDE_BARS if self._group.symmetric else _OF_UNEQUAL_FACES)
        )
        cheapest = every[2][: _PAIRED[0]]
        picks = [
            [*faces.repeat(len(sides), axis=1), np.tile(sides, faces.shape[1])],
            [*alone, 0 * alone[0]],
            [0 * cheapest, 0 * cheapest, cheapest],
        ]
        return list(np.unique(np.hstack(picks), axis=1))

    def _bars(self, picks: list[Ints]) -> Ints:
        bars = self._group.bars[None].repeat(len(picks[0]), axis=0)
        for side, pick in zip(self._sides, picks, strict=True):
            bars[:, side.columns] = side.layers[pick]
        return bars

    def _trial(self, picks: list[Ints], at: list[int] | slice) -> Trial:
        return Trial(self._group.rows[at], self._group.in_group[at], self._bars(picks), None, self._changes)

    def _promising(self, index: int) -> Search[Ints]:
        """The layouts of one side that pass when the other side has its heaviest bars or its present ones."""
        side, other, worst = self._sides[index], self._sides[1 - index], self._group.worst
        failing = np.arange(len(side.area))
        if side.name in LAYERS and side.name not in worst:
            return failing
        for partner in dict.fromkeys((int(np.argmax(other.area * (other.rank == 0))), 0)):
            picks = [failing, np.full(len(failing), partner)][:: -1 if index else 1]
            outcome = yield self._trial(picks, [worst.get(side.name, worst[""])])
            failing = failing[outcome.faces.get(side.name, outcome.fails)[:, 0]]
            if not len(failing):
                break
        return np.delete(np.arange(len(side.area)), failing)

    def _in_order(self, picks: list[Ints]) -> _Candidates:
        """The candidates that fit in the depth: by rank, then by cost, then by area."""

        def total(measure: str) -> Floats:
            parts = [getattr(side, measure)[pick] for side, pick in zip(self._sides, picks, strict=True)]
            return sum(parts, np.zeros(len(picks[0])))

        area = total("area")
        order = np.lexsort((area.round(3), total("cost").round(3), total("rank")))
        order = order[total("depth")[order] <= self._choices.depth]
        return _Candidates([pick[order] for pick in picks], area[order])

    def _passing(self, picks: list[Ints], wanted: int) -> Search[list[Ints]]:
        """The best candidates that pass. Each is screened on a few rows before it is checked on all."""
        picks, area = self._in_order(picks)
        shortlist = _Shortlist(area, wanted)
        queue, size = np.arange(len(area)), 8 if self._group.slow else 48
        while len(queue := shortlist.worth_trying(queue)):
            wave, queue = queue[:size], queue[size:]
            size += size // 4 if self._group.slow else size
            screened_on = 0
            while len(wave):
                if screened_on < len(self._screening_rows):
                    screened_on = len(self._screening_rows)
                    outcome = yield self._trial([pick[wave] for pick in picks], self._screening_rows)
                    shortlist.warnings[wave] = _warning_count(
                        outcome.warnings, self._entry[self._screening_rows]
                    )
                    wave = wave[~outcome.fails.any(axis=1)]
                wave = shortlist.worth_trying(wave)
                batch, wave = wave[:wanted], wave[wanted:]
                if len(batch):
                    outcome = yield self._trial([pick[batch] for pick in picks], slice(None))
                    self._enter(outcome, batch, shortlist)
                    wave = shortlist.worth_trying(wave)
        best = np.array(shortlist.best, dtype=np.intp)
        return list(self._bars([pick[best] for pick in picks]))

    def _enter(self, outcome: Outcome, batch: Ints, shortlist: _Shortlist) -> None:
        """Shortlist the candidates that passed, and screen later ones on the rows that caught any out."""
        warnings = outcome.warnings * self._must_pass
        counts, fails = _warning_count(warnings, self._entry), outcome.fails & self._must_pass
        for index, candidate in enumerate(batch.tolist()):
            if fails[index].any():
                self._screen_on(int((outcome.severity[index] * self._must_pass).argmax()))
                continue
            if counts[index] > shortlist.warnings[candidate]:
                unscreened = np.bitwise_count(warnings[index])
                unscreened[self._screening_rows] = 0
                if unscreened.any():
                    self._screen_on(int(unscreened.argmax()))
            shortlist.add(candidate, int(counts[index]))

    def _screen_on(self, at: int) -> None:
        if at not in self._screening_rows:
            self._screening_rows = [*self._screening_rows, at]


class _Shortlist:
    """The best candidates so far: those with the fewest warnings, and of those the earliest in order."""

    def __init__(self, area: Floats, wanted: int) -> None:
        self._area, self._wanted = area, wanted
        self._entries: list[tuple[int, int]] = []
        # The least number of warnings that each candidate is known to have.
        self.warnings: Ints = np.zeros(len(area), dtype=np.int64)
        self._assumed_warnings: Ints = np.zeros(len(area), dtype=np.int64)

    @property
    def best(self) -> list[int]:
        return [candidate for _, candidate in self._entries]

    def add(self, candidate: int, warnings: int) -> None:
        if not self._entries:
            # Freedom from a warning is not worth any amount of steel, or of time.
            self._assumed_warnings[self._area > _MOST_FOR_NO_WARNING * self._area[candidate]] = warnings
            self._assumed_warnings[candidate + _LOOK_FURTHER :] = warnings
        entry = (max(warnings, int(self._assumed_warnings[candidate])), candidate)
        self._entries = sorted([*self._entries, entry])[: self._wanted]

    def worth_trying(self, candidates: Ints) -> Ints:
        if len(self._entries) < self._wanted:
            return candidates
        return candidates[
            np.maximum(self.warnings, self._assumed_warnings)[candidates] < self._entries[-1][0]
        ]


def _warning_count(warnings: Ints, entry: Ints) -> Ints:
    """A warning counts once for each case or position as written, however many rows an export gave it."""
    count = np.zeros(len(warnings), dtype=np.int64)
    for each in set(entry.tolist()):
        count += np.bitwise_count(np.bitwise_or.reduce(warnings[:, entry == each], axis=1))
    return count


def _equal_pairs(one: Side, other: Side) -> list[Ints]:
    """The pairs of layouts that put the same bars on both sides, however each side writes them."""

    def keys(side: Side) -> list[tuple[float, ...]]:
        measures = (side.area, side.depth, side.quantity, side.along_x)
        return list(zip(*(m.round(6).tolist() for m in measures if m is not None), strict=True))

    places = {key: index for index, key in enumerate(keys(other))}
    pairs = [(index, places[key]) for index, key in enumerate(keys(one)) if key in places]
    return list(np.array(pairs, dtype=np.intp).reshape(-1, 2).T)


def _thinned(layouts: Ints, side: Side, cheapest: int, spread: int) -> Ints:
    """The cheapest layouts of each rank, and a sample of the others."""
    kept = []
    for rank in np.unique(side.rank[layouts]):
        ranked = layouts[side.rank[layouts] == rank]
        others = ranked[cheapest:]
        kept += [ranked[:cheapest], others[:: -(len(others) // spread + 1)]]
    return np.concatenate(kept)
