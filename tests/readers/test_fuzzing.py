"""Any bytes, under any options, give events that can be stored or one of our errors."""

import io
import os
import random
import zipfile
from contextlib import suppress

import pytest

from seqpat_sql import Event, SeqpatError
from support.reading import read
from support.sample_files import (
    CLICKS,
    SAMPLES,
    SPLIT_TIME,
    WITH_JSON,
    zipped,
)

ROUNDS = 3_000 if os.environ.get("SEQPAT_SOAK") else 120
SEEDS = {
    **SAMPLES,
    "zip": zipped({"log.csv": SAMPLES["csv"]}),
    "ties": CLICKS.encode(),
    "split time": SPLIT_TIME.encode(),
    "members": WITH_JSON["csv"].encode(),
    "lists": b"case,items,Date,Time,step\n1,\"['a', 2]\",081109,235900,1\n1,[],081110,000100,2\n",
    "w3c": b"#Fields: date time c-ip cs-uri-stem\n2024-10-27 02:30:00 ::1 /a\n",
    "frame": b'{"case":{"0":1,"1":1},"event":{"0":"a","1":"b"},"time":{"0":2,"1":1}}',
    "unnamed": b"Fall,Was,year,month,day\n" + b"V1,a,2024,3,31\nV2,b,1,1,1\nV1,b,2024,3,1\n" * 2,
    "r": b'"case" "event" "time"\n"1" 7 "a" 1.5\n"2" NA "b" 45352\n',
}
PIECES = [
    *(bytes([byte]) for byte in b"\"',;\t \n\r\0\\[]{}:.-<>@+"),
    *(b"", b"9" * 30, b"1e999", b"-1", b"NaN", b"null", b"[{}]", b"\\ud800", "²٣".encode()),
    *(b"0001-01-01", b"9999-12-31T23:59-12:00", b"24:00", b"time", b"step", b"event", b"user"),
]
NAMES = ["1", "2", "3", "case", "event", "time", "date", "Tag", "Uhr", "props.at", "events.type"]


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(0, 3)):
        at, other = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        pieces = [chance.choice(PIECES), chance.randbytes(1), content[other : other + 20]]
        content[at : at + chance.choice([0, 1, 2, 9])] = chance.choices(pieces, [4, 1, 2])[0]
    return bytes(content)


def damaged_inside(content, chance):
    """Damage that an archive's checksums do not catch."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    files = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice([name for name in files if "sheet" in name] or list(files))
    return zipped(files | {name: damaged(files[name], chance)})


def random_options(chance):
    choices = {
        **{
            name: chance.sample(NAMES, chance.randint(1, 2))
            for name in ("sequence", "item", "time", "order", "data")
        },
        "segment": chance.choice(NAMES),
        "where": f"{chance.choice(NAMES)}!=1",
        "wide": f"{chance.choice(NAMES)}:",
        "split": chance.choice(" ,a"),
        "no_header": True,
        "date_order": "ymd",
        "input_timezone": "Europe/Berlin",
        "input_format": chance.choice(list(SAMPLES)),
    }
    return dict(chance.sample(list(choices.items()), chance.choice([0, 0, 1, 1, 2, 3])))


@pytest.mark.soak
@pytest.mark.parametrize("kind", SEEDS)
def test_damage(kind):
    chance = random.Random(kind)
    readable = 0
    for _ in range(ROUNDS):
        is_archive = SEEDS[kind].startswith(b"PK") and chance.random() < 0.5
        content = (damaged_inside if is_archive else damaged)(SEEDS[kind], chance)
        options = random_options(chance)
        if kind == "members":
            options.setdefault("item", "props.page.url")
        with suppress(SeqpatError):
            for key, events in read(content, **options):
                assert events
                for text in [key or "key", *(e.item if type(e) is Event else e for e in events)]:
                    assert text.encode()
                    assert "\0" not in text
                assert key != ""
            readable += 1
    assert readable > ROUNDS / 20
