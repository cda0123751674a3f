"""Where source keys stand after given raw rows, which only the dataset's sequences can tell."""

from seqpat_sql._follow.blocks import unpacked
from seqpat_sql._follow.rows import Row
from seqpat_sql._follow.sequencing import end_at, time_of
from seqpat_sql._shaping.shaper import End, Shaper
from seqpat_sql._store.forest.sources import write_ends
from seqpat_sql._store.forest.writer import Writer


def ends_at(writer: Writer, shaper: Shaper, rows: dict[str, Row]) -> dict[str, End]:
    """A session may have begun any number of rows back, so its key is looked up."""
    keys = list(rows)
    if shaper.shaping.session_gap and rows:
        bounds = [shaper.key_at(source, time_of(row)) for source, row in rows.items()]
        given = {"dataset": writer.id, "sources": keys, "bounds": bounds}
        ((keys,),) = writer.session.run("sessions_at", given)
    found = zip(rows.items(), keys, strict=True)
    return {source: end_at(key, row) for (source, row), key in found if key}


def keep_ends(writer: Writer) -> None:
    """Before the raw rows go, store what direct edits need to go on from the last of them."""
    shaper, run = Shaper(writer.shaping), writer.session.run
    after = ""
    while found := run("last_raw_rows", {"id": writer.id, "after": after}):
        rows = {source: unpacked(packed)[-1] for source, packed in found}
        ends, after = ends_at(writer, shaper, rows), max(rows)
        # A source whose rows were all skipped has no sequence.
        given = {"dataset": writer.id, "keys": [end.sequence for end in ends.values()]}
        stored = {key for key, *_ in run("read_sequences", given)}
        write_ends(writer, {}, {source: e for source, e in ends.items() if e.sequence in stored})
