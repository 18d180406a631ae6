/* Patterns as tests, and variables that stand for the parts that they match. A pattern that can
 * match in several ways is a loop over them. */
#include "compiler/lower/lowering.h"

static void match_part(Matcher *m, const Match *match, const IrExpr *subject);

static void require(Matcher *m, const IrExpr *test) {
    m->test = ir_and(m->l->arena, m->test, test);
}

/* Statements may count on all that has been required so far. */
static void flush(Matcher *m) {
    open_if(m->l, m->test);
    m->test = ir_bool(true);
}

static const IrExpr *kept(Matcher *m, const IrExpr *expr) {
    flush(m);
    return remember(m->l, NULL, expr);
}

static void match_fields(Matcher *m, const Match *match, const IrExpr *subject) {
    const Symbol *constructor = match->kind == MATCH_CONSTRUCTOR ? match->constructor : NULL;
    if (constructor != NULL)
        require(m, has_shape(m->l, subject, lower_shape(m->l, constructor)));
    EACH (i, match->parts)
        match_part(m, match->parts.items[i],
                   lower_argument(m->l, subject, constructor, i, match->parts.items[i]->type));
}

/* A sequence without so many items at each end. It is built only if a pattern needs it whole. */
typedef struct {
    const IrExpr *seq, *front, *back;
    bool fits; /* it is known to have the pattern's length */
} Window;

static const IrExpr *plus(Matcher *m, const IrExpr *a, const IrExpr *b) {
    return ir_is_truth(a, false) ? b : ir_op(m->l->arena, IR_ADD_SAFE, &ir_type_int, a, b);
}

static const IrExpr *minus(Matcher *m, const IrExpr *a, const IrExpr *b) {
    return ir_op(m->l->arena, IR_SUBTRACT_SAFE, &ir_type_int, a, b);
}

/* The length that the pattern asks for, or -1. */
static int64_t fixed_length(const Match *match) {
    if (match->kind != MATCH_CONCAT)
        return match->kind == MATCH_SEQ ? (int64_t)match->parts.count : -1;
    int64_t left = fixed_length(match->parts.items[0]), right = fixed_length(match->parts.items[1]);
    return left < 0 || right < 0 ? -1 : left + right;
}

static void require_length(Matcher *m, Window window, IrOp comparison, int64_t length) {
    Arena *arena = m->l->arena;
    if (!window.fits)
        require(m, ir_test(arena, comparison, collection_size(m->l, window.seq),
                           plus(m, plus(m, window.front, window.back), ir_int(arena, length))));
}

static void match_window(Matcher *m, const Match *match, Window window);

static void match_concatenation(Matcher *m, const Match *match, Window window) {
    Lowering *l = m->l;
    int64_t before = fixed_length(match->parts.items[0]),
            after = fixed_length(match->parts.items[1]);
    const IrExpr *length =
        minus(m, minus(m, collection_size(l, window.seq), window.front), window.back);
    const IrExpr *left = ir_int(l->arena, before), *right = ir_int(l->arena, after);
    if (before >= 0 || after >= 0) {
        require_length(m, window, before >= 0 && after >= 0 ? IR_EQ : IR_GE,
                       (before > 0 ? before : 0) + (after > 0 ? after : 0));
    } else {
        length = kept(m, length);
        const IrExpr *attempt = open_range(l, "attempt", ir_int(l->arena, 0), length, m->go_on);
        left =
            remember(l, "split", ir_op(l->arena, IR_SPLIT_POINT, &ir_type_count, length, attempt));
    }
    if (after < 0)
        right = minus(m, length, left);
    else if (before < 0)
        left = minus(m, length, right);
    match_window(m, match->parts.items[0],
                 (Window){window.seq, window.front, plus(m, window.back, right), before >= 0});
    match_window(m, match->parts.items[1],
                 (Window){window.seq, plus(m, window.front, left), window.back, after >= 0});
}

