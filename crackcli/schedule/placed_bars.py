"""Bar notation that also says where the bars lie: `H12-200 EF`, `3H20 B2`, or two rows as `6C22 2/4`."""

from __future__ import annotations

import re
from dataclasses import replace

from crackcli.core.fields import LAYERS
from crackcli.core.numerals import tidy
from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import BadValueError
from crackcli.core.reinforcement import Layer
from crackcli.core.units import System
from crackcli.core.values import refusal
from crackcli.schedule.bars import parse_layer

_BOTH = ("bottom", "top")
# The fields for which a mark after the bars stands.
_MARKS = {
    r"E\.?F\.?|B\.?F\.?|(?:EACH|BOTH) FACES?|T ?& ?B|B ?& ?T|双层": _BOTH,
    r"B1?|BTM|BOT(?:TOM)?": ("bottom",),
    r"T1?|TOP": ("top",),
    r"N\.?F\.?": ("near_face",),
    r"F\.?F\.?": ("far_face",),
    r"B2": ("bottom_2",),
    r"T2": ("top_2",),
}
_MARKED = lazy_pattern(rf"(?i)(.+?)(?:[ ,-]+\(?|\()({'|'.join(_MARKS)})\)?")
_FACES_OF_FIELD = {"each_face": _BOTH, "near_face": ("bottom",), "far_face": ("top",)}
_COUNTS_BY_ROW = lazy_pattern(r"(\d+)(\D[^+]*?\d[#M]?) +\(?(\d+(?: ?/ ?\d+){1,2})\)?")


def parse_bars(text: str, system: System, name: str) -> Layer:
    """The bars in a cell of the field `name`. If they are for other fields too, `fills` lists them all.

    Raises BadValueError.
    """
    plain = tidy(text) if len(text) < 200 else text
    marked = _MARKED.fullmatch(plain) if len(text) < 200 else None
    targets: tuple[str, ...] = _FACES_OF_FIELD.get(name, (name,))
    if not marked and name in LAYERS and (rows := _rows(plain, system, name)):
        return replace(rows[0], fills=tuple(zip(LAYERS[name], rows, strict=False)))
    layer = parse_layer(marked[1] if marked else text, system, name)
    if marked:
        said = next(fields for mark, fields in _MARKS.items() if re.fullmatch(mark, marked[2].upper()))
        try:
            targets = _marked_targets(said, name, layer) or targets
        except BadValueError as error:
            raise refusal(name, text, str(error)) from None
    return layer if targets == (name,) else replace(layer, fills=tuple((one, layer) for one in targets))


def _marked_targets(said: tuple[str, ...], name: str, layer: Layer) -> tuple[str, ...]:
    """The fields that marked bars fill; none if the mark only confirms their own."""
    face, _, axis = name.partition("_")
    if said[0].endswith("_2") and not layer.counted:
        raise BadValueError(
            "spaced bars of a second layer may cross the outer ones or lie behind them: leave out the mark, "
            f"and write them as {said[0][:-2]} with the crossing bar as link, or as {said[0]}"
        )
    if said in ((name,), _FACES_OF_FIELD.get(name) if name == "each_face" else None):
        return ()
    if said == _BOTH and name == "side":
        return ()
    if said == _BOTH and face in _BOTH and not layer.counted:
        return tuple(f"{one}_{axis}" if axis else one for one in _BOTH)
    if name == "bars" and not layer.counted and said[0] in _BOTH:
        return said
    if said[0] in ("near_face", "far_face") and name in _BOTH:
        return ()
    if said == _BOTH and name in (*_BOTH, "bars"):
        raise BadValueError(
            "counted bars at two faces have fields of their own: "
            "leave out the mark, and write them as each_face for the top and bottom, or as side"
        )
    raise BadValueError(
        f"its mark is that of {' and '.join(said)}: write the bars there, or leave out the mark if {name} is right"
    )


def _rows(text: str, system: System, face: str) -> list[Layer]:
    """The layers, outermost first, of `6C22 2/4` or `2C20/4C22`. None if the text is not of that form.

    Chinese drawings list rows from the top down, and others from the face in. The fuller row lies at the face,
    so the notation is read only where that bears out the first.
    """
    if "/" not in text or len(text) >= 200:
        return []
    written = text.split("/")
    if counts := _COUNTS_BY_ROW.fullmatch(text):
        numbers = [int(number) for number in counts[3].split("/")]
        if sum(numbers) != int(counts[1]):
            raise refusal(face, text, f"its rows hold {sum(numbers)} bars, not {counts[1]}")
        written = [f"{number}{counts[2]}" for number in numbers]
    try:
        rows = [parse_layer(row, system, face) for row in written]
    except BadValueError:
        return []
    if len(rows) > len(LAYERS[face]) or not all(row.counted for row in rows):
        return []
    rows = rows[::-1] if face == "bottom" else rows
    if rows[0].area < rows[-1].area:
        one, other = (
            " and ".join(f"{row.text} as {field}" for field, row in zip(LAYERS[face], order, strict=False))
            for order in (rows, rows[::-1])
        )
        raise refusal(
            face, text, f"its rows may run from the top down or the other way: write {one}, or {other}"
        )
    return rows
