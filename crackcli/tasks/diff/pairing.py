"""Finds each check of one run in another."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple, TypeVar

import numpy as np

from crackcli.core.columns import Coded, Ints, grouped
from crackcli.core.meanwhile import meanwhile
from crackcli.tasks.diff.outcomes import Outcomes

H = TypeVar("H", bound=Hashable)

ABSENT = -1


class Numbers(NamedTuple):
    """A number below `size` for each check of both runs, the same wherever the thing numbered is."""

    old: Ints
    new: Ints
    size: int


def numbered(old: Coded[H], new: Coded[H]) -> Numbers:
    seen: dict[H | None, int] = {}

    def table(column: Coded[H]) -> Ints:
        return np.array([seen.setdefault(value, len(seen)) for value in column.values], dtype=np.int64)

    before = table(old)
    after = before if old.values == new.values else table(new)
    return Numbers(before[old.codes], after[new.codes], len(seen))


def members_of(old: Outcomes, new: Outcomes, ids: Numbers) -> Numbers:
    """A member is known by its id, and by its file and sheet too where the id occurs in several."""
    files = ({origin[0] for origin in run.origin.values if origin} for run in (old, new))
    now = _new_paths(*files)
    moved = [origin and (now.get(origin[0], origin[0]), origin[1]) for origin in old.origin.values]
    origins = numbered(Coded(old.origin.codes, moved), new.origin)
    is_repeated = np.zeros(ids.size, dtype=bool)
    for names, places in ((ids.old, origins.old), (ids.new, origins.new)):
        one_place = np.empty(ids.size, dtype=np.int64)
        one_place[names] = places
        is_repeated[names[one_place[names] != places]] = True
    if not is_repeated.any():
        return ids
    before, after = (
        names * origins.size + places * is_repeated[names]
        for names, places in ((ids.old, origins.old), (ids.new, origins.new))
    )
    found, numbers = np.unique(np.concatenate([before, after]), return_inverse=True)
    return Numbers(numbers[: len(old)], numbers[len(old) :], len(found))


def _new_paths(old: set[str], new: set[str]) -> dict[str, str]:
    """The new path of each old file: the one that ends in most of its folders, since a project may be moved."""
    found: dict[str, str] = {}
    for depth in range(max((path.count("/") + 1 for path in old), default=0), 0, -1):
        before, after = (
            grouped((tuple(path.split("/")[-depth:]), path) for path in paths)
            for paths in (old - found.keys(), new.difference(found.values()))
        )
        for ending, paths in before.items():
            if len(paths) == len(after.get(ending, ())) == 1:
                found[paths[0]] = after[ending][0]
    return found


def partners(old: Outcomes, new: Outcomes, members: Numbers) -> Ints:
    """For each new check, the old one of its member and case, or ABSENT. Checks of one name pair up in order."""
    cases = numbered(old.case, new.case)
    before, after = members.old * cases.size + cases.old, members.new * cases.size + cases.new
    if np.array_equal(before, after):
        return np.arange(len(new))
    sorting = meanwhile(np.argsort, before, kind="stable")
    new_order, old_order = np.argsort(after, kind="stable"), sorting()
    before, after = before[old_order], after[new_order]
    earlier = np.arange(len(after)) - np.searchsorted(after, after)
    at = np.searchsorted(before, after) + earlier
    is_found = at < np.searchsorted(before, after, side="right")
    found = np.full(len(new), ABSENT)
    found[new_order[is_found]] = old_order[at[is_found]]
    return found
