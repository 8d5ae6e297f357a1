"""How a check has changed, and whether that is worse. Each function judges many checks at once."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from crackcli.assess.ordering import severity
from crackcli.assess.results import OVER_LIMIT
from crackcli.core.columns import Bools, Floats, Ints
from crackcli.core.verdicts import Status
from crackcli.tasks.diff.outcomes import Outcomes

# Smaller relative changes are round-off, as from a change of units.
_SAME = 1e-6
# Earlier releases stored a failure's figures only in its message, to four digits.
_SAME_AS_QUOTED = 1e-3


class Kind(StrEnum):
    """Gravest first."""

    ERROR = "error"
    NEWLY_FAILING = "newly_failing"
    WIDER = "wider"
    CHANGED = "changed"
    ADDED = "added"
    REMOVED = "removed"
    FIXED = "fixed"
    NARROWER = "narrower"


class Worse(StrEnum):
    """Why a check is worse, in the words that the user reads."""

    NEW = "it fails, and did not before"
    FACE = "it fails at a face where it did not before"
    CAUSE = "it fails for a new cause"
    MORE = "it fails by more"
    VANISHED = "it did not pass, and is no longer checked"
    WARNS = "it has a new warning"
    WARNS_MORE = "it has a warning, and is nearer its limit"
    DROPPED = "it is no longer checked"
    UNLOADED = "it failed, and has now lost all its bending or tension, as if its forces were missing"


# In arrays, a Kind or a Worse is its index in one of these. NONE picks the last.
KINDS: tuple[Kind | None, ...] = (*Kind, None)
REASONS: tuple[Worse | None, ...] = (*Worse, None)
NONE = -1


class Verdicts(NamedTuple):
    """For each check, an index into KINDS and one into REASONS."""

    kind: Ints
    why_worse: Ints


class Checks:
    """Some rows of a run, with the figures that most rules read."""

    def __init__(self, run: Outcomes, rows: Ints) -> None:
        self.run, self.rows = run, rows
        self.status, self.utilisation = run.status[rows], run.utilisation[rows]
        self.crack_width, self.is_bent = run.crack_width[rows], run.is_bent[rows]
        self.steel_stress = run.steel_stress[rows]
        self.fails, self.warns = self.status == Status.FAIL, self.status == Status.WARN
        self.has_size = ~np.isnan(self.utilisation)
        self.severity = severity(self.utilisation, self.fails)

    def only(self, keep: Bools) -> Checks:
        return Checks(self.run, self.rows[keep])

    def is_at(self, face: str) -> Bools:
        return self.run.face.take(self.rows).where(face.__eq__)

    def fails_at(self, face: str) -> Bools:
        fails = np.zeros(len(self.rows), dtype=bool)
        for cause in self.run.failures:
            if cause[0] == face:
                fails |= self.run.failure(cause, self.rows)[0]
        return fails


def of_added(new: Checks, strict: bool) -> Verdicts:
    kind = _first((new.status == Status.ERROR, Kind.ERROR), (np.True_, Kind.ADDED))
    return Verdicts(kind, _first((new.fails, Worse.NEW), (new.warns & strict, Worse.WARNS)))


def of_removed(old: Checks, member_is_gone: Bools, namesake_is_fixed: Bools, strict: bool) -> Verdicts:
    """Checks of one name pair up in order. So if one of them seems fixed, it may be the one that has gone."""
    # Mending an error often gives the row its id or its cases, and so a new name.
    was_error = old.status == Status.ERROR
    vanished = old.fails | (was_error & member_is_gone) | namesake_is_fixed
    why = _first((vanished, Worse.VANISHED), (~was_error & strict, Worse.DROPPED))
    return Verdicts(np.full_like(why, KINDS.index(Kind.REMOVED)), why)


def of_pairs(old: Checks, new: Checks, strict: bool) -> Verdicts:
    """With `strict`, a warning counts as a failure. The kind is NONE where nothing has changed."""
    is_error = new.status == Status.ERROR
    was_flagged, is_flagged = (each.fails | (each.warns & strict) for each in (old, new))
    vanished = old.fails & ~new.fails & ~new.has_size & ~is_error
    has_lost_load = (new.steel_stress == 0) | (old.is_bent & ~new.is_bent & (new.steel_stress > 0))
    is_unloaded = old.fails & old.has_size & ~new.fails & has_lost_load & strict
    is_newly_flagged = is_flagged & (old.status != new.status) & ~old.fails

    # The finer rules concern only checks that were flagged, and still are.
    still = is_flagged & ~is_newly_flagged & ~vanished & ~is_unloaded
    before, after = old.only(still), new.only(still)
    changed_face = np.zeros_like(still)
    changed_face[still] = _changed_face(before, after)
    why = _first(
        (vanished, Worse.VANISHED),
        (is_unloaded, Worse.UNLOADED),
        (is_newly_flagged & new.fails, Worse.NEW),
        (is_newly_flagged, Worse.WARNS),
    )
    why[still] = _why_worse(before, after, changed_face[still], strict)

    has_widths = ~np.isnan(old.crack_width) & ~np.isnan(new.crack_width)
    old_size, new_size = (np.where(has_widths, each.crack_width, each.severity) for each in (old, new))
    is_sized = new.has_size | new.fails
    differs = _grew(old.severity, new.severity) | _grew(new.severity, old.severity)
    kind = _first(
        (is_error, Kind.ERROR),
        (vanished | is_unloaded, Kind.CHANGED),
        (is_newly_flagged | changed_face, Kind.NEWLY_FAILING),
        (~is_flagged & (was_flagged | (old.status == Status.ERROR)), Kind.FIXED),
        (is_sized & _grew(old_size, new_size), Kind.WIDER),
        (is_sized & _grew(new_size, old_size), Kind.NARROWER),
        ((why != NONE) | (old.status != new.status) | differs, Kind.CHANGED),
    )
    return Verdicts(kind, why)


def _first(*rules: tuple[Bools | np.bool_, Kind | Worse]) -> Ints:
    """For each check, the index of the word of the first rule that holds, or NONE."""
    indices = [np.int8((KINDS if isinstance(word, Kind) else REASONS).index(word)) for _, word in rules]
    return np.select([holds for holds, _ in rules], indices, np.int8(NONE))


def _changed_face(old: Checks, new: Checks) -> Bools:
    is_reversed = (old.is_at("top") & new.is_at("bottom")) | (old.is_at("bottom") & new.is_at("top"))
    if old.run.has_every_failure and new.run.has_every_failure:
        changed = (new.fails_at("top") & ~old.fails_at("top")) | (
            new.fails_at("bottom") & ~old.fails_at("bottom")
        )
    else:
        # Both faces of a tie may have failed before. It is excused only if both fail now, and by less.
        is_excused = new.fails_at("top") & new.fails_at("bottom") & _grew(new.severity, old.severity)
        changed = is_reversed & ~is_excused
    return changed | (is_reversed & old.is_bent & new.is_bent)


def _why_worse(old: Checks, new: Checks, changed_face: Bools, strict: bool) -> Ints:
    """Why each check that failed or warned before, and still does, is worse."""
    has_new_cause, fails_by_more = _compare_failures(old, new)
    has_new_warning = np.zeros_like(changed_face)
    for code in new.run.warnings if strict else ():
        has_new_warning |= new.run.warns(code, new.rows) & ~old.run.warns(code, old.rows)
    both_warn = old.warns & new.warns
    return _first(
        (changed_face & new.fails, Worse.FACE),
        (new.fails & has_new_cause, Worse.CAUSE),
        (new.fails & fails_by_more, Worse.MORE),
        (changed_face | has_new_warning, Worse.WARNS),
        (both_warn & old.has_size & ~new.has_size, Worse.DROPPED),
        (both_warn & _grew(old.severity, new.severity), Worse.WARNS_MORE),
    )


def _compare_failures(old: Checks, new: Checks) -> tuple[Bools, Bools]:
    """Whether each check fails for a new cause, and whether by more.

    The governing face's figures tell only of that face, so each failure's own degree is compared too.
    """
    by_more = _grew(old.severity, new.severity) | _grew(old.crack_width, new.crack_width)
    by_more |= ~old.has_size & ~new.has_size & _grew(old.steel_stress, new.steel_stress)
    has_new_cause = np.zeros_like(by_more)
    is_exact = old.run.has_every_failure and new.run.has_every_failure
    for face, code in new.run.failures:
        (failed, before), (fails, after) = (each.run.failure((face, code), each.rows) for each in (old, new))
        is_new = fails & ~failed
        by_more |= _grew(before, after, _SAME if is_exact else _SAME_AS_QUOTED) | (is_new & is_exact)
        if code != OVER_LIMIT:
            has_new_cause |= is_new if old.run.has_every_failure else is_new & ~old.run.warns(code, old.rows)
    return has_new_cause, by_more


def _grew(before: Floats, after: Floats, tolerance: float = _SAME) -> Bools:
    """False where either is NaN."""
    return after > before * (1 + tolerance)
