"""The signs of moments at supports and at a wall's faces, which schedules often leave out."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import cast

from crackcli.core.columns import grouped
from crackcli.core.fields import LAYERS, SIGNS
from crackcli.core.numerals import tidy
from crackcli.core.problems import BadValueError, CrackcliError, Place, Problem
from crackcli.formats.cells import Cell, cell_text
from crackcli.formats.grid import Note, numbers_in
from crackcli.formats.headings import by_position
from crackcli.schedule.bar_columns import LAYER_OF
from crackcli.schedule.document import Default, Document, RowWarning
from crackcli.schedule.position_words import ACTIONS, FACES, INSIDE, KNOWN_TAGS, OUTSIDE, SPAN, SUPPORT, Tags
from crackcli.schedule.positions import SUPPORT_MOMENTS, PositionTable, Spot, parse_support_moments
from crackcli.schedule.sheets.column_map import map_flag
from crackcli.schedule.sheets.conventions import with_sign_reversed
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.names import LOADS
from crackcli.schedule.sheets.wording import positives_stated

HOGGING = SUPPORT_MOMENTS[0]
# The fields that are negative where the top is stretched.
_BENDING = ("moment", "mx", "my", "steel_stress")
_SAID = re.compile(
    rf"(?i)(?:notes?: ?)?(?:all )?support moments(?: are|:| ?=)? ({'|'.join(SUPPORT_MOMENTS)})\.?"
)


def support_moments(document: Document, notes: Sequence[Note]) -> tuple[str | None, list[Note]]:
    """What a support's moment with no sign is, and the notes that are about other things.

    This run's setting beats the Defaults sheet, a note on the sheet and a setting that is remembered. Without it,
    those must agree. Raises CrackcliError.
    """
    said = [Default(found[1], note.place) for note in notes if (found := _SAID.fullmatch(note.text))]
    others = [note for note in notes if not (said and _SAID.search(note.text))]
    said += filter(None, [document.support_moments])
    if given := document.settings.support_moments:
        said = [
            *(said if document.remembers_support_moments else ()),
            Default(given, Place(str(document.path))),
        ]
    places: dict[str, Place] = {}
    for one in said:
        try:
            places.setdefault(parse_support_moments(cell_text(one.cell)), one.place)
        except BadValueError as error:
            raise CrackcliError(Problem("bad-value", str(error), one.place)) from None
    if len(places) > 1:
        (first, here), (second, there) = places.items()
        other = f"{there} says" if there.row else "the workbook remembers --support-moments"
        message = f"support moments are {first} here, but {other} {second}; make them agree, or give --support-moments"
        raise CrackcliError(Problem("ambiguous-sign", message, here))
    return next(iter(places), None), others


def _sign(cell: Cell) -> int:
    """1 for a number with no sign, -1 for a negative one, 2 for one written with a plus, and else 0."""
    number = cell if isinstance(cell, float) else next(iter(numbers_in([cell])), 0)
    if number > 0:
        return 2 if isinstance(cell, str) and tidy(cell).startswith("+") else 1
    return -1 if number < 0 else 0


def settle_signs(
    table: PositionTable, spots: Mapping[Tags, Spot], headings: Sequence[FieldHeading], said: str | None
) -> None:
    """Give each moment the sign that its position and the user's word imply, or refuse its entry."""
    placed = {heading.index + 1: heading for heading in headings if heading.position}
    has_faces = any(h.position and h.position.has_own_face for h in headings)
    entries = grouped((spot.name, entry) for entry, spot in enumerate(table.spots))
    if has_faces and LOADS.isdisjoint(table.columns):
        _refuse_unlike_faces(table, range(len(table.rows)), None, {})
    for name in (name for name in _BENDING if name in table.columns):
        signs = list(map(cache(_sign), table.columns[name].cells))
        open_ = {h.index + 1: h for h in headings if not _states_sign(h, name)}
        at_supports: list[int] = []
        at_faces: list[tuple[int, Tags]] = []
        for tags, spot in spots.items():
            own = [entry for entry in entries.get(spot.name, ()) if table.indices[name][entry] in open_]
            if tags & FACES and has_faces:
                _stretch_face(table, name, own, signs, OUTSIDE in tags)
                continue
            if has_faces:
                refused = _refuse_unlike_faces(table, [entry for entry in own if signs[entry]], name, open_)
                own = [entry for entry in own if entry not in refused]
            own = [entry for entry in own if table.indices[name][entry] in placed]
            if SUPPORT in tags or (SPAN not in tags and _faces_of(spot, placed) == {"top"}):
                at_supports += own
            elif tags & FACES and not _faces_of(spot, placed):
                at_faces += ((entry, tags) for entry in own)
            elif _may_be_support(tags, spots, said) and not _faces_of(spot, placed):
                _refuse_unsigned(table, name, own, signs, placed)
        _settle_supports(table, name, at_supports, signs, said)
        for entry, problem in _alike_at_faces(table, name, at_faces, signs):
            table.refuse(entry, problem)


