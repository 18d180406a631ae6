/* Creations: section 8. No procedure is recursive, so each variable is one location. */
#include "compiler/sema/disco/disco.h"

#include <strings.h>

Symbol *find_creation_variable(Layer *d, Name name) {
    for (size_t i = d->names.count; i-- > 0;) {
        Symbol *variable = d->names.items[i];
        if (strcasecmp(variable->word.name, name) != 0)
            continue;
        if (d->procedure != NULL && i < d->first_local)
            d->procedure->outer_variable = variable;
        return variable;
    }
    return NULL;
}

static Symbol *add_variable(Layer *d, Word word, const Type *type) {
    for (size_t i = d->first_local; i < d->names.count; i++)
        if (same_name(d->names.items[i]->word, word)) /* 10.1.7 */
            report_redefinition(d->c.diag, word, d->names.items[i]->word);
    if (stuff_within(type) != NULL) { /* 8.0.5 */
        diag_error(d->c.diag, word.span, "a creation has no variables of a stuff type");
        type = &type_unknown;
    }
    Symbol *variable = new_symbol(d->c.sema, SYMBOL_DYNAMIC, word);
    variable->declared = variable->defined = FINISHED;
    variable->is_hidden = true;
    variable->result = type;
    variable->start = disco_zero(d->c.arena, type, word.span);
    PUSH(d->c.arena, d->names, variable);
    return variable;
}

static Symbols add_parameters(Layer *d, const Formals *formals) {
    Symbols parameters = {0};
    EACH (i, formals->list) {
        Symbol *parameter =
            add_variable(d, formals->list.items[i].word, plain_formal_type(d, formals, i, false));
        PUSH(d->c.arena, parameters, parameter);
    }
    return parameters;
}

static void define_variables(Layer *d, const DiscoItem *item) {
    EACH (i, item->formals.list) {
        const Formal *formal = &item->formals.list.items[i];
        const Type *type = check_disco_type(d, formal->type);
        Alteration alteration = {
            .value = formal->initial != NULL
                         ? check_value(d, formal->initial, type,
                                       arena_format(d->c.arena, "'%s'", formal->word.name))
                         : disco_zero(d->c.arena, type, formal->word.span)};
        if (formal->initial == NULL)
            require_zero(d, type, formal->word);
        alteration.symbol = add_variable(d, formal->word, type);
        Statement *statement = add_statement(d, DO_ALTER, item->span);
        PUSH(d->c.arena, statement->alterations, alteration);
    }
}

static Statement *make_objects(Layer *d, const Expr *expr, StatementKind kind) {
    const Entry *entry = require_entry(d, expr->word, NAMES_CLASS);
    if (entry == NULL)
        return NULL;
    const Feature *root = entry->class_of->root;
    Actuals actuals = check_actuals(d, root, expr->parts);
    const Feature *missing = missing_actual(d, root, actuals);
    if (missing != NULL)
        diag_error(d->c.diag, expr->span, "a new %s needs a value for its parameter '%s'",
                   entry->word.name, missing->word.name);
    Statement *statement = add_statement(d, kind, expr->span);
    statement->made = entry->class_of;
    statement->actuals = actuals;
    note_meaning(d, expr, statement);
    return statement;
}

Term *check_generator_primary(Layer *d, const Expr *expr) {
    bool is_new = expr->kind == EXPR_NEW;
    if (d->where != IN_CREATION) { /* 9.1.7 */
        diag_error(d->c.diag, expr->span, "'%s' stands in a creation only", is_new ? "new" : "ask");
        return invalid_term(&d->c, expr->span);
    }
    for (const Variable *bound = d->c.variables; bound != NULL; bound = bound->outer) {
        if (bound->is_participant) {
            diag_error(d->c.diag, expr->span, "'%s' cannot stand in the condition of a set",
                       is_new ? "new" : "ask");
            return invalid_term(&d->c, expr->span);
        }
    }
    Statement *statement =
        is_new ? make_objects(d, expr, DO_NEW) : add_statement(d, DO_ASK, expr->span);
    if (statement == NULL)
        return invalid_term(&d->c, expr->span);
    if (!is_new)
        statement->question = expr->parts.items[0]->string.bytes;
    statement->variable = new_variable(&d->c, is_new ? "object" : "answer", expr->span,
                                       is_new ? statement->made->type : &disco_integer);
    return disco_variable(d->c.arena, statement->variable, expr->span);
}

static void add_supplied(Arena *arena, DiscoClasses *supplied, DiscoClass *class_of) {
    EACH (i, *supplied)
        if (supplied->items[i] == class_of)
            return;
    PUSH(arena, *supplied, class_of);
}

static DiscoClasses *supplied_here(const Layer *d) {
    return d->procedure != NULL ? &d->procedure->supplied : &d->creation->supplied;
}

