/* Files, types and terms, as typed ASMs and PCMs share them. Bison cannot include a file, so the
 * build joins this one, those in asm/ and pcm/, and report.y. */

%require "3.6"
%define api.pure full
%define api.prefix {spec_}
%define api.token.prefix {T_}
%define api.value.type union
%define api.header.include {"compiler/front/parse.h"}
%locations
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%expect 0
%param {Parser *p}

%code requires {
#include "compiler/front/parser.h"
#include "compiler/syntax/chart.h"
}

%code {
#include "compiler/front/tokens.h"

#undef yylex
#define yylex spec_next_token
#define report_syntax_error spec_syntax_error
#define YYLLOC_DEFAULT PARSER_LOCATION
#define YYMAXDEPTH (10 * DEEPEST_NESTING)

#define ADD(list, item) PUSH(p->arena, list, item)
#define UNIT(...) NEW(p->arena, Unit, __VA_ARGS__)
#define ITEM(...) NEW(p->arena, Item, __VA_ARGS__)

/* Only a full parser stack leads here. */
static void spec_error(const Span *span, Parser *p, const char *message) {
    (void)message;
    parser_too_deep(p, *span);
}
}

%token START_FILE START_EXPRESSION
%token <Unit *> MODULE "a module"
%token <Word> NAME "a name"
%token <Expr *> NUMBER "a number" QUOTED "a string"
%token COMMA "','" SEMICOLON "';'" COLON "':'" DEFINES "'=='" BECOMES "':='" ARROW "'->'"
    DOT "'.'" STOP "'. '" DOTS "'..'" OPEN_ROUND "'('" CLOSE_ROUND "')'" OPEN_SQUARE "'['"
    CLOSE_SQUARE "']'" OPEN_CURLY "'{'" CLOSE_CURLY "'}'"
    IMPLIES "'=>'" OR "'|'" AND "'&'" NOT "'not'" EQ "'='" NE "'/='" LT "'<'" LE "'<='" GT "'>'"
    GE "'>='" IN "'in'" PLUS "'+'" MINUS "'-'" TIMES "'*'" SLASH "'/'" DIV "'div'" MOD "'mod'"
    CHOOSE "'choose'" CONST "'const'" DEPEND "'depend'" DO "'do'" DOM "'dom'" DYNAMIC "'dynamic'"
    ELSE "'else'" EXISTS "'exists'" EXPORT "'export'" FALSE "'false'" FORALL "'forall'"
    FUNCTION "'function'" IF "'if'" IMPORT "'import'" INVARIANT "'invariant'" LET "'let'"
    LET_IN "the 'in' of 'let'" PROC "'proc'" RECORD "'record'" RES "'res'" SEQ "'seq'" SET "'set'"
    SKIP "'skip'" SPEC "'spec'" TASM "'tasm'" THEN "'then'" TRUE "'true'" TYPE "'type'"
    UNDEF "'undef'" UNION "'union'" UNTIL "'until'" WHILE "'while'" WITH "'with'" END "'end'"
%token END_OF_INPUT 0 "the end of the input"

%type <Unit *> unit
%type <Words> names
%type <Binding> binder typed_names definition
%type <Bindings> binders definitions
%type <TypeExpr *> type
%type <TypeExprs> types
%type <Expr *> expr primary argument bound guard result
%type <Exprs> exprs arguments optional_arguments

%precedence OPEN_ENDED
%precedence ELSE NAME
%right BECOMES
%right IMPLIES
%left OR
%left AND
%precedence NOT
%left EQ NE LT LE GT GE IN
%left PLUS MINUS
%left TIMES SLASH DIV MOD
%precedence SIGN

%%

input
  : START_FILE units
  | START_EXPRESSION expr optional_semicolon    { p->expression = $expr; }
  ;

/* Units */

units
  : %empty
  | units next_unit
  ;

next_unit
  : unit unit_end                               { $unit->span = @unit; ADD(*p->units, $unit); }
  | MODULE unit_end                             { if ($MODULE != NULL) ADD(*p->units, $MODULE); }
  | error                                       { p->damaged = p->lost = true; }
  ;

unit_end: %empty | SEMICOLON | STOP ;
optional_semicolon: %empty | SEMICOLON ;

