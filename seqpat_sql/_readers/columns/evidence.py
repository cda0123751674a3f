"""What a column's first cells say of its role, whatever it is called."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby

from seqpat_sql._readers.batches import Table
from seqpat_sql._readers.cells import spelled_list
from seqpat_sql._readers.columns.names import is_placeholder, is_timely, last_parts, role_of
from seqpat_sql._readers.columns.profiles import Profile
from seqpat_sql._shaping.members import json_object

DURATION_NAME = re.compile("duration|elapsed|length|spent|wait|dwell|latency|timeon|taken")

_KEY_NAME = re.compile(
    r"(^|[\W_])(?i:id|key|no|nr|num|number|ref)$|[a-z](Id|ID|Key|No|Nr)$|(?i:[gu]u?id)$"
)
_KEY_VALUE = re.compile(r"[A-Za-z]+[-_ ]?\d+|\d{5,}|[\da-fA-F-]{16,}|\S+@\S+|\d+(\.\d+){3}")
_DAY_AND_HOUR = re.compile(r"\d{5}[.,]\d{3}")
_FLAGS = {"true", "false", "yes", "no", "0", "1"}
_PATH_MARKS = ("->", "=>", "→", ">", ";", "|", ",")
_PLAUSIBLE_YEARS = range(2000, 2040)  # For numbers that only their size makes times.
_FEW_ROWS = 20

Runs = list[list[int]]
"""The sample's rows of each sequence that has several there."""


class Evidence:
    """Columns are given by place."""

    def __init__(self, table: Table, date_order: str | None) -> None:
        self.sample = sample = table.sample
        self.names = names = last_parts(table.names)
        self.profile = cache(lambda p: Profile(p, names[p], sample.texts(p), date_order))

    def filled(self, place: int) -> list[str]:
        return [text for text in self.sample.texts(place) if text]

    def filled_share(self, place: int) -> float:
        real = [text for text in self.filled(place) if not is_placeholder(text)]
        return len(real) / max(len(self.sample), 1)

    def runs(self, key: Sequence[int]) -> Runs:
        keys = [self.sample.texts(place) for place in key]
        rows = defaultdict(list)
        for row in range(len(self.sample)):
            rows[tuple(texts[row] for texts in keys)].append(row)
        return [run for its_key, run in rows.items() if all(its_key) and len(run) > 1]

    def variation(self, place: int, runs: Runs) -> float:
        """The share of the sequences within which a column changes."""
        texts = self.sample.texts(place)
        return sum(len({texts[row] for row in run} - {""}) > 1 for run in runs) / max(len(runs), 1)

    def is_constant(self, place: int, runs: Runs) -> bool:
        """Whether a column plainly describes sequences, and not their events."""
        return len(runs) > 1 and not self.variation(place, runs)

    def most_varied(self, places: Iterable[int], runs: Runs) -> list[int]:
        """Those that change within sequences, less any that does so far more seldom."""
        shares = {place: self.variation(place, runs) for place in places}
        return [place for place, share in shares.items() if share > max(shares.values()) / 5]

    def looks_like_key(self, place: int) -> bool:
        texts, name = self.filled(place), self.names[place]
        distinct = set(texts)
        if not 1 < len(distinct) < len(texts) or len(texts) < len(self.sample) / 2:
            return False
        if role_of(name) == "sequence" or _KEY_NAME.search(name):
            return role_of(name) in ("sequence", "")
        if is_timely(name) or role_of(name) or self.holds_times(place):
            return False
        if all(map(_KEY_VALUE.fullmatch, distinct)):
            return len(texts) >= 1.2 * len(distinct)
        return self._is_in_runs(place) and self._is_plain(distinct)

    def likeliest_keys(self, places: Iterable[int]) -> list[int]:
        """Among several, one stands out if its rows come together and it has the most values."""
        keys = list(filter(self.looks_like_key, places))
        counts = {place: len(set(self.filled(place))) for place in keys}
        finest = [place for place in keys if counts[place] == max(counts.values())]
        return finest if finest == list(filter(self._is_in_runs, keys)) else keys

    def looks_like_items(self, place: int, key: Sequence[int]) -> bool:
        """Whether it holds words that come again. With no `key` to go by, they must do so often."""
        texts = self.filled(place)
        most = len(texts) - 1 if key and len(texts) <= _FEW_ROWS else len(texts) / 2
        return (
            len(self.sample) / 2 < len(texts)
            and len(distinct := set(texts)) <= most
            and sum(not re.fullmatch(r"[\d\W]+", text) for text in distinct) > len(distinct) / 2
            and self._is_plain(distinct)
            and self.profile(place).grain == "unknown"
        )

    def holds_times(self, place: int) -> bool:
        column, name = self.profile(place), self.names[place]
        if column.grain == "time of day":
            return not DURATION_NAME.search(column.name)
        if not column.readings or not column.is_numeric or is_timely(name):
            return bool(column.readings)
        texts = self.filled(place)
        # Ids and amounts can pass for seconds since 1970, or for a spreadsheet's days.
        return (
            not (_KEY_NAME.search(name) or role_of(name))
            and (all(len(text) >= 8 for text in texts) or any(map(_DAY_AND_HOUR.match, texts)))
            and all(time.year in _PLAUSIBLE_YEARS for time in column.readings[0] if time)
        )

    def spells_lists(self, place: int) -> bool:
        """Whether its texts spell lists. An odd cell among real ones is an error later."""
        texts = [
            cell for cell in self.sample.cells(place) if isinstance(cell, str) and cell.strip()
        ]
        lists = [elements for elements in map(spelled_list, texts) if elements is not None]
        has_several = any(len(elements) > 1 for elements in lists)
        return bool(lists) and len(lists) >= len(texts) / (2 if has_several else 1)

    def holds_lists(self, place: int) -> bool:
        return list in map(type, self.sample.cells(place)) or self.spells_lists(place)

    def path_mark(self, place: int) -> str | None:
        """What divides most of its cells, as > does in `home > cart`."""
        texts = self.filled(place)
        return next(
            (m for m in _PATH_MARKS if sum(m in t for t in texts) > len(texts) / 2 >= 1), None
        )

    def _is_in_runs(self, place: int) -> bool:
        texts = self.filled(place)
        return len(list(groupby(texts))) == len(set(texts)) <= len(texts) / 2

    @staticmethod
    def _is_plain(distinct: set[str]) -> bool:
        is_flag = {text.lower() for text in distinct} <= _FLAGS
        return not is_flag and not any(map(json_object, distinct))
