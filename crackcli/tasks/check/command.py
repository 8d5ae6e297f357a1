"""`crackcli check`: its flags, and what it does with them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from crackcli import workbook
from crackcli.assess import check
from crackcli.assess.results import Results
from crackcli.assess.selection import nothing_matches
from crackcli.core.problems import CrackcliError, refusal
from crackcli.formats.writing import Snapshot, refuse_inputs, same_file, snapshot, write_file
from crackcli.project.parts import Part
from crackcli.project.shared_inputs import without_shared_unused
from crackcli.report.progress import Progress
from crackcli.report.terminal import MOST_ROWS
from crackcli.tasks import flags
from crackcli.tasks.check.printing import CheckFormat, print_run
from crackcli.tasks.check.run import Run
from crackcli.tasks.check.schedule_files import expanded, without_outputs
from crackcli.tasks.exits import exit_for, exit_if_incomplete
from crackcli.tasks.loading import Loader
from crackcli.tasks.reading import Reading, reads_schedule


@reads_schedule
def command(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Schedules or project files: .yaml .yml .json .xlsx .xlsm .xls .ods .csv .tsv",
        ),
    ],
    output_format: Annotated[CheckFormat, flags.FORMAT] = "table",
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="BOOK", help="The workbook to write; else STEM.checked.xlsx."),
    ] = None,
    no_workbook: Annotated[bool, typer.Option("--no-workbook", help="Write no workbook.")] = False,
    report: Annotated[
        Path | None,
        typer.Option(
            "--report", metavar="FILE.html", help="Write a report with the working, to read or print."
        ),
    ] = None,
    calcs: Annotated[
        Path | None,
        typer.Option(
            "--calcs", metavar="FILE.xlsx", help="Write calculation sheets with live Excel formulas."
        ),
    ] = None,
    baseline: Annotated[
        Path | None,
        typer.Option(
            "--baseline",
            metavar="FILE",
            help="Exit 1 only for what is worse than in this baseline, or JSON results.",
        ),
    ] = None,
    save_baseline: Annotated[
        Path | None,
        typer.Option("--save-baseline", metavar="FILE", help="Save this run as a compact baseline."),
    ] = None,
    show_columns: Annotated[
        bool,
        typer.Option("--show-columns", help="Show the field, unit and sign that each column was read as."),
    ] = False,
    everything: flags.AllFlag = False,
    strict: flags.StrictFlag = False,
    require_complete: flags.RequireCompleteFlag = False,
    exit_zero: flags.ExitZeroFlag = False,
    *,
    reading: Reading,
) -> None:
    """Check schedules, and flag the members that crack too wide.

    Exits 0 if nothing fails, 1 if something does, and 2 if anything could not be checked or written.
    """
    run, files = Run(), expanded(files)
    if not (no_workbook or output):
        files, run.notices = without_outputs(files)
    calcs_seen = snapshot(calcs) if calcs else Snapshot()
    baseline_seen = snapshot(save_baseline) if save_baseline else Snapshot()
    with Progress() as progress:
        with noting_refusal(run):
            if output and (no_workbook or len(files) > 1):
                raise flags.bad_flag(
                    "--output names one workbook, so it goes with one FILE and without --no-workbook"
                )
            flags.check_report_name(report)
            if calcs and calcs.suffix.lower() != ".xlsx":
                raise flags.bad_flag(f"--calcs writes a workbook, so '{calcs}' must end in .xlsx")
            check_files(files, reading.loader, output, not no_workbook, run, progress)
        inputs = (*files, *run.inputs, *(reading.force_files or ()))
        if save_baseline:
            with noting_refusal(run):
                from crackcli.tasks.check.baseline_files import refuse_as_baseline, write_baseline

                progress.stage(f"Writing {save_baseline.name}")
                refuse_as_baseline(save_baseline, baseline, inputs, (*run.written, report, calcs))
                write_baseline(save_baseline, baseline_seen, run)
        if baseline:
            with noting_refusal(run):
                from crackcli.tasks.check.baseline_files import compare_with

                compare_with(baseline, run, reading.patterns, strict, progress)
        if calcs and calcs.suffix.lower() == ".xlsx":
            with noting_refusal(run):
                from crackcli.tasks.check.calcs_file import write_calcs_file

                progress.stage(f"Writing {calcs.name}")
                write_calcs_file(calcs, calcs_seen, (*inputs, *filter(None, [baseline])), run, everything)
        if report and flags.is_page(report):
            with noting_refusal(run):
                from crackcli.tasks.check.report_page import report_page

                progress.stage(f"Writing {report.name}")
                page = report_page(run.files, run.errors, everything, run.unaccounted, run.changes, baseline)
                write_file(report, page)
                run.written.append(report)
    most = None if everything else MOST_ROWS
    print_run(run, output_format, most, strict, require_complete, show_columns)
    if require_complete:
        exit_if_incomplete(run.unaccounted)
    exit_for(run.verdict, strict=strict, exit_zero=exit_zero)


@contextmanager
def noting_refusal(run: Run) -> Iterator[None]:
    """Record a refusal among the run's errors, so that the rest of the run goes on."""
    try:
        yield
    except CrackcliError as refused:
        run.errors += refused.problems


