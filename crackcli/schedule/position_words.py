"""The words by which a header says where on a member its column applies.

Each word gives *tags*. `Left support` has the tags support and left, so a column tagged only support applies
there too.
"""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from crackcli.core.fields import squeeze
from crackcli.core.patterns import lazy_pattern
from crackcli.core.units import fold_width

Tags: TypeAlias = frozenset[str]

SUPPORT, SPAN, LEFT, RIGHT, INSIDE, OUTSIDE = "support", "span", "left", "right", "inside", "outside"
FACES = frozenset({INSIDE, OUTSIDE})
# These tags name no place: the parts of a load, and bars that add to those that run through.
ACTIONS = frozenset({"dead", "superimposed", "live", "wind", "snow"})
EXTRA = "extra"
# The right end beside a start, and else both.
END = "end"

# Tags, then their words in English, Chinese, German, French, Spanish and Portuguese. Accents may be left out.
WORDS = {
    "support": "support, supports, supp, ends, 支座, 支座处, Auflager, Stütz, Stütze, Stuetze, Stützbereich, "
    "appui, appuis, apoyo, apoyos, apoio, apoios",
    "support left": "left, left end, L, L.E, LH, LHS, start, I end, end I, 左, 左端, links, linkes, linkes Ende, li, "
    "gauche, de gauche, izquierda, izquierdo, izq, esquerda, esquerdo, esq",
    "support right": "right, right end, R, R.E, RH, RHS, end, J end, end J, 右, 右端, rechts, rechtes, rechtes Ende, "
    "re, droite, droit, de droite, derecha, derecho, der, direita, direito",
    "support outer": "end support, exterior support, external support, outer support, 边支座, Endauflager, "
    "appui de rive, apoyo extremo, apoyo exterior, apoio extremo, apoio externo",
    "support inner": "interior support, internal support, inner support, middle support, centre support, "
    "center support, 中间支座, 中支座, Innenauflager, Mittelauflager, appui intermédiaire, apoyo interior, "
    "apoyo central, apoio interno, apoio intermediário, apoio central",
    "support cantilever": "cantilever, 悬挑, 悬臂, Kragarm, console, voladizo, balanço",
    "span": "span, mid span, mid, middle, centre, center, 跨中, Feld, Feld mitte, Mitte, travée, mi travée, "
    "milieu, vano, centro, centro de vano, centro del vano, tramo, vão, meio, meio vão, meio do vão",
    # A whole span may have supports and a middle of its own, so these do not have the tag span.
    "leftspan": "left span, 左跨, linkes Feld, travée gauche, vano izquierdo, vão esquerdo",
    "rightspan": "right span, 右跨, rechtes Feld, travée droite, vano derecho, vão direito",
    "outerspan": "end span, exterior span, external span, outer span, 边跨, Endfeld, travée de rive, "
    "vano extremo, vão extremo",
    "innerspan": "interior span, internal span, inner span, 中跨, Innenfeld, travée intermédiaire, "
    "vano interior, vão interno",
    "short": "short span, short direction, short way, short, 短跨, 短向, kurze Richtung, kurze Spannweite, "
    "petite portée, luz corta, vano corto, dirección corta, menor vão, vão menor",
    "long": "long span, long direction, long way, long, 长跨, 长向, lange Richtung, lange Spannweite, "
    "grande portée, luz larga, vano largo, dirección larga, maior vão, vão maior",
    "vertical": "vertical, vert, 竖向, vertikal, verticale, verticaux",
    "horizontal": "horizontal, horiz, 水平, 水平向, horizontale, horizontaux",
    "inside": "inside, inside face, inner face, internal face, interior face, interior, 内侧, innen, Innenseite, "
    "intérieur, face intérieure, cara interior, face interna, interna",
    "outside": "outside, outside face, outer face, external face, exterior face, exterior, 外侧, außen, aussen, "
    "Außenseite, extérieur, face extérieure, cara exterior, face externa, externa",
    "dead": "dead, dead load, DL, Gk, permanent, 恒载, 恒荷载, ständig, permanente, muerta, carga muerta, "
    "自重, Eigengewicht, Eigenlast, poids propre, peso propio, peso próprio",
    "superimposed": "SDL, SIDL, superimposed dead, superimposed dead load",
    "live": "live, live load, LL, Qk, imposed, imposed load, variable, 活载, 活荷载, veränderlich, Nutzlast, "
    "可变荷载, Verkehrslast, exploitation, viva, carga viva, sobrecarga, acidental, variável",
    "wind": "wind, wind load, WL, 风荷载, vent, viento, vento",
    "snow": "snow, snow load, 雪荷载, Schnee, neige, nieve, neve",
    "extra": "extra, additional, addl, add'l, added, 附加, Zulage, renfort, refuerzo adicional, adicional, reforço",
    "": "through, thru, straight, continuous, cont, throughout, full length, 通长, durchgehend, filant, "
    "filantes, corrida, continua",
}
# Any other tag is the user's own, as that of `Support B` or `@ Grid A`.
KNOWN_TAGS = frozenset(" ".join(WORDS).split())
# Tags that between them make up a whole position.
HALVES = (
    (LEFT, RIGHT),
    ("inner", "outer"),
    (SUPPORT, SPAN),
    (INSIDE, OUTSIDE),
    ("short", "long"),
    ("vertical", "horizontal"),
)
# These are words for something else too, as `sup` is for top and `links` for stirrups. They count beside a load.
WORDS_OF_LOADS = {"support": "sup"}
# Bars whose face follows from their position: the top at a support, and else the bottom.
BARS_OF_NO_FACE = frozenset(
    {
        "bars",
        "mainbars",
        "reinforcement",
        "reinf",
        "rebar",
        "steel",
        "mainsteel",
        "钢筋",
        "配筋",
        "纵筋",
        "bewehrung",
    }
    | {"armatures", "aciers", "ferraillage", "armadura", "armado", "refuerzo"}
)
# Directions whose bars cross. The first usually lies inside the second.
CROSSING = (("long", "short"), ("vertical", "horizontal"), ("horizontal", "vertical"))
CANTILEVER = rf"(?:{WORDS['support cantilever'].replace(', ', '|')})(?:s|e|ed)?"
# Letters for the middle, between columns that have L and R.
MIDDLE_LETTERS = ("M", "C")

