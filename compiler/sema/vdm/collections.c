/* The operators on sets, sequences and maps. Where typed ASMs have the same operation under another
 * name, the term is theirs. */
#include "compiler/sema/vdm/vdm.h"

static const Type *set_of(Checker *c, const Type *element, bool is_nonempty) {
    return type_of_elements(c->arena, TYPE_SET, element, is_nonempty);
}

static const Type *possibly_empty(Checker *c, const Type *type) {
    return type->is_nonempty ? type_of_elements(c->arena, type->kind, type->element, false) : type;
}

static const Type *joined(Checker *c, const Type *a, const Type *b) {
    const Type *element = type_unite(c->arena, a->element, b->element);
    if (a->kind == TYPE_MAP)
        return type_map(c->arena, element, type_unite(c->arena, a->range, b->range), false);
    return type_of_elements(c->arena, a->kind, element, a->is_nonempty || b->is_nonempty);
}

Term *check_enumeration(Checker *c, const Expr *expr) {
    Term *term = operation_term(c, expr->op, &type_unknown, expr->span, NULL, NULL);
    const Type *united[2] = {&type_nothing, &type_nothing};
    Types parts = {0};
    EACH (i, expr->parts) {
        Term *part = check_term(c, expr->parts.items[i], NULL);
        const Type **type = &united[expr->op == OP_MAP && i % 2 == 1];
        *type = type_unite(c->arena, *type, part->type);
        PUSH(c->arena, term->arguments, part);
        PUSH(c->arena, parts, part->type);
    }
    if (united[0]->kind == TYPE_UNKNOWN || united[1]->kind == TYPE_UNKNOWN)
        return term;
    term->type = expr->op == OP_TUPLE ? type_of_parts(c->arena, TYPE_PRODUCT, parts)
                 : expr->op == OP_MAP
                     ? type_map(c->arena, united[0], united[1], parts.count <= 2)
                     : type_of_elements(c->arena, expr->op == OP_SET ? TYPE_SET : TYPE_SEQ,
                                        united[0], parts.count > 0);
    return distinct(c, term);
}

Term *check_subsequence(Checker *c, const Expr *expr) {
    Term *seq = expect_kind(c, check_term(c, expr->parts.items[0], NULL), &any_seq,
                            "what a subsequence is taken from");
    Term *term =
        operation_term(c, OP_SUBSEQUENCE, possibly_empty(c, seq->type), expr->span, seq, NULL);
    for (size_t i = 1; i < 3; i++) {
        Term *bound = expect_kind(c, check_term(c, expr->parts.items[i], NULL), &type_number,
                                  "a bound of a subsequence");
        PUSH(c->arena, term->arguments, rounded(c, bound, i == 1));
    }
    return term;
}

static bool never_meet(const Checker *c, const Type *a, const Type *b) {
    return !c->setting->is_instance && !may_be(c, a, b) && !may_be(c, b, a);
}

/* The operation on `a` and `b`, once the elements or keys of one have been aligned with the other.
 */
static Term *on_aligned(Checker *c, Operator op, const Type *type, Span span, Term *a, Term *b,
                        bool aligns_left) {
    Variables lets = {0};
    bool is_element = op == OP_IN;
    if (has_equality(c, b->type->element) ||
        has_equality(c, is_element ? a->type : a->type->element)) {
        a = hold(c, &lets, a);
        b = hold(c, &lets, b);
        a = aligns_left ? aligned(c, a, is_element, b) : a;
        b = aligns_left ? b : aligned(c, b, false, a);
    }
    return close_lets(c, lets, operation_term(c, op, type, span, a, b));
}

Term *type_membership(Checker *c, const Expr *expr, Term *a, Term *b) {
    if (never_meet(c, a->type, b->type->element))
        return misfit(c, expr->span, "%s is never in a %s", a->type->name, b->type->name);
    Term *has = on_aligned(c, OP_IN, &vdm_bool, expr->span, a, b, true);
    return expr->op == OP_IN ? has : operation_term(c, OP_NOT, &vdm_bool, expr->span, has, NULL);
}

Term *type_set_algebra(Checker *c, const Expr *expr, Term *a, Term *b) {
    Operator op = expr->op;
    if (op == OP_UNION)
        return on_aligned(c, OP_ADD, joined(c, a->type, b->type), expr->span, a, b, false);
    if (never_meet(c, a->type->element, b->type->element))
        return misfit(c, expr->span, "'%s' is given a %s and a %s, which have nothing in common",
                      operator_spelling(op), a->type->name, b->type->name);
    if (op == OP_SUBSET || op == OP_PROPER_SUBSET)
        return on_aligned(c, op == OP_SUBSET ? OP_LE : OP_LT, &vdm_bool, expr->span, a, b, true);
    return on_aligned(c, op == OP_DIFFERENCE ? OP_SUBTRACT : OP_MULTIPLY,
                      possibly_empty(c, a->type), expr->span, a, b, false);
}

