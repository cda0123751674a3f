"""What `make generate` writes is current."""

import inspect

import pytest

import seqpat_sql
from generators import GENERATED
from promises import surface


@pytest.mark.parametrize("file", GENERATED, ids=lambda file: file.name)
def test_it_is_current(file):
    assert file.read_text("utf-8") == GENERATED[file](), "run make generate"


@pytest.mark.parametrize("name", ["Database", "Dataset", "Mining", "Slice"])
def test_every_method_has_its_twin(name):
    twins = getattr(seqpat_sql, f"Async{name}")
    for member, method in inspect.getmembers(getattr(seqpat_sql, name), inspect.isfunction):
        if not member.startswith("_"):
            twin = getattr(twins, member)
            assert surface.parameters(twin) == surface.parameters(method)
            assert inspect.getdoc(twin) == inspect.getdoc(method)
            is_group = member in ("transaction", "snapshot", "batch")
            assert inspect.iscoroutinefunction(twin) != is_group
