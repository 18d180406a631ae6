/* A function or operation as one term: its patterns, its precondition, its measure, its body and
 * its postcondition, each within the one before. */
#include "compiler/sema/vdm/vdm.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    Checker *c;
    Symbol *symbol;
    const Definition *syntax;
    Variable *outer; /* the scope around the definition */
    Term *matching;  /* the arguments whose patterns are more than names */
    Matches patterns;
} Function;

static const char *call_format(const Function *f, size_t count) {
    SpText text = {0};
    sp_text_format(&text, "%s(", f->symbol->word.name);
    for (size_t i = 0; i < count; i++)
        sp_text_put(&text, i > 0 ? ", %v" : "%v");
    sp_text_put(&text, ")");
    return arena_take(f->c->arena, &text);
}

static Variable *add_argument(Function *f, Variable *variable) {
    if (variable == NULL)
        variable = new_variable(f->c, "argument", f->symbol->word.span,
                                f->symbol->parameters.items[f->symbol->arguments.count]);
    PUSH(f->c->arena, f->symbol->arguments, variable);
    return variable;
}

static void bind_parameters(Function *f, Patterns patterns) {
    Checker *c = f->c;
    EACH (i, patterns) {
        const Type *type = f->symbol->parameters.items[f->symbol->arguments.count];
        Match *match = check_module_pattern(c, patterns.items[i], type, f->outer);
        Variable *argument = add_argument(f, match->kind == MATCH_ANY ? match->variable : NULL);
        if (match->kind != MATCH_ANY) {
            PUSH(c->arena, f->matching->arguments, variable_term(c, argument, argument->word.span));
            PUSH(c->arena, f->patterns, match);
        }
    }
}

static Term *within_patterns(const Function *f, Term *body) {
    Checker *c = f->c;
    if (f->patterns.count == 0)
        return body;
    Variables arguments = f->symbol->arguments;
    Term *failure =
        fail_term(c, f->symbol->word.span,
                  arena_format(c->arena, "the patterns of its parameters do not match %s",
                               call_format(f, arguments.count)),
                  NULL);
    EACH (i, arguments)
        PUSH(c->arena, failure->arguments, variable_term(c, arguments.items[i], failure->span));
    PUSH(c->arena, f->matching->alternatives, ((Clause){.patterns = f->patterns, .term = body}));
    add_alternative(c, f->matching, NULL, failure);
    f->matching->type = body->type;
    return f->matching;
}

Term *asserted(Checker *c, CheckKind kind, const char *subject, Variables values, Term *condition,
               Term *body) {
    Contract *contract = NEW(c->arena, Contract, kind, subject, .values = values);
    for (Variable *variable = c->variables; variable != NULL; variable = variable->outer)
        PUSH(c->arena, contract->visible, variable);
    Term *term = compound_term(c, TERM_ASSERT, body->type, condition->span, condition, body);
    term->contract = contract;
    return term;
}

Term *check_module_condition(Checker *c, const Expr *expr) {
    StateAccess access = c->setting->access;
    c->setting->access = access == STATE_WRITTEN ? STATE_READ : access;
    Term *condition = check_guard(c, expr);
    c->setting->access = access;
    return condition;
}

static Term *either(Checker *c, Operator op, Term *a, Term *b) {
    return a == NULL ? b : operation_term(c, op, &vdm_bool, a->span, a, b);
}

/* The conditions of `errs` widen it. Returns NULL if there is none. */
static Term *check_pre(Checker *c, const Definition *syntax) {
    Term *pre = syntax->pre != NULL ? check_module_condition(c, syntax->pre) : NULL;
    for (size_t i = 0; i < syntax->errors.count && pre != NULL; i++)
        pre = either(c, OP_OR, pre, check_module_condition(c, syntax->errors.items[i].condition));
    return pre;
}

static Term *check_post(Checker *c, const Definition *syntax) {
    Term *post = check_module_condition(c, syntax->post);
    EACH (i, syntax->errors) {
        Term *condition = check_module_condition(c, syntax->errors.items[i].condition);
        Term *outcome = check_module_condition(c, syntax->errors.items[i].outcome);
        post = either(c, OP_OR, post, either(c, OP_AND, condition, outcome));
    }
    return post;
}

