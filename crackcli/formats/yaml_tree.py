"""YAML text to a tree, from the parser's events.

PyYAML's own loaders are slow, turn `010` into 8 and `NO` into false, and keep the last of two equal keys.
"""

from __future__ import annotations

import re
from typing import Any

import yaml

from crackcli.core.problems import CrackcliError, quoted, refusal
from crackcli.formats.cells import Unreadable
from crackcli.formats.tree import DEEPEST, CutShort, Node, Value, given_twice, too_deep

MOST_ALIASED = 10_000_000

NULLS = frozenset(("", "~", "null", "Null", "NULL"))
_PLAIN_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq", "merge")}
_HARD_SPACE = "^[ -]*\xa0|:\xa0"
LINE_BREAK = "\r\n|[\r\n\x85\u2028\u2029]"
# Comments that may be bars: `5 #8`, and with no value before it also `# 5 @ 12`.
_BAR_SIZE = "#[0-9]+(?![0-9]|st|nd|rd|th)"
_BAR_COMMENT = r"#(?<=[ \t]#) ?[0-9]"


def read_yaml(text: str, file: str) -> Node:
    """The file's one document. Raises CrackcliError."""
    try:
        return _Composer(text, file).document()
    except yaml.YAMLError as error:
        if "nesting depth" in str(error):  # Some builds of libyaml look far enough ahead to notice first.
            raise too_deep(file, 0) from None
        raise _syntax_error(error, text, file) from None


class _Composer:
    def __init__(self, text: str, file: str) -> None:
        self.file = file
        parser: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)(text)
        self.next_event = parser.get_event
        self.anchors: dict[str, tuple[Value, int]] = {}
        self.written = self.aliased = 0
        # Keys and most values recur in every member; one copy of each halves the tree's memory.
        self.texts: dict[str, str] = {}
        self.lines = re.split(LINE_BREAK, text) if re.search(_BAR_COMMENT, text) else []

    def refuse(self, code: str, message: str, event: Any) -> CrackcliError:
        return refusal(code, message, self.file, event.start_mark.line + 1)

    def document(self) -> Node:
        root: Node = None, 1
        while type(event := self.next_event()) is not yaml.StreamEndEvent:
            if type(event) is yaml.DocumentStartEvent:
                first = self.next_event()
                value = self.value(first, 0)
                if value is not None and root[0] is not None:
                    message = "a second YAML document starts here; put all members in one list, or in separate files"
                    raise self.refuse("several-documents", message, event)
                if value is not None:
                    root = value, first.start_mark.line + 1
        return root

    def value(self, event: Any, depth: int) -> Value:
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self.alias(event)
        if depth > DEEPEST:
            raise too_deep(self.file, event.start_mark.line + 1)
        before = self.written + self.aliased
        self.written += 1
        value: Value
        if kind is yaml.ScalarEvent:
            value = self.scalar(event)
        elif kind is yaml.MappingStartEvent:
            value = self.mapping(depth + 1)
        else:
            value = self.sequence(depth + 1)
        if event.tag and event.tag not in _PLAIN_TAGS:
            value = Unreadable(f"tagged {quoted(event.tag)}", "tags are not followed: write the value itself")
        if event.anchor:
            self.anchors[event.anchor] = value, self.written + self.aliased - before
        return value

    def scalar(self, event: Any) -> Value:
        text: str = event.value
        if event.style:
            return text
        end: Any = event.end_mark
        if end.line < len(self.lines):
            rest = self.lines[end.line][end.column :].strip()
            if rest.startswith("#") and re.match(_BAR_SIZE if text else "# ?[0-9]", rest):
                cut = CutShort(text)
                cut.comment = rest
                return cut
        return None if text in NULLS else text

    def alias(self, event: Any) -> Value:
        if event.anchor not in self.anchors:
            message = f"*{event.anchor} refers to nothing; define &{event.anchor} above it, and not around it"
            raise self.refuse("bad-yaml", message, event)
        value, size = self.anchors[event.anchor]
        self.aliased += size
        if self.aliased > MOST_ALIASED:
            raise self.refuse("too-large", f"aliases expand to more than {MOST_ALIASED:,} values", event)
        return value

    def sequence(self, depth: int) -> list[Node]:
        items: list[Node] = []
        while type(event := self.next_event()) is not yaml.SequenceEndEvent:
            items.append((self.value(event, depth), event.start_mark.line + 1))
        return items

    def mapping(self, depth: int) -> dict[str, Node]:
        items: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        next_event, shared = self.next_event, self.texts.setdefault
        scalar_event: Any = yaml.ScalarEvent
        while type(key := next_event()) is scalar_event:
            name, line, event = key.value, key.start_mark.line + 1, next_event()
            value: Value
            # Nearly every value is a plain scalar, and a call for each would double the time taken.
            if type(event) is scalar_event and not (event.anchor or event.tag or self.lines):
                text = event.value
                value = shared(text, text) if text not in NULLS or event.style else None
            else:
                value = self.value(event, depth)
            if name == "<<":
                merged = self.merge(value, key, merged)
            elif name in items:
                items[name] = given_twice(items[name], line)
            else:
                items[shared(name, name)] = value, line
        if type(key) is not yaml.MappingEndEvent:
            raise self.refuse("bad-yaml", "a key must be a plain name, as in `width: 300`", key)
        self.written += len(items)
        return merged | items if merged else items

    def merge(self, value: Value, key: Any, earlier: dict[str, Node]) -> dict[str, Node]:
        if earlier:
            raise self.refuse("bad-yaml", "<< is given twice; write `<<: [*first, *second]`", key)
        merged: dict[str, Node] = {}
        for source in [item for item, _ in reversed(value)] if isinstance(value, list) else [value]:
            if not isinstance(source, dict):
                raise self.refuse("bad-yaml", "<< must be followed by a mapping, as in `<<: *beam`", key)
            merged |= source
        return merged


def _syntax_error(error: yaml.YAMLError, text: str, file: str) -> CrackcliError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        found = re.search("[^\t\n\r -~\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text)
        row = text.count("\n", 0, found.start()) + 1 if found else None
        what = f"the control character {quoted(found[0])}" if found else "a character here"
        return refusal("bad-yaml", f"YAML does not allow {what}; delete it", file, row)
    lines = re.split(LINE_BREAK, text)
    last = min(error.problem_mark.line, len(lines) - 1)
    first = min(error.context_mark.line, last) if error.context_mark else last
    opened = f" ({error.context} from line {first + 1})" if error.context and first != last else ""
    flow = "flow" in (error.context or "")
    # An unclosed bracket or quote is noticed only further down.
    at = first if flow or "quoted" in (error.context or "") else last
    if at and re.search(_HARD_SPACE, lines[at - 1]):
        at -= 1
    advice = _syntax_advice(lines[at], flow)
    message = f"this is not valid YAML: {error.problem}{opened if at == last else ''}; {advice}"
    return refusal("bad-yaml", message, file, at + 1)


def _syntax_advice(line: str, flow: bool) -> str:
    if re.match(r"[ -]*\t", line):
        return "indent with spaces, not tabs"
    if re.search(_HARD_SPACE, line):
        return "replace the non-breaking spaces on this line with ordinary ones"
    if line.startswith("```"):
        return "delete the ``` lines around the schedule"
    if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        return "resolve the merge conflict"
    if re.search(_BAR_COMMENT, line):
        return 'a # after a space starts a comment, so put such bars in quotes, as in bottom: "#5@12"'
    if flow:
        return "check that each { and [ is closed, and that commas separate the items"
    return "check the indentation and quotes, and put text that holds a colon in quotes"
