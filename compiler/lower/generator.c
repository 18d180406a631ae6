/* Binders as loops, and the terms and choices that are made of them. */
#include "compiler/lower/lowering.h"

IrStmt *open_loop(Lowering *l, IrStmtKind kind, IrExprs operands) {
    IrStmt *loop = ir_add(l->arena, l->block, kind, NULL);
    loop->operands = operands;
    loop->distinct = true;
    l->block = &loop->body;
    return loop;
}

const IrExpr *loop_variable(Lowering *l, IrStmt *loop, const char *name, const IrType *type) {
    IrLocal *local = ir_new_local(l->arena, l->function, name, type);
    PUSH(l->arena, loop->locals, local);
    return ir_local(l->arena, local);
}

const IrExpr *open_range(Lowering *l, const char *name, const IrExpr *low, const IrExpr *high,
                         const IrExpr *go_on) {
    IrStmt *loop = open_loop(l, IR_FOR_RANGE, ir_list(l->arena, low, high, go_on));
    int64_t least = low->type->low, greatest = high->type->high;
    return loop_variable(
        l, loop, name,
        ir_narrowed(l->arena, low->type, least, greatest < least ? least : greatest));
}

static const IrExpr *all_values(Lowering *l, const Type *type);

/* Without a heap for the list, a counter picks its members. */
static const IrExpr *open_members(Lowering *l, const char *name, const IrType *type,
                                  const IrExpr *go_on) {
    const IrExpr *last = ir_int(l->arena, (int64_t)type->member_count - 1);
    const IrExpr *place = open_range(l, NULL, ir_int(l->arena, 0), last, go_on);
    IrLocal *member = new_mutable(l, name, type, ir_literal(l->arena, type, type->members[0]));
    IrBlock *body = l->block;
    for (size_t i = 1; i < type->member_count; i++, l->block = body) {
        open_if(l, ir_test(l->arena, IR_EQ, place, ir_int(l->arena, (int64_t)i)));
        assign(l, member, ir_literal(l->arena, type, type->members[i]));
    }
    return remember_as(l, name, ir_local(l->arena, member));
}

static const IrExpr *open_type(Lowering *l, const char *name, const Type *type,
                               const IrExpr *go_on) {
    const IrType *lowered = lower_type(l, type);
    if (type->kind == TYPE_CLASS)
        return open_objects(l, name, type, go_on);
    if (type->kind == TYPE_BOOL)
        return ir_op(l->arena, IR_CAST, lowered,
                     open_range(l, name, ir_int(l->arena, 0), ir_int(l->arena, 1), go_on), NULL);
    if (type->kind == TYPE_ENUM || (type->kind != TYPE_DATA && type->members.count == 0))
        return open_range(l, name, ir_literal(l->arena, lowered, type->low),
                          ir_literal(l->arena, lowered, type->high), go_on);
    if (type->kind == TYPE_INT && l->options->library && l->model->main->chart == NULL)
        return open_members(l, name, lowered, go_on);
    const IrExpr *values = remember(l, NULL, all_values(l, type));
    return loop_variable(l, open_loop(l, IR_FOR_EACH, ir_list(l->arena, values, go_on, NULL)), name,
                         lowered);
}

static void add_to(Lowering *l, IrLocal *collection, const IrExpr *element) {
    IrOp op = collection->type->kind == IR_TYPE_SET ? IR_INSERT : IR_APPEND;
    assign(l, collection,
           ir_op(l->arena, op, collection->type, ir_local(l->arena, collection),
                 ir_box(l->arena, element)));
}

static IrLocal *new_collection(Lowering *l, const IrType *type) {
    IrOp op = type->kind == IR_TYPE_SET   ? IR_SET
              : type->kind == IR_TYPE_MAP ? IR_EMPTY_MAP
                                          : IR_SEQ;
    return new_mutable(l, NULL, type, ir_op(l->arena, op, type, NULL, NULL));
}

void open_if(Lowering *l, const IrExpr *condition) {
    if (!ir_is_truth(condition, true))
        l->block = &ir_add(l->arena, l->block, IR_IF, condition)->body;
}

static void add_constructed(Lowering *l, IrLocal *values, const Symbol *constructor) {
    IrBlock *outer = l->block;
    IrExprs fields = {0};
    EACH (i, constructor->parameters) {
        const IrExpr *field = open_type(l, NULL, constructor->parameters.items[i], ir_bool(true));
        open_if(l, meets_foreign_type(l, field, constructor->parameters.items[i]));
        PUSH(l->arena, fields, field);
    }
    Partial value = constructor->domains.count == 0
                        ? total(lower_record(l, constructor, fields))
                        : split(l, total(ir_call(l->arena, function_of(l, constructor), fields)));
    open_if(l, value.defined);
    add_to(l, values, value.expr);
    l->block = outer;
}

