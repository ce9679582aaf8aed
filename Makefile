PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: notebook examples test lint install-check bench schema clean

notebook: $(READY)
	$(BIN)/reportgen build projects/musa-system-3

examples: $(READY)
	$(BIN)/reportgen build projects/*

test: $(READY)
	$(BIN)/pytest -n auto --dist loadgroup

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install-check:
	PYTHON=$(PYTHON) bash tests/install_check.sh

bench: $(READY)
	$(BIN)/python -m benchmarks $(ONLY)

schema: $(READY)
	$(BIN)/reportgen schema > docs/project.schema.json

clean:
	rm -rf build dist

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q reportgen
	touch $@
