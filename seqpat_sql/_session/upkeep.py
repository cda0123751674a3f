"""Work that a call leaves for a later transaction, which must be wholly our own."""

import logging
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, ExitStack

import psycopg

from seqpat_sql._errors import SeqpatError
from seqpat_sql._session.connections import Lease, Source
from seqpat_sql._session.transactions import is_idle

Jobs = dict[Hashable, Callable[[], object]]


def run_if_idle(
    jobs: Jobs,
    source: Source,
    lease: Callable[[], AbstractContextManager[Lease]],
    transaction: Callable[[], AbstractContextManager[None]],
) -> None:
    """Take out and run each job. A failure is only logged, since the call may have committed."""
    try:
        with ExitStack() as stack:
            if not source.owned:
                connection = stack.enter_context(lease()).connection
                is_free = connection.autocommit or not source.has_framework
                if not (is_free and is_idle(connection)) or connection.read_only:
                    return
            for key in list(jobs):
                if job := jobs.pop(key, None):
                    with transaction():
                        job()
    except (SeqpatError, psycopg.Error) as error:
        logging.getLogger("seqpat_sql").warning("upkeep was left undone: %s", error)
