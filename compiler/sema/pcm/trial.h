/* Tries two events in both orders on a chart whose state is only partly known. What is not known,
 * the active child of a state or the truth of a guard, is chosen when it is first needed, and the
 * trial is repeated for every such choice. */
#ifndef SEMA_PCM_TRIAL_H
#define SEMA_PCM_TRIAL_H

#include "compiler/sema/pcm/chart.h"

/* Returns how the order of `a` and `b` may matter right after `cause` has fired, or after the start
 * if that is NULL; or returns NULL. Gives up when `*budget` is spent. */
const char *try_both_orders(Arena *arena, const Chart *chart, const Arc *cause, const Event *a,
                            const Event *b, long *budget);

#endif
