/* Binders as loops. */
#include "compiler/lower/lowering.h"

const IrExpr *lower_bound(Lowering *l, const Binder *binder, const Term *term,
                          Iteration *iteration) {
    if (map_get(&iteration->bounds, term) != NULL)
        return map_get(&iteration->bounds, term);
    Partial value = split(l, lower_term(l, term));
    if (iteration->for_rule && !binder->from_guard) {
        require_defined(l, value, term->span, "there is nothing to run over");
    } else if (!ir_is_truth(value.defined, true)) {
        IrStmt *test = ir_add(l->arena, l->block, IR_IF, value.defined);
        l->block = &test->body;
        if (!binder->from_guard)
            ir_add_local(l->arena, &test->otherwise, IR_ASSIGN, iteration->defined, ir_bool(false));
        iteration->may_be_undefined |= !binder->from_guard;
    }
    return remember(l, NULL, value.expr);
}

static const IrExpr *add_points(Lowering *l, const Binder *binder, const PointSource *source,
                                const IrExpr *rows, bool *may_repeat) {
    size_t arity = source->function->parameters.count;
    IrPoints *points = NEW(l->arena, IrPoints, location_of(l, source->function),
                           binder->variables.count, NEW_ARRAY(l->arena, IrUnknown, arity));
    IrExprs operands = ir_list(l->arena, rows, NULL, NULL);
    for (size_t i = 0; i < arity; i++) {
        const SourceArgument *argument = &source->arguments[i];
        const IrExpr *fixed = ir_undef(l->arena, &ir_type_int);
        if (argument->fixed != NULL) {
            Partial value = pin(l, lower_term(l, argument->fixed));
            /* An undefined key would stand for any; no object has the highest identifier. */
            fixed = i == 0 && points->location->is_attribute
                        ? ir_cond(l->arena, value.defined, value.expr,
                                  ir_literal(l->arena, value.expr->type, INT64_MAX))
                        : whole(l, value, partial_type(l, value));
        }
        EACH (j, binder->variables)
            if (binder->variables.items[j] == argument->variable)
                points->unknowns[i] =
                    (IrUnknown){lower_type(l, argument->variable->type), j, argument->offset};
        *may_repeat |= argument->fixed == NULL && argument->variable == NULL;
        PUSH(l->arena, operands, ir_box(l->arena, fixed));
    }
    return ir_make(l->arena, (IrExpr){IR_POINTS, &ir_type_rows, operands, .points = points});
}

static void open_points(Lowering *l, const Binder *binder, const Iteration *iteration) {
    const IrExpr *rows = ir_op(l->arena, IR_SEQ, &ir_type_rows, NULL, NULL);
    bool may_repeat = binder->sources.count > 1;
    EACH (i, binder->sources) {
        if (rows->height > HIGHEST_EXPRESSION)
            rows = remember(l, NULL, rows);
        rows = add_points(l, binder, &binder->sources.items[i], rows, &may_repeat);
    }
    if (may_repeat || !iteration->any_order)
        rows = ir_op(l->arena, IR_SORT_ROWS, &ir_type_rows, rows,
                     ir_int(l->arena, (int64_t)binder->variables.count));
    rows = remember(l, "points", rows);
    IrStmt *loop = open_loop(l, IR_FOR_EACH, ir_list(l->arena, rows, iteration->go_on, NULL));
    EACH (i, binder->variables) {
        const Variable *variable = binder->variables.items[i];
        bind_to(l, variable,
                loop_variable(l, loop, variable->word.name, lower_type(l, variable->type)));
    }
}

/* What is walked for a binder: a set that can be read off a map or a sequence is not built. */
static const Term *walked(const Binder *binder, const Iteration *iteration) {
    const Term *term = unconverted(binder->collection);
    bool may_repeat = iteration->ignores_repeats && term->kind == TERM_OPERATION &&
                      (term->op == OP_RNG || term->op == OP_ELEMS);
    return may_repeat ? term->arguments.items[0] : keys_or_set(binder->collection);
}

