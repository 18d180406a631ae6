/* The set of states: an array of them in the order found, and an open-addressing table of their
 * numbers. Threads add to both without a lock. */
#include "runtime/explore/explorer.h"

#include <sys/mman.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { SP_FIRST_CAPACITY = 1 << 12, SP_SMALL_CAPACITY = 1 << 20, SP_LARGE_PAGE = 2 << 20 };

SP_DATA SpStore sp_states;

void sp_add_segment(SpSegments *segments, SpSegment segment) {
    if (segments->count == segments->capacity) {
        segments->capacity = 2 * segments->capacity + SP_BATCH;
        segments->items = sp_resize(segments->items, segments->capacity, sizeof segment);
    }
    segments->items[segments->count++] = segment;
}

static SP_SLOW void sp_reserve_numbers(void) {
    SpWorker *worker = &sp_worker;
    uint64_t start = SP_READ(&sp_states.reserved), end;
    do {
        end = sp_states.capacity - start < SP_SEGMENT ? sp_states.capacity : start + SP_SEGMENT;
        if (start == end)
            sp_pause();
    } while (!SP_SWAP_IF(&sp_states.reserved, &start, end));
    if (worker->open.start != worker->open.end)
        sp_add_segment(&worker->closed, worker->open);
    worker->open = (SpSegment){(uint32_t)start, (uint32_t)start};
    worker->limit = (uint32_t)end;
}

/* The first entry from `*at` on that is empty or has the hash's bits. */
SP_INLINE uint32_t sp_likely_entry(const SpStore *store, uint64_t *at, uint32_t hash) {
    for (;; *at = *at + 1 == store->table_size ? 0 : *at + 1) {
        uint32_t entry = SP_READ(&store->table[*at]);
        if (entry == 0 || (entry ^ hash) <= store->number_mask)
            return entry;
    }
}

SP_INLINE void sp_store_state(const SpStore *store, const uint64_t *state, uint64_t at,
                              uint32_t hash, size_t width) {
    SpWorker *worker = &sp_worker;
    for (;;) {
        uint32_t entry = sp_likely_entry(store, &at, hash);
        if (entry != 0) {
            uint64_t number = (entry & store->number_mask) - 1;
            if (SP_LIKELY(sp_is_same_state(store->states + number * width, state, width)))
                return;
            at = at + 1 == store->table_size ? 0 : at + 1;
            continue;
        }
        if (SP_UNLIKELY(worker->open.end == worker->limit))
            sp_reserve_numbers();
        sp_copy_state(store->states + worker->open.end * width, state, width);
        if (SP_SWAP_IF(&store->table[at], &entry,
                       (hash & ~store->number_mask) | (worker->open.end + 1))) {
            worker->open.end++;
            return;
        }
    }
}

/* The first loop fetches the entries, and the second the states that they name. A fetch holds the
 * processor up until its address is translated, so they overlap only if they are close together. */
SP_INLINE void sp_store_batch_of(size_t width) {
    SpWorker *worker = &sp_worker;
    const SpStore store = {sp_states.states, sp_states.table, sp_states.table_size,
                           .number_mask = sp_states.number_mask};
    uint64_t places[SP_BATCH];
    size_t count = worker->batched;
    worker->batched = 0;
    for (size_t i = 0; i < count; i++) {
        places[i] = sp_home_of(worker->hashes[i]);
        SP_PREFETCH(store.table + places[i]);
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t entry = sp_likely_entry(&store, &places[i], (uint32_t)worker->hashes[i]);
        if (entry != 0)
            SP_PREFETCH(store.states + ((entry & store.number_mask) - 1) * width);
        else
            SP_PREFETCH_OWN(store.table + places[i]);
    }
    for (size_t i = 0; i < count; i++)
        sp_store_state(&store, worker->batch + i * width, places[i], (uint32_t)worker->hashes[i],
                       width);
}

SP_SLOW void sp_store_batch(void) {
    if (sp_packing.width == 1)
        sp_store_batch_of(1);
    else
        sp_store_batch_of(sp_packing.width);
}

/* The table is at most three quarters full. */
static uint64_t sp_table_size_for(uint64_t capacity) {
    return capacity + capacity / 3 + 1;
}

uint64_t sp_stored_bytes(void) {
    return SP_READ(&sp_states.reserved) * sp_packing.width * sizeof(uint64_t) +
           sp_states.table_size * sizeof(uint32_t) + SP_READ(&sp_states.other_bytes);
}

