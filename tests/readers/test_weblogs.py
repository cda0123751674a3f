"""Web servers' logs."""

from datetime import UTC, datetime

import pytest

from support.reading import doubts_on, notes_on, read, read_items

AGENT = ' "-" "Firefox"'
W3C = "#Version: 1.0\n#Fields: date time c-ip cs-uri-stem cs(User-Agent) sc-status\n"


def line(url, time="10:00:00 +0000", client="10.0.0.1", rest=AGENT, status=200):
    return f'{client} - - [05/Jan/2024:{time}] "GET {url} HTTP/1.1" {status} 17{rest}\n'


def test_a_visitor_is_an_address_with_a_user_agent():
    other = ' "http://a.test/" "Say \\"hi\\", bot"'
    log = line("/b", "10:00:01 +0000") + line("/a", "11:00:00 +0100") + line("/c", rest=other)
    assert [items for _, items in read_items(log)] == [["/a", "/b"], ["/c"]]
    key, events = read(log, data=["status", "method"])[0]
    assert key == "(10.0.0.1, Firefox)"
    assert events[0][1:] == (
        datetime(2024, 1, 5, 10, tzinfo=UTC),
        {"status": "200", "method": "GET"},
    )
    assert read_items(log, sequence="client") == [("10.0.0.1", ["/a", "/c", "/b"])]


@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({"rest": ""}, "10.0.0.1"),
        ({"rest": "", "client": "2001:db8::1"}, "2001:db8::1"),
        ({"rest": "", "client": "host.test"}, "host.test"),
        ({"rest": "", "client": "10.0.0.1, 10.9.9.9"}, "10.0.0.1"),
        ({"rest": AGENT + ' "10.9.9.9" rt=0.1'}, "(10.0.0.1, Firefox)"),
        ({"client": "shop.test:443 10.0.0.1"}, "(10.0.0.1, Firefox)"),
        ({"rest": ' "-" ""'}, "(10.0.0.1, -)"),
        ({"rest": f' "-" "{"x" * 3000}"'}, f"(10.0.0.1, {'x' * 400})"),
    ],
)
def test_layouts(options, key):
    log = line("/a?q=1", **options) + line("/caf\\xc3\\xa9", "10:00:01 +0000", **options)
    assert read_items(log) == [(key, ["/a?q=1", "/caf%C3%A9"])]
    assert doubts_on(log) == ""


def test_a_line_that_is_cut_anywhere_is_skipped_and_counted():
    whole = line("/cut")
    log = line("/a") + line("/a") + "{}\n" + line("/b", "10:00:01 +0000")
    for cut in range(1, len(whole) - 1):
        assert read_items(log.format(whole[:cut])) == [("(10.0.0.1, Firefox)", ["/a", "/a", "/b"])]
        assert "skipped 1 damaged line (line 3)" in doubts_on(log.format(whole[:cut]))


@pytest.mark.parametrize(
    "damage",
    [
        b"\0\0\0" + line("/x").encode(),
        line("/x", "25:00:00 +0000").encode(),
        line("/é").encode().replace(b"\xa9", b""),
        line("/x" * 40_000).encode(),
        (line("/x")[:60] + line("/y")).encode(),
    ],
    ids=["zeros", "time", "half a letter", "long", "two in one"],
)
def test_other_damage(damage):
    log = line("/né").encode() * 300 + damage
    assert read_items(log) == [("(10.0.0.1, Firefox)", ["/né"] * 300)]
    assert "skipped 1 damaged line (line 301)" in doubts_on(log)


def test_a_request_with_no_url_is_counted():
    log = line("/a") + line("/a").replace("GET /a HTTP/1.1", "\\x16\\x03")
    assert "skipped 1 request with no URL (line 2)" in doubts_on(log)


def test_iis_whose_fields_change():
    log = (
        f"{W3C}2024-05-01 09:00:00 10.0.0.1 /a Edge+1 200\n2024-05-01 09:00:01 10.0.0.1 /cu\n"
        "2024-05-01 09:00:02 10.0.0.1 /gone Edge+1 404\n#Date: 2024-05-02 00:00:00\n"
        "#Fields: time sc-status cs-uri-stem c-ip cs(User-Agent)\n08:00:00 200 /b 10.0.0.1 Edge+1\n"
    )
    for where in "status=200", "sc-status=200":
        [(key, events)] = read(log, where=where)
        assert key == "(10.0.0.1, Edge+1)"
        assert [(e.item, e.occurred_at.day) for e in events] == [("/a", 1), ("/b", 2)]
    assert "skipped 1 damaged line (line 4)" in doubts_on(log)


def test_cloudfront_has_tabs():
    rows = (f"2024-05-01\t09:00:0{n}\t10.0.0.1\t/{n}\tA%20b c\t200\n" for n in (2, 1))
    log = W3C + "".join(rows)
    assert read_items(log) == [("(10.0.0.1, A%20b c)", ["/1", "/2"])]
    assert "read as weblog" in notes_on(log)


def test_options_that_split_the_lines_still_do():
    log = line("/a") + line("/b")
    assert read(log, no_header=True, delimiter=" ", sequence="1", item="7", time="") == [
        ("10.0.0.1", ["200", "200"])
    ]
