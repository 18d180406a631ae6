/* The checked specification: every name resolved, every term typed, every conversion explicit. */
#ifndef SEMA_MODEL_H
#define SEMA_MODEL_H

#include "compiler/sema/types.h"
#include "compiler/syntax/module.h"

typedef struct World World;
typedef struct Machine Machine;
typedef LIST(Machine *) Machines;
typedef struct Term Term;
typedef LIST(Term *) Terms;
typedef struct Rule Rule;
typedef LIST(Rule *) Rules;
typedef struct Match Match;
typedef LIST(Match *) Matches;

typedef struct Variable {
    Word word;
    const Type *type;
    const Term *definition; /* if a `let` binds it */
    struct Variable *outer; /* the one that came into scope before it */
    bool is_used;
    bool is_assignable;
    bool is_undefined; /* at first, or for ever if it is not assignable */
    bool is_snapshot;  /* it stands for the state in a local function, which does not see changes */
    bool is_hidden;    /* the compiler has made it, so no message shows it */
    bool is_participant; /* in DisCo: it is sure to be an active object */
    int level;           /* how many local functions it is within */
    Symbol *function;    /* if it names a local one */
} Variable;

typedef LIST(Variable *) Variables;

/* An argument of an application that bounds some variables: one of them plus a constant, or a term
 * that none of them affects, or, if both are NULL, anything. */
typedef struct {
    const Variable *variable;
    int64_t offset;
    const Term *fixed;
} SourceArgument;

typedef struct {
    const Symbol *function;
    SourceArgument *arguments;
} PointSource;

typedef enum {
    BINDER_TYPE,
    BINDER_RANGE,
    BINDER_COLLECTION,
    BINDER_POINTS /* the only kind with several variables */
} BinderKind;

typedef struct {
    BinderKind kind;
    Variables variables;
    const Term *low, *high, *collection;
    bool from_guard; /* so that undefined bounds mean no values rather than no answer */
    LIST(PointSource) sources;
    const Match *pattern; /* that the variable's values must match, or NULL */
} Binder;

typedef LIST(Binder) Binders;

/* The values of some variables, the first varying slowest, at which a guard is true. */
typedef struct {
    Binders binders;
    Term *guard;         /* or NULL */
    bool is_independent; /* no binder uses another's variable, so each is evaluated just once */
    bool is_planned;     /* over DisCo's classes, in whatever order the guard makes cheapest */
} Generator;

/* An equation, a `dom` clause, an invariant, or an alternative of `cases`. */
typedef struct {
    const Item *syntax;
    Matches patterns;
    Term *term;
    Rule *rule;
} Clause;

typedef LIST(Clause) Clauses;

/* The checks that an option can turn off. */
typedef enum { CHECK_PRE, CHECK_POST, CHECK_INVARIANT, CHECK_MEASURE, CHECK_COUNT } CheckKind;

typedef struct {
    CheckKind kind;
    const char *subject; /* what a failure starts with: a format for `values` */
    Variables values;
    Variables visible; /* those that the failure may show */
} Contract;

typedef enum {
    TERM_INVALID,
    TERM_INT, /* also a Boolean, a character, or a literal of an enumeration */
    TERM_REAL,
    TERM_STRING,
    TERM_UNDEF,
    TERM_VARIABLE,
    TERM_LOAD,      /* of a dynamic function */
    TERM_CALL,      /* of a function with equations */
    TERM_CONSTRUCT, /* of a record or an algebraic value */
    TERM_FIELD,
    TERM_OPERATION,
    TERM_CONVERT, /* to its own type, which may fail */
    TERM_IF,
    TERM_LET,      /* arguments: the definition, the body */
    TERM_CASES,    /* arguments: the subjects */
    TERM_FAIL,     /* arguments: the values for `message` */
    TERM_IS,       /* whether its argument is of the type `tested` */
    TERM_NUMBERED, /* the object of its type's class that has the number `integer` */
    TERM_BUILT_BY, /* whether its argument has the constructor `symbol` */
    /* Arguments: a condition, and the value if that holds. Otherwise there is none, or with a
     * `message` a failure, which may show a third argument. */
    TERM_GUARDED,
    TERM_CLOSURE,      /* arguments: those that a curried function has been given */
    TERM_APPLY,        /* arguments: a closure, then its own */
    TERM_PRECONDITION, /* likewise */
    TERM_NATIVE,       /* a call of the runtime's function `native` */
    TERM_ENSURE,  /* checks the invariant `symbol`: of the state, or of the record that it gives */
    TERM_ASSERT,  /* arguments: the condition, and what follows it */
    TERM_MEASURE, /* of `symbol`; arguments: the measure, the body */
    TERM_BODY,    /* what its argument, a statement, returns */
    TERM_TAKE,    /* the value of a variable or location that is about to be assigned */

    /* A statement is a term of type void, and may also be an IF, LET, CASES, CHOICE or any above.
     */
    TERM_BLOCK,
    TERM_DECLARE,   /* `variable`, until the end of the block; arguments: perhaps its value */
    TERM_ASSIGN,    /* arguments: a variable or a location, the value */
    TERM_START,     /* likewise, for a location's first value */
    TERM_WHILE,     /* arguments: the guard, the body */
    TERM_FOR_INDEX, /* `variable`; arguments: first, last, step, the body */
    TERM_RETURN,    /* arguments: perhaps a value */
    TERM_EXIT,      /* likewise */
    TERM_ALWAYS,    /* arguments: the body, what follows it */
    TERM_TRAP,      /* arguments: the body, the handlers, which get the exception as `variable` */
    TERM_TIXE,      /* likewise */
    TERM_PASS_ON,   /* the exception that no handler takes */

    /* These have a generator. */
    TERM_FORALL, /* arguments: the body */
    TERM_EXISTS,
    TERM_COMPREHENSION, /* arguments: the element */
    TERM_FOLD,          /* arguments: the first value of `fold.so_far`, and the next */
    TERM_REACHES, /* the closure of the guard, a relation between its arguments, two variables */
    TERM_CHOICE,  /* arguments: the body, for the first values; the failure if there are none */
    TERM_FOR      /* arguments: the body */
} TermKind;

