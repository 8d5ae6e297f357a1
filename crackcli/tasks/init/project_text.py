"""The project file that `init --from` writes for someone's spreadsheet."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from crackcli.core.fields import SIGNS, squeeze
from crackcli.core.problems import CrackcliError, listed, refusal
from crackcli.core.units import System, parse_unit
from crackcli.formats.grid import text_of
from crackcli.formats.headings import by_position
from crackcli.project.entries import UNSETTLED, relative_path
from crackcli.schedule.document import Settings
from crackcli.schedule.files import read_document
from crackcli.schedule.sheets.names import BARS, STRUCTURAL
from crackcli.tasks.init.guesses import Certainty, Guess, guesses
from crackcli.tasks.init.sums import service_sums
from crackcli.tasks.init.survey import UNCOMBINED, SheetTable, Survey

_OPENING = f"""\
# Settle each value that starts with {UNSETTLED}: remove the {UNSETTLED} to accept the guess, or write what is right.
# Nothing is checked until then. Read the other lines too. The manual's page on schedules lists the fields."""
# What every check needs: the fields that can give it, and examples in SI and in US units.
_NEEDED = {
    "method": ((), "ec2-2004; `crackcli methods` lists them", "aci-224; `crackcli methods` lists them"),
    "concrete": (("fcu",), "C30/37", "4000 psi"),
    "cover": (
        ("bar_points",),
        "30: clear cover to the outermost steel",
        "1.5: clear cover to the outermost steel",
    ),
    "exposure": (
        ("limit",),
        "XC3; or replace this line by limit: 0.3",
        "humid; or replace this line by limit: 0.012",
    ),
}
_OPTIONAL = {
    "link": ("10", '"#3"', "links outside the main bars; else none"),
    "creep": ("2", "2", "under a sustained load, for the methods that use it"),
}
_MOST_SAMPLES = 3
_MOST_MEMBERS = 20
_WIDEST = 44


_Guessed = Sequence[tuple[SheetTable, Sequence[Guess]]]


class Line(NamedTuple):
    text: str
    remark: str = ""


class ProjectText(NamedTuple):
    """`unsettled` counts the values that the user must still give."""

    text: str
    unsettled: int


def project_text(found: Survey, project: Path, units: System | None) -> ProjectText:
    """Raises CrackcliError if the spreadsheet has no table."""
    guessed = [(table, guesses(table.columns)) for table in found.tables]
    tables = [(table, own) for table, own in guessed if table.is_known or _is_of_members(own)]
    tables = tables or ([] if found.forces else guessed)
    if not tables and not found.forces:
        message = "no table was found; one has a row of headers, and a row for each member below it"
        raise refusal("no-table", message, found.path)
    system = _system(found, units)
    file = _scalar(relative_path(found.path, project.parent))
    is_si = system is System.SI
    about = "mm, MPa, kN and kNm; or us" if is_si else "in, ksi, kip and kip-ft; or si"
    sheets = {table.sheet for table, _ in tables}
    others = [*found.other_sheets, *(table.sheet for table in found.tables if table.sheet not in sheets)]
    blocks = [
        [Line(f"units: {system.value}", f"numbers with no unit are in {about}")],
        list(_defaults(found, [own for _, own in tables], is_si)),
        list(_schedule(found, file, tables, others)) if tables else list(_members(found)),
        list(_forces(file, found)) if found.forces else [],
    ]
    lines = [line for block in blocks for line in block if not line.text.lstrip().startswith("#")]
    unsettled = sum(len(re.findall(r'[:,-] "\?[ "]', line.text)) for line in lines)
    text = "\n\n".join([_OPENING, *("\n".join(_aligned(block)) for block in blocks if block)])
    return ProjectText(text + "\n", unsettled)


def _is_of_members(own: Sequence[Guess]) -> bool:
    targets = {guess.target for guess in own}
    return bool(targets & BARS) or len(targets & STRUCTURAL) >= 3


