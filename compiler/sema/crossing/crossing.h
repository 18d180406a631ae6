/* Where one notation uses what another defines: doc/together.md.
 *
 * Outside VDM-SL, a type of a module is seen as the nearest kind that the other notations have: a
 * union of quotes as an enumeration, an integer with the bounds that its invariant states. What
 * only VDM-SL can say about a value is said in a function of its own, a bridge, which is undefined
 * where an argument is, like any other. */
#ifndef SEMA_CROSSING_CROSSING_H
#define SEMA_CROSSING_CROSSING_H

#include "compiler/sema/checker.h"

/* modules.c: the names of a module */

/* The module that `word` names, or NULL. */
Machine *named_module(const Sema *sema, Word word);
bool defines_type(const Machine *module, Name name);
void import_module(Sema *sema, Machine *user, Word word);

/* Reports why the name leads nowhere, or cannot be used outside VDM-SL. */
const Type *exported_type(Checker *c, const Machine *module, Word word);

/* `M.name`, or without a qualifier `mk_R`. Sets `*symbol`, to NULL after an error, and returns true
 * if the name is a module's affair. */
bool find_foreign(Checker *c, Word qualifier, Word name, Symbol **symbol);
/* The type that is written `M.T`. */
const Type *check_foreign_type(Checker *c, Word word);

/* types.c */

/* The type as the other notations see it. */
const Type *crossed_type(Sema *sema, const Type *type);
/* A library packs a record by the bounds of its fields. */
void cross_records(Sema *sema);
/* Whether a `from` may turn out to be a `to`, for all that is known outside their modules. */
bool may_cross(const Type *from, const Type *to);
/* Why no value of the type can leave VDM-SL, or NULL. */
const char *why_confined(Arena *arena, const Type *type);
bool holds_objects(Arena *arena, const Type *type);
/* As `coerce`, where one of the types is foreign. */
Term *coerce_across(Checker *c, Term *term, const Type *type, const char *role);
/* Narrows a union to the numbers or the collections in it, for an operator that takes those. */
Term *plain_operand(Checker *c, Term *term);

/* bridges.c */

/* A checker for VDM-SL that is within no module. */
Checker enter_outside(Sema *sema, struct Setting *setting);
/* Builds a term of VDM-SL from the terms for a bridge's parameters. */
typedef Term *Bridging(Checker *c, Terms parameters, const void *context);
Term *bridge(Checker *c, const char *name, Span span, Terms arguments, Bridging *build,
             const void *context);

/* calls.c */

/* These return NULL if the name is not one of VDM-SL's. The first takes checked arguments. */
Term *apply_foreign(Checker *c, const Application *name, Span span, Terms arguments);
Term *check_foreign_application(Checker *c, const Application *application, Span span);

/* values.c */

/* `<name>` or `nil`. */
bool is_quote(Checker *c, Name name);
Term *check_quote(Checker *c, Word word);
/* These return NULL where the typed ASMs' own rule applies. */
Term *foreign_field(Checker *c, Term *record, Word field, Span span);
Term *foreign_comparison(Checker *c, const Expr *expr, Term *a, Term *b);
/* The set of all values of a foreign type that is no scalar, if there is an end to them. */
Term *foreign_values(Checker *c, const Type *type, Span span);
/* It is undefined outside the map's domain. */
Term *map_entry(Checker *c, Term *map, Term *key, Span span);

/* units.c: `type` and `const` units, seen from VDM-SL */

/* A module that exports the unit, or those of the file, that `word` names; or NULL. */
Machine *module_of_units(Sema *sema, Word word);
/* What a name that a module does not define means among those units, as its scope would have it. */
void *find_unit_entry(Checker *c, Word word, bool is_type);
/* An entry of such a module is checked once it is used. These pass any other on, and NULL too. */
struct TypeName *complete_unit_type(Checker *c, struct TypeName *name, Span use);
Symbol *complete_unit_symbol(Checker *c, Symbol *symbol, Span use);
/* In VDM-SL a name in a pattern is always a new variable. */
void warn_of_hidden_literal(Checker *c, Word word, const Type *type);

/* charts.c: a PCM, seen from a typed ASM */

/* The procedure for an input, or for letting time pass; or NULL. */
Symbol *find_chart_input(Sema *sema, Machine *machine, Name name);
/* Returns NULL if the expression does not start with the name of another PCM. */
Term *check_chart_term(Checker *c, const Expr *expr);

#endif
