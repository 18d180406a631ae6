/* A machine whose steps are calls, each of which may have a result. */
#include "runtime/session.h"

#include "runtime/print.h"
#include "runtime/report.h"

void sp_print_called_state(SpSession *session) {
    if (session->json) {
        sp_text_put(&session->output, "{\"step\": null, \"vars\": ");
        sp_report_json_state(&session->output);
        sp_text_put(&session->output, "}\n");
        return;
    }
    sp_print_variables(session);
}

static void sp_add_step_effects(SpSession *session, SpText *text) {
    if (session->program->driver->add_effects != NULL && session->step->role != SP_QUERY)
        session->program->driver->add_effects(session, text);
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
    sp_add_step_effects(session, output);
    sp_text_put(output, "}\n");
}

static void sp_print_traced_step(SpSession *session, SpValue result) {
    const SpStep *step = session->step;
    SpText *output = &session->output, changes = {0};
    if (step->role != SP_QUERY)
        sp_report_changes(&changes);
    sp_add_step_effects(session, &changes);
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
    } else {
        sp_add_step_effects(session, &session->output);
        if (was_asked_for && session->step->result != NULL) {
            sp_print(&session->output, result, session->step->result, SP_WRITTEN);
            sp_text_put(&session->output, "\n");
        }
    }
    sp_flush_output(session);
}

void sp_perform(SpSession *session, const SpStep *step, const char *command) {
    session->step = step;
    if (step->role != SP_QUERY)
        sp_step_begin();
    SpValue result = step->run(sp_machine.state, session->reader.values.items);
    if (session->program->objects != NULL && session->program->objects->pin != NULL &&
        step->role != SP_QUERY && session->keeps_history)
        session->program->objects->pin(result);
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

void sp_command_call(SpSession *session) {
    const SpStep *step = sp_read_step(session);
    sp_expect_end(&session->reader);
    sp_perform(session, step, session->reader.line);
}

bool sp_random_call(SpSession *session) {
    const SpStep *step = sp_draw(session);
    if (step != NULL)
        sp_perform(session, step, NULL);
    return step != NULL;
}

SP_DATA const SpDriver sp_call_driver = {
    .obey = sp_command_call,
    .random_step = sp_random_call,
    .print_state = sp_print_called_state,
};

SP_DATA const SpDriver sp_choosing_driver = {
    .obey = sp_command_call,
    .random_step = sp_random_call,
    .print_state = sp_print_called_state,
    .commands = sp_choice_commands,
};
