bin_PROGRAMS = specc
specc_LDADD = libspecrt.a $(LIBTCC_LIBS)
nodist_specc_SOURCES = %D%/emit/embedded.c
specc_SOURCES = \
  %D%/base/arena.c \
  %D%/base/arena.h \
  %D%/base/context.h \
  %D%/base/diag.c \
  %D%/base/diag.h \
  %D%/base/interval.c \
  %D%/base/interval.h \
  %D%/base/map.c \
  %D%/base/map.h \
  %D%/base/source.c \
  %D%/base/source.h \
  %D%/cli/main.c \
  %D%/cli/options.c \
  %D%/cli/options.h \
  %D%/cli/output.c \
  %D%/cli/output.h \
  %D%/cli/run.h \
  %D%/cli/run_cc.c \
  %D%/cli/run_libtcc.c \
  %D%/emit/access.c \
  %D%/emit/descriptions.c \
  %D%/emit/embedded.h \
  %D%/emit/emit.c \
  %D%/emit/emit.h \
  %D%/emit/emitter.h \
  %D%/emit/expr.c \
  %D%/emit/function.c \
  %D%/emit/library/header.c \
  %D%/emit/library/library.c \
  %D%/emit/library/library.h \
  %D%/emit/library/naming.c \
  %D%/emit/library/queues.c \
  %D%/emit/library/rollback.c \
  %D%/emit/library/shell.c \
  %D%/emit/names.c \
  %D%/emit/paste.c \
  %D%/emit/stmt.c \
  %D%/emit/storage.c \
  %D%/emit/switch.c \
  %D%/emit/width.c \
  %D%/emit/writer.c \
  %D%/emit/writer.h \
  %D%/front/build.c \
  %D%/front/front.h \
  %D%/front/keywords.c \
  %D%/front/literal.c \
  %D%/front/parser.h \
  %D%/front/syntax_error.c \
  %D%/front/tokens.c \
  %D%/front/tokens.h \
  %D%/ir/build.c \
  %D%/ir/build.h \
  %D%/ir/effects.c \
  %D%/ir/effects.h \
  %D%/ir/ir.h \
  %D%/ir/ops.h \
  %D%/ir/print.c \
  %D%/ir/print.h \
  %D%/ir/simplify.c \
  %D%/ir/type.c \
  %D%/ir/type.h \
  %D%/ir/verify.c \
  %D%/ir/verify.h \
  %D%/ir/walk.c \
  %D%/ir/walk.h \
  %D%/lower/asm.c \
  %D%/lower/collection.c \
  %D%/lower/definedness.c \
  %D%/lower/definition.c \
  %D%/lower/failure.c \
  %D%/lower/generator.c \
  %D%/lower/library.c \
  %D%/lower/lower.c \
  %D%/lower/lower.h \
  %D%/lower/lowering.h \
  %D%/lower/operation.c \
  %D%/lower/partial.c \
  %D%/lower/pattern.c \
  %D%/lower/pcm/assertions.c \
  %D%/lower/pcm/chart.h \
  %D%/lower/pcm/clock.c \
  %D%/lower/pcm/effects.c \
  %D%/lower/pcm/externs.c \
  %D%/lower/pcm/lanes.c \
  %D%/lower/pcm/machine.c \
  %D%/lower/pcm/moves.c \
  %D%/lower/pcm/queue.c \
  %D%/lower/pcm/react.c \
  %D%/lower/pcm/selection.c \
  %D%/lower/pcm/storage.c \
  %D%/lower/pcm/together.c \
  %D%/lower/rule.c \
  %D%/lower/term.c \
  %D%/lower/types.c \
  %D%/opt/affine.c \
  %D%/opt/affine.h \
  %D%/opt/checks.c \
  %D%/opt/conflicts.c \
  %D%/opt/conflicts.h \
  %D%/opt/dead.c \
  %D%/opt/facts.c \
  %D%/opt/inlining.c \
  %D%/opt/layout.c \
  %D%/opt/ownership.c \
  %D%/opt/passes.c \
  %D%/opt/passes.h \
  %D%/opt/strategy.c \
  %D%/opt/strategy.h \
  %D%/opt/undefine.c \
  %D%/opt/update_sets.c \
  %D%/sema/apply.c \
  %D%/sema/asm/clash.c \
  %D%/sema/asm/machine.c \
  %D%/sema/asm/union.c \
  %D%/sema/binder.c \
  %D%/sema/bounds.c \
  %D%/sema/builtin.c \
  %D%/sema/checker.h \
  %D%/sema/coerce.c \
  %D%/sema/constant.c \
  %D%/sema/coverage.c \
  %D%/sema/declare.c \
  %D%/sema/define.c \
  %D%/sema/expand.c \
  %D%/sema/expand.h \
  %D%/sema/logic/answer.c \
  %D%/sema/logic/formula.c \
  %D%/sema/logic/formula.h \
  %D%/sema/logic/ranges.c \
  %D%/sema/logic/z3.c \
  %D%/sema/model.h \
  %D%/sema/operator.c \
  %D%/sema/pattern.c \
  %D%/sema/pcm/arcs.c \
  %D%/sema/pcm/chart.c \
  %D%/sema/pcm/chart.h \
  %D%/sema/pcm/declarations.c \
  %D%/sema/pcm/determinism.c \
  %D%/sema/pcm/machine.c \
  %D%/sema/pcm/print.c \
  %D%/sema/pcm/race.c \
  %D%/sema/pcm/reachability.c \
  %D%/sema/pcm/rules.h \
  %D%/sema/pcm/states.c \
  %D%/sema/pcm/trial.c \
  %D%/sema/pcm/trial.h \
  %D%/sema/rule.c \
  %D%/sema/scope.c \
  %D%/sema/sema.c \
  %D%/sema/sema.h \
  %D%/sema/support.c \
  %D%/sema/support.h \
  %D%/sema/term.c \
  %D%/sema/type_expr.c \
  %D%/sema/types.c \
  %D%/sema/types.h \
  %D%/sema/units.c \
  %D%/syntax/ast.c \
  %D%/syntax/ast.h \
  %D%/syntax/chart.h \
  %D%/syntax/print.c \
  %D%/syntax/print.h \
  $(generated_parsers)

