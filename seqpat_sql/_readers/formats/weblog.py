"""A web server's log: Common or Combined, as Apache and nginx write it, or W3C Extended."""

import re
from collections.abc import Iterator
from datetime import datetime
from functools import lru_cache
from itertools import islice
from typing import Any

from seqpat_sql._limits import MAX_ITEM_BYTES
from seqpat_sql._readers.formats.records import Records, read_records
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.decoding import preview, text_lines
from seqpat_sql._readers.sources.source import Source
from seqpat_sql._readers.times.spellings import MONTHS
from seqpat_sql._records import record_item

_QUOTED = r'(?:[^"\\]++|\\.)*+'
_COMMON = re.compile(
    r"(?P<client>[^\s,]++)(?:,\s?[^\s,]++)*+\s++\S++\s++(?P<user>[^\[]{1,200}?)\s++"
    r"\[(?P<time>\d\d?/\w{3}/\d{4}:[^\]]{8,30}+)\]\s++"
    rf'"(?P<request>{_QUOTED})"\s++(?P<status>\d{{3}}|-)\s++(?P<bytes>\d++|-)'
    rf'(?:\s++"(?P<referer>{_QUOTED})"\s++"(?P<user_agent>{_QUOTED})")?+'
    rf'(?:\s++(?P<extra>(?:[^"]++|"{_QUOTED}")++))?'
)
_VIRTUAL_HOST = re.compile(r"(?P<host>[^\s,]++)\s++(?=[\da-fA-F.:]{3,}+\s++\S++\s++\S++\s++\[)")
_REQUEST = re.compile(r"([A-Z][A-Z_-]*+) ++(\S.*?)(?: ++([A-Z]++/[\d.]++))?")
_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|(.))")
_W3C_FIELDS = re.compile(r"^\s*#Fields:(.*)", re.MULTILINE | re.IGNORECASE)
_W3C_CELL = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
# Each is a column under both names, so that one command reads any server's log.
_NAME_OF_W3C_FIELD = {
    "c-ip": "client",
    "cs-username": "user",
    "cs-method": "method",
    "cs-uri": "url",
    "cs-uri-stem": "url",
    "sc-status": "status",
    "sc-bytes": "bytes",
    "cs(referer)": "referer",
    "cs(user-agent)": "user_agent",
}
_LINES_JUDGED = 50
_AGENT_IN_KEY = 400  # Characters. A key has a limit, and anyone can send a long user agent.
_DAMAGED = "skipped {count} damaged line{s}"
_NO_URL = "skipped {count} request{s} with no URL"


def is_weblog(text: str) -> bool:
    """Whether a file that starts with this text is one."""
    if fields := _W3C_FIELDS.search(text):
        return "cs-uri" in fields[1].lower()
    top = _top(text)
    return sum(map(bool, top)) * 2 >= len(top) > 0


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """Each visitor's URLs, unless the options name other columns."""
    text, notes = preview(source, options.encoding), source.notes
    lines = enumerate(map(str.strip, text_lines(source, options.encoding, lenient=True)), 1)
    if _W3C_FIELDS.search(text):
        records = _extended(lines, "" if options.input_timezone else "+00:00", notes)
    else:
        agents = [fields["user_agent"] is not None for fields in _top(text) if fields]
        records = _common(lines, sum(agents) * 2 >= len(agents) > 0, notes)
    roles = options._replace(
        sequence=options.sequence or ("visitor",),
        item=options.item or (() if options.wide else ("url",)),
    )
    return read_records(_with_visitors(records, notes), roles, notes)


def _top(text: str) -> list[dict[str, Any] | None]:
    lines = filter(None, map(str.strip, text.split("\n", 10 * _LINES_JUDGED)))
    return list(map(_fields, islice(lines, _LINES_JUDGED)))


def _fields(line: str) -> dict[str, Any] | None:
    host = _VIRTUAL_HOST.match(line)
    match = _COMMON.fullmatch(line, host.end() if host else 0)
    return match and match.groupdict() | {"host": host and host[1]}


def _is_garbled(line: str) -> bool:
    return "\0" in line or "\ufffd" in line


def _common(lines: Iterator[tuple[int, str]], is_combined: bool, notes: Notes) -> Records:
    for number, line in lines:
        if not line or line[0] == "#":
            continue
        record = None if _is_garbled(line) else _fields(line)
        # A Combined line that is cut after its size would pass for a Common one.
        is_whole = record and not (is_combined and record["user_agent"] is None)
        if not record or not is_whole or not (time := _common_time(record["time"])):
            notes.tally(_DAMAGED, number)
        elif not (request := _REQUEST.fullmatch(record.pop("request"))):
            notes.tally(_NO_URL, number)
        else:
            record["method"], url, record["protocol"] = request.groups()
            record["url"] = _ESCAPE.sub(_unescaped, url) if "\\" in url else url
            record["time"] = time
            yield number, record


def _unescaped(escape: re.Match[str]) -> str:
    """Servers write the byte that a browser sends as %C3 as \\xc3, if it comes raw."""
    return f"%{escape[1].upper()}" if escape[1] else escape[2]


@lru_cache(maxsize=1024)
def _common_time(text: str) -> datetime | None:
    day, month, rest = text.split("/", 2)
    try:
        date = f"{rest[:4]}-{MONTHS.index(month.lower()) + 1:02}-{day:0>2}"
        return datetime.fromisoformat(f"{date}T{''.join(rest[5:].split())}")
    except ValueError:
        return None


def _extended(lines: Iterator[tuple[int, str]], offset: str, notes: Notes) -> Records:
    """The fields can change at any line, as they do when a server is set up anew."""
    names: list[str] = []
    aliases: dict[str, str] = {}
    day = ""
    for number, line in lines:
        if fields := _W3C_FIELDS.match(line):
            names = [n.lower() if n.lower() in ("date", "time") else n for n in fields[1].split()]
            aliases = {_NAME_OF_W3C_FIELD.get(name.lower(), ""): name for name in names}
            aliases.pop("", None)
        elif line.startswith("#Date:"):
            day = line[6:].strip()[:10]
        if not line or line[0] == "#":
            continue
        cells = _w3c_cells(line, len(names))
        if len(cells) != len(names) or _is_garbled(line):
            notes.tally(_DAMAGED, number)
            continue
        record: dict[str, Any] = dict(zip(names, cells, strict=True))
        if "time" in record:
            try:
                written = f"{record.pop('date', day)}T{record['time']:0>8}{offset}"
                record["time"] = datetime.fromisoformat(written)
            except ValueError:
                notes.tally(_DAMAGED, number)
                continue
        yield number, {alias: record[name] for alias, name in aliases.items()} | record


def _w3c_cells(line: str, width: int) -> list[str]:
    if line.count("\t") == width - 1:
        return line.split("\t")
    if '"' not in line:
        return line.split()
    return [bare or quoted.replace('""', '"') for quoted, bare in _W3C_CELL.findall(line)]


def _with_visitors(records: Records, notes: Notes) -> Records:
    visitor = lru_cache(maxsize=4096)(_visitor)
    for number, record in records:
        url, client = record.get("url", "/"), record.get("client")
        if url == "-":
            notes.tally(_NO_URL, number)
        elif len(url.encode()) > MAX_ITEM_BYTES or len(client or "") > 100:
            notes.tally(_DAMAGED, number)
        else:
            if client:
                record["visitor"] = visitor(client, record.get("user_agent"))
            yield number, record


def _visitor(client: str, agent: str | None) -> str:
    return client if agent is None else record_item((client, agent[:_AGENT_IN_KEY] or "-"))
