/* Whether a value is of a type. Only what its own type leaves open is tested. */
#include "compiler/lower/lowering.h"

/* Beyond this many tests within each other, nothing is taken as known, so that they come to an end.
 */
enum { DEEPEST_SPECIALISATION = 4 };

const IrExpr *zero_of(Lowering *l, const IrType *type) {
    return ir_op(l->arena, IR_ZERO, type, NULL, NULL);
}

const IrExpr *represent(Lowering *l, const IrExpr *expr, const IrType *type) {
    const IrType *own = expr->type;
    if (expr->op == IR_ZERO)
        return zero_of(l, type);
    if (own->kind == type->kind && ir_holds_object(own) == ir_holds_object(type))
        return expr;
    if (own->kind == IR_TYPE_INT && type->kind == IR_TYPE_REAL)
        return as_real(l, expr);
    if (expr->op == IR_BOX && expr->operands.items[0]->type->kind != IR_TYPE_REAL &&
        !ir_is_optional(expr->operands.items[0]->type))
        return represent(l, expr->operands.items[0], type);
    if (type->kind == IR_TYPE_ANY && (ir_holds_object(type) || !ir_holds_object(own)))
        return ir_op(l->arena, IR_BOX, type, expr, NULL);
    if (ir_is_fresh(expr) && !ir_holds_object(type))
        expr = remember(l, NULL, expr);
    bool are_objects = ir_holds_object(own) && ir_holds_object(type);
    return ir_unbox(l->arena, are_objects ? expr : ir_box(l->arena, expr), type);
}

typedef struct {
    Lowering *l;
    Span span;
    bool invariants;
    int depth;
} Conformance;

static const IrExpr *conforms(Conformance k, const IrExpr *value, const Type *from, const Type *to);

typedef const IrExpr *Test(Conformance k, const IrExpr *value, const Type *from, const Type *to);

/* The test as a call of a function that is made once. */
static const IrExpr *outlined(Conformance k, Test *test, const IrExpr *value, const Type *from,
                              const Type *to) {
    Lowering *l = k.l;
    const char *key = arena_format(l->arena, "%p %p %d", (void *)from, (void *)to, k.invariants);
    IrFunction *function = map_get_text(&l->tests, key);
    if (function == NULL) {
        function =
            ir_function(l->program, IR_FUNCTION, arena_format(l->arena, "is_%.40s", to->name),
                        to->declared != NULL ? to->declared->word.span : k.span);
        function->result = &ir_type_bool;
        IrLocal *parameter = ir_new_local(l->arena, function, "value", lower_type(l, from));
        PUSH(l->arena, function->parameters, parameter);
        map_put_text(l->arena, &l->tests, key, function);
        Position position = enter_function(l, function);
        k.depth++;
        const IrExpr *holds = test(k, ir_local(l->arena, parameter), from, to);
        ir_add(l->arena, l->block, IR_RETURN, holds);
        leave_function(l, position);
    }
    return ir_call(l->arena, function,
                   ir_list(l->arena, represent(l, value, lower_type(l, from)), NULL, NULL));
}

static const IrExpr *meets_definition(Conformance k, const IrExpr *value, const Type *from,
                                      const Type *to) {
    Lowering *l = k.l;
    const IrExpr *holds = conforms(k, value, from, to->declared->base);
    if (!k.invariants || to->declared->invariant == NULL)
        return holds;
    const IrExpr *argument = represent(l, value, lower_type(l, to->declared->base));
    return ir_and(l->arena, holds,
                  ir_call(l->arena, function_of(l, to->declared->invariant),
                          ir_list(l->arena, argument, NULL, NULL)));
}

static const IrExpr *all_conform(Conformance k, const IrExpr *value, const Type *from,
                                 const Type *to) {
    Lowering *l = k.l;
    IrBlock *outer = l->block;
    IrStmt *loop = open_loop(l, IR_FOR_EACH, ir_list(l->arena, value, ir_bool(true), NULL));
    const IrExpr *holds =
        conforms(k, loop_variable(l, loop, "element", lower_type(l, from->element)), from->element,
                 to->element);
    if (from->range != NULL)
        holds = ir_and(l->arena, holds,
                       conforms(k, loop_variable(l, loop, "image", lower_type(l, from->range)),
                                from->range, to->range));
    IrBlock refusal = {0};
    ir_add(l->arena, &refusal, IR_RETURN, ir_bool(false));
    ir_add_if(l->arena, l->block, ir_not(l->arena, holds), refusal, (IrBlock){0});
    l->block = outer;
    return ir_bool(true);
}

static bool is_known(Conformance k, const Type *from, const Type *to) {
    return k.invariants ? type_within(from, to) : type_nearly_within(from, to);
}

