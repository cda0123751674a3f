"""Reading a report: its data from the file, and its rows from the page."""

import json
import re

import pytest

SECONDS = {"d": 86_400, "h": 3_600, "m": 60, "s": 1, "ms": 0.001}
EVERY_ROW = """section => {
    const rows = [];
    const turn = (name) => [...section.querySelectorAll(".pager button:enabled")]
        .find((button) => button.textContent === name);
    while (turn("Previous")) turn("Previous").click();
    for (let next = true; next; (next = turn("Next"))?.click()) {
        for (const row of section.querySelectorAll(".row")) {
            rows.push([...row.cells].map((cell) => cell.textContent));
        }
    }
    return rows;
}"""


def rows(page, table):
    return page.locator(f"#{table}").evaluate(EVERY_ROW)


def firsts(page, table):
    return [row[0] for row in rows(page, table)]


def arrows(items):
    return " → ".join(items)


def focused(page):
    return page.evaluate("document.activeElement.ariaLabel")


def fits_the_window(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def data_of(path):
    text = path.read_text(encoding="utf-8")
    return json.loads(re.search('type="application/json">(.*?)</script>', text)[1])


def patterns_of(data):
    rows = []
    for parent, item, occurrences, sequences, _ in data["patterns"]:
        start = () if parent is None else rows[parent][0]
        rows.append(((*start, data["texts"][item]), occurrences, sequences))
    return rows


def share(text):
    """What a percentage may have been before it was rounded."""
    return pytest.approx(float(text[:-1]) / 100, abs=0.00051 if "." in text else 0.0051)


def seconds(text):
    parts = [float(n) * SECONDS[unit] for n, unit in re.findall(r"([\d.]+)([a-z]+)", text)]
    return pytest.approx(sum(parts), abs=30 if "h" in text else 0.5)


def findings(page):
    cards = "all => all.map(card => [...card.children].map(part => part.textContent))"
    return {title: rest for title, *rest in page.locator(".finding").evaluate_all(cards)}
