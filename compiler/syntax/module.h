/* The syntax of a VDM-SL module, around the shared types, patterns and expressions. A qualified
 * name such as M`f is one Word, and so is an old one such as `x~`. */
#ifndef SYNTAX_MODULE_H
#define SYNTAX_MODULE_H

#include "compiler/syntax/ast.h"

typedef enum {
    DEFINITION_TYPE,
    DEFINITION_VALUE,
    DEFINITION_FUNCTION,
    DEFINITION_OPERATION,
    DEFINITION_STATE,
    DEFINITION_TRACE /* its body is a statement that makes every call of the trace */
} DefinitionKind;

/* An `inv`, `init`, `eq` or `ord` clause. Without a body, there is none. */
typedef struct {
    Patterns patterns;
    Expr *body;
} Predicate;

typedef struct {
    Word name;
    bool is_written;
    TypeExpr *type; /* or NULL */
} External;

typedef struct {
    Word name;
    Expr *condition, *outcome;
} ErrorCase;

struct Definition {
    DefinitionKind kind;
    Span span;
    Word name;
    Pattern *pattern; /* a value has this instead of a name */
    /* The record of a state. A function or operation has a TYPE_EXPR_FUNCTION in either style; in
     * the implicit one, several results make a product. */
    TypeExpr *type;
    Words type_parameters;     /* each with its `@` */
    LIST(Patterns) parameters; /* more than one list for a curried function */
    Words results;             /* their names, in the implicit style */
    Expr *body;                /* NULL if it is implicit */
    Expr *pre, *post, *measure;
    Predicate invariant, init, equality, order;
    LIST(External) externals;
    LIST(ErrorCase) errors;
    bool is_pure;
};

typedef LIST(Definition *) Definitions;

/* One name that is imported or exported. */
typedef struct {
    DefinitionKind kind;
    Word name, renamed;
    Words type_parameters;
    TypeExpr *type; /* or NULL */
    bool is_struct;
} Signature;

typedef LIST(Signature) Signatures;

typedef struct {
    Word module;
    bool all;
    bool is_protected; /* the importer may not narrow what the host leaves open */
    Signatures signatures;
} Import;

/* `formal -> text`. Only the parameter tells whether the text is a type or an expression, and it
 * may be in another file, so the text is parsed later. */
typedef struct {
    Word formal;
    Span text;
} ModuleActual;

typedef struct {
    Word name, generic;
    LIST(ModuleActual) actuals;
} Instantiation;

struct ModuleSyntax {
    bool is_flat;     /* then its name is DEFAULT, and other files may add to it */
    bool has_exports; /* without the clause, no other module can import it */
    bool exports_all; /* also without the clause */
    Signatures parameters;
    LIST(Instantiation) instantiations;
    LIST(Import) imports;
    Signatures exports;
    Definitions definitions;
};

#endif
