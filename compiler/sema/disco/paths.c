/* Prefixed names, and what must hold for the thing that one names to exist: 9.4.2, section 10.2. */
#include "compiler/sema/disco/disco.h"

static Path invalid_path(Layer *d, Span span) {
    return (Path){.value = invalid_term(&d->c, span)};
}

bool is_valid_path(const Path *path) {
    return path->value == NULL || path->value->type->kind != TYPE_UNKNOWN;
}

Features namesakes_within(Layer *d, const Feature *state, Word word) {
    const Features *all = map_get(&state->owner->namesakes, folded(d->c.sema, word.name));
    return all != NULL ? seen_within(d->c.arena, d->system, *all, state) : (Features){0};
}

static Feature *child_named(Layer *d, const Feature *state, Word word) {
    Features found = namesakes_within(d, state, word);
    EACH (i, found)
        if (found.items[i]->parent == state)
            return found.items[i];
    return NULL;
}

static PartPaths ways_to(Layer *d, const Feature *state, Word word);

/* Each way to a component of that name within the state's parts: the parts, and then it. */
static PartPaths namesakes_in_parts(Layer *d, const Feature *state, Word word) {
    Arena *arena = d->c.arena;
    Features all = seen_within(arena, d->system, state->owner->parts, state);
    PartPaths ways = {0};
    EACH (i, all) {
        const DiscoClass *inherited = all.items[i]->inherited;
        PartPaths rests = inherited != NULL ? ways_to(d, inherited->root, word) : (PartPaths){0};
        add_paths_through(arena, &ways, all.items[i], rests);
    }
    return ways;
}

/* 10.2.4: an immediate component, or else those of substates, or else those of inherited parts. */
static PartPaths ways_to(Layer *d, const Feature *state, Word word) {
    Features found = namesakes_within(d, state, word);
    const Feature *child = child_named(d, state, word);
    PartPaths ways = {0};
    EACH (i, found)
        if (child == NULL || child == found.items[i])
            PUSH(d->c.arena, ways, ((Features){found.items + i, 1}));
    return ways.count > 0 ? ways : namesakes_in_parts(d, state, word);
}

static void report_no_feature(Layer *d, const Feature *state, Word word) {
    Features all = features_within(d->c.arena, d->system, state);
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, all)
        sp_spelling_consider(&spelling, all.items[i]->word.name);
    diag_error(d->c.diag, word.span, "the %s '%s' has no '%s'%s",
               state->parent == NULL ? "class" : "state", state->word.name, word.name,
               diag_suggestion(d->c.diag, &spelling));
}

Features find_feature(Layer *d, const Feature *state, Word word) {
    PartPaths ways = ways_to(d, state, word);
    if (ways.count == 0)
        report_no_feature(d, state, word);
    else if (ways.count > 1)
        diag_error(d->c.diag, word.span, "'%s' is ambiguous: it may be '%s' or '%s'", word.name,
                   way_text(d->c.arena, ways.items[0], state),
                   way_text(d->c.arena, ways.items[1], state));
    return ways.count == 1 ? ways.items[0] : (Features){0};
}

static void add_need(Layer *d, Path *path, Term *condition, const char *message, Term *shown) {
    PUSH(d->c.arena, path->needs, ((Need){condition, message, shown}));
}

static void need_object(Layer *d, Path *path, Word word) {
    Arena *arena = d->c.arena;
    Term *object = path->object;
    if (!path->is_null_free)
        add_need(d, path,
                 disco_test(arena, OP_NE, object, disco_zero(arena, object->type, object->span)),
                 arena_format(arena, "the reference is null, so it has no '%s'", word.name), NULL);
    path->is_null_free = true;
}

static void need_alive(Layer *d, Path *path, const char *lacking) {
    DiscoClass *class_of = path->last->owner;
    Term *alive = disco_load(d->c.arena, class_of->alive, path->object);
    PUSH(d->c.arena, class_of->alive_tests, alive);
    add_need(d, path, alive,
             arena_format(d->c.arena, "%%v is an inactive subobject, so it has no '%s'", lacking),
             path->object);
}

void need_activity(Layer *d, Path *path) {
    if (!path->is_alive)
        need_alive(d, path, path->last->word.name);
}

static void need_scope(Layer *d, Path *path, const Feature *data) {
    Arena *arena = d->c.arena;
    const Feature *state = data->parent;
    Term *object = path->object;
    bool is_own_scope = object->kind == TERM_VARIABLE && object->variable == data->owner->self &&
                        is_within(d->scope, state);
    if (is_own_scope || (state->parent == NULL && path->is_alive))
        return;
    if (d->is_strict)
        need_object(d, path, data->word);
    if (state->parent == NULL)
        need_alive(d, path, data->word.name);
    else
        add_need(d, path, disco_is_active(arena, state, object),
                 arena_format(arena, "%%v is not in the state '%s', so it has no '%s'",
                              feature_path(arena, state, NULL), data->word.name),
                 object);
}