def _questions(found: Survey, entries: Iterable[tuple[str, Guess]]) -> Iterator[Line]:
    """What a check will ask about the moments, once the guesses are accepted."""
    columns = {key: g.entry for key, g in entries if g.target and g.certainty is not Certainty.READ}
    document = found.document
    with suppress(CrackcliError):
        document = read_document(found.path, Settings(columns=columns)) if columns else document
    tables = document.tables if document else []
    problems = [
        each for table in tables for own in (table.problems, *table.entry_problems.values()) for each in own
    ]
    if any(problem.code == "unsigned-support" for problem in problems):
        remark = "hogging or sagging: what a support's moment with no sign is"
        yield Line(f'    support_moments: "{UNSETTLED}"', remark)
    found_sums = (re.search(r'--combine "\w+=(.*?)"', p.message) for p in problems if p.code == UNCOMBINED)
    if loads := [example[1].split("+") for example in found_sums if example]:
        yield Line(
            "    combine:", "how the parts of the load add up in service; a factor is written as 0.3*NAME"
        )
        for number, (terms, remark) in enumerate(service_sums(loads), 1):
            written = f"{UNSETTLED} SLS{number if number > 1 else ''}={'+'.join(terms)}"
            yield Line(f"      - {_scalar(written)}", remark)


def _system(found: Survey, units: System | None) -> System:
    written = (parse_unit(column.unit or "") for table in found.tables for column in table.columns)
    is_us = {unit.system for unit in written if unit and unit.system} == {System.US}
    return (found.document and found.document.units) or units or (System.US if is_us else System.SI)


def _defaults(found: Survey, tables: Sequence[Sequence[Guess]], is_si: bool) -> Iterator[Line]:
    document = found.document
    given = {*document.defaults, *document.settings.defaults} if document else set()
    if document:
        given |= {name for table in document.section_tables for name in table.columns}
        given |= {"method"} if document.settings.method else set()

    def is_lacking(*fields: str) -> bool:
        has = ({guess.target for guess in own} | given for own in tables or [[]])
        return any(present.isdisjoint(fields) for present in has)

    lines = [
        Line(f'  {name}: "{UNSETTLED}"', f"as in {si if is_si else us}")
        for name, (others, si, us) in _NEEDED.items()
        if is_lacking(name, *others)
    ]
    lines += [
        Line(f"  # {name}: {si if is_si else us}", about)
        for name, (si, us, about) in _OPTIONAL.items()
        if is_lacking(name)
    ]
    if lines:
        yield Line("defaults:", f"what {_plain(found.path.name)} does not say")
        yield from lines


def _schedule(found: Survey, file: str, tables: _Guessed, others: Sequence[str]) -> Iterator[Line]:
    yield Line("schedules:")
    yield Line(f"  - file: {file}")
    keyed = list(_keyed(tables))
    yield from _questions(found, (entry for _, entries in keyed for entry in entries))
    sheets = list(dict.fromkeys(table.sheet for table, _ in tables))
    if found.force_map:
        # Or a check would take the force table for one of members.
        remark = f"add {_plain(listed(others))} if members are there" if others else ""
        yield Line(f"    sheets: [{', '.join(map(_scalar, sheets))}]", remark)
    elif others:
        remark = f"remove the # if no members are on {_plain(listed(others))}"
        yield Line(f"    # sheets: [{', '.join(map(_scalar, sheets))}]", remark)
    yield Line("    map:", "a column with a # needs no entry")
    for caption, entries in keyed:
        yield from [Line(f"      # {caption}")] if caption else ()
        yield from (_column_line(key, guess) for key, guess in entries)


def _keyed(tables: _Guessed) -> Iterator[tuple[str, list[tuple[str, Guess]]]]:
    """Each table's caption, and its guesses by their keys in the map. Sheets that are alike share theirs."""
    sheets = list(dict.fromkeys(table.sheet for table, _ in tables))
    layouts = {tuple((g.column.heading.index, g.column.title, *g[1:]) for g in own) for _, own in tables}
    written: set[str] = set()
    for table, own in tables[: 1 if len(layouts) == 1 else None]:
        prefix = f"{table.sheet}!" if len(layouts) > 1 and len(sheets) > 1 else ""
        named = table.sheet if len(layouts) > 1 else listed(sheets)
        # A map names a column by its own header, without the headings over it.
        headers = [guess.column.title[-1] if guess.column.heading.text else "" for guess in own]
        squeezed = [header.casefold().replace(" ", "") for header in headers]
        beside = [
            g for other, its in tables if other.sheet == table.sheet and other is not table for g in its
        ]
        row = table.row - 1 if beside and len(layouts) > 1 else None
        entries = []
        for guess, header, plain in zip(own, headers, squeezed, strict=True):
            is_distinct = plain and squeezed.count(plain) == 1 and not _has_namesake(guess, beside)
            key = prefix + (header if is_distinct else by_position(guess.column.heading.index, row))
            entries += [] if key in written else [(key, guess)]
            written.add(key)
        yield f"Sheet {_plain(named)}, headers on row {table.row}" if table.sheet else "", entries


