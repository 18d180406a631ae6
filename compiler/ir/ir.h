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
#include "compiler/ir/packing.h"

typedef struct IrExpr IrExpr;
typedef LIST(const IrExpr *) IrExprs;
typedef struct IrStmt IrStmt;
typedef LIST(IrStmt *) IrBlock;

/* Why a step fails, for a library, which has no messages. */
#define IR_FAULTS(X)                                                                               \
    X(RANGE, "range_error", "a value is outside its type")                                         \
    X(ARITHMETIC, "arithmetic_error", "an overflow, or a division by zero")                        \
    X(UNDEFINED, "undefined_value", "a function is used outside its domain")                       \
    X(ASSERTION, "assertion_failed", "an assertion is not true")                                   \
    X(CONFLICT, "conflicting_arcs", "two arcs that must not fire together are enabled")

typedef enum {
#define X(id, name, meaning) IR_FAULT_##id,
    IR_FAULTS(X)
#undef X
} IrFault;

typedef struct {
    Span span;
    const char *message; /* %v stands for a value */
    IrFault fault;
} IrSite;

typedef struct {
    const char *name; /* NULL for a temporary */
    const IrType *type;
    bool is_mutable;
    bool is_owned; /* a parameter that the call consumes; the ownership pass decides */
    size_t index;  /* within its function */
} IrLocal;

typedef LIST(IrLocal *) IrLocals;

typedef enum {
    IR_SHOWN,
    IR_SETTABLE, /* stands for an extern function at the prompt */
    IR_HIDDEN,
    IR_SCRATCH /* hidden, and of no use after the step that writes it */
} IrVisibility;

struct IrLocation {
    const char *name;
    size_t index;
    IrTypes keys;
    const IrType *type;
    const IrExpr *start; /* if it is a literal; a START statement sets it in any case */
    bool has_start;
    bool is_attribute; /* of the object that is its first key */
    IrVisibility visibility;
    const char *path; /* the name after those of the states around it, or NULL */
    /* The layout. Without keys, neither is set. */
    bool is_array;
    size_t *order; /* of the keys of nested tables */
    bool has_shadow;
};

typedef LIST(const char *) IrNames;

/* An event, or a function that C supplies. */
typedef struct {
    const char *name;
    IrTypes parameters;
    IrNames parameter_names;
    const IrType *result; /* of a function */
    /* An event that can trigger a step has a code, and a location for each argument. */
    size_t code;
    LIST(IrLocation *) arguments;
} IrSignature;

typedef LIST(IrSignature *) IrSignatures;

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
        const IrSignature *supplied;
        const char *native;
        const IrType *checked; /* what HAS_TAG asks or CHECK demands, whose type may be narrower */
        const IrPool *pool;
        const IrHelper *helper;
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
    X(BLOCK)     /* none: a LEAVE within it goes on after it */                                    \
    X(LEAVE)     /* none */                                                                        \
    X(BREAK)     /* none */                                                                        \
    X(FOR_RANGE) /* low, high, and a condition to go on */                                         \
    X(FOR_EACH)  /* a collection with a value for each local in turn, and such a condition */      \
    X(RETURN)    /* the value, if there is one */                                                  \
    X(FAIL)      /* the boxed values for the site's message */                                     \
    X(POST)      /* an event's arguments: it joins the queue */                                    \
    X(OUTPUT)    /* an event's arguments: it leaves the machine; nothing fails after it */         \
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

typedef struct {
    const char *name;
    size_t uses; /* while it is being lowered */
} IrLabel;

struct IrStmt {
    IrStmtKind kind;
    IrExprs operands;
    Span span; /* what it was lowered from; it may have no source */
    IrLocals locals;
    IrLocation *location;
    const IrSignature *event;
    const IrLabel *label;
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
    IR_STARTER,
    IR_CODE /* of a closure or a value; it is kept only if an expression names it */
} IrFunctionKind;

typedef enum { IR_INLINE_NO, IR_INLINE_SUGGESTED, IR_INLINE_FORCED } IrInlining;

/* A set of locations. */
typedef struct IrLocationSet *IrFootprint;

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
    bool shows_chain; /* when its recursion does not end */
    bool is_root;     /* a library's shell calls it */
    bool is_fallible; /* in a library: it returns a status, and its result through a pointer */
    /* Worked out by ir_analyse. */
    IrFootprint reads, writes;
    size_t cycle; /* the same number, from 1, for functions that call each other; else 0 */
};

