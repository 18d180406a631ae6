/* Line editing, history and completion for `specc run`, through libedit if that is installed. */
#ifndef CLI_EDITOR_H
#define CLI_EDITOR_H

#include "compiler/base/arena.h"

/* Whether commands come from a terminal, and libedit could be loaded. */
bool editor_load(void);

/* Returns in a new process, which is to run the program. This one reads lines for it, and then ends
 * as it does. If that cannot be arranged, it just returns. */
void editor_start(Arena *arena);

#endif
