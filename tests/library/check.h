/* What the drivers share. A check that fails prints its line and ends the driver. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    ((condition) ? (void)0                                                                         \
                 : (printf("%s:%d: not %s\n", __FILE__, __LINE__, #condition), (void)exit(1)))

#define OK(call) CHECK((call) == 0)

/* allocator.c */
extern long until_failure;
void *starving_realloc(void *block, size_t size);

/* Consumes `text`. */
static inline int is_text(char *text, const char *wanted) {
    int same = text != NULL && strcmp(text, wanted) == 0;
    if (!same)
        printf("got %s\n", text != NULL ? text : "NULL");
    free(text);
    return same;
}

#endif
