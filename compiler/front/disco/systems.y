
/* DisCo's systems and creations. doc/disco.md describes the language. */

%code {
static void finish_unit(Parser *p, DiscoItem *item) {
    item->has_infinity = p->has_infinity;
    ADD(*p->units, NEW(p->arena, Unit, item->kind == DISCO_CREATION ? UNIT_CREATION : UNIT_SYSTEM,
                       item->name, .disco = item, .span = item->span));
}

static void close_named(Parser *p, Word opened, Words closed) {
    disco_check_end(p, ast_words(p, opened), closed);
}

static DiscoItems listed(Parser *p, DiscoKind kind, Words names) {
    DiscoItems items = {0};
    EACH (i, names)
        ADD(items, ITEM(DISCO_LISTED, names.items[i].span, names.items[i], .listed_as = kind));
    return items;
}

static Formals formals_of(Parser *p, Words names) {
    Formals formals = {0};
    EACH (i, names)
        ADD(formals.list, ((Formal){.word = names.items[i]}));
    return formals;
}
};

%type <DiscoKind> system_kind derivation;
%type <DiscoItem *> unit imported renaming stuff combination listed_action definition extension
    component state_item variables statement conditional derived_guard;
%type <DiscoItems> import_part import_list import_statements renamings stuffs listed_actions
    definitions export_members components state_items statements derived_body otherwise;
%type <Formals> formal_names typed_formals formals formal_list parameters new_parameters new_roles;
%type <Formal> formal_name;
%type <Words> closing base;
%type <Expr *> initial function_body alternative alternatives assignment transition;
%type <Exprs> assignments transitions;

input: START_UNIT unit                          { finish_unit(p, $unit); YYACCEPT; } ;

unit
  : system_kind NAME import_part IS definitions closing
      {
        close_named(p, $NAME, $closing);
        $$ = ITEM($system_kind, @$, $NAME, .items = disco_items(p, $import_part, $definitions));
      }
  | CREATION NAME parameters OF NAME[system] IS statements closing
      {
        close_named(p, $2, $closing);
        $$ = ITEM(DISCO_CREATION, @$, $2, ast_words(p, $system), $parameters, .items = $statements);
      }
  ;

system_kind
  : SYSTEM                                      { $$ = DISCO_SYSTEM; }
  | MODULE                                      { $$ = DISCO_MODULE; }
  ;

closing
  : END SEMICOLON                               { $$ = (Words){0}; }
  | END name SEMICOLON                          { $$ = $name; }
  ;

/* Formals */

formal_name
  : NAME                                        { $$ = (Formal){.word = $NAME}; }
  | STAR NAME                                   { $$ = (Formal){$NAME, .is_starred = true}; }
  ;

formal_names
  : formal_name                                 { $$ = (Formals){0}; ADD($$.list, $formal_name); }
  | formal_names[front] COMMA formal_name       { $$ = $front; ADD($$.list, $formal_name); }
  ;

initial
  : %empty                                      { $$ = NULL; }
  | BECOMES expr                                { $$ = $expr; }
  ;

typed_formals
  : formal_names COLON type initial             { $$ = disco_typed($formal_names, $type, $initial); }
  | typed_formals[front] COMMA NAME EQUALS path
      {
        $$ = $front;
        ADD($$.conditions, ast_operator(p, OP_EQ, span_join(@NAME, @path), ast_word(p, EXPR_NAME, @NAME, NULL, $NAME), $path));
      }
  ;

formals: formal_names | typed_formals ;

formal_list
  : formals
  | formal_list[front] SEMICOLON formals        { $$ = disco_joined(p, $front, $formals); }
  ;

parameters
  : %empty                                      { $$ = (Formals){0}; }
  | OPEN_ROUND CLOSE_ROUND                      { $$ = (Formals){0}; }
  | OPEN_ROUND formal_list CLOSE_ROUND          { $$ = $formal_list; }
  ;

new_parameters
  : %empty                                      { $$ = (Formals){0}; }
  | OPEN_ROUND ELLIPSIS formal_list CLOSE_ROUND { $$ = $formal_list; }
  ;

