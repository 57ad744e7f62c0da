# make          create .venv from the lock file, then build everything
# make studies  build each study's page and paper, and nothing else
# make test     run the tests
# ARGS are passed on, as in: make ARGS="--config require_data=true"

# In an archive with wheels, the Python that they were built for.
WHEELS_FOR = $(firstword $(shell cat wheels/platform.txt 2>/dev/null))
# The first Python that is supported. Failing that, the first of 3.11 or later, which says why not.
first = $(shell for name in $(WHEELS_FOR) python3 python3.13 python3.12 python3.11 python3.14 python; do \
	$$name $(1) >/dev/null 2>&1 && echo $$name && break; done)
PYTHON ?= $(or $(call first,workflow/platforms.py),$(call first,-c 'import tomllib'))
CORES ?= all

# An active conda environment that has the pinned versions takes the place of .venv.
IN_CONDA := $(and $(CONDA_PREFIX),$(shell \
	"$(CONDA_PREFIX)/bin/python" workflow/environment.py --check 2>/dev/null && echo yes))
ifdef IN_CONDA
RUN = "$(CONDA_PREFIX)/bin/python"
export PYTHONPATH := $(CURDIR)/src
else
RUN = .venv/bin/python
endif

# Snakemake, with its progress shown in brief. ARGS=--printshellcmds shows its own account.
REPLICATE = $(RUN) -m synthcycle replicate . --cores $(CORES)
# Last, so that its `which` serves only where the system has none.
export PATH := $(PATH):$(CURDIR)/workflow/bin

TARGETS = all studies manuscript release archive
ARCHIVES = archive-public archive-wheels archive-public-wheels
.PHONY: $(TARGETS) $(ARCHIVES) verify cluster test test-cluster test-install environment lock docs clean

$(TARGETS): environment
	@$(REPLICATE) $@ $(ARGS)

$(ARCHIVES): environment
	@$(REPLICATE) $(@:archive-%=dist/synthcycle-replication-%.zip) $(ARGS)

verify: environment
	@test -f results/manifest.json || $(REPLICATE)
	@$(RUN) -m synthcycle verify $(ARGS)

cluster: environment
	$(RUN) -m snakemake --profile workflow/profiles/slurm $(ARGS)

test: environment
	$(RUN) -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

test-cluster: environment
	$(RUN) -m pytest -m cluster tests/cluster $(ARGS)

test-install: environment
	$(RUN) -m pytest -m install tests/install $(ARGS)

environment:
ifndef IN_CONDA
	@$(or $(PYTHON),$(error Python 3.11 or later was not found. Install Python 3.13 from python.org or run: make PYTHON=path/to/python)) workflow/environment.py
endif

# For maintainers; needs uv.
lock:
	$(PYTHON) workflow/lock.py

# For maintainers: the library's reference and the config's tables.
docs: environment
	$(RUN) workflow/docs.py

# Downloads in data/raw are kept.
clean:
	rm -rf results logs paper/build dist .snakemake
