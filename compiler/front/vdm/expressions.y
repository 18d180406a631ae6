/* The expressions of VDM-SL. */

%type <Expr *> primary braces otherwise guard such_that;
%type <Exprs> exprs optional_exprs maplets;
%type <Binding> local_definition value_definition def_definition modification alternative;
%type <Bindings> local_definitions def_definitions modifications alternatives all_alternatives;
%type <Definition *> local_function;

expr
  : primary %prec OPEN_ENDED
  | expr[a] EQUIVALENT expr[b]                  { $$ = ast_operator(p, OP_EQUIVALENT, @$, $a, $b); }
  | expr[a] IMPLIES expr[b]                     { $$ = ast_operator(p, OP_IMPLIES, @$, $a, $b); }
  | expr[a] OR expr[b]                          { $$ = ast_operator(p, OP_OR, @$, $a, $b); }
  | expr[a] AND expr[b]                         { $$ = ast_operator(p, OP_AND, @$, $a, $b); }
  | NOT expr[a]                                 { $$ = ast_operator(p, OP_NOT, @$, $a, NULL); }
  | expr[a] RELATION expr[b]                    { $$ = ast_operator(p, $RELATION, @$, $a, $b); }
  | expr[a] EQUALS expr[b]                      { $$ = ast_operator(p, OP_EQ, @$, $a, $b); }
  | expr[a] LESS expr[b]                        { $$ = ast_operator(p, OP_LT, @$, $a, $b); }
  | expr[a] IN_SET expr[b]                      { $$ = ast_operator(p, OP_IN, @$, $a, $b); }
  | expr[a] SUM expr[b]                         { $$ = ast_operator(p, $SUM, @$, $a, $b); }
  | expr[a] PLUS expr[b]                        { $$ = ast_operator(p, OP_ADD, @$, $a, $b); }
  | expr[a] MINUS expr[b]                       { $$ = ast_operator(p, OP_SUBTRACT, @$, $a, $b); }
  | expr[a] UNION expr[b]                       { $$ = ast_operator(p, OP_UNION, @$, $a, $b); }
  | expr[a] MUNION expr[b]                      { $$ = ast_operator(p, OP_MUNION, @$, $a, $b); }
  | expr[a] CARET expr[b]                       { $$ = ast_operator(p, OP_CONCAT, @$, $a, $b); }
  | expr[a] PRODUCT expr[b]                     { $$ = ast_operator(p, $PRODUCT, @$, $a, $b); }
  | expr[a] TIMES expr[b]                       { $$ = ast_operator(p, OP_MULTIPLY, @$, $a, $b); }
  | expr[a] SLASH expr[b]                       { $$ = ast_operator(p, OP_DIVIDE, @$, $a, $b); }
  | INVERSE expr[a]                             { $$ = ast_operator(p, OP_INVERSE, @$, $a, NULL); }
  | expr[a] DOMAIN expr[b]                      { $$ = ast_operator(p, $DOMAIN, @$, $a, $b); }
  | expr[a] RANGE expr[b]                       { $$ = ast_operator(p, $RANGE, @$, $a, $b); }
  | PREFIX expr[a]                              { $$ = ast_operator(p, $PREFIX, @$, $a, NULL); }
  | PLUS expr[a] %prec PREFIX                   { $$ = ast_operator(p, OP_PLUS, @$, $a, NULL); }
  | MINUS expr[a] %prec PREFIX                  { $$ = ast_operator(p, OP_NEGATE, @$, $a, NULL); }
  | expr[a] COMBINATOR expr[b]                  { $$ = ast_operator(p, $COMBINATOR, @$, $a, $b); }
  | IF expr[test] THEN expr[yes] otherwise      { $$ = ast_plain(p, EXPR_IF, @$, $test, $yes, $otherwise); }
  | LET local_definitions IN expr[body] %prec OPEN_ENDED
                                                { $$ = ast_bound(p, EXPR_LET, @$, $local_definitions, $body, NULL); }
  | DEF def_definitions optional_semicolon IN expr[body] %prec OPEN_ENDED
                                                { $$ = ast_bound(p, EXPR_LET, @$, $def_definitions, $body, NULL); }
  | LET bind such_that IN expr[body] %prec OPEN_ENDED
                                                { $$ = vdm_bound(p, EXPR_LET_BE, @$, $bind, $body, $such_that); }
  | FORALL binds AMPERSAND expr[body] %prec OPEN_ENDED
                                                { $$ = ast_bound(p, EXPR_FORALL, @$, $binds, $body, NULL); }
  | EXISTS binds AMPERSAND expr[body] %prec OPEN_ENDED
                                                { $$ = ast_bound(p, EXPR_EXISTS, @$, $binds, $body, NULL); }
  | EXISTS1 single_bind AMPERSAND expr[body] %prec OPEN_ENDED
                                                { $$ = vdm_bound(p, EXPR_EXISTS_ONE, @$, $single_bind, $body, NULL); }
  | IOTA single_bind AMPERSAND expr[body] %prec OPEN_ENDED
                                                { $$ = vdm_bound(p, EXPR_IOTA, @$, $single_bind, $body, NULL); }
  | LAMBDA typed_pattern_list AMPERSAND expr[body] %prec OPEN_ENDED
                                                { $$ = ast_bound(p, EXPR_LAMBDA, @$, $typed_pattern_list, $body, NULL); }
  ;

