"""The columns of a force table that were not read, and whether one of them may hold a force that matters."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crackcli.core.columns import Ints
from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import listed
from crackcli.core.units import parse_unit
from crackcli.core.verdicts import Status
from crackcli.formats.blocks import Block
from crackcli.formats.cells import Cell, cell_text, is_users_own
from crackcli.formats.grid import Note, is_blank, is_numeric
from crackcli.loads.column_meanings import Layout, written_unit
from crackcli.loads.column_roles import ForceHeader
from crackcli.loads.force_words import bound_named
from crackcli.loads.forces import BENDING, LINE, MEMBRANE, ObjectKind, family_of
from crackcli.loads.recognition import ForceHeading
from crackcli.schedule.model import InputFinding
from crackcli.schedule.sheets.names import FORCE_FIELDS, force_like
from crackcli.schedule.sheets.wording import force_units_in

_SUBSCRIPTS = r"(?:[xyzuds]|ed|max|min){0,3}(?:[^a-z].*)?"
_SHEAR = lazy_pattern(rf"(?i).*shear.*|[vq]{_SUBSCRIPTS}")
_TORSION = lazy_pattern(rf"(?i).*(?:tors|torq).*|m?t{_SUBSCRIPTS}")
_COMPONENT = lazy_pattern(r"(?i)f(?:orce)?\W?[xyz123]")
_ABOUT_LENGTH = lazy_pattern(r"(?i)m(?:om(?:ent)?)?\W?[x1]")
_COORDINATE = lazy_pattern(r"(?i)(?:global|coord\w*)?\W?[xyz]|.*(?:level|elev|angle|offset).*")
_WORDS = {
    "axial": "axial force",
    "moment": "moment",
    "nx": "membrane force along axis 1",
    "ny": "membrane force along axis 2",
    "nxy": "membrane shear",
    "m11": "moment along axis 1",
    "m22": "moment along axis 2",
    "m12": "twisting moment",
}
# Labels are screened once, however many differ only in their numbers. A power of ten may be a factor.
_COUNTER = lazy_pattern(r"(?<!\d)(?!10+(?!\d))\d+")
# One long word with many digits, such as a GUID, says nothing.
_SERIAL = lazy_pattern(r"(?:[^\s\d]*\d){8}\S*")
_CODE = "missing-force-column"


class UnreadForces:
    """Watches the cells of the columns that have no role, for what they turn out to hold."""

    def __init__(self, layout: Layout) -> None:
        self.layout, header = layout, layout.header
        self._headings = [heading for heading in header.headings if not _is_accounted(heading, header)]
        self._filled: set[int] = set()
        # A column such as Unit or Remark may say how the forces are to be read. One note is kept of each wording.
        self.notes: dict[str, Note] = {}
        # By column, the first number that is not 0, and the columns that have a negative one.
        self._samples: dict[int, str] = {}
        self._signed: set[int] = set()

    def watch(self, block: Block, rows: Ints) -> None:
        """`rows` are the numbers of the block's rows, from 1."""
        for at in (heading.index for heading in self._headings):
            values = block.numbers(at)
            if (is_other := np.isnan(values)).any():
                cells, others = block.coded(at), np.flatnonzero(is_other)
                codes, first = np.unique(cells.codes[others], return_index=True)
                for code, row in zip(codes.tolist(), rows[others[first]].tolist(), strict=True):
                    self._see(cells.values[code], row, at)
            if not is_other.all():
                for extreme in (np.nanmax(values), np.nanmin(values)):
                    self._see(float(extreme), 0, at)

    def _see(self, cell: Cell, row: int, column: int) -> None:
        if is_blank(cell):
            return
        self._filled.add(column)
        text = cell_text(cell)
        if is_numeric(cell):
            if re.search("[1-9]", text):
                self._samples.setdefault(column, text)
                self._signed.update([column] * text.startswith(("-", "−")))
        elif isinstance(cell, str) and not _SERIAL.fullmatch(text):
            place = replace(self.layout.table.place, row=row, column=column + 1)
            self.notes.setdefault(_COUNTER.sub("#", text), Note(cell, place))

    @property
    def headings(self) -> list[ForceHeading]:
        """Those that hold something, and that the user has not said to ignore."""
        return [heading for heading in self._headings if heading.index in self._filled]

    def findings(self) -> Iterator[InputFinding]:
        """A finding for each force that the table lacks, and for each unread column that may hold one."""
        header = self.layout.header
        is_shell = self.layout.table.kind in (ObjectKind.PLATE, ObjectKind.SHELL)
        missing = [role for role in ((*MEMBRANE, *BENDING) if is_shell else LINE) if not header.of(role)]
        lacking = set(map(family_of, missing))
        doubtful: dict[str, list[str]] = {}
        for heading in self.headings:
            if what := self._likely_load(heading, lacking, is_shell):
                doubtful.setdefault(what, []).append(heading.shown)
        for what, names in doubtful.items():
            message = f"the force table's {listed(names)} was not read, and may be {what}; say with --map what it is"
            yield InputFinding(Status.WARN, _CODE, message, omits_load=True)
        for role in (role for role in missing if role in _WORDS):
            message = f"the force table gives no {_WORDS[role]}, so it is taken as 0"
            yield InputFinding(
                Status.WARN if header.is_known else Status.PASS, _CODE, message, omits_load=header.is_known
            )

    def _likely_load(self, heading: ForceHeading, lacking: set[str], is_shell: bool) -> str | None:
        """What the column may be, in words, if leaving it out could hide a load."""
        name, number = heading.name, self._samples.get(heading.index)
        if not number:
            return None
        unit = written_unit(heading)
        by_name = force_like(name, None)
        family = force_like(name, unit) or _family_in(f"{heading.text} {unit or ''}", number)
        # T may be a tension, and V a moment about a vertical axis, so their units have the last word.
        is_shear = _SHEAR.fullmatch(name) and family != "moment"
        if is_shear or (_TORSION.fullmatch(name) and family != "axial" and not is_shell):
            return None
        if family is None:
            is_signed = heading.index in self._signed
            is_measure = _COORDINATE.fullmatch(name) or parse_unit(unit or "")
            return "a force" if lacking and is_signed and not is_measure else None
        if is_shell:
            # With all the components read, the rest are principal values or design moments made from them.
            has_bounds = any(bound_named(read.name) for read in self.layout.header.forces)
            matters = family in lacking or has_bounds
        elif family == "moment":
            # Beside moments about y and z, that about x is torsion.
            matters = family in lacking or not _ABOUT_LENGTH.fullmatch(name)
        else:
            is_across = _COMPONENT.fullmatch(name) and name[-1] not in "xX1" and self._has_x_force()
            is_axial = by_name == family and not _COMPONENT.fullmatch(name)
            matters = not is_across and (family in lacking or is_axial)
        return ("a moment" if family == "moment" else "an axial force") if matters else None

    def _has_x_force(self) -> bool:
        """Beside a force along x, those along y and z are shears."""
        names = (heading.name for heading in self.layout.header.headings)
        return any(_COMPONENT.fullmatch(name) and name[-1] in "xX1" for name in names)


def _is_accounted(heading: ForceHeading, header: ForceHeader) -> bool:
    unused = header.table.unused if header.table else None
    is_known = unused and any(re.fullmatch(unused, key) for key in heading.keys)
    return bool(heading.roles or is_known or is_users_own(heading.text))


def _family_in(header: str, cell: str) -> str | None:
    """The force whose unit is loosely written in a header, or after the number in a cell."""
    if unit := parse_unit(cell.lstrip("+-−0123456789., ")):
        return FORCE_FIELDS.get(unit.dimension)
    named = force_units_in(header)
    return None if not named else "moment" if named[0].length else "axial"
