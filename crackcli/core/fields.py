"""The one table of schedule fields: it drives validation, header matching, schemas, templates and docs."""

from __future__ import annotations

import re
from dataclasses import replace
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from crackcli.core.records import value_record
from crackcli.core.units import Dimension

OPTION_PREFIX = "options."
# In one section: the corners of its outline, those of all its holes, and its bars.
MOST_CORNERS, MOST_BARS = 200, 2000
# The labels of service combinations, lightest first. The last is for codes that have only one.
QUASI_PERMANENT, FREQUENT, CHARACTERISTIC, SERVICE = COMBINATIONS = (
    "quasi-permanent",
    "frequent",
    "characteristic",
    "service",
)


class Kind(StrEnum):
    TEXT = "text"
    NUMBER = "number"
    CHOICE = "choice"
    FLAG = "flag"
    BARS = "bars"
    CONCRETE = "concrete"
    POINTS = "points"
    SIZE = "size"


@value_record
class Field:
    """A schedule field or a method's option. `plausible` and a numeric `default` are in N, mm and MPa.

    With `or_zero`, 0 is accepted too, and says that there is no such thing.
    """

    name: str
    kind: Kind
    help: str
    aliases: tuple[str, ...] = ()
    dimension: Dimension = Dimension.NONE
    plausible: tuple[float, float] = (-float("inf"), float("inf"))
    choices: tuple[str, ...] = ()
    default: float | str | bool | None = None
    whole: bool = False
    or_zero: bool = False


def text(name: str, help: str, *aliases: str) -> Field:
    return Field(name, Kind.TEXT, help, aliases)


def number(
    name: str,
    help: str,
    plausible: tuple[float, float],
    dimension: Dimension = Dimension.NONE,
    *aliases: str,
    default: float | None = None,
    whole: bool = False,
) -> Field:
    return Field(name, Kind.NUMBER, help, aliases, dimension, plausible, default=default, whole=whole)


def choice(name: str, help: str, choices: tuple[str, ...], default: str | None) -> Field:
    return Field(name, Kind.CHOICE, help, choices=choices, default=default)


def flag(name: str, help: str, default: bool) -> Field:
    return Field(name, Kind.FLAG, help, default=default)


def _bars(name: str, help: str, *aliases: str) -> Field:
    return Field(name, Kind.BARS, help, aliases)


_LENGTH, _STRESS = Dimension.LENGTH, Dimension.STRESS


# As `match`, it says that a member takes no forces from any export.
NO_MATCH = "none"
LAYERS = {face: (face, f"{face}_2", f"{face}_3") for face in ("bottom", "top")}


class LayerParts(NamedTuple):
    """The fields that give one layer as separate numbers, in place of bar notation."""

    number: str
    spacing: str
    diameter: str
    extra_number: str
    extra_diameter: str


PARTS = {
    layer: LayerParts(
        *(f"{layer}_{part}" for part in ("count", "spacing", "diameter", "extra_count", "extra_diameter"))
    )
    for layers in LAYERS.values()
    for layer in layers
}


def _length_or_zero(name: str, help: str, plausible: tuple[float, float], *aliases: str) -> Field:
    return Field(name, Kind.NUMBER, help, aliases, _LENGTH, plausible, or_zero=True)


def _face(face: str) -> tuple[Field, ...]:
    return (
        _bars(face, f"Outer layer of bars at the {face} face", f"{face} bars"),
        _bars(f"{face}_2", f"Second layer from the {face} face"),
        _bars(f"{face}_3", f"Third layer from the {face} face"),
    )


def _parts(layer: str) -> tuple[Field, ...]:
    parts = PARTS[layer]
    return (
        number(parts.number, f"Number of bars, in place of `{layer}`", (0, 500), whole=True),
        _length_or_zero(parts.spacing, f"Centres of the bars, in place of `{layer}`", (25, 1000)),
        _length_or_zero(parts.diameter, "Diameter or size of those bars", (4, 60)),
        number(parts.extra_number, "Number of bars of a second size in that layer", (0, 500), whole=True),
        _length_or_zero(parts.extra_diameter, "Diameter or size of those bars", (4, 60)),
    )


