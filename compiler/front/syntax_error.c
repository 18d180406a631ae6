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
    if (shown.count > 6 && is_expected(error, "'state'"))
        return "a declaration, a state, an arc or 'end'";
    if (is_expected(error, "'tasm'") && (shown.count > 6 || !after_term))
        return "a unit: 'type', 'const', 'tasm' or 'pcm'";
    if (shown.count == 0)
        return is_expected(error, "'='") ? "'='" : "an operator";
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

/* What other languages call things. */
static const char *foreign_keyword(const char *word) {
    static const char *const words[][2] = {
        {"procedure", "proc"}, {"var", "dynamic"},   {"for", "forall"},   {"foreach", "forall"},
        {"elseif", "else if"}, {"elsif", "else if"}, {"elif", "else if"}, {"begin", "seq"},
        {"par", "set"},        {"return", "res"},    {"machine", "tasm"}, {"asm", "tasm"}};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(word, words[i][0]) == 0)
            return words[i][1];
    return NULL;
}

static const char *suggest_for(Parser *parser, Span word, const char *const *tokens, size_t count) {
    const char *meant = foreign_keyword(span_text(parser, word));
    return meant != NULL ? arena_format(parser->arena, "; did you mean '%s'?", meant)
                         : suggest_keyword(parser, word, tokens, count);
}

/* Two words in a row: the first may be meant as a keyword. */
static bool report_misspelt_keyword(Parser *parser, const SyntaxError *error) {
    Span word = parser->previous;
    bool is_operand = strncmp(error->found, "a ", 2) == 0;
    bool starts_item = is_expected(error, "'=='") && (is_operand || is_keyword(error->found));
    bool starts_term = is_expected(error, "'+'") && is_operand;
    bool foreign = foreign_keyword(span_text(parser, word)) != NULL;
    if (!(starts_item || starts_term) ||
        (!foreign && (word.end - word.start < 4 || !on_one_line(word, parser->token))))
        return false;
    const char *suggestion = suggest_for(parser, word, error->all.items, error->all.count);
    if (*suggestion != '\0')
        diag_error(parser->context->diag, word, "unknown keyword '%s'%s", span_text(parser, word),
                   suggestion);
    return *suggestion != '\0';
}

/* A slip that people make. NULL in a condition means that it does not matter. */
typedef struct {
    const char *found, *expected, *unexpected, *two_before;
    const char *hint;
} Slip;

static const Slip slips[] = {
    {"=", NULL, NULL, "const", "constants are declared outside machines"},
    {NULL, "':'", "','", "invariant", "an invariant has a name, as in 'invariant name: guard'"},
    {"=", "'->'", NULL, NULL, "a starting value is written with ':='"},
    {"=", "'=='", NULL, NULL, "an equation is written with '=='"},
    {":=", "'=='", NULL, NULL, "an equation is written with '=='"},
    {"==", "'='", "';'", NULL, "did you mean '='?"},
    {"(", "':'", "'=='", NULL, "parameters are declared by their types, as in 'p: Nat, Nat'"},
    {"=>", "'->'", NULL, NULL, "did you mean '->'?"},
    {"[", "'..'", "'='", NULL, "a type takes arguments in parentheses, as in 'Seq(Nat)'"},
    {"<", "'..'", "'='", NULL, "a type takes arguments in parentheses, as in 'Set(Nat)'"},
    {"of", "'..'", "'='", NULL, "a type takes arguments in parentheses, as in 'Set(Nat)'"},
    {"|", "'..'", "'='", NULL, "an enumeration is written '(red, green)'"},
    {"[", "'='", NULL, NULL, "an element of a sequence is written 's(i)'"},
    {",", "':='", "'->'", NULL, "several rules need 'set ... end' or 'seq ... end' around them"},
    {"not", "'in'", NULL, NULL, "write 'not (x in S)'"},
    {"with", "'. '", NULL, NULL, "write 'forall x: T. if g then ...'"},
    {NULL, "'. '", NULL, ".", "a dot that ends binders needs a space after it"},
    {"=", "'+='", NULL, NULL, "an assignment is written with ':='"},
    {";", "':='", "'='", NULL, "a variable needs a starting value, as in 'var n: 0..9 := 0'"},
    {"when", "';'", NULL, NULL, "the order is 'when', 'emit', 'do', '->'"},
    {"emit", "';'", NULL, NULL, "the order is 'when', 'emit', 'do', '->'"},
    {"do", "';'", "'+'", NULL, "the order is 'when', 'emit', 'do', '->'"},
    {"else", "'proc'", NULL, NULL, "no ';' may stand before it"},
    {"type", "'proc'", NULL, NULL, "types are declared outside machines"},
};

static bool is_text(Parser *parser, Span span, const char *text) {
    return text == NULL || strcmp(span_text(parser, span), text) == 0;
}

static const char *hint(Parser *parser, const SyntaxError *error) {
    for (const Slip *slip = slips; slip != slips + COUNT_OF(slips); slip++)
        if (is_text(parser, parser->token, slip->found) &&
            is_text(parser, parser->before_previous, slip->two_before) &&
            (slip->expected == NULL || is_expected(error, slip->expected)) &&
            (slip->unexpected == NULL || !is_expected(error, slip->unexpected)))
            return arena_format(parser->arena, "; %s", slip->hint);
    if (strcmp(error->found, "a name") == 0)
        return suggest_for(parser, parser->token, error->expected.items, error->expected.count);
    if (is_keyword(error->found) && is_expected(error, "a name") && error->expected.count <= 3)
        return ", which is a reserved word";
    return "";
}

static void add_note(Parser *parser, const SyntaxError *error) {
    Diagnostics *diag = parser->context->diag;
    bool at_end = parser->token.start == parser->token.end;
    bool is_item = strcmp(error->found, "a name") == 0 || is_keyword(error->found);
    if (error->opener_unclosed)
        diag_note(diag, LAST(parser->openers).span, "to match this '%s'",
                  span_text(parser, LAST(parser->openers).span));
    else if (at_end && is_expected(error, "'end'") && parser->unit_opener.source != NULL)
        diag_note(diag, parser->unit_opener, "to match this '%s'",
                  span_text(parser, parser->unit_opener));
    else if (is_item && is_expected(error, "'tasm'") && parser->latest_end.source != NULL &&
             parser->latest_end.start >= parser->before_previous.start &&
             span_place(parser->latest_end).column > 1)
        diag_note(diag, parser->latest_end,
                  "this 'end' closes the machine; of the rules, only 'set' and 'seq' take one");
}

void parser_syntax_error(Parser *parser, const SyntaxError *error) {
    Diagnostics *diag = parser->context->diag;
    if (parser->stray || parser->lost || parser->too_deep || report_misspelt_keyword(parser, error))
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
    add_note(parser, error);
}

void parser_too_deep(Parser *parser, Span span) {
    if (!parser->too_deep)
        diag_error(parser->context->diag, span,
                   "nested more than %d levels deep; give the parts names of their own",
                   DEEPEST_NESTING);
    parser->too_deep = parser->damaged = true;
}
