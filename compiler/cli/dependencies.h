/* The rule for make that -MD writes. */
#ifndef CLI_DEPENDENCIES_H
#define CLI_DEPENDENCIES_H

#include "compiler/cli/options.h"
#include "compiler/cli/output.h"

/* Adds to `rule` that the outputs depend on all files of the model. Returns where it is to go. */
const char *write_dependencies(Arena *arena, SpText *rule, const Options *options,
                               const Model *model, const OutputFile *outputs, size_t count);

/* The name of an output. For standard output, it is that of the last input with `.c`. */
const char *output_name(Arena *arena, const Options *options, const char *path);

#endif
