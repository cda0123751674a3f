"""Says each finding of a comparison once."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from seqpat_sql._records import Difference


def distinct(rows: Iterable[Difference]) -> Iterator[Difference]:
    """Skip a row that leans the same way as one that was kept, if the two overlap.

    They overlap if they share a pair of neighbours, or if one is a single item of the other.
    """
    held: set[tuple[bool, str]] = set()
    said: set[tuple[bool, str] | tuple[bool, str, str]] = set()
    for row in rows:
        way = row.z > 0
        items = {(way, item) for item in row.items}
        pairs = {(way, *pair) for pair in pairwise(row.items)}
        if said.isdisjoint(items | pairs) and (pairs or held.isdisjoint(items)):
            held |= items
            said |= pairs or items
            yield row
