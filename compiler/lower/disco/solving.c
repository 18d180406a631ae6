/* What a guard's equalities, memberships and bounds say of one unknown. The answer may allow too
 * much, since every conjunct is tested in the end. */
#include "compiler/lower/disco/world.h"

enum { MOST_CHOICES = 16, DEEPEST_SOLVED = 8 };

typedef struct {
    const Planner *p;
    Arena *arena;
    const Unknown *unknown;
    Risk tolerated;
    int depth;
} Solver;

static bool has_unbound(Unknowns unknowns, const Term *term) {
    EACH (i, unknowns)
        if (!unknowns.items[i]->is_bound && mentions(term, unknowns.items[i]->variable))
            return true;
    return false;
}

bool is_ready(const Planner *p, const Term *term) {
    return !has_unbound(p->unknowns, term);
}

static const Unknown *unknown_of(const Planner *p, const Term *term) {
    term = unguarded(term);
    if (term->kind == TERM_FIELD) {
        const Unknown *whole = unknown_of(p, term->arguments.items[0]);
        return whole != NULL && term->field < whole->fields.count ? whole->fields.items[term->field]
                                                                  : NULL;
    }
    for (size_t i = 0; term->kind == TERM_VARIABLE && i < p->unknowns.count; i++)
        if (p->unknowns.items[i]->variable == term->variable)
            return p->unknowns.items[i];
    return NULL;
}

/* Whether the term can be evaluated now, and in a view, be watched. */
static bool is_usable(const Solver *s, const Term *term) {
    const Planner *p = s->p;
    if (!is_ready(p, term) || risk_of(p->w, term) > s->tolerated)
        return false;
    return p->kind != PLAN_VIEW || add_reads(p->w, &(Reads){0}, term);
}

static Choices only(const Solver *s, Candidates candidates) {
    Choices choices = {0};
    PUSH(s->arena, choices, candidates);
    return choices;
}

static Choices anything(const Solver *s) {
    return s->unknown->variable->type->kind == TYPE_INT
               ? only(s, (Candidates){.kind = SOURCE_RANGE})
               : (Choices){0};
}

static bool is_open(const Candidates *candidates) {
    return candidates->kind == SOURCE_RANGE &&
           (candidates->lows.count == 0 || candidates->highs.count == 0);
}

bool is_closed(Choices choices) {
    EACH (i, choices)
        if (is_open(&choices.items[i]))
            return false;
    return choices.count > 0;
}

static ConstTerms joined(Arena *arena, ConstTerms a, ConstTerms b) {
    ConstTerms both = {0};
    for (size_t i = 0; i < a.count + b.count; i++)
        PUSH(arena, both, i < a.count ? a.items[i] : b.items[i - a.count]);
    return both;
}

static Choices both_of(const Solver *s, Choices a, Choices b) {
    if (a.count == 0 || b.count == 0)
        return a.count > 0 ? a : b;
    bool are_ranges = LAST(a).kind == SOURCE_RANGE && LAST(b).kind == SOURCE_RANGE;
    if (a.count * b.count > MOST_CHOICES || (!are_ranges && is_closed(a) && is_closed(b)))
        return is_closed(b) && (!is_closed(a) || LAST(b).kind < LAST(a).kind) ? b : a;
    Choices pairs = {0};
    EACH (i, a) {
        for (size_t j = 0; j < (a.items[i].kind == SOURCE_RANGE ? b.count : 1); j++) {
            Candidates pair = a.items[i].kind <= b.items[j].kind ? a.items[i] : b.items[j];
            if (pair.kind == SOURCE_RANGE) {
                pair.lows = joined(s->arena, a.items[i].lows, b.items[j].lows);
                pair.highs = joined(s->arena, a.items[i].highs, b.items[j].highs);
            }
            PUSH(s->arena, pairs, pair);
        }
    }
    return pairs;
}