Term *type_count(Checker *c, const Expr *expr, Term *a, Term *b) {
    (void)b;
    if (expr->op == OP_POWER_SET)
        return operation_term(c, OP_POWER_SET, set_of(c, possibly_empty(c, a->type), true),
                              expr->span, a, NULL);
    Term *size = operation_term(c, OP_SIZE, &vdm_nat, expr->span, a, NULL);
    if (expr->op != OP_INDS)
        return size;
    return operation_term(c, OP_RANGE, set_of(c, &vdm_nat1, a->type->is_nonempty), expr->span,
                          integer_term(c, &vdm_nat1, expr->span, 1), size);
}

Term *type_distributed(Checker *c, const Expr *expr, Term *a, Term *b) {
    (void)b;
    Operator op = expr->op;
    const Type *sample = op == OP_CONC ? &any_seq : op == OP_MERGE ? &any_map : &any_set;
    const Type *part = view_of(c, a->type->element, sample);
    if (a->type->element->kind == TYPE_NOTHING)
        part = op == OP_MERGE ? type_map(c->arena, &type_nothing, &type_nothing, true)
                              : type_of_elements(c->arena, sample->kind, &type_nothing, false);
    if (op == OP_MERGE && a->kind == TERM_OPERATION && a->arguments.count == 0)
        return misfit(c, a->span, "'merge' is given no maps; the empty map is {|->}");
    if (part == NULL)
        return misfit(c, a->span, "each element of the operand of '%s' must be %s, but this is %s",
                      operator_spelling(op), family_name(sample), a->type->name);
    a = convert(c, a, type_of_elements(c->arena, a->type->kind, part, false),
                operand_role(c, expr, 0));
    if (op == OP_DINTER && has_equality(c, part->element))
        return call_prelude(c, "common", (const Type *[]){part->element, NULL}, expr->span, a,
                            NULL);
    const Type *type = op == OP_MERGE ? joined(c, part, part) : possibly_empty(c, part);
    return distinct(c, operation_term(c, op, type, expr->span, a, NULL));
}

Term *type_sequence_part(Checker *c, const Expr *expr, Term *a, Term *b) {
    (void)b;
    const Type *seq = a->type;
    if (expr->op == OP_ELEMS)
        return distinct(c, operation_term(c, OP_ELEMS, set_of(c, seq->element, seq->is_nonempty),
                                          expr->span, a, NULL));
    const Type *type = expr->op == OP_HD   ? seq->element
                       : expr->op == OP_TL ? possibly_empty(c, seq)
                                           : seq;
    return operation_term(c, expr->op, type, expr->span, a, NULL);
}

Term *type_concatenation(Checker *c, const Expr *expr, Term *a, Term *b) {
    return operation_term(c, OP_ADD, joined(c, a->type, b->type), expr->span, a, b);
}

Term *type_map_part(Checker *c, const Expr *expr, Term *a, Term *b) {
    (void)b;
    const Type *map = a->type;
    const Type *type = expr->op == OP_INVERSE
                           ? type_map(c->arena, map->range, map->element, true)
                           : set_of(c, expr->op == OP_DOM ? map->element : map->range, false);
    Term *term = operation_term(c, expr->op, type, expr->span, a, NULL);
    return expr->op == OP_DOM ? term : distinct(c, term);
}

Term *type_map_union(Checker *c, const Expr *expr, Term *a, Term *b) {
    return on_aligned(c, expr->op, joined(c, a->type, b->type), expr->span, a, b, false);
}

typedef struct {
    const Expr *expr;
    Term *right;
} Pending;

static Term *override_view(Checker *c, Term *left, void *context) {
    const Pending *p = context;
    if (left->type->kind == TYPE_MAP)
        return type_map_union(c, p->expr, left, p->right);
    const Type *element = type_unite(c->arena, left->type->element, p->right->type->range);
    return operation_term(c, OP_OVERRIDE,
                          type_of_elements(c->arena, TYPE_SEQ, element, left->type->is_nonempty),
                          p->expr->span, left, p->right);
}

