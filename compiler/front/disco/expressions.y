/* The tokens and expressions of DisCo. The build joins this file, systems.y and ../report.y. */

%require "3.6"
%define api.pure full
%define api.prefix {disco_}
%define api.token.prefix {D_}
%define api.value.type union
%define api.header.include {"compiler/front/disco/parse.h"}
%locations
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%expect 0
%param {Parser *p}

%code requires {
#include "compiler/front/disco/disco.h"
}

%code provides {
int disco_lex(DISCO_STYPE *value, Span *span, Parser *parser);
}

%code {
#define report_syntax_error disco_syntax_error
#define YYLLOC_DEFAULT PARSER_LOCATION
#define YYMAXDEPTH (10 * DEEPEST_NESTING)

#define ADD(list, item) PUSH(p->arena, list, item)
#define ITEM(...) disco_item(p, (DiscoItem){__VA_ARGS__})

/* Only a full parser stack leads here. */
static void disco_error(const Span *span, Parser *p, const char *message) {
    (void)message;
    parser_too_deep(p, *span);
}
}

%token START_UNIT START_EXPRESSION
%token <Word> NAME "a name"
%token <Expr *> NUMBER "a number" LITERAL "a literal" STRING "a string" SERIAL "an object's number"
%token <Operator> QUANTIFIER "a quantifier" RELATION "a relation" PRODUCT "a product" EXTREME "'min'"
%token IMPLIES "'=>'" BAR "'|'" OR "'or'" AMPERSAND "'&'" AND "'and'" NOT "'not'" EQUALS "'='"
    DIAMOND "'<>'" LESS "'<'" GREATER "'>'" PLUS "'+'" MINUS "'-'" UNION "a union" STAR "'*'"
    POWER "'**'" ARROW "'->'" BECOMES "':='" BARS "'||'" COLONS "'::'" COLON "':'" SEMICOLON "';'"
    COMMA "','" ELLIPSIS "'...'" DOTS "'..'" DOT "'.'" OPEN_ROUND "'('" CLOSE_ROUND "')'"
    OPEN_CURLY "'{'" CLOSE_CURLY "'}'"
    ABS "'abs'" ACTION "'action'" AS "'as'" ASK "'ask'" ASSERT "'assert'" BY "'by'" CLASS "'class'"
    CLOSURE "'closure'" COMBINED "'combined'" CREATION "'creation'" DO "'do'" ELSE "'else'"
    ELSIF "'elsif'" END "'end'" EXPORT "'export'" EXTEND "'extend'" FOR "'for'"
    FUNCTION "'function'" HIDE "'hide'" IF "'if'" IMPORT "'import'" IN "'in'" INHERIT "'inherit'"
    INITIALLY "'initially'" IS "'is'" LOOP "'loop'" MODULE "'module'" NEW "'new'" OF "'of'"
    PROCEDURE "'procedure'" REFINED "'refined'" RENAME "'rename'" RETURN "'return'"
    SEQUENCE "'sequence'" SET "'set'" SPECIALIZED "'specialized'" STATE "'state'" STUFF "'stuff'"
    SYSTEM "'system'" THEN "'then'" USE "'use'" WHEN "'when'"
%token END_OF_INPUT 0 "the end of the input"

%type <Words> name names
%type <TypeExpr *> type
%type <Binding> binder
%type <Bindings> binders
%type <Expr *> expr filter conjunct basic primary path new_object actual
%type <Exprs> exprs basics actuals optional_actuals actual_list
%type <Operator> relation

%precedence OPEN_ENDED
%right IMPLIES
%left BAR OR
%left AMPERSAND AND
%left PLUS MINUS UNION
%left STAR PRODUCT
%left EXTREME
%precedence NOT

%%

input: START_EXPRESSION expr optional_semicolon { p->expression = $expr; } ;

optional_semicolon: %empty | SEMICOLON ;

name
  : NAME                                        { $$ = ast_words(p, $NAME); }
  | name[front] DOT NAME                        { $$ = $front; ADD($$, $NAME); }
  ;

names
  : NAME                                        { $$ = ast_words(p, $NAME); }
  | names[front] COMMA NAME                     { $$ = $front; ADD($$, $NAME); }
  ;

type
  : name                                        { $$ = disco_type(p, TYPE_EXPR_NAME, @$, $name); }
  | SET name                                    { $$ = disco_type(p, TYPE_EXPR_SET, @$, $name); }
  | SEQUENCE name                               { $$ = disco_type(p, TYPE_EXPR_SEQ, @$, $name); }
  ;

/* Whether a `&` joins conjuncts or sequences is for the checker to find. */
expr
  : conjunct
  | expr[a] IMPLIES expr[b]                     { $$ = ast_operator(p, OP_IMPLIES, @$, $a, $b); }
  | expr[a] BAR expr[b]                         { $$ = ast_operator(p, OP_OR, @$, $a, $b); }
  | expr[a] OR expr[b]                          { $$ = ast_operator(p, OP_OR, @$, $a, $b); }
  | expr[a] AMPERSAND expr[b]                   { $$ = ast_operator(p, OP_CONCAT, @$, $a, $b); }
  | expr[a] AND expr[b]                         { $$ = ast_operator(p, OP_AND, @$, $a, $b); }
  | QUANTIFIER binders filter COLONS expr[body] %prec OPEN_ENDED
                                                { $$ = disco_fold(p, $QUANTIFIER, @$, $binders, $filter, $body); }
  ;

