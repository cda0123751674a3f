"""A log as people really save it gives the same result as a clean one."""

import bz2
import csv
import gzip
import lzma
from datetime import timedelta, timezone
from itertools import permutations

import pytest

from support.reading import EXPECTED, HEADER, as_csv, log_rows, notes_on, read, refusal

ROWS = [HEADER, *log_rows()]
CLEAN = as_csv(ROWS)

VARIANTS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "utf-32 unmarked": CLEAN.encode("utf-32-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "mac roman": CLEAN.encode("mac_roman"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "semicolons": as_csv(ROWS, delimiter=";"),
    "tabs": as_csv(ROWS, delimiter="\t"),
    "bars": as_csv(ROWS, delimiter="|"),
    "unicode text from Excel": as_csv(ROWS, delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "sep line": "sep=;\n" + as_csv(ROWS, delimiter=";"),
    "decimal commas": as_csv([[*HEADER, "cost"], *([*r, "1,5"] for r in ROWS[1:])], delimiter=";"),
    "crlf": as_csv(ROWS, lineterminator="\r\n"),
    "cr": as_csv(ROWS, lineterminator="\r"),
    "no last line break": CLEAN.rstrip(),
    "dos end mark": CLEAN + "\x1a",
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n  \n"),
    "title": "Orders, first quarter\n\n" + CLEAN,
    "padded title": "Event log;;\nDate:;2024-04-01;\n;;\n" + as_csv(ROWS, delimiter=";"),
    "padded cells": as_csv([[f" {cell}\xa0 " for cell in row] for row in ROWS]),
    "padded quotes": as_csv(ROWS, quoting=csv.QUOTE_ALL).replace('","', '"  , "'),
    "no-break spaces": CLEAN.replace("Café order", "Café\xa0order"),
    "repeated unused name": as_csv([["x", *HEADER, "x"], *(["1", *r, "2"] for r in ROWS[1:])]),
    "unnamed index": as_csv([["", *HEADER], *([n, *r] for n, r in enumerate(ROWS[1:]))]),
    "trailing delimiters": as_csv([HEADER, *([*row, "", ""] for row in ROWS[1:])]),
    "two files joined": "\ufeff" + as_csv(ROWS[:3]) + "\ufeff" + as_csv([HEADER, *ROWS[3:]]),
}


@pytest.mark.parametrize("name", ["log.csv", "log.txt"])
@pytest.mark.parametrize("variant", VARIANTS)
def test_variant(variant, name):
    assert dict(read(VARIANTS[variant], name)) == EXPECTED


@pytest.mark.parametrize(
    "pattern",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y-%m-%d %H:%M:%S UTC",
        "%Y-%m-%d %H:%M:%S GMT",
        "%Y-%m-%d %H.%M.%S",
        "%Y/%m/%d %H:%M:%S.000",
        "%Y%m%d%H%M%S",
        "%Y%m%dT%H%M%SZ",
        "%Y年%m月%d日 %H:%M:%S",
        "%d/%m/%Y %H:%M:%S",
        "%d.%m.%Y, %H:%M:%S",
        "%d-%m-%Y %H:%M:%S",
        "%d/%m/%y %H:%M:%S",
        "%m/%d/%Y %I:%M:%S %p",
        "%H:%M:%S %m/%d/%Y",
        "%d %b %Y %H:%M:%S",
        "%d-%b-%y %I.%M.%S.000000 %p",
        "%B %d, %Y at %I:%M:%S %p",
        "%a, %d %b %Y %H:%M:%S GMT",
        "[%d/%b/%Y:%H:%M:%S +0000]",
    ],
)
def test_date_spelling(pattern):
    rows = log_rows(lambda moment: moment.strftime(pattern))
    assert dict(read(as_csv([HEADER, *rows]))) == EXPECTED


@pytest.mark.parametrize(
    ("hours", "pattern"),
    [
        (1, "%Y-%m-%d %H:%M:%S CET"),
        (-5, "%d %b %Y %H:%M:%S EST"),
        (5.5, "%d/%m/%Y %H:%M:%S %z"),
        (2, "%a %b %d %Y %H:%M:%S GMT%z (Eastern European Standard Time)"),
    ],
)
def test_zone_spelling(hours, pattern):
    zone = timezone(timedelta(hours=hours))
    rows = log_rows(lambda moment: moment.astimezone(zone).strftime(pattern))
    assert dict(read(as_csv([HEADER, *rows]))) == EXPECTED


@pytest.mark.parametrize("ending", ["", ".0", ",0", "000", "000000", "000000000"])
def test_epoch_times(ending):
    rows = log_rows(lambda moment: f"{moment.timestamp():.0f}{ending}")
    assert dict(read(as_csv([HEADER, *rows], delimiter=";"))) == EXPECTED


def test_spreadsheet_day_numbers():
    rows = log_rows(lambda moment: f"{moment.timestamp() / 86_400 + 25_569:.10f}")
    assert dict(read(as_csv([HEADER, *rows]))) == EXPECTED


def test_any_order_of_rows():
    for rows in list(permutations(log_rows()))[::13]:
        assert dict(read(as_csv([HEADER, *rows]))) == EXPECTED


@pytest.mark.parametrize(
    ("encoding", "items"),
    [
        ("cp1252", ["Größe"]),
        ("cp1252", ["Reçu à l’accueil", "€5", "Søren"]),
        ("cp1250", ["Płatność", "Wysyłka"]),
        ("cp1250", ["Příjem", "Odeslání"]),
        ("cp1254", ["Sipariş", "Ödeme", "Kayıt"]),
        ("cp850", ["Café", "Prüfung"]),
        ("cp1251", ["Заказ", "Оплата", "Доставка"]),
        ("cp1253", ["Παραγγελία", "Πληρωμή", "Αποστολή"]),
        ("cp932", ["注文", "支払い", "カート"]),
        ("gbk", ["下单", "付款", "发货"]),
        ("cp949", ["주문", "결제", "배송"]),
        ("cp950", ["下單", "付款", "發貨"]),
    ],
)
def test_code_page_is_guessed_aloud(encoding, items):
    content = "\n".join(["event", *items]).encode(encoding)
    assert read(content, "log.csv") == [(None, items)]
    assert "--encoding" in notes_on(content, "log.csv")


def test_given_encoding_beats_the_guess():
    assert read("café".encode("cp1252"), encoding="cp1251") == [(None, ["cafй"])]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_first_accent_at_the_end_of_a_chunk(encoding):
    content = "a" * 1023 + "\n"
    content = (content * 256)[:-5] + " café x\n"
    assert read(content.encode(encoding))[-1][1][-2:] == ["café", "x"]


def test_damaged_utf8_is_not_taken_for_a_code_page():
    message = refusal("café\nthé\n".encode() + b"na\xefve\n", "menu.txt")
    assert message.startswith("menu.txt, line 3: the text is not valid utf-8")
