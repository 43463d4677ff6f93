PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint docs bench bench-fpsim pins

run: .venv/.run
	$(BIN)/python app.py $(ARGS)

test: .venv/.dev
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@# These two cannot follow the editable install's mapping, so they read the web folders through links.
	@mkdir -p .mypy_links/fertsim_web
	@ln -sfn ../../layouts .mypy_links/fertsim_web/layouts
	@ln -sfn ../../callbacks .mypy_links/fertsim_web/callbacks
	PYTHONPATH=.mypy_links $(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy -p fertsim -p fertsim_web -p benchmarks -m app -m docs.parameter_table

docs: .venv/.run
	$(BIN)/python docs/parameter_table.py

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

# Optional: FPsim, in an environment of its own, for `make bench` to compare with.
bench-fpsim:
	$(PYTHON) -m venv .venv-fpsim
	.venv-fpsim/bin/python -m pip install --quiet --disable-pip-version-check fpsim==3.6.0

# Needs uv. Unlike pip-compile it writes no index settings into its output.
pins:
	echo "-e ." | uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" - -o requirements.txt
	echo "-e .[dev]" | uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" - -o requirements-dev.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fertsim needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	@touch $@

.venv/.dev: requirements-dev.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	@touch $@ .venv/.run
