/* Mermaid: a state diagram, a flowchart or a sequence diagram. */
#include "compiler/draw/diagram.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Mermaid reads labels as HTML and Markdown, finds "direction TB" anywhere in a line, and marks
 * its own escapes with a ligature and a pilcrow. */
static bool needs_escape(const char *line, const char *at, uint32_t c) {
    const char *word = "direction";
    bool is_first = at == line;
    if (c >= 0x80)
        return c == 0xFB02 || c == 0xB6;
    if (isalnum((unsigned char)*at))
        return false;
    if (*at == ' ')
        return (size_t)(at - line) >= strlen(word) &&
               strncasecmp(at - strlen(word), word, strlen(word)) == 0;
    if (*at == '_')
        return is_first || !isalnum((unsigned char)at[-1]) || !isalnum((unsigned char)at[1]);
    if (*at == '.' || *at == ')')
        return strspn(line, "0123456789") == (size_t)(at - line);
    return strchr(is_first ? "([/" : "(,/=+-?'[]", *at) == NULL || at[1] == *at ||
           (*at == ']' && at[1] == '(');
}

static void put_lines(SpText *text, Lines lines) {
    EACH (i, lines) {
        sp_text_put(text, i > 0 ? "<br>" : "");
        put_escaped(text, lines.items[i] + strspn(lines.items[i], " "), needs_escape, "#%u;");
    }
}

static void put_title(SpText *text, const Diagram *diagram, const Box *box, const char *separator) {
    Lines title = box_title(diagram->arena, box);
    EACH (i, title) {
        sp_text_put(text, i > 0 ? separator : "");
        put_lines(text, (Lines){&title.items[i], 1});
    }
    sp_text_put(text, title.count == 0 ? "#160;" : "");
}

/* Mermaid draws no line between a state and one within it, so that goes by way of a junction. */
static void put_arc(SpText *text, const Arrow *arrow, size_t number) {
    size_t from = arrow->from->id, to = arrow->to->id;
    bool is_nested =
        from != to && (box_within(arrow->from, arrow->to) || box_within(arrow->to, arrow->from));
    if (is_nested)
        sp_text_format(text, "  state j%zu <<choice>>\n  j%zu --> s%zu\n", number, number, to);
    sp_text_format(text, "  s%zu --> %c%zu : ", from, is_nested ? 'j' : 's',
                   is_nested ? number : to);
    put_lines(text, arrow->label);
    sp_text_put(text, "\n");
}

/* A state moves to the last block that names it, so only defaults are written within blocks. */
static void put_state(SpText *text, const Diagram *diagram, const Box *box) {
    int indent = 2 * box->depth;
    sp_text_format(text, "%*sstate \"", indent, "");
    put_title(text, diagram, box, " ");
    sp_text_format(text, "\" as s%zu\n", box->id);
    if (box->children.count == 0 && box->notes.count > 0) {
        sp_text_format(text, "%*ss%zu : ", indent, "", box->id);
        put_lines(text, box->notes);
        sp_text_put(text, "\n");
    }
    if (box->children.count == 0)
        return;
    sp_text_format(text, "%*sstate s%zu {\n", indent, "", box->id);
    EACH (i, box->children) {
        if (box_is_region(box->children.items[i]) && i > 0)
            sp_text_format(text, "%*s  --\n", indent, "");
        if (box->children.items[i]->kind != BOX_START)
            put_state(text, diagram, box->children.items[i]);
    }
    EACH (i, box->arrows)
        if (box->arrows.items[i]->from->kind == BOX_START)
            sp_text_format(text, "%*s  [*] --> s%zu\n", indent, "", box->arrows.items[i]->to->id);
    sp_text_format(text, "%*s}\n", indent, "");
    if (box->notes.count > 0) { /* A composite state cannot have a description. */
        sp_text_format(text, "%*snote left of s%zu : ", indent, "", box->id);
        put_lines(text, box->notes);
        sp_text_put(text, "\n");
    }
}

static void put_states(SpText *text, const Diagram *diagram) {
    sp_text_put(text, "stateDiagram-v2\n");
    EACH (i, diagram->page.children)
        put_state(text, diagram, diagram->page.children.items[i]);
    EACH (i, diagram->arrows)
        if (diagram->arrows.items[i]->from->kind != BOX_START)
            put_arc(text, diagram->arrows.items[i], i);
}

static void put_units(SpText *text, const Diagram *diagram) {
    static const char *const links[] = {[ARROW_PLAIN] = "-->",
                                        [ARROW_PROTECTED] = "--o",
                                        [ARROW_INSTANCE] = "-.->",
                                        [ARROW_LAYER] = "==>",
                                        [ARROW_PART] = "-->"};
    sp_text_put(text, "flowchart TB\n");
    EACH (i, diagram->boxes) {
        const Box *box = diagram->boxes.items[i];
        sp_text_format(text, "  u%zu[\"", box->id);
        put_title(text, diagram, box, "<br>");
        sp_text_put(text, box->notes.count > 0 ? "<br>" : "");
        put_lines(text, box->notes);
        sp_text_put(text, "\"]\n");
        if (box->kind == BOX_GENERIC)
            sp_text_format(text, "  style u%zu stroke-dasharray: 4\n", box->id);
    }
    EACH (i, diagram->arrows) {
        const Arrow *arrow = diagram->arrows.items[i];
        bool has_label = arrow->label.count > 0;
        sp_text_format(text, "  u%zu %s%s", arrow->from->id, links[arrow->kind],
                       has_label ? "|\"" : "");
        put_lines(text, arrow->label);
        sp_text_format(text, "%s u%zu\n", has_label ? "\"|" : "", arrow->to->id);
    }
}

static void put_row(SpText *text, const Diagram *diagram, const Arrow *row) {
    if (row->kind == ARROW_DIVIDER && diagram->boxes.count > 1)
        sp_text_format(text, "  Note over p1,p%zu: ", diagram->boxes.count);
    else if (row->kind == ARROW_DIVIDER || row->kind == ARROW_NOTE)
        sp_text_format(text, "  Note over p%zu: ", row->from != NULL ? row->from->id : 1);
    else if (row->others.count > 1)
        sp_text_put(text, "  par ");
    else
        sp_text_format(text, "  p%zu%sp%zu: ", row->from->id,
                       row->kind == ARROW_JOINT   ? "->"
                       : row->kind == ARROW_REPLY ? "-->>"
                                                  : "->>",
                       (row->others.count > 0 ? row->others.items[0] : row->to)->id);
    put_lines(text, row->label);
    sp_text_put(text, "\n");
    if (row->others.count <= 1)
        return;
    EACH (i, row->others)
        sp_text_format(text, "    p%zu->p%zu: #160;\n", row->from->id, row->others.items[i]->id);
    sp_text_put(text, "  end\n");
}

static void put_sequence(SpText *text, const Diagram *diagram) {
    sp_text_put(text, "sequenceDiagram\n");
    EACH (i, diagram->boxes) {
        sp_text_format(text, "  participant p%zu as ", diagram->boxes.items[i]->id);
        put_title(text, diagram, diagram->boxes.items[i], " ");
        sp_text_put(text, "\n");
    }
    EACH (i, diagram->arrows)
        put_row(text, diagram, diagram->arrows.items[i]);
}

void write_mermaid(SpText *text, const Diagram *diagram) {
    (diagram->kind == DIAGRAM_STATES  ? put_states
     : diagram->kind == DIAGRAM_UNITS ? put_units
                                      : put_sequence)(text, diagram);
}
