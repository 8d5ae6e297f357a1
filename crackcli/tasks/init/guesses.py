"""The likely field of each column that crackcli does not read by itself.

A guess is *sure* only where the header, its group and the values all agree, or where the column plainly has no
bearing on cracks. A force is never sure, since only the user knows its sign and whether it is a service load.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from crackcli.core.fields import FIELDS, LAYERS, PARTS, SIGNS, Kind, squeeze
from crackcli.core.units import Dimension, parse_unit
from crackcli.formats.grid import is_numeric, numbers_in, text_of
from crackcli.schedule.position_words import (
    ACTIONS,
    EXTRA,
    INSIDE,
    OUTSIDE,
    SUPPORT,
    Tags,
    joined_words,
    split_header,
)
from crackcli.schedule.sheets import contents, names
from crackcli.schedule.sheets.column_map import IGNORE
from crackcli.schedule.size import is_size
from crackcli.tasks.init.sheet_column import SheetColumn


class Certainty(Enum):
    READ = auto()  # crackcli reads it with no map.
    SURE = auto()
    DOUBTFUL = auto()  # Nothing is checked until the user settles it.
    IDLE = auto()  # Words that seem to bear on nothing; the column stays unaccounted.


class Guess(NamedTuple):
    """`target` is a field or `ignore`, or empty if there is no likely one. `remark` helps the user to decide."""

    column: SheetColumn
    certainty: Certainty
    target: str
    remark: str = ""
    unit: str | None = None
    position: str = ""

    @property
    def entry(self) -> str:
        """The target as a map must have it."""
        parts = (self.target, self.position and f"@ {self.position}", self.unit and f"({self.unit})")
        return " ".join(filter(None, parts))


# Words of headers and of their groups, in lower case and without accents.
_WORDS = {
    "bottom": r"bot|btm|bott?om|lower|inf|inferior|inferieure?s?|unten|untere?|soffit",
    "top": r"top|upper|sup|superior|superieure?s?|oben|obere?",
    "link": r"links?|stirrups?|transverse|transversal|estribos?|cercos?|cadres?|etriers?|bugel",
    "steel": r"rebars?|bars?|reinf\w*|steel|longitudinal|armadura|armatures?|bewehrung|aciers?",
    "count": r"n[sbr]?|nos?|num|number|qty|count|legs|anz|anzahl",
    "diameter": r"d|db[sw]?|dia|diam\w*|phi|fi|ø|φ|size|durchmesser",
    "spacing": r"s[lvw]?|spa|spacing|pitch|crs|ctrs|centres|centers|sep|abstand",
    "id": r"id|beams?|slabs?|walls?|members?|element|tag|mark|pos|position|viga|poutre|balken|bauteil",
    "width": r"b|w|bw|wide|width|breadth",
    "height": r"h|d|t|ht|deep|depth|height|thk|thick",
}
_SHEAR = re.compile(r"v[xyz23]?(?:ed|u|sd|max)?|shear(?:force)?")
_BOOKKEEPING = re.compile(
    r"span|length|drawing|dwg|rev|revision|date|cost|weight|grid|gridline|(?:drawing|dwg)(?:no|ref)|(?:s|sr|sl|serial)no"
)
_LOCAL = re.compile(r"(?i)supp|span|mid|left|right|end|extra|add|curtail|layer|row|2nd|second|inner")
_LAYER_MARK = re.compile(r"\b([BT])[12]\b")
_AT_A_PLACE = re.compile(r"(?i)(?<![a-z])(?:at|over|near|grid|discont\w*|edge|corner)(?![a-z])|@ ?[^\W\d]")
_CROSSING = re.compile(
    r"(?i)(?<![a-z])(?:dist|sec(?:ondar|undar|\b)|trans|cross|temp|shrink|lacer|quer|verteil|r[eé]part)|分布"
)
_CURTAILED = re.compile(r"(?i)curtail|bent|crank")
_BAR_SIZES = (6, 40)
_MOST_BARS = 40
_WALL_FACES = {INSIDE: "near_face", OUTSIDE: "far_face"}
_OF_CONTENTS = {contents.CONCRETE: "concrete", contents.EXPOSURE: "exposure"}


def guesses(columns: Sequence[SheetColumn]) -> list[Guess]:
    """A guess for each column of one table. No field is offered twice for one position."""
    read = {(column.field, _place_of(column)) for column in columns if column.field and not column.doubt}
    bars = [_Column(c) for c in columns if c.field in names.BARS or _Column(c).held == contents.BARS]
    found = list(map(_Guesser(read, bars).guess, columns))
    forces = Counter(guess.target for guess in found if guess.target in SIGNS)
    return [
        guess._replace(position=_position_of(guess.column))
        if forces[guess.target] > 1 and guess.certainty is Certainty.DOUBTFUL
        else guess
        for guess in found
    ]


def _position_of(column: SheetColumn) -> str:
    """The position that a map must give. The reader finds any other, but not one among further words above."""
    splits = list(map(split_header, column.title))
    if not any(split.tags and split.rest for split in splits[:-1]):
        return ""
    return joined_words([*(split.place for split in splits), *(split.action for split in splits)])


def _place_of(column: SheetColumn) -> Tags:
    """The position and action that a column's headings name."""
    return frozenset().union(*(split_header(text).tags for text in column.title))


