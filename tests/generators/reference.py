"""Writes the Python reference from the signatures and docstrings."""

import ast
import re
from copy import deepcopy
from importlib import import_module

from .exports import is_record
from .source import Definition, define, is_property, members, names_in, parameters, ruff, type_text

HEAD = """# Python reference

`make generate` writes this page from the signatures and docstrings. [Python](python.md) is the
guide, and [Questions](questions.md) defines the words. Each class whose name begins with `Async`
has the methods of the class that it is named after, to be awaited.
"""
FIRST = ["Database", "Dataset", "Batch", "Slice"]
_SIGNATURE = re.compile(r"(?<=```py\n).*?\n(?=```)", re.DOTALL)


def generate():
    names = import_module("seqpat_sql").__all__
    public = {name: define("seqpat_sql", name) for name in [*FIRST, *names]}
    functions, classes, records, errors, types = [], [], [], [], {}
    for name, each in public.items():
        doc = ast.get_docstring(each.node)
        if not isinstance(each.node, ast.ClassDef):
            functions.append(_function(name, each, types))
        elif is_record(each.node):
            fields = [field for field in each.node.body if isinstance(field, ast.AnnAssign)]
            records.append(_row(name, ", ".join(f"`{ast.unparse(f)}`" for f in fields), doc))
            for field in fields:
                _gather_types(each.module, field.annotation, types)
        elif name.endswith("Error"):
            errors.append(_row(name, doc))
        else:
            classes.append(f"## `{name}`\n\n{doc}\n")
            classes += _members(name, each, public, types)
    shown = "\n".join(ast.unparse(types[name]) for name in sorted(types.keys() - public.keys()))
    parts = [
        HEAD,
        "## Functions\n",
        *functions,
        *classes,
        "## Records\n\nEach is a named tuple.\n\n| Record | Fields | Means |\n|---|---|---|",
        *records,
        "\n## Errors\n\n| Error | Means |\n|---|---|",
        *errors,
        "\n## Types\n\nThese names stand in the signatures above, and are not for import.\n",
        f"```py\n{shown}\n```\n",
    ]
    return _with_code_formatted("\n".join(parts))


def _members(name, owner, public, types):
    if name.startswith("Async"):
        return
    inherited = {}
    for base in public.keys() & map(ast.unparse, owner.node.bases):
        inherited = members(public[base])
        yield f"It also has the methods of [`{base}`](#{base.lower()}).\n"
    for member, (module, node) in members(owner).items():
        if inherited.get(member, (None, None))[0] == module:
            continue
        if is_property(node):
            kind = type_text(node.returns)
            yield f"### `{name}.{member}`\n\n`{kind}`. {ast.get_docstring(node)}\n"
        else:
            yield _function(f"{name}.{member}", Definition(module, node), types)


def _function(title, definition, types):
    module, node = definition.module, deepcopy(definition.node)
    node.args.args = [each for each in node.args.args if each.arg != "self"]
    for parameter in parameters(node):
        parameter.annotation = ast.parse(type_text(parameter.annotation), mode="eval").body
    for defaults in node.args.defaults, node.args.kw_defaults:
        defaults[:] = [each and _value(module, each) for each in defaults]
    for part in node.args, node.returns:
        _gather_types(module, part, types)
    word = "async def" if isinstance(node, ast.AsyncFunctionDef) else "def"
    signature = f"{word} {node.name}({ast.unparse(node.args)}) -> {type_text(node.returns)}: ..."
    return f"### `{title}()`\n\n```py\n{signature}\n```\n\n{ast.get_docstring(node)}\n"


def _value(module, default):
    return ast.Constant(eval(ast.unparse(default), vars(import_module(module))))


def _gather_types(module, annotation, types):
    """The aliases, typed dicts and protocols that an annotation uses, and those that they use."""
    for name in names_in(annotation):
        if name not in types and (found := define(module, name)):
            node = found.node
            is_shape = {"TypedDict", "Protocol"} & set(map(ast.unparse, getattr(node, "bases", [])))
            if isinstance(node, ast.AnnAssign) and "TypeAlias" in names_in(node.annotation):
                node = ast.parse(f"{name} = {type_text(node.value)}").body[0]
            is_alias = isinstance(node, ast.Assign) and "TypeVar" not in names_in(node)
            if is_shape or is_alias:
                types[name] = node
                _gather_types(found.module, node, types)


def _row(name, *cells):
    return (
        " | ".join([f"| `{name}`", *(" ".join(c.split()).replace("|", r"\|") for c in cells)])
        + " |"
    )


def _with_code_formatted(page):
    """All blocks go through ruff at once."""
    blocks = iter(ruff("# next\n".join(_SIGNATURE.findall(page)), "format").split("# next\n"))
    return _SIGNATURE.sub(lambda _: next(blocks).strip().replace("\n\n\n", "\n\n") + "\n", page)