void name_result(Checker *c, const Definition *syntax, Variable *result, Variables *lets) {
    Words names = syntax->results;
    result->word.name =
        names.count == 1 ? names.items[0].name : context_name(c->sema->context, "RESULT");
    result->outer = c->variables;
    c->variables = result;
    for (size_t i = 0; i < names.count && names.count > 1; i++) {
        Term *part =
            field_term(c, variable_term(c, result, names.items[i].span), i, names.items[i].span);
        Variable *variable = bind_variable(c, names.items[i], part->type);
        variable->definition = part;
        PUSH(c->arena, *lets, variable);
    }
}

Term *close_used(Checker *c, Variables lets, Term *body) {
    while (lets.count > 0)
        if (lets.items[--lets.count]->is_used)
            body = let_term(c, lets.items[lets.count], body);
    return body;
}

static Term *with_post(const Function *f, Term *body) {
    Checker *c = f->c;
    Span span = f->syntax->post->span;
    bool is_void = body->type == &type_void;
    Variables old = {0}, results = {0};
    if (f->symbol->kind == SYMBOL_OPERATION)
        old = bind_state(c, NULL, "~");
    Variable *result = new_variable(c, NULL, span, f->symbol->result);
    result->definition = body;
    if (!is_void) {
        PUSH(c->arena, results, result);
        name_result(c, f->syntax, result, &results);
    }
    const char *subject = arena_format(c->arena, "%s breaks its postcondition",
                                       call_format(f, f->symbol->arguments.count));
    Term *checked = asserted(c, CHECK_POST, subject, f->symbol->arguments, check_post(c, f->syntax),
                             is_void ? empty_block(c, span) : variable_term(c, result, span));
    return close_used(c, old,
                      is_void ? compound_term(c, TERM_BLOCK, &type_void, span, body, checked)
                              : close_lets(c, results, checked));
}

/* A measure may name a polymorphic function without the types, which are then its function's. */
static Symbol *named_measure(const Function *f, const Expr *expr) {
    Checker *c = f->c;
    if (expr->kind != EXPR_NAME || find_variable(c, expr->word.name) != NULL)
        return NULL;
    Symbol *symbol = find_module_symbol(c, expr->word);
    if (symbol == NULL || !is_polymorphic(symbol) ||
        symbol->syntax->type_parameters.count != c->setting->type_arguments.count)
        return NULL;
    return instance_of(c, symbol, c->setting->type_arguments);
}

static Term *check_measure(const Function *f) {
    Checker *c = f->c;
    const Expr *expr = f->syntax->measure;
    Symbol *generic = named_measure(f, expr);
    Term *measure = generic != NULL ? closure_term(c, generic, expr->span, 0, (Terms){0})
                                    : check_term(c, expr, NULL);
    if (measure->kind == TERM_CLOSURE) {
        Symbol *callee = measure->closure.symbol;
        Variables arguments = f->symbol->arguments;
        if (callee->syntax == f->syntax && callee->form == FORM_BODY)
            return misfit(c, expr->span, "a function cannot be its own measure");
        if (callee->parameters.count != arguments.count)
            return misfit(c, expr->span,
                          "a measure takes the arguments of its function, but '%s' "
                          "takes %zu, not %zu",
                          callee->word.name, callee->parameters.count, arguments.count);
        measure = NEW(c->arena, Term, TERM_CALL, callee->result, expr->span, .symbol = callee);
        EACH (i, arguments) {
            Term *argument = fit(c, variable_term(c, arguments.items[i], expr->span),
                                 callee->parameters.items[i], argument_role(c, callee, i));
            PUSH(c->arena, measure->arguments, argument);
        }
    }
    Types naturals = {0};
    while (measure->type->kind == TYPE_PRODUCT && naturals.count < measure->type->parts.count)
        PUSH(c->arena, naturals, &vdm_nat);
    return fit(c, measure,
               naturals.count > 0 ? type_of_parts(c->arena, TYPE_PRODUCT, naturals) : &vdm_nat,
               "a measure");
}

