/* What the files that lower DisCo share.
 *
 * A guard is planned: its roles are bound through its equalities, and its parameters are solved.
 * The roles that nothing binds are its anchors. For each, the runtime keeps a view: the objects
 * that may take the role. A step refreshes the views of its participants by the conjuncts that read
 * the anchor alone. To draw a step, the runtime takes an object from each view and runs the whole
 * plan from there. If that fails whatever the other anchors are, the object leaves its view, and
 * watches what was read: it comes back when any of that is written. */
#ifndef LOWER_DISCO_WORLD_H
#define LOWER_DISCO_WORLD_H

#include "compiler/lower/lowering.h"
#include "compiler/sema/disco/system.h"

/* A parameter, a role, a quantified variable, or a field of a stuff parameter. */
typedef struct Unknown {
    Variable *variable;
    bool is_bound, is_starred;
    const Symbol *constructor; /* of stuff that is built from its fields */
    LIST(struct Unknown *) fields;
    const IrExpr *given; /* what a command has fixed it as, boxed and perhaps undefined; or NULL */
} Unknown;

typedef LIST(Unknown *) Unknowns;
typedef LIST(const Term *) ConstTerms;

/* From the narrowest to the widest. */
typedef enum { SOURCE_VALUE, SOURCE_REFERRERS, SOURCE_ELEMENTS, SOURCE_RANGE } SourceKind;

/* Values among which are all that a guard allows an unknown. */
typedef struct {
    SourceKind kind;
    const Term *term;
    const Symbol *column; /* REFERRERS: the objects that have `term` in it */
    ConstTerms lows, highs;
} Candidates;

typedef LIST(Candidates) Choices;

/* The column of an object; or, with `is_bucket`, which objects have that one in the column. */
typedef struct {
    const Term *object;
    const Symbol *column;
    bool is_bucket;
} Read;

typedef LIST(Read) Reads;

typedef enum { STAGE_ANCHOR, STAGE_SOLVE, STAGE_BUILD, STAGE_TEST } StageKind;

typedef struct {
    StageKind kind;
    Unknown *unknown;
    Choices choices;
    const Conjunct *conjunct;
    Reads watched; /* in a view */
} Stage;

typedef LIST(Stage) Stages;

typedef enum {
    PLAN_DRAW,    /* anchors are given, and any index may be used */
    PLAN_ALL,     /* anchors are scanned, and only the indexes that never change may be used */
    PLAN_VIEW,    /* only what one anchor leads to, and what can be watched */
    PLAN_EXPLAIN, /* each role is an anchor */
    PLAN_BY_FORCE /* likewise, and the guard is tested last, as it is written */
} PlanKind;

typedef struct {
    Term *object;
    const Symbol *column;
    const Region *region; /* a large one, in place of all the columns within its states; or NULL */
} Written;

typedef LIST(Written) Writes;

struct WorldLowering {
    Lowering *l;
    Arena *arena;
    const World *world;
    const System *system;
    IrWorld *ir;
    Map written;                   /* the columns, and large regions, that some action may write */
    Map indexes;                   /* by column, its number */
    LIST(IrFunction *) refreshers; /* by view */
    Map readers;                   /* by column, the views that read it of their anchors */
    Map watches, bucket_watches;   /* by column, the number of its lists of watchers */
    Map risks;                     /* by function */
    Matches formals;               /* of the action at hand, for messages */
    bool is_creating, can_blame;
    /* The functions made so far, each by what it is for. */
    Map leavers, suppliers, checkers, procedures, wakers;
    /* Answers that are kept: by region, and by state. */
    Map holders, sizes, conditioned;
};

typedef struct WorldLowering WorldLowering;

/* reading.c: what a term reads, and whether it can fail */

typedef enum { RISK_NONE, RISK_OVERFLOW, RISK_FAILURE } Risk;

Risk risk_of(WorldLowering *w, const Term *term);
bool mentions(const Term *term, const Variable *variable);
/* The body of the function with the arguments in it, or NULL if it has a quantifier. */
const Term *inlined_call(WorldLowering *w, const Term *call);
bool has_changing_index(const WorldLowering *w, const Symbol *column);
bool is_same_path(const Term *a, const Term *b);
/* Adds what the term may read of the columns that change, unless the list has it. Returns false if
 * that cannot be told. */
bool add_reads(WorldLowering *w, Reads *reads, const Term *term);
/* Likewise for finding the candidates. */
bool add_choice_reads(WorldLowering *w, Reads *reads, Choices choices);

/* solving.c */

typedef struct {
    WorldLowering *w;
    PlanKind kind;
    Conjuncts conjuncts;
    bool *is_placed;
    Unknowns unknowns;
    Stages stages;
} Planner;

bool is_ready(const Planner *p, const Term *term);
/* No choices if the guard says nothing of an unknown that is no integer. */
Choices find_choices(const Planner *p, const Unknown *unknown);
bool is_closed(Choices choices);

/* plan.c */

Unknowns unknowns_for(Arena *arena, Variables variables);
/* `action` is NULL for a quantifier. */
Stages plan_guard(WorldLowering *w, PlanKind kind, const Action *action, Conjuncts conjuncts,
                  Unknowns unknowns);
