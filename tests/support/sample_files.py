"""Small files of every format, and what writes them."""

import io
import json
import zipfile
from xml.sax.saxutils import quoteattr

import openpyxl
import pyarrow
import pyarrow.parquet

from support.reading import EXPECTED, HEADER, as_csv, log_rows

SHEET = [HEADER, *log_rows(lambda moment: moment.replace(tzinfo=None))]


def workbook(number_format=None, merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        if number_format:
            sheet["A2"].number_format = number_format
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def parquet(int96=False, **columns):
    file = io.BytesIO()
    pyarrow.parquet.write_table(
        pyarrow.table(columns), file, row_group_size=2, use_deprecated_int96_timestamps=int96
    )
    return file.getvalue()


def parquet_log(time_type):
    keys, items, times = zip(*log_rows(lambda moment: moment), strict=True)
    events = pyarrow.array(items).dictionary_encode()
    return parquet(user_id=keys, event=events, timestamp=pyarrow.array(times, time_type))


def attribute(key, value, tag="string"):
    return f"<{tag} key={quoteattr(key)} value={quoteattr(value)}/>"


def event(item, time=None, more=""):
    date = attribute("time:timestamp", time, "date") if time else ""
    return f"<event>{attribute('concept:name', item)}{date}{more}</event>"


def trace(name, *events):
    return f"<trace>{attribute('concept:name', name) if name else ''}{''.join(events)}</trace>\n"


def log(*parts):
    return f"<log>\n{''.join(parts)}</log>"


XES_LOG = log(
    *(
        trace(key, *(event(e.item, e.occurred_at.isoformat()) for e in reversed(events)))
        for key, events in EXPECTED.items()
    )
)


SAMPLES = {
    "lines": b"a b c\nb c\n",
    "csv": as_csv([HEADER, *log_rows()]).encode(),
    "spmf": b"@ITEM=1=a\n1 -1 2 3 -1 -2\n",
    "xes": XES_LOG.encode(),
    "fasta": b">a\nACGT\n>b\nTT\n",
    "fastq": b"@a\nACGT\n+\n@+II\n@b\nTT\n+b\nII\n",
    "json": b'[\n{"session": 1, "events": [{"type": "a", "ts": 2}, {"type": "b", "ts": 1}]}\n]',
    "jsonl": b'{"case": 1, "event": "a", "time": "13/01/2024 10:00 PM"}\n' * 2,
    "xlsx": workbook(Log=SHEET),
    "parquet": parquet_log(pyarrow.timestamp("us")),
    "weblog": b'::1 - - [27/Oct/2024:02:50:00 +0200] "GET /a HTTP/1.1" 200 1 "-" "b"\n' * 2,
}


class Pipe(io.RawIOBase):
    """Cannot seek, and gives a few bytes at a time."""

    def __init__(self, content):
        self._content = io.BytesIO(content)

    def read(self, size):
        return self._content.read(min(size, 3))


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


CLICKS = (
    "visit_id,item,price,offset_ms,date\n"
    "1,c,5,900,2024-05-09\n1,a,9,10,2024-05-09\n1,b,7,400,2024-05-09\n"
)
SPLIT_TIME = "case,event,Tag,Uhr\n1,b,14.03.2024,08:00\n1,a,01.03.2024,17:00\n"


DETAILS = [
    {"who": 7, "at": "2024-01-02", "page": {"url": "/b"}, "os": "web", "bot": False},
    {"who": 7, "at": "2024-01-01", "page": {"url": "/a"}, "os": "ios", "bot": False},
    {"who": 7, "at": "2024-01-03", "page": {"url": "/c"}, "os": "web", "bot": True},
]
TEXTS = [json.dumps(details) for details in DETAILS]
WITH_JSON = {
    "csv": as_csv([["id", "props"], *enumerate(TEXTS)]),
    "xlsx": workbook(Log=[["id", "props"], *enumerate(TEXTS)]),
    "parquet text": parquet(props=TEXTS),
    "parquet struct": parquet(props=DETAILS),
    "jsonl object": "\n".join(json.dumps({"props": details}) for details in DETAILS),
    "jsonl text": "\n".join(json.dumps({"props": text}) for text in TEXTS),
    "xes": "<log><trace>"
    + "".join(f"<event><string key='props' value='{text}'/></event>" for text in TEXTS)
    + "</trace></log>",
}
