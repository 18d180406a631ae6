/* Failure: a diagnostic at a place in the specification or in a command, then a jump back to where
 * the command was started. */
#ifndef SP_FAIL_H
#define SP_FAIL_H

#include "runtime/system.h"
#include "runtime/text.h"
#include "runtime/type.h"

typedef struct {
    const char *file;
    uint32_t line, column;
    const char *source;     /* the line, or a part of it if it is very long */
    uint32_t start, length; /* the bytes of `source` to underline */
    const char *message;    /* for a check that has its own; %v is the value at fault */
} SpSite;

/* Runs `body`. Returns 0, or the exit status of the failure that ended it. */
SP_API int sp_try(void (*body)(void *context), void *context);

/* While steps are replayed, their failures are not reported again. */
SP_EXTERN SP_LOCAL bool sp_muted;

/* In these formats %v is an SpValue, %s a string, and %% a percent sign. */
SP_API SP_NORETURN void sp_fail(const SpSite *site, const char *format, ...);
SP_API void sp_diagnose(const SpSite *site, const char *severity, const char *format, ...);

/* tcc warns if a const struct is passed for a `...`, so such a value goes through this. */
SP_INLINE SpValue sp_shown(SpValue value) {
    return value;
}

/* Ends the innermost sp_try, after the caller has diagnosed the cause. */
SP_API SP_NORETURN void sp_unwind(int status);

/* The text of the latest error, and the file that it is in. */
SP_API const char *sp_last_error(void);
SP_API const char *sp_last_error_file(void);

/* For one who goes on after a failure: a lack of memory is no answer. In a program that ends all.
 */
SP_INLINE void sp_fail_if_starved(void) {
}

SP_API void sp_failure_globals(SpGlobalVisitor *visit, void *context);

SP_INLINE int64_t sp_check_range(int64_t value, int64_t low, int64_t high, const SpSite *site) {
    if (SP_UNLIKELY(value < low || value > high))
        sp_fail(site, site->message, sp_int(value));
    return value;
}

/* Passes `value` on, with its ownership. */
SP_INLINE SpValue sp_check_type(SpValue value, const SpType *type, const SpSite *site) {
    if (!sp_conforms(value, type))
        sp_fail(site, site->message, value);
    return value;
}

/* The C compiler may turn a recursion into a loop, so calls are counted as well as bytes. */
enum { SP_DEEPEST_RECURSION = 10000000 };

SP_EXTERN SP_LOCAL uintptr_t sp_stack_floor;

/* The bytes below the floor that a recursion may use while its calls are recorded. */
SP_EXTERN SP_LOCAL size_t sp_stack_spare;

/* Sets the floor for a stack that has that many bytes left to use. */
SP_API void sp_stack_measure(size_t usable);

/* Call it near the bottom of the stack. */
SP_API void sp_stack_prepare(void);

SP_INLINE uintptr_t sp_stack_position(void) {
#if SP_GNU
    return (uintptr_t)__builtin_frame_address(0);
#else
    char probe;
    return (uintptr_t)&probe;
#endif
}

SP_INLINE void sp_check_depth(int32_t depth, const SpSite *site) {
    if (SP_UNLIKELY(depth > SP_DEEPEST_RECURSION || sp_stack_position() < sp_stack_floor))
        sp_fail(site, site->message, sp_int(depth));
}

#endif
