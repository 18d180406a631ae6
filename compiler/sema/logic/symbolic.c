/* Terms of VDM-SL as symbolic values. */
#include "compiler/sema/logic/symbolic.h"
#include "compiler/sema/vdm/vdm.h"

enum { MOST_STEPS = 20000, DEEPEST_CALL = 12, LONGEST_TEXT = 20000 };

static void bind(Prover *p, const Variable *variable, const Symbolic *value) {
    if (variable == NULL)
        return;
    map_put(p->arena, &p->variables, variable, value);
    p->chosen_variables += is_chosen(value->text);
}

const Symbolic *call_symbolic(Prover *p, Symbol *function, Symbolics arguments) {
    define_module_symbol(p->sema, function);
    if (p->depth >= DEEPEST_CALL || function->body == NULL ||
        function->arguments.count != arguments.count)
        return NULL;
    Map variables = p->variables;
    size_t chosen_variables = p->chosen_variables;
    p->variables = (Map){0};
    /* A local function may use what is around it, which is then not understood. */
    p->chosen_variables = function->level > 0 ? p->chosen.count : 0;
    EACH (i, arguments)
        bind(p, function->arguments.items[i], arguments.items[i]);
    p->depth++;
    const Symbolic *result = evaluate_symbolic(p, function->body);
    p->depth--;
    p->variables = variables;
    p->chosen_variables = chosen_variables;
    return result;
}

static Symbolics evaluate_all(Prover *p, Terms terms) {
    Symbolics values = {0};
    EACH (i, terms) {
        const Symbolic *value = evaluate_symbolic(p, terms.items[i]);
        PUSH(p->arena, values, value);
    }
    return values;
}

const Symbolic *evaluate_when(Prover *p, const char *condition, bool holds, const Term *term) {
    const char *path = p->path;
    p->path = arena_format(p->arena, holds ? "(and %s %s)" : "(and %s (not %s))", path, condition);
    const Symbolic *value = evaluate_symbolic(p, term);
    p->path = path;
    return value;
}

/* Returns NULL if the two have no sort in common. */
static const Symbolic *either(Prover *p, const char *condition, const Symbolic *a,
                              const Symbolic *b) {
    if (a == NULL || b == NULL || a->function != NULL || b->function != NULL)
        return NULL;
    if (a->sort != b->sort && is_numeric(a) && is_numeric(b))
        return symbolic(p, SORT_REAL, "(ite %s %s %s)", condition, as_real_text(p, a),
                        as_real_text(p, b));
    if (a->sort != b->sort || a->type->kind != b->type->kind ||
        a->type->nominal != b->type->nominal || a->parts.count != b->parts.count)
        return NULL;
    if (a->sort != SORT_PARTS)
        return NEW(p->arena, Symbolic, a->sort, a->type,
                   .text = arena_format(p->arena, "(ite %s %s %s)", condition, a->text, b->text));
    Symbolics parts = {0};
    EACH (i, a->parts) {
        PUSH(p->arena, parts, either(p, condition, a->parts.items[i], b->parts.items[i]));
        if (LAST(parts) == NULL)
            return NULL;
    }
    return symbolic_parts(p, a->type, parts);
}

static const Symbolic *evaluate_if(Prover *p, Term *const *parts) {
    const Symbolic *test = evaluate_symbolic(p, parts[0]);
    if (test->sort != SORT_BOOL)
        return NULL;
    const Symbolic *then = evaluate_when(p, test->text, true, parts[1]);
    return either(p, test->text, then, evaluate_when(p, test->text, false, parts[2]));
}

