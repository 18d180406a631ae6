/* A node is removed once it is empty, and never merged: a tree stays no higher than it was at its
 * largest. */
#include "runtime/tree.h"

#include "runtime/heap.h"
#include "runtime/system.h"

#include <string.h>

static size_t sp_entry_width(const SpNode *node) {
    return node->head.height > 0 || node->head.kind == SP_MAP ? 2 : 1;
}

static SpNode *sp_child(const SpNode *node, size_t entry_at) {
    return (SpNode *)node->items[entry_at + 1].as.ref;
}

static SpNode *sp_node_new(int kind, int height, size_t capacity) {
    SpNode *node = (SpNode *)sp_allocate((SpKind)kind, sizeof(SpNode) + capacity * sizeof(SpValue));
    node->head.height = (uint8_t)height;
    node->size = 0;
    node->capacity = (uint32_t)capacity;
    return node;
}

/* Consumes `node`, and returns it unshared, with room for `more` values unless it is full. */
static SpNode *sp_node_own(SpNode *node, size_t more) {
    size_t count = node->head.count;
    bool shared = node->head.refs > 1;
    if (!shared && (count + more <= node->capacity || node->capacity == SP_NODE_VALUES)) {
        node->head.hash = 0;
        return node;
    }
    size_t capacity = shared ? count + more : 2 * count + more;
    SpNode *copy = sp_node_new(node->head.kind, node->head.height,
                               capacity < SP_NODE_VALUES ? capacity : SP_NODE_VALUES);
    copy->head.count = node->head.count;
    copy->size = node->size;
    memcpy(copy->items, node->items, count * sizeof(SpValue));
    if (!shared) {
        sp_deallocate(&node->head);
        return copy;
    }
    for (size_t i = 0; i < count; i++)
        sp_retain_value(copy->items[i]);
    node->head.refs--;
    return copy;
}

SP_INLINE bool sp_is_below(SpValue key, SpValue other) {
    bool integers = key.tag == SP_INT && other.tag == SP_INT;
    return integers ? key.as.integer < other.as.integer : sp_compare(key, other) < 0;
}