def _has_namesake(guess: Guess, others: Iterable[Guess]) -> bool:
    """Whether an entry by its header would also take a column that needs another."""
    header = squeeze(guess.column.title[-1])
    namesakes = (
        other
        for other in others
        if header in map(squeeze, (*other.column.title[-1:], other.column.heading.name))
    )
    return any((other.certainty, other.entry) != (guess.certainty, guess.entry) for other in namesakes)


def _column_line(key: str, guess: Guess) -> Line:
    heading = guess.column.heading
    values = list(dict.fromkeys(_plain(text_of(cell))[:20] for cell in guess.column.cells))
    samples = ", ".join(values[:_MOST_SAMPLES]) + (", ..." if values[_MOST_SAMPLES:] else "")
    unit = f" {heading.unit_below}" if heading.unit_below else ""
    title = " ".join(text for text in guess.column.title if text != key.rpartition("!")[2])
    remark = "; ".join(filter(None, (samples + unit + (f" ({title})" if title else ""), guess.remark)))
    if guess.certainty is Certainty.DOUBTFUL:
        return Line(f'      {_scalar(key)}: "{f"{UNSETTLED} {guess.entry}".strip()}"', _plain(remark))
    if guess.certainty is Certainty.IDLE:
        remark += "; not read, and unaccounted until the # is removed"
    mark = "" if guess.certainty is Certainty.SURE else "# "
    return Line(f"      {mark}{_scalar(key)}: {_scalar(guess.entry)}", _plain(remark))


def _members(found: Survey) -> Iterator[Line]:
    """An export has no sections, so its first labels stand as members to fill in."""
    objects = (each for forces in found.forces for each in forces.objects.values if each)
    labels = list(dict.fromkeys(filter(None, (each.label for each in objects))))
    more = f"; {len(labels) - _MOST_MEMBERS:,} more labels need one" if labels[_MOST_MEMBERS:] else ""
    yield Line("members:", f"bars as in 3H20; a slab or wall has no width{more}")
    blanks = ", ".join(f'{name}: "{UNSETTLED}"' for name in ("width", "height", "bottom", "top"))
    yield from (Line(f"  - {{id: {_scalar(label)}, {blanks}}}") for label in labels[:_MOST_MEMBERS])


def _forces(file: str, found: Survey) -> Iterator[Line]:
    cases = dict.fromkeys(
        case for forces in found.forces for case in forces.rows.label("case").tolist() if case
    )
    yield Line("forces:")
    yield Line(
        f"  - file: {file}", f"forces are on {_plain(listed(found.force_sheets))}" * any(found.force_sheets)
    )
    if cases:
        yield Line(
            f'    cases: "{UNSETTLED}"', f"a list of the service cases, among {_plain(listed(cases, 20))}"
        )
    if found.force_map:
        for force in ("axial", "moment"):
            remark = f"{' or '.join(SIGNS[force])}: which is positive in this table"
            yield Line(f'    {force}_positive: "{UNSETTLED}"', remark)
        yield Line("    map:")
        for header, (role, remark) in found.force_map.items():
            yield Line(f"      {_scalar(header)}: {_scalar(f'{UNSETTLED} {role}'.strip())}", remark)


def _plain(text: str) -> str:
    """The user's text on one line, so that it cannot leave its comment."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _scalar(text: str) -> str:
    is_plain = re.fullmatch(r"[^\W\d_][\w./!()-]*(?: [\w./!()-]+)*", text) and text.lower() not in _NOT_TEXT
    return text if is_plain else json.dumps(text, ensure_ascii=not text.isprintable())


_NOT_TEXT = ("null", "true", "false", "yes", "no", "on", "off")


def _aligned(lines: Sequence[Line]) -> Iterator[str]:
    width = min(max((len(line.text) for line in lines if line.remark), default=0), _WIDEST)
    return (f"{text:{width}}  # {remark}" if remark else text for text, remark in lines)
