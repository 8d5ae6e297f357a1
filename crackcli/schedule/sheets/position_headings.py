"""Which columns of a header belong to a position, such as `M left`, or `Top` under `Left support`.

The words of position are taken out, and the rest is read as any header is.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, product
from typing import NamedTuple

from crackcli.core.fields import FORCES, LAYERS, PARTS, squeeze
from crackcli.formats.grid import Merge, Row, is_numeric, text_of, texts_across
from crackcli.schedule import position_words as words
from crackcli.schedule.position_words import ACTIONS, EXTRA, FACES, Split, Tags, split_at, split_header
from crackcli.schedule.sheets.field_heading import FieldHeading, Position
from crackcli.schedule.sheets.names import BARS, LABELS, LOADS, force_like, split_unit
from crackcli.schedule.symbols import LAYER_MARKS

_OF_THE_ROW = LABELS | {"id", "case", "combination", "position", "section"}
_SIZES = frozenset({"width", "height", "size", "diameter"})
_ALONG_SPAN = frozenset({words.SUPPORT, words.SPAN})
_BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]")
_ROWS_OF_GROUPS = 2
_LINKS = "links"
# Extra bars stop short, and lie where their face is usually stretched.
_USUAL_PLACE = dict.fromkeys(LAYERS["top"], words.SUPPORT) | dict.fromkeys(LAYERS["bottom"], words.SPAN)


def with_positions(
    headings: Sequence[FieldHeading],
    rows: Sequence[Row],
    index: int,
    merges: Sequence[Merge],
    read: Callable[[str], FieldHeading],
) -> Sequence[FieldHeading]:
    """The headings of row `index` with their positions, or as they are if the table has no positions.

    `merges` are those that span columns, and `read` is the ordinary reading of a header's text.
    """
    texts = [text_of(cell) for cell in rows[index]]
    above = [rows[at] for at in range(max(index - _ROWS_OF_GROUPS, 0), index)]
    cells = {text_of(cell) for row in (*above, rows[index]) for cell in row if isinstance(cell, str)}
    if not any(h.mapped_position for h in headings) and not any(
        "@" in text or split_header(text, of_load=True).tags for text in cells
    ):
        return headings
    stacks = [[text] if text else [] for text in texts]
    for at in range(index - 1, index - 1 - len(above), -1):
        if any(isinstance(cell, float) for cell in rows[at]) or sum(map(is_numeric, rows[at])) > 1:
            break
        groups = _groups(rows[at], at, stacks, merges, read)
        # What is merged over the ids too is a title.
        titles = {groups[heading.index] for heading in headings if heading.field == "id"}
        for stack, group in zip(stacks, groups, strict=True):
            if group and group not in (*stack, *titles):
                stack.insert(0, group)
    named = {tag for stack in stacks for text in stack for tag in split_header(text).tags}
    is_round = any(h.field == "diameter" and not h.group for h in headings)
    is_german = any(re.search(r"(?i)rechts|\b(?:feld|mitte\b|stütz|auflager)", text) for text in cells)
    reader = _Reader(read, is_round, named >= _ALONG_SPAN, is_german)
    placed = [reader.place(heading, stacks[heading.index], with_labels=True) for heading in headings]
    # `Top support 2` is a second layer, unless a load shows that there is a support 2.
    loaded = [h.position.tags for h in placed if h.position and h.field in LOADS]
    for at, heading in enumerate(placed):
        tags = heading.position.tags - {EXTRA} if heading.position else frozenset()
        if heading.field not in LOADS and not any(tags and tags <= other for other in loaded):
            plain = reader.place(headings[at], stacks[heading.index], with_labels=False)
            placed[at] = plain if plain.position else heading
    _place_middles(placed, headings, stacks)
    # `Width` under `Support` is the support's own, where the member has one.
    is_sized = any(h.field in _SIZES for h in placed if not h.position)
    placed = [
        old if is_sized and new.field in _SIZES and new.position and not new.position.is_explicit else new
        for old, new in zip(headings, placed, strict=True)
    ]
    return _with_implied_places(placed) if _has_positions(placed) else headings


def _with_implied_places(headings: Sequence[FieldHeading]) -> list[FieldHeading]:
    """Settle `End` and `Extra top` by the table's other positions."""
    places = [h.position for h in headings if h.position and h.position.place.casefold() != words.END]
    named = {tag for position in places for tag in position.tags}
    is_right = words.LEFT in named and words.RIGHT not in named
    is_right |= any(position.place.casefold() == "start" for position in places)
    loaded = {tag for heading in headings if heading.field in LOADS for tag in heading.tags}
    usual = _USUAL_PLACE if loaded >= _ALONG_SPAN else {}
    settled = []
    for heading in headings:
        position, where = heading.position, usual.get(heading.field or "")
        if position and position.place.casefold() == words.END and not is_right:
            position = position._replace(tags=position.tags - {words.RIGHT})
        elif position and position.tags == {EXTRA} and where and not position.is_explicit:
            position = position._replace(tags=position.tags | {where}, place=where)
        settled.append(replace(heading, position=position))
    return settled


