/* What the files that draw DisCo's classes share. */
#ifndef DRAW_DISCO_H
#define DRAW_DISCO_H

#include "compiler/draw/draw.h"
#include "compiler/sema/disco/system.h"

/* The states of a class that the main system sees. */
typedef struct {
    Arena *arena;
    Features states; /* each before those within it; the outermost is first */
    Map places;      /* a state to its item of `states` */
    Map regions;     /* by symbol */
    Map boxes;       /* of states and of regions */
} ClassChart;

/* One object of an action, and a flag for each state of its class that the action may have changed
 * so far. A test of such a state says nothing about where the object started. */
typedef struct {
    const ClassChart *chart;
    const Term *object;
    bool *changed;
} Subject;

/* possible.c: which states an object may have been in when an action began. It is a flag for each
 * state, and is never changed once it is made. */
typedef const bool *Possible;

size_t state_place(const ClassChart *chart, const Feature *state);
bool is_one_object(const Term *a, const Term *b);

Possible possible_anywhere(const ClassChart *chart);
Possible possible_either(const ClassChart *chart, Possible a, Possible b);
Possible possible_in(const ClassChart *chart, Possible before, const Feature *state);
Possible possible_given(const Subject *subject, Possible before, const Term *term, bool truth);

bool may_be_in(const ClassChart *chart, Possible possible, const Feature *state);
bool must_be_in(const ClassChart *chart, Possible possible, const Feature *state);

/* The innermost state that the object must be in, if it is in `state`. */
const Feature *innermost_state(const ClassChart *chart, Possible possible, const Feature *state);

/* The state of the subject that the term merely tests, or NULL. */
const Feature *tested_state(const Subject *subject, const Term *term);

/* actions.c */

/* `charts` has the chart of each class. */
void draw_action(Diagram *diagram, const World *world, const Map *charts, const Action *action);

#endif
