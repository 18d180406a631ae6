TEST_EXTENSIONS = .md .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/m4/tap-driver.sh
MD_LOG_DRIVER = $(LOG_DRIVER)
MD_LOG_COMPILER = $(PYTHON) $(srcdir)/%D%/sessions.py
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = $(PYTHON)

python_environment = \
  SPECC='$(abs_builddir)/specc' SPECC_LIBTCC=$(have_libtcc) PYTHONDONTWRITEBYTECODE=1 \
  PYTHONPATH='$(abs_srcdir)/%D%'
AM_TESTS_ENVIRONMENT = export $(python_environment);

check_PROGRAMS = %D%/runtime/collections %D%/runtime/machine %D%/runtime/numbers %D%/runtime/values
%C%_runtime_collections_LDADD = libspecrt.a
%C%_runtime_machine_LDADD = libspecrt.a
%C%_runtime_numbers_LDADD = libspecrt.a -lm
%C%_runtime_values_LDADD = libspecrt.a

pages_with_examples = \
  README.md \
  doc/classes.md \
  doc/commands.md \
  doc/disco-tutorial.md \
  doc/disco.md \
  doc/exploring.md \
  doc/firmware.md \
  doc/implicit.md \
  doc/installing.md \
  doc/libraries.md \
  doc/pcm.md \
  doc/pictures.md \
  doc/structuring.md \
  doc/together.md \
  doc/typed-asm.md \
  doc/vdm-sl.md
TESTS = $(test_scripts) $(pages_with_examples) $(check_PROGRAMS)
EXTRA_DIST += $(test_scripts) $(test_support) %D%/runtime/tap.h

# doc/performance.md says what these measure.
benchmarks = machines objects worlds charts compiling vdm explore

.PHONY: bench
bench: specc$(EXEEXT)
	@$(MKDIR_P) bench-files && for name in $(benchmarks); do \
	  $(python_environment) CC='$(CC)' $(PYTHON) $(srcdir)/%D%/bench/$$name.py bench-files || exit; \
	done

clean-local:
	rm -rf bench-files fuzz-files

test_scripts = \
  %D%/property/explored_charts.py \
  %D%/property/explored_machines.py \
  %D%/property/library_arithmetic.py \
  %D%/property/random_charts.py \
  %D%/property/random_layers.py \
  %D%/property/random_rules.py \
  %D%/property/random_vdm.py \
  %D%/property/random_worlds.py \
  %D%/cli/encodings.py \
  %D%/cli/support.py \
  %D%/cli/terminal.py \
  %D%/draw/arrows.py \
  %D%/draw/layout.py \
  %D%/explore/threads.py \
  %D%/library/random_firmware.py \
  %D%/portable.py \
  %D%/charts/errors.md \
  %D%/charts/library.md \
  %D%/charts/moves.md \
  %D%/charts/prompt.md \
  %D%/charts/queue.md \
  %D%/classes/errors.md \
  %D%/classes/files.md \
  %D%/classes/objects.md \
  %D%/classes/prompt.md \
  %D%/classes/subtypes.md \
  %D%/cli/building.md \
  %D%/cli/files.md \
  %D%/cli/options.md \
  %D%/cli/prompt.md \
  %D%/disco/errors.md \
  %D%/disco/expressions.md \
  %D%/disco/flatten.md \
  %D%/disco/large.md \
  %D%/disco/layers.md \
  %D%/disco/running.md \
  %D%/disco/scheduling.md \
  %D%/disco/superposition.md \
  %D%/draw/formats.md \
  %D%/draw/states.md \
  %D%/draw/traces.md \
  %D%/draw/units.md \
  %D%/errors/runtime.md \
  %D%/errors/structure.md \
  %D%/errors/syntax.md \
  %D%/errors/types.md \
  %D%/errors/warnings.md \
  %D%/examples.md \
  %D%/explore/charts.md \
  %D%/explore/driving.md \
  %D%/explore/machines.md \
  %D%/explore/worlds.md \
  %D%/language/collections.md \
  %D%/language/depth.md \
  %D%/language/invariants.md \
  %D%/language/modules.md \
  %D%/language/names.md \
  %D%/language/numbers.md \
  %D%/language/quantifiers.md \
  %D%/language/rules.md \
  %D%/language/types.md \
  %D%/language/undefined.md \
  %D%/library/firmware.md \
  %D%/library/hosted.md \
  %D%/library/packed.md \
  %D%/mixed/disco.md \
  %D%/mixed/driving.md \
  %D%/mixed/firmware.md \
  %D%/mixed/modules.md \
  %D%/mixed/refusals.md \
  %D%/mixed/units.md \
  %D%/passes.md \
  %D%/vdm/collections.md \
  %D%/vdm/errors.md \
  %D%/vdm/flatten.md \
  %D%/vdm/functions.md \
  %D%/vdm/implicit_functions.md \
  %D%/vdm/implicit_links.md \
  %D%/vdm/implicit_operations.md \
  %D%/vdm/instances.md \
  %D%/vdm/library.md \
  %D%/vdm/modules.md \
  %D%/vdm/numbers.md \
  %D%/vdm/patterns.md \
  %D%/vdm/protection.md \
  %D%/vdm/regressions.md \
  %D%/vdm/state.md \
  %D%/vdm/statements.md \
  %D%/vdm/syntax.md \
  %D%/vdm/types.md

