/* What the checker makes of an implicit operation or a specification statement: a search for the
 * result and for all that it may write, and then the assignments. */
#include "compiler/sema/vdm/implicit/implicit.h"

/* A field or a local variable. */
typedef struct {
    Term *place;
    Variable *next; /* its value afterwards, if it may be written */
} Target;

typedef struct {
    Checker *c;
    const Definition *syntax;
    Span span;
    LIST(Target) targets; /* the fields in their order, and then local variables */
    Variables old, unknowns;
    Terms places; /* of the unknowns; NULL for the result */
} Frame;

static const External *external_named(const Definition *syntax, Name name) {
    EACH (i, syntax->externals)
        if (syntax->externals.items[i].name.name == name)
            return &syntax->externals.items[i];
    return NULL;
}

static bool may_write(const Frame *f, const Symbol *field) {
    const External *own = external_named(f->syntax, field->word.name);
    const External *external = own != NULL ? own : external_named(f->syntax, field->origin);
    return !f->c->setting->symbol->is_pure && is_in_frame(f->c, field) &&
           !is_read_only(f->c, field) && find_variable(f->c, field->word.name) == NULL &&
           (f->syntax->externals.count == 0 || (external != NULL && external->is_written));
}

static void bind_old_names(Frame *f) {
    Checker *c = f->c;
    f->old = bind_state(c, NULL, "~");
    EACH (i, f->syntax->externals) {
        Word word = f->syntax->externals.items[i].name;
        Variable *local = find_variable(c, word.name);
        if (local == NULL || !local->is_assignable)
            continue;
        word.name = context_name(c->sema->context, arena_format(c->arena, "%s~", word.name));
        PUSH(c->arena, f->old, bind_variable(c, word, local->type));
        LAST(f->old)->definition = variable_term(c, local, word.span);
    }
}

static void bind_new_names(Frame *f) {
    Checker *c = f->c;
    EACH (i, c->machine->module->fields) {
        Symbol *field = c->machine->module->fields.items[i];
        Target target = {load_field(c, field, f->span),
                         may_write(f, field) ? bind_variable(c, field->word, field->result) : NULL};
        PUSH(c->arena, f->targets, target);
    }
    EACH (i, f->syntax->externals) {
        const External *external = &f->syntax->externals.items[i];
        Variable *local = find_variable(c, external->name.name);
        if (local == NULL || !local->is_assignable || !external->is_written)
            continue;
        Target target = {variable_term(c, local, f->span),
                         bind_variable(c, local->word, local->type)};
        PUSH(c->arena, f->targets, target);
    }
}

static Term *has_value(Checker *c, Term *place) {
    return operation_term(c, OP_DEFINED, &vdm_bool, place->span, place, NULL);
}

/* The state afterwards. `is_whole` gets the test that the fields which it reads have values. */
static Term *next_state(const Frame *f, Term **is_whole) {
    Checker *c = f->c;
    Term *state = load_state(c, c->machine->module, f->span);
    EACH (i, state->arguments) {
        const Target *target = &f->targets.items[i];
        if (target->next != NULL && target->next->is_used)
            state->arguments.items[i] = variable_term(c, target->next, f->span);
        else
            *is_whole = and_term(c, *is_whole, has_value(c, target->place));
    }
    return state;
}

/* What may be written joins the search even if the postcondition does not mention it. */
static void use_fields(const Frame *f, bool needs_start) {
    const Module *module = f->c->machine->module;
    needs_start &= module->initial == NULL || state_start(module->state) != NULL;
    EACH (i, module->fields) {
        const Target *target = &f->targets.items[i];
        if (target->next != NULL && (!needs_start || target->place->symbol->start != NULL))
            target->next->is_used = true;
    }
}

static Term *with_invariant(const Frame *f, Term *condition) {
    Checker *c = f->c;
    const Module *module = c->machine->module;
    bool writes = false;
    EACH (i, module->fields)
        writes |= f->targets.items[i].next != NULL && f->targets.items[i].next->is_used;
    if (!writes || module->state_check == NULL)
        return condition;
    use_fields(f, true);
    Term *is_whole = NULL, *state = next_state(f, &is_whole);
    return and_term(
        c, condition,
        implies_term(c, is_whole,
                     call_term(c, module->state_type->declared.invariant, f->span, state, NULL)));
}

