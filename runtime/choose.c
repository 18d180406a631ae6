/* The command that fixes what `choose` takes, so that a trace can be replayed. */
#include "runtime/session.h"

#include "runtime/state.h"

static int64_t sp_choose_as_told(int64_t count) {
    SpValues *told = &sp_machine.told_choices;
    int64_t place = told->items[--told->count].as.integer;
    sp_machine.choose = told->count > 0 ? sp_choose_as_told : NULL;
    if (place > count) {
        SpReader *reader = &sp_session->reader;
        told->count = 0;
        sp_machine.choose = NULL;
        sp_reject(reader, sp_command_word(reader),
                  "':choose' has asked for candidate %lld, but there are only %lld",
                  (long long)place, (long long)count);
    }
    return place - 1;
}

void sp_command_choose(SpSession *session) {
    static const SpType place = {
        .name = "a candidate's place", .tag = SP_INT, .low = 1, .high = INT64_MAX};
    SpReader *reader = &session->reader;
    while (!sp_at_end(reader))
        sp_read_value(reader, &place);
    sp_machine.told_choices.count = 0;
    for (size_t i = reader->values.count; i-- > 0;)
        sp_values_push(&sp_machine.told_choices, reader->values.items[i]);
    sp_machine.choose = reader->values.count > 0 ? sp_choose_as_told : NULL;
    if (session->keeps_history)
        sp_history_add(&session->history, reader->line);
    if (session->trace && !session->json)
        sp_text_format(&session->output, "%s\n", reader->line);
}

SP_DATA const SpCommand sp_choice_commands[] = {
    {":choose", "N..", SP_CHOOSE_HELP, sp_command_choose, false},
    {NULL, NULL, NULL, NULL, false},
};
