/* The frame of a hand-written simulation. It takes the arguments of the generated program, and
 * draws as that does: an action among those that are enabled, and then one of its instances. */
#ifndef BENCH_SIMULATION_H
#define BENCH_SIMULATION_H

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The objects for which an action is enabled. */
typedef struct {
    int *items, *places; /* a place counts from 1, and is 0 for an object that is not in */
    int count;
} Enabled;

static Enabled enabled[ACTION_COUNT];

static void create(int objects);
static void act(int action, int object);
/* Whether the state is one that the model can reach. */
static bool is_sound(void);

static inline void *allocate(int count, size_t size) {
    void *memory = calloc((size_t)count, size);
    if (memory == NULL)
        abort();
    return memory;
}

static inline int random_below(int bound) {
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return (int)((state >> 32) * (uint64_t)bound >> 32);
}

static inline void enable(int action, int object) {
    Enabled *set = &enabled[action];
    set->items[set->count++] = object;
    set->places[object] = set->count;
}

static inline void disable(int action, int object) {
    Enabled *set = &enabled[action];
    int last = set->items[--set->count];
    set->items[set->places[object] - 1] = last;
    set->places[last] = set->places[object];
    set->places[object] = 0;
}

static inline void set_enabled(int action, int object, bool is_enabled) {
    if (is_enabled != (enabled[action].places[object] != 0))
        (is_enabled ? enable : disable)(action, object);
}

static bool step(void) {
    int live[ACTION_COUNT], count = 0;
    for (int action = 0; action < ACTION_COUNT; action++)
        if (enabled[action].count > 0)
            live[count++] = action;
    if (count == 0)
        return false;
    int action = live[random_below(count)];
    act(action, enabled[action].items[random_below(enabled[action].count)]);
    return true;
}

/* objects=N --steps M */
int main(int argc, char **argv) {
    if (argc < 4)
        return 2;
    int objects = (int)strtol(argv[1] + strlen("objects="), NULL, 10);
    int64_t wanted = strtoll(argv[3], NULL, 10), made = 0;
    for (int action = 0; action < ACTION_COUNT; action++)
        enabled[action] =
            (Enabled){allocate(objects, sizeof(int)), allocate(objects, sizeof(int)), 0};
    create(objects);
    while (made < wanted && step())
        made++;
    printf("steps: %" PRId64 "\n", made);
    return !is_sound();
}

#endif