static uint64_t sp_affordable_capacity(size_t width) {
    const uint64_t most = UINT32_MAX / 3 * 2 - 1;
    uint64_t other = sp_states.other_bytes + sp_states.segments.capacity * sizeof(SpSegment) +
                     sp_findings.levels.capacity * sizeof(SpSegment);
    uint64_t bytes = sp_task.most_bytes > other ? sp_task.most_bytes - other : 0;
    uint64_t capacity = bytes / (3 * width * sizeof(uint64_t) + 4 * sizeof(uint32_t)) * 3;
    capacity = capacity < most ? capacity : most;
    return capacity < sp_task.most_states ? capacity : sp_task.most_states;
}

/* Most lookups would otherwise miss the processor's cache of addresses too. */
static void sp_ask_for_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t skipped = (size_t)(0 - (uintptr_t)block) % SP_LARGE_PAGE;
    if (bytes > skipped + SP_LARGE_PAGE)
        madvise((char *)block + skipped, (bytes - skipped) / SP_LARGE_PAGE * SP_LARGE_PAGE,
                MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

bool sp_resize_store(size_t width, bool wants_more) {
    SpStore *store = &sp_states;
    uint64_t capacity = store->capacity, most = sp_affordable_capacity(width);
    if (wants_more || capacity == 0)
        capacity =
            capacity == 0 ? SP_FIRST_CAPACITY : capacity * (capacity < SP_SMALL_CAPACITY ? 4 : 2);
    capacity = capacity < most ? capacity : most;
    if (capacity == 0 || width == 0 || capacity < store->reserved + wants_more)
        return false;
#ifdef __GLIBC__
    /* It would otherwise come to keep the tables that are outgrown. */
    mallopt(M_MMAP_THRESHOLD, SP_LARGE_PAGE / 2);
#endif
    size_t table_size = (size_t)sp_table_size_for(capacity);
    uint32_t *table = calloc(table_size, sizeof *table);
    size_t bytes = (size_t)capacity * width * sizeof(uint64_t);
    uint64_t *states = table != NULL ? realloc(store->states, bytes) : NULL;
    if (states == NULL) {
        free(table);
        return false;
    }
    free(store->table);
    sp_ask_for_large_pages(table, table_size * sizeof *table);
    store->states = states;
    store->table = table;
    store->table_size = table_size;
    store->capacity = capacity;
    store->number_mask = (uint32_t)((UINT64_C(1) << sp_bit_length(capacity)) - 1);
    return true;
}

SP_INLINE bool sp_claim_entry(uint32_t *place, uint32_t entry) {
    uint32_t present = SP_READ(place);
    if (present != 0 || sp_crew.count > 1)
        return present == 0 && SP_SWAP_IF(place, &present, entry);
    *place = entry;
    return true;
}

static void sp_enter_segment(SpSegment segment) {
    SpStore *store = &sp_states;
    uint64_t hashes[SP_SEGMENT];
    for (uint32_t number = segment.start; number != segment.end; number++) {
        hashes[number - segment.start] = sp_hash_state(sp_state_at(number), sp_packing.width);
        SP_PREFETCH_OWN(&store->table[sp_home_of(hashes[number - segment.start])]);
    }
    for (uint32_t number = segment.start; number != segment.end; number++) {
        uint64_t hash = hashes[number - segment.start], at = sp_home_of(hash);
        uint32_t entry = ((uint32_t)hash & ~store->number_mask) | (number + 1);
        while (!sp_claim_entry(&store->table[at], entry))
            at = at + 1 == store->table_size ? 0 : at + 1;
    }
}

static struct {
    void (*prepare)(SpSegment segment);
    uint64_t next; /* the first segment that no thread has taken */
} sp_filling;

static void sp_enter_segments(size_t thread) {
    (void)thread;
    for (uint64_t i; (i = SP_FETCH_ADD(&sp_filling.next, 1)) < sp_states.segments.count;) {
        if (sp_filling.prepare != NULL)
            sp_filling.prepare(sp_states.segments.items[i]);
        sp_enter_segment(sp_states.segments.items[i]);
    }
}

void sp_fill_table(void (*prepare)(SpSegment segment)) {
    sp_filling.prepare = prepare;
    sp_filling.next = 0;
    sp_share_job(sp_enter_segments, sp_states.segments.count);
}
