"""Help with slips: names that are unknown, answers that are empty, and hints in flags' terms."""

import argparse
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.slices import Slice
from seqpat_sql._cli.output import arrows, note
from seqpat_sql._errors import did_you_mean
from seqpat_sql._records import DatasetInfo, Pattern

NO_EVENTS = "There are no events to ask about."
_ITEMS_SEARCHED = 20_000
_FILTERS = "kind", "min_length", "max_length", "starts_with", "ends_with", "containing"
_QUOTED = r"""(?<!\w)'[^']*'|"[^"]*\""""
# A parameter whose name is also a plain word is one only where it is given or judged.
_PARAMETER = (
    r"(?<![\w/.-])(?:[a-z]+(?:_[a-z]+)+(?![\w/]|\.\w)"
    r"|(?:(?<=[Gg]ive )|(?<=[Ll]ower )|(?<= low ))[a-z]+\b"
    r"|^[a-z]+(?= must | cannot | needs | is \d|, \"))"
)


def check_segments(dataset: Dataset, segments: Iterable[str]) -> None:
    known = {partition.segment for partition in dataset.partitions()}
    for segment in segments:
        if segment not in known:
            note(
                f"warning: dataset {dataset.name!r} has no segment {segment!r}."
                + (did_you_mean(segment, known) or f' See "seqpat partitions {dataset.name}".')
            )


def check_items(dataset: Dataset, options: argparse.Namespace) -> None:
    """Warn of each item in the command that the dataset does not have."""
    actions = (action for action in options.parser._actions if action.metavar == "ITEM")
    given = dict.fromkeys(item for action in actions for item in vars(options)[action.dest] or ())
    if unknown := [item for item in given if item and not dataset.support([item])]:
        known = [each.items[0] for each in dataset.patterns(1, max_length=1, top=_ITEMS_SEARCHED)]
        for item in unknown:
            note(
                f"warning: dataset {dataset.name!r} has no item {item!r}."
                + did_you_mean(item, known)
            )


def explain_if_empty(chosen: Slice, found: Sequence[object], reason: str = "") -> None:
    """Say why an answer has no rows: there is nothing to ask about, or else for this `reason`."""
    if found:
        return
    if reason and chosen.info().events:
        note(reason)
    elif isinstance(chosen, Dataset):
        note(NO_EVENTS)
    else:
        note(f'This slice has no sequences. See "seqpat partitions {chosen.name}".')


def check_side(side: Slice, what: str) -> None:
    """An answer about two sides has rows even if one is empty, but they mean nothing."""
    if not side.info().sequences:
        note(f'warning: {what} has no sequences. See "seqpat partitions {side.name}".')


def explain_thresholds(chosen: Slice, options: argparse.Namespace, found: Sequence[object]) -> None:
    if not found and options.top != 0:
        commonest = next(iter(chosen.patterns(1, by=options.by, max_length=1, top=1)), None)
        explain_if_empty(chosen, found, nothing_meets(options, chosen.info(), commonest))


def nothing_meets(options: argparse.Namespace, info: DatasetInfo, commonest: Pattern | None) -> str:
    """For patterns or rules. It names the thresholds that held, those left to the dataset too."""
    given = vars(options)
    support = options.min_support or options.min_support_ratio
    if support is None and options.by in (None, info.support_by):
        support = info.effective_min_support
    shown = f"{support:%}" if isinstance(support, Decimal) else support or "the default"
    conditions = [f"--min-support {shown} by {options.by or info.support_by}"]
    if given.get("rules", "min_confidence" in given):
        confidence = (
            info.min_confidence if options.min_confidence is None else options.min_confidence
        )
        conditions.append(f"--min-confidence {confidence:g}")
    conditions += (f"--{name.replace('_', '-')}" for name in _FILTERS if given.get(name))
    conditions += ["--concise"] * bool(given.get("concise"))
    reason = f"Nothing meets {' and '.join(conditions)}."
    if commonest:
        reason += f" The commonest item has a support of {commonest.support:,}."
    return reason


def never_occurs(items: Sequence[str]) -> str:
    return (
        f"{arrows(items)} never occurs" + ", with no other event between" * (len(items) > 1) + "."
    )


def in_flags(message: str, parser: argparse.ArgumentParser) -> str:
    """The library's message, with this command's flags for Python's and SQL's parameters."""
    flags = {
        action.dest: action.option_strings[-1]
        for action in parser._actions
        if action.option_strings
    }
    message = re.sub(r"max_rows \(limit in Python[^)]*\)", "--limit", message)
    message = re.sub(r" A view uses the dataset's defaults.*", "", message)

    def flag(found: re.Match[str]) -> str:
        return flags.get(found[0], "length cap" if found[0] == "length_cap" else found[0])

    return re.sub(f"{_QUOTED}|{_PARAMETER}", flag, message)
