# The tarball ships these, so that it builds without flex and bison.
generated_parsers = %D%/parse.c %D%/parse.h %D%/scan.c \
  %D%/vdm/parse.c %D%/vdm/parse.h %D%/vdm/scan.c \
  %D%/disco/parse.c %D%/disco/parse.h %D%/disco/scan.c
grammar = %D%/terms.y %D%/asm/units.y %D%/asm/classes.y %D%/pcm/units.y %D%/report.y
vdm_grammar = %D%/vdm/types.y %D%/vdm/expressions.y %D%/vdm/statements.y %D%/vdm/modules.y \
  %D%/report.y
disco_grammar = %D%/disco/expressions.y %D%/disco/systems.y %D%/report.y
BUILT_SOURCES += $(generated_parsers)
MAINTAINERCLEANFILES += $(generated_parsers)
CLEANFILES += %D%/joined.y %D%/vdm/joined.y %D%/disco/joined.y
EXTRA_DIST += $(grammar) $(vdm_grammar) $(disco_grammar) %D%/scan.l %D%/vdm/scan.l \
  %D%/disco/scan.l

make_parser = $(MKDIR_P) $(@D) && \
  for part in $$parts; do \
    printf '\043line 1 "%s"\n' "$(srcdir)/$$part" && cat "$(srcdir)/$$part" || exit; \
  done >$(@D)/joined.y && \
  $(BISON) -Wall -Werror -Wcounterexamples --defines -o $@ $(@D)/joined.y
make_scanner = $(MKDIR_P) $(@D) && $(FLEX) -o $@ $(srcdir)/$(@D)/scan.l

%D%/parse.c: $(grammar)
	$(AM_V_GEN)parts='$(grammar)' && $(make_parser)

%D%/vdm/parse.c: $(vdm_grammar)
	$(AM_V_GEN)parts='$(vdm_grammar)' && $(make_parser)

%D%/parse.h: %D%/parse.c
	@:

%D%/vdm/parse.h: %D%/vdm/parse.c
	@:

%D%/scan.c: %D%/scan.l
	$(AM_V_GEN)$(make_scanner)

%D%/vdm/scan.c: %D%/vdm/scan.l
	$(AM_V_GEN)$(make_scanner)

%D%/disco/parse.c: $(disco_grammar)
	$(AM_V_GEN)parts='$(disco_grammar)' && $(make_parser)

%D%/disco/parse.h: %D%/disco/parse.c
	@:

%D%/disco/scan.c: %D%/disco/scan.l
	$(AM_V_GEN)$(make_scanner)
