/* State transitions: section 4.3. Those of one statement and one object become one tree. */
#include "compiler/sema/disco/disco.h"

/* A transition as far as it is read: an object, and the states named within it. */
typedef struct {
    Path path;
    LIST(Move) states;
    Feature *reached;
} Destination;

/* One among the state and its alternatives that has a part, or NULL. */
static const Feature *state_with_part(Layer *d, const Feature *sibling) {
    Features parts = seen_within(d->c.arena, d->system, sibling->owner->parts, sibling->parent);
    EACH (i, parts)
        for (const Feature *state = parts.items[i]; state != NULL; state = state->parent)
            if (state->region == sibling->region)
                return state;
    return NULL;
}

/* The states between those that a transition names are on its way too. */
static void pass_through(Layer *d, Destination *to, Feature *state, Span span) {
    if (state->parent != to->reached)
        pass_through(d, to, state->parent, span);
    PUSH(d->c.arena, to->states, ((Move){state, .span = span}));
    to->reached = state;
}

/* The expression without the actuals of its states, which are kept by the name before them. */
static Expr *without_actuals(Layer *d, const Expr *expr, Map *actuals) {
    bool has_actuals = expr->kind == EXPR_APPLY && expr->parts.items[0]->kind == EXPR_DOT;
    const Expr *dot = has_actuals ? expr->parts.items[0] : expr;
    if (dot->kind != EXPR_DOT)
        return (Expr *)expr;
    Expr *copy = arena_copy(d->c.arena, dot, sizeof *dot);
    copy->parts = (Exprs){0};
    Expr *before = without_actuals(d, dot->parts.items[0], actuals);
    PUSH(d->c.arena, copy->parts, before);
    map_put(d->c.arena, actuals, copy, expr);
    return copy;
}

/* Adds the states that the end of `plain` names. Returns false after an error. */
static bool read_states(Layer *d, Destination *to, const Expr *plain, const Map *originals) {
    const Expr *original = plain->kind == EXPR_DOT ? map_get(originals, plain) : NULL;
    Feature *feature = map_get(&d->disco->world->meanings, plain);
    if (original == NULL)
        return true;
    bool has_actuals = original->kind == EXPR_APPLY;
    const Expr *dot = has_actuals ? original->parts.items[0] : original;
    note_meaning(d, dot, feature);
    note_meaning(d, &dot->word, map_get(&d->disco->world->meanings, &plain->word));
    if (!read_states(d, to, plain->parts.items[0], originals))
        return false;
    bool is_on_way = feature != NULL && feature->kind == FEATURE_STATE &&
                     feature->owner == to->path.last->owner && is_within(to->path.last, feature) &&
                     feature != to->reached && is_within(feature, to->reached);
    if (is_on_way)
        pass_through(d, to, feature, original->span);
    if (has_actuals && is_on_way) {
        LAST(to->states).actuals = check_actuals(
            d, feature, (Exprs){original->parts.items + 1, original->parts.count - 1});
        note_meaning(d, original,
                     arena_copy(d->c.arena, &LAST(to->states).actuals, sizeof(Actuals)));
    } else if (has_actuals) {
        diag_error(d->c.diag, original->span, "only a state that is entered here takes parameters");
    }
    return is_on_way || !has_actuals;
}

static void check_way(Layer *d, Move *move, bool is_last, bool was_mentioned) {
    const Feature *state = move->state, *missing = missing_actual(d, state, move->actuals);
    const Feature *holder = d->is_derived ? state_with_part(d, state) : NULL;
    if (is_last && !may_modify(d, state, move->span))
        return;
    if (is_last && holder != NULL) /* 4.6.4 */
        diag_error(d->c.diag, move->span,
                   "a derived action may not activate or inactivate a subobject, and this "
                   "transition may enter or leave '%s', which has one",
                   holder->word.name);
    else if (missing != NULL && (move->actuals.count > 0 || (is_last && !was_mentioned)))
        diag_error(d->c.diag, move->span, /* 4.3.1, 4.3.5 */
                   "entering '%s' needs a value for its parameter '%s'", state->word.name,
                   missing->word.name);
    if (missing != NULL)
        move->fixed = "its parameters are not given";
    if (holder != NULL)
        move->fixed = "a derived action may not activate or inactivate a subobject";
    if (d->where != IN_CREATION && state->layer != d->system)
        move->fixed = "it is imported";
}

/* 4.3.2 */
static Move *merge(Layer *d, Move *outer, const Move *move) {
    EACH (i, outer->inner) {
        Move *other = outer->inner.items[i];
        if (other->state->region != move->state->region)
            continue;
        if (other->state != move->state)
            diag_error(d->c.diag, move->span,
                       "one statement cannot enter both '%s' and '%s', which exclude each other",
                       other->state->word.name, move->state->word.name);
        else if (other->actuals.count > 0 && move->actuals.count > 0)
            diag_error(d->c.diag, move->span,
                       "the parameters of '%s' are given twice in one statement",
                       move->state->word.name);
        else if (move->actuals.count > 0)
            other->actuals = move->actuals, other->fixed = move->fixed;
        return other;
    }
    Move *added = arena_copy(d->c.arena, move, sizeof *move);
    PUSH(d->c.arena, outer->inner, added);
    return added;
}

static Move *tree_for(Layer *d, Statement *statement, const Destination *to, Span span) {
    Term *object = arena_copy(d->c.arena, to->path.object, sizeof *object);
    object->span = span;
    EACH (i, statement->alterations)
        if (is_same_object(d, statement->alterations.items[i].object, object))
            return statement->alterations.items[i].move;
    Path path = to->path;
    need_activity(d, &path);
    Alteration alteration = {close_path(d, &path, object),
                             .move = NEW(d->c.arena, Move, path.last->owner->root, .span = span)};
    PUSH(d->c.arena, statement->alterations, alteration);
    return alteration.move;
}

static void check_transition_to(Layer *d, Statement *statement, const Expr *expr) {
    Map originals = {0}, mentioned = d->mentioned;
    const Expr *plain = without_actuals(d, expr, &originals);
    d->mentioned = (Map){0};
    Destination to = {.path = read_path(d, plain)};
    d->mentioned = mentioned;
    if (to.path.value != NULL && is_valid_path(&to.path))
        diag_error(d->c.diag, expr->span, "a transition needs a state, as in '-> object.state'");
    if (to.path.value != NULL)
        return;
    to.reached = to.path.last->owner->root;
    if (!read_states(d, &to, plain, &originals))
        return;
    Move *move = tree_for(d, statement, &to, expr->span);
    EACH (i, to.states) {
        const Feature *state = to.states.items[i].state;
        check_way(d, &to.states.items[i], i + 1 == to.states.count,
                  map_get(&d->mentioned, state) != NULL);
        map_put(d->c.arena, &d->mentioned, state, state);
        move = merge(d, move, &to.states.items[i]);
    }
}

void check_transitions(Layer *d, const DiscoItem *item) {
    Statement statement = {DO_ALTER, .span = item->span};
    EACH (i, item->exprs)
        check_transition_to(d, &statement, item->exprs.items[i]);
    *add_statement(d, DO_ALTER, item->span) = statement;
}
