/* Which locations each function may read and write, through its calls too, and which functions are
 * recursive. */
#ifndef IR_EFFECTS_H
#define IR_EFFECTS_H

#include "compiler/ir/ir.h"

void ir_analyse(IrProgram *program);

/* Keeps the functions that the runtime can reach, and analyses them. */
void ir_drop_unreachable(IrProgram *program);

IrFootprint ir_new_footprint(const IrProgram *program);

/* `location` may be NULL. */
void ir_add_location(IrFootprint footprint, const IrLocation *location);
void ir_add_footprint(IrFootprint footprint, IrFootprint more);
bool ir_touches(IrFootprint footprint, const IrLocation *location);
bool ir_overlap(IrFootprint a, IrFootprint b);

/* The first location from index `*at` on that the footprint has, or NULL. Moves `*at` past it. */
IrLocation *ir_next_location(const IrProgram *program, IrFootprint footprint, size_t *at);

/* The location that the expression itself reads, or NULL. */
IrLocation *ir_read_location(const IrExpr *expr);

#endif
