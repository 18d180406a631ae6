/* The checked specification: every name resolved, every term typed, every conversion explicit. */
#ifndef SEMA_MODEL_H
#define SEMA_MODEL_H

#include "compiler/sema/types.h"

typedef struct Machine Machine;
typedef LIST(Machine *) Machines;
typedef struct Term Term;
typedef LIST(Term *) Terms;
typedef struct Rule Rule;
typedef LIST(Rule *) Rules;

typedef struct Variable {
    Word word;
    const Type *type;
    const Term *definition; /* if a `let` binds it */
    struct Variable *outer; /* the one that came into scope before it */
    bool is_used;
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
} Binder;

typedef LIST(Binder) Binders;

/* The values of some variables, the first varying slowest, at which a guard is true. */
typedef struct {
    Binders binders;
    Term *guard; /* or NULL */
} Generator;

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
    TERM_LET,    /* arguments: the definition, the body */
    TERM_FORALL, /* arguments: the body */
    TERM_EXISTS,
    TERM_COMPREHENSION /* arguments: the element */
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
        const char *role; /* what a conversion's type is the type of, such as "'size'" */
        Generator *generator;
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
    RULE_CHOOSE
} RuleKind;

struct Rule {
    RuleKind kind;
    Span span;
    Term *term, *target;
    Variable *variable;
    Generator *generator;
    Rules parts;
};

typedef struct Match Match;
typedef LIST(Match *) Matches;

typedef enum {
    MATCH_ANY, /* binds `variable`, if there is one */
    MATCH_EQUAL,
    MATCH_CONSTRUCTOR,
    MATCH_AT_LEAST, /* `term` or more; the part matches the excess */
    MATCH_SEQ,      /* of exactly the parts */
    MATCH_PREFIX    /* the last part matches what follows the others */
} MatchKind;

struct Match {
    MatchKind kind;
    const Type *type;
    Variable *variable;
    Term *term;
    const Symbol *constructor;
    Matches parts;
};

/* An equation, a `dom` clause or an invariant. */
typedef struct {
    const Item *syntax;
    Matches patterns;
    Term *term;
    Rule *rule;
} Clause;

typedef LIST(Clause) Clauses;

typedef enum {
    SYMBOL_DYNAMIC,
    SYMBOL_FUNCTION,
    SYMBOL_PROCEDURE,
    SYMBOL_CONSTRUCTOR,
    SYMBOL_LITERAL,
    SYMBOL_EXTERN /* is loaded like something dynamic, but supplied from outside */
} SymbolKind;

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
};

typedef struct {
    Word word;
    Symbol *symbol;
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
    LIST(Export) exports;
    Map exported;
    Clauses invariants;
    struct Chart *chart; /* of a PCM */
};

/* An -e argument. */
typedef struct {
    const char *text;
    Rule *rule;         /* NULL if the text is a command for the prompt */
    const Type *result; /* or NULL */
    bool changes_state;
} Command;

typedef struct {
    LIST(const char *) files; /* that were read */
    Units units;
    Symbols symbols;
    Machine *main;     /* a type or constant gets one that exports its operations */
    Machines machines; /* those that the main one needs, itself included */
    LIST(Command) script;
} Model;

/* The name with its machine's, unless that is the main one. */
const char *symbol_name(Arena *arena, const Model *model, const Symbol *symbol);

#endif
