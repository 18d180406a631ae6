/* The ordered tree behind sets and maps. A change costs logarithmic time: it happens in place in
 * the nodes that are unshared and copies the others on its path. So keeping the old value, as a
 * step does until it succeeds, never costs a copy of the whole. */
#ifndef SP_TREE_H
#define SP_TREE_H

#include "runtime/value.h"

enum { SP_NODE_VALUES = 64 };

SP_INLINE int64_t sp_size(SpRef tree) {
    return ((SpNode *)tree)->size;
}

/* `kind` is SP_SET or SP_MAP. */
SP_API SpRef sp_tree_empty(SpKind kind);

/* Likewise, but about to get that many elements, or keys and values. */
SP_API SpRef sp_tree_with_room(SpKind kind, size_t values);

/* Consumes the values, which are ascending entries and fit in one node. */
SP_API SpRef sp_tree_of(SpKind kind, size_t count, const SpValue *values);

/* The entry with that key, or NULL. An entry is an element, or a key followed by its value. */
SP_API const SpValue *sp_tree_find(SpRef tree, SpValue key);

/* The entry that has `rank` others before it. The caller has checked that there is one. */
SP_API const SpValue *sp_tree_entry(SpRef tree, size_t rank);

/* Visits the entries of `tree`, but for those in the nodes that it shares with `other`. */
typedef void SpEntryVisitor(const SpValue *entry, void *context);
SP_API void sp_tree_each_unshared(SpRef tree, SpRef other, SpEntryVisitor *visit, void *context);

/* Consumes `tree` and the entry, which replaces one with the same key. Ascending order is quickest.
 */
SP_API SpRef sp_tree_put(SpRef tree, const SpValue *entry);

/* Consumes `tree`. */
SP_API SpRef sp_tree_remove(SpRef tree, SpValue key);

#endif
