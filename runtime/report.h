/* The state, and what a step changed in it, as text. */
#ifndef SP_REPORT_H
#define SP_REPORT_H

#include "runtime/state.h"
#include "runtime/text.h"

/* Adds a line `name = value` for a variable, or one for each point of a function. */
SP_API void sp_report_location(SpText *text, int location);

/* Adds a JSON object with a member for each location. */
SP_API void sp_report_json_state(SpText *text);

/* Ends a step that has succeeded, like sp_step_commit, and adds `a = 1, f(2) = 3` for the points
 * that it changed. */
SP_API void sp_report_changes(SpText *text);

#endif