typedef enum { IR_QUERY, IR_ACTION, IR_INITIALIZE, IR_INTERNAL } IrRole;

typedef struct {
    const char *name;
    IrRole role;
    const IrType *result;    /* or NULL */
    IrFunction *run, *guard; /* without `run`, the name is a command for the prompt */
    IrFunction *
        *candidates; /* when it is explored: by parameter, NULL or what gives those to try */
} IrStep;

typedef LIST(IrStep) IrSteps;

typedef struct {
    const char *label, *path;
    bool is_leaf;
} IrState;

/* What a machine has whose steps are reactions to events from a queue. */
typedef struct {
    /* By code, which is also the index of its step: inputs without arguments, inputs with, and the
     * rest. */
    IrSignatures triggers;
    size_t plain_inputs, inputs;
    const IrType *code_type;
    IrSignatures outputs, externs;
    LIST(IrState) states;
    IrFunction *react;     /* takes a code */
    IrFunction *is_active; /* takes the index of a state */
    /* NULL without timers. The milliseconds to the next expiry, or -1; letting no more than those
     * pass; and stopping the first timer that is due, which gives its code. */
    IrFunction *deadline, *elapse, *expire;
    size_t queue_size; /* 0 if nothing is fed back */
    size_t post_size;  /* how many inputs a library keeps for later */
    bool is_driven;    /* by a machine whose steps are calls; then it has only states */
    bool start_posts, may_overflow, may_not_end, has_zero_delay;
} IrReactive;

/* The objects that may take a role, which the runtime keeps track of. */
typedef struct {
    size_t role;
    const IrPool *pool;
    IrFunction *admit; /* enters an object, if it passes the local tests */
    IrFunction *holds; /* a further test, which watches what it reads; or NULL */
} IrView;

typedef struct {
    const char *alias;
    LIST(IrView) views;
    IrFunction *search, *explain;
    uint64_t starred; /* a bit for each formal that is to be served fairly */
    uint64_t wakes;   /* a bit, by its index modulo 64, for each action that it may enable */
} IrAction;

/* What a machine has whose steps are joint actions. */
typedef struct {
    LIST(IrAction) actions; /* by step */
    size_t view_count;
    LIST(IrLocation *) indexes;   /* the columns whose referrers are kept track of */
    LIST(const IrPool *) watched; /* for each column that is watched, whose objects it is by */
    IrStep creation;
    bool has_infinity, has_supply;
} IrWorld;

/* A step, an arc or a state that an exploration may never come to. */
typedef struct {
    const char *name;
    bool is_state;
} IrGoal;

/* What a program has that is compiled for exploring. */
typedef struct {
    const IrSite *site; /* of the main unit */
    LIST(IrGoal) goals;
    LIST(IrLocation *) timers;
    IrFunction *expand, *check; /* of a world: all its steps, and its global assertions or NULL */
    bool orders_objects;        /* a result may depend on which of two objects was made first */
} IrExploration;

typedef struct {
    Arena *arena;
    const char *name;
    LIST(IrLocation *) locations;
    LIST(IrFunction *) functions;
    LIST(IrConstant *) constants;
    IrSteps steps;
    IrSteps script; /* if there is one, it runs instead of commands */
    IrReactive *reactive;
    IrWorld *world;
    IrExploration *exploration;
    LIST(IrPool *) pools;
    IrFunction *starter;
    bool chooses, script_names_objects;
    bool has_lines;        /* its C has #line directives */
    bool is_library;       /* without the runtime */
    bool is_hosted;        /* a library with the runtime */
    IrSignatures supplied; /* by C, to calls; if hosted, the NATIVE `suppliedN` calls the Nth */
    size_t value_count, measure_count; /* the cells for ONCE and IS_INJECTIVE, and for MEASURE */
    bool recurs_deeply;                /* so it asks for a large stack */
    /* What a VDM-SL value that is read from text may be made of. */
    const IrType *quotes;
    LIST(const IrShape *) shapes;
    IrTypes unit_types; /* the enumerations and constructed types of other notations */
    bool speaks_vdm;    /* in its commands, and of what is undefined */
} IrProgram;

#endif
