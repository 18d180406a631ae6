/* Finds the calls of steps that are enabled. The arguments that are tried for a step are numbered:
 * all values of a finite type, and a sample of any other. */
#ifndef SP_SCHEDULE_H
#define SP_SCHEDULE_H

#include "runtime/program.h"

typedef struct {
    uint64_t random;
    int64_t low, high;    /* the integers to try where a type has no end */
    const SpStep *trying; /* while its domain is evaluated, which may fail */
} SpScheduler;

/* No search tries more argument lists for one step. */
enum { SP_MOST_TRIES = 1 << 24 };

/* How many argument lists there are to try; a huge number is cut to 2^62. */
SP_API uint64_t sp_call_count(const SpScheduler *scheduler, const SpStep *step);

/* Puts argument list `number` in `arguments`, and returns whether that call is enabled. */
SP_API bool sp_try_call(SpScheduler *scheduler, const SpStep *step, uint64_t number,
                        SpValues *arguments);

/* Draws an enabled call, or returns NULL. `*exhaustive` says whether every call was tried then. */
SP_API const SpStep *sp_draw_call(SpScheduler *scheduler, SpValues *arguments, bool *exhaustive);

#endif
