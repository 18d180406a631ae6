/* Names, and whatever is followed by arguments: calls, closures, sequences and maps. */
#include "compiler/sema/vdm/vdm.h"

/* Returns NULL after an error, or for a variable. */
static Symbol *named_symbol(Checker *c, Word word) {
    const Variable *variable = find_variable(c, word.name);
    if (variable != NULL)
        return variable->function;
    Symbol *symbol = find_module_symbol(c, word);
    return symbol != NULL && !is_polymorphic(symbol) ? use_symbol(c, symbol) : symbol;
}

Symbol *named_operation(Checker *c, const Expr *expr) {
    const Module *module = c->machine->module;
    bool is_state = expr->kind == EXPR_NAME && module->state != NULL &&
                    expr->word.name == module->state->name.name;
    Symbol *symbol = expr->kind == EXPR_NAME && !is_state ? named_symbol(c, expr->word) : NULL;
    return symbol != NULL && symbol->kind == SYMBOL_OPERATION ? symbol : NULL;
}

static Symbol *instantiate(Checker *c, Symbol *symbol, const Expr *head, TypeExprs types) {
    Types arguments = {0};
    EACH (i, types) {
        const Type *type = check_module_type(c, types.items[i]);
        PUSH(c->arena, arguments, type);
    }
    size_t wanted = symbol->syntax != NULL ? symbol->syntax->type_parameters.count : 0;
    if (wanted == arguments.count)
        return wanted == 0 || symbol->level > 0 ? symbol : instance_of(c, symbol, arguments);
    if (arguments.count == 0)
        diag_error(c->diag, head->span, "'%s' is polymorphic, so it needs its types, as in %s[nat]",
                   symbol->word.name, symbol->word.name);
    else
        diag_error(c->diag, head->span, "'%s' takes %zu type%s, not %zu", symbol->word.name, wanted,
                   wanted == 1 ? "" : "s", arguments.count);
    return NULL;
}

/* In a contract, variables stand for the state and its fields, and are declared where they are. */
static void note_state_variable(Checker *c, const Variable *variable, Word word) {
    const Module *module = c->machine->module;
    const Symbol *field = map_get(&c->machine->scope, word.name);
    bool is_field = field != NULL && field->kind == SYMBOL_DYNAMIC;
    if (module->state == NULL || (!is_field && word.name != module->state->name.name))
        return;
    Span own = variable->word.span, declared = (is_field ? field->word : module->state->name).span;
    if (own.source == declared.source && own.start == declared.start)
        note_reference(c, word, (Reference){.symbol = is_field ? field : NULL});
}

static Term *check_variable(Checker *c, Variable *variable, const Expr *name) {
    Span span = name->span;
    note_state_variable(c, variable, name->word);
    if (variable->is_undefined && !variable->is_assignable)
        return retyped(c,
                       fail_term(c, span,
                                 arena_format(c->arena, "'%s' is undefined", variable->word.name),
                                 NULL),
                       variable->type);
    return variable_term(c, variable, span);
}

static Term *check_state_name(Checker *c, const Module *module, Symbol *field, Word word) {
    note_reference(c, word, (Reference){.symbol = field});
    if (c->setting->access == STATE_HIDDEN)
        return misfit(c, word.span, "'%s' is %sthe state, which only an operation can read",
                      word.name, field != NULL ? "part of " : "");
    if (field != NULL && !is_in_frame(c, field))
        return misfit(c, word.span, "'%s' is not in the 'ext' clause of '%s'", word.name,
                      c->setting->symbol->word.name);
    return field != NULL ? load_field(c, field, word.span) : load_state(c, module, word.span);
}

/* What stands before any arguments: a function or an operation, or else a term. */
typedef struct {
    Symbol *symbol;
    Term *term;
} Head;

