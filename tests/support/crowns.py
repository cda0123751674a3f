"""Makes a few short sequences reach all that a large dataset's crown does."""

from seqpat_sql._store.crown import marking, stored_crown, text, upkeep


def shrink_crowns(set_attribute, floor=3, loose_events=30):
    for module, name, value in (
        (stored_crown, "FLOOR", floor),
        (stored_crown, "_DOUBLING", 30),
        (stored_crown, "_DEEPEST", 30),
        (marking, "LOOSE_EVENTS", loose_events),
        (marking, "_EFFORT_AN_UPKEEP", 0),
        (marking, "_LONGEST_WITH_ITEMS", 8),
        (text, "_PLACES_A_PART", 200),
        (upkeep, "FOLD_COST", 1),
        (upkeep, "_BYTES_A_FOLD", 10_000),
    ):
        set_attribute(module, name, value)


def crown_of(connection, name):
    """Its row of the view, by column."""
    cursor = connection.execute("SELECT * FROM seqpat.crowns WHERE dataset = %s", [name])
    return dict(zip((column.name for column in cursor.description), cursor.fetchone(), strict=True))
