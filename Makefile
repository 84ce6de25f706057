PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book pdf test lint benchmark

book: $(READY)
	$(BIN)/python build_book.py $(ARGS)

pdf: $(READY)-pdf
	$(BIN)/python build_book.py --pdf $(ARGS)

test: $(READY)
	$(BIN)/python -m pytest $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: $(READY)
	$(BIN)/python benchmarks/speed.py $(ARGS)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[book,dev]"
	touch $@

$(READY)-pdf: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[pdf]"
	touch $@
