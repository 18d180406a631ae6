/* A module has one state, so several become one with all their fields. Each leaves behind a record
 * type with its invariant, and functions in place of those that took it as an argument. */
#include "compiler/sema/flatten/flatten.h"

static const char *text_of(Flattener *f, Part *part, Span span) {
    return rewritten(f, (Rewriting){.part = part}, span);
}

static Name record_name(Flattener *f, const Part *part) {
    return flat_name(f, part->machine, part->machine->module->state->name);
}

void print_state_as_record(Flattener *f, Part *part) {
    const Definition *state = part->machine->module->state;
    open_definition(f, DEFINITION_TYPE);
    sp_text_format(f->text, "%s ::", record_name(f, part));
    EACH (i, state->type->fields) {
        Field field = state->type->fields.items[i];
        sp_text_put(f->text, "\n    ");
        if (field.tag.name != NULL)
            sp_text_format(f->text, "%s %s ", field.tag.name, field.is_ignored ? ":-" : ":");
        sp_text_put(f->text, factor_text(f, part, state->type->arguments.items[i]));
    }
    if (state->invariant.body != NULL) {
        sp_text_format(f->text, "\n  inv %s",
                       text_of(f, part, state->invariant.patterns.items[0]->span));
        sp_text_format(f->text, " == %s", text_of(f, part, state->invariant.body->span));
    }
    sp_text_put(f->text, ";\n");
}

Map renamed_fields(Flattener *f, const Part *part, const char *suffix) {
    Symbols fields = part->machine->module->fields;
    Map names = {0};
    EACH (i, fields)
        map_put(f->arena, &names, fields.items[i],
                fresh_name(f, field_name(f, fields.items[i]), suffix));
    return names;
}

/* Prints an implicit function for an `init` that has to be solved, and returns its call. */
static const char *print_solver(Flattener *f, Part *part) {
    const Predicate *init = &part->machine->module->state->init;
    Name name = fresh_name(f, record_name(f, part), "_start"), result = fresh_name(f, "start", "");
    open_definition(f, DEFINITION_FUNCTION);
    sp_text_format(f->text, "%s() %s : %s\n  post let %s = %s in ", name, result,
                   record_name(f, part), text_of(f, part, init->patterns.items[0]->span), result);
    sp_text_format(f->text, "%s;\n", text_of(f, part, init->body->span));
    return arena_format(f->arena, "%s()", name);
}

/* Adds the first value of each field, and returns whether they all have one. A state that is not
 * built on the spot is taken apart by a value's pattern. */
static bool add_starts(Flattener *f, Part *part, Strings *starts) {
    const Module *module = part->machine->module;
    const Expr *start = state_start(module->state);
    bool has_init = module->initial != NULL, is_complete = has_init;
    bool is_spelt_out = start != NULL && start->kind == EXPR_MAKE;
    Map names = {0};
    if (has_init && !is_spelt_out) {
        const char *whole = start != NULL ? text_of(f, part, start->span) : print_solver(f, part);
        names = renamed_fields(f, part, "_start");
        open_definition(f, DEFINITION_VALUE);
        sp_text_format(f->text, "%s = %s;\n",
                       whole_state(f, (Rewriting){part, .old_names = &names}, true), whole);
    }
    EACH (i, module->fields) {
        const char *text = is_spelt_out ? text_of(f, part, start->parts.items[i]->span)
                           : has_init   ? map_get(&names, module->fields.items[i])
                                        : "undefined";
        PUSH(f->arena, *starts, text);
        is_complete &= !is_spelt_out || start->parts.items[i]->kind != EXPR_UNDEF;
    }
    return is_complete;
}

static void print_joint_invariant(Flattener *f) {
    SpText pattern = {0}, body = {0};
    EACH (i, f->stateful) {
        Part *part = f->stateful.items[i];
        const Module *module = part->machine->module;
        bool has_invariant = module->state->invariant.body != NULL;
        EACH (j, module->fields)
            sp_text_format(&pattern, "%s%s", pattern.length > 0 ? ", " : "",
                           has_invariant ? field_name(f, module->fields.items[j]) : "-");
        if (has_invariant)
            sp_text_format(&body, "%s\n    inv_%s(%s)", body.length > 0 ? " and" : "",
                           record_name(f, part), whole_state(f, (Rewriting){.part = part}, false));
    }
    const char *fields = arena_take(f->arena, &pattern), *all = arena_take(f->arena, &body);
    if (*all != '\0')
        sp_text_format(f->text, "inv mk_%s(%s) ==%s\n", f->state, fields, all);
}