static void match_window(Matcher *m, const Match *match, Window window) {
    Lowering *l = m->l;
    if (match->kind == MATCH_CONCAT) {
        match_concatenation(m, match, window);
        return;
    }
    if (match->kind != MATCH_SEQ && match->kind != MATCH_PREFIX) {
        IrExprs operands = ir_list(l->arena, window.seq, window.front, window.back);
        match_part(m, match,
                   ir_make(l->arena, (IrExpr){IR_TRIM, window.seq->type, .operands = operands}));
        return;
    }
    size_t items = match->parts.count - (match->kind == MATCH_PREFIX);
    require_length(m, window, match->kind == MATCH_SEQ ? IR_EQ : IR_GE, (int64_t)items);
    for (size_t i = 0; i < items; i++) {
        const Match *part = match->parts.items[i];
        const IrExpr *index = plus(m, window.front, ir_int(l->arena, (int64_t)i + 1));
        match_part(m, part, collection_item(l, window.seq, index, lower_type(l, part->type)));
    }
    window.front = plus(m, window.front, ir_int(l->arena, (int64_t)items));
    if (match->kind == MATCH_PREFIX)
        match_window(m, LAST(match->parts), window);
}

static void match_at_least(Matcher *m, const Match *match, const IrExpr *subject) {
    Arena *arena = m->l->arena;
    const IrExpr *least = ir_int(arena, match->term->integer);
    /* The subtraction is evaluated only where the test has passed. */
    IrExpr passed = *subject;
    int64_t high = subject->type->high > least->integer ? subject->type->high : least->integer;
    passed.type = ir_range(arena, least->integer, high);
    require(m, ir_test(arena, IR_GE, subject, least));
    match_part(m, match->parts.items[0],
               minus(m, arena_copy(arena, &passed, sizeof passed), least));
}

static void match_test(Matcher *m, const Match *match, const IrExpr *subject) {
    Lowering *l = m->l;
    bind_to(l, match->variable, subject);
    IrBlock first = {0};
    IrBlock *outer = enter_block(l, &first);
    const IrExpr *test = lower_test(l, match->term, true);
    l->block = outer;
    if (first.count > 0)
        flush(m);
    ir_splice(l->arena, l->block, first);
    require(m, test);
    EACH (i, match->parts)
        match_part(m, match->parts.items[i], subject);
}

/* Opens a loop over the entries of a set or a map, or just takes its first. Returns the key. */
static const IrExpr *pick_entry(Matcher *m, Match *const *parts, const IrExpr *collection,
                                bool is_free, Span span) {
    Lowering *l = m->l;
    bool is_map = collection->type->kind == IR_TYPE_MAP;
    const IrType *type = lower_type(l, parts[0]->type);
    const IrExpr *key = NULL, *image = NULL;
    flush(m);
    if (is_free) {
        key = remember(l, NULL, collection_item(l, collection, ir_int(l->arena, 1), type));
        if (is_map)
            image = remember(l, NULL,
                             ir_checked_op(l->arena, IR_LOOKUP, &ir_type_any, collection,
                                           ir_box(l->arena, key),
                                           site_at(l, IR_FAULT_UNDEFINED, span, NULL)));
    } else {
        IrStmt *loop = open_loop(l, IR_FOR_EACH, ir_list(l->arena, collection, m->go_on, NULL));
        key = loop_variable(l, loop, NULL, type);
        image = is_map ? loop_variable(l, loop, NULL, &ir_type_any) : NULL;
    }
    match_part(m, parts[0], key);
    if (is_map)
        match_part(m, parts[1], represent(l, image, lower_type(l, parts[1]->type)));
    return key;
}

static void match_picks(Matcher *m, const Match *match, const IrExpr *subject) {
    Lowering *l = m->l;
    size_t width = match->type->kind == TYPE_MAP ? 2 : 1, count = (match->parts.count - 1) / width;
    const Match *rest = LAST(match->parts);
    bool is_exact = rest->kind == MATCH_SEQ,
         is_free = m->takes_first && (is_exact || rest->kind == MATCH_ANY);
    for (size_t i = 0; i + 1 < match->parts.count; i++)
        is_free &= match->parts.items[i]->kind == MATCH_ANY;
    require(m, ir_test(l->arena, is_exact ? IR_EQ : IR_GE, collection_size(l, subject),
                       ir_int(l->arena, (int64_t)count)));
    for (size_t i = 0; i < count; i++) {
        subject = kept(m, subject);
        const IrExpr *key =
            pick_entry(m, &match->parts.items[i * width], subject, is_free, match->span);
        subject = ir_op(l->arena, IR_REMOVE, subject->type, subject, ir_box(l->arena, key));
    }
    if (!is_exact)
        match_part(m, rest, subject);
}

