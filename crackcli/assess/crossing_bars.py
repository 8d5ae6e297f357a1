"""A slab's long-span bars lie inside its short-span bars, and a wall's one way inside the other.

A schedule that gives both directions one cover may have left that out, and so overstates a lever arm.
So does one whose inner cover allows for smaller outer bars than it now has.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from crackcli.assess.second_reading import Reading
from crackcli.core.columns import Bools, Floats
from crackcli.core.reinforcement import Layer
from crackcli.schedule.model import Schedule
from crackcli.schedule.position_words import CROSSING, names_direction

CROSSING_BARS = "crossing-bars"
# Depths in mm that are closer than this are the same.
_SAME_DEPTH = 0.01


def crossing_readings(schedule: Schedule) -> Iterator[Reading]:
    """For each pair of directions that the cases name, the reading in which one lies wholly inside the other."""
    if schedule.force_rows is not None:
        return
    cases = schedule.column("case")
    named = {
        tag: cases.where(partial(names_direction, tag=tag))
        for tag in {tag for pair in CROSSING for tag in pair}
    }
    for inner, outer in dict.fromkeys((*CROSSING, *(pair[::-1] for pair in CROSSING))):
        if not (named[inner].any() and named[outer].any()):
            continue
        behind, overlap = _depths(schedule, named[outer])
        overlaps = named[inner] & (overlap > _SAME_DEPTH)
        columns = {"link": np.nan_to_num(schedule.number("link")) + np.where(overlaps, overlap, 0)}
        if (inner, outer) in CROSSING:
            warning = (
                f"the {inner} bars have the cover of the {outer} ones that cross them, and would fail if they lie "
                "inside those; give the inner bars their own cover, or the outer bars' size as link"
            )
            yield Reading(overlaps & (abs(behind) <= _SAME_DEPTH), columns, CROSSING_BARS, warning)
        told = (
            f"the cover and link of the {inner} bars leave too little room for the {outer} ones outside them"
        )
        yield Reading(
            overlaps & (behind > _SAME_DEPTH),
            columns,
            CROSSING_BARS,
            f"{told}, and with that room they would fail; allow for the outer bars' size",
            f"{told}, and with that room they would pass with less to spare",
        )


def _depths(schedule: Schedule, crossing: Bools) -> tuple[Floats, Floats]:
    """At each row's stretched face, in mm: how far its bars start behind its member's `crossing` bars, and how
    much deeper they must lie to clear those. Both are NaN where none cross."""

    def of_member(pick: np.ufunc, values: Floats) -> Floats:
        picked = np.full(schedule.member.max() + 1, np.nan)
        pick.at(picked, schedule.member[crossing], values[crossing])
        return picked[schedule.member]

    cover, top, moment = (schedule.number(name) for name in ("cover", "cover_top", "moment"))
    behind = overlap = np.full(len(schedule), np.nan)
    for face, own, is_pressed in (
        ("bottom", cover, moment < 0),
        ("top", np.where(np.isnan(top), cover, top), moment > 0),
    ):
        diameter = schedule.column(face).numbers(_spaced_diameter)
        depth = own + np.nan_to_num(schedule.number("link"))
        outside, here = np.where(diameter > 0, depth, np.nan), np.where(is_pressed, np.nan, depth)
        behind = np.fmax(behind, here - of_member(np.fmin, outside))
        overlap = np.fmax(overlap, of_member(np.fmax, outside + diameter) - here)
    return behind, overlap


def _spaced_diameter(layer: Layer) -> float:
    return max(group.diameter if group.spacing else 0.0 for group in layer.groups)
