/* Patterns as one test, and variables that stand for the parts that they match. */
#include "compiler/lower/lowering.h"

static const IrExpr *lower_match(Lowering *l, const Match *match, const IrExpr *subject);

static const IrExpr *match_constructor(Lowering *l, const Match *match, const IrExpr *subject) {
    const IrExpr *test = has_shape(l, subject, lower_shape(l, match->constructor));
    EACH (i, match->parts) {
        const Match *part = match->parts.items[i];
        test = ir_and(l->arena, test, lower_match(l, part, lower_field(l, subject, i, part->type)));
    }
    return test;
}

/* Matches the items from `skipped` on. The rest of a sequence is built only if it is named. */
static const IrExpr *match_seq(Lowering *l, const Match *match, const IrExpr *subject,
                               int64_t skipped) {
    if (match->kind != MATCH_SEQ && match->kind != MATCH_PREFIX)
        return lower_match(l, match, trimmed(l, subject, skipped, 0));
    size_t items = match->parts.count - (match->kind == MATCH_PREFIX);
    const IrExpr *test =
        ir_test(l->arena, match->kind == MATCH_SEQ ? IR_EQ : IR_GE, collection_size(l, subject),
                ir_int(l->arena, skipped + (int64_t)items));
    for (size_t i = 0; i < items; i++) {
        const Match *part = match->parts.items[i];
        const IrExpr *item =
            collection_item(l, subject, ir_int(l->arena, ++skipped), lower_type(l, part->type));
        test = ir_and(l->arena, test, lower_match(l, part, item));
    }
    if (match->kind == MATCH_SEQ)
        return test;
    return ir_and(l->arena, test, match_seq(l, LAST(match->parts), subject, skipped));
}

static const IrExpr *match_at_least(Lowering *l, const Match *match, const IrExpr *subject) {
    const IrExpr *least = ir_int(l->arena, match->term->integer);
    /* The subtraction is evaluated only where the test has passed. */
    IrExpr passed = *subject;
    int64_t high = subject->type->high > least->integer ? subject->type->high : least->integer;
    passed.type = ir_range(l->arena, least->integer, high);
    const IrExpr *excess = ir_op(l->arena, IR_SUBTRACT_SAFE, &ir_type_int,
                                 arena_copy(l->arena, &passed, sizeof passed), least);
    return ir_and(l->arena, ir_test(l->arena, IR_GE, subject, least),
                  lower_match(l, match->parts.items[0], excess));
}

static const IrExpr *lower_match(Lowering *l, const Match *match, const IrExpr *subject) {
    switch (match->kind) {
    case MATCH_ANY:
        if (match->variable != NULL)
            bind_to(l, match->variable, subject);
        break;
    case MATCH_EQUAL:
        return lower_equality(l, subject, lower_operand(l, match->term).expr);
    case MATCH_CONSTRUCTOR:
        return match_constructor(l, match, subject);
    case MATCH_AT_LEAST:
        return match_at_least(l, match, subject);
    case MATCH_SEQ:
    case MATCH_PREFIX:
        return match_seq(l, match, subject, 0);
    }
    return ir_bool(true);
}

const IrExpr *lower_patterns(Lowering *l, Matches patterns, IrExprs subjects) {
    const IrExpr *test = ir_bool(true);
    EACH (i, patterns)
        test = ir_and(l->arena, test, lower_match(l, patterns.items[i], subjects.items[i]));
    return test;
}

void name_pattern_variables(Lowering *l, Matches patterns) {
    EACH (i, patterns) {
        const Variable *variable = patterns.items[i]->variable;
        if (variable != NULL)
            bind_to(l, variable,
                    remember(l, variable->word.name, map_get(&l->variables, variable)));
        name_pattern_variables(l, patterns.items[i]->parts);
    }
}
