"""Columns that a table with positions could apply in two ways. Each is an error, with the maps that settle it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from crackcli.core.fields import FORCES
from crackcli.schedule.position_words import ACTIONS, CROSSING, END, SPAN, SUPPORT, Tags
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.names import BARS

_EVERYWHERE = "throughout"


class Doubt(NamedTuple):
    """`what` reads on from the column's name. It may be mapped to any of `positions`."""

    heading: FieldHeading
    what: str
    positions: Sequence[str]


def doubts(headings: Sequence[FieldHeading], cases: Sequence[Tags]) -> Iterator[Doubt]:
    """`cases` are the positions that are checked."""
    # Each is compared with all the others, and a sheet may have thousands of columns that are not read.
    read = [heading for heading in headings if heading.field or heading.position]
    for heading in read:
        others = [other for other in read if other is not heading]
        found = (
            _stray_force(heading, others, cases),
            _part_of_name(heading, others),
            _overridden(heading, others),
        )
        yield from islice(filter(None, found), 1)


def _stray_force(
    heading: FieldHeading, others: Sequence[FieldHeading], cases: Sequence[Tags]
) -> Doubt | None:
    """A force with no position of its own would be lost, or counted with each part of a load, or act both ways."""
    if heading.field not in FORCES:
        return None
    tags = heading.tags
    if any(case & ACTIONS for case in cases) and not tags & ACTIONS:
        return Doubt(heading, "is not one part of the load, as the others are", ["dead"])
    narrower = [other.tags for other in others if other.field == heading.field and other.tags > tags]
    reached = [case for case in cases if tags <= case and not any(other <= case for other in narrower)]
    if not reached or (narrower and not tags and heading.field != "axial"):
        return Doubt(heading, "has no position of its own, as the others have", ["midspan"])
    if heading.field == "axial" and not (heading.position and heading.position.is_explicit):
        for pair in CROSSING:
            if all(any(way in case for case in reached) for way in pair):
                return Doubt(heading, "would act in both directions", [*pair, _EVERYWHERE])
    return None


def _part_of_name(heading: FieldHeading, others: Sequence[FieldHeading]) -> Doubt | None:
    """A word of position that may be only part of the column's name would take it from the other positions."""
    position = heading.position
    if not position or position.is_explicit or not position.place or heading.field in (*BARS, "moment"):
        return None
    if heading.field == "cover" and position.place.casefold() == END:
        return Doubt(heading, "may be the cover to the ends of the bars, which no check uses", [SUPPORT])
    elsewhere = frozenset().union(*(other.tags for other in others))
    # As `Horizontal force` among supports and spans.
    is_foreign = elsewhere >= {SUPPORT, SPAN} and elsewhere.isdisjoint(position.tags - ACTIONS)
    is_alone = not any(other.field == heading.field and other.tags for other in others)
    if is_foreign or (is_alone and position.is_guess):
        what = f"may apply at every position, or at {position.place} alone"
        return Doubt(heading, what, [_EVERYWHERE, position.place])
    return None


def _overridden(heading: FieldHeading, others: Sequence[FieldHeading]) -> Doubt | None:
    """A position's cover, beside a top cover for the whole member."""
    position = heading.position
    if heading.field != "cover" or not position or position.is_explicit:
        return None
    tops = [other for other in others if other.field == "cover_top" and other.tags <= heading.tags]
    if not tops or any(other.tags == heading.tags for other in tops):
        return None
    what = f"would give way at the top to '{tops[0].text}', unless it is mapped to cover_top"
    return Doubt(heading, what, [position.place])
