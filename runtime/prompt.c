/* The commands of a generated program. */
#include "runtime/session.h"

#include "runtime/print.h"
#include "runtime/report.h"
#include "runtime/system.h"

static void sp_command_state(SpSession *session) {
    session->program->driver->print_state(session);
}

/* Where there are objects, what follows a variable's name after a dot may be an attribute. */
static int sp_read_location(SpSession *session, SpWord *name, SpSpelling *spelling) {
    int index = sp_find_location(session, *name, spelling);
    SpWord part = *name;
    while (index < 0 && session->program->objects != NULL && --part.length > 0)
        if (part.text[part.length] == '.')
            index = sp_find_location(session, part, spelling);
    if (index >= 0) {
        session->reader.at -= name->length - part.length;
        *name = part;
    }
    return index;
}

static void sp_command_show(SpSession *session) {
    const SpDriver *driver = session->program->driver;
    const SpObjectHooks *objects = session->program->objects;
    SpReader *reader = &session->reader;
    if (objects != NULL && objects->show(&session->output, reader))
        return;
    SpWord name = sp_read_name(reader, "the name of a variable");
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    int index = sp_read_location(session, &name, &spelling);
    if (index < 0 && driver->show != NULL && driver->show(session, name, &spelling))
        return;
    if (index < 0)
        sp_reject_name(reader, name, driver->show != NULL ? "variable or state" : "variable",
                       &spelling);
    const SpLocation *location = &session->program->locations[index];
    if (location->arity > 0 && sp_at_end(reader)) {
        sp_report_location(&session->output, index);
        return;
    }
    sp_read_arguments(reader, name, location->arity, location->keys);
    SpValue value = sp_load(index, reader->values.items);
    if (objects != NULL) {
        objects->show_path(&session->output, reader, value, location->type);
        return;
    }
    sp_expect_end(reader);
    sp_print(&session->output, value, location->type, SP_WRITTEN);
    sp_text_put(&session->output, "\n");
}

static void sp_list_enabled(SpSession *session, const SpStep *step) {
    const int most_listed = 20;
    SpValues *arguments = &session->reader.values;
    uint64_t count = sp_call_count(&session->scheduler, step), number = 0;
    for (int listed = 0; number < count && number < SP_MOST_TRIES; number++) {
        if (!sp_try_call(&session->scheduler, step, number, arguments))
            continue;
        if (listed++ == most_listed)
            break;
        sp_print_call(&session->output, step->name, step->arity, arguments->items, step->parameters,
                      SP_WRITTEN);
        sp_text_put(&session->output, "\n");
    }
    if (number < count)
        sp_text_format(&session->output, "%s(...)\n", step->name);
}

static void sp_command_enabled(SpSession *session) {
    for (size_t i = 0; i < session->program->step_count && session->program->world == NULL; i++)
        if (session->program->steps[i].role != SP_QUERY &&
            session->program->steps[i].role != SP_INTERNAL)
            sp_list_enabled(session, &session->program->steps[i]);
    if (session->program->driver->list_enabled != NULL)
        session->program->driver->list_enabled(session);
}

static void sp_command_run(SpSession *session) {
    sp_run_steps(session, (uint64_t)sp_read_count(&session->reader));
}

/* A trace replays only if it has the commands that take steps back too. */
static void sp_trace_command(SpSession *session, const char *command) {
    if (session->trace && !session->json)
        sp_text_format(&session->output, "%s\n", command);
}

static void sp_command_reset(SpSession *session) {
    sp_trace_command(session, ":reset");
    sp_history_clear(&session->history);
    sp_machine_close();
    session->scheduler.random = ~session->seed;
    sp_session_start(session);
}

static void sp_command_undo(SpSession *session) {
    SpReader *reader = &session->reader;
    const char *line = reader->line;
    if (!session->stepped || session->history.lost)
        sp_reject(reader, (SpWord){line, reader->at}, "%s",
                  session->stepped ? "cannot undo: the earlier steps could not be stored"
                                   : "there is no step to undo");
    SpText commands = sp_history_take(&session->history);
    sp_machine_close();
    session->silent = sp_muted = true;
    sp_attempt(session, sp_session_start);
    for (char *command = commands.data, *end; (end = strchr(command, '\n'))[1] != '\0';
         command = end + 1) {
        *end = '\0';
        reader->line = command;
        reader->at = 0;
        sp_attempt(session, sp_obey);
    }
    session->silent = sp_muted = false;
    reader->line = line;
    sp_trace_command(session, ":undo");
    sp_text_free(&commands);
}

static void sp_command_quit(SpSession *session) {
    session->quit = true;
}

