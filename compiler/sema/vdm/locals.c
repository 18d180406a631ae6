/* Lambdas and local functions. Each is a symbol of its own, which takes what it uses of the
 * variables around it as further arguments. */
#include "compiler/sema/vdm/vdm.h"

int setting_level(const Checker *c) {
    return c->setting != NULL && c->setting->symbol != NULL ? c->setting->symbol->level : 0;
}

/* Returns whether that is news. */
static bool capture(Arena *arena, Symbol *symbol, Variable *variable) {
    if (variable->level >= symbol->level)
        return false;
    EACH (i, symbol->captures)
        if (symbol->captures.items[i] == variable)
            return false;
    PUSH(arena, symbol->captures, variable);
    return true;
}

void note_use(Checker *c, Variable *variable) {
    variable->is_used = true;
    if (setting_level(c) > 0)
        capture(c->arena, c->setting->symbol, variable);
}

void note_callee(Checker *c, Symbol *callee) {
    Symbol *caller = c->setting->symbol;
    if (caller != NULL && (callee->level > 0 || callee->kind == SYMBOL_OPERATION) &&
        (caller->callees.count == 0 || LAST(caller->callees) != callee))
        PUSH(c->arena, caller->callees, callee);
}

static Symbol *new_local(Checker *c, Word word) {
    Symbol *symbol = new_module_symbol(c->sema, c->machine, SYMBOL_FUNCTION, word);
    symbol->level = setting_level(c) + 1;
    symbol->declared = symbol->defined = FINISHED;
    PUSH(c->arena, c->sema->vdm->locals, symbol);
    return symbol;
}

/* `setting` is the storage for the function's own. */
static Checker enter_local(const Checker *c, Setting *setting, Symbol *symbol) {
    Checker inner = *c;
    *setting = *c->setting;
    setting->symbol = symbol;
    setting->access = setting->access == STATE_HIDDEN ? STATE_HIDDEN : STATE_READ;
    inner.setting = setting;
    return inner;
}

Term *closure_term(Checker *c, Symbol *symbol, Span span, size_t stage, Terms given) {
    Symbol *guard = guard_of(c, symbol);
    note_callee(c, symbol);
    if (guard != NULL)
        note_callee(c, guard);
    return NEW(c->arena, Term, TERM_CLOSURE, stage_type(c->arena, symbol, stage), span, given,
               .closure = {symbol, stage});
}

static Symbol *define_local(Checker *c, const Definition *definition, Form form,
                            const char *prefix) {
    Symbol *symbol = new_local(c, prefixed_word(c->sema, prefix, definition->name));
    symbol->syntax = definition;
    symbol->form = form;
    bind_variable(c, symbol->word, &type_any)->function = symbol;
    Setting setting;
    Checker inner = enter_local(c, &setting, symbol);
    bind_type_variables(&inner, definition->type_parameters, (Types){0});
    resolve_signature(&inner, symbol);
    define_function(&inner, symbol);
    return symbol;
}

/* A polymorphic one has a single body for all types. */
void check_local_function(Checker *c, const Definition *definition) {
    Symbol *symbol = define_local(c, definition, FORM_BODY, "");
    if (definition->pre != NULL)
        symbol->guard = define_local(c, definition, FORM_PRE, "pre_");
    if (definition->post != NULL)
        define_local(c, definition, FORM_POST, "post_");
}

Term *check_lambda(Checker *c, const Expr *expr) {
    Symbol *symbol = new_local(c, (Word){"lambda", expr->span});
    Setting setting;
    Checker inner = enter_local(c, &setting, symbol);
    Patterns patterns = {0};
    EACH (i, expr->bindings) {
        const Type *type = check_module_type(c, expr->bindings.items[i].type);
        EACH (j, expr->bindings.items[i].patterns) {
            PUSH(c->arena, patterns, expr->bindings.items[i].patterns.items[j]);
            PUSH(c->arena, symbol->parameters, type);
        }
    }
    PUSH(c->arena, symbol->stages, patterns.count);
    define_lambda(&inner, symbol, patterns, expr->parts.items[0]);
    return closure_term(c, symbol, expr->span, 0, (Terms){0});
}

/* Returns whether the caller has learnt anything. */
static bool absorb_callees(Arena *arena, Symbol *caller) {
    bool changed = false;
    EACH (i, caller->callees) {
        const Symbol *callee = caller->callees.items[i];
        changed |= callee->may_exit && !caller->may_exit;
        caller->may_exit |= callee->may_exit;
        EACH (j, callee->captures)
            changed |= capture(arena, caller, callee->captures.items[j]);
    }
    return changed;
}

void follow_calls(Sema *sema) {
    const Modules *modules = sema->vdm;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = modules->locals.count; i-- > 0;)
            changed |= absorb_callees(sema->arena, modules->locals.items[i]);
        EACH (i, modules->all)
            EACH (j, modules->all.items[i]->symbols)
                changed |= absorb_callees(sema->arena, modules->all.items[i]->symbols.items[j]);
    }
}
