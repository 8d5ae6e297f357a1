"""What a project file hands down to a schedule, and how that meets what the schedule says itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from crackcli.core.fields import OPTION_PREFIX
from crackcli.core.problems import Place, Problem, Unaccounted, quoted
from crackcli.core.units import System, customary
from crackcli.formats.cells import Unreadable, cell_text
from crackcli.methods import all_methods
from crackcli.schedule.column_parser import ColumnParser
from crackcli.schedule.document import Default, Document, NamedSection
from crackcli.schedule.keys import field_named
from crackcli.schedule.load_plan import Declared, LoadPlan, case_key, is_called
from crackcli.schedule.model import COMMAND_LINE
from crackcli.schedule.settings import apply_settings, implied_system
from crackcli.schedule.unused_defaults import LABELS

OVERRIDDEN = "overridden"


def inherit(document: Document) -> None:
    """Add what the project gives to a document that has its own defaults, with a note of each that loses."""
    if (inherited := document.settings.inherited) is None:
        return
    document.project = document.project or inherited.project
    document.units = document.units or inherited.units
    settings = document.settings
    flags = {field_named(key.strip()) or key: value for key, value in settings.defaults.items()}
    forced = {"method": settings.method} if settings.method else {}
    given = {name: Default(value, COMMAND_LINE) for name, value in (flags | forced).items()}
    layers = [*inherited.defaults, document.defaults, *inherited.overrides]
    document.notices += _overridden([*layers, given])
    document.notices += overridden_plan(document.plan, settings.plan)
    document.notices += (
        Unaccounted(
            "unused-default",
            f"no member uses the default {name}: each schedule has its own",
            default.place,
            field=name,
        )
        for layer in inherited.defaults
        for name, default in layer.items()
        if name in document.defaults
        and name not in LABELS
        and _shown(default) != _shown(document.defaults[name])
    )
    document.defaults = {name: default for layer in layers for name, default in layer.items()}
    for name, section in inherited.sections.items():
        if (own := document.sections.setdefault(name, section)) != section:
            message = f"the section {quoted(name)} is also defined at {section.place()}; keep one"
            own.table.refuse(own.entry, Problem("duplicate-section", message, own.place()))


def _overridden(layers: list[Mapping[str, Default]]) -> Iterator[Problem]:
    """`layers` run from the weakest to the strongest."""
    strongest = {name: default for layer in layers for name, default in layer.items()}
    for name, loser in (pair for layer in layers for pair in layer.items()):
        winner = strongest[name]
        if _shown(loser) != _shown(winner):
            source = "by a flag" if winner.place == COMMAND_LINE else f"at {winner.place}"
            message = f"{name} {_shown(loser)} gives way to {_shown(winner)}, given {source}"
            yield Problem(OVERRIDDEN, message, loser.place, field=name)


def overridden_plan(weaker: LoadPlan, stronger: LoadPlan) -> Iterator[Problem]:
    """A notice of each combination or action that gives way to a different one of the other plan."""
    yield from _overridden_entries(weaker.combinations, stronger.combinations)
    yield from _overridden_entries(weaker.actions, stronger.actions)


def _overridden_entries(weaker: Sequence[Declared], stronger: Sequence[Declared]) -> Iterator[Problem]:
    replaced = {case_key(each.name) for each in stronger}
    for weak, strong in product(weaker, stronger):
        if case_key(weak.name) == case_key(strong.name):
            if weak.written != strong.written:
                message = f"{weak.name} gives way to the one given at {strong.place}"
                yield Problem(OVERRIDDEN, message, weak.place)
        elif case_key(weak.name) in replaced:
            continue
        elif _beats_pattern(strong, weak):
            message = f"for {strong.name}, {weak.name} gives way to the entry at {strong.place}"
            yield Problem(OVERRIDDEN, message, weak.place)
        elif _beats_pattern(weak, strong):
            # Here the plan that should win does not, which a note alone would not stop.
            message = (
                f"{strong.name} does not hold for {weak.name}, which has its own entry at {weak.place}; "
                f"remove that, or give {weak.name} an entry here too"
            )
            yield Unaccounted(OVERRIDDEN, message, strong.place)


def _beats_pattern(exact: Declared, pattern: Declared) -> bool:
    is_sum = any(getattr(each, "terms", ()) for each in (exact, pattern))
    is_exact = not is_sum and set("*?").isdisjoint(exact.name)
    return is_exact and is_called(exact.name, pattern.name) and exact.meaning != pattern.meaning


def _shown(default: Default) -> str:
    return f"{cell_text(default.cell)} {default.unit or ''}".strip()


def refuse_other_units(document: Document) -> None:
    """A project's bare number is not handed to a schedule that would read it in other units."""
    if (inherited := document.settings.inherited) is None or not inherited.systems:
        return
    system = apply_settings(document)[2] or implied_system(document)

    def advice(place: Place) -> str | None:
        theirs = inherited.systems.get(place.file, system)
        if theirs is system:
            return None
        return (
            f"it has no unit, and this file is in {theirs.value} units while {document.path.name} is in "
            f"{system.value}; write its unit, or state units at the top"
        )

    for name, default in document.defaults.items():
        is_shared = any(layer.get(name) is default for layer in inherited.defaults)
        if is_shared and (said := advice(default.place)) and _depends_on_system(name, default):
            document.defaults[name] = replace(default, cell=Unreadable(quoted(_shown(default)), said))
    for title, section in inherited.sections.items():
        problems = [
            Problem("bad-value", f"{name} is {quoted(_shown(value))}; {said}", value.place, field=name)
            for name, value in section.fields().items()
            if (said := advice(value.place)) and _depends_on_system(name, value)
        ]
        if problems and document.sections[title] == section:
            # Other schedules share the table, so the problems go on a copy.
            table = replace(section.table, problems=[*section.table.problems, *problems])
            document.sections[title] = NamedSection(table, section.entry)


def _depends_on_system(name: str, default: Default) -> bool:
    if name.startswith(OPTION_PREFIX):
        # Only the method knows whether its option has a unit.
        return _is_dimensioned_option(name.removeprefix(OPTION_PREFIX)) and _is_bare(default)
    one, other = (ColumnParser(name, system, default.unit).parse([default.cell]) for system in System)
    return repr(list(one.values)) != repr(list(other.values))


def _is_bare(default: Default) -> bool:
    return not default.unit and cell_text(default.cell)[-1:].isdigit()


def _is_dimensioned_option(option: str) -> bool:
    fields = [field for method in all_methods() for field in method.options.values()]
    return any(
        len({customary(field.dimension, system).name for system in System}) > 1
        for field in fields
        if field.name.casefold() == option.casefold()
    )