static Term *native_call(const Function *f, Span span) {
    Checker *c = f->c;
    char *name = (char *)arena_format(c->arena, "sp_%s_%s", c->machine->unit->name.name,
                                      f->symbol->word.name);
    for (size_t i = 0; i < strlen("sp_") + strlen(c->machine->unit->name.name); i++)
        name[i] = (char)tolower((unsigned char)name[i]);
    bool is_void = f->symbol->result == &type_void;
    Term *call =
        NEW(c->arena, Term, TERM_NATIVE, is_void ? &type_void : &type_any, span, .native = name);
    EACH (i, f->symbol->arguments)
        PUSH(c->arena, call->arguments, variable_term(c, f->symbol->arguments.items[i], span));
    c->sema->model->parses_values |= !c->setting->is_generic && strstr(name, "char2val") != NULL;
    return call;
}

static Term *check_statements(const Function *f) {
    Checker *c = f->c;
    const Type *result = f->symbol->result;
    Term *statement = f->syntax->body != NULL
                          ? check_statement(c, f->syntax->body)
                          : check_implicit_statement(c, f->syntax, f->symbol, f->symbol->word);
    /* As in VDMJ, an end without a type leaves the paths that are not written out to the run. */
    const Term *end = open_end(statement, c->setting->has_untyped_end);
    if (result != &type_void && result->kind != TYPE_UNKNOWN && end != NULL)
        diag_error(c->diag, end->span, "'%s' must return %s, but may come to its end here",
                   f->symbol->word.name, result->name);
    if (result == &type_void && f->symbol->is_pure && f->syntax->body != NULL)
        diag_error(c->diag, f->symbol->word.span, "a pure operation must return a value");
    Term *body = compound_term(c, TERM_BODY, result, f->symbol->word.span, statement, NULL);
    body->symbol = f->symbol;
    return body;
}

static Term *check_body(const Function *f) {
    Checker *c = f->c;
    const Expr *expr = f->syntax->body;
    Word word = f->symbol->word;
    const char *role = arena_format(c->arena, "the result of '%s'", word.name);
    if (expr == NULL && f->symbol->kind != SYMBOL_OPERATION)
        return check_implicit_function(c, f->symbol);
    if (expr == NULL || expr->kind != EXPR_UNSPECIFIED)
        return f->symbol->kind == SYMBOL_OPERATION
                   ? check_statements(f)
                   : demand(c, check_term(c, expr, NULL), f->symbol->result, role);
    Term *body =
        word.span.source->is_built_in
            ? native_call(f, word.span)
            : fail_term(c, word.span,
                        arena_format(c->arena, "'%s' is not yet specified", word.name), NULL);
    f->symbol->gap = body->kind == TERM_FAIL ? body : NULL;
    return convert(c, body, f->symbol->result, role);
}

static Term *check_whole(const Function *f) {
    Checker *c = f->c;
    const Definition *syntax = f->syntax;
    check_externals(c, syntax);
    Variable *parameters = c->variables;
    Term *pre = check_pre(c, syntax), *body = check_body(f);
    if (syntax->post != NULL && syntax->body != NULL)
        body = with_post(f, body);
    c->variables = parameters;
    if (syntax->measure != NULL && syntax->body == NULL) {
        diag_error(c->diag, syntax->measure->span, "an implicit function has no measure");
    } else if (syntax->measure != NULL) {
        body = compound_term(c, TERM_MEASURE, body->type, syntax->measure->span, check_measure(f),
                             body);
        body->symbol = f->symbol;
    }
    if (pre == NULL || c->machine == c->sema->vdm->prelude)
        return body;
    const char *subject = arena_format(c->arena, "%s breaks its precondition",
                                       call_format(f, f->symbol->arguments.count));
    return asserted(c, CHECK_PRE, subject, f->symbol->arguments, pre, body);
}

/* pre_f or post_f, whose further parameters are the result, the old state and the state. */
static Term *check_contract(Function *f) {
    Checker *c = f->c;
    Symbol *symbol = f->symbol;
    bool is_post = symbol->form == FORM_POST;
    size_t states = f->syntax->kind == DEFINITION_OPERATION && c->machine->module->state != NULL
                        ? 1U + is_post
                        : 0;
    Variables lets = {0};
    if (symbol->arguments.count + states < symbol->parameters.count)
        name_result(c, f->syntax, add_argument(f, NULL), &lets);
    for (; states > 0; states--) {
        Variables parts = bind_state(c, add_argument(f, NULL), states == 2 ? "~" : "");
        EACH (i, parts)
            PUSH(c->arena, lets, parts.items[i]);
    }
    return close_used(c, lets, is_post ? check_post(c, f->syntax) : check_pre(c, f->syntax));
}

