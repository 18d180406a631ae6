/* The state of a module: its fields, their first values, and its invariant. */
#include "compiler/sema/vdm/vdm.h"

void declare_state(Sema *sema, Machine *machine, const Definition *definition, Symbol *initial) {
    Module *module = machine->module;
    if (module->state != NULL) {
        diag_error(sema->diag, definition->name.span, "a module has only one state");
        diag_note(sema->diag, module->state->name.span, "the first is here");
        return;
    }
    module->state = definition;
    module->initial = initial;
    module->state_type = map_get(&module->types, definition->name.name);
    EACH (i, definition->type->fields) {
        Word tag = definition->type->fields.items[i].tag;
        Symbol *field =
            new_module_symbol(sema, machine, SYMBOL_DYNAMIC,
                              tag.name != NULL ? tag : (Word){"field", definition->span});
        field->origin = definition->name.name;
        field->ordinal = (int64_t)i;
        field->result = &type_unknown;
        PUSH(sema->arena, module->fields, field);
        if (tag.name != NULL)
            add_to_scope(sema, field);
        else
            PUSH(sema->arena, machine->symbols, field);
    }
}

Term *load_field(Checker *c, Symbol *field, Span span) {
    Term *load = NEW(c->arena, Term, TERM_LOAD, field->result, span, .symbol = field);
    if (setting_level(c) == 0)
        return load;
    Variable *snapshot =
        NEW(c->arena, Variable, field->word, field->result, load, .is_snapshot = true);
    return variable_term(c, snapshot, span);
}

Term *load_state(Checker *c, const Module *module, Span span) {
    const Type *type = module->state_type->type;
    Term *record = NEW(c->arena, Term, TERM_CONSTRUCT, type, span,
                       .symbol = type->nominal->constructors.items[0]);
    EACH (i, module->fields)
        PUSH(c->arena, record->arguments, load_field(c, module->fields.items[i], span));
    return record;
}

static Variable *bind_part(Checker *c, Word word, const char *suffix, Term *value) {
    word.name = context_name(c->sema->context, arena_format(c->arena, "%s%s", word.name, suffix));
    /* A parameter hides a field. */
    Variable *variable = find_variable(c, word.name) != NULL && *suffix == '\0'
                             ? new_variable(c, word.name, word.span, value->type)
                             : bind_variable(c, word, value->type);
    variable->definition = value;
    return variable;
}

Variables bind_state(Checker *c, Variable *state, const char *suffix) {
    const Module *module = c->machine->module;
    Variables variables = {0};
    if (module->state == NULL)
        return variables;
    Span span = module->state->name.span;
    Term *whole = state != NULL ? variable_term(c, state, span) : load_state(c, module, span);
    Variable *named = bind_part(c, module->state->name, suffix, whole);
    PUSH(c->arena, variables, named);
    EACH (i, module->fields) {
        Symbol *field = module->fields.items[i];
        Term *value = state != NULL ? field_term(c, whole, i, field->word.span)
                                    : load_field(c, field, field->word.span);
        Variable *variable = bind_part(c, field->word, suffix, value);
        PUSH(c->arena, variables, variable);
    }
    return variables;
}

/* The entry of the `ext` clause for the field or for the whole state, or NULL. */
static const External *external_for(const Definition *definition, const Symbol *field) {
    EACH (i, definition->externals) {
        Name name = definition->externals.items[i].name.name;
        if (name == field->word.name || name == field->origin)
            return &definition->externals.items[i];
    }
    return NULL;
}

bool is_in_frame(const Checker *c, const Symbol *field) {
    const Definition *definition = c->setting->symbol->syntax;
    return definition == NULL || definition->externals.count == 0 ||
           external_for(definition, field) != NULL;
}

bool is_read_only(const Checker *c, const Symbol *field) {
    const External *external = external_for(c->setting->symbol->syntax, field);
    return external != NULL && !external->is_written;
}

void check_externals(Checker *c, const Definition *definition) {
    EACH (i, definition->externals) {
        const External *external = &definition->externals.items[i];
        for (size_t j = 0; j < i; j++)
            if (definition->externals.items[j].name.name == external->name.name)
                report_redefinition(c->diag, external->name, definition->externals.items[j].name);
        const Symbol *field = map_get(&c->machine->scope, external->name.name);
        const Variable *local = find_variable(c, external->name.name);
        bool is_field = field != NULL && field->kind == SYMBOL_DYNAMIC;
        const Type *actual = is_field ? field->result : local != NULL ? local->type : NULL;
        const TypeName *state = c->machine->module->state_type;
        if (actual == NULL && state != NULL && state->declared.word.name == external->name.name)
            actual = state->type;
        const Type *stated = external->type != NULL ? check_module_type(c, external->type) : actual;
        if (actual == NULL)
            diag_error(c->diag, external->name.span, "the state has no field '%s'",
                       external->name.name);
        else if (!type_overlaps(actual, stated, NULL))
            diag_error(c->diag, external->type->span, "'%s' is %s in the state, not %s",
                       external->name.name, actual->name, stated->name);
    }
}

