"""The report's findings, journeys, variants, times, segments and trends, against brute force."""

import random
import re
from collections import Counter
from datetime import UTC, date, datetime, timedelta

import pytest

from seqpat_sql import Event
from seqpat_sql._report.gather import examples, journeys
from support import brute_force, brute_journeys
from support.report_page import (
    arrows,
    data_of,
    findings,
    firsts,
    fits_the_window,
    patterns_of,
    rows,
    seconds,
    share,
)


def visits():
    """Phones meet an error, and from June on a coupon is common. May has no visits."""
    chance, made = random.Random(3), {}
    for number in range(400):
        platform, month = chance.choice(["phone", "desk", "tablet"]), chance.choice([3, 4, 6, 7])
        items = ["home"] if chance.random() < 0.8 else []
        items += chance.choices(["list", "item", "cart"], k=chance.randint(1, 5))
        items += ["coupon"] * (chance.random() < (0.6 if month > 4 else 0.1))
        items += ["error"] * (chance.random() < (0.7 if platform == "phone" else 0.05))
        time, made[f"v{number}"] = datetime(2024, month, 9, tzinfo=UTC), []
        for item in items:
            time += timedelta(seconds=chance.randint(1, 5_000 if item == "cart" else 90))
            made[f"v{number}"].append(Event(item, time, {"platform": platform}))
    return made


VISITS = visits()


def chosen(wanted=lambda first: True):
    return {key: [e.item for e in events] for key, events in VISITS.items() if wanted(events[0])}


def share_holding(sequences, shown):
    holders = {key for key, _ in brute_force.places(sequences, tuple(shown.split(" → ")))}
    return len(holders) / len(sequences)


@pytest.mark.parametrize("cap", [None, 2])
def test_journeys_endings_variants_and_times_of_a_slice(db, open_report, cap):
    db.create_dataset("d", length_cap=cap, segment="platform", period="month").insert_many(VISITS)
    page = open_report("d", "--in-segment=phone", "--in-segment=desk", "--since=2024-04-01")
    sequences = chosen(lambda e: e.data["platform"] != "tablet" and e.occurred_at.month > 3)
    total = len(sequences)
    assert page.inner_text("#slice") == "Slice platform: desk, phone · begun from 2024-04-01 (UTC)"

    expected = {}
    for items, count, stopped, _ in brute_journeys.paths(sequences, steps=8, min_support=1):
        expected |= {
            arrows(["Start", *items]): count,
            f"{arrows(['Start', *items])} (Ends)": stopped,
        }
    labels = page.locator("#journeys button.block").evaluate_all("all => all.map(b => b.ariaLabel)")
    drawn = {path: int(n.split()[0]) for path, n in (label.split(": ") for label in labels)}
    drawn = {path: count for path, count in drawn.items() if not re.search("Other|Goes", path)}
    assert drawn.items() <= expected.items()
    assert "Start → home → cart" in drawn
    assert any(path.endswith("(Ends)") for path in drawn)

    ends = Counter(items[-1] for items in sequences.values())
    shown = rows(page, "endings")
    assert [(row[0], int(row[1])) for row in shown] == sorted(
        ends.items(), key=lambda e: (-e[1], e)
    )
    for item, _, of_all, drop_off in shown:
        assert ends[item] / total == share(of_all)
        assert ends[item] / len(brute_force.places(sequences, (item,))) == share(drop_off)

    for row, variant in zip(
        rows(page, "variants"), brute_journeys.variants(sequences, 10), strict=True
    ):
        unfolded = re.sub(r"(\w+) ×(\d)", lambda run: arrows([run[1]] * int(run[2])), row[0])
        assert (arrows(variant[0]), variant[2], variant[1]) == (
            unfolded,
            share(row[1]),
            int(row[2]),
        )
        assert arrows(sequences[row[3]]) == unfolded

    times = rows(page, "times")
    pairs = brute_force.patterns(sequences, "occurrences", 2, min_length=2, max_length=2, top=10)
    assert [row[0] for row in times] == [arrows(pair[0]) for pair in pairs]
    for (_, median, p95, count), pair in zip(times, pairs, strict=True):
        (step,) = brute_journeys.durations({key: VISITS[key] for key in sequences}, pair[0])
        measured = step[3], step[4].total_seconds(), step[6].total_seconds()
        assert measured == (int(count), seconds(median), seconds(p95))

    found = findings(page)
    assert found["Commonest start"][0] == "home"
    assert expected["Start → home"] / total == share(found["Commonest start"][1].split()[0])
    assert found["Commonest end"] == [shown[0][0], f"{shown[0][2]} of sequences end here"]
    assert found["Slowest main step"][0].endswith("→ cart")
    # Of two segments, one is listed.
    assert page.locator("#segments .group").count() == 1


