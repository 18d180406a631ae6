/* Control beyond plain calls: deep recursion, closures, values made at first use, exceptions. */
#ifndef SP_CONTROL_H
#define SP_CONTROL_H

#include "runtime/fail.h"
#include "runtime/record.h"
#include "runtime/state.h"

/* For a program's `run_deep`. Where no such stack can be had, `body` runs on the present one. */
SP_API void sp_run_on_large_stack(void (*body)(void *context), void *context);

/* Records a call that is past the limit, and fails once the cycle of calls is known. The depth of a
 * closure's call is not counted, and is negative. */
SP_API SP_COLD void sp_follow_chain(int32_t depth, const SpSite *site, const char *name);

/* As sp_check_depth, but the diagnostic has a note for each function of the cycle. */
SP_INLINE void sp_check_chain(int32_t depth, const SpSite *site, const char *name) {
    if (SP_UNLIKELY(depth > SP_DEEPEST_RECURSION || sp_stack_position() < sp_stack_floor))
        sp_follow_chain(depth, site, name);
}

/* The first argument is the closure. */
SP_INLINE SpValue sp_apply(size_t count, const SpValue *arguments, const SpSite *site) {
    const SpShape *shape = sp_shape(arguments[0].as.ref);
    if (SP_UNLIKELY(sp_stack_position() < sp_stack_floor))
        sp_follow_chain(-1, site, shape->name);
    SpValue result = shape->code(sp_machine.state, arguments);
    /* An effect after the call: as a tail call, an endless recursion would use no stack. */
    volatile size_t effect = count;
    (void)effect;
    return result;
}

SP_INLINE bool sp_precondition(size_t count, const SpValue *arguments) {
    SpCode *test = sp_shape(arguments[0].as.ref)->precondition;
    (void)count;
    return test == NULL || sp_as_bool(test(sp_machine.state, arguments));
}

SP_API void sp_make_once(SpValue *cell, SpCode *make, const SpSite *site);

/* The result is borrowed. The site's message is for a value that needs itself. */
SP_INLINE SpValue sp_once(SpValue *cell, SpCode *make, const SpSite *site) {
    if (SP_UNLIKELY(cell->tag == SP_UNDEFINED))
        sp_make_once(cell, make, site);
    return *cell;
}

/* Consumes `value`, which may be undefined, and makes an exception with it pending. */
SP_API void sp_raise(SpValue value, const SpSite *site);

SP_INLINE bool sp_is_raised(void) {
    return SP_UNLIKELY(sp_machine.raised != NULL);
}

/* Takes the pending exception, a record whose first field is the value, or NULL. */
SP_INLINE SpRef sp_catch(void) {
    return sp_take(&sp_machine.raised);
}

/* Consumes what sp_catch gave. */
SP_INLINE void sp_raise_again(SpRef exception) {
    if (exception != NULL)
        sp_assign(&sp_machine.raised, exception);
}

SP_API void sp_fail_if_raised(void);

#endif
