/* DisCo's systems and creations, checked.
 *
 * A class is one thing in all systems. Each of its components belongs to the layer, the system,
 * that added it, and a system sees those of itself and its predecessors. Likewise an action is the
 * list of its derivations, whose terms share the variables of the formals. So a layer is checked
 * once, in its own names, and a union copies nothing. */
#ifndef SEMA_DISCO_SYSTEM_H
#define SEMA_DISCO_SYSTEM_H

#include "compiler/sema/class.h"
#include "compiler/syntax/disco.h"

typedef struct System System;
typedef LIST(System *) Systems;
typedef struct Feature Feature;
typedef LIST(Feature *) Features;

/* The states of one definition. Its symbol says which is active, from 1, or 0 for none. */
typedef struct {
    Features states;
    Feature *initial;
    Symbol *symbol;
} Region;

/* An assertion or an initial condition, local or global. */
typedef struct {
    const DiscoItem *syntax;
    const System *layer;
    Term *term;
} Condition;

typedef struct {
    const Feature *parameter;
    Term *value;
    const Expr *syntax;
} Actual;

typedef LIST(Actual) Actuals;

typedef enum { FEATURE_STATE, FEATURE_DATA, FEATURE_PART } FeatureKind;

/* A component of a class: a state, the outermost too, data, or an inherited subobject. What is
 * inactive holds zeros, so equal states are equal whatever their history. */
struct Feature {
    FeatureKind kind;
    Word word;
    const System *layer;
    DiscoClass *owner;
    Feature *parent;
    const DiscoItem *syntax;

    Region *region; /* that a state is one of */
    int64_t ordinal;
    Features children;
    LIST(Region *) regions;
    LIST(Condition) conditions;
    Symbol *entered; /* true from its entry until its initial conditions are checked */

    Symbol *symbol; /* of data or a part */
    const Formal *formal;
    bool is_parameter;
    Term *initial; /* NULL for zero */

    DiscoClass *inherited;
    Symbol *whole; /* of the inherited class: the object that has it as this part, or null */
    Actuals actuals;
};

struct DiscoClass {
    Feature *root;
    /* Of all layers: its components by their names in lower case, its hidden states, its parts, and
     * the parts of other classes that are objects of it. */
    Map namesakes;
    Features hidden, parts, as_parts;
    Class *shared;
    const Type *type;
    Variable *self; /* in defaults and local assertions */
    /* These have locations only if the class is inherited, or has an infinite supply. */
    Symbol *alive;
    Symbol *spare, *next_spare; /* an untouched object's place in its supply, from 1 */
    Terms alive_tests;
    size_t most_quantified; /* variables of it that are in scope at once */
};

typedef LIST(DiscoClass *) DiscoClasses;

typedef struct {
    Word word;
    Nominal *nominal; /* its first constructor is the opaque value, and each use adds one */
    const System *module;
} Stuff;

typedef struct {
    const Stuff *stuff;
    Symbol *constructor;
    Words fields;
} Refinement;

typedef LIST(const Refinement *) Refinements;

/* What does not exist is an error in a body, and false in a guard; so there are two symbols. */
typedef struct {
    const DiscoItem *syntax;
    System *layer;
    Progress checked;
    Symbol *lenient, *strict;
    bool *looks_into;       /* by parameter: whether it reads that object's components */
    const char *guard_only; /* why only guards and global assertions may call it, or NULL */
} Function;

typedef struct Statement Statement;
typedef LIST(Statement *) Statements;

/* A state that transitions of one object name, with those that they name within it. */
typedef struct Move {
    Feature *state;
    Span span;
    Actuals actuals;
    const char *fixed; /* why it must be active already, or NULL */
    LIST(struct Move *) inner;
} Move;

typedef struct {
    Term *object; /* NULL for a variable of a creation */
    const Symbol *symbol;
    Term *value;
    Move *move; /* of the outermost state, in place of the two before */
} Alteration;

typedef struct Procedure Procedure;

