"""What changed between two runs, check by check, and what of that is worse."""

from __future__ import annotations

from typing import Any

import numpy as np

from crackcli.core.columns import Bools, Coded, Floats, Ints
from crackcli.core.meanwhile import meanwhile
from crackcli.core.problems import Problem
from crackcli.core.records import record
from crackcli.tasks.diff import rules
from crackcli.tasks.diff.outcomes import Outcomes, Snapshot, joined
from crackcli.tasks.diff.pairing import ABSENT, Numbers, members_of, numbered, partners
from crackcli.tasks.diff.rules import KINDS, NONE, REASONS, Checks, Kind, Worse
from crackcli.tasks.diff.stations import Places, Stations
from crackcli.tasks.diff.unaccounted import newly_unaccounted


@record
class Changes:
    """The checks that differ, gravest first, and what is unaccounted now that was not before.

    Change `i` is from row `old_rows[i]` of `old` to row `new_rows[i]` of `new`. One of them may be ABSENT.
    """

    old: Outcomes
    new: Outcomes
    old_rows: Ints
    new_rows: Ints
    kind: Coded[Kind]
    why_worse: Coded[Worse]
    unaccounted: list[Problem]
    strict: bool

    @property
    def count(self) -> int:
        return len(self.kind)

    @property
    def worse(self) -> bool:
        return bool(self.why_worse.present().any()) or (self.strict and bool(self.unaccounted))

    def latest(self, name: str) -> Coded[Any]:
        """A coded column of each change: the new run's, or the old run's where the check is gone."""
        rows = np.where(self.new_rows == ABSENT, len(self.new) + self.old_rows, self.new_rows)
        return joined([getattr(self.new, name), getattr(self.old, name)]).take(rows)


def changes(before: Snapshot, after: Snapshot, *, strict: bool = False) -> Changes:
    """With `strict`, a warning counts as a failure, and so does any loss of coverage."""
    old, new = before.outcomes, after.outcomes
    ids = numbered(old.id, new.id)
    members = members_of(old, new, ids)
    partner = partners(old, new, members)
    paired, added = np.flatnonzero(partner != ABSENT), np.flatnonzero(partner == ABSENT)
    removed = np.flatnonzero(np.bincount(partner[paired], minlength=len(old)) == 0)
    remains = np.bincount(ids.new, minlength=ids.size) > 0
    member_is_gone = old.id.take(removed).where(bool) & ~remains[ids.old[removed]]

    kept, come, gone = Checks(new, paired), Checks(new, added), Checks(old, removed)
    were = Checks(old, partner[paired])
    of_pairs, of_added = rules.of_pairs(were, kept, strict), rules.of_added(come, strict)
    namesake_is_fixed = _has_namesake(gone, were.rows[were.fails & ~kept.fails], members.old)
    of_removed = rules.of_removed(gone, member_is_gone, namesake_is_fixed, strict)
    kind = np.concatenate([of_pairs.kind, of_added.kind, of_removed.kind])
    severity = np.concatenate([kept.severity, come.severity, gone.severity])
    sorting = meanwhile(_most_severe_first, kind, severity, np.concatenate([paired, added, removed]))
    _excuse_renamed(come, of_added.why_worse, gone, of_removed.why_worse, paired, members, strict)

    why = np.concatenate([of_pairs.why_worse, of_added.why_worse, of_removed.why_worse])
    old_rows = np.concatenate([partner[paired], partner[added], removed])
    new_rows = np.concatenate([paired, added, np.full(len(removed), ABSENT)])
    order = _gravest_first(kind, why, sorting())
    words = Coded(kind[order], KINDS), Coded(why[order], REASONS)
    return Changes(
        old, new, old_rows[order], new_rows[order], *words, newly_unaccounted(before, after), strict
    )


def _has_namesake(checks: Checks, others: Ints, members: Ints) -> Bools:
    """Whether each check has the member and case of one of these other rows of its run."""
    if not len(checks.rows) or not len(others):
        return np.zeros(len(checks.rows), dtype=bool)
    cases = checks.run.case
    own, theirs = (members[rows] * len(cases.values) + cases.codes[rows] for rows in (checks.rows, others))
    return np.isin(own, theirs)


