/* Keys as sums of multiples of unknowns, to tell when two of them cannot be equal. */
#ifndef OPT_AFFINE_H
#define OPT_AFFINE_H

#include "compiler/base/map.h"
#include "compiler/ir/ir.h"

enum { MOST_UNKNOWNS = 3 };

typedef struct {
    const void *identity; /* a local, a variable of the state, or a constant */
    int64_t factor;
    uint64_t spread; /* the most by which its values in two iterations may differ */
} Unknown;

typedef struct {
    bool understood;
    size_t count;
    Unknown unknowns[MOST_UNKNOWNS];
    int64_t offset;
    const IrType *type;
} Affine;

/* What is known of the locals that an update set declares. */
typedef struct {
    Map forms;   /* of those that stand for an understood key */
    Map varying; /* those within a loop or a sequence */
} Definitions;

/* Within a sequence the state changes, so its variables are not understood there. */
Affine affine_of(const Definitions *definitions, const IrExpr *key, bool in_sequence);

/* Whatever the unknowns are. */
bool affine_disjoint(const Affine *a, const Affine *b);

/* If each unknown has one value in both. */
bool affine_differ(const Affine *a, const Affine *b);

/* If `variable` has another value in `a` than in `b`. */
bool affine_separates(const Affine *a, const Affine *b, const IrLocal *variable);

#endif