static bool names_fields(const Module *module, const Pattern *pattern) {
    bool plain = pattern->kind == PATTERN_RECORD && pattern->parts.count == module->fields.count;
    EACH (i, pattern->parts) {
        plain &= pattern->parts.items[i]->kind == PATTERN_VARIABLE;
        for (size_t j = 0; j < i && pattern->parts.items[i]->name.name != NULL; j++)
            plain &= pattern->parts.items[i]->name.name != pattern->parts.items[j]->name.name;
    }
    return plain;
}

Term *watched_field(Checker *c, const Expr *selection) {
    const Module *module = c->machine->module;
    const Expr *whole = selection->parts.items[0];
    size_t index = 0;
    if (module->watched_state == NULL || selection->kind != EXPR_DOT || whole->kind != EXPR_NAME ||
        find_variable(c, whole->word.name) != module->watched_state ||
        !find_field(module->state_type->type, selection->word.name, &index))
        return NULL;
    return variable_term(c, module->watched.items[index], selection->span);
}

/* A field that is selected from the whole gets a name that only a failure can show. */
static void watch_fields(Checker *c, Module *module, const Pattern *pattern) {
    bool names_whole = pattern->kind == PATTERN_VARIABLE;
    EACH (i, module->fields) {
        Term *load = load_field(c, module->fields.items[i], pattern->span);
        Word word = names_whole ? prefixed_word(c->sema, ".", load->symbol->word)
                                : pattern->parts.items[i]->name;
        Variable *variable = word.name != NULL ? bind_variable(c, word, load->type)
                                               : new_variable(c, NULL, pattern->span, load->type);
        variable->definition = load;
        PUSH(c->arena, module->watched, variable);
    }
    if (names_whole && pattern->name.name != NULL)
        module->watched_state = bind_variable(c, pattern->name, module->state_type->type);
}

static Term *within_watched(Checker *c, const Module *module, Term *check) {
    Variable *whole = module->watched_state;
    if (whole != NULL && whole->is_used) {
        Term *record = load_state(c, module, check->span);
        EACH (i, module->watched)
            record->arguments.items[i] = variable_term(c, module->watched.items[i], check->span);
        whole->definition = record;
        check = let_term(c, whole, check);
    }
    EACH (i, module->watched)
        if (module->watched.items[i]->is_used)
            check = let_term(c, module->watched.items[i], check);
    return check;
}

/* Where the invariant just names the fields, in its pattern or by selection, no record is built,
 * and the check is skipped after a change to a field that it does not use. */
static Term *check_state_invariant(Checker *c, Module *module, Variables line) {
    const Predicate *invariant = &module->state->invariant;
    const Pattern *pattern = invariant->patterns.items[0];
    Span span = invariant->body->span;
    const char *subject = arena_format(c->arena, "line %%v breaks the invariant of the state '%s'",
                                       module->state->name.name);
    Match *match = NULL;
    if (pattern->kind == PATTERN_VARIABLE || names_fields(module, pattern))
        watch_fields(c, module, pattern);
    else
        match = check_module_pattern(c, pattern, module->state_type->type, NULL);
    Term *check = asserted(c, CHECK_INVARIANT, subject, line, check_guard(c, invariant->body),
                           empty_block(c, span));
    if (match == NULL)
        return within_watched(c, module, check);
    Term *cases = cases_term(c, span, load_state(c, module, span));
    add_alternative(c, cases, match, check);
    add_failure(c, cases, pattern->span, "the state %v does not match this pattern");
    return unite_branches(c, cases);
}

static bool is_watched(const Module *module, size_t field) {
    return module->watched.count == 0 || module->watched.items[field]->is_used;
}

/* It waits until the fields that it reads have values. */
static void define_state_check(Sema *sema, Machine *machine) {
    Module *module = machine->module;
    Symbol *symbol = new_module_symbol(sema, machine, SYMBOL_FUNCTION,
                                       prefixed_word(sema, "check_", module->state->name));
    symbol->declared = symbol->defined = FINISHED;
    symbol->result = &type_void;
    Checker c = enter_module(sema, machine, &(Setting){.symbol = symbol});
    PUSH(c.arena, symbol->parameters, &vdm_nat);
    PUSH(c.arena, symbol->arguments, new_variable(&c, "line", symbol->word.span, &vdm_nat));
    symbol->body = check_state_invariant(&c, module, symbol->arguments);
    Span span = symbol->body->span;
    EACH (i, module->fields) {
        Term *load = load_field(&c, module->fields.items[i], span);
        if (is_watched(module, i))
            symbol->body = if_term(&c, operation_term(&c, OP_DEFINED, &vdm_bool, span, load, NULL),
                                   symbol->body, empty_block(&c, span));
    }
    module->state_check = symbol;
}