/* Comparing any two values is dear enough to stop at an equal one. */
static SP_SLOW size_t sp_search_values(const SpNode *node, SpValue key, bool *found) {
    size_t width = sp_entry_width(node);
    size_t low = node->head.height > 0, high = node->head.count >> (width - 1);
    *found = false;
    while (low < high && !*found) {
        size_t middle = (low + high) / 2;
        int order = sp_compare(key, node->items[middle * width]);
        *found = order == 0;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return low * width;
}

/* Where the first entry stands whose key is above `key`. In a leaf, `*found` says whether the one
 * before it has that key. The first child takes whatever is below the second's bound. */
static size_t sp_node_search(const SpNode *node, SpValue key, bool *found) {
    if (key.tag == SP_REF || key.tag == SP_REAL)
        return sp_search_values(node, key, found);
    size_t width = sp_entry_width(node);
    size_t low = node->head.height > 0, high = node->head.count >> (width - 1);
    while (low < high) {
        size_t middle = (low + high) / 2;
        const SpValue *other = &node->items[middle * width];
        if (SP_UNLIKELY(other->tag != key.tag))
            return sp_search_values(node, key, found);
        if (key.as.integer < other->as.integer)
            high = middle;
        else
            low = middle + 1;
    }
    /* If there is an entry before, it has been compared, so it has the same tag. */
    *found = low > 0 && node->items[(low - 1) * width].as.integer == key.as.integer;
    return low * width;
}

SpRef sp_tree_empty(SpKind kind) {
    return &sp_node_new(kind, 0, 2)->head;
}

SpRef sp_tree_with_room(SpKind kind, size_t values) {
    return &sp_node_new(kind, 0, values < SP_NODE_VALUES ? values : SP_NODE_VALUES)->head;
}

SpRef sp_tree_of(SpKind kind, size_t count, const SpValue *values) {
    SpNode *leaf = sp_node_new(kind, 0, count);
    for (size_t i = 0; i < count; i++)
        leaf->items[i] = values[i];
    leaf->head.count = (uint32_t)count;
    leaf->size = (uint32_t)(kind == SP_MAP ? count / 2 : count);
    return &leaf->head;
}

const SpValue *sp_tree_find(SpRef tree, SpValue key) {
    for (const SpNode *node = (const SpNode *)tree;;) {
        bool found;
        size_t after = sp_node_search(node, key, &found);
        if (node->head.height == 0)
            return found ? &node->items[after - sp_entry_width(node)] : NULL;
        node = sp_child(node, after - 2);
    }
}

const SpValue *sp_tree_entry(SpRef tree, size_t rank) {
    const SpNode *node = sp_leaf((const SpNode *)tree, &rank);
    return &node->items[rank * sp_entry_width(node)];
}

static bool sp_has_node(const SpNode *tree, const SpNode *node) {
    const SpNode *first = node;
    while (first->head.height > 0)
        first = sp_child(first, 0);
    for (bool found; tree->head.height > node->head.height && first->head.count > 0;)
        tree = sp_child(tree, sp_node_search(tree, first->items[0], &found) - 2);
    return tree == node;
}

void sp_tree_each_unshared(SpRef tree, SpRef other, SpEntryVisitor *visit, void *context) {
    const SpNode *node = (const SpNode *)tree;
    if (sp_has_node((const SpNode *)other, node))
        return;
    for (size_t at = 0; at < node->head.count; at += sp_entry_width(node)) {
        if (node->head.height > 0)
            sp_tree_each_unshared(&sp_child(node, at)->head, other, visit, context);
        else
            visit(&node->items[at], context);
    }
}

static void sp_node_resize(SpNode *node) {
    node->size = node->head.count / (uint32_t)sp_entry_width(node);
    if (node->head.height == 0)
        return;
    uint64_t size = 0;
    for (size_t at = 0; at < node->head.count; at += 2)
        size += sp_child(node, at)->size;
    if (size >= UINT32_MAX)
        sp_out_of_memory();
    node->size = (uint32_t)size;
}

static void sp_node_place(SpNode *node, size_t at, const SpValue *entry) {
    size_t width = sp_entry_width(node);
    memmove(&node->items[at + width], &node->items[at], (node->head.count - at) * sizeof(SpValue));
    memcpy(&node->items[at], entry, width * sizeof(SpValue));
    node->head.count += (uint32_t)width;
    sp_node_resize(node);
}

/* Adds an entry to an unshared node. Returns its new right sibling if it had to split. */
static SpNode *sp_node_insert(SpNode *node, size_t at, const SpValue *entry) {
    if (node->head.count + sp_entry_width(node) <= node->capacity) {
        sp_node_place(node, at, entry);
        return NULL;
    }
    /* Ascending insertions leave the nodes nearly full. */
    size_t kept = at == SP_NODE_VALUES ? SP_NODE_VALUES - 4 : SP_NODE_VALUES / 2;
    SpNode *right = sp_node_new(node->head.kind, node->head.height, SP_NODE_VALUES);
    right->head.count = (uint32_t)(SP_NODE_VALUES - kept);
    memcpy(right->items, &node->items[kept], right->head.count * sizeof(SpValue));
    node->head.count = (uint32_t)kept;
    sp_node_place(at <= kept ? node : right, at <= kept ? at : at - kept, entry);
    sp_node_resize(at <= kept ? right : node);
    return right;
}

static SpNode *sp_node_adopt(SpNode *node, size_t at, SpNode *child) {
    SpValue entry[2];
    entry[0] = sp_retain_value(child->items[0]);
    entry[1] = sp_ref(&child->head);
    return sp_node_insert(node, at, entry);
}

/* Returns the new right sibling of `*holder` if that had to split. */
static SpNode *sp_node_put(SpRef *holder, const SpValue *entry) {
    size_t width = sp_entry_width((SpNode *)*holder);
    SpNode *node = sp_node_own((SpNode *)*holder, width);
    *holder = &node->head;
    bool found;
    size_t after = sp_node_search(node, entry[0], &found);
    if (node->head.height > 0) {
        uint32_t size = sp_child(node, after - 2)->size;
        SpNode *sibling = sp_node_put(&node->items[after - 1].as.ref, entry);
        node->size += sp_child(node, after - 2)->size - size;
        return sibling != NULL ? sp_node_adopt(node, after, sibling) : NULL;
    }
    if (!found)
        return sp_node_insert(node, after, entry);
    for (size_t i = 0; i < width; i++) {
        sp_release_value(node->items[after - width + i]);
        node->items[after - width + i] = entry[i];
    }
    return NULL;
}

/* Adds an entry that is above all the others, if that takes no new node. */
static bool sp_append_in_place(SpNode *root, const SpValue *entry) {
    SpNode *leaf = root;
    while (leaf->head.refs == 1 && leaf->head.height > 0)
        leaf = sp_child(leaf, leaf->head.count - 2);
    size_t width = sp_entry_width(leaf), count = leaf->head.count;
    if (leaf->head.refs > 1 || count + width > leaf->capacity ||
        (count > 0 && !sp_is_below(leaf->items[count - width], entry[0])))
        return false;
    leaf->items[count] = entry[0];
    leaf->items[count + width - 1] = entry[width - 1];
    leaf->head.count += (uint32_t)width;
    for (SpNode *node = root;; node = sp_child(node, node->head.count - 2)) {
        node->size++;
        node->head.hash = 0;
        if (node == leaf)
            return true;
    }
}

SpRef sp_tree_put(SpRef tree, const SpValue *entry) {
    if (sp_append_in_place((SpNode *)tree, entry))
        return tree;
    /* A shared set that has the element already needs no copy. */
    if (tree->refs > 1 && tree->kind == SP_SET && entry->tag != SP_REF &&
        sp_tree_find(tree, *entry) != NULL)
        return tree;
    SpNode *sibling = sp_node_put(&tree, entry);
    if (sibling == NULL)
        return tree;
    SpNode *root = sp_node_new(tree->kind, tree->height + 1, 4);
    sp_node_adopt(root, 0, (SpNode *)tree);
    sp_node_adopt(root, 2, sibling);
    return &root->head;
}

/* The key is there. */
static void sp_node_remove(SpRef *holder, SpValue key) {
    SpNode *node = sp_node_own((SpNode *)*holder, 0);
    *holder = &node->head;
    bool found;
    size_t width = sp_entry_width(node), after = sp_node_search(node, key, &found);
    node->size--;
    if (node->head.height > 0 && sp_child(node, after - 2)->size > 1) {
        sp_node_remove(&node->items[after - 1].as.ref, key);
        return;
    }
    for (size_t i = after - width; i < after; i++)
        sp_release_value(node->items[i]);
    memmove(&node->items[after - width], &node->items[after],
            (node->head.count - after) * sizeof(SpValue));
    node->head.count -= (uint32_t)width;
}

SpRef sp_tree_remove(SpRef tree, SpValue key) {
    if (sp_tree_find(tree, key) == NULL)
        return tree;
    sp_node_remove(&tree, key);
    while (tree->height > 0 && tree->count == 2)
        sp_assign(&tree, sp_retain(&sp_child((SpNode *)tree, 0)->head));
    return tree;
}