struct Term {
    TermKind kind;
    const Type *type;
    Span span;
    Terms arguments;
    union {
        int64_t integer;
        double real;
        Bytes string;
        Variable *variable;
        Symbol *symbol;
        size_t field;
        Operator op;
        /* What a conversion's type is the type of, such as "'size'"; NULL if it needs no check. */
        const char *role;
        Generator *generator;
        Clauses alternatives;
        const char *message, *native;
        const Type *tested;
        struct {
            Symbol *symbol;
            size_t stage;
        } closure;
        const Contract *contract;
        struct {
            Generator *generator;
            Variable *so_far;
        } fold;
    };
};

typedef enum {
    RULE_SKIP,
    RULE_RESULT, /* gives `term` as the value of the transition term that it ends */
    RULE_UPDATE, /* of `target` to `term`, which may be `variable`, the result of parts[0] */
    RULE_CALL,   /* `target` is the call; its result is `variable`, and then parts[0] if any */
    RULE_PARALLEL,
    RULE_SEQUENTIAL,
    RULE_IF,    /* `term` is the guard; parts: then, else */
    RULE_WHILE, /* `term` is the guard */
    RULE_UNTIL, /* `term` is the guard */
    RULE_LET,   /* `variable` is `term` */
    RULE_FORALL,
    RULE_CHOOSE,
    RULE_NEW,   /* makes `variable` a new object of its type; then parts[0] if any */
    RULE_LOCAL, /* `variable` is undefined at first, and parts[0] may assign it */
    RULE_ASSIGN /* like an update, of such a variable */
} RuleKind;

struct Rule {
    RuleKind kind;
    Span span;
    Term *term, *target;
    Variable *variable;
    Generator *generator;
    Rules parts;
    /* Of a `let` whose variable must be defined: the attribute that is overwritten there. */
    const Symbol *overwritten;
};

typedef enum {
    MATCH_ANY, /* binds `variable`, if there is one */
    MATCH_EQUAL,
    MATCH_CONSTRUCTOR,
    MATCH_AT_LEAST, /* `term` or more; the part matches the excess */
    MATCH_SEQ,      /* of exactly the parts */
    MATCH_PREFIX,   /* the last part matches what follows the others */
    MATCH_TUPLE,
    MATCH_TYPE,   /* the value is of its part's type, and matches that */
    MATCH_TEST,   /* `term` is true of `variable`; and the part matches, if there is one */
    MATCH_REPEAT, /* likewise, where the test is equality with another variable of the pattern */
    MATCH_CONCAT,
    MATCH_PICK, /* the parts match distinct elements, or keys and values; the last, what is left */
    MATCH_SPLIT /* two disjoint parts of a set or a map */
} MatchKind;

struct Match {
    MatchKind kind;
    const Type *type;
    Variable *variable;
    Term *term;
    const Symbol *constructor;
    Matches parts;
    Span span; /* of a TYPE or a PICK */
};

typedef enum {
    SYMBOL_DYNAMIC,
    SYMBOL_FUNCTION,
    SYMBOL_PROCEDURE,
    SYMBOL_CONSTRUCTOR,
    SYMBOL_LITERAL,
    SYMBOL_EXTERN,   /* is loaded like something dynamic, but supplied from outside */
    SYMBOL_VALUE,    /* is computed once */
    SYMBOL_OPERATION /* changes the state at once */
} SymbolKind;

/* Which of the functions that a VDM-SL definition gives rise to a symbol is. */
typedef enum {
    FORM_BODY,
    FORM_PRE,
    FORM_GUARD, /* the precondition, reading the state in place of a parameter for it */
    FORM_POST,
    FORM_MEASURE,
    FORM_INVARIANT,
    FORM_INIT,
    FORM_EQUALITY,
    FORM_ORDER,
    FORM_MIN,
    FORM_MAX
} Form;

/* Names that are nearer than those of the machine, such as the variables of a state. */
typedef struct Scope {
    const Map *names;
    const struct Scope *outer;
} Scope;

