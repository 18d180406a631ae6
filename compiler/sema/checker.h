/* What the files of the checker share. A function that has reported an error returns a term of
 * unknown type, which causes no further error. */
#ifndef SEMA_CHECKER_H
#define SEMA_CHECKER_H

#include "compiler/sema/sema.h"

/* A named unit. */
typedef struct {
    const Unit *unit;
    Progress resolved;
    const Type *type;
    Machine *machine;
    Symbol *constant;
    Class *class_of;
} Global;

/* A generator that has a variable of a type that cannot be enumerated. */
typedef struct {
    Generator *generator;
    const Rule *rule; /* the body of a forall rule, or */
    const Term *body; /* that of a forall term; otherwise the guard decides */
    const Machine *machine;
    /* If it is set, a bound may fail, and this gets the conjuncts to test before evaluating one. */
    Terms *premises;
} Unbounded;

typedef struct {
    Context *context;
    Arena *arena;
    Diagnostics *diag;
    const SemaInput *input;
    Model *model;
    Units units;
    LIST(const Source *) sources;
    size_t given_sources;
    LIST(Source *) command_sources;
    const Source *last_given;
    Map files;   /* by real path */
    Map modules; /* the names of imported files that define no unit of that name */
    Map missing; /* the imported names that nothing given or found defines */
    Map globals;
    LIST(Global *) global_list;
    Map operations; /* name to Symbols */
    LIST(Unbounded) unbounded;
    Machines charts; /* each after its parts */
    struct Modules *vdm;
    struct Disco *disco;
    Map file_machines; /* by source */
    Map transformers;  /* the names that some class has one of */
    Map upcasts;       /* the terms `t(T)` with T a supertype, which ask for T's own methods */
    Terms late_calls;
    Terms constant_makings; /* the calls within `new_const` */
    Terms confined;         /* what PCMs and DisCo's systems use that must have no objects */
} Sema;

/* A place in the specification, with what is in scope there. */
typedef struct {
    Sema *sema;
    Arena *arena;
    Diagnostics *diag;
    Machine *machine;
    Variable *variables;
    const char *outer_context;
    Span outer_context_span;
    const Scope *scope;
    /* In VDM-SL, and NULL elsewhere. There, types need only possibly fit. */
    struct Setting *setting;
    bool outer_is_muted;
} Checker;

/* units.c */

/* Returns false if the syntax is too damaged to check, or a given file is unreadable. */
bool load_units(Sema *sema, const char **problem);
void register_unit(Sema *sema, const Unit *unit);
void register_source(Sema *sema, Source *source);
/* The source of an -e argument, counting from 0. */
Source *command_source(Sema *sema, size_t index);

/* scope.c */

/* Until the matching leave, diagnostics say which instance they are about. */
Checker checker_enter(Sema *sema, Machine *machine);
void checker_leave(const Checker *checker);
/* One that no name finds. */
Variable *new_variable(Checker *c, const char *name, Span span, const Type *type);
Variable *bind_variable(Checker *c, Word word, const Type *type);
Variable *find_variable(const Checker *c, Name name);
Symbol *new_symbol(Sema *sema, SymbolKind kind, Word word);
Global *find_global(const Sema *sema, Name name);
/* The machine, or for a class that of its file if the two have one name; otherwise NULL. */
Machine *machine_named(const Sema *sema, const Global *global);

/* The symbols that `name` or `qualifier.name` may mean, nearest first. With `report`, a qualifier
 * that leads nowhere is an error. */
Symbols find_symbols(Checker *c, Word qualifier, Word name, bool report);

/* Whether `word` names a machine or a type here, rather than a value. */
bool is_qualifier(const Checker *c, Word word);
/* Whether the checker's machine imports the one that `word` names. */
bool sees_machine(Checker *c, const Machine *machine, Word word);
void report_unknown_name(Checker *c, Word word);
void report_redefinition(Diagnostics *diag, Word again, Word first);
const char *suggest_unit(const Sema *sema, Name name, bool machines);

/* declare.c */

/* The first gives the units their names, and the second their types, which may be a module's. */
void declare_globals(Sema *sema);
void complete_globals(Sema *sema);
void collect_constructors(Sema *sema, Nominal *nominal);
void declare_symbol(Sema *sema, Symbol *symbol);
void report_arity(Checker *c, const Symbol *symbol, Span span, size_t given);

/* type_expr.c */

