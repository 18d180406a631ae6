/* Statecharts and import graphs in DOT.
 *
 * A composite state is a cluster. Graphviz joins nodes only, so an arc of such a state is led to a
 * point within it and cut off at the border. The label of an arc is a node too, with an edge to
 * either end: Graphviz lets an edge's own label stray over borders and other edges, and cannot cut
 * an edge off at a cluster that holds both its ends. */
#include "compiler/draw/dot.h"

#include "compiler/draw/rows.h"

#include <string.h>

enum { POINTS_PER_INCH = 72 };

typedef struct {
    SpText *text;
    const Band *bands;
    size_t nodes;
} Writer;

/* Graphviz expands \N and the like even in HTML labels. */
void dot_put_text(SpText *text, const char *line) {
    for (; *line != '\0'; line++) {
        if (strchr("&<>\"]", *line) != NULL)
            sp_text_format(text, "&#%d;", *line);
        else if (*line == '\\')
            sp_text_put(text, "\\\\");
        else
            sp_text_add(text, line, 1);
    }
}

void dot_put_lines(SpText *text, Lines lines) {
    EACH (i, lines) {
        dot_put_text(text, lines.items[i]);
        sp_text_put(text, "<br align=\"left\"/>");
    }
}

long dot_width(Lines lines) {
    long widest = 0;
    EACH (i, lines) {
        long width = 0;
        for (const char *c = lines.items[i]; *c != '\0'; c++)
            width += (*c & 0xC0) == 0x80                ? 0
                     : (*c & 0x80) != 0                 ? 11
                     : strchr("mwMW@%", *c) != NULL     ? 10
                     : strchr(" iljt.,:()", *c) != NULL ? 4
                     : *c >= 'A' && *c <= 'Z'           ? 8
                                                        : 6;
        widest = width > widest ? width : widest;
    }
    return widest;
}

static void put_box_label(SpText *text, const Box *box, bool with_notes) {
    bool is_cluster = box->children.count > 0, has_name = *box->name != '\0';
    if (!has_name && box->caption == NULL) {
        sp_text_put(text, "label=\"\"");
        return;
    }
    sp_text_format(text,
                   "label=<<table border=\"0\" cellspacing=\"0\" cellpadding=\"2\"><tr><td%s>",
                   is_cluster ? " align=\"left\"" : "");
    if (has_name) {
        sp_text_put(text, "<b>");
        dot_put_text(text, box->name);
        sp_text_put(text, "</b>");
    }
    if (box->caption != NULL) {
        sp_text_format(text, "%s<font point-size=\"10\" color=\"#66778a\">\xC2\xAB",
                       !has_name    ? ""
                       : is_cluster ? "  "
                                    : "</td></tr><tr><td>");
        dot_put_text(text, box->caption);
        sp_text_put(text, "\xC2\xBB</font>");
    }
    if (with_notes && box->notes.count > 0) {
        sp_text_format(text, "</td></tr>%s<tr><td align=\"left\"><font point-size=\"10\">",
                       is_cluster ? "" : "<hr/>");
        dot_put_lines(text, box->notes);
        sp_text_put(text, "</font>");
    }
    sp_text_put(text, "</td></tr></table>>");
}

static void put_box(const Writer *w, const Box *box) {
    SpText *text = w->text;
    int indent = 2 * box->depth;
    if (box->children.count > 0) {
        sp_text_format(text, "%*ssubgraph cluster%zu {\n%*s  graph [style=\"%s\", fillcolor=%s, ",
                       indent, "", box->id, indent, "",
                       box_is_region(box) ? "dashed,filled" : "rounded,filled",
                       box_is_region(box) || box->depth == 1 ? "white" : "\"#f6f9fc\"");
        put_box_label(text, box, !w->bands[box->id].is_pierced);
        sp_text_put(text, "];\n");
        EACH (i, box->children) /* Graphviz sets clusters that nothing joins from right to left. */
            put_box(w, box->children.items[box->is_parallel ? box->children.count - 1 - i : i]);
        sp_text_format(text, "%*s}\n", indent, "");
        return;
    }
    sp_text_format(text, "%*sn%zu [", indent, "", box->id);
    if (box->kind == BOX_START) {
        sp_text_put(text, "shape=point, width=0.12, height=0.12, fillcolor=" DOT_INK);
    } else if (box->kind == BOX_HISTORY || box->kind == BOX_DEEP_HISTORY) {
        sp_text_format(text, "shape=circle, fixedsize=true, width=0.32, label=\"%s\"", box->name);
    } else {
        sp_text_put(text, box->kind == BOX_UNIT ? "style=filled, "
                          : box->kind == BOX_GENERIC || box_is_region(box)
                              ? "style=\"dashed,filled\", "
                              : "");
        put_box_label(text, box, true);
    }
    sp_text_put(text, "];\n");
}

