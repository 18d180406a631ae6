/* Checks the invariants of ir.h, to catch a faulty pass where it runs. */
#ifndef IR_VERIFY_H
#define IR_VERIFY_H

#include "compiler/ir/ir.h"

/* Returns NULL, or a description of the first fault. */
const char *ir_verify(const IrProgram *program);

#endif
