/* One run of a generated program: making steps, and printing them as its options ask. */
#ifndef SP_SESSION_H
#define SP_SESSION_H

#include "runtime/encoding.h"
#include "runtime/history.h"
#include "runtime/print.h"
#include "runtime/reader.h"
#include "runtime/schedule.h"

typedef struct {
    const SpProgram *program;
    uint64_t seed;
    bool trace, json;
    bool silent;        /* while steps are replayed */
    bool hushed;        /* outputs are not printed */
    bool keeps_history; /* only a run that reads commands can be asked to undo */
    bool flushes;       /* another program may be waiting for each answer */
    bool stepped;       /* a step has been made since the start */
    bool has_written;   /* since the last flush */
    bool line_is_open;  /* the specification has printed a part of a line */
    bool quit;
    SpEncoding encoding;               /* of the input */
    int last_byte;                     /* that ended the latest line of input */
    uint64_t steps_made, steps_wanted; /* by the random run at hand */
    int status;                        /* the highest so far */
    SpScheduler scheduler;
    SpReader reader; /* its values are the arguments of the step at hand */
    const SpStep *step;
    SpHistory history;
    SpText output, call;
    const char **settings; /* the arguments NAME=VALUE */
    size_t setting_count;
} SpSession;

SP_EXTERN SP_LOCAL SpSession *sp_session;

typedef void SpSessionAction(SpSession *session);

typedef struct {
    const char *name, *argument, *purpose;
    SpSessionAction *action;
    bool prints_json; /* under --json; the lines of any other are wrapped */
} SpCommand;

/* What differs between kinds of machine. */
struct SpDriver {
    SpSessionAction *obey;                   /* a line that has no colon in front */
    bool (*random_step)(SpSession *session); /* returns whether there was one to make */
    SpSessionAction *print_state;
    /* The rest may be NULL. */
    SpSessionAction *begin;    /* once the locations have their start values */
    SpSessionAction *conclude; /* after each attempt */
    bool (*show)(SpSession *session, SpWord name, SpSpelling *spelling); /* what is no location */
    SpSessionAction *list_enabled;     /* likewise for what is no step; in a world, for all */
    SpSessionAction *describe_failure; /* in place of the note that names the step */
    void (*end)(void);
    /* For calls: adds what a step has done besides changing locations, as the options ask. */
    void (*add_effects)(SpSession *session, SpText *text);
    const SpCommand *commands; /* up to one without a name */
};

SP_EXTERN const SpDriver sp_call_driver;

/* Its `obey` and its `random_step`. */
SP_API void sp_command_call(SpSession *session);
SP_API bool sp_random_call(SpSession *session);

/* The same driver, for a machine that has `choose`. */
SP_EXTERN const SpDriver sp_choosing_driver;
SP_EXTERN const SpCommand sp_choice_commands[2];

#define SP_CHOOSE_HELP "make the next choices take these candidates, counted from 1"
SP_API void sp_command_choose(SpSession *session);

/* Runs `action`, and if it fails, takes back the step that was under way. Returns its status. */
SP_API int sp_attempt(SpSession *session, SpSessionAction *action);

/* Puts the machine in its starting state. */
SP_API void sp_session_start(SpSession *session);

/* Makes `step` with the reader's values as its arguments. `command` is its text, if known. */
SP_API void sp_perform(SpSession *session, const SpStep *step, const char *command);

/* Makes up to `count` random steps, and prints how many. */
SP_API void sp_run_steps(SpSession *session, uint64_t count);

/* Draws an enabled call and leaves its arguments in the reader, or returns NULL. */
SP_API const SpStep *sp_draw(SpSession *session);

/* Notes a command that has changed the state, so that it can be replayed. */
SP_API void sp_note_step(SpSession *session, const char *command);

/* The step at hand as a command. */
SP_API const char *sp_call_text(SpSession *session, SpStyle style);

SP_API void sp_print_step_call(SpText *text, const SpStep *step, const SpValue *arguments,
                               SpStyle style);

SP_API void sp_print_variables(SpSession *session);

/* Those, or under --json the object for a state that no step has led to. */
SP_API void sp_print_called_state(SpSession *session);

/* Reads a line of standard input into `line`, and makes it the reader's. Returns false at the end.
 * Unless `prompt` is NULL, it shows that and `ending` first. */
SP_API bool sp_next_line(SpSession *session, SpText *line, const char *prompt, const char *ending);

/* If there is one, it shows the prompts and reads what is typed at them. */
typedef bool SpLineEditor(SpSession *session, SpText *line, const char *prompt, const char *ending);
SP_EXTERN SpLineEditor *sp_line_editor;

/* Makes it the one of `specc run`. */
SP_API void sp_use_editor(void);

/* Reads a step's name, and its arguments into the reader. */
SP_API const SpStep *sp_read_step(SpSession *session);

/* The index of the location that `name` stands for, or -1. It offers the others to `spelling`. */
SP_API int sp_find_location(SpSession *session, SpWord name, SpSpelling *spelling);

SP_API SP_NORETURN void sp_reject_command(const SpSession *session, SpWord name);

/* The command at that position, counting the driver's first, or NULL. */
SP_API const SpCommand *sp_command_at(const SpSession *session, size_t index);

/* Obeys the reader's line. */
SP_API void sp_obey(SpSession *session);

/* Ends a line that the specification has left open. */
SP_API void sp_end_line(SpSession *session);

/* Writes `session->output` and empties it. */
SP_API void sp_flush_output(SpSession *session);

/* Reads and obeys commands until the input ends. */
SP_API void sp_read_commands(SpSession *session);

#endif
