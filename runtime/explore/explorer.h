/* What the files of the explorer share.
 *
 * The search is breadth first, a level at a time. Each thread has a machine of its own: it loads a
 * packed state, makes each step, packs the result and takes the step back. All threads stop when
 * the store must grow or a field must widen, and what they were in the middle of is then done
 * again. */
#ifndef SP_EXPLORER_H
#define SP_EXPLORER_H

#include "runtime/explore/exploration.h"
#include "runtime/explore/threads.h"
#include "runtime/state.h"
#include "runtime/system.h"

#include <stdlib.h>

enum { SP_BATCH = 64, SP_SEGMENT = 256, SP_CACHE_LINE = 64 };

/* Reasons for leaving a step, besides the exit statuses. */
enum { SP_PAUSED = -1, SP_FOUND = -2 };

/* explore.c */

typedef struct {
    const SpExploration *exploration;
    const char *folder; /* for the command files */
    uint64_t threads, most_states, most_bytes, value_size, most_supplied;
    int64_t low, high; /* the integers to try where a type has no end */
    uint64_t forbids_deadlock, saves_tests;
    const char **settings;
    size_t setting_count;
    SpText answers; /* to the creation's questions */
} SpTask;

SP_EXTERN SpTask sp_task;

/* Gives the thread a machine as it is before the start. */
SP_API void sp_open_machine(void);
SP_API SP_NORETURN void sp_end_exploring(int status);
SP_API void *sp_allocate_zeros(size_t count, size_t item_size);

/* packing.c */

/* Where the value of a cell is in a packed state: less `base`, in the bits of `mask` << `shift`. */
typedef struct {
    int64_t base;
    uint64_t mask;
    uint32_t word, shift;
    uint32_t group;
} SpField;

/* The fields of a location's cells, or the one field of a whole. */
typedef struct {
    int location;
    size_t first, count;
    size_t offset, cell_size;
    bool is_column;
    const SpWhole *whole;
    SpInterner *interner; /* NULL if the cells hold integers */
    int64_t least;        /* that a field can hold */
} SpGroup;

typedef struct {
    SpField *fields;
    SpGroup *groups;
    size_t field_count, group_count;
    const SpGroup **group_of; /* by location; NULL for none */
    uint32_t *owners;         /* by bit, its field */
    size_t width;             /* in words */
    uint64_t generation;      /* counts the changes */
} SpPacking;

SP_EXTERN SpPacking sp_packing;

/* A value that its field is too narrow for. */
typedef struct {
    size_t field;
    int64_t value;
} SpMisfit;

SP_API void sp_plan_packing(void);
/* Widens the fields, and packs the stored states anew. Returns false if they would not fit. */
SP_API bool sp_widen_fields(const SpMisfit *misfits, size_t count);

SP_INLINE int64_t sp_field_value(const SpField *field, const uint64_t *state) {
    return (int64_t)((state[field->word] >> field->shift & field->mask) + (uint64_t)field->base);
}

/* store.c */

/* States with consecutive numbers. */
typedef struct {
    uint32_t start, end;
} SpSegment;

typedef struct {
    SpSegment *items;
    size_t count, capacity;
} SpSegments;

/* An entry of the table is 0, or has bits of the state's hash above its number plus one. */
typedef struct {
    uint64_t *states;
    uint32_t *table;
    uint64_t table_size, capacity;
    uint32_t number_mask;
    SpSegments segments; /* all that are closed, level after level */
    uint64_t count;      /* of the states in those */
    char apart[SP_CACHE_LINE];
    uint64_t reserved;    /* the numbers below it have been given to threads */
    uint64_t other_bytes; /* of interned values */
} SpStore;

SP_EXTERN SpStore sp_states;

SP_INLINE uint64_t *sp_state_at(uint64_t number) {
    return sp_states.states + number * sp_packing.width;
}

SP_INLINE void sp_copy_state(uint64_t *to, const uint64_t *from, size_t width) {
    to[0] = from[0];
    for (size_t i = 1; i < width; i++)
        to[i] = from[i];
}

SP_INLINE bool sp_is_same_state(const uint64_t *a, const uint64_t *b, size_t width) {
    uint64_t difference = a[0] ^ b[0];
    for (size_t i = 1; i < width; i++)
        difference |= a[i] ^ b[i];
    return difference == 0;
}

SP_INLINE uint64_t sp_hash_state(const uint64_t *state, size_t width) {
    uint64_t hash = state[0];
    for (size_t i = 1; i < width; i++)
        hash = (hash ^ hash >> 31) * UINT64_C(0x9E3779B97F4A7C15) + state[i];
    hash = (hash ^ hash >> 32) * UINT64_C(0xBF58476D1CE4E5B9);
    hash = (hash ^ hash >> 29) * UINT64_C(0x94D049BB133111EB);
    return hash ^ hash >> 32;
}

SP_INLINE uint64_t sp_home_of(uint64_t hash) {
    return (hash >> 32) * sp_states.table_size >> 32;
}

SP_API void sp_add_segment(SpSegments *segments, SpSegment segment);
/* Adds those states of the thread's batch that are new. */
SP_API void sp_store_batch(void);
/* Makes room for states of that width, and if it can and `wants_more`, for more of them. Returns
 * whether it has. The table is then empty. */
SP_API bool sp_resize_store(size_t width, bool wants_more);
/* `prepare`, unless it is NULL, gets each segment first, in any thread. */
SP_API void sp_fill_table(void (*prepare)(SpSegment segment));
SP_API uint64_t sp_stored_bytes(void);

/* worker.c */

typedef struct {
    uint64_t transitions, deadlocks;
    uint64_t left_out; /* steps beyond --supply */
} SpTally;

