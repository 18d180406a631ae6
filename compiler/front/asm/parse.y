/* The grammar of typed ASMs. doc/typed-asm.md describes the language. */

%require "3.6"
%define api.pure full
%define api.prefix {asm_}
%define api.token.prefix {ASM_}
%define api.value.type union
%define api.header.include {"compiler/front/asm/parse.h"}
%locations
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%expect 0
%param {Parser *p}

%code requires {
#include "compiler/front/parser.h"
}

%code {
#include "compiler/front/asm/tokens.h"

#undef yylex
#define yylex asm_next_token
#define YYLLOC_DEFAULT PARSER_LOCATION
#define YYMAXDEPTH (10 * DEEPEST_NESTING)

#define ADD(list, item) PUSH(p->arena, list, item)
#define UNIT(...) NEW(p->arena, Unit, __VA_ARGS__)
#define ITEM(...) NEW(p->arena, Item, __VA_ARGS__)

/* Only a full parser stack leads here. */
static void asm_error(const Span *span, Parser *p, const char *message) {
    (void)message;
    parser_too_deep(p, *span);
}

/* `(a)` parses as a type in parentheses. */
static Unit *alias_or_single_literal(Parser *p, TypeExpr *type) {
    if (type->kind == TYPE_EXPR_NAME && type->arguments.count == 0 &&
        type->span.start != type->name.span.start)
        return UNIT(UNIT_ENUMERATION, .literals = ast_words(p, type->name));
    return UNIT(UNIT_ALIAS, .type = type);
}
}

%token START_FILE START_EXPRESSION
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
%token ASM_EOF 0 "the end of the input"

%type <Unit *> unit type_body machine_body
%type <Item *> item declaration signature clause
%type <Items> items item_list signatures axioms clauses
%type <ItemKind> declarer
%type <Profile> profile
%type <Words> names literals parameters
%type <WordPairs> renamings exports qualified_names
%type <Component> component
%type <Components> components
%type <Binding> binder typed_names definition
%type <Bindings> binders fields definitions variables
%type <TypeExpr *> type
%type <TypeExprs> types
%type <Expr *> expr primary argument bound guard result start
%type <Exprs> exprs arguments optional_arguments left_arguments

%precedence OPEN_ENDED
%precedence ELSE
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
  | units unit unit_end                         { ADD(*p->units, $unit); }
  | units error                                 { p->damaged = p->lost = true; }
  ;

unit_end: %empty | SEMICOLON | STOP ;
optional_semicolon: %empty | SEMICOLON ;

unit
  : TYPE NAME EQ type_body                      { $$ = $type_body; $$->name = $NAME; }
  | CONST NAME EQ expr                          { $$ = UNIT(UNIT_CONST, $NAME, .value = $expr); }
  | CONST NAME COLON type EQ expr               { $$ = UNIT(UNIT_CONST, $NAME, .type = $type, .value = $expr); }
  | IMPORT names                                { $$ = UNIT(UNIT_IMPORT, .literals = $names); }
  | TASM NAME parameters EQ machine_body        { $$ = $machine_body; $$->name = $NAME; $$->parameters = $parameters; }
  ;

names
  : NAME                                        { $$ = ast_words(p, $NAME); }
  | names[front] COMMA NAME                     { $$ = $front; ADD($$, $NAME); }
  ;

parameters
  : %empty                                      { $$ = (Words){0}; }
  | OPEN_ROUND names CLOSE_ROUND                { $$ = $names; }
  ;

/* Data types */

