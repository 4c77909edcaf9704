# make build   create .venv and compile        make run    solve the bundled city day
# make test    build, then run the tests       make lint   ruff, cython-lint and mypy
# docs/install.md has the targets for wheels and other platforms. ARGS="..." goes to pytest.

# The first Python that is new enough. Choose another with: make build PYTHON=python3.12
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
	&& echo $$python && break; done)

BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
TOOLS := .venv/.tools
INSTALLED := .venv/.installed
OSRM := .venv/.osrm
COMPILED := .venv/.compiled
BYTECODE := .venv/.bytecode
CYTHON := $(wildcard *.pyx) $(shell find src -name '*.pyx' -o -name '*.pxd')
HEADERS := $(shell find src -name '*.h')
CITY := instances/city

.PHONY: build ready run test lint clean
.PHONY: wheel test-python test-no-openmp test-portable test-windows test-arm

# pip and the compiler work side by side.
build: | out
	@$(MAKE) --no-print-directory --jobs 2 ready

ready: $(COMPILED) $(INSTALLED) $(OSRM) $(BYTECODE)
	@:

run: build
	$(BIN)/python cli.py $(CITY)/stops.csv --fleet $(CITY)/fleet.csv --zones $(CITY)/zone.geojson \
		-o out/city.html -o out/city.csv
	@echo "The report is out/city.html, and the route sheet out/city.csv."

test: build
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 $(ARGS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy

wheel:
	.ci/platforms/manylinux

test-python:
	.ci/platforms/linux $(or $(VERSION),3.11) $(ARGS)

test-no-openmp:
	HFCVRP_OPENMP=0 .ci/platforms/linux 3.11 $(ARGS)

test-portable:
	HFCVRP_SIMD=portable .ci/platforms/linux 3.11 $(ARGS)

test-windows:
	.ci/platforms/windows $(ARGS)

test-arm:
	.ci/platforms/arm $(or $(ARGS),tests/stages tests/test_pipeline.py)

# Leaves .venv and out/.
clean:
	rm -rf build dist $(COMPILED)
	find src -name '*.so' -delete

out:
	mkdir -p out

$(TOOLS):
	@test -n "$(PYTHON)" || { echo "hfcvrp needs Python 3.11 or later on the PATH." >&2; exit 1; }
	test -e $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP) --no-compile "setuptools>=77" "Cython>=3.1"
	@touch $@

# Turning every library into bytecode would take longer than all the rest. Those that a timed
# search waits for are imported once instead.
$(INSTALLED): pyproject.toml | $(TOOLS)
	@echo "Installing the dependencies."
	HFCVRP_COMPILE=0 $(PIP) --no-compile --no-build-isolation --editable ".[all,dev]"
	@PYTHONDONTWRITEBYTECODE= $(BIN)/python -c \
		'import charset_normalizer, jinja2, numpy.ma, numpy.random, pulp, pyproj; \
		import rasterio.warp, scipy.sparse.csgraph; \
		import python_calamine, rich.live, rich.table, scipy.optimize, scipy.spatial, shapely'
	@touch $@

# Where Python may not write bytecode, every run would else spend half a second on it.
$(BYTECODE): $(shell find src -name '*.py') | $(TOOLS)
	@$(BIN)/python -m compileall -q src
	@touch $@

# OSRM's wheel is for Python 3.12 and later, but the programs in it stand alone.
# Of these releases, the newest with a wheel for this system is the one that pyproject.toml names.
$(OSRM): | $(TOOLS)
	@$(BIN)/python -c 'import sys; sys.exit(sys.version_info < (3, 12))' \
		|| $(PIP) --upgrade --target .venv/share/hfcvrp/osrm --python-version 3.12 \
			--only-binary :all: --no-deps "osrm-bindings>=26.9,<=26.10.0.post1.dev0" \
		|| echo "OSRM could not be installed. All but --roads will work; see docs/install.md." >&2
	@touch $@

# setup.py knows which modules an edit touches. The stamp dates from before it, so none is missed.
$(COMPILED): setup.py $(CYTHON) $(HEADERS) | $(TOOLS)
	@echo "Compiling."
	@touch $@.new
	@$(BIN)/python setup.py --quiet build_ext --inplace >/dev/null
	@mv $@.new $@
