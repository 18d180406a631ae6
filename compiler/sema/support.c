#include "compiler/sema/support.h"

const Variable *support_variable(Support *support, const Term *argument, int64_t *offset) {
    const Term *base = split_offset(&support->expander, argument, offset);
    if (base != NULL && base->kind == TERM_VARIABLE)
        EACH (i, support->variables)
            if (support->variables.items[i] == base->variable)
                return base->variable;
    return NULL;
}

/* Adds the application if its defined points give the values of all the variables. */
static bool add_load(Support *support, const Term *load) {
    if (load->kind != TERM_LOAD || load->symbol->start != NULL ||
        load->symbol->kind == SYMBOL_EXTERN)
        return false;
    EACH (i, support->variables) {
        bool found = false;
        int64_t offset = 0;
        EACH (j, load->arguments)
            found |= support_variable(support, load->arguments.items[j], &offset) ==
                     support->variables.items[i];
        if (!found)
            return false;
    }
    EACH (i, support->loads)
        if (terms_agree(&support->expander, support->loads.items[i], load))
            return true;
    PUSH(support->expander.sema->arena, support->loads, (Term *)load);
    return true;
}

/* Takes back what was added since there were `count` loads, unless the search has `succeeded`. */
static bool settle(Support *support, size_t count, bool succeeded) {
    if (!succeeded)
        support->loads.count = count;
    return succeeded;
}

/* A branch that is NULL is the constant `otherwise`, as in `&` and `|`. */
static bool support_of_branches(Support *support, const Term *condition, const Term *branches[2],
                                int otherwise, int outcomes) {
    size_t count = support->loads.count;
    int alone = outcomes & IS_UNDEFINED;
    for (int i = 0; i < 2; i++)
        if (branches[i] == NULL && (outcomes & otherwise) != 0)
            alone |= i == 0 ? IS_TRUE : IS_FALSE;
    /* What the condition guards may fail, so where it is enough, the condition decides. */
    if (support_of_term(support, condition, alone))
        return true;
    int allowed = alone;
    for (int i = 0; i < 2; i++)
        if (branches[i] != NULL && support_of_term(support, branches[i], outcomes))
            allowed |= i == 0 ? IS_TRUE : IS_FALSE;
    return settle(support, count, allowed != alone && support_of_term(support, condition, allowed));
}

static bool support_of_clause(Support *support, const Clause *clause, const Term *call,
                              int outcomes) {
    const Substitution *substitution = NULL;
    Expander *expander = &support->expander;
    if (expander->calls == DEEPEST_EXPANSION ||
        !substitute_arguments(expander, clause, call->arguments, &substitution))
        return false;
    expander->calls++;
    bool found =
        support_of_term(support, expand_term(expander, clause->term, substitution), outcomes);
    expander->calls--;
    return found;
}

static bool support_of_call(Support *support, const Term *call, int outcomes) {
    const Symbol *function = call->symbol;
    bool may_be_undefined = (outcomes & IS_UNDEFINED) != 0;
    if (may_be_undefined)
        EACH (i, function->domains)
            if (support_of_clause(support, &function->domains.items[i], call,
                                  IS_UNDEFINED | IS_FALSE))
                return true;
    EACH (i, call->arguments)
        if (!may_be_undefined && call->arguments.items[i]->kind >= TERM_LOAD &&
            call->arguments.items[i]->kind != TERM_OPERATION)
            return false;
    return function->equations.count > 0 && (may_be_undefined || function->domains.count == 0) &&
           support_of_clause(support, &function->equations.items[0], call, outcomes);
}

static bool support_of_logic(Support *support, const Term *term, int outcomes) {
    const Term *a = term->arguments.items[0], *b = LAST(term->arguments);
    int swapped = (outcomes & IS_UNDEFINED) | (outcomes & IS_TRUE ? IS_FALSE : 0) |
                  (outcomes & IS_FALSE ? IS_TRUE : 0);
    if (term->op == OP_NOT)
        return support_of_term(support, a, swapped);
    if (term->op == OP_DEFINED)
        return (outcomes & IS_FALSE) != 0 &&
               ((outcomes & IS_TRUE) != 0 || support_of_term(support, a, IS_UNDEFINED));
    if (term->op == OP_OR)
        return support_of_branches(support, a, (const Term *[]){NULL, b}, IS_TRUE, outcomes);
    return support_of_branches(support, a, (const Term *[]){b, NULL},
                               term->op == OP_AND ? IS_FALSE : IS_TRUE, outcomes);
}

