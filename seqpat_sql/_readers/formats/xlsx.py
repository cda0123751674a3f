"""Excel workbooks: one sheet with a header and one event a row."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from seqpat_sql._errors import NotFoundError
from seqpat_sql._readers.cells import cell_text, cell_texts
from seqpat_sql._readers.columns.names import matches, role_of
from seqpat_sql._readers.formats.grid import Block, filled_rows, read_under_header
from seqpat_sql._readers.formats.header import TOP_ROWS, find_header
from seqpat_sql._readers.notes import Notes, listed, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.source import Source

_BATCH_ROWS = 1000
_MAX_ROWS = 1_048_576
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
# How a workbook writes a control character, and a text that would pass for one.
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff])_")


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

        def blocks() -> Iterator[Block]:
            yield from _blocks(sheet, notes)
            source.report_share(1)

        with _guarded(notes):
            merges = _Merges(sheet, options)
        yield from read_under_header(blocks(), options, notes, fill=merges.filled)


class _Merges:
    """Gives each row of a merged cell the value that the workbook keeps only in the first."""

    def __init__(self, sheet: Any, options: Options) -> None:
        from openpyxl.utils import column_index_from_string

        self._options = options
        self._last_rows: dict[int, dict[int, int]] = {}  # By first row, and then by column.
        self._open: dict[int, tuple[int, object]] = {}  # By column, the last row and the value.
        # A read-only sheet has no list of its merged cells, which come after all its rows.
        with sheet._get_source() as xml:
            tail = b""
            while chunk := xml.read(1 << 20):
                for column, first, last in _MERGE.findall(tail + chunk):
                    place = column_index_from_string(column.decode()) - 1
                    self._last_rows.setdefault(int(first), {})[place] = int(last)
                tail = chunk[-100:]

    def filled(self, block: Block, names: list[str]) -> Block:
        if not self._last_rows:
            return block
        # An item that is merged over several rows is still one event.
        items = {place for name in self._options.item for place in matches(name, names)}
        if not items and not self._options.wide:
            items = {place for place, name in enumerate(names) if role_of(name) == "item"}
        rows = []
        for number, own in zip(block.lines, block.rows, strict=True):
            cells = [*own, *[None] * (len(names) - len(own))]
            for place, (last, value) in self._open.items():
                if number <= last and any(map(cell_text, own)):
                    cells[place] = value
            for place, last in self._last_rows.get(number, {}).items():
                if place < len(names) and place not in items:
                    self._open[place] = (last, cells[place])
            rows.append(cells)
        return Block(block.lines, rows)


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
        if top := list(islice(filled_rows(_blocks(sheet, notes)), TOP_ROWS)):
            scores[sheet] = find_header([cell_texts(cells) for _, cells in top], options)[1]
    if not scores:
        raise notes.error("holds no events")
    candidates = [sheet for sheet, score in scores.items() if score >= min(max(scores.values()), 2)]
    if len(candidates) > 1:
        raise notes.error(
            f"the events could be on any of the sheets {listed(s.title for s in candidates)}; "
            "choose with --sheet"
        )
    return candidates[0]


def _blocks(sheet: Any, notes: Notes) -> Iterator[Block]:
    sheet.reset_dimensions()  # Some programs state a size that leaves rows out.
    rows = enumerate(sheet.iter_rows(), 1)
    while True:
        with _guarded(notes):
            batch = [(n, [_value(cell) for cell in row]) for n, row in islice(rows, _BATCH_ROWS)]
        if not batch:
            return
        if batch[-1][0] > _MAX_ROWS:  # openpyxl would fill any gap with blank rows, without end.
            raise notes.error(f"is damaged, since a sheet has at most {_MAX_ROWS:,} rows")
        yield Block.of(batch)


def _value(cell: Any) -> object:
    if cell.data_type == "e":  # #N/A and its like stand for no value.
        return None
    # The number 7 in the format 000 is the 007 that the user sees.
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    if isinstance(cell.value, str) and "_x00" in cell.value:
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), cell.value)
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
