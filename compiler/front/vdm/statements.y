/* The statements and traces of VDM-SL. */

%type <Expr *> statement else_statement optional_value step assignment target selection call;
%type <Expr *> trace trace_choice trace_core;
%type <Exprs> statements parallel_statements assignments trace_steps trace_choices parallel_traces;
%type <Binding> declaration statement_alternative handler;
%type <Bindings> declarations declaration_list statement_alternatives all_statement_alternatives;
%type <Bindings> handlers;

statement
  : assignment
  | call %prec OPEN_ENDED
  | SKIP                                        { $$ = ast_leaf(p, EXPR_SKIP, @$); }
  | ERROR                                       { $$ = ast_leaf(p, EXPR_ERROR, @$); }
  | RETURN optional_value                       { $$ = ast_plain(p, EXPR_RETURN, @$, $optional_value, NULL, NULL); }
  | EXIT optional_value                         { $$ = ast_plain(p, EXPR_EXIT, @$, $optional_value, NULL, NULL); }
  | OPEN_ROUND declarations statements optional_semicolon CLOSE_ROUND
                                                { $$ = ast_node(p, EXPR_BLOCK, @$, $declarations, $statements); }
  | BARS OPEN_ROUND parallel_statements CLOSE_ROUND { $$ = vdm_block(p, @$, $parallel_statements); }
  | ATOMIC OPEN_ROUND assignments optional_semicolon CLOSE_ROUND
                                                { $$ = ast_node(p, EXPR_ATOMIC, @$, (Bindings){0}, $assignments); }
  | IF expr THEN statement[yes] else_statement  { $$ = ast_plain(p, EXPR_IF, @$, $expr, $yes, $else_statement); }
  | CASES expr COLON all_statement_alternatives[all] END { $$ = ast_bound(p, EXPR_CASES, @$, $all, $expr, NULL); }
  | LET local_definitions IN statement[body]    { $$ = ast_bound(p, EXPR_LET, @$, $local_definitions, $body, NULL); }
  | DEF def_definitions optional_semicolon IN statement[body]
                                                { $$ = ast_bound(p, EXPR_LET, @$, $def_definitions, $body, NULL); }
  | LET bind such_that IN statement[body]       { $$ = vdm_bound(p, EXPR_LET_BE, @$, $bind, $body, $such_that); }
  | WHILE expr DO statement[body]               { $$ = ast_plain(p, EXPR_WHILE, @$, $expr, $body, NULL); }
  | FOR ALL pattern IN_SET expr DO statement[body]
                                                { $$ = vdm_bound(p, EXPR_FOR_EACH, @$, vdm_binding(p, $pattern, NULL, $expr), $body, NULL); }
  | FOR pattern_bind IN expr DO statement[body]
      {
        Binding element = vdm_binding(p, $pattern_bind, NULL, $expr);
        element.in_seq = true;
        $$ = vdm_bound(p, EXPR_FOR_EACH, @$, element, $body, NULL);
      }
  | FOR declared_name EQUALS expr[first] TO expr[last] step DO statement[body]
      {
        Exprs parts = ast_parts(p, $body, $first, $last);
        if ($step != NULL)
            ADD(parts, $step);
        $$ = ast_node(p, EXPR_FOR_INDEX, @$, (Bindings){0}, parts);
        $$->word = $declared_name;
      }
  | ALWAYS statement[after] IN statement[body]  { $$ = ast_plain(p, EXPR_ALWAYS, @$, $body, $after, NULL); }
  | TRAP pattern_bind WITH statement[handler] IN statement[body]
                                                { $$ = vdm_bound(p, EXPR_TRAP, @$, vdm_binding(p, $pattern_bind, NULL, $handler), $body, NULL); }
  | TIXE OPEN_CURLY handlers CLOSE_CURLY IN statement[body] { $$ = ast_bound(p, EXPR_TIXE, @$, $handlers, $body, NULL); }
  | OPEN_SQUARE specification CLOSE_SQUARE      { $$ = vdm_specification(p, @$, $specification); }
  ;

optional_value
  : %empty %prec OPEN_ENDED                     { $$ = NULL; }
  | expr %prec OPEN_ENDED
  ;

else_statement
  : %empty %prec OPEN_ENDED                     { $$ = NULL; }
  | ELSE statement                              { $$ = $statement; }
  | ELSEIF expr THEN statement else_statement[no] { $$ = ast_plain(p, EXPR_IF, @$, $expr, $statement, $no); }
  ;

step
  : %empty                                      { $$ = NULL; }
  | BY expr                                     { $$ = $expr; }
  ;

assignment: target BECOMES expr %prec OPEN_ENDED { $$ = vdm_assignment(p, @$, $target, $expr); } ;

