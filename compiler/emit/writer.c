#include "compiler/emit/writer.h"

#include <string.h>

enum { WIDTH = 100, INDENT = 4, DEEPEST_INDENT = 15 };

/* How bad it is to break at the space at `at`; negative where that cannot be done. */
static int break_cost(const char *at, int depth) {
    bool before_branch = (at[1] == '?' || at[1] == ':') && at[2] == ' ';
    if (at[1] == '{' && at[2] == '\0')
        return -1;
    int cost = at[-1] == ';'   ? 0
               : before_branch ? 1
               : at[-1] == ',' ? 1
               : at[-1] == '|' ? 2
               : at[-1] == '&' ? 3
                               : 7;
    return 4 * depth + cost;
}

/* The space to break at so that the first part takes at most `room`, if possible; or NULL. */
static const char *find_break(const char *line, size_t room) {
    const char *best = NULL;
    int best_cost = 0, depth = 0;
    bool quoted = false;
    for (const char *at = line; *at != '\0' && (best == NULL || (size_t)(at - line) <= room);
         at++) {
        if (quoted) {
            quoted = *at != '"';
            at += *at == '\\';
        } else if (*at == ' ' && (size_t)(at - line) > room / 4) {
            int cost = break_cost(at, depth);
            if (break_cost(at, 0) >= 0 && (best == NULL || cost <= best_cost)) {
                best = at;
                best_cost = cost;
            }
        } else {
            quoted = *at == '"';
            depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
        }
    }
    return best;
}

static void write_wrapped(Writer *writer, const char *line) {
    int margin = INDENT * (writer->indent < DEEPEST_INDENT ? writer->indent : DEEPEST_INDENT);
    const char *end = line + strlen(line);
    for (int first_margin = margin;; margin = first_margin + 2 * INDENT) {
        size_t room = (size_t)(WIDTH - margin);
        const char *space =
            (size_t)(end - line) > room && *line != '#' ? find_break(line, room) : NULL;
        if (writer->directive != NULL)
            sp_text_put(&writer->text, writer->directive);
        sp_text_format(&writer->text, "%*s%.*s\n", margin, "",
                       (int)((space != NULL ? space : end) - line), line);
        if (space == NULL)
            return;
        line = space + 1;
    }
}

void write_line(Writer *writer, const char *format, ...) {
    SpText line = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&line, format, arguments);
    va_end(arguments);
    writer->indent -= line.data[0] == '}';
    write_wrapped(writer, line.data);
    writer->indent += line.length > 0 && line.data[line.length - 1] == '{';
    sp_text_free(&line);
}

void write_blank(Writer *writer) {
    const SpText *text = &writer->text;
    if (text->length >= 2 && text->data[text->length - 2] != '\n')
        sp_text_put(&writer->text, "\n");
}

void write_part(Writer *writer, Writer *part) {
    sp_text_add(&writer->text, part->text.data, part->text.length);
    sp_text_free(&part->text);
    write_blank(writer);
}

const char *c_string(Arena *arena, const char *bytes, size_t length) {
    SpText text = {0};
    sp_text_put(&text, "\"");
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        bool trigraph = byte == '?' && i > 0 && bytes[i - 1] == '?';
        if (byte == '"' || byte == '\\' || trigraph)
            sp_text_format(&text, "\\%c", byte);
        else if (byte < ' ' || byte > '~')
            sp_text_format(&text, "\\%03o", byte);
        else
            sp_text_add(&text, bytes + i, 1);
    }
    sp_text_put(&text, "\"");
    return arena_take(arena, &text);
}

const char *c_comment(Arena *arena, const char *text) {
    char *safe = (char *)arena_string(arena, text, strlen(text));
    for (char *at = safe; *at != '\0'; at++)
        if (*at < ' ' || *at > '~' || strchr("*?\\\"", *at) != NULL)
            *at = '_';
    return safe;
}
