/* A plan as loops and tests. In a draw, each loop starts at a random place, and the runtime says
 * how many turns it may take. */
#include "compiler/lower/disco/world.h"

static bool is_drawn(const Searching *how) {
    return how->kind != PLAN_ALL && how->kind != PLAN_EXPLAIN;
}

static const IrExpr *integer_op(WorldLowering *w, IrOp op, const IrType *type, IrExprs operands) {
    return ir_make(w->arena, (IrExpr){op, type, .operands = operands});
}

static const IrExpr *as_integer(WorldLowering *w, const IrExpr *value) {
    return value->type->kind == IR_TYPE_INT ? value
                                            : ir_op(w->arena, IR_CAST, &ir_type_int, value, NULL);
}

static const IrExpr *as_type(WorldLowering *w, const IrExpr *integer, const Type *type) {
    const IrType *lowered = lower_type(w->l, type);
    if (lowered->kind == IR_TYPE_INT)
        return integer;
    return ir_op(w->arena, IR_CAST, lowered, integer, NULL);
}

static const IrExpr *open_integers(WorldLowering *w, const char *name, const IrExpr *low,
                                   const IrExpr *high, const Searching *how) {
    Lowering *l = w->l;
    low = remember(l, NULL, low);
    high = remember(l, NULL, high);
    if (!is_drawn(how))
        return open_range(l, name, low, high, how->go_on);
    IrExprs ends = ir_list(w->arena, low, high, NULL);
    const IrExpr *turns = remember(l, "turns", integer_op(w, IR_TURNS, &ir_type_count, ends));
    const IrExpr *first =
        how->kind == PLAN_VIEW
            ? low
            : remember(l, "first", integer_op(w, IR_FIRST_TURN, &ir_type_int, ends));
    IrExprs operands = ir_list(w->arena, low, high, first);
    const IrExpr *turn = open_range(l, "turn", ir_int(w->arena, 1), turns, how->go_on);
    PUSH(w->arena, operands, turn);
    int64_t least = low->type->low, greatest = high->type->high;
    const IrType *type = ir_range(w->arena, least, greatest < least ? least : greatest);
    return remember(l, name, integer_op(w, IR_ROTATE, type, operands));
}

static const IrExpr *index_of(WorldLowering *w, const Symbol *column) {
    const IrExpr *number = map_get(&w->indexes, column);
    if (number != NULL)
        return number;
    number = ir_int(w->arena, (int64_t)w->ir->indexes.count);
    IrLocation *location = location_of(w->l, column);
    PUSH(w->arena, w->ir->indexes, location);
    map_put(w->arena, &w->indexes, column, number);
    return number;
}

/* Opens a loop over the objects that have `target` in the column. */
static const IrExpr *open_referrers(WorldLowering *w, const char *name, const Symbol *column,
                                    const IrExpr *target, const Searching *how) {
    IrExprs operands = ir_list(w->arena, index_of(w, column), remember(w->l, NULL, target), NULL);
    const IrExpr *count = integer_op(w, IR_REFERRER_COUNT, &ir_type_count, operands);
    const IrExpr *place = open_integers(w, "place", ir_int(w->arena, 1), count, how);
    operands = ir_list(w->arena, operands.items[0], operands.items[1], place);
    return remember(
        w->l, name,
        integer_op(w, IR_REFERRER, lower_type(w->l, column->parameters.items[0]), operands));
}

static const IrExpr *given_value(WorldLowering *w, const Unknown *unknown) {
    return ir_unbox(w->arena, unknown->given, lower_type(w->l, unknown->variable->type));
}

static const IrExpr *is_given(WorldLowering *w, const Unknown *unknown) {
    return ir_test(w->arena, IR_IS_DEFINED, unknown->given, NULL);
}

/* What a command has fixed the unknown as, if it has; otherwise `value`. */
static const IrExpr *unless_given(WorldLowering *w, const Unknown *unknown, const IrExpr *value) {
    if (unknown->given == NULL)
        return value;
    return ir_cond(w->arena, is_given(w, unknown), as_integer(w, given_value(w, unknown)), value);
}

