/* From the checked model to the IR. */
#ifndef LOWER_LOWER_H
#define LOWER_LOWER_H

#include "compiler/ir/ir.h"
#include "compiler/sema/model.h"

/* How an exploration bounds what has no end. */
typedef struct {
    bool has_range, has_value_size, has_supply;
    int64_t low, high;
    uint64_t value_size, most_supplied;
    LIST(const char *) settings; /* the arguments NAME=VALUE */
} ExploreBounds;

typedef struct {
    const ExploreBounds *explore; /* NULL for an ordinary program */
    bool library;                 /* then what needs the heap or recursion is an error */
    bool hosted;                  /* a library that may have both */
    bool by_force;     /* the guards of joint actions are tested as written, for all objects */
    bool has_lines;    /* the C is to have #line directives */
    size_t queue_size; /* 0 for the default */
    bool unchecked[CHECK_COUNT];
} LowerOptions;

/* Every update of the result goes through an update set; the passes remove those. */
IrProgram *lower_model(Diagnostics *diag, const Model *model, const LowerOptions *options);

#endif
