"""XES event logs, as a table whose columns are event attributes and `case:` trace attributes."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from seqpat_sql._readers.cells import Unnamed, cell_text
from seqpat_sql._readers.formats.records import Records, read_records
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import text_chunks
from seqpat_sql._readers.sources.source import Source

_TRACE_NAME = "case:concept:name"


class _Element(NamedTuple):
    """A trace or an event."""

    line: int
    attributes: dict[str, object]
    events: list["_Element"]


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each trace under its name, unless --sequence groups the events by something else."""
    by_trace = options._replace(
        sequence=options.sequence if any(options.sequence) else (_TRACE_NAME,)
    )
    return read_records(_events(source, options), by_trace, source.notes, in_order=True)


def _events(source: Source, options: Options) -> Records:
    line_of_name: dict[str, int] = {}
    for number, trace in enumerate(_traces(source, options)):
        name = "" if options.sequence == ("",) else cell_text(trace.attributes.get(_TRACE_NAME))
        if name in line_of_name:
            raise source.notes.error(
                f"the trace name {quoted(name)} is also on line {line_of_name[name]}; give "
                f"--sequence '' to number the traces, or --sequence {_TRACE_NAME} to merge them",
                trace.line,
            )
        if name and not options.sequence:
            line_of_name[name] = trace.line
        trace.attributes[_TRACE_NAME] = name or Unnamed(number)
        for event in trace.events:
            yield event.line, event.attributes | trace.attributes


def _traces(source: Source, options: Options) -> Iterator[_Element]:
    parser = DefusedExpatParser()
    log = _Log(parser, source.notes)
    parser.setContentHandler(log)
    started = False
    try:
        for text in text_chunks(source, options.encoding):
            if not started:  # XML forbids the blank lines that some files have above it.
                content = text.lstrip()
                log.lines_above += text.count("\n", 0, len(text) - len(content))
                text, started = content, bool(content)
            parser.feed(text)
            yield from log.take_traces()
        parser.close()
    except SAXParseException as error:
        raise source.notes.error(
            f"the XML is broken or cut short: {error.getMessage()}", log.line()
        ) from None
    except DefusedXmlException:
        raise source.notes.error(
            "XML entities and external references are refused; remove the DOCTYPE", log.line()
        ) from None
    yield from log.take_traces()


class _Log(ContentHandler):
    """Collects the traces. Only attributes directly inside a trace or an event count."""

    def __init__(self, parser: DefusedExpatParser, notes: Notes) -> None:
        super().__init__()
        self.lines_above = 0
        self._parser = parser
        self._notes = notes
        self._open: list[str] = []
        self._trace = _Element(0, {}, [])
        self._finished: list[_Element] = []

    def line(self) -> int:
        return self.lines_above + (self._parser.getLineNumber() or 1)

    def take_traces(self) -> list[_Element]:
        finished, self._finished = self._finished, []
        return finished

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2]
        if self._open == ["log", "trace", "event"]:
            self._trace.events[-1].attributes[attrs.get("key", "")] = _typed(tag, attrs)
        elif self._open == ["log", "trace"]:
            if tag == "event":
                self._trace.events.append(_Element(self.line(), {}, []))
            else:
                self._trace.attributes["case:" + attrs.get("key", "")] = _typed(tag, attrs)
        elif self._open == ["log"]:
            if tag == "trace":
                self._trace = _Element(self.line(), {}, [])
            elif tag == "event":
                self._notes.tally("skipped {count} event{s} outside any trace", self.line())
        elif not self._open and tag != "log":
            raise self._notes.error(f"XES starts with <log>, not {quoted(name)}", self.line())
        self._open.append(tag)

    def endElement(self, name: str) -> None:
        if self._open == ["log", "trace"]:
            if self._trace.events:
                self._finished.append(self._trace)
            else:
                self._notes.tally("skipped {count} trace{s} with no events", self._trace.line)
        self._open.pop()


def _typed(tag: str, attrs: AttributesImpl) -> object:
    text = attrs.get("value")
    if text is None or attrs.get("key") == "concept:name":
        return text
    if tag == "boolean":
        return text.strip().lower() in ("true", "1")
    if tag in ("int", "float"):
        with suppress(ValueError):
            return int(text) if tag == "int" else float(text)
    return text
