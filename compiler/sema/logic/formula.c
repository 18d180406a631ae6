/* Terms as formulas over integers. What is not understood becomes an unknown that is not exact: the
 * formula is then true wherever the guards are, and perhaps elsewhere. */
#include "compiler/sema/logic/formula.h"

enum { EXPANSION_BUDGET = 50000, LARGEST_FORMULA = 20000 };

static Arena *arena_of(const Question *q) {
    return q->expander.sema->arena;
}

static const Formula *integer(Question *q, int64_t value) {
    return NEW(arena_of(q), Formula, FORMULA_INTEGER, .size = 1, .integer = value);
}

static const Formula *node(Question *q, FormulaKind kind, const Formula *a, const Formula *b,
                           const Formula *c) {
    return NEW(arena_of(q), Formula, kind, {a, b, c},
               .size = 1 + a->size + b->size + (c != NULL ? c->size : 0));
}

static const Formula *both(Question *q, const Formula *a, const Formula *b) {
    return node(q, FORMULA_IF, a, b, integer(q, 0));
}

static const Formula *negation(Question *q, const Formula *a) {
    return node(q, FORMULA_IF, a, integer(q, 0), integer(q, 1));
}

static const Formula *equality(Question *q, const Formula *a, const Formula *b) {
    return node(q, FORMULA_EQUAL, a, b, NULL);
}

Question new_question(Sema *sema) {
    Question question = {.expander = {sema, EXPANSION_BUDGET, 0}};
    question.formula = integer(&question, 1);
    return question;
}

static bool is_scalar(const Type *type) {
    if (type->kind != TYPE_UNION)
        return type->kind >= TYPE_BOOL && type->kind <= TYPE_ENUM;
    return type_is_quotes(type);
}

static const Formula *translate(Question *q, const Term *term);
static const Formula *translate_definition(Question *q, const Symbol *function, Terms arguments);

static void require(Question *q, const Formula *formula) {
    q->formula = both(q, q->formula, formula);
}

static const Formula *is_among(Question *q, const Formula *value, const int64_t *members,
                               size_t count) {
    if (count == 1)
        return equality(q, value, integer(q, *members));
    size_t half = count / 2;
    return node(q, FORMULA_IF, node(q, FORMULA_LESS, value, integer(q, members[half]), NULL),
                is_among(q, value, members, half),
                is_among(q, value, members + half, count - half));
}

/* An extern function gives equal values for equal arguments. */
static void require_congruence(Question *q, const Unknown *a, const Unknown *b) {
    const Formula *same = integer(q, 1);
    EACH (i, a->term->arguments)
        same = both(q, same, equality(q, a->arguments[i], b->arguments[i]));
    require(q, node(q, FORMULA_IF, same, equality(q, a->formula, b->formula), integer(q, 1)));
}

static bool is_free(const Term *term) {
    if (term->kind == TERM_FIELD)
        return is_free(term->arguments.items[0]);
    EACH (i, term->arguments)
        if (!is_scalar(term->arguments.items[i]->type))
            return false;
    return term->kind == TERM_VARIABLE || term->kind == TERM_LOAD;
}

/* In a union of VDM-SL, a quote may have the number of an integer, and is still not equal to it. */
static bool are_comparable(const Type *a, const Type *b) {
    return is_scalar(a) && is_scalar(b) &&
           (type_same_family(a, b) || (type_is_number(a) && type_is_number(b)) ||
            (type_is_quotes(a) && type_is_quotes(b)));
}

static void require_invariants(Question *q, const Term *term) {
    size_t index = q->unknowns.count - 1;
    for (const Type *type = term->type; type->declared != NULL; type = type->declared->base) {
        const Symbol *invariant = type->declared->invariant;
        if (invariant == NULL)
            continue;
        const Formula *holds = translate_definition(q, invariant, (Terms){(Term **)&term, 1});
        if (holds != NULL)
            require(q, holds);
        else
            q->unknowns.items[index].is_exact = false;
    }
}

static const Formula *unknown(Question *q, const Term *term) {
    if (term->type->kind == TYPE_UNION) {
        Term *quote = arena_copy(arena_of(q), term, sizeof *term);
        quote->type = type_view(arena_of(q), term->type, q->expander.sema->model->quotes->type);
        term = quote->type != NULL ? quote : term;
    }
    EACH (i, q->unknowns)
        if (terms_agree(&q->expander, q->unknowns.items[i].term, term))
            return q->unknowns.items[i].formula;
    Unknown made = {term, .is_exact = is_free(term) && q->expander.budget > 0};
    if (term->kind == TERM_LOAD && made.is_exact) {
        made.arguments = NEW_ARRAY(arena_of(q), const Formula *, term->arguments.count);
        EACH (i, term->arguments)
            made.arguments[i] = translate(q, term->arguments.items[i]);
    }
    made.formula = NEW(arena_of(q), Formula, FORMULA_UNKNOWN, .size = 1,
                       .integer = (int64_t)q->unknowns.count);
    EACH (i, q->unknowns)
        if (made.arguments != NULL && q->unknowns.items[i].arguments != NULL &&
            q->unknowns.items[i].term->symbol == term->symbol)
            require_congruence(q, &q->unknowns.items[i], &made);
    Integers members = term->type->members;
    if (members.count > 0)
        require(q, is_among(q, made.formula, members.items, members.count));
    PUSH(arena_of(q), q->unknowns, made);
    if (made.is_exact)
        require_invariants(q, term);
    return made.formula;
}

