/* From the IR to C. */
#ifndef EMIT_EMIT_H
#define EMIT_EMIT_H

#include "compiler/ir/ir.h"

/* Adds one self-contained C file. The passes have run. */
void emit_program(SpText *out, const IrProgram *program);

/* `header_name` is what the code includes. */
void emit_library(SpText *code, SpText *header, const char *header_name, const IrProgram *program);

/* A library that has the runtime. */
void emit_hosted_library(SpText *code, SpText *header, const IrProgram *program);

#endif