/* The widest kind goes last. */
static Choices either_of(const Solver *s, Choices a, Choices b) {
    if (a.count == 0 || b.count == 0 || a.count + b.count > MOST_CHOICES ||
        LAST(a).kind == SOURCE_REFERRERS || LAST(b).kind == SOURCE_REFERRERS)
        return anything(s);
    Choices all = {0};
    for (SourceKind kind = SOURCE_VALUE; kind <= SOURCE_RANGE; kind++)
        for (size_t i = 0; i < a.count + b.count; i++)
            if ((i < a.count ? a.items[i] : b.items[i - a.count]).kind == kind)
                PUSH(s->arena, all, i < a.count ? a.items[i] : b.items[i - a.count]);
    return all;
}

static Operator mirrored(Operator op) {
    return op == OP_LT   ? OP_GT
           : op == OP_GT ? OP_LT
           : op == OP_LE ? OP_GE
           : op == OP_GE ? OP_LE
                         : op;
}

static Choices choices_in_guard(const Solver *s);

/* `a < b` bounds a by what bounds b, where b is another unknown that is not solved yet. */
static Choices bounded_through(const Solver *s, Operator op, const Term *other) {
    const Unknown *next = unknown_of(s->p, other);
    if (next == NULL || next == s->unknown || next->is_bound || s->depth >= 2 ||
        next->variable->type->kind != TYPE_INT)
        return anything(s);
    Choices far = choices_in_guard(&(Solver){s->p, s->arena, next, RISK_OVERFLOW, s->depth + 1});
    Candidates range = {.kind = SOURCE_RANGE};
    if (far.count == 1 && far.items[0].kind == SOURCE_RANGE) {
        range.lows = op != OP_LT && op != OP_LE ? far.items[0].lows : range.lows;
        range.highs = op != OP_GT && op != OP_GE ? far.items[0].highs : range.highs;
    }
    return only(s, range);
}

/* A union of VDM-SL may equal the unknown and yet be held in another way. */
static bool is_like_unknown(const Solver *s, const Type *type) {
    const Type *own = s->unknown->variable->type;
    return (own->kind < TYPE_ANY && type->kind == own->kind && type->nominal == own->nominal) ||
           own->kind == TYPE_CLASS || own == type;
}

static Choices related_to(const Solver *s, Operator op, const Term *other) {
    if (!is_like_unknown(s, other->type))
        return anything(s);
    if (!is_usable(s, other))
        return s->unknown->variable->type->kind == TYPE_INT ? bounded_through(s, op, other)
                                                            : (Choices){0};
    Candidates candidates = {op == OP_EQ ? SOURCE_VALUE : SOURCE_RANGE, .term = other};
    if (op == OP_LT || op == OP_LE)
        PUSH(s->arena, candidates.highs, other);
    else if (op != OP_EQ)
        PUSH(s->arena, candidates.lows, other);
    return only(s, candidates);
}

static Choices referring_to(const Solver *s, const Term *load, const Term *other) {
    bool is_indexed = load->type->kind == TYPE_CLASS &&
                      (s->p->kind != PLAN_ALL || !has_changing_index(s->p->w, load->symbol));
    return is_indexed && is_usable(s, other)
               ? only(s, (Candidates){SOURCE_REFERRERS, other, .column = load->symbol})
               : (Choices){0};
}

static Choices isolate(const Solver *s, const Term *side, Operator op, const Term *other);

/* `k * a` for a positive k. The quotient is at least as far out as a may be. */
static Choices isolate_factor(const Solver *s, const Term *product, Operator op, Term *other) {
    for (size_t i = 0; i < 2; i++) {
        Term *factor = product->arguments.items[i];
        if (factor->kind == TERM_INT && factor->integer > 0)
            return isolate(s, product->arguments.items[1 - i], op,
                           disco_operation(s->arena, OP_DIV, &disco_integer, other, factor));
    }
    return anything(s);
}

static Choices isolate_magnitude(const Solver *s, const Term *number, Operator op, Term *other) {
    Term *zero = disco_literal(s->arena, &disco_integer, other->span, 0);
    Choices above = isolate(s, number, op, other);
    Choices below = isolate(s, number, mirrored(op),
                            disco_operation(s->arena, OP_SUBTRACT, &disco_integer, zero, other));
    return op == OP_LT || op == OP_LE ? both_of(s, above, below)
           : op == OP_EQ              ? either_of(s, above, below)
                                      : anything(s);
}

