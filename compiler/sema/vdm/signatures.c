/* The parameters and results of functions and operations, and the instances of polymorphic ones. */
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

/* A function that calls itself at ever larger types gets one instance for all types after these. */
enum { MOST_INSTANCES = 100 };

bool is_polymorphic(const Symbol *symbol) {
    return symbol->syntax != NULL &&
           symbol->syntax->type_parameters.count > symbol->type_arguments.count;
}

void bind_type_variables(Checker *c, Words names, Types arguments) {
    Setting *setting = c->setting;
    Words parameters = {0};
    Types types = {0};
    EACH (i, setting->type_parameters) {
        PUSH(c->arena, parameters, setting->type_parameters.items[i]);
        PUSH(c->arena, types, setting->type_arguments.items[i]);
    }
    EACH (i, names) {
        PUSH(c->arena, parameters, names.items[i]);
        PUSH(c->arena, types,
             i < arguments.count ? arguments.items[i]
                                 : NEW(c->arena, Type, TYPE_ANY, .name = names.items[i].name));
    }
    setting->type_parameters = parameters;
    setting->type_arguments = types;
}

static void add_parameter(Checker *c, Symbol *symbol, const Type *type) {
    if (symbol->stages.count == 0)
        PUSH(c->arena, symbol->stages, 0);
    PUSH(c->arena, symbol->parameters, type);
    LAST(symbol->stages)++;
}

static void resolve_clause(Checker *c, Symbol *symbol) {
    const TypeName *name = map_get(&c->machine->module->types, symbol->origin);
    bool chooses = symbol->form == FORM_MIN || symbol->form == FORM_MAX;
    const Type *type = chooses ? name->type : name->declared.base;
    add_parameter(c, symbol, type);
    if (symbol->form >= FORM_EQUALITY)
        add_parameter(c, symbol, type);
    symbol->result = chooses ? type : &vdm_bool;
}

/* Takes a list of parameters from the front of `type`, and returns what is left. */
static const Type *resolve_stage(Checker *c, Symbol *symbol, Patterns patterns, const Type *type) {
    Word word = symbol->syntax->name;
    size_t count = type->kind == TYPE_FUNCTION ? type->parts.count - 1 : 0;
    if (type->kind == TYPE_FUNCTION && count != patterns.count)
        diag_error(c->diag, patterns.count > 0 ? patterns.items[0]->span : word.span,
                   "the type of '%s' has %zu parameter%s here, not %zu", word.name, count,
                   count == 1 ? "" : "s", patterns.count);
    else if (type->kind != TYPE_FUNCTION && type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, word.span, "'%s' has more lists of parameters than its type has arrows",
                   word.name);
    PUSH(c->arena, symbol->stages, 0);
    EACH (i, patterns)
        add_parameter(c, symbol, count == patterns.count ? type->parts.items[i] : &type_unknown);
    return type->kind == TYPE_FUNCTION ? LAST(type->parts) : &type_unknown;
}

void resolve_signature(Checker *c, Symbol *symbol) {
    const Definition *definition = symbol->syntax;
    const Type *type = check_module_type(c, definition->type);
    EACH (i, definition->parameters)
        type = resolve_stage(c, symbol, definition->parameters.items[i], type);
    symbol->result = symbol->form == FORM_BODY      ? type
                     : symbol->form == FORM_MEASURE ? &type_any
                                                    : &vdm_bool;
    if (symbol->form == FORM_POST && type != &type_void)
        add_parameter(c, symbol, type);
    const TypeName *state = c->machine->module->state_type;
    if (definition->kind != DEFINITION_OPERATION || state == NULL)
        return;
    for (int i = 0; i < (symbol->form == FORM_POST ? 2 : symbol->form == FORM_PRE); i++)
        add_parameter(c, symbol, state->type);
}

void declare_signature(Sema *sema, Symbol *symbol) {
    if (symbol->declared == UNDER_WAY && symbol->result == NULL) {
        diag_error(sema->diag, symbol->word.span, "the value '%s' is defined by itself",
                   symbol->word.name);
        symbol->result = &type_unknown;
    }
    if (symbol->declared != NOT_BEGUN || symbol->kind == SYMBOL_DYNAMIC)
        return;
    symbol->declared = UNDER_WAY;
    Checker c = enter_module(sema, symbol->machine, &(Setting){0});
    bind_type_variables(&c, symbol->syntax->type_parameters, symbol->type_arguments);
    if (symbol->form >= FORM_INVARIANT)
        resolve_clause(&c, symbol);
    else if (symbol->kind != SYMBOL_VALUE)
        resolve_signature(&c, symbol);
    else if (symbol->syntax->type != NULL && symbol->whole == NULL)
        symbol->result = check_module_type(&c, symbol->syntax->type);
    else
        define_module_symbol(sema, symbol); /* its type is that of its term */
    symbol->declared = FINISHED;
}

Symbol *use_symbol(Checker *c, Symbol *symbol) {
    declare_signature(c->sema, symbol);
    if (symbol->defined == NOT_BEGUN && !c->setting->is_generic)
        PUSH(c->arena, c->sema->vdm->waiting, symbol);
    return symbol;
}

static Symbol *variant_of(Checker *c, const Symbol *symbol, Form form, Types arguments) {
    Symbol *variant = new_module_symbol(c->sema, symbol->machine, SYMBOL_FUNCTION, symbol->word);
    variant->syntax = symbol->syntax;
    variant->origin = symbol->origin;
    variant->form = form;
    variant->type_arguments = arguments;
    return variant;
}

bool are_same_types(Types a, Types b) {
    EACH (i, a) {
        const Type *x = a.items[i], *y = b.items[i];
        if (x != y && (strcmp(x->name, y->name) != 0 || !type_within(x, y) || !type_within(y, x)))
            return false;
    }
    return true;
}

Symbol *instance_of(Checker *c, Symbol *generic, Types arguments) {
    const Symbol *user = c->setting->symbol;
    if (generic->instances.count >= MOST_INSTANCES && user != NULL &&
        user->syntax == generic->syntax)
        arguments = type_of_any_parts(c->arena, TYPE_PRODUCT, arguments.count)->parts;
    if (generic->instances.count >= (size_t)10 * MOST_INSTANCES)
        arguments = type_of_any_parts(c->arena, TYPE_PRODUCT, arguments.count)->parts;
    EACH (i, generic->instances)
        if (are_same_types(generic->instances.items[i]->type_arguments, arguments))
            return use_symbol(c, generic->instances.items[i]);
    Symbol *instance = variant_of(c, generic, generic->form, arguments);
    PUSH(c->arena, generic->instances, instance);
    return use_symbol(c, instance);
}

Symbol *guard_of(Checker *c, Symbol *symbol) {
    if (symbol->guard == NULL && symbol->level == 0 && symbol->form == FORM_BODY &&
        symbol->syntax != NULL && symbol->syntax->pre != NULL)
        symbol->guard = variant_of(c, symbol, FORM_GUARD, symbol->type_arguments);
    return symbol->guard != NULL ? use_symbol(c, symbol->guard) : NULL;
}

const Type *stage_type(Arena *arena, const Symbol *symbol, size_t stage) {
    const Type *type = symbol->result;
    size_t end = symbol->parameters.count;
    for (size_t i = symbol->stages.count; i-- > stage; end -= symbol->stages.items[i]) {
        Types parts = {0};
        for (size_t j = end - symbol->stages.items[i]; j < end; j++)
            PUSH(arena, parts, symbol->parameters.items[j]);
        PUSH(arena, parts, type);
        type = type_of_parts(arena, TYPE_FUNCTION, parts);
    }
    return type;
}
