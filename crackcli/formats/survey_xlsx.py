"""The extent, error cells, uncalculated formulas and hidden rows of an .xlsx sheet, from its bytes.

Parsing the XML would take longer than reading the sheet does. So each block of rows is screened with
a few searches, and only a block that holds something unusual is walked cell by cell.
"""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator, Mapping
from functools import lru_cache

from crackcli.core.problems import column_letters, column_number
from crackcli.formats.grid import NO_STORED_VALUE, Survey, error_cell, words_in_format
from crackcli.formats.ooxml.package import PackageError, parse_part, refuse_entities, relationships
from crackcli.formats.ooxml.packing import unpacking

_BLOCK_BYTES = 1 << 16
_PREFIX = re.compile(rb"<([\w.-]+:)worksheet\b")
_ROW_OR_CELL = re.compile(rb"<row\b([^>]*)>|<c\b([^>]*?)(?:/>|>(.*?)</c\s*>)", re.DOTALL)
_NUMBERED_ROW = re.compile(rb'<row r="(\d+)"')
# The same, but quicker to search for, as it starts at a rare letter.
_ROW_NUMBER = re.compile(rb'w r="(?<=<row r=")(\d+)"')
_FIRST_ROW_END = re.compile(rb"(?<=</row>)")
_REFERENCE = re.compile(rb"""\br\s*=\s*["']\$?([A-Za-z]*)\$?(\d+)""")
_TYPE = re.compile(rb"""\bt\s*=\s*["'](\w+)""")
_HIDDEN = re.compile(rb"""hidden\s*=\s*["'](?:1|true)""")
_VALUE = re.compile(rb"<v\b[^>/]*>([^<]+)")
_FORMULA = re.compile(rb"<f\b")
_FORMULA_WITH_VALUE = re.compile(rb"<f\b[^>]*(?:/>|>[^<]*</f>)<v>(?!0</v>)[^<]")


def worded_styles(archive: zipfile.ZipFile, part: str) -> dict[bytes, str]:
    """The cell styles whose number format shows words, by their number."""
    if not re.search(rb"formatCode=.[^>]*(?:&quot;|\\[A-Za-z]|[\x80-\xff])|formatCode='", archive.read(part)):
        return {}
    root = parse_part(archive, part)
    words = {
        one.get("numFmtId"): words_in_format(one.get("formatCode", ""))
        for one in root.iterfind("{*}numFmts/{*}numFmt")
    }
    shown = (words.get(style.get("numFmtId")) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number: text for number, text in enumerate(shown) if text}


def survey_sheet(
    archive: zipfile.ZipFile, part: str, recalculates_on_load: bool, worded: Mapping[bytes, str]
) -> Survey:
    walker = _Walker()
    styled = re.compile(rb"""<c\b([^>]*?\ss=["'](%s)["'][^>]*)(?<!/)>""" % b"|".join(worded))
    for block in _blocks(archive, part):
        for attributes, style in styled.findall(block) if worded else ():
            if at := _REFERENCE.search(attributes):
                key = column_number(at[1]) - 1, worded[style]
                walker.survey.format_words.setdefault(key, []).append(int(at[2]) - 1)
        # The first row shows which columns are in use, so that the rest of its block may need no walk.
        for rows in (block,) if walker.survey.columns else _FIRST_ROW_END.split(block, 1):
            if not walker.skim(rows):
                walker.walk(rows)
    # Libraries that cannot calculate store 0 for every formula, and ask Excel to recalculate.
    if recalculates_on_load and not walker.has_calculated_formula:
        for row, column in walker.zero_formulas:
            walker.survey.mark(row, column, NO_STORED_VALUE)
    for kind, table in relationships(archive, part).values():
        root = parse_part(archive, table) if kind == "table" else None
        if (
            root is not None
            and root.get("totalsRowCount") == "1"
            and (last := re.search(r"\d+$", root.get("ref", "")))
        ):
            walker.survey.totals_rows.append(int(last[0]) - 1)
    return walker.survey