/* What `side op other` says of the unknown, which is somewhere in `side`. */
static Choices isolate(const Solver *s, const Term *side, Operator op, const Term *other) {
    side = unguarded(side);
    if (unknown_of(s->p, side) == s->unknown)
        return related_to(s, op, other);
    if (side->kind == TERM_LOAD && op == OP_EQ &&
        unknown_of(s->p, side->arguments.items[0]) == s->unknown)
        return referring_to(s, side, other);
    bool is_integer = side->kind == TERM_OPERATION && side->type->kind == TYPE_INT &&
                      other->type->kind == TYPE_INT;
    if (is_integer && side->op == OP_MULTIPLY)
        return isolate_factor(s, side, op, (Term *)other);
    if (is_integer && side->op == OP_ABS)
        return isolate_magnitude(s, side->arguments.items[0], op, (Term *)other);
    bool adds = side->kind == TERM_OPERATION && (side->op == OP_ADD || side->op == OP_EXTENDED_ADD);
    bool subtracts = side->kind == TERM_OPERATION &&
                     (side->op == OP_SUBTRACT || side->op == OP_EXTENDED_SUBTRACT);
    if (side->type->kind != TYPE_INT || (!adds && !subtracts))
        return anything(s);
    bool is_extended = side->op >= OP_EXTENDED_ADD;
    Operator plus = is_extended ? OP_EXTENDED_ADD : OP_ADD;
    Operator minus = is_extended ? OP_EXTENDED_SUBTRACT : OP_SUBTRACT;
    Term *a = side->arguments.items[0], *b = side->arguments.items[1], *rest = (Term *)other;
    if (is_ready(s->p, b))
        return isolate(s, a, op,
                       disco_operation(s->arena, adds ? minus : plus, side->type, rest, b));
    if (!is_ready(s->p, a))
        return anything(s);
    return adds
               ? isolate(s, b, op, disco_operation(s->arena, minus, side->type, rest, a))
               : isolate(s, b, mirrored(op), disco_operation(s->arena, minus, side->type, a, rest));
}

static Choices from_relation(const Solver *s, const Term *term, bool truth) {
    static const Operator opposites[] = {[OP_EQ] = OP_NE, [OP_NE] = OP_EQ, [OP_LT] = OP_GE,
                                         [OP_LE] = OP_GT, [OP_GT] = OP_LE, [OP_GE] = OP_LT};
    const Term *a = term->arguments.items[0], *b = term->arguments.items[1];
    if (term->op == OP_IN)
        return truth && unknown_of(s->p, a) == s->unknown && is_like_unknown(s, b->type->element) &&
                       is_usable(s, b)
                   ? only(s, (Candidates){SOURCE_ELEMENTS, .term = b})
                   : anything(s);
    Operator op = truth ? term->op : opposites[term->op];
    if (op == OP_NE || (op != OP_EQ && a->type->kind != TYPE_INT))
        return anything(s);
    return both_of(s, isolate(s, a, op, b), isolate(s, b, mirrored(op), a));
}

static Choices choices_in(const Solver *s, const Term *term, bool truth);

/* `|/ q: C :: x = e` leaves a parameter x the values that e has for any q. */
static Choices choices_for_some(const Solver *s, const Term *exists) {
    const Type *type = s->unknown->variable->type;
    bool is_parameter = type->kind != TYPE_CLASS && s->p->kind != PLAN_VIEW;
    Choices choices = is_parameter && exists->generator->is_planned
                          ? choices_in(s, exists->generator->guard, true)
                          : (Choices){0};
    if (choices.count == 0 || LAST(choices).kind != SOURCE_VALUE)
        return anything(s);
    EACH (i, choices) {
        Term *value = (Term *)choices.items[i].term;
        Term *set = NEW(s->arena, Term, TERM_COMPREHENSION,
                        type_collection(s->arena, TYPE_SET, value->type), exists->span,
                        .generator =
                            NEW(s->arena, Generator, exists->generator->binders,
                                disco_test(s->arena, OP_DEFINED, value, NULL), .is_planned = true));
        PUSH(s->arena, set->arguments, value);
        choices.items[i] = (Candidates){SOURCE_ELEMENTS, .term = set};
    }
    return choices;
}

