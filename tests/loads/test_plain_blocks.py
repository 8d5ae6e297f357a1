"""Blocks of CSV that are cut into columns on arrays give just what the same rows give when read one by one."""

import random

import numpy as np
import pytest

import crackcli
from crackcli.core import rows_read
from crackcli.core.problems import CrackcliError
from crackcli.formats import blocks, csv_grid, plain_csv
from crackcli.loads import scan
from tests.loads.exports import BEAM, SIGNS, beam, beams, joined, saved

ODD_NUMBERS = (
    "", " ", "nan", "inf", "-inf", "1e400", "1e20", "n/a", "#REF!", "1,5", "1.250", "1,250", "1 250", " 7 ",
    "\t7", "7\xa0", "\x1c7", "−4", "1_0", "0x10", "1d3", "+.5", "5.", "-0", "1e-3", "٣", "12>>", "5 kN", '"7"', '" 7"',
    '"7,5"', "-", ".", "1.2.3", "1-2", "--1", "-.5", "007",
)  # fmt: skip
ODD_LABELS = (
    "", " ", " B1", "B1 ", "b1", '"B1"', ' "B1"', '" B1"', '"B,1"', '"B;1"', '"B\n1"', '"B\r\n1"', '"B""1"', 'B"1',
    '""', "#B1", "Bälken 1", "梁1", "B\u20281", "B\x0c1", "B\x851", "B1.5", "B1234567", "B1 of the long west wing",
    "B" * 300, "in kN", "Max",
)  # fmt: skip
BROKEN = ('"B1', '"B1"x', '"B1" ')


def messy_export(draw):
    """The bytes of an export with a few flaws, so that plain blocks lie between the doubtful ones."""
    delimiter, quote = draw.choice(",,;\t|"), draw.choice(["", "", '"'])
    mark = "," if (delimiter != "," or quote) and draw.random() < 0.5 else "."
    title, header, units = beams()
    extra = draw.choice([[], [], ["Remark"], ["Mz"]])
    rows = [title, header + extra, units]
    if draw.random() < 0.3:
        rows[:2] = [[*header[:1], "Member", "x-no", "Case", *header[4:], *extra]]
    head, ending, fills_down = list(rows), [""] * (draw.random() < 0.2), draw.random() < 0.1
    for at in range(60):
        forces = (round(draw.uniform(-90, 90), draw.choice([2, 12])) for _ in range(2))
        label = "" if fills_down and at % 20 else f"B{at // 20 + 1}"
        row = beam(*forces, label=label, case=f"SLS{at // 5 % 4}", station=at % 5 / 4)
        row += [draw.choice([0, 0, 0, -2.5, ""]) if at > 30 else ""] * len(extra)
        rows.append([quote + str(cell).replace(".", mark) + quote for cell in row] + ending)
    for _ in range(draw.randrange(5)):
        at = draw.randrange(4, len(rows))
        row, column = rows[at], draw.randrange(13)
        flaws = (
            [[*row[:column], draw.choice(ODD_NUMBERS if column > 5 else ODD_LABELS), *row[column + 1 :]]],
            [[*row[:column], draw.choice(BROKEN), *row[column + 1 :]]],
            [row[:column]], [[*row, draw.choice(["", "5"])]], [[*row[:-1], "5"]], [[], row], [[""] * len(row)],
            [["Page 2"], row], [*head, row], [head[-2], row], [[f" {cell}" for cell in row]],
        )  # fmt: skip
        rows[at : at + 1] = draw.choices(flaws, [20, 0.5, *[1] * 9])[0]
    line_end = draw.choice(["\n", "\r\n", "\r\n", "\r"])
    text = "".join(delimiter.join(row) + line_end for row in rows)
    text = (
        f"sep={delimiter}{line_end}" * (draw.random() < 0.1)
        + text[: draw.choice([None, None, None, -2, -20])]
    )
    return text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), errors="replace")


def outcome(path):
    """All that was read, and all that is said of it."""
    members = [BEAM | {"id": f"B{number}"} for number in (1, 2, 3)]
    try:
        schedule = joined(path, *members, **SIGNS)
    except CrackcliError as error:
        return error.problems
    rows = schedule.force_rows.export.rows
    return (
        rows.row.tolist(),
        rows.faults.tolist(),
        {name: (column.codes.tolist(), column.values) for name, column in rows.labels.items()},
        {name: column.tobytes() for name, column in rows.values.items()},
        schedule.errors,
        schedule.notices,
        {finding: np.flatnonzero(where).tolist() for finding, where in schedule.findings.items()},
        crackcli.check(schedule).status.tolist(),
    )


@pytest.fixture
def cuts(monkeypatch):
    """Makes blocks and chunks small, and gathers whether each block was plain."""
    made, cut = [], plain_csv.cut

    def counted(*arguments):
        made.append(cut(*arguments))
        return made[-1]

    monkeypatch.setattr(scan, "_FIRST_BLOCK_ROWS", 4)
    monkeypatch.setattr(scan, "_BLOCK_ROWS", 6)
    monkeypatch.setattr(csv_grid, "_CHUNK_CHARACTERS", 200)
    monkeypatch.setattr(plain_csv, "cut", counted)
    return made


def careful_outcome(path):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_csv, "cut", lambda *_: None)
        patch.setattr(csv_grid, "_CHUNK_CHARACTERS", 1 << 20)
        return outcome(path)


def test_messy_files_read_alike_either_way(cuts):
    for seed in range(30):
        path = saved(messy_export(random.Random(seed)))
        assert outcome(path) == careful_outcome(path), seed
    assert sum(map(bool, cuts)) > 100
    assert cuts.count(None) > 15


@pytest.mark.parametrize("decimal_comma", [False, True])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_each_odd_cell_is_handed_back_or_read_as_csv_reads_it(delimiter, decimal_comma):
    plain = 0
    for cell in (*ODD_NUMBERS, *ODD_LABELS, *BROKEN):
        for row in (["B1", cell], [cell, "5"]):
            content = f"B2{delimiter}3\n{delimiter.join(row)}\n".encode()
            block = plain_csv.cut(content, 2, 2, delimiter, decimal_comma)
            if block:
                plain += 1
                careful = blocks.Block(block.rows, decimal_comma)
                assert block.coded(0).tolist() == careful.cells(0), cell
                assert block.numbers(1).tobytes() == careful.numbers(1).tobytes(), cell
    assert plain > 40


def test_numbers_are_rounded_to_the_last_bit_as_float_rounds_them():
    draw = random.Random(1)
    cells = [
        f"{draw.uniform(-1, 1) * 10 ** draw.randrange(18):.{draw.randrange(18)}f}" for _ in range(20_000)
    ]
    block = plain_csv.cut("".join(f"B1,{cell}\n" for cell in cells).encode(), len(cells), 2, ",", False)
    assert block.numbers(1).tobytes() == np.array(list(map(float, cells))).tobytes()


def test_a_listener_is_told_how_far_reading_has_come(cuts):
    told = []
    listening = rows_read.listener.set(told.append)
    try:
        joined(beams(*(beam(50, station=at) for at in range(20))))
    finally:
        rows_read.listener.reset(listening)
    assert told[-4:] == [7, 13, 19, 23]
