/* The commands of a generated program. */
#include "runtime/session.h"

#include "runtime/print.h"
#include "runtime/report.h"
#include "runtime/system.h"

static SP_NORETURN void sp_reject_command(const SpSession *session, SpWord name);

static void sp_command_step(SpSession *session) {
    const SpProgram *program = session->program;
    SpReader *reader = &session->reader;
    SpWord name = sp_read_name(reader, "a command");
    for (const SpStep *step = program->steps; step != program->steps + program->step_count;
         step++) {
        if (sp_word_is(name, program->name, step->name)) {
            sp_read_arguments(reader, name, step->arity, step->parameters);
            sp_expect_end(reader);
            sp_perform(session, step, reader->line);
            return;
        }
    }
    sp_reject_command(session, name);
}

static int sp_read_location(SpSession *session, SpWord *name) {
    const SpProgram *program = session->program;
    *name = sp_read_name(&session->reader, "the name of a variable");
    SpSpelling spelling = {name->text, name->length, NULL, 0};
    int unqualified = -1, matches = 0;
    for (int i = 0; i < (int)program->location_count; i++) {
        const char *full = program->locations[i].name, *dot = strrchr(full, '.');
        if (sp_word_is(*name, program->name, full))
            return i;
        if (dot != NULL && sp_word_is(*name, NULL, dot + 1) && matches++ == 0)
            unqualified = i;
        sp_spelling_consider(&spelling, full);
    }
    if (matches == 1)
        return unqualified;
    if (matches > 1)
        sp_reject(&session->reader, *name, "the name is ambiguous; qualify it, as in '%s'",
                  program->locations[unqualified].name);
    sp_reject_name(&session->reader, *name, "variable", &spelling);
}

static void sp_command_show(SpSession *session) {
    SpReader *reader = &session->reader;
    SpWord name;
    int index = sp_read_location(session, &name);
    const SpLocation *location = &session->program->locations[index];
    if (location->arity > 0 && sp_at_end(reader)) {
        sp_report_location(&session->output, index);
        return;
    }
    sp_read_arguments(reader, name, location->arity, location->keys);
    sp_expect_end(reader);
    sp_print(&session->output, sp_load(index, reader->values.items), location->type, SP_WRITTEN);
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
    for (size_t i = 0; i < session->program->step_count; i++)
        if (session->program->steps[i].role != SP_QUERY)
            sp_list_enabled(session, &session->program->steps[i]);
}

static void sp_command_run(SpSession *session) {
    static const SpType count = {.name = "Nat", .tag = SP_INT, .high = INT64_MAX};
    SpReader *reader = &session->reader;
    sp_read_value(reader, &count);
    sp_expect_end(reader);
    sp_run_steps(session, (uint64_t)reader->values.items[--reader->values.count].as.integer);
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
    sp_session_start(session);
    session->silent = true;
    for (char *command = commands.data, *end; (end = strchr(command, '\n'))[1] != '\0';
         command = end + 1) {
        *end = '\0';
        reader->line = command;
        reader->at = 0;
        sp_attempt(session, sp_command_step);
    }
    session->silent = false;
    reader->line = line;
    sp_trace_command(session, ":undo");
    sp_text_free(&commands);
}

static void sp_command_quit(SpSession *session) {
    session->quit = true;
}

static void sp_command_help(SpSession *session);

typedef struct {
    const char *name, *argument, *purpose;
    SpSessionAction *action;
} SpCommand;

static const SpCommand sp_commands[] = {
    {":state", "", "print the whole state", sp_print_state},
    {":show", "NAME", "print a variable, a function, or one point: NAME(ARGS)", sp_command_show},
    {":enabled", "", "list the steps that can be made now", sp_command_enabled},
    {":run", "N", "make up to N random steps", sp_command_run},
    {":undo", "", "take back the last step", sp_command_undo},
    {":reset", "", "return to the start", sp_command_reset},
    {":help", "", "print this", sp_command_help},
    {":quit", "", "leave", sp_command_quit},
    {NULL, NULL, NULL, NULL},
};

