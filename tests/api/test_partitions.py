"""Segments, periods, slices and trees that fill up."""

import json
import random
from datetime import UTC, date, datetime, timedelta

import pytest

import seqpat_sql
from seqpat_sql import Event, InvalidInputError, LimitExceededError, NotFoundError
from seqpat_sql._cli import main
from seqpat_sql._store.tree import builder_process, building, tree_writer
from support import brute_force
from support.judging import assert_exact, real_file, stored_sequences

APRIL, MAY, JUNE, JULY = (date(2024, month, 1) for month in (4, 5, 6, 7))


def visit(items, day, on=None):
    start = datetime(day.year, day.month, day.day, 12, tzinfo=UTC)
    return [
        Event(item, start + timedelta(minutes=n), on and {"platform": on})
        for n, item in enumerate(items)
    ]


def trees(connection):
    return connection.execute("SELECT events FROM seqpat.trees ORDER BY tree").fetchall()


@pytest.fixture
def visits(db):
    dataset = db.create_dataset("visits", segment="platform", period="month")
    dataset.insert_many(
        {
            "a": visit("xyz", APRIL, "app"),
            "b": visit("xy", APRIL, "web"),
            "c": visit("xyx", JUNE, "app"),
            "d": visit("zz", JUNE),
        }
    )
    return dataset


def test_the_views_show_the_partitions(visits, connection):
    expected = [("", JUNE, 1, 2), ("app", APRIL, 1, 3), ("app", JUNE, 1, 3), ("web", APRIL, 1, 2)]
    assert visits.partitions() == expected
    shown = connection.execute("SELECT * FROM seqpat.partitions").fetchall()
    assert shown == [("visits", *row) for row in expected]
    assert connection.execute("SELECT * FROM seqpat.sequences WHERE sequence = 'c'").fetchall() == [
        ("visits", "c", 3, "c", "app", JUNE)
    ]
    question = "SELECT pattern, support FROM seqpat.patterns(seqpat.slice('visits', '{app}'), 2)"
    assert connection.execute(question).fetchall() == [("x", 3), ("y", 2), ("x → y", 2)]
    # Users join the tree views on a dataset and a node, so those must name one row.
    joined = """SELECT count(*) FROM seqpat.terminal_chain AS t
        JOIN seqpat.tree_nodes AS n ON (n.dataset, n.node) = (t.dataset, t.parent)"""
    assert connection.execute(joined).fetchone() == (10,)


def test_a_slice_is_never_stale_and_can_be_sliced_again(visits):
    app = visits.slice(["app", "tv"])
    visits.insert("e", visit("x", JULY, "tv"))
    assert list(app.sequences()) == ["a", "c", "e"]
    assert list(app.slice(["tv", "web"]).sequences()) == ["e"]
    assert list(app.slice(since=MAY).slice(since=APRIL, until=JULY).sequences()) == ["c"]
    assert visits.slice([]).patterns(1) == []
    with pytest.raises(NotFoundError, match="this slice of dataset"):
        app.events("b")


def test_no_dataset_passes_for_a_slice(db, visits, connection):
    ((text,),) = connection.execute("SELECT seqpat.slice('visits', '{web}')")
    db.create_dataset(text)
    assert visits.slice(["web"]).sequences() == {"b": 2}


def test_direct_edits_never_move_a_sequence(visits):
    before = [row[:3] for row in visits.partitions()]
    visits.prepend("c", visit("q", MAY, "web"))
    visits.replace("a", ["no", "time"])
    visits.trim("d", first=1)
    assert [row[:3] for row in visits.partitions()] == before
    with visits.batch() as batch:
        batch.delete("b")
        batch.insert("b", visit("xy", JULY, "app"))
    assert [row[:2] for row in visits.partitions()][-2:] == [("app", JUNE), ("app", JULY)]
    assert visits.verify() == []


def test_periods_begin_in_the_time_zone(db):
    dataset = db.create_dataset("weeks", period="week", timezone="America/New_York")
    monday = datetime(2024, 3, 11, 4, tzinfo=UTC)  # Midnight, the day after the clocks went on.
    dataset.insert_many(
        {"late": [Event("a", monday - timedelta(seconds=1))], "early": [Event("a", monday)]}
    )
    assert [row.period for row in dataset.partitions()] == [date(2024, 3, 4), date(2024, 3, 11)]


