"""A tree of defaults, members and cases to a Document with one row for each case."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from operator import itemgetter
from pathlib import Path
from typing import TypeAlias

from crackcli.core.fields import FIELD_GROUPS, FIELDS, FORCES, LAYERS, OPTION_PREFIX, PARTS, Kind, squeeze
from crackcli.core.problems import (
    BadValueError,
    CrackcliError,
    Place,
    Problem,
    Unaccounted,
    quoted,
    refusal,
    refuse_any,
)
from crackcli.core.values import parse_system
from crackcli.formats.cells import Cell, Unreadable, is_users_own
from crackcli.formats.size_limits import check_count
from crackcli.formats.tree import CutShort, Node, Value, given_twice
from crackcli.schedule.bar_columns import FORMS, LAYER_OF, displaced_by, says_bars
from crackcli.schedule.case_or_label import name_cases, name_default_case
from crackcli.schedule.document import Column, Default, Document, Settings, Table
from crackcli.schedule.keys import field_named, unknown_key
from crackcli.schedule.load_plan_tree import PLAN_KEYS, plan_in
from crackcli.schedule.named_sections import add_sections
from crackcli.schedule.unused_defaults import LABELS

FORMAT = 1

Fields: TypeAlias = "dict[str, Node]"

# The keys that make a file a project. `crackcli.project` reads what is under them.
PROJECT_KEYS = ("schedules", "forces")
_TOP_LEVEL = ("format", "project", "units", "defaults", "sections", *PLAN_KEYS, "members", *PROJECT_KEYS)
_NO_BARS = "none"
_VALUE = itemgetter(0)
_LOADS = frozenset(field.name for field in FIELD_GROUPS["Loads"]) | frozenset(FORCES)
_NO_LOAD = ("0", "0.0", "none")
_PART_NAMES = frozenset(name for parts in PARTS.values() for name in parts)


def read_members(root: Node, path: Path, content: bytes, settings: Settings) -> Document:
    """Raises CrackcliError if the tree is no schedule at all."""
    return _Reader(Document(path, content, [], settings)).read(root)


def read_heading(root: Node, path: Path) -> tuple[Document, Fields]:
    """All of a file but its members, and its top-level values by key. Raises CrackcliError for any fault."""
    reader = _Reader(Document(path, b"", []))
    problems: list[Problem] = []
    top = reader.read_shared(root, problems)
    refuse_any([*problems, *reader.document.problems])
    return reader.document, top


def _checks_in(member: Value) -> int:
    cases = member["cases"][0] if isinstance(member, dict) and "cases" in member else None
    return len(cases) if isinstance(cases, list) and cases else 1


def _as_text(value: Value) -> str:
    """Lists of points as one cell of a sheet would hold them."""
    if isinstance(value, list):
        return f"[{', '.join(_as_text(item) for item, _ in value)}]"
    return value if isinstance(value, str) else "[]"


def _shown(value: Value) -> str:
    if isinstance(value, Unreadable):
        return value.found
    if isinstance(value, str):
        return quoted(value)
    return "empty" if not value else "a list" if isinstance(value, list) else "a mapping"


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.file = str(document.path)
        self.rows: list[Fields] = []
        self.lines: list[int] = []
        self.row_problems: dict[int, list[Problem]] = {}
        self.first_lines: dict[str, int] = {}
        self.inherited: dict[str, list[int]] = defaultdict(list)
        self.replaced: dict[str, list[int]] = defaultdict(list)

    def problem(self, code: str, message: str, line: int) -> Problem:
        return Problem(code, message, Place(self.file, row=line or None))

    def misshapen(self, name: str, node: Node, advice: str) -> Problem:
        value, line = node
        advice = value.advice if isinstance(value, Unreadable) else advice
        return self.problem("bad-structure", f"{name} is {_shown(value)}; {advice}", line)

    def read(self, root: Node) -> Document:
        # A misspelt `defaults` or `units` could change any result, so these make an error of every row.
        problems: list[Problem] = []
        top = self.read_shared(root, problems)
        if self.document.settings.inherited is None and any(top.get(key, [None])[0] for key in PROJECT_KEYS):
            raise refusal(
                "wrong-file-type", "this is a project file, and a schedule is needed here", self.file
            )
        members = top.get("members")
        if members is None or not isinstance(members[0], list) or not members[0]:
            advice = "list the members under `members:`, each starting with `- id:`"
            missing = self.misshapen("members", members, advice) if members else None
            raise CrackcliError(
                [*problems, missing or self.problem("no-members", f"no members found; {advice}", 0)]
            )
        check_count(self.file, None, sum(_checks_in(member) for member, _ in members[0]))
        for number, (member, line) in enumerate(members[0], start=1):
            self.read_member(member, line or number)
        self.document.tables.append(self.table(problems))
        return self.document

    def read_shared(self, root: Node, problems: list[Problem]) -> Fields:
        """Read what the members share, and return the top-level values by key."""
        top = self.top_level(root, problems)
        self.read_format(top.get("format"))
        self.read_defaults(top, problems)
        self.document.plan = plan_in(top, self.file)
        name_default_case(self.document)
        if "sections" in top:
            _Reader(self.document).read_sections(top["sections"], problems)
        return top

    def table(self, problems: list[Problem]) -> Table:
        columns = self.columns()
        extras = [columns.pop(name) for name in list(columns) if is_users_own(name)]
        table = Table(self.file, None, self.lines, columns, extras)
        table.problems, table.entry_problems = problems, self.row_problems
        table.inherited, table.replaced = dict(self.inherited), dict(self.replaced)
        name_cases(table)
        return table

    def read_sections(self, node: Node, problems: list[Problem]) -> None:
        """Each section becomes a row, with its name as its id."""
        sections = node[0]
        if not isinstance(sections, dict):
            if sections:
                advice = "write each name with its fields, as in `P750: {diameter: 750, bars: 12H20}`"
                problems.append(self.misshapen("sections", node, advice))
            return
        for name, (section, line) in sections.items():
            own: list[Problem] = []
            if not isinstance(section, dict):
                problem = self.misshapen(
                    "a section", (section, line), "write its fields, as in {height: 600}"
                )
                own.append(replace(problem, code="bad-member"))
            fields = _spread(self.fields(section, own)) if isinstance(section, dict) else {}
            if "id" in fields:
                own.append(
                    self.problem("bad-structure", "a section has no id; its key names it", fields["id"][1])
                )
            if not is_users_own(name):
                self.add_row(fields | {"id": (name, line)}, line, own)
        add_sections(self.document, self.table([]))

    def top_level(self, root: Node, problems: list[Problem]) -> Fields:
        value, line = root
        if isinstance(value, list):
            return {"members": root}
        if not isinstance(value, dict):
            if value is None:
                raise refusal("no-members", "the file is empty; `crackcli init` writes a starter", self.file)
            advice = "a schedule starts with keys such as `members:`, and a table needs a name ending in .csv"
            raise refusal("bad-structure", f"the file holds only {_shown(value)}; {advice}", self.file, line)
        if "results" in value and "crackcli" in value:
            raise refusal("wrong-file-type", "this holds crackcli's results, not a schedule", self.file)
        top: Fields = {}
        for key, node in value.items():
            if (name := key.lower()) in _TOP_LEVEL:
                top[name] = given_twice(top[name], node[1]) if name in top else node
            elif field_named(key) or key == "options":
                problems.append(
                    self.problem("unknown-key", f"{key} belongs under defaults, or in a member", node[1])
                )
            elif not is_users_own(key) and key != "$schema":
                problems.append(self.problem("unknown-key", unknown_key(key, _TOP_LEVEL), node[1]))
        return top

    def read_format(self, node: Node | None) -> None:
        if node and node[0] != str(FORMAT):
            advice = f"this crackcli reads format {FORMAT}, so upgrade it to read a later one"
            raise refusal("unknown-format", f"format is {_shown(node[0])}; {advice}", self.file, node[1])

    def read_defaults(self, top: Fields, problems: list[Problem]) -> None:
        defaults, line = top.get("defaults", (None, 0))
        if not isinstance(defaults, dict):
            if defaults is not None:
                problems.append(
                    self.misshapen("defaults", (defaults, line), "write fields, as in {cover: 30}")
                )
            defaults = {}
        for name in ("units", "project"):
            if name in defaults:
                top[name] = given_twice(top[name], defaults[name][1]) if name in top else defaults[name]
        self.read_name_and_units(top)
        fields = self.fields({k: v for k, v in defaults.items() if k not in ("units", "project")}, problems)
        for name, (value, line) in _spread(fields).items():
            if not is_users_own(name):
                place = Place(self.file, row=line or None)
                self.document.defaults[name] = Default(self.cell(name, value, line), place)

    def read_name_and_units(self, top: Fields) -> None:
        project, units = top.get("project", (None, 0)), top.get("units", (None, 0))
        if isinstance(project[0], str):
            self.document.project = str(project[0])
        elif project[0] is not None:
            self.document.problems.append(self.misshapen("project", project, "write its name as text"))
        if isinstance(units[0], str):
            try:
                self.document.units = parse_system(units[0])
            except BadValueError as error:
                raise refusal("bad-value", str(error), self.file, units[1]) from None
        elif units[0] is not None:
            raise CrackcliError(self.misshapen("units", units, "write si or us"))

    def read_member(self, member: Value, line: int) -> None:
        if not isinstance(member, dict):
            problem = self.misshapen(
                "a member", (member, line), "write its fields, as in {id: B1, height: 600}"
            )
            self.add_row({}, line, [replace(problem, code="bad-member")])
            return
        problems: list[Problem] = []
        cases = member.get("cases")
        fields = self.fields({k: v for k, v in member.items() if k != "cases"} if cases else member, problems)
        fields = _spread(fields)
        self.claim_id(fields, line, problems)
        if cases is None or not isinstance(cases[0], list) or not cases[0]:
            if cases and cases[0]:
                problems.append(
                    self.misshapen("cases", cases, "write a list, as in `- {case: span, moment: 38}`")
                )
            self.add_row(fields, line, problems)
            return
        self.read_cases(fields, cases[0], line, problems)

    def read_cases(self, member: Fields, cases: list[Node], line: int, problems: list[Problem]) -> None:
        first, unused = len(self.rows), dict(member)
        for case, case_line in cases:
            own = list(problems)
            if not isinstance(case, dict):
                own.append(
                    self.misshapen("a case", (case, case_line), "write it as {case: span, moment: 38}")
                )
            changes = _spread(self.fields(case, own)) if isinstance(case, dict) else {}
            if "id" in changes and "id" in member:
                message = "a case cannot have an id, name or label; call it by `case:`"
                own.append(self.problem("bad-structure", message, changes["id"][1]))
                changes = changes | {"id": member["id"]}
            fields = _overridden(member, changes)
            for name, node in member.items():
                if name not in changes:
                    if name in fields:
                        self.inherited[name].append(len(self.rows))
                    elif name in displaced_by(changes) and says_bars(node[0]):
                        self.replaced[LAYER_OF[name]].append(len(self.rows))
                if name in unused and name in fields and fields[name][0] == node[0]:
                    del unused[name]
            self.add_row(fields, case_line or line, own)
        for name, (value, value_line) in unused.items():
            self.report_unused(member, name, value, value_line, range(first, len(self.rows)))

    def report_unused(self, member: Fields, name: str, value: Value, line: int, rows: range) -> None:
        """Report a member's value that every case replaces. If it is a load, it may have been the worst of all."""
        if name in LABELS or is_users_own(name) or value in ("", *_NO_LOAD):
            return
        if name in _LOADS and not any(_exceeds(self.rows[row], member, name) for row in rows):
            message = (
                f"the member's own {name}, {_shown(value)}, is not checked, as every case replaces it; "
                "make it a case, or leave it out"
            )
            for row in rows:
                problem = replace(self.problem("unchecked-load", message, line), field=name)
                self.row_problems.setdefault(row, []).append(problem)
        else:
            message = f"the member's own {name} is not used, as every case replaces it"
            place, member_id = Place(self.file, row=line or None), member.get("id", (None, 0))[0]
            named = member_id if isinstance(member_id, str) else None
            self.document.notices.append(Unaccounted("unused-field", message, place, named, name))

    def claim_id(self, fields: Fields, line: int, problems: list[Problem]) -> None:
        written, id_line = fields.get("id", (None, 0))
        if not isinstance(written, str):
            return
        name = written.strip()
        if name in self.first_lines:
            message = (
                f"the id {quoted(name)} is already used on line {self.first_lines[name]}; "
                "give each member its own id, and list one member's loads under cases"
            )
            problems.append(self.problem("duplicate-id", message, id_line or line))
        self.first_lines.setdefault(name, id_line or line)

    def fields(self, mapping: Fields, problems: list[Problem]) -> Fields:
        """What a mapping gives, by field name, with the user's own keys. An empty value gives nothing."""
        if mapping.keys() <= FIELDS.keys() and None not in map(_VALUE, mapping.values()):
            return mapping  # Nearly every member is like this, and a copy of each is costly.
        fields: Fields = {}
        # A force that is named and left empty is kept, since it may have been forgotten.
        empty: Fields = {}
        for key, node in mapping.items():
            if (
                name := key
                if key in FIELDS
                else field_named(key, node[0] if isinstance(node[0], str) else "")
            ):
                if node[0] is not None:
                    fields[name] = given_twice(fields[name], node[1]) if name in fields else node
                elif name in FORCES:
                    empty[name] = "", node[1]
            elif squeeze(key) == "options":
                self.read_options(node, fields, problems)
            elif not is_users_own(key):
                problems.append(self.problem("unknown-key", unknown_key(key), node[1]))
            elif isinstance(node[0], str):
                fields[key] = str(node[0]), node[1]
        return empty | fields

    def read_options(self, options: Node, fields: Fields, problems: list[Problem]) -> None:
        if isinstance(options[0], dict):
            for key, node in options[0].items():
                name = OPTION_PREFIX + key
                if node[0] is not None and not is_users_own(key):
                    fields[name] = given_twice(fields[name], node[1]) if name in fields else node
        elif options[0] is not None:
            problems.append(self.misshapen("options", options, "write names and values, as in {annex: uk}"))

    def add_row(self, fields: Fields, line: int, problems: list[Problem]) -> None:
        if problems:
            self.row_problems[len(self.rows)] = problems
        self.rows.append(fields)
        self.lines.append(line)

    def columns(self) -> dict[str, Column]:
        size = len(self.rows)
        cells: dict[str, list[Cell]] = {}
        lines: dict[str, list[int]] = {}
        for row, fields in enumerate(self.rows):
            for name, (value, line) in fields.items():
                if name not in cells:
                    cells[name], lines[name] = [None] * size, [0] * size
                cells[name][row] = value if type(value) is str else self.cell(name, value, line)
                lines[name][row] = line
        return {name: Column(name, cells[name], lines=lines[name]) for name in cells}

    def cell(self, name: str, value: Value, line: int) -> Cell:
        if isinstance(value, CutShort):
            return self.cut_short(name, value, line)
        if name == "match" and isinstance(value, list) and all(isinstance(item, str) for item, _ in value):
            return "\n".join(str(item) for item, _ in value)
        if isinstance(value, list) and name in FIELDS and FIELDS[name].kind is Kind.POINTS:
            return _as_text(value) if value else None
        if name == "section" and isinstance(value, list | dict):
            return Unreadable(_shown(value), "write the name of one of the file's sections")
        if isinstance(value, list | dict):
            return Unreadable(_shown(value), "write one value; several loads go under cases")
        return value

    def cut_short(self, name: str, value: CutShort, line: int) -> Cell:
        whole = f"{value} {value.comment}".strip()
        advice = f'a # after a space starts a YAML comment, so write "{whole}" in quotes'
        kind = FIELDS[name].kind if name in FIELDS else None
        if kind is Kind.BARS or (not value and (name == "link" or name in _PART_NAMES)):
            return Unreadable(quoted(value) if value else "empty", advice)
        if kind is Kind.TEXT:
            message = f"{name} is read as {quoted(value)}; if more was meant, {advice}"
            self.document.notices.append(self.problem("comment-in-text", message, line))
        return str(value)


