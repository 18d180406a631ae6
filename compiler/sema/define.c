/* The equations, domains and starting values of symbols. */
#include "compiler/sema/classes/classes.h"

void attach_clause(Sema *sema, Symbol *symbol, Item *item) {
    if (symbol->kind != SYMBOL_DYNAMIC) {
        PUSH(sema->arena, symbol->clauses, item);
        return;
    }
    diag_error(sema->diag, item->names.items[0].span,
               "'%s' is %s, so it has no %s; declare it with '%s', or update it with ':='",
               symbol->word.name, symbol->member_of != NULL ? "an attribute" : "dynamic",
               item->kind == ITEM_DOM ? "'dom' clause" : "equation",
               symbol->member_of != NULL ? "observer" : "depend");
    diag_note(sema->diag, symbol->word.span, "it is declared here");
}

static const char *result_role(Checker *c, const Symbol *symbol) {
    return arena_format(c->arena, "the result of '%s'", symbol->word.name);
}

static Term *check_function_body(Checker *c, const Symbol *symbol, const Expr *body) {
    if (!is_rule(c, body) || called_procedure(c, body) != NULL || body->kind == EXPR_IF)
        return coerce(c, check_result(c, body, symbol->result), symbol->result,
                      result_role(c, symbol));
    diag_error(c->diag, body->span, "'%s' is a function, so it needs a term, not a rule",
               symbol->word.name);
    diag_note(c->diag, symbol->word.span, "to change the state, declare it with '%s'",
              symbol->member_of != NULL ? "mutator" : "proc");
    return invalid_term(c, body->span);
}

static Rule *check_procedure_body(Checker *c, const Symbol *symbol, const Expr *body) {
    if (symbol->member_of != NULL)
        bind_locals(c);
    Rule *rule = symbol->result != NULL
                     ? check_transition(c, body, &(Wanted){symbol->result, result_role(c, symbol)})
                     : check_rule(c, body);
    return declare_locals(c, rule);
}

static void check_clause(Checker *c, Symbol *symbol, const Item *item) {
    c->variables = NULL;
    Clause clause = {item, .patterns = check_patterns(c, symbol, item)};
    if (item->kind == ITEM_DOM) {
        clause.term = check_guard(c, item->body);
        PUSH(c->arena, symbol->domains, clause);
        return;
    }
    if (symbol->kind != SYMBOL_PROCEDURE)
        clause.term = check_function_body(c, symbol, item->body);
    else
        clause.rule = check_procedure_body(c, symbol, item->body);
    warn_of_misspelt_constructors(c);
    PUSH(c->arena, symbol->equations, clause);
}

static void define_constant(Checker *c, Symbol *symbol) {
    const char *role = arena_format(c->arena, "'%s'", symbol->word.name);
    Term *term = check_term(c, symbol->constant->value, symbol->result);
    if (symbol->result == NULL)
        symbol->result = term->type;
    Clause clause = {.term = coerce(c, term, symbol->result, role)};
    PUSH(c->arena, symbol->equations, clause);
}

static void define_start(Checker *c, Symbol *symbol) {
    const Expr *start = symbol->declaration->body;
    if (symbol->member_of != NULL)
        diag_error(c->diag, start->span,
                   "a member of a class has no starting value; an initializer sets attributes");
    else if (symbol->kind != SYMBOL_DYNAMIC)
        diag_error(c->diag, start->span,
                   "only what is dynamic has a starting value; define '%s' with '=='",
                   symbol->word.name);
    else if (start->kind != EXPR_UNDEF)
        symbol->start = coerce(c, check_result(c, start, symbol->result), symbol->result,
                               arena_format(c->arena, "'%s'", symbol->word.name));
}

static void require_equation(Checker *c, const Symbol *symbol) {
    bool needs_one = symbol->kind == SYMBOL_FUNCTION || symbol->kind == SYMBOL_PROCEDURE;
    bool may_inherit = symbol->member_of != NULL;
    bool excused = may_inherit || (symbol->machine != NULL && symbol->machine->broken) ||
                   (symbol->declaration != NULL && symbol->declaration->body != NULL);
    if (!needs_one || excused || symbol->equations.count > 0)
        return;
    if (symbol->owner != NULL)
        diag_error(c->diag, symbol->word.span,
                   "'%s' has no equation, and is no constructor since it does not yield a %s",
                   symbol->word.name, symbol->owner->type->name);
    else
        diag_error(c->diag, symbol->word.span, "'%s' has no equation", symbol->word.name);
}

void define_symbol(Sema *sema, Symbol *symbol) {
    if (symbol->declared == NOT_BEGUN)
        declare_symbol(sema, symbol);
    if (symbol->defined != NOT_BEGUN)
        return;
    symbol->defined = UNDER_WAY;
    Checker c = checker_enter(sema, symbol->machine);
    c.scope = symbol->scope;
    if (symbol->constant != NULL)
        define_constant(&c, symbol);
    if (symbol->declaration != NULL && symbol->declaration->body != NULL)
        define_start(&c, symbol);
    EACH (i, symbol->clauses)
        check_clause(&c, symbol, symbol->clauses.items[i]);
    require_equation(&c, symbol);
    checker_leave(&c);
    symbol->defined = FINISHED;
}

Clause check_invariant(Checker *c, const Item *item) {
    return (Clause){item, .term = check_guard(c, item->body)};
}