static const IrExpr *collection_conforms(Conformance k, const IrExpr *value, const Type *from,
                                         const Type *to) {
    Arena *arena = k.l->arena;
    const IrExpr *holds = ir_bool(true);
    if (to->is_nonempty && !from->is_nonempty)
        holds = ir_test(arena, IR_GT, collection_size(k.l, value), ir_int(arena, 0));
    if (!is_known(k, from->element, to->element) ||
        (from->range != NULL && !is_known(k, from->range, to->range)))
        holds = ir_and(arena, holds, outlined(k, all_conform, value, from, to));
    if (to->is_injective && !from->is_injective) {
        const IrExpr *memory = ir_int(arena, (int64_t)k.l->program->value_count);
        k.l->program->value_count += 2;
        holds = ir_and(arena, holds, ir_test(arena, IR_IS_INJECTIVE, value, memory));
    }
    return holds;
}

/* Runs of consecutive quotes or integers are tested as ranges. */
static const IrExpr *is_among(Lowering *l, const IrExpr *value, const Type *quotes) {
    const IrExpr *found = ir_bool(false);
    const int64_t *members = quotes->members.items;
    for (size_t first = 0, last = 0; first < quotes->members.count; first = ++last) {
        while (last + 1 < quotes->members.count && members[last + 1] == members[last] + 1)
            last++;
        const IrExpr *low = ir_literal(l->arena, value->type, members[first]);
        const IrExpr *high = ir_literal(l->arena, value->type, members[last]);
        found = ir_or(l->arena, found,
                      first == last ? ir_test(l->arena, IR_EQ, value, low)
                                    : is_between(l, low, value, high));
    }
    return found;
}

/* `from` and `to` are bare and of one family, and the value is held as a `from`. */
static const IrExpr *conforms_in_family(Conformance k, const IrExpr *value, const Type *from,
                                        const Type *to) {
    Lowering *l = k.l;
    if (is_known(k, from, to))
        return ir_bool(true);
    if (to->members.count > 0)
        return is_among(l, value, to);
    if (to->kind == TYPE_INT)
        return to->high == INT64_MAX
                   ? ir_test(l->arena, IR_GE, value, ir_int(l->arena, to->low))
                   : is_between(l, ir_int(l->arena, to->low), value, ir_int(l->arena, to->high));
    if (to->element != NULL)
        return collection_conforms(k, value, from, to);
    const IrExpr *holds = ir_bool(true);
    for (size_t i = 0; i < to->parts.count && to->kind == TYPE_PRODUCT; i++)
        holds = ir_and(l->arena, holds,
                       conforms(k, lower_field(l, value, i, from->parts.items[i]),
                                from->parts.items[i], to->parts.items[i]));
    return holds;
}

static const Type *widest_like(Lowering *l, const Type *type) {
    if (type->kind == TYPE_PRODUCT || type->kind == TYPE_FUNCTION)
        return type_of_any_parts(l->arena, type->kind, type->parts.count);
    if (type->element != NULL)
        return type->kind == TYPE_SET ? &any_set : type->kind == TYPE_SEQ ? &any_seq : &any_map;
    return type->kind == TYPE_INT    ? &vdm_int
           : type->kind == TYPE_REAL ? &type_number
           : type->kind == TYPE_ENUM ? type->nominal->type
                                     : type;
}

/* `test` asks whether any value is a record; there is a cheaper one if `record` is not NULL. */
static const IrExpr *has_constructor(Lowering *l, const IrExpr *record, IrExpr test,
                                     const Nominal *nominal) {
    const IrExpr *found = ir_bool(false);
    if (record != NULL) {
        test.op = IR_HAS_SHAPE;
        test.operands.items[0] = record;
    }
    EACH (i, nominal->constructors) {
        test.shape = lower_shape(l, nominal->constructors.items[i]);
        found = ir_or(l->arena, found, ir_make(l->arena, test));
    }
    return found;
}