def test_a_reader_gets_a_trend_with_every_period(new_role, url, db, visits):
    role, role_url = new_role(url)
    db.grant(role)
    with seqpat_sql.connect(role_url) as reader:
        dataset = reader.dataset("visits")
        assert dataset.trend(["x", "y"]) == [(APRIL, 2, 2, 1), (MAY, 0, 0, 0), (JUNE, 2, 1, 0.5)]
        assert dataset.slice(["app"]).compare(visits.slice(["web"]), 3)[0][:3] == (("x",), 2, 1)


def test_two_datasets_are_compared_as_far_as_both_track(db, visits):
    others = {"p": list("xyzz"), "q": list("zzz")}
    capped = db.create_dataset("capped", length_cap=2)
    capped.insert_many(others)
    expected = brute_force.differences(stored_sequences(visits), others, 1, cap=2)
    for other in capped, "capped":
        assert [row[:3] for row in visits.compare(other, 1)] == [row[:3] for row in expected]
    with pytest.raises(InvalidInputError, match='"capped" has a length_cap of 2'):
        visits.compare(capped, max_length=3)


def test_mistakes_are_refused_by_name(db, visits):
    plain = db.create_dataset("plain")
    for message, call in {
        "nearest are 2024-05-01 and 2024-06-01": lambda: visits.slice(since=date(2024, 5, 9)),
        "is after until": lambda: visits.slice(since=JUNE, until=MAY),
        "until must be a date": lambda: visits.slice(until=datetime(2024, 5, 1)),
        "segments must be a list": lambda: visits.slice("app"),
        "not split into segments": lambda: plain.slice(["app"]),
        "not split into periods": lambda: plain.slice(since=MAY),
        "has no trend": lambda: plain.trend(["x"]),
        "overlap": lambda: visits.slice(["app"]).compare(visits.slice(since=JUNE)),
        "nothing to compare": visits.compare,
        "first event of sequence 'new' has no time": lambda: visits.append("new", ["x"]),
        "period must be day, week or month": lambda: db.create_dataset("d", period="year"),
        "'Mars' is unknown": lambda: db.create_dataset("d", period="day", timezone="Mars"),
        "needs a period": lambda: db.create_dataset("d", timezone="Europe/Oslo"),
    }.items():
        with pytest.raises(InvalidInputError, match=message):
            call()
    assert visits.info().events == 10


def test_a_user_id_is_refused_as_a_segment_before_any_tree_is_made(db, connection):
    dataset = db.create_dataset("visits", segment="user")
    users = ((user, [Event("a", None, {"user": user})]) for user in range(10_001))
    with pytest.raises(LimitExceededError, match=r'10,001 values of "user".*limit is 10,000'):
        dataset.insert_many(users)
    planted = "SELECT is_called FROM seqpat_store.trees_id_seq"
    assert connection.execute(planted).fetchone() == (False,)


def test_a_segment_that_no_sequence_has_gets_a_warning(db):
    dataset = db.create_dataset("visits", segment="platfrom")
    with pytest.warns(UserWarning, match="no sequence .* has a value for the segment 'platfrom'"):
        dataset.insert_many({"a": visit("xy", MAY, "app"), "b": visit("x", MAY, "web")})


def test_a_segment_that_looks_like_an_id_gets_a_warning(db):
    dataset = db.create_dataset("visits", segment="user")
    with pytest.warns(UserWarning, match="'user' has 101 values for 101 sequences"):
        dataset.insert_many((user, [Event("a", None, {"user": user})]) for user in range(101))


def test_expire_drops_whole_trees_without_reading_them(visits, connection):
    visits.append("b", ["no time"])
    stats = visits.expire(datetime(2024, 5, 1, tzinfo=UTC))
    assert stats.events_removed == 5
    assert stats.nodes_read <= 4  # Those of "b" alone.
    assert len(trees(connection)) == 3
    assert_exact(visits, {"b": ["no time"], "c": list("xyx"), "d": list("zz")})
    assert visits.expire(datetime(2025, 1, 1, tzinfo=UTC)).events_removed == 5
    assert visits.partitions() == [("web", APRIL, 1, 1)]


