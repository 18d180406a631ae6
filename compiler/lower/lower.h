/* From the checked model to the IR. */
#ifndef LOWER_LOWER_H
#define LOWER_LOWER_H

#include "compiler/ir/ir.h"
#include "compiler/sema/model.h"

typedef struct {
    bool library;      /* then what needs the heap or recursion is an error */
    bool by_force;     /* the guards of joint actions are tested as written, for all objects */
    size_t queue_size; /* 0 for the default */
    bool unchecked[CHECK_COUNT];
} LowerOptions;

/* Every update of the result goes through an update set; the passes remove those. */
IrProgram *lower_model(Diagnostics *diag, const Model *model, const LowerOptions *options);

#endif
