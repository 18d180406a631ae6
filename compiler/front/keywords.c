/* A notation's keywords are reserved inside its own units only. */
#include "compiler/front/tokens.h"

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
    const char *after = span.source->text + span.end;
    return after + strspn(after, " \t\n");
}

/* Between two units, and nowhere within a typed ASM, a word may follow a word like this. */
static bool starts_chart(const Parser *parser, const Keyword *keyword, Span span) {
    int before = parser->token_kind;
    const char *next = next_text(span);
    if (keyword->token == T_PARALLEL)
        return strncmp(next, "pcm", 3) == 0;
    bool word_follows =
        (*next & 0x80) != 0 || *next == '_' || ((*next | 0x20) >= 'a' && (*next | 0x20) <= 'z');
    return keyword->token == T_PCM && word_follows &&
           (before == 0 || before == T_SEMICOLON || before == T_STOP || before == T_END ||
            before == T_PARALLEL || starts_line(span));
}

int keyword_token(Parser *parser, Word word) {
    const Keyword *keyword =
        bsearch(word.name, keywords, COUNT_OF(keywords), sizeof *keywords, by_word);
    if (keyword == NULL)
        return T_NAME;
    if (starts_chart(parser, keyword, word.span)) {
        parser->in_chart = true;
        parser->chart_depth = 0;
    }
    /* A PCM that lacks an `end` should not take the rest of the file with it. */
    if ((keyword->token == T_TASM || keyword->token == T_TYPE) && starts_line(word.span) &&
        parser->token_kind == T_SEMICOLON)
        parser->in_chart = false;
    return keyword->where & (parser->in_chart ? IN_PCM : IN_ASM) ? keyword->token : T_NAME;
}
