#include "runtime/draw.h"

#include "runtime/print.h"
#include "runtime/random.h"
#include "runtime/seq.h"

/* Of every so many steps, one goes to the next starred object in turn, if that is enabled. */
enum { SP_PROBES = 8, SP_MOST_SAMPLED = 64, SP_MOST_LISTED = 10000, SP_FAIR_PERIOD = 4 };

SP_DATA SpDraw sp_drawing;

SP_INLINE uint32_t sp_draw_below(uint32_t bound) {
    return (uint32_t)((sp_random_bits(&sp_drawing.scheduler->random) >> 32) * bound >> 32);
}

int64_t sp_turns(int64_t low, int64_t high) {
    if (low > high || sp_drawing.mode == SP_PROBING)
        return low <= high;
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

/* An object that fails the view's further test leaves it, until something that the view reads
 * changes. */
static bool sp_stays_in_view(size_t view, SpValue object) {
    const SpView *description = &sp_machine.program->world->views[view];
    if (description->holds == NULL || description->holds(sp_machine.state, &object))
        return true;
    sp_view_flip(view, (uint32_t)object.as.integer);
    return false;
}

static bool sp_is_given(size_t role) {
    return sp_drawing.given != NULL && sp_is_defined(sp_drawing.given[role]);
}

/* Returns false if a view has no object to give. */
SP_INLINE bool sp_draw_anchors(const SpAction *action, SpValue *arguments) {
    const SpView *views = sp_machine.program->world->views;
    for (size_t view = action->first_view; view < action->first_view + action->view_count; view++) {
        const SpMembers *members = &sp_views.views[view];
        SpValue *anchor = &arguments[views[view].role];
        if (sp_is_given(views[view].role)) {
            if (members->places[anchor->as.integer] == 0)
                return false;
            continue;
        }
        do {
            if (members->bag.count == 0)
                return false;
            *anchor = sp_int(members->bag.items[sp_draw_below(members->bag.count)]);
        } while (views[view].holds != NULL && !sp_stays_in_view(view, *anchor));
    }
    return true;
}

static void sp_search_from(const SpAction *action, size_t view, SpValue *arguments) {
    if (view == action->first_view + action->view_count) {
        action->search(sp_machine.state, arguments);
        return;
    }
    size_t role = sp_machine.program->world->views[view].role;
    const SpBag *bag = &sp_views.views[view].bag;
    int64_t count = sp_is_given(role) ? 1 : bag->count;
    int64_t turns = sp_turns(1, count), first = sp_first_turn(1, count);
    for (int64_t turn = 1; turn <= turns && !sp_has_enough(); turn++) {
        if (!sp_is_given(role))
            arguments[role] = sp_int(bag->items[sp_rotate(1, count, first, turn) - 1]);
        sp_search_from(action, view + 1, arguments);
    }
}

static void sp_search_all(const SpAction *action, SpSearchMode mode, SpValue *arguments) {
    sp_drawing.mode = mode;
    sp_drawing.budget = (uint64_t)SP_MOST_TRIES * 2;
    for (size_t view = action->first_view; view < action->first_view + action->view_count; view++) {
        const SpView *description = &sp_machine.program->world->views[view];
        const SpBag *bag = &sp_views.views[view].bag;
        for (uint32_t i = description->holds != NULL && !sp_is_given(description->role) ? bag->count
                                                                                        : 0;
             i-- > 0;)
            sp_stays_in_view(view, sp_int(bag->items[i]));
    }
    sp_search_from(action, action->first_view, arguments);
}

SP_INLINE void sp_start_search(size_t index, const SpValue *given, SpValue *arguments) {
    for (size_t i = 0; i < sp_machine.program->steps[index].arity; i++)
        arguments[i] = given != NULL ? given[i] : sp_undefined();
    sp_drawing.given = given;
    sp_drawing.offers = 0;
}

bool sp_draw_instance(size_t index, const SpValue *given) {
    const SpAction *action = &sp_machine.program->world->actions[index];
    SpValue arguments[SP_MOST_FORMALS];
    sp_start_search(index, given, arguments);
    sp_drawing.mode = SP_PROBING;
    for (int probe = 0; probe < SP_PROBES; probe++) {
        if (!sp_draw_anchors(action, arguments))
            return false;
        action->search(sp_machine.state, arguments);
        if (sp_drawing.offers > 0)
            return true;
    }
    sp_search_all(action, SP_SAMPLING, arguments);
    return sp_drawing.offers > 0;
}

SpRef sp_list_instances(size_t index) {
    SpValue arguments[SP_MOST_FORMALS];
    sp_start_search(index, NULL, arguments);
    sp_drawing.is_cut_short = false;
    sp_drawing.listed = sp_seq(0, NULL);
    sp_search_all(&sp_machine.program->world->actions[index], SP_LISTING, arguments);
    sp_drawing.is_cut_short |= sp_has_enough();
    return sp_sort_rows(sp_take(&sp_drawing.listed),
                        (int64_t)sp_machine.program->steps[index].arity);
}

/* Moves on to the next combination of starred objects, like an odometer, and then to the next
 * action. Returns false if that has none. */
static bool sp_next_fair_turn(SpValue *given) {
    const SpProgram *program = sp_machine.program;
    const SpStep *step = &program->steps[sp_drawing.fair_action];
    uint64_t starred = program->world->actions[sp_drawing.fair_action].starred;
    bool carries = true, exists = starred != 0;
    for (size_t i = 0; i < step->arity; i++) {
        int64_t *passed = &sp_drawing.fair_objects[i];
        given[i] = sp_undefined();
        if ((starred >> i & 1) == 0)
            continue;
        int64_t last = sp_last_object((int)step->parameters[i]->pool);
        given[i] = sp_tagged(step->parameters[i]->tag, *passed + 1);
        exists &= *passed < last;
        *passed += carries;
        carries = carries && *passed >= last;
        *passed = carries ? 0 : *passed;
    }
    for (size_t i = 0; carries && i < program->step_count; i++) {
        sp_drawing.fair_action = (sp_drawing.fair_action + 1) % program->step_count;
        carries = program->world->actions[sp_drawing.fair_action].starred == 0;
    }
    return exists;
}

static SP_SLOW int sp_draw_fairly(void) {
    SpValue given[SP_MOST_FORMALS];
    size_t action = sp_drawing.fair_action;
    bool is_enabled = sp_next_fair_turn(given) && sp_views.hindrances[action] == 0 &&
                      sp_draw_instance(action, given);
    sp_drawing.given = NULL;
    return is_enabled ? (int)action : -1;
}

int sp_draw_action(void) {
    const SpBag *live = &sp_views.live.bag;
    sp_drawing.is_cut_short = false;
    int fair =
        sp_drawing.has_stars && ++sp_drawing.turn % SP_FAIR_PERIOD == 0 ? sp_draw_fairly() : -1;
    while (fair < 0 && live->count > 0) {
        uint32_t action = live->items[sp_draw_below(live->count)];
        if (sp_draw_instance(action, NULL))
            return (int)action;
        sp_block_action(action);
        sp_drawing.has_missed |= sp_drawing.is_cut_short;
    }
    return fair;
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
