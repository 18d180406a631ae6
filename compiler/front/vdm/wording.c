/* Turns what VDM-SL's grammar expected into one short message. */
#include "compiler/front/vdm/reader.h"

static bool after_expression(const SyntaxError *error) {
    return is_expected(error, "a combinator");
}

/* Tokens that could merely continue what is complete say little about what is missing. */
static const char *continuations(const SyntaxError *error) {
    if (after_expression(error))
        return " a relation a sum a product a domain restriction a range restriction a combinator "
               "'(' '[' '.' '<=>' '=>' '=' '<' '+' '-' '*' '/' '^' 'in set' 'and' 'or' 'munion' "
               "'union' ";
    if (is_expected(error, "'munion'"))
        return " '^' 'munion' 'union' ";
    if (is_expected(error, "'|'") && is_expected(error, "'*'"))
        return " '|' '*' '->' '+>' '+' '?' '{' ";
    return " a qualified name ";
}

static const char *end_of_module(Parser *parser) {
    const Unit *unit = parser->vdm->unit;
    if (unit == NULL || unit->name.name == NULL)
        return "the 'end' of the module";
    return arena_format(parser->arena, "'end %s'", unit->name.name);
}

static bool ends_too_soon(const Parser *parser) {
    int kind = parser->vdm->current.kind;
    return kind == V_END_OF_INPUT || kind == V_MODULE ||
           (kind == V_END && starts_line(parser->token));
}

static const char *expected_between_definitions(Parser *parser, const SyntaxError *error) {
    bool in_module = is_expected(error, "the end of the module");
    if (in_module && ends_too_soon(parser))
        return end_of_module(parser);
    if (is_expected(error, "';'") && parser->vdm->previous_kind != V_END_MODULE)
        return "';'";
    if (is_expected(error, "a name") || is_expected(error, "the name of a trace"))
        return "a definition";
    return in_module ? "a section such as 'types' or 'functions'"
                     : "'module' or a section such as 'types'";
}

static const char *expected_in_interface(Parser *parser, const SyntaxError *error) {
    if (ends_too_soon(parser))
        return arena_format(parser->arena, "'definitions' or %s", end_of_module(parser));
    if (is_expected(error, "a name"))
        return is_expected(error, "';'") ? "';'" : "a name or 'definitions'";
    if (is_expected(error, "'imports'") && is_expected(error, "'exports'"))
        return "'imports', 'exports' or 'definitions'";
    return is_expected(error, "'exports'") ? "'exports' or 'definitions'" : "'definitions'";
}

/* A whole phrase, where one may start. */
static const char *expected_phrase(const SyntaxError *error) {
    if (is_expected(error, "'skip'"))
        return "a statement";
    if (is_expected(error, "'forall'"))
        return "an expression";
    if (is_expected(error, "'mu'"))
        return "the name of the definition again";
    if (is_expected(error, "a basic type") && !is_expected(error, "'inv'") &&
        !is_expected(error, "'end'"))
        return "a type";
    if (is_expected(error, "a basic type"))
        return is_expected(error, "';'") ? "a field or ';'" : "a field or 'end'";
    if (!is_expected(error, "a literal") || is_expected(error, "'state'"))
        return NULL;
    return is_expected(error, "'in'") ? "';' or 'in'" : "a pattern";
}

static const char *expectation(Parser *parser, const SyntaxError *error) {
    const char *phrase = expected_phrase(error);
    if (phrase != NULL)
        return phrase;
    if (is_expected(error, "'state'"))
        return expected_between_definitions(parser, error);
    if (is_expected(error, "'definitions'"))
        return expected_in_interface(parser, error);
    if (is_expected(error, "the end of the input"))
        return "an operator";
    if (is_expected(error, "'yet'") || is_expected(error, "'specified'"))
        return "'is not yet specified'";
    TokenNames shown = expected_except(parser, error, continuations(error));
    return one_of(parser, shown.count > 0 ? shown : error->expected);
}

