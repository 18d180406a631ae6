/* The queue of events, and the printing of each step. */
#include "runtime/events.h"

#include "runtime/print.h"
#include "runtime/report.h"

typedef struct {
    SpValues rows; /* a code, whether the event was fed back, and its arguments */
    size_t head;   /* the rows before it have been taken */
    size_t waiting, waiting_before_step, fed_back;
    size_t from_outside;
    uint64_t feedback_steps;
    const SpSite *latest_post;
    SpText outputs;    /* of the step at hand, a line each */
    SpText command;    /* while it is yet to be traced */
    SpText unrecorded; /* likewise for the history */
    SpText leaves_before;
} SpQueue;

static SP_LOCAL SpQueue sp_queue;

static void sp_push_event(int64_t event, bool fed_back, const SpValue *arguments) {
    sp_values_push(&sp_queue.rows, sp_int(event));
    sp_values_push(&sp_queue.rows, sp_bool(fed_back));
    for (size_t i = 0; i < sp_machine.program->steps[event].arity; i++)
        sp_values_push(&sp_queue.rows, sp_retain_value(arguments[i]));
    sp_queue.waiting++;
    *(fed_back ? &sp_queue.fed_back : &sp_queue.from_outside) += 1;
}

void sp_post(int64_t event, const SpValue *arguments, const SpSite *site) {
    const char *name = sp_machine.program->steps[event].name;
    size_t size = sp_machine.program->reactive->queue_size;
    if (sp_queue.fed_back >= size * sp_queue.from_outside)
        sp_fail(site, "the queue is full: '%s' finds %v events waiting", name,
                sp_int((int64_t)sp_queue.fed_back));
    sp_queue.latest_post = site;
    sp_push_event(event, true, arguments);
}

void sp_output(const char *name, size_t arity, const SpValue *arguments,
               const SpType *const *types) {
    sp_print_call(&sp_queue.outputs, name, arity, arguments, types, SP_WRITTEN);
    sp_text_put(&sp_queue.outputs, "\n");
}

SpText *sp_pending_outputs(void) {
    return &sp_queue.outputs;
}

void sp_enqueue(SpSession *session, const SpStep *event) {
    sp_push_event(event - session->program->steps, false, session->reader.values.items);
    sp_values_cut(&session->reader.values, 0);
}

/* Moves the first event's arguments to the reader. */
static const SpStep *sp_dequeue(SpSession *session) {
    SpValues *rows = &sp_queue.rows;
    const SpStep *step = &session->program->steps[rows->items[sp_queue.head].as.integer];
    if (sp_as_bool(rows->items[sp_queue.head + 1])) {
        if (++sp_queue.feedback_steps > (uint64_t)SP_MOST_FEEDBACK * sp_queue.from_outside)
            sp_fail(sp_queue.latest_post,
                    "the feedback does not end: '%s' is still queued after %v steps", step->name,
                    sp_int((int64_t)sp_queue.feedback_steps - 1));
        sp_queue.fed_back--;
    }
    sp_queue.head += 2;
    for (size_t i = 0; i < step->arity; i++) {
        sp_values_push(&session->reader.values, rows->items[sp_queue.head]);
        rows->items[sp_queue.head++] = sp_undefined();
    }
    if (2 * sp_queue.head >= rows->count) {
        rows->count -= sp_queue.head;
        memmove(rows->items, rows->items + sp_queue.head, rows->count * sizeof(SpValue));
        sp_queue.head = 0;
    }
    sp_queue.waiting_before_step = --sp_queue.waiting;
    return step;
}

bool sp_state_is_active(size_t index) {
    SpValue argument = sp_int((int64_t)index);
    return sp_as_bool(sp_machine.program->reactive->is_active(sp_machine.state, &argument));
}

SpText sp_active_leaves(void) {
    const SpReactive *reactive = sp_machine.program->reactive;
    SpText leaves = {0};
    for (size_t i = 0; i < reactive->state_count; i++)
        if (reactive->states[i].is_leaf && sp_state_is_active(i))
            sp_text_format(&leaves, "%s\n", reactive->states[i].label);
    return leaves;
}

static void sp_print_json_reaction(SpSession *session, const char *event) {
    SpText *output = &session->output, leaves = sp_active_leaves();
    sp_text_put(output, "{\"event\": ");
    if (event != NULL)
        sp_print_json_string(output, event);
    sp_text_put(output, event != NULL ? ", \"outputs\": [" : "null, \"outputs\": [");
    sp_print_lines(output, &sp_queue.outputs, true);
    sp_text_put(output, "], \"state\": [");
    sp_print_lines(output, &leaves, true);
    sp_text_put(output, "], \"vars\": ");
    sp_report_json_state(output);
    sp_text_put(output, "}\n");
    sp_text_free(&leaves);
}