bool is_countable(const Type *type) {
    return type->kind == TYPE_CLASS || type->kind == TYPE_BOOL || type->kind == TYPE_ENUM ||
           type->kind == TYPE_INT;
}

/* The first and the last value to try of such a type. */
static void ends_of_type(WorldLowering *w, const Type *type, const IrExpr *ends[2]) {
    const DiscoClass *class_of = class_of_type(type);
    ends[0] = ir_int(w->arena, class_of != NULL ? 0 : type->low);
    ends[1] = class_of != NULL
                  ? ir_make(w->arena, (IrExpr){IR_LAST_OBJECT,
                                               ir_range(w->arena, 0, lower_type(w->l, type)->high),
                                               .pool = pool_of_class(w, class_of)})
                  : ir_int(w->arena, type->high);
    for (int end = 0; type->kind == TYPE_INT && end < 2; end++)
        ends[end] = ir_op(w->arena, IR_FINITE_END, &ir_type_int, ends[end], ir_bool(end == 1));
}

/* A field of stuff may be a collection that the guard leaves open. Those of a few elements are
 * tried, each once. */
static const IrExpr *open_collections(WorldLowering *w, const Unknown *unknown,
                                      const Searching *how) {
    enum { MOST_ELEMENTS = 3 };
    Arena *arena = w->arena;
    const Type *type = unknown->variable->type;
    const IrType *lowered = lower_type(w->l, type);
    const IrExpr *zero = ir_int(arena, 0), *ends[2], *previous = NULL;
    const IrExpr *most = ir_int(arena, MOST_ELEMENTS);
    const IrExpr *size = open_integers(
        w, "size", zero,
        unknown->given != NULL ? ir_cond(arena, is_given(w, unknown), zero, most) : most, how);
    const IrExpr *value = lower_collection(w->l, lowered, (IrExprs){0});
    IrExprs elements = {0};
    ends_of_type(w, type->element, ends);
    for (int64_t count = 1; count <= MOST_ELEMENTS; count++) {
        const IrExpr *is_there = ir_test(arena, IR_GE, size, ir_int(arena, count));
        const IrExpr *element = open_integers(w, "element", ir_cond(arena, is_there, ends[0], zero),
                                              ir_cond(arena, is_there, ends[1], zero), how);
        if (type->kind == TYPE_SET && previous != NULL)
            open_if(w->l, ir_or(arena, ir_not(arena, is_there),
                                ir_test(arena, IR_LT, previous, element)));
        previous = element;
        PUSH(arena, elements, as_type(w, element, type->element));
        IrExprs copy = {
            arena_copy(arena, (void *)elements.items, elements.count * sizeof(IrExpr *)),
            elements.count};
        value = ir_cond(arena, is_there, lower_collection(w->l, lowered, copy), value);
    }
    return value;
}

/* What is neither counted nor drawn can be given by a command, and is otherwise its zero. */
static const IrExpr *open_uncounted(WorldLowering *w, const Unknown *unknown,
                                    const Searching *how) {
    const Variable *variable = unknown->variable;
    const Term *zero = disco_zero(w->arena, variable->type, variable->word.span);
    if (zero == NULL) {
        open_if(w->l, unknown->given != NULL ? is_given(w, unknown) : ir_bool(false));
        return unknown->given != NULL ? remember(w->l, variable->word.name, given_value(w, unknown))
                                      : zero_of(w->l, lower_type(w->l, variable->type));
    }
    const IrExpr *value = type_is_collection(variable->type) &&
                                  is_countable(variable->type->element) &&
                                  w->l->options->explore == NULL
                              ? open_collections(w, unknown, how)
                              : lower_value(w->l, zero);
    if (unknown->given != NULL)
        value = ir_cond(w->arena, is_given(w, unknown), given_value(w, unknown), value);
    return remember(w->l, variable->word.name, value);
}