bool add_symbolic_match(Prover *p, Strings *conditions, const Match *match, const Symbolic *value) {
    bind(p, match->variable, value);
    bool takes_parts = match->kind == MATCH_CONSTRUCTOR || match->kind == MATCH_TUPLE;
    if (match->kind == MATCH_TEST || match->kind == MATCH_REPEAT) {
        const char *test = evaluate_symbolic(p, match->term)->text;
        PUSH(p->arena, *conditions, test);
    } else if (match->kind == MATCH_TYPE && value->sort != SORT_OPAQUE) {
        const char *test = symbolic_membership(p, value, match->parts.items[0]->type);
        PUSH(p->arena, *conditions, test);
    } else if (match->kind != MATCH_ANY && (!takes_parts || value->sort != SORT_PARTS ||
                                            value->parts.count != match->parts.count)) {
        return false;
    }
    EACH (i, match->parts)
        if (!add_symbolic_match(p, conditions, match->parts.items[i],
                                takes_parts ? value->parts.items[i] : value))
            return false;
    return true;
}

static const Symbolic *evaluate_cases(Prover *p, const Term *cases, Symbolics subjects, size_t at) {
    const Clause *clause = &cases->alternatives.items[at];
    Strings conditions = {0};
    EACH (i, clause->patterns)
        if (!add_symbolic_match(p, &conditions, clause->patterns.items[i], subjects.items[i]))
            return NULL;
    const char *matches = conjunction(p, conditions);
    if (matches == NULL)
        return NULL;
    const Symbolic *value = evaluate_when(p, matches, true, clause->term);
    if (at + 1 == cases->alternatives.count ||
        cases->alternatives.items[at + 1].term->kind == TERM_FAIL)
        return value;
    return either(p, matches, value, evaluate_cases(p, cases, subjects, at + 1));
}

static const Symbolic *evaluate_logic(Prover *p, const Term *term) {
    const char *a = evaluate_symbolic(p, term->arguments.items[0])->text;
    if (term->op == OP_NOT)
        return symbolic(p, SORT_BOOL, "(not %s)", a);
    const Symbolic *b = evaluate_when(p, a, term->op != OP_OR, term->arguments.items[1]);
    return symbolic(p, SORT_BOOL, "(%s %s %s)",
                    term->op == OP_OR    ? "or"
                    : term->op == OP_AND ? "and"
                                         : "=>",
                    a, b->text);
}

static const Symbolic *evaluate_arithmetic(Prover *p, Operator op, Symbolics operands) {
    static const char *const heads[] = {
        [OP_LT] = "<",         [OP_LE] = "<=",         [OP_GT] = ">",       [OP_GE] = ">=",
        [OP_ADD] = "+",        [OP_SUBTRACT] = "-",    [OP_MULTIPLY] = "*", [OP_DIVIDE] = "/",
        [OP_DIV] = "quotient", [OP_MOD] = "remainder", [OP_NEGATE] = "-",   [OP_ABS] = "abs"};
    bool is_real = op == OP_DIVIDE || op == OP_FLOOR;
    EACH (i, operands) {
        if (!is_numeric(operands.items[i]))
            return NULL;
        is_real |= operands.items[i]->sort == SORT_REAL;
    }
    const char *texts[] = {"", ""};
    for (size_t i = 0; i < operands.count && i < 2; i++)
        texts[i] = is_real ? as_real_text(p, operands.items[i]) : operands.items[i]->text;
    const char *a = texts[0], *b = texts[1];
    if (op == OP_FLOOR)
        return symbolic(p, SORT_INT, "(to_int %s)", a);
    if (op == OP_REM)
        return symbolic(p, SORT_INT, "(- %s (* %s (quotient %s %s)))", a, b, a, b);
    if (op == OP_POWER && strcmp(operands.items[1]->text, "2") == 0)
        return symbolic(p, is_real ? SORT_REAL : SORT_INT, "(* %s %s)", a, a);
    if (op >= COUNT_OF(heads) || heads[op] == NULL)
        return NULL;
    return symbolic(p,
                    op <= OP_GE ? SORT_BOOL
                    : is_real   ? SORT_REAL
                                : SORT_INT,
                    "(%s %s %s)", heads[op], a, b);
}

