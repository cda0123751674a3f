"""Derives the coordinator's routines, which keep their names and send their work to the workers.

A routine that is not replaced still gives the right answer, since the tables that it names are
views that fetch a tree's rows. It is only slower.
"""

import re
from collections.abc import Iterator

from seqpat_sql._citus.catalogue import SPLIT, STORE, Catalogue, Relation, Routine, named
from seqpat_sql._citus.scripts import PLANNER, TEXT, row_type

_CHANGED_SEQUENCES = {"write_sequences": "ARRAY(SELECT sequence_id FROM unnest(spans))"}
"""The sequences that a routine changes, where that is not any in its tree."""
_READ_UNLOCKED = {"read_tree"}
"""The routines of one tree that a client calls without holding its lock."""
_FOR_EACH_TREE = re.compile(
    r"unnest\((?P<trees>\w+\.trees)\) AS (?P<each>\w+)(?: \(tree\))?,\s+seqpat_store\."
    r"(?P<routine>\w+)\((?:(?P=each)\.)?tree(?P<arguments>(?:, (?!\w*\.?tree\b)[\w.]+)*)\)"
    r" AS (?P<alias>\w+)"
)


def stand_in(table: Relation) -> str:
    """The view that takes the name of a table that has moved. A COPY into it goes to a worker."""
    name = STORE + table.name
    columns = ", ".join(
        "t.id AS tree_id" if column == "tree_id" else f"r.{column}" for column, _ in table.columns
    )
    return f"""
        CREATE VIEW {name} AS SELECT {columns}
        FROM {STORE}trees AS t, seqpat_citus.table_rows(t.id, '{table.name}') AS line,
            unnest(ARRAY[line::seqpat_shards.{table.name}]) AS r;
        CREATE TRIGGER gather_row INSTEAD OF INSERT ON {name}
            FOR EACH ROW EXECUTE FUNCTION seqpat_citus.gather_row();
        CREATE TRIGGER send_rows AFTER INSERT ON {name} EXECUTE FUNCTION seqpat_citus.send_rows()"""


def route_statements(catalogue: Catalogue) -> Iterator[str]:
    yield "CREATE SCHEMA seqpat_routes"
    routes = [
        (routine, body)
        for routine in catalogue.routines.values()
        if (body := _route(catalogue, routine))
    ]
    yield from (row_type(_row(each), each.outputs) for each, _ in routes if len(each.outputs) > 1)
    views = catalogue.views()
    for view in views:
        yield from _view_statements(catalogue, view)
    for routine, body in routes:
        yield _fanned_out(catalogue, routine).replace(f"{routine.schema}.", "seqpat_routes.", 1)
        # A VOLATILE one takes a new snapshot once it holds the gate.
        volatile = routine.volatile or "hold_gates" in body
        yield (
            f"CREATE OR REPLACE FUNCTION {routine.schema}.{routine.name}({routine.signature})"
            f" RETURNS {routine.result} LANGUAGE plpgsql {'VOLATILE' if volatile else 'STABLE'}"
            f" {'STRICT' * routine.strict} SECURITY DEFINER {TEXT} {PLANNER}"
            f" AS $route$\n#variable_conflict use_column\n{body} $route$"
        )
    routed = [routine for routine, _ in routes]
    for routine in catalogue.routines.values():
        if routine not in routed:
            yield from _adjustments(catalogue, views, routine)


def _route(catalogue: Catalogue, routine: Routine) -> str | None:
    """The body that a routine gets on the coordinator, if not its own."""
    if catalogue.is_question(routine):
        return _question(catalogue, routine)
    if catalogue.is_split(routine):
        return _split(routine)
    if catalogue.is_routed(routine):
        return (_write if routine.volatile else _read)(catalogue, routine)
    return None


def _adjustments(catalogue: Catalogue, views: list[Relation], routine: Routine) -> Iterator[str]:
    alter = f"ALTER FUNCTION {routine.schema}.{routine.name}"
    if (definition := _fanned_out(catalogue, routine)) != routine.definition:
        yield definition
    # A routine's queries share one snapshot, and a public view would take a newer one.
    for view in views:
        if f"seqpat.{view.name}" in named(routine.body):
            definition = definition.replace(f"seqpat.{view.name} ", f"{_own_view(view)} ")
            yield f"{definition}; {alter} SECURITY DEFINER {TEXT}"
    if re.search(r"'(CREATE|DROP|GRANT) ", routine.body):
        yield f"{alter} SET citus.enable_ddl_propagation = off"


