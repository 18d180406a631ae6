/* Expressions on records and algebraic types, and those that only pass a packed value on. */
#include "compiler/lower/packed/packed.h"

const IrExpr *call_helper(Packer *p, IrHelper helper, const IrType *type, IrExprs operands) {
    const char *key = ir_helper_key(p->arena, helper);
    IrHelper *shared = map_get_text(&p->l->packings, key);
    if (shared == NULL) {
        shared = arena_copy(p->arena, &helper, sizeof helper);
        map_put_text(p->arena, &p->l->packings, key, shared);
    }
    return ir_make(p->arena, (IrExpr){IR_HELPER, type, operands, .helper = shared});
}

const IrExpr *pack_unboxed(Packer *p, const IrExpr *expr) {
    expr = pack_term(p, expr);
    return expr->op == IR_BOX ? expr->operands.items[0] : expr;
}

static const IrExpr *wrap(Packer *p, const IrExpr *value) {
    return ir_op(p->arena, IR_WRAP, ir_optional(p->arena, value->type), value, NULL);
}

const IrExpr *held_as(Packer *p, const IrExpr *value, const IrType *type) {
    const IrType *own = value->type;
    if (type->kind == IR_TYPE_REAL && own->kind == IR_TYPE_INT)
        return as_real(p->l, value);
    if (!is_packed_set(own) || !is_packed_set(type) ||
        ir_plain(own)->packing == ir_plain(type)->packing)
        return value;
    if (value->op == IR_UNDEF || value->op == IR_ZERO)
        return ir_op(p->arena, value->op,
                     ir_is_optional(own) ? ir_optional(p->arena, type) : ir_plain(type), NULL,
                     NULL);
    if (value->op == IR_WRAP)
        return wrap(p, held_as(p, value->operands.items[0], type));
    return convert_set(p, value, ir_plain(type));
}

const IrExpr *checked_by(Packer *p, Misfit *misfit, const IrExpr *value, const IrType *type) {
    Lowering *l = p->l;
    const char *key =
        arena_format(p->arena, "check %p %p", (void *)value->type->packing, (void *)type->packing);
    IrFunction *function = map_get_text(&l->packings, key);
    if (function == NULL) {
        function = ir_function(l->program, IR_FUNCTION,
                               arena_format(p->arena, "check_%s", type->name), (Span){0});
        function->result = type;
        PUSH(p->arena, function->parameters,
             ir_new_local(p->arena, function, "value", value->type));
        map_put_text(p->arena, &l->packings, key, function);
        Position position = enter_function(l, function);
        const IrExpr *parameter = ir_local(p->arena, function->parameters.items[0]);
        fail_if(l, misfit(p, parameter, type), site_at(l, IR_FAULT_RANGE, p->span, NULL),
                (IrExprs){0});
        ir_add(p->arena, l->block, IR_RETURN, held_as(p, parameter, type));
        leave_function(l, position);
    }
    return ir_call(p->arena, function, ir_list(p->arena, value, NULL, NULL));
}

static size_t variant_index(const IrShape *shape) {
    size_t index = 0;
    while (shape->owner->shapes.items[index] != shape)
        index++;
    return index;
}

static const IrExpr *pack_record(Packer *p, const IrExpr *expr) {
    const IrType *type = packed_type(p->l, expr->type);
    if (type == NULL || type->kind == IR_TYPE_ENUM)
        return type != NULL ? ir_literal(p->arena, type, (int64_t)variant_index(expr->shape))
                            : expr;
    IrHelper maker = {IR_HELPER_MAKE, type->packing, .variant = variant_index(expr->shape)};
    IrExprs fields = {0};
    EACH (i, expr->operands)
        PUSH(p->arena, fields,
             held_as(p, pack_unboxed(p, expr->operands.items[i]),
                     type->packing->variants.items[maker.variant].fields.items[i]));
    return call_helper(p, maker, type, fields);
}