static const IrExpr *open_all(WorldLowering *w, const Unknown *unknown, const Searching *how) {
    const Variable *variable = unknown->variable;
    const IrExpr *ends[2];
    if (!is_countable(variable->type))
        return open_uncounted(w, unknown, how);
    ends_of_type(w, variable->type, ends);
    const IrExpr *first = variable->is_participant ? ir_int(w->arena, 1) : ends[0];
    const IrExpr *integer = open_integers(w, variable->word.name, unless_given(w, unknown, first),
                                          unless_given(w, unknown, ends[1]), how);
    return as_type(w, integer, variable->type);
}

/* The tightest of the bounds, or the end of the integers to try if there is none or it is infinite.
 */
static Partial lower_bounds(WorldLowering *w, ConstTerms bounds, bool is_upper) {
    Arena *arena = w->arena;
    Partial bound = total(ir_int(arena, is_upper ? INT64_MAX : INT64_MIN));
    EACH (i, bounds) {
        Partial next = pin(w->l, lower_term(w->l, bounds.items[i]));
        bound.defined = ir_and(arena, bound.defined, next.defined);
        bound.expr =
            i == 0 ? next.expr
                   : ir_op(arena, is_upper ? IR_MIN : IR_MAX, &ir_type_int, bound.expr, next.expr);
    }
    if (bounds.count == 0 || w->world->has_infinity)
        bound.expr = ir_op(arena, w->l->options->explore != NULL ? IR_EXPLORED_END : IR_FINITE_END,
                           &ir_type_int, bound.expr, ir_bool(is_upper));
    return bound;
}

/* A value or a range as its two ends, which are 1 and 0 if it does not exist. */
static void lower_ends(WorldLowering *w, const Candidates *candidates, const IrExpr *ends[2]) {
    Arena *arena = w->arena;
    Partial low, high;
    if (candidates->kind == SOURCE_VALUE) {
        low = pin(w->l, lower_term(w->l, candidates->term));
        high = low = (Partial){as_integer(w, low.expr), low.defined};
    } else {
        low = lower_bounds(w, candidates->lows, false);
        high = lower_bounds(w, candidates->highs, true);
    }
    const IrExpr *exists = ir_and(arena, low.defined, high.defined);
    ends[0] = remember(w->l, "low", ir_cond(arena, exists, low.expr, ir_int(arena, 1)));
    ends[1] = remember(w->l, "high", ir_cond(arena, exists, high.expr, ir_int(arena, 0)));
}

/* An explanation goes past the lower bound even if the range is empty, so that it can name the
 * bound that is not met. */
static const IrExpr *widened_end(WorldLowering *w, const IrExpr *ends[2], Span span) {
    Arena *arena = w->arena;
    const IrExpr *low = ir_op(arena, IR_MIN, &ir_type_int, ends[0], ir_int(arena, INT64_MAX - 1));
    const IrExpr *next = ir_checked_op(arena, IR_ADD, &ir_type_int, low, ir_int(arena, 1),
                                       site_at(w->l, IR_FAULT_RANGE, span, NULL));
    return remember(w->l, "high", ir_op(arena, IR_MAX, &ir_type_int, ends[1], next));
}

/* Each value comes once: from the first range that has it. */
static const IrExpr *open_ranges(WorldLowering *w, const Stage *stage, const Searching *how) {
    Arena *arena = w->arena;
    size_t count = stage->choices.count;
    const IrExpr **ends = NEW_ARRAY(arena, const IrExpr *, 2 * count);
    for (size_t i = 0; i < count; i++)
        lower_ends(w, &stage->choices.items[i], &ends[2 * i]);
    if (how->kind == PLAN_EXPLAIN && count == 1 && LAST(stage->choices).kind == SOURCE_RANGE &&
        is_closed(stage->choices) && !w->world->has_infinity)
        ends[1] = widened_end(w, ends, stage->unknown->variable->word.span);
    const IrExpr *which = count > 1 ? open_integers(w, "choice", ir_int(arena, 0),
                                                    ir_int(arena, (int64_t)count - 1), how)
                                    : ir_int(arena, 0);
    const IrExpr *chosen[2] = {ends[2 * count - 2], ends[2 * count - 1]};
    for (size_t i = count - 1; i-- > 0;)
        for (size_t end = 0; end < 2; end++)
            chosen[end] = ir_cond(arena, ir_equal(arena, which, ir_int(arena, (int64_t)i)),
                                  ends[2 * i + end], chosen[end]);
    Name name = stage->unknown->variable->word.name;
    const IrExpr *value = open_integers(w, name, unless_given(w, stage->unknown, chosen[0]),
                                        unless_given(w, stage->unknown, chosen[1]), how);
    for (size_t i = 0; i + 1 < count; i++)
        open_if(w->l,
                ir_not(arena, ir_and(arena, ir_test(arena, IR_GT, which, ir_int(arena, (int64_t)i)),
                                     is_between(w->l, ends[2 * i], value, ends[2 * i + 1]))));
    return as_type(w, value, stage->unknown->variable->type);
}

