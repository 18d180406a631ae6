/* Infers bounds where a type has none. A local, a parameter or a result that is such a set gets
 * room for whatever flows into it. If a function makes a set of integers without bounds, its
 * parameters get the ranges of their arguments; VDM-SL has no other way to tell that a `nat` is
 * small. */
#include "compiler/lower/packed/packed.h"

/* Stands for the range of a parameter until a call has been seen. */
static const IrType no_range = {.kind = IR_TYPE_INT};

const IrType *slot_type(Packer *p, const void *slot, const IrType *declared) {
    const IrType *type = slot != NULL ? map_get(&p->slots, slot) : NULL;
    type = type != NULL ? type : packed_type(p->l, declared);
    if (type != NULL || ir_plain(declared)->kind != IR_TYPE_SET)
        return type != NULL ? type : declared;
    return ir_is_optional(declared) ? ir_optional(p->arena, p->no_set) : p->no_set;
}

const IrExpr *flow_into(Packer *p, const void *slot, const IrType *declared, const IrExpr *value) {
    const IrType *type = slot_type(p, slot, declared);
    if (!is_packed_set(type) || !is_packed_set(value->type) || packed_type(p->l, declared) != NULL)
        return held_as(p, value, type);
    const IrType *joined = join_sets(p, ir_plain(type), ir_plain(value->type));
    if (joined == NULL)
        return zero_of(p->l, declared); /* which is refused */
    if (joined->packing != ir_plain(type)->packing) {
        map_put(p->arena, &p->slots, slot,
                ir_is_optional(declared) ? ir_optional(p->arena, joined) : joined);
        p->widened = true;
    }
    return held_as(p, value, joined);
}

bool bound_parameters(Packer *p) {
    const IrFunction *function = p->l->function;
    if (function->is_root || map_get(&p->bounded, function) != NULL)
        return false;
    map_put(p->arena, &p->bounded, function, function);
    EACH (i, function->parameters)
        if (function->parameters.items[i]->type->kind == IR_TYPE_INT &&
            !function->parameters.items[i]->is_mutable)
            map_put(p->arena, &p->slots, function->parameters.items[i], &no_range);
    p->is_given_up = p->widened = true;
    return true;
}

void note_argument(Packer *p, const IrFunction *callee, const IrLocal *parameter,
                   const IrExpr *value) {
    const IrType *known = map_get(&p->slots, parameter);
    if (map_get(&p->bounded, callee) == NULL || known == NULL ||
        parameter->type->kind != IR_TYPE_INT || p->is_given_up ||
        (ir_extent(value->type) > MOST_SET_BITS && bound_parameters(p)))
        return;
    const IrType *given = ir_range(p->arena, value->type->low, value->type->high);
    if (known != &no_range && ir_within(given, known))
        return;
    map_put(p->arena, &p->slots, parameter,
            known == &no_range ? given : ir_join(p->arena, known, given));
    p->widened = true;
}

void note_local(Packer *p, const IrLocal *local, const IrType *type) {
    bool is_scalar = ir_plain(local->type)->kind <= IR_TYPE_REAL;
    bool is_narrower = local->type->kind == IR_TYPE_INT && ir_within(type, local->type);
    map_put(p->arena, &p->slots, local, !is_scalar || is_narrower ? type : local->type);
}
