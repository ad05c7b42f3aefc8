PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo quick test lint vsix

demo: .venv/installed
	$(BIN)/enface demo --download

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile

# Without the real editors, the neural models, and the tests that start many servers or processes.
SLOW := editors evaluate faults lsp neural project/test_neural_completion.py test_limits.py test_wheel.py

quick: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(SLOW:%=--ignore=tests/%)

lint: .venv/installed-dev clients/vscode/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	cd clients/vscode && npm run --silent lint

vsix: clients/vscode/node_modules
	cd clients/vscode && PYTHON='$(PYTHON)' npm run --silent package

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed

clients/vscode/node_modules: clients/vscode/package-lock.json
	cd clients/vscode && npm ci --ignore-scripts --no-audit --no-fund
	touch $@
