"""A relay to the server that delays, and counts, each round trip."""

import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from select import select

from psycopg.conninfo import conninfo_to_dict, make_conninfo


@dataclass
class SlowLink:
    url: str
    round_trips: int = 0


@contextmanager
def slow_link(url: str, delay: float) -> Iterator[SlowLink]:
    """It serves one connection."""
    settings = conninfo_to_dict(url)
    name = f".s.PGSQL.{settings['port']}"
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"{folder}/{name}")
        listener.listen()
        link = SlowLink(make_conninfo(url, host=folder))

        def relay() -> None:
            with listener.accept()[0] as client, socket.socket(socket.AF_UNIX) as server:
                server.connect(f"{settings['host']}/{name}")
                last = server
                while data := (source := select([client, server], [], [])[0][0]).recv(1 << 20):
                    if source is client and last is server:
                        link.round_trips += 1
                        time.sleep(delay)
                    (server if source is client else client).sendall(data)
                    last = source

        threading.Thread(target=relay, daemon=True).start()
        yield link