def test_segments_and_trends_find_what_was_planted(db, open_report):
    db.create_dataset("d", by="sequences", segment="platform", period="month").insert_many(VISITS)
    page = open_report("d", "--min-confidence", "0.2")
    cells = "all => all.map(row => [...row.cells].map(cell => cell.textContent))"
    listed = Counter()
    for row in page.locator("#segments tbody tr").evaluate_all(cells):
        if len(row) == 1:
            name = row[0].split(" · ")[0]
            own = chosen(lambda e, name=name: e.data["platform"] == name)
            rest = {key: items for key, items in chosen().items() if key not in own}
            assert f"{len(own)} sequences" in row[0]
            continue
        listed[name] += 1
        assert share_holding(own, row[0]) == share(row[1])
        assert share_holding(rest, row[0]) == share(row[2])
        z = {arrows(d[0]): d[-1] for d in brute_force.differences(own, rest, 2, max_length=3)}
        assert row[3] == f"{'▲' if z[row[0]] > 0 else '▼'} {abs(z[row[0]]):.1f}"
    # Every longer pattern with the error in it would say the same again.
    assert listed == {"phone": 1, "desk": 1, "tablet": 1}

    assert page.locator("#trends th").all_text_contents()[2:] == ["Before 2024-06", "From 2024-06"]
    lines = page.locator("#trends svg").evaluate_all("all => all.map(line => line.ariaLabel)")
    shown = rows(page, "trends")
    assert (shown[0][0], len(shown)) == ("coupon ▲ rose", 6)
    for (pattern, _, earlier, later), line in zip(shown, lines, strict=True):
        pattern = pattern.removesuffix(" ▲ rose")
        assert share_holding(chosen(lambda e: e.occurred_at.month < 6), pattern) == share(earlier)
        assert share_holding(chosen(lambda e: e.occurred_at.month > 5), pattern) == share(later)
        points = re.findall(r"2024-(\d+): [\d.]+%, (\d+) of (\d+)", line)
        assert [month for month, *_ in points] == ["03", "04", "06", "07"]
        for month, support, size in (map(int, point) for point in points):
            within = chosen(lambda e, month=month: e.occurred_at.month == month)
            assert (len(within), share_holding(within, pattern)) == (size, support / size)

    found = findings(page)
    assert (found["Clearest difference"][0], found["Clearest change"][0]) == ("error", "coupon")
    assert "where platform is phone" in found["Clearest difference"][1]
    rule, words = found["A leading rule"]
    both, left = (
        share_holding(chosen(), run) for run in (rule.replace("⇒", "→"), rule.split(" ⇒")[0])
    )
    assert both / left == share(words.split()[0])
    page.set_viewport_size({"width": 360, "height": 800})
    page.fill("#confidence", "30")
    assert fits_the_window(page)


