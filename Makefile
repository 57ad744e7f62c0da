# make          create .venv from the lock file, then build everything
# make studies  build each study's page and paper, and nothing else
# make test     run the tests
# ARGS are passed on, as in: make ARGS="--config require_data=true"

# The first Python that is supported. Failing that, the first of 3.11 or later, which says why not.
first = $(shell for name in python3 python3.13 python3.12 python3.11 python3.14 python; do \
	$$name $(1) >/dev/null 2>&1 && echo $$name && break; done)
PYTHON ?= $(or $(call first,workflow/platforms.py),$(call first,-c 'import tomllib'))
CORES ?= all
# Snakemake, with its progress shown in brief. ARGS=--printshellcmds shows its own account.
REPLICATE = .venv/bin/python -m synthcycle replicate . --cores $(CORES)
# Last, so that its `which` serves only where the system has none.
export PATH := $(PATH):$(CURDIR)/workflow/bin

.PHONY: all studies manuscript verify release archive cluster test test-cluster environment lock clean

all studies manuscript release archive: environment
	@$(REPLICATE) $@ $(ARGS)

verify: environment
	@test -f results/manifest.json || $(REPLICATE)
	@.venv/bin/python -m synthcycle verify $(ARGS)

cluster: environment
	.venv/bin/python -m snakemake --profile workflow/profiles/slurm $(ARGS)

test: environment
	.venv/bin/python -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

test-cluster: environment
	.venv/bin/python -m pytest -m cluster tests/cluster $(ARGS)

environment:
	@$(or $(PYTHON),$(error Python 3.11 or later was not found. Install Python 3.13 from python.org or run: make PYTHON=path/to/python)) workflow/environment.py

# For maintainers; needs uv.
lock:
	$(PYTHON) workflow/lock.py

# Downloads in data/raw are kept.
clean:
	rm -rf results logs paper/build dist .snakemake
