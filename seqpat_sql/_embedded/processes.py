"""Which processes are the server's.

A pid file proves nothing: its process may be a zombie, or a stranger that was given the same
number. Two things are trusted instead. Every process of the server inherits a lock on the data
directory, which the kernel drops when the last of them ends. And each shows the cluster's name
in its command line, which root can read even in a container that forbids it to trace others.
"""

import fcntl
import os
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def cluster_name(data: Path) -> str:
    """Unique on this machine, and unchanged when the home is moved."""
    status = data.stat()
    return f"seqpat-{status.st_dev}-{status.st_ino}"


@contextmanager
def inheritable_lock(data: Path) -> Iterator[int]:
    """Lock the data directory until we, and all who inherit the descriptor, have closed it."""
    opened = os.open(data, os.O_RDONLY)
    try:
        # Above the standard streams, which the caller may have closed and the child replaces.
        descriptor = fcntl.fcntl(opened, fcntl.F_DUPFD_CLOEXEC, 3)
    finally:
        os.close(opened)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield descriptor
    finally:
        os.close(descriptor)


def any_alive(data: Path) -> bool:
    try:
        with inheritable_lock(data) as descriptor:
            # Another thread may have forked meanwhile, and its child would keep the lock.
            fcntl.flock(descriptor, fcntl.LOCK_UN)
    except BlockingIOError:
        return True
    except FileNotFoundError:
        return False
    # `pg_ctl restart` keeps the command line but not the lock.
    return postmaster(data) is not None


def postmaster(data: Path) -> int | None:
    pid = _recorded_pid(data)
    if pid is not None and _is_postmaster(_command_line(pid), data):
        return pid
    return None


def started_by_hand(data: Path) -> int | None:
    """The pid of a postgres that someone else runs on this data directory."""
    pid = _recorded_pid(data)
    if pid is None or postmaster(data) is not None:
        return None
    with suppress(OSError):
        if Path(f"/proc/{pid}/exe").readlink().name == "postgres" and data.samefile(
            f"/proc/{pid}/cwd"
        ):
            return pid
    return None


def has_finished_starting(data: Path) -> bool:
    return _pid_file(data)[7:8] in (["ready"], ["standby"])


def tcp_port(data: Path) -> int | None:
    """The port on which a running server listens, if it does."""
    lines = _pid_file(data)
    return int(lines[3]) if any(lines[5:6]) and postmaster(data) is not None else None


def request_fast_shutdown(data: Path) -> bool:
    pid = postmaster(data)
    if pid is not None:
        _send(pid, signal.SIGINT)
    return pid is not None


def end_orphans(data: Path) -> None:
    """A busy backend misses its postmaster's death, and no new server can start while it runs."""
    if postmaster(data) is not None:
        return
    commands = {pid: _command_line(pid) for pid in _pids_of(data.stat().st_uid)}
    if any(_is_postmaster(command, data) for command in commands.values()):
        return
    title = f"postgres: {cluster_name(data)}: "
    for pid, command in commands.items():
        if command.startswith(title):
            # What the postmaster itself sends after a crash.
            _send(pid, signal.SIGQUIT)


def _send(pid: int, number: signal.Signals) -> None:
    with suppress(ProcessLookupError):
        os.kill(pid, number)


def _is_postmaster(command: str, data: Path) -> bool:
    return f"--cluster_name={cluster_name(data)}" in command.split()


def _pid_file(data: Path) -> list[str]:
    try:
        text = (data / "postmaster.pid").read_text(errors="replace")
    except FileNotFoundError:
        return []
    return [line.strip() for line in text.splitlines()]


def _recorded_pid(data: Path) -> int | None:
    try:
        return abs(int(_pid_file(data)[0]))  # Negative in single-user mode.
    except (IndexError, ValueError):
        return None


def _command_line(pid: int) -> str:
    if not os.path.isdir("/proc/self"):
        return _ps("-ww", "-o", "command=", "-p", str(pid))
    try:
        return Path(f"/proc/{pid}/cmdline").read_text(errors="replace").replace("\0", " ")
    except OSError:
        return ""


def _pids_of(uid: int) -> list[int]:
    if not os.path.isdir("/proc/self"):
        return [int(pid) for pid in _ps("-x", "-o", "pid=", "-U", str(uid)).split()]
    pids = []
    for name in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError):
            if os.stat(f"/proc/{name}").st_uid == uid:
                pids.append(int(name))
    return pids


def _ps(*arguments: str) -> str:
    return subprocess.run(["ps", *arguments], capture_output=True, errors="replace").stdout
