"""Measures the figures of docs/speed.md. `python -m benchmarks workbook yaml` runs only those."""

from __future__ import annotations

import os
import platform
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import beams, force_rows, peer_script, timing
from crackcli import check, load

ROWS, FORCE_ROWS = 20_000, 1_000_000


class Row(NamedTuple):
    work: str
    ours: object
    against: str
    outcome: str


def workbook(folder: Path) -> Row:
    source, output = beams.write_workbook(folder / "beams.xlsx", ROWS), folder / "out.xlsx"
    widths = [peer_script.crack_width(beam)[1] for beam in beams.beams(ROWS)]
    # The script has no (7.14), for bars far apart, so those few rows differ.
    if np.isclose(check(load(source)).crack_width, widths, rtol=1e-6).mean() < 0.95:
        raise RuntimeError("the script and crackcli do not do the same work")
    ours, theirs = timing.median_pair(
        partial(timing.crackcli, "check", source, "-o", output, runs=1, removing=[output]),
        partial(timing.python, "-m", "benchmarks.peer_script", source, output, runs=1),
        5,
    )
    ratio = theirs.seconds / ours.seconds
    work, against = "20,000 rows, workbook to annotated workbook", f"openpyxl and structuralcodes: {theirs}"
    return Row(work, ours, against, f"{ratio:.1f} times faster")


def sections(folder: Path) -> Row:
    from benchmarks.sections import our_rate, peer_rate

    ours, theirs = our_rate(), peer_rate()
    work, against = (
        "1,000,000 checks with M and N, in memory",
        f"structuralcodes' solver: {theirs:,.0f} a second",
    )
    return Row(
        work,
        f"{ours:,.0f} a second",
        against,
        f"{ours / theirs:,.0f} times faster",
    )


def layered(folder: Path) -> Row:
    from benchmarks.layered import POINTS, rate

    ours, memory = rate(), timing.python("-m", "benchmarks.layered", runs=1)
    work = f"{POINTS:,} shell points under six forces, in memory"
    return Row(work, memory, "", f"{ours:,.0f} a second")


def yaml(folder: Path) -> Row:
    source = beams.write_yaml(folder / "beams.yaml", ROWS)
    ours = timing.crackcli("check", source, "--format", "json", "--no-workbook")
    script = "import sys, yaml; yaml.load(open(sys.argv[1], 'rb'), yaml.CSafeLoader)"
    theirs = timing.python("-c", script, source, runs=2)
    ratio = theirs.seconds / ours.seconds
    against = f"`yaml.load` with CSafeLoader: {theirs}"
    return Row("20,000 members, YAML to JSON", ours, against, f"{ratio:.1f} times faster")


def start(folder: Path) -> Row:
    example = timing.ROOT / "examples" / "schedule.yaml"
    ours, theirs = timing.median_pair(
        partial(timing.crackcli, "check", example, "--no-workbook", runs=1),
        partial(timing.python, "-c", "import numpy, typer, rich.table, yaml", runs=1),
        41,
    )
    ratio = ours.seconds / theirs.seconds
    work, against = "The example with `--no-workbook`", f"importing numpy, typer, rich.table, yaml: {theirs}"
    return Row(work, ours, against, f"{ratio:.2f} times the time")


def scaling(folder: Path) -> Row:
    output = folder / "out.xlsx"
    small, large = (
        timing.crackcli(
            "check", beams.write_workbook(folder / "beams.xlsx", rows), "-o", output, removing=[output]
        )
        for rows in (ROWS, 10 * ROWS)
    )
    ratio = large.seconds / small.seconds
    work = "200,000 rows, workbook to annotated workbook"
    return Row(work, large, f"20,000 rows: {small}", f"{ratio:.1f} times the time")