const Type *check_type(Checker *c, const TypeExpr *type);
const Type *global_type(Sema *sema, Global *global);
const Type *builtin_type(Name name);

/* constant.c */

/* Whether the term is an integer, Boolean, character or literal that is known now. */
bool evaluate_constant(Sema *sema, const Term *term, int64_t *value);
void evaluate_symbol(Sema *sema, Symbol *symbol);
void check_start_is_static(Sema *sema, const Symbol *symbol);

/* define.c */

void define_symbol(Sema *sema, Symbol *symbol);
Clause check_invariant(Checker *c, const Item *item);

/* Gives the item to the symbol that it defines, or says why that one takes none. */
void attach_clause(Sema *sema, Symbol *symbol, Item *item);

/* pattern.c, coverage.c */

/* The type that the `forall` before an algebra's or a class's equations gives the name, or NULL. */
const TypeExpr *declared_type(const Unit *algebra, Name name);
Match *new_match(Checker *c, MatchKind kind, const Type *type);
Matches check_patterns(Checker *c, const Symbol *symbol, const Item *item);

/* Call it once the clause's right side is checked. */
void warn_of_misspelt_constructors(Checker *c);
void check_coverage(Sema *sema, Symbol *symbol);

/* term.c. A hint is the type that is wanted, or NULL; it only settles ambiguities. */

Term *new_term(Checker *c, TermKind kind, const Type *type, Span span);
Term *invalid_term(Checker *c, Span span);
Term *integer_term(Checker *c, const Type *type, Span span, int64_t integer);
Term *variable_term(Checker *c, Variable *variable, Span span);
/* Trailing arguments that are NULL are left out. */
Term *compound_term(Checker *c, TermKind kind, const Type *type, Span span, Term *a, Term *b);
Term *let_term(Checker *c, Variable *variable, Term *body);
Term *check_term(Checker *c, const Expr *expr, const Type *hint);

/* Like check_term, where `undef` may stand. */
Term *check_result(Checker *c, const Expr *expr, const Type *hint);
Term *check_guard(Checker *c, const Expr *expr);

/* Checks two terms that must have a type in common, which is returned; NULL if there is none. */
const Type *check_pair(Checker *c, const Expr *const exprs[2], const Type *hint, Term *terms[2]);

/* Checks one definition of a `let`, and brings its variable into scope. */
Variable *check_definition(Checker *c, const Binding *binding);

/* coerce.c. `role` says what `type` is the type of. */

Term *coerce(Checker *c, Term *term, const Type *type, const char *role);
const char *argument_role(Checker *c, const Symbol *symbol, size_t index);

/* operator.c */

Term *check_operation(Checker *c, const Expr *expr, const Type *hint);
Term *operation_term(Checker *c, Operator op, const Type *type, Span span, Term *a, Term *b);

/* The type of a collection's elements, for a term that takes one out. */
const Type *element_type(const Type *collection);

/* builtin.c */

bool is_builtin(Name name);
void consider_builtins(SpSpelling *spelling);
bool builtin_takes(Name name, size_t count);
bool builtin_fits(Checker *c, Name name, Terms arguments);
Term *check_builtin(Checker *c, Name name, Span span, Terms arguments);

/* apply.c */

/* `name`, `qualifier.name` or either with arguments. */
typedef struct {
    Word qualifier, name;
    Exprs arguments;
} Application;

bool as_application(const Checker *c, const Expr *expr, Application *application);
Term *check_application(Checker *c, const Expr *expr, const Type *hint);
bool needs_hint(Checker *c, const Expr *expr);
const char *argument_types(Checker *c, Terms arguments);

/* The procedure that the expression calls, or NULL. */
Symbol *called_procedure(Checker *c, const Expr *expr);

/* Checks arguments only for their own faults, once their function is rejected. */
Terms check_plain_arguments(Checker *c, Exprs exprs);
Term *check_index(Checker *c, Term *seq, Span span, Exprs arguments);
Term *index_term(Checker *c, Term *seq, Term *index, Span span);

/* Checks the arguments against the symbol's parameters. */
Term *apply_symbol(Checker *c, Symbol *symbol, Span span, Exprs arguments);

/* For a notation that checks the arguments itself: applies the one of the symbols that takes them.
 */
Term *apply_checked(Checker *c, const Application *application, Span span, Symbols symbols,
                    Terms arguments);
/* `expr` is the selection, of which only the name and the place count. */
Term *check_field(Checker *c, const Expr *expr, Term *record);

