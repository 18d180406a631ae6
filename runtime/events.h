/* A machine whose steps are reactions to events from a queue. */
#ifndef SP_EVENTS_H
#define SP_EVENTS_H

#include "runtime/session.h"

typedef struct {
    const char *label, *path;
    bool is_leaf;
} SpState;

typedef SpValue SpService(void *state, const SpValue *arguments);

/* An event's code is the index of its step, and the program's last step is its start. */
struct SpReactive {
    const SpState *states;
    size_t state_count;
    SpService *is_active; /* takes the index of a state */
    /* NULL without timers. The milliseconds to the next expiry, or -1; letting no more than those
     * pass; and stopping the first timer that is due, which gives its code. */
    SpService *deadline, *elapse, *expire;
    size_t queue_size; /* for each event that comes from outside */
};

SP_EXTERN const SpDriver sp_event_driver;

/* These borrow the arguments. */
SP_API void sp_post(int64_t event, const SpValue *arguments, const SpSite *site);
SP_API void sp_output(const char *name, size_t arity, const SpValue *arguments,
                      const SpType *const *types);

/* For a machine whose steps are calls, and send inputs to charts. */
SP_EXTERN const SpDriver sp_driving_driver;

/* The turn after `seen`. Fails with the site's message unless that was the chart's latest. */
SP_API int64_t sp_take_turn(int64_t chart, int64_t seen, const SpSite *site);

/* By chart, the latest turn. It is emptied between steps. */
SP_API SpValues *sp_turns_taken(void);

/* What follows is shared by events.c, event_commands.c and driven.c. */

/* The outputs of the step at hand, and the active leaves: a line each. */
SP_API SpText *sp_pending_outputs(void);
SP_API SpText sp_active_leaves(void);

/* Gives extern functions the values that the program's arguments name, or that `:set` does. */
SP_API void sp_read_settings(SpSession *session);
SP_API void sp_command_set(SpSession *session);
SP_API bool sp_show_state(SpSession *session, SpWord name, SpSpelling *spelling);

/* Queues an event from outside, and takes over its arguments from the reader. */
SP_API void sp_enqueue(SpSession *session, const SpStep *event);

/* Runs the queue empty. */
SP_API void sp_drain(SpSession *session);

/* Takes an event and all that it feeds back as one step, of which nothing is printed. */
SP_API void sp_react_at_once(SpSession *session, const SpStep *event, const SpValue *arguments);

/* Notes the command that the next steps belong to, for the trace and the history. */
SP_API void sp_announce(SpSession *session, const char *command, bool has_effect);

/* Ends that command, and drops what it has left in the queue. */
SP_API void sp_conclude(SpSession *session);

SP_API bool sp_state_is_active(size_t index);
SP_API void sp_print_configuration(SpSession *session);

#endif
