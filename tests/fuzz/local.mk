# doc/installing.md says what this does.
FUZZ_CC = clang
FUZZ_SECONDS = 1200
FUZZ_TARGETS = asm pcm disco vdm commands

.PHONY: fuzz
fuzz: specc$(EXEEXT) specrt.h
	@$(python_environment) FUZZ_CC='$(FUZZ_CC)' MAKE='$(MAKE)' $(PYTHON) $(srcdir)/%D%/fuzz.py \
	  '$(FUZZ_SECONDS)' '$(FUZZ_TARGETS)' $(specc_OBJECTS) $(libspecrt_a_OBJECTS)
