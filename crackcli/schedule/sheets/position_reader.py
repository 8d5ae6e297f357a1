"""A table with several positions on a row, read a block of columns at a time and then spread out."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from crackcli.core.columns import grouped
from crackcli.core.problems import Problem
from crackcli.core.units import System
from crackcli.formats.grid import Note
from crackcli.schedule.document import Document, Table
from crackcli.schedule.identity import AT
from crackcli.schedule.position_words import (
    ACTIONS,
    EXTRA,
    FACES,
    HALVES,
    KNOWN_TAGS,
    OUTSIDE,
    Tags,
    split_at,
)
from crackcli.schedule.positions import Block, PositionTable, Spot
from crackcli.schedule.sheets.body import Body
from crackcli.schedule.sheets.column_map import map_flag
from crackcli.schedule.sheets.field_heading import FieldHeading
from crackcli.schedule.sheets.names import BARS, LOADS
from crackcli.schedule.sheets.position_doubts import doubts
from crackcli.schedule.sheets.position_entries import spread
from crackcli.schedule.sheets.position_signs import settle_signs, support_moments
from crackcli.schedule.sheets.stated_units import StatedUnit
from crackcli.schedule.sheets.table_reader import TableReader

_EVERYWHERE: Tags = frozenset()


@dataclass
class PositionReader(TableReader):
    """`read` gives a table with an entry for each row. `settle_conventions` spreads it over the positions."""

    document: Document = field(kw_only=True)
    _blocks: dict[Tags, tuple[TableReader, Table]] = field(default_factory=dict)
    _headings: dict[Tags, list[FieldHeading]] = field(default_factory=dict)
    _defaulted: Collection[str] = ()

    def read(self, defaulted: Collection[str]) -> Table:
        self._defaulted = defaulted
        headings = _with_faces_through(self.header.headings)
        by_tags = self._headings = {_EVERYWHERE: [], **grouped((h.tags, h) for h in headings)}
        through = by_tags[_EVERYWHERE]
        placed = [h for h in headings if h.tags]
        self.body = self._sorted_at_each(
            [self._reader([*own, *through]).sorted_rows() for tags, own in by_tags.items() if tags]
        )
        # The columns that are not read are judged beside one column of each field.
        samples = {h.field: h for h in reversed(placed) if all(h.field != other.field for other in through)}
        main = self._reader([*through, *samples.values()], self.notices)
        table = main.read_cells(self.body)
        own = {h.index + 1 for h in placed}
        shared = {name: column for name, column in table.columns.items() if column.index not in own}
        self._blocks[_EVERYWHERE] = main, replace(table, columns=shared, problems=[])
        ids = [h for h in through if h.field == "id"][:1]
        for tags in filter(None, by_tags):
            reader = self._reader([*ids, *by_tags[tags]], self.notices)
            block = reader.read_cells(self.body)
            block.columns.pop("id", None)
            table.extras += (c for c in block.extras if all(c.index != other.index for other in table.extras))
            self._blocks[tags] = reader, block
        return PositionTable(**vars(table), blocks=[Block("", block) for _, block in self._blocks.values()])

    def _reader(self, headings: Sequence[FieldHeading], notices: list[Problem] | None = None) -> TableReader:
        """A reader of these columns alone, which sees no word of position."""
        plain = [replace(h, text=h.position.rest or h.text) if h.position else h for h in headings]
        header = replace(self.header, headings=plain)
        told = [] if notices is None else notices
        return TableReader(self.grid, self.rows, header, self.end, told, self.column_map, self.methods)

    @staticmethod
    def _sorted_at_each(bodies: Sequence[Body]) -> Body:
        """A row is a member's if it is at any position."""
        taken: set[int] = set()
        kinds = {}
        for kind in ("members", "units", "totals", "headings", "captions"):
            kinds[kind] = sorted({index for body in bodies for index in getattr(body, kind)} - taken)
            taken.update(kinds[kind])
        members = set(kinds["members"])
        breaks = {index for index in members if index - 1 not in members}
        return Body(**kinds, after_break=breaks, ends_in_sum=any(body.ends_in_sum for body in bodies))

    def settle_conventions(
        self,
        table: Table,
        notes: Sequence[Note],
        system: System,
        widths: Sequence[float],
        beside: Sequence[StatedUnit],
    ) -> None:
        assert isinstance(table, PositionTable)
        said, notes = support_moments(self.document, notes)
        texts = {heading.index + 1: heading.text for heading in self.header.headings}
        for reader, block in self._blocks.values():
            reader.settle_conventions(block, notes, system, widths, beside)
            table.problems += block.problems
            for column in (*block.columns.values(), *block.extras):
                column.header = texts.get(column.index or 0, column.header)
        blocks = {
            tags: Block(self._name(tags)[0], block, EXTRA in tags, self._name(tags)[1])
            for tags, (_, block) in self._blocks.items()
        }
        loaded = [heading for heading in self.header.headings if heading.field in LOADS]
        bent = {heading.tags for heading in loaded if heading.field != "axial"}
        cases = _cases([*(heading.tags for heading in loaded), *(tags - {EXTRA} for tags in blocks)], bent)
        table.problems += (*self._unplaced(cases), *self._uncombined())
        table.problems[:] = dict.fromkeys(table.problems)
        table.blocks = list(blocks.values())
        spots = {tags: self._spot(tags, blocks) for tags in cases}
        for spot in spots.values():
            table.problems += self._rivals(spot, blocks)
        self.notices = []
        spread(table, list(spots.values()), self, self._defaulted)
        self.document.notices += dict.fromkeys(self.notices)
        settle_signs(table, spots, self.header.headings, said)

    def _name(self, tags: Tags) -> tuple[str, str]:
        """The headings' words for a place and an action. Those over a load count first."""
        headings = sorted(self.header.headings, key=lambda heading: heading.field not in LOADS)
        positions = [heading.position for heading in headings if heading.position]
        place = next(
            (p.place for p in positions if p.tags - ACTIONS - {EXTRA} == tags - ACTIONS - {EXTRA}), ""
        )
        action = next((p.action for p in positions if p.tags & ACTIONS == tags & ACTIONS), "")
        return place, action

    def _spot(self, tags: Tags, blocks: Mapping[Tags, Block]) -> Spot:
        place, action = self._name(tags)
        own = tags - ACTIONS
        applying = sorted((other for other in blocks if other - {EXTRA} <= tags), key=len, reverse=True)
        empty = Block(place, replace(blocks[_EVERYWHERE].table, columns={}))
        name = AT.join(filter(None, (action, place)))
        return Spot(name, place, blocks.get(own, empty), [blocks[other] for other in applying])

    def _rivals(self, spot: Spot, blocks: Mapping[Tags, Block]) -> Iterator[Problem]:
        """Two columns of one field that both apply at a position, with neither the narrower."""
        tags_of = {id(block): tags for tags, block in blocks.items()}
        first: dict[tuple[str, bool], Block] = {}
        for block in spot.blocks:
            for name, column in block.table.columns.items():
                narrower = first.setdefault((name, block.is_extra), block)
                if not tags_of[id(block)] <= tags_of[id(narrower)]:
                    other = narrower.table.columns[name].header
                    message = (
                        f"'{other}' and '{column.header}' both give {name} at {spot.name}; "
                        "give that position a column of its own for it, or leave one out with --map"
                    )
                    place = self.grid.place(self.header.row, (column.index or 1) - 1)
                    yield Problem("duplicate-column", message, place, field=name)

    def _uncombined(self) -> Iterator[Problem]:
        """The parts of a load crack a member together, so they are never checked one by one."""
        parts = {p.tags & ACTIONS: (at, self._name(p.tags)[1]) for at, p in self.header.positions if p.action}
        names, plan = [name for _, name in parts.values()], self.document.plan_in_force
        if names and not any(
            plan.is_term(name) or plan.ignores(name) or plan.label_of(name) for name in names
        ):
            message = (
                f"{' and '.join(names)} are parts of a load; say how they add up, as in "
                f'--combine "SLS={"+".join(names)}", or on a Combinations or Actions sheet; '
                "a load that may relieve, such as wind, needs a sum without it too"
            )
            yield Problem(
                "uncombined-columns", message, self.grid.place(self.header.row, min(parts.values())[0])
            )

    def _unplaced(self, cases: Sequence[Tags]) -> Iterator[Problem]:
        headings = [heading for own in self._headings.values() for heading in own]
        for heading, what, positions in doubts(headings, cases):
            key = self.column_map.key(heading.map_entry or heading.text)
            meant = (
                split_at(self.column_map.target(heading.map_entry))[0] if heading.map_entry else heading.field
            )
            maps = " or ".join(map_flag(key, f"{meant} @ {position}") for position in positions)
            message = (
                f"column '{heading.text}' {what}; say which it is, as in {maps}, "
                f"or leave it out with {map_flag(key, 'ignore')}"
            )
            yield Problem("unplaced-column", message, self.grid.place(self.header.row, heading.index))