static void check_new(Layer *d, const DiscoItem *item) {
    const Expr *count = item->exprs.count > 0 ? item->exprs.items[0] : NULL;
    bool is_supply = count != NULL && count->kind == EXPR_INFINITY;
    Term *term = count != NULL && !is_supply
                     ? check_value(d, count, &disco_integer, "the number of objects")
                     : NULL;
    Statement *statement = make_objects(d, item->expr, is_supply ? DO_SUPPLY : DO_NEW);
    if (statement == NULL)
        return;
    statement->term = term;
    if (is_supply)
        add_supplied(d->c.arena, supplied_here(d), statement->made);
}

static void check_loop(Layer *d, const DiscoItem *item) {
    Term *first = check_value(d, item->exprs.items[0], &disco_integer, "a bound");
    Term *last = check_value(d, item->exprs.items[1], &disco_integer, "a bound");
    Statement *statement = add_statement(d, DO_FOR, item->span);
    statement->term = first;
    statement->last = last;
    statement->variable = bind_variable(&d->c, item->name, &disco_integer);
    statement->body = check_statements(d, item->items, true);
    d->c.variables = statement->variable->outer;
}

static Procedure *procedure_named(const Creation *creation, Word word) {
    EACH (i, creation->procedures)
        if (same_name(creation->procedures.items[i]->syntax->name, word))
            return creation->procedures.items[i];
    return NULL;
}

static void define_procedure(Layer *outer, const DiscoItem *item) {
    Layer d = *outer;
    const Procedure *earlier = procedure_named(d.creation, item->name);
    if (earlier != NULL)
        report_redefinition(d.c.diag, item->name, earlier->syntax->name);
    d.procedure = NEW(d.c.arena, Procedure, item, .creation = d.creation);
    PUSH(d.c.arena, d.creation->procedures, d.procedure);
    d.names = (Symbols){0};
    EACH (i, outer->names)
        PUSH(d.c.arena, d.names, outer->names.items[i]);
    d.first_local = d.names.count;
    d.mentioned = (Map){0};
    d.activity = (Map){0};
    d.procedure->parameters = add_parameters(&d, &item->formals);
    d.procedure->body = check_statements(&d, item->items, false);
    d.procedure->is_finished = true;
}

/* 8.4.3 */
static const Creation *other_creation(Layer *d, Word word) {
    const Creation *other = use_creation(d->c.sema, word);
    if (other == NULL || other == d->creation || other->system == NULL)
        return other == d->creation ? other : NULL;
    if (other->system != d->system && sees_layer(d->system, other->system))
        return other;
    diag_error(d->c.diag, word.span,
               "'%s' is a creation of '%s', which '%s' does not import, so its procedures cannot "
               "be called here",
               word.name, other->system->unit->name.name, d->system->unit->name.name);
    return NULL;
}

static const Procedure *find_procedure(Layer *d, const Expr *name) {
    bool is_prefixed = name->kind == EXPR_DOT && name->parts.items[0]->kind == EXPR_NAME;
    if (!is_prefixed && name->kind != EXPR_NAME) {
        diag_error(d->c.diag, name->span, "expected the name of a procedure");
        return NULL;
    }
    const Creation *home =
        is_prefixed ? other_creation(d, name->parts.items[0]->word) : d->creation;
    const Procedure *procedure = home != NULL ? procedure_named(home, name->word) : NULL;
    SpSpelling spelling = spelling_of(name->word.name);
    for (size_t i = 0; home != NULL && i < home->procedures.count; i++)
        sp_spelling_consider(&spelling, home->procedures.items[i]->syntax->name.name);
    if (home != NULL && procedure == NULL)
        diag_error(d->c.diag, name->word.span, "no procedure '%s' is defined %s%s", name->word.name,
                   home == d->creation ? "before this" : "there",
                   diag_suggestion(d->c.diag, &spelling));
    else if (procedure != NULL && !procedure->is_finished) /* 8.4.2 */
        diag_error(d->c.diag, name->span, "the procedure '%s' may not be recursive",
                   name->word.name);
    else if (procedure != NULL && home != d->creation && procedure->outer_variable != NULL)
        diag_error(d->c.diag, name->span, "'%s' uses '%s', a variable of its own creation only",
                   name->word.name, procedure->outer_variable->word.name);
    return procedure != NULL && procedure->is_finished ? procedure : NULL;
}

/* The parameter that an actual is for, by its name or its place; the count if there is none. */
static size_t parameter_for(const Procedure *procedure, const Expr *actual, size_t place) {
    if (actual->kind != EXPR_UPDATE)
        return place;
    size_t index = 0;
    while (index < procedure->parameters.count &&
           !same_name(procedure->parameters.items[index]->word, actual->parts.items[0]->word))
        index++;
    return index;
}

