/* From the IR to C. */
#ifndef EMIT_EMIT_H
#define EMIT_EMIT_H

#include "compiler/ir/ir.h"

/* Adds one self-contained C file. The passes have run. */
void emit_program(SpText *out, const IrProgram *program);

#endif
