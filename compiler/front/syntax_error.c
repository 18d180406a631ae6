/* Turns what a parser expected into one short message. */
#include "compiler/front/parser.h"

static bool is_expected(const SyntaxError *error, const char *token) {
    EACH (i, error->expected)
        if (strcmp(error->expected.items[i], token) == 0)
            return true;
    return false;
}

static bool is_keyword(const char *token) {
    return token[0] == '\'' && token[1] >= 'a' && token[1] <= 'z';
}

/* Tokens that could merely continue a complete term say little about what is missing. */
static bool continues_term(const char *token) {
    static const char continuations[] = " '(' '.' '..' ':=' '=>' '|' '&' '=' '/=' '<' '<=' '>' "
                                        "'>=' 'in' '+' '-' '*' '/' 'div' 'mod' ";
    const char *found = token[0] == '\'' ? strstr(continuations, token) : NULL;
    return found != NULL && found[-1] == ' ';
}

static const char *expectation(Parser *parser, const SyntaxError *error) {
    if (is_expected(error, "a number"))
        return is_expected(error, "'if'") ? "a term or a rule" : "a type";
    LIST(const char *) shown = {0};
    bool after_term = is_expected(error, "'+'");
    EACH (i, error->expected)
        if (!after_term || !continues_term(error->expected.items[i]))
            PUSH(parser->arena, shown, error->expected.items[i]);
    if (shown.count > 6 && is_expected(error, "'proc'"))
        return "a declaration, an equation or 'end'";
    if (is_expected(error, "'tasm'") && (shown.count > 6 || !after_term))
        return "a unit: 'type', 'const' or 'tasm'";
    SpText text = {0};
    EACH (i, shown)
        sp_text_format(&text, "%s%s",
                       i == 0                ? ""
                       : i + 1 < shown.count ? ", "
                                             : " or ",
                       shown.items[i]);
    return arena_take(parser->arena, &text);
}

static const char *span_text(Parser *parser, Span span) {
    size_t length = span.end - span.start;
    return arena_string(parser->arena, span.source->text + span.start, length < 40 ? length : 40);
}

/* A suggestion of the keyword among `tokens` that the word at `span` resembles, or "". */
static const char *suggest_keyword(Parser *parser, Span span, const char *const *tokens,
                                   size_t count) {
    SpSpelling spelling = spelling_of(span_text(parser, span));
    for (size_t i = 0; i < count; i++) {
        if (!is_keyword(tokens[i]))
            continue;
        const char *keyword = arena_string(parser->arena, tokens[i] + 1, strlen(tokens[i]) - 2);
        if (strcmp(keyword, spelling.typed) == 0)
            return "";
        sp_spelling_consider(&spelling, keyword);
    }
    return diag_suggestion(parser->context->diag, &spelling);
}

static bool on_one_line(Span first, Span second) {
    return memchr(first.source->text + first.end, '\n', second.start - first.end) == NULL;
}

/* Two words in a row: the first may be a keyword with a slip. */
static bool report_misspelt_keyword(Parser *parser, const SyntaxError *error) {
    bool two_words = strcmp(error->found, "a name") == 0 || is_keyword(error->found);
    Span word = parser->previous;
    if (!two_words || word.end - word.start < 4 || !on_one_line(word, parser->token))
        return false;
    bool starts_item = is_expected(error, "'=='");
    bool starts_term = is_expected(error, "'+'") && strcmp(error->found, "a name") == 0;
    const char *suggestion = suggest_keyword(parser, word, error->all.items, error->all.count);
    if (*suggestion == '\0' || !(starts_item || starts_term))
        return false;
    diag_error(parser->context->diag, word, "unknown keyword '%s'%s", span_text(parser, word),
               suggestion);
    return true;
}

static const char *hint(Parser *parser, const SyntaxError *error) {
    if (strcmp(error->found, "a name") == 0)
        return suggest_keyword(parser, parser->token, error->expected.items, error->expected.count);
    if (is_keyword(error->found) && is_expected(error, "a name") && error->expected.count <= 3)
        return ", which is a reserved word";
    if (strcmp(error->found, "'=='") == 0 && is_expected(error, "'='") &&
        !is_expected(error, "';'"))
        return "; did you mean '='?";
    if (strcmp(error->found, "'='") == 0 && is_expected(error, "'=='"))
        return "; an equation is written with '=='";
    return "";
}

void parser_syntax_error(Parser *parser, const SyntaxError *error) {
    Diagnostics *diag = parser->context->diag;
    if (parser->stray || parser->too_deep || report_misspelt_keyword(parser, error))
        return;
    Span after_previous = {parser->source, parser->previous.end, parser->previous.end};
    const char *found = span_text(parser, parser->token);
    if (parser->token.start == parser->token.end)
        diag_error(diag, after_previous, "expected %s at the end of the input",
                   expectation(parser, error));
    else if (is_expected(error, "';'") && !is_expected(error, "'tasm'") &&
             !on_one_line(parser->previous, parser->token))
        diag_error(diag, after_previous, "expected ';' before '%s'", found);
    else
        diag_error(diag, parser->token, "expected %s before '%s'%s", expectation(parser, error),
                   found, hint(parser, error));
    if (error->opener_unclosed)
        diag_note(diag, LAST(parser->openers).span, "to match this '%s'",
                  span_text(parser, LAST(parser->openers).span));
}

void parser_too_deep(Parser *parser, Span span) {
    if (!parser->too_deep)
        diag_error(parser->context->diag, span,
                   "nested more than %d levels deep; give the parts names of their own",
                   DEEPEST_NESTING);
    parser->too_deep = parser->damaged = true;
}
