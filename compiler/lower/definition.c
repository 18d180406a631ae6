/* Symbols as locations and functions. A function is lowered once something calls it. */
#include "compiler/lower/lowering.h"

IrLocation *location_of(Lowering *l, const Symbol *symbol) {
    symbol = symbol->shared != NULL ? symbol->shared : symbol;
    IrLocation *location = map_get(&l->locations, symbol);
    if (location != NULL)
        return location;
    location = NEW(l->arena, IrLocation, symbol_name(l->arena, l->model, symbol),
                   l->program->locations.count, .has_start = symbol->start != NULL,
                   .is_attribute = symbol->member_of != NULL);
    map_put(l->arena, &l->locations, symbol, location);
    PUSH(l->arena, l->program->locations, location);
    location->type = lower_type_of(l, symbol, symbol->result);
    EACH (i, symbol->parameters) {
        const IrType *key = lower_type(l, symbol->parameters.items[i]);
        PUSH(l->arena, location->keys,
             i == 0 && location->is_attribute ? key->nominal->pool->type : key);
    }
    return location;
}

/* What the latest equation that names the parameter calls it. */
static const char *parameter_name(const Symbol *symbol, size_t index) {
    if (index < symbol->arguments.count)
        return symbol->arguments.items[index]->word.name;
    EACH (i, symbol->methods)
        if (symbol->methods.items[i] != NULL)
            return parameter_name(symbol->methods.items[i], index);
    for (size_t i = symbol->equations.count; i-- > 0;) {
        const Variable *variable = symbol->equations.items[i].patterns.items[index]->variable;
        if (variable != NULL)
            return variable->word.name;
    }
    return "argument";
}

IrExprs add_parameters(Lowering *l, IrFunction *function, const Symbol *symbol) {
    IrExprs values = {0};
    size_t captured = symbol->captures.count;
    for (size_t i = 0; i < captured + symbol->parameters.count; i++) {
        const Variable *variable = i < captured ? symbol->captures.items[i] : NULL;
        IrLocal *local = ir_new_local(
            l->arena, function,
            i < captured ? variable->word.name : parameter_name(symbol, i - captured),
            lower_type(l, i < captured ? variable->type : symbol->parameters.items[i - captured]));
        PUSH(l->arena, function->parameters, local);
        PUSH(l->arena, values, ir_local(l->arena, local));
    }
    return values;
}

static IrFunctionKind function_kind(const Lowering *l, const Symbol *symbol) {
    if (symbol->kind == SYMBOL_OPERATION && (!symbol->is_pure || symbol->may_exit))
        return IR_PROCEDURE;
    return symbol->kind == SYMBOL_PROCEDURE ? IR_RULE
           : is_computed_once(l, symbol)    ? IR_CODE
                                            : IR_FUNCTION;
}

IrFunction *function_of(Lowering *l, const Symbol *symbol) {
    IrFunction *function = map_get(&l->functions, symbol);
    if (function != NULL)
        return function;
    function = ir_function(l->program, function_kind(l, symbol),
                           symbol_name(l->arena, l->model, symbol), symbol->word.span);
    add_parameters(l, function, symbol);
    if (is_computed_once(l, symbol))
        function->result = &ir_type_any;
    else if (symbol->result != NULL && symbol->result != &type_void)
        function->result = lower_type_of(l, symbol, symbol->result);
    map_put(l->arena, &l->functions, symbol, function);
    PUSH(l->arena, l->waiting, (Symbol *)symbol);
    return function;
}

static void add_return(Lowering *l, Partial value) {
    const IrExpr *result = whole(l, value, l->function->result);
    ir_add(l->arena, l->block, IR_RETURN, result);
}

static void return_if(Lowering *l, const IrExpr *condition, const IrExpr *value) {
    IrBlock block = {0};
    IrBlock *outer = enter_block(l, &block);
    add_return(l, total(value));
    l->block = outer;
    ir_add_if(l->arena, l->block, condition, block, (IrBlock){0});
}

