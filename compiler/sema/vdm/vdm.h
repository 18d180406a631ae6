/* What the files that check VDM-SL share. doc/vdm-sl.md describes the language.
 *
 * A term is rejected only if it cannot fit its place. Where it may, it gets a conversion, which the
 * lowering turns into just the tests that the two types leave open. */
#ifndef SEMA_VDM_VDM_H
#define SEMA_VDM_VDM_H

#include "compiler/sema/checker.h"

typedef struct TypeName {
    Declared declared;
    const TypeExpr *syntax; /* NULL for a `type` unit */
    Machine *machine;
    bool is_parameter;
    Type *type; /* is there from the start, so that a recursive type can point to itself */
    Progress resolved;
    bool is_unfolded; /* its members are being put in the place of its name */
} TypeName;

/* A way by which what one module says can narrow what another leaves open. */
typedef enum { FLOW_IMPORT, FLOW_BACK, FLOW_PROTECTED, FLOW_ACTUAL } FlowKind;

typedef struct {
    FlowKind kind;
    Machine *from, *to;
    Span span;
} Flow;

/* What a name in the text has turned out to mean. With neither, it is the whole state. */
typedef struct {
    const Symbol *symbol;
    const TypeName *type;
    uint32_t start;
} Reference;

typedef struct Module {
    ModuleSyntax syntax; /* with what other files or the library add */
    Map types;           /* to TypeName; the other names are in the machine's scope */
    LIST(TypeName *) type_names;
    /* By a name: one that is exported, a module of which all is imported, or M`name. */
    Map exported[2], imported[2]; /* the second for types */
    Map stated;                   /* by a value's symbol: the type that it is exported with */
    Map missing; /* the modules and the renamed names whose import has been reported */

    LIST(Flow) flows; /* out of it */
    Map loose;        /* of a protected host: the functions that are implicit, or use one that is */
    Map references;   /* by where in the source's text a name ends */

    /* It has parameters, or is an instance within such a module, so it is checked for the faults
     * that all instances would share, and never run. */
    bool is_generic;
    Machine *instantiator; /* of an instance: the module in whose scope its actuals are */
    Map instances;         /* by the name that its instantiations give them */
    Map actuals; /* by the definition that stands for a parameter: its ModuleActual, if any */

    const Definition *state;
    const TypeName *state_type;
    Symbols fields;
    Symbol *initial;         /* its init_ function, or NULL */
    Symbol *state_check;     /* fails unless the invariant holds; NULL if there is none */
    Variables watched;       /* by field: what that check calls it */
    Variable *watched_state; /* what it calls the whole, if it has a name for that */
} Module;

/* What it takes to follow `eq` and `ord` clauses for values of the type `?`. */
typedef struct {
    Symbol *same, *precedes;
    Types aliases;       /* with a clause, whose values become a `?` somewhere */
    size_t widest_tuple; /* of those that do */
} Untyped;

typedef struct Modules {
    Machines all;
    Machine *flat, *prelude;
    Map libraries;        /* the syntax of the built-in modules that have been read */
    Map failed_instances; /* by name: the instantiations that have been rejected */
    size_t instance_count;
    Exprs commands;
    Map quotes;
    const Type *token, *nil;
    Symbols waiting, locals, adapters;
    const char *operand_roles[OP_TUPLE + 1][3]; /* left, right and only */
    Map comparers;                              /* by type */
    Untyped untyped;
    struct Searches *searches;
    bool has_equality, has_order;
    bool reads_state_early; /* a value may call an operation */

    /* For the other notations. */
    bool has_types; /* all are resolved */
    Machine *outside;
    Map crossed, unit_entries;
} Modules;

typedef enum { STATE_HIDDEN, STATE_READ, STATE_WRITTEN } StateAccess;

/* The definition that is being checked. */
typedef struct Setting {
    Symbol *symbol;
    StateAccess access;
    Words type_parameters;
    Types type_arguments;
    bool is_generic;      /* it is checked for its faults alone, with any type for each variable */
    bool is_instance;     /* so what does not fit is no error, but fails if it is reached */
    bool has_untyped_end; /* `exit`, `error`, or the return of a `?` */
    bool is_unrestricted; /* nothing is hidden from it */
    const Machine *importer; /* of the signature, whose own types it may name too */
    Machine *instance;       /* that this is an actual of, so that it needs no import */
} Setting;