typedef struct {
    char *cells;
    const SpField *fields;
    size_t size; /* of a cell that holds an integer; otherwise 0 */
    const SpGroup *group;
} SpQuickColumn;

typedef struct {
    uint64_t *loaded;    /* the state that the machine is in, if `generation` is the packing's */
    uint64_t generation; /* 0 before the start */
    uint64_t *batch, hashes[SP_BATCH];
    size_t batched, width;
    SpTally tally;  /* of the segment at hand */
    SpSegment open; /* the states that it has added lately */
    uint32_t limit; /* the numbers from the end of those up to this are its own */
    SpSegments closed;
    SpQuickColumn *columns; /* by location */
    bool knows_columns;
    SpMisfit *misfits;
    size_t misfit_count;
    int64_t number;   /* of the state at hand, or -1 at the start */
    bool is_checking; /* that state, rather than making a step */
    /* If set, it gets each state that is reached, and says whether to stay there. */
    bool (*visit)(const uint64_t *state);
} SpWorker;

SP_EXTERN SP_LOCAL SpWorker sp_worker;

SP_API void sp_reach_changed_world(void);

/* A store that changes nothing is not noted, so many a step has no writes. */
SP_INLINE void sp_reach_by_columns(void) {
    if (sp_machine.write_count == 0 && sp_worker.visit == NULL)
        sp_worker.tally.transitions++;
    else
        sp_reach_changed_world();
}

SP_API void sp_load_state(const uint64_t *state, bool keeps_objects);
SP_API void sp_undo_step(void);
/* Runs the body as sp_try does, and takes back the step that it leaves unfinished. */
SP_API int sp_try_steps(void (*body)(void *context), void *context);

/* crew.c */

typedef struct {
    SpWorker **workers; /* of the threads that have been started */
    size_t count;
} SpCrew;

SP_EXTERN SpCrew sp_crew;

SP_API void sp_open_crew(void);
/* Has every thread do the job, or only the first if it is small, and waits for them. */
SP_API void sp_share_job(void (*job)(size_t thread), uint64_t segment_count);

/* search.c */

/* After the first, by precedence. */
typedef enum {
    SP_GOING_ON,
    SP_BAD_STATE,
    SP_DEADLOCK,
    SP_BAD_STEP,
    SP_COMPLETE,
    SP_TOO_MANY_STATES,
    SP_NO_MEMORY,
    SP_INTERRUPTED
} SpOutcome;

typedef struct {
    SpOutcome outcome;
    int64_t culprit; /* the state at fault, or -1 for the start */
    SpTally tally;
    SpSegments levels;  /* each a range of the store's segments */
    int64_t *witnesses; /* by goal: the first state with a step that has it, or one of these */
    bool has_shown_progress;
} SpFindings;

enum { SP_AT_START = -1, SP_NEVER = -2 };

SP_EXTERN SpFindings sp_findings;

SP_API void sp_search(void);
/* Stops every thread, so that room can be made. */
SP_API SP_NORETURN void sp_pause(void);
SP_API void sp_heed_interrupts(void);
SP_API void sp_note_witness(int64_t goal);

/* choices.c */

/* Whether there is another way to make the choices of the step that has just been tried. */
SP_API bool sp_choose_anew(void);
SP_API int64_t sp_choose_in_turn(int64_t count);
/* After a step has been left. A traced one gets the commands for its choices. */
SP_API void sp_end_choices(void);

typedef void SpCallVisitor(const SpStep *step, const SpValue *arguments);

/* Visits each list of arguments of the step, once for each way to choose. */
SP_API void sp_each_call(size_t step, SpCallVisitor *visit);

/* movers.c */

/* Call it between steps. */
SP_API void sp_age_objects(void);

/* domains.c */

/* Adds every value of the type, within the task's bounds. */
SP_API void sp_add_domain(SpValues *values, const SpType *type);
/* Drops those from `first` on that are not of the type. */
SP_API void sp_keep_admitted(SpValues *values, size_t first, const SpType *type);

/* wholes.c */

/* The points that differ from the start as sorted rows; only those of `object` if it is defined. */
SP_API SpRef sp_rows_of(int location, SpValue object);
SP_API void sp_set_rows(int location, SpRef rows);
/* Consumes the parts from `first` on. */
SP_API SpRef sp_compose_value(SpKind kind, const SpShape *shape, SpValues *parts, size_t first);

/* zones.c, expiries.c, timing.c */

/* These make the zone that of the moment of the start, at which an input comes, or the timer
 * expires. They return false if that cannot be next. */
SP_API void sp_await_start(void);
SP_API bool sp_await_input(void);
SP_API bool sp_await_timer(size_t timer);
/* Stops the timer, and returns the index of its step. */
SP_API size_t sp_expire(size_t timer);
/* The first timer that the step at hand has started with 0 ms; otherwise the number of timers. */
SP_API size_t sp_first_started_due(void);
/* Whether it can be that none of the timers before that one, which ran before the step, is due. */
SP_API bool sp_may_go_undisturbed(size_t timer);

typedef void SpExpiry(size_t timer);

SP_API void sp_each_expiry(SpExpiry *expire);
SP_API void sp_note_timers(SpValues *timers);
SP_API void sp_write_timed_moves(SpText *text, const SpMove *moves, size_t count);

/* trace.c */

SP_EXTERN SpMove sp_move; /* that is being tried */

SP_API void sp_forget_call(void);
SP_API void sp_note_expiry_if_traced(size_t timer);
/* Writes the commands that lead to the failure, and returns how many steps they are. */
SP_API size_t sp_write_trace(void);
SP_API void sp_write_tests(void);

#endif
