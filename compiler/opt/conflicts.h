/* What the rules of one update set do to each location that they write: whether two updates may
 * clash, and whether a read could see an update if that were stored at once. */
#ifndef OPT_CONFLICTS_H
#define OPT_CONFLICTS_H

#include "compiler/base/map.h"
#include "compiler/opt/affine.h"

/* A branch or a loop body within the set. */
typedef struct Region {
    const struct Region *outer;
    const IrStmt *stmt;
    int depth;
} Region;

typedef struct {
    IrStmt *stmt;
    const IrStmt *compound; /* the outermost sequence or call of a rule that it is part of */
    const Region *region;
    size_t order;
    Affine *keys; /* NULL if they are not known */
} Access;

typedef LIST(Access) Accesses;

typedef struct {
    IrLocation *location;
    Accesses writes, reads;
    bool may_clash, may_be_seen;
} Usage;

typedef struct {
    IrProgram *program;
    LIST(Usage *) usages;
    Map usage_of;
    Definitions definitions;
} Conflicts;

Conflicts find_conflicts(IrProgram *program, IrBlock set);
bool writes_may_clash(const Conflicts *conflicts, const Usage *usage, const Access *a,
                      const Access *b);

/* The call of a rule that the statement makes, or NULL. */
const IrExpr *rule_call(const IrStmt *stmt);

#endif