def _may_be_support(tags: Tags, others: Collection[Tags], said: str | None) -> bool:
    """A name that is not known, where supports have no sign; or the `Centre` between two spans."""
    if tags - ACTIONS == {SPAN}:
        return len({tag for other in others for tag in other if SPAN in tag} - {SPAN}) > 1
    unknown = tags - KNOWN_TAGS
    return said == HOGGING and bool(unknown) and not any(SPAN in tag for tag in tags)


def _refuse_unsigned(
    table: PositionTable,
    name: str,
    entries: Sequence[int],
    signs: Sequence[int],
    headings: Mapping[int, FieldHeading],
) -> None:
    """A column that has negative values gives its own signs."""
    unsigned = [entry for entry in entries if signs[entry] == 1]
    for entry in unsigned if min(map(signs.__getitem__, entries), default=0) >= 0 else ():
        heading = headings[table.indices[name][entry] or 0]
        advice = "write hogging ones as negative, or sagging ones as text with a plus"
        if name in SIGNS:
            advice = f"use {_signed_map(heading, name, HOGGING)}, or the same with sagging"
        message = f"this {name} has no sign, and its position may be a support; {advice}"
        table.refuse(entry, Problem("unsigned-support", message, table.place(entry, name), field=name))


def _signed_map(heading: FieldHeading, name: str, sign: str) -> str:
    at = f" @ {heading.mapped_position}" * bool(heading.mapped_position)
    unit = f"{heading.mapped_unit}, " * bool(heading.mapped_unit)
    return map_flag(heading.map_entry or by_position(heading.index), f"{name}{at} ({unit}{sign})")


def _states_sign(heading: FieldHeading, name: str) -> bool:
    texts = (heading.text, heading.group, heading.sign_below) if name in SIGNS else ()
    return bool(heading.mapped_sign) or any(positives_stated(text, name) for text in texts)


def _faces_of(spot: Spot, placed: Mapping[int, FieldHeading]) -> set[str]:
    """The faces at which the sheet's headings give a position bars of its own."""
    layers = {
        LAYER_OF[name]
        for name, column in spot.own.table.columns.items()
        if name in LAYER_OF and (heading := placed.get(column.index or 0))
        if heading.position and not heading.position.is_explicit
    }
    return {face for face, own in LAYERS.items() if layers.intersection(own)}


def _reverse(table: PositionTable, name: str, entries: Sequence[int]) -> None:
    cells = cast("list[Cell]", table.columns[name].cells)
    for entry in entries:
        cells[entry] = with_sign_reversed(cells[entry])
    if entries and name in SIGNS:
        table.columns[name].sign = SIGNS[name][1]
        turned = {table.indices[name][entry] for entry in entries}
        for block in table.blocks:
            if name in block.table.columns and block.table.columns[name].index in turned:
                block.table.columns[name].sign = SIGNS[name][1]