def _most_severe_first(kind: Ints, severity: Floats, rows: Ints) -> Ints:
    """The checks that changed, by severity and then by row."""
    changed = np.flatnonzero(kind != NONE)
    changed = changed[np.argsort(rows[changed], kind="stable")]
    return changed[np.argsort(-severity[changed], kind="stable")]


def _gravest_first(kind: Ints, why: Ints, changed: Ints) -> Ints:
    """Errors, then the checks that are worse; within those by kind, and then in the order of `changed`."""
    is_lesser = (kind != KINDS.index(Kind.ERROR)) & (why == NONE)
    rank = kind + is_lesser * np.int8(len(KINDS))
    return changed[np.argsort(rank[changed], kind="stable")]


def _excuse_renamed(
    added: Checks,
    why_added: Ints,
    removed: Checks,
    why_removed: Ints,
    paired: Ints,
    members: Numbers,
    strict: bool,
) -> None:
    """An export's stations move and its pairings come and go, so one check may be both removed and added.

    The added one is no worse if the old run failed as badly beside it. The removed one is no worse if it moved.
    Their reasons for being worse are set to NONE. `paired` are the new run's rows that the old one has too.
    """
    come, gone = np.flatnonzero(why_added != NONE), np.flatnonzero(why_removed != NONE)
    # An export's checks all have names of their own, so one that repeats a name was not renamed.
    come = come[~_has_namesake(added.only(why_added != NONE), paired, members.new)]
    concerned = np.zeros(members.size, dtype=bool)
    concerned[members.new[added.rows[come]]] = concerned[members.old[removed.rows[gone]]] = True
    if not concerned.any():
        return
    names: dict[tuple[str, bool], int] = {}
    before = Stations(removed.run, np.flatnonzero(concerned[members.old]), members.old, names)
    after = Stations(added.run, np.flatnonzero(concerned[members.new]), members.new, names)
    why_added[come[_failed_as_badly(before, after, added.rows[come], strict)]] = NONE

    rows = removed.rows[gone]
    half, failed = len(rows) // 2, removed.fails[gone]
    second_half = meanwhile(before.has_moved, rows[half:], after)
    is_excused = np.concatenate([before.has_moved(rows[:half], after), second_half()])
    is_excused[failed] &= ~_is_unchecked(before.place[rows[failed]], before, after)
    # Near a line of contraflexure, the face in tension changes from night to night.
    passed = np.flatnonzero(~is_excused & (why_removed[gone] == REASONS.index(Worse.DROPPED)))
    is_excused[passed] = after.has(before.at_other_face(rows[passed]))
    why_removed[gone[is_excused]] = NONE


def _failed_as_badly(before: Stations, after: Stations, rows: Ints, strict: bool) -> Bools:
    """Whether each of these rows of the new run is no worse than some check beside it in the old."""
    at, end = before.beside(after.place[rows], before)
    is_excused = np.zeros(len(rows), dtype=bool)
    waiting = np.flatnonzero(at < end)
    while len(waiting):
        old, new = Checks(before.run, before.rows[at[waiting]]), Checks(after.run, rows[waiting])
        # A face without bars has no utilisation, and its failure says nothing of the face that has them.
        are_alike = (old.is_bent == new.is_bent) & (old.has_size == new.has_size)
        is_excused[waiting] = are_alike & (rules.of_pairs(old, new, strict).why_worse == NONE)
        at[waiting] += 1
        waiting = waiting[~is_excused[waiting] & (at[waiting] < end[waiting])]
    return is_excused


def _is_unchecked(places: Places, before: Stations, after: Stations) -> Bools:
    """Whether nothing beside each place fails, and yet a failure there is not shown to be mended.

    Stations that are not close may miss a peak, and a check with no verdict on its size shows nothing.
    """
    nearby, checks = after.beside(places, before), Checks(after.run, after.rows)
    is_unchecked: Bools = nearby.count_of(checks.fails) == 0
    has_no_size = nearby.count_of(~checks.has_size) > 0
    is_unchecked[is_unchecked] = has_no_size[is_unchecked] | ~after.has_close(places[is_unchecked], before)
    return is_unchecked