static void sp_command_help(SpSession *session) {
    SpText *output = &session->output;
    for (size_t i = 0; i < session->program->step_count; i++) {
        const SpStep *step = &session->program->steps[i];
        sp_text_format(output, "  %s", step->name);
        for (size_t j = 0; j < step->arity; j++)
            sp_text_format(output, "%s%s", j == 0 ? "(" : ", ", step->parameters[j]->name);
        sp_text_put(output, step->arity > 0 ? ")" : "");
        if (step->result != NULL)
            sp_text_format(output, " -> %s", step->result->name);
        sp_text_put(output, "\n");
    }
    for (const SpCommand *command = sp_commands; command->name != NULL; command++)
        sp_text_format(output, "  %s %-*s %s\n", command->name, 11 - (int)strlen(command->name),
                       command->argument, command->purpose);
}

/* Turns the lines that a command has printed into one JSON object. */
static void sp_wrap_output(SpSession *session, const char *command) {
    SpText lines = session->output;
    session->output = (SpText){0};
    sp_text_format(&session->output, "{\"command\": \"%s\", \"lines\": [", command);
    for (char *line = lines.data, *end; line != NULL && (end = strchr(line, '\n')) != NULL;
         line = end + 1) {
        *end = '\0';
        sp_text_put(&session->output, line != lines.data ? ", " : "");
        sp_print_json_string(&session->output, line);
    }
    sp_text_put(&session->output, "]}\n");
    sp_text_free(&lines);
}

static void sp_reject_command(const SpSession *session, SpWord name) {
    const SpProgram *program = session->program;
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    for (size_t i = 0; i < program->location_count; i++)
        if (sp_word_is(name, program->name, program->locations[i].name))
            sp_reject(&session->reader, name, "'%s' is not a command; ':show %s' prints it",
                      program->locations[i].name, program->locations[i].name);
    for (size_t i = 0; i < program->step_count; i++)
        sp_spelling_consider(&spelling, program->steps[i].name);
    for (const SpCommand *command = sp_commands; command->name != NULL; command++)
        sp_spelling_consider(&spelling, command->name);
    sp_reject_name(&session->reader, name, "command", &spelling);
}

static void sp_obey(SpSession *session) {
    SpReader *reader = &session->reader;
    if (sp_at_end(reader))
        return;
    const char *colon = reader->line + reader->at;
    if (!sp_accept(reader, ':')) {
        sp_command_step(session);
        return;
    }
    SpWord name = sp_read_name(reader, "a command such as ':help'");
    for (const SpCommand *command = sp_commands; command->name != NULL; command++) {
        if (sp_word_is(name, NULL, command->name + 1)) {
            if (*command->argument == '\0')
                sp_expect_end(reader);
            command->action(session);
            if (session->json && command->action != sp_print_state &&
                command->action != sp_command_run)
                sp_wrap_output(session, command->name);
            return;
        }
    }
    sp_reject_command(session, (SpWord){colon, (size_t)(name.text - colon) + name.length});
}

/* A line ends with LF, CR or both. `*last` carries the byte that ended the line before. */
static bool sp_read_line(SpText *line, int *last) {
    char bytes[256];
    size_t count = 0;
    sp_text_cut(line, 0);
    int c = getchar();
    if (c == '\n' && *last == '\r')
        c = getchar();
    for (; c != EOF && c != '\n' && c != '\r'; c = getchar()) {
        /* No command has a NUL, and this keeps it from hiding the rest of the line. */
        bytes[count++] = (char)(c != '\0' ? c : '\x01');
        if (count == sizeof bytes) {
            sp_text_add(line, bytes, count);
            count = 0;
        }
    }
    sp_text_add(line, bytes, count);
    *last = c;
    return c != EOF || line->length > 0;
}

void sp_read_commands(SpSession *session) {
    bool terminal = sp_input_is_terminal();
    SpText line = {0};
    int last = '\n';
    session->keeps_history = true;
    session->flushes = ftell(stdin) < 0;
    if (terminal)
        printf("%s: type :help for the commands, :quit to leave\n", session->program->name);
    while (!session->quit && last != EOF) {
        if (terminal) {
            printf("%s> ", session->program->name);
            fflush(stdout);
        }
        if (!sp_read_line(&line, &last))
            break;
        bool marked = session->reader.line_number++ == 0 && line.length >= 3 &&
                      memcmp(line.data, "\xEF\xBB\xBF", 3) == 0;
        session->reader.line = line.data + (marked ? 3 : 0);
        session->reader.at = 0;
        sp_attempt(session, sp_obey);
        sp_machine_tidy();
    }
    if (terminal && last == EOF)
        putchar('\n');
    session->reader.line = NULL;
    sp_text_free(&line);
}
