# The usage and the options in the manual page are those that `specc --help` prints.
nodist_man_MANS = specc.1
CLEANFILES += specc.1
EXTRA_DIST += %D%/manual.awk %D%/specc.1.in

specc.1: specc$(EXEEXT) %D%/manual.awk %D%/specc.1.in
	$(AM_V_GEN)./specc --help | $(AWK) -v version='$(VERSION)' -v docdir='$(docdir)' \
	  -f $(srcdir)/%D%/manual.awk - $(srcdir)/%D%/specc.1.in >$@.new && mv $@.new $@

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = %D%/specc.bash

vimdetectdir = $(datadir)/vim/vimfiles/ftdetect
dist_vimdetect_DATA = %D%/vim/ftdetect/specc.vim
vimsyntaxdir = $(datadir)/vim/vimfiles/syntax
dist_vimsyntax_DATA = %D%/vim/syntax/specc.vim %D%/vim/syntax/vdmsl.vim

vscodedir = $(pkgdatadir)/vscode
dist_vscode_DATA = %D%/vscode/language-configuration.json %D%/vscode/package.json \
  %D%/vscode/specc.tmLanguage.json %D%/vscode/vdmsl.tmLanguage.json
