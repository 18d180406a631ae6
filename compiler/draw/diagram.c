#include "compiler/draw/diagram.h"

#include <string.h>

/* In characters. A graph grows sideways with its labels, and a sequence has room between columns.
 */
enum { GRAPH_LINE = 32, SEQUENCE_LINE = 44 };

/* XML, and so Graphviz, has no way to write the characters that are replaced here. */
static const char *printable(Arena *arena, const char *bytes) {
    const uint32_t replacement = 0xFFFD;
    SpText text = {0};
    for (size_t at = 0, end = strlen(bytes); at < end;) {
        uint32_t c = 0;
        size_t length = sp_utf8_decode(bytes + at, end - at, &c);
        bool is_control = c < ' ' || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029;
        bool is_bad = length == 0 || is_control || c == 0xFFFE || c == 0xFFFF;
        sp_text_char(&text, c == '\t' ? ' ' : is_bad ? replacement : c);
        at += length > 0 ? length : 1;
    }
    return arena_take(arena, &text);
}

const char *span_line(Arena *arena, Span span) {
    SpText text = {0};
    const char *source = span.source->text;
    bool is_quoted = false;
    for (size_t at = span.start; at < span.end; at++) {
        is_quoted ^= source[at] == '"' && (at == 0 || source[at - 1] != '\\');
        if (!is_quoted && strncmp(source + at, "--", 2) == 0)
            at += strcspn(source + at, "\n");
        if (is_quoted || strchr(" \t\n", source[at]) == NULL)
            sp_text_add(&text, source + at, 1);
        else if (text.length > 0 && text.data[text.length - 1] != ' ')
            sp_text_put(&text, " ");
    }
    return arena_take(arena, &text);
}

/* How good a place for a break the space is, in quarters of a line: before a guard or an effect,
 * after a comma, or before a connective. */
static size_t break_bonus(const char *space) {
    if (space[1] == '[' || (space[1] == '/' && space[2] == ' '))
        return 3;
    bool connects = (space[1] == '&' || space[1] == '|') && space[2] == ' ';
    return connects || space[-1] == ',' ? 2 : 0;
}

/* The bytes of the first line. It ends at a space; a word that is too long for any line is cut. */
static size_t first_line(const char *text, size_t width) {
    size_t best = 0, best_worth = 0, count = 0, at = 0;
    for (; text[at] != '\0'; at++) {
        bool begins = (text[at] & 0xC0) != 0x80;
        count += begins;
        if (begins && count > (best > 0 ? width + 1 : 2 * width))
            return best > 0 ? best : at;
        if (text[at] != ' ' || at == 0)
            continue;
        size_t worth = count + width * break_bonus(text + at) / 4;
        if (worth >= best_worth)
            best = at, best_worth = worth;
    }
    return at;
}

void diagram_write(Diagram *diagram, Lines *lines, const char *text) {
    size_t width = diagram->kind == DIAGRAM_SEQUENCE ? SEQUENCE_LINE : GRAPH_LINE;
    text = printable(diagram->arena, text);
    for (const char *indent = ""; *text != '\0'; indent = "  ") {
        size_t length = first_line(text, width);
        const char *line = arena_string(diagram->arena, text, length);
        PUSH(diagram->arena, *lines, arena_format(diagram->arena, "%s%s", indent, line));
        text += length + (text[length] == ' ');
    }
}

Box *diagram_box(Diagram *diagram, Box *parent, BoxKind kind, const char *name) {
    parent = parent != NULL ? parent : &diagram->page;
    Box *box = NEW(diagram->arena, Box, kind, printable(diagram->arena, name),
                   diagram->boxes.count + 1, .parent = parent, .depth = parent->depth + 1);
    PUSH(diagram->arena, parent->children, box);
    PUSH(diagram->arena, diagram->boxes, box);
    return box;
}

bool box_within(const Box *box, const Box *outer) {
    while (box->depth > outer->depth)
        box = box->parent;
    return box == outer;
}

bool box_is_region(const Box *box) {
    return box->kind == BOX_STATE && box->parent->is_parallel;
}

Box *box_toward(const Box *outer, Box *box) {
    while (box->parent != outer)
        box = box->parent;
    return box;
}

static Box *box_around(const Box *a, const Box *b) {
    Box *first = a->parent, *second = b->parent;
    while (first != second) {
        if (first->depth > second->depth)
            first = first->parent;
        else
            second = second->parent;
    }
    return first;
}

Arrow *diagram_row(Diagram *diagram, ArrowKind kind, Box *from, Box *to, const char *label) {
    Arrow *arrow = NEW(diagram->arena, Arrow, kind, from, .to = to);
    diagram_write(diagram, &arrow->label, label);
    PUSH(diagram->arena, diagram->arrows, arrow);
    return arrow;
}

void diagram_connect(Diagram *diagram, ArrowKind kind, Box *from, Box *to, const char *label) {
    Arena *arena = diagram->arena;
    const char *ends = arena_format(arena, "%d %zu %zu", (int)kind, from->id, to->id);
    const char *key = arena_format(arena, "%s %s", ends, label);
    Arrow *arrow = map_get_text(&diagram->arrows_by_ends, ends);
    if (arrow == NULL) {
        arrow = diagram_row(diagram, kind, from, to, label);
        map_put_text(arena, &diagram->arrows_by_ends, ends, arrow);
        Box *home = box_around(from, to);
        PUSH(arena, home->arrows, arrow);
    } else if (map_get_text(&diagram->labels, key) == NULL) {
        diagram_write(diagram, &arrow->label, label);
    }
    map_put_text(arena, &diagram->labels, key, arrow);
}

void diagram_default(Diagram *diagram, Box *state) {
    diagram_connect(diagram, ARROW_PLAIN, diagram_box(diagram, state->parent, BOX_START, ""), state,
                    "");
}

Lines box_title(Arena *arena, const Box *box) {
    Lines title = {0};
    if (*box->name != '\0')
        PUSH(arena, title, box->name);
    if (box->caption != NULL)
        PUSH(arena, title, arena_format(arena, "(%s)", box->caption));
    return title;
}

void put_escaped(SpText *text, const char *line, NeedsEscape *needs_escape, const char *format) {
    for (const char *at = line, *end = line + strlen(line); at < end;) {
        uint32_t c = 0;
        size_t length = sp_utf8_decode(at, (size_t)(end - at), &c);
        if (needs_escape(line, at, c))
            sp_text_format(text, format, (unsigned)c);
        else
            sp_text_add(text, at, length);
        at += length;
    }
}
