/* The lines `#ifdef`, `#ifndef`, `#elseif`, `#else`, `#endif`, `#define` and `#undef`, with which
 * VDMJ's users keep variants of a model in one file. At first no name is defined. */
#include "compiler/base/map.h"
#include "compiler/front/vdm/reader.h"

typedef struct {
    Span span;
    bool is_kept;
    bool is_settled; /* no later branch is kept */
} Conditional;

typedef struct {
    Parser *parser;
    Map defined;
    LIST(Conditional) open;
} Conditionals;

static bool is_kept(const Conditionals *all) {
    return all->open.count == 0 || LAST(all->open).is_kept;
}

static const char *next_word(Arena *arena, const char **at) {
    const char *start = *at + strspn(*at, " \t");
    *at = start + strcspn(start, " \t\r\n");
    return arena_format(arena, "%.*s", (int)(*at - start), start);
}

static void enter_branch(Conditional *conditional, bool holds) {
    conditional->is_kept = holds && !conditional->is_settled;
    conditional->is_settled |= holds;
}

/* Returns whether the line is a directive. */
static bool obey(Conditionals *all, const char *line, Span span) {
    Arena *arena = all->parser->arena;
    const char *directive = next_word(arena, &line), *name = next_word(arena, &line);
    const bool *entry = map_get_text(&all->defined, name);
    bool is_defined = entry != NULL && *entry;
    bool is_else = strcmp(directive, "#else") == 0, ends = strcmp(directive, "#endif") == 0;
    if (strcmp(directive, "#ifdef") == 0 || strcmp(directive, "#ifndef") == 0) {
        Conditional conditional = {span, .is_settled = !is_kept(all)};
        enter_branch(&conditional, is_defined == (strcmp(directive, "#ifdef") == 0));
        PUSH(arena, all->open, conditional);
    } else if (strcmp(directive, "#define") == 0 || strcmp(directive, "#undef") == 0) {
        if (is_kept(all))
            map_put_text(arena, &all->defined, name,
                         NEW(arena, bool, strcmp(directive, "#define") == 0));
    } else if (!is_else && !ends && strcmp(directive, "#elseif") != 0) {
        return false;
    } else if (all->open.count == 0) {
        vdm_reject(all->parser, span, "this '%s' has no '#ifdef'", directive);
    } else if (ends) {
        all->open.count--;
    } else {
        enter_branch(&LAST(all->open), is_else || is_defined);
    }
    return true;
}

const char *vdm_without_conditionals(Parser *parser, const char *original) {
    const Source *source = parser->source;
    if (strchr(original, '#') == NULL)
        return original;
    char *text = arena_copy(parser->arena, original, source->length + 1);
    Conditionals all = {.parser = parser};
    EACH (i, source->line_starts) {
        uint32_t start = source->line_starts.items[i];
        start += (uint32_t)strspn(text + start, " \t");
        uint32_t length = (uint32_t)strcspn(text + start, "\n");
        Span span = {source, start, start + length};
        if ((text[start] == '#' && obey(&all, text + start, span)) || !is_kept(&all))
            memset(text + start, ' ', length);
    }
    if (all.open.count > 0)
        vdm_reject(parser, LAST(all.open).span, "this has no '#endif'");
    return text;
}
