/* The general update set, which serves every rule. Sets and sequences nest like a stack: `open`
 * returns a mark for the matching `fire` or `close`. Memory is reused from step to step. */
#ifndef SP_UPDATES_H
#define SP_UPDATES_H

#include "runtime/fail.h"

SP_API size_t sp_updates_open(void);

/* Consumes `value`. Fails if the innermost set gives the point another value. */
SP_API void sp_update(int location, const SpValue *keys, SpValue value, const SpSite *site);

/* Applies the innermost set to the state. */
SP_API void sp_updates_fire(size_t mark);

/* The sets fired between these two are taken back at the close, and their sequential union joins
 * the enclosing set. */
SP_API size_t sp_sequence_open(void);
SP_API void sp_sequence_close(size_t mark);

/* Drops what a failed step left open. */
SP_API void sp_updates_abandon(void);

/* Gives back the memory. No set may be open. */
SP_API void sp_updates_free(void);

SP_API void sp_update_globals(SpGlobalVisitor *visit, void *context);

/* Fails for two updates that give one point different values. */
SP_API SP_NORETURN void sp_clash(int location, const SpValue *keys, SpValue first,
                                 const SpSite *first_site, SpValue second,
                                 const SpSite *second_site);

#endif
