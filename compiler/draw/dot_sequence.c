/* A sequence diagram in DOT. Graphviz has no layout for one, so every position is worked out here,
 * in points, and its `nop` layout only draws. */
#include "compiler/draw/dot.h"

enum { LINE = 12, GAP = 10, HEAD = 28, LOOP = 22, MARGIN = 12 };

typedef struct {
    SpText *text;
    long *columns; /* by the id of a lifeline; 0 is the left edge, and the right one comes last */
    long right, y; /* y grows downwards */
    size_t nodes;
} Writer;

static long larger(long a, long b) {
    return a > b ? a : b;
}

static void find_span(const Arrow *row, size_t *first, size_t *last) {
    *first = *last = row->from->id;
    for (size_t i = 0; i <= row->others.count; i++) {
        size_t id = i < row->others.count ? row->others.items[i]->id : row->to->id;
        *first = id < *first ? id : *first;
        *last = id > *last ? id : *last;
    }
}

/* A label starts at its leftmost lifeline and ends before the next, so that no line crosses it. */
static void place_columns(Writer *w, const Diagram *diagram) {
    size_t count = diagram->boxes.count;
    long *room = NEW_ARRAY(diagram->arena, long, count + 1); /* to the right of each column */
    long *half = NEW_ARRAY(diagram->arena, long, count + 2); /* of what is centred on it */
    long divider = 0;
    EACH (i, diagram->boxes)
        half[i + 1] = dot_width((Lines){&diagram->boxes.items[i]->name, 1}) * 2 / 3 + MARGIN;
    EACH (i, diagram->arrows) {
        const Arrow *row = diagram->arrows.items[i];
        long width = dot_width(row->label) + 2L * MARGIN;
        size_t first = 0, last = 0;
        if (row->kind == ARROW_DIVIDER) {
            divider = larger(divider, width);
            continue;
        }
        find_span(row, &first, &last);
        if (row->kind == ARROW_NOTE)
            half[first] = larger(half[first], width / 2);
        else
            room[first] = larger(room[first], width + (first == last ? LOOP : 0));
    }
    for (size_t i = 0; i <= count; i++)
        w->columns[i + 1] = w->columns[i] + larger(room[i], half[i] + half[i + 1]);
    w->right = larger(w->columns[count + 1], divider);
}

static size_t put_node(Writer *w, long x, long y, const char *attributes) {
    sp_text_format(w->text, "  p%zu [pos=\"%ld,%ld\"%s", ++w->nodes, x, -y, attributes);
    return w->nodes;
}

static void put_line(Writer *w, long x1, long y1, long x2, long y2, const char *attributes) {
    size_t from = put_node(w, x1, y1, "];\n"), to = put_node(w, x2, y2, "];\n");
    sp_text_format(w->text, "  p%zu -> p%zu [%s];\n", from, to, attributes);
}

/* The text starts at x. */
static void put_label(Writer *w, long x, long y, Lines label) {
    long width = dot_width(label), height = LINE * (long)label.count;
    if (label.count == 0)
        return;
    put_node(w, x + width / 2, y + height / 2, ", shape=plain, style=\"\", label=<");
    sp_text_format(w->text,
                   "<table border=\"0\" cellspacing=\"0\" cellpadding=\"0\"><tr>"
                   "<td width=\"%ld\" align=\"left\">",
                   width);
    dot_put_lines(w->text, label);
    sp_text_put(w->text, "</td></tr></table>>];\n");
}

static void put_boxed(Writer *w, long x, Lines label, const char *attributes) {
    put_node(w, x, w->y + (LINE * (long)label.count + GAP) / 2, attributes);
    sp_text_put(w->text, ", margin=\"0.08,0.04\", label=<");
    dot_put_lines(w->text, label);
    sp_text_put(w->text, ">];\n");
}

