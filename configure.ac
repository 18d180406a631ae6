AC_INIT([specc], [0.1.0])
AC_CONFIG_SRCDIR([compiler/cli/main.c])
AC_CONFIG_AUX_DIR([m4])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h:m4/config.h.in])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Werror])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_PROG_AWK
AC_PROG_RANLIB
AM_PROG_AR
AM_MISSING_PROG([BISON], [bison])
AM_MISSING_PROG([FLEX], [flex])
AC_PATH_PROG([PYTHON], [python3], [python3])

AC_CHECK_HEADER([uthash.h], [], [AC_MSG_ERROR([uthash.h is missing; Debian has it in uthash-dev])])
AC_SEARCH_LIBS([dlopen], [dl])
SPECC_LIBTCC

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
