"""Takes a stream of whole sequences in portions that fit the memory budget."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import nullcontext
from typing import Any

from seqpat_sql._api.edits import Addition, addition
from seqpat_sql._api.repeats import has_long_repeat, warn_if_views_overflow
from seqpat_sql._collector import collector_paused
from seqpat_sql._errors import InvalidInputError, warn_caller
from seqpat_sql._questions import arguments
from seqpat_sql._records import Event, ShapingStats
from seqpat_sql._shaping.frames import frame_library
from seqpat_sql._shaping.shaper import LateEventError
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.forest.sources import SourceWriter
from seqpat_sql._store.tree.tree_writer import tree_capacity

_MANY_SEQUENCES = 100
_KINDS: dict[str, Addition] = {"error": "insert", "append": "append", "replace": "replace"}


class Load:
    """Reads its first portion at once, so that a load of ordinary size is read before the lock."""

    def __init__(
        self,
        sequences: Any,
        if_exists: str,
        on_progress: Callable[[int, int], None] | None,
        *,
        in_views: bool,
        late: str = "error",
    ):
        if late not in ("error", "skip"):
            raise InvalidInputError(f"late must be 'error' or 'skip', not {late!r}")
        if not isinstance(if_exists, str) or if_exists not in _KINDS:
            raise InvalidInputError(
                f"if_exists must be 'error', 'append' or 'replace', not {if_exists!r}"
            )
        arguments.optional_function(on_progress, "on_progress")
        if isinstance(sequences, Mapping) or _is_series_of_lists(sequences):
            sequences = sequences.items()
        elif isinstance(sequences, str | bytes) or not isinstance(sequences, Iterable):
            raise InvalidInputError("the sequences must be a mapping, or (key, events) pairs")
        self._operations = _operations(sequences, _KINDS[if_exists])
        self._on_progress = on_progress or (lambda stored, read: None)
        self._in_views = in_views
        self._skips_late = late == "skip"
        self._events_read = 0
        self._ended = False
        self._portion = self._read_portion()
        self.fits_in_memory = self._ended
        self.shaped: ShapingStats | None = None

    def store(self, sources: SourceWriter) -> None:
        writer = sources.writer
        if self._skips_late and not writer.shaping.session_gap:
            raise InvalidInputError(
                f"dataset {writer.name!r} has no session gap, so nothing is late. Leave --late out."
            )
        sources.skips_late = self._skips_late
        # A later load may well lack an item, so only the first can tell that it is misspelt.
        checks_items = (writer.shaping.drop or writer.shaping.keep) and not writer.size()
        writer.on_progress = lambda stored: self._on_progress(stored, self._events_read)
        repeats = False
        while True:
            repeats = repeats or has_long_repeat(self._portion)
            self._apply(sources)
            if self._ended:
                break
            self._portion.clear()
            self._portion = self._read_portion()
        if late := sources.late.total():
            warn_caller(
                f"left out {late:,} late event{'s' * (late > 1)}, older than the last stored event "
                f"of the same key, such as {next(iter(sources.late))!r}"
            )
        if doubt := writer.partitioning.doubt(writer.segments):
            warn_caller(doubt)
        if checks_items and self._events_read:
            for doubt in sources.shaper.doubts():
                warn_caller(doubt)
        if repeats and self._in_views:
            warn_if_views_overflow(writer)
        self.shaped = sources.stats if any(writer.shaping) else None

    def _apply(self, sources: SourceWriter) -> None:
        try:
            with collector_paused() if len(self._portion) > _MANY_SEQUENCES else nullcontext():
                sources.apply(self._portion)
        except LateEventError as error:
            raise InvalidInputError(
                f"{error} To leave out the late ones, give --late skip."
            ) from None

    def _read_portion(self) -> list[Operation]:
        portion = []
        room = tree_capacity()
        for operation in self._operations:
            portion.append(operation)
            self._events_read += len(operation.events)
            room -= operation.events.weight()
            if room <= 0:
                return portion
        self._ended = True
        return portion


def _is_series_of_lists(value: Any) -> bool:
    """Whether this is a pandas Series with keys for its index, and not one of (key, events)."""
    if not hasattr(value, "iloc") or not len(value):
        return False
    first = value.iloc[0]
    is_pair = isinstance(first, tuple | list) and len(first) == 2
    return not (
        is_pair and isinstance(first[1], Iterable) and not isinstance(first[1], str | Event)
    )


def _operations(pairs: Iterable[Any], kind: Addition) -> Iterator[Operation]:
    sound: set[str] = set()
    for number, pair in enumerate(pairs, 1):
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InvalidInputError(f"sequence number {number} is not a (key, events) pair")
        key, events = pair
        if type(events) is not list and frame_library(events):
            raise InvalidInputError(
                "each group is a whole frame, so it is not clear what the events are. Pass the "
                "frame itself, as in dataset.load(frame, sequence='session_id', item='event')."
            )
        if key is None:
            yield addition("insert", None, events, f"sequence number {number}", sound)
        else:
            yield addition(kind, arguments.key(key), events, sound=sound)
