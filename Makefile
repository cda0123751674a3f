PYTHON ?= python3
BIN := .venv/bin
# Tests start hundreds of processes. None should compile the package anew, or start numpy's threads.
unexport PYTHONDONTWRITEBYTECODE
test quick soak: export OPENBLAS_NUM_THREADS = 1
# Tests often wait for a server, so three keep two cores busy.
SIDE_BY_SIDE := -n 3 --dist worksteal
# Of each long random sweep, the quick tests take one case.
QUICK := tests/api tests/project/test_generated.py \
	tests/tree/test_paper_examples.py tests/tree/test_random_edits.py \
	tests/questions/test_journeys.py tests/questions/test_weather.py \
	'tests/tree/test_stored_edits.py::test_every_answer_is_exact_after_every_edit[abc-None]' \
	'tests/questions/test_random_journeys.py::test_every_question_on_every_slice[None-2]' \
	$(foreach each,patterns rules support_and_places predictions transitions, \
		'tests/questions/test_random_questions.py::test_$(each)[None]')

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

## The long form of the trials and the random tests, and the largest data sets.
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
