#include "runtime/session.h"

#include "runtime/print.h"
#include "runtime/report.h"
#include "runtime/system.h"
#include "runtime/updates.h"

void sp_flush_output(SpSession *session) {
    if (session->output.length > 0 && !session->silent) {
        fwrite(session->output.data, 1, session->output.length, stdout);
        if (session->flushes)
            fflush(stdout);
    }
    sp_text_cut(&session->output, 0);
}

/* The step at hand as a command. */
static const char *sp_call_text(SpSession *session, SpStyle style) {
    const SpStep *step = session->step;
    sp_text_cut(&session->call, 0);
    sp_print_call(&session->call, step->name, step->arity, session->reader.values.items,
                  step->parameters, style);
    return session->call.data;
}

/* What has been read of the line, without the white space around it. */
static SpWord sp_command_word(const SpReader *reader) {
    SpWord word = {reader->line + strspn(reader->line, " \t"), 0};
    word.length = reader->at - (size_t)(word.text - reader->line);
    while (word.length > 0 && strchr(" \t", word.text[word.length - 1]) != NULL)
        word.length--;
    return word;
}

static void sp_name_failed_step(SpSession *session) {
    const SpStep *step = session->step;
    const char *call = sp_call_text(session, SP_BRIEF);
    SpSite site = {"<-e>", 1, 1, step->name, 0, (uint32_t)strlen(step->name), NULL};
    if (session->reader.line != NULL) {
        site = sp_reader_site(&session->reader, sp_command_word(&session->reader));
    } else if (session->program->is_script) {
        site.line += (uint32_t)(step - session->program->steps);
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
    sp_name_failed_step(session);
    sp_updates_abandon();
    if (session->step->role != SP_QUERY)
        sp_step_roll_back();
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
    if (session->scheduler.trying != NULL) {
        session->step = session->scheduler.trying;
        session->scheduler.trying = NULL;
        sp_step_begin();
    }
    if (session->step != NULL)
        sp_abandon_step(session);
    if (status != SP_EXIT_OK && session->json) {
        sp_text_put(&session->output, "{\"error\": ");
        sp_print_json_string(&session->output, sp_last_error());
        sp_text_format(&session->output, ", \"status\": %d}\n", status);
    }
    sp_flush_output(session);
    sp_values_cut(&session->reader.values, 0);
    session->status = status > session->status ? status : session->status;
    return status;
}

void sp_session_start(SpSession *session) {
    sp_machine_open(session->program, session->seed);
    session->stepped = false;
    session->program->start(sp_machine.state);
}

void sp_print_state(SpSession *session) {
    if (session->json) {
        sp_text_put(&session->output, "{\"step\": null, \"vars\": ");
        sp_report_json_state(&session->output);
        sp_text_put(&session->output, "}\n");
        return;
    }
    for (int i = 0; i < (int)session->program->location_count; i++)
        sp_report_location(&session->output, i);
}

static void sp_print_json_step(SpSession *session, SpValue result) {
    const SpStep *step = session->step;
    SpText *output = &session->output;
    sp_text_put(output, step->role == SP_QUERY ? "{\"query\": " : "{\"step\": ");
    sp_print_json_string(output, sp_call_text(session, SP_WRITTEN));
    if (step->result != NULL) {
        sp_text_put(output, ", \"result\": ");
        sp_print(output, result, step->result, SP_JSON);
    }
    if (step->role != SP_QUERY) {
        sp_text_put(output, ", \"vars\": ");
        sp_report_json_state(output);
    }
    sp_text_put(output, "}\n");
}

static void sp_print_traced_step(SpSession *session, SpValue result) {
    const SpStep *step = session->step;
    SpText *output = &session->output, changes = {0};
    if (step->role != SP_QUERY)
        sp_report_changes(&changes);
    sp_text_put(output, sp_call_text(session, SP_WRITTEN));
    if (step->result != NULL) {
        sp_text_put(output, "  -- result ");
        sp_print(output, result, step->result, SP_WRITTEN);
    }
    if (changes.length > 0)
        sp_text_format(output, "%s%s", step->result != NULL ? "; " : "  -- ", changes.data);
    sp_text_put(output, "\n");
    sp_text_free(&changes);
}

static void sp_print_step(SpSession *session, SpValue result, bool was_asked_for) {
    if (session->json) {
        sp_print_json_step(session, result);
    } else if (session->trace) {
        sp_print_traced_step(session, result);
    } else if (was_asked_for && session->step->result != NULL) {
        sp_print(&session->output, result, session->step->result, SP_WRITTEN);
        sp_text_put(&session->output, "\n");
    }
    sp_flush_output(session);
}

void sp_perform(SpSession *session, const SpStep *step, const char *command) {
    session->step = step;
    if (step->role != SP_QUERY)
        sp_step_begin();
    SpValue result = step->run(sp_machine.state, session->reader.values.items);
    if (!session->silent)
        sp_print_step(session, result, command != NULL);
    if (step->role != SP_QUERY) {
        sp_step_commit();
        session->stepped = true;
        if (session->keeps_history)
            sp_history_add(&session->history,
                           command != NULL ? command : sp_call_text(session, SP_WRITTEN));
    }
    session->step = NULL;
    sp_release_value(result);
    sp_values_cut(&session->reader.values, 0);
    sp_machine_tidy();
}

static void sp_initialize(SpSession *session) {
    for (size_t i = 0; i < session->program->step_count && !session->stepped; i++)
        if (session->program->steps[i].role == SP_INITIALIZE)
            sp_perform(session, &session->program->steps[i], NULL);
}

static void sp_random_step(SpSession *session) {
    bool exhaustive = true;
    const SpStep *step = sp_draw_call(&session->scheduler, &session->reader.values, &exhaustive);
    if (step != NULL)
        sp_perform(session, step, NULL);
    else if (!exhaustive)
        fputs("note: no enabled step was found, but there were too many calls to try all\n",
              stderr);
    session->quit = step == NULL;
}

void sp_run_steps(SpSession *session, uint64_t count) {
    uint64_t made = 0;
    if (sp_attempt(session, sp_initialize) == SP_EXIT_OK)
        while (made < count && sp_attempt(session, sp_random_step) == SP_EXIT_OK && !session->quit)
            made++;
    session->quit = false;
    sp_text_format(&session->output,
                   session->json    ? "{\"steps\": %llu}\n"
                   : session->trace ? "-- steps: %llu\n"
                                    : "steps: %llu\n",
                   (unsigned long long)made);
}
