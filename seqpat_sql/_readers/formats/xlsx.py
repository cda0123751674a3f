"""Excel workbooks: one sheet with a header and one event a row."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from seqpat_sql._errors import NotFoundError
from seqpat_sql._readers.formats.header import find_header, read_under_header, top_rows
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.source import Source
from seqpat_sql._readers.tables.cells import Rows, cell_text

_BATCH_ROWS = 1000


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The sequences of the named sheet, or of the only one that looks like an event table."""
    notes = source.notes
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise notes.error("reading a workbook needs: pip install 'seqpat-sql[xlsx]'") from None
    file = source.seekable_file()
    with _guarded(notes):
        workbook = load_workbook(file, read_only=True, data_only=True, keep_links=False)
    notes.unit = "row"
    with closing(workbook):
        sheet = _choose_sheet(workbook.worksheets, options, notes)
        if len(workbook.worksheets) > 1:
            notes.tell(f"sheet {quoted(sheet.title)}")

        def rows() -> Rows:
            yield from _rows(sheet, notes)
            source.report_share(1)

        yield from read_under_header(rows(), options, notes)


def _choose_sheet(sheets: list[Any], options: Options, notes: Notes) -> Any:
    if options.sheet is not None:
        for sheet in sheets:
            if sheet.title.strip().casefold() == options.sheet.strip().casefold():
                return sheet
        raise notes.error(
            f"no sheet is called {quoted(options.sheet)}; "
            f"give --sheet one of {listed(sheet.title for sheet in sheets)}",
            kind=NotFoundError,
        )
    scores = {}
    for sheet in [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets:
        if top := top_rows(_rows(sheet, notes)):
            texts = [[cell_text(cell) for cell in cells] for _, cells in top]
            scores[sheet] = find_header(texts, options)[1]
    if not scores:
        raise notes.error("holds no events")
    candidates = [sheet for sheet, score in scores.items() if score >= min(max(scores.values()), 2)]
    if len(candidates) > 1:
        raise notes.error(
            f"the events could be on any of the sheets {listed(s.title for s in candidates)}; "
            "choose with --sheet"
        )
    return candidates[0]


def _rows(sheet: Any, notes: Notes) -> Rows:
    sheet.reset_dimensions()  # Some programs state a size that leaves rows out.
    rows = enumerate(sheet.iter_rows(), 1)
    while True:
        with _guarded(notes):
            batch = [(n, [_value(cell) for cell in row]) for n, row in islice(rows, _BATCH_ROWS)]
        if not batch:
            return
        yield from batch


def _value(cell: Any) -> object:
    if cell.data_type == "e":  # #N/A and its like stand for no value.
        return None
    # The number 7 in the format 000 is the 007 that the user sees.
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    return cell.value


@contextmanager
def _guarded(notes: Notes) -> Iterator[None]:
    """openpyxl warns of styles that do not matter here, and fails in many ways on damage."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:
        raise notes.error(
            f"cannot be read as an .xlsx workbook ({quoted(error)}); save it again as .xlsx"
        ) from None