def forces(folder: Path) -> Row:
    members, export = force_rows.write_export(folder, FORCE_ROWS)
    bare = "import csv, sys\nfor row in csv.reader(open(sys.argv[1], newline='', encoding='utf-8')): pass"
    check = "check", members, "--forces", export, "--cases", "SLS*", "--no-workbook"
    ours, theirs = timing.median_pair(
        partial(timing.crackcli, *check, runs=1), partial(timing.python, "-c", bare, export, runs=1), 5
    )
    outcome = f"{ours.seconds / theirs.seconds:.1f} times the time"
    return Row("1,000,000 beam rows, CSV to table", ours, f"a bare pass of `csv.reader`: {theirs}", outcome)


def _tenfold(
    folder: Path, kind: str, write: Callable[[Path, int], tuple[Path, Path]], *flags: str
) -> list[Row]:
    """A million force rows to a workbook beside a tenth as many, from CSV and from .xlsx."""
    output, rows = folder / "out.xlsx", []
    inputs = [write(Path(tempfile.mkdtemp(dir=folder)), count) for count in (FORCE_ROWS // 10, FORCE_ROWS)]
    for form, saved in (("CSV", Path), (".xlsx", force_rows.as_workbook)):
        run_small, run_large = (
            partial(
                timing.crackcli,
                *("check", members, "--forces", saved(export), *flags, "-o", output),
                runs=1,
                removing=[output],
            )
            for members, export in inputs
        )
        # The machine's speed drifts during the long run, so the short one is timed on each side of it.
        before, large, after = run_small(), run_large(), run_small()
        small = before._replace(seconds=(before.seconds + after.seconds) / 2)
        work, ratio = f"1,000,000 rows of {kind}, {form} to a workbook", large.seconds / small.seconds
        rows.append(Row(work, large, f"100,000 rows: {small}", f"{ratio:.1f} times the time"))
    return rows


def beam_forces(folder: Path) -> list[Row]:
    return _tenfold(folder, "beams", force_rows.write_export, "--cases", "SLS*")


def shells(folder: Path) -> list[Row]:
    return _tenfold(folder, "shell envelopes on strips", force_rows.write_shell_envelopes, "--cases", "SLS*")


def shell_forces(folder: Path) -> list[Row]:
    write = partial(force_rows.write_shell_envelopes, as_strips=False)
    return _tenfold(folder, "shell envelopes on shells", write, "--cases", "SLS*")


def combinations(folder: Path) -> list[Row]:
    from benchmarks.load_cases import write_load_cases

    return _tenfold(folder, "load cases, combined", write_load_cases)


def growth(folder: Path) -> list[Row]:
    from benchmarks.growth import INPUTS

    rows = []
    for write, size in INPUTS.items():
        small, large = (
            timing.crackcli("check", *write(Path(tempfile.mkdtemp(dir=folder)), count), runs=1)
            for count in (size, 10 * size)
        )
        work, ratio = f"{write.__name__.replace('_', ' ')}: {10 * size:,}", large.seconds / small.seconds
        rows.append(Row(work.capitalize(), large, f"{size:,}: {small}", f"{ratio:.1f} times the time"))
    return rows


def baseline(folder: Path) -> list[Row]:
    from benchmarks.baselines import another_night

    (members, export), saved = force_rows.write_export(folder, FORCE_ROWS), folder / "last.baseline"
    check = "check", members, "--cases", "SLS*", "--no-workbook", "--strict", "--forces"
    saving = timing.crackcli(*check, export, "--save-baseline", saved, runs=1)
    size = saved.stat().st_size / FORCE_ROWS
    rows = [Row("1,000,000 beam rows to a baseline", saving, "", f"{size:.0f} bytes a check")]
    for night, forces in (
        ("nothing changed", export),
        ("every moment changed", another_night(export, "moments.csv", moment_factor=1.01)),
        ("the stations moved", another_night(export, "stations.csv", station_factor=1.01)),
    ):
        run = partial(timing.crackcli, *check, forces, runs=1)
        ours, plain = timing.median_pair(partial(run, "--baseline", saved), run, 3)
        ratio = ours.seconds / plain.seconds
        work = f"Against that baseline: {night}"
        rows.append(Row(work, ours, f"the plain run: {plain}", f"{ratio:.2f} times the time"))
    return rows


def json_baseline(folder: Path) -> Row:
    from benchmarks.baselines import write_json

    members, export = force_rows.write_export(folder, FORCE_ROWS)
    check = "check", members, "--forces", export, "--cases", "SLS*", "--no-workbook"
    saved = write_json(folder / "last.json", *check)
    plain, ours = timing.crackcli(*check, runs=1), timing.crackcli(*check, "--baseline", saved, runs=1)
    work, size = "1,000,000 beam rows against JSON results", f"{saved.stat().st_size / 1e9:.1f} GB of JSON"
    return Row(work, ours, f"the plain run: {plain}", size)


def maps(folder: Path) -> Row:
    from benchmarks.maps import ELEMENTS, browser_times, write_raft

    page, (members, export) = folder / "report.html", write_raft(folder)
    flags = "--forces", export, "--cases", "SLS", "--no-workbook", "--report", page
    ours, size = timing.crackcli("check", members, *flags, runs=1), page.stat().st_size / 1e6
    outcome = f"{size:.1f} MB of HTML; {browser_times(page)}"
    return Row(f"A map of {ELEMENTS:,} elements", ours, "", outcome)


def columns(folder: Path) -> Row:
    from benchmarks.columns import our_rate, peer_rate

    ours, peer = timing.median_pair(our_rate(), peer_rate(), 9)
    return Row(
        "Columns under N and two moments, in memory",
        f"{ours:,.0f} a second",
        f"structuralcodes: {peer:,.0f} a second",
        f"{ours / peer:,.0f} times",
    )


def panels(folder: Path) -> Row:
    from benchmarks.panels import panel_rate

    rate = panel_rate()
    return Row("`bazant-oh-panel`, everything on", f"{rate:,.0f} a second", "", "")


def suggest(folder: Path) -> Row:
    from benchmarks.failing_members import write_failing_schedule

    ours = timing.crackcli("suggest", write_failing_schedule(folder, 1000, 10), "--format", "json", runs=2)
    return Row("`suggest`, 1,000 members of 10 cases", ours, "", "")


def report(folder: Path) -> Row:
    source, page = beams.write_yaml(folder / "beams.yaml", ROWS), folder / "report.html"
    ours = timing.crackcli("check", source, "--no-workbook", "--report", page, runs=2)
    return Row(
        "20,000 members to a report of 500 sheets",
        ours,
        "",
        f"{page.stat().st_size / 1e6:.1f} MB of HTML",
    )


def finite_elements(folder: Path) -> Row:
    source = beams.write_yaml(folder / "beams.yaml", 1)
    ours = timing.crackcli("check", source, "--no-workbook", "--method", "murray-fe")
    many = beams.write_yaml(folder / "beams.yaml", 1000)
    outcome = (
        f"1,000 members: {timing.crackcli('check', many, '--no-workbook', '--method', 'murray-fe', runs=1)}"
    )
    return Row("`murray-fe`, one member", ours, "", outcome)


MEASURES: dict[str, Callable[[Path], Row | list[Row]]] = {
    measure.__name__: measure
    for measure in (
        workbook,
        sections,
        layered,
        yaml,
        start,
        scaling,
        forces,
        beam_forces,
        shells,
        shell_forces,
        combinations,
        growth,
        baseline,
        json_baseline,
        maps,
        columns,
        panels,
        suggest,
        report,
        finite_elements,
    )
}


def main(names: list[str]) -> None:
    if unknown := set(names) - MEASURES.keys():
        sys.exit(f"no benchmark is called {', '.join(sorted(unknown))}; there are {', '.join(MEASURES)}")
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n"
    )
    print("| Work | crackcli | Against | Outcome |\n|---|---|---|---|", flush=True)
    for name in names or MEASURES:
        with tempfile.TemporaryDirectory() as folder:
            measured = MEASURES[name](Path(folder))
        for cells in measured if isinstance(measured, list) else [measured]:
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