def _own_view(view: Relation) -> str:
    return f"seqpat_routes.{view.name}_view"


def _view_statements(catalogue: Catalogue, view: Relation) -> Iterator[str]:
    """A view that reads in the caller's snapshot, and the public one, which holds the gate."""

    def from_lines(lines: str, row: str) -> str:
        columns = ", ".join(f"r.{column}" for column, _ in view.columns[1:])
        return (
            f"SELECT d.name AS dataset, {columns} FROM {STORE}datasets AS d,"
            f" seqpat_citus.{lines} AS line, unnest(ARRAY[line::{row}]) AS r"
        )

    row, by_tree = f"{_own_view(view)}_row", catalogue.lists_by_tree(view)
    yield row_type(row, view.columns)
    query = from_lines(f"rows_by_tree(d.id, '{view.name}')", row) if by_tree else view.query
    yield f"CREATE VIEW {_own_view(view)} AS {query}"
    query = from_lines(f"view_rows(d.id, '{view.name}', {by_tree})", row)
    yield f"CREATE OR REPLACE VIEW seqpat.{view.name} AS {query}"


def _fanned_out(catalogue: Catalogue, routine: Routine) -> str:
    """A routine's definition, with each call for a list of trees sent to all of them at once."""

    def fan_out(match: re.Match[str]) -> str:
        called = catalogue.routines[STORE + match["routine"]]
        if called.volatile or not called.outputs or not catalogue.is_routed(called):
            return match[0]
        alias, value = match["alias"], f"line::{_row(called)}"
        call = _call(called, ["each_tree", match["arguments"].removeprefix(",") or "NULL"])
        rows = f"unnest(ARRAY[{value}]) AS {alias}"
        if len(called.outputs) == 1:
            rows = f"LATERAL (SELECT {value} AS {called.outputs[0].name}) AS {alias}"
        return (
            f"seqpat_citus.read(nullif({match['trees']}, '{{}}'),"
            f" ARRAY(SELECT {call} FROM unnest({match['trees']}) AS each_tree), NULL) AS sent,"
            f" LATERAL (SELECT sent.of_tree) AS {match['each']} (tree), {rows}"
        )

    return _FOR_EACH_TREE.sub(fan_out, routine.definition)


def _row(routine: Routine) -> str:
    return f"seqpat_routes.{routine.name}_row" if len(routine.outputs) > 1 else routine.type


def _arguments(routine: Routine) -> list[str]:
    return [f"${number}" for number, _ in enumerate(routine.inputs, 1)]


def _call(routine: Routine, arguments: list[str] | None = None) -> str:
    """The expression that writes a call out, with its arguments as literals."""
    blanks = ", ".join("%L" for _ in routine.inputs)
    return f"format('{routine.name}({blanks})', {', '.join(arguments or _arguments(routine))})"


def _give(routine: Routine, lines: str) -> str:
    """The statement that gives a routine's result, from the FROM items that yield each `line`."""
    value = f"line::{_row(routine)}"
    if not routine.returns_set:
        return _give_value(routine, f"(SELECT {value} FROM {lines})")
    if routine.returns_row or len(routine.outputs) > 1:
        return f"RETURN QUERY SELECT r.* FROM {lines}, unnest(ARRAY[{value}]) AS r;"
    return f"RETURN QUERY SELECT {value} FROM {lines};"


def _give_value(routine: Routine, value: str) -> str:
    if routine.outputs:
        names = ", ".join(f'"{name}"' for name, _ in routine.outputs)
        source = f"({value}).*" if len(routine.outputs) > 1 else value
        return f"SELECT {source} INTO {names};"
    return "" if routine.type == "void" else f"result := {value};"


def _give_own(routine: Routine, arguments: list[str] | None = None) -> str:
    """The statement that gives the result of the routine as it was written."""
    call = f"seqpat_routes.{routine.name}({', '.join(arguments or _arguments(routine))})"
    if routine.returns_set:
        return f"RETURN QUERY SELECT * FROM {call};"
    if len(routine.outputs) > 1:
        call = f"{call}::text::{_row(routine)}"
    return _give_value(routine, call)


