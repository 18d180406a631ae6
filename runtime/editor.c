/* The program's end of the line editor that `specc run` offers at a terminal.
 *
 * It asks for a line by sending the words to complete, a line each, and then the prompt and a NUL.
 * A word follows `1` if it starts a command, and `2` if it comes later. The answer is the line with
 * its LF, or the end of the stream. */
#include "runtime/events.h"
#include "runtime/report.h"
#include "runtime/world.h"

#if SP_POSIX
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static int sp_editor_socket;

static void sp_offer_literals(SpText *words, const SpType *type) {
    for (int64_t i = 0; type->literals != NULL && i <= type->high; i++)
        sp_text_format(words, "2%s\n", type->literals[i]);
    for (size_t i = 0; type->shapes != NULL && i < type->count; i++)
        sp_text_format(words, "2%s%s\n", sp_vdm_program != NULL ? "mk_" : "",
                       type->shapes[i]->name);
    if (type->tag == SP_BOOL)
        sp_text_put(words, "2false\n2true\n");
}

static void sp_offer_step(SpText *words, const SpProgram *program, const SpStep *step) {
    sp_text_format(words, "1%s\n", step->name);
    if (program->reactive != NULL) /* a line may hold several events */
        sp_text_format(words, "2%s\n", step->name);
    for (size_t i = 0; i < step->arity; i++) {
        if (step->names != NULL)
            sp_text_format(words, "2%s\n", step->names[i]);
        sp_offer_literals(words, step->parameters[i]);
    }
}

static void sp_offer_classes(SpText *words, const SpProgram *program) {
    for (size_t i = 0; i < program->hierarchy_count; i++) {
        for (size_t j = 0; j < program->hierarchies[i].class_count; j++)
            sp_text_format(words, "2%s\n", program->hierarchies[i].classes[j].name);
        for (size_t j = 0; program->world != NULL && j < program->world->classes[i].component_count;
             j++)
            sp_text_format(words, "2%s\n", program->world->classes[i].components[j].name);
    }
}

static void sp_offer_words(SpText *words, const SpSession *session) {
    const SpProgram *program = session->program;
    for (size_t i = 0; sp_command_at(session, i) != NULL; i++)
        sp_text_format(words, "1%s\n", sp_command_at(session, i)->name);
    for (size_t i = 0; i < program->step_count; i++)
        if (program->steps[i].role != SP_INTERNAL)
            sp_offer_step(words, program, &program->steps[i]);
    for (size_t i = 0; i < program->location_count; i++)
        if (sp_is_listed(&program->locations[i]))
            sp_text_format(words, "2%s\n", program->locations[i].name);
    for (size_t i = 0; program->reactive != NULL && i < program->reactive->state_count; i++)
        sp_text_format(words, "2%s\n", program->reactive->states[i].label);
    sp_offer_classes(words, program);
}

static bool sp_edit_line(SpSession *session, SpText *line, const char *prompt, const char *ending) {
    SpText request = {NULL, 0, 0};
    sp_offer_words(&request, session);
    sp_text_format(&request, "%s%s", prompt, ending);
    /* While a line is typed, an interrupt is the editor's, and only drops that line. */
    void (*on_interrupt)(int) = signal(SIGINT, SIG_IGN);
    ssize_t count = 1;
    for (size_t sent = 0; sent <= request.length && count > 0; sent += (size_t)count)
        count = write(sp_editor_socket, request.data + sent, request.length + 1 - sent);
    char byte = '\0';
    while (read(sp_editor_socket, &byte, 1) == 1 && byte != '\n')
        sp_text_add(line, &byte, 1);
    signal(SIGINT, on_interrupt);
    sp_text_free(&request);
    session->last_byte = byte == '\n' ? '\n' : EOF;
    return byte == '\n';
}

void sp_use_editor(void) {
    const char *number = getenv("SPECC_EDITOR_SOCKET");
    if (number == NULL)
        return;
    sp_editor_socket = (int)strtol(number, NULL, 10);
    sp_line_editor = sp_edit_line;
}

#else

void sp_use_editor(void) {
}

#endif
