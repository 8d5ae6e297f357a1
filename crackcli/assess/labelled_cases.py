"""Which labelled cases meet the method's limit on cracks, and what is said of a member that lacks one."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from crackcli.assess.ledger import Ledger
from crackcli.core.columns import Bools, Coded, Ints, anywhere_in, split_by
from crackcli.core.fields import CHARACTERISTIC, COMBINATIONS, SERVICE
from crackcli.core.verdicts import Status
from crackcli.methods import find_method
from crackcli.schedule.model import Schedule
from crackcli.schedule.service_loads import asked_of

# A code that asks for the unfactored service load is satisfied by the characteristic one.
_WEIGHT = {label: min(at, COMBINATIONS.index(CHARACTERISTIC)) for at, label in enumerate(COMBINATIONS)}


def has_label(schedule: Schedule, label: str) -> Bools:
    return schedule.column("combination").where(label.__eq__)


def _places(schedule: Schedule) -> Ints:
    """A number for each position of each member, and for each object of an export that it takes."""
    positions = schedule.column("position")
    keys = schedule.member.astype(np.int64) * len(positions.values) + positions.codes
    if exported := schedule.force_rows:
        objects = exported.identities.object
        codes = np.append(objects.codes.astype(np.int64), len(objects.values))[exported.identity]
        keys = keys * (len(objects.values) + 1) + codes
    return np.unique(keys, return_inverse=True)[1]


def crack_rows(ledger: Ledger) -> Bools:
    """The rows in which cracks are checked. Warns where a place has no case of the combination for that."""
    schedule = ledger.schedule
    labels = schedule.column("combination")
    asked = asked_of(schedule)
    wanted: Coded[str] = Coded.of(one and one.for_cracks for one in asked.values).take(asked.codes)
    excess = labels.numbers(_WEIGHT.__getitem__) - wanted.numbers(_WEIGHT.__getitem__)
    suits = ~labels.present() | has_label(schedule, SERVICE) | (excess == 0)
    lacking = ~anywhere_in(_places(schedule), suits)
    for code, rows in split_by(wanted.codes, ledger.sound(np.flatnonzero(lacking))):
        message = (
            f"the method limits cracks under the {wanted.values[code]} combination, and no case here is of it, "
            "so that limit is not checked; add such a case"
        )
        ledger.add_finding(Status.WARN, "combination-missing", message, rows)
    # A crack that is too wide under a lighter load fails all the same.
    checked: Bools = suits | (lacking & (excess < 0))
    return checked


def judge_labels(ledger: Ledger) -> None:
    """After the check: say what needed a characteristic case and had none."""
    schedule = ledger.schedule
    # A labelled case needs no reminder of the combination that it should be.
    is_plain = ~schedule.given("combination")
    kept = (
        one.only(is_plain[one.rows]) if one.code == "load-combination" else one for one in ledger.findings
    )
    ledger.findings = [finding for finding in kept if len(finding.rows)]
    is_peak = has_label(schedule, CHARACTERISTIC)
    lacking = ~is_plain & ~schedule.whole_members(is_peak)
    message = "the member has no characteristic case, so its stresses are not checked against their limits"
    for rows in _limiting_stresses(ledger, lacking):
        ledger.add_finding(Status.PASS, "stresses-not-checked", message, rows)
    unproven = ~is_plain & ~schedule.whole_members(is_peak | has_label(schedule, SERVICE))
    message = "the member is taken as uncracked, but the characteristic load decides that; add such a case"
    for finding in [finding for finding in ledger.findings if finding.code == "uncracked"]:
        ledger.add_finding(Status.WARN, "cracking-not-tested", message, finding.rows[unproven[finding.rows]])


def _limiting_stresses(ledger: Ledger, where: Bools) -> Iterator[Ints]:
    for code, rows in split_by(ledger.method.codes, ledger.sound(np.flatnonzero(where))):
        if find_method(str(ledger.method.values[code])).limits_stresses:
            yield rows