def _settle_supports(
    table: PositionTable, name: str, entries: Sequence[int], signs: Sequence[int], said: str | None
) -> None:
    unsigned = [entry for entry in entries if signs[entry] == 1]
    negative = [entry for entry in entries if signs[entry] < 0]
    table.has_supports |= bool(entries)
    if said is None:
        message = (
            f"this support's {name} has no sign; if such moments are hogging, say so once with "
            "--support-moments hogging, or with support_moments on the Defaults sheet; "
            "if they sag, as in a raft, say sagging"
        )
        for entry in unsigned:
            table.refuse(entry, Problem("unsigned-support", message, table.place(entry, name), field=name))
    elif said == HOGGING:
        _reverse(table, name, unsigned)
        if unsigned and negative:
            message = (
                f"this negative {name} is taken as hogging, as are those with no sign at other supports; "
                "if it sags, write it as text with a plus, and if not, take the minus away"
            )
            problem = Problem("mixed-signs", message, table.place(negative[0], name))
            table.warnings.append(RowWarning(problem, negative))


def _stretch_face(
    table: PositionTable, name: str, entries: Sequence[int], signs: Sequence[int], is_top: bool
) -> None:
    """A moment under a face stretches that face. Among positive ones, a negative one may mean otherwise."""
    positive = [entry for entry in entries if signs[entry] > 0]
    negative = [entry for entry in entries if signs[entry] < 0]
    _reverse(table, name, positive if is_top else negative)
    message = (
        f"a {name} under a face stretches that face, but this column has both signs; "
        "write it with no sign, under the face that it stretches"
    )
    for entry in negative if positive else ():
        table.refuse(entry, Problem("ambiguous-sign", message, table.place(entry, name), field=name))


def _alike_at_faces(
    table: PositionTable, name: str, at_faces: Sequence[tuple[int, Tags]], signs: Sequence[int]
) -> Iterator[tuple[int, Problem]]:
    """Where bars are given as top and bottom, nothing says which is the outside, so the signs must."""
    message = (
        f"nothing says whether the outside is the top or the bottom, so a {name} with no sign may stretch "
        f"either; make it negative where it stretches the top, or head the bars {INSIDE} and {OUTSIDE}"
    )
    unlike = _with_unlike_faces(table, [entry for entry, _ in at_faces])
    signed_faces = {tags & FACES for entry, tags in at_faces if signs[entry] < 0}
    for entry, tags in at_faces:
        is_told = len(signed_faces) == 1 and tags & FACES not in signed_faces
        if signs[entry] == 1 and entry in unlike and not is_told:
            yield entry, Problem("ambiguous-sign", message, table.place(entry, name), field=name)


def _with_unlike_faces(table: PositionTable, entries: Sequence[int]) -> set[int]:
    """The entries whose faces may differ in bars or cover, as those that are left to the defaults may."""
    pairs = [("near_face", "far_face"), ("each_face", "each_face")] + [
        (top, top.replace("top", "bottom", 1)) for top in LAYER_OF if top.startswith("top")
    ]
    given = [pair for pair in pairs if entries and table.columns.keys() & set(pair)]
    sides = [(table.cells(top), table.cells(bottom)) for top, bottom in given]
    covers, top_covers = (table.cells(name) if entries else () for name in ("cover", "cover_top"))

    def is_alike(entry: int) -> bool:
        written = [(cell_text(one[entry]), cell_text(other[entry])) for one, other in sides]
        has_one_cover = cell_text(top_covers[entry]) in ("", cell_text(covers[entry]))
        return (
            has_one_cover and all(one == other for one, other in written) and any(one for one, _ in written)
        )

    return {entry for entry in entries if not is_alike(entry)}


def _refuse_unlike_faces(
    table: PositionTable, entries: Sequence[int], name: str | None, headings: Mapping[int, FieldHeading]
) -> set[int]:
    """Bars are headed by a wall's faces, and the force `name` by none. With no name, the table has no forces."""
    unlike = _with_unlike_faces(table, entries)
    for entry in sorted(unlike):
        advice = (
            'map the bars that it stretches to bottom and the others to top, as in --map "column C=bottom"'
        )
        if name in SIGNS and (heading := headings.get(table.indices[name][entry] or 0)):
            flag = _signed_map(heading, name, "sagging")
            advice = f"put inside or outside in its header, or use {flag} for the inside and hogging for the outside"
        message = (
            f"the faces differ, and nothing says which a positive {name or 'moment'} stretches; {advice}"
        )
        table.refuse(entry, Problem("ambiguous-face", message, table.place(entry, name), field=name))
    return unlike
