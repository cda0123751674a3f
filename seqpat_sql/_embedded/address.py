"""How a client reaches the server: its socket, its URL, and whether it answers."""

import os
import socket
import zlib
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, urlencode

from seqpat_sql._embedded.layout import Layout
from seqpat_sql._errors import SeqpatError

SUPERUSER = "postgres"
DATABASE = "postgres"
PORT = 5432  # Only a part of the socket's name.
SOCKET_PREFIX = ".s.PGSQL."
SOCKET_NAME = f"{SOCKET_PREFIX}{PORT}"

_LONGEST_SOCKET_PATH = 103  # macOS's limit. Linux allows 107 bytes.
_LINK_FOLDERS = ("/tmp", "/var/tmp")
_ANSWER_SECONDS = 5
_NO_SIGPIPE = getattr(socket, "MSG_NOSIGNAL", 0)
_PROTOCOL_3 = b"\0\3\0\0"
_TERMINATE = b"X\0\0\0\4"
_CANNOT_CONNECT_NOW = b"\0C57P03\0"

# libpq fills what a URL leaves out from these variables, which are meant for other servers.
_OVERRIDES = {
    "PGCHANNELBINDING": {"channel_binding": "disable"},
    "PGCLIENTENCODING": {"client_encoding": "UTF8"},
    "PGGSSENCMODE": {"gssencmode": "disable"},
    "PGHOSTADDR": {"hostaddr": ""},
    "PGOPTIONS": {"options": ""},
    "PGREQUIREAUTH": {"require_auth": "none"},
    "PGREQUIREPEER": {"requirepeer": ""},
    "PGSERVICE": {"hostaddr": "", "options": ""},
    "PGSSLCERTMODE": {"sslcertmode": "disable"},
    "PGSSLNEGOTIATION": {"sslnegotiation": "postgres"},
    "PGSSLROOTCERT": {"sslrootcert": ""},
    "PGTARGETSESSIONATTRS": {"target_session_attrs": "any"},
}


def url(layout: Layout) -> str:
    parameters = {"host": _host(layout), "port": str(PORT), "sslmode": "disable"}
    for variable, override in _OVERRIDES.items():
        if variable in os.environ:
            parameters |= override
    query = urlencode(parameters, safe="/", quote_via=quote)
    return f"postgresql://{SUPERUSER}@/{DATABASE}?{query}"


def accepts_connections(layout: Layout) -> bool:
    """Log in and out. Less would not do: the socket stays open through recovery and shutdown."""
    if not (layout.socket_folder / SOCKET_NAME).exists():
        return False
    path = f"{_host(layout)}/{SOCKET_NAME}"
    startup = _PROTOCOL_3 + f"user\0{SUPERUSER}\0database\0{DATABASE}\0\0".encode()
    reply = b""
    # A refusal can end in a reset, after the part of the reply that matters.
    with socket.socket(socket.AF_UNIX) as client, suppress(OSError):
        client.settimeout(_ANSWER_SECONDS)
        client.connect(path)
        client.sendall((len(startup) + 4).to_bytes(4) + startup + _TERMINATE, _NO_SIGPIPE)
        while received := client.recv(4096):
            reply += received
    # Other refusals, such as too many clients, are for the real connection to report.
    return bool(reply) and _CANNOT_CONNECT_NOW not in reply


def keep_socket_name(layout: Layout, port: int) -> None:
    """PostgreSQL names its socket after its TCP port. With this link, the URL never changes."""
    if port != PORT:
        (layout.socket_folder / SOCKET_NAME).symlink_to(f"{SOCKET_PREFIX}{port}")


def remove_links(layout: Layout) -> None:
    for link in _link_names(layout.socket_folder):
        if _is_own_link(link, layout.socket_folder):
            with suppress(FileNotFoundError):
                os.unlink(link)


def _host(layout: Layout) -> str:
    """The socket's folder, or a short link to it where libpq cannot use the folder's own path."""
    folder = os.fspath(layout.socket_folder)
    fits = len(os.fsencode(folder)) + 1 + len(SOCKET_NAME) <= _LONGEST_SOCKET_PATH
    # A comma separates hosts, and drivers disagree on how to encode anything but ASCII.
    if fits and folder.isascii() and "," not in folder:
        return folder
    for link in _link_names(layout.socket_folder):
        with suppress(OSError):
            os.symlink(folder, link)
        if _is_own_link(link, layout.socket_folder):
            return link
    raise SeqpatError(
        f"{folder} cannot be a socket's address, and no link to it could be made in "
        f"{' or '.join(_LINK_FOLDERS)}. Set SEQPAT_HOME to a short ASCII path."
    )


def _link_names(target: Path) -> list[str]:
    """The same names each time, so the URL lasts; several, since others may have taken some."""
    name = f"seqpat-{os.geteuid()}-{zlib.crc32(os.fsencode(target)):08x}"
    return [f"{folder}/{name}-{number}" for folder in _LINK_FOLDERS for number in range(8)]


def _is_own_link(link: str, target: Path) -> bool:
    """In a sticky folder, nobody else can replace a link that we own."""
    try:
        return os.lstat(link).st_uid == os.geteuid() and os.readlink(link) == os.fspath(target)
    except OSError:
        return False