binders
  : binder                                      { $$ = (Bindings){0}; ADD($$, $binder); }
  | binders[front] SEMICOLON binder             { $$ = $front; ADD($$, $binder); }
  ;

binder: names COLON type                        { $$ = (Binding){$names, .type = $type}; } ;

filter
  : %empty                                      { $$ = NULL; }
  | BAR expr                                    { $$ = $expr; }
  ;

conjunct
  : basic
  | conjunct[a] relation basic[b]               { $$ = ast_operator(p, $relation, @$, $a, $b); }
  ;

relation
  : RELATION
  | EQUALS                                      { $$ = OP_EQ; }
  | DIAMOND                                     { $$ = OP_NE; }
  | LESS                                        { $$ = OP_LT; }
  | GREATER                                     { $$ = OP_GT; }
  | IN                                          { $$ = OP_IN; }
  | NOT IN                                      { $$ = OP_NOT_IN; }
  ;

basic
  : primary
  | basic[a] PLUS basic[b]                      { $$ = ast_operator(p, OP_ADD, @$, $a, $b); }
  | basic[a] MINUS basic[b]                     { $$ = ast_operator(p, OP_SUBTRACT, @$, $a, $b); }
  | basic[a] UNION basic[b]                     { $$ = ast_operator(p, OP_UNION, @$, $a, $b); }
  | basic[a] STAR basic[b]                      { $$ = ast_operator(p, OP_MULTIPLY, @$, $a, $b); }
  | basic[a] PRODUCT basic[b]                   { $$ = ast_operator(p, $PRODUCT, @$, $a, $b); }
  | basic[a] EXTREME basic[b]                   { $$ = ast_operator(p, $EXTREME, @$, $a, $b); }
  | primary[a] POWER primary[b]                 { $$ = ast_operator(p, OP_POWER, @$, $a, $b); }
  | NOT basic[a]                                { $$ = ast_operator(p, OP_NOT, @$, $a, NULL); }
  | ABS basic[a] %prec NOT                      { $$ = ast_operator(p, OP_ABS, @$, $a, NULL); }
  | PLUS basic[a] %prec NOT                     { $$ = ast_operator(p, OP_PLUS, @$, $a, NULL); }
  | MINUS basic[a] %prec NOT                    { $$ = ast_operator(p, OP_NEGATE, @$, $a, NULL); }
  ;

primary
  : path
  | NUMBER
  | LITERAL
  | NEW new_object                              { $$ = $new_object; $$->span = @$; }
  | ASK STRING                                  { $$ = ast_plain(p, EXPR_ASK, @$, $STRING, NULL, NULL); }
  | OPEN_ROUND expr CLOSE_ROUND                 { $$ = ast_parenthesized(@$, $expr); }
  | OPEN_CURLY CLOSE_CURLY                      { $$ = ast_operator(p, OP_SET, @$, NULL, NULL); }
  | OPEN_CURLY exprs CLOSE_CURLY                { $$ = ast_operation(p, OP_SET, @$, $exprs); }
  | OPEN_CURLY NAME COLON type filter CLOSE_CURLY
      {
        Bindings bindings = {0};
        ADD(bindings, ((Binding){ast_words(p, $NAME), .type = $type}));
        $$ = disco_fold(p, OP_SET, @$, bindings, $filter, ast_word(p, EXPR_NAME, @NAME, NULL, $NAME));
      }
  | DIAMOND                                     { $$ = ast_operator(p, OP_SEQ, @$, NULL, NULL); }
  | LESS GREATER                                { $$ = ast_operator(p, OP_SEQ, @$, NULL, NULL); }
  | LESS basics GREATER                         { $$ = ast_operation(p, OP_SEQ, @$, $basics); }
  ;

path
  : NAME                                        { $$ = ast_word(p, EXPR_NAME, @$, NULL, $NAME); }
  | NAME SERIAL                                 { $$ = ast_plain(p, EXPR_NUMBERED, @$, ast_word(p, EXPR_NAME, @NAME, NULL, $NAME), $SERIAL, NULL); }
  | path[a] DOT NAME                            { $$ = ast_word(p, EXPR_DOT, @$, $a, $NAME); }
  | path[f] actuals                             { $$ = ast_apply(p, @$, $f, $actuals); }
  ;

new_object
  : NAME optional_actuals
      {
        $$ = ast_node(p, EXPR_NEW, @$, (Bindings){0}, $optional_actuals);
        $$->word = $NAME;
      }
  ;

exprs
  : expr                                        { $$ = ast_parts(p, $expr, NULL, NULL); }
  | exprs[front] COMMA expr                     { $$ = $front; ADD($$, $expr); }
  ;

basics
  : basic                                       { $$ = ast_parts(p, $basic, NULL, NULL); }
  | basics[front] COMMA basic                   { $$ = $front; ADD($$, $basic); }
  ;

optional_actuals
  : %empty                                      { $$ = (Exprs){0}; }
  | actuals
  ;

actuals
  : OPEN_ROUND CLOSE_ROUND                      { $$ = (Exprs){0}; }
  | OPEN_ROUND actual_list CLOSE_ROUND          { $$ = $actual_list; }
  ;

actual_list
  : actual                                      { $$ = ast_parts(p, $actual, NULL, NULL); }
  | actual_list[front] COMMA actual             { $$ = $front; ADD($$, $actual); }
  ;

actual
  : expr
  | NAME BECOMES expr                           { $$ = ast_plain(p, EXPR_UPDATE, @$, ast_word(p, EXPR_NAME, @NAME, NULL, $NAME), $expr, NULL); }
  ;
