"""The sheets that are crackcli's own: the summary, past reviews and the hidden record."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, zip_longest
from pathlib import Path

import numpy as np

from crackcli.assess.member_verdicts import MemberVerdicts, member_verdicts
from crackcli.assess.results import Results
from crackcli.core.columns import Coded, grouped
from crackcli.core.problems import Place, listed
from crackcli.core.units import System
from crackcli.core.verdicts import Status
from crackcli.formats.cells import Cell
from crackcli.formats.ooxml import printing
from crackcli.formats.ooxml import view as layout
from crackcli.formats.ooxml.markup import Area
from crackcli.formats.ooxml.styles import Style
from crackcli.formats.ooxml.worksheet import Worksheet
from crackcli.report.numbers import counted
from crackcli.schedule.annotations import OwnSheet, Record, ResultColumn, as_flags
from crackcli.schedule.document import ColumnUse
from crackcli.version import __version__
from crackcli.workbook import looks
from crackcli.workbook.past import COPY, PAST_HEADERS, PastReview
from crackcli.workbook.result_columns import result_columns_for
from crackcli.workbook.reviews import Reviews

WORST_MEMBERS = 25
_MOST_LINES = 20
_MOST_UNACCOUNTED = 200
_WIDTHS = (10, 11, 13, 13, 16, 44)
_UNITS = {System.SI: "SI: mm, MPa, kN, kNm", System.US: "US: in, ksi, kip, kip-ft"}
_MEANINGS = {
    Status.PASS: "Within the limit",
    Status.WARN: "Nothing is over the limit, but the check may be unsafe or incomplete",
    Status.FAIL: "Over the limit, steel past yield, or a cracked face without bars",
    Status.ERROR: "Not checked: bad input, or the method does not apply",
}
_DISCLAIMER = (
    "crackcli aids an engineer's judgement and does not replace it. A decision never changes a status."
)


class _Page:
    """A sheet that is written from the top down."""

    def __init__(self, sheet: Worksheet, widths: Sequence[float], title: str, mark: OwnSheet) -> None:
        self.sheet, self.widths, self.row = sheet, widths, 0
        for column, width in enumerate(widths, 1):
            layout.size_column(sheet, column, width)
        layout.view(sheet).set("showGridLines", "0")
        self.cells((title, looks.TITLE))
        self.cells((mark.value, looks.SMALL_PRINT))
        self.row += 1

    def cells(self, *cells: tuple[Cell, Style]) -> None:
        self.row += 1
        for column, (value, style) in enumerate(cells, 1):
            self.sheet.put(self.row, column, value, style)

    def line(self, *cells: tuple[Cell, Style], text: str, style: Style = looks.PROSE) -> None:
        """Some cells, and a text across the rest of the page."""
        rest = self.widths[len(cells) :]
        self.cells(*cells, (text, style), *[(None, style)] * (len(rest) - 1))
        layout.merge(self.sheet, Area(self.row, len(cells) + 1, self.row, len(self.widths)))
        self.sheet.heights[self.row] = looks.height_for(text, sum(rest))

    def heading(self, text: str) -> None:
        self.row += 1
        self.cells((text, looks.HEADING))

    def listing(self, heading: str, lines: Sequence[tuple[str, str]], most: int = _MOST_LINES) -> None:
        if lines:
            self.heading(heading)
        for label, text in lines[:most]:
            self.line((label, looks.LABEL), text=text)
        if len(lines) > most:
            self.cells((f"and {len(lines) - most:,} more", looks.SMALL_PRINT))


def write_summary(sheet: Worksheet, results: Results, reviews: Reviews, scope: str | None) -> None:
    """Fill the Summary sheet. `scope` says which rows the workbook leaves out, if any."""
    document, forces = results.schedule.document, results.schedule.force_rows
    exports = forces.sha256 if forces else {}
    members = member_verdicts(results)
    names = (results.schedule.column(name).take(members.peak[:WORST_MEMBERS]) for name in ("id", "case"))
    uses = results.schedule.column_uses
    below = [[use.header for use in uses], [use.read_as for use in uses]]
    widths = [
        max(14, looks.width_for("", filter(None, [*each.tolist(), *more]), 30))
        for each, more in zip(names, below, strict=True)
    ]
    page = _Page(sheet, (*widths, *_WIDTHS), "Crack assessment", OwnSheet.SUMMARY)
    unaccounted = [(problem.code.replace("-", " "), str(problem)) for problem in results.unaccounted]
    incomplete = f"Incomplete: {counted(len(unaccounted), 'input is', 'inputs are')} unaccounted"
    facts = [
        ("Project", document.project),
        ("Input file", document.path.name),
        ("SHA-256", document.sha256),
        *(("Forces", f"{Path(file).name}, SHA-256 {digest}") for file, digest in exports.items()),
        ("Settings", as_flags(document.settings)),
        ("Units", _UNITS[results.units]),
        ("Program", f"crackcli {__version__}"),
        ("Date", datetime.date.today().isoformat()),
        ("Scope", scope),
        ("Coverage", f"{incomplete}, and listed below" if unaccounted else None),
    ]
    for label, text in facts:
        if text:
            page.line((label, looks.LABEL), text=text)
    _counts(page, results)
    page.listing("Problems outside any row", [("error", str(error)) for error in results.errors])
    page.listing("Unaccounted: given, and neither used nor ignored", unaccounted, _MOST_UNACCOUNTED)
    _worst_members(page, members)
    page.listing("Review", _review_counts(reviews))
    page.listing("Open reviews", _open_reviews(results))
    page.listing("Notes", _notes(members))
    _column_uses(page, uses)
    page.row += 1
    page.cells((_DISCLAIMER, looks.SMALL_PRINT))
    printing.fit_to_page(sheet, looks.paper_size(results.units))


def _column_uses(page: _Page, uses: Sequence[ColumnUse]) -> None:
    left = looks.HEADER._replace(align="left")
    for source, of_sheet in groupby(uses, lambda use: Place(Path(use.place.file).name, use.place.sheet)):
        page.heading(f"Columns of {source}")
        page.line(
            *((title, left) for title in ("Header", "Read as", "Cell", "Unit")),
            text="Positive is",
            style=left,
        )
        for use in of_sheet:
            texts = (use.header, use.read_as, use.place.cell, use.unit)
            page.line(*((text, looks.PROSE) for text in texts), text=use.sign or "")
            page.sheet.heights[page.row] = max(
                map(looks.height_for, (text or "" for text in texts), page.widths)
            )


def _counts(page: _Page, results: Results) -> None:
    page.heading("Verdicts")
    right, left = (looks.HEADER._replace(align=side) for side in ("right", "left"))
    page.line(("Verdict", looks.HEADER), ("Members", right), ("Checks", right), text="Meaning", style=left)
    members = np.bincount(results.status[results.governing], minlength=len(Status)).tolist()
    count = looks.NUMBER._replace(number_format="#,##0")
    for status in Status:
        numbers = (members[status], count), (results.summary[status.word], count)
        page.line((status.word, looks.status_style(status)), *numbers, text=_MEANINGS[status])
    total = count._replace(bold=True)
    numbers = (results.summary["members"], total), (results.summary["checks"], total)
    page.line(("total", total._replace(align="center")), *numbers, text="A member counts by its worst case")


def _worst_members(page: _Page, members: MemberVerdicts) -> None:
    results, count, members = members.results, len(members), members[:WORST_MEMBERS]
    rows = members.peak
    page.heading(
        "Members, worst first" if count == len(rows) else f"The worst {len(rows)} of {count:,} members"
    )
    reasons = {at: reason for at, reason in enumerate(members.reasons()) if reason}
    columns = result_columns_for(_with_member_verdicts(members), rows, reasons, named_limits=True)
    shown = {
        "Verdict": ResultColumn.STATUS,
        "Utilisation": ResultColumn.UTILISATION,
        "Value": ResultColumn.VALUE,
        "Limit": ResultColumn.LIMIT,
        "Method": ResultColumn.METHOD,
        "Reason": ResultColumn.REASON,
    }
    sides = ("left", "left", "center", "right", "right", "right", "left", "left")
    headers = zip(("Member", "Case", *shown), sides, strict=True)
    page.cells(*((header, looks.HEADER._replace(align=side)) for header, side in headers))
    page.sheet.heights[page.row] = looks.height_for("", 1)
    sheet_rows = page.row + 1 + np.arange(len(rows))
    for number, name in enumerate(("id", "case"), 1):
        texts = results.schedule.column(name).take(rows).tolist()
        page.sheet.put_strip(sheet_rows, number, texts, columns[ResultColumn.REASON].styles)
        looks.fit_rows(page.sheet, enumerate(texts, page.row + 1), page.widths[number - 1] - 3)
    looks.fit_rows(page.sheet, ((page.row + 1 + at, text) for at, text in reasons.items()), page.widths[-1])
    for number, column in enumerate(map(columns.__getitem__, shown.values()), 3):
        page.sheet.put_strip(sheet_rows, number, column.values, column.styles)
    page.row += len(rows)
    layout.allow_numbers_as_text(page.sheet, Area(1, 1, page.row, 2))


def _with_member_verdicts(members: MemberVerdicts) -> Results:
    """The results, with each member's status and figures in the row at its peak."""
    results = members.results
    status, value, utilisation = results.status.copy(), results.value.copy(), results.utilisation.copy()
    status[members.peak] = members.status
    blank = members.peak[~members.has_figures]
    value[blank] = utilisation[blank] = np.nan
    return replace(results, status=status, value=value, utilisation=utilisation)