/* 5.0.2 */
static bool is_refined_stuff(Layer *d, const Feature *data, Span span) {
    const Nominal *stuff = stuff_within(data->symbol->result);
    for (size_t i = 0; stuff != NULL && i < d->system->refinements.count; i++) {
        if (d->system->refinements.items[i]->stuff->nominal != stuff)
            continue;
        diag_error(d->c.diag, span,
                   "'%s' holds the stuff type '%s', which is refined here, so only the parameters "
                   "of actions of that type can be referred to",
                   data->word.name, stuff->type->name);
        return true;
    }
    return false;
}

static Path step_to(Layer *d, Path path, Feature *feature, const Expr *expr) {
    Arena *arena = d->c.arena;
    if (feature == NULL ||
        (feature->kind == FEATURE_DATA && is_refined_stuff(d, feature, expr->span)))
        return invalid_path(d, expr->span);
    note_meaning(d, expr, feature);
    for (const Feature *state = feature; state != NULL; state = state->parent)
        map_put(arena, &d->mentioned, state, state);
    path.last = feature;
    if (feature->kind == FEATURE_DATA)
        need_scope(d, &path, feature);
    else
        need_object(d, &path, feature->word);
    if (feature->kind == FEATURE_PART)
        PUSH(arena, path.parts, feature);
    if (feature->kind != FEATURE_STATE) {
        path.value = disco_load(arena, feature->symbol, path.object);
        path.value->span = expr->span;
    }
    return path;
}

static void note_look(Layer *d, const Path *path, Span span) {
    if (path->is_indirect) {
        only_in_guards(d, span, "reaches an object through a reference");
        return;
    }
    const Clause *body = d->function != NULL ? d->function->lenient->equations.items : NULL;
    for (size_t i = 0; body != NULL && i < body->patterns.count; i++)
        d->function->looks_into[i] |= body->patterns.items[i]->variable == path->root;
}

bool open_object(Layer *d, Path *path, Span span) {
    if (path->value == NULL)
        return true;
    const DiscoClass *class_of = class_of_type(path->value->type);
    if (class_of == NULL)
        return false;
    bool is_part = path->last != NULL && path->last->kind == FEATURE_PART;
    bool is_formal = path->value->kind == TERM_VARIABLE && path->bound == NULL;
    path->is_indirect |= !is_part && !is_formal;
    path->is_alive = is_formal && path->value->variable->is_participant;
    path->is_null_free = is_part || path->is_alive;
    path->object = path->value;
    path->value = NULL;
    path->last = class_of->root;
    note_look(d, path, span);
    return true;
}

/* The whole way is noted by the node's word, since the node itself means the component. */
static Path follow(Layer *d, Path path, Features way, const Expr *expr) {
    note_meaning(d, &expr->word, arena_copy(d->c.arena, &way, sizeof way));
    for (size_t i = 0; i + 1 < way.count; i++) {
        path = step_to(d, path, way.items[i], expr);
        open_object(d, &path, expr->span);
    }
    return step_to(d, path, way.count > 0 ? LAST(way) : NULL, expr);
}

static Path step_to_field(Layer *d, Path path, const Expr *expr) {
    Arena *arena = d->c.arena;
    Term *value = path.value;
    if (value->type->kind == TYPE_UNION ||
        (value->type->kind == TYPE_DATA && stuff_within(value->type) == NULL)) {
        path.value = check_field(&d->c, expr, value);
        path.last = NULL;
        return path;
    }
    const Refinement *refinement =
        stuff_within(value->type) != NULL ? refinement_in(d->action, value->type) : NULL;
    SpSpelling spelling = spelling_of(expr->word.name);
    for (size_t i = 0; refinement != NULL && i < refinement->fields.count; i++) {
        sp_spelling_consider(&spelling, refinement->fields.items[i].name);
        if (!same_name(refinement->fields.items[i], expr->word))
            continue;
        add_need(d, &path, disco_is_built_by(arena, refinement->constructor, value),
                 arena_format(arena, "%%v has no '%s'", expr->word.name), value);
        path.value = compound_term(&d->c, TERM_FIELD, refinement->constructor->parameters.items[i],
                                   expr->span, value, NULL);
        path.value->field = i;
        path.last = NULL;
        return path;
    }
    diag_error(d->c.diag, expr->word.span, "a value of type %s has no '%s'%s", value->type->name,
               expr->word.name,
               refinement == NULL && value->type->kind == TYPE_DATA
                   ? "; only an action that a 'use' has made sees into a stuff type"
                   : diag_suggestion(d->c.diag, &spelling));
    return invalid_path(d, expr->span);
}

static bool is_defined_before(const Feature *data, const Feature *defining) {
    if (data->layer != defining->layer)
        return true;
    return data->word.span.start < defining->word.span.start;
}

