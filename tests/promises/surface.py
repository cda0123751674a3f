"""Describes the public surface of whichever seqpat_sql is imported."""

import argparse
import inspect

import seqpat_sql
from seqpat_sql._cli import build_parser


def callables():
    """Every public function, method and named tuple, by its dotted name."""
    found = {}
    for name in seqpat_sql.__all__:
        value = getattr(seqpat_sql, name)
        if not inspect.isclass(value) or issubclass(value, tuple):
            found[name] = value
        elif not issubclass(value, Exception):
            for member, method in inspect.getmembers(value, inspect.isfunction):
                if not member.startswith("_") or member in ("__enter__", "__exit__"):
                    found[f"{name}.{member}"] = method
    return found


def parameters(function):
    """The positional parameters in order, then `*`, then the others. Each has its default."""
    positional, named = [], []
    for each in inspect.signature(function).parameters.values():
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            text = each.name if each.default is each.empty else f"{each.name}={each.default!r}"
            (named if each.kind == each.KEYWORD_ONLY else positional).append(text)
    return [*positional, "*", *named]


def commands(parser=None, path=()):
    """Each command's name and parser."""
    parser = parser or build_parser()
    groups = [a for a in parser._actions if isinstance(a, argparse._SubParsersAction)]
    if not groups:
        yield " ".join(path), parser
    for group in groups:
        for name, command in group.choices.items():
            yield from commands(command, (*path, name))


def _samples(action):
    if action.nargs == 0:
        return [[]]
    if action.nargs == 2:
        return [["2", "2"]]
    kind = getattr(action.type, "__name__", None)
    values = {
        **dict.fromkeys(["moment", "day"], ("2024-05-01",)),
        "duration": ["30m"],
        "share": ["0.5", "50%"],
        "count_or_percent": ["2", "1%"],
    }
    return [[value] for value in action.choices or values.get(kind, ["2"])]


def command_lines(parser):
    """The shortest arguments that a command takes, and those with each flag and choice added."""
    groups = [group._group_actions for group in parser._mutually_exclusive_groups if group.required]

    def line(action=None, values=()):
        needed = [each for each in parser._actions if each.required and each.nargs != "*"]
        needed += [group[0] for group in groups if action not in group]
        needed.sort(key=lambda each: bool(each.option_strings))
        words = [
            [*each.option_strings[:1], *_samples(each)[0]] for each in needed if each != action
        ]
        return " ".join(word for part in [*words, values] for word in part)

    lines = [line()]
    for action in parser._actions:
        if action.dest != "help" and (action.option_strings or not action.required):
            for flag in action.option_strings or [None]:
                for values in _samples(action):
                    lines.append(line(action, [flag, *values] if flag else values))
    return list(dict.fromkeys(lines))


def flag_defaults(parser):
    return {
        action.option_strings[-1]: action.default
        for action in parser._actions
        if action.option_strings and action.default and action.default != argparse.SUPPRESS
    }


def describe():
    classes = {name: getattr(seqpat_sql, name) for name in seqpat_sql.__all__}
    classes = {name: value for name, value in classes.items() if inspect.isclass(value)}
    return {
        "names": sorted(seqpat_sql.__all__),
        "parameters": {name: parameters(value) for name, value in callables().items()},
        "fields": {
            n: list(value._fields) for n, value in classes.items() if tuple in value.__mro__
        },
        "errors": {
            name: [base.__name__ for base in value.__mro__[1:]]
            for name, value in classes.items()
            if issubclass(value, Exception)
        },
        "command lines": {name: command_lines(parser) for name, parser in commands()},
        "flag defaults": {name: flag_defaults(parser) for name, parser in commands()},
    }
