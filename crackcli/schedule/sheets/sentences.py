"""The values in a sentence, such as `Clear cover to all bars shall be 75 mm`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from crackcli.core.patterns import lazy_pattern
from crackcli.core.units import Dimension
from crackcli.schedule.sheets.names import FORCE_FIELDS
from crackcli.schedule.sheets.wording import as_unit, force_units_in, has_unknown_signs, length_per

_CLASSES = {
    "concrete": re.compile(r"\bL?C ?\d\d/\d{2,3}\b"),
    "exposure": re.compile(r"\bX(?:C[1-4]|[DS][1-3])\b"),
    "fy": re.compile(r"\bB[4-6]\d0[A-C]?\b"),
}
_SUBJECT = lazy_pattern(
    r"(?i)\b(?:(?P<cover_top>top cover)|(?P<cover_side>side cover)|(?P<cover>cover|c_?nom)"
    r"|(?P<limit>crack(?:s|ing)?(?: ?widths?)?(?= ?(?:limit|[^a-z ]|shall|to |not |of |is |are |max))"
    r"|crack ?widths?|w[_ ,]?(?:k|max|lim)|(?:limit|allowable)(?=\W{0,3}0?[.,]\d+ ?(?:mm|in|$)))"
    r"|(?P<axial>axial|tension|compression))\b"
)
# Numbers that only point to something: a standard, a clause, a level, a date.
_REFERENCE = lazy_pattern(
    r"(?:\b(?:EN|BS|IS|ACI|AS|GB|DIN|NBR|EC|(?i:table|clause|cl|rev|level|grid|note|sheet|page|part|class|zone|block))"
    r"\.? ?|^(?=\d+[.)] ))\d[\d.:/-]*|\d+[/-]\d+[/-]\d+"
)
_QUANTITY = lazy_pattern(r"(?<![\w.,])(\d+(?:[.,]\d+)?) ?([^\W\d][\w.·²/-]*|\")?")
_CLAUSE_END = lazy_pattern(r";|\. |, (?=\D)")


def field_mentioned(name: str) -> str | None:
    """The cover or limit that a name speaks of in its own words, as `Limiting crack width` does."""
    subject = _SUBJECT.search(name)
    return subject.lastgroup if subject and not subject["axial"] else None


def _quantities(text: str) -> Iterator[tuple[re.Match[str], str, Dimension | None]]:
    """Each number, with its unit and that unit's dimension if it has one."""
    for found in _QUANTITY.finditer(text):
        words = (found[2] or "").rstrip(".")
        named = as_unit(words) if len(words) > 1 or words in ("m", "t", '"') else None
        yield (found, words, named.unit.dimension) if named and named.unit else (found, "", None)


def values_in(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each field with a value, and whether the text surely gives it to that field."""
    for field, pattern in _CLASSES.items():
        yield from ((field, found, False) for found in pattern.findall(text))
        text = pattern.sub("", text)
    for clause in _CLAUSE_END.split(_REFERENCE.sub("", text)):
        subjects = list(_SUBJECT.finditer(clause))
        for found, unit, dimension in _quantities(clause) if subjects else ():
            # A number belongs to the subject just after it, as in `40 mm cover`, or else to the last before it.
            after = [s for s in subjects if s.start() > found.start()][:1]
            before = [s for s in subjects if s.start() < found.start()][-1:]
            after = [s for s in after if len(clause[found.end(1) : s.start()].split()) <= 1 + bool(unit)]
            for subject in before + after:
                field = str(subject.lastgroup)
                if field == "axial":
                    suits = dimension is not None and FORCE_FIELDS.get(dimension) == field
                else:
                    is_small = float(found[1].replace(",", ".")) < 0.7
                    suits = dimension in (None, Dimension.LENGTH) and (field != "limit" or is_small)
                if suits:
                    yield field, f"{found[1]} {unit}".strip(), True
                    break


def has_figures(text: str) -> bool:
    """Whether a text has a number with a unit, or one after an equals sign."""
    text = _REFERENCE.sub("", text)
    return any(
        unit or text[: found.start()].rstrip().endswith(("=", "<", "≤"))
        for found, unit, _ in _quantities(text)
    )


def forces_in(text: str) -> list[tuple[float, str]]:
    """The forces and moments in a text, each with its unit. A bare weight is a quantity of steel."""
    return [
        (float(found[1].replace(",", ".")), unit)
        for found, unit, dimension in _quantities(text)
        if dimension in FORCE_FIELDS and not re.fullmatch(r"(?i)(?:t|kgs?|tonnes?|tons?)(?:/m)?", unit)
    ]


def speaks_of_reading(text: str) -> bool:
    """Whether a remark names a unit of force, or says how forces are signed or spread."""
    is_signed = has_unknown_signs(text, "moment") or has_unknown_signs(text, "axial")
    return bool(is_signed or length_per(text) or force_units_in(re.sub(r"(?<=\d)(?=[a-zA-Z])", " ", text)))