/* Imports */

import_part
  : %empty                                      { $$ = (DiscoItems){0}; }
  | IMPORT import_list optional_semicolon import_statements { $$ = disco_items(p, $import_list, $import_statements); }
  ;

import_list
  : imported                                    { $$ = (DiscoItems){0}; ADD($$, $imported); }
  | import_list[front] COMMA imported           { $$ = $front; ADD($$, $imported); }
  ;

imported
  : NAME                                        { $$ = ITEM(DISCO_IMPORT, @$, .name = $NAME); }
  | NAME OPEN_ROUND names CLOSE_ROUND           { $$ = ITEM(DISCO_IMPORT, @$, $NAME, .path = $names); }
  ;

import_statements
  : %empty                                      { $$ = (DiscoItems){0}; }
  | import_statements[front] RENAME renamings SEMICOLON { $$ = disco_items(p, $front, $renamings); }
  | import_statements[front] combination        { $$ = $front; ADD($$, $combination); }
  | import_statements[front] USE stuffs RENAME renamings SEMICOLON
      {
        $$ = $front;
        ADD($$, ITEM(DISCO_USE, span_join(@USE, @stuffs), .items = disco_items(p, $stuffs, $renamings)));
      }
  | import_statements[front] USE stuffs SEMICOLON
      {
        $$ = $front;
        ADD($$, ITEM(DISCO_USE, span_join(@USE, @stuffs), .items = $stuffs));
      }
  ;

renamings
  : renaming                                    { $$ = (DiscoItems){0}; ADD($$, $renaming); }
  | renamings[front] COMMA renaming             { $$ = $front; ADD($$, $renaming); }
  ;

renaming: name AS NAME                          { $$ = ITEM(DISCO_RENAME, @$, $NAME, .path = $name); } ;

stuffs
  : stuff                                       { $$ = (DiscoItems){0}; ADD($$, $stuff); }
  | stuffs[front] COMMA stuff                   { $$ = $front; ADD($$, $stuff); }
  ;

stuff: name OPEN_ROUND formal_list CLOSE_ROUND  { $$ = ITEM(DISCO_STUFF, @$, LAST($name), $name, .formals = $formal_list); } ;

combination: COMBINED NAME OF listed_actions SEMICOLON { $$ = ITEM(DISCO_COMBINED, @$, $NAME, .items = $listed_actions); } ;

listed_actions
  : listed_action                               { $$ = (DiscoItems){0}; ADD($$, $listed_action); }
  | listed_actions[front] COMMA listed_action   { $$ = $front; ADD($$, $listed_action); }
  ;

listed_action: name                             { $$ = ITEM(DISCO_LISTED, @$, LAST($name), .path = $name); } ;

/* The body of a system */

definitions
  : %empty                                      { $$ = (DiscoItems){0}; }
  | definitions[front] definition               { $$ = $front; ADD($$, $definition); }
  ;

definition
  : EXPORT NAME IS export_members closing       { close_named(p, $NAME, $closing); $$ = ITEM(DISCO_EXPORT, @$, $NAME, .items = $export_members); }
  | CLASS NAME parameters IS components closing { close_named(p, $NAME, $closing); $$ = ITEM(DISCO_CLASS, @$, $NAME, .formals = $parameters, .items = $components); }
  | extension
  | FUNCTION NAME parameters RETURN type IS function_body optional_semicolon closing
      {
        close_named(p, $NAME, $closing);
        $$ = ITEM(DISCO_FUNCTION, @$, $NAME, .formals = $parameters, .type = $type, .expr = $function_body);
      }
  | ASSERT NAME IS expr SEMICOLON               { $$ = ITEM(DISCO_ASSERT, @$, $NAME, .expr = $expr); }
  | INITIALLY NAME IS expr SEMICOLON            { $$ = ITEM(DISCO_INITIALLY, @$, $NAME, .expr = $expr); }
  | ACTION NAME parameters BY formal_list IS WHEN expr DO statements closing
      {
        close_named(p, $NAME, $closing);
        $$ = ITEM(DISCO_ACTION, @$, $NAME, .formals = $parameters, .roles = $formal_list, .expr = $expr, .items = $statements);
      }
  | derivation NAME new_parameters base new_roles IS WHEN derived_guard DO derived_body closing
      {
        close_named(p, $NAME, $closing);
        $$ = ITEM($derivation, @$, $NAME, $base, $new_parameters, $new_roles, .expr = $derived_guard->expr,
                  .items = $derived_body, .keeps_guard = $derived_guard->keeps_guard);
      }
  ;

