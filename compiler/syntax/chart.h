/* The syntax of a statechart, apart from its terms and types. */
#ifndef SYNTAX_CHART_H
#define SYNTAX_CHART_H

#include "compiler/syntax/ast.h"

/* Of an event or an extern function. */
typedef struct {
    Word name;
    Bindings parameters;
} Heading;

typedef LIST(Heading) Headings;

typedef struct {
    Word event;
    Exprs arguments;
    Span span;
} Emission;

typedef LIST(Emission) Emissions;

typedef struct {
    Word variable;
    Expr *value;
    bool adjusts; /* written with += or -=; `value` is then the sum or the difference */
} Assignment;

typedef LIST(Assignment) Assignments;

typedef struct {
    Emissions emissions;
    Assignments assignments;
} EffectSyntax;

typedef enum { NO_HISTORY, SHALLOW_HISTORY, DEEP_HISTORY } History;

typedef enum {
    CHART_INPUTS,
    CHART_OUTPUTS,
    CHART_INTERNALS,
    CHART_IMPORT,
    CHART_VARIABLE,
    CHART_CONSTANT,
    CHART_EXTERN,
    CHART_STATE,
    CHART_ARC,
    CHART_ENTRY,
    CHART_EXIT,
    CHART_ASSERTION
} ChartItemKind;

typedef LIST(ChartItem *) ChartItems;

struct ChartItem {
    ChartItemKind kind;
    Span span;
    Word name;   /* of a state, a constant, or an arc's event */
    Words names; /* of variables, imports, or the arguments of an arc's event */
    Headings signatures;
    TypeExpr *type;
    Expr *value; /* of a variable, a constant or an assertion, or an arc's delay */
    EffectSyntax effect;

    Words source, target;
    Expr *guard;
    History history;

    ChartItems items;
    int depth;
    bool is_parallel, is_default;
    bool is_local; /* the names within it are its own, as those of a composition's part are */
};

typedef struct {
    ChartItems items;
    Word end_name;
} ChartBody;

#endif
