PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint bench gallery

demo: $(VENV)/.run
	$(BIN)/chiptree fire 231
	$(BIN)/chiptree stats 231
	$(BIN)/chiptree table -k 2 -n 3

test: $(VENV)/.test
	$(BIN)/python -m pytest --numprocesses 2

lint: $(VENV)/.test $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/.test
	$(BIN)/python benchmarks/run.py $(JOBS)

gallery: $(VENV)/.test
	cd docs/images && sed -n 's/^\$$ \(chiptree .* -o [a-z0-9-]*\.\(svg\|png\)\)$$/\1/p' ../figures.md | PATH="$(abspath $(BIN)):$$PATH" sh -e

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