static void put_arrow_label(SpText *text, Lines label) {
    if (label.count == 0)
        return;
    sp_text_put(text, "label=<<table border=\"0\" cellspacing=\"0\" cellpadding=\"3\"><tr><td>");
    dot_put_lines(text, label);
    sp_text_put(text, "</td></tr></table>>");
}

/* One end of an edge. */
typedef struct {
    size_t node;
    int row;
    const Box *border; /* the composite state at which the edge is cut off, or NULL */
    bool is_point;
} End;

static void open_clusters(SpText *text, const Box *box) {
    if (box->depth > 0) {
        open_clusters(text, box->parent);
        sp_text_format(text, "subgraph cluster%zu { ", box->id);
    }
}

/* A node within a cluster that has been written: a label, or without one an invisible point. */
static End put_node(Writer *w, const Box *home, int row, Lines label) {
    sp_text_put(w->text, "  ");
    open_clusters(w->text, home);
    sp_text_format(w->text, "n%zu [width=0, height=0, %s", ++w->nodes,
                   label.count > 0 ? "shape=plain, style=\"\", fontsize=10, "
                                   : "shape=point, style=invis");
    put_arrow_label(w->text, label);
    sp_text_put(w->text, "];");
    for (int i = 0; i < home->depth; i++)
        sp_text_put(w->text, " }");
    sp_text_put(w->text, "\n");
    return (End){w->nodes, row, NULL, label.count == 0};
}

/* Each arc has a point of its own, so that they meet the border at different places. An invisible
 * edge keeps a point in the last row. */
static End put_point(Writer *w, const Box *box, bool is_bottom) {
    Band band = w->bands[box->id];
    End top = put_node(w, box, band.top, (Lines){0});
    if (!is_bottom || band.rows == 1)
        return top;
    End bottom = put_node(w, box, band.top + band.rows - 1, (Lines){0});
    sp_text_format(w->text, "  n%zu -> n%zu [style=invis, weight=0, minlen=%d];\n", top.node,
                   bottom.node, band.rows - 1);
    return bottom;
}

static End end_at(Writer *w, const Box *box, bool is_bottom) {
    if (box->children.count == 0)
        return (End){box->id, w->bands[box->id].top, NULL, false};
    End end = put_point(w, box, is_bottom);
    end.border = box;
    return end;
}

static void put_end(SpText *text, End end, const char *side) {
    if (end.border != NULL)
        sp_text_format(text, ", l%s=cluster%zu", side, end.border->id);
    else if (end.is_point)
        sp_text_format(text, ", %sclip=false", side);
}

static void put_edge(SpText *text, End upper, End lower, const char *direction) {
    sp_text_format(text, "  n%zu -> n%zu [dir=%s", upper.node, lower.node, direction);
    if (lower.row - upper.row > 1)
        sp_text_format(text, ", minlen=%d", lower.row - upper.row);
    put_end(text, upper, "tail");
    put_end(text, lower, "head");
    sp_text_put(text, "];\n");
}

/* Half of an arc: from one of its states to its label, which is in `home`. It leaves each state on
 * the way by a point in the first or last row, since Graphviz would lead it round the outside. */