typedef enum { NOT_BEGUN, UNDER_WAY, FINISHED } Progress;

struct Symbol {
    SymbolKind kind;
    Word word;
    size_t index;       /* among all symbols */
    Machine *machine;   /* that declares it, or */
    Nominal *owner;     /* the type that does; neither for a constant */
    const Scope *scope; /* that it is declared in, if any */
    bool is_hidden;     /* the compiler has made it, so no message shows it */
    const char *label;  /* what a running program calls it, if that is not the usual name */
    const Item *declaration;
    const Unit *constant;
    Items clauses;

    /* The rest is worked out on demand, so that declarations may come in any order. */
    Progress declared, defined, evaluated;
    Types parameters;
    Words parameter_names; /* of an extern function */
    const Type *result;    /* NULL for a procedure without one */
    int64_t ordinal;       /* of a literal or a constructor */
    Term *start;
    Clauses domains, equations;
    bool exhaustive;  /* some equation matches any arguments */
    bool is_constant; /* then `value` is its value */
    int64_t value;

    /* A member of a class takes the object as its first argument. */
    Class *member_of;
    ItemKind member_kind;
    const Symbol *shared; /* the attribute, of a related class or this, whose location it has */
    Symbols methods;      /* in place of equations: by class of the hierarchy, the one to call */

    /* In VDM-SL a definition is one term, with its patterns and checks within it. */
    const Definition *syntax;
    Form form;
    Name origin; /* it is exported and imported along with this name */
    Types type_arguments;
    Symbols instances;
    Symbol *guard;       /* its FORM_GUARD, once that is needed */
    Symbol *whole;       /* of a value that a pattern binds: the one that the pattern matches */
    LIST(size_t) stages; /* how many of the parameters each pair of parentheses takes */
    Variables arguments;
    Term *body;
    const Term *gap; /* the failure within it that stands for `is not yet specified` */
    Symbols callees; /* the operations and local functions that it names */
    bool is_pure, may_exit;
    int level;          /* from 1 for a local function */
    Variables captures; /* what a local function uses of the variables around it */

    Symbol *stands_for;        /* in VDM-SL: the operation of a `type` unit, or a `const` unit */
    const struct State *state; /* of another machine, a PCM: it tells whether that is active */
};

/* Sets that hold all that a step can be given for a parameter. Either may be NULL. */
typedef struct {
    Variables earlier; /* stand for the arguments before it */
    Term *by_guard, *by_type;
} Arguments;

typedef struct {
    Word word;
    Symbol *symbol;
    Arguments *arguments; /* by parameter, for an exploration */
} Export;

struct Machine {
    const Unit *unit;
    const Unit *body; /* differs from `unit` for an instance */
    Progress prepared;
    bool broken; /* its exports are not all known */
    Map types;   /* the arguments of an instance */
    Map scope;
    Symbols symbols;
    Machines imports; /* and the components of a union */
    Machines modules; /* those of VDM-SL that it imports, if it is none itself */
    LIST(Export) exports;
    Map exported;
    Clauses invariants;
    struct Chart *chart;   /* of a PCM */
    struct Module *module; /* of VDM-SL, for the checker */
    Term *start;           /* the statement that gives a module's state its first values */
    bool is_built_in;
    bool is_named_outside; /* by a unit that is no module */
    /* A class's equations are checked in a machine of their own, within that of their file. */
    Class *class_of;
    Machine *outer;
    struct System *system; /* of DisCo */
    struct Creation *creation;
};

/* An -e argument. */
typedef struct {
    const char *text;
    Rule *rule;         /* NULL if the text is a command for the prompt */
    const Type *result; /* or NULL */
    bool changes_state;
    Term *term; /* in VDM-SL and DisCo, instead of the rule */
} Command;

typedef struct {
    LIST(const char *) files; /* that were read */
    Units units;
    Symbols symbols;
    Machine *main;     /* a type or constant gets one that exports its operations */
    Machines machines; /* those that the main one needs, itself included */
    LIST(Command) script;
    Machines modules;
    World *world; /* if the main unit is DisCo's */
    LIST(Class *) classes;
    bool names_objects; /* an -e argument does */
    Nominal *quotes;    /* all of them, and nil, as one enumeration */
    Symbols records;    /* the constructors of VDM-SL's, and of tokens */
    /* A function value may have been taken for one of another type, so calls check their values. */
    bool checks_closures;
    bool parses_values;
    bool tests_preconditions; /* of function values */
} Model;

static inline bool is_operation_term(const Term *term, Operator op) {
    return term->kind == TERM_OPERATION && term->op == op;
}

/* Looks through the conversions that check nothing. */
static inline Term *unconverted(const Term *term) {
    while (term->kind == TERM_CONVERT && term->role == NULL)
        term = term->arguments.items[0];
    return (Term *)term;
}

static inline const Term *unguarded(const Term *term) {
    while (term->kind == TERM_GUARDED)
        term = term->arguments.items[1];
    return term;
}

/* The name with its machine's, unless that is the main one. */
const char *symbol_name(Arena *arena, const Model *model, const Symbol *symbol);

#endif
