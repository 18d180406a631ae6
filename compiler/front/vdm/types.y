/* The tokens, types and patterns of VDM-SL. The build joins this file, expressions.y, statements.y,
 * modules.y and ../report.y. */

%require "3.6"
%define api.pure full
%define api.prefix {vdm_}
%define api.token.prefix {V_}
%define api.value.type union
%define api.header.include {"compiler/front/vdm/parse.h"}
%locations
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%expect 0
%param {Parser *p}

%code requires {
#include "compiler/front/vdm/build.h"
}

%code {
#include "compiler/front/vdm/reader.h"

#undef yylex
#define yylex vdm_next_token
#define report_syntax_error vdm_syntax_error
#define YYLLOC_DEFAULT PARSER_LOCATION
#define YYMAXDEPTH (10 * DEEPEST_NESTING)

#define ADD(list, item) PUSH(p->arena, list, item)
#define DEFINITION(...) NEW(p->arena, Definition, __VA_ARGS__)
#define RECOVER(where) do { yyclearin; yyerrok; if (!vdm_recover(p, where)) YYABORT; } while (0)

/* Only a full parser stack leads here. */
static void vdm_error(const Span *span, Parser *p, const char *message) {
    (void)message;
    parser_too_deep(p, *span);
}
}

%token START_FILE START_EXPRESSION START_TYPE
%token <Word> NAME "a name" QUALIFIED "a qualified name" OLD "an old name" QUOTE "a quote"
    BASIC_TYPE "a basic type" MAKE "'mk_'" MU "'mu'" LABEL "the name of a trace"
    END_MODULE "the end of the module"
%token <Expr *> INTEGER "an integer" LITERAL "a literal"
%token <Operator> PREFIX "a prefix" RELATION "a relation" SUM "a sum" PRODUCT "a product"
    DOMAIN "a domain restriction" RANGE "a range restriction" COMBINATOR "a combinator"
%token COMMA "','" SEMICOLON "';'" COLON "':'" COLONS "'::'" IGNORED "':-'" DEFINES "'=='"
    BECOMES "':='" ARROW "'->'" TOTAL_ARROW "'+>'" OPERATION_ARROW "'==>'" MAPLET "'|->'" DOT "'.'"
    DOTS "'...'" HASH "'#'" AT "'@'" QUESTION "'?'" BANG "'!'" AMPERSAND "'&'" BAR "'|'" BARS "'||'"
    OPEN_ROUND "'('" CLOSE_ROUND "')'" OPEN_SQUARE "'['" CLOSE_SQUARE "']'" OPEN_CURLY "'{'"
    CLOSE_CURLY "'}'" EQUIVALENT "'<=>'" IMPLIES "'=>'" EQUALS "'='" LESS "'<'" PLUS "'+'"
    MINUS "'-'" TIMES "'*'" SLASH "'/'" CARET "'^'" IN_SET "'in set'" IN_SEQ "'in seq'"
    ALL "'all'" ALWAYS "'always'" AND "'and'" ATOMIC "'atomic'" BE "'be'" BY "'by'" CASES "'cases'"
    COMPOSE "'compose'" DCL "'dcl'" DEF "'def'" DEFINITIONS "'definitions'" DO "'do'" ELSE "'else'"
    ELSEIF "'elseif'" END "'end'" EQ "'eq'" ERROR "'error'" ERRS "'errs'" EXISTS "'exists'"
    EXISTS1 "'exists1'" EXIT "'exit'" EXPORTS "'exports'" EXT "'ext'" FOR "'for'" FORALL "'forall'"
    FROM "'from'" FUNCTIONS "'functions'" IF "'if'" IMPORTS "'imports'" IN "'in'" INIT "'init'"
    INMAP "'inmap'" INV "'inv'" INVERSE "'inverse'" IOTA "'iota'" IS "'is'" IS_TYPE "'is_'"
    LAMBDA "'lambda'" LET "'let'" MAP "'map'" MEASURE "'measure'" MODULE "'module'"
    MUNION "'munion'" NARROW "'narrow_'" NOT "'not'" OF "'of'" OPERATIONS "'operations'" OR "'or'"
    ORD "'ord'" OTHERS "'others'" POST "'post'" PRE "'pre'" PURE "'pure'" RD "'rd'"
    RENAMED "'renamed'" RETURN "'return'" SEQ "'seq'" SEQ1 "'seq1'" SET "'set'" SET1 "'set1'"
    SKIP "'skip'" SPECIFIED "'specified'" ST "'st'" STATE "'state'" STRUCT "'struct'" THEN "'then'"
    TIXE "'tixe'" TO "'to'" TRACES "'traces'" TRAP "'trap'" TYPES "'types'" UNDEFINED "'undefined'"
    UNION "'union'" VALUES "'values'" WHILE "'while'" WITH "'with'" WR "'wr'" YET "'yet'"