static Term *check_extreme(Function *f) {
    Checker *c = f->c;
    Span span = f->symbol->word.span;
    Term *a = variable_term(c, add_argument(f, NULL), span);
    Term *b = variable_term(c, add_argument(f, NULL), span);
    bool is_min = f->symbol->form == FORM_MIN;
    Symbol *order = order_of(c, a->type);
    if (order == NULL) /* the type's definition is at fault */
        return a;
    Term *precedes =
        either(c, OP_OR, call_term(c, order, span, a, b), equality_term(c, span, a, b));
    return if_term(c, precedes, is_min ? a : b, is_min ? b : a);
}

static Term *check_form(Function *f) {
    const Definition *syntax = f->syntax;
    Form form = f->symbol->form;
    if (form == FORM_MIN || form == FORM_MAX)
        return check_extreme(f);
    if (form >= FORM_INVARIANT) {
        const Predicate *clause = form == FORM_INVARIANT  ? &syntax->invariant
                                  : form == FORM_INIT     ? &syntax->init
                                  : form == FORM_EQUALITY ? &syntax->equality
                                                          : &syntax->order;
        bind_parameters(f, clause->patterns);
        return check_guard(f->c, clause->body);
    }
    EACH (i, syntax->parameters)
        bind_parameters(f, syntax->parameters.items[i]);
    if (form == FORM_BODY || form == FORM_GUARD)
        return form == FORM_BODY ? check_whole(f) : check_pre(f->c, syntax);
    return form == FORM_MEASURE ? retyped(f->c, check_measure(f), &type_any) : check_contract(f);
}

void define_function(Checker *c, Symbol *symbol) {
    Function f = {c, symbol, symbol->syntax, c->variables,
                  .matching = cases_term(c, symbol->word.span, NULL)};
    symbol->body = within_patterns(&f, check_form(&f));
    c->variables = f.outer;
}

void define_lambda(Checker *c, Symbol *symbol, Patterns patterns, const Expr *body) {
    Function f = {c, symbol, NULL, c->variables,
                  .matching = cases_term(c, symbol->word.span, NULL)};
    bind_parameters(&f, patterns);
    symbol->body = within_patterns(&f, check_term(c, body, NULL));
    symbol->result = symbol->body->type;
}

void define_module_symbol(Sema *sema, Symbol *symbol) {
    if (symbol->declared == NOT_BEGUN)
        declare_signature(sema, symbol);
    if (symbol->defined != NOT_BEGUN || symbol->kind == SYMBOL_DYNAMIC)
        return;
    symbol->defined = UNDER_WAY;
    bool sees_state = symbol->syntax->kind == DEFINITION_OPERATION && symbol->form == FORM_GUARD;
    Setting setting = {symbol,
                       symbol->kind == SYMBOL_OPERATION ? STATE_WRITTEN
                       : sees_state                     ? STATE_READ
                                                        : STATE_HIDDEN,
                       .is_generic = is_polymorphic(symbol),
                       .is_instance = symbol->type_arguments.count > 0};
    Checker c = enter_module(sema, symbol->machine, &setting);
    bind_type_variables(&c, symbol->syntax->type_parameters, symbol->type_arguments);
    (symbol->kind == SYMBOL_VALUE ? define_value : define_function)(&c, symbol);
    symbol->defined = FINISHED;
}

Term *check_specification(Checker *c, const Expr *expr) {
    Variable *outer = c->variables;
    check_externals(c, expr->definition);
    Term *pre = check_pre(c, expr->definition);
    Term *statement =
        check_implicit_statement(c, expr->definition, NULL, (Word){"this statement", expr->span});
    c->variables = outer;
    return pre == NULL ? statement
                       : asserted(c, CHECK_PRE, "this statement breaks its precondition",
                                  (Variables){0}, pre, statement);
}
