/* The tokens of DisCo. */

%option reentrant bison-bridge bison-locations prefix="disco_" extra-type="Parser *"
%option noyywrap nodefault noinput nounput never-interactive warn 8bit caseless

%top{
#include "config.h"
}

%{
#include "compiler/front/disco/parse.h"

#define YYSTYPE DISCO_STYPE
#define YYLTYPE DISCO_LTYPE
#define YY_DECL static int scan_token(YYSTYPE *yylval_param, YYLTYPE *yylloc_param, yyscan_t yyscanner)
#define YY_INPUT(buffer, count, room) ((count) = parser_feed(yyextra, buffer, room))
#define YY_READ_BUF_SIZE (1 << 30) /* the buffer doubles, so a long token is not read too often */
#define YY_USER_ACTION *yylloc = parser_advance(yyextra, (size_t)yyleng);
#define OPERATOR(token, op) (yylval->D_RELATION = (op), (token))
#define LITERAL(token, expr) (yylval->D_NUMBER = (expr), (token))
#define INFINITE(token) (yyextra->has_infinity = true, (token))
#define MISSPELT(right, token) (scan_misspelt(yyextra, *yylloc, right), (token))

YY_DECL;

static Expr *scan_prompt(Parser *parser, Span span) {
    Expr *expr = ast_leaf(parser, EXPR_STRING, span);
    expr->string.length = span_length(span) - 2;
    expr->string.bytes = arena_string(parser->arena, span_bytes(span) + 1, expr->string.length);
    for (const char *at = expr->string.bytes; *at != '\0'; at++)
        if (*at < ' ' || *at > '~')
            diag_error(parser->context->diag, span, "a string holds printable ASCII characters only");
    return expr;
}
%}

TAIL    [\x80-\xBF]

%%

([ \t\n\f]|\xC2\xA0)+   ;
"--".*                  ;

"&/"|"and/"|"∀"         return OPERATOR(D_QUANTIFIER, OP_AND);
"|/"|"or/"|"∃"          return OPERATOR(D_QUANTIFIER, OP_OR);
"+/"                    return OPERATOR(D_QUANTIFIER, OP_ADD);
"*/"                    return OPERATOR(D_QUANTIFIER, OP_MULTIPLY);
"∪/"                    return OPERATOR(D_QUANTIFIER, OP_UNION);
"∩/"                    return OPERATOR(D_QUANTIFIER, OP_INTERSECTION);
"min/"                  return INFINITE(OPERATOR(D_QUANTIFIER, OP_MIN));
"max/"                  return INFINITE(OPERATOR(D_QUANTIFIER, OP_MAX));
"=>"|"⇒"                return D_IMPLIES;
"|"                     return D_BAR;
"or"|"∨"                return D_OR;
"&"                     return D_AMPERSAND;
"and"|"∧"               return D_AND;
"not"|"¬"               return D_NOT;
"="                     return D_EQUALS;
"<>"                    return D_DIAMOND;
"<"                     return D_LESS;
">"                     return D_GREATER;
"/="|"≠"                return OPERATOR(D_RELATION, OP_NE);
"<="|"≤"                return OPERATOR(D_RELATION, OP_LE);
">="|"≥"                return OPERATOR(D_RELATION, OP_GE);
"subset"|"⊆"            return OPERATOR(D_RELATION, OP_SUBSET);
"∈"                     return OPERATOR(D_RELATION, OP_IN);
"∉"                     return OPERATOR(D_RELATION, OP_NOT_IN);
"+"                     return D_PLUS;
"-"                     return D_MINUS;
"∪"                     return D_UNION;
"*"                     return D_STAR;
"/"                     return OPERATOR(D_PRODUCT, OP_DIVIDE);
"mod"                   return OPERATOR(D_PRODUCT, OP_MOD);
"∩"                     return OPERATOR(D_PRODUCT, OP_INTERSECTION);
"min"                   return OPERATOR(D_EXTREME, OP_MIN);
"max"                   return OPERATOR(D_EXTREME, OP_MAX);
"**"                    return D_POWER;
"->"|"→"                return D_ARROW;
":="                    return D_BECOMES;
"||"                    return D_BARS;
"::"                    return D_COLONS;
":"                     return D_COLON;
";"                     return D_SEMICOLON;
","                     return D_COMMA;
"..."|"…"               return D_ELLIPSIS;
".."                    return D_DOTS;
"."                     return D_DOT;
"("                     return D_OPEN_ROUND;
")"                     return D_CLOSE_ROUND;
"{"                     return D_OPEN_CURLY;
"}"                     return D_CLOSE_CURLY;

