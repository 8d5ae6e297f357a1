"""What a header says: the field it names, its unit, or the field it suspiciously resembles."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import lru_cache

from crackcli.core.fields import FIELD_GROUPS, FIELDS, SHELL_FORCES, Field, Kind, find_field, squeeze
from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import nearest
from crackcli.core.units import Dimension, fold_width, parse_unit
from crackcli.formats.headings import unit_in
from crackcli.schedule.keys import field_named
from crackcli.schedule.vocabulary import (
    LOOKALIKES,
    field_called,
    field_spellings,
    fields_mentioned,
    mentions_force,
)


def _names(*groups: str) -> frozenset[str]:
    return frozenset(field.name for group in groups for field in FIELD_GROUPS[group])


REVIEW = _names("Review")
LABELS = REVIEW | {"group", "type", "notes", "series"}
BARS = frozenset(
    name
    for name, field in FIELDS.items()
    if field.kind is Kind.BARS or name == "bar_points" or field in FIELD_GROUPS["Bars in separate columns"]
)
LOADS = (_names("Loads") - {"restraint"}) | set(SHELL_FORCES)
STRUCTURAL = _names("Section", "Reinforcement", "Shorthand", "Loads", "Panels", "Shells") | {"concrete"}
# Fields whose names a schedule may use for something else, such as the side of a building.
COMMON_WORDS = frozenset({"side", "outline", "holes", "outer"})

FORCE_FIELDS = {
    Dimension.FORCE: "axial",
    Dimension.MOMENT: "moment",
    Dimension.LINE_FORCE: "axial",
    Dimension.LINE_MOMENT: "moment",
}
_BRACKETED = lazy_pattern(r"(.*?)\s*[(\[{]([^()\[\]{}]*)[)\]}]")
_SEPARATOR = lazy_pattern(r"[\s_,/]+")
# A sign or a degree mark changes the meaning: M- is not M, and N° counts.
_MARKED = lazy_pattern(r"[-+−°º#%']\)?$|^[|#Δ∆]")
_SUBSCRIPTS = (
    r"(?:[xyz]{1,2}|[123]{1,2}|e[dk]|s[dk]?|[kduawqg]|sls|uls|qp|ser\w*|fr\w*|char\w*|perm|dl|ll"
    r"|max|min|pos|neg|sag|hog|span|sup\w*|mid|left|right|maj(?:or)?|minor|strong|weak|axis)"
)
_MOMENT = lazy_pattern(rf"(?:m|bm|mom){_SUBSCRIPTS}{{0,3}}|m(?:aj|in)or(?:axis)?")
_FORCE = lazy_pattern(rf"[npv]{_SUBSCRIPTS}{{0,3}}|f(?:[xzt]|[123]{{2}}|ed)?|t(?:ed|sls|qp)|[np][ct]")
_MOMENT_WORDS = lazy_pattern(r"moment|bending|sagging|hogging|twist")
_FORCE_WORDS = lazy_pattern(
    r"axial|force|thrust|uplift|prestress|^(?:tension|compression|hoop$|normal$)|(?<!ex)tension$|normalkraft"
)
_COUNT = lazy_pattern(r"n[1-9st]?")
_LOAD_PARTS = lazy_pattern(
    r"dl|ll|si?dl|wl|sw|gk|qk|dead|live|imposed|permanent|variable|wind|snow|seismic|selfweight|surcharge"
)
_LOAD_WORDS = lazy_pattern(
    r"loads?|loading|actions?|udl|sls|uls|qp|service|quasi|frequent|characteristic|hog|sag|supp?|supports?"
    r"|midspan|cantilever"
)
# Words that say what else a column is about: `Support width` and `Load case` hold no load.
_OTHER_SUBJECTS = lazy_pattern(
    r"width|length|type|case|id|no|number|ref|name|date|life|factor|ratio|condition|class|category|cat"
)
# Words that leave a field's meaning as it is.
_NEUTRAL = lazy_pattern(
    r"nom(?:inal)?|overall|total|clear|dia|size|class|main|bars?|to|of|the|in|at|section|beam|slab|wall|design"
    r"|service|applied|force|load|bending|axial|normal|ring|hoop|hogging|sagging|tension|compression|drop|rise"
)
_OTHER_FORCES = lazy_pattern(
    r"(?i)^v|shear|tors|minor|capac|resist|crack|prestress|rd$|^m_?(?:2|cr)$|^p|thrust|twist|uplift|weak"
)
_EVERYDAY_WORDS = {"weight", "length", "number", "mode", "date", "line", "unit", "phase", "base", "face"}
_BOOKKEEPING = {
    "span",
    "drawing",
    "dwg",
    "no",
    "nr",
    "rev",
    "qty",
    "cost",
    "grid",
    "floor",
    "elevation",
    "x",
    "y",
    "z",
}
_SPELLINGS = {
    squeeze(spelling): field.name
    for field in FIELDS.values()
    for spelling in (field.name, *field.aliases)
    if len(spelling) > 3 and field.name not in ("section", "size")
}


def split_unit(header: str) -> tuple[str, str | None]:
    """The name and unit in `b (cm)`, `M [kNm]`, `Width_mm` or `Cover in mm`."""
    header = fold_width(header)
    if bracketed := _BRACKETED.fullmatch(header):
        name, inside = bracketed[1], bracketed[2].strip()
        if name and (parse_unit(inside) or unit_in(inside) is None):
            return name, unit_in(inside)
        return header, None
    if field_of(header):
        return header, None
    for separator in _SEPARATOR.finditer(header):
        name, rest = header[: separator.start()], header[separator.end() :]
        # One letter is more often a subscript, as in h_f, than a unit.
        if (
            name
            and not re.search(r"(?i)[ _]per[ _]$|[)\]] ?/ ?$", header[: separator.end()])
            and parse_unit(rest)
            and (len(rest) > 1 or rest in 'mNK%‰"')
        ):
            return name.removesuffix(" in"), rest
    return header, None


@lru_cache(maxsize=4096)
def field_of(name: str) -> str | None:
    """The field, or `options.NAME`, for a name with no unit. `Height (h)` says one field twice."""
    if key := field_named(name := fold_width(name)):
        return key
    if _MARKED.search(name):
        return None
    if field := find_field(name):
        return field.name
    if called := field_called(name):
        return called
    # Chinese runs on into a symbol, as in 弯矩M or 截面b×h.
    words = re.findall(
        r"[\u4e00-\u9fff]+|\b(?i:b ?[x×*] ?h)\b|(?<=[\u4e00-\u9fff])(?i:b[x×*]h)|(?:[^\W\u4e00-\u9fff]|')+",
        name,
    )
    fields = {field.name if (field := find_field(word)) else field_called(word) for word in words}
    return fields.pop() if len(fields) == 1 else None


def has_dimension(name: str | None) -> bool:
    return name in FIELDS and FIELDS[name].dimension is not Dimension.NONE


def unit_fits(field: Field, unit: str) -> bool:
    """Whether a known unit measures this field. A strip's forces may be per length."""
    parsed = parse_unit(unit)
    if parsed is None or field.kind not in (Kind.NUMBER, Kind.POINTS, Kind.SIZE):
        return True
    return parsed.dimension is field.dimension or FORCE_FIELDS.get(parsed.dimension) == field.name


