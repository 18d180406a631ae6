/* Turns what DisCo's grammar expected into one short message. */
#include "compiler/front/disco/disco.h"

#include <string.h>

/* Tokens that could merely continue a complete expression say little about what is missing. */
static const char continuations[] = " '(' '.' '=>' '|' 'or' '&' 'and' '=' '<>' '<' '>' a relation "
                                    "'in' 'not' '+' '-' '*' a product 'min' a union '**' an "
                                    "object's number ";

static const Slip slips[] = {
    {"=", "':='", NULL, NULL, "an assignment is written with ':='"},
    {":=", "'do'", NULL, NULL, "a comparison is written with '='"},
    {":", "'::'", NULL, NULL, "a quantifier's body follows '::'"},
    {".", "'::'", NULL, NULL, "a quantifier's body follows '::'"},
    {"do", "'when'", NULL, NULL, "an action needs a guard, if only 'when true'"},
    {"is", "'by'", "'is'", NULL, "an action needs at least one participant"},
    {"is", "'by'", NULL, "extend", "write 'extend ... by'"},
    {"(", "'by'", "'('", NULL, "new parameters stand before 'of'"},
    {"if", "a number", NULL, NULL, "only a function's body can be conditional"},
    {"closure", "a number", NULL, NULL, "a closure is the whole body of a function"},
    {"...", "a number", NULL, NULL, "only a refined or specialized action has '...'"},
    {"...", "'->'", NULL, NULL, "only a refined or specialized action has '...'"},
    {NULL, "'...'", "')'", "by", "new participants follow '...'"},
    {"of", "a name", "'of'", NULL, "write 'set C' or 'sequence C'"},
    {"end", "'else'", "'end'", NULL, "a conditional expression needs an 'else'"},
    {"set", "a name", "'end'", ":", "the elements of a collection are of a simple type"},
    {"sequence", "a name", "'end'", ":", "the elements of a collection are of a simple type"},
    {":", "'='", "'+'", ",", "formals of different types are separated by ';'"},
    {"||", "'do'", NULL, NULL, "'or' is written '|'"},
    {"||", "'then'", NULL, NULL, "'or' is written '|'"},
    {"div", "'+'", NULL, NULL, "integers are divided by '/'"},
    {"->", "a name", "'->'", NULL, "assignments and transitions are separate statements"},
    {";", "'if'", "'->'", NULL, "an 'if' is closed by 'end if'"},
    {";", "'loop'", NULL, NULL, "a 'for' is closed by 'end loop'"},
    {"is", "';'", "'is'", "assert", "only a global assertion has a name"},
    {"is", "';'", "'is'", "initially", "only a global initial condition has a name"},
    {">=", "','", NULL, NULL, "if a sequence ends here, write '> ='"},
};

static const char *expectation(Parser *parser, const SyntaxError *error) {
    if (is_expected(error, "a number"))
        return "an expression";
    if (is_expected(error, "'->'") && is_expected(error, "'if'"))
        return is_expected(error, "'end'") ? "a statement or 'end'" : "a statement";
    if (is_expected(error, "'inherit'"))
        return "a component of the class or 'end'";
    if (is_expected(error, "'refined'"))
        return "a class, a function, an assertion, an action or 'end'";
    TokenNames shown =
        expected_except(parser, error, is_expected(error, "'+'") ? continuations : "");
    return shown.count > 0 ? one_of(parser, shown) : "an operator";
}

static bool is_one_of(Span word, const char *list) {
    SpText padded = {0};
    sp_text_format(&padded, " %.*s ", (int)span_length(word),
                   span_length(word) > 0 ? span_bytes(word) : "");
    bool is_listed = strstr(list, sp_text_string(&padded)) != NULL;
    sp_text_free(&padded);
    return is_listed;
}

/* The slips that show by the token before. */
static const char *hint_by_previous(const Parser *parser, const SyntaxError *error) {
    Span token = parser->token, previous = parser->previous;
    if (is_one_of(previous, " || ") && is_expected(error, "'->'"))
        return "; assignments and transitions are separate statements";
    if (is_one_of(previous, " assert initially ") && !is_expected(error, "a number"))
        return "; outside a class it has a name, as in 'assert safe is ...'";
    if (is_one_of(previous, " new ") && is_one_of(token, " ( "))
        return "; 'new (n)' is a statement, and has no value";
    if (is_expected(error, "a number") &&
        (is_one_of(token, " +/ */ &/ |/ and/ or/ min/ max/ ∀ ∃ ∪/ ∩/ ") ||
         (is_one_of(previous, " ** ") && is_one_of(token, " - + abs "))))
        return "; this operand needs parentheses";
    return NULL;
}

static const char *hint(Parser *parser, const SyntaxError *error) {
    static const Synonym words[] = {{"elseif", "elsif"},     {"elif", "elsif"},
                                    {"forall", "&/"},        {"exists", "|/"},
                                    {"invariant", "assert"}, {"returns", "return"}};
    const char *slip = slip_hint(parser, error, slips, COUNT_OF(slips));
    if (slip == NULL)
        slip = hint_by_previous(parser, error);
    if (slip == NULL)
        slip = synonym_hint(parser, parser->token, words, COUNT_OF(words));
    if (slip == NULL)
        slip = synonym_hint(parser, parser->previous, words, COUNT_OF(words));
    if (slip != NULL)
        return slip;
    if (strcmp(error->found, "a name") == 0)
        return suggest_keyword(parser, parser->token, error->expected);
    bool wants_name = is_expected(error, "a name") && !is_expected(error, "a number");
    return is_keyword(error->found) && wants_name &&
                   (error->expected.count <= 4 ||
                    is_one_of(parser->token,
                              " set sequence min max abs mod in of true false null "))
               ? ", which is a reserved word"
               : "";
}

void disco_syntax_error(Parser *parser, const SyntaxError *error) {
    if (parser->stray || parser->too_deep)
        return;
    if (span_length(parser->token) > 0 && is_expected(error, "';'") &&
        !on_one_line(parser->previous, parser->token))
        report_missing_semicolon(parser, parser->previous, parser->token);
    else
        report_expected(parser, expectation(parser, error), hint(parser, error));
}
