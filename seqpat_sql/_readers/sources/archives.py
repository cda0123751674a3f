"""Tell a workbook from other ZIP archives, and open the one data file in those."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from seqpat_sql._readers.notes import listed, quoted
from seqpat_sql._readers.sources.source import Source

_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/]*$|Thumbs\.db$|desktop\.ini$)|/$")
_PAPERWORK = re.compile(r"(^|/)(readme|licen[cs]e|copying|citation)[^/]*$|\.(md|pdf)$", re.I)
_REFUSAL_OF_MEMBER = {
    "xl/workbook.bin": "is a binary .xlsb workbook; save it as .xlsx or CSV",
    "word/document.xml": "is a Word document; export the data as CSV",
    "ppt/presentation.xml": "is a PowerPoint presentation; export the data as CSV",
    "META-INF/manifest.xml": "is an OpenDocument file; save it as .xlsx or CSV",
    "Index/Document.iwa": "is a Numbers document; export it as .xlsx or CSV",
}


@contextmanager
def unzipped(source: Source) -> Iterator[Source]:
    """The data file in a ZIP archive. Any other source, a workbook included, is given back."""
    if not source.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield source
        return
    notes = source.notes
    try:
        archive = zipfile.ZipFile(source.seekable_file())
    except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError) as error:
        raise notes.error(
            f"cannot be read as a workbook or a ZIP archive ({quoted(error)}); "
            "it is damaged or cut short"
        ) from None
    with archive:
        entry = _data_file(archive, source)
        if entry is None:
            yield source
            return
        if source.is_unzipped:
            raise notes.error("holds another ZIP archive; unpack it first")
        if entry.flag_bits & 1:
            raise notes.error("has a password; unpack it first")
        try:
            file = archive.open(entry)
        except Exception as error:  # zipfile has several errors, and so has each decompressor.
            raise notes.error(f"cannot be unpacked: {quoted(error)}") from None
        with file, unzipped(source.inner(file, entry.filename, entry.file_size)) as inner:
            yield inner


def _data_file(archive: zipfile.ZipFile, source: Source) -> zipfile.ZipInfo | None:
    """The one file that holds data, or None if the archive is a workbook."""
    names = archive.namelist()
    for name, refusal in _REFUSAL_OF_MEMBER.items():
        if name in names:
            raise source.notes.error(refusal)
    if "[Content_Types].xml" in names:
        return None
    files = [entry for entry in archive.infolist() if not _CLUTTER.search(entry.filename)]
    files = [entry for entry in files if not _PAPERWORK.search(entry.filename)] or files
    if not files:
        raise source.notes.error("is a ZIP archive with no file in it")
    if len(files) > 1:
        raise source.notes.error(
            f"is a ZIP archive of several files, {listed(entry.filename for entry in files)}; "
            "unpack it, and name those to read"
        )
    return files[0]