def check_files(
    files: Sequence[Path], loader: Loader, output: Path | None, write: bool, run: Run, progress: Progress
) -> None:
    """Check each schedule of these files. With `write`, save its workbook to `output`, or else beside it."""
    if write:
        # Now, as a workbook that was opened ahead may still be loading.
        import crackcli.workbook.checked  # noqa: F401

    parts: list[Part] = []
    for path in files:
        with noting_refusal(run):
            parts += loader.parts(path)
    run.inputs += (path for part in parts for path in part.inputs)
    books = {part: output or part.output or workbook.output_path(part.path) for part in parts}
    if output and len(list(filter(loader.is_named, parts))) > 1:
        raise flags.bad_flag(
            "--output names one workbook, and the project has several schedules; give each entry its own output"
        )
    seen = {part: snapshot(book) if write else Snapshot() for part, book in books.items()}
    progress.stage(
        "Reading the forces" if loader.exports or any(part.exports for part in parts) else "Reading"
    )
    loaded = loader.read(parts, run.errors, lambda part: progress.stage(f"Reading {part.path.name}"))
    loader.release_forces()
    checked: dict[Part, Results] = {}
    for part, schedule in loaded:
        with noting_refusal(run):
            progress.stage(f"Checking {part.path.name}", len(schedule))
            checked[part] = workbook.with_reviews(check(schedule, progress.advance), books[part])
    for part, results in zip(checked, without_shared_unused(list(checked.values())), strict=True):
        run.files.append(results)
        run.errors += results.errors
        run.notices += results.schedule.notices
        if write:
            with noting_refusal(run):
                progress.stage(f"Writing {books[part].name}")
                _write_workbook(part, results, books[part], seen[part], run)
    if len(parts) > 1:
        run.notices, run.errors = list(dict.fromkeys(run.notices)), list(dict.fromkeys(run.errors))
    if loader.only and not run.files and not run.errors:
        raise nothing_matches(loader.only)


def _write_workbook(part: Part, results: Results, book: Path, seen: Snapshot, run: Run) -> None:
    from crackcli.workbook.checked import write_checked

    if any(same_file(book, written) for written in run.written):
        advice = "give its entry an output" if part.entries else "check this one by itself, with --output"
        raise refusal("cannot-write", f"{book} was just written for another file; {advice}", part.path)
    # A checked workbook may be its own input, but never another schedule's.
    others = list(run.inputs)
    others.remove(part.path)
    refuse_inputs(book, others)
    run.notices += write_checked(results, book, seen)
    run.written.append(book)
