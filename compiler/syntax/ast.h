/* The syntax tree that every notation's grammar builds. It is never changed after parsing, so a
 * generic unit can be checked once for each instance. */
#ifndef SYNTAX_AST_H
#define SYNTAX_AST_H

#include "compiler/base/context.h"

/* Bounds the recursion of every later stage. */
enum { DEEPEST_NESTING = 2000 };

typedef enum {
    BINDS_OPEN, /* if, let and the like, which reach as far right as they can */
    BINDS_IMPLIES,
    BINDS_OR,
    BINDS_AND,
    BINDS_NOT,
    BINDS_RELATION,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_SIGN,
    BINDS_PRIMARY
} Precedence;

/* Operators, and then the operations that are written like functions or with brackets. */
#define OPERATORS(X)                                                                               \
    X(IMPLIES, "=>", BINDS_IMPLIES)                                                                \
    X(OR, "|", BINDS_OR)                                                                           \
    X(AND, "&", BINDS_AND)                                                                         \
    X(NOT, "not", BINDS_NOT)                                                                       \
    X(EQ, "=", BINDS_RELATION)                                                                     \
    X(NE, "/=", BINDS_RELATION)                                                                    \
    X(LT, "<", BINDS_RELATION)                                                                     \
    X(LE, "<=", BINDS_RELATION)                                                                    \
    X(GT, ">", BINDS_RELATION)                                                                     \
    X(GE, ">=", BINDS_RELATION)                                                                    \
    X(IN, "in", BINDS_RELATION)                                                                    \
    X(ADD, "+", BINDS_SUM)                                                                         \
    X(SUBTRACT, "-", BINDS_SUM)                                                                    \
    X(MULTIPLY, "*", BINDS_PRODUCT)                                                                \
    X(DIVIDE, "/", BINDS_PRODUCT)                                                                  \
    X(DIV, "div", BINDS_PRODUCT)                                                                   \
    X(MOD, "mod", BINDS_PRODUCT)                                                                   \
    X(NEGATE, "-", BINDS_SIGN)                                                                     \
    X(DEFINED, "D", BINDS_PRIMARY)                                                                 \
    X(SIZE, "size", BINDS_PRIMARY)                                                                 \
    X(HEAD, "head", BINDS_PRIMARY)                                                                 \
    X(TAIL, "tail", BINDS_PRIMARY)                                                                 \
    X(LAST, "last", BINDS_PRIMARY)                                                                 \
    X(FRONT, "front", BINDS_PRIMARY)                                                               \
    X(APPEND, "append", BINDS_PRIMARY)                                                             \
    X(ELEMS, "elems", BINDS_PRIMARY)                                                               \
    X(MIN, "min", BINDS_PRIMARY)                                                                   \
    X(MAX, "max", BINDS_PRIMARY)                                                                   \
    X(ABS, "abs", BINDS_PRIMARY)                                                                   \
    X(FLOOR, "floor", BINDS_PRIMARY)                                                               \
    X(ORD, "ord", BINDS_PRIMARY)                                                                   \
    X(CHR, "chr", BINDS_PRIMARY)                                                                   \
    X(INDEX, "()", BINDS_PRIMARY)                                                                  \
    X(SET, "{}", BINDS_PRIMARY)                                                                    \
    X(SEQ, "[]", BINDS_PRIMARY)                                                                    \
    X(RANGE, "..", BINDS_PRIMARY)                                                                  \
    /* VDM-SL's are never printed, so their precedence is the grammar's affair. */                 \
    X(EQUIVALENT, "<=>", BINDS_PRIMARY)                                                            \
    X(NOT_IN, "not in set", BINDS_PRIMARY)                                                         \
    X(SUBSET, "subset", BINDS_PRIMARY)                                                             \
    X(PROPER_SUBSET, "psubset", BINDS_PRIMARY)                                                     \
    X(PLUS, "+", BINDS_PRIMARY)                                                                    \
    X(REM, "rem", BINDS_PRIMARY)                                                                   \
    X(POWER, "**", BINDS_PRIMARY)                                                                  \
    X(COMPOSE, "comp", BINDS_PRIMARY)                                                              \
    X(UNION, "union", BINDS_PRIMARY)                                                               \
    X(INTERSECTION, "inter", BINDS_PRIMARY)                                                        \
    X(DIFFERENCE, "\\", BINDS_PRIMARY)                                                             \
    X(CARD, "card", BINDS_PRIMARY)                                                                 \
    X(POWER_SET, "power", BINDS_PRIMARY)                                                           \
    X(DUNION, "dunion", BINDS_PRIMARY)                                                             \
    X(DINTER, "dinter", BINDS_PRIMARY)                                                             \
    X(HD, "hd", BINDS_PRIMARY)                                                                     \
    X(TL, "tl", BINDS_PRIMARY)                                                                     \
    X(LEN, "len", BINDS_PRIMARY)                                                                   \
    X(INDS, "inds", BINDS_PRIMARY)                                                                 \
    X(REVERSE, "reverse", BINDS_PRIMARY)                                                           \
    X(CONCAT, "^", BINDS_PRIMARY)                                                                  \
    X(CONC, "conc", BINDS_PRIMARY)                                                                 \
    X(SUBSEQUENCE, "(,...,)", BINDS_PRIMARY)                                                       \
    X(MAP, "{|->}", BINDS_PRIMARY)                                                                 \
    X(MUNION, "munion", BINDS_PRIMARY)                                                             \
    X(OVERRIDE, "++", BINDS_PRIMARY)                                                               \
    X(MERGE, "merge", BINDS_PRIMARY)                                                               \
    X(DOM, "dom", BINDS_PRIMARY)                                                                   \
    X(RNG, "rng", BINDS_PRIMARY)                                                                   \
    X(INVERSE, "inverse", BINDS_PRIMARY)                                                           \
    X(DOM_TO, "<:", BINDS_PRIMARY)                                                                 \
    X(DOM_BY, "<-:", BINDS_PRIMARY)                                                                \
    X(RNG_TO, ":>", BINDS_PRIMARY)                                                                 \
    X(RNG_BY, ":->", BINDS_PRIMARY)                                                                \
    X(TUPLE, "mk_", BINDS_PRIMARY)                                                                 \
    /* DisCo's checker makes these: whether a Boolean is defined and true; and for integers that   \
     * may be infinite, a sum, a difference, and the test that one is not. */                      \
    X(HOLDS, "holds", BINDS_PRIMARY)                                                               \
    X(EXTENDED_ADD, "+", BINDS_PRIMARY)                                                            \
    X(EXTENDED_SUBTRACT, "-", BINDS_PRIMARY)                                                       \
    X(FINITE, "finite", BINDS_PRIMARY)