/* As in VDMJ, a union on the right is left for the run to refuse. */
Term *type_override(Checker *c, const Expr *expr, Term *a, Term *b) {
    const Type *samples[] = {&any_map, &any_seq};
    bool is_left_open = b->type->kind == TYPE_UNION && view_of(c, b->type, &any_map) == NULL;
    b = (is_left_open ? convert : expect_kind)(c, b, &any_map, operand_role(c, expr, 1));
    if (is_invalid(b))
        return b;
    Types views = views_of(c, a->type, (Types){samples, COUNT_OF(samples)});
    if (views.count == 0)
        return misfit(c, a->span, "'++' changes a map or a sequence, but this is %s",
                      a->type->name);
    if (views.items[0]->kind == TYPE_SEQ && never_meet(c, b->type->element, &vdm_nat1))
        return misfit(c, b->span, "'++' changes a sequence at its indexes, but these keys are %s",
                      b->type->element->name);
    Variables lets = {0};
    Pending p = {expr, views.count > 1 ? hold(c, &lets, b) : b};
    return close_lets(c, lets, dispatch(c, a, views, operand_role(c, expr, 0), override_view, &p));
}

Term *type_restriction(Checker *c, const Expr *expr, Term *a, Term *b) {
    bool by_keys = expr->op == OP_DOM_TO || expr->op == OP_DOM_BY;
    const Type *map = (by_keys ? b : a)->type, *set = (by_keys ? a : b)->type;
    const Type *compared = by_keys ? map->element : map->range;
    if (never_meet(c, set->element, compared))
        return misfit(c, expr->span, "the %s of this map are %s, but '%s' is given a %s",
                      by_keys ? "keys" : "values", compared->name, operator_spelling(expr->op),
                      set->name);
    if (by_keys)
        return on_aligned(c, expr->op, map, expr->span, a, b, true);
    if (!has_equality(c, compared))
        return operation_term(c, expr->op, map, expr->span, a, b);
    Variables lets = {0};
    a = hold(c, &lets, a);
    Term *values = operation_term(c, OP_RNG, set_of(c, compared, false), a->span, a, NULL);
    b = call_prelude(c, "equal_ones", (const Type *[]){compared, NULL}, expr->span, values, b);
    return close_lets(c, lets, operation_term(c, expr->op, map, expr->span, a, b));
}

static Term *compose_view(Checker *c, Term *outer, void *context) {
    const Pending *p = context;
    const Type *type = outer->type;
    bool is_map = type->kind == TYPE_MAP;
    const Type *sample = is_map ? &any_map : type_of_any_parts(c->arena, TYPE_FUNCTION, 2);
    if (view_of(c, p->right->type, sample) == NULL &&
        type_bare(p->right->type)->kind == TYPE_FUNCTION)
        return misfit(c, p->right->span, "'comp' needs functions of one argument, but this is %s",
                      p->right->type->name);
    Term *inner = expect_kind(c, p->right, sample, operand_role(c, p->expr, 1));
    if (is_invalid(inner))
        return inner;
    const Type *middle = is_map ? type->element : type->parts.items[0];
    const Type *given = is_map ? inner->type->range : LAST(inner->type->parts);
    if (never_meet(c, given, middle))
        return misfit(c, p->expr->span,
                      "the right operand of 'comp' gives %s, but the left takes %s", given->name,
                      middle->name);
    const Type *types[] = {is_map ? inner->type->element : inner->type->parts.items[0], middle,
                           is_map ? type->range : LAST(type->parts)};
    if (is_map && !has_equality(c, middle))
        return operation_term(c, OP_COMPOSE, type_map(c->arena, types[0], types[2], false),
                              p->expr->span, outer, inner);
    return call_prelude(c, is_map ? "map_composition" : "composition", types, p->expr->span, outer,
                        inner);
}

Term *type_composition(Checker *c, const Expr *expr, Term *a, Term *b) {
    const Type *samples[] = {&any_map, type_of_any_parts(c->arena, TYPE_FUNCTION, 2)};
    Types views = views_of(c, a->type, (Types){samples, COUNT_OF(samples)});
    if (views.count == 0)
        return misfit(c, a->span,
                      "'comp' applies to maps or to functions of one argument, not to %s",
                      a->type->name);
    if (views.count > 1 && views_of(c, b->type, (Types){samples, 2}).count == 1)
        views = (Types){views.items + (view_of(c, b->type, &any_map) == NULL), 1};
    Variables lets = {0};
    Pending p = {expr, views.count > 1 ? hold(c, &lets, b) : b};
    return close_lets(c, lets, dispatch(c, a, views, operand_role(c, expr, 0), compose_view, &p));
}