typedef enum {
    DO_ALTER, /* all values are computed first */
    DO_IF,
    DO_ASSERT,
    DO_ASK,    /* `variable` is the answer */
    DO_FOR,    /* `variable` runs from `term` to `last` */
    DO_NEW,    /* `variable` is the object, or `term` is how many */
    DO_SUPPLY, /* `new (infinity)` */
    DO_CALL    /* an alteration for each parameter: its value, and where it goes back to */
} StatementKind;

struct Statement {
    StatementKind kind;
    Span span;
    LIST(Alteration) alterations;
    Term *term, *last;
    const Expr *condition; /* of an `if`, as it is written */
    Variable *variable;
    Statements body, otherwise;
    DiscoClass *made;
    Actuals actuals;
    const Procedure *procedure;
    const char *question;
};

/* An old participant is the subobject of a new one that these parts lead to. */
typedef struct {
    Variable *inner, *outer;
    Features parts;
    Span span;
} Nesting;

typedef struct Derivation {
    const System *layer;
    const DiscoItem *syntax; /* NULL for an implicit one */
    Variables parameters, roles, starred;
    Term *guard; /* or NULL */
    LIST(const struct Derivation *) replaced;
    Statements before, after;
    LIST(Nesting) nestings, exclusions;
    Refinements refinements, excluded_tags;
} Derivation;

typedef LIST(const Derivation *) Derivations;

/* An action that another is made from, and the system that has it. */
typedef struct {
    const System *system;
    const struct Action *action;
} Parent;

/* The systems that import `layer` plainly, one upon the other, share it while they leave it be. */
typedef struct Action {
    Word word;
    Name alias; /* its composed name with the parts that are invisible, if that differs */
    bool is_visible;
    Derivations derivations; /* each after those that it is made from */
    const System *layer;
    LIST(Parent) parents; /* the empty action is left out */
} Action;

typedef LIST(Action *) Actions;

typedef enum { NAMES_CLASS, NAMES_STUFF, NAMES_FUNCTION, NAMES_CONDITION, NAMES_ACTION } EntryKind;

/* A unit of a system under the name that it has there. */
typedef struct {
    EntryKind kind;
    Word word;
    union {
        void *thing;
        DiscoClass *class_of;
        Stuff *stuff;
        Function *function;
        Condition *condition;
        Action *action;
    };
    bool is_closed; /* a class that no imported export list has */
} Entry;

typedef LIST(Entry *) Entries;

struct System {
    const Unit *unit;
    Machine *machine;
    Progress checked;
    bool is_broken;
    Systems imports;
    Systems layers; /* its predecessors, each after its own, and then itself */
    Map sees;       /* those layers */
    /* Its only import, if it takes that as it is. Then `names` and `things` hold what differs. */
    const System *base;
    Entries entries;
    Map names, things;    /* the entries by the name in lower case, and by what they name */
    DiscoClasses altered; /* the classes that it defines or extends */
    Actions actions;
    Map exported; /* a class, stuff type or action to the export list that has it */
    Refinements refinements;
};

struct Procedure {
    const DiscoItem *syntax;
    struct Creation *creation;
    Symbols parameters;
    Statements body;
    bool is_finished;
    const Symbol *outer_variable; /* one of its creation's that it uses, or NULL */
    DiscoClasses supplied;
};

typedef struct Creation {
    const Unit *unit;
    System *system;
    Progress checked;
    Symbols parameters;
    Statements body;
    LIST(Procedure *) procedures;
    DiscoClasses supplied;
} Creation;

/* The main unit. */
struct World {
    System *system;
    Creation *creation; /* NULL if a system has none */
    bool has_infinity;
    Map meanings; /* what a name in the syntax stands for, by its node; a finite type's values */
};

/* system.c */

