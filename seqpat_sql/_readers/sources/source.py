"""The bytes of a path, a pipe or an open file, decompressed as they are read."""

import importlib
import io
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, BinaryIO

from seqpat_sql._errors import NotFoundError, SeqpatError
from seqpat_sql._readers.notes import Notes

CHUNK_BYTES = 1 << 18

_SIGNATURE_OF_MODULE = {
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh[1-9]1AY&SY",
    "lzma": rb"\xfd7zXZ\x00",
}


class Source:
    """A file's content. `head` is its first chunk, which detection may look at before reading."""

    def __init__(
        self,
        file: IO[bytes],
        notes: Notes,
        on_progress: Callable[[int, int | None], None] | None,
        cleanup: ExitStack,
    ) -> None:
        self.notes = notes
        self.name = notes.file_name  # Within an archive, the name that the file has there.
        self.is_unzipped = False
        self._seekable: IO[bytes] | None = None
        self._file = file
        self._on_progress = on_progress
        self._cleanup = cleanup
        self._size = _remaining_size(file)
        self._raw = _RawBytes(file, notes)
        self._content: _RawBytes | IO[bytes] = self._raw
        for module, signature in _SIGNATURE_OF_MODULE.items():
            if re.match(signature, self._raw.head):
                self._content = cleanup.enter_context(
                    importlib.import_module(module).open(self._raw)
                )
        self.head = self._read_chunk()

    def chunks(self) -> Iterator[bytes]:
        """The content from its start. It can be read once."""
        chunk = self.head
        while chunk:
            self._report(self._raw.bytes_read)
            yield chunk
            chunk = self._read_chunk()
        self._report(self._raw.bytes_read)

    def seekable_file(self) -> IO[bytes]:
        """The content for a format whose index is at its end. A pipe is copied to disk."""
        self._seekable = self._seekable or self._make_seekable()
        self._seekable.seek(0)
        return self._seekable

    def inner(self, file: IO[bytes], name: str, size: int) -> "Source":
        """A file within this one, whose progress counts as this one's."""
        source = Source(
            file, self.notes, lambda done, _: self.report_share(done / max(size, 1)), self._cleanup
        )
        source.name, source.is_unzipped = name, True
        return source

    def _make_seekable(self) -> IO[bytes]:
        import tempfile

        if self._content is self._raw and self._size and self._file.tell() == self._raw.bytes_read:
            return self._file
        copy = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        for chunk in self.chunks():
            try:
                copy.write(chunk)
                copy.flush()
            except OSError as error:
                raise self.notes.error(f"cannot be copied to a temporary file: {error}") from None
        self._on_progress = None  # Every byte has been reported.
        return copy

    def report_share(self, share: float) -> None:
        """Report progress through the file that `seekable_file` gave."""
        self._report(int((self._size or 0) * min(share, 1)))

    def _report(self, bytes_read: int) -> None:
        if self._on_progress:
            self._on_progress(bytes_read, self._size)

    def _read_chunk(self) -> bytes:
        try:
            return self._content.read(CHUNK_BYTES)
        except SeqpatError:
            raise
        except Exception as error:  # Each decompressor has errors of its own.
            raise self.notes.error(
                f"the compressed data is damaged or cut short: {error}"
            ) from None


class _RawBytes:
    """Counts the bytes taken from a file, and looks ahead without seeking."""

    def __init__(self, file: IO[bytes], notes: Notes) -> None:
        self.bytes_read = 0
        self._file = file
        self._notes = notes
        self._ended = False
        self._unread = b""
        self.head = self._unread = self.read(16)

    def read(self, size: int) -> bytes:
        """Exactly `size` bytes unless the file ends, however few a pipe gives at a time."""
        content = bytearray(self._unread[:size])
        self._unread = self._unread[size:]
        while len(content) < size and not self._ended:
            try:
                part = self._file.read(size - len(content))
            except Exception as error:  # A file in an archive has its decompressor's errors.
                raise self._notes.error(f"cannot be read: {error}") from None
            self._ended = not part
            self.bytes_read += len(part)
            content += part
        return bytes(content)


@contextmanager
def open_source(
    source: str | os.PathLike[str] | BinaryIO,
    notes: Notes,
    on_progress: Callable[[int, int | None], None] | None,
) -> Iterator[Source]:
    """Open a source, and afterwards close whatever the caller did not open."""
    with ExitStack() as cleanup:
        if isinstance(source, str) and source == "-":
            if not hasattr(sys.stdin, "buffer"):
                raise notes.error("is closed")
            file = sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            file = cleanup.enter_context(_open_path(source, notes))
        elif isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
            raise notes.error("must be a path, a file opened in binary mode, or a data frame")
        else:
            file = source
        yield Source(file, notes, on_progress, cleanup)


def _open_path(path: str | os.PathLike[str], notes: Notes) -> BinaryIO:
    try:
        return open(path, "rb")
    except (FileNotFoundError, NotADirectoryError):
        raise notes.error("no such file", kind=NotFoundError) from None
    except (OSError, ValueError) as error:
        raise notes.error(f"cannot be opened: {getattr(error, 'strerror', error)}") from None


def _remaining_size(file: IO[bytes]) -> int | None:
    # Other objects may claim to seek, but do it by reading everything, as GzipFile does.
    if not isinstance(getattr(file, "raw", file), io.FileIO | io.BytesIO):
        return None
    try:
        start = file.tell()
        end = file.seek(0, os.SEEK_END)
        file.seek(start)
    except (OSError, ValueError):
        return None
    return end - start or None
