"""FASTQ: each read is a sequence of letters, as in FASTA. Its qualities are not kept."""

from collections.abc import Iterator

from seqpat_sql._readers.formats.fasta import Record, letters_of, named_records
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each read in upper case, under the first word of its header."""
    return named_records(_records(source, options), source.notes)


def _records(source: Source, options: Options) -> Iterator[Record]:
    notes = source.notes
    lines = enumerate(map(str.strip, text_lines(source, options.encoding)), 1)
    for header_line, header in lines:
        if not header:
            continue
        if header[0] != "@":
            raise notes.error("a FASTQ record starts with an '@' line", header_line)
        letters: list[str] = []
        for number, line in lines:
            if line.startswith("+"):
                break
            letters += letters_of(line, number, notes)
        else:
            raise notes.error("the record has no '+' line; the file is cut short", header_line)
        # A line of qualities may start with @ or +, so only their number shows where they end.
        qualities = 0
        while qualities < len(letters) and (following := next(lines, None)):
            qualities += len(following[1])
        if qualities != len(letters):
            raise notes.error("the record does not have one quality for each letter", header_line)
        yield header_line, header[1:].strip(), letters
