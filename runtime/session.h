/* One run of a generated program: making steps, and printing them as its options ask. */
#ifndef SP_SESSION_H
#define SP_SESSION_H

#include "runtime/history.h"
#include "runtime/reader.h"
#include "runtime/schedule.h"

typedef struct {
    const SpProgram *program;
    uint64_t seed;
    bool trace, json;
    bool silent;        /* while steps are replayed */
    bool keeps_history; /* only a run that reads commands can be asked to undo */
    bool flushes;       /* another program may be waiting for each answer */
    bool stepped;       /* a step has been made since the start */
    bool quit;
    int status; /* the highest so far */
    SpScheduler scheduler;
    SpReader reader; /* its values are the arguments of the step at hand */
    const SpStep *step;
    SpHistory history;
    SpText output, call;
} SpSession;

typedef void SpSessionAction(SpSession *session);

/* Runs `action`, and if it fails, takes back the step that was under way. Returns its status. */
SP_API int sp_attempt(SpSession *session, SpSessionAction *action);

/* Puts the machine in its starting state. */
SP_API void sp_session_start(SpSession *session);

/* Makes `step` with the reader's values as its arguments. `command` is its text, if known. */
SP_API void sp_perform(SpSession *session, const SpStep *step, const char *command);

/* Makes up to `count` random steps, and prints how many. */
SP_API void sp_run_steps(SpSession *session, uint64_t count);

SP_API void sp_print_state(SpSession *session);

/* Writes `session->output` and empties it. */
SP_API void sp_flush_output(SpSession *session);

/* Reads and obeys commands until the input ends. */
SP_API void sp_read_commands(SpSession *session);

#endif