/* modules.c */

Checker enter_module(Sema *sema, Machine *machine, Setting *setting);
Symbol *new_module_symbol(Sema *sema, Machine *machine, SymbolKind kind, Word word);
Word prefixed_word(Sema *sema, const char *prefix, Word word);
/* The module that hides nothing from the checker's place, or NULL if none does. */
const Machine *viewpoint(const Checker *c);

/* library.c */

/* The syntax of a built-in module, or NULL. */
const Unit *find_library(Sema *sema, const char *name);
/* Calls a function of library/Prelude.vdmsl. The types end with NULL unless there are three. */
Term *call_prelude(Checker *c, const char *name, const Type *const *types, Span span, Term *a,
                   Term *b);
Machine *add_module(Sema *sema, const Unit *unit);
void declare_module(Sema *sema, Machine *machine);

/* instances.c */

bool is_parameter(const Machine *machine, const Definition *definition);
/* For the actuals of an instance; the parameters of a generic module stay in its own scope. */
Checker enter_actuals(Sema *sema, Machine *machine, Setting *setting);
/* Once all modules are connected, and again once the types are resolved. */
void connect_polymorphic_actuals(Sema *sema, Machine *machine);
void check_polymorphic_actuals(Sema *sema, Machine *machine);
/* The value or function that a parameter is given. */
Term *check_actual(Checker *c, const Symbol *parameter);

/* flow.c */

/* An unprotected import also flows back. */
void add_flow(Sema *sema, Flow flow);
bool has_flow(const Machine *from, const Machine *to, FlowKind kind);
/* Reports each protected import whose host its importer can reach. */
void check_flow_control(Sema *sema);
/* The modules that `machine` is joined to by unprotected imports, and itself. */
Machines joined_modules(Sema *sema, Machine *machine);

/* uses.c */

bool is_implicit(const Symbol *symbol);
/* Its pre_ or post_ function, defined, or NULL. */
Symbol *contract_of(Sema *sema, const Symbol *symbol, Form form);
/* The functions and values that the postcondition and the body name, and those that these name in
 * turn, up to the implicit ones. */
Symbols symbols_used(Sema *sema, Symbol *symbol, bool through_parameters);

/* protection.c */

/* Reports each definition that narrows what it has from a protected import or an actual. */
void check_protection(Sema *sema);

/* interface.c */

void connect_module(Sema *sema, Machine *machine);
void check_signatures(Sema *sema, Machine *machine);

/* lookup.c */

/* A TypeName or a Symbol in the module's own scope, or NULL. */
void *own_entry(const Machine *machine, Name name, bool is_type);
/* M`name. */
Name qualified_name(Sema *sema, const Machine *machine, Name name);
/* The module that `name` means within `user`, or NULL. */
Machine *module_named(const Sema *sema, const Machine *user, Name name);
void report_no_module(Sema *sema, Word word);
void note_reference(Checker *c, Word word, Reference reference);
bool is_exported(const Machine *host, Name name, bool is_type);
bool require_export(Sema *sema, const Machine *host, Word word, bool is_type);
/* These report why a name leads nowhere, and then return NULL. */
Machine *find_module(Sema *sema, const Machine *user, Word word);
void *find_defined(Sema *sema, const Machine *host, Word word, bool is_type);
Symbol *find_module_symbol(Checker *c, Word word);
TypeName *find_type_name(Checker *c, Word word);

/* type_definitions.c */

void declare_quotes(Sema *sema);
const Type *quote_type(Checker *c, Name name);
TypeName *declare_type(Sema *sema, Machine *machine, const Definition *definition);
void resolve_type_name(Sema *sema, TypeName *name);
/* Once all types are resolved. */
void check_type_name(Sema *sema, const TypeName *name);
/* Whether the type is a record with the fields that `syntax` spells out. */
bool describes_record(Checker *c, const TypeExpr *syntax, const Type *type);
const Type *check_module_type(Checker *c, const TypeExpr *type);
/* The record that `mk_` and this name construct, or NULL. */
Symbol *find_record(Checker *c, Word word);
bool find_field(const Type *record, Name name, size_t *index);