void print_joint_state(Flattener *f) {
    Strings starts = {0};
    bool has_start = false;
    EACH (i, f->stateful) {
        const Definition *state = f->stateful.items[i]->machine->module->state;
        has_start |= state->init.body != NULL;
        if (!add_starts(f, f->stateful.items[i], &starts) && state->invariant.body != NULL)
            diag_warning(f->context->diag, WARN_UNINITIALISED, state->name.span,
                         "'%s' starts without a value, and until all its fields have one, the flat "
                         "module checks the invariant of no state",
                         state->name.name);
    }
    open_definition(f, DEFINITION_STATE);
    sp_text_format(f->text, "state %s of\n", f->state);
    EACH (i, f->stateful) {
        Part *part = f->stateful.items[i];
        const Module *module = part->machine->module;
        EACH (j, module->fields)
            sp_text_format(f->text, "  %s : %s\n", field_name(f, module->fields.items[j]),
                           factor_text(f, part, module->state->type->arguments.items[j]));
    }
    print_joint_invariant(f);
    if (has_start) {
        Name whole = fresh_name(f, "s", "");
        sp_text_format(f->text, "init %s == %s = mk_%s(", whole, whole, f->state);
        EACH (i, starts)
            sp_text_format(f->text, "%s%s", i > 0 ? ", " : "", starts.items[i]);
        sp_text_put(f->text, ")\n");
    }
    sp_text_put(f->text, "end\n");
}

typedef struct {
    SpText types, patterns;
} Parameters;

static void add_parameter(Parameters *all, const char *type, const char *pattern) {
    if (*type != '\0')
        sp_text_format(&all->types, "%s%s", all->types.length > 0 ? " * " : "", type);
    if (*pattern != '\0')
        sp_text_format(&all->patterns, "%s%s", all->patterns.length > 0 ? ", " : "", pattern);
}

static const char *result_pattern(Flattener *f, Rewriting how, Words results) {
    Part *part = how.part;
    if (results.count < 2)
        return results.count == 0 ? how.result : flat_local_name(f, part, results.items[0].name);
    SpText text = {0};
    EACH (i, results)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "mk_(",
                       flat_local_name(f, part, results.items[i].name));
    sp_text_put(&text, ")");
    return arena_take(f->arena, &text);
}

static void add_contract_parameters(Flattener *f, Rewriting how, const Symbol *symbol,
                                    Parameters *all) {
    const Definition *operation = symbol->syntax;
    Part *part = how.part;
    bool is_post = symbol->form == FORM_POST;
    add_parameter(all, domain_text(f, part, operation), "");
    EACH (i, operation->parameters.items[0])
        add_parameter(all, "", text_of(f, part, operation->parameters.items[0].items[i]->span));
    if (is_post && LAST(operation->type->arguments)->kind != TYPE_EXPR_VOID) {
        const char *type = result_text(f, part, operation);
        add_parameter(all, type, result_pattern(f, how, operation->results));
    }
    for (int old = is_post; old >= 0 && part->machine->module->state != NULL; old--)
        add_parameter(all, record_name(f, part), whole_state(f, how, old));
}

/* Each of the `errs` widens it. */
static void print_contract(Flattener *f, Rewriting how, const Symbol *symbol) {
    const Definition *operation = symbol->syntax;
    bool is_post = symbol->form == FORM_POST;
    sp_text_format(f->text, operation->errors.count > 0 ? "(%s)" : "%s",
                   rewritten(f, how, (is_post ? operation->post : operation->pre)->span));
    EACH (i, operation->errors) {
        const ErrorCase *error = &operation->errors.items[i];
        sp_text_format(f->text, " or (%s)", rewritten(f, how, error->condition->span));
        if (is_post)
            sp_text_format(f->text, " and (%s)", rewritten(f, how, error->outcome->span));
    }
}

void print_companion(Flattener *f, Companion companion) {
    const Symbol *symbol = companion.symbol;
    Part *part = part_of(f, symbol->machine);
    Map old_names = symbol->form == FORM_POST ? renamed_fields(f, part, "_old") : (Map){0};
    Rewriting how = {part, &old_names,
                     symbol->form == FORM_POST ? fresh_name(f, "result", "") : NULL};
    const Predicate *init = symbol->form == FORM_INIT ? &symbol->syntax->init : NULL;
    Parameters all = {0};
    if (init != NULL)
        add_parameter(&all, record_name(f, part), text_of(f, part, init->patterns.items[0]->span));
    else
        add_contract_parameters(f, how, symbol, &all);
    const char *types = arena_take(f->arena, &all.types);
    open_definition(f, DEFINITION_FUNCTION);
    sp_text_format(f->text, "%s : %s -> bool\n  %s(%s) ==\n    ", companion.name,
                   *types != '\0' ? types : "()", companion.name,
                   arena_take(f->arena, &all.patterns));
    if (init != NULL)
        sp_text_put(f->text, text_of(f, part, init->body->span));
    else
        print_contract(f, how, symbol);
    sp_text_put(f->text, ";\n");
}
