examplesdir = $(docdir)
nobase_dist_examples_DATA = $(examples)
CLEANFILES += life.c life

.PHONY: demo
demo: specc$(EXEEXT)
	./specc $(srcdir)/%D%/life.spec -o life.c
	$(CC) life.c -o life
	./life <$(srcdir)/%D%/life.commands

examples = \
  %D%/Queue.spec \
  %D%/calculator.vdmsl \
  %D%/courier.spec \
  %D%/firmware/board.c \
  %D%/firmware/board.h \
  %D%/firmware/crossing.spec \
  %D%/firmware/host.c \
  %D%/firmware/main.c \
  %D%/firmware/mps2-an385.ld \
  %D%/firmware/port.h \
  %D%/firmware/startup.c \
  %D%/formulas.spec \
  %D%/latch.spec \
  %D%/life.commands \
  %D%/life.spec \
  %D%/lift.spec \
  %D%/locker.spec \
  %D%/oven.spec \
  %D%/philosophers.spec \
  %D%/project/Limits.spec \
  %D%/project/Makefile \
  %D%/project/account.spec \
  %D%/workshop.spec
