"""A width can fall where a moment first compresses part of a tie, since the rule changes there. This warns of it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from crackcli.assess.ledger import Ledger
from crackcli.assess.second_reading import Reading
from crackcli.core.columns import split_by
from crackcli.core.verdicts import Status
from crackcli.sections.kinds import analysed_kinds, section_of

# Under four times the moments of the last tie, the greater stress has long made up for the change of rule.
LEAST_SHARE = 0.25
# A check with less than this is not tried again, as the change of rule would have to quadruple its width.
LEAST_UTILISATION = 0.25
_MOMENTS = ("moment", "minor_moment")
_CODE = "less-moment-fails"
_WARNING = (
    "with the same tension and less moment the section is wholly in tension, and would then fail; "
    "check the case of least moment too"
)


def tie_readings(ledger: Ledger) -> Iterator[Reading]:
    """The readings in which an outlined section has only as much moment as leaves it wholly in tension.

    Two moments are also tried one at a time, so that a second moment never takes the warning away.
    """
    schedule = ledger.schedule
    rows = np.flatnonzero((schedule.number("axial") > 0) & (ledger.status < Status.FAIL))
    rows = rows[ledger.numbers["utilisation"][rows] > LEAST_UTILISATION]
    if not len(rows):
        return
    kinds = analysed_kinds(schedule.kind, schedule.section_inputs())
    rows = rows[~kinds.take(rows).where(("rectangle", "circle").__contains__)]
    has_both = np.all([abs(schedule.number(name)[rows]) > 0 for name in _MOMENTS], axis=0)
    for kept, tried in ((_MOMENTS, rows), (_MOMENTS[:1], rows[has_both]), (_MOMENTS[1:], rows[has_both])):
        if not len(tried):
            continue
        moments = {name: schedule.number(name) * (name in kept) for name in _MOMENTS}
        inputs, shares = schedule.with_columns(moments).section_inputs(), np.ones(len(schedule))
        for code, own in split_by(kinds.codes, tried):
            shares[own] = section_of(kinds.values[code] or "", inputs.of_rows(own)).share_as_tie()
        is_near = (shares >= LEAST_SHARE) & (shares < 1) & ~ledger.having(_CODE)
        if is_near.any():
            columns = {
                name: np.where(is_near, moments[name] * shares, schedule.number(name)) for name in moments
            }
            yield Reading(is_near, columns, _CODE, _WARNING)
