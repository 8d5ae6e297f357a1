"""Which rows are service loads: those of the cases that the user names, and never a mode shape."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import NamedTuple

import numpy as np

from crackcli.core.columns import Bools, Coded, distinct
from crackcli.core.problems import CrackcliError, Place, Problem, listed
from crackcli.loads.forces import Rows
from crackcli.loads.grouping import combined

_MODE_TYPE = re.compile(r"(?i)(lin)? ?(modal|modeigen|modritz|buckling)( ?-.*)?")
_MODE_NAME = re.compile(r"(?i)(modal|mode)( ?-? ?\d+)?")
_BOUND_IN_NAME = re.compile(r"(?i)(.*\S)(?: (max|min)| ?\((max|min)\))")
_MOST_LISTED = 200


class Choice(NamedTuple):
    """The patterns of --cases and --ignore-forces, with the rows and the names of the files that they are for."""

    patterns: Sequence[str]
    rows: Bools
    files: str
    ignore: Sequence[str]


def mode_shapes(rows: Rows) -> Bools:
    return combined(_is_mode_shape, *map(rows.label, ("case", "case_type", "step"))).where(bool)


def chosen_cases(
    rows: Rows, choices: Sequence[Choice], planned: Bools, sought: Sequence[str]
) -> tuple[Rows, Bools, list[Problem]]:
    """The rows with their bounds as steps, and which of them --cases chooses or have no case that can be read.

    `planned` are the rows that combinations take, which need no --cases, and `sought` the names that
    combinations and actions give. Raises CrackcliError.
    """
    written = rows.label("case")
    is_mode_shape = mode_shapes(rows)
    rows = with_bounds_as_steps(rows)
    kept, notices = np.zeros(len(rows), dtype=bool), []
    for choice in choices:
        chosen, notice = _chosen(
            choice, rows.label("case"), written, is_mode_shape & choice.rows, planned & choice.rows, sought
        )
        kept |= chosen
        notices.append(notice)
    return rows, kept, notices


def _chosen(
    choice: Choice,
    cases: Coded[str],
    written: Coded[str],
    is_mode_shape: Bools,
    planned: Bools,
    sought: Sequence[str],
) -> tuple[Bools, Problem]:
    patterns, among, files, _ = choice
    found = _names(cases, among & ~is_mode_shape)
    chosen = np.zeros(len(among), dtype=bool)
    problems = []
    for pattern in patterns:
        matching = among & (_matching(cases, pattern) | _matching(written, pattern))
        if not matching.any():
            matching = among & _matching(
                Coded.of(map(short_name, written.values)).take(written.codes), pattern
            )
        chosen |= matching
        if not (matching & ~is_mode_shape).any():
            what = "only mode shapes, which are not loads" if matching.any() else "no case"
            problems.append(("no-such-case", f"--cases '{pattern}' matches {what}"))
    if not patterns and not planned.any() and sought:
        message = (
            f"the combinations and actions name {listed(sought, 20)}, but no load case here is so called"
        )
        problems.append(("no-cases", f"{message}; correct the names, or choose cases with --cases"))
    elif not patterns and not planned.any():
        problems.append(
            (
                "no-cases",
                'nothing marks a case as a service load, so choose with --cases, as in "SLS*", '
                'or add cases up with --combine, as in "SLS=Dead+0.3*Live", for every schedule that shares this export',
            )
        )
    if problems:
        available = f"the cases are {listed(found, _MOST_LISTED)}" if found else "there are no load cases"
        raise CrackcliError(Problem(code, f"{text}; {available}", Place(files)) for code, text in problems)

    kept = among & (chosen | ~written.present()) & ~is_mode_shape
    read = _names(cases, kept | planned)
    message = f"force rows read: {int((kept | planned).sum()):,}, of {listed(read, 20)}"
    if others := list(dict.fromkeys(found).keys() - set(read)):
        message += f"; not chosen: {listed(sorted(others), 20)}"
    if is_mode_shape.any():
        message += f"; rows of mode shapes, which are not loads: {int(is_mode_shape.sum()):,}"
    return kept, Problem("cases-read", message, Place(files))


def short_name(case: str | None) -> str | None:
    """The number of `101 (C)`, `201 SLS` or `CO2 - Wind`, or the name of `SLS(max)`."""
    found = re.fullmatch(r"(?i)((?:CO|LC|RC)?\d+) .*|(.+?) ?\((?:max|min|all)\)", case or "")
    return found and (found[1] or found[2])


def _matching(cases: Coded[str], pattern: str) -> Bools:
    pattern = " ".join(pattern.casefold().split())
    return cases.where(lambda case: case.casefold() == pattern or fnmatchcase(case.casefold(), pattern))


def _names(cases: Coded[str], where: Bools) -> list[str]:
    return [name for code in distinct(cases.codes[where]) if (name := cases.values[code])]


def _is_mode_shape(case: str | None, case_type: str | None, step: str | None) -> bool:
    if (step or "").casefold() == "mode":
        return True
    return bool(_MODE_TYPE.fullmatch(case_type) if case_type else _MODE_NAME.fullmatch(case or ""))


def with_bounds_as_steps(rows: Rows) -> Rows:
    """Older ETABS writes `ENV Max` as the case, and midas `ENV(max)`. A name with no such twin is only a name."""
    cases, steps = rows.label("case"), rows.label("step")
    split = {
        name: (found[1], (found[2] or found[3]).title())
        for name in cases.values
        if name and (found := _BOUND_IN_NAME.fullmatch(name))
    }
    parts = set(split.values())
    twins = {name: part for name, part in split.items() if {(part[0], "Max"), (part[0], "Min")} <= parts}
    if not twins:
        return rows

    def parted(case: str, step: str | None) -> tuple[str, str | None]:
        return twins[case] if case in twins and not step else (case, step)

    labels: dict[str, Coded[str]] = {
        "case": combined(lambda case, step: parted(case, step)[0], cases, steps),
        "step": combined(lambda case, step: parted(case, step)[1], cases, steps),
    }
    return replace(rows, labels={**rows.labels, **labels})