static const Formula *translate_comparison(Question *q, Operator op, const Formula *a,
                                           const Formula *b) {
    bool swapped = op == OP_GT || op == OP_LE;
    const Formula *test = op == OP_EQ || op == OP_NE
                              ? equality(q, a, b)
                              : node(q, FORMULA_LESS, swapped ? b : a, swapped ? a : b, NULL);
    return op == OP_NE || op == OP_LE || op == OP_GE ? negation(q, test) : test;
}

static const Formula *translate_membership(Question *q, const Term *term) {
    const Term *collection = term->arguments.items[1];
    if (collection->kind == TERM_CALL && collection->symbol->kind == SYMBOL_VALUE)
        collection = expand_term(&q->expander, collection->symbol->body, NULL);
    if (collection->kind != TERM_OPERATION || collection->op < OP_SET || collection->op > OP_RANGE)
        return unknown(q, term);
    EACH (i, collection->arguments)
        if (!are_comparable(term->arguments.items[0]->type, collection->arguments.items[i]->type))
            return unknown(q, term);
    const Formula *value = translate(q, term->arguments.items[0]), *found = integer(q, 0);
    Terms parts = collection->arguments;
    if (collection->op == OP_RANGE)
        return both(q, translate_comparison(q, OP_GE, value, translate(q, parts.items[0])),
                    translate_comparison(q, OP_LE, value, translate(q, parts.items[1])));
    EACH (i, parts)
        found = node(q, FORMULA_IF, equality(q, value, translate(q, parts.items[i])), integer(q, 1),
                     found);
    return found;
}

/* The opposite comparison of two objects shares its unknown, so that the two exclude each other. */
static const Formula *translate_opaque(Question *q, const Term *term) {
    if (term->op != OP_NE)
        return unknown(q, term);
    Term *opposite = arena_copy(arena_of(q), term, sizeof *term);
    opposite->op = OP_EQ;
    return negation(q, unknown(q, opposite));
}

static const Formula *translate_operation(Question *q, const Term *term) {
    static const FormulaKind kinds[] = {[OP_ADD] = FORMULA_ADD,
                                        [OP_SUBTRACT] = FORMULA_SUBTRACT,
                                        [OP_MULTIPLY] = FORMULA_MULTIPLY,
                                        [OP_DIV] = FORMULA_DIV,
                                        [OP_MOD] = FORMULA_MOD};
    Operator op = term->op;
    if (term->arguments.count == 0 || op > OP_CHR)
        return unknown(q, term);
    const Term *first = term->arguments.items[0];
    if (op == OP_IN && is_scalar(first->type))
        return translate_membership(q, term);
    if (op == OP_NEGATE && first->kind == TERM_REAL)
        return NEW(arena_of(q), Formula, FORMULA_REAL, .size = 1, .real = -first->real);
    /* A double rounds, which the arithmetic of a solver does not. */
    if (!are_comparable(first->type, LAST(term->arguments)->type) || !is_scalar(term->type) ||
        term->type->kind == TYPE_REAL || op == OP_DEFINED || op == OP_FLOOR)
        return translate_opaque(q, term);
    const Formula *a = translate(q, first), *zero = integer(q, 0), *one = integer(q, 1);
    const Formula *b = term->arguments.count > 1 ? translate(q, term->arguments.items[1]) : zero;
    if (op == OP_AND || op == OP_IMPLIES)
        return node(q, FORMULA_IF, a, b, op == OP_AND ? zero : one);
    if (op == OP_OR || op == OP_NOT)
        return op == OP_OR ? node(q, FORMULA_IF, a, one, b) : negation(q, a);
    if (operator_precedence(op) == BINDS_RELATION)
        return translate_comparison(q, op, a, b);
    if (op == OP_MIN || op == OP_MAX)
        return node(q, FORMULA_IF, translate_comparison(q, op == OP_MIN ? OP_LT : OP_GT, a, b), a,
                    b);
    if (op != OP_NEGATE && op != OP_ABS)
        return op <= OP_MOD ? node(q, kinds[op], a, b, NULL) : a;
    const Formula *negative = node(q, FORMULA_SUBTRACT, zero, a, NULL);
    return op == OP_NEGATE ? negative
                           : node(q, FORMULA_IF, node(q, FORMULA_LESS, a, zero, NULL), negative, a);
}

