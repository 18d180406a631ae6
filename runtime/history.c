#include "runtime/history.h"

enum { SP_HISTORY_IN_MEMORY = 64 << 10 };

void sp_history_add(SpHistory *history, const char *command) {
    SpText *recent = &history->recent;
    sp_text_put(recent, command);
    sp_text_put(recent, "\n");
    if (recent->length < SP_HISTORY_IN_MEMORY)
        return;
    if (history->older == NULL && !history->lost)
        history->older = tmpfile();
    if (history->older == NULL ||
        fwrite(recent->data, 1, recent->length, history->older) != recent->length ||
        fflush(history->older) != 0)
        history->lost = true;
    sp_text_cut(recent, 0);
}

SpText sp_history_take(SpHistory *history) {
    SpText commands = {0};
    if (history->older != NULL) {
        char bytes[4096];
        rewind(history->older);
        for (size_t count; (count = fread(bytes, 1, sizeof bytes, history->older)) > 0;)
            sp_text_add(&commands, bytes, count);
    }
    sp_text_put(&commands, sp_text_string(&history->recent));
    sp_history_clear(history);
    return commands;
}

void sp_history_clear(SpHistory *history) {
    if (history->older != NULL)
        fclose(history->older);
    sp_text_free(&history->recent);
    *history = (SpHistory){0};
}