def _block(routine: Routine, statements: str, variables: str = "") -> str:
    if routine.returns_set or routine.outputs or routine.type == "void":
        return f"DECLARE {variables} BEGIN {statements} END"
    return f"DECLARE {variables} result {routine.type}; BEGIN {statements} RETURN result; END"


def _context(catalogue: Catalogue, routine: Routine) -> str:
    needed = "datasets" in catalogue.tables(routine.body)
    return "seqpat_citus.dataset_of($1)" if needed else "NULL"


def _read(catalogue: Catalogue, routine: Routine) -> str:
    lines = f"seqpat_citus.read(ARRAY[$1], ARRAY[{_call(routine)}], {_context(catalogue, routine)})"
    answer = (
        f"IF seqpat_citus.has_tree($1) THEN {_give(routine, lines)}"
        f" ELSE {_give_own(routine)} END IF;"
    )
    if routine.name in _READ_UNLOCKED:
        answer = _gated(answer, [f"(SELECT dataset_id FROM {STORE}trees WHERE id = $1)"])
    return _block(routine, answer)


def _gated(statements: str, datasets: list[str]) -> str:
    return f"""DECLARE gates integer[] := ARRAY[{", ".join(datasets)}];
    BEGIN
        PERFORM seqpat_citus.hold_gates(gates);
        {statements}
        PERFORM seqpat_citus.let_go(gates);
    EXCEPTION WHEN OTHERS OR query_canceled THEN
        PERFORM seqpat_citus.let_go(gates);
        RAISE;
    END;"""


def _write(catalogue: Catalogue, routine: Routine) -> str:
    written = {table for _, table in catalogue.writes(routine)}
    steps = [f"lines := seqpat_citus.write($1, {_call(routine)}, {_context(catalogue, routine)});"]
    if "trees" in written:
        steps.append("PERFORM seqpat_citus.fetch_tree($1);")
    if "sequences" in written:
        changed = _CHANGED_SEQUENCES.get(routine.name, "NULL")
        steps.append(f"PERFORM seqpat_citus.fetch_sequences($1, {changed});")
    return _block(
        routine, " ".join([*steps, _give(routine, "unnest(lines) AS line")]), "lines text[];"
    )


def _split(routine: Routine) -> str:
    arguments = _arguments(routine)
    place = [name for name, _ in routine.inputs].index(SPLIT[routine.name])
    whole, arguments[place] = arguments[place], "share"
    tree = "member" if routine.inputs[place].type == "integer[]" else "member.tree"
    lines = f"""(
        SELECT array_agg(tree) AS trees, array_agg({_call(routine, arguments)}) AS calls FROM (
            SELECT {tree} AS tree, array_agg(member) AS share FROM unnest({whole}) AS member
            WHERE {tree} IS NOT NULL GROUP BY 1
        ) AS shares
    ) AS sent, seqpat_citus.read(sent.trees, sent.calls, NULL)"""
    # Members that are in no tree can give rows too.
    rest = f"""share := ARRAY(SELECT member FROM unnest({whole}) AS member WHERE {tree} IS NULL);
        IF cardinality(share) > 0 THEN {_give_own(routine, arguments)} END IF;"""
    return _block(routine, _give(routine, lines) + rest, f"share {routine.inputs[place].type};")


def _question(catalogue: Catalogue, routine: Routine) -> str:
    resolved = re.findall(r"resolved\((?:coalesce\()?(\w+)", routine.body)
    sides = ["$1", *(f'"{name}"' for name, _ in routine.inputs[1:] if name in resolved)]
    answer = _give_own(routine)
    if catalogue.can_go_whole(routine):
        lines = f"seqpat_citus.read(chosen.trees, ARRAY[{_call(routine)}], chosen::text)"
        answer = f"""chosen := {STORE}resolved($1);
            IF cardinality(chosen.trees) = 1 THEN {_give(routine, lines)} ELSE {answer} END IF;"""
    datasets = [f"seqpat_citus.dataset_id({side})" for side in sides]
    return _block(routine, _gated(answer, datasets), f"chosen {STORE}slice;")