static const Slip slips[] = {
    {"&", "'and'", NULL, NULL, "did you mean 'and'?"},
    {"||", "'or'", NULL, NULL, "did you mean 'or'?"},
    {"|", "'or'", NULL, NULL, "did you mean 'or'?"},
    {"==", "'='", NULL, NULL, "did you mean '='?"},
    {"=", "'=='", NULL, NULL, "did you mean '=='?"},
    {"=", "':='", NULL, NULL, "an assignment is written with ':='"},
    {":=", "'='", "'and'", NULL, "did you mean '='?"},
    {":=", "'and'", NULL, NULL, "only a statement of an operation can assign"},
    {"->", "'==>'", NULL, NULL, "the type of an operation has '==>'"},
    {"==>", "'->'", "'and'", NULL, "the type of a function has '->'"},
    {"=>", "'->'", NULL, NULL, "did you mean '->'?"},
    {"->", "'|->'", NULL, NULL, "did you mean '|->'?"},
    {"in set", "'in'", "'and'", "for", "a loop over a set is written 'for all x in set S'"},
    {"do", "'in'", "'be'", NULL, "a loop over a set is written 'for all x in set S'"},
    {",", "'mu'", "'forall'", NULL, "the types of parameters are joined by '*'"},
    {",", "'inv'", "'and'", NULL, "nothing stands between fields"},
    {"in", "'in set'", NULL, NULL, "did you mean 'in set'?"},
    {"not", "'in set'", NULL, NULL, "did you mean 'not in set'?"},
    {"...", "','", NULL, NULL, "a range is written '{1, ..., n}'"},
    {".", "a name", NULL, NULL, "a range is written '{1, ..., n}'"},
    {"else", "'skip'", NULL, NULL, "no ';' may stand before it"},
    {"else", "'state'", "';'", NULL, "no ';' may stand before it"},
    {"pre", "'state'", "';'", NULL, "no ';' may stand before it"},
    {"post", "'state'", "';'", NULL, "no ';' may stand before it"},
    {"inv", "'state'", "';'", NULL, "no ';' may stand before it"},
    {"measure", "'state'", "';'", NULL, "no ';' may stand before it"},
    {"dcl", "'skip'", NULL, NULL, "declarations stand at the start of a block"},
    {"return", "'forall'", NULL, NULL, "only a statement of an operation can return"},
    {"(", "'of'", NULL, NULL, "the type is written as in 'set of nat'"},
    {";", "'end'", "a basic type", NULL, "the alternatives of 'cases' are separated by ','"},
};

static const Synonym synonyms[] = {
    {"elif", "elseif"},
    {"elsif", "elseif"},
    {"var", "dcl"},
    {"function", "functions"},
    {"operation", "operations"},
    {"type", "types"},
    {"value", "values"},
    {"import", "imports"},
    {"export", "exports"},
    {"parameter", "parameters"},
    {"instantiation", "instantiations"},
    {"invariant", "inv"},
    {"requires", "pre"},
    {"ensures", "post"},
    {"case", "cases"},
    {"AND", "and"},
    {"OR", "or"},
    {"≤", "<="},
    {"≥", ">="},
    {"≠", "<>"},
    {"∧", "and"},
    {"∨", "or"},
    {"∈", "in set"},
    {"→", "->"},
    {"⇒", "=>"},
    {"∀", "forall"},
    {"∃", "exists"},
    {"∪", "union"},
    {"∩", "inter"},
};

static const char *suggest_for(Parser *parser, Span word, TokenNames tokens) {
    const char *meant = synonym_hint(parser, word, synonyms, COUNT_OF(synonyms));
    return meant != NULL ? meant : suggest_keyword(parser, word, tokens);
}

/* A keyword that may have been meant as a name. */
static bool is_reserved_word(const Parser *parser) {
    int kind = parser->vdm->current.kind;
    char first = *span_bytes(parser->token);
    bool is_name =
        kind == V_NAME || kind == V_QUALIFIED || kind == V_OLD || kind == V_MAKE || kind == V_LABEL;
    bool is_boundary =
        kind == V_END || kind == V_END_MODULE || (kind == V_MODULE && starts_line(parser->token));
    return first >= 'a' && first <= 'z' && !is_name && !is_boundary;
}

static const char *hint(Parser *parser, const SyntaxError *error) {
    if (parser->vdm->current.kind == V_NAME)
        return suggest_for(parser, parser->token, error->expected);
    bool wants_name = is_expected(error, "a name") && !is_expected(error, "'skip'") &&
                      !is_expected(error, "'forall'") &&
                      (!is_expected(error, "';'") || is_expected(error, "a basic type"));
    return wants_name && is_reserved_word(parser) ? ", which is a reserved word" : "";
}

static bool follows_first_word(const Parser *parser) {
    const VdmReader *reader = parser->vdm;
    return reader->previous_kind == V_NAME && parser->previous.start == reader->definition.start;
}

/* Two words in a row: the first may be meant as a keyword. */
static bool report_misspelt_keyword(Parser *parser, const SyntaxError *error) {
    VdmReader *reader = parser->vdm;
    Span word = parser->previous;
    bool is_operand = strncmp(error->found, "a ", 2) == 0 || reader->current.kind == V_INTEGER;
    if (reader->previous_kind != V_NAME || !is_operand)
        return false;
    bool is_foreign = synonym_hint(parser, word, synonyms, COUNT_OF(synonyms)) != NULL;
    if (!follows_first_word(parser) &&
        (!on_one_line(word, parser->token) || (!is_foreign && span_length(word) < 4)))
        return false;
    const char *suggestion = suggest_for(parser, word, error->all);
    if (*suggestion == '\0')
        return false;
    diag_error(parser->context->diag, word, "unknown keyword '%s'%s", span_text(parser, word),
               suggestion);
    reader->section_is_lost = follows_first_word(parser);
    return true;
}

/* A string may span lines, so one that lacks its quote ends where the next one starts. */
static bool report_runaway_string(Parser *parser) {
    Span string = parser->previous;
    const char *bytes = span_bytes(string), *line_end = memchr(bytes, '\n', span_length(string));
    if (parser->lost || *bytes != '"' || line_end == NULL)
        return false;
    string.end = string.start + (uint32_t)(line_end - bytes);
    scan_unclosed(parser, string);
    parser->lost = true;
    return true;
}

