"""A workbook's package. Parts that nobody asks for are copied byte for byte."""

from __future__ import annotations

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, count
from typing import IO, BinaryIO

from lxml import etree

from crackcli.core.meanwhile import meanwhile
from crackcli.formats.ooxml.markup import MAIN, Element, add, child, serialised, tag
from crackcli.formats.ooxml.package import (
    PackageError,
    find_part,
    parse_part,
    relationships,
    relationships_part,
    sheet_parts,
    workbook_part,
)
from crackcli.formats.ooxml.packing import QUICKEST, UNPACKING_ERRORS, packing, unpacking
from crackcli.formats.ooxml.styles import BLANK_STYLES, StyleSheet
from crackcli.formats.ooxml.worksheet import BLANK_SHEET, Worksheet

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_WORKBOOK_TYPES = {
    ".xlsx": f"{_SPREADSHEET}.sheet.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}
_TYPES_PART = "[Content_Types].xml"
_BLANK = {
    _TYPES_PART: f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="rId1" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
    "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{_RELATIONS}">'
    '<workbookPr/><bookViews><workbookView activeTab="0"/></bookViews><sheets/></workbook>',
    "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships"/>',
}
_MAX_NAME = 31


@contextmanager
def noticing_damage() -> Iterator[None]:
    """A part that the reader had no need of may prove unreadable at any step. Raises PackageError."""
    try:
        yield
    except UNPACKING_ERRORS as error:
        raise PackageError("its zip archive is damaged") from error


def _write_meanwhile(target: IO[bytes], pieces: Iterator[bytes]) -> None:
    """Pack each piece on another core while the next is made."""
    piece = next(pieces, None)
    while piece is not None:
        written = meanwhile(target.write, piece)
        try:
            piece = next(pieces, None)
        finally:
            written()


class Book:
    """Raises PackageError, here or on saving, for a package that cannot be changed safely."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.sheets: dict[str, Worksheet] = {}
        self._changed: dict[str, Element] = {}
        self._dropped: set[str] = set()
        self._has_emptied_sheet = False
        names = [name.casefold() for name in archive.namelist()]
        if any(name.startswith("_xmlsignatures/") for name in names):
            raise PackageError("it is digitally signed, and a change would break the signature")
        if len(set(names)) < len(names):
            raise PackageError("two of its parts have the same name")
        self._part = workbook_part(archive)
        self.root = self.part(self._part)
        if self.root.tag != tag("workbook"):
            raise PackageError("it is saved as Strict Open XML")
        self._sheet_parts = sheet_parts(archive)
        tabs = self.root.iterfind(f"{tag('sheets')}/*")
        self._positions = {tab.get("name", ""): at for at, tab in enumerate(tabs)}
        defined = reversed(self.root.findall(f"{tag('definedNames')}/{tag('definedName')}"))
        self._defined = {(one.get("name"), one.get("localSheetId")): one for one in defined}
        self.styles = StyleSheet(self._styles_root())

    @staticmethod
    def blank() -> Book:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, content in _BLANK.items():
                archive.writestr(name, content)
        return Book(zipfile.ZipFile(stream))

    def part(self, path: str) -> Element:
        """A small part, to be changed."""
        name = find_part(self.archive, path)
        if name is None:
            raise PackageError(f"its part {path} is missing")
        if name not in self._changed:
            self._changed[name] = parse_part(self.archive, name)
        return self._changed[name]

    def related(self, part: str, kind: str) -> list[str]:
        return [other for found, other in relationships(self.archive, part).values() if found == kind]

    def sheet(self, name: str) -> Worksheet:
        """An existing sheet, to be changed."""
        if name not in self.sheets:
            part = self._existing(name)
            # In pieces, as reading it whole would for a moment take twice the memory.
            content = io.BytesIO()
            with unpacking(self.archive, part) as source:
                shutil.copyfileobj(source, content, 1 << 18)
            self.sheets[name] = Worksheet(name, part, content.getvalue(), self.styles)
        return self.sheets[name]

    def emptied_sheet(self, name: str) -> Worksheet:
        """A blank sheet in the place of an existing one."""
        part = self._existing(name)
        self._has_emptied_sheet = True
        self._dropped.add(find_part(self.archive, relationships_part(part)) or "")
        self.sheets[name] = Worksheet(name, part, BLANK_SHEET, self.styles)
        return self.sheets[name]

    def new_sheet(self, *wanted: str, hidden: bool = False) -> Worksheet:
        """A blank sheet after the others, with the first of these names that is free, or one near the last."""
        tabs = child(self.root, "sheets")
        name = _free_name(wanted, (tab.get("name", "") for tab in tabs))
        part, key = self._add_part("worksheets/sheet", "worksheet")
        number = max((int(tab.get("sheetId", "0")) for tab in tabs), default=0) + 1
        tab = add(tabs, "sheet", name=name, sheetId=number, **({"state": "hidden"} if hidden else {}))
        tab.set(f"{{{_RELATIONS}}}id", key)
        self._positions[name] = len(tabs.findall("*")) - 1
        self.sheets[name] = Worksheet(name, part, BLANK_SHEET, self.styles)
        return self.sheets[name]

    def defined_name(self, sheet: str, name: str) -> Element | None:
        """A sheet's own name, such as its print area."""
        return self._defined.get((name, str(self._positions[sheet])))

    def define(self, sheet: str, name: str, *references: str, **attributes: object) -> None:
        defined = self.defined_name(sheet, name)
        if defined is None:
            names = child(self.root, "definedNames")
            defined = add(names, "definedName", name=name, localSheetId=self._positions[sheet], **attributes)
            self._defined[name, str(self._positions[sheet])] = defined
        quoted = sheet.replace("'", "''")
        defined.text = ",".join(f"'{quoted}'!{reference}" for reference in references)

    def save(
        self, stream: BinaryIO, suffix: str, comment: Callable[[zipfile.ZipFile], bytes] | None = None
    ) -> None:
        """Write the package as an .xlsx or .xlsm. `comment` makes the zip comment from the finished parts."""
        self._set_type(self._part, _WORKBOOK_TYPES[suffix.lower()])
        sheets = {sheet.part: sheet for sheet in self.sheets.values()}
        # Whether the calculation chain survives is only known once the sheets are written.
        listing = find_part(self.archive, relationships_part(self._part)) or _TYPES_PART
        late = dict.fromkeys([*self.related(self._part, "calcChain"), listing, *self._changed])
        early = [name for name in dict.fromkeys([*self.archive.namelist(), *sheets]) if name not in late]
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=QUICKEST) as output:
            for name in early:
                self._write(output, name, sheets.get(name))
            if self._has_emptied_sheet or any(sheet.rows.lost_formulas for sheet in sheets.values()):
                self._drop_calculation_chain()
            for name in late | dict.fromkeys(self._changed):
                self._write(output, name, None)
            output.comment = comment(output) if comment else b""

    def _write(self, output: zipfile.ZipFile, name: str, sheet: Worksheet | None) -> None:
        if name in self._dropped or name.endswith("/"):
            return
        with packing(output, name, bool(sheet and sheet.is_huge)) as target:
            if sheet:
                _write_meanwhile(target, sheet.markup())
            elif name in self._changed:
                target.write(serialised(self._changed[name]))
            else:
                with self.archive.open(name) as source:
                    shutil.copyfileobj(source, target)

    @property
    def has_macros(self) -> bool:
        return bool(self.related(self._part, "vbaProject"))

    def _existing(self, name: str) -> str:
        if name not in self._sheet_parts:
            raise PackageError(f"the part that holds sheet {name} was not found")
        return self._sheet_parts[name]

    def _styles_root(self) -> Element:
        for part in self.related(self._part, "styles"):
            return self.part(part)
        part, _ = self._add_part("styles", "styles")
        return self._changed.setdefault(part, etree.fromstring(BLANK_STYLES))

    def _add_part(self, stem: str, kind: str) -> tuple[str, str]:
        """Declare a new part of the workbook, and give its name and relationship id."""
        folder = posixpath.dirname(self._part)
        taken = {
            name.casefold() for name in (*self.archive.namelist(), *(s.part for s in self.sheets.values()))
        }
        targets = (f"{stem}{number or ''}.xml" for number in count(int(kind == "worksheet")))
        target = next(target for target in targets if posixpath.join(folder, target).casefold() not in taken)
        listing = self.part(relationships_part(self._part))
        keys = {relation.get("Id") for relation in listing}
        key = next(key for number in count(1) if (key := f"rId{number}") not in keys)
        attributes = {"Id": key, "Type": f"{_RELATIONS}/{kind}", "Target": target}
        etree.SubElement(listing, f"{{{_PACKAGE}/relationships}}Relationship", attributes)
        part = posixpath.join(folder, target)
        self._set_type(part, f"{_SPREADSHEET}.{kind}+xml")
        return part, key

    def _set_type(self, part: str, content_type: str | None) -> None:
        types = self.part(_TYPES_PART)
        for entry in types.findall("{*}Override"):
            if entry.get("PartName", "").casefold() == f"/{part}".casefold():
                if entry.get("ContentType") == content_type:
                    return
                types.remove(entry)
        if content_type:
            attributes = {"PartName": f"/{part}", "ContentType": content_type}
            etree.SubElement(types, f"{{{_PACKAGE}/content-types}}Override", attributes)

    def _drop_calculation_chain(self) -> None:
        """Excel rebuilds a missing chain, but calls one that names a cell with no formula damaged."""
        listing = self.part(relationships_part(self._part))
        for relation in listing.findall("*"):
            if relation.get("Type", "").endswith("/calcChain"):
                listing.remove(relation)
        for part in self.related(self._part, "calcChain"):
            self._dropped.add(part)
            self._set_type(part, None)


def _free_name(wanted: Sequence[str], taken: Iterable[str]) -> str:
    """A legal sheet name that is not taken, whatever the letter case."""
    used = {name.casefold() for name in taken} | {"history"}
    stems = [re.sub(r"[\\/?*\[\]:\0-\x1f]", " ", name)[:_MAX_NAME].strip("' ") or "Sheet" for name in wanted]
    numbered = (f"{stems[-1][: _MAX_NAME - 6]} ({number})" for number in count(2))
    return next(name for name in chain(stems, numbered) if name.casefold() not in used)
