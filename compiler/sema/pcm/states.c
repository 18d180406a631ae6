/* The tree of states, with the parts of a composition copied in, and the names of states. */
#include "compiler/sema/pcm/rules.h"

/* Composing a machine with itself again and again doubles it each time. */
enum { MOST_STATES = 100000 };

typedef struct {
    Sema *sema;
    Chart *chart;
    int depth;
} Builder;

static void add_name(Builder *b, Name name, State *state) {
    States *namesakes = map_get(&b->chart->states_by_name, name);
    if (namesakes == NULL) {
        namesakes = NEW_ARRAY(b->sema->arena, States, 1);
        map_put(b->sema->arena, &b->chart->states_by_name, name, namesakes);
    }
    PUSH(b->sema->arena, *namesakes, state);
}

/* A part's own name is one of those around it. */
static const State *name_scope(const State *state) {
    return state->parent != NULL ? state->parent->part : state;
}

static void require_new_name(Builder *b, const State *state) {
    const States *namesakes = map_get(&b->chart->states_by_name, state->word.name);
    for (size_t i = namesakes->count - 1;
         i-- > 0 && state_within(namesakes->items[i], state->parent->part);) {
        const State *other = namesakes->items[i];
        if (other->word.name != state->word.name ||
            (name_scope(other) != name_scope(state) && other != name_scope(state)))
            continue;
        diag_error(b->sema->diag, state->word.span, "there are two states named '%s'%s",
                   state->word.name,
                   state->unit_name != NULL ? "; give each part a name of its own with 'as'" : "");
        diag_note(b->sema->diag, other->word.span, "the other one is here");
        return;
    }
}

static State *new_state(Builder *b, State *parent, Word word, bool is_part) {
    Arena *arena = b->sema->arena;
    State *state =
        NEW(arena, State, word, .parent = parent, .index = b->chart->states.count, .end = SIZE_MAX);
    state->part = is_part ? state : parent->part;
    PUSH(arena, b->chart->states, state);
    add_name(b, word.name, state);
    if (parent != NULL)
        PUSH(arena, parent->children, state);
    return state;
}

static Member *add_member(Builder *b, State *home, const ChartItem *item,
                          const Renaming *renaming) {
    Member *member = NEW(b->sema->arena, Member, item, home, .renaming = renaming);
    PUSH(b->sema->arena, home->members, member);
    PUSH(b->sema->arena, b->chart->members, member);
    return member;
}

static void mark_default(Builder *b, State *child) {
    State *parent = child->parent;
    if (parent->first != NULL && parent->first->unit_name == NULL && !parent->is_parallel) {
        diag_error(b->sema->diag, child->word.span, "'%s' has two default children, '%s' and '%s'",
                   parent->word.name, parent->first->word.name, child->word.name);
        diag_note(b->sema->diag, parent->first->word.span, "the first is marked here");
        return;
    }
    parent->first = child;
}

static void close_state(Builder *b, State *state) {
    state->end = b->chart->states.count;
    if (state->children.count == 0 || state->first != NULL)
        return;
    state->first = state->children.items[0];
    if (state->children.count > 1 && !state->is_parallel)
        diag_error(b->sema->diag, state->word.span,
                   "'%s' has no default child; mark one, as in 'state *%s'", state->word.name,
                   state->first->word.name);
}

static void fill_state(Builder *b, State *state, const ChartItem *syntax,
                       const Renaming *renaming) {
    state->is_parallel = syntax->is_parallel;
    EACH (i, syntax->items) {
        const ChartItem *item = syntax->items.items[i];
        Member *member = add_member(b, state, item, renaming);
        if (item->kind != CHART_STATE)
            continue;
        member->state = new_state(b, state, item->name, item->is_local);
        require_new_name(b, member->state);
        if (item->is_default)
            mark_default(b, member->state);
        fill_state(b, member->state, item, renaming);
    }
    close_state(b, state);
}

