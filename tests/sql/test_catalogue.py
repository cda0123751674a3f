"""What the installed routines say of themselves."""

import re

import pytest

from seqpat_sql._session.statements import bundled
from seqpat_sql._store.tree import event_rows
from seqpat_sql._tree.rows import UNCAPPED

PLANNER = {
    "jit=off",
    "enable_seqscan=off",
    "enable_bitmapscan=off",
    "enable_memoize=off",
    "plan_cache_mode=force_generic_plan",
    "work_mem=64MB",
}
TREE_TABLES = (
    r"(FROM|JOIN|INTO|UPDATE) seqpat_store\."
    r"(nodes|spilled_terminals|chains|blocks|event_data|items|sequences)\b"
)


@pytest.fixture
def routines(connection):
    """{name: (body, settings, whether it runs with its owner's rights)}"""
    rows = connection.execute("""
        SELECT pronamespace::regnamespace || '.' || proname, prosrc, coalesce(proconfig, '{}'),
            prosecdef
        FROM pg_proc WHERE pronamespace IN ('seqpat'::regnamespace, 'seqpat_store'::regnamespace)
    """).fetchall()
    assert len({name for name, *_ in rows}) == len(rows)
    return {name: (body, set(settings), definer) for name, body, settings, definer in rows}


def called(text, routines):
    return set(re.findall(r"(seqpat\w*\.\w+)\(", text)) & routines.keys()


@pytest.mark.usefixtures("one_server")
def test_no_client_reaches_a_tree_without_the_planners_settings(routines, connection):
    texts = [file.read_text("utf-8") for file in (bundled("sql") / "statements").glob("*.sql")]
    views = connection.execute("SELECT definition FROM pg_views WHERE schemaname LIKE 'seqpat%'")
    entries = called("".join([*texts, *(text for (text,) in views)]), routines)
    waiting = [*entries, *(name for name in routines if name.startswith("seqpat."))]
    assert {"seqpat.patterns", "seqpat_store.write_tree", "seqpat_store.label"} <= set(waiting)
    unset = set()
    while waiting:
        name = waiting.pop()
        body, settings, _ = routines[name]
        if name not in unset and not settings >= PLANNER:
            unset.add(name)
            waiting += called(body, routines)
    assert [name for name in unset if re.search(TREE_TABLES, routines[name][0])] == []


@pytest.mark.usefixtures("one_server")
def test_a_routine_has_all_of_the_planners_settings_or_none(routines):
    some = {name for name, (_, settings, _) in routines.items() if settings & PLANNER}
    assert [name for name in some if not routines[name][1] >= PLANNER] == []


def test_a_routine_with_its_owners_rights_fixes_its_search_path(routines):
    definers = {name: settings for name, (_, settings, definer) in routines.items() if definer}
    assert "seqpat.patterns" in definers
    assert [n for n in definers if "search_path=pg_catalog, pg_temp" not in definers[n]] == []


def test_python_and_sql_agree_on_their_constants(connection):
    constants = connection.execute("SELECT seqpat_store.block_size(), seqpat_store.cap_of(NULL)")
    assert constants.fetchone() == (event_rows.BLOCK, UNCAPPED)
