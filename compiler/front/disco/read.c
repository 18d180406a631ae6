/* The ways into DisCo's grammar: a unit among others, and one expression. */
#include "compiler/front/disco/disco.h"
#include "compiler/front/disco/parse.h"
#include "compiler/front/front.h"
#include "runtime/encoding.h"

#include <ctype.h>
#include <strings.h>

static const char *past_blanks(const char *at) {
    for (at = sp_past_spaces(at); at[0] == '-' && at[1] == '-'; at = sp_past_spaces(at))
        at += strcspn(at, "\n");
    return at;
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return length;
}

static bool is_word(const char *at, const char *word) {
    return word_length(at) == strlen(word) && strncasecmp(at, word, strlen(word)) == 0;
}

bool disco_starts_at(Word word) {
    if (strcasecmp(word.name, "module") != 0)
        return strcasecmp(word.name, "system") == 0 || strcasecmp(word.name, "creation") == 0;
    const char *name = past_blanks(word.span.source->text + word.span.end);
    const char *next = past_blanks(name + word_length(name));
    return is_word(next, "is") || is_word(next, "import");
}

/* After a syntax error, reading goes on at the next line that surely starts a unit. */
static uint32_t next_unit(const Source *source, uint32_t offset) {
    static const char *const words[] = {"system", "module", "creation", "tasm", "pcm", "type"};
    for (const char *at = source->text + offset; (at = strchr(at, '\n')) != NULL; at++)
        for (size_t i = 0; i < COUNT_OF(words); i++)
            if (is_word(at + 1, words[i]))
                return (uint32_t)(at + 1 - source->text);
    return source->length;
}

Unit *disco_parse_unit(Parser *outer, uint32_t start) {
    Units units = {0};
    Parser parser = {
        outer->context, outer->arena, outer->source, .offset = start, .first_token = D_START_UNIT,
        .units = &units};
    disco_parse_text(&parser);
    uint32_t resumed = parser.token.start > start ? parser.token.start - 1 : start;
    outer->offset = units.count > 0 ? parser.offset : next_unit(outer->source, resumed);
    outer->damaged |= parser.damaged;
    return units.count > 0 ? units.items[0] : NULL;
}

Expr *parse_disco_expression(Context *context, const Source *source, bool *has_infinity) {
    Parser parser = {context, context->arena, source, .first_token = D_START_EXPRESSION};
    disco_parse_text(&parser);
    *has_infinity |= parser.has_infinity;
    return parser.damaged ? ast_leaf(&parser, EXPR_INVALID, parser.token) : parser.expression;
}