Term *recheck_state(Checker *c, const Symbol *field, Span span) {
    const Module *module = field->machine->module;
    if (module->state_check == NULL || !is_watched(module, (size_t)field->ordinal))
        return NULL;
    return NEW(c->arena, Term, TERM_ENSURE, &type_void, span, .symbol = module->state_check);
}

static void add_start(Checker *c, Term *block, Symbol *field, Term *value) {
    field->start = value;
    PUSH(c->arena, block->arguments,
         compound_term(c, TERM_START, &type_void, value->span, load_field(c, field, value->span),
                       value));
}

static bool is_name(const Expr *expr, const Pattern *pattern) {
    return expr->kind == EXPR_NAME && pattern->kind == PATTERN_VARIABLE &&
           expr->word.name == pattern->name.name;
}

static Term *start_from(Checker *c, const Module *module, Term *state) {
    Term *block = empty_block(c, state->span);
    Variables lets = {0};
    Term *record = hold(c, &lets, state);
    for (size_t i = 0; i < module->fields.count && !is_invalid(record); i++)
        add_start(c, block, module->fields.items[i], field_term(c, record, i, state->span));
    return close_lets(c, lets, block);
}

/* A field that is given as `undefined` has no value until it is assigned. */
static Term *check_start(Checker *c, Module *module, const Expr *value) {
    Term *block = empty_block(c, value->span);
    const Type *type = module->state_type->type;
    if (value->kind == EXPR_MAKE &&
        find_record(c, value->word) == type->nominal->constructors.items[0] &&
        value->parts.count == module->fields.count) {
        EACH (i, module->fields) {
            Symbol *field = module->fields.items[i];
            if (value->parts.items[i]->kind != EXPR_UNDEF)
                add_start(c, block, field,
                          fit(c, check_term(c, value->parts.items[i], NULL), field->result,
                              argument_role(c, type->nominal->constructors.items[0], i)));
        }
        if (module->state_check != NULL)
            PUSH(c->arena, block->arguments,
                 NEW(c->arena, Term, TERM_ENSURE, &type_void, value->span,
                     .symbol = module->state_check));
        return block;
    }
    return start_from(c, module, fit(c, check_term(c, value, NULL), type, "the state"));
}

static bool mentions(const Expr *expr, const Pattern *name) {
    bool found = is_name(expr, name);
    EACH (i, expr->parts)
        found = found || mentions(expr->parts.items[i], name);
    EACH (i, expr->bindings) {
        const Expr *value = expr->bindings.items[i].value;
        found = found || (value != NULL && mentions(value, name));
    }
    return found;
}

const Expr *state_start(const Definition *state) {
    const Expr *body = state->init.body;
    if (body == NULL || body->kind != EXPR_OPERATION || body->op != OP_EQ)
        return NULL;
    const Pattern *name = state->init.patterns.items[0];
    for (size_t side = 0; side < 2; side++)
        if (is_name(body->parts.items[side], name) && !mentions(body->parts.items[!side], name))
            return body->parts.items[!side];
    return NULL;
}

/* The search may reach its limit, so no field is sure to have a value. */
static Term *solved_start(Checker *c, const Module *module) {
    Span span = module->state->init.body->span;
    Variable *state = new_variable(c, NULL, span, module->state_type->type);
    Term *start = start_from(c, module, variable_term(c, state, span));
    EACH (i, module->fields)
        module->fields.items[i]->start = NULL;
    return with_sought_start(c, state, module->initial, start);
}

static void define_start(Sema *sema, Machine *machine) {
    Module *module = machine->module;
    const Definition *state = module->state;
    Symbol *symbol = new_module_symbol(sema, machine, SYMBOL_VALUE, state->name);
    Checker c = enter_module(sema, machine, &(Setting){.symbol = symbol});
    if (state_start(state) != NULL)
        machine->start = check_start(&c, module, state_start(state));
    else if (module->state_type->type->kind == TYPE_DATA)
        machine->start = solved_start(&c, module);
}

void declare_fields(Sema *sema, Machine *machine) {
    (void)sema;
    const Module *module = machine->module;
    if (module->state == NULL || module->state_type->type->kind != TYPE_DATA)
        return;
    Types types = module->state_type->type->nominal->constructors.items[0]->parameters;
    for (size_t i = 0; i < module->fields.count && i < types.count; i++)
        module->fields.items[i]->result = types.items[i];
}

void check_state(Sema *sema, Machine *machine) {
    const Module *module = machine->module;
    if (module->state == NULL || module->state_type->syntax != module->state->type)
        return;
    if (module->state->invariant.body != NULL)
        define_state_check(sema, machine);
    if (module->state->init.body != NULL)
        define_start(sema, machine);
}
