/* Makes each allocation of a step of depot.spec fail in turn. */
#include "depot.h"

#include "check.h"

static char *summary(Depot *m) {
    Depot_value *value;
    char *text;
    OK(Depot_summary(m, &value));
    OK(Depot_value_print(m, value, &text));
    Depot_value_release(value);
    return text;
}

static void starve_creation(void) {
    Depot *m;
    Depot_status status = Depot_out_of_memory;
    for (long n = 0; status != Depot_ok; n++) {
        until_failure = n;
        status = Depot_create(&m, NULL);
        until_failure = -1;
        CHECK(status == Depot_ok || (status == Depot_out_of_memory && Depot_note(m, "") == status));
        Depot_destroy(m);
    }
}

static Depot *grown(size_t memory_limit) {
    Depot *m;
    OK(Depot_create(&m, &(Depot_options){.memory_limit = memory_limit}));
    OK(Depot_grow(m, 10));
    return m;
}

/* Returns how many allocations the step has. */
static long starve_step(const char *before, const char *after) {
    for (long n = 0;; n++) {
        Depot *m = grown(0);
        until_failure = n;
        Depot_status status = Depot_grow(m, 70);
        until_failure = -1;
        if (status == Depot_ok) {
            Depot_destroy(m);
            return n;
        }
        CHECK(status == Depot_out_of_memory && strcmp(Depot_message(m), "out of memory") == 0);
        CHECK(is_text(summary(m), before));
        OK(Depot_grow(m, 70));
        CHECK(is_text(summary(m), after));
        Depot_destroy(m);
    }
}

int main(void) {
    starve_creation();
    Depot *m = grown(1 << 20);
    char *before = summary(m);
    for (int i = 0; i < 3; i++)
        CHECK(Depot_grow(m, 100000) == Depot_out_of_memory);
    CHECK(is_text(summary(m), before));
    OK(Depot_grow(m, 70));
    char *after = summary(m);
    Depot_destroy(m);
    CHECK(starve_step(before, after) > 50);
    printf("%s %s\n", before, after);
    free(before);
    free(after);
    return 0;
}