static void put_message(Writer *w, const Arrow *row) {
    size_t first = 0, last = 0;
    find_span(row, &first, &last);
    long x = w->columns[first], height = LINE * (long)row->label.count;
    const char *dot = ", style=filled, width=0.11, height=0.11, fillcolor=" DOT_INK "];\n";
    if (first == last && row->kind == ARROW_JOINT) {
        put_node(w, x, w->y + height / 2, dot);
        put_label(w, x + MARGIN, w->y, row->label);
    } else if (first == last) {
        put_line(w, x, w->y, x + LOOP, w->y, "dir=none");
        put_line(w, x + LOOP, w->y, x + LOOP, w->y + height, "dir=none");
        put_line(w, x + LOOP, w->y + height, x, w->y + height, "");
        put_label(w, x + LOOP + MARGIN / 2, w->y, row->label);
    } else {
        put_label(w, x + MARGIN, w->y, row->label);
        height += 4;
        long y = w->y + height;
        if (row->kind == ARROW_JOINT) {
            put_line(w, x, y, w->columns[last], y, "dir=none, penwidth=1.6");
            put_node(w, w->columns[row->from->id], y, dot);
            EACH (i, row->others)
                put_node(w, w->columns[row->others.items[i]->id], y, dot);
        } else {
            put_line(w, w->columns[row->from->id], y, w->columns[row->to->id], y,
                     row->kind == ARROW_REPLY ? "style=dashed, arrowhead=vee" : "");
        }
    }
    w->y += height + GAP;
}

/* Notes on different lifelines that follow each other stand side by side. Returns how many. */
static size_t put_notes(Writer *w, Arrow *const *rows, size_t available) {
    size_t count = 0;
    long lines = 0;
    for (; count < available && rows[count]->kind == ARROW_NOTE; count++) {
        bool is_taken = false;
        for (size_t i = 0; i < count; i++)
            is_taken |= rows[i]->from == rows[count]->from;
        if (is_taken)
            break;
        put_boxed(
            w, w->columns[rows[count]->from->id], rows[count]->label,
            ", shape=box, style=\"rounded,filled\", color=\"#c9b458\", fillcolor=\"#fff8d6\"");
        lines = larger(lines, (long)rows[count]->label.count);
    }
    w->y += LINE * lines + 2L * GAP;
    return count;
}

static void put_divider(Writer *w, const Arrow *row) {
    long height = LINE * (long)row->label.count + GAP;
    put_line(w, 0, w->y + height / 2, w->right, w->y + height / 2, "dir=none, style=dotted");
    put_boxed(w, w->right / 2, row->label,
              ", shape=box, style=filled, color=gray, fillcolor=white");
    w->y += height + GAP;
}

void write_dot_sequence(SpText *text, const Diagram *diagram) {
    Writer w = {text, NEW_ARRAY(diagram->arena, long, diagram->boxes.count + 2), .y = HEAD};
    place_columns(&w, diagram);
    sp_text_put(text,
                "digraph specc {\n"
                "  graph [layout=nop, splines=line, outputorder=edgesfirst, pad=0.15];\n"
                "  node [shape=point, style=invis, width=0, height=0, fontname=Helvetica, "
                "fontsize=10, color=" DOT_INK "];\n"
                "  edge [arrowsize=0.7, headclip=false, tailclip=false, color=" DOT_INK "];\n");
    for (size_t i = 0; i < diagram->arrows.count;) {
        const Arrow *row = diagram->arrows.items[i];
        if (row->kind == ARROW_DIVIDER)
            put_divider(&w, row);
        else if (row->kind != ARROW_NOTE)
            put_message(&w, row);
        i += row->kind == ARROW_NOTE
                 ? put_notes(&w, diagram->arrows.items + i, diagram->arrows.count - i)
                 : 1;
    }
    EACH (i, diagram->boxes) {
        put_line(&w, w.columns[i + 1], 0, w.columns[i + 1], w.y, "dir=none, color=\"#a9b6c4\"");
        put_node(&w, w.columns[i + 1], 0,
                 ", shape=box, style=filled, fillcolor=" DOT_FILL ", fontsize=12, label=<<b>");
        dot_put_text(text, diagram->boxes.items[i]->name);
        sp_text_put(text, "</b>>];\n");
    }
    sp_text_put(text, "}\n");
}
