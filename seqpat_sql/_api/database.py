"""A database: its schema, its datasets, and groups of calls."""

import threading
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, Self, Unpack

from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.mining import Mining, can_be_read_again
from seqpat_sql._connect.targets import Target, open_session
from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, NotFoundError, did_you_mean
from seqpat_sql._limits import MAX_ITEM_BYTES, check_text
from seqpat_sql._questions import arguments
from seqpat_sql._questions.arguments import Duration, Items
from seqpat_sql._readers import Readable, ReadingOptions
from seqpat_sql._records import (
    Attachment,
    By,
    DatasetInfo,
    IfExists,
    Period,
    ShapingStats,
    SyncResult,
)
from seqpat_sql._results import Results
from seqpat_sql._session import schema
from seqpat_sql._session.session import SNAPSHOT, Session
from seqpat_sql._shaping.conditions import parse_conditions
from seqpat_sql._shaping.event_list import ordered_list
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning


class Database:
    """A PostgreSQL database that holds datasets. Get one from `connect`."""

    def __init__(self, session: Session):
        self._session = session

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection, unless it is the caller's."""
        self._session.close()

    def transaction(self) -> AbstractContextManager[None]:
        """Group calls so that all take effect or none. Within a transaction it is a savepoint."""
        return self._session.group(check_schema=False)

    def snapshot(self) -> AbstractContextManager[None]:
        """Group questions so that all see the same moment. An open transaction keeps its own."""
        return self._session.group(SNAPSHOT, check_schema=True)

    def upgrade(
        self, *, force: bool = False, on_progress: Callable[[str], object] | None = None
    ) -> bool:
        """Create or migrate the schema. False if it was current, which is checked without a lock.

        `force` installs the functions and views again even so. `on_progress` is called with a
        line of text for each step of converting stored data.
        """
        arguments.optional_function(on_progress, "on_progress")
        changed = schema.upgrade(
            self._session, force=force, on_progress=on_progress, afterwards=self._route
        )
        if changed:
            from seqpat_sql._store.forest.maintenance import crown_upgraded

            crown_upgraded(self._session, on_progress)
        return changed

    def _route(self) -> None:
        if self._session.run("is_distributed")[0][0]:
            from seqpat_sql._citus.distributing import route

            route(self._session)

    def distribute(self, *, shards: int | None = None) -> bool:
        """Spread the trees over the workers of a Citus cluster. False if they already were.

        `shards` is how many parts the cluster can share out, by default `citus.shard_count`.
        """
        from seqpat_sql._citus.distributing import distribute

        return distribute(self._session, arguments.optional_count(shards, "shards"))

    def grant(self, role: str, *, write: bool = False) -> None:
        """Let a `role` ask every question, and with `write` also edit, create and drop datasets."""
        given = arguments.word(role, "the role"), bool(write)
        self._session.update(lambda: self._session.run("grant_access", given))

    def create_dataset(
        self,
        name: str,
        by: By = "occurrences",
        length_cap: int | None = None,
        *,
        exist_ok: bool = False,
        segment: str | None = None,
        period: Period | None = None,
        timezone: str = "UTC",
        clean_urls: bool = False,
        rename: Iterable[tuple[str, str]] = (),
        drop: Items = (),
        keep: Items = (),
        session_gap: Duration | None = None,
        collapse: bool = False,
    ) -> Dataset:
        """Make an empty dataset `name`. With `exist_ok`, one that exists is returned as it is.

        `by` is what support counts by default, and `length_cap` the longest pattern to track.
        `segment` names the member of a sequence's first event's data that gives its segment.
        `period` is "day", "week" or "month", and `timezone` says where those begin.

        The rest shape all that is added, in this order. `clean_urls` keeps only a URL's path, with
        `:id` for its numbers. `rename` has (regex, replacement) pairs. `drop` lists items to leave
        out, and `keep` the only ones to keep. A pause of more than `session_gap` begins a new
        sequence. `collapse` makes a run of one item a single event.
        """
        given = _definition(
            name,
            by,
            length_cap,
            arguments.partitioning(segment, period, timezone),
            arguments.shaping(clean_urls, rename, drop, keep, session_gap, collapse),
        )
        name = given["dataset"]
        ((created,),) = self._session.update(lambda: self._session.run("create_dataset", given))
        if not created and not exist_ok:
            raise AlreadyExistsError(f"dataset {name!r} already exists")
        return Dataset(self._session, name)

    def dataset(self, name: str) -> Dataset:
        """The dataset with this `name`, which must exist."""
        dataset = Dataset(self._session, arguments.dataset_name(name))
        try:
            dataset.info()
        except NotFoundError as error:
            nearest = did_you_mean(dataset.name, (each.dataset for each in self.datasets()))
            raise NotFoundError(f"{error}.{nearest}" if nearest else str(error)) from None
        return dataset

    def datasets(self) -> Results[DatasetInfo]:
        """Every dataset's name, size and defaults, in code-point order."""
        rows = self._session.ask("datasets")
        return Results(map(DatasetInfo._make, rows), DatasetInfo)

    def drop_dataset(self, name: str) -> None:
        """Remove dataset `name` and all that it holds, with its triggers if it is attached."""
        from seqpat_sql._follow.attaching import drop

        with self._session.long_work():
            drop(self._session, arguments.dataset_name(name))

    def mine(
        self,
        *sources: Readable,
        if_exists: IfExists = "error",
        length_cap: int | None = None,
        clean_urls: bool = False,
        rename: Iterable[tuple[str, str]] = (),
        drop: Items = (),
        keep: Items = (),
        session_gap: Duration | None = None,
        collapse: bool = False,
        on_note: Callable[[str], None] | None = None,
        on_read: Callable[[int, int | None], None] | None = None,
        on_progress: Callable[[int, int], None] | None = None,
        on_shaped: Callable[[ShapingStats], object] | None = None,
        **reading: Unpack[ReadingOptions],
    ) -> Mining:
        """Ask files or data frames for patterns or rules and keep nothing, as `seqpat mine` does.

        Each question reads the `sources` afresh, stores only what its support needs, and is rolled
        back. So is whatever a callback writes on the same connection.

        `length_cap`, `clean_urls`, `rename`, `drop`, `keep`, `session_gap` and `collapse` are as
        for `create_dataset`. `if_exists`, `on_note`, `on_read`, `on_progress`, `on_shaped` and the
        `reading` options are as for `Dataset.load`.
        """
        if not sources:
            raise InvalidInputError("mine needs a file or a data frame")
        shaping = arguments.shaping(clean_urls, rename, drop, keep, session_gap, collapse)
        return Mining(
            self._session,
            partial(self.create_dataset, length_cap=length_cap, **shaping._asdict()),
            lambda dataset: dataset.load(
                *sources,
                if_exists=if_exists,
                on_note=on_note,
                on_read=on_read,
                on_progress=on_progress,
                on_shaped=on_shaped,
                **reading,
            ),
            is_stream=not all(map(can_be_read_again, sources)),
        )

    def attach(
        self,
        name: str,
        *,
        table: str,
        sequence: str | None = None,
        item: str | Iterable[str],
        order: str | Iterable[str] = (),
        time: str | None = None,
        data: str | Iterable[str] = (),
        by: By = "occurrences",
        length_cap: int | None = None,
        where: str | Iterable[str] = (),
        segment: str | None = None,
        period: Period | None = None,
        timezone: str = "UTC",
        clean_urls: bool = False,
        rename: Iterable[tuple[str, str]] = (),
        drop: Items = (),
        keep: Items = (),
        session_gap: Duration | None = None,
        collapse: bool = False,
        on_shaped: Callable[[ShapingStats], object] | None = None,
    ) -> Dataset:
        """Make dataset `name` of the rows of `table`, and queue its changes for `Dataset.sync`.

        `sequence`, `item`, `time` and `data` name the columns that give each event's key, item,
        time and data. With no `sequence` the table is one sequence. Rows are sorted by `order`, or
        else by `time`, and then by the primary key. `where` has conditions that choose rows, such
        as "env=prod". A member of a JSON column is named as in "properties.url".

        `by`, `length_cap`, `segment`, `period`, `timezone`, `clean_urls`, `rename`, `drop`,
        `keep`, `session_gap` and `collapse` are as for `create_dataset`. `on_shaped` is called
        with what any shaping, and `where`, did to the table's rows.
        """
        from seqpat_sql._follow.attaching import Source, attach

        shaping = arguments.shaping(clean_urls, rename, drop, keep, session_gap, collapse)
        partitioning = arguments.partitioning(segment, period, timezone)
        given = _definition(name, by, length_cap, partitioning, shaping)
        arguments.optional_function(on_shaped, "on_shaped")
        source = Source(
            arguments.word(table, "table"),
            arguments.optional_word(sequence, "sequence"),
            _column_names(item, "item"),
            _column_names(order, "order"),
            arguments.optional_word(time, "time"),
            _column_names(data, "data"),
            parse_conditions(where),
        )
        for condition in source.where:
            check_text(str(condition), "a condition of where", MAX_ITEM_BYTES)
        if not source.items:
            raise InvalidInputError("item must name at least one column")
        with self._session.long_work():
            shaped = attach(self._session, given, source)
        if on_shaped and shaped and (source.where or any(shaping)):
            on_shaped(shaped)
        return Dataset(self._session, given["dataset"])

    def attachments(self) -> Results[Attachment]:
        """The datasets that follow a table, in code-point order."""
        return Results(map(Attachment._make, self._session.ask("attachments")), Attachment)

    def watch(
        self,
        name: str | None = None,
        *,
        interval: float | Duration = 0.5,
        stop: threading.Event | None = None,
        on_sync: Callable[[str, SyncResult], object] | None = None,
        on_trouble: Callable[[str | None, str | None], object] | None = None,
    ) -> None:
        """Sync dataset `name`, or all that are attached, at each `interval` until `stop`.

        An `interval` that is a bare number is seconds. `on_sync` is called with a dataset's name
        and the result of each sync that changed it. `on_trouble` is called with a name, or None for
        the database, and with a message when syncs begin to fail, or None when they work again. By
        default, the logger `seqpat_sql` gets those.
        """
        from seqpat_sql._follow.watching import Watch, log_trouble

        pause = arguments.seconds(interval, "interval")
        if not isinstance(stop, threading.Event | None):
            raise InvalidInputError("stop must be a threading.Event")
        if not all(each is None or callable(each) for each in (on_sync, on_trouble)):
            raise InvalidInputError("on_sync and on_trouble must be functions")
        Watch(
            self._session,
            None if name is None else arguments.dataset_name(name),
            lambda each, seconds: Dataset(self._session, each).sync(lock_timeout=seconds),
            on_sync,
            on_trouble or log_trouble,
        ).run(pause, stop or threading.Event())


