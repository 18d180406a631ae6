/* Finds the instances of DisCo's actions that are enabled, with the searches that are generated.
 *
 * A draw probes: it takes a random object from each view, and each loop of the search takes one
 * random turn. Only when enough probes have failed does it go through everything. */
#ifndef SP_DRAW_H
#define SP_DRAW_H

#include "runtime/infinity.h"
#include "runtime/random.h"
#include "runtime/schedule.h"
#include "runtime/views.h"

typedef enum { SP_PROBING, SP_SAMPLING, SP_LISTING } SpSearchMode;

typedef struct {
    SpScheduler *scheduler;
    SpSearchMode mode;
    const SpValue *given; /* what the instance must agree with, where it is defined; or NULL */
    SpValue *found;       /* owns its values */
    SpRef listed;         /* rows */
    uint64_t offers, budget;
    bool is_cut_short; /* the latest search has not tried everything */
    bool is_direct;    /* the first offer is taken, by a plain copy */
    bool has_stars, has_boxed_formals;
    /* Which action is next to be served fairly, for which objects, and how many its round has. */
    uint64_t turn;
    size_t fair_action;
    int64_t fair_objects[SP_MOST_FORMALS], fair_counts[SP_MOST_FORMALS];
} SpDraw;

SP_EXTERN SpDraw sp_drawing;

SP_INLINE uint32_t sp_draw_below(uint32_t bound) {
    if (bound == 1)
        return 0;
    return (uint32_t)((sp_random_bits(&sp_drawing.scheduler->random) >> 32) * bound >> 32);
}

SP_API int64_t sp_spend_turns(int64_t low, int64_t high);

/* How many values of a range a loop tries, where it starts, and its value in a turn from 1. */
SP_INLINE int64_t sp_turns(int64_t low, int64_t high) {
    return low > high ? 0 : sp_drawing.mode == SP_PROBING ? 1 : sp_spend_turns(low, high);
}

SP_API int64_t sp_first_turn(int64_t low, int64_t high);

SP_INLINE int64_t sp_rotate(int64_t low, int64_t high, int64_t first, int64_t turn) {
    uint64_t left = (uint64_t)high - (uint64_t)first, passed = (uint64_t)turn - 1;
    return (int64_t)(passed <= left ? (uint64_t)first + passed
                                    : (uint64_t)low + (passed - left - 1));
}

/* The bound, or if that is infinite, that end of the integers to try. */
SP_INLINE int64_t sp_finite_end(int64_t bound, bool is_upper) {
    if (bound != (is_upper ? INT64_MAX : INT64_MIN))
        return bound;
    return is_upper ? sp_drawing.scheduler->high : sp_drawing.scheduler->low;
}

SP_API bool sp_consider_offer(size_t count, const SpValue *instance);

/* Takes an enabled instance, and returns whether the search may end. */
SP_INLINE bool sp_offer(size_t count, const SpValue *instance) {
    if (SP_UNLIKELY(!sp_drawing.is_direct))
        return sp_consider_offer(count, instance);
    /* Field by field, since a wider load would wait for the stores that have just made them. */
    for (size_t i = 0; i < count; i++) {
        sp_drawing.found[i].tag = instance[i].tag;
        sp_drawing.found[i].as = instance[i].as;
    }
    sp_drawing.offers = 1;
    return true;
}

/* These put an enabled instance in `sp_drawing.found`. The first returns whether there is one; the
 * second returns its action, or -1. */
SP_API bool sp_draw_instance(size_t index, const SpValue *given);
SP_API int sp_draw_action(void);

/* The action's enabled instances as sorted rows; `sp_drawing.is_cut_short` says if there are more.
 */
SP_API SpRef sp_list_instances(size_t index);

/* Reports how far the likeliest instance that agrees with `given` gets in the action's guard. */
SP_API void sp_explain(size_t action, const SpValue *given, const SpSite *command);
/* The first value is the number of the stage that the site stands for. Returns whether to give up.
 */
SP_API bool sp_note_stage(size_t count, const SpValue *values, const SpSite *site);

#endif
