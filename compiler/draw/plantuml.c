/* PlantUML: a state diagram, a diagram of rectangles or a sequence diagram. */
#include "compiler/draw/diagram.h"

#include <ctype.h>
#include <string.h>

/* Most of its markup is a doubled character, or one at the start or the end of a line. It takes
 * curly and angled quotes for plain ones, and has uses of its own for the private area. */
static bool needs_escape(const char *line, const char *at, uint32_t c) {
    if (c >= 0x80)
        return c == 0xAB || c == 0xBB || c == 0x201C || c == 0x201D || (c >= 0xE000 && c < 0xF900);
    if (isalnum((int)c) || c == ' ')
        return false;
    const char *harmless = at == line ? "([/" : at[1] == '\0' ? ")]" : "()[],.:/=+-_#?>";
    return strchr(harmless, *at) == NULL || at[1] == *at || (at > line && at[-1] == *at);
}

static void put_lines(SpText *text, Lines lines, const char *separator) {
    EACH (i, lines) {
        sp_text_put(text, i > 0 ? separator : "");
        put_escaped(text, lines.items[i] + strspn(lines.items[i], " "), needs_escape, "<U+%04X>");
    }
}

static void put_title(SpText *text, const Diagram *diagram, const Box *box) {
    Lines title = box_title(diagram->arena, box);
    sp_text_put(text, title.count > 0 ? "\"" : "\" ");
    put_lines(text, title, "\\n");
    if (box->kind != BOX_STATE && box->notes.count > 0) {
        sp_text_put(text, "\\n");
        put_lines(text, box->notes, "\\n");
    }
    sp_text_format(text, "\" as b%zu", box->id);
}

static void put_link(SpText *text, const Arrow *arrow, const char *link, const Box *to,
                     int indent) {
    if (arrow->from->kind == BOX_START)
        sp_text_format(text, "%*s[*] --> b%zu", indent, "", to->id);
    else
        sp_text_format(text, "%*sb%zu %s b%zu", indent, "", arrow->from->id, link, to->id);
    sp_text_put(text, arrow->label.count > 0 ? " : " : "");
    put_lines(text, arrow->label, "\\n");
    sp_text_put(text, "\n");
}

/* No arc may cross PlantUML's own separator of regions, so a region is a dashed state. */
static void put_state(SpText *text, const Diagram *diagram, const Box *box) {
    int indent = 2 * box->depth - 2;
    sp_text_format(text, "%*sstate ", indent, "");
    put_title(text, diagram, box);
    sp_text_format(text, "%s%s\n", box_is_region(box) ? " ##[dashed]" : "",
                   box->children.count > 0 ? " {" : "");
    EACH (i, box->children)
        if (box->children.items[i]->kind != BOX_START)
            put_state(text, diagram, box->children.items[i]);
    EACH (i, box->arrows)
        put_link(text, box->arrows.items[i], "-->", box->arrows.items[i]->to, indent + 2);
    if (box->children.count > 0)
        sp_text_format(text, "%*s}\n", indent, "");
    EACH (i, box->notes) {
        sp_text_format(text, "%*sb%zu : ", indent, "", box->id);
        put_lines(text, (Lines){&box->notes.items[i], 1}, "");
        sp_text_put(text, "\n");
    }
}

static void put_row(SpText *text, const Arrow *row) {
    if (row->kind == ARROW_PLAIN || row->kind == ARROW_REPLY) {
        put_link(text, row, row->kind == ARROW_REPLY ? "-->" : "->", row->to, 0);
        return;
    }
    if (row->kind == ARROW_JOINT && row->others.count <= 1) {
        put_link(text, row, "<->", row->others.count > 0 ? row->others.items[0] : row->to, 0);
        return;
    }
    if (row->kind == ARROW_NOTE)
        sp_text_format(text, "rnote over b%zu : ", row->from->id);
    else
        sp_text_put(text, row->kind == ARROW_DIVIDER ? "== " : "group ");
    put_lines(text, row->label, "\\n");
    sp_text_put(text, row->kind == ARROW_DIVIDER ? " ==\n" : "\n");
    EACH (i, row->others)
        sp_text_format(text, "  b%zu <-> b%zu\n", row->from->id, row->others.items[i]->id);
    sp_text_put(text, row->kind == ARROW_JOINT ? "end\n" : "");
}

void write_plantuml(SpText *text, const Diagram *diagram) {
    static const char *const links[] = {[ARROW_PLAIN] = "-->",
                                        [ARROW_PROTECTED] = "-[#b3412c]->",
                                        [ARROW_INSTANCE] = "..|>",
                                        [ARROW_LAYER] = "==>",
                                        [ARROW_PART] = "*-->"};
    sp_text_format(text, "@startuml\n%s",
                   diagram->kind == DIAGRAM_STATES ? "hide empty description\n" : "");
    EACH (i, diagram->page.children) {
        const Box *box = diagram->page.children.items[i];
        if (box->kind == BOX_STATE) {
            put_state(text, diagram, box);
            continue;
        }
        sp_text_put(text, box->kind == BOX_LIFELINE ? "participant " : "rectangle ");
        put_title(text, diagram, box);
        sp_text_put(text, "\n");
    }
    EACH (i, diagram->page.arrows) {
        const Arrow *arrow = diagram->page.arrows.items[i];
        put_link(text, arrow, links[arrow->kind], arrow->to, 0);
    }
    for (size_t i = 0; diagram->kind == DIAGRAM_SEQUENCE && i < diagram->arrows.count; i++)
        put_row(text, diagram->arrows.items[i]);
    sp_text_put(text, "@enduml\n");
}
