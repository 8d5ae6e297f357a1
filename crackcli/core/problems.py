"""What went wrong, and where."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache


def column_letters(column: int) -> str:
    """Spreadsheet name of a column counted from 1: 28 is AB."""
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


@lru_cache(maxsize=1024)
def column_number(letters: bytes) -> int:
    """The column that has this spreadsheet name, counted from 1: AB is 28."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


@dataclass(frozen=True, slots=True)
class Place:
    """A line of a text file or a cell of a sheet. Rows and columns count from 1."""

    file: str
    sheet: str | None = None
    row: int | None = None
    column: int | None = None

    @property
    def cell(self) -> str | None:
        return f"{column_letters(self.column)}{self.row}" if self.row and self.column else None

    def __str__(self) -> str:
        if self.sheet is None:
            line = f":{self.row}" if self.row else ""
            return self.file + line + (f", cell {self.cell}" if self.cell else "")
        within = f", cell {self.cell}" if self.cell else f", row {self.row}" if self.row else ""
        return f"{self.file}, sheet {self.sheet}{within}"


@dataclass(frozen=True, slots=True)
class Problem:
    """A message with its place: an error if it stops something, or a notice if it only informs.

    `code` is stable and kebab-case. `message` says what was found and how to write it. `unlisted` are the
    labels that it only counts, where a baseline must know them all.
    """

    code: str
    message: str
    place: Place | None = None
    member: str | None = None
    field: str | None = None
    unlisted: tuple[str, ...] = ()

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.place, self.member, self.message) if part)


class Unaccounted(Problem):
    """A notice of something that the user gave, which was not used, and which they did not ask to ignore.

    A run's coverage lists these, and --require-complete refuses them.
    """

    __slots__ = ()


class CrackcliError(Exception):
    """A whole file or request was refused, or an output could not be written."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))


def refusal(code: str, message: str, file: object, row: int | None = None) -> CrackcliError:
    """The error to raise when one problem stops a whole file from being read."""
    return CrackcliError(Problem(code, message, Place(str(file), row=row or None)))


def refuse_any(problems: Iterable[Problem]) -> None:
    """Raises CrackcliError with each distinct problem, if there are any."""
    if found := list(dict.fromkeys(problems)):
        raise CrackcliError(found)


class BadValueError(ValueError):
    """One value cannot be used. The caller knows its place and makes it a Problem."""


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name that `name` may be a slip for, whatever the letter case. `cutoff` is the least likeness."""
    from difflib import get_close_matches

    # Their shared letters bound the likeness of two names, and a set finds those much sooner than difflib.
    letters, size = set(name.lower()), len(name.lower())
    by_lower = {
        lower: candidate
        for candidate in known
        if 2 * (size - len(letters.difference(lower := candidate.lower())))
        >= cutoff * (size + len(lower)) - 1e-9
    }
    matches = get_close_matches(name.lower(), by_lower, n=10, cutoff=cutoff)
    return next((by_lower[match] for match in matches if _may_be_slip(name.lower(), match)), None)


def _may_be_slip(written: str, known: str) -> bool:
    """Whether a name is another mistyped, cut short, added to or reordered. Shared letters alone are chance."""
    from difflib import SequenceMatcher

    words = [set(re.findall(r"[^\W_]+", name)) for name in (written, known)]
    short, long = sorted((re.sub(r"[\W_]", "", name) for name in (written, known)), key=len)
    if words[0] <= words[1] or words[1] <= words[0] or long.startswith(short):
        return True
    alike = sum(block.size for block in SequenceMatcher(None, short, long).get_matching_blocks())
    return len(long) - alike <= max(1, len(long) // 4)


def did_you_mean(name: str, known: Iterable[str], otherwise: str) -> str:
    """The advice for an unknown name: the known one that it resembles, or else `otherwise`."""
    return f"did you mean {near}?" if (near := nearest(name, known)) else otherwise


def quoted(written: str) -> str:
    """A user's text for a message: on one line, of bounded length, with control characters shown."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in " ".join(written.split())[:60])
    return f"'{shown}{'…' if len(written) > 60 else ''}'"


def listed(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")