def _review_counts(reviews: Reviews) -> list[tuple[str, str]]:
    decided = [review for review in reviews.by_row.values() if review.decision]
    counts = Counter(str(review.decision) for review in decided).most_common()
    lines = [(decision, counted(count, "row")) for decision, count in counts]
    if stale := sum(review.stale for review in decided):
        lines.append(("stale", f"{counted(stale, 'row')} of these, which must be decided again"))
    if reviews.past:
        lines.append(
            (
                "past",
                f"{counted(len(reviews.past), 'row')} no longer in the schedule, kept on their own sheet",
            )
        )
    return lines


def _open_reviews(results: Results) -> list[tuple[str, str]]:
    ids, cases = results.schedule.column("id"), results.schedule.column("case")
    lines = []
    for row, review in sorted(results.reviews.items()):
        if review.is_open or review.stale:
            verdict = f"{review.decision or 'comment'}{' (stale)' * review.stale}"
            parts = (cases[row], verdict, review.checker)
            lines.append(
                (ids[row] or "", ": ".join(filter(None, (", ".join(filter(None, parts)), review.comment))))
            )
    return lines


def _notes(members: MemberVerdicts) -> list[tuple[str, str]]:
    by_message = grouped((one.message, one.rows) for one in members.findings() if one.status is Status.PASS)
    ids, lines = members.results.schedule.column("id"), []
    for message, parts in by_message.items():
        rows = np.concatenate(parts)
        named = np.flatnonzero(np.bincount(ids.codes[rows])).tolist()
        lines.append((counted(len(rows), "row"), f"{message}: {listed(ids.values[code] for code in named)}"))
    return lines


