/* linked.spec by hand. */
#include "../job.h"

typedef struct Item {
    int64_t value;
    struct Item *before, *after;
} Item;

static struct {
    Item *first, *last;
    int64_t count;
} queue;

static void put(int64_t value) {
    Item *item = need(malloc(sizeof *item));
    *item = (Item){value, queue.last, NULL};
    *(queue.last != NULL ? &queue.last->after : &queue.first) = item;
    queue.last = item;
    queue.count++;
}

static int64_t take(void) {
    Item *item = queue.first;
    int64_t value = item->value;
    queue.first = need(item->after);
    queue.first->before = NULL;
    queue.count--;
    free(item);
    return value;
}

static int64_t total(void) {
    int64_t sum = 0;
    for (const Item *item = queue.first; item != NULL; item = item->after)
        sum += item->value;
    return sum;
}

static int64_t run(int64_t operations) {
    static int64_t seed = 1, sum;
    for (int64_t done = 0; done < operations; done++) {
        put(seed / 65536);
        if (queue.count > 10000)
            sum += take();
        if (done % 2500 == 0)
            sum += total();
        seed = next_seed(seed);
    }
    return sum;
}