static const IrExpr *lower_candidate_set(WorldLowering *w, const Candidates *candidates,
                                         const IrType *type, Span span) {
    Lowering *l = w->l;
    const IrExpr *none = lower_collection(l, type, (IrExprs){0}), *ends[2];
    if (candidates->kind == SOURCE_RANGE) {
        lower_ends(w, candidates, ends);
        return remember(l, NULL,
                        ir_checked_op(w->arena, IR_SET_RANGE, type, ends[0], ends[1],
                                      site_at(l, IR_FAULT_RANGE, span, NULL)));
    }
    Partial value = pin(l, lower_term(l, candidates->term));
    const IrExpr *set = candidates->kind == SOURCE_VALUE
                            ? lower_collection(l, type, ir_list(w->arena, value.expr, NULL, NULL))
                        : candidates->term->type->kind == TYPE_SEQ
                            ? ir_op(w->arena, IR_ELEMENTS, type, value.expr, NULL)
                            : value.expr;
    return remember(l, NULL, ir_cond(w->arena, value.defined, set, none));
}

/* The guard may offer an unknown more than its type has, if that is of another notation. */
static const Type *candidate_type(const Type *type) {
    if (type->kind == TYPE_INT || type->kind == TYPE_ENUM)
        return type->kind == TYPE_INT ? &disco_integer : type->nominal->type;
    return type->kind <= TYPE_DATA ? type_bare(type) : type;
}

static const IrExpr *open_set(WorldLowering *w, const Stage *stage, const Searching *how) {
    Lowering *l = w->l;
    const Variable *variable = stage->unknown->variable;
    const IrType *element = lower_type(l, candidate_type(variable->type));
    const IrType *type = NEW(w->arena, IrType, IR_TYPE_SET, "candidates", .element = element);
    const IrExpr *set = NULL;
    EACH (i, stage->choices) {
        const IrExpr *more =
            lower_candidate_set(w, &stage->choices.items[i], type, variable->word.span);
        set = set != NULL ? remember(l, NULL, ir_op(w->arena, IR_UNION, type, set, more)) : more;
    }
    if (how->kind == PLAN_EXPLAIN && stage->unknown->given != NULL) {
        IrExprs given = ir_list(w->arena, given_value(w, stage->unknown), NULL, NULL);
        set = remember(
            l, NULL,
            ir_cond(w->arena, is_given(w, stage->unknown), lower_collection(l, type, given), set));
    }
    if (!is_drawn(how))
        return loop_variable(l, open_loop(l, IR_FOR_EACH, ir_list(w->arena, set, how->go_on, NULL)),
                             variable->word.name, element);
    const IrExpr *place =
        open_integers(w, "place", ir_int(w->arena, 1), collection_size(l, set), how);
    return remember(l, variable->word.name, collection_item(l, set, place, element));
}

static const IrExpr *open_single(WorldLowering *w, const Stage *stage, const Searching *how) {
    const Candidates *candidates = &stage->choices.items[0];
    Name name = stage->unknown->variable->word.name;
    Partial value = split(w->l, lower_term(w->l, candidates->term));
    open_if(w->l, value.defined);
    return candidates->kind == SOURCE_VALUE
               ? remember(w->l, name, value.expr)
               : open_referrers(w, name, candidates->column, value.expr, how);
}

