/* The tokens of typed ASMs and PCMs. Every word is a name here; tokens.c knows the keywords. */

%option reentrant bison-bridge bison-locations prefix="spec_" extra-type="Parser *"
%option noyywrap nodefault noinput nounput never-interactive warn 8bit

%top{
#include "config.h"
}

%{
#include "compiler/front/tokens.h"

#define YYSTYPE SPEC_STYPE
#define YYLTYPE SPEC_LTYPE
#define YY_DECL int spec_scan(YYSTYPE *yylval_param, YYLTYPE *yylloc_param, yyscan_t yyscanner)
#define YY_INPUT(buffer, count, room) ((count) = parser_feed(yyextra, buffer, room))
#define YY_READ_BUF_SIZE (1 << 30) /* the buffer doubles, so a long token is not read too often */
#define YY_USER_ACTION *yylloc = parser_advance(yyextra, (size_t)yyleng);
#define LITERAL(scan) (yylval->T_NUMBER = scan(yyextra, *yylloc))
#define MISSPELT(right, token) (scan_misspelt(yyextra, *yylloc, right), (token))
#define KEEP(length)                                                                               \
    do {                                                                                           \
        yyless((int)(length));                                                                     \
        yyextra->offset = yylloc->end = yylloc->start + (uint32_t)(length);                        \
    } while (0)
#define TICK_OR(scan)                                                                              \
    if (is_tick(yyextra, *yylloc)) {                                                               \
        KEEP(1);                                                                                   \
        return T_TICK;                                                                             \
    }                                                                                              \
    LITERAL(scan);                                                                                 \
    return T_QUOTED

/* Then `<` is an operator, and does not start a quote of VDM-SL. */
static bool follows_operand(const Parser *parser) {
    int before = parser->token_kind;
    return before == T_NAME || before == T_NUMBER || before == T_QUOTED ||
           before == T_CLOSE_ROUND || before == T_CLOSE_SQUARE || before == T_CLOSE_CURLY;
}

static bool adjoins_operand(const Parser *parser, Span span) {
    return parser->token.end == span.start &&
           (parser->token_kind == T_NAME || parser->token_kind == T_CLOSE_ROUND);
}

/* As in `Date'create`, rather than the start of a quoted character. */
static bool is_tick(const Parser *parser, Span span) {
    uint32_t first = 0;
    size_t length = sp_utf8_decode(span_bytes(span) + 1, span_length(span) - 1, &first);
    return *span_bytes(span) == '\'' && adjoins_operand(parser, span) && first != '\\' &&
           length > 0 && span_bytes(span)[1 + length] != '\'';
}
%}

TAIL    [\x80-\xBF]
/* Beyond ASCII, what lies outside the blocks of punctuation and symbols counts as a letter. */
LETTER  [A-Za-z_]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xDF]{TAIL}|\xE0[\xA0-\xBF]{TAIL}|[\xE1\xE4-\xEC]{TAIL}{2}|\xE3[\x81-\xBF]{TAIL}|\xED[\x80-\x9F]{TAIL}
DIGITS  [0-9]+
POWER   [eE][-+]?{DIGITS}

%%

([ \t\n\f]|\xC2\xA0)+   ;
"--".*                  ;

"&/"|"∀"                return T_FORALL;
"|/"|"∃"                return T_EXISTS;
"&"|"∧"                 return T_AND;
"|"|"∨"                 return T_OR;
"¬"                     return T_NOT;
"∈"                     return T_IN;
"=>"|"⇒"                return T_IMPLIES;
"->"|"→"|"⟶"            return T_ARROW;
"/="|"<>"|"≠"           return T_NE;
"<="|"≤"                return T_LE;
">="|"≥"                return T_GE;
"<"{LETTER}({LETTER}|[0-9])*">" {
                            if (follows_operand(yyextra)) {
                                KEEP(1);
                                return T_LT;
                            }
                            yylval->T_QUOTED = ast_word(yyextra, EXPR_QUOTE, *yylloc, NULL,
                                                        scan_name(yyextra, *yylloc));
                            return T_QUOTED;
                        }
"<"                     return T_LT;
">"                     return T_GT;
"="                     return T_EQ;
"=="                    return T_DEFINES;
":="                    return T_BECOMES;
"+="                    return T_PLUS_BECOMES;
"-="                    return T_MINUS_BECOMES;
"+"                     return T_PLUS;
"-"                     return T_MINUS;
"*"                     return T_TIMES;
"/"                     return T_SLASH;
"("                     return T_OPEN_ROUND;
")"                     return T_CLOSE_ROUND;
"["                     return T_OPEN_SQUARE;
"]"                     return T_CLOSE_SQUARE;
"{"                     return T_OPEN_CURLY;
"}"                     return T_CLOSE_CURLY;
","                     return T_COMMA;
";"                     return T_SEMICOLON;
":"                     return T_COLON;
".."                    return T_DOTS;
"."/{LETTER}            return T_DOT;
"."                     return T_STOP;
"^"|"↑"                 return T_CONTENTS;

"!="                    return MISSPELT("/=", T_NE);
"!"                     return MISSPELT("not", T_NOT);
"&&"                    return MISSPELT("&", T_AND);
"||"                    return MISSPELT("|", T_OR);
"%"                     return MISSPELT("mod", T_MOD);
"//".*|"/*"([^*]|"*"+[^*/])*"*"+"/" scan_foreign_comment(yyextra, *yylloc);
"#".*                   {
                            size_t digits = strspn(yytext + 1, "0123456789");
                            if (digits > 0 && adjoins_operand(yyextra, *yylloc)) {
                                KEEP(1 + digits);
                                yylval->T_SERIAL = scan_serial(yyextra, *yylloc);
                                return T_SERIAL;
                            }
                            scan_foreign_comment(yyextra, *yylloc);
                        }

{LETTER}({LETTER}|[0-9])*               { yylval->T_NAME = scan_name(yyextra, *yylloc); return T_NAME; }
{DIGITS}/"ms"                           { LITERAL(scan_integer); return T_NUMBER; }
{DIGITS}                                { LITERAL(scan_integer); return T_NUMBER; }
{DIGITS}("."{DIGITS}{POWER}?|{POWER})   { LITERAL(scan_real); return T_NUMBER; }
{DIGITS}("."{DIGITS})?{LETTER}({LETTER}|[0-9])* { LITERAL(scan_bad_number); return T_NUMBER; }
"“"[^\n\xE2]*"”"|"‘"[^\n\xE2]*"’"     { LITERAL(scan_curly_quotes); return T_QUOTED; }
\"([^"\\\n]|\\.)*\"|'([^'\\\n]|\\.)*'   { TICK_OR(scan_quoted); }
\"([^"\\\n]|\\.)*\\?|'([^'\\\n]|\\.)*\\? { TICK_OR(scan_unclosed); }

[\xC2-\xF4]{TAIL}{1,3}|. scan_stray(yyextra, *yylloc);

<<EOF>>                 { *yylloc = parser_advance(yyextra, 0); return T_END_OF_INPUT; }

%%

void spec_resume(Parser *parser) {
    parser->fed = parser->offset;
    spec_restart(NULL, parser->scanner);
}

void spec_parse_source(Parser *parser) {
    spec_lex_init_extra(parser, &parser->scanner);
    spec_resume(parser);
    parser->damaged |= spec_parse(parser) != 0;
    spec_lex_destroy(parser->scanner);
}
