"""Turns a report's contents into one page, with its style, script and data inside it."""

import base64
import hashlib
import json
from datetime import UTC
from importlib.resources import files
from string import Template
from typing import Any

from seqpat_sql._report.contents import Contents

_STYLES = "page.css", "pictures.css", "tables.css"
# They are joined into one module, so each sees the names of those before it.
_SCRIPTS = "model.js", "elements.js", "icicle.js", "flows.js", "tables.js", "main.js"
_LONGEST_TEXT = 240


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


def _data(contents: Contents) -> dict[str, Any]:
    """Each item and key is stored once, and each pattern as its parent's row and one more item."""
    texts: dict[str, int] = {}

    def coded(*values: str) -> list[int]:
        return [texts.setdefault(value, len(texts)) for value in values]

    row_of = {pattern.items: row for row, pattern in enumerate(contents.patterns)}
    patterns = [
        [
            row_of[pattern.items[:-1]] if len(pattern.items) > 1 else None,
            *coded(pattern.items[-1]),
            pattern.occurrences,
            pattern.sequences,
            [[*coded(p.sequence), p.position, coded(*p.before), coded(*p.after)] for p in places],
        ]
        for pattern, places in zip(contents.patterns, contents.examples, strict=True)
    ]
    info = contents.info
    return {
        "name": info.dataset,
        "sequences": info.sequences,
        "events": info.events,
        "lengthCap": info.length_cap,
        "pending": info.pending,
        "updated": f"{info.updated_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC",
        "by": contents.by,
        "minSupport": contents.min_support,
        "minConfidence": contents.min_confidence,
        "top": contents.top,
        "maxLength": contents.max_length,
        "hasLonger": contents.has_longer,
        "patternsCompleteFrom": contents.patterns_complete_from,
        "rulesCompleteFrom": contents.rules_complete_from,
        "texts": list(map(_shortened, texts)),
        "patterns": patterns,
    }


def _shortened(text: str) -> str:
    """Both ends are kept, since URLs and paths often differ only at the last."""
    half = _LONGEST_TEXT // 2
    return text if len(text) <= _LONGEST_TEXT else f"{text[:half]}…{text[1 - half :]}"
