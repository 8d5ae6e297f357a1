"""Titles, footnotes and the names of sheets and cases must not contradict how the forces were read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import Problem, quoted
from crackcli.core.units import fold_width
from crackcli.formats.grid import Note
from crackcli.loads.column_meanings import Layout, is_total, sign_word, written_unit
from crackcli.loads.export_settings import FOR_FORCES
from crackcli.loads.force_words import is_scaled, other_unit
from crackcli.loads.forces import family_of
from crackcli.schedule.sheets.column_map import map_flag
from crackcli.schedule.sheets.wording import (
    SPEAKS_OF_FORCES,
    force_units_in,
    has_lost_signs,
    has_unknown_signs,
    has_unknown_units,
    length_per,
    signs_stated,
)

# Words that give the units of a table's forces, and not those of a load or of an earlier version.
_GIVES_UNITS = lazy_pattern(
    r"(?i)(?!.*\b(?:from|convert))"
    r".*\b(?:units?\b|(?:force|moment|value|result)(?:s\b| (?:is )?in\b)|[mnp][23xyz]? in\b)"
)


def is_about_reading(text: str) -> bool:
    """Whether a text says anything of units or signs."""
    text = fold_width(text)
    return bool(
        force_units_in(text)
        or has_unknown_units(text)
        or signs_stated(text)
        or any(has_unknown_signs(text, field) for field in ("axial", "moment"))
        or _is_per_length(text)
        or is_scaled(text)
        or has_lost_signs(text)
    )


def _is_per_length(text: str) -> bool:
    return bool(length_per(text) and SPEAKS_OF_FORCES.search(text))


def contradictions(notes: Iterable[Note], layouts: Iterable[Layout]) -> Iterator[Problem]:
    """One problem for each note that gives these tables another unit or sign."""
    # A header that is printed again on each page makes many tables that are read alike.
    alike = {(*layout.assumed_units.items(), *layout.signs.items()): layout for layout in layouts}
    for written, place in {note.text: note for note in notes}.values():
        text = fold_width(written)
        if is_about_reading(text):
            found = (fault for layout in alike.values() for fault in _faults(text, layout))
            if fault := next(found, None):
                yield Problem(fault[0], f"{quoted(written)} {fault[1]}", place)


def against_written_units(notes: Iterable[Note], layouts: Sequence[Layout]) -> Iterator[Problem]:
    """One problem for each note that gives the forces or the moments a unit that none of their columns has."""
    for written, place in {note.text: note for note in notes}.values():
        text = fold_width(written)
        named = force_units_in(text) if _GIVES_UNITS.match(text) else []
        for family in ("axial", "moment") if named else ():
            own = [one for one in named if bool(one.length) == (family == "moment")]
            units = [
                layout.units[heading.roles[0]]
                for layout in layouts
                for heading in layout.header.forces
                if family_of(heading.roles[0]) == family and written_unit(heading)
            ]
            if own and units and not any(one.agrees_with(unit) for one in own for unit in units):
                message = f"speaks of {own[0].text}, but the table is headed {units[0].name}; correct one or the other"
                yield Problem("ambiguous-unit", f"{quoted(written)} {message}", place)
                break


def _faults(text: str, layout: Layout) -> Iterator[tuple[str, str]]:
    if is_scaled(text):
        yield "ambiguous-unit", "speaks of a factor on the forces; multiply it out, and delete this text"
    if has_lost_signs(text):
        yield "ambiguous-sign", "says that the forces do not have their own signs; export them as they are"
    for heading in layout.header.forces:
        role = heading.roles[0]
        unit, family, sign = layout.assumed_units.get(role), family_of(role), layout.signs[role]
        if unit and (other := other_unit(text, unit)):
            message = f"speaks of {other}, but {heading.name} would be read in {unit.name}"
            yield "ambiguous-unit", f"{message}; state the true unit, or correct this text"
        if unit and not heading.mapped_unit and has_unknown_units(text):
            state = map_flag(FOR_FORCES + heading.name, f"{role} (UNIT)")
            yield "ambiguous-unit", f"gives units that are not understood; state each column's, as in {state}"
        is_stated = heading.mapped_unit or layout.header.is_csi
        if _is_per_length(text) and is_total(layout.units[role]) and not is_stated:
            message = f"speaks of forces per length, but {heading.name} would be read as totals"
            yield "ambiguous-unit", f"{message}; write its unit per length, as kNm/m, or correct this text"
        if not (heading.mapped_sign or layout.header.is_csi) and has_unknown_signs(text, family):
            state = map_flag(FOR_FORCES + heading.name, f"{role} (SIGN)")
            yield (
                "ambiguous-sign",
                f"gives signs in words that are not understood; state what is positive, as in {state}",
            )
        if (family, -sign) in signs_stated(text):
            message = f"makes {sign_word(role, -sign)} positive, but {heading.name} would be read with"
            yield "ambiguous-sign", f"{message} {sign_word(role, sign)} positive; correct one or the other"