def _meanings(text: str) -> set[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold())
    return {meaning for meaning, pattern in _WORDS.items() if any(re.fullmatch(pattern, w) for w in words)}


class _Column:
    """What a column's header, unit and values show."""

    def __init__(self, column: SheetColumn) -> None:
        self.heading = heading = column.heading
        self.column = column
        self.word, self.unit, self.place = squeeze(heading.name), column.unit, _place_of(column)
        self.group = " ".join(column.title[:-1])
        self.outer_unit = None if column.own_unit else self.unit
        self.own = _meanings(heading.name)
        self.around = self.own | _meanings(self.group)
        self.numbers = numbers_in(column.cells)
        self.is_numeric = 2 * sum(map(is_numeric, column.cells)) >= len(column.cells)
        held = list(contents.held_by_cell(set(column.cells)).values())
        self.held = max(sorted(held), key=held.count) if 2 * len(held) >= len(set(column.cells)) else None
        self.holds_any = bool(held)
        self.words = f"{self.group} {heading.name}"
        self.may_cross = bool(_CROSSING.search(self.words))
        self.is_curtailed = bool(_CURTAILED.search(heading.name))
        parsed = parse_unit(self.unit) if self.unit else None
        self.dimension = parsed.dimension if parsed else None

    @property
    def is_local(self) -> bool:
        """Whether its words may mean bars that lie along only a part of the member, or in an inner layer."""
        return bool(_LOCAL.search(self.words) or _AT_A_PLACE.search(self.words))

    @property
    def is_unplaced(self) -> bool:
        """Whether it is local, but names no position that a check knows, and so would count at all of them."""
        return self.is_local and not self.place - {EXTRA}

    @property
    def face(self) -> str | None:
        faces = self.around & LAYERS.keys()
        if mark := _LAYER_MARK.search(self.heading.name):
            faces.add("top" if mark[1] == "T" else "bottom")
        return faces.pop() if len(faces) == 1 else None

    @property
    def part(self) -> str | None:
        """Which number of a set of bars this is, if its name and its values agree."""
        least, most = min(filter(None, self.numbers), default=0), max(self.numbers, default=0)
        is_whole = all(number == int(number) for number in self.numbers)
        fits = {
            "count": not self.unit and is_whole and 0 <= least <= most <= _MOST_BARS,
            "diameter": self.unit in (None, "mm") and _BAR_SIZES[0] <= least <= most <= _BAR_SIZES[1],
            "spacing": self.dimension in (None, Dimension.LENGTH) and least > 0,
        }
        parts = [part for part, is_fit in fits.items() if is_fit and part in self.own]
        return parts[0] if self.is_numeric and len(parts) == 1 else None


_Offer = tuple[Certainty, str, str]
_CROSSING_BARS: _Offer = Certainty.DOUBTFUL, "", "looks like bars that cross the main ones; if so, ignore"


def _further_bars(fields: str) -> _Offer:
    """No guess, since a wrong one would add steel."""
    remark = f"{fields} if they run the way of the moment, with @ POSITION if only there; else ignore"
    return Certainty.DOUBTFUL, "", remark


