/* The statements that actions and creations share: sections 4.1, 4.2, 4.4 and 4.5. */
#include "compiler/sema/disco/disco.h"

#include "compiler/sema/expand.h"

Statement *add_statement(Layer *d, StatementKind kind, Span span) {
    Statement *statement = NEW(d->c.arena, Statement, kind, .span = span);
    PUSH(d->c.arena, *d->statements, statement);
    return statement;
}

/* 4.1.3, 4.6.4: this is why a layer keeps the safety properties of those below it. */
bool may_modify(Layer *d, const Feature *feature, Span span) {
    if (d->where == IN_CREATION || feature->layer == d->system)
        return true;
    diag_error(d->c.diag, span,
               "'%s' is imported from '%s', and an action can modify only what its own system adds",
               feature->word.name, feature->layer->unit->name.name);
    diag_note(d->c.diag, feature->word.span, "it is defined here");
    return false;
}

static const char *why_not_assignable(const Layer *d, const Path *path) {
    if (path->value == NULL)
        return "it is a state; a transition is written '-> object.state'";
    if (path->last != NULL && path->last->kind == FEATURE_PART)
        return "it is an inherited part";
    if (path->last != NULL) /* 8.1.3 */
        return path->last->is_parameter && d->where != IN_CREATION
                   ? "it is a parameter, which is constant while its state lasts"
                   : NULL;
    if (path->value->kind == TERM_LOAD)
        return NULL;
    if (path->value->kind == TERM_FIELD || path->value->kind == TERM_CALL)
        return path->value->arguments.count > 0 &&
                       stuff_within(path->value->arguments.items[0]->type) != NULL
                   ? "it is a field of a stuff value"
                   : "it is a field of a record; assign a whole new one";
    if (path->bound != NULL)
        return "it is no variable";
    return d->where == IN_CREATION ? "it is the control variable of a loop" /* 8.3.2 */
                                   : "it is a parameter or a participant of the action";
}

static Alteration check_assignment(Layer *d, const Expr *update) {
    const Expr *target = update->parts.items[0];
    Path path = read_path(d, target);
    const char *why_not = is_valid_path(&path) ? why_not_assignable(d, &path) : NULL;
    if (why_not != NULL)
        diag_error(d->c.diag, target->span, "this cannot be assigned: %s", why_not);
    if (!is_valid_path(&path) || why_not != NULL) {
        check_disco_expression(d, update->parts.items[1]);
        return (Alteration){0};
    }
    Alteration alteration = {.symbol = path.value->symbol};
    if (path.last != NULL) {
        may_modify(d, path.last, target->span);
        Term *object = arena_copy(d->c.arena, path.object, sizeof *object);
        object->span = target->span;
        alteration.object = close_path(d, &path, object);
    }
    alteration.value = check_value(d, update->parts.items[1], alteration.symbol->result,
                                   arena_format(d->c.arena, "'%s'", target->word.name));
    return alteration;
}

bool is_same_object(Layer *d, const Term *a, const Term *b) {
    if (a == NULL || b == NULL)
        return a == b;
    while (a->kind == TERM_GUARDED)
        a = a->arguments.items[1];
    while (b->kind == TERM_GUARDED)
        b = b->arguments.items[1];
    return terms_agree(&(Expander){d->c.sema, DEEPEST_NESTING, 0}, a, b);
}

static void check_assignments(Layer *d, const DiscoItem *item) {
    Statement statement = {DO_ALTER, .span = item->span};
    EACH (i, item->exprs) {
        Alteration alteration = check_assignment(d, item->exprs.items[i]);
        for (size_t j = 0; j < i && alteration.symbol != NULL; j++)
            if (statement.alterations.items[j].symbol == alteration.symbol &&
                is_same_object(d, statement.alterations.items[j].object,
                               alteration.object)) /* 4.2.1 */
                diag_error(d->c.diag, item->exprs.items[i]->parts.items[0]->span,
                           "'%s' is assigned twice in one statement", alteration.symbol->word.name);
        PUSH(d->c.arena, statement.alterations, alteration);
    }
    *add_statement(d, DO_ALTER, item->span) = statement;
}

static void check_assertion(Layer *d, const DiscoItem *item) {
    if (d->where == IN_CREATION) {
        diag_error(d->c.diag, item->span, "a creation has no assertions; its system has them");
        return;
    }
    d->where = IN_GUARD;
    d->is_strict = false;
    add_statement(d, DO_ASSERT, item->span)->term = check_condition(d, item->expr);
    d->where = IN_BODY;
    d->is_strict = true;
}

static void check_statement(Layer *d, const DiscoItem *item, bool is_nested) {
    if (item->kind == DISCO_ASSIGN) {
        check_assignments(d, item);
    } else if (item->kind == DISCO_TRANSITION) {
        check_transitions(d, item);
    } else if (item->kind == DISCO_ASSERT) {
        check_assertion(d, item);
    } else if (item->kind == DISCO_IF) {
        Term *condition = check_condition(d, item->expr);
        Statement *statement = add_statement(d, DO_IF, item->span);
        statement->term = condition;
        statement->condition = item->expr;
        statement->body = check_statements(d, item->items, true);
        statement->otherwise = check_statements(d, item->otherwise, true);
    } else if (d->where == IN_CREATION) {
        check_creation_statement(d, item, is_nested);
    } else { /* 4.1.1 */
        diag_error(d->c.diag, item->span,
                   "an action's body has assignments, transitions, conditionals and assertions "
                   "only; %s",
                   item->kind == DISCO_CALL ? "a transition is written '-> object.state'"
                                            : "this belongs in a creation");
    }
}

Statements check_statements(Layer *d, DiscoItems items, bool is_nested) {
    Statements statements = {0}, *outer = d->statements;
    d->statements = &statements;
    EACH (i, items)
        check_statement(d, items.items[i], is_nested);
    d->statements = outer;
    return statements;
}