def force_like(name: str, unit: str | None) -> str | None:
    """`moment` or `axial`, if the name or unit suggests a force."""
    if parsed := parse_unit(unit) if unit else None:
        return FORCE_FIELDS.get(parsed.dimension)
    bare = re.sub(r"\(.*\)|\[.*\]", "", name).strip()
    word = squeeze(bare)
    if (
        word in ("no", "pos", "pk", "mass", "pass", "pad")
        or bare.endswith(("°", "º"))
        or (bare != "N" and bare.islower() and _COUNT.fullmatch(bare))
    ):
        return None
    if _MOMENT_WORDS.search(word) or _MOMENT.fullmatch(word):
        return "moment"
    if mentions_force(word):
        return "moment" if "矩" in word else "axial"
    return "axial" if _FORCE_WORDS.search(word.replace("reinforce", "")) or _FORCE.fullmatch(word) else None


def shell_force_like(name: str) -> str | None:
    """The field of a shell that a name such as Mxx, M12 or F22 stands for in most programs."""
    axes = {"x": "x", "xx": "x", "11": "x", "y": "y", "yy": "y", "22": "y", "xy": "xy", "12": "xy"}
    word = "mxy" if (word := squeeze(name)) == "twist" else word
    force = {"m": "m", "n": "n", "f": "n"}.get(word[:1])
    return force + axes[word[1:]] if force and word[1:] in axes else None


