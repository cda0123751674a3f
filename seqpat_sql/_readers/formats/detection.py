"""Decide a file's format, and hand the file to that format's reader."""

import importlib
import os
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import BinaryIO

from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import COLUMN_OPTIONS, FORMATS, KeyedSequence, Options
from seqpat_sql._readers.sources.archives import unzipped
from seqpat_sql._readers.sources.decoding import preview
from seqpat_sql._readers.sources.source import Source, open_source

_BINARY_FORMAT_OF_SIGNATURE = {b"PK\x03\x04": "xlsx", b"PAR1\x15": "parquet"}
_REFUSAL_OF_SIGNATURE = {
    b"\xd0\xcf\x11\xe0": "is an old .xls workbook or has a password; save it as plain .xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "is compressed with Zstandard; pipe it through zstdcat",
    b"%PDF-": "is a PDF document; export the data as CSV",
}
_EXTENSIONS_OF_FORMAT = {
    "csv": (".csv", ".tsv", ".tab", ".psv"),
    "spmf": (".spmf",),
    "xes": (".xes",),
    "fasta": (".fasta", ".fa", ".fna", ".faa", ".ffn", ".frn", ".fas"),
    "jsonl": (".jsonl", ".ndjson", ".json"),
    "xlsx": (".xlsx", ".xlsm"),
    "parquet": (".parquet", ".pq"),
}
_OPENING_OF_FORMAT = {
    "xes": r"<(\?xml|!--|!DOCTYPE|(\w+:)?log[\s>])",
    "fasta": r"(;.*\n\s*)*+>.*\n\s*([A-Za-z*>;-]|$)",
    "jsonl": r'\{\s*"|\[\s*["{\[]|\[[-\d, ]*\] *(\n|$)',
    # SPMF's own declarations, which may fill all that is in sight; or else a first sequence that
    # ends in -2, or that is too long for its end to be seen.
    "spmf": r"([#%@].*\n\s*)*?(?i:@ITEM\s*=[^=\n]+=|@CONVERTED_FROM_)"
    r"|([#%@].*\n\s*)*+(.*[ \t]-2[ \t]*(\n|$)|(\d+[ \t]+-1[ \t]+){100})",
}


def read_source(
    file: str | os.PathLike[str] | BinaryIO,
    options: Options,
    notes: Notes,
    on_progress: Callable[[int, int | None], None] | None,
) -> Iterator[KeyedSequence]:
    """The sequences of a file in any format. A file that gives none is an error."""
    with open_source(file, notes, on_progress) as outer, unzipped(outer) as source:
        input_format = _choose_format(source, options)
        if foreign := options.foreign_to(input_format):
            raise notes.error(
                f"{', '.join(foreign)} cannot be used with the {input_format} format; "
                "if the file has another format, give --input-format"
            )
        if options.input_format is None:
            inner = f"{quoted(source.name)} " if source.is_unzipped else ""
            notes.tell(f"read {inner}as {input_format}")
        reader = importlib.import_module(f"{__package__}.{input_format}")
        found = False
        for sequence in reader.read(source, options):
            found = True
            yield sequence
        notes.report_tallies()
        if not found:
            raise notes.error("holds no events")


def _choose_format(source: Source, options: Options) -> str:
    if not source.head:
        raise source.notes.error("is empty")
    for signature, refusal in _REFUSAL_OF_SIGNATURE.items():
        if source.head.startswith(signature):
            raise source.notes.error(refusal)
    for signature, binary_format in _BINARY_FORMAT_OF_SIGNATURE.items():
        if source.head.startswith(signature):
            if options.input_format not in (None, binary_format):
                raise source.notes.error(
                    f"looks like {binary_format}, not {options.input_format}; "
                    "leave out --input-format"
                )
            return binary_format
    named = options.input_format or _format_of_name(source.name)
    if named in _BINARY_FORMAT_OF_SIGNATURE.values():
        raise source.notes.error(
            f"does not start as {named} files do; if it has another format, give --input-format"
        )
    text = preview(source, options.encoding)
    return named or _format_of_text(text, options)


def _format_of_name(file_name: str) -> str | None:
    name = re.sub(r"\.(gz|gzip|bz2|xz)$", "", file_name.lower())
    return next((f for f in FORMATS if name.endswith(_EXTENSIONS_OF_FORMAT.get(f, ()))), None)


def _format_of_text(text: str, options: Options) -> str:
    opening = text.lstrip()
    for input_format, pattern in _OPENING_OF_FORMAT.items():
        if re.match(pattern, opening):
            return input_format
    if _has_itemsets(opening):
        return "spmf"
    if not re.search(r"[,;\t|]", text) and not options.delimiter:
        # A table of one column has no delimiter, so only its header can show what it is.
        has_header = opening.partition("\n")[0].strip(' "') in options.item
        return "csv" if has_header else "lines"

    from seqpat_sql._readers.formats.delimiters import looks_like_table

    return "csv" if options.given(COLUMN_OPTIONS) or looks_like_table(text, options) else "lines"


def _has_itemsets(text: str) -> bool:
    """Whether every line is itemsets that end in -1, as in SPMF files written with no -2."""
    whole_lines = text.split("\n")[:-1] or [text]  # The last may be cut short.
    found = False
    for tokens in map(str.split, whole_lines):
        if not tokens or tokens[0][0] in "#%@":
            continue
        # In a plain list of numbers, -1 also comes first, or twice running.
        if tokens[-1] not in ("-1", "-2") or ("-1", "-1") in pairwise(["-1", *tokens]):
            return False
        # A table's last column may be all -1, but then only that one is.
        found = found or len(tokens) == 2 or "-1" in tokens[:-1]
    return found
