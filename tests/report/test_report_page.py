"""The report in a browser."""

import random

import pytest

from support import brute_force, brute_journeys
from support.report_page import arrows, firsts, fits_the_window, focused, rows, share

SHOP = {f"v{n}": ["home", "search", "product", "cart"] for n in range(7)}
SHOP |= {f"w{n}": ["home", "sale", "product"] for n in range(18)}


def lift_of(sequences, left, right):
    both, first, second = (
        len(brute_force.places(sequences, r)) for r in (left + right, left, right)
    )
    return both / first / (second / brute_force.total(sequences, "occurrences"))


@pytest.mark.parametrize("by", ["occurrences", "sequences"])
def test_filtered_rows_equal_a_brute_force_count(db, open_report, by):
    choose = random.Random(1).choices
    sequences = {f"s{n}": choose("abc", [5, 3, 1], k=2 + n % 9) for n in range(30)}
    db.create_dataset("d").insert_many(sequences)
    page = open_report("d", "--by", by, "--min-support", "3", "--min-confidence", "0.2")
    assert ("at least once" in page.inner_text("#rules .caption")) == (by == "sequences")
    for support_stop, confidence_stop in (0, 0), (2, 30), (6, 5):
        page.fill("#support-slider", str(support_stop))
        page.fill("#confidence-slider", str(confidence_stop))
        support = int(page.input_value("#support"))
        confidence = int(page.input_value("#confidence")) / 100
        assert (support, confidence) == (3 + support_stop, (20 + confidence_stop) / 100)

        patterns = brute_force.patterns(sequences, by, support)
        shown = rows(page, "patterns")
        assert [row[:2] for row in shown] == [[arrows(p[0]), str(p[1])] for p in patterns]
        for pattern, row in zip(patterns, shown, strict=True):
            key, position = row[-1].split(" at ")
            assert (key, int(position)) in brute_force.places(sequences, pattern[0])

        rules = brute_force.rules(sequences, by, support, confidence)
        concise = brute_journeys.concise_rules(sequences, by, support, confidence)
        assert 0 < len(concise) < len(rules)
        for switch, wanted in ("#all-rules", rules), ("#concise-rules", concise):
            page.check(switch)
            expected = {
                f"{arrows(left)} ⇒ {arrows(right)}": (count, sure, lift_of(sequences, left, right))
                for left, right, count, sure, _ in wanted
            }
            shown = rows(page, "rules")
            assert sorted(row[0] for row in shown) == sorted(expected)
            for rule, percent, count, lift, *each_time, _ in shown:
                runs = (
                    tuple(run.split(" → ")) for run in (rule.replace("⇒", "→"), rule.split(" ⇒")[0])
                )
                both, left = (len(brute_force.places(sequences, run)) for run in runs)
                assert [both / left] * (by == "sequences") == list(map(share, each_time))
                measures = int(count), float(percent[:-1]) / 100, float(lift)
                assert measures == pytest.approx(expected[rule], abs=0.0051)
        assert [row[0] for row in shown] == list(expected)

        assert page.text_content("#tally").split()[::2] == [str(len(patterns)), str(len(rules))]
        assert page.locator("#flows path").count() == sum(len(p[0]) == 2 for p in patterns)
        labels = page.locator("#icicle button.block").evaluate_all(
            "all => all.map(b => b.ariaLabel)"
        )
        assert set(labels) <= {f"{arrows(p[0])}: {p[1]} {by}" for p in patterns}


def test_a_rule_that_gains_exactly_five_points_is_concise(db, open_report):
    # b ⇒ c holds 11 times in 20, and a → b ⇒ c 3 times in 5. In floats, 0.6 - 0.55 is under 0.05.
    runs = ["abc"] * 3 + ["ab"] * 2 + ["bc"] * 8 + ["b"] * 7
    db.create_dataset("d").insert_many(enumerate(map(list, runs)))
    assert "a → b ⇒ c" in firsts(open_report("d"), "rules")


def test_it_opens_where_its_rows_are_complete(db, open_report):
    db.create_dataset("d").insert_many(SHOP)
    page = open_report("d", "--top", "4")
    assert (page.input_value("#support"), page.is_visible("#notice")) == ("8", False)
    expected = brute_force.patterns(SHOP, "occurrences", 8)
    assert firsts(page, "patterns") == [arrows(pattern[0]) for pattern in expected]
    page.fill("#support", "7")
    assert "Only the top rows" in page.inner_text("#notice")


def test_confidence_is_inclusive_in_the_table_and_both_pictures(db, open_report):
    db.create_dataset("d").insert_many(SHOP)
    page = open_report("d", "--min-confidence", "0")
    block = page.get_by_label("home → search: 7 occurrences")
    for percent, reached in ("28", True), ("28.01", False):
        page.fill("#confidence", percent)
        assert ("home ⇒ search" in firsts(page, "rules")) == reached
        assert ("pale" not in block.get_attribute("class")) == reached
        assert page.locator("#flows path.pale").count() == (0 if reached else 2)


