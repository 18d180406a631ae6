/* Stands in for a library's `realloc`, so that a driver can make one call of it fail. */
#include "check.h"

long until_failure = -1;

void *starving_realloc(void *block, size_t size) {
    return until_failure-- == 0 ? NULL : realloc(block, size);
}