bool support_of_term(Support *support, const Term *term, int outcomes) {
    const int anything = IS_UNDEFINED | IS_FALSE | IS_TRUE;
    if (term->kind == TERM_INVALID || (outcomes & anything) == anything)
        return true;
    if (--support->expander.budget < 0 || outcomes == 0)
        return false;
    if ((outcomes & IS_TARGET) != 0 && terms_agree(&support->expander, term, support->target))
        return true;
    if (term->kind == TERM_INT && term->type->kind == TYPE_BOOL)
        return (outcomes & (term->integer != 0 ? IS_TRUE : IS_FALSE)) != 0;
    if (term->kind == TERM_IF)
        return support_of_branches(support, term->arguments.items[0],
                                   (const Term **)term->arguments.items + 1, 0, outcomes);
    if (term->kind == TERM_OPERATION &&
        (operator_precedence(term->op) <= BINDS_NOT || term->op == OP_DEFINED))
        return support_of_logic(support, term, outcomes);
    if ((outcomes & IS_UNDEFINED) != 0) {
        if (term->kind == TERM_UNDEF || add_load(support, term))
            return true;
        EACH (i, term->arguments)
            if (support_of_term(support, term->arguments.items[i], IS_UNDEFINED))
                return true;
    }
    return term->kind == TERM_CALL && support_of_call(support, term, outcomes);
}

static bool support_of_update(Support *support, const Rule *rule,
                              const Substitution *substitution) {
    if (rule->parts.count > 0)
        return false;
    size_t count = support->loads.count;
    const Term *value = expand_term(&support->expander, rule->term, substitution);
    support->target = expand_term(&support->expander, rule->target, substitution);
    /* An update that changes nothing can still clash, so the target's points count if they can. */
    return settle(support, count,
                  add_load(support, support->target) &&
                      support_of_term(support, value, IS_TARGET | IS_UNDEFINED)) ||
           support_of_term(support, value, IS_TARGET);
}

static bool support_of_guard(Support *support, const Term *guard, const Substitution *substitution,
                             bool is_true) {
    return guard != NULL &&
           support_of_term(support, expand_term(&support->expander, guard, substitution),
                           is_true ? IS_TRUE : IS_UNDEFINED | IS_FALSE);
}

static bool support_of_parts(Support *support, Rules parts, const Substitution *substitution) {
    size_t count = support->loads.count;
    EACH (i, parts)
        if (!support_of_rule(support, parts.items[i], substitution))
            return settle(support, count, false);
    return true;
}

static bool support_of_if(Support *support, const Rule *rule, const Substitution *substitution) {
    size_t count = support->loads.count;
    for (int taken = 1; taken >= 0; taken--)
        if (settle(support, count,
                   support_of_guard(support, rule->term, substitution, taken == 0) &&
                       support_of_rule(support, rule->parts.items[taken], substitution)))
            return true;
    return support_of_parts(support, rule->parts, substitution);
}

static bool support_of_procedure(Support *support, const Rule *rule,
                                 const Substitution *substitution) {
    Expander *expander = &support->expander;
    const Symbol *procedure = rule->target->symbol;
    const Term *call = expand_term(expander, rule->target, substitution);
    if (procedure->equations.count == 0)
        return procedure->methods.count == 0;
    if (procedure->domains.count > 0 || expander->calls == DEEPEST_EXPANSION ||
        call->kind != TERM_CALL ||
        !substitute_arguments(expander, &procedure->equations.items[0], call->arguments,
                              &substitution))
        return false;
    expander->calls++;
    bool found = support_of_rule(support, procedure->equations.items[0].rule, substitution);
    expander->calls--;
    return found;
}

static bool support_of_generated(Support *support, const Rule *rule,
                                 const Substitution *substitution) {
    EACH (i, rule->generator->binders) {
        Variables variables = rule->generator->binders.items[i].variables;
        EACH (j, variables)
            substitution = substitute(&support->expander, variables.items[j], NULL, substitution);
    }
    return support_of_guard(support, rule->generator->guard, substitution, false) ||
           support_of_parts(support, rule->parts, substitution);
}

bool support_of_rule(Support *support, const Rule *rule, const Substitution *substitution) {
    Expander *expander = &support->expander;
    if (--expander->budget < 0)
        return false;
    switch (rule->kind) {
    case RULE_SKIP:
    case RULE_RESULT:
    case RULE_PARALLEL:
    case RULE_SEQUENTIAL:
    case RULE_LOCAL:
    case RULE_ASSIGN:
        return support_of_parts(support, rule->parts, substitution);
    case RULE_UPDATE:
        return support_of_update(support, rule, substitution);
    case RULE_CALL:
        return support_of_procedure(support, rule, substitution);
    case RULE_IF:
        return support_of_if(support, rule, substitution);
    case RULE_WHILE:
        return support_of_guard(support, rule->term, substitution, false);
    case RULE_LET:
        return support_of_parts(support, rule->parts,
                                substitute(expander, rule->variable,
                                           expand_term(expander, rule->term, substitution),
                                           substitution));
    case RULE_FORALL:
    case RULE_CHOOSE:
        return support_of_generated(support, rule, substitution);
    case RULE_UNTIL:
    case RULE_NEW:
        break;
    }
    return false;
}
