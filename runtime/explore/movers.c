/* The steps of each kind of machine: calls, reactions to events, and joint actions. */
#include "runtime/explore/explorer.h"

#include "runtime/events.h"
#include "runtime/views.h"

void sp_age_objects(void) {
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++)
        sp_pool_age(&sp_machine.pools[i]);
    sp_machine.objects_are_listed = false;
}

/* `step` is NULL for a start without `initialize`. */
static void sp_explore_call(const SpStep *step, const SpValue *arguments) {
    if (step != NULL && step->role == SP_ACTION && step->enabled != NULL &&
        !step->enabled(sp_machine.state, arguments))
        return;
    if (step != NULL)
        sp_release_value(step->run(sp_machine.state, arguments));
    sp_reach_state();
}

static void sp_initialize_by(SpCallVisitor *visit) {
    const SpProgram *program = sp_machine.program;
    size_t index = 0;
    while (index < program->step_count && program->steps[index].role != SP_INITIALIZE)
        index++;
    if (index < program->step_count)
        sp_each_call(index, visit);
    else
        do
            visit(NULL, NULL);
        while (sp_choose_anew());
}

static void sp_start_calls(void) {
    sp_initialize_by(sp_explore_call);
}

static void sp_each_action(SpCallVisitor *visit) {
    for (size_t i = 0; i < sp_machine.program->step_count; i++)
        if (sp_machine.program->steps[i].role == SP_ACTION)
            sp_each_call(i, visit);
}

static void sp_expand_calls(void) {
    sp_each_action(sp_explore_call);
}

SP_DATA const SpMover sp_call_mover = {NULL, sp_start_calls, sp_expand_calls, sp_end_choices, NULL};

static void sp_explore_event(const SpStep *step, const SpValue *arguments) {
    if (step->enabled != NULL && !step->enabled(sp_machine.state, arguments))
        return;
    sp_react_at_once(sp_session, step, arguments);
    sp_reach_state();
}

static void sp_open_chart(void) {
    sp_read_settings(sp_session);
}

static void sp_start_chart(void) {
    sp_await_start();
    sp_each_call(sp_machine.program->step_count - 1, sp_explore_event);
}

static void sp_react_to_expiry(size_t timer) {
    sp_react_at_once(sp_session, &sp_machine.program->steps[sp_expire(timer)], NULL);
}

static void sp_expand_events(void) {
    if (sp_await_input())
        sp_each_action(sp_explore_event);
    sp_each_expiry(sp_react_to_expiry);
}

static void sp_recover_chart(void) {
    sp_end_choices();
    sp_session->silent = true;
    sp_conclude(sp_session);
    sp_values_cut(&sp_session->reader.values, 0);
    if (sp_is_traced())
        sp_note_timers(&sp_move.timers);
}

SP_DATA const SpMover sp_event_mover = {sp_open_chart, sp_start_chart, sp_expand_events,
                                        sp_recover_chart, sp_write_timed_moves};

/* A machine that drives charts has the steps that driven.c describes. */

static void sp_explore_driving_call(const SpStep *step, const SpValue *arguments) {
    sp_values_cut(sp_turns_taken(), 0);
    sp_explore_call(step, arguments);
}

static void sp_explore_driving_start(const SpStep *initialize, const SpValue *arguments) {
    sp_machine.program->steps[sp_machine.program->step_count - 1].run(sp_machine.state, NULL);
    sp_explore_driving_call(initialize, arguments);
}

static void sp_start_driving(void) {
    sp_await_start();
    sp_initialize_by(sp_explore_driving_start);
}

static void sp_expire_driven(size_t timer) {
    SpValue number = sp_int((int64_t)timer);
    sp_values_cut(sp_turns_taken(), 0);
    sp_machine.program->steps[sp_machine.program->step_count - 2].run(sp_machine.state, &number);
}

static void sp_expand_driving(void) {
    if (sp_await_input())
        sp_each_action(sp_explore_driving_call);
    sp_each_expiry(sp_expire_driven);
}

SP_DATA const SpMover sp_driving_mover = {sp_open_chart, sp_start_driving, sp_expand_driving,
                                          sp_recover_chart, sp_write_timed_moves};

