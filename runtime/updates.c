#include "runtime/updates.h"

#include "runtime/print.h"
#include "runtime/state.h"
#include "runtime/system.h"

#include <stdlib.h>

typedef struct {
    int location;
    uint32_t hash;
    size_t older; /* 1 + the previous entry in its bucket, or 0 */
    size_t row;   /* where its keys and then its value stand */
    const SpSite *site;
} SpEntry;

/* A stack of sets of points, with a hash index. Entries leave in the reverse of the order in which
 * they came, so the newest of a bucket is always its head. */
typedef struct {
    SpEntry *entries;
    size_t *buckets;
    size_t count, capacity; /* the latter is 0 or a power of two */
    size_t floor;           /* the first entry of the innermost set */
    size_t depth;
    SpValues rows;
} SpLog;

/* The new values that are yet to be fired. */
static SP_LOCAL SpLog sp_pending;

/* The values that points had when a sequence was opened. */
static SP_LOCAL SpLog sp_journal;

static size_t sp_arity(int location) {
    return sp_machine.program->locations[location].arity;
}

/* Neighbouring integers get neighbouring buckets, which spares a loop most of its cache misses. */
static uint32_t sp_hash_point(int location, const SpValue *keys) {
    uint32_t hash = (uint32_t)location;
    for (size_t i = 0; i < sp_arity(location); i++) {
        uint64_t bits = keys[i].tag == SP_REF ? sp_hash(keys[i]) : (uint64_t)keys[i].as.integer;
        hash = sp_hash_int((int64_t)(((uint64_t)hash << 28) + (bits >> 8))) + (uint8_t)bits;
    }
    return hash;
}

static SpValue *sp_entry_keys(const SpLog *log, const SpEntry *entry) {
    return &log->rows.items[entry->row];
}

static SpValue sp_entry_value(const SpLog *log, const SpEntry *entry) {
    return sp_entry_keys(log, entry)[sp_arity(entry->location)];
}

/* Looks in the innermost set only. */
static SpEntry *sp_log_find(const SpLog *log, int location, const SpValue *keys, uint32_t hash) {
    size_t at = log->count > 0 ? log->buckets[hash & (log->capacity - 1)] : 0;
    for (; at > log->floor; at = log->entries[at - 1].older) {
        SpEntry *entry = &log->entries[at - 1];
        bool same = entry->hash == hash && entry->location == location;
        for (size_t i = 0; same && i < sp_arity(location); i++)
            same = sp_equal(keys[i], sp_entry_keys(log, entry)[i]);
        if (same)
            return entry;
    }
    return NULL;
}

static void sp_log_index(SpLog *log, size_t index) {
    size_t *bucket = &log->buckets[log->entries[index].hash & (log->capacity - 1)];
    log->entries[index].older = *bucket;
    *bucket = index + 1;
}

static SP_SLOW void sp_log_grow(SpLog *log) {
    size_t capacity = log->capacity == 0 ? 64 : 2 * log->capacity;
    log->entries = sp_resize(log->entries, capacity, sizeof *log->entries);
    log->buckets = sp_resize(log->buckets, capacity, sizeof *log->buckets);
    log->capacity = capacity;
    memset(log->buckets, 0, log->capacity * sizeof *log->buckets);
    for (size_t i = 0; i < log->count; i++)
        sp_log_index(log, i);
}

/* Consumes `value`. */
static void sp_log_add(SpLog *log, SpEntry entry, const SpValue *keys, SpValue value) {
    if (log->count == log->capacity)
        sp_log_grow(log);
    entry.row = log->rows.count;
    for (size_t i = 0; i < sp_arity(entry.location); i++)
        sp_values_push(&log->rows, sp_retain_value(keys[i]));
    sp_values_push(&log->rows, value);
    log->entries[log->count] = entry;
    sp_log_index(log, log->count++);
}

static size_t sp_log_open(SpLog *log) {
    size_t mark = log->floor;
    log->floor = log->count;
    log->depth++;
    return mark;
}

