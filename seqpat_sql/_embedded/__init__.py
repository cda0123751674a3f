"""A private PostgreSQL server that starts on first use. docs/embedded-server.md describes it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from seqpat_sql._embedded import address
from seqpat_sql._embedded.layout import Layout
from seqpat_sql._errors import SeqpatError

if TYPE_CHECKING:
    from subprocess import CompletedProcess

__all__ = ["EmbeddedServer"]


class EmbeddedServer:
    """The server under one home folder, shared by every process of its user.

    Most calls find it running, so the modules that manage processes are imported only on need.
    """

    def __init__(self, home: Path | None = None) -> None:
        self._layout = Layout.under(home)

    @property
    def data_directory(self) -> Path:
        return self._layout.data

    @property
    def log_file(self) -> Path:
        return self._layout.log

    @property
    def pid(self) -> int | None:
        """The postmaster's process id, or None if it is not running."""
        from seqpat_sql._embedded import processes

        return processes.postmaster(self._layout.data)

    def start(self) -> str:
        """Create and start the server as far as need be. Return its URL once it is ready."""
        with self._explaining_failure("start"):
            self._layout.refuse_foreign_folder()
            if not address.accepts_connections(self._layout):
                from seqpat_sql._embedded import lifecycle

                lifecycle.start(self._layout)
            return address.url(self._layout)

    def stop(self) -> bool:
        """Roll back open transactions and shut down cleanly. False if it was not running."""
        from seqpat_sql._embedded import lifecycle

        with self._explaining_failure("stop"):
            self._layout.refuse_foreign_folder()
            return lifecycle.stop(self._layout)

    def listen(self, port: int | None = None) -> dict[str, str | int]:
        """Let a role that only reads log in over TCP, and say how. The schema must be installed."""
        from seqpat_sql._embedded import lifecycle
        from seqpat_sql._embedded.listening import HOST, READER

        with self._explaining_failure("open a port on"):
            self._layout.refuse_foreign_folder()
            port, password = lifecycle.listen(self._layout, port)
        return {
            "host": HOST,
            "port": port,
            "database": address.DATABASE,
            "user": READER,
            "password": password,
            "jdbc_url": f"jdbc:postgresql://{HOST}:{port}/{address.DATABASE}",
        }

    def stop_listening(self) -> bool:
        """Close the port, and forget its password. False if none had been asked for."""
        from seqpat_sql._embedded import lifecycle

        with self._explaining_failure("close the port of"):
            self._layout.refuse_foreign_folder()
            return lifecycle.stop_listening(self._layout)

    def ports(self) -> tuple[int | None, int | None]:
        """The TCP port that was asked for, and the one that is open."""
        from seqpat_sql._embedded import listening, processes

        choice = listening.chosen(self._layout)
        return choice.port if choice else None, processes.tcp_port(self._layout.data)

    def program(self, name: str) -> Path:
        """The path of a PostgreSQL program, such as psql, that the server's account can run."""
        from seqpat_sql._embedded import programs

        with self._explaining_failure(f"find {name} for"):
            return programs.find(name)

    def run(self, name: str, *arguments: str) -> CompletedProcess[str]:
        """Run a PostgreSQL program under the server's account, with PGDATA set.

        This is for programs that refuse root, such as pg_ctl. The output is captured, and the
        exit status is left to the caller.
        """
        from seqpat_sql._embedded.account import Account

        with self._explaining_failure(f"run {name} for"):
            command = [os.fspath(self.program(name)), *arguments]
            return Account.for_server().run(command, self._layout.data)

    @contextmanager
    def _explaining_failure(self, action: str) -> Iterator[None]:
        try:
            yield
        except (OSError, SeqpatError) as error:
            message = f"Cannot {action} the embedded server: {error}"
            if os.path.exists(self.log_file):
                message += f"\nThe server's log is {self.log_file}"
            kind = type(error) if isinstance(error, SeqpatError) else SeqpatError
            raise kind(message) from error
