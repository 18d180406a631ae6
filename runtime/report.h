/* The state, and what a step changed in it, as text. */
#ifndef SP_REPORT_H
#define SP_REPORT_H

#include "runtime/state.h"
#include "runtime/text.h"

/* Whether the state shows it under its own name. */
SP_INLINE bool sp_is_listed(const SpLocation *location) {
    return location->visibility == SP_SHOWN && !location->is_attribute;
}

/* Adds a line `name = value` for a variable, or one for each point of a function. */
SP_API void sp_report_location(SpText *text, int location);

/* Likewise for an attribute of one object. */
SP_API void sp_report_attribute(SpText *text, int location, SpValue object);

/* Adds `"name": value`. `object` is undefined for a location that is no attribute. */
SP_API void sp_report_json_member(SpText *text, int location, SpValue object);

/* Adds a JSON object with a member for each location. */
SP_API void sp_report_json_state(SpText *text);

/* Ends a step that has succeeded, like sp_step_commit, and adds `a = 1, f(2) = 3` for the points
 * that it changed to the text, which is empty. */
SP_API void sp_report_changes(SpText *text);

#endif
