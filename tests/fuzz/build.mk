# Builds the fuzzers with GNU make, in a folder within the build folder. fuzz.py sets ROOT, FUZZ_CC
# and OBJECTS, which are those of specc.
CPPFLAGS = -I.. -I$(ROOT)
CFLAGS = -std=c11 -O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
runtime = $(filter runtime/%,$(OBJECTS))
compiler = $(filter-out compiler/cli/% runtime/%,$(OBJECTS))
compile = mkdir -p $(@D) && $(FUZZ_CC) $(CPPFLAGS) $(CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c

vpath %.c .. $(ROOT)
.SECONDARY:

specifications: tests/fuzz/specifications.o tests/fuzz/words.o $(compiler) $(runtime)
	$(FUZZ_CC) $(CFLAGS) -fsanitize=fuzzer $^ -o $@ -ldl

commands-%: tests/fuzz/commands.o machine-%.o $(runtime)
	$(FUZZ_CC) $(CFLAGS) -fsanitize=fuzzer $^ -o $@

machine-%.c: $(ROOT)/tests/samples/%.spec ../specc
	../specc --runtime=link $< -o $@

machine-%.c: $(ROOT)/tests/samples/%.vdmsl ../specc
	../specc --runtime=link $< -o $@

machine-%.o: machine-%.c ../specrt.h
	$(compile) -Dmain=machine_main $< -o $@

%.o: %.c
	$(compile) $< -o $@

-include $(OBJECTS:.o=.d) tests/fuzz/specifications.d