def test_a_late_change_is_found_at_its_own_period(db, write_report):
    db.create_dataset("d", period="month").insert_many(
        {
            n: [Event("error" if n >= 170 else "ok", datetime(2024, 1 + n // 30, 1, tzinfo=UTC))]
            for n in range(180)
        }
    )
    data = data_of(write_report("d"))
    items, moved, supports = data["trends"][0]
    assert (data["turn"], data["texts"][items[0]], moved) == ("2024-06-01", "error", True)
    assert supports == [0, 0, 0, 0, 0, 10]


def test_parts_that_do_not_apply_are_absent(db, open_report):
    db.create_dataset("untimed").insert_many({1: list("ab"), 2: list("aab")})
    db.create_dataset("single").insert(1, list("abab"))
    db.create_dataset("split", segment="platform", period="month").insert("v", VISITS["v1"])
    sections = "all => all.map(section => section.id).filter(Boolean).join(' ')"
    for arguments, expected, words in [
        (
            ["untimed"],
            "journeys endings map rework rules variants patterns",
            "No two sequences are alike",
        ),
        (["single"], "map rework rules patterns", "100% of 2 occurrences"),
        (["split", "--in-segment", "none"], "rules patterns", "This slice is empty"),
    ]:
        page = open_report(*arguments)
        assert page.locator("section:visible").evaluate_all(sections) == expected
        assert words in page.inner_text("body")
        assert not re.search("NaN|undefined|null", page.inner_text("body"))


def test_segments_and_shaping_are_named_as_text(db, open_report):
    tag = "</script><img src=x>"
    shaping = {"rename": [("^x", tag)], "drop": ["z"], "session_gap": "30m", "collapse": True}
    time = datetime(2024, 5, 1, tzinfo=UTC)
    db.create_dataset("d", segment=tag, **shaping).insert_many(
        {
            n: [Event(i, time, {tag: [tag, ""][n % 2]}) for i in ["xz", "yz"][n % 2]]
            for n in range(41)
        }
    )
    page = open_report("d", "--in-segment", tag, "--in-segment", "")
    assert page.inner_text("#slice") == f"Slice {tag}: (none), {tag}"
    assert page.inner_text("#shaping") == (
        f"Shaping “^x” renamed to “{tag}” · dropped z · "
        "a new sequence after a pause of over 30m · repeats collapsed"
    )
    assert page.inner_text("#segments .group") == "(none) · 20 sequences"
    assert firsts(page, "endings") == firsts(page, "variants") == [tag, "y"]
    assert page.locator("img").count() == 0


def test_examples_are_in_the_commonest_surroundings(db, write_report):
    sequences = chosen()
    db.create_dataset("d").insert_many(sequences)
    data = data_of(write_report("d", "--top", "40"))
    for (items, *_), (*_, places) in zip(patterns_of(data), data["patterns"], strict=True):
        around = {
            (key, at): (
                tuple(sequences[key][max(at - 3, 0) : at - 1]),
                tuple(sequences[key][at - 1 + len(items) :][:2]),
            )
            for key, at in brute_force.places(sequences, items)
        }
        counts = Counter(around.values())
        shown = [around[data["texts"][key], at] for key, at, *_ in places]
        assert shown == [
            tuple(tuple(data["texts"][n] for n in side) for side in place[2:]) for place in places
        ]
        assert [counts[sides] for sides in dict.fromkeys(shown)] == [
            n for _, n in counts.most_common(3)
        ]


def test_a_pattern_beyond_the_sample_still_has_true_examples(db, write_report, monkeypatch):
    monkeypatch.setattr(examples, "_SAMPLED_EVENTS", 1)
    sequences = {"k": [*"x" * 498, *"abcdabcd"]}
    db.create_dataset("d").insert_many(sequences)
    data = data_of(write_report("d", "--max-length", "1"))
    shown = {data["texts"][row[1]]: row[-1] for row in data["patterns"]}
    assert [place[1] for place in shown["d"]] == [502, 506]
    assert [[data["texts"][n] for n in place[3]] for place in shown["a"]] == [["b", "c"]] * 2


def test_no_ending_is_listed_that_an_untried_item_could_beat(db, write_report, monkeypatch):
    monkeypatch.setattr(journeys, "_MOST_ITEMS_TRIED", 2)
    runs = ["aa"] * 9 + ["bbbb"] * 2 + ["c"] * 5
    db.create_dataset("d").insert_many(enumerate(map(list, runs)))
    data = data_of(write_report("d"))
    assert [(data["texts"][item], *counts) for item, *counts in data["endings"]] == [("a", 9, 18)]


def test_a_part_that_costs_too_much_says_so_and_spares_the_rest(db, open_report, monkeypatch):
    monkeypatch.setattr(journeys, "MOST_EVENTS_READ", 200)
    monkeypatch.setattr(journeys, "_LONGEST_MEAN_VARIANT", 2)
    dataset = db.create_dataset("d", period="month")
    dataset.insert_many(VISITS)
    assert [
        note.split(":")[0] for note in dataset.slice(since=date(2024, 3, 1)).report().notes
    ] == [
        "The process map is left out",
        "Variants are left out",
        "Some times are left out",
    ]
    page = open_report("d")
    assert "at most 200 occurrences" in page.inner_text("#left-out")
    assert 0 < sum(int(row[-1]) for row in rows(page, "times")) <= 200
    assert page.is_visible("#trends")