/* signatures.c */

void declare_signature(Sema *sema, Symbol *symbol);
/* With the checker in the scope that the definition is in. */
void resolve_signature(Checker *c, Symbol *symbol);
/* Declares the symbol, and has it defined in time. */
Symbol *use_symbol(Checker *c, Symbol *symbol);
Symbol *instance_of(Checker *c, Symbol *generic, Types arguments);
Symbol *guard_of(Checker *c, Symbol *symbol);
/* Its type once it has had the arguments of that many stages. */
const Type *stage_type(Arena *arena, const Symbol *symbol, size_t stage);
bool are_same_types(Types a, Types b);
bool is_polymorphic(const Symbol *symbol);
void bind_type_variables(Checker *c, Words names, Types arguments);

/* definitions.c */

void define_module_symbol(Sema *sema, Symbol *symbol);
void define_function(Checker *c, Symbol *symbol);
void define_lambda(Checker *c, Symbol *symbol, Patterns patterns, const Expr *body);
/* `body` after a check of the condition, in which all that is in scope may be shown. */
Term *asserted(Checker *c, CheckKind kind, const char *subject, Variables values, Term *condition,
               Term *body);
Term *check_specification(Checker *c, const Expr *expr);
/* A pre- or postcondition, which can only read the state. */
Term *check_module_condition(Checker *c, const Expr *expr);
/* Binds the result's name, or those of its parts, whose definitions go to `lets`. */
void name_result(Checker *c, const Definition *syntax, Variable *result, Variables *lets);
/* As close_lets, without the variables that nothing uses. */
Term *close_used(Checker *c, Variables lets, Term *body);

/* implicit/ */

Term *check_implicit_function(Checker *c, Symbol *symbol);
/* The body of `operation` or, if that is NULL, a specification statement, which is called `word`.
 */
Term *check_implicit_statement(Checker *c, const Definition *syntax, Symbol *operation, Word word);
/* Runs `start` for a state that the predicate is true of, if a search finds one. */
Term *with_sought_start(Checker *c, Variable *state, Symbol *predicate, Term *start);
/* Once all is checked. It changes what the postconditions reach, so it comes last. */
void build_searches(Sema *sema);

/* values.c */

void declare_value(Sema *sema, Machine *machine, const Definition *definition);
void define_value(Checker *c, Symbol *symbol);
void add_to_scope(Sema *sema, Symbol *symbol);

/* state.c */

void declare_state(Sema *sema, Machine *machine, const Definition *definition, Symbol *initial);
/* Once the types are resolved. */
void declare_fields(Sema *sema, Machine *machine);
/* What an `init` of the form `s == s = ...` gives the state, or NULL. */
const Expr *state_start(const Definition *state);
void check_state(Sema *sema, Machine *machine);
Term *load_field(Checker *c, Symbol *field, Span span);
Term *load_state(Checker *c, const Module *module, Span span);
/* Within the state's invariant, the field that `s.field` is; otherwise NULL. */
Term *watched_field(Checker *c, const Expr *selection);
/* The check of the invariant after `field` has changed, or NULL if none is needed. */
Term *recheck_state(Checker *c, const Symbol *field, Span span);
/* Binds the state's name and its fields, each with `suffix`, to the parts of `state` or, if that is
 * NULL, to what they are now. Returns the variables, which close_lets defines. */
Variables bind_state(Checker *c, Variable *state, const char *suffix);
/* What the `ext` clause of the checker's operation allows. Without one, that is anything. */
bool is_in_frame(const Checker *c, const Symbol *field);
bool is_read_only(const Checker *c, const Symbol *field);
void check_externals(Checker *c, const Definition *definition);

/* locals.c */