static void fill_unit(Builder *b, State *root, const Unit *unit, const Renaming *renaming) {
    EACH (i, unit->components) {
        const Component *component = &unit->components.items[i];
        const Unit *part = find_global(b->sema, component->machine.name)->unit;
        if (b->chart->states.count > MOST_STATES || b->depth > DEEPEST_NESTING) {
            diag_error(b->sema->diag, b->chart->machine->unit->name.span,
                       "the composition has more than %d states or %d levels", MOST_STATES,
                       DEEPEST_NESTING);
            break;
        }
        State *state = new_state(
            b, root, component->alias.name != NULL ? component->alias : component->machine, true);
        state->unit_name = component->machine.name;
        if (state->unit_name != state->word.name)
            add_name(b, state->unit_name, state);
        require_new_name(b, state);
        root->first = root->children.items[0];
        add_member(b, root, part->chart, NULL)->state = state;
        b->depth++;
        fill_unit(b, state, part, NEW(b->sema->arena, Renaming, component->renamings, renaming));
        b->depth--;
    }
    fill_state(b, root, unit->chart, renaming);
}

static void label_state(Builder *b, State *state) {
    const States *namesakes = map_get(&b->chart->states_by_name, state->word.name);
    bool shared = false;
    for (size_t i = 0; i < namesakes->count && !shared; i++)
        shared = namesakes->items[i] != state && namesakes->items[i]->word.name == state->word.name;
    state->label = state->word.name;
    if (shared && state->parent != NULL && name_scope(state)->parent != NULL)
        state->label =
            arena_format(b->sema->arena, "%s.%s", name_scope(state)->label, state->label);
}

void build_states(Sema *sema, Chart *chart) {
    Builder b = {sema, chart, 0};
    const Unit *unit = chart->machine->unit;
    fill_unit(&b, new_state(&b, NULL, unit->name, true), unit, NULL);
    EACH (i, chart->states)
        label_state(&b, chart->states.items[i]);
}

/* Whether the path's qualifiers are ancestors of the state, in order. */
static bool fits_path(const State *state, Words path) {
    size_t left = path.count - 1;
    for (state = state->parent; state != NULL && left > 0; state = state->parent)
        left -= state->word.name == path.items[left - 1].name ||
                state->unit_name == path.items[left - 1].name;
    return left == 0;
}

/* How many parts lie between the state's name and `part`. */
static int distance_from(const State *part, const State *state) {
    int distance = 0;
    for (; state != part && name_scope(state) != part; state = name_scope(state))
        distance++;
    return distance;
}

static void report_unknown_state(Sema *sema, const Chart *chart, const State *part, Words path) {
    Word word = LAST(path);
    SpSpelling spelling = spelling_of(word.name);
    for (size_t i = part->index; i < part->end; i++)
        sp_spelling_consider(&spelling, chart->states.items[i]->word.name);
    diag_error(sema->diag, word.span, "unknown state '%s'%s%s%s", word.name,
               path.count > 1 ? " in " : "", path.count > 1 ? path.items[path.count - 2].name : "",
               diag_suggestion(sema->diag, &spelling));
}

State *find_state(Sema *sema, const Chart *chart, const State *home, Words path) {
    const States *namesakes = map_get(&chart->states_by_name, LAST(path).name);
    State *found = NULL, *rival = NULL;
    int nearest = 0;
    for (size_t i = 0; namesakes != NULL && i < namesakes->count; i++) {
        State *state = namesakes->items[i];
        if (!state_within(state, home->part) || !fits_path(state, path))
            continue;
        int distance = distance_from(home->part, state);
        if (found != NULL && distance >= nearest) {
            rival = distance == nearest ? state : rival;
            continue;
        }
        found = state;
        rival = NULL;
        nearest = distance;
    }
    if (found == NULL)
        report_unknown_state(sema, chart, home->part, path);
    else if (rival != NULL)
        diag_error(sema->diag, LAST(path).span, "'%s' is ambiguous; write '%s' or '%s'",
                   LAST(path).name, found->label, rival->label);
    return rival == NULL ? found : NULL;
}

static const Scope *scope_of(Arena *arena, const State *state, const State *part) {
    const Scope *outer = state != part ? scope_of(arena, state->parent, part) : NULL;
    return NEW(arena, Scope, &state->names, outer);
}

Checker enter_state(Sema *sema, const Chart *chart, const State *state, const State *home) {
    Checker c = checker_enter(sema, chart->machine);
    c.scope = scope_of(sema->arena, state, home->part);
    return c;
}