def _has_positions(headings: Sequence[FieldHeading]) -> bool:
    """Whether some field is given for two positions. A lone `Support moment` is only a column's name."""
    placed = [(h.field, h.position) for h in headings if h.position and h.position.tags - {EXTRA}]
    if any(position.is_explicit for _, position in placed):
        return True
    is_loaded = any(name in LOADS for name, _ in placed) or not any(h.field in FORCES for h in headings)
    counts = Counter(name for name, _ in {(name, position.tags - {EXTRA}) for name, position in placed})
    return is_loaded and max(counts.values(), default=0) > 1


def _place_middles(
    placed: list[FieldHeading], headings: Sequence[FieldHeading], stacks: Sequence[Sequence[str]]
) -> None:
    """The M of `Top L`, `Top M`, `Top R` is the middle."""
    for at in range(1, len(placed) - 1):
        left, right, own = placed[at - 1], placed[at + 1], headings[at]
        if own.map_entry or own.is_ignored or left.field != right.field:
            continue
        if left.position and right.position and (left.position.place, right.position.place) == ("L", "R"):
            for letter in words.MIDDLE_LETTERS:
                spelt = [re.sub(r"(?<![A-Za-z])L(?![a-z])", letter, text) for text in stacks[left.index]]
                if spelt == stacks[own.index]:
                    tags = left.position.tags - {words.LEFT, words.SUPPORT} | {words.SPAN}
                    position = left.position._replace(tags=tags, place=letter)
                    placed[at] = replace(left, index=own.index, text=" ".join(spelt), position=position)


def _groups(
    row: Row,
    index: int,
    below: Sequence[Sequence[str]],
    merges: Sequence[Merge],
    read: Callable[[str], FieldHeading],
) -> list[str]:
    """The heading over each column: merged across, or typed once at the left of its columns."""
    across = [merge for merge in merges if merge.top <= index <= merge.bottom]
    groups = texts_across(row, index, across)
    if across:
        return groups
    starts = [at for at, group in enumerate(groups) if group]
    placing = [at for at in starts if below[at] and _is_only_position(groups[at])]
    seen: set[tuple[str, ...]] = set()
    spread = list(groups)
    for start, end in zip(starts, [*starts[1:], len(groups)], strict=False):
        # Nothing marks where the last position ends, so it takes only what the others have, and its bars.
        is_last = start == max(placing, default=-1)
        own = [tuple(below[start])]
        for at in range(start + 1, end) if below[start] else ():
            header = tuple(below[at])
            if not header:
                break
            if start not in placing:
                belongs = all(
                    _is_only_position(one[0]) or one[0] in words.MIDDLE_LETTERS for one in (own[0], header)
                )
            elif is_last:
                kinds = [read(one[0]).field in BARS for one in (*own, header)]
                is_first_bars = kinds[-1] and not any(kinds[:-1])
                belongs = header not in own and (header in seen or is_first_bars)
            else:
                belongs = header not in own
            if not belongs:
                break
            own.append(header)
            spread[at] = groups[start]
        seen.update(own if start in placing else ())
    # A heading that is centred over its columns leaves the first of them outside, and shifts the others.
    before = tuple(below[placing[0] - 1]) if placing and placing[0] and not groups[placing[0] - 1] else ()
    return groups if before in seen else spread


def _is_only_position(text: str) -> bool:
    found = split_header(text, with_labels=True)
    return found.rest != text and not re.sub(r"[(\[].*", "", found.rest).strip()