/* The first error whose condition holds beforehand takes the place of the postcondition. */
static Term *check_outcomes(Frame *f, Variable *result) {
    Checker *c = f->c;
    const Definition *state = c->machine->module->state;
    Terms conditions = {0};
    EACH (i, f->syntax->errors) {
        Term *condition = check_module_condition(c, f->syntax->errors.items[i].condition);
        PUSH(c->arena, conditions, condition);
    }
    Variable *whole = state != NULL && find_variable(c, state->name.name) == NULL &&
                              map_get(&c->machine->scope, state->name.name) == NULL
                          ? bind_variable(c, state->name, c->machine->module->state_type->type)
                          : NULL;
    bind_new_names(f);
    Variables parts = {0};
    if (result != NULL)
        name_result(c, f->syntax, result, &parts);
    Term *outcome = check_module_condition(c, f->syntax->post), **rest = &outcome;
    EACH (i, conditions) {
        *rest = if_term(c, conditions.items[i],
                        check_module_condition(c, f->syntax->errors.items[i].outcome), *rest);
        rest = &(*rest)->arguments.items[2];
    }
    if (whole != NULL && whole->is_used && c->diag->errors == 0) {
        use_fields(f, false);
        outcome = bound_term(c, whole, next_state(f, &(Term *){NULL}), outcome);
    }
    return close_lets(c, parts, outcome);
}

/* A map from the places' numbers to their values. A place may be NULL, or have no value. */
static Term *values_at(const Frame *f, Terms places) {
    Checker *c = f->c;
    Term *none = operation_term(c, OP_MAP, &any_map, f->span, NULL, NULL), *all = none;
    EACH (i, places) {
        if (places.items[i] == NULL)
            continue;
        Term *entry = operation_term(c, OP_MAP, &any_map, f->span,
                                     ordinal_term(c, f->span, (int64_t)i + 1), places.items[i]);
        all = operation_term(c, OP_OVERRIDE, &any_map, f->span, all,
                             if_term(c, has_value(c, places.items[i]), entry, none));
    }
    return all;
}

static Term *inputs_of(const Frame *f) {
    Terms places = {0};
    EACH (i, f->targets) {
        Term *place = f->targets.items[i].place;
        if (place->kind != TERM_LOAD || is_in_frame(f->c, place->symbol))
            PUSH(f->c->arena, places, place);
    }
    return operation_term(f->c, OP_RNG, &any_set, f->span, values_at(f, places), NULL);
}

static bool calls_operation(Arena *arena, Term *term) {
    Slots parts = parts_of(arena, term, true);
    EACH (i, parts)
        if (calls_operation(arena, *parts.items[i]))
            return true;
    return term->kind == TERM_CALL && term->symbol->kind == SYMBOL_OPERATION;
}

/* An operation that the postcondition calls reads the state as it was, so a postcondition that does
 * is checked again afterwards. */
static Term *carry_out(const Frame *f, Term *outcome, Variable *result) {
    Checker *c = f->c;
    Term *block = empty_block(c, f->span), *recheck = NULL;
    EACH (i, f->places) {
        Term *place = f->places.items[i];
        if (place == NULL)
            continue;
        PUSH(c->arena, block->arguments,
             compound_term(c, TERM_ASSIGN, &type_void, f->span, place,
                           variable_term(c, f->unknowns.items[i], f->span)));
        if (recheck == NULL && place->kind == TERM_LOAD)
            recheck = recheck_state(c, place->symbol, f->span);
    }
    if (recheck != NULL)
        PUSH(c->arena, block->arguments, recheck);
    if (f->syntax->errors.count == 0 && calls_operation(c->arena, outcome))
        PUSH(c->arena, block->arguments,
             asserted(c, CHECK_POST, "the state that was found breaks the postcondition",
                      (Variables){0}, outcome, empty_block(c, f->span)));
    if (result != NULL)
        PUSH(c->arena, block->arguments,
             compound_term(c, TERM_RETURN, &type_void, f->span, variable_term(c, result, f->span),
                           NULL));
    return block;
}

static void gather_unknowns(Frame *f, Variable *result) {
    EACH (i, f->targets) {
        if (f->targets.items[i].next != NULL && f->targets.items[i].next->is_used) {
            PUSH(f->c->arena, f->unknowns, f->targets.items[i].next);
            PUSH(f->c->arena, f->places, f->targets.items[i].place);
        }
    }
    if (result != NULL) {
        PUSH(f->c->arena, f->unknowns, result);
        PUSH(f->c->arena, f->places, NULL);
    }
}

Term *check_implicit_statement(Checker *c, const Definition *syntax, Symbol *operation, Word word) {
    Frame f = {c, syntax, .span = word.span};
    Variable *result = operation != NULL && operation->result != &type_void
                           ? new_variable(c, NULL, word.span, operation->result)
                           : NULL;
    bind_old_names(&f);
    Term *outcome = check_outcomes(&f, result);
    if (c->diag->errors > 0)
        return fail_term(c, word.span, "it has been rejected", NULL);
    Term *condition = with_invariant(&f, outcome);
    gather_unknowns(&f, result);
    Goal *goal = add_goal(c, word, "sp_search_operation", f.unknowns, condition);
    goal->definition = operation;
    goal->old = values_at(&f, f.places);
    goal->inputs = inputs_of(&f);
    return close_used(c, f.old,
                      with_found(c, goal->search, f.unknowns, carry_out(&f, outcome, result)));
}
