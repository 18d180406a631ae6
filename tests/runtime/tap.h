/* What the tests of the runtime share. Each is one file, and prints TAP. */
#ifndef TESTS_TAP_H
#define TESTS_TAP_H

#include "runtime/print.h"
#include "runtime/random.h"
#include "runtime/record.h"

#include <stdio.h>
#include <string.h>

static int tests, failures;
static uint64_t random_state = 1;

static inline void report(const char *title, bool passed) {
    printf("%s %d - %s\n", passed ? "ok" : "not ok", ++tests, title);
    failures += !passed;
}

static inline int finish(void) {
    printf("1..%d\n", tests);
    return failures > 0;
}

static inline int64_t below(int64_t bound) {
    return (int64_t)sp_random_below(&random_state, (uint64_t)bound);
}

/* An object for each number, so that a wrong count shows as a leak or a use after free. */
static inline SpValue wrapped(int64_t number) {
    SpValue field = sp_int(number);
    return sp_ref(sp_tuple(1, &field));
}

static inline int64_t unwrapped(SpValue value) {
    return sp_field(value.as.ref, 0).as.integer;
}

/* Consumes the object. */
static inline bool prints_as(SpRef object, const char *wanted) {
    SpText text = {0};
    sp_print(&text, sp_ref(object), NULL, SP_WRITTEN);
    bool same = strcmp(text.data, wanted) == 0;
    if (!same)
        printf("# printed %s\n", text.data);
    sp_text_free(&text);
    sp_release(object);
    return same;
}

#endif
