/* What the names in a command stand for. */
#include "runtime/session.h"

void sp_reject_command(const SpSession *session, SpWord name) {
    const SpProgram *program = session->program;
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    for (size_t i = 0; i < program->location_count; i++)
        if (program->locations[i].visibility != SP_HIDDEN && !program->locations[i].is_attribute &&
            sp_word_is(name, program->name, program->locations[i].name))
            sp_reject(&session->reader, name, "'%s' is not a command; ':show %s' prints it",
                      program->locations[i].name, program->locations[i].name);
    for (size_t i = 0; i < program->step_count; i++) {
        const SpStep *step = &program->steps[i];
        if (step->role != SP_INTERNAL)
            sp_spelling_consider(&spelling, step->name);
        else if (sp_word_is(name, program->name, step->name))
            sp_reject(&session->reader, name, "'%s' is internal; only the machine emits it",
                      step->name);
    }
    const SpCommand *command = NULL;
    for (size_t i = 0; (command = sp_command_at(session, i)) != NULL; i++)
        sp_spelling_consider(&spelling, command->name);
    sp_reject_name(&session->reader, name,
                   program->reactive != NULL && *name.text != ':' ? "input" : "command", &spelling);
}

const SpStep *sp_read_step(SpSession *session) {
    const SpProgram *program = session->program;
    SpWord name = sp_read_name(&session->reader, "a command");
    for (size_t i = 0; i < program->step_count; i++) {
        const SpStep *step = &program->steps[i];
        if (step->role != SP_INTERNAL && sp_word_is(name, program->name, step->name)) {
            sp_read_arguments(&session->reader, name, step->arity, step->parameters);
            return step;
        }
    }
    sp_reject_command(session, name);
}

int sp_find_location(SpSession *session, SpWord name, SpSpelling *spelling) {
    const SpProgram *program = session->program;
    int abridged = -1, matches = 0;
    for (int i = 0; i < (int)program->location_count; i++) {
        const SpLocation *location = &program->locations[i];
        if (location->visibility == SP_HIDDEN || location->is_attribute)
            continue;
        if (sp_word_is(name, program->name, location->name))
            return i;
        if (sp_word_fits_path(name, location->path != NULL ? location->path : location->name) &&
            matches++ == 0)
            abridged = i;
        sp_spelling_consider(spelling, location->name);
    }
    if (matches > 1)
        sp_reject(&session->reader, name, "the name is ambiguous; qualify it, as in '%s'",
                  program->locations[abridged].name);
    return abridged;
}
