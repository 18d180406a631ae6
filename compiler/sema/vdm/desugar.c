/* The terms that the checker builds for itself, to say one construct in the words of others. */
#include "compiler/sema/vdm/vdm.h"

Term *hold(Checker *c, Variables *lets, Term *term) {
    if (term->kind <= TERM_STRING ||
        (term->kind == TERM_VARIABLE && !term->variable->is_assignable))
        return term;
    Variable *variable = new_variable(c, NULL, term->span, term->type);
    variable->definition = term;
    PUSH(c->arena, *lets, variable);
    return variable_term(c, variable, term->span);
}

Term *close_lets(Checker *c, Variables lets, Term *body) {
    while (lets.count > 0)
        body = let_term(c, lets.items[--lets.count], body);
    return body;
}

Branches branches_of(Checker *c, Term *term) {
    Branches branches = {0};
    if (term->kind == TERM_CASES)
        EACH (i, term->alternatives)
            PUSH(c->arena, branches, &term->alternatives.items[i].term);
    else if (term->kind == TERM_IF || term->kind == TERM_LET || term->kind == TERM_CHOICE)
        for (size_t i = term->kind != TERM_CHOICE; i < term->arguments.count; i++)
            PUSH(c->arena, branches, &term->arguments.items[i]);
    return branches;
}

Term *unite_branches(Checker *c, Term *term) {
    Branches branches = branches_of(c, term);
    const Type *type = &type_nothing;
    EACH (i, branches) {
        const Type *own = (*branches.items[i])->type;
        type =
            own == &type_void || type == &type_void ? &type_void : type_unite(c->arena, type, own);
    }
    term->type = type;
    return term;
}

Term *if_term(Checker *c, Term *condition, Term *then, Term *otherwise) {
    Term *term = compound_term(c, TERM_IF, NULL, condition->span, condition, then);
    PUSH(c->arena, term->arguments, otherwise);
    return unite_branches(c, term);
}

Term *is_term(Checker *c, Term *term, const Type *type) {
    Term *test = compound_term(c, TERM_IS, &vdm_bool, term->span, term, NULL);
    test->tested = type;
    return test;
}

Term *call_term(Checker *c, Symbol *symbol, Span span, Term *a, Term *b) {
    use_symbol(c, symbol);
    Term *call = compound_term(c, TERM_CALL, symbol->result, span, a, b);
    call->symbol = symbol;
    EACH (i, call->arguments)
        call->arguments.items[i] = convert(c, call->arguments.items[i], symbol->parameters.items[i],
                                           argument_role(c, symbol, i));
    return call;
}

Term *field_term(Checker *c, Term *whole, size_t index, Span span) {
    const Type *type = whole->type;
    Types fields =
        type->kind == TYPE_DATA ? type->nominal->constructors.items[0]->parameters : type->parts;
    Term *term = compound_term(c, TERM_FIELD, fields.items[index], span, whole, NULL);
    term->field = index;
    return term;
}

Match *variable_match(Checker *c, Variable *variable) {
    return NEW(c->arena, Match, MATCH_ANY, variable->type, .variable = variable);
}

Match *type_match(Checker *c, const Type *type, Match *part, Span span) {
    if (type == part->type)
        return part;
    note_narrowing(c, type, part->type);
    Match *match = NEW(c->arena, Match, MATCH_TYPE, type, .span = span);
    PUSH(c->arena, match->parts, part);
    return match;
}

Term *cases_term(Checker *c, Span span, Term *subject) {
    return compound_term(c, TERM_CASES, &type_nothing, span, subject, NULL);
}

void add_alternative(Checker *c, Term *cases, Match *pattern, Term *body) {
    Clause clause = {.term = body};
    if (pattern != NULL)
        PUSH(c->arena, clause.patterns, pattern);
    PUSH(c->arena, cases->alternatives, clause);
}

void add_failure(Checker *c, Term *cases, Span span, const char *message) {
    Variable *subject = new_variable(c, NULL, span, cases->arguments.items[0]->type);
    add_alternative(c, cases, variable_match(c, subject),
                    fail_term(c, span, message, variable_term(c, subject, span)));
}

Term *dispatch(Checker *c, Term *subject, Types views, const char *role, ViewBuilder *build,
               void *context) {
    if (views.count == 1)
        return build(c, convert(c, subject, views.items[0], role), context);
    Term *cases = cases_term(c, subject->span, subject);
    EACH (i, views) {
        Variable *narrowed = new_variable(c, NULL, subject->span, views.items[i]);
        add_alternative(c, cases,
                        type_match(c, subject->type, variable_match(c, narrowed), subject->span),
                        build(c, variable_term(c, narrowed, subject->span), context));
    }
    add_failure(c, cases, subject->span, arena_format(c->arena, "%%v cannot be %s", role));
    return unite_branches(c, cases);
}

bool is_dispatch(const Term *term) {
    Matches first = term->kind == TERM_CASES && term->alternatives.count > 0
                        ? term->alternatives.items[0].patterns
                        : (Matches){0};
    return first.count == 1 && first.items[0]->kind == MATCH_TYPE &&
           first.items[0]->parts.items[0]->kind == MATCH_ANY;
}

Types views_of(Checker *c, const Type *type, Types samples) {
    Types views = {0};
    EACH (i, samples) {
        const Type *view = view_of(c, type, samples.items[i]);
        if (view != NULL)
            PUSH(c->arena, views, view);
    }
    return views;
}