names
  : NAME                                        { $$ = ast_words(p, $NAME); }
  | names[front] COMMA NAME                     { $$ = $front; ADD($$, $NAME); }
  ;

typed_names: names COLON type                   { $$ = (Binding){$names, .type = $type}; } ;

types
  : type                                        { $$ = (TypeExprs){0}; ADD($$, $type); }
  | types[front] COMMA type                     { $$ = $front; ADD($$, $type); }
  ;

type
  : bound                                       { $$ = ast_type(p, $bound); }
  | bound[low] DOTS bound[high]                 { $$ = ast_type(p, ast_operator(p, OP_RANGE, @$, $low, $high)); }
  ;

/* The terms that may stand in a type without parentheses. */
bound
  : primary
  | MINUS bound[a] %prec SIGN                   { $$ = ast_operator(p, OP_NEGATE, @$, $a, NULL); }
  | bound[a] PLUS bound[b]                      { $$ = ast_operator(p, OP_ADD, @$, $a, $b); }
  | bound[a] MINUS bound[b]                     { $$ = ast_operator(p, OP_SUBTRACT, @$, $a, $b); }
  | bound[a] TIMES bound[b]                     { $$ = ast_operator(p, OP_MULTIPLY, @$, $a, $b); }
  | bound[a] DIV bound[b]                       { $$ = ast_operator(p, OP_DIV, @$, $a, $b); }
  | bound[a] MOD bound[b]                       { $$ = ast_operator(p, OP_MOD, @$, $a, $b); }
  ;

/* Terms and rules */

expr
  : primary
  | SKIP                                        { $$ = ast_leaf(p, EXPR_SKIP, @$); }
  | UNDEF                                       { $$ = ast_leaf(p, EXPR_UNDEF, @$); }
  | MINUS expr[a] %prec SIGN                    { $$ = ast_operator(p, OP_NEGATE, @$, $a, NULL); }
  | NOT expr[a]                                 { $$ = ast_operator(p, OP_NOT, @$, $a, NULL); }
  | expr[a] IMPLIES expr[b]                     { $$ = ast_operator(p, OP_IMPLIES, @$, $a, $b); }
  | expr[a] OR expr[b]                          { $$ = ast_operator(p, OP_OR, @$, $a, $b); }
  | expr[a] AND expr[b]                         { $$ = ast_operator(p, OP_AND, @$, $a, $b); }
  | expr[a] EQ expr[b]                          { $$ = ast_operator(p, OP_EQ, @$, $a, $b); }
  | expr[a] NE expr[b]                          { $$ = ast_operator(p, OP_NE, @$, $a, $b); }
  | expr[a] LT expr[b]                          { $$ = ast_operator(p, OP_LT, @$, $a, $b); }
  | expr[a] LE expr[b]                          { $$ = ast_operator(p, OP_LE, @$, $a, $b); }
  | expr[a] GT expr[b]                          { $$ = ast_operator(p, OP_GT, @$, $a, $b); }
  | expr[a] GE expr[b]                          { $$ = ast_operator(p, OP_GE, @$, $a, $b); }
  | expr[a] IN expr[b]                          { $$ = ast_operator(p, OP_IN, @$, $a, $b); }
  | expr[a] PLUS expr[b]                        { $$ = ast_operator(p, OP_ADD, @$, $a, $b); }
  | expr[a] MINUS expr[b]                       { $$ = ast_operator(p, OP_SUBTRACT, @$, $a, $b); }
  | expr[a] TIMES expr[b]                       { $$ = ast_operator(p, OP_MULTIPLY, @$, $a, $b); }
  | expr[a] SLASH expr[b]                       { $$ = ast_operator(p, OP_DIVIDE, @$, $a, $b); }
  | expr[a] DIV expr[b]                         { $$ = ast_operator(p, OP_DIV, @$, $a, $b); }
  | expr[a] MOD expr[b]                         { $$ = ast_operator(p, OP_MOD, @$, $a, $b); }
  | expr[a] BECOMES expr[b]                     { $$ = ast_plain(p, EXPR_UPDATE, @$, $a, $b, NULL); }
  | IF expr[g] THEN expr[a] %prec OPEN_ENDED    { $$ = ast_plain(p, EXPR_IF, @$, $g, $a, NULL); }
  | IF expr[g] THEN expr[a] ELSE expr[b]        { $$ = ast_plain(p, EXPR_IF, @$, $g, $a, $b); }
  | WHILE expr[g] DO expr[a] %prec OPEN_ENDED   { $$ = ast_plain(p, EXPR_WHILE, @$, $g, $a, NULL); }
  | DO expr[a] UNTIL expr[g] %prec OPEN_ENDED   { $$ = ast_plain(p, EXPR_UNTIL, @$, $a, $g, NULL); }
  | LET definitions LET_IN expr[a] %prec OPEN_ENDED { $$ = ast_bound(p, EXPR_LET, @$, $definitions, $a, NULL); }
  | FORALL binders STOP expr[a] %prec OPEN_ENDED    { $$ = ast_bound(p, EXPR_FORALL, @$, $binders, $a, NULL); }
  | EXISTS binders STOP expr[a] %prec OPEN_ENDED    { $$ = ast_bound(p, EXPR_EXISTS, @$, $binders, $a, NULL); }
  | CHOOSE binders guard DO expr[a] %prec OPEN_ENDED { $$ = ast_bound(p, EXPR_CHOOSE, @$, $binders, $a, $guard); }
  | SET exprs result END                        { $$ = ast_block(p, EXPR_PARALLEL, @$, $exprs, $result); }
  | SEQ exprs result END                        { $$ = ast_block(p, EXPR_SEQUENTIAL, @$, $exprs, $result); }
  ;

