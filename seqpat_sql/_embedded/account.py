"""The account that the server runs under: the user's own, except that PostgreSQL refuses root."""

from __future__ import annotations

import grp
import os
import pwd
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from seqpat_sql._errors import SeqpatError

# Debian reserves these ids and systemd leaves them alone, yet a rootless container maps them.
_SPARE_IDS = range(65520, 65530)

# The kernel follows this link without searching the parents of the directory that it names.
_WORKING_DIRECTORY = "/proc/self/cwd"

_ADVICE = "Run as an ordinary user, or set SEQPAT_DATABASE_URL to use another server."


@dataclass(frozen=True)
class Account:
    uid: int
    gid: int
    replaces_root: bool

    @classmethod
    def for_server(cls) -> Account:
        """Root gets an id with no name, so that no other program shares it."""
        if os.geteuid() != 0:
            return cls(os.geteuid(), os.getegid(), replaces_root=False)
        for number in _SPARE_IDS:
            if not _has_name(number):
                _refuse_unmapped(number)
                return cls(number, number, replaces_root=True)
        raise SeqpatError(
            f"PostgreSQL refuses root, and the ids {_SPARE_IDS[0]} to {_SPARE_IDS[-1]} "
            f"that could run it are all in use. {_ADVICE}"
        )

    def for_initdb(self) -> Account:
        """initdb insists on a user with a name, so root's stand-in borrows `nobody`.

        It keeps its own group, which stops nobody's other processes from tracing it or from
        following its links in /proc.
        """
        if not self.replaces_root:
            return self
        try:
            return Account(pwd.getpwnam("nobody").pw_uid, self.gid, replaces_root=True)
        except KeyError:
            raise SeqpatError(
                f"initdb refuses root, and there is no user `nobody` to run it. {_ADVICE}"
            ) from None

    def take_over(self, folder: Path) -> None:
        """Give the account a folder and all in it. The top goes last, so it marks completion."""
        if not self.replaces_root or folder.stat().st_uid == self.uid:
            return
        for _, folders, files, parent in os.fwalk(folder):
            for name in folders + files:
                os.chown(name, self.uid, self.gid, dir_fd=parent, follow_symlinks=False)
        os.chown(folder, self.uid, self.gid)

    def run(
        self,
        command: list[str],
        data: Path,
        *,
        log: IO[bytes] | None = None,
        inherit: tuple[int, ...] = (),
    ) -> subprocess.CompletedProcess[str]:
        """Run a command in a data directory, apart from our terminal and our PG* variables.

        The child enters the directory while it is still root, so the directory's parents can
        stay closed to the account, and the account needs no capability.
        """
        by_link = self.replaces_root and os.path.isdir(_WORKING_DIRECTORY)
        environment = {
            "PGDATA": _WORKING_DIRECTORY if by_link else os.fspath(data),
            "PATH": os.defpath,
            "LC_ALL": "C",
        }
        if libraries := os.environ.get("LD_LIBRARY_PATH"):
            environment["LD_LIBRARY_PATH"] = libraries
        return subprocess.run(
            command,
            cwd=data,
            env=environment,
            user=self.uid if self.replaces_root else None,
            group=self.gid if self.replaces_root else None,
            extra_groups=[] if self.replaces_root else None,
            umask=0o077,
            start_new_session=True,
            stdin=subprocess.DEVNULL,
            stdout=log or subprocess.PIPE,
            stderr=log or subprocess.PIPE,
            pass_fds=inherit,
            encoding="utf-8",
            errors="replace",
        )


def _has_name(number: int) -> bool:
    for look_up in (pwd.getpwuid, grp.getgrgid):
        try:
            look_up(number)
        except KeyError:
            continue
        return True
    return False


def _refuse_unmapped(uid: int) -> None:
    try:
        lines = Path("/proc/self/uid_map").read_text().splitlines()
    except OSError:
        return
    ranges = (map(int, line.split()) for line in lines)
    if not any(first <= uid < first + count for first, _, count in ranges):
        raise SeqpatError(
            f"PostgreSQL refuses root, and this user namespace has no uid {uid} to run it. "
            + _ADVICE
        )
