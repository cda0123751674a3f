"""Reads the package's source without importing it, which a stale generated file could prevent."""

import ast
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]


class Definition(NamedTuple):
    module: str
    node: ast.stmt


def file_of(module):
    path = ROOT.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def bindings(module):
    """The statement that gives each of a module's names its meaning."""
    found = {}
    for node in ast.parse(file_of(module).read_text("utf-8")).body:
        match node:
            case ast.Import(names=names) | ast.ImportFrom(names=names):
                found |= {each.asname or each.name: node for each in names}
            case (
                ast.Assign(targets=[ast.Name(id=name)])
                | ast.AnnAssign(target=ast.Name(id=name))
                | ast.ClassDef(name=name)
                | ast.FunctionDef(name=name)
                | ast.AsyncFunctionDef(name=name)
            ):
                found[name] = node
    return found


def define(module, name):
    """Where the package defines what a module means by a name. None if it does not."""
    match node := bindings(module).get(name):
        case ast.ImportFrom(module=origin) if origin.startswith("seqpat_sql"):
            return define(origin, name)
        case None | ast.Import() | ast.ImportFrom():
            return None
    return Definition(module, node)


def members(owner):
    """A class's public methods, and its attributes that have a docstring, with inherited ones.

    An attribute comes as a property.
    """
    found = {}
    for base in owner.node.bases:
        if inherited := define(owner.module, ast.unparse(base)):
            found |= members(inherited)
    for node in owner.node.body:
        if isinstance(node, ast.FunctionDef):
            for member in _attributes(node) if node.name == "__init__" else [node]:
                if not member.name.startswith("_"):
                    found[member.name] = Definition(owner.module, member)
    return found


def _attributes(constructor):
    given = {each.arg: each.annotation for each in constructor.args.args}
    for assignment, following in zip(constructor.body, constructor.body[1:], strict=False):
        match assignment, following:
            case ast.AnnAssign(ast.Attribute(attr=name), kind), ast.Expr(ast.Constant(doc)):
                pass
            case ast.Assign([ast.Attribute(attr=name)]), ast.Expr(ast.Constant(doc)):
                kind = given[name]
            case _:
                continue
        yield ast.parse(f"@property\ndef {name}(self) -> {type_text(kind)}: {doc!r}").body[0]


def is_property(function):
    return "property" in map(ast.unparse, function.decorator_list)


def parameters(function):
    return [each for each in ast.walk(function.args) if isinstance(each, ast.arg)]


def type_text(annotation):
    """An annotation without its quotes. Only a `Slice` is ever a `Selection`."""
    match annotation:
        case ast.Constant(str(text)):
            return " ".join(text.split())
    return ast.unparse(annotation).replace("Selection", "Slice")


def names_in(node):
    return [each.id for each in ast.walk(node) if isinstance(each, ast.Name)]


def ruff(code, *command):
    # The file's name only chooses the settings.
    line = [sys.executable, "-m", "ruff", *command, "-q", "--stdin-filename=seqpat_sql/any.py"]
    done = subprocess.run(line, input=code, cwd=ROOT, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise ValueError(done.stderr)
    return done.stdout


def tidied(code):
    return ruff(ruff(code, "check", "--fix-only", "--select=F401,I,RUF022"), "format")
