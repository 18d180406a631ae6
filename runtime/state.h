/* The state of the running machine, and how a failed step gets it back.
 *
 * Variables and small arrays without objects are copied before every step. Any other location
 * keeps a trail of the points that the step overwrites, until the trail is long enough to pay for
 * a copy of the location; from then on a write costs nothing extra. Columns share a trail. */
#ifndef SP_STATE_H
#define SP_STATE_H

#include "runtime/program.h"
#include "runtime/text.h"

typedef struct {
    bool saved;    /* the step may write without calling sp_remember */
    bool shadowed; /* staged updates go into the second root */
    bool touched;
    SpValue start;
    SpValues trail;  /* rows of keys and the old value, oldest first */
    SpValues staged; /* rows of keys and the new value */
    void *snapshot;  /* the root as it was when the trail ended */
} SpWatch;

/* A cell of a column that the step has overwritten. */
typedef struct {
    SpValue old;
    int64_t object;
    int location;
} SpWrite;

typedef struct SpPool SpPool;

/* A value that the caller of a library holds. */
typedef struct SpHeld {
    SpValue value;
    struct SpHeld *previous, *next;
} SpHeld;

/* The states of the random numbers. */
typedef struct {
    uint64_t choices; /* of `choose` */
    uint64_t library; /* of VDM-SL's MATH */
    bool library_is_off;
} SpChance;

typedef struct {
    const SpProgram *program;
    char *state, *plain_copy;
    SpWatch *watches;
    int *touched;
    size_t touched_count;
    SpWrite *writes;
    size_t write_count, write_limit, write_capacity;
    SpPool *pools;
    SpHeld *held;
    size_t search_work; /* of the latest search for reachable objects */
    bool objects_are_listed;
    bool trails_all; /* also the writes to new objects */
    SpChance chance, chance_before;
    int64_t (*choose)(int64_t count); /* if it is set, in place of chance */
    SpValues told_choices;            /* by a command, the last first */
    SpRef raised;                     /* the pending exception */
    SpText io_error;                  /* the latest of VDM-SL's IO */
} SpMachine;

SP_EXTERN SP_LOCAL SpMachine sp_machine;

/* Allocates the state, with everything undefined; the program's `start` comes next. */
SP_API void sp_machine_open(const SpProgram *program, uint64_t seed);
SP_API void sp_machine_close(void);

/* After a failure, forgets the pending exception and the measures of the calls that it left. */
SP_API void sp_machine_recover(void);

/* Call it between steps, when only the state refers to objects. */
SP_API void sp_machine_tidy(void);

/* Consumes `value`, which every point of the location then has. */
SP_API void sp_start(int location, SpValue value);

SP_API SpCells sp_cells(int location);

/* The location as the step found it, but for its trail. The root is NULL if there is no copy. */
SP_API SpCells sp_saved_cells(int location);

SP_API void sp_step_begin(void);
SP_API void sp_step_commit(void);
SP_API void sp_step_roll_back(void);

/* Notes that the step has something of the location to clean up. */
SP_API SpWatch *sp_touch(int location);

/* Whether a log of rows has just become long enough to pay for a copy of the location. */
SP_API bool sp_pays_for_copy(int location, const SpValues *rows);

/* Makes room for more writes, and copies the columns that those so far pay for. */
SP_API void sp_widen_writes(void);

/* What sp_remember does for a column. */
SP_INLINE void sp_note_write(int location, int64_t object, SpValue old) {
    if (SP_UNLIKELY(sp_machine.write_count == sp_machine.write_limit))
        sp_widen_writes();
    SpWrite *write = &sp_machine.writes[sp_machine.write_count++];
    write->old = sp_retain_value(old);
    write->object = object;
    write->location = location;
}

/* The part of sp_step_commit that is about columns without a snapshot. */
SP_INLINE void sp_commit_writes(void) {
    for (size_t i = sp_machine.write_count; i-- > 0;)
        sp_release_value(sp_machine.writes[i].old);
    sp_machine.write_count = 0;
}

/* Must precede a write unless the location's watch says `saved`. */
SP_API void sp_remember(int location, const SpValue *keys);

/* The result is borrowed. */
SP_API SpValue sp_load(int location, const SpValue *keys);

/* Consumes `value`. */
SP_API void sp_store(int location, const SpValue *keys, SpValue value);

/* One of the numbers below `count`, which is positive. */
SP_API int64_t sp_choose(int64_t count);

#endif
