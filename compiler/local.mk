bin_PROGRAMS = specc
specc_LDADD = libspecrt.a $(LIBTCC_LIBS)
nodist_specc_SOURCES = %D%/emit/embedded.c
specc_SOURCES = \
  %D%/base/arena.c \
  %D%/base/arena.h \
  %D%/base/context.h \
  %D%/base/diag.c \
  %D%/base/diag.h \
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
  %D%/emit/names.c \
  %D%/emit/paste.c \
  %D%/emit/stmt.c \
  %D%/emit/storage.c \
  %D%/emit/writer.c \
  %D%/emit/writer.h \
  %D%/front/asm/tokens.c \
  %D%/front/asm/tokens.h \
  %D%/front/build.c \
  %D%/front/front.h \
  %D%/front/literal.c \
  %D%/front/parser.h \
  %D%/front/syntax_error.c \
  %D%/ir/build.c \
  %D%/ir/build.h \
  %D%/ir/effects.c \
  %D%/ir/effects.h \
  %D%/ir/interval.c \
  %D%/ir/interval.h \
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
  %D%/lower/lower.h \
  %D%/lower/lowering.h \
  %D%/lower/operation.c \
  %D%/lower/partial.c \
  %D%/lower/pattern.c \
  %D%/lower/rule.c \
  %D%/lower/term.c \
  %D%/lower/types.c \
  %D%/opt/affine.c \
  %D%/opt/affine.h \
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
  %D%/sema/model.h \
  %D%/sema/operator.c \
  %D%/sema/pattern.c \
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
  %D%/syntax/print.c \
  %D%/syntax/print.h \
  $(generated_parsers)

# The tarball ships these, so that it builds without flex and bison.
generated_parsers = %D%/front/asm/parse.c %D%/front/asm/parse.h %D%/front/asm/scan.c
BUILT_SOURCES += $(generated_parsers)
MAINTAINERCLEANFILES += $(generated_parsers)
EXTRA_DIST += %D%/front/asm/parse.y %D%/front/asm/scan.l

%D%/front/asm/parse.c: %D%/front/asm/parse.y
	$(AM_V_GEN)$(MKDIR_P) %D%/front/asm && \
	  $(BISON) -Wall -Werror -Wcounterexamples --defines -o $@ $(srcdir)/%D%/front/asm/parse.y

%D%/front/asm/parse.h: %D%/front/asm/parse.c
	@:

%D%/front/asm/scan.c: %D%/front/asm/scan.l
	$(AM_V_GEN)$(MKDIR_P) %D%/front/asm && $(FLEX) -o $@ $(srcdir)/%D%/front/asm/scan.l

templates = templates/main.c.in templates/program.c.in
embedded = $(runtime_headers) $(runtime_sources) $(templates)
EXTRA_DIST += $(templates) %D%/emit/embed.sh
CLEANFILES += %D%/emit/embedded.c

%D%/emit/embedded.c: %D%/emit/embed.sh $(embedded)
	$(AM_V_GEN)$(MKDIR_P) %D%/emit && \
	  $(SHELL) $(srcdir)/%D%/emit/embed.sh $(srcdir) $(embedded) >$@.new && mv $@.new $@