typedef enum {
#define X(id, spelling, precedence) OP_##id,
    OPERATORS(X)
#undef X
} Operator;

const char *operator_spelling(Operator op);
Precedence operator_precedence(Operator op);

typedef struct {
    Name name;
    Span span;
} Word;

typedef LIST(Word) Words;

typedef struct Expr Expr;
typedef LIST(Expr *) Exprs;

typedef struct TypeExpr TypeExpr;
typedef LIST(TypeExpr *) TypeExprs;

typedef struct Pattern Pattern;
typedef LIST(Pattern *) Patterns;
typedef struct Definition Definition;

typedef enum {
    TYPE_EXPR_INVALID,
    TYPE_EXPR_NAME, /* also `M.T`, and in VDM-SL `nat`, `?`, `@T` and M`T, each as one name */
    TYPE_EXPR_RANGE,
    TYPE_EXPR_LIST,
    TYPE_EXPR_QUOTE, /* the name has its brackets */
    TYPE_EXPR_OPTIONAL,
    TYPE_EXPR_UNION,
    TYPE_EXPR_PRODUCT,
    TYPE_EXPR_SET,
    TYPE_EXPR_SET1,
    TYPE_EXPR_SEQ,
    TYPE_EXPR_SEQ1,
    TYPE_EXPR_MAP,
    TYPE_EXPR_INMAP,
    TYPE_EXPR_FUNCTION, /* or an operation; arguments: a type a parameter, then the result */
    TYPE_EXPR_VOID,     /* the result `()` */
    TYPE_EXPR_RECORD    /* `name ::` or `compose name of`; an argument for each field */
} TypeExprKind;

typedef struct {
    Word tag;        /* without a name if the field has none */
    bool is_ignored; /* by equality: it is written with `:-` */
} Field;

