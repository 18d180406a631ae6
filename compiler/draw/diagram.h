/* A picture before it has a format: boxes within boxes, and arrows. All text in it is plain UTF-8
 * without control characters, and each writer escapes it. */
#ifndef DRAW_DIAGRAM_H
#define DRAW_DIAGRAM_H

#include "compiler/base/map.h"
#include "compiler/base/source.h"

/* A line that starts with a space goes on from the one before. */
typedef LIST(const char *) Lines;

typedef struct Box Box;
typedef LIST(Box *) Boxes;
typedef struct Arrow Arrow;
typedef LIST(Arrow *) Arrows;

typedef enum {
    BOX_STATE, /* the children of a parallel one are its regions */
    BOX_START,
    BOX_HISTORY,
    BOX_DEEP_HISTORY,
    BOX_UNIT,
    BOX_GENERIC,
    BOX_LIFELINE
} BoxKind;

struct Box {
    BoxKind kind;
    const char *name; /* may be empty */
    size_t id;
    const char *caption; /* what sort of thing it is, or NULL */
    Lines notes;
    bool is_parallel;
    Box *parent;
    int depth;
    Boxes children;
    Arrows arrows; /* those between its children, or between what is within two of them */
};

typedef enum {
    ARROW_PLAIN,
    ARROW_PROTECTED,
    ARROW_INSTANCE,
    ARROW_LAYER,
    ARROW_PART,
    /* These, and plain messages, are the rows of a sequence diagram. */
    ARROW_REPLY,
    ARROW_JOINT,  /* joins `from` and `others`, with no direction */
    ARROW_NOTE,   /* stands on `from` */
    ARROW_DIVIDER /* across all lifelines */
} ArrowKind;

struct Arrow {
    ArrowKind kind;
    Box *from, *to;
    Lines label;
    Boxes others;
};

typedef enum { DIAGRAM_STATES, DIAGRAM_UNITS, DIAGRAM_SEQUENCE } DiagramKind;

typedef struct {
    Arena *arena;
    DiagramKind kind;
    Box page; /* is not drawn */
    Boxes boxes;
    Arrows arrows;
    Map arrows_by_ends, labels;
} Diagram;

/* Without a parent, it is on the page. */
Box *diagram_box(Diagram *diagram, Box *parent, BoxKind kind, const char *name);

/* Arrows of one kind between the same boxes are one arrow, which has each label once. */
void diagram_connect(Diagram *diagram, ArrowKind kind, Box *from, Box *to, const char *label);

/* Marks a state as the default of its parent. */
void diagram_default(Diagram *diagram, Box *state);

Arrow *diagram_row(Diagram *diagram, ArrowKind kind, Box *from, Box *to, const char *label);

/* A piece of a specification on one line, and without its comments. */
const char *span_line(Arena *arena, Span span);

/* Breaks the text into lines that suit a picture. */
void diagram_write(Diagram *diagram, Lines *lines, const char *text);

bool box_within(const Box *box, const Box *outer);
bool box_is_region(const Box *box);

/* The child of `outer` that `box` is or is within. */
Box *box_toward(const Box *outer, Box *box);

/* The name and the caption, for a format that has one place for both. */
Lines box_title(Arena *arena, const Box *box);

/* Adds a line, with `format` of the code in place of each character that needs it. */
typedef bool NeedsEscape(const char *line, const char *at, uint32_t c);
void put_escaped(SpText *text, const char *line, NeedsEscape *needs_escape, const char *format);

/* The writers. */
void write_dot(SpText *text, const Diagram *diagram);
void write_mermaid(SpText *text, const Diagram *diagram);
void write_plantuml(SpText *text, const Diagram *diagram);

#endif