type_body
  : type                                        { $$ = alias_or_single_literal(p, $type); }
  | OPEN_ROUND literals CLOSE_ROUND             { $$ = UNIT(UNIT_ENUMERATION, .literals = $literals); }
  | RECORD fields optional_semicolon END        { $$ = UNIT(UNIT_RECORD, .bindings = $fields); }
  | SPEC OPEN_SQUARE signatures optional_semicolon CLOSE_SQUARE
                                                { $$ = UNIT(UNIT_ALGEBRA, .items = $signatures); }
  | SPEC OPEN_SQUARE signatures optional_semicolon CLOSE_SQUARE OPEN_CURLY variables axioms CLOSE_CURLY
      {
        $$ = UNIT(UNIT_ALGEBRA, .bindings = $variables, .items = $signatures);
        EACH (i, $axioms)
            ADD($$->items, $axioms.items[i]);
      }
  ;

literals
  : NAME[first] COMMA NAME[second]              { $$ = ast_words(p, $first); ADD($$, $second); }
  | literals[front] COMMA NAME                  { $$ = $front; ADD($$, $NAME); }
  ;

fields
  : typed_names                                 { $$ = (Bindings){0}; ADD($$, $typed_names); }
  | fields[front] separator typed_names         { $$ = $front; ADD($$, $typed_names); }
  ;

separator: SEMICOLON | COMMA ;

typed_names: names COLON type                   { $$ = (Binding){$names, $type, NULL}; } ;

signatures
  : signature                                   { $$ = (Items){0}; ADD($$, $signature); }
  | signatures[front] SEMICOLON signature       { $$ = $front; ADD($$, $signature); }
  ;

signature
  : names COLON profile                         { $$ = ITEM(ITEM_OPERATION, @$, $names, .profile = $profile); }
  | error                                       { $$ = NULL; p->damaged = true; }
  ;

variables
  : %empty                                      { $$ = (Bindings){0}; }
  | FORALL fields STOP                          { $$ = $fields; }
  ;

axioms
  : %empty                                      { $$ = (Items){0}; }
  | clauses optional_semicolon                  { $$ = $clauses; }
  ;

clauses
  : clause                                      { $$ = (Items){0}; ADD($$, $clause); }
  | clauses[front] SEMICOLON clause             { $$ = $front; ADD($$, $clause); }
  | clauses[front] error                        { $$ = $front; p->damaged = true; }
  | error                                       { $$ = (Items){0}; p->damaged = true; }
  ;

profile
  : types                                       { $$ = (Profile){$types, NULL}; }
  | types ARROW type                            { $$ = (Profile){$types, $type}; }
  | ARROW type                                  { $$ = (Profile){.after_arrow = $type}; }
  ;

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

/* Machines */

machine_body
  : SPEC items END                              { $$ = UNIT(UNIT_MACHINE, .items = $items); }
  | UNION components exports END                { $$ = UNIT(UNIT_UNION, .components = $components, .exports = $exports); }
  | NAME                                        { $$ = UNIT(UNIT_INSTANCE, .type = NEW(p->arena, TypeExpr, TYPE_EXPR_NAME, @$, .name = $NAME)); }
  | NAME OPEN_ROUND types CLOSE_ROUND           { $$ = UNIT(UNIT_INSTANCE, .type = NEW(p->arena, TypeExpr, TYPE_EXPR_NAME, @$, .name = $NAME, .arguments = $types)); }
  ;

components
  : component                                   { $$ = (Components){0}; ADD($$, $component); }
  | components[front] COMMA component           { $$ = $front; ADD($$, $component); }
  ;

component
  : NAME                                        { $$ = (Component){.machine = $NAME}; }
  | NAME OPEN_ROUND renamings CLOSE_ROUND       { $$ = (Component){$NAME, $renamings}; }
  ;

renamings
  : NAME[new] EQ NAME[old]                      { $$ = (WordPairs){0}; ADD($$, ((WordPair){$new, $old})); }
  | renamings[front] COMMA NAME[new] EQ NAME[old] { $$ = $front; ADD($$, ((WordPair){$new, $old})); }
  ;

exports
  : %empty                                      { $$ = (WordPairs){0}; }
  | EXPORT qualified_names optional_semicolon   { $$ = $qualified_names; }
  | COMMA EXPORT qualified_names optional_semicolon { $$ = $qualified_names; }
  ;

