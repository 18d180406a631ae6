/* Which objects can still be reached: from the dynamic functions, their arguments included, and
 * from the objects that are pinned. The others are reclaimed between steps. */
#ifndef SP_COLLECT_H
#define SP_COLLECT_H

#include "runtime/pool.h"

/* The objects within the value are never reclaimed, so that a command can name them. */
SP_API void sp_pin(SpValue value);

/* Brings every pool's `listed` up to date. */
SP_API void sp_list_reachable(void);

/* Call it between steps. It reclaims once enough objects are new to pay for the search. */
SP_API void sp_pools_settle(void);

#endif
