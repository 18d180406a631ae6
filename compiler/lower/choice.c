/* The rule `choose`. */
#include "compiler/lower/lowering.h"

static const IrExpr *arithmetic(Lowering *l, IrOp op, const IrExpr *a, const IrExpr *b, Span span) {
    return ir_checked_op(l->arena, op, &ir_type_int, a, b,
                         site_at(l, IR_FAULT_ARITHMETIC, span, NULL));
}

/* One of the numbers below `count`, in a block that runs only if there is one. */
static const IrExpr *open_draw(Lowering *l, const IrExpr *count) {
    l->program->chooses = true;
    count = remember(l, NULL, count);
    open_if(l, ir_test(l->arena, IR_GT, count, ir_int(l->arena, 0)));
    const IrType *type = ir_range(l->arena, 0, count->type->high > 0 ? count->type->high - 1 : 0);
    return remember(l, "choice",
                    l->options->library ? draw_from_c(l, count, type)
                                        : ir_op(l->arena, IR_CHOOSE, type, count, NULL));
}

/* Without a guard, a range or a collection is drawn from as it is. */
static bool open_plain_choice(Lowering *l, const Binder *binder, Iteration *iteration) {
    const Variable *variable = binder->variables.items[0];
    const IrType *type = lower_type(l, variable->type);
    const IrExpr *one = ir_int(l->arena, 1), *value = NULL;
    Span span = variable->word.span;
    if (binder->kind == BINDER_COLLECTION) {
        const IrExpr *collection = lower_bound(l, binder, binder->collection, iteration);
        const IrExpr *index = open_draw(l, collection_size(l, collection));
        value = collection_item(l, collection, arithmetic(l, IR_ADD, index, one, span), type);
    } else if (binder->kind != BINDER_POINTS && type->kind == IR_TYPE_INT &&
               type->members == NULL && !type_is_foreign(variable->type)) {
        bool given = binder->kind == BINDER_RANGE;
        const IrExpr *low =
            given ? lower_bound(l, binder, binder->low, iteration) : ir_int(l->arena, type->low);
        const IrExpr *high =
            given ? lower_bound(l, binder, binder->high, iteration) : ir_int(l->arena, type->high);
        const IrExpr *spread = arithmetic(l, IR_SUBTRACT, high, low, span);
        value = arithmetic(l, IR_ADD, low, open_draw(l, arithmetic(l, IR_ADD, spread, one, span)),
                           span);
    }
    if (value != NULL)
        bind_to(l, variable, remember(l, variable->word.name, value));
    return value != NULL;
}

/* Runs over the candidates, and counts them in `count`. With `chosen`, notes the one at `place`. */
static void count_candidates(Lowering *l, const Generator *generator, IrLocal *count,
                             const IrExpr *place, IrLocals chosen) {
    Variables variables = generator_variables(l, generator);
    const IrExpr *so_far = ir_local(l->arena, count);
    IrBlock *outer = l->block;
    open_generator(l, generator, &(Iteration){ir_bool(true), .for_rule = true});
    IrBlock *body = l->block;
    if (place != NULL)
        open_if(l, ir_test(l->arena, IR_EQ, so_far, place));
    EACH (i, chosen)
        assign(l, chosen.items[i], map_get(&l->variables, variables.items[i]));
    l->block = body;
    assign(l, count,
           arithmetic(l, IR_ADD, so_far, ir_int(l->arena, 1), variables.items[0]->word.span));
    l->block = outer;
}

/* Without a heap for the candidates, they are found twice. */
static void open_counted_choice(Lowering *l, const Generator *generator) {
    Variables variables = generator_variables(l, generator);
    IrLocals chosen = {0};
    IrLocal *count = new_mutable(l, "count", &ir_type_int, ir_int(l->arena, 0));
    count_candidates(l, generator, count, NULL, chosen);
    const IrExpr *place = open_draw(l, ir_local(l->arena, count));
    EACH (i, variables) {
        const Variable *variable = variables.items[i];
        IrLocal *local = new_mutable(l, variable->word.name, lower_type(l, variable->type), NULL);
        PUSH(l->arena, chosen, local);
    }
    count_candidates(l, generator, new_mutable(l, "place", &ir_type_int, ir_int(l->arena, 0)),
                     place, chosen);
    EACH (i, variables)
        bind_to(l, variables.items[i],
                remember_as(l, variables.items[i]->word.name, ir_local(l->arena, chosen.items[i])));
}

void open_choice(Lowering *l, const Generator *generator) {
    Iteration iteration = {ir_bool(true), .for_rule = true};
    if (generator->guard == NULL && generator->binders.count == 1 &&
        open_plain_choice(l, &generator->binders.items[0], &iteration))
        return;
    if (l->options->library) {
        open_counted_choice(l, generator);
        return;
    }
    Variables variables = generator_variables(l, generator);
    IrBlock *outer = l->block;
    IrLocal *candidates = new_collection(l, &ir_type_rows);
    open_generator(l, generator, &iteration);
    EACH (i, variables)
        add_to_collection(l, candidates, map_get(&l->variables, variables.items[i]));
    l->block = outer;
    Span span = variables.items[0]->word.span;
    const IrExpr *rows = ir_local(l->arena, candidates);
    const IrExpr *width = ir_int(l->arena, (int64_t)variables.count);
    const IrExpr *row = open_draw(l, arithmetic(l, IR_DIV, collection_size(l, rows), width, span));
    EACH (i, variables) {
        const Variable *variable = variables.items[i];
        const IrExpr *index = arithmetic(l, IR_ADD, arithmetic(l, IR_MULTIPLY, row, width, span),
                                         ir_int(l->arena, (int64_t)i + 1), span);
        const IrExpr *value = collection_item(l, rows, index, lower_type(l, variable->type));
        bind_to(l, variable, remember(l, variable->word.name, value));
    }
}