static const IrExpr *open_solutions(WorldLowering *w, const Stage *stage, const Searching *how) {
    Choices choices = stage->choices;
    bool are_ranges = ir_is_discrete(lower_type(w->l, stage->unknown->variable->type));
    if (choices.count == 0)
        return open_all(w, stage->unknown, how);
    if (choices.count == 1 && choices.items[0].kind <= SOURCE_REFERRERS &&
        how->kind != PLAN_EXPLAIN)
        return open_single(w, stage, how);
    EACH (i, choices)
        are_ranges &= choices.items[i].kind != SOURCE_ELEMENTS;
    return (are_ranges ? open_ranges : open_set)(w, stage, how);
}

/* A command that fixes stuff fixes its fields. */
static void give_fields(WorldLowering *w, const Unknown *whole) {
    Arena *arena = w->arena;
    for (size_t i = 0; whole->given != NULL && i < whole->fields.count; i++) {
        const IrExpr *record = given_value(w, whole);
        const IrExpr *has_it =
            ir_and(arena, is_given(w, whole),
                   has_shape(w->l, record, lower_shape(w->l, whole->constructor)));
        const IrExpr *field =
            ir_op(arena, IR_FIELD, &ir_type_any, record, ir_int(arena, (int64_t)i));
        whole->fields.items[i]->given =
            ir_cond(arena, has_it, field, ir_box(arena, ir_undef(arena, &ir_type_int)));
        give_fields(w, whole->fields.items[i]);
    }
}

static const IrExpr *build_stuff(WorldLowering *w, const Unknown *unknown) {
    IrExprs fields = {0};
    EACH (i, unknown->fields)
        PUSH(w->arena, fields, map_get(&w->l->variables, unknown->fields.items[i]->variable));
    const IrExpr *built = lower_record(w->l, unknown->constructor, fields);
    if (unknown->given != NULL)
        built = ir_cond(w->arena, is_given(w, unknown), given_value(w, unknown), built);
    return remember(w->l, unknown->variable->word.name, built);
}

static void open_binding(WorldLowering *w, const Stage *stage, const Searching *how) {
    const Unknown *unknown = stage->unknown;
    if (stage->kind == STAGE_ANCHOR && is_drawn(how))
        return;
    const IrExpr *value =
        stage->kind == STAGE_BUILD ? build_stuff(w, unknown) : open_solutions(w, stage, how);
    bind_to(w->l, unknown->variable, value);
    const Type *type = unknown->variable->type;
    open_if(w->l, type->kind > TYPE_DATA ? meets_foreign_type(w->l, value, type)
                                         : is_of_type(w->l, value, candidate_type(type), type,
                                                      unknown->variable->word.span));
    if (stage->kind == STAGE_SOLVE && unknown->variable->is_participant &&
        LAST(stage->choices).kind != SOURCE_REFERRERS)
        open_if(w->l, is_not_null(w, value));
}

/* Tests that follow one another share an `if`; `*latest` is that of the one before. */
static void open_test(Lowering *l, const Term *term, IrStmt **latest) {
    const IrExpr *test = lower_test(l, term, true);
    if (*latest != NULL && l->block == &(*latest)->body && l->block->count == 0) {
        (*latest)->operands.items[0] = ir_and(l->arena, (*latest)->operands.items[0], test);
    } else if (!ir_is_truth(test, true)) {
        *latest = ir_add(l->arena, l->block, IR_IF, test);
        l->block = &(*latest)->body;
    }
}

void open_stages(WorldLowering *w, Stages stages, const Searching *how) {
    IrStmt *latest = NULL;
    for (size_t i = stages.count; i-- > 0;)
        if (stages.items[i].kind == STAGE_BUILD)
            give_fields(w, stages.items[i].unknown);
    EACH (i, stages) {
        const Stage *stage = &stages.items[i];
        if (how->kind == PLAN_EXPLAIN && stage->kind != STAGE_BUILD)
            note_stage(w, stages, i, how->name);
        EACH (j, stage->watched)
            add_watch(w, stage->watched.items[j]);
        if (stage->kind == STAGE_TEST)
            open_test(w->l, stage->conjunct->term, &latest);
        else
            open_binding(w, stage, how);
    }
}
