"""Every question that a reader can put about the dataset `visits`, in SQL and in Python."""

from psycopg import sql

CALLS = {
    "schema_version": "",
    "patterns": "'visits', min_support => 1, kind => 'closed'",
    "rules": "'visits', min_support => 1, top => 20",
    "support": "'visits', '{a,b}'",
    "find": "'visits', '{a,b}'",
    "find_in_context": "'visits', '{a,b}'",
    "predict": "'visits', '{a,b}'",
    "events": "'visits', 'u1'",
    "transitions": "'visits'",
    "slice": "'visits'",
    "partitions": "'visits'",
    "sequences": "'visits'",
    "size": "'visits'",
    "find_events": "'visits', '{a,b}'",
    "paths": "'visits', before => '{b}'",
    "variants": "'visits', top => 1",
    "funnel": "'visits', '{a,b}', without => '{c}'",
    "funnel_sequences": "'visits', '{a,b}'",
    "durations": "'visits', '{a,b}'",
    "conversion": "'visits', '{a,b}', 'partition'",
    "drivers": "'visits', '{a,c}', min_support => 1",
    "process_map": "'visits'",
    "item_counts": "'visits'",
    "gapped_patterns": "'visits', max_gap => 1",
    "has_whole_days": "'visits'",
    "concise_rules": "'visits', min_support => 1",
    "unusual": "'visits', 'visits'",
    "compare": "seqpat.slice('visits')",
}


def views(connection):
    rows = connection.execute("SELECT viewname FROM pg_views WHERE schemaname = 'seqpat'")
    return sorted(name for (name,) in rows)


def statements(connection):
    found = [f"SELECT * FROM seqpat.{name}({given})" for name, given in CALLS.items()]
    select = sql.SQL("SELECT * FROM seqpat.{}")
    return found + [select.format(sql.Identifier(v)).as_string() for v in views(connection)]


def sql_answers(connection):
    return {
        statement: sorted(map(repr, connection.execute(statement, prepare=False)))
        for statement in statements(connection)
    }


def python_answers(dataset):
    return [
        dataset.info(),
        dataset.sequences(),
        dataset.events("u1"),
        dataset.patterns(1, kind="maximal"),
        dataset.rules(1),
        dataset.support(["a", "b"]),
        dataset.find(["a", "b"]),
        dataset.find_in_context(["a", "b"]),
        dataset.predict(["a", "b"]),
        dataset.find_events(["a", "b"]),
        dataset.paths(),
        dataset.paths(after=["a"]),
        dataset.variants(),
        dataset.funnel(["a", "b"]),
        dataset.funnel_sequences(["a", "b"]),
        dataset.durations(["a", "b"]),
        dataset.conversion(["a", "b"], "partition"),
        dataset.drivers(["a", "c"], min_support=1),
        dataset.process_map(),
        dataset.item_counts(),
        dataset.gapped_patterns(),
        not dataset.has_whole_days(),
        dataset.concise_rules(1),
        dataset.unusual(dataset) == [],  # Nothing is unusual beside itself.
        dataset.partitions(),
        dataset.slice().compare(),
    ]