/* Z3 decides a quantified division only if it is put as a product. */
static const Symbolic *divide_chosen(Prover *p, const Term *term, Symbolics operands) {
    const char *a = operands.items[0]->text, *b = operands.items[1]->text;
    const char *quotient = new_unknown(p, &vdm_int, true, term->span)->text;
    const char *rest = arena_format(p->arena, "(- %s (* %s %s))", a, b, quotient);
    const char *is_floor = arena_format(p->arena, "(and (<= 0 %s) (< %s %s))", rest, rest, b);
    PUSH(p->arena, p->requirements,
         term->op == OP_MOD
             ? is_floor
             : arena_format(p->arena, "(ite (>= %s 0) %s (and (< (- %s) %s) (<= %s 0)))", a,
                            is_floor, b, rest, rest));
    return symbolic(p, SORT_INT, "%s", term->op == OP_DIV ? quotient : rest);
}

static bool is_chosen_division(Operator op, Symbolics operands) {
    return (op == OP_DIV || op == OP_MOD || op == OP_REM) && is_chosen(operands.items[0]->text) &&
           operands.items[1]->text[0] >= '1' && operands.items[1]->text[0] <= '9';
}

static const Symbolic *truth(Prover *p, const char *condition) {
    return condition != NULL ? symbolic(p, SORT_BOOL, "%s", condition) : NULL;
}

const Term *listed_set(const Term *term) {
    while (term->kind == TERM_CONVERT ||
           (term->kind == TERM_CALL && term->symbol->kind == SYMBOL_VALUE &&
            term->symbol->body != NULL && term->symbol->body->kind != TERM_CALL &&
            term->symbol->body->kind != TERM_CONVERT))
        term = term->kind == TERM_CONVERT ? term->arguments.items[0] : term->symbol->body;
    return term->kind == TERM_OPERATION && (term->op == OP_SET || term->op == OP_RANGE) ? term
                                                                                        : NULL;
}

static const Symbolic *evaluate_membership(Prover *p, const Term *element, const Term *set) {
    const Symbolic *value = evaluate_symbolic(p, element);
    Symbolics parts = evaluate_all(p, set->arguments);
    if (set->op == OP_RANGE)
        return value->sort != SORT_INT
                   ? NULL
                   : symbolic(p, SORT_BOOL, "(<= %s %s %s)", parts.items[0]->text, value->text,
                              parts.items[1]->text);
    Strings differences = {0};
    EACH (i, parts) {
        const char *equal = symbolic_equality(p, value, parts.items[i]);
        if (equal == NULL)
            return NULL;
        PUSH(p->arena, differences, arena_format(p->arena, "(not %s)", equal));
    }
    return symbolic(p, SORT_BOOL, "(not %s)", conjunction(p, differences));
}

static const Symbolic *evaluate_operation(Prover *p, const Term *term) {
    Operator op = term->op;
    if (op <= OP_NOT)
        return evaluate_logic(p, term);
    const Term *set = op == OP_IN ? listed_set(term->arguments.items[1]) : NULL;
    if (set != NULL)
        return evaluate_membership(p, term->arguments.items[0], set);
    Symbolics operands = evaluate_all(p, term->arguments);
    const Symbolic *value = NULL;
    if (op == OP_TUPLE)
        value = symbolic_parts(p, term->type, operands);
    else if (op == OP_EQ)
        value = truth(p, symbolic_equality(p, operands.items[0], operands.items[1]));
    else if (p->quantifiers == 0 && is_chosen_division(op, operands))
        value = divide_chosen(p, term, operands);
    else if (operands.count > 0)
        value = evaluate_arithmetic(p, op, operands);
    return value != NULL ? value : opaque_term(p, term, operands);
}

/* An opaque value that is taken for a scalar is no longer the same thing to the solver. */
static const Symbolic *evaluate_conversion(Prover *p, const Term *term) {
    const Symbolic *value = evaluate_symbolic(p, term->arguments.items[0]);
    TypeKind kind = term->type->kind;
    if (value->sort == SORT_REAL && kind == TYPE_INT)
        return symbolic(p, SORT_INT, "(to_int %s)", value->text);
    bool is_scalar = (kind >= TYPE_BOOL && kind <= TYPE_ENUM) || term->type == &type_number;
    return value->sort == SORT_OPAQUE && is_scalar ? NULL : value;
}

