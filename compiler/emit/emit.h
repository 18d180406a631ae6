/* From the IR to C. */
#ifndef EMIT_EMIT_H
#define EMIT_EMIT_H

#include "compiler/ir/ir.h"

typedef struct {
    bool links_runtime; /* rather than pasting it */
    bool uses_editor;   /* that of `specc run` */
} EmitOptions;

/* Adds one C file with a `main`. The passes have run. */
void emit_program(SpText *out, const IrProgram *program, const EmitOptions *options);

/* Completes the #line directives of a program that has them, for code that is saved as `path`. */
void finish_lines(Arena *arena, SpText *code, const char *path);

/* `header_name` is what the code includes. */
void emit_library(SpText *code, SpText *header, const char *header_name, const IrProgram *program);

/* A library that has the runtime. */
void emit_hosted_library(SpText *code, SpText *header, const IrProgram *program);

#endif