static void sp_log_close(SpLog *log, size_t mark) {
    while (log->count > log->floor) {
        const SpEntry *entry = &log->entries[--log->count];
        log->buckets[entry->hash & (log->capacity - 1)] = entry->older;
        sp_values_cut(&log->rows, entry->row);
    }
    log->floor = mark;
    log->depth--;
}

size_t sp_updates_open(void) {
    return sp_log_open(&sp_pending);
}

void sp_update(int location, const SpValue *keys, SpValue value, const SpSite *site) {
    uint32_t hash = sp_hash_point(location, keys);
    const SpEntry *earlier = sp_log_find(&sp_pending, location, keys, hash);
    if (earlier == NULL) {
        sp_log_add(&sp_pending, (SpEntry){location, hash, 0, 0, site}, keys, value);
        return;
    }
    SpValue other = sp_entry_value(&sp_pending, earlier);
    if (!sp_equal(other, value))
        sp_clash(location, keys, other, earlier->site, value, site);
    sp_release_value(value);
}

static void sp_journal_note(const SpEntry *update, const SpValue *keys) {
    SpEntry *noted = sp_log_find(&sp_journal, update->location, keys, update->hash);
    if (noted != NULL)
        noted->site = update->site;
    else
        sp_log_add(&sp_journal, *update, keys, sp_retain_value(sp_load(update->location, keys)));
}

void sp_updates_fire(size_t mark) {
    for (size_t i = sp_pending.floor; i < sp_pending.count; i++) {
        const SpEntry *update = &sp_pending.entries[i];
        const SpValue *keys = sp_entry_keys(&sp_pending, update);
        if (sp_journal.depth > 0)
            sp_journal_note(update, keys);
        sp_store(update->location, keys, sp_retain_value(sp_entry_value(&sp_pending, update)));
    }
    sp_log_close(&sp_pending, mark);
}

size_t sp_sequence_open(void) {
    return sp_log_open(&sp_journal);
}

void sp_sequence_close(size_t mark) {
    for (size_t i = sp_journal.floor; i < sp_journal.count; i++) {
        const SpEntry *noted = &sp_journal.entries[i];
        const SpValue *keys = sp_entry_keys(&sp_journal, noted);
        SpValue last = sp_retain_value(sp_load(noted->location, keys));
        sp_store(noted->location, keys, sp_retain_value(sp_entry_value(&sp_journal, noted)));
        sp_update(noted->location, keys, last, noted->site);
    }
    sp_log_close(&sp_journal, mark);
}

static void sp_log_abandon(SpLog *log) {
    log->floor = 0;
    sp_log_close(log, 0);
    log->depth = 0;
}

void sp_updates_abandon(void) {
    sp_log_abandon(&sp_pending);
    sp_log_abandon(&sp_journal);
}

static void sp_log_free(SpLog *log) {
    free(log->entries);
    free(log->buckets);
    sp_values_free(&log->rows);
    *log = (SpLog){0};
}

void sp_updates_free(void) {
    sp_log_free(&sp_pending);
    sp_log_free(&sp_journal);
}

void sp_update_globals(SpGlobalVisitor *visit, void *context) {
    visit(context, &sp_pending, sizeof sp_pending);
    visit(context, &sp_journal, sizeof sp_journal);
}

void sp_clash(int location, const SpValue *keys, SpValue first, const SpSite *first_site,
              SpValue second, const SpSite *second_site) {
    const SpLocation *function = &sp_machine.program->locations[location];
    SpText point = {0};
    sp_print_point(&point, function, keys, SP_BRIEF);
    sp_diagnose(second_site, "error", "inconsistent update set: %s := %v clashes with %s := %v",
                point.data, second, point.data, first);
    sp_diagnose(first_site, "note", "the other update, %s := %v, is here", point.data, first);
    sp_text_free(&point);
    sp_unwind(SP_EXIT_FAILED);
}
