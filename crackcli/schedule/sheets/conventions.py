"""The unit and sign of each column, held against what its header and the sheet's notes say.

Words that give another unit or sign than the column is read with are an error, until --map states it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from crackcli.core.fields import FIELDS, FORCES, SIGNS
from crackcli.core.numerals import read_numeral, tidy
from crackcli.core.problems import Place, Problem, quoted
from crackcli.core.records import value_record
from crackcli.core.units import Dimension, System, customary, is_bare_ton, parse_unit
from crackcli.core.values import WHICH_TON, plausible
from crackcli.formats.cells import Cell
from crackcli.formats.grid import Note, numbers_in
from crackcli.formats.headings import after_first_word
from crackcli.schedule.sheets.column_map import map_flag
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.names import FORCE_FIELDS, has_dimension, is_qualifier, unit_fits
from crackcli.schedule.sheets.stated_units import StatedUnit, has_bare_number
from crackcli.schedule.sheets.wording import (
    NamedUnit,
    has_polarity,
    has_unknown_signs,
    has_unknown_units,
    length_per,
    positives_stated,
    senses_named,
    speaks_of_signs,
    units_named,
)
from crackcli.schedule.size import ORDERS, says_depth_first
from crackcli.schedule.vocabulary import any_of

# MN, LB and Dan are people too, so a short unit counts only in a note that speaks of its subject.
_SUBJECTS = {
    **dict.fromkeys(
        FORCES,
        rf"(?i)\b(?:unit|force|moment|load|action|axial|value)s?\b|\b(?:B?M|N|all) in\b|{any_of('units')}",
    ),
    "steel_stress": r"(?i)\bunits?\b|\bstress",
    **dict.fromkeys(("height", "width", "size"), rf"(?i)\b(?:unit|dimension|size)s?\b|{any_of('units')}"),
}
# Names under which a hogging moment or a compression is usually written without its sign.
_UNSIGNED = {
    "moment": r"(?i)sup(?:p|\b)|neg|cantilever|top\b|-\)?$|-ve\b",
    "axial": r"(?i)thrust|-\)?$|-ve\b",
}
# A note that makes the whole sheet one of hogging moments or compressions.
_ALL_OPPOSITE = {
    "moment": r"(?i)(?!.*\b(?:no|not|see|sag\w*|span|positive)\b).*\b(?:hogging|(?:support|negative) moments)",
    "axial": r"(?i)(?!.*\b(?:no|not|see|tensi\w*)\b).*\bcompressi\w* (?:force|load)",
}


def with_sign_reversed(cell: Cell) -> Cell:
    """The cell's number with the other sign. Anything else is left for validation to refuse."""
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return -cell if cell else cell
    numeral = read_numeral(cell) if isinstance(cell, str) else None
    if numeral is None or not numeral.readings[0]:
        return cell
    text = tidy(str(cell))
    return text[1:].lstrip() if text.startswith("-") else "-" + text.removeprefix("+").lstrip()


@value_record
class _Ambiguity:
    """Why a column's unit or sign is unclear. `answer` is what --map should state, or else UNIT or SIGN."""

    code: str
    reason: str
    answer: str
    place: Place | None = None


