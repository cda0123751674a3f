"""Write the synthetic log shop.csv to standard output. README.md says what is planted in it."""

import csv
import random
import sys
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

START = datetime(2025, 3, 3, tzinfo=UTC)
CHANGE = datetime(2025, 3, 31, tzinfo=UTC)
DAYS = 42
USERS = 400
PLATFORMS = {"android": 40, "ios": 30, "web": 30}

# The odds of each next page, in percent. What is missing from 100 leaves the shop.
FIRST_PAGE = {"/home": 45, "/search": 20, "/product/ID": 20, "/newsletter": 15}
NEXT_PAGE = {
    "/home": {"/search": 50, "/product/ID": 25, "/sale": 10},
    "/newsletter": {"/sale": 100},
    "/sale": {"/product/ID": 75},
    "/search": {"/product/ID": 80, "/home": 5},
    "/product/ID": {"/cart": 45, "/size-guide": 20, "/search": 17},
    "/size-guide": {"/cart": 88},
    "/cart": {"/checkout": 72, "/search": 8},
    "/checkout": {"/shipping": 92, "/cart": 3},
    "/shipping": {"/payment": 88},
    "/payment": {"/receipt/ID": 88, "/declined": 8},
    "/declined": {"/payment": 35},
    "/receipt/ID": {},
}
BROKEN = NEXT_PAGE | {"/payment": {"/receipt/ID": 26, "/declined": 70}}

chance = random.Random(1996)


def draw(odds: dict[str, int]) -> str:
    """One of the choices, or empty text for none."""
    return chance.choices([*odds, ""], [*odds.values(), 100 - sum(odds.values())])[0]


def requests(platform: str, start: datetime) -> Iterator[tuple[datetime, str]]:
    """One visit as a web server would see it."""
    odds = BROKEN if platform == "android" and start >= CHANGE else NEXT_PAGE
    time, page = start, draw(FIRST_PAGE)
    while page:
        url = page.replace("ID", str(chance.randrange(100, 1000)))
        if page == "/search":
            url += "?q=" + chance.choice(["boots", "coat", "hat", "scarf"])
        yield time, url
        for extra, likelihood in ((url, 0.07), ("/ping", 0.12)):
            if chance.random() < likelihood:
                time += timedelta(seconds=chance.randrange(1, 10))
                yield time, extra
        time += timedelta(seconds=chance.randrange(10, 240 if page == "/shipping" else 90))
        page = draw(odds[page])


def main() -> None:
    rows = []
    for user in range(1, USERS + 1):
        platform = draw(PLATFORMS)
        for day in chance.sample(range(DAYS), chance.randint(1, 4)):
            start = START + timedelta(days=day, seconds=chance.randrange(7 * 3600, 22 * 3600))
            rows += [
                (f"u{user:03}", f"{time:%Y-%m-%dT%H:%M:%SZ}", platform, url)
                for time, url in requests(platform, start)
            ]
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["user_id", "timestamp", "platform", "url"])
    writer.writerows(sorted(rows, key=lambda row: row[1]))


if __name__ == "__main__":
    main()
