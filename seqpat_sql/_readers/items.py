"""Make items out of the text of a file."""

from collections.abc import Iterable, Sequence

from seqpat_sql._errors import SeqpatError
from seqpat_sql._limits import MAX_ITEM_BYTES, check_text
from seqpat_sql._readers.notes import Notes

_MAX_SHARED_ITEMS = 1_000_000


class SharedItems(dict[str, str]):
    """Checks each distinct item once, and gives equal items one string between them."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes

    def __missing__(self, text: str) -> str:
        if len(self) >= _MAX_SHARED_ITEMS:
            self.clear()
        self[text] = check_text(text, "an item", MAX_ITEM_BYTES)
        return text

    def of(self, texts: Iterable[str], line: int) -> list[str]:
        """The items of one line."""
        try:
            return list(map(self.__getitem__, texts))
        except SeqpatError as error:
            raise self._notes.error(error, line, type(error)) from None

    def of_rows(self, texts: Sequence[str], lines: Sequence[int]) -> list[str]:
        """Items that each have a line of their own."""
        try:
            return list(map(self.__getitem__, texts))
        except SeqpatError:
            return [self.of([text], line)[0] for text, line in zip(texts, lines, strict=True)]
