# Each target sets up what it needs. Without SAGE, that includes passagemath, in .venv.
# With it, as in "make test SAGE=sage", that Sage is used, and only "install" changes it.

SAGE =
PYTHON = python3
JOBS = 2

SHELL = bash
.SHELLFLAGS = -o pipefail -c
.DELETE_ON_ERROR:

ifeq ($(SAGE),)
  READY = .venv/ready
  OUT = build/passagemath
  RUN_SAGE = PATH="$(CURDIR)/.venv/bin:$$PATH" sage
  RUN_PYTHON = PATH="$(CURDIR)/.venv/bin:$$PATH" python
  RUN_DOCTESTS = $(RUN_SAGE) -t
else
  # Every Sage has "sage -c". One name, such as "sage", may stand for several Sages in turn,
  # so the tools of each are kept under the path of its Python.
  SAGE_PYTHON := $(shell $(SAGE) -c 'import sys; print(sys.executable)' | tail -n 1)
  ifeq ($(SAGE_PYTHON),)
    $(error "$(SAGE)" does not start a Sage. Give the path of one, or leave SAGE out to get passagemath)
  endif
  OUT = build/$(subst /,_,$(SAGE_PYTHON))
  RUN_SAGE = $(SAGE)
  ifeq ($(shell $(SAGE) -python -c 'print("yes")' 2>/dev/null),yes)
    RUN_PYTHON = $(SAGE) -python
    RUN_DOCTESTS = $(SAGE) -t
  else
    # SageMath 10.9 has neither "sage -python" nor "sage -t".
    RUN_PYTHON = PATH="$(dir $(SAGE_PYTHON)):$$PATH" $(SAGE_PYTHON)
    RUN_DOCTESTS = $(RUN_PYTHON) -m sage.doctest
  endif
endif

export PYTHONPATH := $(CURDIR)$(if $(PYTHONPATH),:$(PYTHONPATH))
with = PYTHONPATH="$$PYTHONPATH:$(CURDIR)/$(OUT)/$(1)" $(RUN_PYTHON)

# Dask brings packages that would hide those of another Sage, so its test runs on passagemath alone.
TOOLS_test = pytest pytest-xdist hypothesis coverage $(if $(SAGE),,distributed)
TOOLS_doc = sphinx furo
TOOLS_notebook = nbconvert
TOOLS_bench = python-flint
TOOLS_lint = "ruff~=0.17.8" "mypy~=2.5.0"

.PHONY: install demo prompt test pytest doctest audit doc notebook bench lint clean

demo: $(READY)
	$(RUN_PYTHON) examples/demo.py

# Debian's Python takes no package from pip, but in the user's own folder. Under Sage that is in ~/.sage.
IS_MANAGED = import os, sys, sysconfig; \
    sys.exit(sys.prefix != sys.base_prefix or not os.path.exists(sysconfig.get_path("stdlib") + "/EXTERNALLY-MANAGED"))

install: $(READY)
ifneq ($(SAGE),)
	unset PYTHONPATH; rm -rf build/lib; \
	if $(RUN_PYTHON) -c '$(IS_MANAGED)'; then flags="--user --break-system-packages"; fi; \
	$(RUN_PYTHON) -m pip install --disable-pip-version-check $$flags .
endif

prompt: $(READY)
	SAGE_STARTUP_FILE="$(CURDIR)/examples/prompt.py" $(RUN_SAGE)

test: pytest doctest

pytest: $(OUT)/test/ready
	$(call with,test) -m pytest -q -n $(JOBS) $(ARGS)

# The doctester reads no Markdown, and it succeeds even if it finds nothing to run.
doctest: $(OUT)/test/ready
	{ printf '.. linkall\n\n'; awk '/^```/ {code = !code; print code ? "::\n" : ""; next} \
	    code {print "    " $$0}' README.md; } > $(OUT)/README.rst
	PYTHONPATH="$$PYTHONPATH:$(CURDIR)/tests:$(CURDIR)/$(OUT)/test" $(RUN_DOCTESTS) \
	    --long --force-lib -p $(JOBS) --environment=sage_names \
	    sage_riordan doc $(OUT)/README.rst | tee $(OUT)/doctest.log
	awk '/^ *\[[0-9]+ tests?,/ {n += substr($$1, 2)} END {print n + 0, "doctests ran"; exit !n}' \
	    $(OUT)/doctest.log

# The tests of the checker must run each of its lines, and fail without any one of its side conditions.
audit: $(OUT)/test/ready
	export COVERAGE_FILE=$(OUT)/coverage; \
	$(call with,test) -m coverage run --include='sage_riordan/logic/*' -m pytest -q tests/logic && \
	$(call with,test) -m coverage report --show-missing --skip-covered --fail-under=100
	$(call with,test) tests/mutants.py $(JOBS) tests/logic/test_refusals.py tests/logic/test_refused_relations.py

doc: $(OUT)/doc/ready
	$(call with,doc) -m sphinx -q -W -E --keep-going $(ARGS) doc build/html
	@echo "The manual starts at build/html/index.html"

notebook: $(OUT)/notebook/ready
	$(call with,notebook) -m nbconvert --execute --to html --output-dir build examples/tour.ipynb

bench: $(OUT)/bench/ready
	$(call with,bench) benchmarks/run.py $(ARGS)

lint: $(OUT)/lint/ready
	$(call with,lint) -m ruff check .
	$(call with,lint) -m ruff format --check .
	$(call with,lint) -m mypy

clean:
	rm -rf build dist .venv

.venv/ready: setup.cfg
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --disable-pip-version-check --editable ".[passagemath]"
	touch $@

$(OUT)/%/ready: Makefile | $(READY)
	rm -rf $(@D)
	$(RUN_PYTHON) -m pip install -q --disable-pip-version-check --target $(@D) $(TOOLS_$*)
	touch $@
