# The tarball ships these, so that it builds without flex and bison.
generated_parsers = %D%/parse.c %D%/parse.h %D%/scan.c
grammar = %D%/terms.y %D%/asm/units.y %D%/pcm/units.y %D%/report.y
BUILT_SOURCES += $(generated_parsers)
MAINTAINERCLEANFILES += $(generated_parsers)
CLEANFILES += %D%/joined.y
EXTRA_DIST += $(grammar) %D%/scan.l

%D%/parse.c: $(grammar)
	$(AM_V_GEN)$(MKDIR_P) %D% && \
	  for part in $(grammar); do \
	    echo "#line 1 \"$(srcdir)/$$part\"" && cat "$(srcdir)/$$part" || exit; \
	  done >%D%/joined.y && \
	  $(BISON) -Wall -Werror -Wcounterexamples --defines -o $@ %D%/joined.y

%D%/parse.h: %D%/parse.c
	@:

%D%/scan.c: %D%/scan.l
	$(AM_V_GEN)$(MKDIR_P) %D% && $(FLEX) -o $@ $(srcdir)/%D%/scan.l
