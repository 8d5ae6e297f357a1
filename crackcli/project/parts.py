"""A file that the user names, as the schedules that it stands for: itself, or those of its project."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from crackcli.core.problems import BadValueError, CrackcliError, Place, Problem, quoted
from crackcli.core.records import record
from crackcli.core.units import System
from crackcli.core.values import parse_system
from crackcli.formats.text import decode
from crackcli.formats.tree import Node, from_python
from crackcli.formats.writing import same_file
from crackcli.methods import find_method
from crackcli.project.entries import Entry, read_entries
from crackcli.schedule.document import Document, Inherited, Settings
from crackcli.schedule.files import IN_MEMORY, LARGEST_TEXT, TEXT_SUFFIXES, read_bytes, read_tree
from crackcli.schedule.inheritance import OVERRIDDEN, overridden_plan
from crackcli.schedule.load_plan import plan_of_flags
from crackcli.schedule.positions import parse_support_moments
from crackcli.schedule.tree_reader import PROJECT_KEYS, read_heading

MOST_SCHEDULES = 1000
MOST_NESTED = 20

Source: TypeAlias = Path | Mapping[str, Any]

_PROJECT_KEY = re.compile(rf"(?i)\b(?:{'|'.join(PROJECT_KEYS)})[\"']?\s*:")


@record
class Part:
    """One schedule of a run, with all that is said of it.

    `entries` lead to it from the file that the user named, and `exports` are those that the project gives it.
    """

    source: Source
    settings: Settings
    entries: tuple[Entry, ...] = ()
    exports: tuple[Entry, ...] = ()
    notices: tuple[Problem, ...] = ()

    @property
    def path(self) -> Path:
        return self.source if isinstance(self.source, Path) else Path(IN_MEMORY)

    @property
    def named_file(self) -> Path:
        """The file that the user named: this one, or its outermost project."""
        return Path(self.entries[0].place.file) if self.entries else self.path

    @property
    def names(self) -> list[str]:
        """What --schedule may call it. The first tells apart two entries for one workbook, by their sheets."""
        sheets = self.entries[-1].values.get("sheets", ()) if self.entries else ()
        files = [self.path.as_posix(), str(self.path), self.path.name]
        return [*(f"{file}!{sheet}" for sheet in sheets for file in files), *files]

    @property
    def is_in_project(self) -> bool:
        return self.settings.inherited is not None

    @property
    def output(self) -> Path | None:
        return self.entries[-1].values.get("output") if self.entries else None

    @property
    def inputs(self) -> list[Path]:
        """The files that it is read from, but for the exports of --forces."""
        projects = (Path(entry.place.file) for entry in self.entries)
        return [self.path, *projects, *(export.path for export in self.exports)]


def parts_of(source: Source, flags: Settings) -> list[Part]:
    """The schedules of a project in order, or the one schedule that `source` is. Raises CrackcliError."""
    parts = []
    for part in _expanded(Part(source, Settings()), flags):
        parts.append(_with_flags(part, flags))
        if len(parts) > MOST_SCHEDULES:
            message = f"the project has more than {MOST_SCHEDULES:,} schedules; split it"
            raise CrackcliError(Problem("too-large", message, part.entries[0].place))
    return parts


def _project_tree(source: Source) -> Node | None:
    """The tree of a project file, or None for any other. A large schedule is not parsed to find that out."""
    if not isinstance(source, Path):
        is_project = any(str(key).lower() in PROJECT_KEYS for key in source)
        return from_python(source, IN_MEMORY) if is_project else None
    if source.suffix.lower() not in TEXT_SUFFIXES:
        return None
    text = decode(read_bytes(source, LARGEST_TEXT), str(source))[0]
    lowered = text.lower()
    if not any(key in lowered for key in PROJECT_KEYS) or not _PROJECT_KEY.search(text):
        return None
    tree = read_tree(text, source)
    return tree if isinstance(tree[0], dict) and any(key.lower() in PROJECT_KEYS for key in tree[0]) else None


def _expanded(part: Part, flags: Settings) -> Iterator[Part]:
    tree = _project_tree(part.source)
    heading, top = read_heading(tree, part.path) if tree else (None, {})
    entries = read_entries(top, heading.defaults if heading else {}, part.path)
    _refuse_idle_keys(part, names_schedules=bool(entries["schedules"]))
    if heading is None:
        yield part
        return
    inherited = part.settings.inherited or Inherited()
    settings = replace(part.settings, inherited=inherited)
    part = replace(part, settings=settings, exports=(*part.exports, *entries["forces"]))
    if top.get("members", [None])[0] or not entries["schedules"]:
        yield part
    handed_down = replace(
        settings,
        inherited=_handed_down(heading, inherited, flags),
        units=settings.units or heading.units,
        plan=heading.plan | settings.plan,
    )
    if entries["schedules"]:
        part = replace(part, notices=(*part.notices, *overridden_plan(heading.plan, settings.plan)))
    for entry in entries["schedules"]:
        _refuse_circle(part, entry)
        yield from _expanded(_entered(replace(part, settings=handed_down), entry), flags)


def _refuse_idle_keys(part: Part, names_schedules: bool) -> None:
    if not part.entries or part.path.suffix.lower() not in TEXT_SUFFIXES:
        return
    entry = part.entries[-1]
    for key in ("map", "sheets", *["output"] * names_schedules):
        if key in entry.values:
            advice = "write it in the entries of that project" if names_schedules else "remove it"
            message = f"{key} has no meaning for {part.path.name}; {advice}"
            raise CrackcliError(Problem("bad-structure", message, entry.places[key]))


def _refuse_circle(part: Part, entry: Entry) -> None:
    above = [Path(each.place.file) for each in (*part.entries, entry)]
    for at, project in enumerate(above):
        if same_file(project, entry.path):
            through = f", through {' and '.join(map(str, above[at + 1 :]))}" if above[at + 1 :] else ""
            message = f"{project} includes itself{through}; remove this entry"
            raise CrackcliError(Problem("circular-project", message, entry.place))
    if len(above) > MOST_NESTED:
        message = f"project files are nested more than {MOST_NESTED} deep"
        raise CrackcliError(Problem("too-deep", message, entry.place))


def _handed_down(heading: Document, above: Inherited, flags: Settings) -> Inherited:
    """What a project gives its schedules: its own heading, and what it was given."""
    for name in heading.sections.keys() & above.sections.keys():
        message = f"the section {quoted(name)} is also defined at {above.sections[name].place()}; keep one"
        raise CrackcliError(Problem("duplicate-section", message, heading.sections[name].place()))
    units = heading.units or above.units
    return replace(
        above,
        defaults=(*above.defaults, heading.defaults),
        sections={**above.sections, **heading.sections},
        project=above.project or heading.project,
        units=units,
        systems={**above.systems, str(heading.path): units or flags.units or System.SI},
    )


def _entered(project: Part, entry: Entry) -> Part:
    """The file of an entry, with what the entry says of it. A method or units given further out win."""
    values, settings, notices = entry.values, project.settings, list(project.notices)
    inherited = settings.inherited or Inherited()
    parsed: dict[str, Any] = {}
    for key, parse in (
        ("method", lambda name: find_method(name).name),
        ("units", parse_system),
        ("support_moments", parse_support_moments),
    ):
        try:
            parsed[key] = parse(values[key]) if key in values else None
        except BadValueError as error:
            raise CrackcliError(Problem("bad-value", str(error), entry.places[key])) from None
    try:
        plan = plan_of_flags(values.get("combine", ()), entry.places.get("combine", entry.place))
    except CrackcliError as refusal:
        raise CrackcliError(
            replace(each, place=entry.places["combine"]) for each in refusal.problems
        ) from None
    notices += overridden_plan(settings.plan, plan)
    notices += gives_way(entry, "method", parsed["method"], settings.method, "by the project above")
    settings = Settings(
        method=settings.method or parsed["method"],
        columns=values.get("map", {}),
        sheets=values.get("sheets", ()),
        plan=settings.plan | plan,
        units=settings.units or parsed["units"],
        support_moments=settings.support_moments or parsed["support_moments"],
        inherited=replace(
            inherited,
            overrides=(values.get("set", {}), *inherited.overrides),
            units=parsed["units"] or inherited.units,
        ),
    )
    exports = (*project.exports, *values.get("forces", ()))
    return Part(entry.path, settings, (*project.entries, entry), exports, tuple(notices))


def _with_flags(part: Part, flags: Settings) -> Part:
    """A flag beats what a project says, with a note wherever they differ."""
    if not part.is_in_project:
        return replace(part, settings=flags)
    own, notices = part.settings, list(part.notices)
    notices += overridden_plan(own.plan, flags.plan)
    columns = dict(own.columns)
    if part.entries:
        entry = part.entries[-1]
        by_method = next((each for each in part.entries if "method" in each.values), entry)
        notices += gives_way(by_method, "method", own.method, flags.method)
        notices += gives_way(entry, "sheets", own.sheets, flags.sheets)
        notices += gives_way(entry, "support_moments", own.support_moments, flags.support_moments)
        columns, said = merged_columns(entry, flags.columns)
        notices += said
    settings = replace(
        flags,
        method=flags.method or own.method,
        columns=columns or flags.columns,
        sheets=flags.sheets or own.sheets,
        units=flags.units or own.units,
        inherited=own.inherited,
        plan=own.plan | flags.plan,
        support_moments=flags.support_moments or own.support_moments,
    )
    return replace(part, settings=settings, notices=tuple(notices))


def merged_columns(
    entry: Entry, flags: Mapping[str, str], prefix: str = ""
) -> tuple[dict[str, str], list[Problem]]:
    """An entry's map with --map on top, and a note of each header on which they differ.

    `prefix` marks the entry's headers as meant for an export.
    """

    def key(header: str) -> str:
        return header.removeprefix(prefix or "schedule:").casefold().replace(" ", "")

    by_key = {key(header): target for header, target in flags.items()}
    own: dict[str, str] = entry.values.get("map", {})
    notices = [
        notice
        for header, target in own.items()
        if key(header) in by_key
        for notice in gives_way(entry, "map", f"{header}={target}", f"{header}={by_key[key(header)]}")
    ]
    return {prefix + header: target for header, target in own.items() if key(header) not in by_key} | dict(
        flags
    ), notices


def gives_way(
    entry: Entry,
    key: str,
    own: str | Sequence[str] | None,
    other: str | Sequence[str] | None,
    source: str = "by a flag",
) -> list[Problem]:
    """A note, if an entry's value is replaced by another."""
    first, second = (each if isinstance(each, str) else ", ".join(each or ()) for each in (own, other))
    if not (first and second) or first == second:
        return []
    place: Place = entry.places[key]
    return [Problem(OVERRIDDEN, f"{key} {first} gives way to {second}, given {source}", place)]
