/* The modules of VDM-SL, and their definitions. */

%type <Definition *> type_definition type_clauses state state_clauses function equation;
%type <Definition *> generic_or_implicit_function implicit_function operation plain_operation;
%type <Definition *> specification conditions parameter_lists externals error_cases trace_definition;
%type <Definition *> frame errors;
%type <ErrorCase> error_case;
%type <Expr *> function_body operation_body unspecified pre post measure;
%type <Predicate> predicate;
%type <Word> second_name trace_name renaming;
%type <Words> names formal_names type_parameters type_variables optional_type_parameters;
%type <Patterns> parameters;
%type <Binding> typed_name;
%type <Bindings> typed_parameters parameter_groups results optional_results;
%type <TypeExpr *> optional_type;
%type <bool> access protection;
%type <Import> import;
%type <Signature> imported_type imported_value imported_function imported_operation;
%type <Signatures> import_groups import_group imported_types imported_values imported_functions;
%type <Signatures> imported_operations;

file
  : %empty
  | file module optional_semicolon
  | file section
  | file error                                  { RECOVER(AT_SECTION); }
  ;

module: header module_body END_MODULE           { vdm_close_module(p, @$, $END_MODULE); } ;

header
  : module_name interface
  | module_name error                           { RECOVER(AFTER_INTERFACE); }
  | MODULE error                                { vdm_open_module(p, (Word){NULL, @MODULE}); RECOVER(AFTER_INTERFACE); }
  ;

module_name: MODULE declared_name               { vdm_open_module(p, $declared_name); } ;

module_body: %empty | DEFINITIONS sections ;

sections
  : %empty
  | sections section
  | sections error                              { RECOVER(AT_SECTION); }
  ;

/* Imports and exports */

interface
  : structure
  | structure imports structure
  | structure exports structure
  | structure imports structure exports structure
  | structure exports structure imports structure
  ;

imports
  : IMPORTS import                              { ADD(vdm_module(p)->imports, $import); }
  | imports optional_comma import               { ADD(vdm_module(p)->imports, $import); }
  ;

import
  : FROM NAME protection ALL optional_semicolon { $$ = (Import){$NAME, .all = true, .is_protected = $protection}; }
  | FROM NAME protection import_groups          { $$ = (Import){$NAME, .is_protected = $protection, .signatures = $import_groups}; }
  ;

protection
  : %empty                                      { $$ = false; }
  | PROTECTED                                   { $$ = true; }
  ;

import_groups
  : import_group
  | import_groups[front] import_group           { $$ = $front; EACH (i, $import_group) ADD($$, $import_group.items[i]); }
  ;

import_group
  : TYPES imported_types                        { $$ = $imported_types; }
  | VALUES imported_values                      { $$ = $imported_values; }
  | FUNCTIONS imported_functions                { $$ = $imported_functions; }
  | OPERATIONS imported_operations              { $$ = $imported_operations; }
  ;

imported_types
  : %empty                                      { $$ = (Signatures){0}; }
  | imported_types[front] imported_type[last] renaming { $$ = $front; $last.renamed = $renaming; ADD($$, $last); }
  ;

imported_values
  : %empty                                      { $$ = (Signatures){0}; }
  | imported_values[front] imported_value[last] renaming { $$ = $front; $last.renamed = $renaming; ADD($$, $last); }
  ;

imported_functions
  : %empty                                      { $$ = (Signatures){0}; }
  | imported_functions[front] imported_function[last] renaming { $$ = $front; $last.renamed = $renaming; ADD($$, $last); }
  ;

imported_operations
  : %empty                                      { $$ = (Signatures){0}; }
  | imported_operations[front] imported_operation[last] renaming { $$ = $front; $last.renamed = $renaming; ADD($$, $last); }
  ;

imported_type
  : name                                        { $$ = (Signature){DEFINITION_TYPE, .name = $name}; }
  | type_definition                             { $$ = (Signature){DEFINITION_TYPE, $1->name, .type = $1->type}; }
  ;

imported_value: name optional_type              { $$ = (Signature){DEFINITION_VALUE, $name, .type = $optional_type}; } ;

imported_function
  : name optional_type_parameters optional_type { $$ = (Signature){DEFINITION_FUNCTION, $name, .type_parameters = $2, .type = $optional_type}; }
  ;

imported_operation
  : name                                        { $$ = (Signature){DEFINITION_OPERATION, .name = $name}; }
  | name COLON operation_type                   { $$ = (Signature){DEFINITION_OPERATION, $name, .type = $operation_type}; }
  ;

