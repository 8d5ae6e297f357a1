"""The functions of the Python API."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from crackcli import assess
from crackcli.assess.results import Results
from crackcli.core.units import System
from crackcli.formats.tree import from_python
from crackcli.project.export_flags import ExportFlags
from crackcli.project.results import Project, ProjectResults, check_all
from crackcli.schedule.document import Settings
from crackcli.schedule.load_plan_tree import plan_in
from crackcli.schedule.model import COMMAND_LINE, Schedule
from crackcli.tasks.loading import Loader
from crackcli.workbook import with_reviews

if TYPE_CHECKING:
    from crackcli.tasks.suggest.advice import Advice, ProjectAdvice

Source: TypeAlias = str | PathLike[str] | Mapping[str, Any]


def load(
    source: Source,
    *,
    method: str | None = None,
    defaults: Mapping[str, object] | None = None,
    columns: Mapping[str, str] | None = None,
    sheets: Sequence[str] = (),
    units: Literal["si", "us"] | None = None,
    support_moments: Literal["hogging", "sagging"] | None = None,
    combinations: Mapping[str, object] | None = None,
    actions: Mapping[str, object] | None = None,
    forces: str | PathLike[str] | Sequence[str | PathLike[str]] = (),
    cases: Sequence[str] = (),
    program: str | None = None,
    axial_positive: Literal["tension", "compression"] | None = None,
    moment_positive: Literal["sagging", "hogging"] | None = None,
    force_units: str | None = None,
    ignore_forces: Sequence[str] = (),
) -> Schedule | Project:
    """Read a schedule or project file, or a mapping laid out as the YAML is.

    The keywords do what --method, --set, --map, --sheet and --units do, and from `support_moments` on, what the
    flags of their names do. `combinations` and `actions` are laid out as in YAML, and are added to the file's.
    Bad rows stay in the schedule and become `error` results; CrackcliError is
    raised only when the whole source is refused. A project of several schedules gives a `Project`.
    """
    plan = {"combinations": combinations, "actions": actions}
    settings = Settings(
        method=method,
        defaults={name: str(value) for name, value in (defaults or {}).items()},
        columns=columns or {},
        sheets=_listed(sheets),
        units=System(units) if units else None,
        plan=plan_in({key: from_python(plan[key], COMMAND_LINE.file) for key in plan}, COMMAND_LINE.file),
        support_moments=support_moments,
    )
    paths = [forces] if isinstance(forces, str | PathLike) else forces
    flags = ExportFlags(
        _listed(cases), program, axial_positive, moment_positive, force_units, _listed(ignore_forces)
    )
    loader = Loader(settings, exports=[Path(path) for path in paths if path], export_flags=flags)
    loaded = loader.load_all(loader.parts(source if isinstance(source, Mapping) else Path(source)))
    return Project([each.schedule for each in loaded]) if loaded[1:] else loaded[0].schedule


def _listed(names: Sequence[str]) -> Sequence[str]:
    """One name may be given without a list around it."""
    return [names] if isinstance(names, str) else names


def check(source: Schedule | Project | Source) -> Results | ProjectResults:
    """Check every member and load case of a schedule, or of anything that `load` takes. Nothing is written."""
    loaded = source if isinstance(source, Schedule | Project) else load(source)
    if isinstance(loaded, Schedule):
        return with_reviews(assess.check(loaded), None)
    return ProjectResults([with_reviews(results, None) for results in check_all(loaded.schedules).files])


def suggest(
    source: Results | ProjectResults | Schedule | Project | Source,
    *,
    sizes: str | Sequence[str | float] = (),
    least_gap: str | float | None = None,
) -> Advice | ProjectAdvice:
    """Find practical bars for each member that fails. Strength is not checked, and nothing is written.

    `sizes` and `least_gap` do what --sizes and --least-gap do. A gap with no unit is in the results' mm or in.
    """
    from crackcli.tasks.suggest import advice, adviser, site_rules

    results = source if isinstance(source, Results | ProjectResults) else check(source)
    typed = [sizes] if isinstance(sizes, str) else [str(size) for size in sizes]
    gap = None if least_gap is None else str(least_gap)
    rules = site_rules.read_site_rules(typed, gap, results.units)
    if isinstance(results, Results):
        return adviser.suggest(results, rules)
    return advice.ProjectAdvice(results, [adviser.suggest(each, rules) for each in results.files])
