/* Numbers for the values that are no small integers. Threads share no objects, so a value is kept
 * as bytes, which are equal only for values that nothing can tell apart. */
#include "runtime/explore/explorer.h"

#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/tree.h"

enum { SP_RECALLED = 1 << 12, SP_ENTRY_OVERHEAD = 80 };

typedef struct {
    uint32_t hash, number, length;
    unsigned char bytes[];
} SpInterned;

/* An open-addressing table of twice `capacity` entries, and then the entries by number. One that
 * has been outgrown is kept, since another thread may still be reading it. */
typedef struct {
    size_t capacity;
    const SpInterned *entries[];
} SpDirectory;

/* Only adding needs the lock. */
struct SpInterner {
    SpDirectory *directory;
    char apart[SP_CACHE_LINE];
    pthread_mutex_t lock;
    size_t count;
};

/* A value that the thread has decoded lately. */
typedef struct {
    const SpInterner *interner;
    int64_t number;
    SpValue value;
} SpRecall;

static SP_LOCAL struct {
    SpRecall *recalls;
    unsigned char *bytes;
    size_t length, capacity;
    SpValues parts;
} sp_coder;

static SP_COLD void sp_lengthen_code(void) {
    sp_coder.capacity = 2 * sp_coder.capacity + SP_SEGMENT;
    sp_coder.bytes = sp_resize(sp_coder.bytes, sp_coder.capacity, 1);
}

/* Makes room for as much as one value needs without its parts. */
SP_INLINE unsigned char *sp_end_of_code(void) {
    if (SP_UNLIKELY(sp_coder.length + SP_BATCH > sp_coder.capacity))
        sp_lengthen_code();
    return sp_coder.bytes + sp_coder.length;
}

SP_INLINE unsigned char *sp_put_number(unsigned char *at, uint64_t number) {
    for (; SP_UNLIKELY(number >= 0x80); number >>= 7)
        *at++ = (unsigned char)(number | 0x80);
    *at++ = (unsigned char)number;
    return at;
}

static uint64_t sp_get_number(const unsigned char **at) {
    uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
        number |= (uint64_t)(**at & 0x7F) << shift;
        if (*(*at)++ < 0x80)
            return number;
    }
}

/* A tag is written as one more, so that 0 can end the parts of an object. */
SP_INLINE void sp_encode_head(SpValue value) {
    unsigned char *at = sp_put_number(sp_end_of_code(), value.tag + 1);
    if (value.tag == SP_REF) {
        *at++ = value.as.ref->kind;
        if (value.as.ref->kind == SP_RECORD)
            at = sp_put_number(at, (uintptr_t)sp_shape(value.as.ref));
    } else if (value.tag != SP_UNDEFINED) {
        at = sp_put_number(at, (uint64_t)value.as.integer << 1 ^
                                   (0 - (uint64_t)(value.as.integer < 0)));
    }
    sp_coder.length = (size_t)(at - sp_coder.bytes);
}

static void sp_encode_parts(SpRef object) {
    for (SpCursor parts = sp_cursor(object); sp_more(&parts);) {
        SpValue part = sp_next(&parts);
        sp_encode_head(part);
        if (part.tag == SP_REF)
            sp_encode_parts(part.as.ref);
    }
    *sp_end_of_code() = 0;
    sp_coder.length++;
}

static SpValue sp_decode_value(const unsigned char **at) {
    uint32_t tag = (uint32_t)sp_get_number(at) - 1;
    if (tag != SP_REF) {
        uint64_t bits = tag != SP_UNDEFINED ? sp_get_number(at) : 0;
        return sp_tagged(tag, (int64_t)(bits >> 1 ^ (0 - (bits & 1))));
    }
    SpKind kind = (SpKind)sp_get_number(at);
    uintptr_t address = kind == SP_RECORD ? (uintptr_t)sp_get_number(at) : 0;
    const SpShape *shape = NULL;
    memcpy((void *)&shape, &address, sizeof address);
    size_t first = sp_coder.parts.count;
    while (**at != 0)
        sp_values_push(&sp_coder.parts, sp_decode_value(at));
    ++*at;
    return sp_ref(sp_compose_value(kind, shape, &sp_coder.parts, first));
}

