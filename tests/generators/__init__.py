"""Each generated file, and what gives its text. The reference imports what the others write."""

from . import asyncio_classes, exports, reference
from .source import ROOT

GENERATED = {
    ROOT / "seqpat_sql/_api/asynchronous/classes.py": asyncio_classes.generate,
    ROOT / "seqpat_sql/__init__.py": exports.generate,
    ROOT / "docs/reference.md": reference.generate,
}