/* 3.3.3 */
static bool may_be_in_default(Layer *d, const Feature *feature, Span span) {
    const char *trouble = feature->kind != FEATURE_DATA ? "is no data component"
                          : !is_within(d->scope, feature->parent)
                              ? "is not of this scope or one around it"
                          : !is_defined_before(feature, d->defining) ? "is not defined before it"
                                                                     : NULL;
    if (trouble != NULL)
        diag_error(d->c.diag, span, "a default value cannot use '%s', which %s", feature->word.name,
                   trouble);
    return trouble == NULL;
}

/* 10.2.5 */
static Path start_in_class(Layer *d, const Expr *expr) {
    const DiscoClass *class_of = d->scope->owner;
    Feature *feature = NULL;
    for (const Feature *state = d->scope; state != NULL && feature == NULL; state = state->parent)
        feature = child_named(d, state, expr->word);
    Features way = find_feature(d, feature != NULL ? feature->parent : class_of->root, expr->word);
    if (way.count > 0 && d->where == IN_DEFAULT && !may_be_in_default(d, LAST(way), expr->span))
        way.count = 0;
    Path path = {.object = disco_variable(d->c.arena, class_of->self, expr->span),
                 .root = class_of->self,
                 .is_null_free = true,
                 .is_alive = true};
    return follow(d, path, way, expr);
}

static void report_unknown(Layer *d, Word word) {
    const Entry *entry = find_entry(d, word.name);
    SpSpelling spelling = spelling_of(word.name);
    for (const Variable *formal = d->c.variables; formal != NULL; formal = formal->outer) {
        const DiscoClass *class_of = class_of_type(formal->type);
        if (entry == NULL && class_of != NULL &&
            namesakes_within(d, class_of->root, word).count > 0) {
            diag_error(d->c.diag, word.span, "unknown name '%s'; did you mean '%s.%s'?", word.name,
                       formal->word.name, word.name);
            return;
        }
        sp_spelling_consider(&spelling, formal->word.name);
    }
    EACH (i, d->names)
        sp_spelling_consider(&spelling, d->names.items[i]->word.name);
    if (entry != NULL) /* 9.1.2 */
        diag_error(d->c.diag, word.span, "'%s' is %s, not a value%s", word.name,
                   entry_kind_name(entry->kind),
                   entry->kind == NAMES_FUNCTION ? "; a call needs '()'" : "");
    else
        diag_error(d->c.diag, word.span, "unknown name '%s'%s", word.name,
                   diag_suggestion(d->c.diag, &spelling));
}

static Path start_at_name(Layer *d, const Expr *expr) {
    Variable *formal = find_formal(d, expr->word.name);
    if (formal != NULL)
        return (Path){disco_variable(d->c.arena, formal, expr->span), .root = formal};
    if (d->scope != NULL)
        return start_in_class(d, expr);
    Symbol *variable = find_creation_variable(d, expr->word.name);
    if (variable != NULL)
        return (Path){.value = NEW(d->c.arena, Term, TERM_LOAD, variable->result, expr->span,
                                   .symbol = variable)};
    report_unknown(d, expr->word);
    return invalid_path(d, expr->span);
}

static Path start_at_value(Layer *d, const Expr *expr) {
    Term *value = check_primary(d, expr);
    Variable *bound = new_variable(&d->c, "object", expr->span, value->type);
    bound->definition = value;
    bound->is_hidden = true;
    return (Path){disco_variable(d->c.arena, bound, expr->span), .bound = bound};
}

Path read_path(Layer *d, const Expr *expr) {
    if (is_foreign_name(d, expr))
        return start_at_value(d, expr);
    if (expr->kind != EXPR_DOT)
        return expr->kind == EXPR_NAME ? start_at_name(d, expr) : start_at_value(d, expr);
    Path path = read_path(d, expr->parts.items[0]);
    if (!is_valid_path(&path))
        return path;
    if (!open_object(d, &path, expr->span))
        return step_to_field(d, path, expr);
    return follow(d, path, find_feature(d, path.last, expr->word), expr);
}

Term *close_path(Layer *d, const Path *path, Term *term) {
    for (size_t i = path->needs.count; i-- > 0;)
        term = needing(d, path->needs.items[i], term);
    return path->bound != NULL ? let_term(&d->c, path->bound, term) : term;
}

Term *check_path(Layer *d, const Expr *expr) {
    Arena *arena = d->c.arena;
    Path path = read_path(d, expr);
    if (!is_valid_path(&path))
        return invalid_term(&d->c, expr->span);
    Term *term = path.value != NULL ? path.value : disco_is_active(arena, path.last, path.object);
    term->span = expr->span;
    Term *closed = close_path(d, &path, term);
    if (path.last != NULL && path.last->kind == FEATURE_PART)
        map_put(arena, &d->activity, closed,
                close_path(d, &path, disco_load(arena, path.last->inherited->alive, term)));
    return closed;
}