def _blocks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """The part in blocks of whole rows, without any namespace prefix."""
    with unpacking(archive, part) as stream:
        pending = [stream.read(_BLOCK_BYTES)]
        if b"\0" in pending[0][:4]:
            raise PackageError(f"its part {part} is not in UTF-8")
        prefix = found[1] if (found := _PREFIX.search(pending[0])) else b""
        refuse_entities(part, pending[0])
        while pending:
            more = stream.read(_BLOCK_BYTES)
            before, row_end, after = more.rpartition(b"</" + prefix + b"row>")
            if more and not row_end:
                pending.append(more)
                continue
            block = b"".join([*pending, before, row_end])
            pending = [after] if more else []
            yield block.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else block


@lru_cache(maxsize=64)
def _unusual_cell(columns: int, row_digits: int) -> re.Pattern[bytes]:
    """Finds a filled cell that has no reference, or one beyond these columns or row numbers."""
    widest = column_letters(min(max(columns, 1), 26 * 27))
    first, last = widest[:-1], widest[-1]
    letters = f"[A-{last}]"
    if first:
        earlier = f"[A-{chr(ord(first) - 1)}]?" if first > "A" else ""
        letters = f"(?:{earlier}[A-Z]|{first}{letters})"
    return re.compile(rf'<c(?! r="{letters}\d{{1,{row_digits}}}+")\b(?![^>]*/>)'.encode())


def _holds(block: bytes, *texts: bytes) -> bool:
    """Single bytes are found many times as quickly, and most blocks lack one that a text needs."""
    return any(all(byte in block for byte in text) and text in block for text in texts)


class _Walker:
    def __init__(self) -> None:
        self.survey = Survey()
        self.row = -1
        self.zero_formulas: list[tuple[int, int]] = []
        self.has_calculated_formula = False

    def skim(self, block: bytes) -> bool:
        """Take in a block that holds nothing unusual; False if it must be walked."""
        rows = _ROW_NUMBER.findall(block)
        if not rows or _holds(block, b'"e"', b"'e'", b"hidden"):
            return False
        last = max(map(int, rows))
        if _unusual_cell(self.survey.columns, len(str(last))).search(block):
            return False
        if formulas := b"f" in block and block.count(b"<f"):
            if len(_FORMULA_WITH_VALUE.findall(block)) != formulas:
                return False
            self.has_calculated_formula = True
        last_value = block.rfind(b"<v")
        last_value = max(last_value, block.rfind(b"<is", max(last_value, 0)))
        if last_value >= 0:
            last_filled = _NUMBERED_ROW.match(block, max(block.rfind(b"<row", 0, last_value), 0))
            if last_filled is None or int(last_filled[1]) != last:
                return False
            self.survey.reach(last - 1, 0)
            self.survey.filled += len(block) // 40
        self.row = int(rows[-1]) - 1
        return True

    def walk(self, block: bytes) -> None:
        column = -1
        for element in _ROW_OR_CELL.finditer(block):
            row_attributes, attributes, body = element.groups()
            if row_attributes is not None:
                reference = _REFERENCE.search(row_attributes)
                self.row, column = int(reference[2]) - 1 if reference else self.row + 1, -1
                if _HIDDEN.search(row_attributes):
                    self.survey.hidden_rows.append(self.row)
                continue
            reference = _REFERENCE.search(attributes)
            column = column_number(reference[1]) - 1 if reference else column + 1
            if body:
                self._cell(int(reference[2]) - 1 if reference else self.row, column, attributes, body)

    def _cell(self, row: int, column: int, attributes: bytes, body: bytes) -> None:
        self.survey.reach(row, column)
        self.survey.filled += 1
        kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
        if kind != b"e" and not _FORMULA.search(body):
            return
        value = found[1].strip() if (found := _VALUE.search(body)) else b""
        if kind == b"e":
            self.survey.mark(row, column, error_cell(value.decode(errors="replace")))
        elif value == b"0":
            self.zero_formulas.append((row, column))
        elif value or b"<is" in body or (kind == b"str" and b"<v" in body):
            self.has_calculated_formula = True
        else:
            self.survey.mark(row, column, NO_STORED_VALUE)