static const Symbolic *evaluate_closure(Prover *p, const Term *term) {
    Symbolics given = evaluate_all(p, term->arguments);
    const char *text = arena_format(p->arena, "%p%s", (void *)term->closure.symbol,
                                    symbolic_parts(p, &type_any, given)->text);
    return NEW(p->arena, Symbolic, SORT_OPAQUE, term->type, text, given, term->closure.symbol);
}

static const Symbolic *evaluate_call(Prover *p, const Term *term) {
    Symbolics operands = evaluate_all(p, term->arguments), arguments = {0};
    bool is_direct = term->kind == TERM_CALL;
    Symbol *function = is_direct ? term->symbol : operands.items[0]->function;
    for (size_t i = 0; !is_direct && i < operands.items[0]->parts.count; i++)
        PUSH(p->arena, arguments, operands.items[0]->parts.items[i]);
    for (size_t i = !is_direct; i < operands.count; i++)
        PUSH(p->arena, arguments, operands.items[i]);
    const Symbolic *value = function != NULL && function->kind != SYMBOL_OPERATION &&
                                    arguments.count == function->parameters.count
                                ? p->apply(p, function, arguments, term->span)
                                : NULL;
    return value != NULL ? value : opaque_term(p, term, operands);
}

static const Symbolic *evaluate_part(Prover *p, const Term *term) {
    const Symbolic *whole = evaluate_symbolic(p, term->arguments.items[0]);
    if (term->kind == TERM_IS)
        return whole->sort != SORT_OPAQUE ? truth(p, symbolic_membership(p, whole, term->tested))
                                          : NULL;
    return whole->sort == SORT_PARTS && term->field < whole->parts.count
               ? whole->parts.items[term->field]
               : NULL;
}

/* Returns NULL for what is not understood. */
static const Symbolic *evaluate_known(Prover *p, const Term *term) {
    TermKind kind = term->kind;
    Term *const *parts = term->arguments.items;
    if (kind == TERM_INT)
        return symbolic_integer(p, term->type, term->integer);
    if (kind == TERM_REAL)
        return symbolic(p, SORT_REAL, "%s",
                        z3_text(p->arena, &(Formula){FORMULA_REAL, .real = term->real}));
    if (kind == TERM_VARIABLE)
        return map_get(&p->variables, term->variable);
    if (kind == TERM_CONSTRUCT)
        return symbolic_parts(p, term->type, evaluate_all(p, term->arguments));
    if (kind == TERM_LET)
        bind(p, term->variable, evaluate_symbolic(p, parts[0]));
    if (kind == TERM_LET || kind == TERM_ASSERT || kind == TERM_MEASURE ||
        (kind == TERM_ENSURE && term->arguments.count > 0))
        return evaluate_symbolic(p, LAST(term->arguments));
    if (kind == TERM_IF)
        return evaluate_if(p, parts);
    if (kind == TERM_CASES)
        return evaluate_cases(p, term, evaluate_all(p, term->arguments), 0);
    static const Symbolic *(*const evaluators[])(Prover *, const Term *) = {
        [TERM_CALL] = evaluate_call,           [TERM_APPLY] = evaluate_call,
        [TERM_FIELD] = evaluate_part,          [TERM_IS] = evaluate_part,
        [TERM_OPERATION] = evaluate_operation, [TERM_CONVERT] = evaluate_conversion,
        [TERM_CLOSURE] = evaluate_closure,     [TERM_FORALL] = evaluate_quantifier,
        [TERM_EXISTS] = evaluate_quantifier};
    return kind < COUNT_OF(evaluators) && evaluators[kind] != NULL ? evaluators[kind](p, term)
                                                                   : NULL;
}

const Symbolic *evaluate_symbolic(Prover *p, const Term *term) {
    size_t chosen = p->chosen.count;
    const Symbolic *value = ++p->steps < MOST_STEPS ? evaluate_known(p, term) : NULL;
    if (value != NULL && strlen(value->text) <= LONGEST_TEXT)
        return value;
    return unexplained(p, term,
                       term->kind != TERM_STRING &&
                           (p->chosen_variables > 0 || p->chosen.count > chosen));
}
