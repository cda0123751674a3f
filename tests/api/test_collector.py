"""The application's cycle collector is left as it was found."""

import gc
from contextlib import ExitStack

from seqpat_sql._collector import collector_paused


def test_a_pause_that_begins_just_as_another_threads_ends(monkeypatch):
    def look_and_be_overtaken():
        found = is_enabled()
        other_thread.close()
        return found

    is_enabled = gc.isenabled
    with ExitStack() as other_thread:
        other_thread.enter_context(collector_paused())
        assert not is_enabled()
        monkeypatch.setattr(gc, "isenabled", look_and_be_overtaken)
        with collector_paused():
            pass
    assert is_enabled()


def test_an_edit_leaves_it_on_or_off(visits):
    for switch, expected in (gc.disable, False), (gc.enable, True):
        switch()
        visits.append("u1", ["a"])
        assert gc.isenabled() == expected
