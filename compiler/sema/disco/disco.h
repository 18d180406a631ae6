/* What the files of DisCo's checker share. Numbers are paragraphs of the language's manual. */
#ifndef SEMA_DISCO_DISCO_H
#define SEMA_DISCO_DISCO_H

#include "compiler/sema/checker.h"
#include "compiler/sema/disco/system.h"

struct Disco {
    Map units; /* to their globals, by the name in lower case */
    World *world;
    Terms unending; /* the folds and sets that an infinite supply would affect */
};

typedef enum {
    IN_GUARD, /* also a global assertion, or one in a body */
    IN_FUNCTION,
    IN_BODY,
    IN_CLASS, /* a local assertion or initial condition */
    IN_DEFAULT,
    IN_CREATION
} Where;

/* A place in a system or a creation. */
typedef struct {
    Checker c;
    struct Disco *disco;
    System *system;
    Where where;
    bool is_strict;  /* what does not exist is a failure */
    size_t partials; /* counts the terms so far that may not exist */
    const Action *action;
    bool is_derived;
    Function *function;
    const Feature *scope;    /* in a class */
    const Feature *defining; /* whose default this is */
    Creation *creation;
    Procedure *procedure;
    Symbols names;          /* a creation's variables that are in scope */
    size_t first_local;     /* among those, of the procedure */
    Statements *statements; /* for what `new` and `ask` do before the statement at hand */
    Map mentioned;          /* the states that the action or creation has named so far */
    Map activity;           /* by a term for a subobject, whether that is active */
} Layer;

/* units.c */

Name folded(Sema *sema, Name name);
bool same_name(Word a, Word b);
bool has_word(Words words, Word word);
Layer enter_layer(Sema *sema, System *system, Where where);
/* The checked system or creation of that name, or NULL after an error. */
System *use_system(Sema *sema, Word word);
Creation *use_creation(Sema *sema, Word word);
void note_meaning(Layer *d, const void *node, const void *meaning);

/* names.c */

Entry *find_entry(Layer *d, Name name);
/* Removes the entries of the actions that are keys of the map. */
void forget_actions(Layer *d, const Map *actions);
/* NULL after an error. */
Entry *require_entry(Layer *d, Word word, EntryKind kind);
Entry *add_entry(Layer *d, EntryKind kind, Word word, void *thing);
const char *entry_kind_name(EntryKind kind);
Variable *find_formal(const Layer *d, Name name);
/* Reports a name that a variable after `outer` has. */
Variable *bind_formal(Layer *d, Word word, const Type *type, const Variable *outer);
/* Reports what may not stand among formals of that kind, and returns the formal's type. */
const Type *plain_formal_type(Layer *d, const Formals *formals, size_t index, bool may_default);
const Type *check_disco_type(Layer *d, const TypeExpr *type);
const Type *disco_collection(Arena *arena, TypeKind kind, const Type *element);
/* For a variable without a default: reports it if the type has no value to start with. */
void require_zero(Layer *d, const Type *type, Word variable);
/* The stuff type that the type is, or is a collection of; or NULL. */
const Nominal *stuff_within(const Type *type);

/* imports.c */

/* What one import brings. */
typedef struct {
    const DiscoItem *syntax;
    System *system;
    Entries entries;
    Actions actions;
} Imported;

typedef LIST(Imported) Importeds;

/* The imports that are still to be united: none if the system has taken a base. */
Importeds import_systems(Layer *d);
/* The entry that `system.name` or `name` means in each import, or NULL there; all after an error.
 */
Entry **find_imported(Layer *d, Importeds imports, Words path);
bool is_imported_by_list(const Imported *import, const void *thing);
/* An action of the system at hand that is so far what `action` is in `from`. */
Action *copy_action(Layer *d, const System *from, const Action *action);

/* foreign.c. What finds or checks something returns NULL unless that is of another notation. */

/* Returns whether the import is of another notation. */
bool import_foreign(Layer *d, const DiscoItem *import);
const Type *find_foreign_type(Layer *d, const TypeExpr *type);
/* `<name>` is parsed as a sequence. */
Term *find_quote(Layer *d, const Expr *sequence);
bool is_foreign_name(Layer *d, const Expr *expr);
Term *check_foreign_term(Layer *d, const Expr *expr);
/* What is applied like a function and is none must be a map. */
Term *check_entry(Layer *d, const Expr *expr);
/* The set of the values of a type that is no scalar, or NULL if there is no end to them. */
Term *finite_values(Layer *d, const Type *type, Span span);

