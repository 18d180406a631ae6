/* A checked PCM. A composition is one chart, with its own copy of each part. */
#ifndef SEMA_PCM_CHART_H
#define SEMA_PCM_CHART_H

#include "compiler/sema/model.h"
#include "compiler/syntax/chart.h"

/* In ms. A timer counts one more, within 31 bits. */
enum { LONGEST_DELAY = 2000000000 };

typedef struct State State;
typedef LIST(State *) States;
typedef struct Arc Arc;
typedef LIST(Arc *) Arcs;

/* Two arcs for one event whose sources can be active at once, in the order written. */
typedef struct {
    Arc *first, *second;
    bool together; /* they may be enabled at once */
} ArcPair;

typedef struct {
    Word word;
    size_t index;
    Types parameters;
    Words parameter_names;
    bool is_input, is_output, is_internal;
    /* A timer is an event too. */
    State *timer_of;
    Term *delay;
    const char *delay_text;
    Arcs arcs;
    LIST(ArcPair) pairs;
    Symbol *procedure; /* of an input that a typed ASM sends */
} Event;

typedef LIST(Event *) Events;

typedef struct {
    const Emission *syntax;
    Event *event;
    Terms arguments;
} Output;

typedef struct {
    const Assignment *syntax;
    Symbol *variable;
    Term *value;
} Change;

/* All its terms are read before any of its changes is made. */
typedef struct {
    LIST(Output) outputs;
    LIST(Change) changes;
} Effect;

typedef LIST(Effect *) Effects;

struct Arc {
    const ChartItem *syntax;
    size_t index; /* in the order written */
    State *source;
    State *target; /* or NULL */
    Event *event;
    Variables arguments; /* none, or one for each parameter of the event */
    Term *guard;         /* or NULL */
    Effect effect;
    Arcs excluded; /* those that are proved never to be enabled with it */
    bool can_fire;
};

/* The event that a part knows by an old name is the composition's by a new one. */
typedef struct Renaming {
    WordPairs pairs;
    const struct Renaming *outer;
} Renaming;

/* An item of a state, and what it has become. */
typedef struct {
    const ChartItem *syntax;
    State *home;
    const Renaming *renaming;
    State *state;
    Arc *arc;
    Effect *effect;
    Symbols symbols;
} Member;

typedef LIST(Member *) Members;

struct State {
    Word word;
    Name unit_name;    /* of the machine that it is an instance of, if it is a part */
    const char *label; /* its name, qualified if another state has that too */
    State *parent;
    const State *part; /* the innermost part or local state that it is, or is within */
    size_t index, end; /* it and the states within it are those from `index` up to `end` */
    bool is_parallel, is_reachable;
    States children;
    State *first; /* the default child */
    Map names;
    Members members;
    Effects entries, exits;
    Clauses assertions;
    Events timers;
    Arcs arcs;
    Symbol *test; /* if a typed ASM asks whether it is active */
};

/* Two arcs that must not fire together, for which the run has to check that. */
typedef struct {
    const Arc *first, *second;
    const char *conflict;
} Doubt;

typedef struct Chart {
    Machine *machine;
    States states; /* each before those within it; the root is first */
    Map states_by_name;
    Events events;
    Map events_by_name;
    Members members;
    Arcs arcs;
    LIST(Doubt) doubts;
    bool is_part, is_faulty;
    Symbol *wait; /* if a typed ASM lets time pass for it */
} Chart;

bool state_within(const State *state, const State *outer);
State *common_ancestor(State *a, const State *b);
bool states_concurrent(State *a, const State *b);

/* The child of `outer` that `state` is or is within. */
State *child_toward(const State *outer, State *state);

bool arcs_may_fire_together(const Arc *a, const Arc *b);
bool is_fed_back(const Event *event);

/* Adds the variables and extern functions that the term reads to the set. */
void note_reads(Arena *arena, Symbols *symbols, const Term *term);
bool has_symbol(Symbols symbols, const Symbol *symbol);

/* The event's arcs in the order of their sources, and then as written. */
Arcs arcs_by_source(Arena *arena, const Event *event);

/* The pieces of an item, as they are written. */
void print_trigger(SpText *text, const Arc *arc);
void print_output(SpText *text, const Output *output);
void print_change(SpText *text, const Change *change);
void print_chart_declaration(SpText *text, const Member *member);

void print_chart_interface(SpText *text, const Chart *chart);

/* Adds the main chart as one unit, after the types and constants. */
void print_flat_chart(SpText *text, const Model *model);

#endif
