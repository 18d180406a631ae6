/* Classes, and the declarations that stand outside any machine. doc/classes.md describes them. */

%code {
static Item *method_clause(Parser *p, ItemKind kind, Span span, Word receiver, Word name,
                           Exprs arguments, Expr *body) {
    Exprs all = ast_parts(p, ast_word(p, EXPR_NAME, receiver.span, NULL, receiver), NULL, NULL);
    EACH (i, arguments)
        ADD(all, arguments.items[i]);
    return ast_clause(p, kind, span, name, all, body);
}
};

%token CLASS "'class'" TICK "\"'\"" CONTENTS "'^'";
%token <Expr *> SERIAL "an object's number";
%token <ItemKind> MEMBER_KIND "'attribute'";

%type <Unit *> class_body;
%type <Item *> member keyed_member method_clause first_file_item file_item;
%type <Items> signature_of_class members equations_of_class method_clauses;
%type <ItemKind> file_declarer;

unit
  : CLASS NAME parameters EQ class_body         { $$ = $class_body; $$->name = $NAME; $$->parameters = $parameters; }
  ;

class_body
  : type                                        { $$ = UNIT(UNIT_ALIAS, .type = $type); }
  | SPEC signature_of_class                     { $$ = UNIT(UNIT_CLASS, .items = $signature_of_class); }
  | SPEC signature_of_class OPEN_CURLY variables equations_of_class CLOSE_CURLY
      {
        $$ = UNIT(UNIT_CLASS, .bindings = $variables, .items = $signature_of_class);
        EACH (i, $equations_of_class)
            ADD($$->items, $equations_of_class.items[i]);
      }
  ;

signature_of_class
  : OPEN_SQUARE CLOSE_SQUARE                    { $$ = (Items){0}; }
  | OPEN_SQUARE members optional_semicolon CLOSE_SQUARE { $$ = $members; }
  ;

members
  : member                                      { $$ = (Items){0}; ADD($$, $member); }
  | members[front] SEMICOLON member             { $$ = $front; ADD($$, $member); }
  | members[front] keyed_member                 { $$ = $front; ADD($$, $keyed_member); }
  ;

member
  : declaration
  | keyed_member
  | error                                       { $$ = NULL; p->damaged = true; }
  ;

keyed_member: MEMBER_KIND declaration           { $$ = $declaration; $$->kind = $MEMBER_KIND; } ;

equations_of_class
  : %empty                                      { $$ = (Items){0}; }
  | method_clauses optional_semicolon           { $$ = $method_clauses; }
  ;

method_clauses
  : method_clause                               { $$ = (Items){0}; ADD($$, $method_clause); }
  | method_clauses[front] SEMICOLON method_clause { $$ = $front; ADD($$, $method_clause); }
  | method_clauses[front] error                 { $$ = $front; p->damaged = true; }
  | error                                       { $$ = (Items){0}; p->damaged = true; }
  ;

method_clause
  : DOM NAME[object] DOT NAME[name] left_arguments COLON expr { $$ = method_clause(p, ITEM_DOM, @$, $object, $name, $left_arguments, $expr); }
  | NAME[object] DOT NAME[name] left_arguments DEFINES expr { $$ = method_clause(p, ITEM_EQUATION, @$, $object, $name, $left_arguments, $expr); }
  ;

primary
  : primary[a] TICK NAME                        { $$ = ast_word(p, EXPR_METHOD, @$, $a, $NAME); }
  | primary[a] CONTENTS                         { $$ = ast_plain(p, EXPR_CONTENTS, @$, $a, NULL, NULL); }
  | primary[a] SERIAL                           { $$ = ast_plain(p, EXPR_NUMBERED, @$, $a, $SERIAL, NULL); }
  ;

/* An item that starts with a name stands between units only after one that starts with a keyword,
 * so that a misspelt keyword is still taken for that. The last item needs no semicolon. */
input
  : START_FILE units first_file_item            { ast_file_item(p, $first_file_item); }
  | START_FILE file_items
  | START_FILE file_items file_item             { ast_file_item(p, $file_item); }
  ;

file_items
  : units first_file_item item_end              { ast_file_item(p, $first_file_item); }
  | file_items file_item item_end               { ast_file_item(p, $file_item); }
  | file_items next_unit
  ;

item_end: SEMICOLON | STOP ;

first_file_item
  : file_declarer declaration                   { $$ = $declaration; $$->kind = $file_declarer; $$->span = @$; }
  | EXPORT names                                { $$ = ITEM(ITEM_EXPORT, @$, .names = $names); }
  | INVARIANT NAME COLON expr                   { $$ = ast_clause(p, ITEM_INVARIANT, @$, $NAME, (Exprs){0}, $expr); }
  ;

file_declarer
  : DYNAMIC optional_sort                       { $$ = ITEM_DYNAMIC; }
  | DEPEND optional_sort                        { $$ = ITEM_DEPEND; }
  | PROC                                        { $$ = ITEM_PROC; }
  ;

file_item
  : first_file_item
  | FUNCTION declaration                        { $$ = $declaration; }
  | declaration
  | clause
  ;