/* stuff.c */

void declare_stuff(Layer *d, Word word);
void apply_uses(Layer *d, Importeds imports);

/* union.c */

void unite_classes(Layer *d, Importeds imports);
void unite_actions(Layer *d, Importeds imports);

/* classes.c */

void declare_disco_class(Layer *d, const DiscoItem *item);
void build_classes(Layer *d);
/* Whether the class inherits itself, which is then reported. */
bool report_recursion(Layer *d, const DiscoClass *class_of, Span at);

/* defaults.c */

void check_class_terms(Layer *d);
/* The parameters that the system sees, in the order in which they were added. */
Features parameters_of(Layer *d, const Feature *state);
Actuals check_actuals(Layer *d, const Feature *state, Exprs actuals);
/* The first that has neither an actual nor a default, or NULL. */
const Feature *missing_actual(Layer *d, const Feature *state, Actuals actuals);

/* paths.c */

typedef struct {
    Term *condition;
    const char *message;
    Term *shown;
} Need;

/* A prefixed name, as far as it is read. */
typedef struct {
    Term *value;  /* NULL while it names a state */
    Term *object; /* that the latest component is of */
    Feature *last;
    LIST(Need) needs;
    Variable *bound; /* what it starts with, if that is no variable */
    const Variable *root;
    Features parts;
    bool is_indirect; /* it has followed a reference */
    bool is_null_free, is_alive;
} Path;

Path read_path(Layer *d, const Expr *expr);
bool is_valid_path(const Path *path);
/* Makes `path` go on into the object that it names. */
bool open_object(Layer *d, Path *path, Span span);
/* Adds that the object whose state the path names must be active. */
void need_activity(Layer *d, Path *path);
/* The components of that name that the system sees anywhere within the state. */
Features namesakes_within(Layer *d, const Feature *state, Word word);
/* The parts that lead to the component, and then it; nothing after an error. */
Features find_feature(Layer *d, const Feature *state, Word word);
/* The term within what must hold for the path to exist. */
Term *close_path(Layer *d, const Path *path, Term *term);
Term *check_path(Layer *d, const Expr *expr);

/* expressions.c */

/* A whole expression, whose conjuncts are false where something in them does not exist. */
Term *check_disco_expression(Layer *d, const Expr *expr);
Term *check_condition(Layer *d, const Expr *expr);
Term *check_value(Layer *d, const Expr *expr, const Type *type, const char *role);
Term *check_primary(Layer *d, const Expr *expr);

/* operators.c */

extern const Type disco_null;

/* Gives each `null` in the term the class that it has within `type`, and then fits it. */
Term *fit_to_type(Layer *d, Term *term, const Type *type, const char *role);
/* Does that for the type that two terms have in common, and returns it; or NULL. */
const Type *unify(Layer *d, Term *a, Term *b);
/* Fails for an infinity. */
Term *require_finite(Layer *d, Term *number);
Term *apply_operator(Layer *d, Operator op, Span span, Term *a, Term *b);
Term *apply_relation(Layer *d, const Expr *expr, Term *a, Term *b);
/* A term whose value does not exist unless the condition holds. */
Term *needing(Layer *d, Need need, Term *value);

/* quantifiers.c */

Term *check_fold(Layer *d, const Expr *expr);
Term *all_objects(Layer *d, const Type *type, Span span);
/* The size of a set that a quantifier makes, which need not be built. */
Term *count_members(Layer *d, const Term *set);
void allow_for_supplies(Sema *sema);
/* Notes or reports that only guards and global assertions may do this. */
void only_in_guards(Layer *d, Span span, const char *what);

/* functions.c */

void check_function(Layer *d, Function *function);
Term *check_function_call(Layer *d, const Expr *expr);

/* statements.c, transitions.c */

Statement *add_statement(Layer *d, StatementKind kind, Span span);
Statements check_statements(Layer *d, DiscoItems items, bool is_nested);
/* Whether the component may be changed here; if not, it says why. */
bool may_modify(Layer *d, const Feature *feature, Span span);
bool is_same_object(Layer *d, const Term *a, const Term *b);
void check_transitions(Layer *d, const DiscoItem *item);

/* actions.c */

void check_actions(Layer *d);

/* creation.c */

void check_creation_unit(Sema *sema, Creation *creation);
void check_creation_statement(Layer *d, const DiscoItem *item, bool is_nested);
Term *check_generator_primary(Layer *d, const Expr *expr);
Symbol *find_creation_variable(Layer *d, Name name);

#endif
