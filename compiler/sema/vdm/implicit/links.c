/* Emerging properties: an implicit function whose postcondition calls another constrains that one
 * too. So before f(a) is chosen, each call that would ask for f(a) joins the search. */
#include "compiler/sema/vdm/implicit/implicit.h"

enum { DEEPEST_LINK = 8, LINK_BUDGET = 100000 };

const Machine *narrowed_module(const Machine *caller, const Symbol *callee) {
    if (caller == NULL || caller == callee->machine)
        return caller;
    return has_flow(callee->machine, caller, FLOW_IMPORT) ? callee->machine : NULL;
}

static bool term_reaches_choice(Sema *sema, const Machine *module, Term *term) {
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

/* An argument: one of the goal's own plus a constant, or a constant, or else anything. */
typedef struct {
    const Variable *parameter;
    int64_t offset;
    Term *constant;
} Argument;

typedef struct {
    Checker *c;
    const Goal *goal;
    Map arguments; /* by variable */
    int depth;
    long budget;
} Linking;

static Argument argument_of(const Linking *l, Term *term) {
    Term *const *parts = term->arguments.items;
    if (term->kind == TERM_VARIABLE && map_get(&l->arguments, term->variable) != NULL)
        return *(Argument *)map_get(&l->arguments, term->variable);
    if (term->kind == TERM_CONVERT)
        return argument_of(l, parts[0]);
    bool adds = is_operation_term(term, OP_ADD);
    if ((adds || is_operation_term(term, OP_SUBTRACT)) && term->type->kind == TYPE_INT) {
        size_t at = adds && parts[0]->kind == TERM_INT;
        Argument base = argument_of(l, parts[at]);
        int64_t by = parts[!at]->kind == TERM_INT ? parts[!at]->integer : INT64_MIN;
        if (base.parameter != NULL && by != INT64_MIN &&
            !__builtin_add_overflow(base.offset, adds ? by : -by, &base.offset))
            return base;
    }
    bool is_constant = free_variables(l->c->arena, term).count == 0 &&
                       !term_reaches_choice(l->c->sema, l->goal->module, term);
    return (Argument){.constant = is_constant ? term : NULL};
}

/* The goal holds for all values of a parameter that the call does not mention, so for this one. */
static Term *some_value(Checker *c, const Type *type, Span span) {
    if (type->kind == TYPE_BOOL || type->members.count > 0)
        return integer_term(c, type_bare(type), span,
                            type->members.count > 0 ? type->members.items[0] : 0);
    if (type->element != NULL)
        return operation_term(c,
                              type->kind == TYPE_SET   ? OP_SET
                              : type->kind == TYPE_SEQ ? OP_SEQ
                                                       : OP_MAP,
                              type->kind == TYPE_SET   ? &any_set
                              : type->kind == TYPE_SEQ ? &any_seq
                                                       : &any_map,
                              span, NULL, NULL);
    return ordinal_term(c, span, 1);
}

/* The value of one of the goal's parameters at which it makes that call of `host`. */
static Term *solved_for(Checker *c, const Variable *parameter, const Symbol *host,
                        const Argument *arguments) {
    Span span = parameter->word.span;
    EACH (i, host->arguments) {
        Term *own = variable_term(c, host->arguments.items[i], span);
        if (arguments[i].parameter == parameter && arguments[i].offset == 0)
            return own;
        if (arguments[i].parameter == parameter && own->type->kind == TYPE_INT)
            return operation_term(c, OP_SUBTRACT, &vdm_int, span, own,
                                  ordinal_term(c, span, arguments[i].offset));
    }
    return some_value(c, parameter->type, span);
}

static void add_link(Linking *l, Goal *host, const Argument *arguments) {
    Checker *c = l->c;
    const Symbol *own = l->goal->definition, *callee = host->definition;
    Span span = own->word.span;
    Term *applies = NULL;
    EACH (i, callee->arguments) {
        if (arguments[i].parameter == NULL && arguments[i].constant == NULL)
            return;
        if (arguments[i].constant != NULL)
            applies = and_term(
                c, applies,
                operation_term(c, OP_EQ, &vdm_bool, span, boxed_term(c, arguments[i].constant),
                               boxed_term(c, variable_term(c, callee->arguments.items[i], span))));
    }
    Variables lets = {0};
    Terms values = {0};
    EACH (i, own->arguments) {
        Term *value = hold(
            c, &lets, boxed_term(c, solved_for(c, own->arguments.items[i], callee, arguments)));
        applies = and_term(c, applies, is_term(c, value, own->parameters.items[i]));
        PUSH(c->arena, values, retyped(c, value, own->parameters.items[i]));
    }
    Term *enters = bound_term(c, new_variable(c, NULL, span, &type_any),
                              entry_call(c, l->goal, values), truth_term(c, span, true));
    if (host->links == NULL)
        host->links = new_rule_symbol(c, "links_", callee->word, callee->arguments);
    host->links->body =
        and_term(c, host->links->body, close_lets(c, lets, implies_term(c, applies, enters)));
}

static void find_links(Linking *l, const Machine *module, Term *term);

static void follow_call(Linking *l, const Machine *module, const Term *call) {
    Checker *c = l->c;
    Symbol *callee = call->symbol;
    Argument *arguments = NEW_ARRAY(c->arena, Argument, call->arguments.count);
    EACH (i, call->arguments)
        arguments[i] = argument_of(l, call->arguments.items[i]);
    Goal *host = map_get(&searches_of(c->sema)->functions, callee);
    if (host != NULL && host != l->goal)
        add_link(l, host, arguments);
    if (host != NULL || l->depth == DEEPEST_LINK || map_get(&l->arguments, callee) != NULL)
        return;
    EACH (i, call->arguments)
        map_put(c->arena, &l->arguments, callee->arguments.items[i], &arguments[i]);
    map_put(c->arena, &l->arguments, callee, callee);
    l->depth++;
    find_links(l, narrowed_module(module, callee), callee->body);
    l->depth--;
    map_put(c->arena, &l->arguments, callee, NULL);
}

static void find_links(Linking *l, const Machine *module, Term *term) {
    Checker *c = l->c;
    if (--l->budget < 0)
        return;
    if (term->kind == TERM_LET) {
        Argument value = argument_of(l, term->arguments.items[0]);
        map_put(c->arena, &l->arguments, term->variable,
                arena_copy(c->arena, &value, sizeof value));
    }
    const Term *original = map_get(&searches_of(c->sema)->quantifiers, term);
    Slots parts = parts_of(c->arena, original != NULL ? (Term *)original : term, false);
    EACH (i, parts)
        find_links(l, module, *parts.items[i]);
    if (term->kind == TERM_CALL && reaches_choice(c->sema, module, term->symbol))
        follow_call(l, module, term);
}

void add_links(Checker *c, const Goal *goal) {
    Linking l = {c, goal, .budget = LINK_BUDGET};
    EACH (i, goal->definition->arguments) {
        const Variable *parameter = goal->definition->arguments.items[i];
        map_put(c->arena, &l.arguments, parameter, NEW(c->arena, Argument, .parameter = parameter));
    }
    find_links(&l, goal->module, goal->condition);
}
