/* The syntax of DisCo's systems and creations. Names are kept as they are spelt. */
#ifndef SYNTAX_DISCO_H
#define SYNTAX_DISCO_H

#include "compiler/syntax/ast.h"

typedef struct {
    Word word;
    bool is_starred;
    TypeExpr *type; /* may be NULL */
    Expr *initial;  /* likewise */
} Formal;

/* With the subobject conditions that stand among them, each as an equality. */
typedef struct {
    LIST(Formal) list;
    Exprs conditions;
} Formals;

typedef enum {
    DISCO_SYSTEM, /* items: its import part, then its body */
    DISCO_MODULE,
    DISCO_CREATION, /* `path` is the system */
    DISCO_IMPORT,   /* `path` has the export lists */
    DISCO_RENAME,   /* of `path` to `name` */
    DISCO_USE,      /* items: each STUFF, then each RENAME */
    DISCO_STUFF,
    DISCO_COMBINED,  /* items: a LISTED for each action */
    DISCO_EXPORT,    /* items: a LISTED for each member */
    DISCO_LISTED,    /* `path`; in an export list `listed_as` says of what */
    DISCO_CLASS,     /* items: its components */
    DISCO_EXTENSION, /* of `path` */
    DISCO_STATES,    /* items: each STATE */
    DISCO_STATE,
    DISCO_VARIABLES, /* `formals` */
    DISCO_INHERIT,   /* the class `path` as `name`; `exprs` are the actuals */
    DISCO_ASSERT,    /* `expr`; a global one has a name */
    DISCO_INITIALLY,
    DISCO_FUNCTION, /* `type`, `expr` */
    DISCO_ACTION,   /* `expr` is the guard; items: the body */
    DISCO_REFINED,  /* of `path`; `expr` may be NULL; the body has an ELLIPSIS */
    DISCO_SPECIALIZED,
    DISCO_PROCEDURE,
    DISCO_ELLIPSIS,
    DISCO_ASSIGN,     /* `exprs`, each an update */
    DISCO_TRANSITION, /* `exprs`, each a path */
    DISCO_IF,         /* `expr`; `items`, `otherwise` */
    DISCO_FOR,        /* `name`; `exprs` are the bounds */
    DISCO_NEW,        /* `expr`; `exprs` has the count if there is one */
    DISCO_CALL        /* `expr` */
} DiscoKind;

typedef LIST(DiscoItem *) DiscoItems;

struct DiscoItem {
    DiscoKind kind;
    Span span;
    Word name;
    Words path;
    Formals formals, roles;
    TypeExpr *type;
    Expr *expr;
    Exprs exprs;
    DiscoItems items, otherwise;
    DiscoKind listed_as;
    bool is_default, is_hidden; /* of a state */
    bool keeps_guard;           /* of a derived action */
    bool has_infinity;          /* of a unit: some value in it may be infinite */
    int depth;
};

#endif
