/* The terms within classes, and the actual parameters of classes and states: 1.5.6, 3.3, 3.6. */
#include "compiler/sema/disco/disco.h"

Features parameters_of(Layer *d, const Feature *state) {
    Features parameters = {0};
    EACH (i, state->children)
        if (state->children.items[i]->is_parameter && sees(d->system, state->children.items[i]))
            PUSH(d->c.arena, parameters, state->children.items[i]);
    return parameters;
}

/* 11.1.2: the parameters of parallel extensions have no order. */
static bool has_position(Features parameters, size_t index) {
    const System *own = parameters.items[index]->layer;
    EACH (i, parameters)
        if (!sees_layer(own, parameters.items[i]->layer) &&
            !sees_layer(parameters.items[i]->layer, own))
            return false;
    return true;
}

static const Feature *positional(Layer *d, const Feature *state, size_t index, Span span) {
    Features parameters = parameters_of(d, state);
    if (index < parameters.count && has_position(parameters, index))
        return parameters.items[index];
    if (index < parameters.count)
        diag_error(d->c.diag, span,
                   "parallel extensions have added parameters to '%s', so name this one, as in "
                   "'%s := ...'",
                   state->word.name, parameters.items[index]->word.name);
    else if (index == parameters.count)
        diag_error(d->c.diag, span, "'%s' has %zu parameter%s, and this is one more",
                   state->word.name, parameters.count, parameters.count == 1 ? "" : "s");
    return NULL;
}

static const Feature *named(Layer *d, const Feature *state, Word word) {
    Features parameters = parameters_of(d, state);
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, parameters) {
        if (same_name(parameters.items[i]->word, word))
            return parameters.items[i];
        sp_spelling_consider(&spelling, parameters.items[i]->word.name);
    }
    diag_error(d->c.diag, word.span, "'%s' has no parameter '%s'%s", state->word.name, word.name,
               diag_suggestion(d->c.diag, &spelling));
    return NULL;
}

static void add_actual(Layer *d, Actuals *actuals, const Feature *parameter, const Expr *value) {
    if (parameter == NULL)
        return;
    EACH (i, *actuals)
        if (actuals->items[i].parameter == parameter)
            diag_error(d->c.diag, value->span, "'%s' is given twice", parameter->word.name);
    Term *term = check_value(d, value, parameter->symbol->result,
                             arena_format(d->c.arena, "'%s'", parameter->word.name));
    PUSH(d->c.arena, *actuals, ((Actual){parameter, term, value}));
}

/* In `a := 1, b, c := 2`, b takes the value of the association after it. */
static const Expr *shared_value(Exprs actuals, size_t index) {
    while (index < actuals.count && actuals.items[index]->kind == EXPR_NAME)
        index++;
    return index < actuals.count && actuals.items[index]->kind == EXPR_UPDATE
               ? actuals.items[index]->parts.items[1]
               : NULL;
}

Actuals check_actuals(Layer *d, const Feature *state, Exprs actuals) {
    Actuals checked = {0};
    bool are_named = false;
    size_t errors = d->c.diag->errors;
    EACH (i, actuals) {
        const Expr *actual = actuals.items[i];
        are_named |= actual->kind == EXPR_UPDATE;
        const Expr *value = are_named ? shared_value(actuals, i) : actual;
        const Expr *name = actual->kind == EXPR_UPDATE ? actual->parts.items[0] : actual;
        if (value == NULL)
            diag_error(d->c.diag, actual->span, "an actual by position cannot follow a named one");
        else
            add_actual(d, &checked,
                       are_named ? named(d, state, name->word)
                                 : positional(d, state, i, actual->span),
                       value);
    }
    /* What a faulty list was meant to give is not known, so nothing counts as missing. */
    Features all = d->c.diag->errors > errors ? parameters_of(d, state) : (Features){0};
    EACH (i, all)
        PUSH(d->c.arena, checked,
             ((Actual){all.items[i], invalid_term(&d->c, state->word.span), NULL}));
    return checked;
}

const Feature *missing_actual(Layer *d, const Feature *state, Actuals actuals) {
    Features parameters = parameters_of(d, state);
    EACH (i, parameters)
        if (parameters.items[i]->formal->initial == NULL &&
            actual_for(actuals, parameters.items[i]) == NULL)
            return parameters.items[i];
    return NULL;
}

static void check_default(Layer *outer, Feature *feature) {
    Layer d = enter_layer(outer->c.sema, outer->system, IN_DEFAULT);
    d.scope = feature->parent;
    d.defining = feature;
    if (feature->kind == FEATURE_DATA && feature->formal->initial != NULL)
        feature->initial = check_value(&d, feature->formal->initial, feature->symbol->result,
                                       arena_format(d.c.arena, "'%s'", feature->word.name));
    if (feature->inherited == NULL)
        return;
    feature->actuals = check_actuals(&d, feature->inherited->root, feature->syntax->exprs);
    const Feature *missing = missing_actual(&d, feature->inherited->root, feature->actuals);
    if (missing != NULL) /* 3.5.6 */
        diag_error(d.c.diag, feature->syntax->span,
                   "the parameter '%s' has no default, so 'inherit' must give it a value",
                   missing->word.name);
}

static void check_terms_in(Layer *outer, Feature *state) {
    Layer d = enter_layer(outer->c.sema, outer->system, IN_CLASS);
    d.scope = state;
    EACH (i, state->conditions)
        if (state->conditions.items[i].layer == d.system)
            state->conditions.items[i].term =
                check_condition(&d, state->conditions.items[i].syntax->expr);
    EACH (i, state->children) {
        Feature *child = state->children.items[i];
        if (child->kind == FEATURE_STATE && sees(d.system, child))
            check_terms_in(outer, child);
        else if (child->layer == d.system)
            check_default(outer, child);
    }
}

void check_class_terms(Layer *d) {
    EACH (i, d->system->altered)
        check_terms_in(d, d->system->altered.items[i]->root);
}
