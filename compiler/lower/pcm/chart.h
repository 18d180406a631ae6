/* What the files that lower a PCM share.
 *
 * A state with several alternative children has a location that says which is active. It keeps its
 * value when the state is left, which is all that history needs. */
#ifndef LOWER_PCM_CHART_H
#define LOWER_PCM_CHART_H

#include "compiler/lower/lowering.h"
#include "compiler/sema/pcm/chart.h"

typedef struct {
    IrLocation *region; /* or NULL */
    IrLocation *lane;   /* or NULL */
    int64_t ordinal;    /* among its siblings */
    /* Whether there is anything to do, here or within. */
    bool has_exit_work, has_entry_work;
} StateCode;

typedef struct {
    IrSignature *signature;
    IrLocation *timer; /* 0 if it is stopped, else one more than the milliseconds left */
    Events posts;      /* what its step may feed back */
    size_t most_posts; /* and how many at once */
} EventCode;

typedef struct {
    Lowering *l;
    Arena *arena;
    const Chart *chart;
    IrReactive *reactive;
    StateCode *states;
    EventCode *events; /* and after the last, the start */
    States asserting;
    IrFunction *settle;            /* ends a step that is explored */
    LIST(IrFunction *) procedures; /* all that change its state */

    /* If a typed ASM drives it. Without feedback there is no queue, and nothing to drain it. */
    size_t index, row_width;
    IrLocation *turn, *queue;
    IrFunction *start, *drain;
} ChartLowering;

typedef LIST(ChartLowering *) ChartLowerings;

/* An output that a step delivers at its end, if `happens`. */
typedef struct {
    const Output *output;
    const IrExpr *happens;
    IrExprs arguments;
    const Arc *arc; /* NULL for an entry or exit effect */
} Pending;

typedef LIST(Pending) Pendings;

/* The code of a step, or of one arc's part in it. */
typedef struct {
    ChartLowering *c;
    IrBlock prelude;  /* declares what the end of the step needs from a branch */
    IrBlock *certain; /* the block that is no branch */
    Pendings pending;
} StepCode;

/* A state to go to, if `happens`. */
typedef struct {
    State *target;
    History history;
    const IrExpr *happens;
} Move;

typedef LIST(Move) Moves;

/* storage.c */

void declare_chart(ChartLowering *c);
IrLocation *hidden_location(Lowering *l, const char *name, const IrType *type,
                            IrVisibility visibility);
void start_at(Lowering *l, IrLocation *location, int64_t value);
const IrExpr *load_variable(Lowering *l, IrLocation *location);
void store_variable(Lowering *l, IrLocation *location, const IrExpr *value);
const IrExpr *is_child_active(ChartLowering *c, const State *child);

/* `anchor` is known to be active, or is NULL. */
const IrExpr *is_state_active(ChartLowering *c, const State *state, const State *anchor);
const IrExpr *event_code(ChartLowering *c, const Event *event);

/* effects.c */

/* These make a branch the current block, and return false if it could never run. */
bool open_when(Lowering *l, const IrExpr *condition);
bool open_alternative(Lowering *l, IrBlock **rest, const IrExpr *condition);

/* A local of the prelude. */
IrLocal *declare_early(StepCode *code, const char *name, const IrType *type, const IrExpr *start);
const IrExpr *lower_defined(Lowering *l, const Term *term, const char *consequence);
const IrExpr *lower_arc_guard(ChartLowering *c, const Arc *arc);

/* Evaluates the effect's terms, notes its outputs, and returns the values for its changes.
 * `happens` tells at the end of the step whether this has run, or is NULL. */
IrExprs evaluate_effect(StepCode *code, const Effect *effect, const IrExpr *happens,
                        const Arc *arc);
void make_changes(ChartLowering *c, const Effect *effect, IrExprs values);
void lower_effect(StepCode *code, const Effect *effect);

/* `kind` is IR_POST or IR_OUTPUT. */
void deliver_outputs(ChartLowering *c, Pendings pending, IrStmtKind kind);

/* Adds to what a step for the event, or for the start if that is NULL, may feed back, and returns
 * how many events that is. */
