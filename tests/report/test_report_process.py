"""The report's process map, outcomes and funnel, against brute force."""

import random
import re
from collections import Counter, defaultdict
from datetime import UTC, datetime, timedelta
from itertools import combinations, pairwise
from statistics import median

import pytest

from seqpat_sql import Event
from seqpat_sql._cli import main
from support.report_page import arrows, findings, fits_the_window, rows, seconds, share

LABELS = "all => all.map(each => each.ariaLabel)"
FRAMES = "all => all.map(each => each.getBoundingClientRect().toJSON())"


def claims():
    """Long journeys, in which an audit makes a refusal likely."""
    chance, made = random.Random(7), {}
    for number in range(300):
        items = [
            "file",
            *chance.choices(["check", "call", "wait"], [5, 3, 1], k=chance.randint(1, 12)),
        ]
        is_audited = chance.random() < 0.3
        items += ["audit"] * is_audited
        items += chance.choices(["pay", "refuse", "drop"], [2, 8, 1] if is_audited else [8, 1, 1])
        time = datetime(2024, 1 + number % 3, 1 + number % 28, tzinfo=UTC)
        office = {"office": chance.choice(["north", "north", "<b>south"])}
        made[number] = [
            Event(item, time := time + timedelta(seconds=chance.randint(1, 600)), office)
            for item in items
        ]
    return made


CLAIMS = claims()
ITEMS = [[event.item for event in events] for events in CLAIMS.values()]


@pytest.fixture
def stored(db):
    db.create_dataset("d", segment="office", period="month").insert_many(CLAIMS)


def overlap(a, b):
    return all(
        a[low] < b[high] and b[low] < a[high]
        for low, high in [("left", "right"), ("top", "bottom")]
    )


def test_the_map_at_each_setting(stored, open_report):
    page = open_report("d")
    counts = Counter(arrows(pair) for items in ITEMS for pair in pairwise(["Start", *items, "End"]))
    stops = sorted(set(counts.values()))
    for stop in len(stops) - 1, len(stops) // 2, 0:
        page.fill("#map-slider", str(stop))
        labels = page.locator("#map .move").evaluate_all(LABELS)
        drawn = {
            move: int(count.replace(",", "")) for move, count in (s.split(": ") for s in labels)
        }
        assert drawn.items() <= counts.items()
        assert drawn.keys() >= {move for move in counts if counts[move] >= stops[stop]}
        assert (len(drawn) < len(counts)) == (stop > 0)
        assert sum(drawn.values()) / counts.total() == share(
            re.search(r"\S+%", page.inner_text("#map-cover"))[0]
        )
        sides = [move.split(" → ") for move in drawn]
        tails, heads = ({pair[side] for pair in sides if pair[0] != pair[1]} for side in (0, 1))
        assert tails - {"Start"} == heads - {"End"}
        frames = page.locator("#map .box rect, #map .move-label").evaluate_all(FRAMES)
        assert not any(overlap(a, b) for a, b in combinations(frames, 2))

    times = defaultdict(list)
    for events in CLAIMS.values():
        for one, two in pairwise(events):
            times[arrows([one.item, two.item])].append((two[1] - one[1]).total_seconds())
    page.check("#map-by-time")
    drawn = dict(
        label.split(": ") for label in page.locator("#map .move:not(.outer)").evaluate_all(LABELS)
    )
    assert {move: median(each) for move, each in times.items()} == {
        move: seconds(text) for move, text in drawn.items()
    }
    common = [move for move in times if sum(move in arrows(items) for items in ITEMS) >= 6]
    assert rows(page, "waits")[0][0] == max(common, key=lambda move: median(times[move]))
    assert [row[:3] for row in rows(page, "rework")] == [
        [item, *(str(sum(items.count(item) > n for items in ITEMS)) for n in (0, 1))]
        for item in ("check", "call", "wait")
    ]
    page.set_viewport_size({"width": 360, "height": 800})
    page.fill("#confidence", "60")
    assert fits_the_window(page)


def test_no_map_is_drawn_that_would_miss_most_events(db):
    dataset = db.create_dataset("d")
    dataset.insert_many({n: [f"a{n}", f"b{n}"] for n in range(31)})
    assert "under half of the events" in dataset.report().notes[0]


def test_each_row_of_long_journeys_shows_how_it_ends(stored, open_report):
    page = open_report("d")
    for start in [], ["file", "check"]:
        if start:
            page.get_by_label(re.compile("^Start → file → check: ")).click()
        labels = page.locator("#outcomes > div").evaluate_all(LABELS)
        in_all, judged = Counter(), 0
        for label in labels:
            path, kind, said = re.fullmatch(r"(.*) \((.*?)\) ends with (.*)", label).groups()
            shown = Counter({item: int(n) for item, n in re.findall(r"(\w+): (\d+)", said)})
            in_all += shown
            if not kind:
                steps, judged = path.split(" → "), judged + 1
                assert shown == Counter(each[-1] for each in ITEMS if each[: len(steps)] == steps)
        assert judged > 3
        assert in_all == Counter(each[-1] for each in ITEMS if each[: len(start)] == start)


@pytest.mark.parametrize("within", [None, timedelta(minutes=40)])
def test_a_funnel_with_its_conversion_and_drivers(stored, open_report, within):
    page = open_report("d", "--funnel=file", "--funnel=pay", *["--within=40m"] * bool(within))
    spans = {
        key: [
            e.item for e in events if not within or e.occurred_at - events[0].occurred_at <= within
        ]
        for key, events in CLAIMS.items()
    }

    def conversion(wanted):
        chosen = [spans[key] for key in CLAIMS if wanted(key)]
        return sum("pay" in span for span in chosen), len(chosen)

    converted, entered = conversion(lambda key: True)
    assert [row[:2] for row in rows(page, "funnel")] == [["file", "300"], ["pay", str(converted)]]
    assert converted / entered == share(findings(page)["The funnel"][1].split()[0])
    points = re.findall(r"(\d+) of (\d+)", page.get_attribute("#conversion svg", "aria-label"))
    assert [tuple(map(int, point)) for point in points] == [
        conversion(lambda key, month=month: key % 3 == month) for month in range(3)
    ]
    assert [(row[0], int(row[2]), int(row[3])) for row in rows(page, "funnel-segments")] == [
        (name, *conversion(lambda key, name=name: CLAIMS[key][0].data["office"] == name))
        for name in ("north", "<b>south")
    ]
    drivers = {row[0].split()[0]: row for row in rows(page, "drivers")}
    assert drivers["refuse"][-1].startswith("▼")
    for item, (name, with_it, without_it, _) in drivers.items():
        having = conversion(lambda key, item=item: item in spans[key])
        assert name == f"{item} in {having[1]}"
        assert having[0] / having[1] == share(with_it)
        assert (converted - having[0]) / (entered - having[1]) == share(without_it)


def test_a_funnel_that_nobody_enters_says_so(stored, open_report, capsys):
    page = open_report("d", "--funnel=fiel", "--funnel=pay")
    assert "has no item 'fiel'" in capsys.readouterr().err
    assert [row[1] for row in rows(page, "funnel")] == ["0", "0"]
    assert "NaN" not in page.inner_text("body")


@pytest.mark.parametrize("option", ["--funnel=a", "--within=1h"])
def test_half_a_funnel_is_wrong_usage(option, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["report", "d", "-o", str(tmp_path / "report.html"), option])
    assert "two steps" in capsys.readouterr().err
