"""Turns a report's contents into one page, with its style, script and data inside it."""

import base64
import hashlib
import json
from collections.abc import Iterable, Iterator
from datetime import UTC, date, timedelta
from importlib.resources import files
from string import Template
from typing import Any

from seqpat_sql._report.contents import Contents, Scope
from seqpat_sql._shaping.rules import Shaping, duration_text

_STYLES = "page.css", "pictures.css", "tables.css"
# They are joined into one module, so each sees the names of those before it.
_SCRIPTS = (
    "model.js",
    "elements.js",
    "icicle.js",
    "flows.js",
    "tables.js",
    "outcomes.js",
    "journeys.js",
    "layers.js",
    "map.js",
    "lines.js",
    "partitions.js",
    "funnel.js",
    "overview.js",
    "main.js",
)
_LONGEST_TEXT = 240
_LONGEST_VARIANT = 40
_FUNNEL_SEGMENTS = 10
# A day on which the clocks change is an hour short.
_SHORTEST_DAY = timedelta(hours=23)


def render(contents: Contents) -> str:
    style, script = "\n".join(map(_asset, _STYLES)), "\n".join(map(_asset, _SCRIPTS))
    data = json.dumps(_data(contents), ensure_ascii=False, separators=(",", ":"))
    return Template(_asset("page.html")).substitute(
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        # With no "<", nothing in it can end the element or open a comment.
        data=data.replace("<", "\\u003c"),
    )


