"""Cases that are only parts of the service load, such as dead and live, and are never checked together."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import IntFlag, auto
from functools import cache

import numpy as np

from crackcli.assess.ledger import Ledger
from crackcli.assess.second_reading import Reading
from crackcli.core.columns import Bools, Coded, Floats, Ints, greatest_in
from crackcli.core.fields import FORCES
from crackcli.core.patterns import lazy_pattern, whole_words
from crackcli.core.verdicts import Status
from crackcli.schedule.model import Schedule
from crackcli.schedule.position_words import word_pattern

_CODE, _OF_EXPORT = "uncombined-cases", "cases-not-combined"


class _Holds(IntFlag):
    """What a name says that its case holds. A name that says nothing has no flag."""

    DEAD = auto()
    ADDED_DEAD = auto()
    LIVE = auto()
    CLIMATE = auto()
    PRESSURE = auto()
    OTHER = auto()
    COMBINATION = auto()


# Each action's tags among the words of headers, and then the words that only a case's name has.
_ACTIONS = {
    _Holds.ADDED_DEAD: ("superimposed", r"si?d|super[ _-]?dead|finish(?:es)?"),
    _Holds.DEAD: ("dead", r"d\.l|self[ _-]?(?:weight|wt)|sw|perm|^[gd]|^sls\Wg$"),
    _Holds.LIVE: ("live", r"l\.l|il|^[ql]|^sls\Wq$"),
    _Holds.CLIMATE: ("wind snow", r"wind[xy]"),
    _Holds.PRESSURE: ("", r"earth|soil|water"),
    _Holds.OTHER: ("", r"eq[xy]?|seismic|temp(?:erature)?|thermal"),
}
_QUASI = lazy_pattern(r"(?i)[cq]uas[ie]|casi[ _-]?perm")
_DEAD = _Holds.DEAD | _Holds.ADDED_DEAD
_SUMMED = (_Holds.DEAD, _Holds.ADDED_DEAD, _Holds.LIVE, _Holds.CLIMATE, _Holds.PRESSURE)
_WHOLE = _Holds.COMBINATION | _DEAD | _Holds.LIVE
_FACTORED = whole_words(r"uls|ultimate|factored|strength|(?<![\w.])1\.[2-5]\d? ?[*x]? ?(?:[dg]|dl|gk|dead)")
_COMBINATION = whole_words(r"sls|serv(?:ice)?\w*|\w*comb\w*|total|sum|qp|freq\w*|char\w*|rare|env\w*|co")


def is_factored(name: str) -> bool:
    """Whether a case is named as ultimate, or has a factor of 1.2 or more on its dead load."""
    return bool(_FACTORED.search(name))


@cache
def _words_of(action: _Holds) -> re.Pattern[str]:
    tags, own = _ACTIONS[action]
    return whole_words("|".join([*map(word_pattern, tags.split()), own]))


def _actions(name: str) -> int:
    found = 0
    for action in _ACTIONS:
        name, count = _words_of(action).subn("#", name)
        found |= action if count else 0
    return found


def _holds(name: str) -> int:
    """A combination is taken to hold the whole load, unless its name lists all its terms."""
    terms = [_actions(term.lstrip("0.*( ")) for term in re.split(r"(?<=[\w)])\s*[+&]\s*(?=\w)", name)]
    found = int(np.bitwise_or.reduce(terms))
    if _QUASI.search(name) or (len(terms) > 1 and not all(terms)):
        return _WHOLE
    if found and not found & ~_DEAD:
        return _Holds.DEAD if found & _Holds.DEAD else found
    if len(terms) > 1 or (found & ~(_Holds.OTHER | _Holds.PRESSURE)).bit_count() > 1:
        return found | _Holds.COMBINATION
    if not found & _Holds.LIVE and not found & _DEAD and _COMBINATION.search(name):
        return _WHOLE
    # The first of several, so that `Soil dead` is one action.
    return found & -found


def _forces(schedule: Schedule) -> dict[str, Floats]:
    return {name: np.nan_to_num(schedule.numbers[name]) for name in FORCES if name in schedule.numbers}


def _places(schedule: Schedule) -> Ints:
    """A number for each point of each member, since only forces at one point add up."""
    place, exported = schedule.member, schedule.force_rows
    if exported is None:
        return place
    for column in (exported.identities.object, exported.identities.point, exported.identities.detail):
        codes = np.append(column.codes.astype(np.int64), len(column.values))[exported.identity]
        place = np.unique(place.astype(np.int64) * (len(column.values) + 1) + codes, return_inverse=True)[1]
    return place


def _taken_unseen(schedule: Schedule) -> Bools:
    """The rows whose case was taken with all the export's others, and is not typed as a combination."""
    exported = schedule.force_rows
    if exported is None or not exported.export.has_every_case:
        return np.zeros(len(schedule), dtype=bool)
    is_typed = exported.export.rows.label("case_type").where(lambda kind: "comb" in kind.casefold())
    unseen: Bools = (exported.source >= 0) & ~is_typed[exported.source]
    return unseen


