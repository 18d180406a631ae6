/* Cursors, order and hashing. Nothing here recurses without a bound, since a value may be nested
 * millions deep. */
#include "runtime/value.h"

#include "runtime/system.h"

#include <stdlib.h>
#include <string.h>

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

SP_INLINE uint64_t sp_ignored_parts(SpRef object) {
    return object->kind == SP_RECORD ? ((SpRecord *)object)->shape->ignored : 0;
}

typedef struct {
    SpCursor a, b;
    uint64_t ignored; /* the lowest bit is for the next part */
} SpCursorPair;

static SpCursorPair sp_cursor_pair(SpRef a, SpRef b) {
    SpCursorPair pair = {sp_cursor(a), sp_cursor(b), sp_ignored_parts(a)};
    return pair;
}

/* Both are at the same place in a leaf or a buffer that they share. */
static void sp_skip_shared(SpCursorPair *pair) {
    pair->a.at = pair->b.at = pair->a.end < pair->b.end ? pair->a.end : pair->b.end;
}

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

static SP_SLOW int sp_order_parts(SpRef a, SpRef b) {
    SpComparison outer;
    outer.pairs = outer.shallow;
    outer.count = 0;
    outer.capacity = SP_SHALLOW_PAIRS;
    SpCursorPair pair = sp_cursor_pair(a, b);
    int order = 0;
    while (order == 0) {
        bool more_a = sp_more(&pair.a), more_b = sp_more(&pair.b);
        if (more_a && more_b && pair.a.at == pair.b.at) {
            sp_skip_shared(&pair);
        } else if (more_a && more_b) {
            SpValue x = sp_next(&pair.a), y = sp_next(&pair.b);
            bool ignored = (pair.ignored & 1) != 0;
            pair.ignored >>= 1;
            if (ignored)
                continue;
            order = sp_order_heads(x, y);
            if (order == 0 && x.tag == SP_REF && x.as.ref != y.as.ref) {
                sp_comparison_push(&outer, pair);
                pair = sp_cursor_pair(x.as.ref, y.as.ref);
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

static int sp_order_deep(SpValue a, SpValue b) {
    int order = sp_order_heads(a, b);
    return order != 0 ? order : sp_order_parts(a.as.ref, b.as.ref);
}

enum { SP_QUICK_DEPTH = 8 };

/* Most objects are shallow and hold their parts side by side, which takes no cursors. */
static int sp_order_objects(SpRef a, SpRef b, int depth) {
    const SpValue *x, *y;
    if (a->kind != b->kind)
        return sp_order(a->kind, b->kind);
    if (a->kind == SP_RECORD) {
        const SpShape *shape = ((SpRecord *)a)->shape, *other = ((SpRecord *)b)->shape;
        if (shape != other && shape->rank != other->rank)
            return sp_order(shape->rank, other->rank);
        if (shape->ignored != 0)
            return sp_order_parts(a, b);
        x = ((SpRecord *)a)->fields, y = ((SpRecord *)b)->fields;
    } else if (a->kind == SP_SEQ) {
        x = ((SpSeq *)a)->items, y = ((SpSeq *)b)->items;
    } else if (a->height == 0 && b->height == 0) {
        x = ((SpNode *)a)->items, y = ((SpNode *)b)->items;
    } else {
        return sp_order_parts(a, b);
    }
    for (const SpValue *end = x + (a->count < b->count ? a->count : b->count); x != end; x++, y++) {
        int order;
        if (x->tag != y->tag || x->tag == SP_REAL)
            order = sp_order_heads(*x, *y);
        else if (x->as.integer == y->as.integer)
            continue;
        else if (x->tag != SP_REF)
            return x->as.integer < y->as.integer ? -1 : 1;
        else if (depth > 0)
            order = sp_order_objects(x->as.ref, y->as.ref, depth - 1);
        else
            order = sp_order_deep(*x, *y);
        if (order != 0)
            return order;
    }
    return sp_order(a->count, b->count);
}

int sp_compare(SpValue a, SpValue b) {
    if (a.tag != SP_REF || b.tag != SP_REF)
        return sp_order_heads(a, b);
    return a.as.ref == b.as.ref ? 0 : sp_order_objects(a.as.ref, b.as.ref, SP_QUICK_DEPTH);
}

bool sp_same_parts(SpRef a, SpRef b) {
    if (a->kind != b->kind || (a->hash != b->hash && a->hash != 0 && b->hash != 0))
        return false;
    bool tree = a->kind == SP_SET || a->kind == SP_MAP;
    if (tree ? ((SpNode *)a)->size != ((SpNode *)b)->size : a->count != b->count)
        return false;
    return sp_order_objects(a, b, SP_QUICK_DEPTH) == 0;
}

/* Looks no deeper than `depth`, and into no more than `*budget` objects. */
static uint32_t sp_hash_parts(SpRef object, int depth, int *budget) {
    uint32_t hash = object->kind == SP_RECORD ? sp_shape(object)->rank : object->kind;
    if (depth == 0 || (*budget)-- <= 0)
        return hash;
    uint64_t ignored = sp_ignored_parts(object);
    for (SpCursor parts = sp_cursor(object); sp_more(&parts); ignored >>= 1) {
        SpValue part = sp_next(&parts);
        if ((ignored & 1) != 0)
            continue;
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
    size_t capacity = 2 * values->capacity + 8;
    values->items = sp_resize(values->items, capacity, sizeof(SpValue));
    values->capacity = capacity;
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
