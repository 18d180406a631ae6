/* Every way to make a step: its arguments, what it chooses, and what extern functions give it. A
 * step is made again for each list of choices, which are counted through like the digits of a
 * number. */
#include "runtime/explore/explorer.h"

typedef struct {
    int64_t taken, count;
    bool is_guess;
} SpChoice;

static SP_LOCAL struct {
    SpChoice *items;
    size_t count, capacity, used;
    SpValues guesses;   /* rows: a location, its keys, and the value */
    SpValues *domains;  /* by location */
    SpValues **by_step; /* the values of each parameter */
} sp_choices;

int64_t sp_choose_in_turn(int64_t count) {
    if (sp_choices.used == sp_choices.capacity) {
        sp_choices.capacity = 2 * sp_choices.capacity + SP_BATCH;
        sp_choices.items = sp_resize(sp_choices.items, sp_choices.capacity, sizeof(SpChoice));
    }
    if (sp_choices.used == sp_choices.count)
        sp_choices.items[sp_choices.count++] = (SpChoice){0, count, false};
    return sp_choices.items[sp_choices.used++].taken;
}

bool sp_choose_anew(void) {
    if (sp_choices.count == 0)
        return false;
    sp_choices.used = 0;
    sp_values_cut(&sp_choices.guesses, 0);
    for (; sp_choices.count > 0; sp_choices.count--) {
        SpChoice *last = &sp_choices.items[sp_choices.count - 1];
        if (++last->taken < last->count)
            return true;
    }
    return false;
}

static bool sp_has_keys(const SpValue *row, const SpValue *point, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!sp_equal(row[i], point[i]))
            return false;
    return true;
}

static size_t sp_guess_length(size_t at) {
    return sp_machine.program->locations[sp_choices.guesses.items[at].as.integer].arity + 2;
}

SpValue sp_guess(size_t count, const SpValue *values) {
    SpValues *guesses = &sp_choices.guesses;
    for (size_t at = 0; at < guesses->count; at += sp_guess_length(at))
        if (sp_has_keys(&guesses->items[at], values, count))
            return guesses->items[at + count];
    if (sp_choices.domains == NULL)
        sp_choices.domains =
            sp_allocate_zeros(sp_machine.program->location_count, sizeof(SpValues));
    SpValues *domain = &sp_choices.domains[values[0].as.integer];
    if (domain->count == 0)
        sp_add_domain(domain, sp_machine.program->locations[values[0].as.integer].type);
    SpValue value = domain->items[sp_choose_in_turn((int64_t)domain->count)];
    sp_choices.items[sp_choices.used - 1].is_guess = true;
    for (size_t i = 0; i <= count; i++)
        sp_values_push(guesses, sp_retain_value(i < count ? values[i] : value));
    return value;
}

static void sp_describe_choices(SpText *text) {
    for (size_t at = 0; at < sp_choices.guesses.count; at += sp_guess_length(at)) {
        const SpValue *row = &sp_choices.guesses.items[at];
        const SpLocation *location = &sp_machine.program->locations[row[0].as.integer];
        sp_text_put(text, ":set ");
        sp_print_point(text, location, row + 1, SP_WRITTEN);
        sp_text_put(text, " = ");
        sp_print(text, row[location->arity + 1], location->type, SP_WRITTEN);
        sp_text_put(text, "\n");
    }
    size_t written = 0;
    for (size_t i = 0; i < sp_choices.used; i++)
        if (!sp_choices.items[i].is_guess)
            sp_text_format(text, "%s %lld", written++ == 0 ? ":choose" : "",
                           (long long)sp_choices.items[i].taken + 1);
    sp_text_put(text, written > 0 ? "\n" : "");
}

void sp_end_choices(void) {
    if (sp_is_traced())
        sp_describe_choices(&sp_move.preparation);
    sp_choices.count = sp_choices.used = 0;
    sp_values_cut(&sp_choices.guesses, 0);
}

typedef struct {
    const SpStep *step;
    SpCode *const *candidates;
    SpValues *domains;
    SpValue arguments[SP_MOST_EXPLORED_PARAMETERS];
    SpCallVisitor *visit;
} SpCalls;

/* The values of a type are the same in every state, unless there are objects. */
static const SpValues *sp_arguments_at(SpCalls *calls, size_t index) {
    SpValues *values = &calls->domains[index];
    if (calls->candidates != NULL && calls->candidates[index] != NULL) {
        SpValue set = calls->candidates[index](sp_machine.state, calls->arguments);
        sp_values_cut(values, 0);
        if (sp_is_defined(set))
            for (SpCursor elements = sp_cursor(set.as.ref); sp_more(&elements);)
                sp_values_push(values, sp_retain_value(sp_next(&elements)));
        sp_release_value(set);
        sp_keep_admitted(values, 0, calls->step->parameters[index]);
    } else if (values->count == 0 || sp_machine.program->objects != NULL) {
        sp_values_cut(values, 0);
        sp_add_domain(values, calls->step->parameters[index]);
    }
    return values;
}

static void sp_each_call_from(SpCalls *calls, size_t index) {
    if (index == calls->step->arity) {
        do {
            if (sp_is_traced())
                sp_note_call(calls->step, calls->arguments);
            calls->visit(calls->step, calls->arguments);
        } while (sp_choose_anew());
        return;
    }
    const SpValues *values = sp_arguments_at(calls, index);
    for (size_t i = 0; i < values->count; i++) {
        calls->arguments[index] = values->items[i];
        sp_each_call_from(calls, index + 1);
    }
}

void sp_each_call(size_t step, SpCallVisitor *visit) {
    const SpExploration *exploration = sp_task.exploration;
    SpCalls calls;
    calls.step = &sp_machine.program->steps[step];
    if (sp_choices.by_step == NULL)
        sp_choices.by_step = sp_allocate_zeros(sp_machine.program->step_count, sizeof(SpValues *));
    if (sp_choices.by_step[step] == NULL)
        sp_choices.by_step[step] = sp_allocate_zeros(calls.step->arity, sizeof(SpValues));
    calls.domains = sp_choices.by_step[step];
    calls.candidates = exploration->candidates != NULL ? exploration->candidates[step] : NULL;
    calls.visit = visit;
    sp_each_call_from(&calls, 0);
}
