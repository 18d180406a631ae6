/* How the updates of one location in one update set reach the state. */
#ifndef OPT_STRATEGY_H
#define OPT_STRATEGY_H

#include "compiler/opt/conflicts.h"

typedef enum {
    STORE_AT_ONCE,  /* no update clashes, and no later read can tell */
    KEEP_IN_LOCALS, /* compute into temporaries, check for clashes, store */
    STAGE_IN_COPY,  /* a loop's updates cannot clash, but must stay unseen */
    USE_UPDATE_SET
} Strategy;

typedef struct {
    Conflicts conflicts;
    Map strategies; /* by location */
    Map deferred;   /* the sequences and calls that must go through the update set */
} Plan;

Plan plan_set(IrProgram *program, IrBlock set);
Strategy strategy_of(const Plan *plan, const IrLocation *location);

/* Whether a variable's updates can share one temporary that starts with its present value. */
bool shares_temporary(const Usage *usage);

/* Whether the set is sure to update enough of an array to pay for a copy of it. */
bool pays_for_shadow(const Usage *usage);

#endif