"!="                    return MISSPELT("<>", D_DIAMOND);
"=="                    return MISSPELT("=", D_EQUALS);
"!"                     return MISSPELT("not", D_NOT);
"&&"                    return MISSPELT("&", D_AMPERSAND);
"%"                     return MISSPELT("mod", OPERATOR(D_PRODUCT, OP_MOD));
"//".*                  scan_foreign_comment(yyextra, *yylloc);

"abs"                   return D_ABS;
"action"                return D_ACTION;
"as"                    return D_AS;
"ask"                   return D_ASK;
"assert"                return D_ASSERT;
"by"                    return D_BY;
"class"                 return D_CLASS;
"closure"               return D_CLOSURE;
"combined"              return D_COMBINED;
"creation"              return D_CREATION;
"do"                    return D_DO;
"else"                  return D_ELSE;
"elsif"                 return D_ELSIF;
"end"                   return D_END;
"export"                return D_EXPORT;
"extend"                return D_EXTEND;
"for"                   return D_FOR;
"function"              return D_FUNCTION;
"hide"                  return D_HIDE;
"if"                    return D_IF;
"import"                return D_IMPORT;
"in"                    return D_IN;
"inherit"               return D_INHERIT;
"initially"             return D_INITIALLY;
"is"                    return D_IS;
"loop"                  return D_LOOP;
"module"                return D_MODULE;
"new"                   return D_NEW;
"of"                    return D_OF;
"procedure"             return D_PROCEDURE;
"refined"               return D_REFINED;
"rename"                return D_RENAME;
"return"                return D_RETURN;
"sequence"              return D_SEQUENCE;
"set"                   return D_SET;
"specialized"           return D_SPECIALIZED;
"state"                 return D_STATE;
"stuff"                 return D_STUFF;
"system"                return D_SYSTEM;
"then"                  return D_THEN;
"use"                   return D_USE;
"when"                  return D_WHEN;

"true"|"false"          return LITERAL(D_LITERAL, ast_bool(yyextra, *yylloc, yyleng == 4));
"null"                  return LITERAL(D_LITERAL, ast_leaf(yyextra, EXPR_NULL, *yylloc));
"infinity"|"∞"          return INFINITE(LITERAL(D_LITERAL, ast_leaf(yyextra, EXPR_INFINITY, *yylloc)));
"∅"                     return LITERAL(D_LITERAL, ast_operator(yyextra, OP_SET, *yylloc, NULL, NULL));
[a-z_][a-z0-9_]*        { yylval->D_NAME = disco_identifier(yyextra, *yylloc); return D_NAME; }
[0-9]+                  return LITERAL(D_NUMBER, scan_integer(yyextra, *yylloc));
[0-9]+[a-z_][a-z0-9_]*  return LITERAL(D_NUMBER, scan_bad_number(yyextra, *yylloc));
"#"[0-9]+               return LITERAL(D_SERIAL, scan_serial(yyextra, *yylloc));
\"[^"\n]*\"             return LITERAL(D_STRING, scan_prompt(yyextra, *yylloc));
\"[^"\n]*               return LITERAL(D_STRING, scan_unclosed(yyextra, *yylloc));
"“"[^\n\xE2]*"”"        return LITERAL(D_STRING, scan_curly_quotes(yyextra, *yylloc));

[\xC2-\xF4]{TAIL}{1,3}|. scan_stray(yyextra, *yylloc);

<<EOF>>                 { *yylloc = parser_advance(yyextra, 0); return D_END_OF_INPUT; }

%%

int disco_lex(DISCO_STYPE *value, Span *span, Parser *parser) {
    int token = parser->first_token;
    if (token != 0) {
        parser->first_token = 0;
        *span = parser->token = parser->previous = parser_advance(parser, 0);
        return token;
    }
    if (parser->too_deep)
        return D_END_OF_INPUT;
    parser->stray &= parser->token_kind != D_SEMICOLON;
    parser->before_previous = parser->previous;
    parser->previous = parser->token;
    parser->token_kind = scan_token(value, span, parser->scanner);
    parser->token = *span;
    return parser->token_kind;
}

void disco_parse_text(Parser *parser) {
    parser->fed = parser->offset;
    disco_lex_init_extra(parser, &parser->scanner);
    parser->damaged |= disco_parse(parser) != 0;
    disco_lex_destroy(parser->scanner);
}
