PYTHON ?= python3
CORES ?= all
RUN := .venv/bin/python -m
WHERE = $(if $(filter-out all,$(CORES)),--cores $(CORES)) $(if $(PROFILE),--profile $(PROFILE))
# .venv has what running needs once READY exists, and the development tools too once TOOLS does.
READY := .venv/.ready
TOOLS := .venv/.tools
PIN := uv pip compile pyproject.toml --group build --extra weather --extra explore --universal --python-version 3.11 \
	--generate-hashes --no-header --no-annotate --quiet

.PHONY: all wave-optics brute-force fading-table beam-simulation setup setup-dev test test-slow lint verify benchmark docs site requirements

all: $(READY)
	@$(RUN) fso_outage reproduce $(if $(filter-out all,$(CORES)),--cores $(CORES))

wave-optics brute-force: $(READY)
	@$(RUN) fso_outage $@ $(WHERE)

fading-table: $(READY)
	@$(RUN) fso_outage $@ $(WHERE)
	cp results/fading_table/* src/fso_outage/channel/fading/wave_optics/

beam-simulation: $(READY)
	@$(RUN) fso_outage $@ $(WHERE)
	cp results/beam_simulation/*.csv docs/source/
	cp results/beam_simulation/*.png docs/pictures/

setup: $(READY)

setup-dev: $(TOOLS)

test: $(TOOLS)
	$(RUN) pytest -n auto --dist worksteal -m "not slow"

test-slow: $(TOOLS)
	$(RUN) pytest -n auto --dist worksteal -m slow

verify: $(READY)
	@$(RUN) fso_outage verify

benchmark: $(TOOLS)
	for name in run solving fitting explorer workflows last_release deep_monte_carlo; do \
		.venv/bin/python benchmarks/$$name.py && \
		.venv/bin/python benchmarks/processor.py avx512 .venv/bin/python benchmarks/$$name.py || exit; \
	done

# The pictures need Graphviz and Chromium.
docs: all $(TOOLS)
	.venv/bin/python docs/source/reference.py
	.venv/bin/python docs/source/pictures.py
	$(MAKE) site

# From nothing each time, so that every link is checked.
site: $(TOOLS)
	rm -rf site
	$(RUN) sphinx --quiet --fail-on-warning --conf-dir docs/source . site
	@echo "Open site/index.html"

lint: $(TOOLS)
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	PATH="$$PWD/.venv/bin:$$PATH" snakefmt --check Snakefile workflow
	$(RUN) snakemake --lint

# Needs uv. The files hold versions and hashes, and no registry address. The second is a subset of the first.
requirements:
	$(PIN) --extra dev --output-file requirements-dev.txt
	$(PIN) --constraints requirements-dev.txt --output-file requirements.txt

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	@echo "Setting up .venv, which is done once ..."
	@$(PYTHON) -m venv --clear .venv
	@$(RUN) pip install --quiet --require-hashes --requirement requirements.txt
	@$(RUN) pip install --quiet --no-deps --no-build-isolation --editable .
	@$(RUN) compileall -q src
	@touch $@

$(TOOLS): $(READY) requirements-dev.txt
	@echo "Adding the development tools to .venv, which is done once ..."
	@$(RUN) pip install --quiet --require-hashes --requirement requirements-dev.txt
	@touch $@