Stages plan_view(WorldLowering *w, Conjuncts conjuncts, Variables formals, Variable *anchor);

/* search.c */

typedef struct {
    PlanKind kind;
    const IrExpr *go_on;
    const char *name; /* of the action that is explained */
} Searching;

/* Whether the type's values are tried by counting. */
bool is_countable(const Type *type);
/* Leaves as the current block one that runs for each solution. The anchors of a draw or a view
 * are bound already. */
void open_stages(WorldLowering *w, Stages stages, const Searching *how);

/* explaining.c */

/* Tells the runtime how far the search has come, in case that is the furthest. */
void note_stage(WorldLowering *w, Stages stages, size_t index, Name action);

/* views.c */

IrView lower_view(WorldLowering *w, const char *name, Conjuncts conjuncts, Variables formals,
                  Variable *anchor);
/* Makes the anchor at hand watch what is read. */
void add_watch(WorldLowering *w, Read read);
/* Unless the list has that write already. */
void add_write(Arena *arena, Writes *writes, Written write);
/* Brings the indexes and views up to date after the writes. */
void wake_views(WorldLowering *w, Writes writes);

/* states.c */

const IrExpr *load_of(WorldLowering *w, const Symbol *symbol, const IrExpr *object);
void store_in(WorldLowering *w, const Symbol *symbol, const IrExpr *object, const IrExpr *value);
const IrExpr *literal_for(WorldLowering *w, const Symbol *symbol, int64_t integer);
const IrExpr *is_in_state(WorldLowering *w, const Feature *state, const IrExpr *object);
const IrExpr *is_not_null(WorldLowering *w, const IrExpr *object);
bool is_inherited(const WorldLowering *w, const DiscoClass *class_of);
bool has_initial_conditions(const WorldLowering *w, const Feature *state);
bool sees_region(const WorldLowering *w, const Region *region);
/* Evaluates a term of a body or a creation now. */
const IrExpr *evaluate(WorldLowering *w, const Term *term);
/* These put the value of each actual into `values`, by its term. */
void evaluate_actuals(WorldLowering *w, Actuals actuals, Map *values);
void evaluate_move(WorldLowering *w, const Move *move, Map *values);
void lower_move(WorldLowering *w, const Move *move, const IrExpr *object, const Map *values);
const IrExpr *make_object(WorldLowering *w, const DiscoClass *class_of, Actuals actuals,
                          const Map *values, Span span);

/* supply.c */

void lower_supply(WorldLowering *w, const Statement *statement, const Map *values);
/* Replaces the untouched objects that take part. */
void hand_out_spares(WorldLowering *w, const Action *action);

/* statements.c */

void lower_statements(WorldLowering *w, Statements statements);
void add_writes(WorldLowering *w, Writes *writes, Statements statements);
/* The columns within the region's states. */
void add_region_writes(WorldLowering *w, Writes *writes, const Region *region, Term *object);
/* Every column of an object, and of its parts. */
void add_all_writes(WorldLowering *w, Writes *writes, const Feature *state, Term *object);

/* conditions.c */

/* Names each local assertion or initial condition that fails for the object, what has it as a part,
 * or its own parts. */
void verify_object(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object);
/* Likewise for an object that is no part. */
void check_object(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object);
void verify_all_objects(WorldLowering *w);
/* A function that names the global condition if it fails. */
IrFunction *lower_global_condition(WorldLowering *w, const Entry *entry);
/* Fails if anything has been named. */
void add_verdict(WorldLowering *w);

/* actions.c */

/* `unknowns` gets one for each formal. */
Stages plan_action(WorldLowering *w, PlanKind kind, const Action *action, Unknowns *unknowns);
IrAction lower_guard(WorldLowering *w, const Action *action);
Writes writes_of(WorldLowering *w, const Action *action);
/* With the checks of the participants, but not the verdict. */
IrFunction *lower_action_body(WorldLowering *w, const Action *action);

/* explored.c */

void declare_world_goals(WorldLowering *w);
void lower_explored_world(WorldLowering *w, IrFunction *const *assertions, size_t assertion_count);

/* functions.c */

/* Makes a function the current one, and binds the variables to its parameters. */
IrFunction *open_function(WorldLowering *w, IrFunctionKind kind, const char *name, Span span,
                          Variables variables);
/* Likewise for a procedure of one object of the state's class. */
IrFunction *open_method(WorldLowering *w, const char *verb, const Feature *state,
                        const IrExpr **object);
/* A term for an object that is lowered already. */
Term *term_for(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object);
/* Ends the current function, which the runtime calls for its effect. */
void close_callback(WorldLowering *w);
IrExprs values_of_variables(WorldLowering *w, Variables variables);
Matches patterns_for(WorldLowering *w, Variables variables);
void add_effect(WorldLowering *w, IrOp op, IrExprs operands);
void call_with(WorldLowering *w, IrFunction *function, const IrExpr *argument);
IrPool *pool_of_class(WorldLowering *w, const DiscoClass *class_of);

#endif
