/* Functions, closures, and the three that are predefined: section 6, 9.1.9. */
#include "compiler/sema/disco/disco.h"

#include <strings.h>

static Term *check_body(Layer *d, const Expr *expr, const Type *type, const char *role) {
    if (expr->kind != EXPR_IF)
        return check_value(d, expr, type, role);
    Term *condition = check_condition(d, expr->parts.items[0]);
    Term *then = check_body(d, expr->parts.items[1], type, role);
    Term *otherwise = check_body(d, expr->parts.items[2], type, role);
    Term *term = compound_term(&d->c, TERM_IF, type, expr->span, condition, then);
    PUSH(d->c.arena, term->arguments, otherwise);
    return term;
}

/* 6.1.3. The relation's second variable is the one that its generator binds. */
static Term *check_closure(Layer *d, const Symbol *symbol, const Expr *expr) {
    Types types = symbol->parameters;
    only_in_guards(d, expr->span, "involves a closure");
    if (types.count != 2 || types.items[0]->kind != TYPE_CLASS ||
        types.items[0] != types.items[1] || symbol->result->kind != TYPE_BOOL) {
        diag_error(d->c.diag, expr->span,
                   "a closure is a boolean function of exactly two parameters of one class");
        return invalid_term(&d->c, expr->span);
    }
    Variable *to = d->c.variables, *from = to->outer;
    Binder binder = {.kind = BINDER_TYPE};
    PUSH(d->c.arena, binder.variables, to);
    Generator *relation = NEW(d->c.arena, Generator, .is_planned = true);
    PUSH(d->c.arena, relation->binders, binder);
    relation->guard = check_body(d, expr->parts.items[0], &disco_boolean, "a closure");
    Term *term = compound_term(&d->c, TERM_REACHES, &disco_boolean, expr->span,
                               disco_variable(d->c.arena, from, expr->span),
                               disco_variable(d->c.arena, to, expr->span));
    term->generator = relation;
    return term;
}

static Symbol *define_function(Sema *sema, Function *function, bool is_strict) {
    const DiscoItem *item = function->syntax;
    Layer d = enter_layer(sema, function->layer, IN_FUNCTION);
    Symbol *symbol = new_symbol(sema, SYMBOL_FUNCTION, item->name);
    Clause clause = {0};
    d.function = function;
    d.is_strict = is_strict;
    symbol->declared = symbol->defined = FINISHED;
    EACH (i, item->formals.list) {
        const Type *type = plain_formal_type(&d, &item->formals, i, false);
        Variable *variable = bind_formal(&d, item->formals.list.items[i].word, type, NULL);
        PUSH(sema->arena, symbol->parameters, type);
        PUSH(sema->arena, clause.patterns,
             NEW(sema->arena, Match, MATCH_ANY, type, .variable = variable));
    }
    symbol->result = check_disco_type(&d, item->type);
    PUSH(sema->arena, symbol->equations, clause);
    *(is_strict ? &function->strict : &function->lenient) = symbol;
    symbol->equations.items[0].term =
        item->expr->kind == EXPR_CLOSURE
            ? check_closure(&d, symbol, item->expr)
            : check_body(&d, item->expr, symbol->result,
                         arena_format(sema->arena, "the result of '%s'", item->name.name));
    if (is_strict && d.partials == 0)
        function->strict = function->lenient;
    return function->strict != NULL && is_strict ? function->strict : symbol;
}

void check_function(Layer *d, Function *function) {
    if (function->checked != NOT_BEGUN)
        return;
    function->checked = UNDER_WAY;
    function->looks_into = NEW_ARRAY(d->c.arena, bool, function->syntax->formals.list.count);
    define_function(d->c.sema, function, false);
    function->checked = FINISHED;
}

static Symbol *symbol_for(Layer *d, Function *function) {
    if (!d->is_strict || function->guard_only != NULL || function->strict != NULL)
        return d->is_strict && function->strict != NULL ? function->strict : function->lenient;
    bool was_muted = d->c.diag->is_muted;
    d->c.diag->is_muted = true;
    Symbol *symbol = define_function(d->c.sema, function, true);
    d->c.diag->is_muted = was_muted;
    return symbol;
}

static const Term *without_parts(const Term *term) {
    while (term->kind == TERM_GUARDED || (term->kind == TERM_LOAD && term->symbol->is_hidden))
        term = term->arguments.items[term->kind == TERM_GUARDED];
    return term;
}

/* A function may look into a participant, which its caller could do as well. */
static void pass_object(Layer *d, const Term *argument, Name callee) {
    const Term *root = without_parts(argument);
    if (root->kind != TERM_VARIABLE) {
        only_in_guards(
            d, argument->span,
            arena_format(d->c.arena, "reaches an object through a reference in '%s'", callee));
        return;
    }
    const Clause *body = d->function != NULL ? d->function->lenient->equations.items : NULL;
    for (size_t i = 0; body != NULL && i < body->patterns.count; i++)
        d->function->looks_into[i] |= body->patterns.items[i]->variable == root->variable;
}