/* The function as a value, once it has been given the arguments of that many stages. */
Term *closure_term(Checker *c, Symbol *symbol, Span span, size_t stage, Terms given);
void note_callee(Checker *c, Symbol *callee);
void check_local_function(Checker *c, const Definition *definition);
Term *check_lambda(Checker *c, const Expr *expr);
/* Once all is checked: what each local function captures, and which operations may exit. */
void follow_calls(Sema *sema);

/* adapters.c */

Term *adapted(Checker *c, Term *function, const Type *type);

/* possible.c */

/* An error; in an instance, a term that fails. */
SP_PRINTF(3) Term *misfit(Checker *c, Span span, const char *format, ...);
/* `message` is a format for the value, if there is one. */
Term *fail_term(Checker *c, Span span, const char *message, Term *value);
bool is_invalid(const Term *term);
bool may_be(const Checker *c, const Type *from, const Type *to);
/* The view of `type` for the family of `sample`, if the checker's module may know of one. */
const Type *view_of(const Checker *c, const Type *type, const Type *sample);
/* The term is known to be of `type`. */
Term *retyped(Checker *c, Term *term, const Type *type);
/* What does not fit fails when it runs. */
Term *convert(Checker *c, Term *term, const Type *type, const char *role);
/* What cannot fit is an error. */
Term *fit(Checker *c, Term *term, const Type *type, const char *role);
/* So is a branch or an element of the term that cannot. */
Term *demand(Checker *c, Term *term, const Type *type, const char *role);
/* Narrows the term to the family of `sample`. After an error it still has that type. */
Term *expect_kind(Checker *c, Term *term, const Type *sample, const char *role);
const char *family_name(const Type *sample);
/* Notes that a `from` may be taken for a `to` after a test of its tags alone. */
void note_narrowing(Checker *c, const Type *from, const Type *to);

/* desugar.c */

/* A term for the value that can be used any number of times, within close_lets. */
Term *hold(Checker *c, Variables *lets, Term *term);
Term *close_lets(Checker *c, Variables lets, Term *body);
Term *if_term(Checker *c, Term *condition, Term *then, Term *otherwise);
Term *is_term(Checker *c, Term *term, const Type *type);
Term *call_term(Checker *c, Symbol *symbol, Span span, Term *a, Term *b);
Term *field_term(Checker *c, Term *whole, size_t index, Span span);
Match *variable_match(Checker *c, Variable *variable);
Match *type_match(Checker *c, const Type *type, Match *part, Span span);
Term *cases_term(Checker *c, Span span, Term *subject);
/* Without a pattern it matches anything. */
void add_alternative(Checker *c, Term *cases, Match *pattern, Term *body);
/* The last alternative, which fails with `message` for the subject. */
void add_failure(Checker *c, Term *cases, Span span, const char *message);
/* Gives a conditional term the type that its branches have between them. */
Term *unite_branches(Checker *c, Term *term);
/* The terms that a conditional term or a `let` takes its value from, by their addresses. */
typedef LIST(Term **) Branches;
Branches branches_of(Checker *c, Term *term);

typedef Term *ViewBuilder(Checker *c, Term *subject, void *context);
/* What `build` makes of the subject in the first of `views` that it turns out to have. If there are
 * several, whatever `context` refers to must have been held. */
Term *dispatch(Checker *c, Term *subject, Types views, const char *role, ViewBuilder *build,
               void *context);
/* Whether `dispatch` made it, so that its branches are not the user's. */
bool is_dispatch(const Term *term);
/* The views of `type` for those of the samples that it may have. */
Types views_of(Checker *c, const Type *type, Types samples);

/* names.c */

Term *check_name(Checker *c, const Expr *expr);
/* The operation that the expression is just the name of, or NULL. A `let` may give it another. */
Symbol *named_operation(Checker *c, const Expr *expr);
Term *check_call(Checker *c, const Expr *expr);
Term *check_precondition_of(Checker *c, const Expr *expr);
/* The element or the value that a sequence or a map has for a key. */
Term *entry_term(Checker *c, Term *collection, Term *key, Span span);

/* records.c */

