AM_CPPFLAGS = -I$(top_builddir) -I$(top_srcdir)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
ARFLAGS = cr

BUILT_SOURCES =
CLEANFILES =
MAINTAINERCLEANFILES =
EXTRA_DIST = bootstrap
dist_doc_DATA = \
  README.md \
  doc/architecture.md \
  doc/classes.md \
  doc/commands.md \
  doc/differences.md \
  doc/disco-tutorial.md \
  doc/disco.md \
  doc/exploring.md \
  doc/firmware.md \
  doc/implicit.md \
  doc/installing.md \
  doc/libraries.md \
  doc/pcm.md \
  doc/performance.md \
  doc/pictures.md \
  doc/structuring.md \
  doc/together.md \
  doc/typed-asm.md \
  doc/vdm-sl.md

docimagesdir = $(docdir)/images
dist_docimages_DATA = doc/images/oven.svg

include runtime/local.mk
include compiler/local.mk
include support/local.mk
include examples/local.mk
include tests/local.mk
include tests/fuzz/local.mk