static const IrExpr *pack_shape_test(Packer *p, const IrExpr *expr) {
    const IrExpr *subject = expr->operands.items[0];
    subject = subject->op == IR_BOX ? subject->operands.items[0] : subject;
    const IrType *type = packed_type(p->l, subject->type);
    if (type == NULL || subject->type->nominal != expr->shape->owner)
        return expr;
    size_t variant = variant_index(expr->shape);
    subject = pack_term(p, subject);
    if (type->kind == IR_TYPE_ENUM)
        return ir_test(p->arena, IR_EQ, subject, ir_literal(p->arena, type, (int64_t)variant));
    return call_helper(p, (IrHelper){IR_HELPER_IS, type->packing, .variant = variant},
                       &ir_type_bool, ir_list(p->arena, subject, NULL, NULL));
}

/* For reading a field, or replacing it. */
static const IrExpr *pack_access(Packer *p, const IrExpr *expr) {
    const IrType *type = packed_type(p->l, expr->operands.items[0]->type);
    if (type == NULL || type->packing == NULL ||
        (expr->shape == NULL && type->packing->variants.count > 1))
        return expr;
    IrHelper helper = {IR_HELPER_FIELD, type->packing,
                       .variant = expr->shape != NULL ? variant_index(expr->shape) : 0,
                       .field = (size_t)expr->operands.items[1]->integer};
    const IrType *field = type->packing->variants.items[helper.variant].fields.items[helper.field];
    IrExprs operands = ir_list(p->arena, pack_term(p, expr->operands.items[0]), NULL, NULL);
    if (expr->op == IR_FIELD)
        return ir_box(p->arena, call_helper(p, helper, field, operands));
    helper.kind = IR_HELPER_REPLACE;
    PUSH(p->arena, operands, held_as(p, pack_unboxed(p, expr->operands.items[2]), field));
    return call_helper(p, helper, type, operands);
}

static const IrExpr *pack_unbox(Packer *p, const IrExpr *expr) {
    const IrExpr *value = pack_unboxed(p, expr->operands.items[0]);
    const IrType *type = slot_type(p, NULL, expr->type);
    if (packed_type(p->l, type) == NULL || packed_type(p->l, value->type) == NULL ||
        ir_is_optional(type) || ir_is_optional(value->type) ||
        (value->type->kind == IR_TYPE_REAL && type->kind != IR_TYPE_REAL))
        return expr;
    if (is_packed_set(value->type))
        return value;
    if (ir_is_discrete(type) && (!ir_within(value->type, type) || type->packing != NULL))
        return value->type == type ? value : ir_op(p->arena, IR_CAST, type, value, NULL);
    return held_as(p, value, type);
}

/* Returns whether the two are now held alike. */
static bool align(Packer *p, const IrExpr **a, const IrExpr **b) {
    const IrType *left = ir_plain((*a)->type), *right = ir_plain((*b)->type);
    if (!is_packed_set(left) || !is_packed_set(right))
        return packed_type(p->l, left) != NULL && left->kind == right->kind &&
               left->nominal == right->nominal && left->packing == right->packing;
    const IrType *type = join_sets(p, left, right);
    if (type != NULL) {
        *a = held_as(p, *a, type);
        *b = held_as(p, *b, type);
    }
    return type != NULL;
}

static const IrExpr *pack_equality(Packer *p, const IrExpr *expr) {
    const IrExpr *a = pack_unboxed(p, expr->operands.items[0]);
    const IrExpr *b = pack_unboxed(p, expr->operands.items[1]);
    return align(p, &a, &b) && ir_is_optional(a->type) == ir_is_optional(b->type)
               ? ir_equal(p->arena, a, b)
               : expr;
}

static const IrExpr *pack_choice(Packer *p, const IrExpr *expr) {
    const IrExpr *condition = pack_term(p, expr->operands.items[0]);
    const IrExpr *a = pack_term(p, expr->operands.items[1]);
    const IrExpr *b = pack_term(p, expr->operands.items[2]);
    return !is_packed_set(a->type) || align(p, &a, &b) ? ir_cond(p->arena, condition, a, b) : expr;
}

