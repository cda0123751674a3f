"""FASTA: each record is a sequence of letters, under the first word of its header."""

import re
from collections.abc import Iterator

from seqpat_sql._readers.notes import quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_lines
from seqpat_sql._readers.sources.source import Source

_NOT_A_RESIDUE = re.compile(r"[^A-Za-z*.\-]")


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each record in upper case. Python keeps one copy of each one-letter string."""
    notes = source.notes
    line_of_name: dict[str, int] = {}
    for number, header, letters in _records(source, options):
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


def _records(source: Source, options: Options) -> Iterator[tuple[int, str, list[str]]]:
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
        if not (line.isascii() and line.isalpha()):
            line = "".join(line.split())
            if stray := _NOT_A_RESIDUE.search(line):
                raise source.notes.error(
                    f"{quoted(stray[0])} is not a letter, '*', '-' or '.'", number
                )
        letters += line.upper()
    if header_line:
        yield header_line, header, letters