def test_a_load_past_the_budget_goes_on_in_further_trees(db, connection, monkeypatch):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    rng = random.Random(1)
    sequences = {str(key): rng.choices("abcd", k=40) for key in range(200)}
    dataset = db.create_dataset("big")
    stats = dataset.insert_many(sequences)
    assert (stats.events_added, stats.nodes_read) == (8000, 0)
    # Each tree was built once, although the portions ended elsewhere.
    assert stats.nodes_written == 8000 + dataset.info().nodes
    assert trees(connection) == [(2600,), (2600,), (2600,), (200,)]
    assert_exact(dataset, sequences, min_support=20)


def test_several_trees_are_built_in_other_processes(db, monkeypatch):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    monkeypatch.setattr(building, "_WORTH_A_PROCESS", 1000)
    monkeypatch.setattr(builder_process, "available", lambda: 2)
    monkeypatch.setattr(building, "pieces", None)  # This process cannot build.
    rng = random.Random(1)
    sequences = {str(key): rng.choices("abcd", k=40) for key in range(200)}
    dataset, progress = db.create_dataset("big"), []
    dataset.insert_many(sequences, on_progress=lambda stored, read: progress.append(stored))
    assert (progress, progress[-1]) == (sorted(progress), 8000)
    assert_exact(dataset, sequences, min_support=20)

    monkeypatch.setattr(builder_process, "_PROGRAM", "raise SystemExit(9)")
    with pytest.raises(seqpat_sql.SeqpatError, match="building a tree ended with status 9"):
        dataset.rebuild()
    assert dataset.verify() == []


def test_a_rebuild_splits_a_tree_that_the_budget_cannot_hold(db, connection, monkeypatch):
    rng = random.Random(2)
    events = {str(key): visit(rng.choices("abcd", k=1000), MAY, "x") for key in range(5)}
    dataset = db.create_dataset("big")
    dataset.insert_many(events)
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    dataset.rebuild()
    assert trees(connection) == [(2000,), (2000,), (1000,)]
    assert {key: dataset.events(key) for key in events} == events
    dataset.insert("new", list("abcde"))
    expected = {key: [event.item for event in each] for key, each in events.items()}
    assert_exact(dataset, expected | {"new": list("abcde")}, min_support=20)


def test_a_large_addition_builds_the_tree_and_a_small_one_updates_it(db):
    rng = random.Random(3)
    sequences = {"a": rng.choices("abcd", k=9000), "b": rng.choices("abcd", k=5000), "c": ["e"]}
    dataset = db.create_dataset("big")
    dataset.insert("a", sequences["a"])
    assert dataset.insert("b", sequences["b"]).nodes_read == 0
    assert dataset.insert("c", sequences["c"]).nodes_written == 2
    assert_exact(dataset, sequences, min_support=50)


def test_ids_never_run_out(db, connection):
    dataset = db.create_dataset("old")
    dataset.insert_many({"a": list("abab"), "b": list("ba")})
    short = tree_writer._IDS_RUN_SHORT + 1
    connection.execute(
        "UPDATE seqpat_store.trees SET next_sequence = %s, next_node = %s", [short] * 2
    )
    dataset.append("a", ["b"])
    dataset.replace("b", ["c"])
    assert connection.execute("SELECT max(next_node) FROM seqpat_store.trees").fetchone() < (9,)
    assert trees(connection) == [(5,), (1,)]
    assert_exact(dataset, {"a": list("ababb"), "b": ["c"]}, min_support=1)


@pytest.mark.parametrize("start", [2**40 + 120, -(2**33) - 3])
@pytest.mark.usefixtures("one_server")
def test_positions_need_not_fit_32_bits(db, connection, start):
    dataset = db.create_dataset("window")
    dataset.insert("s", ["a"])
    connection.execute("UPDATE seqpat_store.sequences SET start = %s", [start])
    connection.execute(
        "UPDATE seqpat_store.blocks SET start = %s, number = %s", [start, start >> 7]
    )
    dataset.rebuild()
    dataset.append("s", list("babcabcabbac"))
    dataset.prepend("s", list("cab"))
    dataset.trim("s", first=1, last=1)
    assert_exact(dataset, {"s": list("abababcabcabba")}, min_support=1)


