/* The steps in which a timer expires. Timers of 0 ms that start each other for ever are a cycle of
 * such steps to the search, but a failure to the program, so a chain of them is also run ahead. */
#include "runtime/explore/explorer.h"

typedef struct {
    SpExpiry *expire;
    size_t first;
    bool is_endless;
} SpExpiryChain;

static void sp_run_chain(void *context) {
    SpExpiryChain *chain = context;
    size_t timer = chain->first, none = sp_task.exploration->timer_count, last = timer;
    for (int64_t count = 0; timer != none && count < SP_MOST_FEEDBACK; count++) {
        last = timer > last ? timer : last;
        chain->expire(timer);
        timer = sp_first_started_due();
    }
    chain->is_endless = timer != none && sp_may_go_undisturbed(last);
}

/* What a chain comes to, failures included, is left for the search to come to step by step.
 * Returns whether it has not failed. */
static bool sp_try_chain(SpExpiryChain *chain) {
    SpAttention attention = sp_attention;
    bool was_muted = sp_muted;
    size_t goal_count = sp_task.exploration->goal_count;
    sp_attention = (SpAttention){false, sp_allocate_zeros(goal_count, sizeof(bool))};
    memset(sp_attention.is_marked, true, goal_count);
    sp_muted = true;
    int status = sp_try_steps(sp_run_chain, chain);
    sp_muted = was_muted;
    free(sp_attention.is_marked);
    sp_attention = attention;
    return status == SP_EXIT_OK;
}

static void sp_require_time_to_pass(SpExpiry *expire, size_t timer) {
    SpExpiryChain chain = {expire, timer, false};
    sp_store_batch();
    while (sp_await_timer(timer) && sp_try_chain(&chain)) {
        if (chain.is_endless) {
            sp_note_expiry_if_traced(timer);
            sp_fail(sp_task.exploration->site,
                    "time cannot pass: timers of 0 ms have expired %v times in a row",
                    sp_int(SP_MOST_FEEDBACK));
        }
        sp_undo_step();
        if (!sp_choose_anew())
            return;
    }
}

void sp_each_expiry(SpExpiry *expire) {
    size_t count = sp_task.exploration->timer_count;
    for (size_t timer = 0; timer < count; timer++) {
        bool starts_chain = false;
        if (!sp_await_timer(timer))
            continue;
        do {
            sp_note_expiry_if_traced(timer);
            expire(timer);
            starts_chain |= sp_first_started_due() != count;
            sp_reach_state();
        } while (sp_choose_anew());
        if (starts_chain)
            sp_require_time_to_pass(expire, timer);
    }
}