export_members
  : %empty                                      { $$ = (DiscoItems){0}; }
  | export_members[front] STUFF names SEMICOLON { $$ = disco_items(p, $front, listed(p, DISCO_STUFF, $names)); }
  | export_members[front] CLASS names SEMICOLON { $$ = disco_items(p, $front, listed(p, DISCO_CLASS, $names)); }
  | export_members[front] ACTION names SEMICOLON { $$ = disco_items(p, $front, listed(p, DISCO_ACTION, $names)); }
  ;

function_body
  : alternative
  | CLOSURE alternative                         { $$ = ast_plain(p, EXPR_CLOSURE, @$, $alternative, NULL, NULL); }
  ;

alternative
  : expr
  | IF alternatives END IF                      { $$ = $alternatives; $$->span = @$; }
  ;

alternatives
  : expr THEN alternative[a] optional_semicolon ELSE alternative[b] optional_semicolon { $$ = ast_plain(p, EXPR_IF, @$, $expr, $a, $b); }
  | expr THEN alternative[a] optional_semicolon ELSIF alternatives[b] { $$ = ast_plain(p, EXPR_IF, @$, $expr, $a, $b); }
  ;

derivation
  : REFINED                                     { $$ = DISCO_REFINED; }
  | SPECIALIZED                                 { $$ = DISCO_SPECIALIZED; }
  ;

base
  : %empty                                      { $$ = (Words){0}; }
  | OF NAME                                     { $$ = ast_words(p, $NAME); }
  ;

new_roles
  : %empty                                      { $$ = (Formals){0}; }
  | BY ELLIPSIS                                 { $$ = (Formals){0}; }
  | BY ELLIPSIS formal_list                     { $$ = $formal_list; }
  ;

derived_guard
  : %empty                                      { $$ = ITEM(.expr = NULL); }
  | expr                                        { $$ = ITEM(.expr = $expr); }
  | ELLIPSIS                                    { $$ = ITEM(.keeps_guard = true); }
  | ELLIPSIS expr                               { $$ = ITEM(.expr = $expr, .keeps_guard = true); }
  | ELLIPSIS AMPERSAND expr                     { $$ = ITEM(.expr = $expr, .keeps_guard = true); }
  | ELLIPSIS AND expr                           { $$ = ITEM(.expr = $expr, .keeps_guard = true); }
  ;

derived_body
  : statements
  | derived_body[front] ELLIPSIS optional_semicolon statements
      {
        $$ = $front;
        ADD($$, ITEM(DISCO_ELLIPSIS, .span = @ELLIPSIS));
        $$ = disco_items(p, $$, $statements);
      }
  ;

/* Classes */

extension
  : EXTEND name new_parameters BY components closing
      {
        disco_check_end(p, $name, $closing);
        $$ = ITEM(DISCO_EXTENSION, @$, LAST($name), $name, $new_parameters, .items = $components);
      }
  ;

components
  : %empty                                      { $$ = (DiscoItems){0}; }
  | components[front] component                 { $$ = $front; ADD($$, $component); }
  ;

