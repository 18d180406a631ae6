/* Emerging properties: an implicit function whose postcondition calls another constrains that one
 * too. So before f(a) is chosen, each call that would ask for f(a) joins the search. */
#include "compiler/sema/vdm/implicit/implicit.h"

enum { DEEPEST_LINK = 8, LINK_BUDGET = 100000 };

const Machine *narrowed_module(const Machine *caller, const Symbol *callee) {
    if (caller == NULL || caller == callee->machine)
        return caller;
    return has_flow(callee->machine, caller, FLOW_IMPORT) ? callee->machine : NULL;
}

bool term_reaches_choice(Sema *sema, const Machine *module, Term *term) {
    if (term->kind == TERM_CALL && reaches_choice(sema, module, term->symbol))
        return true;
    Slots parts = parts_of(sema->arena, term, false);
    EACH (i, parts)
        if (term_reaches_choice(sema, module, *parts.items[i]))
            return true;
    return false;
}

bool reaches_choice(Sema *sema, const Machine *caller, const Symbol *callee) {
    static const bool no = false, yes = true;
    Searches *searches = searches_of(sema);
    if (callee->kind != SYMBOL_FUNCTION || callee->level > 0 || callee->body == NULL ||
        narrowed_module(caller, callee) == NULL)
        return false;
    if (map_get(&searches->functions, callee) != NULL)
        return true;
    if (map_get(&searches->choosers, callee) == NULL) {
        map_put(sema->arena, &searches->choosers, callee, &no);
        if (term_reaches_choice(sema, callee->machine, callee->body))
            map_put(sema->arena, &searches->choosers, callee, &yes);
    }
    return map_get(&searches->choosers, callee) == &yes;
}

typedef struct {
    Tracing tracing;
    const Goal *goal;
    Map open_calls; /* by callee */
    int depth;
    long budget;
} Linking;

static void add_link(Linking *l, Goal *host, const Origin *const *arguments) {
    Checker *c = l->tracing.c;
    const Symbol *own = l->goal->definition, *callee = host->definition;
    Span span = own->word.span;
    Inversion inversion = {c, .span = span};
    EACH (i, callee->arguments)
        if (!invert(&inversion, arguments[i], variable_term(c, callee->arguments.items[i], span)))
            return;
    Terms values = {0};
    EACH (i, own->arguments) {
        Term *value =
            parameter_value(&inversion, map_get(&l->tracing.origins, own->arguments.items[i]));
        PUSH(c->arena, values, value);
    }
    Term *enters = bound_term(c, new_variable(c, NULL, span, &type_any),
                              entry_call(c, l->goal, values), truth_term(c, span, true));
    if (host->links == NULL)
        host->links = new_rule_symbol(c, "links_", callee->word, callee->arguments);
    host->links->body = and_term(c, host->links->body, once_inverted(&inversion, enters));
}

static void find_links(Linking *l, const Machine *module, Term *term);

static void follow_call(Linking *l, const Machine *module, const Term *call) {
    Checker *c = l->tracing.c;
    Symbol *callee = call->symbol;
    const Origin **arguments = NEW_ARRAY(c->arena, const Origin *, call->arguments.count);
    EACH (i, call->arguments)
        arguments[i] = origin_of(&l->tracing, call->arguments.items[i]);
    Goal *host = map_get(&searches_of(c->sema)->functions, callee);
    if (host != NULL && host != l->goal)
        add_link(l, host, arguments);
    if (host != NULL || l->depth == DEEPEST_LINK || map_get(&l->open_calls, callee) != NULL)
        return;
    EACH (i, call->arguments)
        map_put(c->arena, &l->tracing.origins, callee->arguments.items[i], arguments[i]);
    map_put(c->arena, &l->open_calls, callee, callee);
    l->depth++;
    find_links(l, narrowed_module(module, callee), callee->body);
    l->depth--;
    map_put(c->arena, &l->open_calls, callee, NULL);
}

static void find_links(Linking *l, const Machine *module, Term *term) {
    Checker *c = l->tracing.c;
    if (--l->budget < 0)
        return;
    Term *original = map_get(&searches_of(c->sema)->quantifiers, term);
    Term *written = original != NULL ? original : term;
    trace_bindings(&l->tracing, written);
    Slots parts = parts_of(c->arena, written, false);
    EACH (i, parts)
        find_links(l, module, *parts.items[i]);
    if (term->kind == TERM_CALL && reaches_choice(c->sema, module, term->symbol))
        follow_call(l, module, term);
}

void add_links(Checker *c, const Goal *goal) {
    const Symbol *own = goal->definition;
    Linking l = {{c, .module = goal->module}, goal, .budget = LINK_BUDGET};
    EACH (i, own->arguments)
        map_put(c->arena, &l.tracing.origins, own->arguments.items[i],
                parameter_origin(c->arena, own->parameters.items[i]));
    /* The patterns of its parameters are the outermost part of its body. */
    trace_bindings(&l.tracing, own->body);
    find_links(&l, goal->module, goal->condition);
}
