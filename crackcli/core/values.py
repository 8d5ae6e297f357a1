"""One written value to the number, choice or flag that its field holds."""

from __future__ import annotations

import re
from typing import NamedTuple, TypeVar

from crackcli.core.columns import Bools, Floats
from crackcli.core.fields import Field, Kind, squeeze
from crackcli.core.numerals import read_numeral, tidy
from crackcli.core.problems import BadValueError, nearest, quoted
from crackcli.core.units import UNITS, Dimension, System, Unit, customary, is_bare_ton, parse_unit

Number = TypeVar("Number", float, Floats)

PER_LENGTH = {"moment": Dimension.LINE_MOMENT, "axial": Dimension.LINE_FORCE}
WHICH_TON = "may be metric (9.81 kN) or short (8.90 kN): write tonf or short ton"

_FLAGS = dict.fromkeys(("true", "yes", "y", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "off", "0"), False
)
_SYNONYMS = {
    "long": ("longterm", "lt", "sustained", "permanent", "quasipermanent"),
    "short": ("shortterm", "st", "instantaneous"),
    "deformed": ("ribbed", "highbond"),
    "plain": ("smooth", "plainround"),
    "none": ("no", "free", "unrestrained"),
    "edge": ("edgerestraint",),
    "end": ("ends", "endrestraint"),
    "near": ("nearface", "nf"),
    "far": ("farface", "ff"),
}
# Each grade's number, times a factor, is its yield strength in a unit.
_STEEL_GRADES = (
    (r"(?:A ?(?:615|706) ?)?(?:GRADE|GR\.?) ?(\d\d|1[012]0)", 1, "ksi"),
    (r"(?:GRADE|GR\.?|B(?:ST)?|FE ?E?|HRBF?|HPB|RRB|S[DR]?|D) ?-?(\d{3}) ?(?:[A-ELMNS]|SD)?", 1, "MPa"),
    (r"CA ?-?(25|50|60)", 10, "MPa"),
)
# Units in which a number that is out of range may have been meant, likeliest first.
_LIKELY: dict[Dimension, dict[System, tuple[str, ...]]] = {
    Dimension.LENGTH: {System.SI: ("m", "cm", "in", "mm"), System.US: ("mm", "ft", "in")},
    Dimension.STRESS: {System.SI: ("GPa", "psi", "ksi", "kPa", "MPa"), System.US: ("psi", "MPa", "ksi")},
    Dimension.FORCE: {System.SI: ("N",), System.US: ("lb",)},
    Dimension.MOMENT: {System.SI: ("N-mm",), System.US: ("lb-in",)},
    Dimension.STRAIN: dict.fromkeys(System, ("µε", "‰", "%")),
}
# Converted values land a rounding error to either side of a bound.
_SLACK = 1e-9
_METRE = 1000


class Measurement(NamedTuple):
    """A value in N, mm and MPa, and the unit in which it was written."""

    value: float
    unit: Unit


def refusal(name: str, written: str, advice: str) -> BadValueError:
    return BadValueError(f"{name} is {quoted(written)}; {advice}")


def is_placeholder(written: str) -> bool:
    """Whether a text is a dash, or another way to say that nothing applies."""
    return tidy(written).lower() in ("-", "--", "---", "n/a", "n.a.", "na", "none", "nil")


def unit_for(field: Field, spelt: str | None, system: System) -> Unit:
    """The unit that a value or header states, else the system's. Raises BadValueError with advice."""
    usual = customary(field.dimension, system)
    if not spelt or is_placeholder(spelt):
        return usual
    unit = parse_unit("kip" if spelt.lower() == "k" and field.dimension is Dimension.FORCE else spelt)
    if unit and unit.dimension in (field.dimension, PER_LENGTH.get(field.name)):
        return unit
    if field.dimension is Dimension.NONE:
        raise BadValueError("write a plain number, with no unit")
    if field.dimension is Dimension.FORCE and is_bare_ton(spelt):
        raise BadValueError(f"{quoted(spelt)} {WHICH_TON}")
    found = f"{unit.name} is a unit of {unit.dimension}" if unit else f"{quoted(spelt)} is not a known unit"
    raise BadValueError(
        f"{found}: write one number, in {usual.name or 'µε'} or another unit of {field.dimension}"
    )


def plausible(field: Field, number: Number, unit: Unit) -> bool | Bools:
    """Whether numbers in this unit are within the field's range. NaN and infinity never are."""
    low, high = field.plausible
    # A force per length is judged by its total on a metre.
    factor = unit.factor * (_METRE if unit.dimension is PER_LENGTH.get(field.name) else 1)
    low, high = (low - abs(low) * _SLACK) / factor, (high + abs(high) * _SLACK) / factor
    within: bool | Bools = (number >= low) & (number <= high) & (abs(number) < 1e100)
    return within | (number == 0) if field.or_zero else within


