"""Exports every record from the package, and lists all that it exports in `__all__`."""

import ast
import re

from .source import bindings, file_of, tidied


def is_record(node):
    return isinstance(node, ast.ClassDef) and "NamedTuple" in map(ast.unparse, node.bases)


def generate():
    records = [name for name, node in bindings("seqpat_sql._records").items() if is_record(node)]
    text = file_of("seqpat_sql").read_text("utf-8")
    text = re.sub(r"(?<=_records import \()[^)]*", ", ".join(records), text)
    imports = (node for node in ast.parse(text).body if isinstance(node, ast.ImportFrom))
    names = sorted(each.name for node in imports for each in node.names)
    return tidied(re.sub(r"(?<=__all__ = )\[[^]]*]", repr(names), text))
