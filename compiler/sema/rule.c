/* Rules and transition terms: doc/typed-asm.md, "Rules". */
#include "compiler/sema/classes/classes.h"

static Rule *check_rule_definition(Checker *c, const Binding *binding);
static bool is_transition(Checker *c, const Expr *expr, const Type *hint);

static bool defines_by_transition(Checker *c, const Binding *binding) {
    return is_transition(c, binding->value, NULL) && gives_result(c, binding->value);
}

/* Without classes the variables' types do not matter, but only which names they hide. */
static bool bind_untyped(Checker *c, const Expr *expr, const Binding *binding) {
    bool is_by_transition = expr->kind == EXPR_LET && defines_by_transition(c, binding);
    EACH (i, binding->names)
        bind_variable(c, binding->names.items[i], &type_unknown);
    return is_by_transition;
}

/* Which member a name after a dot is depends on the type of what stands before it, so a look into
 * a body needs its variables. Returns whether a transition term defines one of them. */
static bool bind_on_trial(Checker *c, const Expr *expr) {
    bool has_classes = c->sema->model->classes.count > 0, has_transition = false;
    bool was_muted = c->diag->is_muted;
    c->diag->is_muted = true;
    if (has_classes && expr->kind == EXPR_FORALL)
        check_generator(c, expr->bindings, NULL);
    else
        EACH (i, expr->bindings)
            has_transition |= has_classes
                                  ? check_rule_definition(c, &expr->bindings.items[i]) != NULL
                                  : bind_untyped(c, expr, &expr->bindings.items[i]);
    c->diag->is_muted = was_muted;
    return has_transition;
}

static bool binds_for_rule(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    bool holds = bind_on_trial(c, expr) || is_rule(c, expr->parts.items[0]);
    c->variables = outer;
    return holds;
}

static bool body_gives_result(Checker *c, const Expr *let) {
    Variable *outer = c->variables;
    bind_on_trial(c, let);
    bool holds = gives_result(c, let->parts.items[0]);
    c->variables = outer;
    return holds;
}

bool is_rule(Checker *c, const Expr *expr) {
    if (expr->kind == EXPR_IF)
        return expr->parts.count == 2 || is_rule(c, expr->parts.items[1]) ||
               is_rule(c, expr->parts.items[2]);
    if (expr->kind == EXPR_LET || expr->kind == EXPR_FORALL)
        return binds_for_rule(c, expr);
    return (expr->kind >= EXPR_SKIP && expr->kind <= EXPR_CHOOSE) || is_creation(c, expr) ||
           called_procedure(c, expr) != NULL;
}

bool gives_result(Checker *c, const Expr *expr) {
    if (expr->kind == EXPR_IF)
        return expr->parts.count == 3 && gives_result(c, expr->parts.items[1]) &&
               gives_result(c, expr->parts.items[2]);
    if (expr->kind == EXPR_LET)
        return body_gives_result(c, expr);
    if (expr->kind == EXPR_PARALLEL || expr->kind == EXPR_SEQUENTIAL)
        return expr->has_result;
    const Symbol *procedure = called_procedure(c, expr);
    return procedure != NULL ? procedure->result != NULL
                             : is_creation(c, expr) || !is_rule(c, expr);
}

Rule *new_rule(Checker *c, RuleKind kind, Span span) {
    return NEW(c->arena, Rule, .kind = kind, .span = span);
}

Rule *invalid_rule(Checker *c, Span span) {
    return NEW(c->arena, Rule, RULE_RESULT, span, .term = invalid_term(c, span));
}

void add_rule(Checker *c, Rule *rule, Rule *part) {
    PUSH(c->arena, rule->parts, part);
}

Rule *result_rule(Checker *c, Term *term, Wanted *wanted) {
    if (wanted->role != NULL) {
        term = coerce(c, term, wanted->type, wanted->role);
    } else {
        const Type *type =
            wanted->type != NULL ? type_join(c->arena, wanted->type, term->type) : term->type;
        if (type == NULL)
            diag_error(c->diag, term->span, "this result is %s, but an earlier one is %s",
                       term->type->name, wanted->type->name);
        wanted->type = type != NULL ? type : &type_unknown;
    }
    return NEW(c->arena, Rule, RULE_RESULT, term->span, .term = term);
}

static Variable *result_variable(Checker *c, Span span, const Type *type) {
    return NEW(c->arena, Variable, {"result", span}, .type = type);
}

/* `wanted` is NULL for a plain rule. */
static Rule *check(Checker *c, const Expr *expr, Wanted *wanted);

void give_variable(Checker *c, Rule *rule, const Type *type, Wanted *wanted) {
    rule->variable = result_variable(c, rule->span, type);
    if (wanted != NULL)
        add_rule(c, rule, result_rule(c, variable_term(c, rule->variable, rule->span), wanted));
}

static Rule *check_call(Checker *c, const Expr *expr, Symbol *procedure, Wanted *wanted) {
    Application application;
    Rule *rule = new_rule(c, RULE_CALL, expr->span);
    rule->target = as_application(c, expr, &application)
                       ? apply_symbol(c, procedure, expr->span, application.arguments)
                       : check_transformer_call(c, expr, procedure);
    if (rule->target->kind == TERM_INVALID)
        return invalid_rule(c, expr->span);
    if (wanted != NULL)
        give_variable(c, rule, procedure->result, wanted);
    return rule;
}

