/* The diagrams of a checked model. Each function fills an empty one. */
#ifndef DRAW_DRAW_H
#define DRAW_DRAW_H

#include "compiler/draw/diagram.h"
#include "compiler/sema/model.h"

void draw_chart(Diagram *diagram, const struct Chart *chart);
void draw_classes(Diagram *diagram, const World *world);

/* All the units, or if the model has a main one, those that it needs. */
void draw_units(Diagram *diagram, const Model *model);

/* What is wrong with the trace goes to the diagnostics. */
void draw_trace(Diagram *diagram, Diagnostics *diag, const Model *model, const Source *trace);

#endif
