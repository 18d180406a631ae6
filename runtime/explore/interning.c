/* Numbers for the values that are no small integers. Threads share no objects, so a value is kept
 * as bytes, which are equal only for values that nothing can tell apart. */
#include "runtime/explore/explorer.h"

#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/tree.h"

enum { SP_RECALLED = 1 << 14, SP_ENTRY_OVERHEAD = 48 };

typedef struct SpInterned {
    struct SpInterned *next; /* in its bucket */
    const SpInterner *interner;
    uint32_t hash, number, length;
    unsigned char bytes[];
} SpInterned;

struct SpInterner {
    pthread_mutex_t lock;
    SpInterned **entries, **buckets; /* by number, and by hash */
    size_t count, capacity;
};

/* What a thread has met lately, which it can have again without the lock. */
typedef struct {
    const SpInterned *by_hash;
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

static uint32_t sp_hash_bytes(const SpInterner *interner) {
    uint64_t hash = (uintptr_t)interner, word = 0;
    memset(sp_end_of_code(), 0, sizeof word);
    for (size_t i = 0; i < sp_coder.length; i += sizeof word) {
        memcpy(&word, sp_coder.bytes + i, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * UINT64_C(0xBF58476D1CE4E5B9);
    }
    return sp_hash_int((int64_t)hash);
}

static bool sp_is_coded(const SpInterned *entry, const SpInterner *interner, uint32_t hash) {
    return entry->hash == hash && entry->interner == interner && entry->length == sp_coder.length &&
           memcmp(entry->bytes, sp_coder.bytes, sp_coder.length) == 0;
}

static void sp_link_entry(SpInterner *interner, SpInterned *entry) {
    SpInterned **bucket = &interner->buckets[entry->hash & (interner->capacity - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

static void sp_grow_interner(SpInterner *interner) {
    interner->capacity = interner->capacity == 0 ? SP_BATCH : 2 * interner->capacity;
    interner->entries =
        sp_resize((void *)interner->entries, interner->capacity, sizeof(SpInterned *));
    free((void *)interner->buckets);
    interner->buckets = sp_allocate_zeros(interner->capacity, sizeof(SpInterned *));
    for (size_t i = 0; i < interner->count; i++)
        sp_link_entry(interner, interner->entries[i]);
}

static const SpInterned *sp_find_entry(SpInterner *interner, uint32_t hash) {
    if (interner->count == interner->capacity)
        sp_grow_interner(interner);
    SpInterned *entry = interner->buckets[hash & (interner->capacity - 1)];
    while (entry != NULL && !sp_is_coded(entry, interner, hash))
        entry = entry->next;
    if (entry != NULL)
        return entry;
    entry = sp_resize(NULL, sizeof *entry + sp_coder.length, 1);
    *entry =
        (SpInterned){NULL, interner, hash, (uint32_t)interner->count, (uint32_t)sp_coder.length};
    memcpy(entry->bytes, sp_coder.bytes, sp_coder.length);
    interner->entries[interner->count++] = entry;
    sp_link_entry(interner, entry);
    SP_FETCH_ADD(&sp_states.other_bytes, sizeof *entry + sp_coder.length + SP_ENTRY_OVERHEAD);
    return entry;
}

SP_INLINE SpRecall *sp_recall_at(uint64_t place) {
    if (SP_UNLIKELY(sp_coder.recalls == NULL))
        sp_coder.recalls = sp_allocate_zeros(SP_RECALLED, sizeof(SpRecall));
    return &sp_coder.recalls[place % SP_RECALLED];
}

SP_INLINE SpRecall *sp_recall_number(const SpInterner *interner, int64_t number) {
    return sp_recall_at(sp_hash_int((int64_t)(uintptr_t)interner) + (uint64_t)number);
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
    uint32_t hash = sp_hash_bytes(interner);
    SpRecall *recall = sp_recall_at(hash);
    if (recall->by_hash == NULL || !sp_is_coded(recall->by_hash, interner, hash)) {
        pthread_mutex_lock(&interner->lock);
        recall->by_hash = sp_find_entry(interner, hash);
        pthread_mutex_unlock(&interner->lock);
    }
    return recall->by_hash->number;
}

static SpValue sp_interned(SpInterner *interner, int64_t number) {
    SpRecall *recall = sp_recall_number(interner, number);
    if (recall->interner == interner && recall->number == number)
        return recall->value;
    pthread_mutex_lock(&interner->lock);
    const unsigned char *bytes = interner->entries[number]->bytes;
    pthread_mutex_unlock(&interner->lock);
    sp_assign_value(&recall->value, sp_decode_value(&bytes));
    recall->interner = interner;
    recall->number = number;
    return recall->value;
}

static SpInterner *sp_new_interner(void) {
    SpInterner *interner = sp_allocate_zeros(1, sizeof *interner);
    pthread_mutex_init(&interner->lock, NULL);
    return interner;
}

SP_DATA const SpInterning sp_interning = {sp_new_interner, sp_intern, sp_interned};
