# Every target sets up what it needs, in virtual environments inside this folder.

PYTHON ?= python3
VENV := .venv
RUN := $(VENV)/bin/python
PIP := $(RUN) -m pip install --quiet
# For example MESON_ARGS=--config-settings=setup-args=-Dwerror=true
MESON_ARGS ?=

PACKAGE := sage_latticeideals
SOURCES := pyproject.toml meson.build _$(PACKAGE)_command.py $(shell find $(PACKAGE) -type f ! -name '*.pyc')

.PHONY: demo test test-slow test-sagemath test-install lint benchmark benchmark-all docs clean
.PHONY: sanitize sanitize-address sanitize-threads

demo: $(VENV)/installed
	$(RUN) -m examples.demo

test: $(VENV)/tools
	$(RUN) -m tests.run_doctests
	$(RUN) -m pytest -q -n auto

test-slow: $(VENV)/tools
	$(RUN) -m pytest -q -n auto -m slow

lint: $(VENV)/tools
	$(RUN) -m ruff check
	$(RUN) -m ruff format --check
	$(RUN) -m mypy
	$(VENV)/bin/clang-format --dry-run --Werror $(PACKAGE)/engine/*/*.[ch]pp

benchmark: $(VENV)/tools
	$(RUN) -m benchmarks.markov

benchmark-all: $(VENV)/tools
	$(RUN) -m benchmarks

docs: $(VENV)/tools
	$(RUN) -m sphinx -q -W --keep-going docs build/docs
	@echo "The manual is build/docs/index.html"

clean:
	rm -rf $(VENV) $(VENV)-sagemath build

$(RUN):
	$(PYTHON) -m venv $(VENV)
	$(PIP) meson-python cython ninja

# The build folder stays, so that a change recompiles only what it touches.
INSTALL = PATH="$(abspath $(VENV))/bin:$$PATH" $(PIP) --no-build-isolation $(MESON_ARGS)

$(VENV)/installed: $(SOURCES) | $(RUN)
	$(INSTALL) --config-settings=build-dir=build/release ".[passagemath]"
	touch $@

$(VENV)/tools: $(VENV)/installed
	$(INSTALL) --config-settings=build-dir=build/release ".[passagemath,peers,dev]"
	touch $@

# The tests in an existing SageMath. The environment sees its packages and changes none of them.
SAGE ?= sage
SAGE_RUN := $(VENV)-sagemath/bin/python

test-sagemath:
	test -x $(SAGE_RUN) || $(SAGE) -c "import sys, subprocess; \
	  subprocess.run([sys.executable, '-m', 'venv', '--system-site-packages', '$(VENV)-sagemath'])"
	$(SAGE_RUN) -m pip install --quiet pytest pytest-xdist
	rm -rf build/sagemath
	$(SAGE_RUN) -m pip install --quiet $(MESON_ARGS) --config-settings=build-dir=build/sagemath .
	$(SAGE_RUN) -m tests.run_doctests
	$(SAGE_RUN) -m pytest -q -n auto

# A wheel, an sdist and a git URL, each installed and run outside this folder.
test-install: $(VENV)/tools
	$(RUN) -m pytest -q -m install

# Each sanitizer gets its own build of the extension.
KERNEL_TESTS := tests/engine tests/graver/test_graver.py tests/graver/test_hilbert.py \
	tests/graver/test_symmetry.py \
	tests/groebner/walk/test_lattices.py tests/groebner/fan/test_fans.py \
	tests/groebner/fan/test_symmetry.py tests/graver/test_circuits.py tests/atomic/test_random.py \
	tests/fibers/test_search.py tests/fibers/test_counting.py tests/graver/test_cones.py \
	tests/ideals/test_hilbert_series.py tests/statistics/test_samplers.py \
	tests/fibers/test_fiber.py tests/markov/test_truncation.py tests/fibers/test_random_walks.py
COMMA := ,
SANITIZED_BUILD = $(INSTALL) --no-deps --upgrade --target build/$(1)-site \
	--config-settings=build-dir=build/$(1) \
	$(addprefix --config-settings=setup-args=-D,b_sanitize=$(2) b_lundef=false optimization=1) .
PRELOAD = LD_PRELOAD="$$($(CXX) -print-file-name=lib$(1).so) $$($(CXX) -print-file-name=libstdc++.so)"
# Python never frees everything, so a test of its own looks for leaks. Signals are for cysignals.
ASAN := detect_leaks=0 handle_segv=0 handle_sigbus=0 handle_sigfpe=0 allocator_may_return_null=1

sanitize: sanitize-address sanitize-threads

# gfan would inherit the preloaded sanitizer, under which it fails.
sanitize-address: $(VENV)/tools
	$(call SANITIZED_BUILD,asan,address$(COMMA)undefined)
	ASAN_OPTIONS="$(ASAN)" UBSAN_OPTIONS=halt_on_error=1 PYTHONPATH=$(abspath build/asan-site) \
	  $(call PRELOAD,asan) $(RUN) -m pytest -q -s -k "not gfan" $(KERNEL_TESTS)

sanitize-threads: $(VENV)/tools
	$(call SANITIZED_BUILD,tsan,thread)
	$(RUN) -m tests.engine.replay record build/calls.pickle
	TSAN_OPTIONS=halt_on_error=1 $(call PRELOAD,tsan) \
	  $(RUN) tests/engine/replay.py check build/calls.pickle build/tsan-site/$(PACKAGE)
