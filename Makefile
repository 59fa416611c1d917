PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
RECORDS ?= samples/records.txt
WHEEL ?= $(lastword $(wildcard dist/*-cp3*.whl))
BENCH = $(BIN)/python benchmarks/run.py $(RECORDS) $(if $(WHEEL),--wheel $(WHEEL)) $(if $(AGAINST),--against $(AGAINST))
# A file's tests stay together, so that its sites and servers are set up once.
IN_PARALLEL := --numprocesses auto --maxprocesses 8 --dist loadfile
# Debian's Python may lack the venv module. `make quick` says so, and the other targets install it.
ifeq ($(MAKECMDGOALS),quick)
WITHOUT_VENV_MODULE := { echo "Python's venv module is missing: install python3-venv, or run make test" >&2; exit 1; }
else
WITHOUT_VENV_MODULE := sh scripts/system-packages venv
endif

.PHONY: demo test test-programs quick lint lowest wheel test-wheel web docs pictures bench bench-quick

demo: $(VENV)/.installed
	sh scripts/system-packages pdf
	mkdir -p demo
	$(BIN)/marc-render cards samples/book.txt
	$(BIN)/marc-render cards samples/records.txt --style typeset --set full --sort -o demo/cards.pdf
	$(BIN)/marc-render cards samples/records.txt --style typeset --set full --sort -o demo/cards.html
	$(BIN)/marc-render labels samples/copies.txt --label spine,pocket,barcode -o demo/labels.pdf
	$(BIN)/marc-render list samples/records.txt --by author -o demo/list.pdf
	$(BIN)/marc-render display samples/records.txt -o demo/catalogue.html
	$(BIN)/marc-render display samples/serial.txt --related samples/records.txt --view history -o demo/history.html
	@echo "Wrote cards.pdf, cards.html, labels.pdf, list.pdf, catalogue.html and history.html to demo/"

# Installs only what making and reading a PDF needs. A test that needs a browser or a server is skipped without it.
test: $(VENV)/.installed-dev
	sh scripts/system-packages pdf-tests
	$(BIN)/pytest $(IN_PARALLEL) -rfEs

# Installs the browser, the servers and Node.js, so that `make test` skips nothing for want of a program.
test-programs: | $(BIN)/python
	sh scripts/system-packages programs $(VENV)/nginx
	sh scripts/system-packages node

# For everyday use: the rules, the views and the cards. It installs nothing outside the virtual environment.
quick: $(VENV)/.installed-dev
	$(BIN)/pytest $(IN_PARALLEL) -m "not slow" tests/rules tests/display tests/cards

lint: $(VENV)/.installed-dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/eslint --max-warnings 0

# The tests again, in an environment of their own, on the oldest versions that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv --clear $(VENV)-lowest
	grep -oE '"[a-z0-9-]+>=[0-9.]+' pyproject.toml | tr -d '"' | sed 's/>=/==/' > $(VENV)-lowest/pins
	PIP_CONSTRAINT=$(VENV)-lowest/pins $(MAKE) test VENV=$(VENV)-lowest

# The compiled wheel, in dist/. It is built from the sdist, since the build leaves its modules beside their sources.
wheel: $(VENV)/.installed-dev
	rm -f dist/*-cp3*.whl
	HATCH_BUILD_HOOKS_ENABLE=true $(BIN)/python -m build

test-wheel: wheel
	MARC_RENDERER_WHEEL=$$(ls dist/*-cp3*.whl) $(BIN)/pytest $(IN_PARALLEL) --dist load tests/project/test_compiled.py

# The print desk as a static folder, in dist/web/.
web: $(VENV)/.installed-dev
	sh scripts/system-packages node
	$(BIN)/python web/build.py

# Rewrites the generated parts of the manual. The tests fail while they are out of date.
docs: $(VENV)/.installed-dev
	$(BIN)/python scripts/tag_table.py > docs/tags.md
	$(BIN)/python scripts/key_tables.py
	$(BIN)/python scripts/recipes.py
	$(BIN)/marc-render refresh README.md docs/*.md

pictures: $(VENV)/.installed-dev
	$(BIN)/python scripts/pictures.py

bench: $(VENV)/.installed-dev
	sh scripts/system-packages pdf
	$(BENCH)

bench-quick: $(VENV)/.installed-dev
	sh scripts/system-packages pdf
	$(BENCH) --records 1500 --rounds 3

$(BIN)/python:
	$(PYTHON) -c "import ensurepip" || $(WITHOUT_VENV_MODULE)
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --prefer-binary --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --prefer-binary --editable ".[dev]"
	touch $@

node_modules/.installed: package.json
	sh scripts/system-packages node
	npm install --no-audit --no-fund --ignore-scripts --loglevel=error
	touch $@
