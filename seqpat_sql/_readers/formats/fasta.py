"""FASTA: each record is a sequence of letters, under the first word of its header."""

import re
from collections.abc import Iterator

from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source

_NOT_A_RESIDUE = re.compile(r"[^A-Za-z*.\-]")

Record = tuple[int, str, list[str]]  # The header's line, the header and the letters.


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each record in upper case. Python keeps one copy of each one-letter string."""
    return named_records(_records(source, options), source.notes)


def named_records(records: Iterator[Record], notes: Notes) -> Iterator[KeyedSequence]:
    """Each record's letters, under the first word of its header."""
    line_of_name: dict[str, int] = {}
    for number, header, letters in records:
        if not letters:
            notes.tally("skipped {count} record{s} with no letters", number)
        elif not header:
            yield None, letters
        else:
            name = notes.check_key(header.split(maxsplit=1)[0], number)
            if line_of_name.setdefault(name, number) != number:
                raise notes.error(
                    f"the name {quoted(name)} is also on line {line_of_name[name]}; "
                    "the first word of each header must be unique",
                    number,
                )
            yield name, letters


def letters_of(line: str, number: int, notes: Notes) -> str:
    """A line's letters in upper case."""
    notes.check_length(len(line), "the line", number)
    if not (line.isascii() and line.isalpha()):
        line = "".join(line.split())
        if stray := _NOT_A_RESIDUE.search(line):
            raise notes.error(f"{quoted(stray[0])} is not a letter, '*', '-' or '.'", number)
    return line.upper()


def _records(source: Source, options: Options) -> Iterator[Record]:
    header_line, header = 0, ""
    letters: list[str] = []
    for number, padded in enumerate(text_lines(source, options.encoding), 1):
        line = padded.strip()
        if not line or line[0] == ";":
            continue
        if line[0] == ">":
            if header_line:
                yield header_line, header, letters
            header_line, header, letters = number, line[1:].strip(), []
            continue
        if not header_line:
            raise source.notes.error(
                "a FASTA record starts with a '>' line; "
                "if the file has another format, give --input-format",
                number,
            )
        source.notes.check_length(len(letters) + len(line), "the record", header_line)
        letters += letters_of(line, number, source.notes)
    if header_line:
        yield header_line, header, letters
