/* The constructors that the actions of VDM-SL's grammar call, beyond the shared ones. */
#ifndef FRONT_VDM_BUILD_H
#define FRONT_VDM_BUILD_H

#include "compiler/front/parser.h"
#include "compiler/syntax/module.h"

/* build.c. A NULL among the parts is left out. */

TypeExpr *vdm_type(Parser *parser, TypeExprKind kind, Span span, TypeExpr *first, TypeExpr *second);
TypeExpr *vdm_compound_type(Parser *parser, TypeExprKind kind, Span span, TypeExprs arguments);
TypeExpr *vdm_named_type(Parser *parser, TypeExprKind kind, Word name);

/* A union or a product, unless there is only one member. */
TypeExpr *vdm_joined_type(Parser *parser, TypeExprKind kind, Span span, TypeExprs members);
TypeExpr *vdm_function_type(Parser *parser, Span span, TypeExpr *domain, TypeExpr *result);
TypeExpr *vdm_record_type(Parser *parser, Span span, Word name, const TypeExpr *fields);

Pattern *vdm_pattern(Parser *parser, PatternKind kind, Span span, Patterns parts);
Pattern *vdm_pattern_pair(Parser *parser, PatternKind kind, Span span, Pattern *left,
                          Pattern *right);
Pattern *vdm_variable(Parser *parser, Word name);
Pattern *vdm_literal_pattern(Parser *parser, Expr *literal);
Pattern *vdm_make_pattern(Parser *parser, Span span, Word maker, Patterns parts);
Pattern *vdm_bound_pattern(Parser *parser, Span span, Binding bind);

Binding vdm_binding(Parser *parser, Pattern *pattern, TypeExpr *type, Expr *value);
Bindings vdm_bindings(Parser *parser, Binding first);

/* `def p in set S = e`, where `S = e` has been read as one expression. */
Binding vdm_member_definition(Parser *parser, Pattern *pattern, bool in_seq, Expr *equation);

Expr *vdm_bound(Parser *parser, ExprKind kind, Span span, Binding binding, Expr *body, Expr *guard);
Expr *vdm_block(Parser *parser, Span span, Exprs statements);
Expr *vdm_make(Parser *parser, Span span, Word maker, Exprs parts);
Expr *vdm_with_types(Parser *parser, ExprKind kind, Span span, Expr *subject, TypeExprs types);
Expr *vdm_judgement(Parser *parser, ExprKind kind, Span span, Expr *subject, TypeExpr *type);

/* Also `is_T(e)` and `pre_(f, e)`. */
Expr *vdm_apply(Parser *parser, Span span, Expr *function, Exprs arguments);

/* `first, ..., last` in braces, or after a sequence. */
Expr *vdm_range(Parser *parser, Span span, Expr *sequence, Exprs first, Expr *last);
Expr *vdm_assignment(Parser *parser, Span span, Expr *target, Expr *value);
Expr *vdm_specification(Parser *parser, Span span, Definition *operation);

/* Reports a fault that the grammar lets through. */
SP_PRINTF(3) void vdm_reject(Parser *parser, Span span, const char *format, ...);

/* definitions.c */

ModuleSyntax *vdm_module(Parser *parser);
void vdm_open_module(Parser *parser, Word name);
void vdm_close_module(Parser *parser, Span span, Word end_name);

/* Outside a module, the first section starts a flat one. */
void vdm_open_section(Parser *parser, Span keyword);
void vdm_define(Parser *parser, Span span, Definition *definition);
void vdm_export(Parser *parser, Words names, Signature signature);
void vdm_add_parameters(Parser *parser, Words names, Signature signature);

void vdm_set_clause(Parser *parser, Span keyword, Predicate *clause, Predicate given);
void vdm_set_relation(Parser *parser, Span keyword, Predicate *clause, Pattern *left,
                      Predicate right);
void vdm_add_externals(Parser *parser, Definition *operation, bool is_written, Words names,
                       TypeExpr *type);

/* These complete `rest` with what stood before it. */
Definition *vdm_explicit(Parser *parser, Word name, TypeExpr *type, Definition *rest);
Definition *vdm_local_function(Parser *parser, Binding head, Definition *rest);
Definition *vdm_implicit(Parser *parser, Span span, Word name, Bindings parameters,
                         Bindings results, Definition *rest);

/* Gives `frame` its conditions, and the error cases of `errors` if there is one. */
Definition *vdm_conditions(Definition *frame, Expr *pre, Expr *post, const Definition *errors);

/* names.c. Those that return a word return the one they are given. */

Word vdm_declare(Parser *parser, Word word);
Word vdm_note_name(Parser *parser, Word word); /* declared where any prefix may stand */
Word vdm_use(Parser *parser, Word word);
void vdm_check_callable(Parser *parser, Word name);

/* Reports each `TRUE` and M'f that the module has used and not declared. */
void vdm_check_spelling(Parser *parser);

bool vdm_has_prefix(Word word, const char *prefix);
Word vdm_joined_word(Parser *parser, Word first, const char *joint, Word second);

/* The type that `mk_T` or `is_T` names. */
Word vdm_type_name(Parser *parser, Word word);

#endif