/* Gives each branch a return of its own, so that a last call is a tail call. */
static void return_term(Lowering *l, const Term *term);

/* A branch without a term is the Boolean `otherwise`. */
static void return_branch(Lowering *l, const Term *term, bool otherwise) {
    if (term != NULL)
        return_term(l, term);
    else
        add_return(l, total(ir_bool(otherwise)));
}

static void return_by_kind(Lowering *l, const Term *term) {
    if (term->kind == TERM_LET) {
        lower_let(l, term->variable, term->arguments.items[0]);
        return_term(l, term->arguments.items[1]);
        return;
    }
    bool may_be_undefined = ir_is_optional(l->function->result);
    if (term->kind != TERM_IF && !(may_be_undefined && is_connective(term))) {
        add_return(l, lower_term(l, term));
        return;
    }
    const Term *branches[2];
    bool otherwise = find_branches(term, branches);
    Partial condition = lower_operand(l, term->arguments.items[0]);
    if (may_be_undefined)
        return_if(l, ir_not(l->arena, condition.defined), ir_undef(l->arena, l->function->result));
    IrBlock then = {0};
    IrBlock *outer = enter_block(l, &then);
    return_branch(l, branches[0], otherwise);
    l->block = outer;
    ir_add_if(l->arena, l->block, condition.expr, then, (IrBlock){0});
    return_branch(l, branches[1], otherwise);
}

static void return_term(Lowering *l, const Term *term) {
    IrMark mark = ir_mark(l->block);
    return_by_kind(l, term);
    ir_place(mark, term->span);
}

typedef struct {
    Lowering *l;
    const Symbol *symbol;
    IrExprs arguments;
    const IrExpr *outside; /* what is returned outside the domain; NULL to fail there */
    IrLocal *result;
} Callee;

/* A format for the call with its arguments. */
static const char *call_format(const Callee *d) {
    SpText text = {0};
    size_t first = d->symbol->member_of != NULL;
    sp_text_put(&text, first > 0 ? "%v." : "");
    sp_text_put(&text, first > 0 ? d->symbol->word.name
                                 : symbol_name(d->l->arena, d->l->model, d->symbol));
    for (size_t i = first; i < d->arguments.count; i++)
        sp_text_put(&text, i == first ? "(%v" : ", %v");
    sp_text_put(&text, d->arguments.count > first ? ")" : "");
    return arena_take(d->l->arena, &text);
}

static void lower_domains(const Callee *d) {
    Lowering *l = d->l;
    EACH (i, d->symbol->domains) {
        const Clause *domain = &d->symbol->domains.items[i];
        const IrExpr *matches = lower_patterns(l, domain->patterns, d->arguments);
        IrBlock block = {0};
        IrBlock *outer = enter_block(l, &block);
        name_pattern_variables(l, domain->patterns);
        if (d->outside != NULL)
            return_if(l, ir_not(l->arena, lower_test(l, domain->term, true)), d->outside);
        else
            lower_assertion(l, domain,
                            arena_format(l->arena, "%s is outside its domain", call_format(d)),
                            d->arguments);
        l->block = outer;
        ir_add_if(l->arena, l->block, matches, block, (IrBlock){0});
    }
}

/* The last of equations that cover all arguments needs no test. */
static const IrExpr *equation_matches(const Callee *d, size_t index) {
    Clauses equations = d->symbol->equations;
    const IrExpr *matches = lower_patterns(d->l, equations.items[index].patterns, d->arguments);
    return index + 1 == equations.count && d->symbol->exhaustive ? ir_bool(true) : matches;
}