renaming
  : optional_semicolon                          { $$ = (Word){0}; }
  | RENAMED name optional_semicolon             { $$ = vdm_note_name(p, $name); }
  ;

optional_type
  : %empty                                      { $$ = NULL; }
  | COLON type                                  { $$ = $type; }
  ;

exports
  : EXPORTS ALL optional_semicolon              { vdm_module(p)->has_exports = true; }
  | EXPORTS export_groups                       { vdm_module(p)->has_exports = true; vdm_module(p)->exports_all = false; }
  ;

export_groups: export_group | export_groups export_group ;

export_group
  : TYPES exported_types
  | VALUES exported_values
  | FUNCTIONS exported_functions
  | OPERATIONS exported_operations
  ;

exported_types
  : %empty
  | exported_types name optional_semicolon      { vdm_export(p, ast_words(p, $name), (Signature){.kind = DEFINITION_TYPE}); }
  | exported_types STRUCT name optional_semicolon { vdm_export(p, ast_words(p, $name), (Signature){DEFINITION_TYPE, .is_struct = true}); }
  ;

exported_values
  : %empty
  | exported_values names COLON type optional_semicolon { vdm_export(p, $names, (Signature){DEFINITION_VALUE, .type = $type}); }
  ;

exported_functions
  : %empty
  | exported_functions names optional_type_parameters[variables] COLON type optional_semicolon
                                                { vdm_export(p, $names, (Signature){DEFINITION_FUNCTION, .type_parameters = $variables, .type = $type}); }
  ;

exported_operations
  : %empty
  | exported_operations names COLON operation_type[type] optional_semicolon
                                                { vdm_export(p, $names, (Signature){DEFINITION_OPERATION, .type = $type}); }
  ;

names
  : name                                        { $$ = ast_words(p, $name); }
  | names[front] COMMA name                     { $$ = $front; ADD($$, $name); }
  ;

/* Parameters and instances */

structure
  : %empty
  | structure PARAMETERS formal_groups
  | structure INSTANTIATIONS instantiations
  ;

separator: %empty | COMMA | SEMICOLON ;

formal_groups: formal_group | formal_groups formal_group ;

formal_group
  : TYPES formal_types
  | VALUES formal_values
  | FUNCTIONS formal_functions
  | OPERATIONS exported_operations              { vdm_reject(p, @1, "a parameter is a type, a value or a function, not an operation"); }
  ;

formal_types
  : %empty
  | formal_types declared_name separator        { vdm_add_parameters(p, ast_words(p, $declared_name), (Signature){.kind = DEFINITION_TYPE}); }
  ;

formal_values
  : %empty
  | formal_values formal_names COLON type separator { vdm_add_parameters(p, $formal_names, (Signature){DEFINITION_VALUE, .type = $type}); }
  ;

formal_functions
  : %empty
  | formal_functions formal_names optional_type_parameters[variables] COLON type separator
                                                { vdm_add_parameters(p, $formal_names, (Signature){DEFINITION_FUNCTION, .type_parameters = $variables, .type = $type}); }
  ;

formal_names
  : declared_name                               { $$ = ast_words(p, $declared_name); }
  | formal_names[front] COMMA declared_name     { $$ = $front; ADD($$, $declared_name); }
  ;

instantiations: instantiation separator | instantiations instantiation separator ;

instantiation
  : instance OPEN_ROUND CLOSE_ROUND
  | instance OPEN_ROUND actuals CLOSE_ROUND
  ;

instance: NAME[own] AS NAME[generic]            { ADD(vdm_module(p)->instantiations, ((Instantiation){$own, .generic = $generic})); } ;

actuals: actual | actuals COMMA actual ;

actual: NAME ARROW ACTUAL                       { ADD(LAST(vdm_module(p)->instantiations).actuals, ((ModuleActual){$NAME, @ACTUAL})); } ;

/* Sections. The last definition of each needs no semicolon. */

section
  : type_section %prec OPEN_ENDED
  | type_section type_item
  | value_section %prec OPEN_ENDED
  | value_section value_item
  | function_section %prec OPEN_ENDED
  | function_section function_item
  | operation_section %prec OPEN_ENDED
  | operation_section operation_item
  | trace_section
  | state optional_semicolon                    { vdm_define(p, @state, $state); }
  ;

type_section
  : TYPES                                       { vdm_open_section(p, @$); }
  | type_section type_item SEMICOLON
  | type_section error                          { RECOVER(AT_DEFINITION); }
  ;

value_section
  : VALUES                                      { vdm_open_section(p, @$); }
  | value_section value_item SEMICOLON
  | value_section error                         { RECOVER(AT_DEFINITION); }
  ;