primary
  : NUMBER
  | QUOTED
  | TRUE                                        { $$ = ast_bool(p, @$, true); }
  | FALSE                                       { $$ = ast_bool(p, @$, false); }
  | NAME                                        { $$ = ast_word(p, EXPR_NAME, @$, NULL, $NAME); }
  | primary[a] DOT NAME                         { $$ = ast_word(p, EXPR_DOT, @$, $a, $NAME); }
  | primary[f] OPEN_ROUND optional_arguments CLOSE_ROUND { $$ = ast_apply(p, @$, $f, $optional_arguments); }
  | OPEN_ROUND expr CLOSE_ROUND                 { $$ = ast_parenthesized(@$, $expr); }
  | OPEN_CURLY optional_arguments CLOSE_CURLY   { $$ = ast_operation(p, OP_SET, @$, $optional_arguments); }
  | OPEN_SQUARE optional_arguments CLOSE_SQUARE { $$ = ast_operation(p, OP_SEQ, @$, $optional_arguments); }
  | OPEN_CURLY expr COLON binders guard CLOSE_CURLY   { $$ = ast_comprehension(p, OP_SET, @$, $binders, $expr, $guard); }
  | OPEN_SQUARE expr COLON binders guard CLOSE_SQUARE { $$ = ast_comprehension(p, OP_SEQ, @$, $binders, $expr, $guard); }
  ;

exprs
  : expr                                        { $$ = ast_parts(p, $expr, NULL, NULL); }
  | exprs[front] COMMA expr                     { $$ = $front; ADD($$, $expr); }
  ;

optional_arguments
  : %empty                                      { $$ = (Exprs){0}; }
  | arguments
  ;

arguments
  : argument                                    { $$ = ast_parts(p, $argument, NULL, NULL); }
  | arguments[front] COMMA argument             { $$ = $front; ADD($$, $argument); }
  ;

argument
  : expr
  | expr[low] DOTS expr[high]                   { $$ = ast_operator(p, OP_RANGE, @$, $low, $high); }
  ;

result
  : %empty                                      { $$ = NULL; }
  | RES expr                                    { $$ = $expr; }
  ;

guard
  : %empty                                      { $$ = NULL; }
  | WITH expr                                   { $$ = $expr; }
  ;

binders
  : binder                                      { $$ = (Bindings){0}; ADD($$, $binder); }
  | binders[front] COMMA binder                 { $$ = $front; ADD($$, $binder); }
  ;

binder
  : typed_names
  | names IN argument                           { $$ = (Binding){$names, .value = $argument}; }
  ;

definitions
  : definition                                  { $$ = (Bindings){0}; ADD($$, $definition); }
  | definitions[front] COMMA definition         { $$ = $front; ADD($$, $definition); }
  ;

definition: NAME EQ expr                        { $$ = (Binding){ast_words(p, $NAME), .value = $expr}; } ;