static const IrExpr *open_collection(Lowering *l, const Binder *binder, Iteration *iteration) {
    const Variable *variable = binder->variables.items[0];
    const IrExpr *entry = open_table(l, binder, iteration);
    if (entry != NULL)
        return entry;
    const Term *term = walked(binder, iteration);
    const IrExpr *collection = lower_bound(l, binder, term, iteration);
    IrStmt *loop = open_loop(l, IR_FOR_EACH, ir_list(l->arena, collection, iteration->go_on, NULL));
    loop->distinct = term->type->kind == TYPE_SET;
    bool is_map = term->type->kind == TYPE_MAP,
         of_values = is_map && unconverted(binder->collection)->op == OP_RNG;
    if (of_values)
        loop_variable(l, loop, NULL, &ir_type_any);
    const IrExpr *element =
        loop_variable(l, loop, variable->word.name, lower_type(l, variable->type));
    if (is_map && !of_values)
        loop_variable(l, loop, NULL, &ir_type_any);
    return element;
}

static void open_binder(Lowering *l, const Binder *binder, Iteration *iteration) {
    const Variable *variable = binder->variables.items[0];
    const char *name = variable->word.name;
    switch (binder->kind) {
    case BINDER_TYPE:
        bind_to(l, variable, open_type(l, name, variable->type, iteration->go_on));
        break;
    case BINDER_RANGE: {
        const IrExpr *low = lower_bound(l, binder, binder->low, iteration);
        const IrExpr *high = lower_bound(l, binder, binder->high, iteration);
        bind_to(l, variable, open_range(l, name, low, high, iteration->go_on));
        break;
    }
    case BINDER_COLLECTION:
        bind_to(l, variable, open_collection(l, binder, iteration));
        break;
    case BINDER_POINTS:
        open_points(l, binder, iteration);
        break;
    }
    if (l->is_total || (binder->kind == BINDER_COLLECTION &&
                        type_within(binder->collection->type->element, variable->type)))
        return;
    EACH (i, binder->variables)
        open_if(l, meets_foreign_type(l, map_get(&l->variables, binder->variables.items[i]),
                                      binder->variables.items[i]->type));
}

static void open_pattern(Lowering *l, const Binder *binder, Iteration *iteration) {
    if (iteration->takes_first) {
        IrStmt *block = ir_add(l->arena, l->block, IR_BLOCK, NULL);
        block->label = iteration->next = new_label(l, "next");
        l->block = &block->body;
    }
    const IrExpr *element = map_get(&l->variables, binder->variables.items[0]);
    Matches patterns = {(Match **)&binder->pattern, 1};
    Matcher m = {l, ir_bool(true), .go_on = iteration->go_on};
    match_patterns(&m, patterns, (IrExprs){&element, 1});
    enter_match(&m, patterns);
}

static void evaluate_bounds(Lowering *l, const Binder *binder, Iteration *iteration) {
    const Term *terms[] = {binder->low, binder->high,
                           binder->collection != NULL ? walked(binder, iteration) : NULL};
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        if (terms[i] != NULL)
            map_put(l->arena, &iteration->bounds, terms[i],
                    lower_bound(l, binder, terms[i], iteration));
}

void open_generator(Lowering *l, const Generator *generator, Iteration *iteration) {
    if (generator->is_planned) {
        open_planned(l, generator, iteration->go_on);
        return;
    }
    /* That would build a collection, which a library may do without. */
    bool evaluates_first = generator->is_independent && !l->options->library;
    for (size_t i = 0; i < generator->binders.count && evaluates_first; i++)
        evaluate_bounds(l, &generator->binders.items[i], iteration);
    EACH (i, generator->binders) {
        open_binder(l, &generator->binders.items[i], iteration);
        if (generator->binders.items[i].pattern != NULL)
            open_pattern(l, &generator->binders.items[i], iteration);
    }
    if (generator->guard != NULL)
        open_if(l, lower_test(l, generator->guard, true));
}

Variables generator_variables(Lowering *l, const Generator *generator) {
    Variables variables = {0};
    EACH (i, generator->binders) {
        const Binder *binder = &generator->binders.items[i];
        if (binder->pattern != NULL)
            add_pattern_variables(l->arena, &variables, binder->pattern);
        else
            EACH (j, binder->variables)
                PUSH(l->arena, variables, binder->variables.items[j]);
    }
    return variables;
}