/* The test that the arguments match, or NULL if a pattern is neither a variable nor a literal. */
static const Formula *translate_patterns(Question *q, const Clause *equation, Terms arguments,
                                         const Substitution **substitution) {
    const Formula *matches = integer(q, 1);
    EACH (i, equation->patterns) {
        const Match *match = equation->patterns.items[i];
        if (match->kind == MATCH_ANY)
            *substitution =
                substitute(&q->expander, match->variable, arguments.items[i], *substitution);
        else if (match->kind == MATCH_TEST && match->parts.count == 0)
            matches =
                both(q, matches,
                     translate(q, expand_term(&q->expander, match->term,
                                              substitute(&q->expander, match->variable,
                                                         arguments.items[i], *substitution))));
        else if (match->kind == MATCH_EQUAL && match->term->kind == TERM_INT &&
                 are_comparable(match->term->type, arguments.items[i]->type))
            matches = both(
                q, matches,
                equality(q, translate(q, arguments.items[i]), integer(q, match->term->integer)));
        else
            return NULL;
    }
    return matches;
}

static const Formula *translate_equations(Question *q, const Term *call, size_t index) {
    Clauses equations = call->symbol->equations;
    const Substitution *substitution = NULL;
    const Formula *matches =
        translate_patterns(q, &equations.items[index], call->arguments, &substitution);
    if (matches == NULL)
        return NULL;
    const Formula *value =
        translate(q, expand_term(&q->expander, equations.items[index].term, substitution));
    if (index + 1 == equations.count)
        return value;
    const Formula *rest = translate_equations(q, call, index + 1);
    return rest != NULL ? node(q, FORMULA_IF, matches, value, rest) : NULL;
}

/* What a term of VDM-SL gives, if its checks pass, with each `cases` on literals as `if`s. */
static const Formula *translate_checked(Question *q, const Term *term,
                                        const Substitution *substitution);

static const Formula *translate_cases(Question *q, const Term *term, Terms subjects, size_t index,
                                      const Substitution *substitution) {
    const Clause *alternative = &term->alternatives.items[index];
    const Substitution *inner = substitution;
    const Formula *matches = translate_patterns(q, alternative, subjects, &inner);
    const Formula *value = matches != NULL ? translate_checked(q, alternative->term, inner) : NULL;
    if (value == NULL || index + 1 == term->alternatives.count ||
        term->alternatives.items[index + 1].term->kind == TERM_FAIL)
        return value;
    const Formula *rest = translate_cases(q, term, subjects, index + 1, substitution);
    return rest != NULL ? node(q, FORMULA_IF, matches, value, rest) : NULL;
}

static const Formula *translate_checked(Question *q, const Term *term,
                                        const Substitution *substitution) {
    Term *const *parts = term->arguments.items;
    if (term->kind == TERM_ASSERT || term->kind == TERM_MEASURE)
        return translate_checked(q, parts[1], substitution);
    if (term->kind == TERM_LET && parts[1]->kind == TERM_ASSERT &&
        parts[1]->contract->kind == CHECK_POST)
        return translate_checked(q, parts[0], substitution);
    if (term->kind != TERM_CASES)
        return translate(q, expand_term(&q->expander, term, substitution));
    Terms subjects = {0};
    EACH (i, term->arguments) {
        if (!is_scalar(parts[i]->type))
            return NULL;
        PUSH(arena_of(q), subjects, (Term *)expand_term(&q->expander, parts[i], substitution));
    }
    return translate_cases(q, term, subjects, 0, substitution);
}

static const Formula *translate_definition(Question *q, const Symbol *function, Terms arguments) {
    const Substitution *substitution = NULL;
    EACH (i, arguments)
        substitution = substitute(&q->expander, function->arguments.items[i], arguments.items[i],
                                  substitution);
    return function->body != NULL ? translate_checked(q, function->body, substitution) : NULL;
}

static const Formula *translate_call(Question *q, const Term *call) {
    const Symbol *function = call->symbol;
    const Formula *value = NULL;
    if (function->is_constant)
        return integer(q, function->value);
    if (function->exhaustive && function->domains.count == 0 &&
        q->expander.calls < DEEPEST_EXPANSION) {
        q->expander.calls++;
        value = function->body != NULL ? translate_definition(q, function, call->arguments)
                                       : translate_equations(q, call, 0);
        q->expander.calls--;
    }
    return value != NULL ? value : unknown(q, call);
}

static const Formula *translate_freely(Question *q, const Term *term) {
    Term *const *parts = term->arguments.items;
    if (term->kind == TERM_INT)
        return integer(q, term->integer);
    if (term->kind == TERM_REAL)
        return NEW(arena_of(q), Formula, FORMULA_REAL, .size = 1, .real = term->real);
    if (term->kind == TERM_CALL)
        return translate_call(q, term);
    if (term->kind == TERM_OPERATION)
        return translate_operation(q, term);
    if (term->kind != TERM_IF)
        return unknown(q, term);
    const Formula *condition = translate(q, parts[0]), *then = translate(q, parts[1]);
    return node(q, FORMULA_IF, condition, then, translate(q, parts[2]));
}

static const Formula *translate(Question *q, const Term *term) {
    const Formula *formula = --q->expander.budget > 0 ? translate_freely(q, term) : NULL;
    return formula != NULL && formula->size <= LARGEST_FORMULA ? formula : unknown(q, term);
}

void require_guard(Question *question, const Term *guard, const Substitution *substitution) {
    if (guard == NULL)
        return;
    const Formula *formula =
        translate(question, expand_term(&question->expander, guard, substitution));
    require(question, formula);
}