def write_past_reviews(sheet: Worksheet, past: Sequence[PastReview], units: System) -> None:
    page = _Page(sheet, (17, 18, 14, 12, 70), "Past reviews", OwnSheet.PAST_REVIEWS)
    layout.size_column(sheet, len(PAST_HEADERS), 12, hidden=True)
    page.cells(*((header, looks.REVIEW_HEADER._replace(align="left")) for header in PAST_HEADERS))
    rows = page.row + 1 + np.arange(len(past))
    for number, cells in enumerate(zip(*past, strict=True), 1):
        style = looks.TEXT if number == len(PAST_HEADERS) else looks.PROSE
        sheet.put_strip(rows, number, cells, Coded.filled(style, len(rows)))
        if style.wrap:
            looks.fit_rows(sheet, enumerate(cells, page.row + 1), page.widths[number - 1])
    printing.fit_to_page(sheet, looks.paper_size(units))


def write_record(sheet: Worksheet, record: Record, copies: Sequence[PastReview]) -> None:
    lines = [*record.rows(), *((COPY, *copy) for copy in copies)]
    rows = 1 + np.arange(len(lines))
    for column, cells in enumerate(zip_longest(*lines), 1):
        sheet.put_strip(rows, column, cells, Coded.filled(Style(number_format="@"), len(rows)))
    for column, width in enumerate((12, 24, 60), 1):
        layout.size_column(sheet, column, width)
