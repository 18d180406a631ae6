/* The tokens of typed ASMs. */

%option reentrant bison-bridge bison-locations prefix="asm_" extra-type="Parser *"
%option noyywrap nodefault noinput nounput never-interactive warn 8bit

%top{
#include "config.h"
}

%{
#include "compiler/front/asm/tokens.h"

#define YYSTYPE ASM_STYPE
#define YYLTYPE ASM_LTYPE
#define YY_DECL int asm_scan(YYSTYPE *yylval_param, YYLTYPE *yylloc_param, yyscan_t yyscanner)
#define YY_USER_ACTION *yylloc = parser_advance(yyextra, (size_t)yyleng);
#define LITERAL(scan) (yylval->ASM_NUMBER = scan(yyextra, *yylloc))
#define MISSPELT(right, token) (scan_misspelt(yyextra, *yylloc, right), (token))
%}

TAIL    [\x80-\xBF]
/* Beyond ASCII, what lies outside the blocks of punctuation and symbols counts as a letter. */
LETTER  [A-Za-z_]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xDF]{TAIL}|\xE0[\xA0-\xBF]{TAIL}|[\xE1\xE4-\xEC]{TAIL}{2}|\xE3[\x81-\xBF]{TAIL}|\xED[\x80-\x9F]{TAIL}
DIGITS  [0-9]+
POWER   [eE][-+]?{DIGITS}

%%

([ \t\n\f]|\xC2\xA0)+   ;
"--".*                  ;

"choose"                return ASM_CHOOSE;
"const"                 return ASM_CONST;
"depend"                return ASM_DEPEND;
"div"                   return ASM_DIV;
"do"                    return ASM_DO;
"dom"                   return ASM_DOM;
"dynamic"               return ASM_DYNAMIC;
"else"                  return ASM_ELSE;
"end"                   return ASM_END;
"export"                return ASM_EXPORT;
"false"                 return ASM_FALSE;
"function"              return ASM_FUNCTION;
"if"                    return ASM_IF;
"import"                return ASM_IMPORT;
"invariant"             return ASM_INVARIANT;
"let"                   return ASM_LET;
"mod"                   return ASM_MOD;
"proc"                  return ASM_PROC;
"record"                return ASM_RECORD;
"res"                   return ASM_RES;
"seq"                   return ASM_SEQ;
"set"                   return ASM_SET;
"skip"                  return ASM_SKIP;
"spec"                  return ASM_SPEC;
"tasm"                  return ASM_TASM;
"then"                  return ASM_THEN;
"true"                  return ASM_TRUE;
"type"                  return ASM_TYPE;
"undef"                 return ASM_UNDEF;
"union"                 return ASM_UNION;
"until"                 return ASM_UNTIL;
"while"                 return ASM_WHILE;
"with"                  return ASM_WITH;

"forall"|"&/"|"∀"       return ASM_FORALL;
"exists"|"|/"|"∃"       return ASM_EXISTS;
"and"|"&"|"∧"           return ASM_AND;
"or"|"|"|"∨"            return ASM_OR;
"not"|"¬"               return ASM_NOT;
"in"|"∈"                return ASM_IN;
"=>"|"⇒"                return ASM_IMPLIES;
"->"|"→"|"⟶"            return ASM_ARROW;
"/="|"<>"|"≠"           return ASM_NE;
"<="|"≤"                return ASM_LE;
">="|"≥"                return ASM_GE;
"<"                     return ASM_LT;
">"                     return ASM_GT;
"="                     return ASM_EQ;
"=="                    return ASM_DEFINES;
":="                    return ASM_BECOMES;
"+"                     return ASM_PLUS;
"-"                     return ASM_MINUS;
"*"                     return ASM_TIMES;
"/"                     return ASM_SLASH;
"("                     return ASM_OPEN_ROUND;
")"                     return ASM_CLOSE_ROUND;
"["                     return ASM_OPEN_SQUARE;
"]"                     return ASM_CLOSE_SQUARE;
"{"                     return ASM_OPEN_CURLY;
"}"                     return ASM_CLOSE_CURLY;
","                     return ASM_COMMA;
";"                     return ASM_SEMICOLON;
":"                     return ASM_COLON;
".."                    return ASM_DOTS;
"."/{LETTER}            return ASM_DOT;
"."                     return ASM_STOP;

"!="                    return MISSPELT("/=", ASM_NE);
"!"                     return MISSPELT("not", ASM_NOT);
"&&"                    return MISSPELT("&", ASM_AND);
"||"                    return MISSPELT("|", ASM_OR);
"%"                     return MISSPELT("mod", ASM_MOD);
("//"|"#").*|"/*"([^*]|"*"+[^*/])*"*"+"/" scan_foreign_comment(yyextra, *yylloc);

{LETTER}({LETTER}|[0-9])*               { yylval->ASM_NAME = scan_name(yyextra, *yylloc); return ASM_NAME; }
{DIGITS}                                { LITERAL(scan_integer); return ASM_NUMBER; }
{DIGITS}("."{DIGITS}{POWER}?|{POWER})   { LITERAL(scan_real); return ASM_NUMBER; }
{DIGITS}("."{DIGITS})?{LETTER}({LETTER}|[0-9])* { LITERAL(scan_bad_number); return ASM_NUMBER; }
"“"[^\n\xE2]*"”"|"‘"[^\n\xE2]*"’"     { LITERAL(scan_curly_quotes); return ASM_QUOTED; }
\"([^"\\\n]|\\.)*\"|'([^'\\\n]|\\.)*'   { LITERAL(scan_quoted); return ASM_QUOTED; }
\"([^"\\\n]|\\.)*\\?|'([^'\\\n]|\\.)*\\? { LITERAL(scan_unclosed); return ASM_QUOTED; }

[\xC2-\xF4]{TAIL}{1,3}|. scan_stray(yyextra, *yylloc);

<<EOF>>                 { *yylloc = parser_advance(yyextra, 0); return ASM_ASM_EOF; }

%%

void asm_parse_source(Parser *parser) {
    asm_lex_init_extra(parser, &parser->scanner);
    asm__scan_bytes(parser->source->text, (int)parser->source->length, parser->scanner);
    parser->damaged |= asm_parse(parser) != 0;
    asm_lex_destroy(parser->scanner);
}
