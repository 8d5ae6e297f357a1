"""The user's word on what a header means: --map HEADER=FIELD, typed or kept in a file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from copy import copy
from pathlib import Path
from typing import NamedTuple

from crackcli.core.fields import SIGNS
from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import Place, Problem, refusal, refuse_any
from crackcli.core.units import fold_width
from crackcli.formats.grid import text_of
from crackcli.formats.text import decode
from crackcli.schedule.sheets.names import split_unit
from crackcli.schedule.size import ORDERS

IGNORE = "ignore"
OTHER_ROWS = "other rows"
# What --map may state in a field's brackets, beside a unit.
STATED = {**SIGNS, "size": ORDERS}
_SIGN = lazy_pattern(
    rf"(?i)(?<=[(,]) ?({'|'.join(sign for pair in STATED.values() for sign in pair)})(?: positive| \+ve)? ?(?:,|(?=\)))"
)


class Target(NamedTuple):
    """What --map makes of a column. `sign` is what its positive numbers are, or which part of a size is first."""

    name: str
    unit: str | None
    sign: str | None


def split_target(target: str) -> Target:
    """The parts of `axial`, `axial (kN)`, `axial (compression)` or `axial (kN, compression)`."""
    sign = _SIGN.search(target := fold_width(target))
    if sign is None:
        return Target(*split_unit(target), None)
    rest = re.sub(r", ?\)", ")", _SIGN.sub("", target, count=1))
    return Target(*split_unit(rest), sign[1].casefold())


def map_flag(header: str, target: str) -> str:
    """--map as it must be typed in a shell."""
    entry = f"{header}={target}"
    return (
        f"--map {entry}"
        if f"{header}{target}".replace("_", "").replace(".", "").isalnum()
        else f'--map "{entry}"'
    )


def _key(header: str) -> str:
    return fold_width(text_of(header)).casefold().replace(" ", "")


def is_by_letter(entry: str) -> bool:
    """Whether an entry names a column by its letter alone, and so finds one in every table."""
    return bool(re.search(r"(?:^|[!:])column[a-z]{1,2}$", _key(entry)))


class ColumnMap:
    """The entries of --map, found whatever their letter case and spaces. `used` gathers those that applied.

    An entry that starts with `prefix` is meant for this reader alone, and beats one without it. With
    `has_sections`, the file defines named sections, so a column headed Section chooses among them.
    """

    def __init__(self, targets: Mapping[str, str], prefix: str = "") -> None:
        self._targets = targets
        self._headers = {_key(header): header for header in targets}
        self.used: set[str] = set()
        # The header that each entry by letter found first in an export.
        self.lettered: dict[str, str] = {}
        self.has_sections = False
        self._prefix, self._is_one_of_several = prefix, False

    def on_sheet(self, sheet: str | None, is_one_of_several: bool = False) -> ColumnMap:
        """The map as one sheet sees it: an entry for `SHEET!HEADER` beats one for the header alone."""
        view = copy(self)
        view._prefix, view._is_one_of_several = f"{sheet}!" if sheet else "", is_one_of_several
        return view

    def key(self, name: str) -> str:
        """How to name a column or row in a suggested --map, so that it changes no other sheet."""
        return self._prefix + name if self._is_one_of_several and "!" not in name else name

    def ignores(self, rows: str) -> bool:
        """Whether --map accounts for rows that are no members, named as `row 7` or `other rows`."""
        entry = self.entry(rows)
        if entry is None or self.target(entry).casefold() != IGNORE:
            return False
        self.used.add(entry)
        return True

    def without_ignored_rows(self, numbers: Iterable[int]) -> list[int]:
        """These rows, counted from 1, less those that --map leaves out by number, as in `row 7=ignore`."""
        named = {int(number) for key in self._headers for number in re.findall(r"row([0-9]{1,9})$", key)}
        return [number for number in numbers if not (number in named and self.ignores(f"row {number}"))]

    def entry(self, *spellings: str) -> str | None:
        """The header, as the user wrote it, for the first of these spellings that is mapped."""
        if self._targets and self._prefix:
            spellings = (*(self._prefix + spelling for spelling in spellings), *spellings)
        for spelling in spellings if self._targets else ():
            if spelling in self._targets:
                return spelling
            if _key(spelling) in self._headers:
                return self._headers[_key(spelling)]
        return None

    def target(self, entry: str) -> str:
        return self._targets[entry]

    def unused(self) -> list[str]:
        used = set(map(_key, self.used))
        return [header for header in self._targets if _key(header) not in used]


def read_column_map(path: Path) -> dict[str, str]:
    """A file with `HEADER = FIELD` or `HEADER: FIELD` on each line. Lines starting with # are comments."""
    file = str(path)
    try:
        text, _ = decode(path.read_bytes(), file)
    except OSError as error:
        message = f"the column map cannot be read ({error.strerror}); give a file, or HEADER=FIELD"
        raise refusal("bad-map", message, file) from error
    targets: dict[str, str] = {}
    problems = []
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        entry = line.partition(" #")[0] if any(mark in line.partition(" #")[0] for mark in "=:") else line
        header, _, target = (
            part.strip().strip("\"'") for part in entry.rpartition("=" if "=" in entry else ":")
        )
        if not (header and target):
            message = f"found '{line}'; write HEADER = FIELD"
        elif targets.setdefault(header, target) != target:
            message = f"'{header}' is mapped to both {targets[header]} and {target}; keep one"
        else:
            continue
        problems.append(Problem("bad-map", message, Place(file, None, number)))
    refuse_any(problems)
    return targets
