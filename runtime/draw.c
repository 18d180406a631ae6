#include "runtime/draw.h"

#include "runtime/print.h"
#include "runtime/seq.h"

enum {
    SP_PROBES = 8,
    SP_FEW_ANCHORS = 256,  /* so few choices of anchors are all tried if those probes fail */
    SP_MOST_TESTED = 1024, /* turns of loops in a view's further test */
    SP_MOST_SAMPLED = 64,  /* instances from which a full search draws one */
    SP_MOST_LISTED = 10000,
    SP_FAIR_PERIOD = 4 /* of so many steps, one is offered to the next starred object in turn */
};

SP_DATA SpDraw sp_drawing;

int64_t sp_spend_turns(int64_t low, int64_t high) {
    uint64_t more = (uint64_t)high - (uint64_t)low;
    uint64_t turns = more < sp_drawing.budget ? more + 1 : sp_drawing.budget;
    sp_drawing.is_cut_short |= turns <= more;
    /* A loop that the budget has cut leaves some of it to the loops within. */
    turns -= turns <= more ? turns / 2 : 0;
    sp_drawing.budget -= turns;
    return (int64_t)turns;
}

int64_t sp_first_turn(int64_t low, int64_t high) {
    uint64_t more = (uint64_t)high - (uint64_t)low;
    if (low >= high || sp_drawing.mode == SP_LISTING)
        return low;
    uint64_t offset = more < UINT32_MAX ? sp_draw_below((uint32_t)more + 1)
                                        : sp_random_below(&sp_drawing.scheduler->random, more);
    return (int64_t)((uint64_t)low + offset);
}

static bool sp_has_enough(void) {
    static const uint64_t enough[] = {1, SP_MOST_SAMPLED, SP_MOST_LISTED};
    return sp_drawing.offers >= enough[sp_drawing.mode];
}

bool sp_consider_offer(size_t count, const SpValue *instance) {
    const SpValue *given = sp_drawing.given;
    for (size_t i = 0; given != NULL && i < count; i++)
        if (sp_is_defined(given[i]) && !sp_equal(given[i], instance[i]))
            return false;
    bool is_kept = ++sp_drawing.offers == 1 || (sp_drawing.mode == SP_SAMPLING &&
                                                sp_draw_below((uint32_t)sp_drawing.offers) == 0);
    for (size_t i = 0; i < count; i++) {
        if (sp_drawing.mode == SP_LISTING)
            sp_drawing.listed = sp_append(sp_drawing.listed, sp_retain_value(instance[i]));
        else if (is_kept)
            sp_assign_value(&sp_drawing.found[i], sp_retain_value(instance[i]));
    }
    return sp_has_enough();
}

/* An object that fails its view's further test leaves it, until something that was read changes.
 * Returns whether it has. */
static bool sp_evict(SpViewState *view, const SpValue *object) {
    size_t index = (size_t)(view - sp_views.views);
    const SpView *description = &sp_machine.program->world->views[index];
    if (description->holds == NULL)
        return false;
    sp_views.watcher = (uint64_t)index << 32 | (uint64_t)object->as.integer;
    sp_drawing.mode = SP_SAMPLING;
    sp_drawing.budget = SP_MOST_TESTED;
    sp_drawing.is_cut_short = false;
    if (description->holds(sp_machine.state, object) || sp_drawing.is_cut_short)
        return false;
    sp_view_remove(view, (uint32_t)object->as.integer);
    return true;
}

static bool sp_evict_anchors(const SpActionState *action, const SpValue *arguments) {
    bool has_evicted = false;
    for (SpViewState *view = action->views; view != action->views_end; view++)
        has_evicted |= sp_evict(view, &arguments[view->role]);
    return has_evicted;
}

static bool sp_is_given(size_t role) {
    return sp_drawing.given != NULL && sp_is_defined(sp_drawing.given[role]);
}

static void sp_search_from(const SpActionState *action, const SpViewState *view,
                           SpValue *arguments) {
    if (view == action->views_end) {
        action->search(sp_machine.state, arguments);
        return;
    }
    int64_t count = sp_is_given(view->role) ? 1 : view->members.count;
    int64_t turns = sp_turns(1, count), first = sp_first_turn(1, count);
    for (int64_t turn = 1; turn <= turns && !sp_has_enough(); turn++) {
        if (!sp_is_given(view->role))
            arguments[view->role] =
                sp_int(view->members.items[sp_rotate(1, count, first, turn) - 1]);
        sp_search_from(action, view + 1, arguments);
    }
}