struct TypeExpr {
    TypeExprKind kind;
    Span span;
    int depth;
    Word name;
    TypeExprs arguments;
    Exprs values; /* the two bounds of a range, or the members of a list */
    LIST(Field) fields;
};

/* `a, b: type`, `a, b in value`, or in a `let`, `a = value`. VDM-SL has patterns for the names, and
 * its `let` may give both a type and a value, or a function instead. */
typedef struct {
    Words names;
    TypeExpr *type;
    Expr *value;
    Patterns patterns;
    bool in_seq; /* rather than `in set` */
    Definition *function;
} Binding;

typedef LIST(Binding) Bindings;

/* Terms and rules are parsed alike, since only the checker knows what a name stands for. */
typedef enum {
    EXPR_INVALID, /* already reported */
    EXPR_INT,
    EXPR_REAL,
    EXPR_BOOL,
    EXPR_CHAR,
    EXPR_STRING,
    EXPR_UNDEF,
    EXPR_NAME,
    EXPR_DOT,           /* parts: what stands before the dot */
    EXPR_METHOD,        /* `T'm`; parts: the class */
    EXPR_CONTENTS,      /* `o^`; parts: the object */
    EXPR_NUMBERED,      /* `T#2`; parts: the class, the number */
    EXPR_APPLY,         /* parts: the function, then the arguments */
    EXPR_OPERATION,     /* parts: the operands, or the elements between brackets */
    EXPR_IF,            /* parts: condition, then, and perhaps else */
    EXPR_LET,           /* parts: the body */
    EXPR_FORALL,        /* parts: the body */
    EXPR_EXISTS,        /* parts: the body */
    EXPR_COMPREHENSION, /* parts: the element, and perhaps a guard */
    EXPR_SKIP,
    EXPR_UPDATE,     /* parts: location, value */
    EXPR_PARALLEL,   /* parts: the rules, and the result if there is one */
    EXPR_SEQUENTIAL, /* likewise */
    EXPR_WHILE,      /* parts: guard, body */
    EXPR_UNTIL,      /* parts: body, guard */
    EXPR_CHOOSE,     /* parts: the body, and perhaps a guard */

    EXPR_QUOTE,       /* `word` is "<A>" or "nil" */
    EXPR_MAKE,        /* `word` names a record type or is "token"; parts: the fields */
    EXPR_MU,          /* parts: the record; a binding of one name and a value for each field */
    EXPR_SELECT,      /* parts: the tuple; `magnitude` counts from 1 */
    EXPR_IS,          /* parts: the value; one of `types` */
    EXPR_NARROW,      /* likewise */
    EXPR_PRE,         /* parts: the function, then the arguments */
    EXPR_INSTANCE,    /* parts: the polymorphic function; `types` */
    EXPR_LAMBDA,      /* parts: the body; a binding for each parameter */
    EXPR_CASES,       /* parts: the subject; a binding for each alternative, where `value` is the
                         body and `others` has no patterns */
    EXPR_LET_BE,      /* parts: the body, and perhaps a guard */
    EXPR_EXISTS_ONE,  /* parts: the guard */
    EXPR_IOTA,        /* parts: the guard */
    EXPR_UNSPECIFIED, /* `is not yet specified` */

    EXPR_BLOCK,     /* parts: the statements; a binding of one name for each `dcl` */
    EXPR_ATOMIC,    /* parts: the updates */
    EXPR_FOR_EACH,  /* parts: the body; one binding */
    EXPR_FOR_INDEX, /* `word` is the variable; parts: the body, first, last, and perhaps step */
    EXPR_RETURN,    /* parts: perhaps a value */
    EXPR_EXIT,      /* likewise */
    EXPR_ERROR,
    EXPR_ALWAYS,        /* parts: the body, then what always follows it */
    EXPR_TRAP,          /* parts: the body; a binding with the handler as its `value` */
    EXPR_TIXE,          /* likewise, with a binding for each handler */
    EXPR_SPECIFICATION, /* `definition` is an implicit operation without a name or a type */

    EXPR_NULL,
    EXPR_INFINITY,
    EXPR_NEW,    /* `word` is the class; parts: the actuals, where a named one is an update */
    EXPR_ASK,    /* parts: the string */
    EXPR_FOLD,   /* a quantifier by `op`, or with OP_SET a set; parts: the body, perhaps a filter */
    EXPR_CLOSURE /* parts: the relation */
} ExprKind;

