/* Records, cursors, order and hashing. Nothing here recurses without a bound, since a value may be
 * nested millions deep. */
#include "runtime/value.h"

#include "runtime/heap.h"
#include "runtime/system.h"

#include <stdlib.h>
#include <string.h>

SpRef sp_record(const SpShape *shape, size_t count, const SpValue *fields) {
    SpRecord *record =
        (SpRecord *)sp_allocate(SP_RECORD, sizeof(SpRecord) + count * sizeof(SpValue));
    record->head.count = (uint32_t)count;
    record->shape = shape;
    for (size_t i = 0; i < count; i++)
        record->fields[i] = fields[i];
    return &record->head;
}

SpRef sp_tuple(size_t count, const SpValue *fields) {
    static const SpShape nameless = {.name = ""};
    return sp_record(&nameless, count, fields);
}

SpCursor sp_cursor(SpRef object) {
    SpCursor cursor = {NULL, NULL, object, 0};
    if (object->kind == SP_RECORD || object->kind == SP_SEQ) {
        bool record = object->kind == SP_RECORD;
        cursor.at = record ? ((SpRecord *)object)->fields : ((SpSeq *)object)->items;
        cursor.end = cursor.at + object->count;
        cursor.object = NULL;
    }
    return cursor;
}

const SpNode *sp_leaf(const SpNode *node, size_t *rank) {
    while (node->head.height > 0) {
        const SpValue *child = node->items + 1;
        for (; *rank >= ((const SpNode *)child->as.ref)->size; child += 2)
            *rank -= ((const SpNode *)child->as.ref)->size;
        node = (const SpNode *)child->as.ref;
    }
    return node;
}

/* Finds the next leaf from the root, which costs about one step for each of its elements. */
bool sp_cursor_refill(SpCursor *cursor) {
    const SpNode *root = (const SpNode *)cursor->object;
    size_t rank = cursor->passed;
    if (root == NULL || rank == root->size)
        return false;
    const SpNode *leaf = sp_leaf(root, &rank);
    cursor->at = leaf->items;
    cursor->end = leaf->items + leaf->head.count;
    cursor->passed += leaf->size;
    return true;
}

static int sp_order(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

/* Exact, where converting the integer would round it. A boxed real is never a 64-bit integer. */
static int sp_order_mixed(int64_t integer, double real) {
    if (!sp_fits_integer(real))
        return real > 0 ? -1 : 1;
    int64_t whole = (int64_t)real;
    if (integer != whole)
        return sp_order(integer, whole);
    return real > 0 ? -1 : 1;
}

/* Orders two values as far as is possible without looking at parts. */
static int sp_order_heads(SpValue a, SpValue b) {
    if (a.tag == SP_INT && b.tag == SP_REAL)
        return sp_order_mixed(a.as.integer, b.as.real);
    if (a.tag == SP_REAL && b.tag == SP_INT)
        return -sp_order_mixed(b.as.integer, a.as.real);
    if (a.tag != b.tag)
        return sp_order(a.tag, b.tag);
    if (a.tag == SP_REAL)
        return (a.as.real > b.as.real) - (a.as.real < b.as.real);
    if (a.tag != SP_REF)
        return sp_order(a.as.integer, b.as.integer);
    if (a.as.ref->kind != SP_RECORD || b.as.ref->kind != SP_RECORD)
        return sp_order(a.as.ref->kind, b.as.ref->kind);
    return sp_order(sp_shape(a.as.ref)->rank, sp_shape(b.as.ref)->rank);
}

typedef struct {
    SpCursor a, b;
} SpCursorPair;

enum { SP_SHALLOW_PAIRS = 16 };

/* The objects that a comparison has yet to return to. */
typedef struct {
    SpCursorPair shallow[SP_SHALLOW_PAIRS], *pairs;
    size_t count, capacity;
} SpComparison;

static void sp_comparison_push(SpComparison *outer, SpCursorPair pair) {
    if (outer->count == outer->capacity) {
        bool moves = outer->pairs == outer->shallow;
        outer->capacity *= 2;
        outer->pairs = sp_resize(moves ? NULL : outer->pairs, outer->capacity, sizeof pair);
        if (moves)
            memcpy(outer->pairs, outer->shallow, sizeof outer->shallow);
    }
    outer->pairs[outer->count++] = pair;
}

static int sp_order_parts(SpRef a, SpRef b) {
    SpComparison outer;
    outer.pairs = outer.shallow;
    outer.count = 0;
    outer.capacity = SP_SHALLOW_PAIRS;
    SpCursorPair pair = {sp_cursor(a), sp_cursor(b)};
    int order = 0;
    while (order == 0) {
        bool more_a = sp_more(&pair.a), more_b = sp_more(&pair.b);
        if (more_a && more_b) {
            SpValue x = sp_next(&pair.a), y = sp_next(&pair.b);
            order = sp_order_heads(x, y);
            if (order == 0 && x.tag == SP_REF && x.as.ref != y.as.ref) {
                sp_comparison_push(&outer, pair);
                pair = (SpCursorPair){sp_cursor(x.as.ref), sp_cursor(y.as.ref)};
            }
        } else if (more_a || more_b) {
            order = more_a ? 1 : -1;
        } else if (outer.count > 0) {
            pair = outer.pairs[--outer.count];
        } else {
            break;
        }
    }
    if (outer.pairs != outer.shallow)
        free(outer.pairs);
    return order;
}

int sp_compare(SpValue a, SpValue b) {
    int order = sp_order_heads(a, b);
    if (order != 0 || a.tag != SP_REF || a.as.ref == b.as.ref)
        return order;
    return sp_order_parts(a.as.ref, b.as.ref);
}

bool sp_same_parts(SpRef a, SpRef b) {
    if (a->kind != b->kind || (a->hash != b->hash && a->hash != 0 && b->hash != 0))
        return false;
    bool tree = a->kind == SP_SET || a->kind == SP_MAP;
    if (tree ? ((SpNode *)a)->size != ((SpNode *)b)->size : a->count != b->count)
        return false;
    return sp_compare(sp_ref(a), sp_ref(b)) == 0;
}

/* Looks no deeper than `depth`, and into no more than `*budget` objects. */
static uint32_t sp_hash_parts(SpRef object, int depth, int *budget) {
    uint32_t hash = object->kind == SP_RECORD ? sp_shape(object)->rank : object->kind;
    if (depth == 0 || (*budget)-- <= 0)
        return hash;
    for (SpCursor parts = sp_cursor(object); sp_more(&parts);) {
        SpValue part = sp_next(&parts);
        uint32_t more = part.tag == SP_REF ? sp_hash_parts(part.as.ref, depth - 1, budget)
                                           : sp_hash_int(part.as.integer);
        hash = sp_hash_int((int64_t)((uint64_t)(hash >> 1) << 32 | (more + hash * 31U)));
    }
    return hash;
}

SP_SLOW uint32_t sp_hash_object(SpRef object) {
    int budget = 4096;
    object->hash = sp_hash_parts(object, 64, &budget) | UINT32_C(1) << 31;
    return object->hash;
}

SP_SLOW void sp_values_grow(SpValues *values) {
    values->capacity = 2 * values->capacity + 8;
    values->items = sp_resize(values->items, values->capacity, sizeof(SpValue));
}

void sp_values_cut(SpValues *values, size_t count) {
    while (values->count > count)
        sp_release_value(values->items[--values->count]);
}

void sp_values_free(SpValues *values) {
    sp_values_cut(values, 0);
    free(values->items);
    *values = (SpValues){0};
}