static Head check_head(Checker *c, const Expr *expr) {
    const Expr *name = expr->kind == EXPR_INSTANCE ? expr->parts.items[0] : expr;
    if (name->kind != EXPR_NAME && name == expr)
        return (Head){.term = check_term(c, expr, NULL)};
    Variable *variable = name->kind == EXPR_NAME ? find_variable(c, name->word.name) : NULL;
    if (name != expr && (name->kind != EXPR_NAME || (variable != NULL && !variable->function)))
        return (Head){.term = misfit(c, name->span, "only a polymorphic function takes types")};
    if (variable != NULL && variable->function == NULL)
        return (Head){.term = check_variable(c, variable, name)};
    const Module *module = c->machine->module;
    if (variable == NULL && module->state != NULL && name->word.name == module->state->name.name &&
        map_get(&c->machine->scope, name->word.name) == NULL)
        return (Head){.term = check_state_name(c, module, NULL, name->word)};
    Symbol *symbol = named_symbol(c, name->word);
    if (symbol != NULL)
        symbol = instantiate(c, symbol, expr, name != expr ? expr->types : (TypeExprs){0});
    if (symbol == NULL)
        return (Head){.term = invalid_term(c, expr->span)};
    if (symbol->kind == SYMBOL_DYNAMIC)
        return (Head){.term = check_state_name(c, module, symbol, name->word)};
    if (symbol->kind == SYMBOL_VALUE)
        return (Head){.term = call_term(c, symbol, name->span, NULL, NULL)};
    return (Head){.symbol = symbol};
}

static Term *as_value(Checker *c, Head head, Span span) {
    if (head.symbol != NULL && head.symbol->kind == SYMBOL_OPERATION)
        return misfit(c, span, "'%s' is an operation, so it can only be called, as in %s(...)",
                      head.symbol->word.name, head.symbol->word.name);
    return head.symbol != NULL ? closure_term(c, head.symbol, span, 0, (Terms){0}) : head.term;
}

Term *check_name(Checker *c, const Expr *expr) {
    return as_value(c, check_head(c, expr), expr->span);
}

static Terms check_arguments(Checker *c, const Expr *application) {
    Terms arguments = {0};
    for (size_t i = 1; i < application->parts.count; i++) {
        Term *argument = check_term(c, application->parts.items[i], NULL);
        PUSH(c->arena, arguments, argument);
    }
    return arguments;
}

Term *entry_term(Checker *c, Term *collection, Term *key, Span span) {
    const Type *type = collection->type;
    if (type->kind == TYPE_SEQ)
        return operation_term(c, OP_INDEX, type->element, span, collection,
                              convert(c, key, &vdm_int, "an index"));
    return operation_term(c, OP_INDEX, type->range, span, collection, key);
}

typedef struct {
    Terms arguments;
    Span span;
    TermKind kind;
    bool is_certain; /* the subject has just one view, so arguments that cannot fit are errors */
} Applying;

static Term *apply_function(Checker *c, Term *function, const Applying *a) {
    Types parts = function->type->parts;
    Term *call = compound_term(c, a->kind, a->kind == TERM_APPLY ? LAST(parts) : &vdm_bool, a->span,
                               function, NULL);
    EACH (i, a->arguments) {
        const char *role = arena_format(c->arena, "argument %zu of this function", i + 1);
        Term *argument =
            (a->is_certain ? fit : convert)(c, a->arguments.items[i], parts.items[i], role);
        PUSH(c->arena, call->arguments, argument);
    }
    return call;
}

static Term *apply_view(Checker *c, Term *subject, void *context) {
    const Applying *a = context;
    const Type *type = subject->type;
    if (type->kind == TYPE_FUNCTION)
        return apply_function(c, subject, a);
    Term *key = a->arguments.items[0];
    if (a->is_certain && type->kind == TYPE_SEQ) {
        key = fit(c, key, &vdm_int, "an index");
        const Term *given = a->arguments.items[0];
        if (given->kind == TERM_INT && (given->integer == 0 || type->element == &type_nothing))
            return misfit(c, a->span,
                          given->integer == 0 ? "the indexes of a sequence start at 1"
                                              : "this sequence is empty");
    } else if (a->is_certain && subject->kind == TERM_OPERATION && subject->arguments.count == 0) {
        return misfit(c, a->span, "this map is empty");
    } else if (a->is_certain && !may_be(c, key->type, type->element)) {
        return misfit(c, key->span, "the keys of this map are %s, but this is %s",
                      type->element->name, key->type->name);
    }
    if (type->kind == TYPE_SEQ || !has_equality(c, type->element))
        return entry_term(c, subject, key, a->span);
    Variables lets = {0};
    subject = hold(c, &lets, subject);
    return close_lets(c, lets, entry_term(c, subject, aligned(c, key, true, subject), a->span));
}

