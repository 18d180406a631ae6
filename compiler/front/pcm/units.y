/* Partitioned Computation Machines. doc/pcm.md describes the language. */

%code {
#define CHART_ITEM(...) NEW(p->arena, ChartItem, __VA_ARGS__)

static Assignment adjustment(Parser *p, Span span, Word variable, Operator op, Expr *amount) {
    Expr *old = ast_word(p, EXPR_NAME, variable.span, NULL, variable);
    return (Assignment){variable, ast_operator(p, op, span, old, amount), true};
}

static ChartItem *state_item(Parser *p, Word name, ChartBody body, bool is_parallel) {
    parser_check_end(p, name, body.end_name);
    ChartItem *state = CHART_ITEM(CHART_STATE, name.span, .name = name, .items = body.items,
                                  .is_parallel = is_parallel);
    EACH (i, body.items)
        if (body.items.items[i] != NULL && body.items.items[i]->depth >= state->depth)
            state->depth = body.items.items[i]->depth + 1;
    if (state->depth > DEEPEST_NESTING)
        parser_too_deep(p, name.span);
    return state;
}

static Unit *chart_unit(Parser *p, Word name, ChartBody body, bool is_parallel, Components parts) {
    return UNIT(UNIT_CHART, name, .chart = state_item(p, name, body, is_parallel),
                .components = parts);
}

static ChartItem *local_state(Parser *p, Word word, ChartItem *state) {
    if (strcmp(word.name, "local") != 0)
        diag_error(p->context->diag, word.span, "unknown keyword '%s'", word.name);
    state->is_local = true;
    return state;
}
};

%token PCM "'pcm'" PARALLEL "'parallel'" IS "'is'" AS "'as'" INPUT "'input'" OUTPUT "'output'"
    INTERNAL "'internal'" VAR "'var'" EXTERN "'extern'" STATE "'state'" FROM "'from'" ON "'on'"
    AFTER "'after'" MS "'ms'" WHEN "'when'" EMIT "'emit'" ENTRY "'entry'" EXIT "'exit'"
    ASSERT "'assert'" DEEP "'deep'" HISTORY "'history'" PLUS_BECOMES "'+='" MINUS_BECOMES "'-='";

%type <ChartBody> chart_body optional_chart_body;
%type <ChartItems> chart_items;
%type <ChartItem *> chart_item state arc trigger destination;
%type <ChartItemKind> event_sort;
%type <Headings> events;
%type <Heading> event;
%type <Bindings> event_parameters;
%type <Components> alternatives regions;
%type <Component> part;
%type <EffectSyntax> effect;
%type <Emissions> emissions optional_emissions;
%type <Emission> emission;
%type <Assignments> assignments optional_assignments;
%type <Assignment> assignment;
%type <Words> path source;
%type <Word> optional_name;
%type <Expr *> when;
%type <bool> optional_parallel optional_star;

unit
  : optional_parallel PCM NAME chart_body       { $$ = chart_unit(p, $NAME, $chart_body, $optional_parallel, (Components){0}); }
  | optional_parallel PCM NAME EQ alternatives optional_chart_body
                                                { $$ = chart_unit(p, $NAME, $optional_chart_body, $optional_parallel, $alternatives); }
  | optional_parallel PCM NAME EQ regions optional_chart_body
                                                { $$ = chart_unit(p, $NAME, $optional_chart_body, true, $regions); }
  ;

optional_parallel
  : %empty                                      { $$ = false; }
  | PARALLEL                                    { $$ = true; }
  ;

alternatives
  : part                                        { $$ = (Components){0}; ADD($$, $part); }
  | alternatives[front] PLUS part               { $$ = $front; ADD($$, $part); }
  ;

regions
  : part[a] TIMES part[b]                       { $$ = (Components){0}; ADD($$, $a); ADD($$, $b); }
  | regions[front] TIMES part                   { $$ = $front; ADD($$, $part); }
  ;

part
  : component
  | component AS NAME                           { $$ = $component; $$.alias = $NAME; }
  ;

optional_chart_body
  : %empty                                      { $$ = (ChartBody){0}; }
  | chart_body
  ;

chart_body: IS chart_items END optional_name    { $$ = (ChartBody){$chart_items, $optional_name}; } ;

optional_name
  : %empty %prec OPEN_ENDED                     { $$ = (Word){0}; }
  | NAME
  ;

chart_items
  : %empty                                      { $$ = (ChartItems){0}; }
  | chart_items[front] chart_item SEMICOLON     { $$ = $front; ADD($$, $chart_item); }
  | chart_items[front] error SEMICOLON          { $$ = $front; p->damaged = true; }
  ;

