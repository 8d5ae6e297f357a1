"""Bars in defaults and named sections that no member takes any more, now that each has new ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from crackcli.core.problems import Place, Problem, Unaccounted, quoted
from crackcli.schedule.bar_columns import LAYER_OF
from crackcli.schedule.document import Document
from crackcli.schedule.shorthand import BAR_FIELDS

_OF_BARS = frozenset((*BAR_FIELDS, *LAYER_OF, "positive_face"))


class IdleBars(NamedTuple):
    """A field of a named `section`, or else of the defaults."""

    section: str | None
    name: str
    place: Place


def newly_unaccounted(before: Iterable[Problem], after: Iterable[Problem]) -> list[Problem]:
    """The notices of bars that a revised file leaves unused and its source did not. Places differ between the two."""
    known = {(notice.code, notice.message) for notice in before}
    unused = (notice for notice in after if isinstance(notice, Unaccounted) and notice.field in _OF_BARS)
    return [notice for notice in unused if (notice.code, notice.message) not in known]


def idle_bars(document: Document, notices: Iterable[Problem]) -> list[IdleBars]:
    """The bars that these notices of unused values are about, in whichever file they lie."""
    found = []
    for notice in notices:
        name, place = notice.field or "", notice.place
        if place is None:
            continue
        if notice.code == "unused-default":
            found.append(IdleBars(None, name, place))
        found += (
            IdleBars(title, name, place)
            for title, section in document.sections.items()
            if section.place(name) == place and f"section {quoted(title)}" in notice.message
        )
    return found


def left_unused(notices: Iterable[Problem], copy: Path) -> Iterator[Problem]:
    """A word on each value that the new bars leave unused, and that lies where it could not be removed."""
    for notice in notices:
        message = (
            f"with the new bars, {notice.message}; remove it to check {copy.name} with --require-complete"
        )
        is_here = notice.place is None or not Path(notice.place.file).is_file()
        yield Problem("left-unused", message, Place(str(copy)) if is_here else notice.place)


def removal_notice(idle: IdleBars, file: str) -> Problem:
    holder = f"section {quoted(idle.section)}" if idle.section else "the defaults"
    message = f"the field {idle.name} is removed from {holder}, as each member that took it has new bars"
    return Problem("bars-removed", message, Place(file, idle.place.sheet))
