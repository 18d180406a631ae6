/* The units of typed ASMs. doc/typed-asm.md describes the language. */

%code {
/* `(a)` parses as a type in parentheses. */
static Unit *alias_or_single_literal(Parser *p, TypeExpr *type) {
    if (type->kind == TYPE_EXPR_NAME && type->arguments.count == 0 &&
        type->span.start != type->name.span.start)
        return UNIT(UNIT_ENUMERATION, .literals = ast_words(p, type->name));
    return UNIT(UNIT_ALIAS, .type = type);
}
};

%type <Unit *> type_body machine_body;
%type <Item *> item declaration signature clause;
%type <Items> items item_list signatures axioms clauses;
%type <ItemKind> declarer;
%type <Profile> profile;
%type <WordPairs> renamings exports qualified_names;
%type <Component> component;
%type <Components> components;
%type <Words> literals parameters;
%type <Bindings> fields variables;
%type <Expr *> start;
%type <Exprs> left_arguments;

unit
  : TYPE NAME EQ type_body                      { $$ = $type_body; $$->name = $NAME; }
  | CONST NAME EQ expr                          { $$ = UNIT(UNIT_CONST, $NAME, .value = $expr); }
  | CONST NAME COLON type EQ expr               { $$ = UNIT(UNIT_CONST, $NAME, .type = $type, .value = $expr); }
  | IMPORT names                                { $$ = UNIT(UNIT_IMPORT, .literals = $names); }
  | TASM NAME parameters EQ machine_body        { $$ = $machine_body; $$->name = $NAME; $$->parameters = $parameters; }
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
  | NAME OPEN_ROUND renamings CLOSE_ROUND       { $$ = (Component){$NAME, .renamings = $renamings}; }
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
  : file_declarer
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