static void put_leg(Writer *w, const Box *home, const Box *state, End label, bool is_target) {
    bool is_above = w->bands[state->id].top < label.row;
    const char *direction = !is_target ? "none" : is_above ? "back" : "forward";
    End last = end_at(w, state, is_above);
    for (const Box *box = state->parent;; box = box->parent) {
        Band band = w->bands[box->id];
        if (box != home && last.row == band.top + (is_above ? band.rows - 1 : 0))
            continue;
        End next = box != home ? put_point(w, box, is_above) : label;
        put_edge(w->text, is_above ? last : next, is_above ? next : last, direction);
        if (box == home)
            return;
        /* Edges stop just short of a node, so this point is drawn to close the gap. */
        sp_text_format(w->text, "  n%zu [style=filled, width=0.015, height=0.015];\n", next.node);
        last = next, direction = "none";
    }
}

static void put_arc(Writer *w, const Box *home, const Arrow *arrow) {
    Course course = course_of(w->bands, home, arrow);
    if (arrow->from->kind == BOX_START) {
        End from = end_at(w, arrow->from, true), to = end_at(w, arrow->to, false);
        put_edge(w->text, from, to, "forward");
        return;
    }
    End label = put_node(w, home, label_row(w->bands, course), arrow->label);
    put_leg(w, home, arrow->from, label, false);
    put_leg(w, home, arrow->to, label, true);
}

/* Edges keep clear of nodes but not of a cluster's title. So where one comes in at the top, the
 * notes are a node, or else an invisible one as wide as the name takes the corner below it. */
static void put_contents(Writer *w, const Box *box) {
    size_t corner = w->bands[box->id].is_pierced ? put_node(w, box, 0, box->notes).node : 0;
    const char *name = box->name;
    if (corner != 0 && box->notes.count == 0)
        sp_text_format(w->text, "  n%zu [shape=box, label=\"\", width=%.2f];\n", corner,
                       1.5 * (double)dot_width((Lines){&name, 1}) / POINTS_PER_INCH);
    EACH (i, box->arrows)
        put_arc(w, box, box->arrows.items[i]);
}

static void put_import(SpText *text, const Arrow *arrow) {
    static const char *const styles[] = {[ARROW_PLAIN] = "",
                                         [ARROW_PROTECTED] =
                                             "arrowhead=teenormal, color=\"#b3412c\", ",
                                         [ARROW_INSTANCE] = "style=dashed, arrowhead=empty, ",
                                         [ARROW_LAYER] = "penwidth=2.2, ",
                                         [ARROW_PART] = "dir=both, arrowtail=diamond, "};
    sp_text_format(text, "  n%zu -> n%zu [%s", arrow->from->id, arrow->to->id, styles[arrow->kind]);
    put_arrow_label(text, arrow->label);
    sp_text_put(text, "];\n");
}

void write_dot(SpText *text, const Diagram *diagram) {
    if (diagram->kind == DIAGRAM_SEQUENCE) {
        write_dot_sequence(text, diagram);
        return;
    }
    Writer w = {text, place_in_rows(diagram), diagram->boxes.count};
    sp_text_put(text,
                "digraph specc {\n"
                "  graph [compound=true, labeljust=l, nodesep=0.3, pad=0.1,\n"
                "         fontname=Helvetica, fontsize=12, pencolor=" DOT_INK "];\n"
                "  node [shape=box, style=\"rounded,filled\", margin=\"0.1,0.04\", "
                "height=0.4,\n"
                "        fontname=Helvetica, fontsize=12, color=" DOT_INK ", fillcolor=" DOT_FILL
                "];\n"
                "  edge [arrowsize=0.7, fontname=Helvetica, fontsize=10, color=" DOT_INK "];\n");
    sp_text_format(text, "  ranksep=%s;\n", diagram->kind == DIAGRAM_UNITS ? "0.45" : "0.28");
    if (diagram->kind == DIAGRAM_STATES && diagram->page.children.count > 1)
        sp_text_put(text, "  pack=12;\n  packmode=array_it;\n");
    EACH (i, diagram->page.children)
        put_box(&w, diagram->page.children.items[i]);
    EACH (i, diagram->page.arrows)
        if (diagram->kind == DIAGRAM_UNITS)
            put_import(text, diagram->page.arrows.items[i]);
        else
            put_arc(&w, &diagram->page, diagram->page.arrows.items[i]);
    EACH (i, diagram->boxes)
        put_contents(&w, diagram->boxes.items[i]);
    sp_text_put(text, "}\n");
}