/* These are keywords only where no name can stand. */
%token PROTECTED "'protected'" PARAMETERS "'parameters'" INSTANTIATIONS "'instantiations'" AS "'as'"
%token ACTUAL "a type, a value or a function"
%token END_OF_INPUT 0 "the end of the input"

%type <Word> name declared_name type_variable
%type <TypeExpr *> type operation_type domain union_type product_type simple_type fields
%type <TypeExprs> types members factors
%type <TypeExprKind> collection mapping
%type <Field> tag
%type <Pattern *> pattern simple_pattern pattern_bind
%type <Patterns> patterns several_patterns optional_patterns maplet_patterns
%type <Binding> bind single_bind typed_pattern typed_patterns
%type <Bindings> binds typed_pattern_list
%type <bool> membership
%type <Expr *> expr literal

/* What is open-ended takes all that it can. The tokens of the next line meet that question where
 * VDMJ lets a separator be left out. */
%precedence OPEN_ENDED
%precedence error ELSE ELSEIF NAME QUALIFIED MAKE INTEGER LITERAL QUOTE OPEN_ROUND OPEN_SQUARE
    OPEN_CURLY
%right EQUIVALENT
%right IMPLIES
%left OR
%left AND
%precedence NOT
%right RELATION EQUALS LESS IN_SET
%left SUM PLUS MINUS UNION MUNION CARET
%left PRODUCT TIMES SLASH
%precedence INVERSE
%left DOMAIN
%left RANGE
%precedence PREFIX
%right COMBINATOR

%%

input
  : START_FILE file
  | START_EXPRESSION expr optional_semicolon    { p->expression = $expr; }
  | START_TYPE type                             { p->vdm->type = $type; }
  ;

optional_semicolon: %empty | SEMICOLON ;
optional_comma: %empty | COMMA ;

name: NAME %prec OPEN_ENDED | QUALIFIED ;
declared_name: NAME                             { $$ = vdm_declare(p, $NAME); } ;

/* Types */

type
  : union_type
  | domain arrow type[result]                   { $$ = vdm_function_type(p, @$, $domain, $result); }
  ;

arrow: ARROW | TOTAL_ARROW ;

operation_type: domain[from] OPERATION_ARROW domain[to] { $$ = vdm_function_type(p, @$, $from, $to); } ;

domain
  : union_type
  | OPEN_ROUND CLOSE_ROUND                      { $$ = vdm_type(p, TYPE_EXPR_VOID, @$, NULL, NULL); }
  ;

union_type: members                             { $$ = vdm_joined_type(p, TYPE_EXPR_UNION, @$, $members); } ;

members
  : product_type                                { $$ = (TypeExprs){0}; ADD($$, $product_type); }
  | members[front] BAR product_type             { $$ = $front; ADD($$, $product_type); }
  ;

product_type: factors                           { $$ = vdm_joined_type(p, TYPE_EXPR_PRODUCT, @$, $factors); } ;

factors
  : simple_type                                 { $$ = (TypeExprs){0}; ADD($$, $simple_type); }
  | factors[front] TIMES simple_type            { $$ = $front; ADD($$, $simple_type); }
  ;

simple_type
  : name                                        { $$ = vdm_named_type(p, TYPE_EXPR_NAME, vdm_use(p, $name)); }
  | BASIC_TYPE                                  { $$ = vdm_named_type(p, TYPE_EXPR_NAME, $BASIC_TYPE); }
  | type_variable                               { $$ = vdm_named_type(p, TYPE_EXPR_NAME, $type_variable); }
  | QUESTION                                    { $$ = vdm_named_type(p, TYPE_EXPR_NAME, scan_name(p, @$)); }
  | QUOTE                                       { $$ = vdm_named_type(p, TYPE_EXPR_QUOTE, $QUOTE); }
  | OPEN_ROUND type CLOSE_ROUND                 { $$ = $type; }
  | OPEN_SQUARE type CLOSE_SQUARE               { $$ = vdm_type(p, TYPE_EXPR_OPTIONAL, @$, $type, NULL); }
  | collection OF simple_type[element]          { $$ = vdm_type(p, $collection, @$, $element, NULL); }
  | mapping type TO simple_type[value]          { $$ = vdm_type(p, $mapping, @$, $type, $value); }
  | COMPOSE declared_name OF fields END         { $$ = vdm_record_type(p, @$, $declared_name, $fields); }
  ;

type_variable: AT NAME                          { $$ = vdm_joined_word(p, (Word){"", @AT}, "@", $NAME); } ;

collection
  : SET                                         { $$ = TYPE_EXPR_SET; }
  | SET1                                        { $$ = TYPE_EXPR_SET1; }
  | SEQ                                         { $$ = TYPE_EXPR_SEQ; }
  | SEQ1                                        { $$ = TYPE_EXPR_SEQ1; }
  ;