# The tarball ships these, so that it builds without flex and bison.
generated_parsers = %D%/front/parse.c %D%/front/parse.h %D%/front/scan.c
grammar = %D%/front/terms.y %D%/front/asm/units.y %D%/front/pcm/units.y %D%/front/report.y
BUILT_SOURCES += $(generated_parsers)
MAINTAINERCLEANFILES += $(generated_parsers)
CLEANFILES += %D%/front/joined.y
EXTRA_DIST += $(grammar) %D%/front/scan.l

%D%/front/parse.c: $(grammar)
	$(AM_V_GEN)$(MKDIR_P) %D%/front && \
	  for part in $(grammar); do \
	    echo "#line 1 \"$(srcdir)/$$part\"" && cat "$(srcdir)/$$part" || exit; \
	  done >%D%/front/joined.y && \
	  $(BISON) -Wall -Werror -Wcounterexamples --defines -o $@ %D%/front/joined.y

%D%/front/parse.h: %D%/front/parse.c
	@:

%D%/front/scan.c: %D%/front/scan.l
	$(AM_V_GEN)$(MKDIR_P) %D%/front && $(FLEX) -o $@ $(srcdir)/%D%/front/scan.l

templates = templates/main.c.in templates/program.c.in
embedded = $(runtime_headers) $(runtime_sources) $(templates)
EXTRA_DIST += $(templates) %D%/emit/embed.sh
CLEANFILES += %D%/emit/embedded.c

%D%/emit/embedded.c: %D%/emit/embed.sh $(embedded)
	$(AM_V_GEN)$(MKDIR_P) %D%/emit && \
	  $(SHELL) $(srcdir)/%D%/emit/embed.sh $(srcdir) $(embedded) >$@.new && mv $@.new $@