function_section
  : FUNCTIONS                                   { vdm_open_section(p, @$); }
  | function_section function_item SEMICOLON
  | function_section error                      { RECOVER(AT_DEFINITION); }
  ;

operation_section
  : OPERATIONS                                  { vdm_open_section(p, @$); }
  | operation_section operation_item SEMICOLON
  | operation_section error                     { RECOVER(AT_DEFINITION); }
  ;

trace_section
  : TRACES                                      { vdm_open_section(p, @$); }
  | trace_section trace_definition              { vdm_define(p, @trace_definition, $trace_definition); }
  ;

type_item: type_definition                      { vdm_define(p, @$, $1); } ;
function_item: function                         { vdm_define(p, @$, $1); } ;
operation_item: operation                       { vdm_define(p, @$, $1); } ;

value_item
  : value_definition[value]                     { vdm_define(p, @$, DEFINITION(DEFINITION_VALUE, .pattern = $value.patterns.items[0], .type = $value.type, .body = $value.value)); }
  ;

trace_definition
  : trace_name COLON trace_steps optional_semicolon { $$ = DEFINITION(DEFINITION_TRACE, .name = $trace_name, .body = vdm_block(p, @trace_steps, $trace_steps)); }
  ;

trace_name
  : LABEL
  | trace_name[front] SLASH LABEL               { $$ = vdm_joined_word(p, $front, "_", $LABEL); }
  ;

/* Types and state */

type_definition
  : declared_name EQUALS type type_clauses      { $$ = $type_clauses; $$->name = $declared_name; $$->type = $type; }
  | declared_name COLONS fields type_clauses    { $$ = $type_clauses; $$->name = $declared_name; $$->type = vdm_record_type(p, span_join(@1, @fields), $1, $fields); }
  ;

type_clauses
  : %empty %prec OPEN_ENDED                     { $$ = DEFINITION(.kind = DEFINITION_TYPE); }
  | type_clauses[front] INV predicate           { $$ = $front; vdm_set_clause(p, @INV, &$$->invariant, $predicate); }
  | type_clauses[front] EQ pattern EQUALS predicate { $$ = $front; vdm_set_relation(p, @EQ, &$$->equality, $pattern, $predicate); }
  | type_clauses[front] ORD pattern LESS predicate { $$ = $front; vdm_set_relation(p, @ORD, &$$->order, $pattern, $predicate); }
  ;

predicate: pattern DEFINES expr                 { $$ = (Predicate){.body = $expr}; ADD($$.patterns, $pattern); } ;

state
  : STATE declared_name OF fields state_clauses END
      {
        vdm_open_section(p, @STATE);
        $$ = $state_clauses;
        $$->name = $declared_name;
        $$->type = vdm_record_type(p, span_join(@declared_name, @fields), $declared_name, $fields);
      }
  ;

state_clauses
  : %empty                                      { $$ = DEFINITION(.kind = DEFINITION_STATE); }
  | state_clauses[front] INV predicate          { $$ = $front; vdm_set_clause(p, @INV, &$$->invariant, $predicate); }
  | state_clauses[front] INIT predicate         { $$ = $front; vdm_set_clause(p, @INIT, &$$->init, $predicate); }
  ;

/* Functions */

function
  : declared_name COLON type equation           { $$ = vdm_explicit(p, $declared_name, $type, $equation); }
  | generic_or_implicit_function
  ;

generic_or_implicit_function
  : declared_name type_parameters COLON type equation
                                                { $$ = vdm_explicit(p, $declared_name, $type, $equation); $$->type_parameters = $type_parameters; }
  | declared_name optional_type_parameters[variables] typed_parameters results implicit_function[rest]
      {
        $$ = vdm_implicit(p, span_join(@typed_parameters, @results), $declared_name, $typed_parameters, $results, $rest);
        $$->type_parameters = $variables;
      }
  ;

equation
  : parameter_lists DEFINES function_body pre post measure
      {
        $$ = $parameter_lists;
        $$->body = $function_body;
        $$->pre = $pre;
        $$->post = $post;
        $$->measure = $measure;
      }
  ;

parameter_lists
  : second_name parameters                      { $$ = DEFINITION(DEFINITION_FUNCTION, .name = $second_name); ADD($$->parameters, $parameters); }
  | parameter_lists[front] parameters           { $$ = $front; ADD($$->parameters, $parameters); }
  ;

/* The reserved ones are refused later, and in better words. */
second_name: NAME | MAKE | MU ;

