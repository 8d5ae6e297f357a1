"""An envelope stands for every load between its bounds, and the widest crack may be that of a tie among them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from crackcli.assess.ledger import Ledger
from crackcli.assess.near_ties import LEAST_SHARE, LEAST_UTILISATION
from crackcli.assess.second_reading import Reading
from crackcli.core.columns import Floats, Ints, slices, split_by
from crackcli.core.verdicts import Status
from crackcli.loads.forces import BENDING, LINE, Forces
from crackcli.mechanics.section import last_tie
from crackcli.sections.kinds import analysed_kinds, section_of

_CODE = "envelope-tie-fails"
_WARNING = (
    "a load within the envelope, with this tension and less moment, leaves the whole depth in tension and would "
    "fail; export the combinations themselves"
)


def envelope_tie_readings(ledger: Ledger) -> Iterator[Reading]:
    """The readings with the most moment that leaves a tie, and with none, where those lie within the envelope."""
    schedule = ledger.schedule
    found = list(_near_ties(ledger))
    for without_moment in (False, True) if found else ():
        is_tried, columns = np.zeros(len(schedule), dtype=bool), dict[str, Floats]()
        for field, rows, share, least in found:
            share = 0 * share if without_moment else share
            if (inside := (share >= least) & (share < 1)).any():
                if field not in columns:
                    columns[field] = schedule.number(field).copy()
                columns[field][rows[inside]] *= share[inside]
                is_tried[rows[inside]] = True
        yield Reading(is_tried & ~ledger.having(_CODE), columns, _CODE, _WARNING)


def _near_ties(ledger: Ledger) -> Iterator[tuple[str, Ints, Floats, Floats]]:
    """Plain sections, and shells each way, that are ties or near it under a bound of an envelope.

    Gives the field of the moment, the rows, the share of it that leaves a tie, and the least share in the envelope.
    """
    schedule, exported = ledger.schedule, ledger.schedule.force_rows
    assert exported
    has_bounds = exported.export.envelopes.other >= 0
    # A few rows at a time, to bound the memory.
    for part in slices(len(schedule)) if has_bounds.any() else ():
        source, utilisation = exported.source[part], ledger.numbers["utilisation"][part]
        doubted = has_bounds[source] & (source >= 0) & (ledger.status[part] < Status.FAIL)
        rows = part.start + np.flatnonzero(doubted & (utilisation > LEAST_UTILISATION))
        inputs = schedule.take(rows).section_inputs()
        kinds = analysed_kinds(schedule.kind.take(rows), inputs)
        for code, at in split_by(kinds.codes, inputs.rows):
            own = rows[at]
            # Under less than this the bars are too slightly stressed, as in a shell's other direction.
            least_stress = (
                LEAST_UTILISATION * ledger.numbers["steel_stress"][own] / ledger.numbers["utilisation"][own]
            )
            for field, strip, axial, moment in section_of(
                kinds.values[code] or "", inputs.of_rows(at)
            ).strips():
                with np.errstate(all="ignore"):
                    share, stress = last_tie(strip, axial, moment)
                if (near := (share >= LEAST_SHARE) & ~(stress < least_stress)).any():
                    yield (
                        field,
                        own[near],
                        share[near],
                        _least_share(exported.export, exported.source[own[near]]),
                    )


def _least_share(forces: Forces, rows: Ints) -> Floats:
    """The least share of itself to which any moment of each row falls on the way to the other bound."""
    least = np.ones(len(rows))
    for values in map(forces.rows.value, (*LINE[1:], *BENDING)):
        own, other = values[rows], values[forces.envelopes.other[rows]]
        least = np.minimum(least, np.divide(other, own, out=np.ones(len(rows)), where=own != 0))
    return least