def _definition(
    name: str, by: str, length_cap: int | None, partitioning: Partitioning, shaping: Shaping
) -> dict[str, Any]:
    """The parameters of the statement that makes a dataset."""
    return {
        "dataset": arguments.dataset_name(name),
        "by": arguments.word(by, "by"),
        "length_cap": arguments.optional_count(length_cap, "length_cap"),
        **partitioning._asdict(),
        "shaping": shaping.to_json(),
    }


def _column_names(given: str | Iterable[str], what: str) -> list[str]:
    names = [given] if isinstance(given, str) else ordered_list(given, what)
    return [arguments.word(name, f"a column of {what}") for name in names]


def connect(target: "Target | None" = None) -> Database:
    """Open a database, or work within the caller's connection.

    `target` is one of these:

    - A URL, a conninfo string or a SQLAlchemy `URL`. The library opens a connection of its own.
    - A SQLAlchemy `Engine` or a `psycopg_pool.ConnectionPool`. Each call takes a connection from
      it, and commits.
    - A psycopg `Connection`, a SQLAlchemy `Connection` or `Session`, or Django's `connection`.
      Each call joins the caller's transaction.
    - None, for `SEQPAT_DATABASE_URL`, or else the embedded server under `SEQPAT_HOME`, which is
      started and migrated as need be.
    """
    return Database(open_session(target))