static void sp_command_help(SpSession *session);

static const SpCommand sp_commands[] = {
    {":state", "", "print the whole state", sp_command_state, true},
    {":show", "NAME", "print a variable, a function, or one point: NAME(ARGS)", sp_command_show,
     false},
    {":enabled", "", "list the steps that can be made now", sp_command_enabled, false},
    {":run", "N", "make up to N random steps", sp_command_run, true},
    {":undo", "", "take back the last step", sp_command_undo, false},
    {":reset", "", "return to the start", sp_command_reset, false},
    {":help", "", "print this", sp_command_help, false},
    {":quit", "", "leave", sp_command_quit, false},
    {NULL, NULL, NULL, NULL, false},
};

const SpCommand *sp_command_at(const SpSession *session, size_t index) {
    for (const SpCommand *own = session->program->driver->commands;
         own != NULL && own->name != NULL; own++)
        if (index-- == 0)
            return own;
    return sp_commands[index].name != NULL ? &sp_commands[index] : NULL;
}

static void sp_command_help(SpSession *session) {
    SpText *output = &session->output;
    for (size_t i = 0; i < session->program->step_count; i++) {
        const SpStep *step = &session->program->steps[i];
        if (step->role == SP_INTERNAL)
            continue;
        sp_text_format(output, "  %s", step->name);
        for (size_t j = 0; j < step->arity; j++)
            sp_text_format(output, "%s%s%s%s", j == 0 ? "(" : ", ",
                           step->names != NULL ? step->names[j] : "",
                           step->names != NULL ? " = " : "", step->parameters[j]->name);
        sp_text_put(output, step->arity > 0 ? ")" : "");
        if (step->result != NULL)
            sp_text_format(output, " -> %s", step->result->name);
        sp_text_put(output, "\n");
    }
    const SpCommand *command = NULL;
    for (size_t i = 0; (command = sp_command_at(session, i)) != NULL; i++)
        sp_text_format(output, "  %s %-*s %s\n", command->name, 11 - (int)strlen(command->name),
                       command->argument,
                       command->action == sp_command_show && session->program->world != NULL
                           ? "print a class's objects, one of them, or a component: class#1.name"
                           : command->purpose);
}

/* Turns the lines that a command has printed into one JSON object. */
static void sp_wrap_output(SpSession *session, const char *command) {
    SpText lines = session->output;
    session->output = (SpText){0};
    sp_text_format(&session->output, "{\"command\": \"%s\", \"lines\": [", command);
    sp_print_lines(&session->output, &lines, true);
    sp_text_put(&session->output, "]}\n");
    sp_text_free(&lines);
}

/* Only statecharts have timers and list the command. Elsewhere time passes, and nothing happens. */
static void sp_command_idle(SpSession *session) {
    sp_read_count(&session->reader);
}

static const SpCommand *sp_find_command(const SpSession *session, SpWord name) {
    static const SpCommand idle = {":wait", "MS", "", sp_command_idle, false};
    const SpCommand *command = NULL;
    for (size_t i = 0; (command = sp_command_at(session, i)) != NULL; i++)
        if (sp_word_is(name, NULL, command->name + 1))
            return command;
    return sp_word_is(name, NULL, idle.name + 1) ? &idle : NULL;
}

void sp_obey(SpSession *session) {
    SpReader *reader = &session->reader;
    if (sp_at_end(reader))
        return;
    const char *colon = reader->line + reader->at;
    if (!sp_accept(reader, ':')) {
        session->program->driver->obey(session);
        return;
    }
    SpWord name = sp_read_name(reader, "a command such as ':help'");
    const SpCommand *command = sp_find_command(session, name);
    if (command == NULL)
        sp_reject_command(session, (SpWord){colon, (size_t)(name.text - colon) + name.length});
    if (*command->argument == '\0')
        sp_expect_end(reader);
    command->action(session);
    if (session->json && !command->prints_json)
        sp_wrap_output(session, command->name);
}

void sp_read_commands(SpSession *session) {
    bool terminal = sp_input_is_terminal();
    SpText line = {0};
    session->keeps_history = true;
    session->flushes = ftell(stdin) < 0;
    if (terminal)
        printf("%s: type :help for the commands, :quit to leave\n", session->program->name);
    while (!session->quit && session->last_byte != EOF) {
        if (!sp_next_line(session, &line, terminal ? session->program->name : NULL, "> "))
            break;
        sp_attempt(session, sp_obey);
        sp_machine_tidy();
    }
    if (terminal && session->last_byte == EOF)
        putchar('\n');
    session->reader.line = NULL;
    sp_text_free(&line);
}