def judge_parts(ledger: Ledger, names: Coded[str], cases: Coded[str]) -> Iterator[Reading]:
    """Warn where no case is named as the parts' combination. Yields their sum where that is only in doubt."""
    schedule, member = ledger.schedule, ledger.schedule.member
    holds = names.table(_holds, blank=0).astype(np.int16)[names.codes]
    # Whatever its name, a case that is labelled, or that was added up here, is a combination.
    holds[schedule.is_sum | schedule.given("combination")] = _WHOLE
    is_combination = holds & _Holds.COMBINATION > 0
    dead, alone = np.isin(holds, _SUMMED[:2]), np.isin(holds, _SUMMED)
    apart = np.zeros(len(holds), dtype=bool)
    if dead.any():
        forces = _forces(schedule)
        has_live = schedule.whole_members(holds == _Holds.LIVE)
        whole = is_combination & (holds & _DEAD > 0) & ((holds & _Holds.LIVE > 0) | ~has_live)
        # A case with a name that says nothing may be the combination, if it exceeds each part.
        for force in forces.values():
            largest = greatest_in(member, abs(force) * alone)
            whole |= (holds == 0) & (abs(force) > largest) & (largest > 0)
        kinds = sum(schedule.whole_members(holds == kind).view(np.int8) for kind in _SUMMED)
        several = alone & (kinds > 1) & schedule.whole_members(dead)
        apart = several & ~schedule.whole_members(whole)
        message = (
            "the member's dead and other loads are checked apart, but they crack it together; "
            "add them up with `combinations`, `actions` or --combine, or add a case for their service combination"
        )
        ledger.add_finding(Status.WARN, _CODE, message, ledger.sound(np.flatnonzero(apart)))
        if (doubted := several & dead & ~apart).any():
            # A combination that is less than the dead load alone is of other loads, or of another place.
            place, short = _places(schedule), np.zeros(len(holds), dtype=bool)
            for force in forces.values():
                for signed in (force, -force):
                    short |= signed > greatest_in(place, np.maximum(signed * whole, 0))
            warning = f"no combination reaches the dead load alone; {message}"
            sums = _sums(forces, np.where(alone, holds, -1), place)
            yield Reading(doubted & short, _on(doubted & short, sums, schedule), _CODE, warning)
    if schedule.force_rows:
        _warn_of_lone_parts(ledger, cases, holds, apart)
    unmarked = _taken_unseen(schedule) & ~schedule.whole_members(is_combination | apart)
    if dead.any():
        unmarked &= ~schedule.whole_members(whole)
    if unmarked.any():
        warning = (
            "no case is marked as a combination, and added up they would fail; add them up with --combine, "
            "or choose the cases by name with --cases if each is one"
        )
        sums = _sums(_forces(schedule), np.where(unmarked, cases.codes, -1), _places(schedule))
        yield Reading(unmarked, _on(unmarked, sums, schedule), _OF_EXPORT, warning)


def _warn_of_lone_parts(ledger: Ledger, cases: Coded[str], holds: Ints, warned: Bools) -> None:
    """Warn where all that an export gives a member is named as dead or live load, or as ultimate."""
    schedule = ledger.schedule
    assert schedule.force_rows
    is_exported = schedule.force_rows.source >= 0
    for finding, applies in schedule.findings.items():
        warned = warned | (applies & (finding.code == _OF_EXPORT))
    is_part = np.isin(holds, _SUMMED[:3]) & ~cases.where(_COMBINATION.search)
    for what, named in (("one part of the load", is_part), ("ultimate loads", cases.where(is_factored))):
        only = named & ~schedule.whole_members(is_exported & ~named)
        message = (
            f"the chosen cases are named as {what}, but cracks are checked under the whole service load; "
            "choose a service combination, or rename the case if it is one"
        )
        rows = np.flatnonzero(only & is_exported & ~warned)
        ledger.add_finding(Status.WARN, "no-service-case", message, ledger.sound(rows))


def _sums(forces: dict[str, Floats], part: Ints, place: Ints) -> dict[str, Floats]:
    """Each force with the greatest of the same sign from every other part at its place. -1 is no part."""
    _, first, group = np.unique(
        place.astype(np.int64) * (part.max() + 2) + part + 1, return_index=True, return_inverse=True
    )
    sums = {}
    for name, force in forces.items():
        sums[name] = force.copy()
        for sign in (1, -1):
            own = greatest_in(group, np.maximum(sign * force * (part >= 0), 0))
            others = np.bincount(place[first], own[first])[place] - own
            sums[name] += sign * others * (sign * force > 0)
    return sums


def _on(rows: Bools, sums: dict[str, Floats], schedule: Schedule) -> dict[str, Floats]:
    return {
        name: np.where(rows & schedule.given(name), total, schedule.numbers[name])
        for name, total in sums.items()
    }
