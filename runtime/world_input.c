/* What a creation asks for: its parameters, and the integers of `ask`. The answers are kept, since
 * :undo and :reset run the creation again. */
#include "runtime/session.h"
#include "runtime/world.h"

static struct {
    SpText lines; /* each ends with a NUL */
    size_t used;
} sp_answers;

void sp_forget_answers(void) {
    sp_text_free(&sp_answers.lines);
}

/* Returns false at the end of the input. */
static bool sp_read_answer(SpSession *session, const char *question) {
    SpText line = {0};
    bool is_blank = true;
    while (is_blank) {
        if (!sp_next_line(session, &line, sp_input_is_terminal() ? question : NULL, " "))
            break;
        is_blank = sp_at_end(&session->reader);
    }
    if (!is_blank)
        sp_text_add(&sp_answers.lines, session->reader.line, strlen(session->reader.line) + 1);
    if (!is_blank && session->trace && !session->json)
        sp_text_format(&session->output, "%s\n", session->reader.line);
    sp_text_free(&line);
    return !is_blank;
}

/* Pushes the value on the reader's. `lack` says what is wrong if there is none. */
static void sp_ask_for(const char *question, const SpType *type, const char *lack) {
    SpSession *session = sp_session;
    SpReader *reader = &session->reader, outer = *reader;
    bool is_answered =
        sp_answers.used < sp_answers.lines.length || sp_read_answer(session, question);
    reader->line = is_answered ? sp_answers.lines.data + sp_answers.used : "";
    reader->at = 0;
    reader->line_number += !is_answered;
    if (!is_answered)
        sp_reject(reader, (SpWord){reader->line, 0}, lack, question, question);
    sp_answers.used += strlen(reader->line) + 1;
    sp_read_value(reader, type);
    sp_expect_end(reader);
    reader->line = outer.line;
    reader->at = outer.at;
}

int64_t sp_ask(const SpSite *site) {
    static const SpType integer = {
        .name = "integer", .tag = SP_INT, .low = INT64_MIN, .high = INT64_MAX};
    SpValues *values = &sp_session->reader.values;
    sp_ask_for(site->message, &integer, "the input has ended before an answer to \"%s\"%.0s");
    return values->items[--values->count].as.integer;
}

/* Makes the reader stand after the `NAME=` of that argument, and returns which parameter it is. */
static size_t sp_open_setting(SpSession *session, size_t index) {
    const SpStep *creation = &session->program->world->creation;
    SpReader *reader = &session->reader;
    *reader =
        (SpReader){"<argument>", session->settings[index], (uint32_t)index + 1, 0, reader->values};
    SpWord name = sp_read_name(reader, "the name of a parameter");
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    if (!sp_accept(reader, '='))
        sp_expected(reader, "'='", "");
    for (size_t i = 0; i < creation->arity; i++) {
        if (sp_is_spelt(name.text, name.length, creation->names[i]))
            return i;
        sp_spelling_consider(&spelling, creation->names[i]);
    }
    sp_reject_name(reader, name, "parameter", &spelling);
}

static void sp_return_to(SpReader *reader, SpReader outer) {
    outer.values = reader->values;
    *reader = outer;
}

void sp_read_creation_arguments(void) {
    SpSession *session = sp_session;
    const SpStep *creation = &session->program->world->creation;
    SpReader *reader = &session->reader, outer = *reader;
    sp_answers.used = 0;
    sp_values_cut(&reader->values, 0);
    for (size_t i = 0; i < session->setting_count; i++)
        sp_open_setting(session, i);
    sp_return_to(reader, outer);
    for (size_t i = 0; i < creation->arity; i++) {
        size_t setting = session->setting_count;
        outer = *reader;
        while (setting > 0 && sp_open_setting(session, setting - 1) != i)
            setting--;
        if (setting > 0) {
            sp_read_value(reader, creation->parameters[i]);
            sp_expect_end(reader);
        }
        sp_return_to(reader, outer);
        if (setting == 0)
            sp_ask_for(creation->names[i], creation->parameters[i],
                       "the creation needs a value for '%s'; give the argument %s=VALUE");
    }
}
