"""One sequence a line, its items separated by white space or by a given delimiter."""

from collections.abc import Iterator

from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each line that is not blank, with no key."""
    shared = SharedItems(source.notes)
    delimiter = None if options.delimiter == " " else options.delimiter
    for number, line in enumerate(text_lines(source, options.encoding), 1):
        if delimiter is None:
            texts = line.split()
        else:
            # Spreadsheets pad short rows with delimiters; those at the end are not items.
            cells = line.rstrip(delimiter + " \t").split(delimiter)
            texts = [text for cell in cells if (text := cell.strip())]
            for _ in range(len(cells) - len(texts) if texts else 0):
                source.notes.tally("skipped {count} empty item{s}", number)
        if texts:
            yield None, shared.of(texts, number)
