TEST_EXTENSIONS = .md .py
tap_driver = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/m4/tap-driver.sh
MD_LOG_DRIVER = $(tap_driver)
MD_LOG_COMPILER = $(PYTHON) $(srcdir)/%D%/sessions.py
PY_LOG_DRIVER = $(tap_driver)
PY_LOG_COMPILER = $(PYTHON)
AM_TESTS_ENVIRONMENT = \
  SPECC='$(abs_builddir)/specc' SPECC_LIBTCC=$(have_libtcc) PYTHONDONTWRITEBYTECODE=1 \
  PYTHONPATH='$(abs_srcdir)/%D%'; export SPECC SPECC_LIBTCC PYTHONDONTWRITEBYTECODE PYTHONPATH;

manual_pages = doc/commands.md doc/typed-asm.md
TESTS = $(manual_pages)
EXTRA_DIST += %D%/harness.py %D%/sanitized-cc.sh %D%/sessions.py
