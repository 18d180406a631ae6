/* The transformer that `new_const` calls sees its object as a Var. This follows that identifier
 * through variables and calls, and reports an update that would keep it as one. */
#include "compiler/sema/classes/classes.h"

typedef struct {
    Arena *arena;
    const Class *class_of;
    Map carriers; /* the variables that may hold it, and the procedures that may return it */
    Map visited;
    bool has_grown;
    const Rule *leak;
} Flow;

static bool is_var(const Type *type) {
    return type->kind == TYPE_CLASS && type->mutability == VAR_OBJECT;
}

static bool holds_var(const Flow *flow, const Type *type) {
    return type != NULL && type_reaches(flow->arena, type, is_var);
}

static void add_carrier(Flow *flow, const void *carrier) {
    flow->has_grown |= map_get(&flow->carriers, carrier) == NULL;
    map_put(flow->arena, &flow->carriers, carrier, carrier);
}

static void pass_to(Flow *flow, const Variable *variable) {
    if (variable != NULL && holds_var(flow, variable->type))
        add_carrier(flow, variable);
}

static void pass_to_pattern(Flow *flow, const Match *pattern) {
    pass_to(flow, pattern->variable);
    EACH (i, pattern->parts)
        pass_to_pattern(flow, pattern->parts.items[i]);
}

static bool carries(Flow *flow, const Term *term);

static void follow_binders(Flow *flow, const Generator *generator) {
    EACH (i, generator->binders)
        if (carries(flow, generator->binders.items[i].collection))
            pass_to(flow, generator->binders.items[i].variables.items[0]);
}

static bool passes_argument(Flow *flow, const Term *call, size_t index) {
    return holds_var(flow, call->symbol->parameters.items[index]) &&
           carries(flow, call->arguments.items[index]);
}

/* A function is taken to return what it is given, if its types allow that. */
static bool carries(Flow *flow, const Term *term) {
    if (term == NULL || term->kind == TERM_LOAD || !holds_var(flow, term->type))
        return false;
    if (term->kind == TERM_VARIABLE)
        return map_get(&flow->carriers, term->variable) != NULL;
    if (term->kind == TERM_LET) {
        if (carries(flow, term->arguments.items[0]))
            pass_to(flow, term->variable);
        return carries(flow, term->arguments.items[1]);
    }
    if (term->kind >= TERM_FORALL)
        follow_binders(flow, term->generator);
    bool applies = term->kind == TERM_CALL || term->kind == TERM_CONSTRUCT;
    EACH (i, term->arguments)
        if (applies ? passes_argument(flow, term, i) : carries(flow, term->arguments.items[i]))
            return true;
    return false;
}

static bool follow_rule(Flow *flow, const Rule *rule);

/* Like those below, it returns whether the result may be the object. */
static bool follow_procedure(Flow *flow, const Symbol *procedure, const bool *is_passed) {
    bool is_first = map_get(&flow->visited, procedure) == NULL;
    map_put(flow->arena, &flow->visited, procedure, procedure);
    EACH (i, procedure->equations) {
        const Clause *equation = &procedure->equations.items[i];
        EACH (j, equation->patterns)
            if (is_passed[j])
                pass_to_pattern(flow, equation->patterns.items[j]);
        if (is_first && follow_rule(flow, equation->rule) && holds_var(flow, procedure->result))
            add_carrier(flow, procedure);
    }
    return map_get(&flow->carriers, procedure) != NULL;
}

/* If the object is only the receiver, the method is that of its own class. */
static bool follow_methods(Flow *flow, const Symbol *method, const bool *is_passed,
                           bool is_argument) {
    if (method->methods.count == 0)
        return follow_procedure(flow, method, is_passed);
    bool gives = false;
    EACH (i, method->methods)
        if (method->methods.items[i] != NULL && (is_argument || i == flow->class_of->index))
            gives |= follow_methods(flow, method->methods.items[i], is_passed, is_argument);
    return gives;
}

static bool follow_call(Flow *flow, const Term *call) {
    bool *is_passed = NEW_ARRAY(flow->arena, bool, call->arguments.count + 1), is_argument = false;
    EACH (i, call->arguments) {
        is_passed[i] = passes_argument(flow, call, i);
        is_argument |= is_passed[i] && i > 0;
    }
    return (is_passed[0] || is_argument) &&
           follow_methods(flow, call->symbol, is_passed, is_argument);
}

static void follow_update(Flow *flow, const Rule *rule) {
    if (rule->parts.count > 0 && follow_rule(flow, rule->parts.items[0]))
        pass_to(flow, rule->variable);
    if (!carries(flow, rule->term))
        return;
    if (rule->kind == RULE_ASSIGN)
        pass_to(flow, rule->target->variable);
    else if (flow->leak == NULL && holds_var(flow, rule->target->type))
        flow->leak = rule;
}

static bool follow_rule(Flow *flow, const Rule *rule) {
    if (rule->kind == RULE_RESULT)
        return carries(flow, rule->term);
    if (rule->kind == RULE_UPDATE || rule->kind == RULE_ASSIGN) {
        follow_update(flow, rule);
        return false;
    }
    if ((rule->kind == RULE_CALL && follow_call(flow, rule->target)) ||
        (rule->kind == RULE_LET && carries(flow, rule->term)))
        pass_to(flow, rule->variable);
    if (rule->generator != NULL)
        follow_binders(flow, rule->generator);
    bool gives = false;
    EACH (i, rule->parts)
        gives |= follow_rule(flow, rule->parts.items[i]);
    return gives;
}

void check_constancy(Sema *sema, const Term *call) {
    const Symbol *transformer = call->symbol;
    Flow flow = {sema->arena, transformer->member_of, .has_grown = true};
    bool *is_passed = NEW_ARRAY(sema->arena, bool, call->arguments.count);
    is_passed[0] = true;
    while (flow.has_grown && flow.leak == NULL) {
        flow.has_grown = false;
        flow.visited = (Map){0};
        follow_methods(&flow, transformer, is_passed, false);
    }
    if (flow.leak == NULL)
        return;
    diag_error(sema->diag, call->span,
               "'%s' cannot make a constant object, since it may keep that as a Var, through which "
               "it could be updated",
               transformer->word.name);
    diag_note(sema->diag, flow.leak->span, "it is kept here, in '%s' of type %s",
              flow.leak->target->symbol->word.name, flow.leak->target->type->name);
}
