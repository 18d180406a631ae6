/* A machine whose steps are calls, and which drives statecharts. Their outputs wait for the end of
 * the call. The program's last step starts the charts, and the one before lets time pass. */
#include "runtime/events.h"

#include "runtime/report.h"

/* By chart: the latest that it has given since a failure, if any. */
static SP_LOCAL SpValues sp_latest_turns;
static SpText sp_traced_leaves;

SpValues *sp_turns_taken(void) {
    return &sp_latest_turns;
}

int64_t sp_take_turn(int64_t chart, int64_t seen, const SpSite *site) {
    while (sp_latest_turns.count <= (size_t)chart)
        sp_values_push(&sp_latest_turns, sp_undefined());
    SpValue *latest = &sp_latest_turns.items[chart];
    if (latest->tag != SP_UNDEFINED && latest->as.integer != seen)
        sp_fail(site, site->message);
    *latest = sp_int(seen + 1);
    return seen + 1;
}

static void sp_add_json_effects(SpText *text, SpText *leaves) {
    sp_text_put(text, ", \"outputs\": [");
    sp_print_lines(text, sp_pending_outputs(), true);
    sp_text_put(text, "], \"state\": [");
    sp_print_lines(text, leaves, true);
    sp_text_put(text, "]");
}

static void sp_add_traced_effects(SpText *text, SpText *leaves) {
    if (strcmp(sp_text_string(leaves), sp_text_string(&sp_traced_leaves)) != 0) {
        sp_text_put(text, text->length > 0 ? "; -> " : "-> ");
        sp_print_lines(text, leaves, false);
    }
    if (sp_pending_outputs()->length > 0) {
        sp_text_put(text, text->length > 0 ? "; emits " : "emits ");
        sp_print_lines(text, sp_pending_outputs(), false);
    }
}

static void sp_note_leaves(SpSession *session) {
    if (!session->trace)
        return;
    sp_text_free(&sp_traced_leaves);
    sp_traced_leaves = sp_active_leaves();
}

static void sp_add_effects(SpSession *session, SpText *text) {
    SpText *outputs = sp_pending_outputs();
    if (session->json || session->trace) {
        SpText leaves = sp_active_leaves();
        (session->json ? sp_add_json_effects : sp_add_traced_effects)(text, &leaves);
        sp_text_free(&leaves);
    } else if (!session->hushed && outputs->length > 0) {
        sp_text_add(text, outputs->data, outputs->length);
    }
    sp_text_cut(outputs, 0);
    sp_note_leaves(session);
}

static void sp_print_driven_state(SpSession *session) {
    if (!session->json) {
        sp_print_configuration(session);
        return;
    }
    sp_text_put(&session->output, "{\"step\": null, \"vars\": ");
    sp_report_json_state(&session->output);
    sp_add_effects(session, &session->output);
    sp_text_put(&session->output, "}\n");
}

static void sp_print_start_effects(SpSession *session) {
    SpText effects = {0};
    sp_text_cut(&sp_traced_leaves, 0);
    sp_add_effects(session, &effects);
    sp_text_format(&session->output, session->trace ? "-- start: %s\n" : "%s",
                   sp_text_string(&effects));
    sp_text_free(&effects);
}

static void sp_begin_driving(SpSession *session) {
    sp_values_cut(&sp_latest_turns, 0);
    sp_read_settings(session);
    session->step = &session->program->steps[session->program->step_count - 1];
    sp_step_begin();
    session->step->run(sp_machine.state, NULL);
    sp_step_commit();
    session->step = NULL;
    (session->json ? sp_print_driven_state : sp_print_start_effects)(session);
}

static void sp_conclude_driving(SpSession *session) {
    sp_values_cut(&sp_latest_turns, 0);
    sp_note_leaves(session);
    sp_conclude(session);
}

/* A trace has the command with its argument in parentheses, like any other step. */
static void sp_command_pass_time(SpSession *session) {
    const SpStep *step = &session->program->steps[session->program->step_count - 2];
    SpReader *reader = &session->reader;
    if (*sp_peek_word(reader).text == '(')
        sp_read_arguments(reader, sp_command_word(reader), 1, step->parameters);
    else
        sp_values_push(&reader->values, sp_int(sp_read_count(reader)));
    sp_expect_end(reader);
    sp_perform(session, step, reader->line);
}

static const SpCommand sp_driving_commands[] = {
    {":wait", "MS", "let that many milliseconds pass for the statecharts", sp_command_pass_time,
     true},
    {":set", "NAME", "give an extern function a value: NAME = VALUE, or NAME(ARGS) = VALUE",
     sp_command_set, false},
    {":choose", "N..", SP_CHOOSE_HELP, sp_command_choose, false},
    {NULL, NULL, NULL, NULL, false},
};

SP_DATA const SpDriver sp_driving_driver = {
    .begin = sp_begin_driving,
    .obey = sp_command_call,
    .conclude = sp_conclude_driving,
    .random_step = sp_random_call,
    .print_state = sp_print_driven_state,
    .show = sp_show_state,
    .add_effects = sp_add_effects,
    .commands = sp_driving_commands,
};
