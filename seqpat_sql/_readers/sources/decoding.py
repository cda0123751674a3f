"""Turn a source's bytes into text, with every line break made a line feed."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import is_text_encoding
from seqpat_sql._readers.sources.source import Source

MAX_LINE_CHARACTERS = 250_000_000

# The mark of little-endian UTF-32 starts with that of UTF-16, so it is tried first.
_ENCODING_OF_MARK = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
# Escape is left out, since logs hold colour codes.
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x19]")
_DOS_END_OF_FILE = "\x1a"


class PartCount(Counter[str | None]):
    """Counts the separators of a line as it arrives, so that it is refused before it is split."""

    def __init__(self, notes: Notes, delimiter: str | None) -> None:
        self._notes = notes
        self._marks = {None, ",", delimiter}  # None stands for white space.
        self._ends_in_word = False

    def add(self, text: str, line: int) -> None:
        for mark in self._marks if text else ():
            if mark:
                self[mark] += text.count(mark)
            else:
                self[mark] += len(text.split()) - (self._ends_in_word and not text[0].isspace())
                self._ends_in_word = not text[-1].isspace()
        self._notes.check_length(max(self.values(), default=0), "the line", line)

    def clear(self) -> None:
        super().clear()
        self._ends_in_word = False


def preview(source: Source, encoding: str | None) -> str:
    """The start of the text, good enough to detect a format by. Binary content is refused."""
    text = source.head.decode(_known_encoding(source.head, encoding) or "utf-8", "replace")
    if len(_CONTROL_CHARACTER.findall(text)) > max(1, len(text) // 50):
        raise source.notes.error(
            "is not text, a workbook or a Parquet file; if it is text, give its --encoding"
        )
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def text_lines(
    source: Source, encoding: str | None, delimiter: str | None = None, *, lenient: bool = False
) -> Iterator[str]:
    """Every line, without its line break."""
    return chain.from_iterable(line_blocks(source, encoding, delimiter, lenient=lenient))


def line_blocks(
    source: Source, encoding: str | None, delimiter: str | None = None, *, lenient: bool = False
) -> Iterator[list[str]]:
    """The same, many at a time."""
    lines_read = 0
    unfinished: list[str] = []
    unfinished_length = 0
    parts = PartCount(source.notes, delimiter)
    for text in text_chunks(source, encoding, lenient=lenient):
        *lines, rest = text.split("\n")
        if unfinished_length + len(lines[0] if lines else rest) > MAX_LINE_CHARACTERS:
            raise source.notes.error(
                f"the line is longer than the limit of {MAX_LINE_CHARACTERS:,} characters",
                lines_read + 1,
                LimitExceededError,
            )
        if lines:
            parts.add(lines[0], lines_read + 1)
            parts.clear()
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished, unfinished_length = [], 0
            lines_read += len(lines)
            yield lines
        parts.add(rest, lines_read + 1)
        unfinished.append(rest)
        unfinished_length += len(rest)
    if last := "".join(unfinished).rstrip(_DOS_END_OF_FILE):
        yield [last]


def text_chunks(source: Source, encoding: str | None, *, lenient: bool = False) -> Iterator[str]:
    """The text in pieces. An unmarked encoding is decided at the first byte that is not ASCII.

    If `lenient`, bytes that it does not have become U+FFFD.
    """
    errors = "replace" if lenient else "strict"
    encoding = _known_encoding(source.head, encoding)
    decoder = codecs.getincrementaldecoder(encoding)(errors) if encoding else None
    line_breaks = io.IncrementalNewlineDecoder(None, translate=True)
    line = 1
    chunks = source.chunks()
    at_end = False
    while not at_end:
        chunk = next(chunks, b"")
        at_end = not chunk
        if decoder is None and not chunk.isascii():
            chunk += next(chunks, b"")  # The telling byte may be the last of its chunk.
            encoding = _detect_encoding(chunk, line, source.notes, lenient)
            decoder = codecs.getincrementaldecoder(encoding)(errors)
        try:
            text = decoder.decode(chunk, at_end) if decoder else chunk.decode("ascii")
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].decode(str(encoding), "replace").count("\n")
            raise source.notes.error(
                f"the text is not valid {encoding}; repair it, or give the file's --encoding", line
            ) from None
        # Files joined end to end have byte-order marks in the middle too.
        text = line_breaks.decode(text.replace("\ufeff", ""), at_end)
        line += text.count("\n")
        yield text


def _known_encoding(head: bytes, given: str | None) -> str | None:
    """The encoding that the file marks, that the caller gave, or that the first bytes show."""
    for mark, encoding in _ENCODING_OF_MARK.items():
        if head.startswith(mark):
            return encoding
    wide = _unmarked_wide_encoding(head[:4096])
    if given:
        name = codecs.lookup(given).name
        return (wide or f"{name}-le") if name in ("utf-16", "utf-32") else given
    if declaration := _XML_DECLARATION.match(head):
        declared = declaration[1].decode()
        # Editors save a file in another encoding and leave "UTF-8" or "UTF-16" in its first line.
        if is_text_encoding(declared) and not declared.lower().startswith("utf"):
            return declared
    return wide


def _unmarked_wide_encoding(head: bytes) -> str | None:
    """Spaces, digits and line breaks leave zero bytes on one side of each UTF-16 or -32 unit."""
    zeros = [head[offset::4].count(0) for offset in range(4)]
    units = len(head) // 4
    if zeros[2] == zeros[3] == units > 4 * zeros[0]:
        return "utf-32-le"
    if zeros[0] == zeros[1] == units > 4 * zeros[3]:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > max(1, units // 5, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _detect_encoding(chunk: bytes, first_line: int, notes: Notes, lenient: bool) -> str:
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(chunk)
    invalid = as_utf8.count("\ufffd") - chunk.count("\ufffd".encode())
    valid = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - invalid
    # Text in a code page seldom passes for UTF-8, so this is UTF-8, whole or damaged.
    if valid and valid >= invalid:
        return "utf-8"

    from seqpat_sql._readers.sources.code_pages import guess_code_page

    lines = [pair for pair in enumerate(chunk.splitlines(), first_line) if not pair[1].isascii()]
    line, content = lines[0]
    encoding = guess_code_page(b"\n".join(content for _, content in lines))
    if encoding is None and lenient:
        return "utf-8"
    if encoding is None:
        raise notes.error("the text is not UTF-8 or a known code page; give its --encoding", line)
    words = re.split(r"[ \t,;]", content.decode(encoding, "replace"))
    example = next((word for word in words if not word.isascii()), "")
    notes.warn(
        f"not UTF-8, so read as {encoding}, which gives {quoted(example)} on line {line}; "
        "if that is wrong, give --encoding"
    )
    return encoding
