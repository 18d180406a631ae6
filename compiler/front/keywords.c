/* A notation's keywords are reserved inside its own units only. */
#include "compiler/front/tokens.h"

#include "compiler/front/disco/disco.h"
#include "runtime/encoding.h"

#include <stdlib.h>

enum { IN_ASM = 1, IN_PCM = 2, IN_BOTH = IN_ASM | IN_PCM };

typedef struct {
    const char *word;
    int token, where;
} Keyword;

/* In alphabetical order. */
static const Keyword keywords[] = {
    {"after", T_AFTER, IN_PCM},
    {"and", T_AND, IN_BOTH},
    {"as", T_AS, IN_PCM},
    {"assert", T_ASSERT, IN_PCM},
    {"choose", T_CHOOSE, IN_ASM},
    {"const", T_CONST, IN_BOTH},
    {"deep", T_DEEP, IN_PCM},
    {"depend", T_DEPEND, IN_ASM},
    {"div", T_DIV, IN_BOTH},
    {"do", T_DO, IN_BOTH},
    {"dom", T_DOM, IN_ASM},
    {"dynamic", T_DYNAMIC, IN_ASM},
    {"else", T_ELSE, IN_BOTH},
    {"emit", T_EMIT, IN_PCM},
    {"end", T_END, IN_BOTH},
    {"entry", T_ENTRY, IN_PCM},
    {"exists", T_EXISTS, IN_BOTH},
    {"exit", T_EXIT, IN_PCM},
    {"export", T_EXPORT, IN_ASM},
    {"extern", T_EXTERN, IN_PCM},
    {"false", T_FALSE, IN_BOTH},
    {"forall", T_FORALL, IN_BOTH},
    {"from", T_FROM, IN_PCM},
    {"function", T_FUNCTION, IN_BOTH},
    {"history", T_HISTORY, IN_PCM},
    {"if", T_IF, IN_BOTH},
    {"import", T_IMPORT, IN_BOTH},
    {"in", T_IN, IN_BOTH},
    {"input", T_INPUT, IN_PCM},
    {"internal", T_INTERNAL, IN_PCM},
    {"invariant", T_INVARIANT, IN_ASM},
    {"is", T_IS, IN_PCM},
    {"let", T_LET, IN_BOTH},
    {"mod", T_MOD, IN_BOTH},
    {"ms", T_MS, IN_PCM},
    {"not", T_NOT, IN_BOTH},
    {"on", T_ON, IN_PCM},
    {"or", T_OR, IN_BOTH},
    {"output", T_OUTPUT, IN_PCM},
    {"parallel", T_PARALLEL, IN_PCM},
    {"pcm", T_PCM, IN_PCM},
    {"proc", T_PROC, IN_ASM},
    {"record", T_RECORD, IN_ASM},
    {"res", T_RES, IN_ASM},
    {"seq", T_SEQ, IN_ASM},
    {"set", T_SET, IN_ASM},
    {"skip", T_SKIP, IN_ASM},
    {"spec", T_SPEC, IN_ASM},
    {"state", T_STATE, IN_PCM},
    {"tasm", T_TASM, IN_ASM},
    {"then", T_THEN, IN_BOTH},
    {"true", T_TRUE, IN_BOTH},
    {"type", T_TYPE, IN_ASM},
    {"undef", T_UNDEF, IN_BOTH},
    {"union", T_UNION, IN_ASM},
    {"until", T_UNTIL, IN_ASM},
    {"var", T_VAR, IN_PCM},
    {"when", T_WHEN, IN_PCM},
    {"while", T_WHILE, IN_ASM},
    {"with", T_WITH, IN_BOTH},
};

static int by_word(const void *word, const void *keyword) {
    return strcmp(word, ((const Keyword *)keyword)->word);
}

static const char *next_text(Span span) {
    return sp_past_spaces(span.source->text + span.end);
}

static const Keyword *find_keyword(const char *word) {
    return bsearch(word, keywords, COUNT_OF(keywords), sizeof *keywords, by_word);
}

static bool is_reserved(const Parser *parser, const Keyword *keyword) {
    return keyword != NULL && (keyword->where & (parser->in_chart ? IN_PCM : IN_ASM)) != 0;
}

static bool is_letter(char byte) {
    return (byte & 0x80) != 0 || byte == '_' || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

/* Between two units, and nowhere within one, a name may follow a word like this. */
static bool starts_unit(const Parser *parser, Span span) {
    int before = parser->token_kind;
    return is_letter(*next_text(span)) &&
           (before == 0 || before == T_SEMICOLON || before == T_STOP || before == T_END ||
            before == T_PARALLEL || before == T_MODULE || starts_line(span));
}

static bool starts_chart(const Parser *parser, const Keyword *keyword, Span span) {
    if (keyword->token == T_PARALLEL)
        return strncmp(next_text(span), "pcm", 3) == 0;
    return keyword->token == T_PCM && starts_unit(parser, span);
}

/* Before a keyword, as in `forall x: T. module in S`, the word is a name. */
static bool starts_named_unit(const Parser *parser, Word word) {
    if (parser->units == NULL || !starts_unit(parser, word.span))
        return false;
    const char *next = next_text(word.span);
    size_t length = 0;
    while ((is_letter(next[length]) && sp_past_spaces(next + length) == next + length) ||
           (next[length] >= '0' && next[length] <= '9'))
        length++;
    return !is_reserved(parser, find_keyword(arena_string(parser->arena, next, length)));
}

static int unit_token(const Parser *parser, Word word) {
    int token = strcmp(word.name, "module") == 0 || disco_starts_at(word) ? T_MODULE
                : strcmp(word.name, "class") == 0 && !parser->in_chart    ? T_CLASS
                                                                          : T_NAME;
    return token != T_NAME && starts_named_unit(parser, word) ? token : T_NAME;
}

int keyword_token(Parser *parser, Word word) {
    const Keyword *keyword = find_keyword(word.name);
    if (keyword == NULL)
        return unit_token(parser, word);
    if (starts_chart(parser, keyword, word.span)) {
        parser->in_chart = true;
        parser->chart_depth = 0;
    }
    /* A PCM that lacks an `end` should not take the rest of the file with it. */
    if ((keyword->token == T_TASM || keyword->token == T_TYPE) && starts_line(word.span) &&
        parser->token_kind == T_SEMICOLON)
        parser->in_chart = false;
    return is_reserved(parser, keyword) ? keyword->token : T_NAME;
}

bool is_member_keyword(const Parser *parser, Word word, ItemKind *kind) {
    static const struct {
        const char *word;
        ItemKind kind;
    } kinds[] = {{"attribute", ITEM_DIRECT},       {"direct", ITEM_DIRECT},
                 {"indirect", ITEM_INDIRECT},      {"observer", ITEM_OBSERVER},
                 {"mutator", ITEM_MUTATOR},        {"transformer", ITEM_MUTATOR},
                 {"initializer", ITEM_INITIALIZER}};
    if (parser->class_part != IN_SIGNATURE || parser->token_kind == T_MEMBER_KIND)
        return false;
    const char *next = next_text(word.span);
    if (!is_letter(*next) && strncmp(next, "--", 2) != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strcmp(word.name, kinds[i].word) == 0) {
            *kind = kinds[i].kind;
            return true;
        }
    }
    return false;
}
