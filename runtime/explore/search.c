/* The search, level by level. A round is the time in which the threads run; between rounds the
 * first of them is alone, and may change anything. */
#include "runtime/explore/explorer.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { SP_NO_SEGMENT = -1 };

/* What a thread has to tell after a round. */
typedef struct {
    SpTally tally;
    int64_t unfinished; /* a segment */
} SpReport;

static struct {
    pthread_mutex_t lock;
    SpReport *reports; /* by thread */
    int should_stop;
    bool is_crowded; /* the numbers that are left are all some thread's own */
    time_t shown_at, interrupted_at;
    char apart[SP_CACHE_LINE];
    uint64_t next, end; /* the segments of the level that no thread has taken */
} sp_round = {.lock = PTHREAD_MUTEX_INITIALIZER};

SP_DATA SpFindings sp_findings;

void sp_pause(void) {
    SP_WRITE(&sp_round.should_stop, true);
    sp_unwind(SP_PAUSED);
}

/* One Ctrl-C can come twice, from the terminal and from specc. A later one ends a step that does
 * not end by itself. */
static void sp_interrupt(int signal_number) {
    time_t first = SP_READ(&sp_round.interrupted_at), now = time(NULL);
    if (first == 0)
        SP_WRITE(&sp_round.interrupted_at, now);
    else if (now > first + 1)
        _Exit(SP_EXIT_LIMIT);
    signal(signal_number, sp_interrupt);
}

void sp_heed_interrupts(void) {
    signal(SIGINT, sp_interrupt);
}

void sp_note_witness(int64_t goal) {
    pthread_mutex_lock(&sp_round.lock);
    if (sp_findings.witnesses[goal] == SP_NEVER)
        sp_findings.witnesses[goal] = sp_worker.number;
    pthread_mutex_unlock(&sp_round.lock);
}

static void sp_conclude_with(SpOutcome outcome) {
    pthread_mutex_lock(&sp_round.lock);
    if (sp_findings.outcome == SP_GOING_ON || outcome < sp_findings.outcome) {
        sp_findings.outcome = outcome;
        sp_findings.culprit = sp_worker.number;
    }
    SP_WRITE(&sp_round.should_stop, true);
    pthread_mutex_unlock(&sp_round.lock);
}

static void sp_visit_state(uint32_t number) {
    const SpExploration *exploration = sp_task.exploration;
    SpWorker *worker = &sp_worker;
    worker->number = number;
    sp_load_state(sp_state_at(number), false);
    if (exploration->check != NULL) {
        worker->is_checking = true;
        exploration->check(sp_machine.state, NULL);
        worker->is_checking = false;
    }
    uint64_t steps = worker->tally.transitions + worker->tally.left_out;
    exploration->mover->expand();
    if (SP_UNLIKELY(steps == worker->tally.transitions + worker->tally.left_out)) {
        worker->tally.deadlocks++;
        if (sp_task.forbids_deadlock) {
            sp_conclude_with(SP_DEADLOCK);
            sp_pause();
        }
    }
}

static void sp_add_tally(SpTally *sum, SpTally *part) {
    sum->transitions += part->transitions;
    sum->deadlocks += part->deadlocks;
    sum->left_out += part->left_out;
    *part = (SpTally){0};
}

static void sp_show_progress(void) {
    if (sp_round.shown_at == 0 || time(NULL) == sp_round.shown_at)
        return;
    sp_round.shown_at = time(NULL);
    sp_findings.has_shown_progress = true;
    fprintf(stderr, "\r%llu states, depth %lu, %llu MB\033[K",
            (unsigned long long)SP_READ(&sp_states.reserved),
            (unsigned long)sp_findings.levels.count - 1,
            (unsigned long long)sp_stored_bytes() >> 20);
}

static void sp_take_segments(void *context) {
    SpReport *report = context;
    while (!SP_READ(&sp_round.should_stop)) {
        uint64_t index = SP_FETCH_ADD(&sp_round.next, 1);
        if (index >= sp_round.end)
            return;
        SpSegment segment = sp_states.segments.items[index];
        report->unfinished = (int64_t)index;
        sp_worker.tally = (SpTally){0};
        for (uint32_t number = segment.start; number != segment.end; number++)
            sp_visit_state(number);
        sp_store_batch();
        sp_add_tally(&report->tally, &sp_worker.tally);
        report->unfinished = SP_NO_SEGMENT;
        if (SP_READ(&sp_round.interrupted_at) != 0)
            sp_conclude_with(SP_INTERRUPTED);
        if (SP_READ(&sp_states.other_bytes) > 0 && sp_stored_bytes() > sp_task.most_bytes)
            sp_conclude_with(SP_NO_MEMORY);
        if (report == sp_round.reports)
            sp_show_progress();
    }
}

static void sp_take_start(void *context) {
    SpReport *report = context;
    report->unfinished = 0;
    sp_step_begin();
    sp_task.exploration->mover->start();
    sp_store_batch();
    report->unfinished = SP_NO_SEGMENT;
}

static void sp_work(void (*body)(void *context), SpReport *report) {
    sp_worker.is_checking = false;
    int status = sp_try_steps(body, report);
    if (status > SP_EXIT_OK)
        sp_conclude_with(sp_worker.is_checking ? SP_BAD_STATE : SP_BAD_STEP);
}

static void sp_take_round(size_t thread) {
    sp_work(sp_take_segments, &sp_round.reports[thread]);
}

