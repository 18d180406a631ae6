/* Finds the functions that are defined everywhere and always, so that they need no undefined value.
 * Undefinedness flows from partial operations along a graph of symbols and variables. */
#include "compiler/lower/lowering.h"

typedef struct Subject {
    bool undefinable;
    LIST(struct Subject *) feeds;
} Subject;

static Subject *subject_of(Lowering *l, const void *key) {
    Subject *subject = map_get(&l->undefinable, key);
    if (subject == NULL) {
        subject = NEW_ARRAY(l->arena, Subject, 1);
        map_put(l->arena, &l->undefinable, key, subject);
    }
    return subject;
}

static void taint(Subject *subject) {
    if (subject->undefinable)
        return;
    subject->undefinable = true;
    EACH (i, subject->feeds)
        taint(subject->feeds.items[i]);
}

static void feed(Lowering *l, const void *source, Subject *target) {
    Subject *subject = subject_of(l, source);
    if (subject->undefinable)
        taint(target);
    else
        PUSH(l->arena, subject->feeds, target);
}

static bool is_partial_operation(const Term *term) {
    Operator op = term->op;
    return op == OP_HEAD || op == OP_TAIL || op == OP_LAST || op == OP_FRONT || op == OP_INDEX ||
           ((op == OP_MIN || op == OP_MAX) && term->arguments.count == 1);
}

bool is_guarded_take(const Term *term) {
    if (term->kind != TERM_GUARDED || term->message == NULL)
        return false;
    const Term *value = term->arguments.items[1];
    return value->kind == TERM_OPERATION && is_partial_operation(value);
}

static void flow(Lowering *l, const Term *term, Subject *target);

static void flow_bounds(Lowering *l, const Generator *generator, Subject *target) {
    EACH (i, generator->binders) {
        const Binder *binder = &generator->binders.items[i];
        const Term *bounds[] = {binder->low, binder->high, binder->collection};
        for (size_t j = 0; j < COUNT_OF(bounds); j++)
            if (bounds[j] != NULL)
                flow(l, bounds[j], target);
    }
}

static void flow(Lowering *l, const Term *term, Subject *target) {
    bool is_operation = term->kind == TERM_OPERATION;
    if (term->kind == TERM_UNDEF || (is_operation && is_partial_operation(term)) ||
        (term->kind == TERM_GUARDED && term->message == NULL))
        taint(target);
    else if (term->kind == TERM_VARIABLE)
        feed(l, term->variable, target);
    else if (term->kind >= TERM_LOAD && term->kind <= TERM_CONSTRUCT)
        feed(l, term->symbol, target);
    else if (term->kind >= TERM_FORALL)
        flow_bounds(l, term->generator, target);
    if (term->kind == TERM_FORALL ||
        (is_operation && (term->op == OP_DEFINED || term->op == OP_HOLDS)))
        return;
    if (term->kind == TERM_GUARDED && !is_guarded_take(term)) {
        flow(l, term->arguments.items[1], target);
        return;
    }
    if (term->kind == TERM_GUARDED)
        term = term->arguments.items[1];
    EACH (i, term->arguments)
        flow(l, term->arguments.items[i],
             term->kind == TERM_LET && i == 0 ? subject_of(l, term->variable) : target);
}

/* `result` is what the rule's value goes to, if it has one. */
static void flow_rule(Lowering *l, const Rule *rule, Subject *result) {
    if (rule->kind == RULE_RESULT && result != NULL)
        flow(l, rule->term, result);
    else if (rule->kind == RULE_LET)
        flow(l, rule->term, subject_of(l, rule->variable));
    else if (rule->kind == RULE_CALL && rule->variable != NULL)
        feed(l, rule->target->symbol, subject_of(l, rule->variable));
    if (rule->kind == RULE_LOCAL && rule->variable->is_assignable)
        taint(subject_of(l, rule->variable));
    if (rule->kind == RULE_UPDATE || rule->kind == RULE_ASSIGN) {
        flow(l, rule->term,
             subject_of(l, rule->kind == RULE_UPDATE ? (const void *)rule->target->symbol
                                                     : rule->target->variable));
        result = rule->variable != NULL ? subject_of(l, rule->variable) : NULL;
    }
    EACH (i, rule->parts)
        flow_rule(l, rule->parts.items[i], result);
}

static void flow_symbol(Lowering *l, const Symbol *symbol) {
    Subject *subject = subject_of(l, symbol);
    bool partial = symbol->domains.count > 0 || (symbol->kind == SYMBOL_FUNCTION &&
                                                 !symbol->exhaustive && symbol->methods.count == 0);
    EACH (i, symbol->methods)
        if (symbol->methods.items[i] != NULL)
            feed(l, symbol->methods.items[i], subject);
    if (symbol->kind == SYMBOL_DYNAMIC ? symbol->start == NULL
                                       : partial && symbol->kind != SYMBOL_PROCEDURE)
        taint(subject);
    if (symbol->start != NULL &&
        symbol->scope == NULL) /* a chart's variables are never undefined */
        flow(l, symbol->start, subject);
    EACH (i, symbol->equations) {
        const Clause *equation = &symbol->equations.items[i];
        if (equation->rule != NULL)
            flow_rule(l, equation->rule, subject);
        else
            flow(l, equation->term, subject);
    }
}

void analyse_definedness(Lowering *l) {
    Map needed = {0};
    EACH (i, l->model->machines)
        map_put(l->arena, &needed, l->model->machines.items[i], l);
    EACH (i, l->model->symbols) {
        const Symbol *symbol = l->model->symbols.items[i];
        if (symbol->machine == NULL || symbol->member_of != NULL ||
            map_get(&needed, symbol->machine) != NULL)
            flow_symbol(l, symbol);
    }
    EACH (i, l->model->modules) {
        Symbols symbols = l->model->modules.items[i]->symbols;
        EACH (j, symbols)
            if (symbols.items[j]->kind == SYMBOL_DYNAMIC && symbols.items[j]->start == NULL)
                taint(subject_of(l, symbols.items[j]));
    }
    EACH (i, l->model->script)
        if (l->model->script.items[i].rule != NULL)
            flow_rule(l, l->model->script.items[i].rule, NULL);
}

bool may_be_undefined(const Lowering *l, const void *subject) {
    const Subject *found = map_get(&l->undefinable, subject);
    return found != NULL && found->undefinable;
}