test_support = \
  %D%/bench/charts.py \
  %D%/bench/charts/door.c \
  %D%/bench/charts/door.cpp \
  %D%/bench/charts/door.h \
  %D%/bench/charts/door.spec \
  %D%/bench/charts/door_driver.c \
  %D%/bench/charts/driver.h \
  %D%/bench/charts/idle.c \
  %D%/bench/charts/msm.hpp \
  %D%/bench/charts/stalks.c \
  %D%/bench/charts/stalks.cpp \
  %D%/bench/charts/stalks.h \
  %D%/bench/charts/stalks.spec \
  %D%/bench/charts/stalks_driver.c \
  %D%/bench/compiling.py \
  %D%/bench/explore.py \
  %D%/bench/explore/each.inc \
  %D%/bench/explore/filter.m \
  %D%/bench/explore/filter.pml \
  %D%/bench/explore/filter.spec \
  %D%/bench/explore/philosophers.m \
  %D%/bench/explore/philosophers.pml \
  %D%/bench/explore/philosophers.spec \
  %D%/bench/explore/pipeline.m \
  %D%/bench/explore/pipeline.pml \
  %D%/bench/explore/pipeline.spec \
  %D%/bench/explore/server.m \
  %D%/bench/explore/server.pml \
  %D%/bench/explore/server.spec \
  %D%/bench/explore/twophase.m \
  %D%/bench/explore/twophase.pml \
  %D%/bench/explore/twophase.spec \
  %D%/bench/job.h \
  %D%/bench/life.c \
  %D%/bench/life.spec \
  %D%/bench/machines.py \
  %D%/bench/measure.py \
  %D%/bench/objects.py \
  %D%/bench/objects/cycles.spec \
  %D%/bench/objects/linked.c \
  %D%/bench/objects/linked.spec \
  %D%/bench/objects/shapes.c \
  %D%/bench/objects/shapes.spec \
  %D%/bench/objects/tree.c \
  %D%/bench/objects/tree.spec \
  %D%/bench/registers.c \
  %D%/bench/registers.spec \
  %D%/bench/sieve.c \
  %D%/bench/sieve.spec \
  %D%/bench/symbols.c \
  %D%/bench/symbols.spec \
  %D%/bench/vdm.py \
  %D%/bench/vdm/bank.vdmsl \
  %D%/bench/vdm/growth.vdmsl \
  %D%/bench/vdm/interp.vdmsl \
  %D%/bench/vdm/mergesort.vdmsl \
  %D%/bench/vdm/part.vdmsl.in \
  %D%/bench/vdm/recursion.c \
  %D%/bench/vdm/recursion.vdmsl \
  %D%/bench/vdm/sets.vdmsl \
  %D%/bench/worlds.py \
  %D%/bench/worlds/queues.c \
  %D%/bench/worlds/queues.spec \
  %D%/bench/worlds/ring.c \
  %D%/bench/worlds/ring.spec \
  %D%/bench/worlds/simulation.h \
  %D%/bench/worlds/table.c \
  %D%/bench/worlds/table.spec \
  %D%/fuzz/build.mk \
  %D%/fuzz/commands.c \
  %D%/fuzz/fuzz.py \
  %D%/fuzz/specifications.c \
  %D%/fuzz/words.c \
  %D%/harness.py \
  %D%/library/allocator.c \
  %D%/library/bank.vdmsl \
  %D%/library/bank_driver.c \
  %D%/library/check.h \
  %D%/library/depot.spec \
  %D%/library/depot_driver.c \
  %D%/library/packed_terms.py \
  %D%/library/pump.spec \
  %D%/library/pump_driver.c \
  %D%/library/starving_driver.c \
  %D%/property/chart_comparison.py \
  %D%/property/chart_driver.py \
  %D%/property/chart_maker.py \
  %D%/property/chart_meaning.py \
  %D%/property/chart_syntax.py \
  %D%/property/class_maker.py \
  %D%/property/class_meaning.py \
  %D%/property/classes.py \
  %D%/property/comparison.py \
  %D%/property/explorations.py \
  %D%/property/layer_maker.py \
  %D%/property/machine_maker.py \
  %D%/property/object_maker.py \
  %D%/property/operations.py \
  %D%/property/rule_maker.py \
  %D%/property/rule_meaning.py \
  %D%/property/syntax.py \
  %D%/property/term_maker.py \
  %D%/property/term_meaning.py \
  %D%/property/values.py \
  %D%/property/vdm_statements.py \
  %D%/property/vdm_terms.py \
  %D%/property/vdm_values.py \
  %D%/property/world_maker.py \
  %D%/property/world_terms.py \
  %D%/samples.py \
  %D%/samples/asm.spec \
  %D%/samples/disco.spec \
  %D%/samples/pcm.spec \
  %D%/samples/vdm.vdmsl \
  %D%/sanitized-cc.sh \
  %D%/sessions.py
