"""Writes the asyncio classes: each method of the ordinary ones, to be awaited."""

import ast
import re
from copy import deepcopy

from .source import bindings, define, is_property, members, names_in, parameters, tidied, type_text

# Each class, its module, its twin's base, and what gives a twin.
CLASSES = [
    ("Slice", "slices", None, "an `AsyncDataset`"),
    ("Dataset", "dataset", "Slice", "an `AsyncDatabase`"),
    ("Mining", "mining", None, "an `AsyncDatabase`"),
    ("Database", "database", None, "`connect_async`"),
]
# What an argument may also be, given what its annotation has. `Face` converts these.
ALSO = {
    r"\bSlice\b": "AsyncSlice",
    r"^Events$": "AsyncIterable[str | int | Event]",
    r"Iterable\[tuple\[Key \| None, Events": "AsyncIterable[tuple[Key | None, Events]]",
}
HEAD = '''"""The asyncio classes. `make generate` writes this file from the ordinary ones."""

from __future__ import annotations

from collections.abc import AsyncIterable
from contextlib import AbstractAsyncContextManager
from typing import Self

from seqpat_sql._api.asynchronous.faces import Face
from seqpat_sql._records import Event
'''
CLOSING = """
    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()
"""


def generate():
    imports, classes, members_of = set(), [], {None: {}}
    for name, module, base, giver in CLASSES:
        imports.add(f"from seqpat_sql._api.{module} import {name}")
        members_of[name] = members(define(f"seqpat_sql._api.{module}", name))
        text = f"class Async{name}({f'Async{base}' if base else 'Face'}):\n"
        text += f'    """A `{name}` whose methods are awaited. Get one from {giver}."""\n'
        text += f"    _behind: {name}\n" + CLOSING * ("close" in members_of[name])
        twin = ast.parse(text).body[0]
        for member, (origin, method) in members_of[name].items():
            if members_of[base].get(member, (None, None))[0] != origin:
                twin.body.append(_twin(method))
                imports.update(_imports(origin, method))
        classes.append(ast.unparse(twin))
    return tidied("\n".join([HEAD, *sorted(imports), *classes]))


def _twin(method):
    twin, returns = deepcopy(method), type_text(method.returns)
    for parameter in parameters(twin):
        if parameter.annotation:
            kind = type_text(parameter.annotation)
            wider = [also for pattern, also in ALSO.items() if re.search(pattern, kind)]
            parameter.annotation = _expression(" | ".join([*wider, kind]))
    behind, given = f"self._behind.{method.name}", ", ".join(_passed_on(method.args))
    if is_property(method):
        result = behind
    elif returns.startswith("AbstractContextManager"):
        enter = "batch" if method.name == "batch" else "group"
        result, returns = (
            f"self._threads.{enter}({behind})",
            returns.replace("Context", "AsyncContext"),
        )
    else:
        twin, result = ast.AsyncFunctionDef(**vars(twin)), f"await self._call({behind}, {given})"
        if returns in (name for name, *_ in CLASSES):
            result, returns = f"Async{returns}({result}, self._threads)", f"Async{returns}"
    twin.returns = _expression(returns)
    twin.body[1:] = [ast.Return(_expression(result))]
    return twin


def _passed_on(arguments):
    yield from (each.arg for each in arguments.args[1:])
    if arguments.vararg:
        yield f"*{arguments.vararg.arg}"
    yield from (f"{each.arg}={each.arg}" for each in arguments.kwonlyargs)
    if arguments.kwarg:
        yield f"**{arguments.kwarg.arg}"


def _imports(module, method):
    for name in [*names_in(method.args), *names_in(method.returns)]:
        match bindings(module).get(name):
            case ast.Import():
                yield f"import {name}"
            case ast.ImportFrom(module=origin):
                yield f"from {origin} import {name}"
            case ast.stmt():
                yield f"from {module} import {name}"


def _expression(text):
    return ast.parse(text, mode="eval").body