/* A pool gets at once all the slots that it may need, so that its columns have their fields. */
static void sp_reserve_supply(SpPool *pool) {
    size_t wanted = (size_t)pool->made * (size_t)(sp_task.most_supplied + 1);
    int64_t first_free = pool->first_free;
    while (pool->length < wanted) {
        pool->first_free = -1;
        sp_pool_grow(pool, sp_task.exploration->site);
    }
    for (size_t slot = (size_t)pool->made; slot < pool->length; slot++)
        pool->tenants[slot].id = slot + 1 < pool->length ? (int64_t)slot + 1 : -1;
    pool->first_free =
        first_free < 0 && (size_t)pool->made < pool->length ? pool->made : first_free;
}

static uint64_t sp_numbered_objects(void) {
    uint64_t count = 0;
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++)
        count += sp_machine.pools[i].numbers[0];
    return count;
}

static SP_LOCAL uint64_t sp_objects_at_start;

static void sp_open_world(void) {
    const SpProgram *program = sp_machine.program;
    sp_read_creation_arguments();
    for (int i = 0; i < (int)program->hierarchy_count; i++)
        sp_spawn(i, false, NULL);
    program->world->creation.run(sp_machine.state, sp_session->reader.values.items);
    sp_values_cut(&sp_session->reader.values, 0);
    sp_step_commit();
    sp_objects_at_start = sp_numbered_objects();
    for (size_t i = 0; i < program->hierarchy_count && program->world->has_supply; i++)
        sp_reserve_supply(&sp_machine.pools[i]);
}

static void sp_expand_world(void) {
    sp_task.exploration->expand(sp_machine.state, NULL);
}

static void sp_recover_world(void) {
    sp_has_blamed = false;
}

SP_DATA const SpMover sp_world_mover = {sp_open_world, sp_reach_state, sp_expand_world,
                                        sp_recover_world, NULL};

static void sp_open_explored_world(void) {
    sp_pools_open();
    sp_views_open();
}

static void sp_close_explored_world(void) {
    sp_views_close();
    sp_pools_close();
}

SP_DATA const SpObjectHooks sp_explored_world_hooks = {
    .open = sp_open_explored_world,
    .close = sp_close_explored_world,
    .refit = sp_pools_refit,
    .abandon = sp_pools_abandon,
};

int64_t sp_explored_end(int64_t bound, bool is_upper) {
    if (bound != (is_upper ? INT64_MAX : INT64_MIN))
        return bound;
    return is_upper ? sp_task.high : sp_task.low;
}

void sp_reach_by_supply(void) {
    if (sp_numbered_objects() - sp_objects_at_start <= sp_task.most_supplied) {
        sp_reach_state();
        return;
    }
    sp_worker.tally.left_out++;
    sp_step_roll_back();
    sp_pools_abandon();
}

/* For each pool, how many objects it has, and how many of them have numbers. */
static SpValue sp_capture_supply(int no_location) {
    SpValues counts = {0};
    (void)no_location;
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++) {
        sp_values_push(&counts, sp_int(sp_machine.pools[i].made));
        sp_values_push(&counts, sp_int((int64_t)sp_machine.pools[i].numbers[0]));
    }
    SpRef seq = sp_compose_value(SP_SEQ, NULL, &counts, 0);
    sp_values_free(&counts);
    return sp_ref(seq);
}

static void sp_load_supply(int no_location, SpValue counts) {
    SpCursor cursor = sp_cursor(counts.as.ref);
    (void)no_location;
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++) {
        SpPool *pool = &sp_machine.pools[i];
        int64_t made = sp_next(&cursor).as.integer;
        while (pool->made < made)
            sp_spawn((int)i, false, NULL);
        for (; pool->made > made; pool->first_free = --pool->made)
            pool->tenants[pool->made - 1] = (SpTenant){pool->first_free, SP_NO_KIND};
        pool->numbers[0] = (uint64_t)sp_next(&cursor).as.integer;
    }
    sp_age_objects();
}

SP_DATA const SpWhole sp_whole_supply = {sp_capture_supply, sp_load_supply};
