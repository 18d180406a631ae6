/* The rows of a statechart. Left to itself, Graphviz sets a state beside a composite one that it is
 * joined to, and the label then falls on the border. Here it is always wholly above or below,
 * and the label has a row above the lower one. */
#ifndef DRAW_ROWS_H
#define DRAW_ROWS_H

#include "compiler/draw/diagram.h"

typedef struct {
    size_t order;    /* among its siblings: how soon it is reached from the default */
    int offset, top; /* its first row, within its parent and on the page */
    int rows;
    bool is_pierced; /* an arc crosses its top border */
} Band;

/* By the id of a box. */
const Band *place_in_rows(const Diagram *diagram);

/* An arc with its ends in the order of the rows. */
typedef struct {
    const Box *upper, *lower;
    const Box *upper_sibling, *lower_sibling; /* the children of its home that hold the ends */
} Course;

Course course_of(const Band *bands, const Box *home, const Arrow *arrow);
int label_row(const Band *bands, Course course);

#endif
