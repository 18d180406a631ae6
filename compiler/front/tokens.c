/* Stands between the scanner and the grammar and tracks which constructs are open. That tells the
 * `in` of a `let` from the operator, and lets a syntax error point back to an opener. */
#include "compiler/front/tokens.h"

#include "compiler/front/disco/disco.h"
#include "compiler/front/front.h"
#include "compiler/front/vdm/vdm.h"

static int closer_of(int token) {
    static const int pairs[][2] = {
        {T_OPEN_ROUND, T_CLOSE_ROUND},
        {T_OPEN_SQUARE, T_CLOSE_SQUARE},
        {T_OPEN_CURLY, T_CLOSE_CURLY},
        {T_SET, T_END},
        {T_SEQ, T_END},
        {T_IF, T_THEN},
        {T_WHILE, T_DO},
        {T_CHOOSE, T_DO},
        {T_FORALL, T_STOP},
        {T_EXISTS, T_STOP},
        {T_LET, T_LET_IN},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][0] == token)
            return pairs[i][1];
    return 0;
}

bool awaits(const Parser *parser, int token) {
    return parser->openers.count > 0 && LAST(parser->openers).closer == token;
}

static bool may_declare(const Parser *parser, int token) {
    static const int tokens[] = {T_DEFINES, T_DYNAMIC, T_DEPEND, T_PROC,     T_IMPORT, T_EXPORT,
                                 T_TYPE,    T_CONST,   T_TASM,   T_FUNCTION, T_CLASS};
    for (size_t i = 0; i < COUNT_OF(tokens); i++)
        if (tokens[i] == token)
            return true;
    return token == T_COLON && !awaits(parser, T_STOP) && !awaits(parser, T_DO);
}

static void pass_class_token(Parser *parser, int token) {
    if (token == T_CLASS)
        parser->class_part = IN_CLASS_HEAD;
    else if (parser->class_part == IN_CLASS_HEAD && token == T_OPEN_SQUARE)
        parser->class_part = IN_SIGNATURE;
    else if (token == (parser->class_part == IN_CLASS_HEAD ? T_SEMICOLON : T_CLOSE_SQUARE) ||
             token == T_TASM || token == T_TYPE || token == T_PCM)
        parser->class_part = OUTSIDE_CLASS;
}

/* A token takes effect only once the next is asked for, since it may be the one at fault. */
static void pass_token(Parser *parser) {
    int token = parser->token_kind;
    if (token == T_SEMICOLON)
        parser->openers.count = 0;
    else if (awaits(parser, token))
        parser->openers.count--;
    else if (closer_of(token) != 0)
        PUSH(parser->arena, parser->openers, ((Opener){parser->token, closer_of(token)}));
    if (token == T_SEMICOLON)
        parser->stray = false;
    parser->chart_depth += (token == T_IS) - (token == T_END && parser->in_chart);
    if (token == T_SEMICOLON && parser->chart_depth <= 0)
        parser->in_chart = false;
    if (token == T_SPEC || token == T_UNION || token == T_RECORD || token == T_PCM)
        parser->unit_opener = parser->token;
    if (token == T_END)
        parser->latest_end = parser->token;
    if (token == T_TASM || token == T_PCM || token == T_TYPE || token == T_MODULE ||
        token == T_CLASS || (token == T_CONST && starts_line(parser->token)))
        parser->lost = false;
    pass_class_token(parser, token);
    parser->before_previous = parser->previous;
    parser->previous = parser->token;
}

/* VDM-SL and DisCo have scanners and grammars of their own, and a unit is one token to these. */
static Unit *read_module(Parser *parser, Word first, Span *span) {
    Unit *module =
        (disco_starts_at(first) ? disco_parse_unit : vdm_parse_module)(parser, span->start);
    span->end = parser->offset;
    spec_resume(parser);
    return module;
}

int spec_next_token(SPEC_STYPE *value, Span *span, Parser *parser) {
    int token = parser->first_token;
    if (token != 0) {
        parser->first_token = 0;
        *span = parser->token = parser->previous = parser_advance(parser, 0);
        return token;
    }
    if (parser->too_deep)
        return T_END_OF_INPUT;
    pass_token(parser);
    token = spec_scan(value, span, parser->scanner);
    if (token == T_NAME)
        token = keyword_token(parser, value->T_NAME);
    if (token == T_NAME && is_member_keyword(parser, value->T_NAME, &value->T_MEMBER_KIND))
        token = T_MEMBER_KIND;
    if (token == T_MODULE)
        value->T_MODULE = read_module(parser, value->T_NAME, span);
    if (token == T_IN && awaits(parser, T_LET_IN))
        token = T_LET_IN;
    if (may_declare(parser, token))
        parser->last_declaration = span->start;
    parser->token = *span;
    return parser->token_kind = token;
}

/* The file's imports are its imports. `first` is the place of the file's first unit. */
static void add_file_machine(Parser *parser, size_t first) {
    Units *units = parser->units;
    Unit *machine = parser->file_machine;
    for (size_t i = first; i < units->count; i++)
        if (units->items[i]->kind == UNIT_IMPORT)
            PUSH(parser->arena, machine->items,
                 NEW(parser->arena, Item, ITEM_IMPORT, .names = units->items[i]->literals));
    PUSH(parser->arena, *units, machine);
    for (size_t i = units->count - 1; i > parser->file_machine_place; i--)
        units->items[i] = units->items[i - 1];
    units->items[parser->file_machine_place] = machine;
}

bool parse_file(Context *context, const Source *source, Units *units) {
    if (vdm_is_source(source))
        return vdm_parse_file(context, source, units);
    Parser parser = {context, context->arena, source, .first_token = T_START_FILE, .units = units};
    size_t first = units->count;
    spec_parse_source(&parser);
    if (parser.file_machine != NULL)
        add_file_machine(&parser, first);
    return !parser.damaged;
}

Expr *parse_expression(Context *context, const Source *source, bool in_chart) {
    Parser parser = {context, context->arena, source, .first_token = T_START_EXPRESSION,
                     .in_chart = in_chart};
    spec_parse_source(&parser);
    return parser.damaged ? ast_leaf(&parser, EXPR_INVALID, parser.token) : parser.expression;
}