static const char *why_not_a_location(Checker *c, const Term *term) {
    if (term->kind == TERM_VARIABLE)
        return arena_format(c->arena, "'%s' is a variable that names a value",
                            term->variable->word.name);
    if (term->kind == TERM_CALL)
        return arena_format(c->arena, "'%s' is defined by equations", term->symbol->word.name);
    if (term->kind == TERM_LOAD)
        return "the state of a PCM changes by its inputs only";
    if (term->kind == TERM_FIELD)
        return "a field is part of a value; assign a whole new record";
    if (term->kind == TERM_OPERATION && term->op == OP_INDEX)
        return "an element is part of a value; assign a whole new sequence";
    return "this is a value";
}

static void reject_target(Checker *c, const Term *target) {
    diag_error(c->diag, target->span, "only a dynamic function can be updated: %s",
               why_not_a_location(c, target));
    if (target->kind != TERM_VARIABLE || c->machine == NULL)
        return;
    Word word = target->variable->word;
    if (map_get(&c->machine->scope, word.name) != NULL)
        diag_note(c->diag, word.span, "this hides the machine's own '%s'", word.name);
}

/* A procedure without a result does not hide a value of its name. */
static bool is_transition(Checker *c, const Expr *expr, const Type *hint) {
    const Symbol *procedure = called_procedure(c, expr);
    if (procedure == NULL)
        return is_rule(c, expr);
    Application application;
    bool rival = as_application(c, expr, &application) && application.qualifier.name == NULL &&
                 (map_get(&c->sema->operations, application.name.name) != NULL ||
                  is_builtin(application.name.name));
    return !rival ||
           (procedure->result != NULL && (hint == NULL || type_fits(procedure->result, hint)));
}

static bool is_updatable(Checker *c, const Term *target, Span span) {
    if (target->kind == TERM_LOAD && target->symbol->state == NULL)
        return target->symbol->member_of == NULL ||
               permits_update(c, target->symbol, target->arguments.items[0], span);
    if (target->kind == TERM_VARIABLE && target->variable->is_assignable)
        return true;
    if (target->type->kind != TYPE_UNKNOWN)
        reject_target(c, target);
    return false;
}

static Rule *check_update(Checker *c, const Expr *expr) {
    const Expr *value = expr->parts.items[1];
    Rule *rule = check_copy(c, expr);
    if (rule != NULL)
        return rule;
    Term *target = check_term(c, expr->parts.items[0], NULL);
    bool valid = is_updatable(c, target, target->span), is_local = target->kind == TERM_VARIABLE;
    rule = new_rule(c, is_local ? RULE_ASSIGN : RULE_UPDATE, expr->span);
    rule->target = target;
    Name name = !valid ? "" : is_local ? target->variable->word.name : target->symbol->word.name;
    Wanted wanted = {valid ? target->type : &type_unknown, arena_format(c->arena, "'%s'", name)};
    if (is_transition(c, value, wanted.type)) {
        add_rule(c, rule, check(c, value, &wanted));
        rule->variable = result_variable(c, value->span, wanted.type);
        rule->term = variable_term(c, rule->variable, value->span);
    } else {
        rule->term = coerce(c, check_result(c, value, wanted.type), wanted.type, wanted.role);
    }
    return valid ? rule : invalid_rule(c, expr->span);
}

static Rule *check_block(Checker *c, const Expr *expr, Wanted *wanted) {
    Rule *rule =
        new_rule(c, expr->kind == EXPR_PARALLEL ? RULE_PARALLEL : RULE_SEQUENTIAL, expr->span);
    for (size_t i = 0; i < expr->parts.count - expr->has_result; i++)
        add_rule(c, rule, check(c, expr->parts.items[i], NULL));
    if (!expr->has_result)
        return rule;
    const Expr *result = LAST(expr->parts);
    if (wanted != NULL) {
        add_rule(c, rule, result_rule(c, check_result(c, result, wanted->type), wanted));
    } else {
        diag_error(c->diag, result->span,
                   "nothing takes this result; a procedure that gives one is declared with '->'");
    }
    return rule;
}

static Rule *check_if(Checker *c, const Expr *expr, Wanted *wanted) {
    Rule *rule = new_rule(c, RULE_IF, expr->span);
    rule->term = check_guard(c, expr->parts.items[0]);
    add_rule(c, rule, check(c, expr->parts.items[1], wanted));
    add_rule(c, rule,
             expr->parts.count == 3 ? check(c, expr->parts.items[2], wanted)
                                    : new_rule(c, RULE_SKIP, expr->span));
    return rule;
}

static Rule *check_loop(Checker *c, const Expr *expr) {
    bool is_while = expr->kind == EXPR_WHILE;
    Rule *rule = new_rule(c, is_while ? RULE_WHILE : RULE_UNTIL, expr->span);
    rule->term = check_guard(c, expr->parts.items[!is_while]);
    add_rule(c, rule, check(c, expr->parts.items[is_while], NULL));
    return rule;
}

