#include "runtime/session.h"

#include "runtime/print.h"
#include "runtime/report.h"
#include "runtime/system.h"
#include "runtime/updates.h"

SP_DATA SP_LOCAL SpSession *sp_session;

void sp_end_line(SpSession *session) {
    if (session->line_is_open)
        putchar('\n');
    session->line_is_open = false;
}

void sp_flush_output(SpSession *session) {
    if (session->output.length > 0 && !session->silent) {
        sp_end_line(session);
        fwrite(session->output.data, 1, session->output.length, stdout);
        session->has_written = true;
    }
    if (session->has_written && session->flushes)
        fflush(stdout);
    session->has_written = false;
    sp_text_cut(&session->output, 0);
}

void sp_print_step_call(SpText *text, const SpStep *step, const SpValue *arguments, SpStyle style) {
    if (step->names == NULL) {
        sp_print_call(text, step->name, step->arity, arguments, step->parameters, style);
        return;
    }
    sp_text_put(text, step->name);
    for (size_t i = 0; i < step->arity; i++) {
        sp_text_format(text, "%s%s = ", i == 0 ? "(" : ", ", step->names[i]);
        sp_print(text, arguments[i], step->parameters[i], style);
    }
    sp_text_put(text, ")");
}

const char *sp_call_text(SpSession *session, SpStyle style) {
    sp_text_cut(&session->call, 0);
    sp_print_step_call(&session->call, session->step, session->reader.values.items, style);
    return session->call.data;
}

static void sp_name_failed_step(SpSession *session) {
    const SpStep *step = session->step;
    const char *call = sp_call_text(session, SP_BRIEF);
    SpSite site = {"<-e>", 1, 1, step->name, 0, (uint32_t)strlen(step->name), NULL};
    if (step->role == SP_INTERNAL && !session->stepped && session->reader.line == NULL) {
        fputs("note: at the start of the machine\n", stderr);
        return;
    }
    if (session->reader.line != NULL) {
        site = sp_reader_site(&session->reader, sp_command_word(&session->reader));
    } else if (session->program->script != NULL) {
        site.line = session->reader.line_number;
        if (strcmp(sp_last_error_file(), site.file) == 0)
            return;
    } else {
        fprintf(stderr, "note: in the step %s, with seed %llu\n", call,
                (unsigned long long)session->seed);
        return;
    }
    sp_diagnose(&site, "note", "in the %s %s", step->role == SP_QUERY ? "query" : "step", call);
}

static void sp_abandon_step(SpSession *session) {
    if (!session->silent && session->program->driver->describe_failure == NULL)
        sp_name_failed_step(session);
    sp_updates_abandon();
    if (session->step->role != SP_QUERY)
        sp_step_roll_back();
    if (session->program->objects != NULL)
        session->program->objects->abandon();
    session->step = NULL;
}

typedef struct {
    SpSession *session;
    SpSessionAction *action;
} SpAttempt;

static void sp_attempt_body(void *context) {
    const SpAttempt *attempt = context;
    attempt->action(attempt->session);
}

int sp_attempt(SpSession *session, SpSessionAction *action) {
    SpAttempt attempt = {session, action};
    int status = sp_try(sp_attempt_body, &attempt);
    if (status != SP_EXIT_OK)
        sp_machine_recover();
    if (status == SP_EXIT_FAILED && session->program->driver->describe_failure != NULL)
        session->program->driver->describe_failure(session);
    if (session->scheduler.trying != NULL) {
        session->step = session->scheduler.trying;
        session->scheduler.trying = NULL;
        sp_step_begin();
    }
    if (session->step != NULL)
        sp_abandon_step(session);
    if (session->program->driver->conclude != NULL)
        session->program->driver->conclude(session);
    if (status != SP_EXIT_OK && session->json) {
        sp_text_put(&session->output, "{\"error\": ");
        sp_print_json_string(&session->output, sp_last_error());
        sp_text_format(&session->output, ", \"status\": %d}\n", status);
    }
    sp_flush_output(session);
    sp_values_cut(&session->reader.values, 0);
    if (status > session->status && !session->silent)
        session->status = status;
    return status;
}

void sp_session_start(SpSession *session) {
    sp_machine_open(session->program, session->seed);
    sp_machine.trails_all = session->trace;
    session->stepped = false;
    session->program->start(sp_machine.state);
    if (session->program->driver->begin != NULL)
        session->program->driver->begin(session);
}

void sp_note_step(SpSession *session, const char *command) {
    session->stepped = true;
    if (session->keeps_history)
        sp_history_add(&session->history, command);
}

void sp_print_variables(SpSession *session) {
    for (int i = 0; i < (int)session->program->location_count; i++)
        if (sp_is_listed(&session->program->locations[i]))
            sp_report_location(&session->output, i);
    if (session->program->objects != NULL)
        session->program->objects->report(&session->output, false);
}

const SpStep *sp_draw(SpSession *session) {
    bool exhaustive = true;
    const SpStep *step = sp_draw_call(&session->scheduler, &session->reader.values, &exhaustive);
    if (step == NULL && !exhaustive)
        fputs("note: no enabled step was found, but there were too many calls to try all\n",
              stderr);
    return step;
}

/* A driver that concludes each attempt gets one for each step. */
static void sp_random_steps(SpSession *session) {
    const SpDriver *driver = session->program->driver;
    do {
        session->quit = !driver->random_step(session);
        session->steps_made += !session->quit;
    } while (driver->conclude == NULL && !session->quit &&
             session->steps_made < session->steps_wanted);
}

static void sp_initialize(SpSession *session) {
    for (size_t i = 0; i < session->program->step_count && !session->stepped; i++)
        if (session->program->steps[i].role == SP_INITIALIZE)
            sp_perform(session, &session->program->steps[i], NULL);
}

void sp_run_steps(SpSession *session, uint64_t count) {
    session->steps_made = 0;
    session->steps_wanted = count;
    bool was_hushed = session->hushed;
    session->hushed = true;
    if (sp_attempt(session, sp_initialize) == SP_EXIT_OK)
        while (session->steps_made < count && sp_attempt(session, sp_random_steps) == SP_EXIT_OK &&
               !session->quit)
            continue;
    session->quit = false;
    session->hushed = was_hushed;
    sp_text_format(&session->output,
                   session->json    ? "{\"steps\": %llu}\n"
                   : session->trace ? "-- steps: %llu\n"
                                    : "steps: %llu\n",
                   (unsigned long long)session->steps_made);
}