def _asset(name: str) -> str:
    return (files("seqpat_sql._report") / "assets" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


class _Texts(dict[str, int]):
    """Each item and key is stored once, and known elsewhere by its number."""

    def __missing__(self, text: str) -> int:
        return self.setdefault(text, len(self))

    def each(self, texts: Iterable[str]) -> list[int]:
        return [self[text] for text in texts]


def _data(contents: Contents) -> dict[str, Any]:
    texts = _Texts()
    return {
        **_scope(contents.scope),
        **_findings(contents, texts),
        **_tree(contents, texts),
        **_journeys(contents, texts),
        **_partitions(contents, texts),
        "map": _process_map(contents, texts),
        "funnel": _funnel(contents, texts),
        "leftOut": contents.left_out,
        "texts": list(map(_shortened, texts)),
    }


def _scope(scope: Scope) -> dict[str, Any]:
    info, split = scope.info, scope.partitioning
    return {
        "name": info.dataset,
        "sequences": info.sequences,
        "events": info.events,
        "lengthCap": info.length_cap,
        "pending": info.pending,
        "updated": f"{info.updated_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC",
        "split": {"segment": split.segment, "period": split.period, "timezone": split.timezone},
        "slice": {"segments": scope.segments, "since": scope.since, "until": scope.until},
        "shaping": list(map(_shortened, _in_words(scope.shaping))),
    }


def _in_words(shaping: Shaping) -> Iterator[str]:
    if shaping.clean_urls:
        yield "URLs cleaned"
    for pattern, replacement in shaping.rename:
        yield f"“{pattern}” renamed to “{replacement}”"
    for items, fate in (shaping.drop, "dropped"), (shaping.keep, "kept only"):
        if items:
            yield f"{fate} {', '.join(items)}"
    if shaping.session_gap:
        yield f"a new sequence after a pause of over {duration_text(shaping.session_gap)}"
    if shaping.collapse:
        yield "repeats collapsed"


def _findings(contents: Contents, texts: _Texts) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if contents.start:
        found["start"] = [texts.each(contents.start.items), contents.start.occurrences]
    if contents.leading_rule:
        (left, right, support, confidence, _), each_time = contents.leading_rule
        found["rule"] = [texts.each(left + right), support, confidence, each_time]
    return found


def _tree(contents: Contents, texts: _Texts) -> dict[str, Any]:
    """Each pattern is stored as its parent's row and one more item."""
    tree = contents.tree
    row_of = {pattern.items: row for row, pattern in enumerate(tree.patterns)}
    patterns = [
        [
            row_of[pattern.items[:-1]] if len(pattern.items) > 1 else None,
            texts[pattern.items[-1]],
            pattern.occurrences,
            pattern.sequences,
            [
                [texts[key], at, texts.each(before), texts.each(after)]
                for key, at, before, after in places
            ],
        ]
        for pattern, places in zip(tree.patterns, contents.examples, strict=True)
    ]
    return {
        "by": tree.by,
        "minSupport": tree.min_support,
        "minConfidence": tree.min_confidence,
        "top": tree.top,
        "maxLength": tree.max_length,
        "hasLonger": tree.has_longer,
        "patternsCompleteFrom": tree.patterns_complete_from,
        "rulesCompleteFrom": tree.rules_complete_from,
        "patterns": patterns,
    }


def _journeys(contents: Contents, texts: _Texts) -> dict[str, Any]:
    outcomes = contents.outcomes
    return {
        "journeys": [[texts.each(p.items), p.occurrences, p.stopped] for p in contents.journeys],
        "endings": [[texts[e.item], e.sequences, e.occurrences] for e in contents.endings],
        "variants": [
            [texts.each(v.items[:_LONGEST_VARIANT]), len(v.items), v.sequences, texts[v.example]]
            for v in contents.variants
        ],
        "times": [
            [texts.each((t.item, t.next_item)), t.occurrences, median, _seconds(contents, t.p95)]
            for t in contents.times
            if (median := _seconds(contents, t.median)) is not None
        ],
        "outcomes": outcomes and outcomes._asdict() | {"items": texts.each(outcomes.items)},
    }


def _seconds(contents: Contents, time: timedelta | None) -> float | None:
    if time is None or (contents.has_whole_days and abs(time) < _SHORTEST_DAY):
        return None
    return time.total_seconds()


def _day(day: date | None) -> str | None:
    return day.isoformat() if day else None


def _process_map(contents: Contents, texts: _Texts) -> dict[str, Any] | None:
    if not contents.process_map:
        return None
    boxes, moves = contents.process_map
    return {
        "boxes": [[texts[box.item], box.occurrences, box.sequences, box.repeated] for box in boxes],
        "moves": [
            [
                *(None if item is None else texts[item] for item in (move.item, move.next_item)),
                move.occurrences,
                move.sequences,
                *(_seconds(contents, time) for time in (move.median, move.mean)),
            ]
            for move in moves
        ],
    }


def _funnel(contents: Contents, texts: _Texts) -> dict[str, Any] | None:
    if not (funnel := contents.funnel):
        return None
    return {
        "steps": [
            [texts[step.item], step.sequences, _seconds(contents, step.median_time)]
            for step in funnel.steps
        ],
        "within": None if funnel.within is None else duration_text(funnel.within),
        "openFrom": _day(funnel.open_from),
        "periods": [[_day(row.period), row.entered, row.converted] for row in funnel.periods],
        "segmentCount": len(funnel.segments),
        "segments": [
            [texts[row.segment or ""], row.entered, row.converted]
            for row in funnel.segments[:_FUNNEL_SEGMENTS]
        ],
        "drivers": [
            [texts[row.item], row.sequences, row.share, row.other_share, row.z]
            for row in funnel.drivers
        ],
    }


def _partitions(contents: Contents, texts: _Texts) -> dict[str, Any]:
    periods = contents.trends[0].points if contents.trends else []
    return {
        "segmentCount": contents.segment_count,
        "contrasts": [
            [
                texts[segment],
                sequences,
                [[texts.each(d.items), d.sequences, d.other_sequences, d.z] for d in differences],
            ]
            for segment, sequences, differences in contents.contrasts
        ],
        "openFrom": _day(contents.open_from),
        "closedSequences": contents.closed_sequences,
        "turn": _day(contents.trends[0].turn) if contents.trends else None,
        "periods": [[point.period.isoformat(), point.sequences] for point in periods],
        "trends": [
            [texts.each(items), moved, [point.support for point in points]]
            for items, _, moved, points in contents.trends
        ],
    }


def _shortened(text: str) -> str:
    """Both ends are kept, since URLs and paths often differ only at the last."""
    half = _LONGEST_TEXT // 2
    return text if len(text) <= _LONGEST_TEXT else f"{text[:half]}…{text[1 - half :]}"
