/* The commands for a chart's moves, with the waits that make its timers expire in that order. */
#include "runtime/explore/explorer.h"

static bool sp_delay_to(int64_t *time, int64_t earliest) {
    bool is_early = *time < earliest;
    *time = is_early ? earliest : *time;
    return is_early;
}

/* Delays moves as far as one timer demands. Returns whether it has delayed any. */
static bool sp_heed_timer(const SpMove *moves, size_t count, size_t timer, int64_t *times) {
    bool has_delayed = false;
    size_t started = 0, timers = sp_task.exploration->timer_count;
    int64_t delay = -1;
    for (size_t i = 0; i < count; i++) {
        int expired = moves[i].expired;
        if (delay >= 0) {
            bool may_be_due = expired >= 0 ? expired <= (int)timer
                                           : sp_as_bool(moves[i - 1].timers.items[timers]);
            has_delayed |= sp_delay_to(&times[started], times[i] - delay + !may_be_due);
            if (expired == (int)timer)
                has_delayed |= sp_delay_to(&times[i], times[started] + delay);
        }
        int64_t cell = moves[i].timers.items[timer].as.integer;
        started = cell >= 0 ? i : started;
        delay = cell >= 0 ? cell - 1 : delay;
    }
    return has_delayed;
}

/* The earliest times that will do. The zones have shown that there are some. */
static int64_t *sp_times_of(const SpMove *moves, size_t count) {
    int64_t *times = sp_allocate_zeros(count, sizeof *times);
    for (bool has_delayed = true; has_delayed;) {
        has_delayed = false;
        for (size_t i = 0; i < sp_task.exploration->timer_count; i++)
            has_delayed |= sp_heed_timer(moves, count, i, times);
        for (size_t i = 1; i < count; i++)
            has_delayed |= sp_delay_to(&times[i], times[i - 1]);
    }
    return times;
}

/* One wait lets all the timers expire that are due at its end. */
void sp_write_timed_moves(SpText *text, const SpMove *moves, size_t count) {
    int64_t *times = sp_times_of(moves, count), now = 0;
    if (count > 0 && moves[0].command.length > 0)
        sp_text_format(text, "%s\n", moves[0].command.data);
    for (size_t i = 1; i < count; i++) {
        bool is_input = moves[i].expired < 0;
        bool ends_wait =
            !is_input && (i + 1 == count || moves[i + 1].expired < 0 || times[i + 1] > times[i]);
        sp_text_put(text, sp_text_string(&moves[i].preparation));
        if (ends_wait || (is_input && times[i] > now)) {
            sp_text_format(text, ":wait %lld\n", (long long)(times[i] - now));
            now = times[i];
        }
        if (is_input)
            sp_text_format(text, "%s\n", moves[i].command.data);
    }
    free(times);
}