bool sees_layer(const System *system, const System *layer);
bool sees(const System *system, const Feature *feature);
const Entry *entry_for(const System *system, const void *thing);
/* The name that the system has for a class, function or the like; or NULL. */
Name name_in(const System *system, const void *thing);
const char *type_name_in(Arena *arena, const System *system, const Type *type);
DiscoClasses classes_of(Arena *arena, const System *system);
DiscoClass *class_of_type(const Type *type);
/* The names of the states around it and its own, with dots. Those of `within` are left out. */
const char *feature_path(Arena *arena, const Feature *feature, const Feature *within);
/* Likewise for parts, each within the one before, and a component of the last. */
const char *way_text(Arena *arena, Features way, const Feature *within);
/* All that the system sees within the state, in the order declared. */
Features features_within(Arena *arena, const System *system, const Feature *state);
bool is_within(const Feature *feature, const Feature *state);
/* Those of the components that the system sees within the state, or anywhere for NULL. */
Features seen_within(Arena *arena, const System *system, Features features, const Feature *state);
/* The parts anywhere in the system that are objects of the class. */
Features parts_of_class(Arena *arena, const System *system, const DiscoClass *class_of);
typedef LIST(Features) PartPaths;

/* Adds each of the rests, with `first` in front. */
void add_paths_through(Arena *arena, PartPaths *paths, Feature *first, PartPaths rests);
/* Each way from an object of one class down to a subobject of another. */
PartPaths paths_between(Arena *arena, const System *system, const DiscoClass *outer,
                        const DiscoClass *inner);
/* What the action was in a predecessor of its system, or NULL for the empty action. */
const Action *ancestor_in(const Action *action, const System *layer);
/* The map has a list of actions for each ancestor. */
void add_descendant(Arena *arena, Map *lists, const Action *ancestor, Action *action);
/* The parameters and then the participants, or only one kind. */
Variables action_formals(Arena *arena, const Action *action, bool parameters, bool roles);
bool is_fair_role(const Action *action, const Variable *role);
const Refinement *refinement_in(const Action *action, const Type *stuff);
bool is_replaced(const Action *action, const Derivation *derivation);
/* The hidden states that keep an object from a role that the derivation has brought. */
Features hiding_states(Arena *arena, const System *system, const Derivation *derivation,
                       const Variable *role);

const Actual *actual_for(Actuals actuals, const Feature *parameter);
bool may_assign(Statements statements, const Symbol *variable);

/* terms.c: these build terms for the checker and for the lowering */

extern const Type disco_integer, disco_boolean;

Term *disco_literal(Arena *arena, const Type *type, Span span, int64_t integer);
Term *disco_variable(Arena *arena, Variable *variable, Span span);
Term *disco_operation(Arena *arena, Operator op, const Type *type, Term *a, Term *b);
Term *disco_test(Arena *arena, Operator op, Term *a, Term *b);
Term *disco_load(Arena *arena, const Symbol *symbol, Term *object);
Term *disco_is_active(Arena *arena, const Feature *state, Term *object);
Term *disco_is_built_by(Arena *arena, const Symbol *constructor, Term *value);
/* `value` if `condition` holds. Otherwise nothing, or with a message a failure that shows `shown`.
 */
Term *disco_guarded(Arena *arena, Term *condition, Term *value, const char *message, Term *shown);
/* What a variable of the type is without a default; NULL if the type has no such value. */
Term *disco_zero(Arena *arena, const Type *type, Span span);
/* The subobject that the parts lead to; and the other way, the object that has it, or null. */
Term *disco_part(Arena *arena, Features parts, Term *outer);
Term *disco_whole(Arena *arena, Features parts, Term *inner);

/* guard.c */

typedef struct {
    Term *term;
    const char *meaning; /* what it asks, if it is not in the text */
} Conjunct;

typedef LIST(Conjunct) Conjuncts;

void add_conjuncts(Arena *arena, Conjuncts *conjuncts, Term *term);
/* The derivations whose guards are not replaced, in the order in which those are tested. */
Derivations guards_in_force(Arena *arena, const Action *action);
/* All that must hold for the action to be enabled in the world. */
Conjuncts action_conjuncts(Arena *arena, const World *world, const Action *action);
/* The objects of classes with a supply that a variable may be, or be a part of; and likewise for
 * all of an action's roles. */
Terms supplied_holders(Arena *arena, const World *world, Variable *variable);
Terms spare_candidates(Arena *arena, const World *world, const Action *action);
bool has_supply(const World *world, const DiscoClass *class_of);

/* interface.c, flatten.c */

void print_system_interface(Arena *arena, SpText *text, const World *world);
void print_flat_system(Arena *arena, SpText *text, const Model *model);

#endif
