"""Warns of a load so repetitive that the views can no longer list its patterns or rules."""

from collections.abc import Iterable

from seqpat_sql._errors import warn_caller
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.forest.writer import Writer

_STRETCH = 128


def has_long_repeat(operations: Iterable[Operation]) -> bool:
    """A quick sign, which periodic events and copies of a long sequence both give."""
    lists = (each.events.items for each in operations if len(each.events.items) >= 3 * _STRETCH)
    stretches = [
        hash(tuple(items[start : start + _STRETCH]))
        for items in lists
        for start in range(0, len(items) - _STRETCH + 1, _STRETCH)
    ]
    return len(set(stretches)) < len(stretches)


def warn_if_views_overflow(writer: Writer) -> None:
    writer.finish()  # The question needs the trees built.
    if writer.session.run("overflows_views", {"dataset": writer.name})[0][0]:
        warn_caller(
            f"dataset {writer.name!r} is so repetitive that its patterns or rules are too many to "
            "list. The views seqpat.patterns and seqpat.rules fail unless they leave it out. Raise "
            'its min_support with "seqpat tune", or load it with a length_cap or with collapse.'
        )
