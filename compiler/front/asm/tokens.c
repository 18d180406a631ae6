/* Stands between the scanner and the grammar and tracks which constructs are open. That tells the
 * `in` of a `let` from the operator, and lets a syntax error point back to an opener. */
#include "compiler/front/asm/tokens.h"

#include "compiler/front/front.h"

static int closer_of(int token) {
    static const int pairs[][2] = {
        {ASM_OPEN_ROUND, ASM_CLOSE_ROUND},
        {ASM_OPEN_SQUARE, ASM_CLOSE_SQUARE},
        {ASM_OPEN_CURLY, ASM_CLOSE_CURLY},
        {ASM_SET, ASM_END},
        {ASM_SEQ, ASM_END},
        {ASM_IF, ASM_THEN},
        {ASM_WHILE, ASM_DO},
        {ASM_CHOOSE, ASM_DO},
        {ASM_FORALL, ASM_STOP},
        {ASM_EXISTS, ASM_STOP},
        {ASM_LET, ASM_LET_IN},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][0] == token)
            return pairs[i][1];
    return 0;
}

static bool awaits(const Parser *parser, int token) {
    return parser->openers.count > 0 && LAST(parser->openers).closer == token;
}

static bool may_declare(const Parser *parser, int token) {
    static const int tokens[] = {ASM_DEFINES, ASM_DYNAMIC, ASM_DEPEND, ASM_PROC, ASM_IMPORT,
                                 ASM_EXPORT,  ASM_TYPE,    ASM_CONST,  ASM_TASM, ASM_FUNCTION};
    for (size_t i = 0; i < COUNT_OF(tokens); i++)
        if (tokens[i] == token)
            return true;
    return token == ASM_COLON && !awaits(parser, ASM_STOP) && !awaits(parser, ASM_DO);
}

static bool starts_line(Span span) {
    return span.start == 0 || span.source->text[span.start - 1] == '\n';
}

/* A token takes effect only once the next is asked for, since it may be the one at fault. */
static void pass_token(Parser *parser) {
    int token = parser->token_kind;
    if (token == ASM_SEMICOLON)
        parser->openers.count = 0;
    else if (awaits(parser, token))
        parser->openers.count--;
    else if (closer_of(token) != 0)
        PUSH(parser->arena, parser->openers, ((Opener){parser->token, closer_of(token)}));
    if (token == ASM_SEMICOLON)
        parser->stray = false;
    if (token == ASM_SPEC || token == ASM_UNION || token == ASM_RECORD)
        parser->unit_opener = parser->token;
    if (token == ASM_END)
        parser->latest_end = parser->token;
    if (token == ASM_TASM || token == ASM_TYPE ||
        (token == ASM_CONST && starts_line(parser->token)))
        parser->lost = false;
    parser->before_previous = parser->previous;
    parser->previous = parser->token;
}

int asm_next_token(ASM_STYPE *value, Span *span, Parser *parser) {
    int token = parser->first_token;
    if (token != 0) {
        parser->first_token = 0;
        *span = parser->token = parser->previous = parser_advance(parser, 0);
        return token;
    }
    if (parser->too_deep)
        return ASM_ASM_EOF;
    pass_token(parser);
    token = asm_scan(value, span, parser->scanner);
    if (token == ASM_IN && awaits(parser, ASM_LET_IN))
        token = ASM_LET_IN;
    if (may_declare(parser, token))
        parser->last_declaration = span->start;
    parser->token = *span;
    return parser->token_kind = token;
}

bool parse_file(Context *context, const Source *source, Units *units) {
    Parser parser = {context, context->arena, source, .first_token = ASM_START_FILE,
                     .units = units};
    asm_parse_source(&parser);
    return !parser.damaged;
}

Expr *parse_expression(Context *context, const Source *source) {
    Parser parser = {context, context->arena, source, .first_token = ASM_START_EXPRESSION};
    asm_parse_source(&parser);
    return parser.damaged ? ast_leaf(&parser, EXPR_INVALID, parser.token) : parser.expression;
}
