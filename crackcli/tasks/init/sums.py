"""The sums that a draft offers for columns of dead, live and other loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from crackcli.core.problems import listed
from crackcli.schedule.load_plan import case_key
from crackcli.schedule.position_words import split_header

_PERMANENT = frozenset({"dead", "superimposed"})


def service_sums(tables: Sequence[Sequence[str]]) -> Iterator[tuple[list[str], str]]:
    """The terms of each sum, with a remark, from the names of each table's loads.

    A variable load may relieve a member, so each is both present and absent.
    """
    keys = [set(map(case_key, names)) for names in tables]
    spelt = {case_key(name): name for names in tables for name in names}
    for group in _linked(keys):
        names = [name for key, name in spelt.items() if key in group]
        lacking = [name for name in names if any(own & group and case_key(name) not in own for own in keys)]
        yield names, f"a table with no {listed(lacking)} needs a column of 0 for it" if lacking else ""
        variable = [name for name in names if _PERMANENT.isdisjoint(split_header(name).tags)]
        for count in range(1, len(variable) + 1):
            for absent in combinations(variable, count):
                if terms := [name for name in names if name not in absent]:
                    yield terms, f"without {listed(absent)}, which may relieve"


def _linked(tables: Sequence[set[str]]) -> list[set[str]]:
    """The loads of tables that share any. A sum that finds one term in a table needs all its terms there."""
    groups: list[set[str]] = []
    for own in tables:
        joined = own.union(*(group for group in groups if group & own))
        groups = [*(group for group in groups if not group & own), joined]
    return groups
