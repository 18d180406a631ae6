# Builds a program from a specification in two files. After a change to either, `make` builds again.
#
#   make                 with the runtime pasted in
#   make RUNTIME=link    with the installed libspecrt
#   make DEBUG=-g        for a debugger, which then shows the specification

SPECC ?= specc
RUNTIME = paste
CFLAGS = $(DEBUG) $(if $(DEBUG),,-O2)

ifeq ($(RUNTIME),link)
CPPFLAGS += $(shell pkg-config --cflags specrt)
LDLIBS += $(shell pkg-config --libs specrt)
endif

account: account.c

%.c: %.spec
	$(SPECC) $(DEBUG) --runtime=$(RUNTIME) -MD -MP $< -o $@

.PHONY: clean
clean:
	rm -f account account.c account.d

-include account.d