def _overridden(member: Fields, case: Fields) -> Fields:
    """A member's fields with a case's on top. Bars in one form replace the member's in the other."""
    fields = member | case
    for name in FORCES:
        if name in member and fields[name][0] == "":
            fields[name] = member[name]
    for name in displaced_by(case):
        fields.pop(name, None)
    if not _PART_NAMES.isdisjoint(fields):
        for layer, parts in PARTS.items():
            replaced = list(parts) if layer in case else [] if FORMS[layer].isdisjoint(case) else [layer]
            if (parts.number in case) != (parts.spacing in case):
                replaced += [parts.number, parts.spacing]
            if parts.number in case or parts.spacing in case:
                replaced += [] if parts.extra_number in case else [parts.extra_number, parts.extra_diameter]
            for name in set(replaced) - set(case):
                fields.pop(name, None)
    return fields


def _exceeds(case: Fields, member: Fields, name: str) -> bool:
    """Whether a case is its member under more of this force, in the same sense, and otherwise the same."""
    try:
        own = float(str(member[name][0]))
        # More compression closes cracks, so it stands for nothing less.
        greater = float(str(case[name][0])) / own >= 1 and (own > 0 or name in ("moment", "steel_stress"))
    except (ValueError, ZeroDivisionError):
        return False
    others = (case.keys() | member.keys()) - LABELS - {name}
    return greater and all(key in case and key in member and case[key][0] == member[key][0] for key in others)


def _spread(fields: Fields) -> Fields:
    """The fields with a face's list of layers spread over `bottom`, `bottom_2` and `bottom_3`."""
    for face, layers in LAYERS.items():
        if face in fields and isinstance(items := fields[face][0], list):
            line = fields[face][1]
            fields = {name: node for name, node in fields.items() if name != face}
            if len(items) > len(layers):
                items = [
                    (Unreadable(f"a list of {len(items)}", f"a face has at most {len(layers)} layers"), line)
                ]
            for layer, node in zip(layers, items or [(_NO_BARS, line)], strict=False):
                fields[layer] = given_twice(fields[layer], node[1]) if layer in fields else node
    return fields