size_t note_posts(ChartLowering *c, const Event *event, Pendings pending);

/* moves.c. The moves are in the order of their targets, and `source` is known to be active, or is
 * NULL. */

void lower_exits(StepCode *code, Moves moves, const State *source);
void lower_entries(StepCode *code, Moves moves, const State *source);

/* For the start, when every region is at its default already. */
void lower_default_entries(StepCode *code);

/* lanes.c */

/* Where the outputs of one event's step wait while other regions take their arcs. */
typedef struct {
    StepCode code; /* for its prelude */
    LIST(struct Lane *) all;
    Map by_region;
} Lanes;

/* Notes, in the current block, that the arc has fired with these outputs. */
void join_lane(Lanes *lanes, const Arc *arc, Pendings pending);

/* Whether none of the state's own arcs has fired. */
const IrExpr *is_lane_free(Lanes *lanes, const State *state);
void deliver_lanes(Lanes *lanes, IrStmtKind kind);

/* assertions.c */

/* Checks the assertions that the arc may have broken, or all if it is NULL. */
void lower_assertions(StepCode *code, const Arc *arc);

/* selection.c, react.c, together.c */

/* `lower` is called for each state's arcs on an event, in a branch where that state is active.
 * `descend` gives the condition for looking into a state, or is NULL. */
typedef struct {
    ChartLowering *c;
    void (*lower)(void *context, Arcs arcs);
    const IrExpr *(*descend)(void *context, const State *state);
    void *context;
} Selection;

void select_arcs(const Selection *selection, const Event *event);

/* As open_alternative, for the branch where `code` is the event's. */
bool open_event(ChartLowering *c, IrBlock **rest, const IrExpr *code, const Event *event);
IrFunction *enter_reaction(ChartLowering *c, const char *name, const IrExpr **event);
void lower_reaction(ChartLowering *c);

/* The step for any arcs at all, for the events that are `wanted`. */
IrFunction *lower_general_reaction(ChartLowering *c, const bool *wanted);

/* explored.c */

void declare_chart_goals(ChartLowering *c);
void end_explored_step(ChartLowering *c);

/* clock.c, queue.c, externs.c, machine.c */

ChartLowering *new_chart_lowering(Lowering *l, const Chart *chart);
/* The states are numbered through all the charts. */
IrFunction *lower_is_active(ChartLowerings charts);
/* Appends the entry into the default states. */
void lower_first_entry(ChartLowering *c);
/* Gives the current function the event's parameters, and stores them where the arcs look; or with
 * an arc, has its variables stand for them. */
void receive_arguments(ChartLowering *c, const IrSignature *event, const Arc *arc);
Events all_timers(const ChartLowering *c);
const IrExpr *time_between(Lowering *l, const IrExpr *later, const IrExpr *earlier);
void lower_clock(ChartLowering *c);
void size_queue(ChartLowering *c);
void count_extern_uses(ChartLowering *c);
void forget_externs(Lowering *l);

/* Makes a function that the runtime or a library's shell calls the current one. It takes one
 * argument unless `parameter` is NULL. */
IrFunction *enter_service(Lowering *l, const char *name, const IrType *parameter,
                          const IrType *result);
void return_from_service(Lowering *l, const IrExpr *value);

/* driven.c, waiting.c, rules.c */

/* Makes a new one of the chart's procedures the current function. */
IrFunction *enter_driven(ChartLowering *c, const char *name);
void react_to_completion(ChartLowering *c, const Event *event);
/* Counts one more round of something that may go on for ever, and fails after too many. */
void count_round(Lowering *l, IrLocal *rounds, Span span, const char *message);
/* A procedure of the first chart, which takes the milliseconds that pass for all. It calls
 * `after_expiry`, unless that is NULL, whenever a chart has reacted. */
IrFunction *lower_waiting(ChartLowerings charts, IrFunction *after_expiry);
/* Likewise, but it takes the number of a timer, and lets that expire. */
IrFunction *lower_expiring(ChartLowerings charts);
void turn_into_rules(ChartLowering *c);

#endif
