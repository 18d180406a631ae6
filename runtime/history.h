/* The commands of the steps made so far, for :undo. All but the latest are kept in a temporary
 * file, so that a long run takes no more memory than a short one. */
#ifndef SP_HISTORY_H
#define SP_HISTORY_H

#include "runtime/text.h"

#include <stdio.h>

/* All zero is the empty history. */
typedef struct {
    FILE *older;
    SpText recent;
    bool lost; /* the file could not be written */
} SpHistory;

SP_API void sp_history_add(SpHistory *history, const char *command);

/* Empties the history, and returns its commands, each followed by a newline. */
SP_API SpText sp_history_take(SpHistory *history);
SP_API void sp_history_clear(SpHistory *history);

#endif