_LETTER = "A-Za-zÀ-ž"
# A word starts after a break, at the capital in `TopLeft`, or after the M of `Mleft`.
_START = rf"(?:(?<![{_LETTER}])|(?-i:(?<=[a-z])(?=[A-Z][a-z])|(?<=^M)(?=[a-z]{{3}}|[DL]L\b)))"
_LABEL = lazy_pattern(r" ?([A-F]|\d\d?)(?![\w.'])")
# A position's name starts with a letter, unlike the spacing in `H12 @ 150`.
_AT = lazy_pattern(r"(.+?) ?@ ?([^\W\d][^(\[]*?)( ?[(\[].*)?")
_EMPTY_BRACKETS = lazy_pattern(r"[(\[][ ,.]*[)\]]|(?<=[(\[])[ ,.]+|[ ,.]+(?=[)\]])")


class Split(NamedTuple):
    """A header's text as the tags that it has, its words for the place and the action, and the rest."""

    tags: Tags
    place: str
    action: str
    rest: str


def _plain(word: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


@cache
def _vocabulary(of_load: bool) -> tuple[re.Pattern[str], dict[str, Tags]]:
    listed = [*WORDS.items(), *(WORDS_OF_LOADS.items() if of_load else ())]
    tags = {
        spelt: frozenset(key.split())
        for key, words in listed
        for word in words.split(", ")
        for spelt in (word, _plain(word))
    }
    latin: list[str] = []
    other: list[str] = []
    for word in sorted(tags, key=len, reverse=True):
        (latin if _plain(word)[0].isascii() else other).append("[ _-]?".join(map(re.escape, word.split())))
    pattern = rf"(?i)(?:\bat )?(?P<word>{_START}(?:{'|'.join(latin)})(?![{_LETTER}])|{'|'.join(other)})\.?"
    return re.compile(pattern), {squeeze(word): of_word for word, of_word in tags.items()}


@lru_cache(maxsize=4096)
def split_header(
    text: str, of_load: bool = False, with_labels: bool = False, keep: tuple[str, ...] = ()
) -> Split:
    """Take the words of position out of a header. `with_labels` reads the B of `Support B` as one of them.

    The words in `keep` stay in the rest.
    """
    pattern, tags_of = _vocabulary(of_load)
    text, tags, at = fold_width(text), set[str](), 0
    place, action, rest = [], [], []
    for found in pattern.finditer(text):
        own, word, end = tags_of.get(squeeze(found["word"])), found["word"], found.end()
        if own is None or found.start() < at or word.casefold() in keep:
            continue
        if with_labels and own in ({SUPPORT}, {SPAN}) and (label := _LABEL.match(text, end)):
            own, word, end = own - {SPAN} | {min(own) + label[1]}, word + label[0], label.end()
        tags |= own
        if own & ACTIONS:
            action.append(word)
        elif own - {EXTRA}:
            place.append(word)
        rest.append(text[at : found.start()])
        at = end
    if not at:
        return Split(frozenset(), "", "", text)
    remainder = _EMPTY_BRACKETS.sub("", _EMPTY_BRACKETS.sub("", " ".join([*rest, text[at:]])))
    remainder = " ".join(re.sub(r"(?<!\S)[-–:,/_]+(?!\S)|_(?!\S)|(?<!\S)_", " ", remainder).split())
    return Split(frozenset(tags), joined_words(place), " ".join(action), remainder)


def names_direction(case: str, tag: str) -> bool:
    """Whether a case's name has a word of this tag. `Long term` is a duration."""
    squeezed = squeeze(case)
    # The vocabulary takes a while to compile, and most names have none of these words.
    is_likely = any(word in squeezed for word in _spellings(tag)) and "term" not in squeezed
    return is_likely and tag in split_header(case).tags


@cache
def _spellings(tag: str) -> set[str]:
    return {squeeze(spelt) for word in WORDS[tag].split(", ") for spelt in (word, _plain(word))}


def word_pattern(tag: str) -> str:
    """A pattern for the words of one tag. Those of over four letters may be inflected, as in `ständige Last`."""
    words = {spelt for word in WORDS[tag].split(", ") for spelt in (word, _plain(word))}
    return "|".join(
        "[ _-]?".join(map(re.escape, word.split())) + "(?:e?s|e[nr]?)?" * (len(word) > 4)
        for word in sorted(words, key=len, reverse=True)
    )


def joined_words(words: list[str]) -> str:
    """Chinese has no spaces between its words."""
    return re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", " ".join(filter(None, words)))


def split_at(name: str) -> tuple[str, str]:
    """`moment @ Grid A (kNm)` as `moment (kNm)` and `Grid A`. With no position, the second is empty."""
    found = _AT.fullmatch(name) if "@" in name else None
    return (found[1] + (found[3] or ""), found[2]) if found else (name, "")


def named(name: str) -> Split:
    """A position that is written after an @. Words that are not known make a tag of their own."""
    found = split_header(name, of_load=True, with_labels=True)
    if not found.rest:
        return found
    place = joined_words([found.place, found.rest]) if found.action else name
    return Split(found.tags | {squeeze(found.rest)}, place, found.action, "")
