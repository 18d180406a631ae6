/* The commands of a machine that reacts to events. */
#include "runtime/events.h"

#include "runtime/print.h"
#include "runtime/random.h"
#include "runtime/state.h"

/* The part of the line that is a command, without a comment. */
static void sp_announce_line(SpSession *session, bool has_effect) {
    SpWord word = sp_command_word(&session->reader);
    sp_text_cut(&session->call, 0);
    sp_text_add(&session->call, word.text, word.length);
    sp_announce(session, session->call.data, has_effect);
}

static void sp_command_events(SpSession *session) {
    do {
        sp_enqueue(session, sp_read_step(session));
    } while ((sp_accept(&session->reader, ',') || !sp_accept(&session->reader, ';')) &&
             !sp_at_end(&session->reader));
    sp_expect_end(&session->reader);
    sp_announce_line(session, false);
    sp_drain(session);
}

static int64_t sp_deadline(const SpSession *session) {
    SpService *deadline = session->program->reactive->deadline;
    return deadline != NULL ? deadline(sp_machine.state, NULL).as.integer : -1;
}

static SP_NORETURN void sp_fail_to_wait(const SpReader *reader) {
    SpSite site = {"<steps>", 1, 1, ":wait", 0, 5, NULL};
    if (reader->line != NULL)
        site = sp_reader_site(reader, sp_command_word(reader));
    sp_fail(&site, "time cannot pass: timers of 0 ms have expired %v times in a row",
            sp_int(SP_MOST_FEEDBACK));
}

static void sp_wait(SpSession *session, int64_t milliseconds) {
    const SpReactive *reactive = session->program->reactive;
    for (int64_t next, at_once = 0; (next = sp_deadline(session)) >= 0;) {
        SpValue passing = sp_int(next < milliseconds ? next : milliseconds);
        reactive->elapse(sp_machine.state, &passing);
        if (next > milliseconds)
            return;
        milliseconds -= next;
        at_once = next > 0 ? 0 : at_once + 1;
        if (at_once > SP_MOST_FEEDBACK)
            sp_fail_to_wait(&session->reader);
        sp_enqueue(session,
                   &session->program->steps[reactive->expire(sp_machine.state, NULL).as.integer]);
        sp_drain(session);
    }
}

static void sp_command_wait(SpSession *session) {
    int64_t milliseconds = sp_read_count(&session->reader);
    sp_announce_line(session, true);
    sp_wait(session, milliseconds);
}

static void sp_read_setting(SpSession *session) {
    SpReader *reader = &session->reader;
    SpWord name = sp_read_name(reader, "the name of an extern function");
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    int index = sp_find_location(session, name, &spelling);
    if (index < 0)
        sp_reject_name(reader, name, "extern function", &spelling);
    const SpLocation *location = &session->program->locations[index];
    if (location->visibility != SP_SETTABLE)
        sp_reject(reader, name, "'%s' is not an extern function; a variable changes by events only",
                  location->name);
    sp_read_arguments(reader, name, location->arity, location->keys);
    sp_accept(reader, ':');
    sp_accept(reader, '=');
    sp_read_value(reader, location->type);
    sp_expect_end(reader);
    SpCells cells = sp_cells(index);
    SpValue value = reader->values.items[--reader->values.count];
    sp_cells_set(&cells, reader->values.items, value);
    sp_values_cut(&reader->values, 0);
}

void sp_command_set(SpSession *session) {
    sp_read_setting(session);
    sp_announce_line(session, true);
}

void sp_read_settings(SpSession *session) {
    SpReader *reader = &session->reader, outer = *reader;
    for (size_t i = 0; i < session->setting_count; i++) {
        *reader =
            (SpReader){"<argument>", session->settings[i], (uint32_t)i + 1, 0, reader->values};
        sp_read_setting(session);
    }
    outer.values = reader->values;
    *reader = outer;
}

static void sp_begin_reacting(SpSession *session) {
    sp_read_settings(session);
    sp_enqueue(session, &session->program->steps[session->program->step_count - 1]);
    sp_drain(session);
}

bool sp_show_state(SpSession *session, SpWord name, SpSpelling *spelling) {
    const SpReactive *reactive = session->program->reactive;
    size_t found = 0, matches = 0;
    for (size_t i = 0; i < reactive->state_count; i++) {
        const SpState *state = &reactive->states[i];
        sp_spelling_consider(spelling, state->label);
        if (sp_word_is(name, NULL, state->label)) {
            found = i;
            matches = 1;
            break;
        }
        if (sp_word_fits_path(name, state->path) && matches++ == 0)
            found = i;
    }
    if (matches > 1)
        sp_reject(&session->reader, name, "the name is ambiguous; qualify it, as in '%s'",
                  reactive->states[found].label);
    if (matches == 1) {
        sp_expect_end(&session->reader);
        sp_text_put(&session->output, sp_state_is_active(found) ? "true\n" : "false\n");
    }
    return matches == 1;
}

static void sp_list_timer(SpSession *session) {
    if (sp_deadline(session) >= 0)
        sp_text_format(&session->output, ":wait %lld\n", (long long)sp_deadline(session));
}

/* Sends an input that some arc takes or, one time in four, waits for the next timer. */
static bool sp_random_reaction(SpSession *session) {
    int64_t deadline = sp_deadline(session);
    bool waits = deadline >= 0 && sp_random_below(&session->scheduler.random, 4) == 0;
    const SpStep *step = waits ? NULL : sp_draw(session);
    if (step != NULL) {
        session->step = step;
        sp_announce(session, sp_call_text(session, SP_WRITTEN), false);
        session->step = NULL;
        sp_enqueue(session, step);
        sp_drain(session);
    } else if (deadline >= 0) {
        sp_text_cut(&session->call, 0);
        sp_text_format(&session->call, ":wait %lld", (long long)deadline);
        sp_announce(session, session->call.data, true);
        sp_wait(session, deadline);
    }
    return step != NULL || deadline >= 0;
}

static const SpCommand sp_event_commands[] = {
    {":wait", "MS", "let that many milliseconds pass", sp_command_wait, true},
    {":set", "NAME", "give an extern function a value: NAME = VALUE, or NAME(ARGS) = VALUE",
     sp_command_set, false},
    {NULL, NULL, NULL, NULL, false},
};

SP_DATA const SpDriver sp_event_driver = {
    .begin = sp_begin_reacting,
    .obey = sp_command_events,
    .conclude = sp_conclude,
    .random_step = sp_random_reaction,
    .print_state = sp_print_configuration,
    .show = sp_show_state,
    .list_enabled = sp_list_timer,
    .commands = sp_event_commands,
};