def test_tables_search_sort_and_show_places(db, open_report):
    db.create_dataset("d").insert_many(SHOP)
    page = open_report("d")
    page.fill("#patterns input", "SEARCH -> pro")
    page.click("#patterns th >> text=Length")
    found = firsts(page, "patterns")
    assert (len(found), found[0]) == (4, "home → search → product → cart")
    page.click("#patterns th >> text=Length")
    assert firsts(page, "patterns")[0] == "search → product"

    page.click("#patterns .example")
    assert "position 2home → search → product → cart" in page.text_content(".places li")
    page.click("text=Show in the tree")
    assert focused(page) == "search → product: 7 occurrences"

    page.fill("#rules [type=search]", "nowhere")
    assert page.text_content("#rules .pager") == "No rule matches the search"


def test_the_pictures_work_from_the_keyboard(db, open_report):
    db.create_dataset("d").insert_many(SHOP)
    page = open_report("d")
    page.focus("#breadcrumb button")
    for key, label in [
        ("Tab", "home: 25"),
        ("ArrowRight", "home → sale: 18"),
        ("ArrowDown", "home → search: 7"),
        ("Enter", "home → search → product: 7"),
        ("Escape", "home → search: 7"),
    ]:
        page.keyboard.press(key)
        assert focused(page) == f"{label} occurrences"
    assert page.locator("#breadcrumb button").all_text_contents() == ["All patterns", "home"]
    assert "28.0% of 25 occurrences" in page.text_content("#tooltip")

    page.get_by_label("From sale").press("Enter")
    assert (page.text_content("#flows-count"), focused(page)) == ("2 flows", "From sale")
    page.keyboard.press("Escape")
    assert page.text_content("#flows-count") == "5 flows"


def test_children_stay_within_a_parent_that_they_outnumber(db, open_report):
    db.create_dataset("d", by="sequences").insert_many({n: list("abacad") for n in range(2)})
    page = open_report("d")
    parent = page.get_by_label("a: 2 sequences", exact=True).bounding_box()
    last = page.get_by_label("a → d: 2 sequences", exact=True).bounding_box()
    assert last["y"] + last["height"] == pytest.approx(parent["y"] + parent["height"], abs=0.5)
    assert page.is_visible("#overlap")


def test_hostile_text_stays_text(db, open_report):
    items = [
        "</script><script>alert(1)//",
        "<!--<script>",
        "<img src=x onerror=alert(1)>",
        "$data ${script} &amp;",
        "\"'\\",
        "__proto__",
        "😀 שלום",
    ]
    name = "</title><b>$style"
    db.create_dataset(name).insert_many({key: [*items, "a\u202eb\r"] for key in items[:2]})
    page = open_report(name, "--max-length", "2")
    assert page.text_content("h1") == name
    assert set(firsts(page, "patterns")) >= {*items, r"a\u202eb\u000d"}
    page.click(".example")
    page.hover(".block")
    assert page.text_content(".places .where bdi") in items[:2]
    assert items[2] in page.text_content(".places")
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    policy = page.get_attribute("meta[http-equiv]", "content")
    assert policy.startswith("default-src 'none';")
    assert "unsafe" not in policy


def test_thousands_of_long_labels_stay_readable(db, open_report):
    labels = [f"https://shop.example/{'department/' * 12}product-{n:04}" for n in range(3_000)]
    db.create_dataset("d").insert_many({n: labels[n * 3 : n * 3 + 3] for n in range(1_000)})
    page = open_report("d", "--min-support", "1", "--top", "100")
    assert "Only the top rows" in page.text_content("#notice")
    assert "Only the top rows" in page.text_content("#rules .pager")
    for width in 1300, 360:
        page.set_viewport_size({"width": width, "height": 800})
        page.fill("#confidence", str(50 + width % 7))
        assert fits_the_window(page)
        for picture in "#icicle", "#flows .from":
            shown = page.locator(f"{picture} bdi")
            assert len({text[-4:] for text in shown.all_text_contents()}) >= 14
            assert shown.evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth + 1)")
    before = page.text_content("#icicle .block")
    page.click("#icicle-pager >> text=Next")
    assert page.text_content("#icicle .block") != before
    page.hover("#icicle .block")
    assert "department/" * 12 in page.text_content("#tooltip")


def test_a_report_with_nothing_to_show_says_why(db, open_report):
    db.create_dataset("empty")
    db.create_dataset("capped", length_cap=1).insert_many(SHOP)
    for arguments, reason, patterns in [
        (["empty"], "is empty", 0),
        (["capped", "--min-support", "99"], "No item reaches a support of 99", 0),
        (["capped"], "no flows or rules", 5),
    ]:
        page = open_report(*arguments)
        assert reason in page.text_content("#notice")
        assert page.text_content("#tally").split() == [str(patterns), "patterns", "0", "rules"]
        assert "NaN" not in page.inner_text("body")


def test_the_page_follows_the_colour_scheme(db, open_report):
    db.create_dataset("d")
    page = open_report("d")
    reds = []
    for scheme in "light", "dark":
        page.emulate_media(color_scheme=scheme)
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        reds.append(int(colour.removeprefix("rgb(").split(",")[0]))
    assert reds[0] > 200 > 50 > reds[1]
