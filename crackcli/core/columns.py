"""Array types, and the column that stores each distinct value once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import count
from typing import Any, Generic, TypeAlias, TypeVar, cast

import numpy as np

from crackcli.core.records import record

Floats: TypeAlias = "np.ndarray[Any, np.dtype[np.float64]]"
Ints: TypeAlias = "np.ndarray[Any, np.dtype[np.signedinteger[Any]]]"
Bools: TypeAlias = "np.ndarray[Any, np.dtype[np.bool_]]"

T = TypeVar("T")
A = TypeVar("A", bound="np.ndarray[Any, Any]")
H = TypeVar("H", bound=Hashable)


@record
class Coded(Generic[T]):
    """A column of texts or parsed objects: row `i` holds `values[codes[i]]`, None where blank."""

    codes: Ints
    values: Sequence[T | None]

    @staticmethod
    def of(items: Iterable[H | None]) -> Coded[H]:
        """The values are in the order in which they first appear."""
        seen: dict[H | None, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(seen.__getitem__, items), np.int32)
        return Coded(codes, list(seen))

    @staticmethod
    def filled(value: T | None, size: int) -> Coded[T]:
        return Coded(np.broadcast_to(np.int32(0), size), [value])

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> T | None:
        return self.values[int(self.codes[row])]

    def take(self, rows: Ints | slice) -> Coded[T]:
        return Coded(picked(self.codes, rows), self.values)

    def tolist(self) -> list[T | None]:
        return list(map(self.values.__getitem__, self.codes.tolist()))

    def numbers(self, measure: Callable[[T], float], blank: float = np.nan) -> Floats:
        """`measure` of each row, worked out once for each distinct value."""
        table = self.table(measure, blank)
        return np.full(len(self), table[0]) if len(table) == 1 else table[self.codes]

    def table(self, measure: Callable[[T], float], blank: float = np.nan) -> Floats:
        """`measure` of each of `values`."""
        measures = (blank if value is None else measure(value) for value in self.values)
        return np.fromiter(measures, float, len(self.values))

    def where(self, test: Callable[[T], object]) -> Bools:
        """The rows whose value passes `test`, which is tried once on each distinct value. A blank fails."""
        passes = [value is not None and bool(test(value)) for value in self.values]
        return self._spread(passes)

    def present(self) -> Bools:
        return self._spread([value is not None for value in self.values])

    def _spread(self, of_values: list[bool]) -> Bools:
        if all(of_values) or not any(of_values):
            return np.full(len(self), any(of_values))
        return np.array(of_values)[self.codes]


def picked(values: A, rows: Ints | slice) -> A:
    """`values[rows]`, but quick for the many columns in which all rows share one value."""
    if values.strides == (0,) and len(values) and isinstance(rows, np.ndarray) and rows.dtype != bool:
        return cast("A", np.full(rows.shape, values[0]))
    return cast("A", values[rows])


class Runs:
    """Numbers that repeat down the rows, as a member's do over its cases. Each run is stored once."""

    def __init__(self, starts: Ints, values: Floats) -> None:
        self._starts, self._values = starts, values

    def __getitem__(self, rows: Ints) -> Floats:
        return self._values[np.searchsorted(self._starts, rows, side="right") - 1]


def compact(values: Floats) -> Floats | Runs:
    """The same numbers, as Runs if that is much smaller."""
    if values.dtype != np.float64 or values.strides == (0,):
        return values
    # As integers, NaN equals NaN.
    bits = values.view(np.int64)
    differs = bits[1:] != bits[:-1]
    if 4 * np.count_nonzero(differs) >= len(differs):
        return values
    starts = np.append(0, np.flatnonzero(differs) + 1)
    return Runs(starts, values[starts])


def runs_of(codes: Ints) -> tuple[Ints, Ints]:
    """The code and the length of each run. Repeating a table's columns so is much quicker than picking them."""
    starts = np.flatnonzero(np.append(len(codes) > 0, codes[1:] != codes[:-1]))
    return codes[starts], np.diff(starts, append=len(codes))


def greatest_in(group: Ints, values: Floats) -> Floats:
    """For each row, the greatest value in its group."""
    greatest = np.full(group.max() + 1, -np.inf)
    np.maximum.at(greatest, group, values)
    return greatest[group]


def anywhere_in(group: Ints, rows: Bools | Ints) -> Bools:
    """For each row, whether its group has one of these rows."""
    has_one = np.zeros(group.max(initial=0) + 1, dtype=bool)
    has_one[group[rows]] = True
    return has_one[group]


def distinct(codes: Ints) -> list[int]:
    """The codes that occur, in order. `np.unique` would sort them all, and import `numpy.ma`."""
    return np.flatnonzero(np.bincount(codes)).tolist()


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """The ranges of these starts and lengths, one after another."""
    offsets = starts - (np.cumsum(lengths) - lengths)
    rows: Ints = np.repeat(offsets, lengths) + np.arange(int(lengths.sum()))
    return rows


def slices(size: int, step: int = 50_000) -> list[slice]:
    """So many rows a few at a time, for work that would take too much memory on millions at once."""
    return [slice(start, start + step) for start in range(0, size, step)]


def split_by(codes: Ints, rows: Ints) -> list[tuple[int, Ints]]:
    """`rows` grouped by their entry in `codes`, each group in its original order."""
    if not len(rows):
        return []
    keys = codes[rows]
    if keys.min() == keys.max():
        return [(int(keys[0]), rows)]
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order])) + 1
    return [(int(codes[group[0]]), group) for group in np.split(rows[order], starts)]


def grouped(pairs: Iterable[tuple[H, T]]) -> dict[H, list[T]]:
    """The values of each key, with keys and values in the order in which they came."""
    groups: dict[H, list[T]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return groups