/* binder.c, support.c */

/* For a type that can be enumerated. */
Term *set_of_all(Checker *c, const Type *type, Span span);
/* Brings the variables into scope, and leaves them there. */
Generator *check_generator(Checker *c, Bindings bindings, const Expr *guard);
void require_bounds(Checker *c, Generator *generator, const Rule *rule, const Term *body);
/* Bounds a binder of an integer or any other type by what the guard or the body says of it. */
bool find_guard_bounds(Sema *sema, const Unbounded *site, Binder *binder);
void find_bounds(Sema *sema, const Unbounded *site);

/* arguments.c */

void bound_arguments(Sema *sema);

/* rule.c */

/* The result that a transition term must give. Without a role, `type` grows to fit it. */
typedef struct {
    const Type *type;
    const char *role;
} Wanted;

Rule *new_rule(Checker *c, RuleKind kind, Span span);
/* Stands for a rule that has been rejected. */
Rule *invalid_rule(Checker *c, Span span);
void add_rule(Checker *c, Rule *rule, Rule *part);
Rule *result_rule(Checker *c, Term *term, Wanted *wanted);
/* Has the rule give its `variable`, of that type, as the result if one is wanted. */
void give_variable(Checker *c, Rule *rule, const Type *type, Wanted *wanted);
bool is_rule(Checker *c, const Expr *expr);
bool gives_result(Checker *c, const Expr *expr);
Rule *check_rule(Checker *c, const Expr *expr);
Rule *check_transition(Checker *c, const Expr *expr, Wanted *wanted);

/* asm/ */

void prepare_machine(Sema *sema, Machine *machine);
void check_machine(Sema *sema, Machine *machine);

/* The prepared machine that `word` names as an import or a component, or NULL. */
Machine *use_machine(Sema *sema, Machine *user, Word word);
void add_export(Sema *sema, Machine *machine, Word word, Symbol *symbol);
void report_not_exported(Sema *sema, const Machine *machine, Word word);
void prepare_union(Sema *sema, Machine *machine);
void warn_of_clashes(Sema *sema, const Rule *rule);

void import_units(Sema *sema, Machine *machine, Words names);

/* vdm/ */

/* The machine for a file's module, or NULL if that only extends the flat specification. */
Machine *gather_module(Sema *sema, const Unit *unit);
/* Makes sure of what the checking of VDM-SL needs, if an import names a built-in module. */
void expect_library(Sema *sema, Name name);
/* Adds a module for each instantiation. */
void instantiate_modules(Sema *sema);
/* Adds the built-in modules that the sources name and do not define. */
void load_libraries(Sema *sema);
/* Before the modules are checked, since the -e arguments may have quotes of their own. */
void read_module_commands(Sema *sema);
void check_modules(Sema *sema);
/* Checks the -e arguments, or else what the prompt needs of the main module. */
void check_module_commands(Sema *sema);
/* Checks what has been named since: instances, and functions such as pre_f. */
void finish_modules(Sema *sema);
void print_module_interface(Arena *arena, SpText *text, const Machine *machine);
/* These stand in for the typed ASMs' where the checker has a setting. */
Term *check_module_term(Checker *c, const Expr *expr);
Term *check_module_guard(Checker *c, const Expr *expr);
void add_pattern_binders(Checker *c, Generator *generator, Bindings bindings);
void bound_type_binds(Checker *c, Generator *generator, const Term *body);
/* A set, or NULL if there is no end to them. */
Term *all_values_of(Checker *c, const Type *type, Span span);
Term *finish_comprehension(Checker *c, const Expr *expr, Term *term);
int setting_level(const Checker *c);
void note_use(Checker *c, Variable *variable);

/* disco/ */

void register_disco_unit(Sema *sema, Global *global);
/* Upper and lower case are equal in its name. */
Global *find_disco_unit(Sema *sema, Name name);
/* Before the units are checked, since the -e arguments may bring infinity in. */
void read_disco_commands(Sema *sema);
void check_disco_units(Sema *sema);
/* Settles what depends on the main unit, and checks the -e arguments. */
void choose_world(Sema *sema);

/* pcm/ */

void prepare_chart(Sema *sema, Machine *machine);
void analyse_charts(Sema *sema);

/* Whether an -e text for a PCM is a line for the prompt rather than a term. */
bool is_chart_command(const Machine *machine, const char *text);

#endif