/* Brings the variable into scope. Returns the transition term that defines it, if one does. */
static Rule *check_rule_definition(Checker *c, const Binding *binding) {
    if (!defines_by_transition(c, binding)) {
        check_definition(c, binding);
        return NULL;
    }
    Wanted wanted = {NULL, NULL};
    Rule *rule = check(c, binding->value, &wanted);
    bind_variable(c, binding->names.items[0], wanted.type != NULL ? wanted.type : &type_unknown);
    return rule;
}

static Rule *check_let(Checker *c, const Expr *expr, size_t index, Wanted *wanted) {
    if (index == expr->bindings.count)
        return check(c, expr->parts.items[0], wanted);
    Rule *transition = check_rule_definition(c, &expr->bindings.items[index]);
    Variable *variable = c->variables;
    Rule *body = check_let(c, expr, index + 1, wanted);
    c->variables = variable->outer;
    if (transition != NULL)
        return bind_result(c, variable, transition, body);
    Rule *rule = NEW(c->arena, Rule, RULE_LET, expr->span, (Term *)variable->definition,
                     .variable = variable);
    add_rule(c, rule, body);
    return rule;
}

/* `forall x: A. forall y: B. R` is one rule, so that one walk over a function may bound both. */
static void merge_inner_forall(Checker *c, Rule *rule) {
    const Rule *inner = rule->parts.items[0];
    EACH (i, inner->generator->binders)
        PUSH(c->arena, rule->generator->binders, inner->generator->binders.items[i]);
    inner->generator->binders.count = 0;
    rule->parts = inner->parts;
}

static Rule *check_generated(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    bool forall = expr->kind == EXPR_FORALL;
    Rule *rule = new_rule(c, forall ? RULE_FORALL : RULE_CHOOSE, expr->span);
    rule->generator =
        check_generator(c, expr->bindings, expr->parts.count == 2 ? expr->parts.items[1] : NULL);
    add_rule(c, rule, check(c, expr->parts.items[0], NULL));
    if (forall && rule->parts.items[0]->kind == RULE_FORALL)
        merge_inner_forall(c, rule);
    require_bounds(c, rule->generator, forall ? rule->parts.items[0] : NULL, NULL);
    c->variables = outer;
    return rule;
}

static Rule *reject_term(Checker *c, const Expr *expr) {
    const Term *term = check_term(c, expr, NULL);
    bool compares = term->kind == TERM_OPERATION && term->op == OP_EQ;
    if (term->type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, expr->span, "expected a rule, but this is a term of type %s%s",
                   term->type->name, compares ? "; an update is written with ':='" : "");
    return invalid_rule(c, expr->span);
}

static Rule *reject_missing_result(Checker *c, const Expr *expr, const Wanted *wanted) {
    const char *advice = expr->kind == EXPR_IF ? "it has no 'else'"
                         : called_procedure(c, expr) != NULL
                             ? "the procedure has none"
                             : "write 'seq ... res t end' or 'set ... res t end'";
    diag_error(c->diag, expr->span, "this rule must give a value for %s; %s",
               wanted->role != NULL ? wanted->role : "the command", advice);
    if (expr->kind != EXPR_IF)
        check(c, expr, NULL);
    return invalid_rule(c, expr->span);
}

static Rule *check(Checker *c, const Expr *expr, Wanted *wanted) {
    if (wanted != NULL && !is_transition(c, expr, wanted->type))
        return result_rule(c, check_result(c, expr, wanted->type), wanted);
    bool branches = expr->kind == EXPR_LET || (expr->kind == EXPR_IF && expr->parts.count == 3);
    if (wanted != NULL && !branches && !gives_result(c, expr))
        return reject_missing_result(c, expr, wanted);
    Symbol *procedure = called_procedure(c, expr);
    if (procedure != NULL)
        return check_call(c, expr, procedure, wanted);
    if (is_creation(c, expr))
        return check_creation(c, expr, wanted);
    if (expr->kind == EXPR_SKIP)
        return new_rule(c, RULE_SKIP, expr->span);
    if (expr->kind == EXPR_UPDATE)
        return check_update(c, expr);
    if (expr->kind == EXPR_PARALLEL || expr->kind == EXPR_SEQUENTIAL)
        return check_block(c, expr, wanted);
    if (expr->kind == EXPR_IF)
        return check_if(c, expr, wanted);
    if (expr->kind == EXPR_WHILE || expr->kind == EXPR_UNTIL)
        return check_loop(c, expr);
    if (expr->kind == EXPR_LET)
        return check_let(c, expr, 0, wanted);
    if (expr->kind == EXPR_FORALL || expr->kind == EXPR_CHOOSE)
        return check_generated(c, expr);
    return reject_term(c, expr);
}

Rule *check_rule(Checker *c, const Expr *expr) {
    return check(c, expr, NULL);
}

Rule *check_transition(Checker *c, const Expr *expr, Wanted *wanted) {
    return check(c, expr, wanted);
}