/* The values of the unknown for which the term may exist and be `truth`. */
static Choices choices_in(const Solver *s, const Term *term, bool truth) {
    Solver inner = *s;
    inner.tolerated = s->tolerated < RISK_OVERFLOW ? s->tolerated : RISK_OVERFLOW;
    if ((term->kind == TERM_CALL || term->kind == TERM_LET) && s->depth < DEEPEST_SOLVED) {
        const Term *body = inlined_call(s->p->w, term);
        inner.depth++;
        return body != NULL ? choices_in(&inner, body, truth) : anything(s);
    }
    Term *const *parts = term->arguments.items;
    if (term->kind == TERM_IF)
        return either_of(s, choices_in(&inner, parts[1], truth),
                         choices_in(&inner, parts[2], truth));
    if (term->kind == TERM_EXISTS && truth)
        return choices_for_some(&inner, term);
    if (term->kind != TERM_OPERATION)
        return anything(s);
    if (term->op == OP_NOT || term->op == OP_HOLDS)
        return term->op == OP_NOT ? choices_in(s, parts[0], !truth)
               : truth            ? choices_in(s, parts[0], true)
                                  : anything(s);
    if (!is_connective(term))
        return operator_precedence(term->op) == BINDS_RELATION ? from_relation(s, term, truth)
                                                               : anything(s);
    Choices a = choices_in(&inner, parts[0], truth != (term->op == OP_IMPLIES));
    Choices b = choices_in(&inner, parts[1], truth);
    return (term->op == OP_AND) == truth ? both_of(s, a, b) : either_of(s, a, b);
}

/* What may fail is evaluated only once the conjuncts before it are known to hold, but for those
 * that wait for a parameter themselves. */
static bool follows_its_tests(const Planner *p, size_t index) {
    for (size_t i = 0; i < index; i++) {
        bool awaits_parameter = false;
        EACH (j, p->unknowns) {
            const Unknown *unknown = p->unknowns.items[j];
            awaits_parameter |= !unknown->is_bound && unknown->variable->type->kind != TYPE_CLASS &&
                                mentions(p->conjuncts.items[i].term, unknown->variable);
        }
        if (!p->is_placed[i] && !awaits_parameter)
            return false;
    }
    return true;
}

/* What the type alone says, which for one of another notation may be all that is needed. */
static Choices choices_in_type(const Solver *s) {
    const Variable *variable = s->unknown->variable;
    const Type *type = variable->type;
    const Term *values = map_get(&s->p->w->world->meanings, type);
    if (values != NULL)
        return only(s, (Candidates){SOURCE_ELEMENTS, .term = values});
    Choices choices = anything(s);
    if (type->kind == TYPE_INT && type->low > INT64_MIN)
        PUSH(s->arena, choices.items[0].lows,
             disco_literal(s->arena, &disco_integer, variable->word.span, type->low));
    if (type->kind == TYPE_INT && type->high < INT64_MAX)
        PUSH(s->arena, choices.items[0].highs,
             disco_literal(s->arena, &disco_integer, variable->word.span, type->high));
    return choices;
}

static Choices choices_in_guard(const Solver *s) {
    Choices choices = choices_in_type(s);
    EACH (i, s->p->conjuncts) {
        Solver one = *s;
        if (one.tolerated == RISK_FAILURE && !follows_its_tests(s->p, i))
            one.tolerated = RISK_OVERFLOW;
        if (!s->p->is_placed[i])
            choices = both_of(s, choices, choices_in(&one, s->p->conjuncts.items[i].term, true));
    }
    return choices;
}

Choices find_choices(const Planner *p, const Unknown *unknown) {
    return choices_in_guard(&(Solver){p, p->w->arena, unknown, RISK_FAILURE, 0});
}
