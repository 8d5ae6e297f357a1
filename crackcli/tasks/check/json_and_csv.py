"""The results of `check` as JSON and as CSV: one entry a check, unrounded."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import Any, BinaryIO

from crackcli.assess.results import Result
from crackcli.report.csv_results import RESULT_COLUMNS, write_rows
from crackcli.report.json_results import cell_json, problem_json, result_json, write_document
from crackcli.report.progress import Progress
from crackcli.tasks.check.column_tables import column_uses
from crackcli.tasks.check.run import Run

_PLACE = attrgetter("file", "sheet", "row")


@contextmanager
def _results(run: Run, stream: BinaryIO) -> Iterator[Iterator[Result]]:
    # A bar would be drawn over results that go to the same terminal.
    with Progress(is_wanted=not stream.isatty()) as progress:
        yield progress.counting("Writing the results", run, run.summary["checks"])


def write_json(stream: BinaryIO, run: Run, **more: Iterable[Any]) -> None:
    queries = sum(review.is_open for results in run.files for review in results.reviews.values())
    coverage = {"complete": run.is_complete, "unaccounted": list(map(problem_json, run.unaccounted))}
    head = {"summary": run.summary, "open_queries": queries, "coverage": coverage}
    columns = (
        {
            "header": header,
            "field": field,
            "unit": unit,
            "sign": sign,
            "position": position,
            **cell_json(place),
        }
        for place, header, field, unit, sign, position in column_uses(run.files)
    )
    read = {"notices": map(problem_json, run.notices), "columns": columns}
    with _results(run, stream) as checks:
        write_document(stream, run.units, run.errors, head, **read, **more, results=map(result_json, checks))


def write_csv(stream: BinaryIO, run: Run) -> None:
    header = (*RESULT_COLUMNS, "units", "reason", "warnings", "notes", "error", "file", "sheet", "row")
    force_header = ("force_file", "force_sheet", "force_row")
    columns, units = attrgetter(*RESULT_COLUMNS), run.units.value

    def row(result: Result) -> tuple[Any, ...]:
        return (
            *columns(result),
            units,
            result.reason,
            "; ".join(remark.message for remark in result.warnings),
            "; ".join(remark.message for remark in result.notes),
            "; ".join(map(str, result.problems)),
            *_PLACE(result.source),
            *(_PLACE(result.force_source.place) if result.force_source else (None,) * 3),
            result.zone,
        )

    with _results(run, stream) as checks:
        write_rows(stream, (*header, *force_header, "zone"), map(row, checks))