/* Returns whether it has found anything. */
static bool sp_search_all(const SpActionState *action, SpSearchMode mode, SpValue *arguments) {
    sp_drawing.mode = mode;
    sp_drawing.is_direct = false;
    sp_drawing.offers = 0;
    sp_drawing.budget = (uint64_t)SP_MOST_TRIES * 2;
    sp_drawing.is_cut_short = false;
    sp_search_from(action, action->views, arguments);
    return sp_drawing.offers > 0;
}

SP_INLINE int64_t sp_draw_member(const SpMembers *members) {
    return members->items[sp_draw_below(members->count)];
}

SP_INLINE bool sp_probe(const SpActionState *action, const SpValue *arguments) {
    sp_drawing.mode = SP_PROBING;
    sp_drawing.offers = 0;
    action->search(sp_machine.state, arguments);
    return sp_drawing.offers > 0;
}

/* Returns false if a view has no object to give, or lacks the one that is given. */
static bool sp_draw_anchors(const SpActionState *action, SpValue *arguments) {
    for (const SpViewState *view = action->views; view != action->views_end; view++) {
        SpValue *anchor = &arguments[view->role];
        if (!sp_is_given(view->role) && view->members.count > 0)
            *anchor = sp_int(sp_draw_member(&view->members));
        if (view->members.count == 0 || view->members.places[anchor->as.integer] == 0)
            return false;
    }
    return true;
}

bool sp_draw_instance(size_t index, const SpValue *given) {
    const SpActionState *action = &sp_views.actions[index];
    SpValue arguments[SP_MOST_FORMALS];
    memcpy(arguments, given, sp_machine.program->steps[index].arity * sizeof *given);
    sp_drawing.given = given;
    sp_drawing.is_direct = false;
    for (int probe = 0; probe < SP_PROBES; probe++) {
        sp_drawing.is_cut_short = false;
        if (!sp_draw_anchors(action, arguments))
            return false;
        if (sp_probe(action, arguments))
            return true;
        sp_evict_anchors(action, arguments);
    }
    return sp_search_all(action, SP_SAMPLING, arguments);
}

/* It trusts all that a run trusts, and changes none of it. */
SpRef sp_list_instances(size_t index) {
    const SpActionState *action = &sp_views.actions[index];
    sp_drawing.given = NULL;
    sp_drawing.is_cut_short = false;
    sp_assign(&sp_drawing.listed, sp_seq(0, NULL));
    if ((action->hindrances == 0 || action->is_unsure) &&
        sp_search_all(action, SP_LISTING, action->arguments))
        sp_drawing.is_cut_short |= sp_has_enough();
    return sp_sort_rows(sp_take(&sp_drawing.listed),
                        (int64_t)sp_machine.program->steps[index].arity);
}

/* The objects that a supply hands out during a round wait for the next, so that the round ends. */
static void sp_start_fair_round(void) {
    const SpProgram *program = sp_machine.program;
    do
        sp_drawing.fair_action = (sp_drawing.fair_action + 1) % program->step_count;
    while (program->world->actions[sp_drawing.fair_action].starred == 0);
    const SpStep *step = &program->steps[sp_drawing.fair_action];
    for (size_t i = 0; i < step->arity; i++)
        if ((program->world->actions[sp_drawing.fair_action].starred >> i & 1) != 0)
            sp_drawing.fair_counts[i] = sp_last_object((int)step->parameters[i]->pool);
}

/* Gives the combination of starred objects whose turn it is, and moves on like an odometer. Returns
 * false if there is none. */
static bool sp_next_fair_turn(SpValue *given) {
    const SpStep *step = &sp_machine.program->steps[sp_drawing.fair_action];
    uint64_t starred = sp_machine.program->world->actions[sp_drawing.fair_action].starred;
    bool carries = true, exists = starred != 0;
    for (size_t i = 0; i < step->arity; i++) {
        int64_t *passed = &sp_drawing.fair_objects[i];
        given[i] = sp_undefined();
        if ((starred >> i & 1) == 0)
            continue;
        given[i] = sp_tagged(step->parameters[i]->tag, *passed + 1);
        exists &= *passed < sp_drawing.fair_counts[i];
        *passed += carries;
        carries = carries && *passed >= sp_drawing.fair_counts[i];
        *passed = carries ? 0 : *passed;
    }
    if (carries)
        sp_start_fair_round();
    return exists;
}

