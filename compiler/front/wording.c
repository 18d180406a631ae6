/* Turns what the grammar of typed ASMs and PCMs expected into one short message. */
#include "compiler/front/tokens.h"

/* Tokens that could merely continue a complete term say little about what is missing. */
static const char continuations[] =
    " '(' '.' '..' ':=' '=>' '|' '&' '=' '/=' '<' '<=' '>' '>=' "
    "'in' '+' '-' '*' '/' 'div' 'mod' a module \"'\" '^' an object's number ";

static const char *expectation(Parser *parser, const SyntaxError *error) {
    if (is_expected(error, "a number"))
        return is_expected(error, "'if'") ? "a term or a rule" : "a type";
    bool after_term = is_expected(error, "'+'");
    TokenNames shown = expected_except(parser, error, after_term ? continuations : "");
    if (is_expected(error, "'tasm'") && (shown.count > 6 || !after_term))
        return is_expected(error, "'dom'")
                   ? "a declaration, an equation or a unit"
                   : "a unit: 'type', 'const', 'class', 'tasm', 'pcm', 'system' or 'module'";
    if (shown.count > 6 && is_expected(error, "'proc'"))
        return "a declaration, an equation or 'end'";
    if (shown.count > 6 && is_expected(error, "'state'"))
        return "a declaration, a state, an arc or 'end'";
    if (shown.count == 0)
        return is_expected(error, "'='") ? "'='" : "an operator";
    return one_of(parser, shown);
}

static const char *foreign_keyword(Parser *parser, Span word) {
    static const Synonym words[] = {
        {"procedure", "proc"}, {"var", "dynamic"},   {"for", "forall"},   {"foreach", "forall"},
        {"elseif", "else if"}, {"elsif", "else if"}, {"elif", "else if"}, {"begin", "seq"},
        {"par", "set"},        {"return", "res"},    {"machine", "tasm"}, {"asm", "tasm"}};
    return synonym_hint(parser, word, words, COUNT_OF(words));
}

static const char *suggest_for(Parser *parser, Span word, TokenNames tokens) {
    const char *meant = foreign_keyword(parser, word);
    return meant != NULL ? meant : suggest_keyword(parser, word, tokens);
}

/* Two words in a row: the first may be meant as a keyword. */
static bool report_misspelt_keyword(Parser *parser, const SyntaxError *error) {
    Span word = parser->previous;
    bool is_operand = strncmp(error->found, "a ", 2) == 0;
    bool starts_item = is_expected(error, "'=='") && (is_operand || is_keyword(error->found));
    bool starts_term = is_expected(error, "'+'") && is_operand;
    bool foreign = foreign_keyword(parser, word) != NULL;
    if (!(starts_item || starts_term) ||
        (!foreign && (word.end - word.start < 4 || !on_one_line(word, parser->token))))
        return false;
    const char *suggestion = suggest_for(parser, word, error->all);
    if (*suggestion != '\0')
        diag_error(parser->context->diag, word, "unknown keyword '%s'%s", span_text(parser, word),
                   suggestion);
    return *suggestion != '\0';
}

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
    {"class", "'proc'", NULL, NULL, "classes are declared outside machines"},
    {"==", "'.'", "'='", NULL, "a method's equation names its object, as in 'p.area == ...'"},
    {"(", "'.'", "'='", NULL, "a method's equation names its object, as in 'p.move(x) == ...'"},
    {NULL, "'+'", NULL, "^", "'^' stands for all of an object; there is no power operator"},
};

static const char *hint(Parser *parser, const SyntaxError *error) {
    const char *slip = slip_hint(parser, error, slips, COUNT_OF(slips));
    if (slip != NULL)
        return slip;
    if (strcmp(error->found, "a name") == 0)
        return suggest_for(parser, parser->token, error->expected);
    if (is_keyword(error->found) && is_expected(error, "a name") && error->expected.count <= 3)
        return ", which is a reserved word";
    return "";
}

static void add_note(Parser *parser, const SyntaxError *error) {
    Diagnostics *diag = parser->context->diag;
    bool at_end = parser->token.start == parser->token.end;
    bool is_item = strcmp(error->found, "a name") == 0 || is_keyword(error->found);
    Span end = parser->latest_end.start >= parser->before_previous.start &&
                       parser->early_end.source == NULL
                   ? parser->latest_end
                   : parser->early_end;
    if (error->opener_unclosed)
        note_opener(parser, LAST(parser->openers).span);
    else if (at_end && is_expected(error, "'end'") && parser->unit_opener.source != NULL)
        note_opener(parser, parser->unit_opener);
    else if (is_item && is_expected(error, "'tasm'") && end.source != NULL &&
             span_place(end).column > 1)
        diag_note(diag, end,
                  "this 'end' closes the machine; of the rules, only 'set' and 'seq' take one");
}

void spec_syntax_error(Parser *parser, const SyntaxError *error) {
    if (parser->stray || parser->lost || parser->too_deep || report_misspelt_keyword(parser, error))
        return;
    if (span_length(parser->token) > 0 && is_expected(error, "';'") &&
        !is_expected(error, "'tasm'") && !on_one_line(parser->previous, parser->token))
        report_missing_semicolon(parser, parser->previous, parser->token);
    else
        report_expected(parser, expectation(parser, error), hint(parser, error));
    add_note(parser, error);
}