FIELD_GROUPS: dict[str, tuple[Field, ...]] = {
    "Identity": (
        text("id", "The member's name, kept exactly", "member", "mark", "name", "label", "ref"),
        text("case", "The load case's name", "load case", "load combination"),
        choice("combination", "Which service combination the case is", COMBINATIONS, None),
        text("position", "A place along the member; only cases at one position are added"),
        text("group", "A label for reports", "level", "storey"),
        text("type", "A label for reports"),
        text("notes", "Free text", "remarks"),
        text("section", "The name of one of the file's `sections`, whose fields the member takes"),
        text("method", "Design code or research model", "code", "model"),
    ),
    "Section": (
        number("width", "Web width; leave out for a strip", (40, 50_000), _LENGTH, "b", "bw"),
        number("height", "Overall depth", (40, 50_000), _LENGTH, "h", "depth", "thickness", "thk"),
        _length_or_zero("flange_width", "Width of a flange at the top", (40, 50_000), "bf"),
        _length_or_zero("flange_thickness", "Thickness of that flange", (20, 5000), "hf"),
        _length_or_zero("bottom_flange_width", "Width of a flange at the bottom", (40, 50_000)),
        _length_or_zero("bottom_flange_thickness", "Thickness of that flange", (20, 5000)),
        number("diameter", "Diameter of a circle", (40, 5000), _LENGTH),
        _length_or_zero("inner_diameter", "Diameter of its hole, if it is hollow", (20, 5000)),
        Field("outline", Kind.POINTS, "Corners of any polygon, as [[y, z], ...]", dimension=_LENGTH),
        Field("holes", Kind.POINTS, "Its holes, as a list of outlines", dimension=_LENGTH),
    ),
    "Reinforcement": (
        *_face("bottom"),
        *_face("top"),
        _bars("side", "Bars on each side face, not counting the corners", "side bars"),
        _bars("bars", "Bars round a circle or a square"),
        Field("bar_points", Kind.POINTS, "Bars of a polygon, as [[y, z, diameter], ...]", dimension=_LENGTH),
        number("layer_gap", "Clear gap between layers; else 25 mm or the larger bar", (0, 500), _LENGTH),
        number("cover", "Clear cover to the outermost steel", (8, 300), _LENGTH, "c", "cnom", "clear cover"),
        number("cover_top", "Cover at the top, if not `cover`", (8, 300), _LENGTH, "top cover"),
        number("cover_side", "Cover at the sides, if not `cover`", (8, 300), _LENGTH, "side cover"),
        replace(
            _length_or_zero(
                "link", "Link or crossing bar outside the main bars", (3, 50), "stirrup", "links", "stirrups"
            ),
            default=0,
        ),
        choice("bar_surface", "Surface of the bars", ("deformed", "plain"), "deformed"),
    ),
    "Shorthand": (
        Field("size", Kind.SIZE, "Width by depth, as 300x600", (), _LENGTH, (40, 50_000)),
        _bars("each_face", "Bars at both the bottom and the top", "EF"),
        _bars("near_face", "Bars at a wall's near face", "NF"),
        _bars("far_face", "Bars at its far face", "FF"),
        choice("positive_face", "Which of those a positive moment stretches", ("near", "far"), None),
    ),
    "Bars in separate columns": tuple(field for layer in PARTS for field in _parts(layer)),
    "Materials": (
        Field(
            "concrete", Kind.CONCRETE, "Class or cylinder strength", ("grade", "fck", "f'c", "concrete class")
        ),
        number("fcu", "Cube strength", (8, 150), _STRESS),
        number("fct", "Tensile strength of the concrete", (0.3, 10), _STRESS),
        number("Ec", "Short-term modulus of the concrete", (4000, 70_000), _STRESS),
        number("Es", "Modulus of the steel", (150_000, 230_000), _STRESS, default=200_000),
        number("fy", "Yield strength; else the method's custom", (150, 900), _STRESS),
        choice("duration", "Duration of the load", ("long", "short"), "long"),
        number("creep", "Creep coefficient", (0, 8)),
        number("modular_ratio", "The ratio n of the section analysis", (2, 60)),
    ),
    "Loads": (
        number(
            "moment",
            "Service moment; positive stretches the bottom",
            (-1e12, 1e12),
            Dimension.MOMENT,
            "M",
            "M major",
            "moment major",
        ),
        number(
            "minor_moment",
            "About the other axis; positive stretches the left",
            (-1e12, 1e12),
            Dimension.MOMENT,
            "M minor",
            "moment minor",
        ),
        number("axial", "Service axial force; positive is tension", (-1e9, 1e9), Dimension.FORCE, "N"),
        number("steel_stress", "In place of the forces; negative for the top", (-1500, 1500), _STRESS, "fs"),
        number("shrinkage", "Free strain, positive for shortening", (-0.001, 0.003), Dimension.STRAIN),
        number("temperature_change", "Negative for cooling", (-120, 120), Dimension.TEMPERATURE),
        choice("restraint", "Restraint to shortening", ("none", "edge", "end"), "none"),
    ),
    "Panels": (
        number("nx", "Membrane force along x; positive is tension", (-1e5, 1e5), Dimension.LINE_FORCE),
        number("ny", "Membrane force along y; positive is tension", (-1e5, 1e5), Dimension.LINE_FORCE),
        number("nxy", "Membrane shear force", (-1e5, 1e5), Dimension.LINE_FORCE),
        _bars("bars_x", "Bars along x at each face"),
        _bars("bars_y", "Bars along y at each face"),
        number("faces", "Faces that have the net", (1, 2), default=2, whole=True),
        number("crack_spacing", "Spacing of the cracks", (15, 5000), _LENGTH),
    ),
    "Shells": (
        _bars("bottom_x", "Bars along x at the bottom face"),
        _bars("bottom_y", "Bars along y at the bottom face"),
        _bars("top_x", "Bars along x at the top face"),
        _bars("top_y", "Bars along y at the top face"),
        choice("outer", "The bars that are nearer the faces", ("x", "y"), "x"),
        number(
            "mx", "Moment on the x bars; positive stretches the bottom", (-1e9, 1e9), Dimension.LINE_MOMENT
        ),
        number(
            "my", "Moment on the y bars; positive stretches the bottom", (-1e9, 1e9), Dimension.LINE_MOMENT
        ),
        number(
            "mxy", "Twisting moment; it shears the bottom as `nxy` does", (-1e9, 1e9), Dimension.LINE_MOMENT
        ),
    ),
    "Limit": (
        text("exposure", "A class of the method's code, which gives the limit", "exposure class"),
        number(
            "limit", "Allowable crack width; overrides `exposure`", (0.025, 1), _LENGTH, "wmax", "allowable"
        ),
    ),
    "Force tables": (
        text("match", "Patterns that pick the member's rows; else its id"),
        choice(
            "direction",
            "Local axis of the shell along which a strip's bars run; else both",
            ("1", "2", "x", "y"),
            None,
        ),
        choice(
            "axis", "Axis of the frame's or pier's moment that bends the section", ("major", "minor"), None
        ),
    ),
    "Measurements": (
        number("measured_width", "Measured crack width, for `calibrate`", (0, 10), _LENGTH),
        number("measured_spacing", "Measured crack spacing, for `calibrate`", (10, 5000), _LENGTH),
        text("series", "Test series, for `calibrate`"),
    ),
    "Review": (
        text("checker", "Who reviewed the row"),
        text("decision", "accepted, query or rejected; it never changes a status"),
        text("comment", "The checker's comment"),
        text("review_stamp", "Written by crackcli: the inputs on which the decision was made"),
    ),
}

