"""Runs the searches for every failing group, and gathers what they find."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from crackcli.assess.crossing_bars import CROSSING_BARS
from crackcli.assess.member_verdicts import member_verdicts
from crackcli.assess.results import Remark, Results
from crackcli.core.columns import Ints
from crackcli.core.units import System, shown_in
from crackcli.core.verdicts import Status
from crackcli.schedule.model import Origin
from crackcli.sections.inputs import STRIP_WIDTH
from crackcli.sections.kinds import KINDS
from crackcli.tasks.suggest.advice import Advice, Option, Remedy, Suggestion
from crackcli.tasks.suggest.detailing import steel_area
from crackcli.tasks.suggest.failing_groups import CaseGroup, failing_groups
from crackcli.tasks.suggest.largest_load import largest_load
from crackcli.tasks.suggest.layer_catalogue import BAR_FIELDS
from crackcli.tasks.suggest.nets import net_designs
from crackcli.tasks.suggest.remedies import remedies
from crackcli.tasks.suggest.search import BarSearch
from crackcli.tasks.suggest.site_rules import SiteRules
from crackcli.tasks.suggest.trials import Search, Trial, TrialRunner

OPTIONS = 3


class _Proposal(NamedTuple):
    group: CaseGroup
    bars: Ints
    changes: Mapping[str, float] = {}


def suggest(results: Results, rules: SiteRules, progress: Callable[[int], object] | None = None) -> Advice:
    """Advice for each member that fails in `results`. `progress` is told how many more have been searched."""
    schedule, units = results.schedule, results.units
    runner = TrialRunner(schedule, rules)
    groups = failing_groups(results, runner.catalogue)
    present = list(_described(runner, [_Proposal(group, group.bars) for group in groups], units))
    loads = runner.run([largest_load(schedule, group, units) for group in groups])
    found = _choose_bars(runner, groups, results, progress)
    unsolved = [index for index, layouts in enumerate(found) if not layouts and groups[index].bars.any()]
    remedies_of = dict(
        zip(unsolved, runner.run([remedies(runner, groups[at]) for at in unsolved]), strict=True)
    )
    panels = {at: s.rows[s.in_group] for at, s in enumerate(groups) if s.bars[BAR_FIELDS.index("bars_x")]}
    nets = dict(zip(panels, net_designs(schedule, list(panels.values()), units), strict=True))

    proposals = []
    for index, group in enumerate(groups):
        proposals += [_Proposal(group, bars) for bars in found[index]]
        proposals += [_Proposal(group, remedy.bars, remedy.changes) for remedy in remedies_of.get(index, ())]
    described, length = _described(runner, proposals, units), shown_in("mm", units)[0]
    suggestions = []
    for index, group in enumerate(groups):
        rows, options = group.rows[group.in_group], [next(described) for _ in found[index]]
        suggestions.append(
            Suggestion(
                cases=list(dict.fromkeys(schedule.column("case").take(rows).tolist())),
                partial=not group.in_group.all(),
                per_length=_is_per_length(runner, group),
                stress_given=bool((np.abs(schedule.number("steel_stress")[rows]) > 0).any()),
                present=present[index],
                # An alternative was found before the member's later groups had their new bars.
                options=[option for option in options if option.result.status in ("pass", "warn")],
                largest_load=loads[index],
                remedies=[
                    Remedy(c.field, c.by * length, next(described)) for c in remedies_of.get(index, ())
                ],
                nets=nets.get(index),
                not_suggested=None if group.bars.any() else _why_not(str(schedule.kind[rows[0]])),
            )
        )
    return Advice(results, suggestions, runner.revised(np.arange(len(schedule))))


def _why_not(kind: str) -> str:
    return f"bars are not suggested for {KINDS[kind].plural}; change them in the schedule and check again"


def _choose_bars(
    runner: TrialRunner,
    groups: Sequence[CaseGroup],
    results: Results,
    progress: Callable[[int], object] | None,
) -> list[list[Ints]]:
    """The options for each group. The runner keeps the first of each as the group's new bars.

    A member's cases bear on one another, as a crack from one stays for the next. So its groups take turns,
    none may make a passing case fail, and one that finds nothing tries again after the others.
    """
    found: list[list[Ints]] = [[] for _ in groups]
    passes = results.status < Status.FAIL
    queues: dict[int, list[int]] = {}
    for index, group in enumerate(groups):
        queues.setdefault(group.member, []).append(index)
    turns = {member: queue + queue[:-1] for member, queue in queues.items()}

    def search(group: CaseGroup) -> Search[list[Ints]]:
        if not group.bars.any():
            return []
        return (yield from BarSearch(runner, group, group.in_group | passes[group.rows], {}).best(OPTIONS))

    while turns:
        chosen = [queue[0] for queue in turns.values()]
        for index, layouts in zip(
            chosen, runner.run([search(groups[at]) for at in chosen], progress), strict=True
        ):
            found[index] = layouts
            if layouts:
                rows = groups[index].rows[groups[index].in_group]
                runner.bars[rows], passes[rows] = layouts[0], True
        left = ((member, [at for at in queue[1:] if not found[at]]) for member, queue in turns.items())
        turns, progress = {member: queue for member, queue in left if queue}, None
    return found


def _is_per_length(runner: TrialRunner, group: CaseGroup) -> bool:
    schedule, row = runner.schedule, group.rows[group.in_group][0]
    return bool(
        schedule.origin("width")[row] == Origin.ABSENT and schedule.kind[row] not in ("circle", "polygon")
    )


def _area(runner: TrialRunner, proposal: _Proposal, bars: Ints, units: System) -> float:
    group, schedule = proposal.group, runner.schedule
    area = steel_area(runner.catalogue, bars, schedule, int(group.rows[group.in_group][0]))
    if _is_per_length(runner, group):
        area *= STRIP_WIDTH[units] / STRIP_WIDTH[schedule.units]
    return area * shown_in("mm²", units)[0]


def _described(runner: TrialRunner, proposals: Sequence[_Proposal], units: System) -> Iterator[Option]:
    """Check each proposal, with the bars chosen so far in the member's other rows, and give its Option."""
    trials = [
        Trial(each.group.rows, each.group.in_group, each.bars[None], None, each.changes) for each in proposals
    ]
    waiting = iter(proposals)
    for some, results in runner.checked(trials):
        member, in_group = (
            results.schedule.member,
            np.flatnonzero(np.concatenate([trial.in_group for trial in some])),
        )
        lines = member_verdicts(results, in_group).in_schedule_order().lines()
        warnings: list[dict[str, Remark]] = [{} for _ in some]
        for at, finding, message in results.findings_of(in_group, Status.WARN):
            if finding.status is Status.WARN:
                warnings[member[in_group[at]]].setdefault(finding.message, Remark(finding.code, message))
        # Larger bars push in those that cross them, which are in another group.
        for finding in results.findings:
            if finding.code == CROSSING_BARS and finding.status is Status.WARN:
                for at in set(member[finding.rows].tolist()):
                    warnings[at].setdefault(finding.message, Remark(finding.code, finding.message))
        for result, warned in zip(lines, warnings, strict=True):
            proposal = next(waiting)
            layers = zip(
                BAR_FIELDS,
                (runner.catalogue.layers[number] for number in proposal.bars.tolist()),
                strict=True,
            )
            area, before = (
                _area(runner, proposal, bars, units) for bars in (proposal.bars, proposal.group.bars)
            )
            bars = {name: layer.text for name, layer in layers if layer}
            yield Option(bars, area, area / before - 1 if before else 0.0, result, list(warned.values()))