@pytest.mark.parametrize("items", [["a"] * 1500, [str(number) for number in range(1500)]])
@pytest.mark.filterwarnings("ignore:.*so repetitive")
def test_long_repeats_across_trees_are_answered(db, items):
    dataset = db.create_dataset("twins", segment="on")
    dataset.insert_many({on: [Event(items[0], None, {"on": on}), *items[1:]] for on in "xy"})
    assert [list(p.items) for p in dataset.patterns(2, kind="maximal")] == [items]
    with pytest.raises(LimitExceededError, match=r'in dataset "twins".*seqpat\.tune'):
        dataset.rules(2)


def test_the_commands(url, tmp_path, capsys):
    def run(*words):
        status = main([*words, "--db", url])
        return status, *capsys.readouterr()

    def rows(*words):
        return [tuple(row.values()) for row in json.loads(run(*words, "--format", "json")[1])]

    log = tmp_path / "log.csv"
    log.write_text(
        "user,page,time,on\n1,a,2024-04-30T23:00Z,app\n1,b,2024-05-02T00:00Z,web\n"
        "2,a,2024-05-02T00:00Z,web\n2,c,2024-05-03T00:00Z,web\n"
    )
    read = str(log), "--sequence", "user", "--item", "page", "--time", "time"
    assert run("load", "d", *read, "--segment", "on", "--period", "month")[0] == 0
    assert rows("partitions", "d") == [("app", "2024-04-01", 1, 2), ("web", "2024-05-01", 1, 2)]
    assert rows("events", "d", "1")[0][3] is None  # The segment is not kept as data.
    assert rows("find", "d", "a", "--since", "2024-05-01") == [("2", 1)]
    assert rows("trend", "d", "c") == [("2024-04-01", 1, 0, 0), ("2024-05-01", 1, 1, 1)]
    compare = "compare", "d", "--in-segment", "app", "--min-support", "1", "--top", "1"
    assert rows(*compare)[0][1:4] == rows(*compare, "--other-segment", "web")[0][1:4] == ("b", 1, 0)
    assert run("verify", "d", "--in-segment", "web")[0] == 0
    assert run("rebuild", "d", "--until", "2024-05-01")[0] == 0
    status, _, said = run("load", "d", *read, "--period", "day")
    assert (status, "has the period month, which is fixed" in said) == (1, True)


@pytest.mark.large
def test_slices_of_the_incidents(db, url):
    columns = "--sequence number --item incident_state --time sys_updated_at"
    split = "--segment priority --period month --by sequences"
    file = str(real_file("incidents.csv.zip"))
    assert main(["load", "all", file, *columns.split(), *split.split(), "--db", url]) == 0
    whole = db.dataset("all")
    assert len(whole.partitions()) == 28
    spring = {"since": date(2016, 3, 1), "until": date(2016, 5, 1)}
    for part, support, expected in (
        (whole, 250, (24_918, 141_712, 203, 203, 44, 55)),
        (whole.slice(["4 - Low"]), 10, (741, 3_832, 156, 130, 32, 51)),
        (whole.slice(["1 - Critical", "2 - High"], **spring), 10, (352, 2_605, 154, 147, 28, 40)),
    ):
        kinds = [len(part.patterns(support, kind=kind)) for kind in ("all", "closed", "maximal")]
        assert (*part.info()[1:3], *kinds, len(part.rules(support, 0.8))) == expected
    differences = whole.slice(["1 - Critical"]).compare(min_support=25)
    assert len(differences) == 1086
    assert differences[0][:3] == (("Resolved", "Resolved", "Closed"), 61, 343)
    assert differences[0].z == pytest.approx(33.89, abs=0.005)
    trend = whole.slice(since=spring["since"], until=date(2016, 6, 1)).trend(["New", "Resolved"])
    assert [point[1:3] for point in trend] == [(8995, 1660), (7934, 2193), (7507, 2346)]


def test_a_trend_over_a_placeholder_date_keeps_to_the_limit_on_rows(db):
    dataset = db.create_dataset("days", period="day")
    years = {"old": 1970, "never": 9999}
    dataset.insert_many({k: [Event("a", datetime(y, 1, 1, tzinfo=UTC))] for k, y in years.items()})
    with pytest.raises(seqpat_sql.LimitExceededError, match="from 1970-01-01 to 9999-01-01"):
        dataset.trend(["a"])
    assert dataset.slice(until=date(2000, 1, 1)).trend(["a"]) == [(date(1970, 1, 1), 1, 1, 1)]