static void lower_function_equations(const Callee *d) {
    Lowering *l = d->l;
    EACH (i, d->symbol->equations) {
        const Clause *equation = &d->symbol->equations.items[i];
        const IrExpr *matches = equation_matches(d, i);
        IrBlock block = {0};
        IrBlock *outer = enter_block(l, &block);
        name_pattern_variables(l, equation->patterns);
        return_term(l, equation->term);
        l->block = outer;
        ir_add_if(l->arena, l->block, matches, block, (IrBlock){0});
    }
    if (!d->symbol->exhaustive)
        add_return(l, total(d->outside));
}

static void lower_procedure_equations(const Callee *d) {
    Lowering *l = d->l;
    EACH (i, d->symbol->equations) {
        const Clause *equation = &d->symbol->equations.items[i];
        const IrExpr *matches = equation_matches(d, i);
        IrStmt *test =
            ir_is_truth(matches, true) ? NULL : ir_add(l->arena, l->block, IR_IF, matches);
        if (test != NULL)
            l->block = &test->body;
        name_pattern_variables(l, equation->patterns);
        lower_rule(l, equation->rule, d->result);
        if (test == NULL)
            return;
        l->block = &test->otherwise;
    }
    const char *message = arena_format(l->arena, "no equation matches %s", call_format(d));
    fail_if(l, ir_bool(true), site_at(l, IR_FAULT_UNDEFINED, d->symbol->word.span, message),
            d->arguments);
}

static void lower_body(Lowering *l, const Symbol *symbol) {
    IrFunction *function = function_of(l, symbol);
    Callee d = {l, .symbol = symbol};
    enter_function(l, function);
    EACH (i, function->parameters)
        PUSH(l->arena, d.arguments, ir_local(l->arena, function->parameters.items[i]));
    if (symbol->kind != SYMBOL_PROCEDURE)
        d.outside = ir_undef(l->arena, function->result);
    else if (symbol->result != NULL)
        d.result = new_mutable(l, "result", function->result, NULL);
    lower_domains(&d);
    if (symbol->methods.count > 0)
        lower_dispatch(l, symbol, d.arguments, d.result);
    else if (symbol->kind == SYMBOL_CONSTRUCTOR)
        add_return(l, total(lower_record(l, symbol, d.arguments)));
    else if (symbol->kind == SYMBOL_FUNCTION)
        lower_function_equations(&d);
    else
        lower_procedure_equations(&d);
    if (d.result != NULL)
        ir_add(l->arena, &function->body, IR_RETURN, ir_local(l->arena, d.result));
}

IrFunction *lower_domain(Lowering *l, const Symbol *symbol, const char *name) {
    bool may_not_match = symbol->kind == SYMBOL_PROCEDURE && !symbol->exhaustive;
    if (symbol->domains.count == 0 && !may_not_match)
        return NULL;
    IrFunction *function = ir_function(l->program, IR_GUARD, name, symbol->word.span);
    function->result = &ir_type_bool;
    Position position = enter_function(l, function);
    Callee d = {l, symbol, add_parameters(l, function, symbol), .outside = ir_bool(false)};
    lower_domains(&d);
    if (may_not_match)
        EACH (i, symbol->equations)
            return_if(l, equation_matches(&d, i), ir_bool(true));
    add_return(l, total(ir_bool(!may_not_match)));
    leave_function(l, position);
    return function;
}

void lower_waiting_bodies(Lowering *l) {
    bool was_total = l->is_total;
    for (size_t lowered = 0; lowered < l->waiting.count || l->partial_constructors.count > 0;) {
        if (lowered < l->waiting.count) {
            const Symbol *symbol = l->waiting.items[lowered++];
            l->is_total = symbol->body != NULL;
            (l->is_total ? lower_module_body : lower_body)(l, symbol);
            continue;
        }
        l->is_total = false;
        const Symbol *constructor = l->partial_constructors.items[--l->partial_constructors.count];
        lower_shape(l, constructor)->admits = lower_domain(l, constructor, constructor->word.name);
    }
    l->waiting.count = 0;
    l->is_total = was_total;
}
