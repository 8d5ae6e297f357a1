"""Values as the markup of cells, a column at a time. Text is always written as text, never as a formula."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, repeat
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
import orjson

from crackcli.core.columns import Coded, Floats, Ints
from crackcli.core.problems import column_letters
from crackcli.formats.cells import Cell, Unreadable

Values: TypeAlias = "Floats | Coded[Any] | Sequence[Cell]"
# Some of the markup of each of many rows: one for all, or one for each.
Piece: TypeAlias = bytes | list[bytes]

MAX_TEXT = 32_767
_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_NEEDS_ESCAPE = re.compile("[&<>\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_PLAIN_TEXTS = re.compile(r"(?:[-+/.0-9A-Za-z]{1,255}(?:\0|\Z))*+(?<!\0)(?<=.)")
_TEXT_START, _TEXT_END = ' t="inlineStr"><is><t>', "</t></is></c>"
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_DAY_ZERO = datetime.datetime(1899, 12, 30)


class Strip(NamedTuple):
    """Cells down one column: row `rows[i]` takes `values[i]` and the style numbered `styles[i]`."""

    rows: Ints
    values: Values
    styles: Ints


def cell_markup(row: int, column: int, value: Cell, style: int) -> bytes:
    return f'<c r="{column_letters(column)}{row}" s="{style}"'.encode() + _content(value)


def strip_pieces(strip: Strip, column: int, part: slice, row_names: list[bytes]) -> list[Piece]:
    """The cells in a part of a strip. `row_names` are the rows' numbers."""
    styles = _by_code(strip.styles[part], lambda number: b'" s="%d"' % number)
    return [f'<c r="{column_letters(column)}'.encode(), row_names, styles, _contents(strip.values, part)]


def by_row(pieces: Iterable[Piece], rows: int) -> Iterator[bytes]:
    """Each row's pieces, joined."""
    columns: list[Iterable[Any]] = []
    for kind, group in groupby(pieces, type):
        alike: list[Any] = list(group)
        columns += [repeat(b"".join(alike), rows)] if kind is bytes else alike
    return map(b"".join, zip(*columns, strict=True))


def _by_code(codes: Ints, markup: Callable[[int], bytes]) -> Piece:
    if codes.min() == codes.max():
        return markup(int(codes[0]))
    listed = codes.tolist()
    return list(map({code: markup(code) for code in set(listed)}.__getitem__, listed))


def _contents(values: Values, part: slice) -> Piece:
    if isinstance(values, np.ndarray):
        listed = orjson.dumps(np.ascontiguousarray(values[part]), option=orjson.OPT_SERIALIZE_NUMPY)
        marked = b"><v>" + listed[1:-1].replace(b",", b"</v></c>,><v>") + b"</v></c>"
        return marked.replace(b"><v>null</v></c>", b"/>").split(b",")
    if isinstance(values, Coded):
        return _by_code(values.codes[part], lambda code: _content(values.values[code]))
    cells = values[part]
    kinds = set(map(type, cells))
    if kinds == {str} and _PLAIN_TEXTS.fullmatch(texts := "\0".join(cast("Sequence[str]", cells))):
        marked = (_TEXT_START + texts.replace("\0", f"{_TEXT_END}\0{_TEXT_START}") + _TEXT_END).encode()
        if len(contents := marked.split(b"\0")) == len(cells):
            return contents
    if bool in kinds:  # True and 1 are one key of a dict.
        return list(map(_content, cells))
    by_value = {cell: _content(cell) for cell in set(cells)}
    return list(map(by_value.__getitem__, cells))


def _content(value: Cell) -> bytes:
    """What follows a cell's reference and style."""
    if value is None or value == "":
        return b"/>"
    if isinstance(value, str):
        text = _NEEDS_ESCAPE.sub(_escaped, _within_limit(value))
        space = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
        return f' t="inlineStr"><is><t{space}>{text}</t></is></c>'.encode()
    if isinstance(value, bool):
        return b' t="b"><v>%d</v></c>' % value
    if isinstance(value, Unreadable):
        error = next((error for error in _ERRORS if error in value.found), "#N/A")
        return f' t="e"><v>{error}</v></c>'.encode()
    number = value if isinstance(value, int | float) else _days(value)
    if not math.isfinite(number):
        return _content(str(number))
    return f"><v>{str(number).removesuffix('.0')}</v></c>".encode()


def _escaped(match: re.Match[str]) -> str:
    character = "\ufffd" if "\ud800" <= match[0] <= "\udfff" else match[0]
    return _ENTITIES.get(character) or f"_x{ord(character):04X}_"


def _days(moment: datetime.date | datetime.time | datetime.timedelta) -> float:
    if isinstance(moment, datetime.time):
        moment = datetime.datetime.combine(_DAY_ZERO, moment)
    if isinstance(moment, datetime.date):
        clock = moment.time() if isinstance(moment, datetime.datetime) else datetime.time()
        moment = datetime.datetime.combine(moment, clock) - _DAY_ZERO
    return moment / datetime.timedelta(days=1)


def _within_limit(text: str) -> str:
    """Excel counts UTF-16 units, of which an emoji takes two. Half of one is dropped."""
    if 2 * len(text) <= MAX_TEXT:
        return text
    return text.encode("utf-16-le", "surrogatepass")[: 2 * MAX_TEXT].decode("utf-16-le", "ignore")
