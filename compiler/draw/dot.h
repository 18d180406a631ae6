/* What the writers of DOT share. Text is always in an HTML label, where no name is a keyword. */
#ifndef DRAW_DOT_H
#define DRAW_DOT_H

#include "compiler/draw/diagram.h"

#define DOT_INK "\"#33475b\""
#define DOT_FILL "\"#e6eef8\""

void dot_put_text(SpText *text, const char *line);

/* Each line is set to the left. */
void dot_put_lines(SpText *text, Lines lines);

/* In points. Errs on the wide side, for fonts like Helvetica at 10 points. */
long dot_width(Lines lines);

void write_dot_sequence(SpText *text, const Diagram *diagram);

#endif
