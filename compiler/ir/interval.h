/* The ranges of integer operations. */
#ifndef IR_INTERVAL_H
#define IR_INTERVAL_H

#include "compiler/ir/ir.h"

typedef struct {
    int64_t low, high; /* of the results that there are */
    IrOp op;           /* the cheapest operation that does the job for such operands */
} IrInterval;

/* `op` is from IR_ADD to IR_MAX. */
IrInterval ir_interval(IrOp op, const IrType *a, const IrType *b);

#endif