otherwise
  : ELSE expr %prec OPEN_ENDED                  { $$ = $expr; }
  | ELSEIF expr[test] THEN expr[yes] otherwise[no] { $$ = ast_plain(p, EXPR_IF, @$, $test, $yes, $no); }
  ;

primary
  : literal
  | name                                        { $$ = ast_word(p, EXPR_NAME, @$, NULL, vdm_use(p, $name)); }
  | OLD                                         { $$ = ast_word(p, EXPR_NAME, @$, NULL, $OLD); }
  | UNDEFINED                                   { $$ = ast_leaf(p, EXPR_UNDEF, @$); }
  | OPEN_ROUND expr CLOSE_ROUND                 { $$ = ast_parenthesized(@$, $expr); }
  | braces
  | OPEN_SQUARE optional_exprs CLOSE_SQUARE     { $$ = ast_operation(p, OP_SEQ, @$, $optional_exprs); }
  | OPEN_SQUARE expr BAR single_bind guard CLOSE_SQUARE
                                                { $$ = ast_comprehension(p, OP_SEQ, @$, vdm_bindings(p, $single_bind), $expr, $guard); }
  | CASES expr COLON all_alternatives END       { $$ = ast_bound(p, EXPR_CASES, @$, $all_alternatives, $expr, NULL); }
  | MAKE OPEN_ROUND optional_exprs CLOSE_ROUND  { $$ = vdm_make(p, @$, $MAKE, $optional_exprs); }
  | MU OPEN_ROUND expr COMMA modifications CLOSE_ROUND { $$ = ast_bound(p, EXPR_MU, @$, $modifications, $expr, NULL); }
  | IS_TYPE OPEN_ROUND expr COMMA type CLOSE_ROUND { $$ = vdm_judgement(p, EXPR_IS, @$, $expr, $type); }
  | NARROW OPEN_ROUND expr COMMA type CLOSE_ROUND { $$ = vdm_judgement(p, EXPR_NARROW, @$, $expr, $type); }
  | primary[f] OPEN_ROUND optional_exprs CLOSE_ROUND { $$ = vdm_apply(p, @$, $f, $optional_exprs); }
  | primary[s] OPEN_ROUND exprs COMMA DOTS COMMA expr CLOSE_ROUND
                                                { $$ = vdm_range(p, @$, $s, $exprs, $expr); }
  | primary[f] OPEN_SQUARE types CLOSE_SQUARE   { $$ = vdm_with_types(p, EXPR_INSTANCE, @$, $f, $types); }
  | primary[record] DOT NAME                    { $$ = ast_word(p, EXPR_DOT, @$, $record, $NAME); }
  | primary[tuple] DOT HASH INTEGER             { $$ = ast_plain(p, EXPR_SELECT, @$, $tuple, NULL, NULL); $$->magnitude = $INTEGER->magnitude; }
  ;

