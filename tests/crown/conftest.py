import pytest

from seqpat_sql._store.crown import marks, stored_crown, text, upkeep


@pytest.fixture
def small_crowns(monkeypatch):
    """Makes a few short sequences reach all that a large dataset does."""

    def shrink(floor=3, loose_events=30):
        monkeypatch.setattr(stored_crown, "FLOOR", floor)
        monkeypatch.setattr(stored_crown, "_DOUBLING", 30)
        monkeypatch.setattr(stored_crown, "_DEEPEST", 30)
        monkeypatch.setattr(marks, "LOOSE_EVENTS", loose_events)
        monkeypatch.setattr(marks, "_EFFORT_AN_UPKEEP", 0)
        monkeypatch.setattr(marks, "_LONGEST_WITH_ITEMS", 8)
        monkeypatch.setattr(text, "_PLACES_A_PART", 100)
        monkeypatch.setattr(upkeep, "FOLD_COST", 1)
        monkeypatch.setattr(upkeep, "_BYTES_A_FOLD", 3_000)

    return shrink
