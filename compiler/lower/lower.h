/* From the checked model to the IR. */
#ifndef LOWER_LOWER_H
#define LOWER_LOWER_H

#include "compiler/ir/ir.h"
#include "compiler/sema/model.h"

/* Every update of the result goes through an update set; the passes remove those. */
IrProgram *lower_model(Arena *arena, const Model *model);

#endif
