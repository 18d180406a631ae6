/* The typed IR: a machine as locations, functions and steps, whatever notation it came from.
 *
 * Expressions are immutable trees that may share parts; a pass builds new ones. Undefinedness,
 * boxing and every check are explicit. Statements are structured, and a local's scope is the rest
 * of its block.
 *
 * An owned result may stand only where it is consumed: as the value of a statement, as an operand
 * that its operation consumes, or within a COND or a passing operation that stands there. */
#ifndef IR_IR_H
#define IR_IR_H

#include "compiler/base/source.h"
#include "compiler/ir/ops.h"
#include "compiler/ir/type.h"

typedef struct IrExpr IrExpr;
typedef LIST(const IrExpr *) IrExprs;
typedef struct IrStmt IrStmt;
typedef LIST(IrStmt *) IrBlock;

typedef struct {
    Span span;
    const char *message; /* %v stands for a value */
} IrSite;

typedef struct {
    const char *name; /* NULL for a temporary */
    const IrType *type;
    bool is_mutable;
    size_t index; /* within its function */
} IrLocal;

typedef LIST(IrLocal *) IrLocals;

typedef struct {
    const char *name;
    size_t index;
    IrTypes keys;
    const IrType *type;
    const IrExpr *start; /* if it is a literal; a START statement sets it in any case */
    bool has_start;
    /* The layout. Without keys, neither is set. */
    bool is_array;
    size_t *order; /* of the keys of nested tables */
    bool has_shadow;
} IrLocation;

typedef struct {
    const char *name;
    const IrExpr *value; /* may use earlier constants */
} IrConstant;

/* How an argument of POINTS is solved; for an operand that is fixed, `type` is NULL. */
typedef struct {
    const IrType *type;
    size_t variable;
    int64_t offset;
} IrUnknown;

/* The operands of POINTS are the rows so far, then a boxed value for each key. */
typedef struct {
    IrLocation *location;
    size_t width;
    IrUnknown *unknowns;
} IrPoints;

struct IrExpr {
    IrOp op;
    const IrType *type;
    IrExprs operands;
    const IrSite *site;
    union {
        int64_t integer;
        double real;
        struct {
            const char *bytes;
            size_t length;
        } string;
        const IrConstant *constant;
        IrLocal *local;
        IrLocation *location;
        IrFunction *function;
        const IrPoints *points;
        const IrShape *shape;
        const IrType *checked; /* what CHECK demands; its own type may be narrower */
    };
    /* Worked out by ir_make. */
    bool may_fail;
    int height;
};

/* A row each: the name, and what its operands are. */
#define IR_STATEMENTS(X)                                                                           \
    X(LET)       /* the value, unless an ASSIGN is sure to come before any use */                  \
    X(ASSIGN)    /* the value */                                                                   \
    X(EVAL)      /* an expression whose value is dropped */                                        \
    X(RELEASE)   /* an owned object */                                                             \
    X(IF)        /* the condition */                                                               \
    X(LOOP)      /* none */                                                                        \
    X(BREAK)     /* none */                                                                        \
    X(FOR_RANGE) /* low, high, and a condition to go on */                                         \
    X(FOR_EACH)  /* a collection with a value for each local in turn, and such a condition */      \
    X(RETURN)    /* the value, if there is one */                                                  \
    X(FAIL)      /* the boxed values for the site's message */                                     \
    X(START)     /* the value that a location has at first */                                      \
    X(UPDATE)    /* keys and value: a member of the innermost update set */                        \
    X(FIRE)      /* none: the updates of its body are one set, which is then applied */            \
    X(SEQUENCE)  /* none: what its body fires is taken back and joins the enclosing set */         \
    X(STORE)     /* keys and value: takes effect at once */                                        \
    X(UNDEFINE)  /* boxed keys: at once, all points with those keys that are defined */            \
    X(SHADOW)    /* none: what is staged from now on goes into a copy */                           \
    X(STAGE)     /* keys and value: takes effect at the PUBLISH */                                 \
    X(PUBLISH)   /* none */                                                                        \
    X(CLASH)     /* keys and two values: fails for inconsistent updates */

typedef enum {
#define X(id) IR_##id,
    IR_STATEMENTS(X)
#undef X
} IrStmtKind;

struct IrStmt {
    IrStmtKind kind;
    IrExprs operands;
    IrLocals locals;
    IrLocation *location;
    IrBlock body, otherwise;
    const IrSite *site, *other_site;
    bool distinct;    /* FOR_EACH: no two iterations have the same values */
    bool shadowed;    /* STAGE: a SHADOW has come before it */
    bool old_is_gone; /* ASSIGN: the value has consumed the local's old object */
};

typedef enum {
    IR_FUNCTION,  /* changes nothing */
    IR_RULE,      /* adds updates to its caller's set */
    IR_PROCEDURE, /* changes the state at once */
    /* The runtime calls the others, with boxed arguments. */
    IR_STEP,
    IR_GUARD,
    IR_STARTER
} IrFunctionKind;

typedef enum { IR_INLINE_NO, IR_INLINE_SUGGESTED, IR_INLINE_FORCED } IrInlining;

/* A bit for each location. */
typedef uint64_t *IrFootprint;

/* If it has a result, a RULE starts with the LET of that and ends with its only RETURN. */
struct IrFunction {
    IrFunctionKind kind;
    const char *name;
    Span span; /* may have no source */
    size_t index;
    IrLocals parameters;
    const IrType *result; /* or NULL */
    IrBlock body;
    size_t local_count;
    IrInlining inlining;
    /* Worked out by ir_analyse. */
    IrFootprint reads, writes;
    size_t cycle; /* the same number, from 1, for functions that call each other; else 0 */
};

typedef enum { IR_QUERY, IR_ACTION, IR_INITIALIZE } IrRole;

typedef struct {
    const char *name;
    IrRole role;
    const IrType *result; /* or NULL */
    IrFunction *run, *guard;
} IrStep;

typedef struct {
    Arena *arena;
    const char *name;
    LIST(IrLocation *) locations;
    LIST(IrFunction *) functions;
    LIST(IrConstant *) constants;
    LIST(IrStep) steps;
    IrFunction *starter;
    bool is_script;
} IrProgram;

#endif
