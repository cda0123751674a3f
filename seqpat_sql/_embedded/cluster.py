"""The server's folders and its data directory, made ready for a start."""

import os
import shutil
import tempfile
from pathlib import Path

from seqpat_sql._embedded import address, programs
from seqpat_sql._embedded.account import Account
from seqpat_sql._embedded.layout import Layout
from seqpat_sql._errors import SeqpatError

_STAGING_PREFIX = "initdb-"
_INITDB_OPTIONS = (
    f"--username={address.SUPERUSER}",
    "--encoding=UTF8",
    # The built-in provider's order cannot change with the operating system's version.
    "--locale=C",
    "--locale-provider=builtin",
    "--builtin-locale=C.UTF-8",
    # The folder's permissions decide who reaches the socket.
    "--auth-local=trust",
    "--auth-host=reject",
    "--set=dynamic_shared_memory_type=mmap",
    "--no-instructions",
)


def create_folder(layout: Layout) -> None:
    layout.home.mkdir(0o700, parents=True, exist_ok=True)
    layout.folder.mkdir(0o700, exist_ok=True)
    layout.refuse_foreign_folder()


def prepare(layout: Layout, account: Account) -> None:
    """Create what is missing, and mend the owners and modes that a copy or a restore loses."""
    if account.replaces_root:
        os.chown(layout.folder, -1, account.gid)
    layout.folder.chmod(0o710 if account.replaces_root else 0o700)

    for abandoned in layout.folder.glob(f"{_STAGING_PREFIX}*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    if not layout.data.exists() or not any(layout.data.iterdir()):
        _initdb(layout, account)
    _check_version(layout.data)

    layout.socket_folder.mkdir(0o700, exist_ok=True)
    for folder in (layout.data, layout.socket_folder):
        if folder.is_symlink():
            raise SeqpatError(
                f"{folder} is a symbolic link. To keep the data elsewhere, move the whole of "
                f"{layout.folder} and link that, or set SEQPAT_HOME."
            )
        folder.chmod(0o700)
        account.take_over(folder)


def _initdb(layout: Layout, account: Account) -> None:
    """Build beside the data directory and rename, so that one that exists is complete."""
    command = [os.fspath(programs.find("initdb")), *_INITDB_OPTIONS]
    builder = account.for_initdb()
    # A fresh name, because the initdb of a starter that was killed may still be writing.
    staging = Path(tempfile.mkdtemp(prefix=_STAGING_PREFIX, dir=layout.folder))
    try:
        builder.take_over(staging)
        result = builder.run(command, staging)
        if result.returncode != 0:
            raise SeqpatError(
                f"initdb ended with status {result.returncode} in {layout.folder}.\n"
                + result.stderr.strip()
            )
        staging.rename(layout.data)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    _sync(layout.folder)
    _sync(layout.home)


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _check_version(data: Path) -> None:
    try:
        version = (data / "PG_VERSION").read_text(errors="replace").strip()
    except FileNotFoundError:
        raise SeqpatError(
            f"{data} has no PG_VERSION file, so it is damaged or is not a data directory. "
            "Restore it, or move it away to start afresh."
        ) from None
    if version != programs.MAJOR_VERSION:
        raise SeqpatError(
            f"{data} holds data of PostgreSQL {version or '(unknown)'}, but this release runs "
            f"PostgreSQL {programs.MAJOR_VERSION}. Use the release that wrote it, convert it "
            "with pg_upgrade, or set SEQPAT_HOME to another folder."
        )