def _fits(field: str, unit: str | None) -> bool:
    return not (unit and names.has_dimension(field)) or names.unit_fits(FIELDS[field], unit)


def _with_unit(seen: _Column, sign: str = "") -> str:
    """What a map must put in brackets. A unit in a heading over the header is lost unless it is repeated."""
    return ", ".join(filter(None, (seen.outer_unit, sign)))


class _Guesser:
    def __init__(self, taken: set[tuple[str, Tags]], bars: Sequence[_Column]) -> None:
        self.taken, self._has_one_set_of_bars = taken, len(bars) == 1
        # Of two columns that may each be a face's main bars, the first is no likelier.
        rivals = (seen for seen in bars if not (seen.may_cross or seen.is_unplaced or seen.is_curtailed))
        self._claims = Counter((seen.face, seen.place) for seen in rivals)

    def guess(self, column: SheetColumn) -> Guess:
        field = column.field
        if column.heading.is_ignored or (field and not column.doubt):
            return Guess(column, Certainty.READ, field or IGNORE)
        seen = _Column(column)
        if (
            column.doubt
            and field
            and (not seen.unit or field not in FIELDS or names.unit_fits(FIELDS[field], seen.unit))
        ):
            self.taken.add((field, seen.place))
            return self._guessed(column, seen, (Certainty.DOUBTFUL, field, column.doubt))
        rules = (self._idle, self._force, self._link, self._bars, self._by_contents, self._by_name)
        for certainty, target, remark in (offer for rule in rules for offer in rule(seen)):
            if (target, seen.place) not in self.taken and _fits(target, seen.outer_unit):
                self.taken |= {(target, seen.place)} if target not in ("", IGNORE) else set()
                return self._guessed(column, seen, (certainty, target, remark))
        if seen.numbers or seen.holds_any:
            return self._guessed(
                column, seen, (Certainty.DOUBTFUL, "", f"looks like {seen.held}" if seen.held else "")
            )
        return Guess(column, Certainty.IDLE, IGNORE)

    @staticmethod
    def _guessed(column: SheetColumn, seen: _Column, offer: _Offer) -> Guess:
        certainty, target, remark = offer
        if seen.outer_unit and seen.is_numeric and not target:
            remark = "; ".join(filter(None, (remark, f"write its field with ({seen.outer_unit})")))
        return Guess(
            column, certainty, target, remark, seen.outer_unit if names.has_dimension(target) else None
        )

    def _idle(self, seen: _Column) -> Iterator[_Offer]:
        if _SHEAR.fullmatch(seen.word) and seen.dimension in (Dimension.FORCE, Dimension.LINE_FORCE):
            yield Certainty.SURE, IGNORE, "shear is not checked"
        elif _SHEAR.fullmatch(seen.word):
            yield Certainty.DOUBTFUL, IGNORE, "if it is a shear force"
        is_bare = not (seen.holds_any or seen.group) and min(seen.numbers, default=0) >= 0
        if _BOOKKEEPING.fullmatch(seen.word) and is_bare and seen.dimension in (None, Dimension.LENGTH):
            # A column headed Span may be the moment there, unless its unit says otherwise.
            is_plain = seen.word != "span" or seen.dimension
            yield Certainty.SURE if is_plain else Certainty.DOUBTFUL, IGNORE, ""

    def _force(self, seen: _Column) -> Iterator[_Offer]:
        named = (seen.heading.name, names.split_unit(seen.group)[0])
        forces = (names.force_like(name, seen.unit) for name in named if name and seen.is_numeric)
        force = next(filter(None, forces), None)
        if force is None:
            return
        if names.is_part_of_load(seen.heading.name) and not seen.place & ACTIONS:
            yield Certainty.DOUBTFUL, "", "looks like one part of a load"
        positive, negative = SIGNS[force]
        remark = (
            f"if it is a service load and {positive} is positive; else {force} ({_with_unit(seen, negative)})"
        )
        if force == "moment" and SUPPORT in seen.place:
            remark = "if it is a service load"
        if re.search(r"uls|ultimate|factored|^[mnp][xyz23]?(?:u|ed|sd)$", seen.word):
            yield Certainty.DOUBTFUL, IGNORE, f"looks factored; if it is a service load, {force}"
        yield Certainty.DOUBTFUL, force, remark
        if force == "moment" and names.may_be_minor_moment(seen.heading.name):
            yield Certainty.DOUBTFUL, "minor_moment", "if it stretches a side face"
        yield Certainty.DOUBTFUL, "", "looks like a further force"

    def _link(self, seen: _Column) -> Iterator[_Offer]:
        if "link" not in seen.around or seen.face:
            return
        if seen.part in ("count", "spacing"):
            yield Certainty.SURE, IGNORE, "only the links' size matters"
        elif seen.part == "diameter":
            yield Certainty.SURE, "link", ""
        yield Certainty.DOUBTFUL, "link", ""

    def _bars(self, seen: _Column) -> Iterator[_Offer]:
        if seen.held == contents.BARS:
            # Only a member's one set of bars is guessed to be at a face that nothing names.
            is_lone = self._has_one_set_of_bars and not (seen.place or seen.around & LAYERS.keys())
            face = seen.face or ("bottom" if is_lone else None)
            if seen.may_cross:
                yield _CROSSING_BARS
            if face and seen.is_curtailed:
                yield (
                    Certainty.DOUBTFUL,
                    "",
                    f"bars that stop short; if a second layer at midspan, {face}_2 @ mid",
                )
            for side in () if face else seen.place & _WALL_FACES.keys():
                yield Certainty.DOUBTFUL, _WALL_FACES[side], "if the faces differ, give positive_face too"
            if face and not seen.is_unplaced and self._claims[face, seen.place] < 2:
                yield Certainty.DOUBTFUL, face, "if these are the main bars there, wherever the moment acts"
            if face:
                yield _further_bars(f"{face} or {face}_2")
            yield Certainty.DOUBTFUL, "", "looks like bars; write their layer, as bottom or top, or ignore"
        elif seen.face and seen.part:
            parts, second = PARTS[seen.face], PARTS[LAYERS[seen.face][1]]
            attribute = "number" if seen.part == "count" else seen.part
            own, inner = getattr(parts, attribute), getattr(second, attribute)
            if seen.may_cross:
                yield _CROSSING_BARS
            is_plain = "steel" in seen.around and seen.part != "spacing" and not seen.is_local
            if not seen.is_unplaced:
                yield Certainty.SURE if is_plain else Certainty.DOUBTFUL, own, ""
            # Bars that are spaced, and not counted, may cross the first.
            if is_plain and (parts.number, seen.place) in self.taken:
                remark = f"if in the same layer; else {inner}"
                yield Certainty.DOUBTFUL, getattr(parts, f"extra_{attribute}"), remark
            yield _further_bars(f"{own} or {inner}")

    def _by_contents(self, seen: _Column) -> Iterator[_Offer]:
        if seen.held in _OF_CONTENTS:
            yield Certainty.DOUBTFUL, _OF_CONTENTS[seen.held], ""
        elif seen.held == contents.SIZE and any(is_size(text_of(cell)) for cell in seen.column.cells):
            yield Certainty.DOUBTFUL, "size", "if it is width by depth"

    def _by_name(self, seen: _Column) -> Iterator[_Offer]:
        if seen.heading.field:
            yield Certainty.DOUBTFUL, seen.heading.field, ""
        field = names.resembled_field(seen.heading.name, [name for name, _ in self.taken if name])
        if field in names.BARS and (seen.may_cross or seen.is_unplaced or "_2" in field or "extra" in field):
            yield _further_bars(field)
        if field and (seen.is_numeric or field not in FIELDS or FIELDS[field].kind is not Kind.NUMBER):
            yield Certainty.DOUBTFUL, field, ""
        if seen.is_numeric and "id" not in seen.own and not seen.face:
            remarks = {"width": "", "height": "if it is the overall depth, not the effective one"}
            yield from ((Certainty.DOUBTFUL, name, remarks[name]) for name in remarks if name in seen.own)
        if not seen.holds_any and (not seen.is_numeric or "id" in seen.own):
            yield Certainty.DOUBTFUL, "id", ""