/* The sequence of the values of a list of integers, a record or an algebraic type. */
static const IrExpr *all_values(Lowering *l, const Type *type) {
    if (type->kind == TYPE_INT) {
        IrExprs members = {0};
        EACH (i, type->members)
            PUSH(l->arena, members, ir_int(l->arena, type->members.items[i]));
        return lower_collection(l, &ir_type_rows, members);
    }
    IrFunction *function = map_get(&l->enumerators, type->nominal);
    if (function == NULL) {
        function =
            ir_function(l->program, IR_FUNCTION, arena_format(l->arena, "all_%s", type->name),
                        type->nominal->unit->name.span);
        function->result = &ir_type_rows;
        map_put(l->arena, &l->enumerators, type->nominal, function);
        Position position = enter_function(l, function);
        IrLocal *values = new_collection(l, &ir_type_rows);
        EACH (i, type->nominal->constructors)
            add_constructed(l, values, type->nominal->constructors.items[i]);
        ir_add(l->arena, l->block, IR_RETURN, ir_local(l->arena, values));
        leave_function(l, position);
    }
    return ir_call(l->arena, function, (IrExprs){0});
}

/* Evaluates a bound or a collection once, and goes on only where it is defined. */
static const IrExpr *lower_bound(Lowering *l, const Binder *binder, const Term *term,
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

static void add_maplet(Lowering *l, const Term *term, IrLocal *map) {
    term = unconverted(term);
    IrExprs operands = ir_list(l->arena, ir_local(l->arena, map), NULL, NULL);
    IrOp op = term->kind == TERM_OPERATION && term->op == OP_MAP ? IR_PUT_NEW : IR_MUNION;
    IrExprs entry = op == IR_PUT_NEW ? lower_operands(l, IR_MAP, term->arguments).values
                                     : ir_list(l->arena, lower_value(l, term), NULL, NULL);
    EACH (i, entry)
        PUSH(l->arena, operands,
             op == IR_PUT_NEW ? ir_box(l->arena, entry.items[i]) : entry.items[i]);
    assign(l, map,
           ir_make(l->arena, (IrExpr){op, map->type, operands,
                                      .site = site_at(l, IR_FAULT_RANGE, term->span, NULL)}));
}

static void add_element(Lowering *l, const Term *term, IrLocal *result, Iteration *iteration) {
    Partial element = split(l, lower_term(l, term));
    if (!ir_is_truth(element.defined, true)) {
        IrStmt *test = ir_add(l->arena, l->block, IR_IF, element.defined);
        ir_add_local(l->arena, &test->otherwise, IR_ASSIGN, iteration->defined, ir_bool(false));
        iteration->may_be_undefined = true;
        l->block = &test->body;
    }
    add_to(l, result, element.expr);
}

static void note_order_of_objects(Lowering *l, const Term *term) {
    IrExploration *exploration = l->program->exploration;
    if (exploration == NULL || term->type->kind != TYPE_SEQ)
        return;
    Variables variables = generator_variables(l, term->generator);
    EACH (i, variables)
        exploration->orders_objects |= ir_refers(l->arena, lower_type(l, variables.items[i]->type));
}

Partial lower_generated_term(Lowering *l, const Term *term) {
    bool forall = term->kind == TERM_FORALL, collects = term->kind == TERM_COMPREHENSION;
    IrBlock *outer = l->block;
    IrLocal *result =
        collects ? new_collection(l, lower_type(l, term->type))
                 : new_mutable(l, forall ? "all" : "found", &ir_type_bool, ir_bool(forall));
    const IrExpr *value = ir_local(l->arena, result);
    Iteration iteration = {collects ? ir_bool(true)
                           : forall ? value
                                    : ir_not(l->arena, value),
                           .defined = new_mutable(l, "defined", &ir_type_bool, ir_bool(true))};
    iteration.takes_first = term->type->kind == TYPE_SEQ;
    note_order_of_objects(l, term);
    iteration.ignores_repeats = l->is_total && !iteration.takes_first;
    open_generator(l, term->generator, &iteration);
    if (term->type->kind == TYPE_MAP)
        add_maplet(l, term->arguments.items[0], result);
    else if (collects)
        add_element(l, term->arguments.items[0], result, &iteration);
    else
        assign(l, result, forall ? lower_test(l, term->arguments.items[0], true) : ir_bool(true));
    if (iteration.next != NULL)
        add_leave(l, iteration.next);
    l->block = outer;
    return iteration.may_be_undefined ? (Partial){value, ir_local(l->arena, iteration.defined)}
                                      : total(value);
}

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
        add_to(l, candidates, map_get(&l->variables, variables.items[i]));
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