parameters: OPEN_ROUND optional_patterns CLOSE_ROUND { $$ = $optional_patterns; } ;

implicit_function
  : DEFINES function_body pre post measure      { $$ = DEFINITION(DEFINITION_FUNCTION, .body = $function_body, .pre = $pre, .post = $post, .measure = $measure); }
  | pre POST expr measure                       { $$ = DEFINITION(DEFINITION_FUNCTION, .pre = $pre, .post = $expr, .measure = $measure); }
  ;

typed_parameters
  : OPEN_ROUND CLOSE_ROUND                      { $$ = (Bindings){0}; }
  | OPEN_ROUND parameter_groups CLOSE_ROUND     { $$ = $parameter_groups; }
  ;

parameter_groups
  : typed_patterns                              { $$ = vdm_bindings(p, $typed_patterns); }
  | parameter_groups[front] COMMA typed_patterns { $$ = $front; ADD($$, $typed_patterns); }
  ;

results
  : typed_name                                  { $$ = vdm_bindings(p, $typed_name); }
  | results[front] COMMA typed_name             { $$ = $front; ADD($$, $typed_name); }
  ;

typed_name: declared_name COLON type            { $$ = (Binding){ast_words(p, $declared_name), .type = $type}; } ;

optional_type_parameters
  : %empty                                      { $$ = (Words){0}; }
  | type_parameters
  ;

type_parameters: OPEN_SQUARE type_variables CLOSE_SQUARE { $$ = $type_variables; } ;

type_variables
  : type_variable                               { $$ = ast_words(p, $type_variable); }
  | type_variables[front] COMMA type_variable   { $$ = $front; ADD($$, $type_variable); }
  ;

function_body: expr | unspecified ;
unspecified: IS NOT YET SPECIFIED               { $$ = ast_leaf(p, EXPR_UNSPECIFIED, @$); } ;

pre
  : %empty                                      { $$ = NULL; }
  | PRE expr                                    { $$ = $expr; }
  ;

post
  : %empty                                      { $$ = NULL; }
  | POST expr                                   { $$ = $expr; }
  ;

measure
  : %empty                                      { $$ = NULL; }
  | MEASURE unspecified                         { $$ = NULL; }
  | MEASURE expr                                { $$ = $expr; }
  ;

/* Operations */

operation
  : plain_operation
  | PURE plain_operation                        { $$ = $plain_operation; $$->is_pure = true; }
  ;

plain_operation
  : declared_name COLON operation_type second_name parameters DEFINES operation_body pre post
      {
        $$ = DEFINITION(DEFINITION_OPERATION, .name = $second_name, .body = $operation_body, .pre = $pre, .post = $post);
        ADD($$->parameters, $parameters);
        vdm_explicit(p, $declared_name, $operation_type, $$);
      }
  | declared_name typed_parameters optional_results specification
                                                { $$ = vdm_implicit(p, span_join(@2, @3), $1, $2, $3, $specification); }
  | declared_name typed_parameters optional_results DEFINES operation_body conditions
                                                { $$ = vdm_implicit(p, span_join(@2, @3), $1, $2, $3, $conditions); $$->body = $operation_body; }
  ;

operation_body: statement | unspecified ;

optional_results
  : %empty                                      { $$ = (Bindings){0}; }
  | results
  ;

specification
  : frame pre POST expr errors                  { $$ = vdm_conditions($frame, $pre, $expr, $errors); }
  ;

conditions
  : frame pre post errors                       { $$ = vdm_conditions($frame, $pre, $post, $errors); }
  ;

frame
  : %empty                                      { $$ = DEFINITION(.kind = DEFINITION_OPERATION); }
  | externals
  ;

externals
  : EXT access names optional_type              { $$ = DEFINITION(.kind = DEFINITION_OPERATION); vdm_add_externals(p, $$, $access, $names, $optional_type); }
  | externals[front] access names optional_type { $$ = $front; vdm_add_externals(p, $$, $access, $names, $optional_type); }
  ;

access
  : RD                                          { $$ = false; }
  | WR                                          { $$ = true; }
  ;

errors
  : %empty                                      { $$ = NULL; }
  | error_cases
  ;

error_cases
  : ERRS error_case                             { $$ = DEFINITION(.kind = DEFINITION_OPERATION); ADD($$->errors, $error_case); }
  | error_cases[front] error_case               { $$ = $front; ADD($$->errors, $error_case); }
  ;

error_case: declared_name COLON expr[condition] ARROW expr[outcome] { $$ = (ErrorCase){$declared_name, $condition, $outcome}; } ;