static const IrExpr *is_malformed(Packer *p, const IrExpr *value, const IrType *type) {
    return ir_not(p->arena, call_helper(p, (IrHelper){IR_HELPER_VALID, .packing = type->packing},
                                        &ir_type_bool, ir_list(p->arena, value, NULL, NULL)));
}

/* For a call, a load, or a function that C supplies. */
static const IrExpr *pack_application(Packer *p, const IrExpr *expr) {
    IrExpr packed = *expr;
    packed.operands = (IrExprs){0};
    EACH (i, expr->operands) {
        const IrLocal *slot = expr->op == IR_CALL ? expr->function->parameters.items[i] : NULL;
        const IrType *declared = slot != NULL          ? slot->type
                                 : expr->op == IR_LOAD ? expr->location->keys.items[i]
                                                       : expr->supplied->parameters.items[i];
        const IrExpr *value = flow_into(p, slot, declared, pack_term(p, expr->operands.items[i]));
        PUSH(p->arena, packed.operands, value);
        if (slot != NULL)
            note_argument(p, expr->function, slot, value);
    }
    if (!ir_holds_object(expr->type))
        return ir_make(p->arena, packed);
    const IrType *type = packed.type =
        slot_type(p, expr->op == IR_CALL ? expr->function : NULL, expr->type);
    if (expr->op != IR_EXTERN)
        return ir_make(p->arena, packed);
    if (type->packing != NULL)
        return checked_by(p, is_malformed, ir_make(p->arena, packed), type);
    packed.type = ir_unchecked(p->arena, type);
    return ir_check(p->arena, ir_make(p->arena, packed), type,
                    site_at(p->l, IR_FAULT_RANGE, p->span, NULL));
}

/* A local for a box holds what was in it. */
static const IrExpr *pack_local(Packer *p, const IrExpr *expr) {
    const IrType *type = slot_type(p, expr->local, expr->local->type);
    if (type == expr->local->type || (ir_is_discrete(expr->type) && ir_within(expr->type, type)))
        return expr;
    const IrExpr *local = NEW(p->arena, IrExpr, IR_LOCAL, type, .local = expr->local);
    return expr->type->kind == IR_TYPE_ANY ? ir_box(p->arena, local) : local;
}

static const IrExpr *pack_by_operation(Packer *p, const IrExpr *expr) {
    IrOp op = expr->op;
    if (op == IR_LOCAL)
        return pack_local(p, expr);
    if (op == IR_CONSTANT)
        return pack_term(p, expr->constant->value);
    if (op == IR_UNDEF || op == IR_ZERO)
        return ir_op(p->arena, op, slot_type(p, NULL, expr->type), NULL, NULL);
    if (op == IR_CALL || op == IR_LOAD || op == IR_EXTERN)
        return pack_application(p, expr);
    if (op == IR_RECORD)
        return pack_record(p, expr);
    if (op == IR_HAS_SHAPE || op == IR_IS_RECORD)
        return pack_shape_test(p, expr);
    if (op == IR_FIELD || op == IR_WITH_FIELD)
        return pack_access(p, expr);
    if (op == IR_SAME || op == IR_EQUAL)
        return pack_equality(p, expr);
    if (op == IR_UNBOX)
        return pack_unbox(p, expr);
    if (op == IR_COND)
        return pack_choice(p, expr);
    if ((op == IR_WRAP || op == IR_UNWRAP) && ir_holds_object(expr->type)) {
        const IrExpr *value = pack_term(p, expr->operands.items[0]);
        return op == IR_WRAP ? wrap(p, value) : ir_unwrap(p->arena, value);
    }
    const IrExpr *packed = pack_set_operation(p, expr);
    return packed != NULL ? packed : ir_map_operands(p->arena, expr, pack_term, p);
}

const IrExpr *pack_term(void *packer, const IrExpr *expr) {
    Packer *p = packer;
    const Term *term = map_get(&p->l->set_terms, expr);
    Span outer = p->span;
    p->span = term != NULL ? term->span : outer;
    expr = pack_by_operation(p, expr);
    p->span = outer;
    return expr;
}
