"""One sequence a line, its items separated by white space or by a given delimiter."""

import re
from collections.abc import Iterator
from itertools import groupby

from seqpat_sql._readers.columns.names import is_distinctive, role_of
from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source

_LINES_JUDGED = 200
_ITEMS_JUDGED = 50
_TIME = re.compile(r"\W?(\d{4}-\d\d-\d\d|\d\d?[/.]\w{1,3}[/.]\d{4}|\d\d:\d\d:|1\d{9}(\d{3})*\b)")


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each line that is not blank, with no key."""
    shared = SharedItems(source.notes)
    delimiter = None if options.delimiter == " " else options.delimiter
    top: list[list[str]] = []
    has_pair = False
    for number, line in enumerate(text_lines(source, options.encoding, delimiter), 1):
        if delimiter is None:
            texts = line.split()
        else:
            # Spreadsheets pad short rows with delimiters; those at the end are not items.
            cells = line.rstrip(delimiter + " \t").split(delimiter)
            texts = [text for cell in cells if (text := cell.strip())]
            for _ in range(len(cells) - len(texts) if texts else 0):
                source.notes.tally("skipped {count} empty item{s}", number)
        if texts:
            if len(top) < _LINES_JUDGED:
                top.append(texts[:_ITEMS_JUDGED])
            has_pair = has_pair or len(texts) > 1
            yield None, shared.of(texts, number)
    if len(top) > 1:
        _check_reading(top, has_pair, options, source.notes)


def _check_reading(top: list[list[str]], has_pair: bool, options: Options, notes: Notes) -> None:
    has_header = _has_header(top)
    if not has_pair:
        advice = (
            f"--item {quoted(top[0][0])}"
            if role_of(top[0][0]) or has_header
            else "--no-header --item 1"
        )
        notes.warn(
            "every line has just one item, so no item follows another. If the lines are the "
            f"events of one sequence, give --input-format csv {advice}. If a line holds several "
            "items, say what separates them with --delimiter"
        )
    elif sign := "the first line names columns" if has_header else _sign_of_table(top, options):
        advice = "" if has_header else " --no-header, and the numbers of the columns"
        delimiter = options.delimiter or " "
        notes.warn(
            f"each line was read as a sequence, but this looks like a table, since {sign}. "
            f"If so, give --input-format csv --delimiter {delimiter!r}{advice}"
        )


def _has_header(top: list[list[str]]) -> bool:
    header, *body = top
    roles = set(map(role_of, header)) - {""}
    # Unlike items, the names in a header do not come again.
    return (
        (len(roles) > 1 or any(map(is_distinctive, header)))
        and sum(len(row) >= len(header) for row in body) >= 0.9 * len(body)
        and set(header).isdisjoint(item for row in body for item in row)
    )


def _sign_of_table(top: list[list[str]], options: Options) -> str | None:
    """What suggests that the first lines are rows, each of one event."""
    columns = list(zip(*top, strict=False))
    timed = [column for column in columns if all(map(_TIME.match, column[1:]))]
    if timed and len(timed) < len(columns):
        return f"the lines hold times, such as {quoted(timed[0][-1])}"
    if options.input_format or len(top) < 4 or len(set(map(len, top))) > 1 or len(columns) < 2:
        return None
    firsts = columns[0]
    if (
        1 < len(set(firsts)) == len(list(groupby(firsts))) <= len(top) / 2
        and all(re.search(r"\d", first) for first in firsts)
        and set(firsts).isdisjoint(columns[1])
    ):
        return f"the lines are equally long, and start with what may be a key, {quoted(firsts[0])}"
    return None