static void match_split(Matcher *m, const Match *match, const IrExpr *subject) {
    Lowering *l = m->l;
    const IrExpr *attempt = ir_int(l->arena, 0);
    if (!m->takes_first || match->parts.items[0]->kind != MATCH_ANY ||
        match->parts.items[1]->kind != MATCH_ANY) {
        const IrExpr *last =
            kept(m, ir_op(l->arena, IR_LAST_SPLIT, ir_range(l->arena, 0, INT64_C(1) << 62),
                          collection_size(l, subject), NULL));
        attempt = open_range(l, "attempt", attempt, last, m->go_on);
    }
    EACH (i, match->parts) {
        IrExprs operands = ir_list(l->arena, subject, attempt, ir_bool(i == 0));
        match_part(m, match->parts.items[i],
                   ir_make(l->arena, (IrExpr){IR_SPLIT, subject->type, .operands = operands}));
    }
}

static void match_part(Matcher *m, const Match *match, const IrExpr *subject) {
    Lowering *l = m->l;
    const IrExpr *none = ir_int(l->arena, 0);
    if (match->kind != MATCH_ANY && ir_is_fresh(subject) &&
        (match->kind != MATCH_TUPLE || subject->op != IR_TUPLE))
        subject = kept(m, subject);
    switch (match->kind) {
    case MATCH_ANY:
        if (match->variable != NULL)
            bind_to(l, match->variable, subject);
        break;
    case MATCH_EQUAL:
        require(m, lower_equality(l, subject, lower_operand(l, match->term).expr));
        break;
    case MATCH_CONSTRUCTOR:
    case MATCH_TUPLE:
        match_fields(m, match, subject);
        break;
    case MATCH_AT_LEAST:
        match_at_least(m, match, subject);
        break;
    case MATCH_SEQ:
    case MATCH_PREFIX:
    case MATCH_CONCAT:
        match_window(m, match, (Window){subject, none, none, false});
        break;
    case MATCH_TYPE:
        require(m, is_of_type(l, subject, match->type, match->parts.items[0]->type, match->span));
        match_part(m, match->parts.items[0],
                   represent(l, subject, lower_type(l, match->parts.items[0]->type)));
        break;
    case MATCH_TEST:
    case MATCH_REPEAT:
        match_test(m, match, subject);
        break;
    case MATCH_PICK:
        match_picks(m, match, subject);
        break;
    case MATCH_SPLIT:
        match_split(m, match, subject);
        break;
    }
}

static bool repeats(Matches patterns) {
    EACH (i, patterns)
        if (patterns.items[i]->kind == MATCH_REPEAT || repeats(patterns.items[i]->parts))
            return true;
    return false;
}

void match_patterns(Matcher *m, Matches patterns, IrExprs subjects) {
    m->takes_first &= !repeats(patterns);
    EACH (i, patterns)
        match_part(m, patterns.items[i], subjects.items[i]);
}

const IrExpr *lower_patterns(Lowering *l, Matches patterns, IrExprs subjects) {
    Matcher m = {l, ir_bool(true), .go_on = ir_bool(true)};
    match_patterns(&m, patterns, subjects);
    return m.test;
}

void enter_match(Matcher *m, Matches patterns) {
    flush(m);
    name_pattern_variables(m->l, patterns);
}

void add_pattern_variables(Arena *arena, Variables *variables, const Match *match) {
    if (match->kind == MATCH_ANY && match->variable != NULL)
        PUSH(arena, *variables, match->variable);
    EACH (i, match->parts)
        add_pattern_variables(arena, variables, match->parts.items[i]);
}

void name_pattern_variables(Lowering *l, Matches patterns) {
    Variables variables = {0};
    EACH (i, patterns)
        add_pattern_variables(l->arena, &variables, patterns.items[i]);
    EACH (i, variables) {
        const Variable *variable = variables.items[i];
        const IrExpr *value = map_get(&l->variables, variable);
        /* A library builds no tuple for a failure, since that shows no values. */
        if (!l->options->library || value->op != IR_TUPLE)
            bind_to(l, variable, remember(l, variable->word.name, value));
    }
}