literal
  : INTEGER
  | LITERAL
  | QUOTE                                       { $$ = ast_word(p, EXPR_QUOTE, @$, NULL, $QUOTE); }
  ;

braces
  : OPEN_CURLY optional_exprs CLOSE_CURLY       { $$ = ast_operation(p, OP_SET, @$, $optional_exprs); }
  | OPEN_CURLY exprs COMMA DOTS COMMA expr CLOSE_CURLY { $$ = vdm_range(p, @$, NULL, $exprs, $expr); }
  | OPEN_CURLY expr BAR binds guard CLOSE_CURLY { $$ = ast_comprehension(p, OP_SET, @$, $binds, $expr, $guard); }
  | OPEN_CURLY MAPLET CLOSE_CURLY               { $$ = ast_operator(p, OP_MAP, @$, NULL, NULL); }
  | OPEN_CURLY maplets CLOSE_CURLY              { $$ = ast_operation(p, OP_MAP, @$, $maplets); }
  | OPEN_CURLY expr[key] MAPLET expr[value] BAR binds guard CLOSE_CURLY
      {
        Expr *maplet = ast_operator(p, OP_MAP, span_join(@key, @value), $key, $value);
        $$ = ast_comprehension(p, OP_MAP, @$, $binds, maplet, $guard);
      }
  ;

exprs
  : expr                                        { $$ = ast_parts(p, $expr, NULL, NULL); }
  | exprs[front] COMMA expr                     { $$ = $front; ADD($$, $expr); }
  ;

optional_exprs
  : %empty                                      { $$ = (Exprs){0}; }
  | exprs
  ;

maplets
  : expr[key] MAPLET expr[value]                { $$ = ast_parts(p, $key, $value, NULL); }
  | maplets[front] COMMA expr[key] MAPLET expr[value] { $$ = $front; ADD($$, $key); ADD($$, $value); }
  ;

guard
  : %empty                                      { $$ = NULL; }
  | AMPERSAND expr                              { $$ = $expr; }
  ;

such_that
  : %empty                                      { $$ = NULL; }
  | BE ST expr                                  { $$ = $expr; }
  ;

modifications
  : modification                                { $$ = vdm_bindings(p, $modification); }
  | modifications[front] COMMA modification     { $$ = $front; ADD($$, $modification); }
  ;

modification: NAME MAPLET expr                  { $$ = (Binding){ast_words(p, $NAME), .value = $expr}; } ;

all_alternatives
  : alternatives
  | alternatives COMMA OTHERS ARROW expr        { $$ = $alternatives; ADD($$, (Binding){.value = $expr}); }
  ;

alternatives
  : alternative                                 { $$ = vdm_bindings(p, $alternative); }
  | alternatives[front] COMMA alternative       { $$ = $front; ADD($$, $alternative); }
  ;

alternative: patterns ARROW expr                { $$ = (Binding){.patterns = $patterns, .value = $expr}; } ;

/* Local definitions */

local_definitions
  : local_definition                            { $$ = vdm_bindings(p, $local_definition); }
  | local_definitions[front] COMMA local_definition { $$ = $front; ADD($$, $local_definition); }
  ;

local_definition
  : value_definition
  | local_function                              { $$ = (Binding){.function = $local_function}; $$.function->span = @$; }
  ;

/* `f: T` may start a value, a function or a bind, so the name is first read as a pattern. */
local_function
  : typed_pattern equation                      { $$ = vdm_local_function(p, $typed_pattern, $equation); }
  | generic_or_implicit_function
  ;

value_definition
  : pattern EQUALS expr %prec OPEN_ENDED        { $$ = vdm_binding(p, $pattern, NULL, $expr); }
  | typed_pattern EQUALS expr %prec OPEN_ENDED  { $$ = $typed_pattern; $$.value = $expr; }
  ;

def_definitions
  : def_definition                              { $$ = vdm_bindings(p, $def_definition); }
  | def_definitions[front] optional_semicolon def_definition { $$ = $front; ADD($$, $def_definition); }
  ;

def_definition
  : value_definition
  | pattern membership expr %prec OPEN_ENDED    { $$ = vdm_member_definition(p, $pattern, $membership, $expr); }
  ;