def _cases(all_tags: Sequence[Tags], bent: Collection[Tags]) -> list[Tags]:
    """The positions that are checked: those within which there is no other.

    So is one of the `bent`, which have a moment, if those within it leave a part out, as `left` does of `support`.
    """
    distinct = list(dict.fromkeys(all_tags))

    def is_checked(tags: Tags) -> bool:
        within = [other - tags for other in distinct if tags < other]
        named = frozenset().union(*within)
        is_divided = len(named - KNOWN_TAGS) > 1 or any(named.issuperset(pair) for pair in HALVES)
        return not within or (tags in bent and bool(tags - ACTIONS) and not (is_divided or named & ACTIONS))

    return list(filter(is_checked, distinct))


def _with_faces_through(headings: Sequence[FieldHeading]) -> list[FieldHeading]:
    """The bars and cover of a wall's face are there whichever face is stretched. The outside is the top."""
    if not any(h.position and h.position.has_own_face for h in headings):
        return list(headings)
    covered = {face for h in headings if h.field == "cover" for face in h.tags & FACES}
    moved = []
    for heading in headings:
        is_cover = heading.field == "cover" and covered == FACES
        if (position := heading.position) and (heading.field in BARS or is_cover):
            name = "cover_top" if is_cover and OUTSIDE in position.tags else heading.field
            heading = replace(heading, field=name, position=position._replace(tags=position.tags - FACES))
        moved.append(heading)
    return moved