static SP_SLOW int sp_draw_fairly(void) {
    SpValue given[SP_MOST_FORMALS];
    size_t action = sp_drawing.fair_action;
    bool is_enabled = sp_next_fair_turn(given) && sp_views.actions[action].hindrances == 0 &&
                      sp_draw_instance(action, given);
    sp_drawing.given = NULL;
    return is_enabled ? (int)action : -1;
}

static uint64_t sp_count_anchorings(const SpActionState *action) {
    uint64_t count = 1;
    for (const SpViewState *view = action->views; view != action->views_end; view++)
        count = count < SP_MOST_TRIES ? count * view->members.count : count;
    return count < SP_MOST_TRIES ? count : SP_MOST_TRIES;
}

/* Goes on after a probe has failed. A search of many anchors is put off until the probes have cost
 * as much, and meanwhile other actions are drawn. Returns whether it has found an instance. */
static SP_SLOW bool sp_persist(uint32_t index) {
    SpActionState *action = &sp_views.actions[index];
    for (int probe = 1;; probe++) {
        if (sp_evict_anchors(action, action->arguments))
            return false;
        uint64_t count = sp_count_anchorings(action);
        if (count > SP_FEW_ANCHORS && ++action->misses < count)
            return false;
        if (probe == SP_PROBES)
            break;
        if (sp_draw_anchors(action, action->arguments) && sp_probe(action, action->arguments))
            return true;
    }
    action->misses = 0;
    if (!sp_search_all(action, SP_SAMPLING, action->arguments))
        sp_block_action(index, sp_drawing.is_cut_short);
    return !action->is_blocked;
}

int sp_draw_action(void) {
    if (sp_drawing.has_stars && ++sp_drawing.turn % SP_FAIR_PERIOD == 0) {
        int fair = sp_draw_fairly();
        if (fair >= 0)
            return fair;
    }
    sp_drawing.given = NULL;
    while (sp_views.live.count > 0) {
        uint32_t index = (uint32_t)sp_draw_member(&sp_views.live);
        const SpActionState *action = &sp_views.actions[index];
        for (const SpViewState *view = action->views; view != action->views_end; view++)
            action->arguments[view->role].as.integer = sp_draw_member(&view->members);
        sp_drawing.is_direct = !sp_drawing.has_boxed_formals;
        if (sp_probe(action, action->arguments) || sp_persist(index))
            return (int)index;
    }
    return -1;
}

/* The furthest that a search for an explanation has come. */
static struct {
    const SpSite *site;
    SpValues values;
    uint64_t budget;
} sp_furthest;

bool sp_note_stage(size_t count, const SpValue *values, const SpSite *site) {
    if (sp_furthest.site == NULL || values[0].as.integer > sp_furthest.values.items[0].as.integer) {
        sp_furthest.site = site;
        sp_values_cut(&sp_furthest.values, 0);
        for (size_t i = 0; i < count; i++)
            sp_values_push(&sp_furthest.values, sp_retain_value(values[i]));
    }
    return --sp_furthest.budget == 0;
}

void sp_explain(size_t action, const SpValue *given, const SpSite *command) {
    const char *name = sp_machine.program->steps[action].name;
    sp_furthest.site = NULL;
    sp_furthest.budget = SP_MOST_TRIES;
    if (!sp_drawing.is_cut_short)
        sp_machine.program->world->actions[action].explain(sp_machine.state, given);
    if (sp_furthest.site == NULL) {
        sp_diagnose(command, "error",
                    "no enabled instance of '%s' was found, and there are too many to try all",
                    name);
        return;
    }
    SpText message = {0};
    const SpValue *value = sp_furthest.values.items + 1;
    for (const char *at = sp_furthest.site->message; *at != '\0'; at++) {
        if (*at == '%' && *++at == 'v')
            sp_print(&message, *value++, NULL, SP_BRIEF);
        else
            sp_text_add(&message, at, 1);
    }
    sp_diagnose(sp_furthest.site, "error", "%s", message.data);
    sp_diagnose(command, "note", "in this command");
    sp_text_free(&message);
    sp_values_free(&sp_furthest.values);
}
