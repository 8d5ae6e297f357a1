"""A heading of a schedule, with the field and the position that its column gives."""

from __future__ import annotations

from typing import NamedTuple

from crackcli.core.fields import squeeze
from crackcli.core.records import value_record
from crackcli.formats.cells import is_users_own
from crackcli.formats.headings import Heading, by_position
from crackcli.schedule.position_words import Tags
from crackcli.schedule.sheets.names import force_like


class Position(NamedTuple):
    """Where a column applies. `place` and `action` are the header's words for that, and `rest` its others.

    `has_own_face` marks bars that are named by a wall's face alone. `is_explicit` marks one written with an @.
    `is_guess` marks a mapped header whose word of position may be part of its name, as in `End shear`.
    """

    tags: Tags
    place: str
    action: str
    rest: str
    has_own_face: bool = False
    is_explicit: bool = False
    is_guess: bool = False


@value_record
class FieldHeading(Heading):
    """A heading of a schedule. `field` is what its column gives; `sign_below` is a sign in the row of units."""

    field: str | None = None
    sign_below: str = ""
    # For a heading that could mean several things: each meaning in words, with what to map it to.
    readings: tuple[tuple[str, str], ...] = ()
    position: Position | None = None
    mapped_position: str = ""

    @property
    def tags(self) -> Tags:
        """Empty for a column that applies at every position."""
        return self.position.tags if self.position else frozenset()

    @property
    def key(self) -> str:
        """What names this column in a --map. At a position, its name may be shared, or only a part of its header."""
        return by_position(self.index) if self.position else self.name

    @property
    def claim(self) -> int:
        """The higher claim wins when two columns give one field: 3 if mapped, 2 for the field's own name, else 1."""
        return 3 if self.map_entry else 2 if squeeze(self.name) == squeeze(self.field or "") else 1

    @property
    def is_ignored(self) -> bool:
        return self.field is None and (bool(self.map_entry) or is_users_own(self.text))

    @property
    def resembled_force(self) -> str | None:
        if self.field or self.is_ignored:
            return None
        return force_like(self.name, self.unit or self.unit_below)
