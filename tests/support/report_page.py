"""Reading a report: its data from the file, and its rows from the page."""

import json
import re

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
