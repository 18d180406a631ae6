/* The command line of a generated program. */
#include "runtime/heap.h"
#include "runtime/session.h"
#include "runtime/state.h"
#include "runtime/system.h"

#include <errno.h>
#include <stdlib.h>

typedef struct {
    const char *program_name;
    char **rest; /* the arguments not yet read */
    bool has_steps, quiet;
    uint64_t steps;
} SpCommandLine;

static SP_NORETURN void sp_usage_error(const SpCommandLine *line, const char *problem,
                                       const char *argument) {
    fprintf(stderr, "%s: error: %s '%s'; try --help\n", line->program_name, problem, argument);
    exit(SP_EXIT_USAGE);
}

/* If the next argument is `name VALUE` or `name=VALUE`, passes it and returns the value. */
static const char *sp_option_value(SpCommandLine *line, const char *name) {
    const char *argument = *line->rest;
    size_t length = strlen(name);
    if (strncmp(argument, name, length) != 0)
        return NULL;
    if (argument[length] == '=')
        return argument + length + 1;
    if (argument[length] != '\0')
        return NULL;
    if (line->rest[1] == NULL)
        sp_usage_error(line, "a value must follow", name);
    return *++line->rest;
}

static uint64_t sp_option_count(const SpCommandLine *line, const char *text) {
    char *end = NULL;
    errno = 0;
    uint64_t count = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end != '\0' || errno != 0)
        sp_usage_error(line, "expected a number from 0 up, not", text);
    return count;
}

static void sp_option_range(const SpCommandLine *line, const char *text, SpScheduler *scheduler) {
    char *dots = NULL, *end = NULL;
    errno = 0;
    scheduler->low = strtoll(text, &dots, 10);
    bool well_formed = dots != text && strncmp(dots, "..", 2) == 0;
    if (well_formed)
        scheduler->high = strtoll(dots + 2, &end, 10);
    if (!well_formed || end == dots + 2 || *end != '\0' || errno != 0 ||
        scheduler->low > scheduler->high)
        sp_usage_error(line, "expected a range such as -8..8, not", text);
}

static SP_NORETURN void sp_print_usage(const SpCommandLine *line, const SpProgram *program) {
    printf("usage: %s [OPTION]... < COMMANDS\n"
           "Runs the machine %s. The command :help lists its commands.\n\n"
           "  --steps N          read no commands: make N random steps, then print the state\n"
           "  --quiet            leave that state out\n"
           "  --seed S           seed the random choices\n"
           "  --int-range A..B   the integers to draw for a parameter without bounds\n"
           "  --trace            print each step as a command, with what it changed\n"
           "  --json             print JSON Lines\n",
           line->program_name, program->name);
    if (program->reactive != NULL)
        puts("  NAME=VALUE         give an extern function a value before the start");
    if (program->world != NULL)
        puts("  NAME=VALUE         give a parameter of the creation a value");
    exit(SP_EXIT_OK);
}

static void sp_read_option(SpCommandLine *line, SpSession *session) {
    const char *argument = *line->rest, *value = NULL;
    if (strcmp(argument, "--trace") == 0) {
        session->trace = true;
    } else if (strcmp(argument, "--json") == 0) {
        session->json = true;
    } else if (strcmp(argument, "--quiet") == 0) {
        line->quiet = true;
    } else if (strcmp(argument, "--help") == 0) {
        sp_print_usage(line, session->program);
    } else if ((value = sp_option_value(line, "--steps")) != NULL) {
        line->steps = sp_option_count(line, value);
        line->has_steps = true;
    } else if ((value = sp_option_value(line, "--seed")) != NULL) {
        session->seed = sp_option_count(line, value);
    } else if ((value = sp_option_value(line, "--int-range")) != NULL) {
        sp_option_range(line, value, &session->scheduler);
    } else if ((session->program->reactive != NULL || session->program->world != NULL) &&
               *argument != '-' && strchr(argument, '=') != NULL) {
        /* They are gathered at the front of argv, over what has been read. */
        session->settings[session->setting_count++] = argument;
    } else {
        sp_usage_error(line, "unknown argument", argument);
    }
}

static void sp_run_script(SpSession *session) {
    for (size_t i = 0; i < session->program->script_count; i++) {
        const SpStep *step = &session->program->script[i];
        session->reader = (SpReader){"<-e>", step->run == NULL ? step->name : NULL, (uint32_t)i + 1,
                                     0, session->reader.values};
        if (step->run != NULL)
            sp_perform(session, step, step->name);
        else
            sp_obey(session);
    }
}

/* Under --trace the state is printed as comments, so that the output still replays. */
static void sp_print_final_state(SpSession *session) {
    sp_flush_output(session);
    session->program->driver->print_state(session);
    const char *line = sp_text_string(&session->output);
    for (const char *end; (end = strchr(line, '\n')) != NULL; line = end + 1) {
        fputs(session->trace ? "-- " : "", stdout);
        fwrite(line, 1, (size_t)(end - line) + 1, stdout);
    }
    sp_text_cut(&session->output, 0);
}

static void sp_run(void *command_line) {
    const SpCommandLine *line = command_line;
    SpSession *session = sp_session;
    const SpDriver *driver = session->program->driver;
    session->hushed = line->has_steps;
    if (sp_attempt(session, sp_session_start) != SP_EXIT_OK)
        return;
    if (session->json && driver->begin == NULL)
        sp_attempt(session, driver->print_state);
    if (session->program->script != NULL) {
        sp_attempt(session, sp_run_script);
    } else if (line->has_steps) {
        sp_run_steps(session, line->steps);
        if (!line->quiet && !session->json)
            sp_print_final_state(session);
        sp_flush_output(session);
    } else {
        sp_read_commands(session);
    }
}

static void sp_session_close(SpSession *session) {
    sp_machine_close();
    if (session->program->driver->end != NULL)
        session->program->driver->end();
    sp_values_free(&session->reader.values);
    sp_history_clear(&session->history);
    sp_text_free(&session->output);
    sp_text_free(&session->call);
    /* The heap's blocks would hide a leaked object from the sanitizer. */
    if (sp_heap_close() > 0 && SP_SANITIZED) {
        fputs("internal error: objects were leaked\n", stderr);
        abort();
    }
}

int sp_main(const SpProgram *program, int argc, char **argv) {
    SpSession session = {.program = program, .seed = 1, .scheduler = {.low = -8, .high = 8}};
    SpCommandLine line = {argc > 0 ? argv[0] : program->name, argv + (argc > 0), false, false, 0};
    session.reader.file = "<stdin>";
    session.settings = (const char **)line.rest;
    for (; *line.rest != NULL; line.rest++)
        sp_read_option(&line, &session);
    if (line.has_steps && program->script != NULL)
        sp_usage_error(&line, "a program compiled with -e does not take", "--steps");
    session.scheduler.random = ~session.seed;
    sp_session = &session;
    sp_stack_prepare();
    if (program->run_deep != NULL)
        program->run_deep(sp_run, &line);
    else
        sp_run(&line);
    sp_session_close(&session);
    sp_session = NULL;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "%s: error: cannot write the output\n", line.program_name);
        return session.status > SP_EXIT_USAGE ? session.status : SP_EXIT_USAGE;
    }
    return session.status;
}
