"""Derives the coordinator's routines, which keep their names and send their work to the workers."""

import re
from collections.abc import Iterator

from seqpat_sql._citus.catalogue import Catalogue, Relation, Routine
from seqpat_sql._citus.declarations import SENT, Declarations
from seqpat_sql._citus.scripts import row_type, template

_PREVIEWED = "events"
"""The view whose first rows come by themselves. In the other large ones, any edit changes those."""
_DEFINING = {"execute", "create", "alter", "drop", "grant"}


def stand_in(table: Relation) -> str:
    columns = ("t.id AS tree_id" if x == "tree_id" else f"r.{x}" for x, _ in table.columns)
    return template("stand_in", table=table.name, columns=", ".join(columns))


def route_statements(declared: Declarations) -> Iterator[str]:
    catalogue, routed = declared.catalogue, declared.at(*SENT, "question")
    yield "CREATE SCHEMA seqpat_routes"
    yield from (row_type(_row(each), each.outputs) for each in routed if len(each.outputs) > 1)
    views = catalogue.views()
    for view in views:
        yield from _view_statements(catalogue, view)
    for routine in routed:
        yield routine.definition.replace(f"{routine.schema}.", "seqpat_routes.", 1)
        yield _route(routine, _body(declared, routine))
    for routine in declared.at("coordinator"):
        yield from _adjustments(views, routine)
    yield "REVOKE ALL ON ALL FUNCTIONS IN SCHEMA seqpat_routes FROM PUBLIC"


def _route(routine: Routine, body: str) -> str:
    has_value = not (routine.returns_set or routine.outputs or routine.type == "void")
    return template(
        "route",
        **routine._asdict() | {"body": body},
        attributes=("VOLATILE" if routine.volatile else "STABLE") + " STRICT" * routine.strict,
        variable=f"result {routine.type};" * has_value,
        ending="RETURN result;" * has_value,
    )


def _body(declared: Declarations, routine: Routine) -> str:
    match declared.place(routine):
        case "question":
            return _question(declared, routine)
        case "split":
            return _split(routine, declared.details(routine))
        case "writes_tree":
            return _write(declared, routine)
    dataset = "seqpat_citus.dataset_of($1)"
    context = f"{dataset}::text" if declared.has(routine, "own_dataset") else "NULL"
    lines = template("one_call", tree="$1", call=_call(routine), context=context)
    body = template("reads_tree", from_worker=_give(routine, lines), as_written=_give_own(routine))
    return (
        _asking(routine, body, [f"({dataset}).id"]) if declared.has(routine, "unlocked") else body
    )


def _question(declared: Declarations, routine: Routine) -> str:
    answer = _give_own(routine)
    if declared.goes_whole(routine):
        call = _call(routine)
        lines = template("one_call", tree="chosen.trees[1]", call=call, context="chosen::text")
        answer = template("whole", from_worker=_give(routine, lines), as_written=answer)
    ids = [
        f"seqpat_citus.dataset_id({x})" if type == "text" else x
        for name, type in routine.inputs
        if name in declared.datasets(routine)
        for x in [_argument(routine, name)]
    ]
    return _asking(routine, answer, ids)


def _asking(routine: Routine, answer: str, datasets: list[str]) -> str:
    again = _give(routine, template("again", schema=routine.schema, call=_call(routine)))
    return template("asking", datasets=", ".join(datasets), answer=answer, answer_again=again)


def _write(declared: Declarations, routine: Routine) -> str:
    details, fetch = declared.details(routine), ""
    if named := details.get("sequences_in"):
        fetch = template("fetch_named_sequences", argument=_argument(routine, named))
    elif "sequences" in details["tables"]:
        fetch = template("fetch_sequences")
    # Bytes go beside the call, where nothing has to quote them.
    bulky = next((name for name, type in routine.inputs if type == "bytea"), None)
    return template(
        "writes_tree",
        call=_call(routine, apart=bulky),
        bytes=_argument(routine, bulky) if bulky else "NULL",
        fetch_sequences=fetch,
        from_worker=_give(routine, "unnest(lines) AS line"),
    )


def _split(routine: Routine, parameter: str) -> str:
    type, whole = dict(routine.inputs)[parameter], _argument(routine, parameter)
    blanks = {"argument": whole, "tree": "member" if type == "integer[]" else "member.tree"}
    lines = template("shares", call=_call(routine, shared=parameter), **blanks)
    return template(
        "split",
        type=type,
        from_workers=_give(routine, lines),
        as_written=_give_own(routine, shared=parameter),
        **blanks,
    )


def _adjustments(views: list[Relation], routine: Routine) -> Iterator[str]:
    # A routine's queries share one snapshot, and a public view may take a newer one.
    if used := [view.name for view in views if f"seqpat.{view.name}" in routine.usage.names]:
        public = rf"\bseqpat\.({'|'.join(used)})\b(?!\s*\()"
        yield routine._replace(
            body=re.sub(public, r"seqpat_routes.\1_view", routine.body)
        ).definition
        yield template("as_owner", schema=routine.schema, name=routine.name)
    if routine.volatile and routine.usage.words & _DEFINING:
        yield template("on_this_server", schema=routine.schema, name=routine.name)


def _view_statements(catalogue: Catalogue, view: Relation) -> Iterator[str]:
    def of_lines(source: str) -> str:
        return template(
            "view_of_lines",
            view=view.name,
            columns=", ".join(f"r.{column}" for column, _ in view.columns[1:]),
            lines=template(source, view=view.name, by_tree=by_tree),
        )

    by_tree = catalogue.lists_by_tree(view)
    yield row_type(f"seqpat_routes.{view.name}_view_row", view.columns)
    own = of_lines("lines_by_tree") if by_tree else view.query
    yield template("own_view", view=view.name, query=own)
    public = of_lines("lines_after_preview" if view.name == _PREVIEWED else "lines_at_once")
    yield template("public_view", view=view.name, query=public)


def _row(routine: Routine) -> str:
    return f"seqpat_routes.{routine.name}_row" if len(routine.outputs) > 1 else routine.type


def _argument(routine: Routine, parameter: str) -> str:
    return f"${[name for name, _ in routine.inputs].index(parameter) + 1}"


def _arguments(routine: Routine, shared: str | None) -> str:
    """The routine's own arguments, with one tree's `share` in place of the one that is `shared`."""
    return ", ".join("share" if x == shared else _argument(routine, x) for x, _ in routine.inputs)


def _call(routine: Routine, *, shared: str | None = None, apart: str | None = None) -> str:
    """The expression that writes a call out, with literals for all but what is sent `apart`."""
    blanks = ", ".join("$1" if name == apart else "%L" for name, _ in routine.inputs)
    written = ", ".join(
        "share" if name == shared else _argument(routine, name)
        for name, _ in routine.inputs
        if name != apart
    )
    return f"format('{routine.name}({blanks})', {written})"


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


def _give_own(routine: Routine, shared: str | None = None) -> str:
    """The statement that gives the result of the routine as it was written."""
    call = f"seqpat_routes.{routine.name}({_arguments(routine, shared)})"
    if routine.returns_set:
        return f"RETURN QUERY SELECT * FROM {call};"
    if len(routine.outputs) > 1:
        call = f"{call}::text::{_row(routine)}"
    return _give_value(routine, call)