target
  : name                                        { $$ = ast_word(p, EXPR_NAME, @$, NULL, vdm_use(p, $name)); }
  | call
  | selection
  ;

selection
  : target DOT NAME                             { $$ = ast_word(p, EXPR_DOT, @$, $target, $NAME); }
  | call OPEN_ROUND expr CLOSE_ROUND            { $$ = ast_plain(p, EXPR_APPLY, @$, $call, $expr, NULL); }
  | selection[map] OPEN_ROUND expr CLOSE_ROUND  { $$ = ast_plain(p, EXPR_APPLY, @$, $map, $expr, NULL); }
  ;

call
  : name OPEN_ROUND optional_exprs CLOSE_ROUND  { $$ = ast_apply(p, @$, ast_word(p, EXPR_NAME, @name, NULL, vdm_use(p, $name)), $optional_exprs); }
  ;

assignments
  : assignment[a] SEMICOLON assignment[b]       { $$ = ast_parts(p, $a, $b, NULL); }
  | assignments[front] SEMICOLON assignment     { $$ = $front; ADD($$, $assignment); }
  ;

statements
  : statement                                   { $$ = ast_parts(p, $statement, NULL, NULL); }
  | statements[front] SEMICOLON statement       { $$ = $front; ADD($$, $statement); }
  ;

parallel_statements
  : statement                                   { $$ = ast_parts(p, $statement, NULL, NULL); }
  | parallel_statements[front] COMMA statement  { $$ = $front; ADD($$, $statement); }
  ;

declarations
  : %empty                                      { $$ = (Bindings){0}; }
  | declaration_list SEMICOLON                  { $$ = $declaration_list; }
  ;

declaration_list
  : declarations DCL declaration                { $$ = $declarations; ADD($$, $declaration); }
  | declaration_list[front] COMMA declaration   { $$ = $front; ADD($$, $declaration); }
  ;

declaration
  : typed_name
  | typed_name BECOMES expr                     { $$ = $typed_name; $$.value = $expr; }
  ;

all_statement_alternatives
  : statement_alternatives
  | statement_alternatives COMMA OTHERS ARROW statement { $$ = $statement_alternatives; ADD($$, (Binding){.value = $statement}); }
  ;

statement_alternatives
  : statement_alternative                       { $$ = vdm_bindings(p, $statement_alternative); }
  | statement_alternatives[front] COMMA statement_alternative { $$ = $front; ADD($$, $statement_alternative); }
  ;

statement_alternative: patterns ARROW statement { $$ = (Binding){.patterns = $patterns, .value = $statement}; } ;

handlers
  : %empty                                      { $$ = (Bindings){0}; }
  | handlers[front] handler optional_comma      { $$ = $front; ADD($$, $handler); }
  ;

handler: pattern_bind MAPLET statement          { $$ = vdm_binding(p, $pattern_bind, NULL, $statement); } ;

/* Traces. Only the calls that they make are kept. */

trace_steps
  : trace_choice                                { $$ = ast_parts(p, $trace_choice, NULL, NULL); }
  | trace_steps[front] SEMICOLON trace_choice   { $$ = $front; ADD($$, $trace_choice); }
  ;

trace_choice: trace_choices                     { $$ = $1.count == 1 ? $1.items[0] : vdm_block(p, @$, $1); } ;

trace_choices
  : trace                                       { $$ = ast_parts(p, $trace, NULL, NULL); }
  | trace_choices[front] BAR trace              { $$ = $front; ADD($$, $trace); }
  ;

trace
  : trace_core repeats                          { $$ = $trace_core; }
  | LET local_definitions IN trace[body]        { $$ = ast_bound(p, EXPR_LET, @$, $local_definitions, $body, NULL); }
  | LET bind such_that IN trace[body]           { $$ = vdm_bound(p, EXPR_LET_BE, @$, $bind, $body, $such_that); }
  ;

trace_core
  : call
  | OPEN_ROUND trace_steps optional_semicolon CLOSE_ROUND { $$ = vdm_block(p, @$, $trace_steps); }
  | BARS OPEN_ROUND parallel_traces CLOSE_ROUND { $$ = vdm_block(p, @$, $parallel_traces); }
  ;

parallel_traces
  : trace[a] COMMA trace[b]                     { $$ = ast_parts(p, $a, $b, NULL); }
  | parallel_traces[front] COMMA trace          { $$ = $front; ADD($$, $trace); }
  ;

repeats
  : %empty
  | TIMES
  | PLUS
  | QUESTION
  | OPEN_CURLY INTEGER CLOSE_CURLY
  | OPEN_CURLY INTEGER[least] COMMA INTEGER[most] CLOSE_CURLY
      {
        if ($least->magnitude > $most->magnitude)
            vdm_reject(p, @$, "the least number of repetitions comes first");
      }
  ;
