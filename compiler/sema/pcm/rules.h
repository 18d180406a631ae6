/* What the files that check a PCM share. */
#ifndef SEMA_PCM_RULES_H
#define SEMA_PCM_RULES_H

#include "compiler/sema/checker.h"
#include "compiler/sema/pcm/chart.h"

/* states.c */

void build_states(Sema *sema, Chart *chart);

/* The state that a path names for an item of `home`, or NULL after an error. */
State *find_state(Sema *sema, const Chart *chart, const State *home, Words path);

/* A checker that sees the names of `state` and its ancestors, up to the part that `home` is in. */
Checker enter_state(Sema *sema, const Chart *chart, const State *state, const State *home);

/* declarations.c */

void declare_members(Sema *sema, Chart *chart);

/* The event that a member means by a name, or NULL after an error. */
Event *find_event(Sema *sema, const Chart *chart, const Member *member, Word word);

/* arcs.c */

void check_members(Sema *sema, Chart *chart);

/* determinism.c, reachability.c, race.c */

void check_determinism(Sema *sema, Chart *chart);
void check_reachability(Sema *sema, Chart *chart);
void warn_of_races(Sema *sema, const Chart *chart);

#endif
