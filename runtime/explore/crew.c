/* The threads, which do one job together at a time. Between jobs the first of them is alone. */
#include "runtime/explore/explorer.h"

enum { SP_THREAD_STACK = 128 << 20 };

SP_DATA SpCrew sp_crew;

static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    void (*job)(size_t thread);
    uint64_t jobs_given;
    size_t working;
} sp_shift = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};

/* It ends with the process. */
static void *sp_help(void *context) {
    size_t thread = sp_crew.count;
    sp_stack_measure(SP_THREAD_STACK - SP_THREAD_STACK / 8);
    sp_muted = true;
    sp_open_machine();
    pthread_mutex_lock(&sp_shift.lock);
    sp_crew.workers[thread] = &sp_worker;
    for (;;) {
        uint64_t jobs_done = sp_shift.jobs_given;
        if (--sp_shift.working == 0)
            pthread_cond_broadcast(&sp_shift.changed);
        while (sp_shift.jobs_given == jobs_done)
            pthread_cond_wait(&sp_shift.changed, &sp_shift.lock);
        pthread_mutex_unlock(&sp_shift.lock);
        sp_shift.job(thread);
        pthread_mutex_lock(&sp_shift.lock);
    }
    return context;
}

static void sp_await_helpers(void) {
    pthread_mutex_lock(&sp_shift.lock);
    while (sp_shift.working > 0)
        pthread_cond_wait(&sp_shift.changed, &sp_shift.lock);
    pthread_mutex_unlock(&sp_shift.lock);
}

/* One at a time, since each runs the creation. The search goes on with those that can be had. */
static void sp_start_helpers(void) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, SP_THREAD_STACK);
    while (sp_crew.count < sp_task.threads) {
        pthread_t thread;
        sp_shift.working = 1;
        if (pthread_create(&thread, &attributes, sp_help, NULL) != 0) {
            sp_task.threads = sp_crew.count;
            break;
        }
        pthread_detach(thread);
        sp_await_helpers();
        sp_crew.count++;
    }
    pthread_attr_destroy(&attributes);
}

void sp_open_crew(void) {
    sp_crew.workers = sp_allocate_zeros((size_t)sp_task.threads, sizeof(SpWorker *));
    sp_crew.workers[sp_crew.count++] = &sp_worker;
}

void sp_share_job(void (*job)(size_t thread), uint64_t segment_count) {
    enum { FEWEST_WORTH_WAKING_FOR = 4 };
    bool is_shared = sp_task.threads > 1 && segment_count >= FEWEST_WORTH_WAKING_FOR;
    if (is_shared) {
        if (sp_crew.count < sp_task.threads)
            sp_start_helpers();
        pthread_mutex_lock(&sp_shift.lock);
        sp_shift.working = sp_crew.count - 1;
        sp_shift.job = job;
        sp_shift.jobs_given++;
        pthread_cond_broadcast(&sp_shift.changed);
        pthread_mutex_unlock(&sp_shift.lock);
    }
    job(0);
    if (is_shared)
        sp_await_helpers();
}
