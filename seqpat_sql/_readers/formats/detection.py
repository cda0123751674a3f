"""Decide a file's format."""

import re
from itertools import pairwise

from seqpat_sql._readers.formats.refusals import refusal_of_bytes, refusal_of_text
from seqpat_sql._readers.options import FORMATS, TABLE_OPTIONS, Options
from seqpat_sql._readers.sources.decoding import preview
from seqpat_sql._readers.sources.source import Source

_BINARY_FORMAT_OF_SIGNATURE = {b"PK\x03\x04": "xlsx", b"PAR1\x15": "parquet"}
_EXTENSIONS_OF_FORMAT = {
    "csv": (".csv", ".tsv", ".tab", ".psv"),
    "spmf": (".spmf",),
    "xes": (".xes",),
    "fasta": (".fasta", ".fa", ".fna", ".faa", ".ffn", ".frn", ".fas"),
    "fastq": (".fastq", ".fq"),
    "jsonl": (".jsonl", ".ndjson", ".json"),
    "xlsx": (".xlsx", ".xlsm"),
    "parquet": (".parquet", ".pq"),
}
_OPENING_OF_FORMAT = {
    "xes": r"<(\?xml|!--|!DOCTYPE|(\w+:)?log[\s>])",
    "fasta": r"(;.*\n\s*)*+>.*\n\s*([A-Za-z*>;-]|$)",
    "fastq": r"@.*\n([A-Za-z*.-]++ *\n)++\+.*\n\S",
    "jsonl": r'\{\s*"|\[\s*["{\[]|\[[-\d, ]*\] *(\n|$)',
    # SPMF's own declarations, which may fill all that is in sight; or else a first sequence that
    # ends in -2, or that is too long for its end to be seen.
    "spmf": r"([#%@].*\n\s*)*?(?i:@ITEM\s*=[^=\n]+=|@CONVERTED_FROM_)"
    r"|([#%@].*\n\s*)*+(.*[ \t]-2[ \t]*(\n|$)|(\d+[ \t]+-1[ \t]+){100})",
}
# An array of objects or of arrays, or a first line that does not end a value.
_JSON_DOCUMENT = re.compile(r"\s*+(\[\s*[\[{]|.*[^\]}\s][ \t]*\n)")


def choose_format(source: Source, options: Options) -> str:
    """The format that was given, or else that of the name, or else that of the content."""
    if not source.head:
        raise source.notes.error("is empty")
    if refusal := refusal_of_bytes(source.head):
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
    if options.input_format:
        return options.input_format
    if refusal := refusal_of_text(text):
        raise source.notes.error(refusal)
    found = named or _format_of_text(text, options)
    return "json" if found == "jsonl" and _JSON_DOCUMENT.match(text) else found


def _format_of_name(file_name: str) -> str | None:
    name = re.sub(r"\.(gz|gzip|bz2|xz)$", "", file_name.lower())
    return next((f for f in FORMATS if name.endswith(_EXTENSIONS_OF_FORMAT.get(f, ()))), None)


def _format_of_text(text: str, options: Options) -> str:
    opening = text.lstrip()
    # These options say that the caller means to split the lines.
    if not (options.delimiter or options.no_header) and re.search(r'\]\s+"|(?i:#Fields:)', opening):
        from seqpat_sql._readers.formats.weblog import is_weblog

        if is_weblog(opening):
            return "weblog"
    for input_format, pattern in _OPENING_OF_FORMAT.items():
        if re.match(pattern, opening):
            return input_format
    if _has_itemsets(opening):
        return "spmf"
    if options.no_header:
        return "csv"
    is_undelimited = not re.search(r"[,;\t|]", text) and not options.delimiter
    if is_undelimited and not (options.given(TABLE_OPTIONS) or opening.startswith('"')):
        return "lines"

    from seqpat_sql._readers.formats.delimiters import is_spaced_table, looks_like_table

    if is_spaced_table(text, options):
        return "csv"
    if is_undelimited:
        # A table of one column has no delimiter, so only its header can show what it is.
        return "csv" if opening.partition("\n")[0].strip(' "') in options.item else "lines"
    return "csv" if options.given(TABLE_OPTIONS) or looks_like_table(text, options) else "lines"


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
