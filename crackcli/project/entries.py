"""The entries under `schedules` and `forces`: the keys that they take, and reading them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import fields
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple

from crackcli.core.fields import OPTION_PREFIX, squeeze
from crackcli.core.problems import CrackcliError, Place, Problem, did_you_mean, quoted, refuse_any
from crackcli.core.records import record
from crackcli.formats.cells import Unreadable, cell_text, is_users_own
from crackcli.formats.tree import CutShort, Node
from crackcli.project.export_flags import ExportFlags
from crackcli.schedule.document import Default
from crackcli.schedule.keys import field_named, unknown_field

# What `init --from` writes where the user must decide.
UNSETTLED = "?"


class Form(Enum):
    TEXT = auto()
    PATH = auto()
    LIST = auto()
    COLUMNS = auto()
    DEFAULTS = auto()
    EXPORTS = auto()


class Key(NamedTuple):
    form: Form
    about: str
    aliases: tuple[str, ...] = ()


_OF_BOTH = {
    "file": Key(Form.PATH, "The file, relative to this one"),
    "sheets": Key(Form.LIST, "Read only these sheets", ("sheet",)),
    "map": Key(Form.COLUMNS, "The field of each header, or ignore; or a file of such pairs", ("columns",)),
}
KEYS = {
    "schedules": _OF_BOTH
    | {
        "set": Key(Form.DEFAULTS, "Defaults that beat the file's own", ("defaults",)),
        "method": Key(Form.TEXT, "The method of every member"),
        "units": Key(Form.TEXT, "Units of its bare numbers, if it states none: si or us"),
        "support_moments": Key(Form.TEXT, "What a moment with no sign is at a support: hogging or sagging"),
        "combine": Key(Form.LIST, "Sums of cases for this schedule, as in SLS=Dead+0.3*Live"),
        "only": Key(Form.LIST, "Only the ids that match; * and ? stand for any text"),
        "output": Key(Form.PATH, "Its checked workbook; else STEM.checked.xlsx beside it"),
        "forces": Key(Form.EXPORTS, "Exports for this schedule alone"),
    },
    "forces": _OF_BOTH
    | {
        flag.name: Key(Form.LIST if flag.default == () else Form.TEXT, flag.metadata["about"])
        for flag in fields(ExportFlags)
    },
}


@record
class Entry:
    """One file that a project names. `values` and their `places` are by key; paths are ready to open.

    `number` is its position in its list, from 0.
    """

    number: int
    values: Mapping[str, Any]
    places: Mapping[str, Place]

    @property
    def path(self) -> Path:
        path: Path = self.values["file"]
        return path

    @property
    def place(self) -> Place:
        return self.places["file"]


def read_entries(
    top: Mapping[str, Node], defaults: Mapping[str, Default], project: Path
) -> dict[str, list[Entry]]:
    """The entries under each of `schedules` and `forces`.

    Raises CrackcliError with every fault in them, and with each of the project's `defaults` that is not settled.
    """
    reader = _Reader(project)
    for name, default in defaults.items():
        if is_unsettled(cell_text(default.cell), may_guess=True):
            reader.refuse(
                "unsettled", f"{name} is still to be settled; write its value", default.place.row or 0
            )
    entries = {kind: reader.entries(kind, top[kind]) if kind in top else [] for kind in KEYS}
    refuse_any(reader.problems)
    return entries


def is_unsettled(text: str, may_guess: bool) -> bool:
    """Where no guess may follow the mark, a text that starts with it is a pattern."""
    return text.startswith(UNSETTLED) if may_guess else text == UNSETTLED


def relative_path(path: Path, folder: Path) -> str:
    """A path as a project file in `folder` names it."""
    whole = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(whole, folder.resolve())).as_posix()
    except ValueError:  # On Windows, it may be on another drive.
        return whole.as_posix()


def key_named(written: str, kind: str) -> str | None:
    """A key may be spelt as its flag is, or as the Python API's keyword."""
    spelt = squeeze(written)
    return next(
        (name for name, key in KEYS[kind].items() if spelt in map(squeeze, (name, *key.aliases))), None
    )


def _unknown(written: str, kind: str) -> str:
    (other,) = KEYS.keys() - {kind}
    if key_named(written, other):
        advice = f"it belongs in an entry under {other}"
    elif kind == "schedules" and field_named(written):
        advice = f"a default goes under set, as in set: {{{written}: VALUE}}"
    elif len(written) < 4 and written.strip() in ("m", "mm", "cm", "ft", "in"):
        advice = 'inside { } a comma ends a value, so put it in quotes, as in force_units: "kN,m"'
    else:
        advice = did_you_mean(written, KEYS[kind], f"the keys are {', '.join(KEYS[kind])}")
    return f"{quoted(written)} is not a key of an entry under {kind}; {advice}"