Term *check_make(Checker *c, const Expr *expr);
Term *check_mu(Checker *c, const Expr *expr);
Term *check_selection(Checker *c, const Expr *expr);
/* The record types with that field that a `type` may be. With none, there has been an error. */
Types records_with(Checker *c, const Type *type, Word field);
Term *ensured(Checker *c, Term *record);
/* A sequence, map or record with another value for a key, or for a field by its index. */
Term *replaced(Checker *c, Term *whole, Term *key, Term *value);

/* operators.c, arithmetic.c, collections.c */

Term *check_module_operation(Checker *c, const Expr *expr);
/* These get the operands as the operator's row asks for them, and only if all are valid. */
typedef Term *Typing(Checker *c, const Expr *expr, Term *a, Term *b);
Typing type_arithmetic, type_division, type_sign, type_power, type_comparison, type_range_of;
Typing type_set_algebra, type_membership, type_count, type_distributed, type_sequence_part,
    type_concatenation, type_map_part, type_map_union, type_override, type_restriction,
    type_composition;
Term *check_enumeration(Checker *c, const Expr *expr);
Term *check_subsequence(Checker *c, const Expr *expr);
Term *rounded(Checker *c, Term *number, bool up);
Term *as_integer(Checker *c, Term *term, const char *role);
const char *module_spelling(Operator op);
const char *operand_role(Checker *c, const Expr *expr, size_t index);

/* equivalence.c */

const Declared *declared_of(const Type *type);
/* A function of two values of the type, which has no body yet. */
Symbol *new_relation(Checker *c, Word word, const Type *type);
Term *same_structure(Checker *c, Span span, Term *a, Term *b);
/* Compares them as values of `type` if both are. They are used several times. */
Term *same_if_both(Checker *c, Term *a, Term *b, const Type *type, Term *otherwise);
Term *equality_term(Checker *c, Span span, Term *a, Term *b);
/* The `ord` clause of the type or of one of its alternatives, or NULL. */
Symbol *order_of(Checker *c, const Type *type);
/* These leave the term as it is unless an `eq` clause decides which elements or keys are equal. */
Term *distinct(Checker *c, Term *collection);
/* Replaces a value, or else a set's elements or a map's keys, by equal ones that `among` has. */
Term *aligned(Checker *c, Term *term, bool is_element, Term *among);
bool has_equality(Checker *c, const Type *type);

/* untyped.c */

/* Whether a part of the type is a `?`, or a token that may hold anything. */
bool may_hide_clause(Checker *c, const Type *type);
/* Notes what becomes a `?` when one type is taken for the other. */
void note_untyping(Checker *c, const Type *from, const Type *to);
/* `=` and `<` for `?`. The second is NULL if numbers alone have an order. */
Symbol *untyped_equality(Checker *c);
Symbol *untyped_order(Checker *c);
/* Once all else is checked. */
void define_untyped_relations(Sema *sema);

/* patterns.c */

/* Binds the variables. One that has been bound since `outer` must be equal. */
Match *check_module_pattern(Checker *c, const Pattern *pattern, const Type *type, Variable *outer);
void add_pattern_names(Arena *arena, Words *names, const Pattern *pattern);

/* binds.c */

Term *check_unique(Checker *c, const Expr *expr);

/* control.c: `check` checks the bodies, as expressions or as statements */

typedef Term *BodyCheck(Checker *c, const Expr *expr);
Term *check_expression(Checker *c, const Expr *expr);
Term *check_control(Checker *c, const Expr *expr, BodyCheck *check);
/* Adds an alternative for each of the binding's patterns. */
void check_alternative(Checker *c, Term *cases, const Binding *binding, BodyCheck *check);

/* statements.c, assignment.c, endings.c */

Term *check_statement(Checker *c, const Expr *expr);
Term *empty_block(Checker *c, Span span);
Term *check_assignments(Checker *c, Exprs updates, Span span);
/* A part of the statement after which it may be over without having returned, or NULL. If it
 * `is_lenient`, a missing `else` or `others` does not count. */
const Term *open_end(const Term *statement, bool is_lenient);

#endif