component
  : STATE state_items SEMICOLON                 { $$ = ITEM(DISCO_STATES, @$, .items = $state_items); }
  | variables
  | extension
  | INHERIT NAME optional_actuals SEMICOLON     { $$ = ITEM(DISCO_INHERIT, @$, $NAME, ast_words(p, $NAME), .exprs = $optional_actuals); }
  | INHERIT NAME[class] optional_actuals AS NAME[part] SEMICOLON { $$ = ITEM(DISCO_INHERIT, @$, $part, ast_words(p, $class), .exprs = $optional_actuals); }
  | ASSERT expr SEMICOLON                       { $$ = ITEM(DISCO_ASSERT, @$, .expr = $expr); }
  | INITIALLY expr SEMICOLON                    { $$ = ITEM(DISCO_INITIALLY, @$, .expr = $expr); }
  ;

variables: names COLON type initial SEMICOLON   { $$ = ITEM(DISCO_VARIABLES, @$, .formals = disco_typed(formals_of(p, $names), $type, $initial)); } ;

state_items
  : state_item                                  { $$ = (DiscoItems){0}; ADD($$, $state_item); }
  | state_items[front] COMMA state_item         { $$ = $front; ADD($$, $state_item); }
  ;

state_item
  : formal_name parameters                      { $$ = ITEM(DISCO_STATE, @$, $formal_name.word, .formals = $parameters, .is_default = $formal_name.is_starred); }
  | HIDE formal_name parameters                 { $$ = ITEM(DISCO_STATE, @$, $formal_name.word, .formals = $parameters, .is_default = $formal_name.is_starred, .is_hidden = true); }
  ;

/* Statements. Which of them may stand where is for the checker to say. */

statements
  : %empty                                      { $$ = (DiscoItems){0}; }
  | statements[front] statement                 { $$ = $front; ADD($$, $statement); }
  ;

statement
  : assignments SEMICOLON                       { $$ = ITEM(DISCO_ASSIGN, @assignments, .exprs = $assignments); }
  | transitions SEMICOLON                       { $$ = ITEM(DISCO_TRANSITION, @transitions, .exprs = $transitions); }
  | IF conditional END IF SEMICOLON             { $$ = $conditional; $$->span = @1; }
  | ASSERT expr SEMICOLON                       { $$ = ITEM(DISCO_ASSERT, @$, .expr = $expr); }
  | variables
  | NEW new_object SEMICOLON                    { $$ = ITEM(DISCO_NEW, @$, .expr = $new_object); }
  | NEW OPEN_ROUND expr CLOSE_ROUND new_object SEMICOLON { $$ = ITEM(DISCO_NEW, @$, .expr = $new_object, .exprs = ast_parts(p, $expr, NULL, NULL)); }
  | FOR NAME IN basic[low] DOTS basic[high] LOOP statements END LOOP SEMICOLON
                                                { $$ = ITEM(DISCO_FOR, @FOR, $NAME, .exprs = ast_parts(p, $low, $high, NULL), .items = $statements); }
  | PROCEDURE NAME parameters IS statements closing
      {
        close_named(p, $NAME, $closing);
        $$ = ITEM(DISCO_PROCEDURE, @NAME, $NAME, .formals = $parameters, .items = $statements);
      }
  | path SEMICOLON                              { $$ = ITEM(DISCO_CALL, @path, .expr = $path); }
  ;

conditional: expr THEN statements otherwise     { $$ = ITEM(DISCO_IF, @expr, .expr = $expr, .items = $statements, .otherwise = $otherwise); } ;

otherwise
  : %empty                                      { $$ = (DiscoItems){0}; }
  | ELSE statements                             { $$ = $statements; }
  | ELSIF conditional                           { $$ = (DiscoItems){0}; ADD($$, $conditional); }
  ;

assignments
  : assignment                                  { $$ = ast_parts(p, $assignment, NULL, NULL); }
  | assignments[front] BARS assignment          { $$ = $front; ADD($$, $assignment); }
  ;

assignment: path BECOMES expr                   { $$ = ast_plain(p, EXPR_UPDATE, @$, $path, $expr, NULL); } ;

transitions
  : transition                                  { $$ = ast_parts(p, $transition, NULL, NULL); }
  | transitions[front] BARS transition          { $$ = $front; ADD($$, $transition); }
  ;

transition: ARROW path                          { $$ = $path; } ;
