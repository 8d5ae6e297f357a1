"""The sheets that python-calamine loads, as grids with what their surveys add."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import chain
from typing import TYPE_CHECKING, cast

from crackcli.core.meanwhile import meanwhile
from crackcli.core.problems import CrackcliError, refusal
from crackcli.formats.grid import Grid, Merge, Row, Survey
from crackcli.formats.ooxml import package
from crackcli.formats.size_limits import MAX_CELLS_OF_SPARSE_SHEET, check_extent

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

    _Loaded = tuple[Survey, CalamineSheet]


@contextmanager
def refusing_damage(file: str) -> Iterator[None]:
    """Damage shows as any exception of zipfile, zlib, olefile or calamine, or as a Rust panic."""
    try:
        yield
    except (CrackcliError, KeyboardInterrupt, SystemExit, GeneratorExit, ImportError):
        raise
    except package.PackageError as error:
        raise refusal("damaged-file", f"the file cannot be read as a workbook: {error}", file) from error
    except BaseException as error:
        message = f"the workbook is damaged or truncated ({error}); get a fresh copy, or save it again"
        raise refusal("damaged-file", message, file) from error


class CalamineSheets:
    """A workbook's worksheets. Each is surveyed first, as calamine would exhaust the memory on one too large."""

    def __init__(self, file: str, workbook: CalamineWorkbook, survey_of: Callable[[str], Survey]) -> None:
        from python_calamine import SheetTypeEnum, SheetVisibleEnum

        self._file, self._workbook, self._survey_of = file, workbook, survey_of
        sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.hidden = frozenset(sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible)
        self._loaded_ahead: Callable[[], dict[str, _Loaded]] = dict

    def read(self, name: str) -> Grid:
        """Raises CrackcliError."""
        with refusing_damage(self._file):
            ahead = self._loaded_ahead()
            survey, sheet = ahead.pop(name) if name in ahead else self._load(name, self._survey(name))
            merges = survey.merges or [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
        return Grid(
            self._file,
            name,
            _rows(self._file, sheet, survey),
            survey.hidden_rows,
            merges,
            totals_rows=survey.totals_rows,
            format_words=survey.format_words,
        )

    def load_meanwhile(self) -> None:
        """Start loading the sheets on another core, as many as take little memory. Raises CrackcliError."""
        surveys, cells = {}, 0
        with refusing_damage(self._file):
            for name in self.names:
                survey = self._survey(name)
                if (cells := cells + survey.rows * survey.columns) > MAX_CELLS_OF_SPARSE_SHEET:
                    break
                surveys[name] = survey
        self._loaded_ahead = meanwhile(self._load_all, surveys)

    def _load_all(self, surveys: Mapping[str, Survey]) -> dict[str, _Loaded]:
        loaded = {}
        # If a damaged sheet is wanted, `read` meets the damage again and reports it.
        with suppress(CrackcliError), refusing_damage(self._file):
            for name, survey in surveys.items():
                loaded[name] = self._load(name, survey)
        return loaded

    def _survey(self, name: str) -> Survey:
        survey = self._survey_of(name)
        check_extent(self._file, name, survey.rows, survey.columns, survey.filled)
        return survey

    def _load(self, name: str, survey: Survey) -> _Loaded:
        return survey, self._workbook.get_sheet_by_name(name)


def _rows(file: str, sheet: CalamineSheet, survey: Survey) -> Iterator[Row]:
    """The rows from A1, with the cells that calamine gives as blanks but are not."""
    with refusing_damage(file):
        rows = cast("Iterator[Row]", sheet.iter_rows() if sheet.start else iter(()))
        margin: Row = [""] * (sheet.start[1] if sheet.start else 0)
        count = sheet.end[0] + 1 if sheet.end else 0
        beyond: Iterator[Row] = ([] for _ in range(count, max(survey.unreadable, default=0) + 1))
        for index, row in enumerate(chain(rows, beyond)):
            cells = margin + row if margin else row
            if index in survey.unreadable:
                for column, unreadable in survey.unreadable[index].items():
                    cells.extend([""] * (column + 1 - len(cells)))
                    cells[column] = unreadable
            yield cells