FIELDS: dict[str, Field] = {field.name: field for group in FIELD_GROUPS.values() for field in group}
SHELL_BARS = ("bottom_x", "bottom_y", "top_x", "top_y")
SHELL_FORCES = ("nx", "ny", "nxy", "mx", "my", "mxy")
FORCES = ("moment", "minor_moment", "axial", "steel_stress", *SHELL_FORCES)
# The other fields in whose cell a field's value may have been written.
WRITTEN_IN = {
    **dict.fromkeys(("width", "height", "diameter"), ("size",)),
    "bottom": ("each_face", "near_face", "bars", "top"),
    "top": ("each_face", "far_face", "bars", "bottom"),
    **{inner: (face,) for face, layers in LAYERS.items() for inner in layers[1:]},
}
# For each field with a sign: what crackcli takes as positive, then the opposite.
SIGNS = {
    **dict.fromkeys(("moment", "mx", "my"), ("sagging", "hogging")),
    **dict.fromkeys(("axial", "nx", "ny"), ("tension", "compression")),
    "temperature_change": ("warming", "cooling"),
}


@lru_cache(maxsize=4096)
def squeeze(name: str) -> str:
    """A name without its letter case, spaces and punctuation, for matching."""
    return re.sub(r"[\W_]", "", name.casefold())


_BY_SPELLING = {squeeze(name): field for field in FIELDS.values() for name in (field.name, *field.aliases)}


def find_field(name: str) -> Field | None:
    """The field with this name or alias."""
    return _BY_SPELLING.get(squeeze(name))
