"""Starting and stopping the server, one process at a time."""

import fcntl
import logging
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager

from seqpat_sql._embedded import address, cluster, listening, processes, programs, settings
from seqpat_sql._embedded.account import Account
from seqpat_sql._embedded.layout import Layout
from seqpat_sql._embedded.listening import Listening
from seqpat_sql._errors import SeqpatError

# Recovery, or the last checkpoint, may have gigabytes to write.
_PATIENCE_SECONDS = 600
_LOG_ROTATION_BYTES = 10 * 2**20
_QUOTED_LOG_LINES = 8
# The shell leaves at once, so the server is not our child: we need never reap it.
_IN_BACKGROUND = ("/bin/sh", "-c", '"$@" &', "sh")


def start(layout: Layout) -> None:
    cluster.create_folder(layout)
    with _taking_turns(layout):
        _start(layout)


def listen(layout: Layout, port: int | None) -> Listening:
    """Open the port, and restart only if that is needed. A failure leaves the earlier choice."""
    with _taking_turns(layout):
        _start(layout)
        earlier = listening.chosen(layout)
        usual = earlier or Listening(listening.DEFAULT_PORT, secrets.token_hex(16))
        choice = usual._replace(port=port or usual.port)
        if processes.tcp_port(layout.data) != choice.port:
            listening.refuse_unusable(choice.port)
        listening.admit_reader(layout, choice.password)
        _change_to(layout, choice)
        if processes.tcp_port(layout.data) != choice.port:
            _change_to(layout, earlier)
            raise listening.unusable(choice.port, "PostgreSQL could not open it")
        return choice


def stop_listening(layout: Layout) -> bool:
    if not layout.data.is_dir():
        return False
    with _taking_turns(layout):
        if not layout.listening.exists() and not processes.tcp_port(layout.data):
            return False
        _change_to(layout, None)
        listening.bar_reader(layout)
        return True


def _change_to(layout: Layout, choice: Listening | None) -> None:
    listening.choose(layout, choice)
    if processes.tcp_port(layout.data) != (choice and choice.port):
        _shut_down(layout)
    _start(layout)


def _start(layout: Layout) -> None:
    if _running_server_becomes_ready(layout):
        return
    _refuse_server_started_by_hand(layout)
    account = Account.for_server()
    cluster.prepare(layout, account)
    choice = listening.chosen(layout)
    if choice and _failure_to_run(layout, account, choice.port) is None:
        return
    # A port that another program has taken must not keep the owner from the data.
    if (failure := _failure_to_run(layout, account, None)) is not None:
        raise SeqpatError(f"PostgreSQL exited.\n{failure}")
    if choice:
        logging.getLogger("seqpat_sql").warning(
            f"The embedded server could not open port {choice.port}, and has started without it. "
            'Free the port and run "seqpat db listen", or give that another --port.'
        )


def _failure_to_run(layout: Layout, account: Account, port: int | None) -> str | None:
    """Run the server until it is ready. If it exits instead, return the end of its log."""
    _remove_stale_files(layout)
    listening.write_login_rules(layout.data, listens=port is not None)
    address.keep_socket_name(layout, port or address.PORT)
    log_offset = _launch(layout, account, port)
    for _ in _polls("accept connections"):
        if processes.has_finished_starting(layout.data) and address.accepts_connections(layout):
            return None
        if not processes.any_alive(layout.data):
            break
    return _log_since(layout, log_offset)


def stop(layout: Layout) -> bool:
    if not layout.data.is_dir():
        return False
    with _taking_turns(layout):
        _refuse_server_started_by_hand(layout)
        was_running = _shut_down(layout)
        address.remove_links(layout)
        return was_running


@contextmanager
def _taking_turns(layout: Layout) -> Iterator[None]:
    # Locking the folder itself leaves no lock file for a clean-up to remove.
    descriptor = os.open(layout.folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        # Closing would not release it if another thread had forked meanwhile.
        fcntl.flock(descriptor, fcntl.LOCK_UN)
        os.close(descriptor)


def _running_server_becomes_ready(layout: Layout) -> bool:
    """Wait for a server that is starting, recovering or dying. False once nothing is left of it."""
    for _ in _polls("accept connections or exit"):
        if address.accepts_connections(layout):
            return True
        if not processes.any_alive(layout.data):
            break
        if (
            processes.has_finished_starting(layout.data)
            and not (layout.socket_folder / address.SOCKET_NAME).exists()
        ):
            # Only a restart makes a new socket.
            _shut_down(layout)
            break
        processes.end_orphans(layout.data)
    return False


def _shut_down(layout: Layout) -> bool:
    requested = False
    for _ in _polls("shut down"):
        if not processes.any_alive(layout.data):
            break
        requested = requested or processes.request_fast_shutdown(layout.data)
        processes.end_orphans(layout.data)
    return requested


def _refuse_server_started_by_hand(layout: Layout) -> None:
    if processes.any_alive(layout.data):
        return
    if pid := processes.started_by_hand(layout.data):
        raise SeqpatError(
            f"a postgres that seqpat did not start (pid {pid}) is using {layout.data}. "
            "Stop it first."
        )


def _remove_stale_files(layout: Layout) -> None:
    """PostgreSQL would take a zombie, or any process that now has the pid, for a live server."""
    (layout.data / "postmaster.pid").unlink(missing_ok=True)
    for stale in list(layout.socket_folder.glob(f"{address.SOCKET_PREFIX}*")):
        stale.unlink(missing_ok=True)


def _launch(layout: Layout, account: Account, port: int | None) -> int:
    """Set the server going. Return the offset in the log at which its lines begin."""
    postgres = os.fspath(programs.find("postgres"))
    command = [*_IN_BACKGROUND, postgres, *settings.arguments(layout.data, port)]
    if layout.log.exists() and layout.log.stat().st_size > _LOG_ROTATION_BYTES:
        layout.log.replace(f"{layout.log}.old")
    layout.log.touch(0o600)
    with layout.log.open("ab") as log, processes.inheritable_lock(layout.data) as lock:
        offset = log.tell()
        account.run(command, layout.data, log=log, inherit=(lock,))
    return offset


def _log_since(layout: Layout, offset: int) -> str:
    with layout.log.open("rb") as log:
        log.seek(offset)
        return "\n".join(log.read().decode(errors="replace").splitlines()[-_QUOTED_LOG_LINES:])


def _polls(awaited: str) -> Iterator[None]:
    """Yield at growing intervals, and raise when patience runs out."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    pause = 0.005
    while time.monotonic() < deadline:
        yield
        time.sleep(pause)
        pause = min(pause * 1.2, 0.5)
    raise SeqpatError(f"PostgreSQL did not {awaited} within {_PATIENCE_SECONDS} seconds.")