typedef struct {
    const char *bytes;
    size_t length;
} Bytes;

struct Expr {
    ExprKind kind;
    Span span;
    int depth;
    bool parenthesized;
    Exprs parts;
    Bindings bindings;
    union {
        uint64_t magnitude; /* of an integer; also a Boolean or a character */
        double real;
        Bytes string;
        Word word; /* a name, or what follows a dot */
        Operator op;
        bool has_result;
        TypeExprs types;
        Definition *definition;
    };
};

typedef enum {
    PATTERN_NAME, /* a variable or a constructor, with any arguments as parts */
    PATTERN_LITERAL,
    PATTERN_SEQ,
    PATTERN_SUM, /* two parts: `n + 1` or `[a] + rest` */

    PATTERN_VARIABLE, /* `name`, or without one, `-` */
    PATTERN_RECORD,   /* `name` is the type's */
    PATTERN_TUPLE,
    PATTERN_SET,
    PATTERN_MAP, /* keys and values in turn */
    PATTERN_CONCAT,
    PATTERN_UNION,
    PATTERN_MUNION,
    PATTERN_TYPED,  /* one part, and `type` */
    PATTERN_IN_SET, /* one part, and the collection as `literal` */
    PATTERN_IN_SEQ
} PatternKind;

struct Pattern {
    PatternKind kind;
    Span span;
    int depth;
    Word qualifier, name;
    Expr *literal; /* in VDM-SL any expression in parentheses too */
    Patterns parts;
    TypeExpr *type;
};

typedef enum {
    ITEM_IMPORT,
    ITEM_EXPORT,
    ITEM_DYNAMIC,
    ITEM_DEPEND,
    ITEM_PROC,
    ITEM_OPERATION, /* a declaration without a keyword */
    ITEM_DOM,
    ITEM_EQUATION,
    ITEM_INVARIANT,
    /* The members of a class. */
    ITEM_DIRECT,
    ITEM_INDIRECT,
    ITEM_OBSERVER,
    ITEM_MUTATOR,
    ITEM_INITIALIZER
} ItemKind;

typedef struct {
    TypeExprs before_arrow;
    TypeExpr *after_arrow;
} Profile;

typedef struct {
    ItemKind kind;
    Span span;
    Words names;
    Profile profile;
    Patterns patterns;
    Expr *body; /* or the starting value of something dynamic */
} Item;

typedef LIST(Item *) Items;

/* `new = old` in a renaming, or `machine.name` in a union's export. */
typedef struct {
    Word first, second;
} WordPair;

typedef LIST(WordPair) WordPairs;

typedef struct {
    Word machine;
    WordPairs renamings;
    Word alias;
} Component;

typedef LIST(Component) Components;

typedef enum {
    UNIT_IMPORT,
    UNIT_CONST,
    UNIT_ALIAS,
    UNIT_ENUMERATION,
    UNIT_RECORD,
    UNIT_ALGEBRA,
    UNIT_CLASS,
    UNIT_MACHINE,
    UNIT_UNION,
    UNIT_INSTANCE,
    UNIT_CHART,
    UNIT_MODULE,
    UNIT_SYSTEM, /* or a module of DisCo */
    UNIT_CREATION
} UnitKind;

typedef struct ChartItem ChartItem;
typedef struct ModuleSyntax ModuleSyntax;
typedef struct DiscoItem DiscoItem;

typedef struct {
    UnitKind kind;
    Word name;
    Words parameters; /* the types of a generic machine or class */
    Words literals;
    TypeExpr *type;    /* of an alias or a constant, or the generic machine with its arguments */
    Expr *value;       /* of a constant */
    Bindings bindings; /* a record's fields, or the variables of an algebra's axioms */
    Items items;
    Components components;
    WordPairs exports;
    ChartItem *chart; /* the root state */
    ModuleSyntax *module;
    DiscoItem *disco;
    bool is_file; /* the machine of the items that stand outside any unit */
    Span span;
} Unit;

typedef LIST(Unit *) Units;

bool unit_is_machine(const Unit *unit);

#endif