static void sp_gather_states(SpWorker *worker) {
    if (worker->open.start != worker->open.end)
        sp_add_segment(&worker->closed, worker->open);
    worker->open.start = worker->open.end;
    for (size_t i = 0; i < worker->closed.count; i++) {
        sp_add_segment(&sp_states.segments, worker->closed.items[i]);
        sp_states.count += worker->closed.items[i].end - worker->closed.items[i].start;
    }
    worker->closed.count = 0;
}

/* The segments of a level are in no order, so those to do again join the ones not yet taken. */
static void sp_put_back_unfinished(void) {
    SpSegment *segments = sp_states.segments.items;
    sp_round.next = sp_round.next < sp_round.end ? sp_round.next : sp_round.end;
    for (;;) {
        SpReport *last = sp_round.reports;
        for (size_t i = 1; i < sp_crew.count; i++)
            last = sp_round.reports[i].unfinished > last->unfinished ? &sp_round.reports[i] : last;
        if (last->unfinished == SP_NO_SEGMENT)
            return;
        SpSegment unfinished = segments[last->unfinished];
        segments[last->unfinished] = segments[--sp_round.next];
        segments[sp_round.next] = unfinished;
        last->unfinished = SP_NO_SEGMENT;
    }
}

/* Near a limit, the first thread goes on alone and uses up the numbers of the others. */
static bool sp_take_over_numbers(void) {
    sp_round.is_crowded = true;
    for (size_t i = 0; i < sp_crew.count; i++) {
        SpWorker *other = sp_crew.workers[i], taken = *other;
        if (taken.open.end == taken.limit)
            continue;
        other->limit = other->open.end;
        sp_worker.open = taken.open;
        sp_worker.limit = taken.limit;
        return true;
    }
    return false;
}

static bool sp_make_room_for_states(void) {
    bool has_widened = false;
    for (size_t i = 0; i < sp_crew.count; i++) {
        SpWorker *worker = sp_crew.workers[i];
        if (worker->misfit_count > 0 && !sp_widen_fields(worker->misfits, worker->misfit_count))
            return false;
        has_widened |= worker->misfit_count > 0;
        worker->misfit_count = 0;
    }
    if (has_widened)
        return true;
    if (!sp_resize_store(sp_packing.width, true))
        return sp_take_over_numbers();
    sp_fill_table(NULL);
    return true;
}

static void sp_end_round(void) {
    for (size_t i = 0; i < sp_crew.count; i++) {
        sp_gather_states(sp_crew.workers[i]);
        sp_add_tally(&sp_findings.tally, &sp_round.reports[i].tally);
    }
    if (sp_findings.outcome == SP_GOING_ON && sp_round.should_stop && !sp_make_room_for_states())
        sp_findings.outcome =
            sp_states.count >= sp_task.most_states ? SP_TOO_MANY_STATES : SP_NO_MEMORY;
    sp_round.should_stop = false;
}

static bool sp_stay_nowhere(const uint64_t *state) {
    (void)state;
    return true;
}

static void sp_judge_state(void *number) {
    sp_visit_state(*(const uint32_t *)number);
}

/* A state that is at fault itself is one step nearer than a step that fails in the same level. */
static void sp_look_for_bad_state(void) {
    SpSegment level = sp_findings.levels.items[sp_findings.levels.count - 1];
    sp_worker.visit = sp_stay_nowhere;
    for (size_t i = level.start; i < level.end; i++) {
        SpSegment segment = sp_states.segments.items[i];
        for (uint32_t number = segment.start;
             number != segment.end && sp_findings.outcome == SP_BAD_STEP; number++) {
            sp_worker.is_checking = false;
            if (sp_try_steps(sp_judge_state, &number) > SP_EXIT_OK && sp_worker.is_checking)
                sp_conclude_with(SP_BAD_STATE);
        }
    }
}

static void sp_search_level(SpSegment level) {
    sp_add_segment(&sp_findings.levels, level);
    sp_round.next = level.start;
    sp_round.end = level.end;
    while (sp_round.next < sp_round.end && sp_findings.outcome == SP_GOING_ON) {
        sp_share_job(sp_take_round, sp_round.is_crowded ? 1 : sp_round.end - sp_round.next);
        sp_end_round();
        sp_put_back_unfinished();
    }
    if (sp_findings.outcome == SP_BAD_STEP &&
        (sp_task.forbids_deadlock || sp_task.exploration->check != NULL))
        sp_look_for_bad_state();
}

void sp_search(void) {
    sp_round.reports = sp_allocate_zeros((size_t)sp_task.threads, sizeof(SpReport));
    for (size_t i = 0; i < sp_task.threads; i++)
        sp_round.reports[i].unfinished = SP_NO_SEGMENT;
    sp_open_crew();
    sp_round.shown_at = isatty(STDERR_FILENO) ? time(NULL) : 0;
    do {
        sp_work(sp_take_start, sp_round.reports);
        sp_end_round();
    } while (sp_round.reports->unfinished != SP_NO_SEGMENT && sp_findings.outcome == SP_GOING_ON);
    for (uint32_t done = 0; sp_findings.outcome == SP_GOING_ON;) {
        SpSegment level = {done, (uint32_t)sp_states.segments.count};
        if (level.start == level.end)
            sp_findings.outcome = SP_COMPLETE;
        else
            sp_search_level(level);
        done = level.end;
    }
    sp_findings.tally.deadlocks += sp_findings.outcome == SP_DEADLOCK;
}
