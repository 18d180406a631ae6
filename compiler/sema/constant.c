/* What is known of a term before the machine runs. */
#include "compiler/base/interval.h"
#include "compiler/sema/checker.h"

/* Returns false where the operation would fail, which is left for the run to report. */
static bool evaluate_operator(Operator op, int64_t a, int64_t b, int64_t *value) {
    static const IntervalOp ops[] = {[OP_ADD] = INTERVAL_ADD,
                                     [OP_SUBTRACT] = INTERVAL_SUBTRACT,
                                     [OP_MULTIPLY] = INTERVAL_MULTIPLY,
                                     [OP_DIV] = INTERVAL_DIV,
                                     [OP_MOD] = INTERVAL_MOD};
    if (op == OP_NEGATE)
        return evaluate_operator(OP_SUBTRACT, 0, a, value);
    if (op == OP_MIN || op == OP_MAX) {
        *value = (a < b) == (op == OP_MIN) ? a : b;
        return true;
    }
    bool total = op >= OP_ADD && op <= OP_MOD && op != OP_DIVIDE;
    if (total)
        *value = interval_apply(ops[op], (Interval){a, a}, (Interval){b, b}, &total).low;
    return total;
}

void evaluate_symbol(Sema *sema, Symbol *symbol) {
    if (symbol->evaluated != NOT_BEGUN || symbol->kind != SYMBOL_FUNCTION ||
        symbol->parameters.count > 0 ||
        (symbol->machine != NULL && symbol->machine->module != NULL))
        return;
    define_symbol(sema, symbol);
    if (symbol->defined != FINISHED)
        return;
    symbol->evaluated = UNDER_WAY;
    symbol->is_constant = symbol->domains.count == 0 && symbol->equations.count > 0 &&
                          evaluate_constant(sema, symbol->equations.items[0].term, &symbol->value);
    symbol->evaluated = FINISHED;
}

bool evaluate_constant(Sema *sema, const Term *term, int64_t *value) {
    int64_t operands[2] = {0, 0};
    if (term->kind == TERM_INT) {
        *value = term->integer;
        return true;
    }
    if (term->kind == TERM_CALL) {
        evaluate_symbol(sema, term->symbol);
        *value = term->symbol->value;
        return term->symbol->is_constant;
    }
    if (term->type->kind != TYPE_INT || !type_within(type_bare(term->type), term->type) ||
        (term->kind != TERM_CONVERT && term->kind != TERM_OPERATION))
        return false;
    EACH (i, term->arguments)
        if (i >= 2 || !evaluate_constant(sema, term->arguments.items[i], &operands[i]))
            return false;
    if (term->kind == TERM_OPERATION)
        return evaluate_operator(term->op, operands[0], operands[1], value);
    *value = operands[0];
    return type_has_integer(term->type, *value);
}

typedef struct {
    Arena *arena;
    Map visited;
    const Type *ranged; /* a class that a binder runs over */
} StateSearch;

static const Term *find_load(StateSearch *search, const Term *term);

static const Term *find_load_in_clauses(StateSearch *search, Clauses clauses) {
    const Term *load = NULL;
    for (size_t i = 0; i < clauses.count && load == NULL; i++)
        load = find_load(search, clauses.items[i].term);
    return load;
}

static const Term *find_load_in_generator(StateSearch *search, const Generator *generator) {
    const Term *load = find_load(search, generator->guard);
    for (size_t i = 0; i < generator->binders.count && load == NULL; i++) {
        const Binder *binder = &generator->binders.items[i];
        if (binder->kind == BINDER_TYPE && binder->variables.items[0]->type->kind == TYPE_CLASS)
            search->ranged = binder->variables.items[0]->type;
        const Term *parts[] = {binder->low, binder->high, binder->collection};
        for (size_t j = 0; j < COUNT_OF(parts) && load == NULL; j++)
            load = find_load(search, parts[j]);
    }
    return load;
}

static const Term *find_load(StateSearch *search, const Term *term) {
    if (term == NULL || term->kind == TERM_LOAD)
        return term;
    const Term *load = NULL;
    if (term->kind == TERM_CALL && map_get(&search->visited, term->symbol) == NULL) {
        map_put(search->arena, &search->visited, term->symbol, term);
        load = find_load_in_clauses(search, term->symbol->domains);
        load = load != NULL ? load : find_load_in_clauses(search, term->symbol->equations);
    } else if (term->kind >= TERM_FORALL) {
        load = find_load_in_generator(search, term->generator);
    }
    for (size_t i = 0; i < term->arguments.count && load == NULL; i++)
        load = find_load(search, term->arguments.items[i]);
    return load;
}

void check_start_is_static(Sema *sema, const Symbol *symbol) {
    StateSearch search = {.arena = sema->arena};
    const Term *term = symbol->constant != NULL && symbol->equations.count > 0
                           ? symbol->equations.items[0].term
                           : symbol->start;
    const Term *load = find_load(&search, term);
    if (search.ranged != NULL && symbol->scope == NULL)
        diag_error(sema->diag, term->span,
                   "the %s of '%s' runs over the objects of %s, which are part of the state",
                   symbol->constant != NULL ? "value" : "starting value", symbol->word.name,
                   search.ranged->name);
    else if (load != NULL && symbol->scope != NULL)
        diag_error(sema->diag, term->span,
                   "the value of '%s' here must be constant, but reads '%s'", symbol->word.name,
                   load->symbol->word.name);
    else if (load != NULL)
        diag_error(sema->diag, term->span,
                   "the starting value of '%s' reads the dynamic function '%s'; set it in a "
                   "procedure such as 'initialize'",
                   symbol->word.name, load->symbol->word.name);
}
