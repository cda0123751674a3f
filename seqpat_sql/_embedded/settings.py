"""The server's settings. They go on its command line, so each release brings its own."""

import os
import re
from contextlib import suppress
from pathlib import Path

from seqpat_sql._embedded import address, listening, processes
from seqpat_sql._embedded.layout import SOCKET_FOLDER_FROM_DATA

_MEGABYTE = 2**20
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def arguments(data: Path, tcp_port: int | None = None) -> list[str]:
    required = {
        "cluster_name": processes.cluster_name(data),
        "listen_addresses": listening.HOST if tcp_port else "",
        "port": str(tcp_port or address.PORT),
        "unix_socket_directories": SOCKET_FOLDER_FROM_DATA,
        "unix_socket_permissions": "0700",
        "fsync": "on",
    }
    # The command line outranks ALTER SYSTEM, so leave out what the user has set that way.
    altered = _altered_names(data)
    tuned = {name: value for name, value in tuning(_memory()).items() if name not in altered}
    return [f"--{name}={value}" for name, value in (required | tuned).items()]


def tuning(memory_bytes: int) -> dict[str, str]:
    def share(divisor: int, least: int, most: int) -> str:
        return f"{min(max(memory_bytes // _MEGABYTE // divisor, least), most)}MB"

    return {
        "shared_buffers": share(8, 128, 2048),
        "maintenance_work_mem": share(16, 64, 512),
        "work_mem": share(128, 4, 64),
        "max_wal_size": "4GB",
        "checkpoint_timeout": "15min",
        # A busy sliding window turns over several times in the default minute.
        "autovacuum_naptime": "5s",
        "random_page_cost": "1.1",
        "jit": "off",
        # The default uses /dev/shm, where a container has only 64 MB.
        "dynamic_shared_memory_type": "mmap",
        "log_checkpoints": "off",
        "timezone": "UTC",
    }


def _altered_names(data: Path) -> set[str]:
    try:
        text = (data / "postgresql.auto.conf").read_text(errors="replace")
    except FileNotFoundError:
        return set()
    return set(re.findall(r"^\s*(\w+)", text.lower(), re.MULTILINE))


def _memory() -> int:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    for limit in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            memory = min(memory, int(Path(limit).read_text()))
    return memory