static Term *apply_value(Checker *c, Term *subject, Applying a) {
    Types samples = {0};
    PUSH(c->arena, samples, type_of_any_parts(c->arena, TYPE_FUNCTION, a.arguments.count + 1));
    if (a.arguments.count == 1 && a.kind == TERM_APPLY) {
        PUSH(c->arena, samples, &any_seq);
        PUSH(c->arena, samples, &any_map);
    }
    Types views = views_of(c, subject->type, samples);
    if (is_invalid(subject))
        return subject;
    if (views.count == 0)
        return misfit(c, a.span, "a value of type %s cannot be applied to %zu argument%s",
                      type_explained(c->arena, subject->type), a.arguments.count,
                      a.arguments.count == 1 ? "" : "s");
    Variables lets = {0};
    a.is_certain = views.count == 1 && a.kind == TERM_APPLY;
    if (views.count > 1) {
        subject = hold(c, &lets, subject);
        a.arguments.items[0] = hold(c, &lets, a.arguments.items[0]);
    }
    return close_lets(c, lets, dispatch(c, subject, views, "what is applied", apply_view, &a));
}

static void check_purity(Checker *c, const Symbol *operation, Span span) {
    const Symbol *caller = c->setting->symbol;
    bool in_operation = caller->kind == SYMBOL_OPERATION;
    c->sema->vdm->reads_state_early |= !in_operation;
    if (operation->is_pure || caller->kind == SYMBOL_VALUE ||
        (in_operation && !caller->is_pure && c->setting->access == STATE_WRITTEN))
        return;
    diag_error(c->diag, span, "'%s' is not a pure operation, so %s cannot call it",
               operation->word.name,
               !in_operation                         ? "a function"
               : c->setting->access == STATE_WRITTEN ? "a pure one"
                                                     : "a condition");
}

/* Takes as many of the applications, innermost last, as the symbol has stages. A command's
 * arguments are input, so one that does not fit fails when the command's turn comes. */
static Term *apply_symbol_stages(Checker *c, Symbol *symbol, Exprs *applications) {
    Terms given = {0};
    Span span = LAST(*applications)->span;
    size_t stage = 0;
    for (; stage < symbol->stages.count && applications->count > 0; stage++) {
        const Expr *application = applications->items[--applications->count];
        Terms arguments = check_arguments(c, application);
        size_t count = symbol->stages.items[stage];
        span = application->span;
        if (arguments.count != count) {
            diag_error(c->diag, span, "'%s' takes %zu argument%s, not %zu", symbol->word.name,
                       count, count == 1 ? "" : "s", arguments.count);
            diag_note(c->diag, symbol->word.span, "it is declared here");
            return invalid_term(c, span);
        }
        EACH (i, arguments) {
            Term *argument = (c->setting->is_unrestricted ? convert : fit)(
                c, arguments.items[i], symbol->parameters.items[given.count],
                argument_role(c, symbol, given.count));
            PUSH(c->arena, given, argument);
        }
    }
    if (stage < symbol->stages.count)
        return closure_term(c, symbol, span, stage, given);
    if (symbol->kind == SYMBOL_OPERATION)
        check_purity(c, symbol, span);
    note_callee(c, symbol);
    return NEW(c->arena, Term, TERM_CALL, symbol->result, span, given, .symbol = symbol);
}

Term *check_call(Checker *c, const Expr *expr) {
    Exprs applications = {0};
    for (; expr->kind == EXPR_APPLY; expr = expr->parts.items[0])
        PUSH(c->arena, applications, (Expr *)expr);
    Head head = check_head(c, expr);
    Term *term =
        head.symbol != NULL ? apply_symbol_stages(c, head.symbol, &applications) : head.term;
    while (applications.count > 0) {
        const Expr *application = applications.items[--applications.count];
        term = apply_value(
            c, term,
            (Applying){check_arguments(c, application), application->span, .kind = TERM_APPLY});
    }
    return term;
}

Term *check_precondition_of(Checker *c, const Expr *expr) {
    c->sema->model->tests_preconditions = true;
    Term *function = check_term(c, expr->parts.items[0], NULL);
    Terms arguments = check_arguments(c, expr);
    const Type *sample = type_of_any_parts(c->arena, TYPE_FUNCTION, arguments.count + 1);
    if (view_of(c, function->type, sample) == NULL)
        return integer_term(c, &vdm_bool, expr->span, true);
    return apply_value(c, function, (Applying){arguments, expr->span, .kind = TERM_PRECONDITION});
}
