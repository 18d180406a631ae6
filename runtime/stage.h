/* Updates that cannot clash, but must stay unseen until their rule has been evaluated. They are
 * logged; once there are enough to pay for it, they go into a copy of the location instead. */
#ifndef SP_STAGE_H
#define SP_STAGE_H

#include "runtime/state.h"

/* Makes the copy at once, for a rule that is known to update much of the location. */
SP_API void sp_shadow(int location);

/* Consumes `value`. For use while the location's watch does not say `shadowed`. */
SP_API void sp_stage(int location, const SpValue *keys, SpValue value);

/* Applies what was staged. */
SP_API void sp_publish(int location);

#endif