/* 8.4.2 */
static void pass_variable(Layer *d, Statement *call, const Expr *actual, size_t place) {
    const Procedure *procedure = call->procedure;
    size_t index = parameter_for(procedure, actual, place);
    const Expr *value = actual->kind == EXPR_UPDATE ? actual->parts.items[1] : actual;
    if (index == procedure->parameters.count || call->alterations.items[index].symbol != NULL) {
        diag_error(d->c.diag, actual->span, "'%s' has no such parameter left",
                   procedure->syntax->name.name);
        return;
    }
    const Symbol *parameter = procedure->parameters.items[index];
    Path path = read_path(d, value);
    if (!is_valid_path(&path))
        return;
    bool is_control = path.last == NULL && path.root != NULL && path.value->kind == TERM_VARIABLE;
    if (path.value == NULL || (path.value->kind != TERM_LOAD && !is_control) ||
        (path.last != NULL && path.last->kind != FEATURE_DATA))
        diag_error(d->c.diag, value->span,
                   "a procedure may alter its parameters, so each actual must be a variable");
    else if (!types_are_same(path.value->type, parameter->result))
        diag_error(d->c.diag, value->span, "expected %s, the type of '%s', but this is %s",
                   parameter->result->name, parameter->word.name, path.value->type->name);
    else if (is_control && may_assign(procedure->body, parameter))
        diag_error(d->c.diag, value->span,
                   "'%s' may alter '%s', and a loop's control variable "
                   "cannot be assigned",
                   procedure->syntax->name.name, parameter->word.name);
    else
        call->alterations.items[index] = (Alteration){
            path.last != NULL ? close_path(d, &path, path.object) : NULL,
            is_control ? parameter : path.value->symbol, .value = close_path(d, &path, path.value)};
}

static void check_call(Layer *d, const DiscoItem *item) {
    const Expr *expr = item->expr, *name = expr->kind == EXPR_APPLY ? expr->parts.items[0] : expr;
    Exprs actuals =
        name != expr ? (Exprs){expr->parts.items + 1, expr->parts.count - 1} : (Exprs){0};
    const Procedure *procedure = find_procedure(d, name);
    if (procedure == NULL)
        return;
    size_t count = procedure->parameters.count;
    if (actuals.count != count) {
        diag_error(d->c.diag, expr->span, "'%s' takes %zu parameter%s, not %zu", name->word.name,
                   count, count == 1 ? "" : "s", actuals.count);
        return;
    }
    Statement call = {DO_CALL,
                      item->span,
                      {NEW_ARRAY(d->c.arena, Alteration, count), count},
                      .procedure = procedure};
    EACH (i, actuals) {
        if (i > 0 && actuals.items[i - 1]->kind == EXPR_UPDATE &&
            actuals.items[i]->kind != EXPR_UPDATE) /* 1.5.6 */
            diag_error(d->c.diag, actuals.items[i]->span,
                       "an actual by position cannot follow a named one");
        else
            pass_variable(d, &call, actuals.items[i], i);
    }
    *add_statement(d, DO_CALL, item->span) = call;
    note_meaning(d, name, procedure);
    EACH (i, procedure->supplied)
        add_supplied(d->c.arena, supplied_here(d), procedure->supplied.items[i]);
    if (d->procedure != NULL && procedure->outer_variable != NULL)
        d->procedure->outer_variable = procedure->outer_variable;
}

void check_creation_statement(Layer *d, const DiscoItem *item, bool is_nested) {
    bool defines = item->kind == DISCO_VARIABLES || item->kind == DISCO_PROCEDURE;
    if (defines && is_nested) /* 8.0.3, 8.3.4 */
        diag_error(d->c.diag, item->span, "a %s cannot be defined within 'if' or 'for'",
                   item->kind == DISCO_VARIABLES ? "variable" : "procedure");
    if (item->kind == DISCO_VARIABLES)
        define_variables(d, item);
    else if (item->kind == DISCO_PROCEDURE)
        define_procedure(d, item);
    else if (item->kind == DISCO_NEW)
        check_new(d, item);
    else if (item->kind == DISCO_FOR)
        check_loop(d, item);
    else
        check_call(d, item);
}

void check_creation_unit(Sema *sema, Creation *creation) {
    const DiscoItem *item = creation->unit->disco;
    creation->checked = UNDER_WAY;
    creation->system = use_system(sema, item->path.items[0]);
    if (creation->system != NULL) {
        Layer d = enter_layer(sema, creation->system, IN_CREATION);
        d.creation = creation;
        creation->parameters = add_parameters(&d, &item->formals);
        creation->body = check_statements(&d, item->items, false);
    }
    creation->checked = FINISHED;
}
