"""A finished report, as the caller gets it."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple


class Bound(NamedTuple):
    default: int
    highest: int


# A browser derives a rule from every cut of every pattern.
REPORT_BOUNDS = {"top": Bound(1_000, 10_000), "max_length": Bound(20, 100)}


class Report:
    """One HTML page that needs no database or network. Jupyter shows it in place.

    Get one from `Slice.report`.
    """

    def __init__(self, html: str, pattern_count: int, notes: Iterable[str]):
        self.html = html
        """The whole page."""
        self.pattern_count = pattern_count
        """How many patterns it holds."""
        self.notes = list(notes)
        """A sentence for each thing that it leaves out."""

    def __repr__(self) -> str:
        return f"<Report of {len(self.html):,} characters: show it in Jupyter, or save its html>"

    def _repr_html_(self) -> str:
        # With no allow-same-origin, neither page can reach the other's script, style or cookies.
        return (
            '<iframe title="Sequential patterns" sandbox="allow-scripts" '
            f'style="width: 100%; height: 820px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )
