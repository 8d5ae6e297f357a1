"""The rows of a sheet, patched as bytes. Parsing them as XML would take ten times as long."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any

from lxml import etree

from crackcli.core.problems import column_letters, column_number
from crackcli.formats.ooxml.markup import MAIN, Area, Element, tag
from crackcli.formats.ooxml.package import PackageError, refuse_entities

_ROW = re.compile(rb'<row r="(\d+)"([^>]*?)(/?)>')
_CELL = re.compile(rb'<c r="([A-Z]+)')
_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*>\s*<f[ >/]')
_PLAIN_ROOT = re.compile(rb'<worksheet\s[^>]*?(?<=\s)xmlns="%b"' % re.escape(MAIN.encode()))
_OTHER_ENCODING = re.compile(rb"<\?xml[^>]*encoding=.(?!utf-8)", re.IGNORECASE)
# One at a time, each is many times quicker to search for than all together.
# A search that starts at a rare letter and looks back is quicker too, since `<` is everywhere.
_IRREGULAR = (
    (b"<", rb'c(?! r="[A-Z])\b'),
    (b"w", rb'(?:(?<=<row)(?! r="\d)|(?<=</row)[^>])'),
    (b"!", rb"(?<=<!)"),
    (b"?", rb"(?<=<\?)"),
    (b"x", rb"(?<=ex)tLst>"),
)
_RANGED_FORMULA = re.compile(rb'(<f [^>]*\bref="(\w+:\w+)"[^>]*)')
_SPANS = re.compile(rb' spans="[^"]*"')
_ROW_AND_SPANS = re.compile(rb'<row r="(\d+)"(?:[^>]*?(%b))?' % _SPANS.pattern)
# Bounds the search for a row that may not be there.
_MOST_ROW_BYTES = 10_000


class Rows:
    """A sheet part, split into its rows and a `skeleton` of everything else.

    `patched` or `left_open` is given the changes in rising order of rows, and `rest` finishes the sheet.
    """

    def __init__(self, content: bytes) -> None:
        refuse_entities("of the sheet", content[: 1 << 16])
        bounds = _bounds(content)
        if bounds is None:
            content = _regular(content)
            bounds = _bounds(content)
        if bounds is None:
            raise PackageError("the markup of one of its sheets is of an unusual kind")
        self.content, (self._start, self._end) = content, bounds
        self._done, self._seek, self._last_row = self._start, self._start, 0
        self.skeleton = _parsed(content[: self._start] + content[self._end :])
        self.lost_formulas: list[str] = []
        self._has_formulas = _has(content, b"f", rb"(?<=<f)", *bounds)

    def formula_columns(self, area: Area) -> set[int]:
        """The columns that have a formula in this area, whether or not it has a stored value."""
        if not self._has_formulas:
            return set()
        found = _FORMULA.findall(self.content, self._start, self._end)
        columns = {column_number(letters) for letters, row in found if area.top <= int(row) <= area.bottom}
        return {column for column in columns if area.left <= column <= area.right}

    @cached_property
    def arrays(self) -> list[Area]:
        """The ranges of several cells that one formula fills. Only its first cell holds the formula."""
        formulas = _RANGED_FORMULA.findall(self.content, self._start, self._end) if self._has_formulas else []
        return [Area.parse(cells.decode()) for formula, cells in formulas if b't="shared"' not in formula]

    def styles(self, row: int) -> dict[int, int]:
        """The style number of each cell of a row that has not been patched yet."""
        opening = b'<row r="%d"' % row
        start = self.content.find(opening, self._seek, self._end)
        start = start if start >= 0 else self.content.find(opening, self._start, self._end)
        if start < 0:
            return {}
        self._seek = start
        end = self.content.find(b"<row ", start + 1, self._end)
        cells = re.findall(
            rb'<c r="([A-Z]+)[^>]*? s="(\d+)"', self.content[start : self._end if end < 0 else end]
        )
        return {column_number(letters): int(style) for letters, style in cells}

    def patched(
        self,
        row: int,
        columns: tuple[int, ...],
        cells: Sequence[bytes],
        height: float | None,
        fitted: float | None,
    ) -> bytes:
        """The sheet up to the end of this row, with these cells, in rising columns, put into it.

        A fixed `height`, or a `fitted` one, is only for a row that has no fixed height of its own.
        """
        content, start = self.content, self._done
        while (found := _ROW.search(content, self._done, self._end)) and (number := int(found[1])) <= row:
            if number <= self._last_row:
                raise PackageError("the rows of one of its sheets are out of order")
            closing = found.end() if found[3] else content.find(b"</row>", found.end())
            self._done, self._last_row = closing + (0 if found[3] else len(b"</row>")), number
            if number == row:
                before, attributes = content[start : found.start()], _SPANS.sub(b"", found[2])
                old = content[found.end() : closing]
                break
        else:
            before, attributes, old = content[start : self._done], b"", b""
        if height or fitted is not None:
            attributes = _with_height(attributes, height, fitted)
        last = _CELL.match(old, old.rfind(b"<c "))
        if last and column_number(last[1]) >= columns[0]:
            new = self._merged(old, columns, cells)
        else:
            new = old + b"".join(cells)
        return b'%b<row r="%d"%b>%b</row>' % (before, row, attributes, new)

    def left_open(self, names: list[bytes], column: int) -> list[bytes] | None:
        """The rows with these numbers, each without its end, so that cells from `column` on can be added.

        This is the usual case, and much quicker than `patched`. Any other gives None, and nothing is done.
        """
        content = self.content
        if content.find(b"<row", self._done, self._end) < 0 and self._last_row < int(names[0]):
            return [b'<row r="%b">' % name for name in names]
        last = content.find(b'<row r="%b"' % names[-1], self._done, self._done + _MOST_ROW_BYTES * len(names))
        end = content.find(b"</row>", last, self._end)
        if last < 0 or end < 0 or self._last_row >= int(names[0]):
            return None
        rows = content[self._done : end].split(b"</row>")
        numbers, spans = zip(*_ROW_AND_SPANS.findall(content, self._done, end), strict=True)
        if len(rows) != len(names) or list(numbers) != names:
            return None
        letters = _CELL.findall(b"".join([row[(at := row.rfind(b"<c ")) : at + 9] for row in rows]))
        if max(map(column_number, set(letters)), default=0) >= column:
            return None
        self._done, self._last_row = end + len(b"</row>"), int(names[-1])
        return list(map(bytes.replace, rows, spans, repeat(b""), repeat(1)))

    def rest(self) -> Iterator[bytes]:
        for start in range(self._done, self._end, 1 << 22):
            yield self.content[start : min(start + (1 << 22), self._end)]

    def _merged(self, old: bytes, columns: tuple[int, ...], cells: Sequence[bytes]) -> bytes:
        first, replaced, kept = _cell_patterns(columns)
        found = first.search(old)
        start = found.start() if found else 0
        if old.find(b"<f", start) >= 0:
            for name, cell in replaced.findall(old, start):
                self._note_formula(name.decode(), cell)
        merged = dict(zip(columns, cells, strict=True))
        for cell, letters in kept.findall(old, start):
            merged[column_number(letters)] = cell
        return old[:start] + b"".join(map(merged.__getitem__, sorted(merged)))

    def _note_formula(self, name: str, cell: bytes) -> None:
        if re.search(rb'<f [^>]*\bref="\w+:', cell):
            raise PackageError(f"cell {name} holds a formula that other cells share")
        if b"<f" in cell:
            self.lost_formulas.append(name)


@lru_cache(maxsize=256)
def _cell_patterns(columns: tuple[int, ...]) -> tuple[re.Pattern[bytes], ...]:
    """For the cell of the first of these columns, for those of all of them, and for those of the others."""
    letters = "|".join(map(column_letters, columns))
    rest = r"[^<]*(?:<(?!c r=)[^<]*)*"
    patterns = (
        rf'<c r="{column_letters(columns[0])}\d',
        rf'<c r="((?:{letters})\d+)({rest})',
        rf'(<c r="(?!(?:{letters})\d)([A-Z]+){rest})',
    )
    return tuple(re.compile(pattern.encode()) for pattern in patterns)


@lru_cache(maxsize=256)
def _with_height(attributes: bytes, fixed: float | None, fitted: float | None) -> bytes:
    if re.search(rb'customHeight="(?:1|true)"', attributes):
        return attributes
    others = re.sub(rb' (?:ht|customHeight)="[^"]*"', b"", attributes)
    if fixed:
        return others + b' ht="%g" customHeight="1"' % fixed
    old = re.search(rb' ht="(\d+(?:\.\d*)?)"', attributes)
    return others + b' ht="%g"' % max(fitted, float(old[1]) if old else 0) if fitted else others


def _has(content: bytes, letter: bytes, pattern: bytes, start: int, end: int) -> bool:
    """Whether the letter comes with this pattern after it. A letter alone is found ten times as quickly."""
    is_there = content.find(letter, start, end) >= 0
    return is_there and bool(re.compile(re.escape(letter) + pattern).search(content, start, end))


def _bounds(content: bytes) -> tuple[int, int] | None:
    """Where the rows start and end, if they are marked up as the usual programs do it."""
    start, end = content.find(b"<sheetData>") + len(b"<sheetData>"), content.rfind(b"</sheetData>")
    if not len(b"<sheetData>") <= start <= end or _OTHER_ENCODING.search(content, 0, 200):
        return None
    is_irregular = any(_has(content, *sought, start, end) for sought in _IRREGULAR)
    return (start, end) if _PLAIN_ROOT.search(content, 0, start) and not is_irregular else None


def _parsed(content: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise PackageError("one of its sheets is not well-formed XML") from error


def _regular(content: bytes) -> bytes:
    """The same sheet in UTF-8, without a prefix on its elements, and with every row and cell named first."""
    old = _parsed(content)
    prefixes: dict[Any, str] = {prefix: uri for prefix, uri in old.nsmap.items() if uri != MAIN}
    prefixes[None] = MAIN
    root = etree.Element(old.tag, nsmap=prefixes)
    root.attrib.update(old.attrib)
    root.extend(old)
    data = root.find(tag("sheetData"))
    if data is None:
        raise PackageError("one of its sheets is of a kind that crackcli cannot add to")
    data.text = data.text or "\n"
    number = 0
    for row in data:
        number, column = int(row.get("r") or number + 1), 0
        _name_first(row, str(number))
        for cell in row.iterfind(tag("c")):
            column = Area.parse(name).left if (name := cell.get("r")) else column + 1
            _name_first(cell, f"{column_letters(column)}{number}")
    return etree.tostring(root, encoding="UTF-8")


def _name_first(element: Element, name: str) -> None:
    attributes = {"r": name} | {key: value for key, value in element.items() if key != "r"}
    element.attrib.clear()
    element.attrib.update(attributes)
