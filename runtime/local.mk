lib_LIBRARIES = libspecrt.a
libspecrt_a_SOURCES = $(runtime_headers) $(runtime_sources) $(explorer_files)

# Installed, the headers are one file, so that `cc FILE.c -lspecrt` needs no -I.
nodist_include_HEADERS = specrt.h
pkgconfigdir = $(libdir)/pkgconfig
nodist_pkgconfig_DATA = specrt.pc
CLEANFILES += specrt.h specrt.pc
EXTRA_DIST += %D%/specrt.pc.in

specrt.h: $(runtime_headers)
	$(AM_V_GEN)(cd $(srcdir) && sed '/include "runtime\//d' $(runtime_headers)) >$@.new && \
	  mv $@.new $@

specrt.pc: %D%/specrt.pc.in Makefile
	$(AM_V_GEN)sed -e 's|[@]includedir@|$(includedir)|; s|[@]libdir@|$(libdir)|' \
	  -e 's|[@]VERSION@|$(VERSION)|' $(srcdir)/%D%/specrt.pc.in >$@.new && mv $@.new $@

# specc carries this and links explorers with it, since compiling the runtime would take as long as
# a search of millions of states. It is built as an explorer is, whatever CFLAGS says.
CLEANFILES += explorer.c explorer.o
explorer.o: $(libspecrt_a_SOURCES)
	$(AM_V_CC)printf '#include "%s"\n' $(runtime_sources) $(explorer_files) | \
	  grep -v -e /host -e /native_libm >explorer.c && \
	  $(CC) -O2 -DSP_THREADED -I$(top_srcdir) -c explorer.c -o $@

# They are pasted in this order, so each follows those that it includes.
runtime_headers = \
  %D%/port.h \
  %D%/system.h \
  %D%/text.h \
  %D%/encoding.h \
  %D%/value.h \
  %D%/heap.h \
  %D%/record.h \
  %D%/seq.h \
  %D%/tree.h \
  %D%/type.h \
  %D%/location.h \
  %D%/print.h \
  %D%/fail.h \
  %D%/set.h \
  %D%/index.h \
  %D%/map.h \
  %D%/split.h \
  %D%/elementary.h \
  %D%/number.h \
  %D%/infinity.h \
  %D%/random.h \
  %D%/table.h \
  %D%/program.h \
  %D%/state.h \
  %D%/column.h \
  %D%/pool.h \
  %D%/collect.h \
  %D%/control.h \
  %D%/stage.h \
  %D%/points.h \
  %D%/updates.h \
  %D%/reader.h \
  %D%/schedule.h \
  %D%/report.h \
  %D%/objects.h \
  %D%/history.h \
  %D%/session.h \
  %D%/events.h \
  %D%/world.h \
  %D%/views.h \
  %D%/draw.h \
  %D%/native.h \
  %D%/search.h \
  %D%/unknown.h \
  %D%/host.h

runtime_sources = \
  %D%/array.c \
  %D%/branch.c \
  %D%/calls.c \
  %D%/chain.c \
  %D%/choose.c \
  %D%/collect.c \
  %D%/column.c \
  %D%/control.c \
  %D%/derive.c \
  %D%/draw.c \
  %D%/editor.c \
  %D%/elementary.c \
  %D%/encoding.c \
  %D%/event_commands.c \
  %D%/driven.c \
  %D%/events.c \
  %D%/facts.c \
  %D%/fail.c \
  %D%/guess.c \
  %D%/heap.c \
  %D%/history.c \
  %D%/host.c \
  %D%/host_calls.c \
  %D%/host_data.c \
  %D%/host_system.c \
  %D%/host_values.c \
  %D%/index.c \
  %D%/input.c \
  %D%/large_stack.c \
  %D%/literal.c \
  %D%/location.c \
  %D%/lookup.c \
  %D%/main.c \
  %D%/map.c \
  %D%/native.c \
  %D%/native_io.c \
  %D%/native_libm.c \
  %D%/native_math.c \
  %D%/native_printf.c \
  %D%/native_util.c \
  %D%/number.c \
  %D%/objects.c \
  %D%/pick.c \
  %D%/points.c \
  %D%/pool.c \
  %D%/print.c \
  %D%/prompt.c \
  %D%/reader.c \
  %D%/record.c \
  %D%/relate.c \
  %D%/report.c \
  %D%/rounds.c \
  %D%/schedule.c \
  %D%/search.c \
  %D%/seq.c \
  %D%/session.c \
  %D%/set.c \
  %D%/shave.c \
  %D%/sorts.c \
  %D%/split.c \
  %D%/stage.c \
  %D%/state.c \
  %D%/system.c \
  %D%/table.c \
  %D%/table_layout.c \
  %D%/text.c \
  %D%/tree.c \
  %D%/type.c \
  %D%/unknown.c \
  %D%/updates.c \
  %D%/value.c \
  %D%/views.c \
  %D%/world.c \
  %D%/world_input.c \
  %D%/world_objects.c

# Only an explorer has these.
explorer_files = \
  %D%/explore/exploration.h \
  %D%/explore/threads.h \
  %D%/explore/explorer.h \
  %D%/explore/choices.c \
  %D%/explore/crew.c \
  %D%/explore/domains.c \
  %D%/explore/expiries.c \
  %D%/explore/explore.c \
  %D%/explore/interning.c \
  %D%/explore/movers.c \
  %D%/explore/packing.c \
  %D%/explore/renaming.c \
  %D%/explore/search.c \
  %D%/explore/store.c \
  %D%/explore/timing.c \
  %D%/explore/trace.c \
  %D%/explore/wholes.c \
  %D%/explore/worker.c \
  %D%/explore/zones.c
