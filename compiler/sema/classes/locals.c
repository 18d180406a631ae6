/* The variables that a rule assigns: doc/classes.md, "Locals". */
#include "compiler/sema/classes/classes.h"

void bind_locals(Checker *c) {
    Bindings declared = c->machine->body->bindings;
    EACH (i, declared) {
        const Type *type = check_type(c, declared.items[i].type);
        EACH (j, declared.items[i].names)
            if (find_variable(c, declared.items[i].names.items[j].name) == NULL)
                bind_variable(c, declared.items[i].names.items[j], type)->is_assignable = true;
    }
}

/* The first rule that assigns the variable, or NULL. A local has one value, so it reports
 * assignments that are made side by side. */
static const Rule *find_assignment(Checker *c, const Rule *rule, const Variable *variable) {
    const Rule *first =
        rule->kind == RULE_ASSIGN && rule->target->variable == variable ? rule : NULL;
    EACH (i, rule->parts) {
        const Rule *found = find_assignment(c, rule->parts.items[i], variable);
        if (found != NULL && rule->kind == RULE_FORALL) {
            diag_error(c->diag, found->span,
                       "the local '%s' cannot be assigned within 'forall'; bind a variable with "
                       "'let' there",
                       variable->word.name);
        } else if (found != NULL && first != NULL && rule->kind == RULE_PARALLEL) {
            diag_error(c->diag, found->span, "the local '%s' is assigned twice in one 'set'",
                       variable->word.name);
            diag_note(c->diag, first->span, "the other assignment is here");
        }
        first = first != NULL ? first : found;
    }
    return first;
}

static Rule *with_local(Checker *c, Variable *variable, Rule *body) {
    Rule *rule = NEW(c->arena, Rule, RULE_LOCAL, body->span, .variable = variable);
    add_rule(c, rule, body);
    return rule;
}

Rule *declare_locals(Checker *c, Rule *rule) {
    size_t errors = c->diag->errors;
    for (Variable *variable = c->variables; variable != NULL; variable = variable->outer) {
        if (!variable->is_assignable || !variable->is_used)
            continue;
        if (find_assignment(c, rule, variable) == NULL && errors == 0)
            diag_error(c->diag, rule->span,
                       "'%s' has no value here: the left side does not bind it, and this rule "
                       "never assigns it",
                       variable->word.name);
        rule = with_local(c, variable, rule);
    }
    return rule;
}

Rule *bind_result(Checker *c, Variable *variable, Rule *first, Rule *then) {
    Rule *assignment = new_rule(c, RULE_ASSIGN, first->span);
    assignment->target = variable_term(c, variable, first->span);
    assignment->variable = new_variable(c, "result", first->span, variable->type);
    assignment->term = variable_term(c, assignment->variable, first->span);
    add_rule(c, assignment, first);
    Rule *both = new_rule(c, RULE_SEQUENTIAL, first->span);
    add_rule(c, both, assignment);
    add_rule(c, both, then);
    return with_local(c, variable, both);
}