@dataclass
class Convention:
    """How the column under `heading` would be read as `field`. `key` is its name in a --map.

    `widths` are those of the table's members, as multiples of a strip's 1 m or 1 ft. `beside` are the units
    that the sheet gives its forces, and `shown` the words of this column's number formats.
    """

    heading: FieldHeading
    field: str
    cells: Sequence[Cell]
    key: str
    notes: Sequence[Note] = ()
    system: System = System.SI
    widths: Sequence[float] = (math.inf,)
    beside: Sequence[StatedUnit] = ()
    shown: Sequence[Note] = ()

    def problems(self, place: Place) -> Iterator[Problem]:
        for found in filter(None, (self._unit_ambiguity, self._sign_ambiguity)):
            message = f"{found.reason}; say which with {self.flag()}"
            yield Problem(found.code, message, found.place or place, field=self.field)

    def flag(self) -> str:
        """The --map that reads this column rightly. What the sheet leaves open is for the user to fill in."""
        unit = self._unit_ambiguity.answer if self._unit_ambiguity else self.heading.mapped_unit
        sign = self._sign_ambiguity.answer if self._sign_ambiguity else self.heading.mapped_sign
        stated = ", ".join(filter(None, (unit, sign)))
        target = " @ ".join(filter(None, (self.field, self.heading.mapped_position)))
        flag = map_flag(self.key, f"{target} ({stated})" if stated else target)
        if sign == "ORDER":
            return f"{flag}, where ORDER is {' or '.join(ORDERS)}"
        if sign == "SIGN":
            return f"{flag}, where SIGN is what is positive: {' or '.join(SIGNS[self.field])}"
        return flag

    @cached_property
    def _numbers(self) -> list[float]:
        return numbers_in(self.cells)

    @cached_property
    def _unit_ambiguity(self) -> _Ambiguity | None:
        heading = self.heading
        if heading.mapped_unit:
            return None
        if (shown := self._shown_unit()) or self.field not in _SUBJECTS:
            return shown
        if self.field in FORCES and (per_length := self._per_length()):
            return per_length
        if self.field in FORCES and (odd := self._odd_unit()):
            reason = f"{quoted(odd.words)} over column '{heading.text}' is not a unit that crackcli can apply"
            if is_bare_ton(odd.words):
                return _Ambiguity("ambiguous-unit", f"{reason}, as it {WHICH_TON}", "UNIT")
            is_plain = odd.unit and unit_fits(FIELDS[self.field], odd.unit.name)
            return _Ambiguity("ambiguous-unit", reason, odd.unit.name if odd.unit and is_plain else "UNIT")
        for note in () if heading.unit or heading.unit_below else self.notes:
            if other := self._other_unit(note.text):
                usual = customary(FIELDS[self.field].dimension, self.system).name
                reason = (
                    f"this speaks of {other.words}, but column '{heading.text}' has no unit and would be "
                    f"read in {usual}"
                )
                return _Ambiguity("ambiguous-unit", reason, "UNIT", note.place)
        return (
            self._unit_beside() if self.field in FORCES and not (heading.unit or heading.unit_below) else None
        )

    def _shown_unit(self) -> _Ambiguity | None:
        """A unit that the cells' number format shows, other than the one that they would be read in."""
        if not (self.shown and has_dimension(self.field)):
            return None
        field, spelt = FIELDS[self.field], self.heading.unit or self.heading.unit_below
        unit = parse_unit(spelt) if spelt else customary(field.dimension, self.system)
        if unit is None:
            return None
        for text, place in self.shown:
            for one in (one for one in units_named(text) if one.unit != unit):
                reason = f"the number format shows {one.words}, but this column would be read in {unit.name}"
                is_plain = one.is_known and len(self.shown) == 1 and unit_fits(field, one.words)
                return _Ambiguity("ambiguous-unit", reason, one.words if is_plain else "UNIT", place)
        return None

    def _unit_beside(self) -> _Ambiguity | None:
        """Another force's unit, such as tonnes, where this column's bare numbers would be read in kN."""
        usual = customary(FIELDS[self.field].dimension, self.system)
        for stated in self.beside:
            is_per_length = stated.column_of == self.field and stated.unit.dimension is not usual.dimension
            if stated.agrees_with(usual) and (
                not is_per_length or all(math.isclose(w, 1) for w in self.widths)
            ):
                continue
            if not has_bare_number(self.cells):
                return None
            reason = (
                f"{stated.where} is in {stated.unit.name}, but this column has no unit and "
                f"would be read in {usual.name}"
            )
            return _Ambiguity("ambiguous-unit", reason, "UNIT")
        return None

    def _order_ambiguity(self) -> _Ambiguity | None:
        """Words that put the depth first in a size, where the width would be."""
        heading = self.heading
        for text, place in [(f"{heading.group} {heading.text}", None), *self.notes]:
            if says_depth_first(text):
                reason = f"{quoted(text.strip())} puts the depth first, but sizes are read as width by depth"
                return _Ambiguity("ambiguous-size", reason, "ORDER", place)
        return None

    def _per_length(self) -> _Ambiguity | None:
        """Words that make the forces per length, where the column would be read as totals on another width."""
        heading, dimension = self.heading, FIELDS[self.field].dimension
        spelt = heading.unit or heading.unit_below
        unit = parse_unit(spelt) if spelt else customary(dimension, self.system)
        if unit is None or unit.dimension is not dimension or all(math.isclose(w, 1) for w in self.widths):
            return None
        reason = (
            f"speaks of forces per length, but column '{heading.text}' would be read as totals on the width"
        )
        if run := length_per(f"{heading.group} {heading.text}"):
            answer = f"{unit.name}/{run}"
            is_plain = parse_unit(answer) and not self._odd_unit()
            return _Ambiguity("ambiguous-unit", f"the header {reason}", answer if is_plain else "UNIT")
        for note in self.notes:
            units = [one.unit for one in units_named(note.text) if one.unit and len(one.words) > 1]
            totals = {
                one.dimension is dimension for one in units if FORCE_FIELDS.get(one.dimension) == self.field
            }
            is_in_words = length_per(note.text) and re.search(rf"(?i){self.field}|force", note.text)
            # "kNm for beams, kNm/m for slabs" leaves only the members wider than a strip in doubt.
            is_clear = (True in totals or spelt) and not is_in_words and max(self.widths) <= 1
            if (False in totals or is_in_words) and not is_clear:
                return _Ambiguity("ambiguous-unit", f"this {reason}", "UNIT", note.place)
        return None

    def _odd_unit(self) -> NamedUnit | None:
        """Words of the header that may be its unit, and are not the one that it is read in."""
        heading = self.heading
        has_unit = heading.unit or heading.unit_below
        named = units_named(after_first_word(heading.name)) + (
            units_named(heading.group) if not has_unit else []
        )
        for one in named:
            if not one.is_known and (len(one.words) > 1 or not has_unit):
                return one
            is_force = one.unit and one.unit.dimension in FORCE_FIELDS and len(one.words) > 1
            if is_force and not has_unit and not self._is_customary(one):
                return one
        for inside in () if has_unit else re.findall(r"[(\[{]([^)\]}]*)", heading.name):
            for part in re.split(r"[,;]", inside):
                is_sign = self.field in SIGNS and (has_polarity(part) or senses_named(part, self.field))
                if not (is_sign or all(map(is_qualifier, part.split()))):
                    return NamedUnit(part.strip(), None, False)
        return None

    def _other_unit(self, text: str) -> NamedUnit | None:
        """A unit of this field that a note names, unless it names the customary one too."""
        is_subject = bool(re.search(_SUBJECTS[self.field], text))
        named = [one for one in units_named(text) if self._is_meant(one, is_subject, text)]
        # "Units: kip, ft" speaks of moments as well, but "Moments in kip-ft" of nothing else.
        own = [one for one in named if not one.unit or unit_fits(FIELDS[self.field], one.unit.name)]
        named = own or named
        usual = list(filter(self._is_customary, named))
        if usual and all(one.unit for one in named) and not re.search(r"(?i)\b(?:except|but)\b", text):
            return None
        return next((one for one in named if one not in usual), None)

    def _is_customary(self, named: NamedUnit) -> bool:
        unit = named.unit
        return unit is not None and unit.factor == customary(unit.dimension, self.system).factor

    def _is_meant(self, named: NamedUnit, is_subject: bool, text: str) -> bool:
        field, unit = FIELDS[self.field], named.unit
        letters = sum(map(str.isalpha, named.words))
        if field.dimension in (Dimension.LENGTH, Dimension.STRESS):
            if not (is_subject and unit and unit.dimension is field.dimension and named.words != "in"):
                return False
            return all(plausible(field, number, unit) for number in self._numbers)
        if unit is None:
            return is_subject or has_unknown_units(named.words)
        if unit.dimension not in FORCE_FIELDS:
            return False
        is_moment = FORCE_FIELDS[unit.dimension] == "moment"
        is_unmistakable = is_moment and (letters > 3 or not named.words.isalpha())
        if not named.is_known and named.words.isalpha() and letters < 3:
            # T and Mt name towers and places too, so they must stand where a unit would.
            is_subject &= bool(re.search(rf"(?:\bin|[:：=,(\[]|(?i:units?)) ?{named.words}\b", text))
        return is_unmistakable or (is_subject and (letters > 1 or not named.is_known))

    @cached_property
    def _sign_ambiguity(self) -> _Ambiguity | None:
        if self.field not in SIGNS:
            return self._order_ambiguity() if self.field == "size" and not self.heading.mapped_sign else None
        heading, (usual, opposite) = self.heading, SIGNS[self.field]
        own = [heading.text, heading.group, heading.sign_below]
        stated = set().union(*(positives_stated(text, self.field) for text in own))
        if heading.mapped_sign:
            if len(stated) != 1 or heading.mapped_sign in stated:
                return None
            reason = f"column '{heading.text}' has {min(stated)} positive, but --map says otherwise"
            return _Ambiguity("ambiguous-sign", reason, min(stated))
        if stated == {usual}:
            return None
        said = [(text, None) for text in own] + [(note.text, note.place) for note in self.notes]
        positives = {text: positives_stated(text, self.field) for text, _ in said}
        everything = set().union(*positives.values())
        for text, place in said:
            answer = self._implied(text, place is None, is_stated=bool(everything))
            if opposite in positives[text]:
                answer = opposite if everything == {opposite} else "SIGN"
            if answer is None:
                continue
            if not any(self._numbers):
                return None
            reason = (
                f"{quoted(text)} suggests another sign for column '{heading.text}', where {usual} must be "
                "positive unless --map says otherwise"
            )
            return _Ambiguity("ambiguous-sign", reason, answer, place)
        return None

    def _implied(self, text: str, is_own: bool, is_stated: bool) -> str | None:
        """The sign to ask for, if a text hints at the opposite one without stating it, as `M support` does.

        `is_own` says that the text is the column's heading, and `is_stated` that some text states a sign.
        """
        opposite = SIGNS[self.field][1]
        if is_own:
            is_named = senses_named(text, self.field) == {opposite}
            is_hinted = self.field in _UNSIGNED and re.search(_UNSIGNED[self.field], tidy(text))
            if (is_named or is_hinted) and max(self._numbers, default=0) > 0:
                if min(self._numbers) >= 0:
                    return opposite if is_named else "SIGN"
                # Both signs are in use, so only the name of the other sense puts them in doubt.
                return "SIGN" if is_named else None
        if has_unknown_signs(text, self.field) and not is_own:
            return "SIGN"
        if is_stated or self.field not in _ALL_OPPOSITE:
            return None
        is_unsigned = re.match(_ALL_OPPOSITE[self.field], text) and min(self._numbers, default=0) >= 0
        return "SIGN" if is_unsigned or speaks_of_signs(text) else None
