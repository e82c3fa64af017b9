# Each target sets up what it needs in .venv, and touches nothing outside this folder.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
# Wheels only where they exist: a newer source release of cypari2 would need PARI's headers.
INSTALL = -m pip install --quiet --disable-pip-version-check --prefer-binary

.PHONY: demo test sweeps test-3.14 lint bench picture sage clean

demo: $(VENV)/.run
	@$(BIN)/qtri realize samples/paper-3-2.toml --format table --only matrix,data,report

test: $(VENV)/.test
	$(BIN)/pytest -q -n auto -m 'not sweep'

# The long tests, which `make test` leaves out.
sweeps: $(VENV)/.test
	$(BIN)/pytest -q -n auto -m sweep

# Reading and the command lean most on the standard library, so they run on a newer Python too.
test-3.14: .venv-3.14/.ready
	.venv-3.14/bin/pytest -q -n auto tests/reading tests/cli

.venv-3.14/.ready: pyproject.toml
	@command -v micromamba >/dev/null || { echo "this target needs micromamba" >&2; exit 1; }
	micromamba create --yes --quiet --prefix "$(CURDIR)/.venv-3.14" --channel conda-forge python=3.14 pip
	.venv-3.14/bin/python $(INSTALL) --editable '.[test]'
	@touch $@

lint: $(VENV)/.test
	$(BIN)/ruff check . .ci
	$(BIN)/ruff format --check . .ci
	$(BIN)/mypy

bench: $(VENV)/.bench sage
	$(BIN)/python -m benchmarks $(addprefix --models=,$(MODELS)) $(PARTS)

picture: $(VENV)/.bench
	$(BIN)/qtri triangularize samples/models/building.mat --field RR -o docs/picture.svg

# Sage brings its own PARI and FLINT, so it gets an environment to itself.
sage: .venv-sage/.ready

.venv-sage/.ready:
	$(PYTHON) -m venv .venv-sage
	.venv-sage/bin/python $(INSTALL) passagemath-modules passagemath-flint passagemath-pari passagemath-repl
	@touch $@

$(VENV)/.run: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "qtri needs Python 3.11 or later; name one with PYTHON=...")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python $(INSTALL) --editable .
	@$(BIN)/python -m compileall -q qtri_cli
	@touch $@

$(VENV)/.test $(VENV)/.bench: $(VENV)/.%: $(VENV)/.run
	$(BIN)/python $(INSTALL) --editable '.[$*]'
	@touch $@

clean:
	rm -rf .venv .venv-sage .venv-3.14 .hypothesis .mypy_cache .pytest_cache .ruff_cache dist
