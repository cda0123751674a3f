PYTHON ?= python3
BIN := .venv/bin
# Tests often wait for a server, so three keep two cores busy.
SIDE_BY_SIDE := -n 3 --dist worksteal
QUICK := tests/tree tests/api tests/questions tests/project/test_generated.py

.PHONY: demo test quick generate lint soak bench bench-full clean

## Load an example into the embedded server, print its rules, append events, show what changed.
demo: .venv/.installed
	$(BIN)/python examples/demo.py

## The tests. ARGS goes to pytest.
test: .venv/.installed-test $(if $(SEQPAT_TEST_IMAGE),.venv/.installed-container)
	$(BIN)/pytest $(SIDE_BY_SIDE) $(ARGS)

## The tree, the API and every question, in under a minute.
quick: .venv/.installed-test
	$(BIN)/pytest $(SIDE_BY_SIDE) -m "not large" $(QUICK) $(ARGS)

## The asyncio classes, the package's exports and the Python reference.
generate: .venv/.installed-test
	PYTHONPATH=tests $(BIN)/python -m generators

lint: .venv/.installed-test .venv/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

## The long form of the concurrency and crash trials, and the largest real data set.
soak: .venv/.installed-test
	SEQPAT_SOAK=1 $(BIN)/pytest -m soak $(SIDE_BY_SIDE)

## The benchmarks at a tenth of their size, and in full. ARGS picks some by name.
bench: .venv/.installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

bench-full: .venv/.installed-bench
	$(BIN)/python -m benchmarks --full $(ARGS)

clean:
	rm -rf .venv .*_cache build dist benchmarks/results

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-%: .venv/.installed
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
