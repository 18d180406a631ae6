/* How long the queue of fed-back events must be, and whether it can overflow or never run empty. */
#include "compiler/lower/pcm/chart.h"

#include "runtime/program.h"

enum { DEFAULT_QUEUE = 64, DEFAULT_POSTED = 8, UNBOUNDED = SP_MOST_FEEDBACK + 1 };

/* At most how many events a step for the event leads to; `totals` holds each plus one. */
static size_t total_feedback(const ChartLowering *c, size_t *totals, size_t index) {
    const EventCode *code = &c->events[index];
    if (totals[index] != 0)
        return totals[index] - 1;
    totals[index] = UNBOUNDED + 1; /* what a cycle finds */
    size_t longest = 0;
    EACH (i, code->posts) {
        size_t total = 1 + total_feedback(c, totals, code->posts.items[i]->index);
        longest = total > longest ? total : longest;
    }
    uint64_t total = (uint64_t)longest * code->most_posts;
    totals[index] = 1 + (total < UNBOUNDED ? (size_t)total : UNBOUNDED);
    return totals[index] - 1;
}

void size_queue(ChartLowering *c) {
    size_t count = c->chart->events.count + 1, *totals = NEW_ARRAY(c->arena, size_t, count);
    size_t at_once = 0, in_all = 0;
    for (size_t i = 0; i < count; i++) {
        size_t total = total_feedback(c, totals, i);
        in_all = total > in_all ? total : in_all;
        at_once = c->events[i].most_posts > at_once ? c->events[i].most_posts : at_once;
    }
    size_t needed = at_once <= 1 ? at_once : in_all, allowed = c->l->options->queue_size;
    c->reactive->post_size = allowed != 0 ? allowed : DEFAULT_POSTED;
    c->reactive->start_posts = c->events[count - 1].most_posts > 0;
    if (allowed == 0)
        allowed = at_once > DEFAULT_QUEUE ? at_once : DEFAULT_QUEUE;
    c->reactive->may_not_end = in_all == UNBOUNDED;
    c->reactive->may_overflow = needed > allowed;
    c->reactive->queue_size = needed > allowed ? allowed : needed;
}