class _Reader(NamedTuple):
    """Reads one column. `is_round` says that the table has circles, whose `Bars` lie at no face.

    `is_along_span` says that it names both a support and a span, where loads with no other name are moments.
    Unless it `is_german`, `links` means left only beside a load, and is else the word for stirrups.
    """

    read: Callable[[str], FieldHeading]
    is_round: bool
    is_along_span: bool
    is_german: bool

    def place(self, heading: FieldHeading, stack: Sequence[str], with_labels: bool) -> FieldHeading:
        """The heading with its position, if the texts over it, from the top down, give it one."""
        if heading.is_ignored or not (stack or heading.mapped_position):
            return heading
        if heading.map_entry and not _BRACKETS.search(heading.group):
            # A mapped column keeps the unit of a heading further up.
            above = (one for text in stack[-2::-1] for one in _BRACKETS.findall(text))
            heading = replace(heading, group=next(above, heading.group))
        rest, name = split_at(stack[-1]) if stack else ("", "")
        if heading.mapped_position or (name and (heading.map_entry or self.read(rest).field)):
            found = words.named(heading.mapped_position or name)
            meant = heading if heading.map_entry else self.read(rest)
            position = Position(found.tags, found.place, found.action, rest, is_explicit=True)
            return replace(meant, index=heading.index, text=heading.text, position=position)
        kept = ((), (_LINKS,), (EXTRA,)) if self.is_german else ((_LINKS,), (_LINKS, EXTRA))
        for of_load, keep in ((True, ()), *product([False], kept)):
            splits = [split_header(text, of_load, with_labels, keep) for text in stack]
            for chosen in product((True, False), repeat=len(stack) - 1):
                used = list(compress(splits, (*chosen, True)))
                others = [one.rest for one in splits if one not in used]
                if not any(one.rest != text for one, text in zip(splits, stack, strict=True) if one in used):
                    continue
                placed = self._placed(heading, used, others, stack)
                if placed and (placed.field in LOADS or not of_load):
                    return placed
        return heading

    def _placed(
        self, heading: FieldHeading, used: Sequence[Split], others: Sequence[str], stack: Sequence[str]
    ) -> FieldHeading | None:
        tags = frozenset().union(*(one.tags for one in used))
        rests = [one.rest for one in used if one.rest]
        if heading.map_entry:
            # Its field is known, so only a heading that is about something else is in doubt.
            if any(one.tags and one.rest and self._field(one.rest) is None for one in used[:-1]):
                return None
            rest, meant, has_own_face = used[-1].rest or heading.text, heading, False
        elif found := next(self._readings(rests, tags, others, is_grouped=not used[-1].place), None):
            rest, meant, has_own_face = found
        else:
            return None
        if meant.is_ignored:
            return replace(meant, index=heading.index, text=heading.text)
        # `Span (m)` and `Span_m` are lengths, though `m left` is a moment.
        is_length = rest.removeprefix("in ") == "m" and (len(used) > 1 or not stack[-1].startswith("m"))
        if is_length and not meant.map_entry:
            return None
        is_field_already = used[-1].tags and used[-1].rest and self.read(stack[-1]).field
        if (
            meant.field in _OF_THE_ROW
            or (is_field_already and not heading.map_entry and not (tags & FACES and heading.field in BARS))
            or (meant.field in _SIZES and used[-1].tags)
            or (tags & ACTIONS and meant.field not in LOADS)
            or (EXTRA in tags and meant.field not in PARTS)
        ):
            return None
        place = words.joined_words([one.place for one in used])
        action = " ".join(one.action for one in used if one.action)
        if heading.map_entry and not any(map(_BRACKETS.search, others)):
            others = [*others, *_BRACKETS.findall(heading.group)]
        is_guess = bool(heading.map_entry and used[-1].place) and self._field(used[-1].rest) != heading.field
        return replace(
            meant,
            index=heading.index,
            text=" ".join(stack) if len(stack) > 1 and not heading.map_entry else heading.text,
            group=" ".join(filter(None, others)),
            position=Position(tags, place, action, rest, has_own_face, is_guess=is_guess),
        )

    def _field(self, text: str) -> str | None:
        return self.read(_singular(text)).field

    def _readings(
        self, rests: Sequence[str], tags: Tags, others: Sequence[str], is_grouped: bool
    ) -> Iterator[tuple[str, FieldHeading, bool]]:
        """What the rest of a header may be: its text, its reading, and whether a wall's face decided that."""
        # `Top bars` over `Dia` is read as `top Dia`.
        short = [name if (name := self._field(rest)) in LAYERS else rest for rest in rests[:-1]]
        orders = (rests, rests[::-1], [*short, *rests[-1:]])
        texts = list(dict.fromkeys(_singular(" ".join(filter(None, order))) for order in orders))
        is_top = words.OUTSIDE in tags if tags & FACES else words.SUPPORT in tags
        is_faceless = tags - {EXTRA} and not (self.is_round or any(self._field(o) in BARS for o in others))
        if not (rests or any(others)) and self.is_along_span and tags & ACTIONS and tags & _ALONG_SPAN:
            yield "moment", self.read("moment"), False
        for text in texts:
            if text.startswith(("(", "[")):
                # Only a unit is left. `DL (kNm)` is a moment, but `DL (kN/m)` may be the load that causes one.
                if tags & ACTIONS and force_like(*split_unit(f"load {text}")) == "moment":
                    yield text, self.read(f"moment {text}"), False
                continue
            plain = self.read("bars" if squeeze(text) in words.BARS_OF_NO_FACE and is_faceless else text)
            if plain.field in (None, "bars", "diameter", "size") and not plain.map_entry and is_faceless:
                at_face = self.read(
                    f"{'top' if is_top else 'bottom'} {text * (plain.field != 'bars')}".strip()
                )
                # `Span No.` and `Support size` are not about bars, as `Size` under `Support` is.
                if at_face.field in BARS and (tags & FACES or plain.field == "bars" or (text and is_grouped)):
                    yield text, at_face, bool(tags & FACES)
            # Whether B1 and T1 are bars is settled later, by their cells.
            if plain.field or plain.map_entry or plain.name.upper() in LAYER_MARKS:
                yield text, plain, False


def _singular(text: str) -> str:
    """A heading over several columns is often plural."""
    return re.sub(r"(?i)\b(momento?)[se]\b", r"\1", text)
