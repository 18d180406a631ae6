/* The IR as text, for --dump-ir. */
#ifndef IR_PRINT_H
#define IR_PRINT_H

#include "compiler/ir/ir.h"

void ir_print(SpText *text, const IrProgram *program);

#endif
