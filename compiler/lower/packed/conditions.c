/* What a value must meet besides the ranges of its parts: the invariants of VDM-SL's types and the
 * domains of constructors. It is asked of a value that comes from C, and of a number that a loop
 * over a type comes to. */
#include "compiler/lower/packed/packed.h"

enum { MOST_NUMBERS_TRIED = 1 << 24 };

static const Symbol *record_invariant(const Lowering *l, const Nominal *nominal) {
    return nominal->declared != NULL && !l->options->unchecked[CHECK_INVARIANT]
               ? nominal->declared->invariant
               : NULL;
}

static bool has_invariant(Lowering *l, const Type *type) {
    const Type *loose = type->kind <= TYPE_ENUM ? type_bare(type) : type_loosened(l->arena, type);
    return type->kind != TYPE_UNION && !l->options->unchecked[CHECK_INVARIANT] &&
           !type_within(loose, type);
}

static bool has_conditions_within(Lowering *l, const Type *type) {
    if (type->kind == TYPE_SET)
        return has_invariant(l, type->element) || has_conditions_within(l, type->element);
    if (type->kind != TYPE_DATA)
        return false;
    EACH (i, type->nominal->constructors) {
        const Symbol *constructor = type->nominal->constructors.items[i];
        if (constructor->domains.count > 0)
            return true;
        EACH (j, constructor->parameters)
            if (has_invariant(l, constructor->parameters.items[j]) ||
                has_conditions_within(l, constructor->parameters.items[j]))
                return true;
    }
    return record_invariant(l, type->nominal) != NULL;
}

static void refuse_unless(Lowering *l, const IrExpr *condition) {
    IrBlock refusal = {0};
    ir_add(l->arena, &refusal, IR_RETURN, ir_bool(false));
    ir_add_if(l->arena, l->block, ir_not(l->arena, condition), refusal, (IrBlock){0});
}

static void test_variant(Lowering *l, const IrExpr *value, const Symbol *constructor, Span span) {
    const Symbol *invariant = record_invariant(l, constructor->owner);
    IrExprs fields = {0};
    open_if(l, has_shape(l, value, lower_shape(l, constructor)));
    EACH (i, constructor->parameters) {
        const Type *type = constructor->parameters.items[i];
        PUSH(l->arena, fields, remember(l, NULL, lower_argument(l, value, constructor, i, type)));
        refuse_unless(l, meets_conditions(l, LAST(fields), type, span));
    }
    if (constructor->domains.count > 0)
        refuse_unless(l, ir_test(l->arena, IR_IS_DEFINED,
                                 ir_call(l->arena, function_of(l, constructor), fields), NULL));
    if (invariant != NULL)
        refuse_unless(l, call_symbol(l, invariant, ir_list(l->arena, value, NULL, NULL)));
}

static IrFunction *test_of_parts(Lowering *l, const Type *type, Span span) {
    const char *key = arena_format(l->arena, "parts %p", (void *)type);
    IrFunction *function = map_get_text(&l->tests, key);
    if (function != NULL)
        return function;
    function =
        ir_function(l->program, IR_FUNCTION, arena_format(l->arena, "admits_%s", type->name), span);
    function->result = &ir_type_bool;
    PUSH(l->arena, function->parameters,
         ir_new_local(l->arena, function, "value", lower_type(l, type)));
    map_put_text(l->arena, &l->tests, key, function);
    Position position = enter_function(l, function);
    const IrExpr *value = ir_local(l->arena, function->parameters.items[0]);
    if (type->kind == TYPE_SET) {
        IrStmt *loop = open_loop(l, IR_FOR_EACH, ir_list(l->arena, value, ir_bool(true), NULL));
        const IrExpr *element = loop_variable(l, loop, "element", lower_type(l, type->element));
        refuse_unless(l, meets_conditions(l, element, type->element, span));
    }
    for (size_t i = 0; type->kind == TYPE_DATA && i < type->nominal->constructors.count; i++) {
        test_variant(l, value, type->nominal->constructors.items[i], span);
        l->block = &function->body;
    }
    ir_add(l->arena, &function->body, IR_RETURN, ir_bool(true));
    leave_function(l, position);
    return function;
}

const IrExpr *meets_conditions(Lowering *l, const IrExpr *value, const Type *type, Span span) {
    const IrExpr *holds = ir_bool(true);
    if (has_conditions_within(l, type))
        holds =
            ir_call(l->arena, test_of_parts(l, type, span), ir_list(l->arena, value, NULL, NULL));
    if (!has_invariant(l, type))
        return holds;
    const Type *loose = type->kind <= TYPE_ENUM ? type_bare(type) : type_loosened(l->arena, type);
    return ir_and(l->arena, holds, is_of_type(l, value, loose, type, span));
}

/* A loop over a type runs over a constant, or over what a function has given just before. */
static bool is_over_type(IrBlock block, size_t index) {
    const IrStmt *loop = block.items[index];
    if (loop->kind != IR_FOR_EACH || loop->operands.items[0]->type != &ir_type_rows)
        return false;
    return loop->operands.items[0]->op == IR_CONSTANT ||
           (index > 0 && block.items[index - 1]->kind == IR_LET &&
            block.items[index - 1]->operands.items[0]->op == IR_CALL);
}

static bool is_countable(const IrType *type) {
    return ir_is_discrete(type) &&
           (ir_extent(type) <= MOST_NUMBERS_TRIED ||
            (type->members != NULL && type->member_count <= MOST_SPARSE_BITS &&
             type->low > INT64_MIN && type->high < INT64_MAX));
}

static void drop_lists_in(Lowering *l, IrBlock *block) {
    IrBlock kept = {0};
    EACH (i, *block) {
        IrStmt *stmt = block->items[i];
        drop_lists_in(l, &stmt->body);
        drop_lists_in(l, &stmt->otherwise);
        const IrType *type = is_over_type(*block, i) ? stmt->locals.items[0]->type : NULL;
        const IrType *packed = type != NULL ? packed_type(l, type) : NULL;
        if (packed != NULL && is_countable(packed)) {
            kept.count -= stmt->operands.items[0]->op != IR_CONSTANT;
            stmt->operands.items[0] = zero_of(l, &ir_type_rows);
            IrBlock body = stmt->body;
            stmt->body = (IrBlock){0};
            l->block = &stmt->body;
            if (type->kind == IR_TYPE_DATA)
                open_if(l, meets_conditions(l, ir_local(l->arena, stmt->locals.items[0]),
                                            map_get(&l->sources, type), l->function->span));
            ir_splice(l->arena, l->block, body);
        }
        PUSH(l->arena, kept, stmt);
    }
    *block = kept;
}

void drop_lists_of_values(Lowering *l) {
    EACH (i, l->program->functions) {
        enter_function(l, l->program->functions.items[i]);
        drop_lists_in(l, &l->function->body);
        lower_waiting_bodies(l);
    }
}