qualified_names
  : NAME[unit] DOT NAME[name]                   { $$ = (WordPairs){0}; ADD($$, ((WordPair){$unit, $name})); }
  | qualified_names[front] COMMA NAME[unit] DOT NAME[name] { $$ = $front; ADD($$, ((WordPair){$unit, $name})); }
  ;

/* The last item needs no semicolon. */
items
  : item_list
  | item_list item                              { $$ = $item_list; ADD($$, $item); }
  ;

item_list
  : %empty                                      { $$ = (Items){0}; }
  | item_list[front] item SEMICOLON             { $$ = $front; ADD($$, $item); }
  | item_list[front] error SEMICOLON            { $$ = $front; p->damaged = true; }
  | item_list[front] NAME left_arguments DEFINES error SEMICOLON
      {
        Item *item = ast_clause(p, ITEM_EQUATION, @NAME, $NAME, $left_arguments, ast_skipped(p, @DEFINES));
        $$ = $front;
        ADD($$, item);
      }
  ;

item
  : IMPORT names                                { $$ = ITEM(ITEM_IMPORT, @$, .names = $names); }
  | EXPORT names                                { $$ = ITEM(ITEM_EXPORT, @$, .names = $names); }
  | INVARIANT NAME COLON expr                   { $$ = ast_clause(p, ITEM_INVARIANT, @$, $NAME, (Exprs){0}, $expr); }
  | declarer declaration                        { $$ = $declaration; $$->kind = $declarer; $$->span = @$; }
  | declaration
  | clause
  ;

declarer
  : DYNAMIC optional_sort                       { $$ = ITEM_DYNAMIC; }
  | DEPEND optional_sort                        { $$ = ITEM_DEPEND; }
  | PROC                                        { $$ = ITEM_PROC; }
  | sort                                        { $$ = ITEM_OPERATION; }
  ;

optional_sort: %empty | sort ;
sort: FUNCTION | CONST ;

declaration
  : names                                       { $$ = ITEM(ITEM_OPERATION, @$, .names = $names); }
  | names COLON profile start                   { $$ = ITEM(ITEM_OPERATION, @$, $names, $profile, .body = $start); }
  ;

start
  : %empty                                      { $$ = NULL; }
  | BECOMES expr                                { $$ = $expr; }
  ;

clause
  : DOM NAME left_arguments COLON expr          { $$ = ast_clause(p, ITEM_DOM, @$, $NAME, $left_arguments, $expr); }
  | NAME left_arguments DEFINES expr            { $$ = ast_clause(p, ITEM_EQUATION, @$, $NAME, $left_arguments, $expr); }
  ;

left_arguments
  : %empty                                      { $$ = (Exprs){0}; }
  | OPEN_ROUND optional_arguments CLOSE_ROUND   { $$ = $optional_arguments; }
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
  | names IN argument                           { $$ = (Binding){$names, NULL, $argument}; }
  ;

definitions
  : definition                                  { $$ = (Bindings){0}; ADD($$, $definition); }
  | definitions[front] COMMA definition         { $$ = $front; ADD($$, $definition); }
  ;

definition: NAME EQ expr                        { $$ = (Binding){ast_words(p, $NAME), NULL, $expr}; } ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, Parser *p) {
    yysymbol_kind_t expected[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
    SyntaxError error = {.found = yysymbol_name(yypcontext_token(context))};
    for (int i = 0; i < count; i++) {
        ADD(error.expected, yysymbol_name(expected[i]));
        error.opener_unclosed |=
            p->openers.count > 0 && YYTRANSLATE(LAST(p->openers).closer) == expected[i];
    }
    for (int i = 0; i < YYNTOKENS; i++)
        ADD(error.all, yysymbol_name((yysymbol_kind_t)i));
    parser_syntax_error(p, &error);
    return 0;
}
