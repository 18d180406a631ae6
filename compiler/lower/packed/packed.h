/* In a library, records, algebraic types and sets are lowered as in a program. Their types and
 * operations are then replaced by those of ir/packing.h. What has no replacement stays as it is,
 * and is refused as needing the runtime. */
#ifndef LOWER_PACKED_PACKED_H
#define LOWER_PACKED_PACKED_H

#include "compiler/ir/walk.h"
#include "compiler/lower/lowering.h"

enum { MOST_SET_BITS = 1024, MOST_SPARSE_BITS = 63 };

typedef struct {
    Lowering *l;
    Arena *arena;
    const IrType *no_set; /* the type of `{}`, which any other set's includes */
    Map slots;            /* the types that are inferred for locals and functions' results */
    Map bounded;          /* the functions whose parameters get the ranges of their arguments */
    bool widened;         /* either map has changed in this round */
    Span span;
    bool is_given_up; /* the function at hand, for this round */
} Packer;

/* layouts.c */

/* NULL if there are too many elements. */
const IrType *packed_set(Lowering *l, const IrType *element, const char *name);
bool is_packed_set(const IrType *type);

/* terms.c */

const IrExpr *pack_term(void *packer, const IrExpr *expr);
/* Likewise, and without a box around it. */
const IrExpr *pack_unboxed(Packer *p, const IrExpr *expr);
const IrExpr *call_helper(Packer *p, IrHelper helper, const IrType *type, IrExprs operands);
/* A packed value, which is known to be of `type`, as that type holds it. */
const IrExpr *held_as(Packer *p, const IrExpr *value, const IrType *type);

typedef const IrExpr *Misfit(Packer *p, const IrExpr *value, const IrType *type);

/* The value as a `type`, after a range error if `misfit` holds of it. */
const IrExpr *checked_by(Packer *p, Misfit *misfit, const IrExpr *value, const IrType *type);

/* sets.c */

/* NULL if the operation is not one on packed sets. */
const IrExpr *pack_set_operation(Packer *p, const IrExpr *expr);
/* NULL unless the two have elements of one kind. */
const IrType *join_sets(Packer *p, const IrType *a, const IrType *b);
const IrExpr *convert_set(Packer *p, const IrExpr *set, const IrType *type);
const IrExpr *set_has(Packer *p, const IrExpr *set, const IrExpr *element);

/* slots.c */

/* The type that a local or a function's result has so far. `slot` may be NULL. */
const IrType *slot_type(Packer *p, const void *slot, const IrType *declared);
/* The packed value as the slot holds it. A slot for sets without bounds is widened to hold it. */
const IrExpr *flow_into(Packer *p, const void *slot, const IrType *declared, const IrExpr *value);
/* Returns whether that is new: the next round will then know more of the integers at hand. */
bool bound_parameters(Packer *p);
void note_argument(Packer *p, const IrFunction *callee, const IrLocal *parameter,
                   const IrExpr *value);
/* Gives a local that is set once the type of what it is set to, if packing has told more of that.
 */
void note_local(Packer *p, const IrLocal *local, const IrType *type);

#endif
