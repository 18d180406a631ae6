/* What a program that is compiled for exploring tells the explorer, and what it calls there. */
#ifndef SP_EXPLORATION_H
#define SP_EXPLORATION_H

#include "runtime/session.h"
#include "runtime/state.h"

/* A part of the state that is stored as one value. */
typedef struct {
    SpValue (*capture)(int location);
    void (*load)(int location, SpValue value);
} SpWhole;

typedef struct SpInterner SpInterner;

/* Numbers the distinct values of a location from 0. */
typedef struct {
    SpInterner *(*make)(void);
    int64_t (*number)(SpInterner *interner, SpValue value, int64_t likely_number);
    SpValue (*value)(SpInterner *interner, int64_t number); /* borrowed until the next call */
} SpInterning;

/* A step, an arc or a state, which the program passes to sp_mark when it comes to it. */
typedef struct {
    const char *name;
    bool is_state;
} SpGoal;

/* A step of a trace. */
typedef struct {
    SpText preparation; /* the commands that fix its choices and extern functions */
    SpText command;     /* empty for a timer's expiry */
    int expired;        /* the timer, or -1 */
    SpValues timers;    /* their cells afterwards, and then whether an input may come at once */
} SpMove;

/* How a kind of machine makes its steps. */
typedef struct {
    void (*open)(void);    /* may be NULL */
    void (*start)(void);   /* calls sp_reach_state for each initial state */
    void (*expand)(void);  /* likewise for each step from the state at hand */
    void (*recover)(void); /* after a step has been left */
    /* Adds the commands for moves, of which the first is the start. It may be NULL. */
    void (*write_moves)(SpText *text, const SpMove *moves, size_t count);
} SpMover;

enum { SP_MOST_EXPLORED_PARAMETERS = 64 };

typedef struct {
    const SpProgram *program;
    void (*localize)(SpProgram *program); /* points a copy at the thread's own arrays; or NULL */
    const SpMover *mover;
    SpCode *expand, *check; /* of a world; the latter has its global assertions, or is NULL */
    /* By step, NULL or for each parameter NULL or what gives, for the arguments before it, the set
     * of values to try. */
    SpCode *const *const *candidates;
    /* Each is NULL unless it is needed. `extra` is a chart's zone, or the size of a world. */
    const SpInterning *interning;
    const SpWhole *tables, *heap, *extra;
    const int *timers; /* their locations */
    size_t timer_count;
    const int *scratch; /* the locations that are no part of the state */
    size_t scratch_count;
    const SpGoal *goals;
    size_t goal_count;
    bool orders_objects; /* a result may depend on which of two objects was made first */
    const SpSite *site;  /* of the main unit */
} SpExploration;

SP_EXTERN const SpMover sp_call_mover;
SP_EXTERN const SpMover sp_event_mover;
SP_EXTERN const SpMover sp_driving_mover;
SP_EXTERN const SpMover sp_world_mover;
SP_EXTERN const SpInterning sp_interning;
SP_EXTERN const SpWhole sp_whole_supply;
SP_EXTERN const SpWhole sp_whole_table;
SP_EXTERN const SpWhole sp_whole_heap;
SP_EXTERN const SpWhole sp_whole_zone;
SP_EXTERN const SpObjectHooks sp_explored_world_hooks;

typedef struct {
    bool is_traced;  /* then each step is noted before it is made */
    bool *is_marked; /* by goal */
} SpAttention;

SP_EXTERN SP_LOCAL SpAttention sp_attention;

SP_API SP_COLD void sp_note_goal(int64_t goal);
SP_API SP_COLD void sp_note_call(const SpStep *step, const SpValue *arguments);

SP_INLINE void sp_mark(int64_t goal) {
    if (SP_UNLIKELY(!sp_attention.is_marked[goal]))
        sp_note_goal(goal);
}

SP_INLINE bool sp_is_traced(void) {
    return SP_UNLIKELY(sp_attention.is_traced);
}

/* The first value is the index of the action. */
SP_INLINE void sp_note_action(size_t count, const SpValue *values) {
    (void)count;
    sp_note_call(&sp_machine.program->steps[values[0].as.integer], values + 1);
}

/* Takes the state that a step has led to, and takes the step back. The second is for a world
 * with an infinite supply, and sp_reach_by_columns for any other world. */
SP_API void sp_reach_state(void);
SP_API void sp_reach_by_supply(void);

/* The value of an extern function that none was given. The first value is its location. The result
 * is borrowed. */
SP_API SpValue sp_guess(size_t count, const SpValue *values);

/* The bound, or if that is infinite, that end of the integers to try. */
SP_API int64_t sp_explored_end(int64_t bound, bool is_upper);

/* Its arguments are those that specc passes: see explore.c. */
SP_API SP_NORETURN void sp_explore(const SpExploration *exploration, int argc, char **argv);

#endif
