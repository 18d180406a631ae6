/* The tokens of VDM-SL. tokens.c joins those of several words, such as `in set`. */

%option reentrant prefix="vdm_" extra-type="Parser *"
%option noyywrap nodefault noinput nounput never-interactive warn 8bit

%top{
#include "config.h"
}

%{
#include "compiler/front/vdm/reader.h"

#define YY_DECL VdmToken vdm_scan(yyscan_t yyscanner)
#define YY_USER_ACTION span = parser_advance(yyextra, (size_t)yyleng);
#define yyterminate() return (VdmToken){V_END_OF_INPUT, .span = parser_advance(yyextra, 0)}

#define TOKEN(kind) ((VdmToken){kind, .span = span})
#define OPERATOR(kind, operator) ((VdmToken){kind, span, .op = (operator)})
#define WORD(kind, scan) ((VdmToken){kind, span, .word = scan(yyextra, span)})
#define LITERAL(kind, expr) ((VdmToken){kind, span, .literal = (expr)})
#define MISSPELT(right, token) (scan_misspelt(yyextra, span, right), (token))
%}

TAIL    [\x80-\xBF]
SPACE   [ \t\n\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8A\xA8\xA9]|\xE3\x80\x80
/* Beyond Latin-1 all is a letter but spaces, general punctuation and the typographic minus. */
LETTER2 \xC2[\xAA\xB5\xBA]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xDF]{TAIL}
SYMBOL  \xE2[\x82-\x87\x89-\xBF]{TAIL}|\xE2\x81[\xB0-\xBF]|\xE2\x88[\x80-\x91\x93-\xBF]|\xE3\x80[\x81-\xBF]
LETTER3 \xE0[\xA0-\xBF]{TAIL}|[\xE1\xE4-\xEC\xEE]{TAIL}{2}|\xEF[\x80-\xBA\xBC-\xBF]{TAIL}|\xEF\xBB[\x80-\xBE]|\xE3[\x81-\xBF]{TAIL}|\xED[\x80-\x9F]{TAIL}
LETTER  [A-Za-z$]|{LETTER2}|{SYMBOL}|{LETTER3}
NAME    {LETTER}({LETTER}|[0-9_'])*
DIGITS  [0-9]+
POWER   [eE][-+]?{DIGITS}
/* Comments do not nest: the first closer ends one, unless its star belongs to an opener. */
COMMENT "/*"([^*/]|"/"+[^/]|"*"+[^*/])*

%%

%{
    Span span = {0};
%}

{SPACE}+                ;
"--".*                  ;
{COMMENT}"*"+"/"        ;
{COMMENT}("*"*|"/"*)    { vdm_reject(yyextra, (Span){span.source, span.start, span.start + 2}, "this comment is not closed"); yyextra->stray = true; }

","                     return TOKEN(V_COMMA);
";"                     return TOKEN(V_SEMICOLON);
":"                     return TOKEN(V_COLON);
"::"                    return TOKEN(V_COLONS);
":-"                    return TOKEN(V_IGNORED);
"=="                    return TOKEN(V_DEFINES);
":="                    return TOKEN(V_BECOMES);
"->"                    return TOKEN(V_ARROW);
"+>"                    return TOKEN(V_TOTAL_ARROW);
"==>"                   return TOKEN(V_OPERATION_ARROW);
"|->"                   return TOKEN(V_MAPLET);
"."                     return TOKEN(V_DOT);
"..."                   return TOKEN(V_DOTS);
"#"                     return TOKEN(V_HASH);
"@"                     return TOKEN(V_AT);
"?"                     return TOKEN(V_QUESTION);
"!"                     return TOKEN(V_BANG);
"&"                     return TOKEN(V_AMPERSAND);
"|"                     return TOKEN(V_BAR);
"||"                    return TOKEN(V_BARS);
"("                     return TOKEN(V_OPEN_ROUND);
")"                     return TOKEN(V_CLOSE_ROUND);
"["                     return TOKEN(V_OPEN_SQUARE);
"]"                     return TOKEN(V_CLOSE_SQUARE);
"{"                     return TOKEN(V_OPEN_CURLY);
"}"                     return TOKEN(V_CLOSE_CURLY);
"<=>"                   return TOKEN(V_EQUIVALENT);
"=>"                    return TOKEN(V_IMPLIES);
"="                     return TOKEN(V_EQUALS);
"<"                     return TOKEN(V_LESS);
"+"                     return TOKEN(V_PLUS);
"-"                     return TOKEN(V_MINUS);
"*"                     return TOKEN(V_TIMES);
"/"                     return TOKEN(V_SLASH);
"^"                     return TOKEN(V_CARET);

"<>"                    return OPERATOR(V_RELATION, OP_NE);
"<="                    return OPERATOR(V_RELATION, OP_LE);
">"                     return OPERATOR(V_RELATION, OP_GT);
">="                    return OPERATOR(V_RELATION, OP_GE);
"subset"                return OPERATOR(V_RELATION, OP_SUBSET);
"psubset"               return OPERATOR(V_RELATION, OP_PROPER_SUBSET);
"\\"                    return OPERATOR(V_SUM, OP_DIFFERENCE);
"++"                    return OPERATOR(V_SUM, OP_OVERRIDE);
"div"                   return OPERATOR(V_PRODUCT, OP_DIV);
"mod"                   return OPERATOR(V_PRODUCT, OP_MOD);
"rem"                   return OPERATOR(V_PRODUCT, OP_REM);
"inter"                 return OPERATOR(V_PRODUCT, OP_INTERSECTION);
"<:"                    return OPERATOR(V_DOMAIN, OP_DOM_TO);
"<-:"                   return OPERATOR(V_DOMAIN, OP_DOM_BY);
":>"                    return OPERATOR(V_RANGE, OP_RNG_TO);
":->"                   return OPERATOR(V_RANGE, OP_RNG_BY);
"**"                    return OPERATOR(V_COMBINATOR, OP_POWER);
"comp"                  return OPERATOR(V_COMBINATOR, OP_COMPOSE);
"abs"                   return OPERATOR(V_PREFIX, OP_ABS);
"card"                  return OPERATOR(V_PREFIX, OP_CARD);
"conc"                  return OPERATOR(V_PREFIX, OP_CONC);
"dinter"                return OPERATOR(V_PREFIX, OP_DINTER);
"dom"                   return OPERATOR(V_PREFIX, OP_DOM);
"dunion"                return OPERATOR(V_PREFIX, OP_DUNION);
"elems"                 return OPERATOR(V_PREFIX, OP_ELEMS);
"floor"                 return OPERATOR(V_PREFIX, OP_FLOOR);
"hd"                    return OPERATOR(V_PREFIX, OP_HD);
"inds"                  return OPERATOR(V_PREFIX, OP_INDS);
"len"                   return OPERATOR(V_PREFIX, OP_LEN);
"merge"                 return OPERATOR(V_PREFIX, OP_MERGE);
"power"                 return OPERATOR(V_PREFIX, OP_POWER_SET);
"reverse"               return OPERATOR(V_PREFIX, OP_REVERSE);
"rng"                   return OPERATOR(V_PREFIX, OP_RNG);
"tl"                    return OPERATOR(V_PREFIX, OP_TL);

"all"                   return TOKEN(V_ALL);
"always"                return TOKEN(V_ALWAYS);
"and"                   return TOKEN(V_AND);
"atomic"                return TOKEN(V_ATOMIC);
"be"                    return TOKEN(V_BE);
"by"                    return TOKEN(V_BY);
"cases"                 return TOKEN(V_CASES);
"compose"               return TOKEN(V_COMPOSE);
"dcl"                   return TOKEN(V_DCL);
"def"                   return TOKEN(V_DEF);
"definitions"           return TOKEN(V_DEFINITIONS);
"do"                    return TOKEN(V_DO);
"else"                  return TOKEN(V_ELSE);
"elseif"                return TOKEN(V_ELSEIF);
"end"                   return TOKEN(V_END);
"eq"                    return TOKEN(V_EQ);
"error"                 return TOKEN(V_ERROR);
"errs"                  return TOKEN(V_ERRS);
"exists"                return TOKEN(V_EXISTS);
"exists1"               return TOKEN(V_EXISTS1);
"exit"                  return TOKEN(V_EXIT);
"exports"               return TOKEN(V_EXPORTS);
"ext"                   return TOKEN(V_EXT);
"for"                   return TOKEN(V_FOR);
"forall"                return TOKEN(V_FORALL);
"from"                  return TOKEN(V_FROM);
"functions"             return TOKEN(V_FUNCTIONS);
"if"                    return TOKEN(V_IF);
"imports"               return TOKEN(V_IMPORTS);
"in"                    return TOKEN(V_IN);
"init"                  return TOKEN(V_INIT);
"inmap"                 return TOKEN(V_INMAP);
"inv"                   return TOKEN(V_INV);
"inverse"               return TOKEN(V_INVERSE);
"iota"                  return TOKEN(V_IOTA);
"is"                    return TOKEN(V_IS);
"lambda"                return TOKEN(V_LAMBDA);
"let"                   return TOKEN(V_LET);
"map"                   return TOKEN(V_MAP);
"measure"               return TOKEN(V_MEASURE);
"module"                return TOKEN(V_MODULE);
"munion"                return TOKEN(V_MUNION);
"not"                   return TOKEN(V_NOT);
"of"                    return TOKEN(V_OF);
"operations"            return TOKEN(V_OPERATIONS);
"or"                    return TOKEN(V_OR);
"ord"                   return TOKEN(V_ORD);
"others"                return TOKEN(V_OTHERS);
"post"                  return TOKEN(V_POST);
"pre"                   return TOKEN(V_PRE);
"pure"                  return TOKEN(V_PURE);
"rd"                    return TOKEN(V_RD);
"renamed"               return TOKEN(V_RENAMED);
"return"                return TOKEN(V_RETURN);
"seq"                   return TOKEN(V_SEQ);
"seq1"                  return TOKEN(V_SEQ1);
"set"                   return TOKEN(V_SET);
"set1"                  return TOKEN(V_SET1);
"skip"                  return TOKEN(V_SKIP);
"specified"             return TOKEN(V_SPECIFIED);
"st"                    return TOKEN(V_ST);
"state"                 return TOKEN(V_STATE);
"struct"                return TOKEN(V_STRUCT);
"then"                  return TOKEN(V_THEN);
"tixe"                  return TOKEN(V_TIXE);
"to"                    return TOKEN(V_TO);
"traces"                return TOKEN(V_TRACES);
"trap"                  return TOKEN(V_TRAP);
"types"                 return TOKEN(V_TYPES);
"undefined"             return TOKEN(V_UNDEFINED);
"union"                 return TOKEN(V_UNION);
"values"                return TOKEN(V_VALUES);
"while"                 return TOKEN(V_WHILE);
"with"                  return TOKEN(V_WITH);
"wr"                    return TOKEN(V_WR);
"yet"                   return TOKEN(V_YET);

"!="|"/="               return MISSPELT("<>", OPERATOR(V_RELATION, OP_NE));
"=<"/[ \t]              return MISSPELT("<=", OPERATOR(V_RELATION, OP_LE));
"&&"                    return MISSPELT("and", TOKEN(V_AND));
"%"                     return MISSPELT("mod", OPERATOR(V_PRODUCT, OP_MOD));
"//".*|^[ \t]*"%".*     scan_foreign_comment(yyextra, span);

bool|char|int|nat|nat1|rat|real|token return WORD(V_BASIC_TYPE, scan_name);
true|false              return LITERAL(V_LITERAL, ast_bool(yyextra, span, *yytext == 't'));
nil                     return LITERAL(V_LITERAL, ast_word(yyextra, EXPR_QUOTE, span, NULL, scan_name(yyextra, span)));
{NAME}                  return WORD(V_NAME, scan_name);
{NAME}"`"{NAME}         return WORD(V_QUALIFIED, scan_name);
{NAME}"~"               return WORD(V_OLD, scan_name);
"<"{NAME}">"            return WORD(V_QUOTE, vdm_scan_quote);

{DIGITS}|0[xX][0-9a-fA-F]+              return LITERAL(V_INTEGER, scan_integer(yyextra, span));
{DIGITS}("."{DIGITS}{POWER}?|{POWER})   return LITERAL(V_LITERAL, scan_real(yyextra, span));
\"([^"\\]|\\(.|\n))*\"                  return LITERAL(V_LITERAL, vdm_scan_quoted(yyextra, span));
'([^'\\\n]|\\.)*'|"'''"                 return LITERAL(V_LITERAL, vdm_scan_quoted(yyextra, span));
\"([^"\\\n]|\\.)*\\?|'([^'\\\n]|\\.)*\\? return LITERAL(V_LITERAL, scan_unclosed(yyextra, span));
"“"[^\n\xE2]*"”"|"‘"[^\n\xE2]*"’"       return LITERAL(V_LITERAL, scan_curly_quotes(yyextra, span));

[\xC2-\xF4]{TAIL}{1,3}|. scan_stray(yyextra, span);

%%

void vdm_open_scanner(Parser *parser, const char *text, uint32_t end) {
    vdm_lex_init_extra(parser, &parser->scanner);
    vdm__scan_bytes(text + parser->offset, (int)(end - parser->offset), parser->scanner);
}

void vdm_close_scanner(Parser *parser) {
    vdm_lex_destroy(parser->scanner);
}
