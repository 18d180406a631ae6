/* A chart's timers, whatever the moments at which its inputs come.
 *
 * A zone is a set of the milliseconds that the timers may have left, given by the greatest value of
 * each difference between two of them; timer 0 stands for zero. It is closed under time passing.
 * As in the running program, all timers that are due expire in their order before an input comes,
 * except those of 0 ms that an input has started. While a step is made, the cell of a timer that
 * runs holds SP_RUNNING, so the cell shows afterwards whether the step has stopped or started it.
 */
#include "runtime/explore/explorer.h"

#include "runtime/events.h"
#include "runtime/seq.h"

enum { SP_RUNNING = -1 };

static SP_LOCAL struct {
    size_t size; /* of a row: the timers and one */
    int64_t
        *loaded; /* each has the bounds row by row, and then whether an input may come at once */
    int64_t *now, *next;
    bool is_input;
} sp_zones;

static int64_t *sp_timer_cell(size_t timer) {
    return sp_cells(sp_task.exploration->timers[timer]).root;
}

static size_t sp_zone_length(void) {
    return sp_zones.size * sp_zones.size + 1;
}

void sp_await_start(void) {
    sp_zones.size = sp_task.exploration->timer_count + 1;
    sp_zones.is_input = true;
    free(sp_zones.loaded);
    sp_zones.loaded = sp_allocate_zeros(3 * sp_zone_length(), sizeof(int64_t));
    sp_zones.now = sp_zones.loaded + sp_zone_length();
    sp_zones.next = sp_zones.now + sp_zone_length();
}

/* Requires that timer `a` has at most `bound` more left than `b`. Returns whether it can. */
static bool sp_require_gap(size_t a, size_t b, int64_t bound) {
    int64_t *zone = sp_zones.now;
    size_t size = sp_zones.size;
    if (bound + zone[b * size + a] < 0)
        return false;
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            int64_t through = zone[i * size + a] + bound + zone[b * size + j];
            zone[i * size + j] = through < zone[i * size + j] ? through : zone[i * size + j];
        }
    }
    return true;
}

/* None of the first `count` timers may be due. */
static bool sp_require_time_left(size_t count) {
    memcpy(sp_zones.now, sp_zones.loaded, sp_zone_length() * sizeof(int64_t));
    return sp_may_go_undisturbed(count);
}

bool sp_await_input(void) {
    if (sp_zones.loaded == NULL)
        sp_await_start();
    sp_zones.is_input = true;
    return sp_require_time_left(sp_zones.loaded[sp_zone_length() - 1] != 0 ? 0 : sp_zones.size - 1);
}

bool sp_await_timer(size_t timer) {
    sp_zones.is_input = false;
    return *sp_timer_cell(timer) == SP_RUNNING && sp_require_time_left(timer) &&
           sp_require_gap(timer + 1, 0, 0);
}

size_t sp_expire(size_t timer) {
    *sp_timer_cell(timer) = 1;
    return (size_t)sp_machine.program->reactive->expire(sp_machine.state, NULL).as.integer;
}

size_t sp_first_started_due(void) {
    size_t timer = 0;
    while (timer + 1 < sp_zones.size && *sp_timer_cell(timer) != 1)
        timer++;
    return timer;
}

bool sp_may_go_undisturbed(size_t timer) {
    for (size_t i = 0; i < timer; i++)
        if (*sp_timer_cell(i) == SP_RUNNING && !sp_require_gap(0, i + 1, -1))
            return false;
    return true;
}

/* A timer that has just been started is a fixed time above zero. One that is stopped is left out.
 */
static int64_t sp_next_bound(size_t a, size_t b) {
    int64_t cell_a = a > 0 ? *sp_timer_cell(a - 1) : 1, cell_b = b > 0 ? *sp_timer_cell(b - 1) : 1;
    if (cell_a == 0 || cell_b == 0)
        return 0;
    size_t from = cell_a == SP_RUNNING ? a : 0, to = cell_b == SP_RUNNING ? b : 0;
    return sp_zones.now[from * sp_zones.size + to] + (from == a ? 0 : cell_a - 1) -
           (to == b ? 0 : cell_b - 1);
}

static bool sp_may_input_come_at_once(void) {
    for (size_t i = 1; i < sp_zones.size && sp_zones.is_input; i++)
        if (*sp_timer_cell(i - 1) != 0 && sp_next_bound(i, 0) == 0)
            return true;
    return false;
}

/* A stopped timer has -1 for its difference from itself. */
static SpValue sp_capture_zone(int no_location) {
    size_t size = sp_zones.size;
    int64_t *zone = sp_zones.next;
    (void)no_location;
    for (size_t i = 0; i < size * size; i++)
        zone[i] = sp_next_bound(i / size, i % size);
    for (size_t i = 1; i < size; i++) {
        zone[i] = 0;
        for (size_t j = 1; j < size; j++)
            zone[i] = zone[j * size + i] < zone[i] ? zone[j * size + i] : zone[i];
        zone[i * size + i] = *sp_timer_cell(i - 1) != 0 ? 0 : -1;
    }
    zone[size * size] = sp_may_input_come_at_once();
    SpRef bounds = sp_seq(0, NULL);
    for (size_t i = 0; i < sp_zone_length(); i++)
        bounds = sp_append(bounds, sp_int(zone[i]));
    return sp_ref(bounds);
}

/* The bounds of a stopped timer are so large that they never tighten another's. */
static void sp_load_zone(int no_location, SpValue bounds) {
    const SpValue *items = ((SpSeq *)bounds.as.ref)->items;
    (void)no_location;
    if (sp_zones.loaded == NULL)
        sp_await_start();
    size_t size = sp_zones.size;
    for (size_t i = 0; i < sp_zone_length(); i++)
        sp_zones.loaded[i] = items[i].as.integer;
    for (size_t i = 1; i < size; i++) {
        bool is_stopped = items[i * size + i].as.integer < 0;
        *sp_timer_cell(i - 1) = is_stopped ? 0 : SP_RUNNING;
        for (size_t j = 0; j < size && is_stopped; j++)
            sp_zones.loaded[i * size + j] = sp_zones.loaded[j * size + i] = INT64_MAX / 4;
    }
}

SP_DATA const SpWhole sp_whole_zone = {sp_capture_zone, sp_load_zone};

void sp_note_timers(SpValues *timers) {
    for (size_t i = 0; i < sp_task.exploration->timer_count; i++)
        sp_values_push(timers, sp_int(*sp_timer_cell(i)));
    sp_values_push(timers, sp_bool(sp_may_input_come_at_once()));
}
