/* symbols.spec by hand: a hash table for each scope, searched from the innermost outward. A name
 * carries its hash, so that is computed once. */
#include "job.h"

enum { NAMES = 4096, DEEPEST = 12 };

typedef struct {
    char text[12];
    uint32_t hash;
} Name;

typedef struct {
    const Name *name;
    int64_t value;
} Entry;

typedef struct {
    Entry *entries;
    size_t count, capacity;
} Scope;

static Entry *probe(const Scope *scope, const Name *name) {
    for (size_t at = name->hash;; at++) {
        Entry *entry = &scope->entries[at & (scope->capacity - 1)];
        if (entry->name == NULL || entry->name == name ||
            (entry->name->hash == name->hash && strcmp(entry->name->text, name->text) == 0))
            return entry;
    }
}

static Scope new_scope(size_t capacity) {
    return (Scope){need(calloc(capacity, sizeof(Entry))), 0, capacity};
}

static void declare(Scope *scope, const Name *name, int64_t value) {
    if (2 * scope->count >= scope->capacity) {
        Scope larger = new_scope(2 * scope->capacity);
        for (size_t i = 0; i < scope->capacity; i++)
            if (scope->entries[i].name != NULL)
                declare(&larger, scope->entries[i].name, scope->entries[i].value);
        free(scope->entries);
        *scope = larger;
    }
    Entry *entry = probe(scope, name);
    scope->count += entry->name == NULL;
    *entry = (Entry){name, value};
}

static int64_t meaning(const Scope *scopes, int level, const Name *name) {
    for (; level >= 0; level--) {
        const Entry *entry = probe(&scopes[level], name);
        if (entry->name != NULL)
            return entry->value;
    }
    return 0;
}

static void make_names(Name *names) {
    for (int i = 0; i < NAMES; i++) {
        snprintf(names[i].text, sizeof names[i].text, "name_%c%c%c", 'a' + i / 256,
                 'a' + i / 16 % 16, 'a' + i % 16);
        names[i].hash = 2166136261U;
        for (const char *at = names[i].text; *at != '\0'; at++)
            names[i].hash = (names[i].hash ^ (unsigned char)*at) * 16777619U;
    }
}

static int64_t run(int64_t operations) {
    static Name names[NAMES];
    static Scope scopes[DEEPEST + 1];
    int level = 0;
    int64_t seed = 1, sum = 0;
    make_names(names);
    scopes[0] = new_scope(16);
    for (int64_t done = 0; done < operations; done++, seed = next_seed(seed)) {
        int64_t kind = seed / 8388608 % 256;
        const Name *name = &names[seed / 256 % NAMES];
        if (kind < 2 && level < DEEPEST)
            scopes[++level] = new_scope(16);
        else if (kind >= 2 && kind < 4 && level > 0)
            free(scopes[level--].entries);
        else if (kind >= 4 && kind < 64)
            declare(&scopes[level], name, done);
        else if (kind >= 64)
            sum = (sum + meaning(scopes, level, name)) % 1000000007;
    }
    return sum;
}