static Term *call_function(Layer *d, const Expr *expr, Function *function, Word word) {
    Exprs arguments = {expr->parts.items + 1, expr->parts.count - 1};
    Symbol *symbol = symbol_for(d, function);
    if (arguments.count != symbol->parameters.count) {
        report_arity(&d->c, symbol, expr->span, arguments.count);
        return invalid_term(&d->c, expr->span);
    }
    if (function->guard_only != NULL) /* 6.1.4 */
        only_in_guards(d, expr->span,
                       d->where == IN_FUNCTION ? function->guard_only
                                               : arena_format(d->c.arena, "call of '%s' %s",
                                                              word.name, function->guard_only));
    Term *call = NEW(d->c.arena, Term, TERM_CALL, symbol->result, expr->span, .symbol = symbol);
    EACH (i, arguments) {
        Term *argument = check_value(d, arguments.items[i], symbol->parameters.items[i],
                                     argument_role(&d->c, symbol, i));
        if (function->looks_into[i] && function->guard_only == NULL &&
            argument->type->kind == TYPE_CLASS)
            pass_object(d, argument, word.name);
        PUSH(d->c.arena, call->arguments, argument);
    }
    d->partials++;
    return call;
}

static Term *take_from_sequence(Layer *d, const Expr *expr, Operator op, Term *sequence) {
    Arena *arena = d->c.arena;
    const Type *type =
        op == OP_HEAD ? element_type(sequence->type) : type_loosened(arena, sequence->type);
    d->partials++;
    if (!d->is_strict)
        return operation_term(&d->c, op, type, expr->span, sequence, NULL);
    Variable *held = new_variable(&d->c, "sequence", sequence->span, sequence->type);
    held->definition = sequence;
    held->is_hidden = true;
    sequence = disco_variable(arena, held, sequence->span);
    Need need = {disco_test(arena, OP_NE, sequence,
                            disco_zero(arena, type_loosened(arena, sequence->type), expr->span)),
                 op == OP_HEAD ? "the sequence is empty, so it has no head"
                               : "the sequence is empty, so it has no tail",
                 NULL};
    return let_term(&d->c, held,
                    needing(d, need, operation_term(&d->c, op, type, expr->span, sequence, NULL)));
}

static Term *call_predefined(Layer *d, const Expr *expr, Operator op) {
    Term *argument =
        expr->parts.count == 2 ? check_disco_expression(d, expr->parts.items[1]) : NULL;
    const Type *type = argument != NULL ? argument->type : &disco_null;
    if (type->element != NULL && type->element != &disco_null && op == OP_SIZE)
        return argument->kind == TERM_COMPREHENSION
                   ? count_members(d, argument)
                   : operation_term(&d->c, op, &disco_integer, expr->span, argument, NULL);
    if (type->kind == TYPE_SEQ && type->element != &disco_null)
        return take_from_sequence(d, expr, op, argument);
    if (type->kind != TYPE_UNKNOWN)
        diag_error(d->c.diag, expr->span, "'%s' takes one %ssequence%s%s", operator_spelling(op),
                   op == OP_SIZE ? "set or " : "", argument != NULL ? ", not " : "",
                   argument != NULL ? type->name : "");
    return invalid_term(&d->c, expr->span);
}

Term *check_function_call(Layer *d, const Expr *expr) {
    static const Operator predefined[] = {OP_SIZE, OP_HEAD, OP_TAIL};
    const Expr *head = expr->parts.items[0];
    const Variable *formal = head->kind == EXPR_NAME ? find_formal(d, head->word.name) : NULL;
    if (head->kind != EXPR_NAME || (formal != NULL && formal->type->kind == TYPE_MAP))
        return check_entry(d, expr);
    const Entry *entry = find_entry(d, head->word.name);
    for (size_t i = 0; i < COUNT_OF(predefined) && (entry == NULL || entry->kind != NAMES_FUNCTION);
         i++)
        if (strcasecmp(head->word.name, operator_spelling(predefined[i])) == 0)
            return call_predefined(d, expr, predefined[i]);
    entry = require_entry(d, head->word, NAMES_FUNCTION);
    Function *function = entry != NULL ? entry->function : NULL;
    if (function != NULL && function->checked != FINISHED) /* 6.0.3 */
        diag_error(d->c.diag, head->span,
                   function->checked == UNDER_WAY
                       ? "'%s' may not use itself; a closure is the only recursion"
                       : "'%s' is defined further on, and a function may use only those before it",
                   head->word.name);
    if (function == NULL || function->checked != FINISHED)
        return invalid_term(&d->c, expr->span);
    note_meaning(d, head, function);
    return call_function(d, expr, function, head->word);
}