static const IrExpr *has_family(Lowering *l, const IrExpr *value, const Type *from,
                                const Type *to) {
    static const IrOp ops[] = {
        [TYPE_REAL] = IR_IS_NUMBER,     [TYPE_DATA] = IR_IS_RECORD,   [TYPE_SET] = IR_IS_SET,
        [TYPE_SEQ] = IR_IS_SEQ,         [TYPE_PRODUCT] = IR_IS_TUPLE, [TYPE_MAP] = IR_IS_MAP,
        [TYPE_FUNCTION] = IR_IS_CLOSURE};
    Types alternatives = type_alternatives(l->arena, from);
    bool is_certain = true, are_records = true;
    EACH (i, alternatives) {
        const Type *one = alternatives.items[i];
        is_certain &= type_same_family(one, to) || (to->kind == TYPE_REAL && type_is_number(one));
        are_records &= one->kind == TYPE_DATA;
    }
    if (is_certain)
        return ir_bool(true);
    IrExpr test = {ops[to->kind] != 0 ? ops[to->kind] : IR_HAS_TAG, &ir_type_bool,
                   ir_list(l->arena, ir_box(l->arena, value), NULL, NULL),
                   .checked = lower_type(l, to)};
    if (to->kind == TYPE_DATA)
        return has_constructor(l, are_records ? represent(l, value, lower_type(l, from)) : NULL,
                               test, to->nominal);
    if (to->kind == TYPE_PRODUCT || to->kind == TYPE_FUNCTION)
        PUSH(l->arena, test.operands,
             ir_int(l->arena, (int64_t)to->parts.count - (to->kind == TYPE_FUNCTION)));
    return ir_make(l->arena, test);
}

static const IrExpr *conforms_to_union(Conformance k, const IrExpr *value, const Type *from,
                                       const Type *to) {
    Lowering *l = k.l;
    const IrExpr *holds = ir_bool(false);
    Types quotes = {0};
    EACH (i, to->parts) {
        const Type *part = to->parts.items[i];
        if (type_is_quotes(part) && part->kind == TYPE_ENUM && part->declared == NULL)
            PUSH(l->arena, quotes, part);
        else
            holds = ir_or(l->arena, holds, conforms(k, value, from, part));
    }
    return quotes.count > 0
               ? ir_or(l->arena, conforms(k, value, from, type_merge_all(l->arena, quotes)), holds)
               : holds;
}

static const IrExpr *conforms(Conformance k, const IrExpr *value, const Type *from,
                              const Type *to) {
    Lowering *l = k.l;
    if (is_known(k, from, to))
        return ir_bool(true);
    if (to->declared != NULL && ir_holds_object(lower_type(l, to)) && to->kind != TYPE_DATA &&
        from != to->declared->base)
        return outlined(k, meets_definition, value,
                        k.depth < DEEPEST_SPECIALISATION ? from : &type_any, to);
    if (to->declared != NULL)
        return meets_definition(k, value, from, to);
    if (to->kind == TYPE_UNION)
        return conforms_to_union(k, value, from, to);
    const Type *widest = widest_like(l, to);
    bool may_be_whole = to->kind == TYPE_INT && type_view(l->arena, from, &vdm_real) != NULL;
    const Type *view = may_be_whole ? widest : type_view(l->arena, from, widest);
    if (view == NULL)
        return ir_bool(false);
    const IrExpr *narrowed = represent(l, value, lower_type(l, view));
    return ir_and(l->arena, has_family(l, value, from, to),
                  to->kind == TYPE_REAL ? ir_bool(true)
                                        : conforms_in_family(k, narrowed, view, to));
}

const IrExpr *is_of_type(Lowering *l, const IrExpr *value, const Type *from, const Type *to,
                         Span span) {
    return conforms((Conformance){l, span, .invariants = true}, value, from, to);
}

static const IrSite *misfit_site(Lowering *l, const Type *from, const Type *to, Span span,
                                 const char *role) {
    bool by_invariant = to->declared != NULL && to->declared->invariant != NULL &&
                        type_within(from, to->declared->base);
    return site_at(l, IR_FAULT_RANGE, span,
                   by_invariant
                       ? arena_format(l->arena, "%%v breaks the invariant of %s, the type of %s",
                                      to->name, role)
                       : arena_format(l->arena, "%%v is outside %s, the type of %s",
                                      type_explained(l->arena, to), role));
}

const IrExpr *narrowed(Lowering *l, const IrExpr *value, const Type *from, const Type *to,
                       Span span, const char *role) {
    Conformance k = {l, span, .invariants = !l->options->unchecked[CHECK_INVARIANT]};
    const IrType *type = lower_type(l, to);
    if (role == NULL || is_known(k, from, to))
        return represent(l, value, type);
    const IrSite *site = misfit_site(l, from, to, span, role);
    if (to->kind == TYPE_INT && to->declared == NULL && value->type->kind == IR_TYPE_REAL)
        value = ir_checked_op(l->arena, IR_WHOLE, &ir_type_int, value, NULL, site);
    if (to->kind == TYPE_INT && to->declared == NULL && value->type->kind == IR_TYPE_INT)
        return ir_check(l->arena, value, type, site);
    value = remember(l, NULL, value);
    fail_if(l, ir_not(l->arena, conforms(k, value, from, to)), site,
            ir_list(l->arena, value, NULL, NULL));
    return represent(l, value, type);
}