def range_text(field: Field, unit: Unit) -> str:
    """The field's range, as `40 to 10,000 mm`."""
    factor = unit.factor * (_METRE if unit.dimension is PER_LENGTH.get(field.name) else 1)
    low, high = (f"{float(f'{bound / factor:.3g}'):,.12g}" for bound in field.plausible)
    return f"{'0, or ' if field.or_zero else ''}{low} to {high} {unit.name}".rstrip()


def parse_quantity(
    field: Field, written: str, system: System, header_unit: str | None = None, decimal_comma: bool = False
) -> Measurement:
    """A number within the field's range. Its own unit beats its header's, which beats the system's."""
    numeral = read_numeral(_steel_grade(written) if field.name == "fy" else written, decimal_comma)
    if numeral is None or numeral.rest[:1] in tuple("0123456789.,:/+-*=("):
        usual = customary(field.dimension, system).name
        if signed := re.fullmatch(r"\(([0-9.,]+)\)|([0-9.,]+) ?-", tidy(written)):
            digits = signed[1] or signed[2]
            raise refusal(field.name, written, f"its sign is in doubt: write -{digits} or {digits}")
        raise refusal(
            field.name, written, "write one number" + (f", in {usual} or with its unit" if usual else "")
        )
    try:
        unit = unit_for(field, numeral.rest or header_unit, system)
    except BadValueError as error:
        raise refusal(field.name, written, f"{'' if numeral.rest else 'in its header, '}{error}") from None
    # Anywhere else, 12/16 is likelier two values than one.
    if numeral.is_fraction and unit.name not in ("in", "ft"):
        raise refusal(field.name, written, "write one number; fractions are read only in inches and feet")
    readings = [number for number in numeral.readings if plausible(field, number, unit)]
    if len(readings) > 1:
        choices = " or ".join(_unmistakable(number) for number in readings)
        raise refusal(field.name, written, f"its separator may mark thousands or decimals: write {choices}")
    if not readings:
        raise _out_of_range(field, written, numeral.readings[0], unit, system, stated=bool(numeral.rest))
    if field.whole and not readings[0].is_integer():
        raise refusal(field.name, written, "write a whole number")
    return Measurement(readings[0] * unit.factor, unit)


def _steel_grade(written: str) -> str:
    """The strength that a grade such as `B500B` names; any other text as it is."""
    text = tidy(written).upper()
    for pattern, factor, unit in _STEEL_GRADES:
        if grade := re.fullmatch(pattern, text):
            return f"{int(grade[1]) * factor} {unit}"
    return written


def is_plain_steel(written: str) -> bool:
    """Whether a grade of steel is one of plain round bars."""
    return bool(re.fullmatch(r"(?:HPB|SR) ?-?\d{3}|FE ?-?250|CA ?-?25", tidy(written).upper()))


def _unmistakable(number: float) -> str:
    text = f"{number:.12g}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text


def _out_of_range(
    field: Field, written: str, number: float, unit: Unit, system: System, stated: bool
) -> BadValueError:
    names = _LIKELY.get(field.dimension, {}).get(system, ())
    meant = [f"{number:.12g} {name}" for name in names if plausible(field, number, UNITS[name])]
    question = f"; did you mean {' or '.join(meant[:2])}?" if meant else ""
    read_as = f" ({unit.name})" if unit.name and not stated else ""
    return BadValueError(
        f"{field.name} is {quoted(written)}{read_as}, outside the plausible range of "
        f"{range_text(field, unit)}{question}"
    )


def parse_number(field: Field, written: str, system: System) -> float:
    """A number with or without its unit, in N, mm and MPa, within the field's plausible range."""
    value, unit = parse_quantity(field, written, system)
    if unit.dimension is PER_LENGTH.get(field.name):
        raise refusal(field.name, written, f"write the whole {field.dimension}, not one per length")
    return value


def parse_choice(field: Field, written: str) -> str:
    if written.strip() in field.choices:
        return written.strip()
    spelling = squeeze(tidy(written))
    # Punctuation matters in a number: 1.0 is not 10.
    if not spelling.isdigit():
        for choice in field.choices:
            if spelling == squeeze(choice) or spelling in _SYNONYMS.get(choice, ()):
                return choice
    near = nearest(written, field.choices, cutoff=0.7)
    question = f" (did you mean {near}?)" if near else ""
    raise refusal(field.name, written, f"write one of {', '.join(field.choices)}{question}")


def parse_flag(field: Field, written: str) -> bool:
    try:
        return _FLAGS[written.strip().lower()]
    except KeyError:
        raise refusal(field.name, written, "write true or false") from None


def parse_system(written: str) -> System:
    spelling = squeeze(tidy(written))
    if spelling in ("si", "metric"):
        return System.SI
    if spelling in ("us", "uscustomary", "imperial"):
        return System.US
    raise refusal("units", written, "write si (mm, MPa, kN, kNm) or us (in, ksi, kip, kip-ft)")


def parse_option(option: Field, written: str, system: System) -> float | str | bool:
    """The value of a method's option. Raises BadValueError."""
    if option.kind is Kind.NUMBER:
        return parse_number(option, written, system)
    return parse_flag(option, written) if option.kind is Kind.FLAG else parse_choice(option, written)