def may_be_minor_moment(name: str) -> bool:
    """Whether a moment is named by an axis, which is the minor one in some programs."""
    return bool(re.search(r"^(?:b?m|mom|moment)(?:[xyz]{1,2}|22?)|minor|weak", squeeze(name)))


def _words(name: str) -> list[str]:
    """The words of a name, which may be run together as in `DeadLoad`."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", fold_width(name)).casefold())


def is_part_of_load(name: str) -> bool:
    """Whether a name is that of one action among several, such as LL or `M dead`."""
    words = {*_words(name), squeeze(name), squeeze(name).removeprefix("m")}
    return re.sub(r" ?[(\[].*", "", name) in ("G", "Q") or (
        any(map(_LOAD_PARTS.fullmatch, words)) and not any(map(_OTHER_SUBJECTS.fullmatch, words))
    )


def is_load_heading(name: str, group: str) -> bool:
    """Whether a name, or the heading of its group, says that a column of numbers holds loads."""
    words = _words(name)
    if any(map(_OTHER_SUBJECTS.fullmatch, words)) or is_everyday(name):
        return False
    is_grouped = len(_words(group)) < 4 and len(group) > 1 and force_like(*split_unit(group))
    return bool(is_grouped) or any(map(_LOAD_WORDS.fullmatch, words))


def is_everyday(name: str) -> bool:
    """Whether a name is one that schedules have for their own sake."""
    return not _EVERYDAY_WORDS.isdisjoint(_words(name)) or squeeze(name) in _BOOKKEEPING


def is_qualifier(word: str) -> bool:
    """Whether a word in a header's brackets can be no unit: `SLS`, `max`, `LC2` or a plain long word."""
    word = word.casefold().strip(".")
    return bool(
        re.fullmatch(rf"{_SUBSCRIPTS}|[a-z]{{4,}}(?:-[a-z]{{4,}})*|[a-z]*\d+|at|of|to|per|end|top|[mn]", word)
    )


def is_only(name: str, field: str) -> bool:
    """Whether a name that resembles a field means nothing else, so that mapping it is safe to suggest."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", name).strip()
    # What a foreign word is joined to is not understood here.
    if mentions_force(bare) or (not bare.isascii() and fields_mentioned(bare)):
        return False
    if field in FORCE_FIELDS.values():
        is_named = force_like(bare, None) == field or resembled_field(bare, ()) == field
        return is_named and not _OTHER_FORCES.search(bare)
    if field in LOOKALIKES and re.fullmatch(LOOKALIKES[field], squeeze(bare)):
        return True
    others = [word for word in _words(bare) if not _NEUTRAL.fullmatch(word)]
    return len(others) <= 1 and bare != "d"


def resembled_field(name: str, present: Collection[str]) -> str | None:
    """The field that an unknown name misspells, or mentions though the table has no such column."""
    word = squeeze(name)
    if word in _EVERYDAY_WORDS:
        return None
    if alike := next((field for field, like in LOOKALIKES.items() if re.fullmatch(like, word)), None):
        # With a cover of its own beside it, a bottom cover still cannot be left out.
        return alike if alike not in present or alike == "cover" else None
    near = nearest(word, _SPELLINGS, cutoff=0.8) if len(word) > 3 else None
    if near and _SPELLINGS[near] not in LABELS:
        return _SPELLINGS[near]
    unitless = field_of(bracketed[1]) if (bracketed := _BRACKETED.fullmatch(name)) else None
    mentioned = (_SPELLINGS.get(word) for word in re.findall(r"[^\W_]+", name.casefold()))
    decisive = (STRUCTURAL | {"limit", "exposure"}) - COMMON_WORDS - {"size"}
    foreign = fields_mentioned(name)
    if len(word) > 5 and (near := nearest(word, field_spellings(), cutoff=0.9)):
        foreign.append(field_spellings()[near])
    return next(
        (field for field in (unitless, *mentioned, *foreign) if field in decisive and field not in present),
        None,
    )
