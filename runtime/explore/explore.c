/* An explorer's start and its report. specc runs it, and passes it in this order: a folder for
 * command files, the numbers of SpTask, and the arguments NAME=VALUE. The trace is the file 0, and
 * the tests are those from 1 on. */
#include "runtime/explore/explorer.h"

#include <signal.h>

SP_DATA SpTask sp_task;

void *sp_allocate_zeros(size_t count, size_t item_size) {
    void *block = calloc(count + 1, item_size);
    if (block == NULL)
        sp_out_of_memory();
    return block;
}

/* Nothing is freed, and the other threads still wait for a round. */
void sp_end_exploring(int status) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("specc: error: cannot write the output\n", stderr);
        status = status > SP_EXIT_USAGE ? status : SP_EXIT_USAGE;
    }
    _Exit(status);
}

void sp_open_machine(void) {
    static SP_LOCAL SpProgram program;
    static SP_LOCAL SpSession session;
    const SpExploration *exploration = sp_task.exploration;
    program = *exploration->program;
    if (exploration->localize != NULL)
        exploration->localize(&program);
    session = (SpSession){&program,
                          .trace = true,
                          .silent = true,
                          .reader = {.file = "<stdin>"},
                          .settings = sp_task.settings,
                          .setting_count = sp_task.setting_count};
    sp_session = &session;
    free(sp_attention.is_marked);
    sp_attention.is_marked = sp_allocate_zeros(exploration->goal_count, sizeof(bool));
    sp_worker.number = SP_AT_START;
    sp_machine_open(&program, 1);
    sp_machine.choose = sp_choose_in_turn;
    program.start(sp_machine.state);
    if (exploration->mover->open != NULL)
        exploration->mover->open();
    sp_step_commit();
    sp_age_objects();
}

static int sp_by_words(const void *first, const void *second) {
    return memcmp(first, second, sp_packing.width * sizeof(uint64_t));
}

/* How many states there are if the time that timers have left makes no difference. */
static uint64_t sp_untimed_count(void) {
    const SpField *zone = &sp_packing.fields[sp_packing.field_count - 1];
    size_t width = sp_packing.width, count = 0, distinct = 0;
    uint64_t *states = sp_allocate_zeros((size_t)sp_states.count * width, sizeof *states);
    for (size_t i = 0; i < sp_states.segments.count; i++) {
        SpSegment segment = sp_states.segments.items[i];
        for (uint32_t number = segment.start; number != segment.end; number++, count++) {
            sp_copy_state(states + count * width, sp_state_at(number), width);
            states[count * width + zone->word] &= ~(zone->mask << zone->shift);
        }
    }
    qsort(states, count, width * sizeof *states, sp_by_words);
    for (size_t i = 0; i < count; i++)
        distinct += i == 0 || sp_by_words(states + (i - 1) * width, states + i * width) != 0;
    free(states);
    return distinct;
}

static void sp_print_counts(void) {
    const SpTally *tally = &sp_findings.tally;
    size_t levels = sp_findings.levels.count;
    bool is_timed = sp_task.exploration->timer_count > 0 && sp_states.count > 0 &&
                    sp_findings.outcome != SP_NO_MEMORY;
    uint64_t states = is_timed ? sp_untimed_count() : sp_states.count;
    if (sp_findings.has_shown_progress)
        fputs("\r\033[K", stderr);
    printf("states: %llu\ntransitions: %llu\ndepth: %lu\ndeadlocks: %llu\n",
           (unsigned long long)states, (unsigned long long)tally->transitions,
           (unsigned long)(levels > 0 ? levels - 1 : 0), (unsigned long long)tally->deadlocks);
    if (states != sp_states.count)
        printf("with the timers' zones: %llu\n", (unsigned long long)sp_states.count);
    if (tally->left_out > 0)
        printf("left out by --supply: %llu\n", (unsigned long long)tally->left_out);
    fflush(stdout);
}

static int sp_give_no_verdict(void) {
    SpOutcome outcome = sp_findings.outcome;
    size_t levels = sp_findings.levels.count;
    fprintf(stderr, "specc: the search %s, so this is no verdict",
            outcome == SP_INTERRUPTED       ? "was interrupted"
            : outcome == SP_TOO_MANY_STATES ? "has reached --max-states"
                                            : "has run out of memory (see --max-memory)");
    if (levels > 1)
        fprintf(stderr, "; no failure is within %lu steps of the start", (unsigned long)levels - 2);
    fputs("\n", stderr);
    return SP_EXIT_LIMIT;
}

/* Other threads may still be adding to the counts, so only those of whole rounds are shown. */
static void sp_end_without_memory(void) {
    static pthread_mutex_t once = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&once);
    sp_findings.outcome = SP_NO_MEMORY;
    sp_print_counts();
    sp_end_exploring(sp_give_no_verdict());
}

static int sp_report_findings(void) {
    const SpExploration *exploration = sp_task.exploration;
    if (sp_findings.outcome > SP_COMPLETE)
        return sp_give_no_verdict();
    if (sp_findings.outcome != SP_COMPLETE) {
        size_t steps = sp_write_trace();
        printf("trace: %lu steps\n", (unsigned long)steps);
        return SP_EXIT_FAILED;
    }
    for (size_t i = 0; i < exploration->goal_count; i++)
        if (sp_findings.witnesses[i] == SP_NEVER)
            printf("never %s: %s\n", exploration->goals[i].is_state ? "reached" : "taken",
                   exploration->goals[i].name);
    if (sp_task.saves_tests)
        sp_write_tests();
    return SP_EXIT_OK;
}

static void sp_open_first_machine(void *context) {
    (void)context;
    sp_open_machine();
}

static SP_NORETURN void sp_explore_all(void) {
    int status = sp_try(sp_open_first_machine, NULL);
    if (status == SP_EXIT_USAGE)
        sp_end_exploring(status);
    sp_text_put(&sp_task.answers, sp_text_string(&sp_session->output));
    sp_muted = true;
    if (status == SP_EXIT_OK) {
        sp_heed_interrupts();
        sp_plan_packing();
        sp_search();
        signal(SIGINT, SIG_DFL);
    } else {
        sp_findings.outcome = SP_BAD_STATE;
    }
    sp_print_counts();
    sp_end_exploring(sp_report_findings());
}

void sp_explore(const SpExploration *exploration, int argc, char **argv) {
    SpTask *task = &sp_task;
    uint64_t *const counts[] = {&task->threads,    &task->most_states,   &task->most_bytes,
                                &task->value_size, &task->most_supplied, &task->forbids_deadlock,
                                &task->saves_tests};
    char **rest = argv + 1;
    task->exploration = exploration;
    task->folder = *rest++;
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        *counts[i] = strtoull(*rest++, NULL, 10);
    task->low = strtoll(*rest++, NULL, 10);
    task->high = strtoll(*rest++, NULL, 10);
    task->settings = (const char **)rest;
    task->setting_count = (size_t)(argv + argc - rest);
    task->threads = SP_HAS_THREADS ? task->threads : 1;
    sp_findings.witnesses = sp_allocate_zeros(exploration->goal_count, sizeof(int64_t));
    for (size_t i = 0; i < exploration->goal_count; i++)
        sp_findings.witnesses[i] = SP_NEVER;
    sp_on_out_of_memory = sp_end_without_memory;
    sp_stack_prepare();
    sp_explore_all();
}