/* Without a ';', the name of the next type is taken for a field of the record before it. */
static bool report_unended_record(Parser *parser, const SyntaxError *error) {
    int kind = parser->vdm->current.kind;
    if ((kind != V_EQUALS && kind != V_COLONS) || parser->vdm->previous_kind != V_NAME ||
        !is_expected(error, "':-'") || !is_expected(error, "';'") ||
        !vdm_leads_line(parser->previous))
        return false;
    report_missing_semicolon(parser, parser->before_previous, parser->previous);
    return true;
}

/* In a block that is not closed, the name of the next operation is taken for a statement. */
static bool report_unclosed_block(Parser *parser, const SyntaxError *error) {
    const VdmReader *reader = parser->vdm;
    if (reader->current.kind != V_COLON || reader->previous_kind != V_NAME ||
        !is_expected(error, "':='") || parser->openers.count == 0 ||
        LAST(parser->openers).closer != V_CLOSE_ROUND || !vdm_leads_line(parser->previous) ||
        vdm_indentation(parser->previous) > vdm_indentation(reader->definition))
        return false;
    vdm_reject(parser, parser->previous, "expected ')' before '%s'",
               span_text(parser, parser->previous));
    note_opener(parser, LAST(parser->openers).span);
    return true;
}

static bool lacks_semicolon(const Parser *parser, const SyntaxError *error) {
    int kind = parser->vdm->current.kind;
    return is_expected(error, "';'") && kind != V_END_OF_INPUT && kind != V_MODULE &&
           kind != V_END && kind != V_END_MODULE && parser->units != NULL &&
           parser->vdm->previous_kind != V_END_MODULE && !parser->vdm->in_interface &&
           !on_one_line(parser->previous, parser->token);
}

/* Each later definition under the wrong heading would be an error too. */
static const char *wrong_section(Parser *parser) {
    VdmReader *reader = parser->vdm;
    int kind = reader->current.kind;
    bool is_callable = reader->section == V_FUNCTIONS || reader->section == V_OPERATIONS;
    bool is_foreign = is_callable ? kind == V_COLONS || kind == V_EQUALS
                                  : reader->section == V_TYPES && kind == V_OPEN_ROUND;
    is_foreign |= reader->section == V_TYPES && kind == V_COLON;
    if (!is_foreign || !follows_first_word(parser))
        return NULL;
    reader->section_is_lost = true;
    return arena_format(parser->arena, "; this is in a '%s' section",
                        reader->section == V_TYPES       ? "types"
                        : reader->section == V_FUNCTIONS ? "functions"
                                                         : "operations");
}

/* Whether the token is the `in` of something further out, so that it is not meant as `in set`. */
static bool is_awaited_in(const Parser *parser) {
    EACH (i, parser->openers)
        if (parser->openers.items[i].closer == V_IN)
            return parser->vdm->current.kind == V_IN;
    return false;
}

static const char *known_slip(Parser *parser, const SyntaxError *error) {
    if (is_awaited_in(parser))
        return NULL;
    const char *slip = slip_hint(parser, error, slips, COUNT_OF(slips));
    return slip != NULL ? slip : wrong_section(parser);
}

static void add_note(Parser *parser, const SyntaxError *error) {
    if (error->opener_unclosed)
        note_opener(parser, LAST(parser->openers).span);
    else if (ends_too_soon(parser) && is_expected(error, "the end of the module"))
        note_opener(parser, parser->unit_opener);
}

static bool is_consequence(const Parser *parser) {
    Span resumed = parser->vdm->resumed;
    return parser->stray || parser->lost || parser->too_deep ||
           (resumed.source != NULL && resumed.start == parser->token.start);
}

void vdm_syntax_error(Parser *parser, const SyntaxError *error) {
    if (report_runaway_string(parser) || is_consequence(parser) ||
        report_unclosed_block(parser, error) || report_unended_record(parser, error) ||
        report_misspelt_keyword(parser, error))
        return;
    const char *slip = known_slip(parser, error);
    const char *advice = slip != NULL ? slip : hint(parser, error);
    parser->vdm->lacks_semicolon = *advice == '\0' && lacks_semicolon(parser, error);
    if (parser->vdm->lacks_semicolon)
        report_missing_semicolon(parser, parser->previous, parser->token);
    else
        report_expected(parser, expectation(parser, error), advice);
    if (slip == NULL)
        add_note(parser, error);
    /* A module whose start is damaged will be misread as flat definitions. */
    parser->lost = vdm_between_modules(parser);
}

bool vdm_refuse_dialect(Parser *parser, Word word) {
    static const char *const starts[][2] = {
        {"class", "this is a class of VDM++ or VDM-RT; specc takes VDM-SL"},
        {"system", "this is a system of VDM-RT; specc takes VDM-SL"},
        {"dlmodule", "this is a module of dynamically linked code; specc takes plain VDM-SL"},
    };
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (!parser->damaged && strcmp(word.name, starts[i][0]) == 0) {
            vdm_reject(parser, word.span, "%s", starts[i][1]);
            return true;
        }
    return false;
}