class _Reader:
    def __init__(self, project: Path) -> None:
        self.project = project
        self.problems: list[Problem] = []

    def place(self, line: int) -> Place:
        return Place(str(self.project), row=line or None)

    def refuse(self, code: str, message: str, line: int) -> None:
        self.problems.append(Problem(code, message, self.place(line)))

    def misshapen(self, name: str, node: Node, advice: str) -> None:
        value, line = node
        if isinstance(value, Unreadable):
            found, advice = value.found, value.advice
        elif isinstance(value, str) and value:
            found = quoted(value)
        else:
            found = "empty" if not value else "a list" if isinstance(value, list) else "a mapping"
        self.refuse("bad-structure", f"{name} is {found}; {advice}", line)

    def entries(self, kind: str, node: Node) -> list[Entry]:
        if not node[0]:
            self.misshapen(kind, node, "list files, as in `- {file: beams.xlsx}`, or remove it")
            return []
        items = node[0] if isinstance(node[0], list) else [node]
        return list(filter(None, (self.entry(kind, *each) for each in enumerate(items))))

    def entry(self, kind: str, number: int, node: Node) -> Entry | None:
        written = {"file": node} if isinstance(node[0], str) else node[0]
        if not isinstance(written, dict):
            self.misshapen(f"an entry under {kind}", node, "write it as {file: beams.xlsx}")
            return None
        values, places, known = {}, {}, len(self.problems)
        for spelling, value in written.items():
            if (name := key_named(spelling, kind)) is None:
                if not is_users_own(spelling):
                    self.refuse("unknown-key", _unknown(spelling, kind), value[1])
            elif name in values:
                self.refuse("bad-structure", f"{name} is given twice in this entry; keep one", value[1])
            else:
                values[name], places[name] = (
                    self.value(name, KEYS[kind][name].form, value),
                    self.place(value[1]),
                )
        if "file" not in values:
            self.refuse("missing-field", f"this entry under {kind} names no file; add file: NAME", node[1])
        if len(self.problems) > known:
            return None
        self.require_file(values["file"], written_at=places["file"])
        return Entry(number, values, places)

    def require_file(self, path: Path, written_at: Place) -> None:
        try:
            if path.is_file():
                return
            if path.is_dir():
                message = f"{path} is a folder; name each file in it"
            else:
                names = [each.name for each in path.parent.iterdir()] if path.parent.is_dir() else []
                hint = did_you_mean(path.name, names, "a path starts from the folder of the project file")
                hint = "name each file, with no * or ?" if {"*", "?"} & set(path.name) else hint
                message = f"there is no file {path}; {hint}"
        except (OSError, ValueError) as error:
            message = f"{path} cannot be read: {getattr(error, 'strerror', None) or error}"
        self.problems.append(Problem("unreadable-file", message, written_at))

    def value(self, name: str, form: Form, node: Node) -> Any:
        match form:
            case Form.TEXT:
                return self.text(name, node)
            case Form.PATH:
                return self.path(name, node)
            case Form.LIST:
                items = node[0] if isinstance(node[0], list) and node[0] else [node]
                return tuple(self.text(name, item) for item in items)
            case Form.COLUMNS:
                return self.columns(node)
            case Form.DEFAULTS:
                return dict(self.defaults(name, node))
            case Form.EXPORTS:
                return self.entries("forces", node)

    def text(self, name: str, node: Node, advice: str = "write one value, or remove it") -> str:
        value, line = node
        if isinstance(value, CutShort):
            whole = f"{value} {value.comment}".strip()
            message = f'a # after a space starts a YAML comment, so write "{whole}" in quotes'
            self.refuse("bad-value", f"{name}: {message}", line)
        elif not isinstance(value, str) or not value.strip():
            self.misshapen(name, node, advice)
        elif is_unsettled(value, may_guess=name.startswith(("the column", "combine"))):
            guess = value.removeprefix(UNSETTLED).strip()
            advice = f"if it is {guess}, remove the {UNSETTLED}; else {advice}" if guess else advice
            self.refuse("unsettled", f"{name} is still to be settled; {advice}", line)
        else:
            return value.strip()
        return ""

    def path(self, name: str, node: Node) -> Path:
        # A project that was written on Windows must open elsewhere too.
        return self.project.parent / self.text(name, node, "write a file's name").replace("\\", "/")

    def columns(self, node: Node) -> dict[str, str]:
        value = node[0]
        if value is None:
            return {}  # Its entries may all be comments.
        if isinstance(value, dict):
            advice = "write its field, or ignore"
            return {
                header: self.text(f"the column {quoted(header)}", to, advice) for header, to in value.items()
            }
        if isinstance(value, list) and value:
            return {header: to for item in value for header, to in self.columns(item).items()}
        if not isinstance(value, str):
            self.misshapen("map", node, "write headers and fields, as in {My: moment, Span: ignore}")
            return {}
        header, equals, field = value.rpartition("=")
        if equals:
            return {header.strip(): field.strip()}
        from crackcli.schedule.sheets.column_map import read_column_map

        known, path = len(self.problems), self.path("map", node)
        self.require_file(path, written_at=self.place(node[1]))
        try:
            return {} if len(self.problems) > known else read_column_map(path)
        except CrackcliError as refusal:
            self.problems += refusal.problems
            return {}

    def defaults(self, name: str, node: Node, prefix: str = "") -> Iterator[tuple[str, Default]]:
        if not isinstance(node[0], dict):
            self.misshapen(name, node, "write names and values, as in {cover: 30}")
            return
        seen = set()
        for key, value in node[0].items():
            if squeeze(key) == "options" and not prefix:
                yield from self.defaults(key, value, OPTION_PREFIX)
            elif field := field_named(prefix + key):
                if field in seen:
                    self.refuse("bad-structure", f"{field} is given twice; keep one", value[1])
                seen.add(field)
                yield field, Default(self.text(field, value, "write its value"), self.place(value[1]))
            elif squeeze(key) in ("units", "project"):
                where = "beside file" if squeeze(key) == "units" else "at the top of the file"
                self.refuse("unknown-key", f"{key} belongs {where}", value[1])
            elif not is_users_own(key):
                self.refuse("unknown-key", unknown_field(key), value[1])
