# SPECC_LIBTCC
# Looks for libtcc, which has no pkg-config file. Defines HAVE_LIBTCC and sets LIBTCC_LIBS.
AC_DEFUN([SPECC_LIBTCC], [
  AC_ARG_WITH([libtcc],
    [AS_HELP_STRING([--without-libtcc], [make `specc run' always use the C compiler])],
    [], [with_libtcc=check])
  LIBTCC_LIBS=
  AS_IF([test "$with_libtcc" != no],
    [AC_CHECK_HEADER([libtcc.h],
      [AC_CHECK_LIB([tcc], [tcc_new], [LIBTCC_LIBS='-ltcc -ldl -lpthread -lm'], [],
        [-ldl -lpthread -lm])])])
  AS_IF([test -n "$LIBTCC_LIBS"],
    [AC_DEFINE([HAVE_LIBTCC], [1], [Define if libtcc can be linked.])],
    [test "$with_libtcc" = yes],
    [AC_MSG_ERROR([libtcc is missing; Debian has it in libtcc-dev and tcc])])
  AS_IF([test -n "$LIBTCC_LIBS"], [have_libtcc=yes], [have_libtcc=no])
  AC_SUBST([have_libtcc])
  AC_SUBST([LIBTCC_LIBS])
])
