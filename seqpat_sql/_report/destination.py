"""Writes a file so that readers see the old one or the whole new one."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from seqpat_sql._errors import InvalidInputError


@contextmanager
def replacing(path: str) -> Iterator[Callable[[str], None]]:
    """Yield a function that replaces the file's text. A bad path fails at once, before any work."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".seqpat-{secrets.token_hex(8)}.tmp"

    def write(text: str) -> None:
        with _explained(path), draft.open("wb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
            draft.replace(target)

    try:
        with _explained(path):
            _check(path, target)
            draft.touch(exist_ok=False)
            if target.exists():
                shutil.copymode(target, draft)
        yield write
    finally:
        if os.path.exists(draft):
            draft.unlink()


def _check(path: str, target: Path) -> None:
    if not os.path.basename(path) or target.is_dir():
        raise OSError("it names a folder, not a file")
    # Renaming would put a plain file in the place of a device or a pipe.
    if os.path.exists(path) and not os.path.isfile(path):
        raise OSError("it is not a regular file")
    if not target.parent.is_dir():
        raise OSError("its folder does not exist")


@contextmanager
def _explained(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InvalidInputError(f"cannot write {path!r}: {error.strerror or error}") from None