static uint32_t sp_hash_bytes(void) {
    uint64_t hash = 0, word = 0;
    memset(sp_end_of_code(), 0, sizeof word);
    for (size_t i = 0; i < sp_coder.length; i += sizeof word) {
        memcpy(&word, sp_coder.bytes + i, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * UINT64_C(0xBF58476D1CE4E5B9);
    }
    return sp_hash_int((int64_t)hash);
}

static const SpInterned *sp_find_entry(const SpDirectory *directory, uint32_t hash) {
    for (size_t at = hash;; at++) {
        const SpInterned *entry = SP_READ(&directory->entries[at & (2 * directory->capacity - 1)]);
        if (entry == NULL || (entry->hash == hash && entry->length == sp_coder.length &&
                              memcmp(entry->bytes, sp_coder.bytes, sp_coder.length) == 0))
            return entry;
    }
}

static void sp_list_entry(SpDirectory *directory, const SpInterned *entry) {
    size_t size = 2 * directory->capacity, at = entry->hash;
    while (directory->entries[at & (size - 1)] != NULL)
        at++;
    directory->entries[size + entry->number] = entry;
    SP_WRITE(&directory->entries[at & (size - 1)], entry);
}

static void sp_grow_interner(SpInterner *interner) {
    const SpDirectory *old = interner->directory;
    size_t capacity = old == NULL ? SP_BATCH : 2 * old->capacity;
    SpDirectory *directory = sp_allocate_zeros(1 + 3 * capacity, sizeof(SpInterned *));
    directory->capacity = capacity;
    for (size_t i = 0; old != NULL && i < interner->count; i++)
        sp_list_entry(directory, old->entries[2 * old->capacity + i]);
    SP_WRITE(&interner->directory, directory);
}

static SP_COLD const SpInterned *sp_add_entry(SpInterner *interner, uint32_t hash) {
    pthread_mutex_lock(&interner->lock);
    const SpInterned *known = sp_find_entry(interner->directory, hash);
    if (known == NULL) {
        if (interner->count == interner->directory->capacity)
            sp_grow_interner(interner);
        SpInterned *entry = sp_resize(NULL, sizeof *entry + sp_coder.length, 1);
        *entry = (SpInterned){hash, (uint32_t)interner->count++, (uint32_t)sp_coder.length};
        memcpy(entry->bytes, sp_coder.bytes, sp_coder.length);
        sp_list_entry(interner->directory, entry);
        SP_FETCH_ADD(&sp_states.other_bytes, sizeof *entry + sp_coder.length + SP_ENTRY_OVERHEAD);
        known = entry;
    }
    pthread_mutex_unlock(&interner->lock);
    return known;
}

SP_INLINE SpRecall *sp_recall_number(const SpInterner *interner, int64_t number) {
    if (SP_UNLIKELY(sp_coder.recalls == NULL))
        sp_coder.recalls = sp_allocate_zeros(SP_RECALLED, sizeof(SpRecall));
    uint64_t place = sp_hash_int((int64_t)(uintptr_t)interner) + (uint64_t)number;
    return &sp_coder.recalls[place % SP_RECALLED];
}

static int64_t sp_intern(SpInterner *interner, SpValue value, int64_t likely) {
    const SpRecall *known = sp_recall_number(interner, likely);
    if (known->interner == interner && known->number == likely && known->value.tag == value.tag &&
        known->value.as.integer == value.as.integer)
        return likely;
    sp_coder.length = 0;
    sp_encode_head(value);
    if (value.tag == SP_REF)
        sp_encode_parts(value.as.ref);
    uint32_t hash = sp_hash_bytes();
    const SpInterned *entry = sp_find_entry(SP_READ(&interner->directory), hash);
    return (entry != NULL ? entry : sp_add_entry(interner, hash))->number;
}

static SpValue sp_interned(SpInterner *interner, int64_t number) {
    SpRecall *recall = sp_recall_number(interner, number);
    if (recall->interner == interner && recall->number == number)
        return recall->value;
    const SpDirectory *directory = SP_READ(&interner->directory);
    const unsigned char *bytes =
        directory->entries[2 * directory->capacity + (size_t)number]->bytes;
    sp_assign_value(&recall->value, sp_decode_value(&bytes));
    recall->interner = interner;
    recall->number = number;
    return recall->value;
}

static SpInterner *sp_new_interner(void) {
    SpInterner *interner = sp_allocate_zeros(1, sizeof *interner);
    pthread_mutex_init(&interner->lock, NULL);
    sp_grow_interner(interner);
    return interner;
}

SP_DATA const SpInterning sp_interning = {sp_new_interner, sp_intern, sp_interned};
