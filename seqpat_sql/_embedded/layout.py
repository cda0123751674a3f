"""Where the server's files are. These names are a storage format: releases must keep them."""

from __future__ import annotations

import os
from pathlib import Path

from seqpat_sql._errors import SeqpatError

# The server names its socket folder from its working directory, the data directory. So the
# home's path can be of any length, hold any character and be closed to the server's account.
SOCKET_FOLDER_FROM_DATA = "../socket"


class Layout:
    def __init__(self, home: Path) -> None:
        self.home = home
        self.folder = home / "postgresql"
        self.data = self.folder / "data"
        self.socket_folder = self.folder / "socket"
        self.log = self.folder / "server.log"
        self.listening = self.folder / "listening.json"

    @classmethod
    def under(cls, home: Path | None) -> Layout:
        chosen = home or os.environ.get("SEQPAT_HOME") or _default_home()
        return cls(Path(os.path.realpath(os.path.expanduser(chosen))))

    def refuse_foreign_folder(self) -> None:
        """Whoever owns the folder could put a server of their own behind its socket."""
        try:
            owners = {self.folder.lstat().st_uid, self.folder.stat().st_uid}
        except FileNotFoundError:
            return
        if others := owners - {os.geteuid()}:
            raise SeqpatError(
                f"{self.folder} belongs to another user (uid {others.pop()}). "
                "Run as that user, or set SEQPAT_HOME to a folder of your own."
            )


def _default_home() -> str:
    data_home = os.environ.get("XDG_DATA_HOME", "")
    # The XDG specification says to ignore a relative path.
    return os.path.join(data_home if os.path.isabs(data_home) else "~/.local/share", "seqpat")