chart_item
  : event_sort events                           { $$ = CHART_ITEM($event_sort, @$, .signatures = $events); }
  | IMPORT names                                { $$ = CHART_ITEM(CHART_IMPORT, @$, .names = $names); }
  | VAR names COLON type BECOMES expr           { $$ = CHART_ITEM(CHART_VARIABLE, @$, .names = $names, .type = $type, .value = $expr); }
  | CONST NAME EQ expr                          { $$ = CHART_ITEM(CHART_CONSTANT, @$, .name = $NAME, .value = $expr); }
  | EXTERN FUNCTION event COLON type            { $$ = CHART_ITEM(CHART_EXTERN, @$, .type = $type); ADD($$->signatures, $event); }
  | state
  | NAME state                                  { $$ = local_state(p, $NAME, $state); }
  | arc
  | ENTRY effect                                { $$ = CHART_ITEM(CHART_ENTRY, @$, .effect = $effect); }
  | EXIT effect                                 { $$ = CHART_ITEM(CHART_EXIT, @$, .effect = $effect); }
  | ASSERT expr                                 { $$ = CHART_ITEM(CHART_ASSERTION, @$, .value = $expr); }
  ;

event_sort
  : INPUT                                       { $$ = CHART_INPUTS; }
  | OUTPUT                                      { $$ = CHART_OUTPUTS; }
  | INTERNAL                                    { $$ = CHART_INTERNALS; }
  ;

events
  : event                                       { $$ = (Headings){0}; ADD($$, $event); }
  | events[front] COMMA event                   { $$ = $front; ADD($$, $event); }
  ;

event
  : NAME                                        { $$ = (Heading){.name = $NAME}; }
  | NAME OPEN_ROUND event_parameters CLOSE_ROUND { $$ = (Heading){$NAME, $event_parameters}; }
  ;

event_parameters
  : typed_names                                 { $$ = (Bindings){0}; ADD($$, $typed_names); }
  | event_parameters[front] COMMA typed_names   { $$ = $front; ADD($$, $typed_names); }
  ;

state
  : optional_parallel STATE optional_star NAME optional_chart_body
      {
        $$ = state_item(p, $NAME, $optional_chart_body, $optional_parallel);
        $$->is_default = $optional_star;
      }
  ;

optional_star
  : %empty                                      { $$ = false; }
  | TIMES                                       { $$ = true; }
  ;

arc
  : source trigger when effect destination
      {
        $$ = $trigger;
        $$->span = span_join($source.count > 0 ? @source : @trigger, @$);
        $$->source = $source;
        $$->guard = $when;
        $$->effect = $effect;
        $$->target = $destination->target;
        $$->history = $destination->history;
      }
  ;

source
  : %empty                                      { $$ = (Words){0}; }
  | FROM path                                   { $$ = $path; }
  ;

path
  : NAME                                        { $$ = ast_words(p, $NAME); }
  | path[front] DOT NAME                        { $$ = $front; ADD($$, $NAME); }
  ;

trigger
  : ON NAME                                     { $$ = CHART_ITEM(CHART_ARC, .name = $NAME); }
  | ON NAME OPEN_ROUND names CLOSE_ROUND        { $$ = CHART_ITEM(CHART_ARC, .name = $NAME, .names = $names); }
  | AFTER expr MS                               { $$ = CHART_ITEM(CHART_ARC, .value = $expr); }
  ;

when
  : %empty                                      { $$ = NULL; }
  | WHEN expr                                   { $$ = $expr; }
  ;

destination
  : %empty                                      { $$ = CHART_ITEM(.history = NO_HISTORY); }
  | ARROW path                                  { $$ = CHART_ITEM(.target = $path); }
  | ARROW HISTORY path                          { $$ = CHART_ITEM(.target = $path, .history = SHALLOW_HISTORY); }
  | ARROW DEEP HISTORY path                     { $$ = CHART_ITEM(.target = $path, .history = DEEP_HISTORY); }
  ;

effect: optional_emissions optional_assignments { $$ = (EffectSyntax){$optional_emissions, $optional_assignments}; } ;

optional_emissions
  : %empty                                      { $$ = (Emissions){0}; }
  | EMIT emissions                              { $$ = $emissions; }
  ;

emissions
  : emission                                    { $$ = (Emissions){0}; ADD($$, $emission); }
  | emissions[front] COMMA emission             { $$ = $front; ADD($$, $emission); }
  ;

emission
  : NAME                                        { $$ = (Emission){$NAME, .span = @$}; }
  | NAME OPEN_ROUND optional_arguments CLOSE_ROUND { $$ = (Emission){$NAME, $optional_arguments, @$}; }
  ;

optional_assignments
  : %empty                                      { $$ = (Assignments){0}; }
  | DO assignments                              { $$ = $assignments; }
  ;

assignments
  : assignment                                  { $$ = (Assignments){0}; ADD($$, $assignment); }
  | assignments[front] COMMA assignment         { $$ = $front; ADD($$, $assignment); }
  ;

assignment
  : NAME BECOMES expr                           { $$ = (Assignment){$NAME, $expr, false}; }
  | NAME PLUS_BECOMES expr                      { $$ = adjustment(p, @$, $NAME, OP_ADD, $expr); }
  | NAME MINUS_BECOMES expr                     { $$ = adjustment(p, @$, $NAME, OP_SUBTRACT, $expr); }
  ;