mapping
  : MAP                                         { $$ = TYPE_EXPR_MAP; }
  | INMAP                                       { $$ = TYPE_EXPR_INMAP; }
  ;

fields
  : %empty                                      { $$ = vdm_type(p, TYPE_EXPR_RECORD, @$, NULL, NULL); }
  | fields[front] tag type                      { $$ = $front; ADD($$->fields, $tag); ADD($$->arguments, $type); }
  | fields[front] type                          { $$ = $front; ADD($$->fields, (Field){.tag.span = @type}); ADD($$->arguments, $type); }
  ;

tag
  : NAME COLON                                  { $$ = (Field){vdm_note_name(p, $NAME), false}; }
  | NAME IGNORED                                { $$ = (Field){vdm_note_name(p, $NAME), true}; }
  ;

types
  : type                                        { $$ = (TypeExprs){0}; ADD($$, $type); }
  | types[front] COMMA type                     { $$ = $front; ADD($$, $type); }
  ;

/* Patterns */

pattern
  : simple_pattern
  | simple_pattern[left] CARET pattern[right]   { $$ = vdm_pattern_pair(p, PATTERN_CONCAT, @$, $left, $right); }
  | simple_pattern[left] UNION pattern[right]   { $$ = vdm_pattern_pair(p, PATTERN_UNION, @$, $left, $right); }
  | simple_pattern[left] MUNION pattern[right]  { $$ = vdm_pattern_pair(p, PATTERN_MUNION, @$, $left, $right); }
  ;

simple_pattern
  : declared_name                               { $$ = vdm_variable(p, $declared_name); }
  | MINUS                                       { $$ = vdm_variable(p, (Word){NULL, @$}); }
  | literal                                     { $$ = vdm_literal_pattern(p, $literal); }
  | OPEN_ROUND expr CLOSE_ROUND                 { $$ = vdm_literal_pattern(p, ast_parenthesized(@$, $expr)); }
  | OPEN_SQUARE optional_patterns CLOSE_SQUARE  { $$ = vdm_pattern(p, PATTERN_SEQ, @$, $optional_patterns); }
  | OPEN_CURLY optional_patterns CLOSE_CURLY    { $$ = vdm_pattern(p, PATTERN_SET, @$, $optional_patterns); }
  | OPEN_CURLY MAPLET CLOSE_CURLY               { $$ = vdm_pattern(p, PATTERN_MAP, @$, (Patterns){0}); }
  | OPEN_CURLY maplet_patterns CLOSE_CURLY      { $$ = vdm_pattern(p, PATTERN_MAP, @$, $maplet_patterns); }
  | MAKE OPEN_ROUND optional_patterns CLOSE_ROUND { $$ = vdm_make_pattern(p, @$, $MAKE, $optional_patterns); }
  ;

patterns
  : pattern                                     { $$ = (Patterns){0}; ADD($$, $pattern); }
  | several_patterns
  ;

several_patterns: patterns COMMA pattern        { $$ = $patterns; ADD($$, $pattern); } ;

optional_patterns
  : %empty                                      { $$ = (Patterns){0}; }
  | patterns
  ;

maplet_patterns
  : pattern[key] MAPLET pattern[value]          { $$ = (Patterns){0}; ADD($$, $key); ADD($$, $value); }
  | maplet_patterns[front] COMMA pattern[key] MAPLET pattern[value] { $$ = $front; ADD($$, $key); ADD($$, $value); }
  ;

/* Binds */

membership
  : IN_SET                                      { $$ = false; }
  | IN_SEQ                                      { $$ = true; }
  ;

typed_pattern: pattern COLON type               { $$ = vdm_binding(p, $pattern, $type, NULL); } ;

typed_patterns
  : typed_pattern
  | several_patterns COLON type                 { $$ = (Binding){.patterns = $several_patterns, .type = $type}; }
  ;

typed_pattern_list
  : typed_pattern                               { $$ = vdm_bindings(p, $typed_pattern); }
  | typed_pattern_list[front] COMMA typed_pattern { $$ = $front; ADD($$, $typed_pattern); }
  ;

single_bind
  : typed_pattern
  | pattern membership expr                     { $$ = vdm_binding(p, $pattern, NULL, $expr); $$.in_seq = $membership; }
  ;

bind
  : typed_patterns
  | patterns membership expr                    { $$ = (Binding){.patterns = $patterns, .value = $expr, .in_seq = $membership}; }
  ;

binds
  : bind                                        { $$ = vdm_bindings(p, $bind); }
  | binds[front] COMMA bind                     { $$ = $front; ADD($$, $bind); }
  ;

pattern_bind
  : pattern
  | single_bind                                 { $$ = vdm_bound_pattern(p, @$, $single_bind); }
  ;