void sp_print_configuration(SpSession *session) {
    if (session->json) {
        sp_print_json_reaction(session, NULL);
        return;
    }
    SpText leaves = sp_active_leaves();
    sp_text_put(&session->output, "state = ");
    sp_print_lines(&session->output, &leaves, false);
    sp_text_put(&session->output, "\n");
    sp_text_free(&leaves);
    sp_print_variables(session);
}

/* `event: -> states; changes; emits outputs`, after the command if this is its first step. */
static void sp_print_traced_reaction(SpSession *session, const char *event, const SpText *before) {
    SpText *output = &session->output, leaves = sp_active_leaves(), changes = {0};
    sp_report_changes(&changes);
    sp_text_format(output, "%s%s-- %s:", sp_text_string(&sp_queue.command),
                   sp_queue.command.length > 0 ? "  " : "", event != NULL ? event : "start");
    sp_text_cut(&sp_queue.command, 0);
    const char *separator = " ";
    if (event == NULL || strcmp(sp_text_string(&leaves), sp_text_string(before)) != 0) {
        sp_text_put(output, " -> ");
        sp_print_lines(output, &leaves, false);
        separator = "; ";
    }
    if (changes.length > 0) {
        sp_text_format(output, "%s%s", separator, changes.data);
        separator = "; ";
    }
    if (sp_queue.outputs.length > 0) {
        sp_text_format(output, "%semits ", separator);
        sp_print_lines(output, &sp_queue.outputs, false);
        separator = "; ";
    }
    sp_text_put(output, *separator == ' ' ? " no change\n" : "\n");
    sp_text_free(&leaves);
    sp_text_free(&changes);
}

static void sp_record_command(SpSession *session) {
    if (sp_queue.unrecorded.length > 0)
        sp_note_step(session, sp_queue.unrecorded.data);
    sp_text_cut(&sp_queue.unrecorded, 0);
}

static void sp_react(SpSession *session, const SpStep *step) {
    SpText *before = &sp_queue.leaves_before;
    bool traces = session->trace && !session->json && !session->silent;
    bool starts = step == &session->program->steps[session->program->step_count - 1];
    if (traces) {
        sp_text_free(before);
        *before = sp_active_leaves();
    }
    session->step = step;
    sp_step_begin();
    step->run(sp_machine.state, session->reader.values.items);
    if (traces)
        sp_print_traced_reaction(session, starts ? NULL : sp_call_text(session, SP_WRITTEN),
                                 before);
    else if (session->json && !session->silent)
        sp_print_json_reaction(session, starts ? NULL : sp_call_text(session, SP_WRITTEN));
    else if (!session->hushed)
        sp_text_add(&session->output, sp_queue.outputs.data, sp_queue.outputs.length);
    sp_step_commit();
    session->step = NULL;
    sp_queue.waiting_before_step = sp_queue.waiting;
    sp_record_command(session);
    sp_text_cut(&sp_queue.outputs, 0);
    sp_values_cut(&session->reader.values, 0);
    sp_flush_output(session);
}

void sp_drain(SpSession *session) {
    while (sp_queue.waiting > 0)
        sp_react(session, sp_dequeue(session));
    sp_queue.from_outside = 0;
    sp_queue.feedback_steps = 0;
}

void sp_react_at_once(SpSession *session, const SpStep *event, const SpValue *arguments) {
    sp_queue.from_outside = 1;
    event->run(sp_machine.state, arguments);
    while (sp_queue.waiting > 0) {
        const SpStep *step = sp_dequeue(session);
        step->run(sp_machine.state, session->reader.values.items);
        sp_values_cut(&session->reader.values, 0);
    }
    sp_queue.feedback_steps = 0;
}

void sp_announce(SpSession *session, const char *command, bool has_effect) {
    sp_text_put(&sp_queue.unrecorded, command);
    if (session->trace && !session->json)
        sp_text_put(&sp_queue.command, command);
    if (has_effect)
        sp_record_command(session);
}

void sp_conclude(SpSession *session) {
    size_t dropped = sp_queue.waiting_before_step;
    if (dropped > 0 && !session->silent)
        fprintf(stderr, "note: the %lu event%s still in the queue %s dropped\n",
                (unsigned long)dropped, dropped == 1 ? "" : "s", dropped == 1 ? "is" : "are");
    if (sp_queue.command.length > 0)
        sp_text_format(&session->output, "%s\n", sp_queue.command.data);
    sp_values_cut(&sp_queue.rows, 0);
    sp_text_cut(&sp_queue.outputs, 0);
    sp_text_cut(&sp_queue.command, 0);
    sp_text_cut(&sp_queue.unrecorded, 0);
    sp_queue.head = sp_queue.waiting = sp_queue.waiting_before_step = 0;
    sp_queue.fed_back = sp_queue.from_outside = 0;
    sp_queue.feedback_steps = 0;
}
